"""Reading from a chip on I2C."""

from rohm.i2c import I2CPort


def readable(port: I2CPort) -> bool:
    return hasattr(port._bus, "readfrom_mem_into")


def read(port: I2CPort, register: int, into: bytearray) -> bytearray:
    if not readable(port):
        raise ValueError("a one-way bus cannot read")
    # After a refused register byte, MicroPython may skip the read and say nothing.
    for marker in b"\xa5\x5a":
        into[0] = marker
        try:
            port._bus.readfrom_mem_into(port._address, register, into)
        except OSError as error:
            raise port.error("no answer (%s)" % error)
        if into[0] != marker:
            return into
    raise port.error("byte refused")
