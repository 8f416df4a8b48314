"""Units: their spellings, and the few conversions that cannot be mistaken."""

import math
import re
import unicodedata
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple


class Unit(NamedTuple):
    symbol: str
    kind: str
    scale: Decimal = Decimal(1)
    reference: str = ""
    """What a level is relative to: the "20 µPa" of "dB re 20 µPa"."""
    known: bool = True


# Kelvin and degree Celsius are kept apart: the offset is right for a temperature and wrong for a difference.
_UNITS = [
    ("Hz", "frequency", "1", "hertz"),
    ("kHz", "frequency", "1e3", "kilohertz"),
    ("MHz", "frequency", "1e6", "megahertz"),
    ("mHz", "frequency", "1e-3", "millihertz"),
    ("dB", "level", "1", "decibel decibels dbspl"),
    ("mB", "level", "1e-2", "millibel mbel"),
    ("mdB", "level", "1e-3", "millidecibel"),
    ("%", "ratio", "1e-2", "percent pct %rh"),
    ("ppm", "ratio", "1e-6", ""),
    ("1", "ratio", "1", "one"),
    ("deg", "angle", "1", "° o ˚ degree degrees"),
    ("rad", "angle", repr(180 / math.pi), "radian radians"),
    ("Pa", "pressure", "1", "pascal"),
    ("hPa", "pressure", "1e2", "mbar hectopascal"),
    ("kPa", "pressure", "1e3", "kilopascal"),
    ("°C", "celsius", "1", "degc oc ˚c celsius degreecelsius degreescelsius"),
    ("K", "kelvin", "1", "kelvin"),
]
_BY_SYMBOL = {symbol: Unit(symbol, kind, Decimal(scale)) for symbol, kind, scale, _ in _UNITS}
# "mhz" could be milli or mega, so those two are known only in their own case.
_BY_SPELLING = {
    spelling: _BY_SYMBOL[symbol]
    for symbol, _, _, spellings in _UNITS
    for spelling in (symbol.casefold(), *spellings.split())
    if spelling not in ("mhz", "k")
}
_REFERENCE = re.compile(
    r"(?i)(dB|mB)\s*(?:SPL)?\s*[,(\[]?\s*(?:relative to|ref|rel|re)\b\.?\s*(.*?)[)\]]?|(dB|mB)re(.+)"
)
_SCALED = re.compile(r"[x×]?(?:(?:10|1[eE])(-\d\d?)|(0\.0*1))[x×*·]?(\D+)")
_MAGNITUDE = re.compile(r"(\d+(?:\.\d+)?(?:e-?\d{1,2})?)?([pnuμmk]?)(pa|v/pa|w|v)")
_PREFIXES = {"p": -12, "n": -9, "u": -6, "μ": -6, "m": -3, "": 0, "k": 3}


@lru_cache(maxsize=1024)
def parse_unit(text: str) -> Unit:
    """The unit that a text names. One that is not known is a label, which only matches itself."""
    written = text.strip()
    text = unicodedata.normalize("NFKC", written)
    if level := _REFERENCE.fullmatch(text):
        return _BY_SPELLING[(level[1] or level[3]).casefold()]._replace(reference=level[2] or level[4] or "")
    compact = re.sub(r"[\s\\^]", "", text)
    known = _BY_SYMBOL.get(compact) or _BY_SPELLING.get(compact.casefold().rstrip("."))
    if not known and (scaled := _SCALED.fullmatch(compact.replace("−", "-"))) and (base := parse_unit(scaled[3])).known:
        scale = Decimal(scaled[2]) if scaled[2] else Decimal(1).scaleb(int(scaled[1]))
        return Unit(written, base.kind, base.scale * scale)
    return known or Unit(written, "label:" + compact, known=False)


def factor(source: Unit, target: Unit) -> Decimal | None:
    """What a number in `source` is multiplied by to give `target`; None where there is no such factor."""
    if source.kind != target.kind:
        return None
    ours, theirs = _magnitude(source.reference), _magnitude(target.reference)
    if ours and theirs and ours != theirs:
        return None
    return (source.scale / target.scale).normalize()


def period(unit: Unit) -> float | None:
    """A full turn, for a unit of angle."""
    return 360 / float(unit.scale) if unit.kind == "angle" else None


def _magnitude(reference: str) -> tuple[Decimal, str] | None:
    match = _MAGNITUDE.fullmatch(reference.casefold().replace(" ", "").replace(",", "."))
    return (Decimal(match[1] or 1).scaleb(_PREFIXES[match[2]]), match[3]) if match else None
