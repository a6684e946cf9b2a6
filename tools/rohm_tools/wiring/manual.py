"""The drawings of docs/hardware/wiring.md: `python -m rohm_tools.wiring.manual`."""

from rohm_tools.paths import FIRMWARE
from rohm_tools.wiring.circuit import circuit_of
from rohm_tools.wiring.drawing import save

DRAWINGS = {name: FIRMWARE / f"docs/hardware/wiring-{name}.svg" for name in ("pico", "esp32")}

if __name__ == "__main__":
    for name, path in DRAWINGS.items():
        save(circuit_of(name), path)
