# ruff: noqa: F821
# The made-up LED16's row, which would follow the others in lib/rohm/pinmap/chips.py.


def _lamps(bus, entry, arguments):
    from rohm.led16 import LED16

    return LED16(bus, **arguments)


CHIPS["lamps"] = Chip(
    _lamps,
    "lamps[3] = 200                 levels 0..255",
    ways=((I2C, 400_000),),
    pins=(),
    options=("address", "brightness"),
    addresses=(0x60, 0x61),
    join=_chain,
)
