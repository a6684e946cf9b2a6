"""Telling from its heading what a column holds."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal

# Words that say nothing for or against a column.
_NEUTRAL = re.compile(
    r"cell|panel|lcd?|applied|drive|driving|measured|meas|mean|avg|average|rms|ac|rel|relative"
    r"|norm|normali[sz]ed|optical|in|of|the|across|value|level|a|u|au|arb|units?|pp|hex"
)
# Words that mark some other quantity, or the same one somewhere else.
_FOREIGN = re.compile(
    r"supply|vcc|a?vdd|v?com|backlight|bl|led|ambient|ref|reference|target|time|temp|temperature"
    r"|err|error|std|stdev|stddev|sd|dev|deviation|sigma|uncertainty|noise|range|humidity|rh"
    r"|°c?|degc|m?s|sec|[mμu]a"
)


def plain(text: str) -> str:
    """The text without differences of case, spacing and typography."""
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split())


def words(heading: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", heading)
    text = re.sub(r"cd\W*m\W*2|cd[_ ]per[_ ]m2|cd_m2", " nits ", plain(spaced))
    text = re.sub(r"\b(m|milli)[ _-](?=v\b|volt)", r"\1", text.replace("_", " "))
    text = re.sub(r"p(ea)?k?\W*(to|2|t|-)\W*p(ea)?k?\b|pk ?pk|peak peak|峰峰值?", "pp", text)
    text = re.sub(r"(?<=[^\x00-\x7f])pp", " pp", text)
    # A star or a prime stays on its letter: L* is no luminance, and v' no voltage.
    return re.findall(r"(?<!')\b[uv]'|°?[^\W\d_]+[*′]?|%", text)


@dataclass(frozen=True)
class Column:
    """A wanted column. `names` and `symbols` are patterns for one word of its heading."""

    meaning: str
    example: str
    names: str
    symbols: str
    units: Mapping[str, Decimal] = field(default_factory=dict)
    option: str | None = None
    chosen: str | None = None
    may_be_hex: bool = False

    def choose(self, heading_or_number: str | None) -> "Column":
        return replace(self, chosen=heading_or_number)

    @property
    def position(self) -> int | None:
        """The index of a column that the user chose by its number."""
        by_number = self.chosen and re.fullmatch(r"[1-9]\d{0,3}", self.chosen)
        return int(by_number[0]) - 1 if by_number else None

    def best_among(self, headings: Sequence[str]) -> list[int]:
        """The indices of the headings that fit best; several if that is ambiguous."""
        if self.position is not None:
            return [self.position] if self.position < len(headings) else []
        scores = [self._score(heading) for heading in headings]
        best = max(scores, default=0)
        tied = [index for index, score in enumerate(scores) if score == best > 0]
        # Beside a capital Y, the small y is a chromaticity.
        return [index for index in tied if not re.search(r"(\b|_)y\b", headings[index])] or tied

    def unit_in(self, heading: str) -> Decimal | None:
        # The smallest, since in "V (mV)" the V only names the quantity.
        scales = [self.units[word] for word in words(heading) if word in self.units]
        return min(scales, default=None)

    def _score(self, heading: str) -> int:
        if self.chosen is not None:
            return self._likeness(heading, self.chosen)
        found = words(heading)
        names = [word for word in found if re.fullmatch(self.names, word)]
        symbols = [word for word in found if re.fullmatch(self.symbols, word)]
        others = [word for word in found if word not in names + symbols]
        if not (names or symbols) or any(map(_FOREIGN.fullmatch, others)):
            return 0
        outright = bool(names) or len(symbols) > 1
        unqualified = all(map(_NEUTRAL.fullmatch, others))
        return 1 + outright + unqualified

    @staticmethod
    def _likeness(heading: str, chosen: str) -> int:
        without_unit = re.split(r"[(\[]", heading)[0]
        return (heading == chosen) + (plain(chosen) in (plain(heading), plain(without_unit)))


_MILLI = Decimal("0.001")

VOLTS = Column(
    "voltage",
    "Voltage (V)",
    names=r"(milli)?volt\w*|\w*spannung|tensi[oó]ne?|tensão|napięcie|napětí|напряжение"
    r"|\w*(電圧|电压|電壓|전압)|[uv](cell|lcd?|rms|pp|app|drive|in|op|data|source|gamma|gma)"
    r"|mv(rms|pp)?",
    symbols=r"v|u|в|мв|bias",
    units={
        **dict.fromkeys(("v", "volt", "volts", "vrms", "vpp", "в"), Decimal(1)),
        **dict.fromkeys(("mv", "millivolt", "millivolts", "mvrms", "mvpp", "мв"), _MILLI),
    },
    option="--volts-column",
)
LUMINANCE = Column(
    "luminance",
    "Luminance",
    names=r"lum|lumi|lumin[aoâ]\w+|trans|transmi\w+|trasmi\w+|brightness|intensity|nits?|lv"
    r"|leuchtdichte|helligkeit|jas|jasność|яркость|пропускание"
    r"|\w*(輝度|透過率|亮度|透过率|穿透率|휘도|투과율)",
    symbols=r"t|tr|y|l|%|pct|percent|light|lux|lx|fl|nt|cd",
    units={"%": Decimal("0.01"), "nit": Decimal(1), "nits": Decimal(1)},
    option="--luminance-column",
)
GREY = Column(
    "grey level",
    "Grey",
    names=r"gr[ae]y(scale|level)?|graustufe|階調|灰阶",
    symbols=r"level|code|data|g|gl",
    may_be_hex=True,
)
RAMP_GREY = replace(
    GREY,
    names=rf"{GREY.names}|ddl|ire|stimulus|grau(wert)?|gris|灰度值?|灰階|계조",
    symbols=rf"{GREY.symbols}|rgb|input|signal|pixel|dac|hex|intensity|%|pct|percent",
    units={"%": Decimal(1), "ire": Decimal(1)},
    option="--grey-column",
)
PRIMARIES = [
    Column(f"{colour} level", colour, colour, colour[0], RAMP_GREY.units, may_be_hex=True)
    for colour in ("red", "green", "blue")
]
POSITION = Column(
    "position",
    "Position",
    names=rf"position|fraction|ratio|cumulative|{VOLTS.names}",
    symbols=rf"ladder|output|vout|weight|%|{VOLTS.symbols}",
    units={**VOLTS.units, "%": Decimal("0.01")},
)


def in_nits(heading: str, white: float) -> bool:
    """Whether a luminance is in cd/m². With no unit it is, unless white is scaled to 1 or 100."""
    found = set(words(heading))
    unitless = found <= {"luminance", "lum", "lv", "l", "y", "measured", "mean"}
    return bool(found & {"nit", "nits"}) or (unitless and white > 2 and white != 100)
