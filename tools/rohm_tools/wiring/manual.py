"""The drawings and pin tables of docs/hardware/wiring.md: `python -m rohm_tools.wiring.manual`."""

import re
from collections import defaultdict

from rohm_tools.paths import FIRMWARE
from rohm_tools.wiring.circuit import circuit_of
from rohm_tools.wiring.drawing import save
from rohm_tools.wiring.listing import extras, names, numbers
from rohm_tools.wiring.parts import BoardPin, Circuit

PAGE = FIRMWARE / "docs/hardware/wiring.md"
DRAWINGS = {name: PAGE.with_name(f"wiring-{name}.svg") for name in ("pico", "esp32")}


def with_fresh_tables(page: str) -> str:
    """A map's table is the one that stands just above its drawing."""
    for name, drawing in DRAWINGS.items():
        place = rf"(^\|.*\n)*(?=\n!\[.*\]\({drawing.name}\))"
        page = re.sub(place, _pin_table(circuit_of(name)), page, count=1, flags=re.MULTILINE)
    return page


def _pin_table(circuit: Circuit) -> str:
    pins = {wire.to for part in circuit.parts for wire in part.wires if type(wire.to) is BoardPin}
    ends, parts = defaultdict(list), defaultdict(list)
    for part in circuit.parts:
        for wire in part.wires:
            pin, shifted, _ = wire.to.partition(" at 5 V")
            if pin in pins and part.package:
                end = f"{part.title.split()[1].rstrip(',')} {names(wire)} ({numbers(part, wire)})"
                ends[pin].append(end + (" through the level shifter" if shifted else ""))
            if pin in pins and extras(wire):
                parts[pin].append(extras(wire) + (" on the 5 V side" if shifted else ""))
    rows = [("Board pin", "Chip pin (number)", "Resistors and capacitors"), ("---",) * 3] + [
        (pin, ", ".join(ends[pin]), ", ".join(parts[pin]) or "none")
        for pin in sorted(pins, key=lambda pin: (len(pin), pin))
    ]
    return "".join(f"| {' | '.join(row)} |\n" for row in rows)


if __name__ == "__main__":
    PAGE.write_text(with_fresh_tables(PAGE.read_text(encoding="utf-8")), encoding="utf-8")
    for name, path in DRAWINGS.items():
        save(circuit_of(name), path)
