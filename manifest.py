"""Freezes the library and the pin maps into MicroPython: see docs/start/installing.md."""

# MicroPython's build supplies these functions.
# ruff: noqa: F821

metadata(description="Drivers for five ROHM display chips", license="MIT")
package("rohm", base_path="lib")
package("boards")
