"""Writing an image to an EEPROM, page by page. A job, which is loaded on first use."""

from micropython import const

from rohm.hal.bus import BusError, failure

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

_PAGE_BYTES = const(8)  # what every part takes in one write
_UNFINISHED = const(0x80)  # D15 of a page's first word, which the chip ignores


def program(eeprom: "Any", image: bytes) -> None:
    """The first byte to land marks the image as unfinished, and the last write clears that."""
    holds = "holds the old image"
    try:
        old = eeprom._fetch()
        pages = [
            at for at in range(0, len(image), _PAGE_BYTES) if _page(at, image) != _page(at, old)
        ]
        if not pages:
            return
        first = pages[0]
        was = _page(first, old)
        marked = bytes([image[first] | _UNFINISHED]) + _page(first, image)[1:]
        # A 1 kbit part ignores the top bit of the word, and would take this for its lower half.
        may_wrap = eeprom._word and eeprom._read(first, _PAGE_BYTES) == was
        holds = "may hold an unfinished image"
        found = _write(eeprom, eeprom._word + first, marked)
        if found == was != marked:
            holds = "holds the old image"
            raise failure(eeprom._port.name, "a write had no effect; is WP high?")
        if may_wrap and eeprom._read(first, _PAGE_BYTES) != was:
            if _write(eeprom, first, was) == was:
                holds = "holds the old image"
            raise failure(eeprom._port.name, "too small for this slot")
        for at in pages[1:] + [first]:
            if _write(eeprom, eeprom._word + at, _page(at, image)) != _page(at, image):
                raise failure(eeprom._port.name, "read-back differs; check its supply")
    except BusError as error:
        raise BusError(error.args[0], "%s. It %s; store again" % (error.args[1], holds))


def _write(eeprom: "Any", word: int, page: bytes) -> bytes:
    eeprom._port.send(bytes([word]) + page)
    return bytes(eeprom._read(word, _PAGE_BYTES))


def _page(at: int, image: bytes) -> bytes:
    return image[at : at + _PAGE_BYTES]
