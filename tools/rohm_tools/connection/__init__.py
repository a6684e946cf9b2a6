"""The serial link to a board, for every command that talks to one."""

from rohm_tools.connection.link import BoardError, Connection, at_prompt, connect

__all__ = ["BoardError", "Connection", "at_prompt", "connect"]
