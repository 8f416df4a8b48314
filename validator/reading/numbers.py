"""Numbers as people write them. Each keeps its digits, so that 94.10 has two decimals."""

import re
import unicodedata
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from validator.units import parse_unit

_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200c\u200d\u200e\u200f\u202a\u202b\u202c\u2060\ufeff\xad"))
_SIGNS = dict.fromkeys(map(ord, "−–‒‐‑—﹣－"), "-") | {ord("’"): "'", ord("．"): ".", ord("٫"): ".", ord("＋"): "+"}
_RAISED = str.maketrans("⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹", "-+0123456789")
_NUMBER = re.compile(
    r"(?P<sign>[-+]?) ?(?P<digits>[.,]?[0-9](?:[0-9.,]|[ '](?=[0-9]))*)"
    r"(?:[eE](?P<e>[-+]?[0-9]{1,3})| ?[x×·*] ?10(?:\^(?P<caret>[-+]?[0-9]{1,2})|(?P<raised>[⁻⁺]?[⁰¹²³⁴-⁹]{1,2})))?"
    r" ?(?P<unit>(?:[^\W\d]|[%°\\]).*)?"
)
_PLUS_MINUS = re.compile(r"\(?([^()]*?) ?(?:±|\+/-|\+-) ?([^()]+?)(?:\) ?(.*))?")
NOT_MEASURED = frozenset(["", "-", "--", "---", "n/a", "na", "n.a.", "n.a", "n/m", "not measured", "not applicable"])


def _convention(mark: str, other: str) -> re.Pattern[str]:
    whole = rf"[0-9]*|[1-9][0-9]{{0,2}}(?:[ '][0-9]{{3}})+|[1-9][0-9]{{0,2}}(?:[{other}][0-9]{{3}})+"
    return re.compile(rf"({whole})(?:[{mark}]([0-9]*|(?:[0-9]{{3}} )+[0-9]{{1,3}}))?")


_CONVENTIONS = (_convention(".", ","), _convention(",", "."))


class Written(NamedTuple):
    """A number's text, read with a decimal point and with a decimal comma. Either may be impossible."""

    with_point: Decimal | None
    with_comma: Decimal | None
    unit: str
    mark: str
    """The decimal mark that the text proves, if it proves one."""
    is_ambiguous: bool

    @property
    def readings(self) -> list[Decimal]:
        both = [number for number in (self.with_point, self.with_comma) if number is not None]
        return both if self.is_ambiguous else both[:1]


def tidy(text: str) -> str:
    """Plain spaces, signs and digits. Not NFKC, which would turn a footnote's ² into a digit."""
    if not text.isascii():
        text = text.translate(_INVISIBLE | _SIGNS)
        text = "".join(str(unicodedata.decimal(c)) if c.isdecimal() else c for c in text)
    return " ".join(text.split())


def is_blank(text: str) -> bool:
    return len(text) < 20 and tidy(text).casefold() in NOT_MEASURED


@lru_cache(maxsize=8192)
def parse_number(text: str) -> Written | None:
    if len(text) > 80:
        return None
    # A leading apostrophe and ="…" are how spreadsheets keep a number as text.
    text = tidy(text).removeprefix("'")
    match = _NUMBER.fullmatch(text[2:-1] if text.startswith('="') and text.endswith('"') else text)
    if not match:
        return None
    exponent = match["e"] or match["caret"] or (match["raised"] or "0").translate(_RAISED)
    point, comma = (_read(convention, match["sign"], match["digits"], exponent) for convention in _CONVENTIONS)
    if point is None and comma is None:
        return None
    mark = "." if comma is None else "," if point is None else ""
    return Written(point, comma, match["unit"] or "", mark, not mark and point != comma)


def _read(convention: re.Pattern[str], sign: str, digits: str, exponent: str) -> Decimal | None:
    match = convention.fullmatch(digits)
    if not match:
        return None
    whole, fraction = (re.sub(r"\D", "", part or "") for part in match.groups())
    number = Decimal(f"{sign}{whole or 0}.{fraction}e{exponent}")
    return without_noise(number) if abs(number.adjusted()) < 100 else None


def without_noise(number: Decimal) -> Decimal:
    """0.07 for 0.06999999999999318: what binary arithmetic left in the last digits was never reported."""
    if len(number.as_tuple().digits) < 15 or len(number.normalize().as_tuple().digits) < 15:
        return number
    short = Decimal(f"{number:.12g}").normalize()
    return short if len(short.as_tuple().digits) <= 8 else Decimal(f"{number:.15g}").normalize()


def is_number(text: str) -> bool:
    """Whether a text is a number, alone or with a known unit or an uncertainty."""
    written = parse_number(text)
    if written and (not written.unit or written.unit == "k" or parse_unit(written.unit).known):
        return True
    parts = split_uncertainty(text)
    return parts is not None and parse_number(parts[1]) is not None


def split_uncertainty(text: str) -> tuple[str, str] | None:
    """The two sides of "94.02 ± 0.07 dB", each with the unit that they share."""
    if ("±" not in text and "+" not in text) or len(text) > 80 or not (match := _PLUS_MINUS.fullmatch(tidy(text))):
        return None
    value, uncertainty, unit = match.groups("")
    if unit:
        return f"{value} {unit}", f"{uncertainty} {unit}"
    left, right = parse_number(value), parse_number(uncertainty)
    if left and right and not left.unit and right.unit and parse_unit(right.unit).kind != "ratio":
        value = f"{value} {right.unit}"
    return value, uncertainty


def decimals_of(number: Decimal) -> int:
    return -int(number.as_tuple().exponent)
