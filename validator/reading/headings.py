"""What the text of a heading or title says: a name, a unit, a coverage factor, a point."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal

from validator.findings import Coordinate
from validator.protocol.axes import Axis
from validator.protocol.model import Protocol
from validator.reading.grid import too_large
from validator.reading.numbers import parse_number, tidy
from validator.units import factor, parse_unit
from validator.wording import squash

MAX_TEXTS = 10_000
_MARKERS = {
    "uncertainty": "U|UoM|MU|unc|uncert|uncertainty|uncertainties|Uc|U95|Uexp|Urel|±|incertitude|Unsicherheit|"
    "Messunsicherheit|incertidumbre|incerteza|incertezza",
    "standard": "standard uncertainty|standard uncertainties|std uncertainty|std unc|standard measurement uncertainty",
    "value": "value|values|result|results|reading|measured",
    "coverage": "k|coverage factor|k factor",
    "unit": "unit|units",
    "quantity": "quantity|measurand|parameter",
    "remark": "remark|remarks|comment|comments|note|notes",
    "requirement": "requirement",
    "filler": "of|the|in|for|at|expanded|exp|combined|measurement|relative|rel|absolute|abs|reported",
}
_SERIAL_WORDS = {"s", "n", "sn", "no", "nr", "serial", "number", "type", "mic", "microphone", "artefact", "artifact"}
_COVERAGE = re.compile(
    r"(?i)(?:(?<![^\W_])k ?[=:≈]|coverage factor(?: of| is|:)?) ?(\d+(?:[.,]\d+)?)|\b([123]) ?(?:σ|sigma)"
)
_PROBABILITY = re.compile(r"(?i)(?:\bp ?= ?)?(?<![\d.,])95(?:[.,]\d+)? ?%(?: ?(?:confidence|coverage|c\.?[li]\b\.?))?")
_REFERENCE = re.compile(r"(?i)\bre[fl]?\b\.? ?(\d[\d.,e-]* ?[^\s)\],;(\[]+(?: Pa-1)?)")
_BRACKET = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")
_SETTING = re.compile(r"(?<![\d.,])((?<![^\s(=:])-)?(\d+(?: \d{3})*(?:[.,]\d+)?) ?([^\W\d_]+|%|°C?)")
_FOOTNOTE = re.compile(r"(?:(?<=[^\W\d_]{4})|(?<=[)\]])|(?<=\bU))[¹²³⁴-⁹]⁾?(?= |$)")
_WORD = re.compile(r"\d+(?:[.,]\d+)*|[^\W\d_]+|[%±°]")


@dataclass
class Heading:
    name: str | None = None
    """The protocol's axis, quantity or detail."""
    markers: set[str] = field(default_factory=set)
    unit: str | None = None
    reference: str = ""
    coverage: Decimal | None = None
    points: dict[str, list[Coordinate]] = field(default_factory=dict)
    strays: dict[str, float] = field(default_factory=dict)
    """Settings in an axis's unit that are none of its points."""
    leftover: list[str] = field(default_factory=list)

    @property
    def is_understood(self) -> bool:
        said = self.name or self.markers - {"filler"} or self.unit or self.coverage or self.points or self.strays
        return bool(said or self.reference) and not self.leftover

    @property
    def point(self) -> dict[str, Coordinate]:
        """The axes that it sets: "94 dB and 114 dB" sets none."""
        return {**self.strays, **{axis: found[0] for axis, found in self.points.items() if len(set(found)) == 1}}


def match_label(axis: Axis, text: str, was_number: bool = False) -> Coordinate | None:
    if text in (axis.labels or []):
        return text
    plain = tidy(text).removeprefix("'").casefold()
    found = [label for label in axis.labels or [] if tidy(label).casefold() in (plain, plain.replace(",", "."))]
    if (
        not found
        and (written := parse_number(text))
        and not written.unit
        and (was_number or re.search(r"[ ,e]|\.(?:0+|\d{3})$", plain))
    ):
        # A spreadsheet takes a serial number for a number, then drops its outer zeros or writes it another way.
        found = [label for label in axis.labels or [] if _as_number(label) in written.readings]
    return found[0] if len(found) == 1 else None


def _as_number(label: str) -> Decimal | None:
    return Decimal(label) if re.fullmatch(r"[0-9]+(\.[0-9]+)?", label) else None


def match_point(axis: Axis, text: str, unit: str | None = None) -> Coordinate | None:
    """The point that a text names by itself, with either decimal mark."""
    if not axis.is_numeric:
        return match_label(axis, text)
    if not (written := parse_number(text)):
        return None
    stated = "kHz" if written.unit == "k" else written.unit or unit
    scale = factor(parse_unit(stated), axis.parsed_unit) if stated else Decimal(1)
    found = {axis.match(number * scale) for number in written.readings} - {None} if scale else set()
    return found.pop() if len(found) == 1 else None


