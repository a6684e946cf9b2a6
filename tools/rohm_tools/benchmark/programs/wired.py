"""The runtime's own buses and pins, for a board of chip models to be wired to."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_CE = 17

PINMAP: "dict[str, Any]" = {
    "mcu": "rp2",
    "leds": {"sda": 4, "scl": 5},
    "pixels": {"sck": 18, "mosi": 19, "miso": 16, "fault": 21},
    "matrix": [{"sda": 4, "scl": 5}, {"sck": 18, "mosi": 19, "ce": _CE, "x": 16}],
    "backlight": {"enable": 10, "pwm": 12, "fault": 11, "analog": 14},
    "gamma": {"sda": 6, "scl": 7},
}


class Wired:
    """The same parts as `StandIns`, and the rig that they belong to."""

    def __init__(self) -> None:
        from rohm.rig import Rig

        self.rig = Rig(PINMAP)
        for name, status in self.rig.status.items():
            if getattr(self.rig, name) is None:
                raise OSError(name + " " + status)
        self.i2c = self.rig.bus("leds")
        self.spi = self.rig.bus("pixels")

    def select(self) -> "Any":
        from rohm.rig.closing import hardware  # type: ignore[attr-defined]

        return hardware.pin(_CE)
