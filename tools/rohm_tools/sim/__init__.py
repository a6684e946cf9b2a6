"""A simulated board, and four Pythons to run programs on it. See docs/simulation/testing.md."""

from rohm_tools.sim.board import Board
from rohm_tools.sim.faults import Restart
from rohm_tools.sim.mcu import Transfer
from rohm_tools.sim.micropython import find_micropython
from rohm_tools.sim.simulation import RUNTIMES, Simulation

__all__ = ["RUNTIMES", "Board", "Restart", "Simulation", "Transfer", "find_micropython"]