class Vocabulary:
    """The words that one protocol gives a meaning to."""

    def __init__(self, protocol: Protocol, names: Mapping[str, object]) -> None:
        self.protocol = protocol
        self.phrases: dict[str, tuple[str | None, str | None]] = {
            squash(phrase) or phrase: (None, marker) for marker, text in _MARKERS.items() for phrase in text.split("|")
        }
        for name in names:
            if name in protocol.quantities:
                joined = [f"U{spelling}" for spelling in protocol.spellings(name)]
                for spelling in (*joined, *protocol.quantities[name].uncertainty_aliases):
                    self.phrases[squash(spelling)] = (name, "uncertainty")
        self.phrases |= {squash(spelling): (name, None) for name in names for spelling in protocol.spellings(name)}
        self.units = {entry.parsed_unit.kind for entry in protocol.named.values() if entry.unit}
        self.labels = [
            (name, label, re.compile(rf"(?i)(?<![^\W_])(?<!\d[.,]){_label_pattern(label)}(?![^\W_]|[.,]\d)"))
            for name, axis in protocol.axes.items()
            for label in sorted(axis.labels or [], key=len, reverse=True)
        ]
        units = (unicodedata.normalize("NFKC", entry.unit or "") for entry in protocol.named.values())
        self.bracketed_units = [unit for unit in units if "(" in unit and not parse_unit(unit).reference]
        self.texts_read = 0
        self._parsed: dict[str, Heading] = {}

    def parse(self, text: str) -> Heading:
        if text not in self._parsed:
            self.texts_read += any(map(str.isalpha, text[:300]))
            if self.texts_read > MAX_TEXTS:
                raise too_large("has more than 10,000 different texts beside its results")
            plain = _FOOTNOTE.sub("", tidy(text[:300]))
            self._parsed[text] = self._parse(unicodedata.normalize("NFKC", plain).replace("+/-", "±"))
        return self._parsed[text]

    def is_unit(self, text: str) -> bool:
        unit = parse_unit(text)
        return bool(text) and (unit.known or unit.kind in self.units)

    def _parse(self, text: str) -> Heading:
        heading = Heading()
        name, _ = self.phrases.get(squash(text), (None, None))
        if name and not re.search("[%±°]", text):
            self._read_words(text, heading)
            return heading
        if own := next((unit for unit in self.bracketed_units if unit in text), None):
            heading.unit, text = own, text.replace(own, " ")
        # Only after a U is k1 a coverage factor: K1 also names a key comparison.
        text = re.sub(r"^([Uu](?:[ _(].*)?[ _]k)([123])\b", r"\1=\2", text)
        if stated := _COVERAGE.search(text):
            heading.coverage = Decimal((stated[1] or stated[2]).replace(",", "."))
        text = _PROBABILITY.sub(" ", _COVERAGE.sub(" ", text))
        if reference := _REFERENCE.search(text):
            heading.reference, text = reference[1], _REFERENCE.sub(" ", text)
        text = _BRACKET.sub(lambda group: self._take_unit(group, heading, surely=True), text)
        without_points = _SETTING.sub(lambda setting: self._take_setting(setting, heading), text)
        for axis, label, pattern in self.labels:
            if pattern.search(without_points) and self._is_meant(axis, label, without_points):
                heading.points.setdefault(axis, []).append(label)
                without_points = pattern.sub(" ", without_points)
        text = without_points
        for _ in range(2):
            text = _BRACKET.sub(lambda group: self._take_unit(group, heading, surely=False), text)
        self._read_words(self._take_last_unit(text.strip(" ,;:*"), heading), heading)
        return heading

    def _is_meant(self, axis: str, label: str, text: str) -> bool:
        """A label as short as "A" is an everyday word too, so it counts only among words that are understood."""
        words = [word for word in _WORD.findall(_BRACKET.sub(" ", text)) if word.casefold() != label.casefold()]
        named = any(squash(spelling + label) in squash(text) for spelling in self.protocol.spellings(axis))
        return len(label) > 2 or named or all(squash(word) in self.phrases for word in words)

    def _take_unit(self, group: re.Match[str], heading: Heading, *, surely: bool) -> str:
        """A bracket holds a unit, or words such as the Lp of U(Lp). What is neither is taken for an unknown unit."""
        content = group[1].strip(" ,;±") if group[1].strip() != "±" else "±"
        content = content.removeprefix("in ")
        words = Heading()
        self._read_words(content, words)
        names_quantity = words.name and re.search(r"(?i)\bu ?$", group.string[: group.start()])
        if surely and (names_quantity or not self.is_unit(content)):
            return group[0]
        if not surely and (names_quantity or not words.leftover or content in ("-", "")) and not self.is_unit(content):
            return f" {content} "
        if heading.unit is None:
            heading.unit = content
            return " "
        return " " if content == heading.unit else f" {content} "

    def _take_last_unit(self, text: str, heading: Heading) -> str:
        """The dB of "Lp / dB", "Lp in dB" and "Lp_dB"."""
        name, _ = self.phrases.get(squash(text), (None, None))
        if heading.unit or (name and not re.search("[%°]", text)):
            return text
        for start in (0, *(gap.end() for gap in re.finditer(r"[\s_,/]+|(?=[%°])", text))):
            if text[start:] not in ("1", "K") and self.is_unit(text[start:]):
                heading.unit = text[start:]
                return text[:start]
        return text

    def _take_setting(self, setting: re.Match[str], heading: Heading) -> str:
        unit = parse_unit("kHz" if setting[3] == "k" else setting[3])
        axes = {n: a for n, a in self.protocol.axes.items() if a.is_numeric and a.unit and factor(unit, a.parsed_unit)}
        found = {name: point for name, axis in axes.items() if (point := match_point(axis, setting[0])) is not None}
        written = parse_number(setting[0])
        if len(found) == 1:
            [(name, point)] = found.items()
            heading.points.setdefault(name, []).append(point)
        elif len(axes) == 1 and written:
            [(name, axis)] = axes.items()
            heading.strays[name] = float(written.readings[0] * unit.scale / axis.parsed_unit.scale)
        else:
            return setting[0]
        return " "

    def _read_words(self, text: str, heading: Heading) -> None:
        words, names, start = _WORD.findall(text), [], 0
        while start < len(words):
            spans = [(end, "".join(words[start:end])) for end in range(min(len(words), start + 8), start, -1)]
            spans = [
                (end, squash(phrase) if end > start + 1 and not set(phrase) & set("%±°") else phrase)
                for end, phrase in spans
            ]
            end, phrase = next(((e, p.casefold()) for e, p in spans if p.casefold() in self.phrases), (start + 1, ""))
            name, marker = self.phrases.get(phrase, (None, None))
            if name in self.protocol.axes and (point := self._numbered(name, words[end : end + 1])) is not None:
                heading.points.setdefault(name, []).append(point)
                end += 1
            elif name:
                names.append(name)
            elif not marker:
                heading.leftover.append(words[start])
            if marker:
                heading.markers |= _markers(marker, words[start:end], start > 0 and phrase == "±")
            start = end
        self._settle(heading, names, is_lone_word=len(words) == 1)

    def _numbered(self, name: str, following: list[str]) -> Coordinate | None:
        """The point of "level 2" or "replicate 3"."""
        axis = self.protocol.axes[name]
        if following and axis.role == "replicate":
            return int(following[0]) if following[0].isdecimal() else None
        return match_point(axis, following[0]) if following and axis.is_numeric else None

    def _settle(self, heading: Heading, names: list[str], is_lone_word: bool) -> None:
        names = list(dict.fromkeys(name for name in names if name not in heading.points and name not in heading.strays))
        if len(names) == 1:
            heading.name = names[0]
        else:
            heading.leftover += names
        if any(self.protocol.axes[axis].labels for axis in heading.points):
            heading.leftover = [w for w in heading.leftover if w.casefold() not in _SERIAL_WORDS and not w.isdigit()]
        elif is_lone_word and heading.leftover:
            axes = self.protocol.axes.items()
            found = {name: [p] for name, axis in axes if (p := match_point(axis, heading.leftover[0])) is not None}
            if len(found) == 1:
                heading.points |= found
                heading.leftover = []


def _label_pattern(label: str) -> str:
    return re.escape(unicodedata.normalize("NFKC", label)).replace(r"\.", "[.,]")


def _markers(marker: str, words: list[str], follows_value: bool) -> set[str]:
    if marker == "standard":
        return {"uncertainty", "standard"}
    if marker == "uncertainty" and words[0][0] == "u" and not words[0].casefold().startswith(("unc", "uom", "uexp")):
        return {"uncertainty", "lower-case"}
    if marker == "filler" and words[0].casefold() in ("expanded", "exp", "relative", "rel"):
        return {"filler", "expanded" if words[0].casefold().startswith("exp") else "relative"}
    return {"plus-minus"} if follows_value else {marker}
