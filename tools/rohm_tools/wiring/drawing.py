"""A circuit as a schematic: the board on the left, and the parts one below another.

No two wires cross, because a board pin is drawn again for each part that it goes to.
"""

from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import Literal

import schemdraw
from schemdraw import elements

from rohm_tools.errors import UserError
from rohm_tools.wiring.items import CAPACITOR, COIL, DIODE, RESISTOR, Item
from rohm_tools.wiring.listing import names, numbers, wrap
from rohm_tools.wiring.parts import OPEN, BoardPin, Circuit, Link, Part, Wire

_Align = Literal["left", "center", "right"]

_FORMATS = (".svg", ".png", ".pdf")
_SYMBOLS = {
    RESISTOR: elements.Resistor,
    CAPACITOR: elements.Capacitor,
    COIL: elements.Inductor,
    DIODE: elements.Schottky,
}
_DPI = 100
_MOST_PNG_PIXELS = 30_000

# In schemdraw's units, with y falling down the page.
_INCHES_PER_UNIT = 0.4
_BOARD_RIGHT = 2.6
_PART_LEFT, _PART_RIGHT = 12.0, 20.0
_PAGE_LEFT, _PAGE_RIGHT = -0.5, 33.5
_WIRE_LENGTH = 5.0
_ROW, _BRANCH_ROW, _TEXT_ROW = 0.85, 1.1, 0.55
_COMPONENT = 1.5
_VALUE_ROOM = 0.3
_GAP = 0.25
_NOTE_COLUMNS, _NAME_COLUMNS = 110, 22

_INK, _PALE = "black", "#555555"
_BOARD_INK, _LINK_INK, _SUPPLY_INK = "#0b4fb3", "#7a1fa2", "#c01818"
_BOARD_FILL, _PART_FILL = "#e4eefc", "#fbf6e3"


def save(circuit: Circuit, path: Path) -> None:
    suffix = path.suffix.lower()
    if suffix not in _FORMATS:
        raise UserError(f"{path}: end the drawing's name in one of {', '.join(_FORMATS)}")
    image = _Sheet(circuit, suffix[1:]).image()
    try:
        path.write_bytes(image)
    except OSError as error:
        raise UserError(f"cannot write {path}: {error.strerror}") from None


def _in_rows(wire: Wire) -> list[Wire]:
    """Scattered pins have names too long for one row."""
    if len(names(wire)) <= _NAME_COLUMNS:
        return [wire]
    half = len(wire.pins) // 2
    halves = replace(wire, pins=wire.pins[:half]), replace(wire, pins=wire.pins[half:])
    return _in_rows(halves[0]) + _in_rows(halves[1])


