"""The self-test, and one chip at a time built for an experiment."""

from rohm.device import BusError
from rohm.pinmap import CHIPS, load
from rohm.rig import Rig
from rohm.rig.closing import close
from rohm.rig.wiring import Wiring

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class Bench:
    """Every light is dark, but for that of the one driver that was built last."""

    def __init__(self, pinmap: "dict[str, Any]") -> None:
        self.pinmap = dict(pinmap, mcu=pinmap.get("mcu"))
        self.wiring = Wiring(self.pinmap)
        self.chip: Any = None

    def self_test(self) -> None:
        from rohm.selftest import selftest

        with Rig(self.pinmap) as rig:
            selftest(rig)

    def build(self, kind: str, entry: "Any") -> "Any":
        """`entry` is one of the map's, or a list of them, with any options changed."""
        self.darken()
        self.chip = self.wiring.build(CHIPS[kind], entry)
        return self.chip

    def darken(self) -> None:
        chip, self.chip = self.chip, None
        try:
            if chip is not None:
                try:
                    chip.deinit()
                except BusError:
                    chip.deinit()
        finally:
            close(self.wiring.claims, [])
            self.wiring = Wiring(self.pinmap)


def plain(value: "Any") -> "Any":
    """Without ranges and the like, which the host cannot read back."""
    if isinstance(value, dict):
        return {key: plain(value[key]) for key in value if value[key] is not None}
    return value if isinstance(value, (int, float, str)) else [plain(item) for item in value]


def map_in_use() -> "Any":
    """A program may have built its rig from a map of its own."""
    return plain(Rig._latest.pinmap if Rig._latest else load())


def close_rig() -> None:
    try:
        if Rig._latest:
            Rig._latest.deinit()
    except BusError:  # the self-test will name the chip
        pass


bench: Bench
