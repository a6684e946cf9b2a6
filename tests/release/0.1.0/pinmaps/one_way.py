"""A made-up board with a BD7844 that never acknowledges, and no `mcu`."""

leds = {"sda": 0, "scl": 1, "acknowledge": False}