class _Sheet:
    def __init__(self, circuit: Circuit, kind: str) -> None:
        self._kind = kind
        self._font = "Arial, DejaVu Sans, sans-serif" if kind == "svg" else "DejaVu Sans"
        self._elements: list[elements.Element] = []
        self._text(circuit.title, 0, 0, size=16)
        top = y = self._notes(circuit.notes, 0, -0.9) - 0.2
        self._text("Board", _BOARD_RIGHT / 2, top - 0.6, "center", size=13)
        for part in circuit.parts:
            y = self._part(part, y - 0.6)
        self._box(0, _BOARD_RIGHT, top, y, _BOARD_FILL)
        self._height = 1.3 - y
        # Our own margins, since schemdraw can only guess at the width of text.
        self._line((_PAGE_LEFT, 0.8), (_PAGE_RIGHT, 0.8), "white")
        self._line((_PAGE_LEFT, y - 0.5), (_PAGE_RIGHT, y - 0.5), "white")

    def image(self) -> bytes:
        if self._kind == "png" and self._height * _INCHES_PER_UNIT * _DPI >= _MOST_PNG_PIXELS:
            raise UserError("this drawing is too long for a PNG: save it as SVG or PDF")
        if self._kind != "svg":
            import matplotlib

            matplotlib.use("agg")  # its default would start a window system
        schemdraw.svgconfig.text = "text"
        drawing = schemdraw.Drawing(
            canvas="svg" if self._kind == "svg" else "matplotlib",
            show=False,
            dpi=_DPI,
            inches_per_unit=_INCHES_PER_UNIT,
            bgcolor="white",
            lw=1.3,
        )
        for element in self._elements:
            drawing.add(element)
        return drawing.get_imagedata(self._kind)  # type: ignore[arg-type]

    def _part(self, part: Part, y: float) -> float:
        """Like each method that takes `y`, it returns the height at which to go on."""
        self._text(part.title, _PART_LEFT, y, size=13)
        top = y - 0.45
        bottom = top
        for wires, edge, outwards in ((part.control, _PART_LEFT, -1), (part.power, _PART_RIGHT, 1)):
            y = top - 0.65
            for wire in chain.from_iterable(map(_in_rows, wires)):
                y = self._wire(part, wire, edge, outwards, y)
            bottom = min(bottom, y + 0.25)
        self._box(_PART_LEFT, _PART_RIGHT, top, bottom, _PART_FILL)
        return self._notes(part.notes, _PART_LEFT, bottom - 0.5) - 0.3

    def _wire(self, part: Part, wire: Wire, edge: float, outwards: int, y: float) -> float:
        def x(distance: float) -> float:
            return edge + outwards * distance

        y -= _VALUE_ROOM if wire.through else 0
        outer: _Align = "left" if outwards > 0 else "right"
        inner: _Align = "right" if outwards > 0 else "left"
        self._text(names(wire), x(-_GAP), y, inner)
        self._text(numbers(part, wire), x(_GAP), y + 0.2, outer, size=9)
        to_board = isinstance(wire.to, BoardPin)
        length = _PART_LEFT - _BOARD_RIGHT if to_board else _WIRE_LENGTH
        colour = _BOARD_INK if to_board else _INK
        reached = length - _COMPONENT * len(wire.through) - (1 if to_board and wire.through else 0)
        self._line((edge, y), (x(reached), y), colour)
        for item in wire.through:
            self._component(item, wire, x(reached), x(reached + _COMPONENT), y)
            reached += _COMPONENT
        if reached < length:
            self._line((x(reached), y), (x(length), y), colour)
        self._end(wire.to, x(length + _GAP), y, outer)
        fork = _WIRE_LENGTH - _COMPONENT - 0.8
        for item, to in wire.branches:
            self._elements.append(elements.Dot(radius=0.08).at((x(fork), y)))
            self._line((x(fork), y), (x(fork), y - _BRANCH_ROW))
            y -= _BRANCH_ROW
            self._component(item, wire, x(fork), x(_WIRE_LENGTH), y)
            self._end(to, x(_WIRE_LENGTH + _GAP), y, outer)
        return y - _ROW

    def _end(self, to: str, x: float, y: float, align: _Align) -> None:
        if isinstance(to, (BoardPin, Link)):
            colour = _LINK_INK if isinstance(to, Link) else _BOARD_INK
        else:
            supply = to.endswith((" V", "supply"))
            colour = _SUPPLY_INK if supply else _PALE if to == OPEN else _INK
        self._text(to, x, y, align, colour=colour)

    def _component(self, item: Item, wire: Wire, start: float, end: float, y: float) -> None:
        self._elements.append(_SYMBOLS[item.kind]().endpoints((start, y), (end, y)).scale(0.7))
        value = f"{item.value} each" if wire.each else item.value
        self._text(value, (start + end) / 2, y + 0.38, "center", size=9)

    def _notes(self, notes: list[str], x: float, y: float) -> float:
        for note in notes:
            for line in wrap(note, _NOTE_COLUMNS):
                self._text(line.replace("`", "'"), x, y, size=10, colour=_PALE)
                y -= _TEXT_ROW
        return y

    def _box(self, left: float, right: float, top: float, bottom: float, fill: str) -> None:
        box = elements.Rect((left, bottom), (right, top), fill=fill)
        self._elements.append(box.at((0, 0)).theta(0))

    def _line(
        self, start: tuple[float, float], end: tuple[float, float], colour: str = _INK
    ) -> None:
        self._elements.append(elements.Line().endpoints(start, end).color(colour))

    def _text(
        self,
        text: str,
        x: float,
        y: float,
        align: _Align = "left",
        size: int = 11,
        colour: str = _INK,
    ) -> None:
        if text:
            label = elements.Label().at((x, y)).theta(0)
            label.label(
                text,
                halign=align,
                valign="center",
                font=self._font,
                fontsize=size,
                color=colour,
            )
            self._elements.append(label)
