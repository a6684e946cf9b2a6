from pico.conftest import command, start_pico

__all__ = ["command", "start_pico"]
