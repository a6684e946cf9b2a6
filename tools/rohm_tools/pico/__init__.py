"""Real MicroPython or CircuitPython firmware on an emulated RP2040, wired to the chip models."""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from rohm_tools.pico.repl import ReplError
    from rohm_tools.pico.virtual_pico import VirtualPico

__all__ = ["ReplError", "VirtualPico"]


def __getattr__(name: str) -> Any:
    # Every `rohm` command imports this package, and only one needs the emulator.
    if name not in __all__:
        raise AttributeError(name)
    from rohm_tools.pico import repl, virtual_pico

    return {"ReplError": repl.ReplError, "VirtualPico": virtual_pico.VirtualPico}[name]
