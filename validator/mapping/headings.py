"""What a heading, a title or a sentence says: a name, a unit, a coverage factor, points, and other words."""

import difflib
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache

from validator.documents.grid import Cell, too_large
from validator.documents.numbers import parse_number, split_mark, tidy
from validator.files.letters import fold
from validator.mapping.amounts import Amounts, blank, flat, match_number
from validator.mapping.factors import COVERAGE, in_figures, take_power, take_probability
from validator.mapping.vocabulary import concepts_in, kind, meanings, tokens_of, words_of
from validator.messages.findings import Coordinate
from validator.messages.wording import squash
from validator.protocol.model import Protocol
from validator.reading.labels import match_label
from validator.units import factor, parse_unit

MAX_TEXTS = 10_000
_OVER_ITSELF = re.compile(r"(?<!\w)([Uu])\w{0,3} ?\((\w{1,8})\) ?/ ?\2(?!\w)")
_REFERENCE = re.compile(
    r"(?i)\b(?:r[eé][fl]?|relative to|отн|odn|bez)\b[.:]? ?(\d[\d.,e×·^⁻⁰¹²³⁴-⁹-]* ?[^\s)\],;(\[]+(?: Pa(?:-1|⁻¹))?)"
)
_FOOTNOTE = re.compile(
    r"(?:(?<=[^\W\d_]{4})|(?<=[)\]])|(?<=\bU)|(?<= ))⁽?[¹²³⁴-⁹ᵃᵇᶜᵈ]⁾?(?= |$)|(?<=[^\d*])\*+\)?(?= |$)"
)
_WITH_A_DETAIL = frozenset(
    ["value", "measured", "mean", "ambient", "relative", "artefact", "serial", "range", "microphone"]
)
# Symbols mean the same in every language, and their case matters.
_SYMBOLS: dict[str, str] = meanings()["symbols"]


@dataclass(frozen=True)
class Heading:
    names: tuple[str, ...] = ()
    """The protocol's axes, quantities or details that it names best."""
    resembles: tuple[str, ...] = ()
    """Those of whose names it has a part, or a near spelling."""
    words: frozenset[str] = frozenset()
    """What else it says, in the vocabularies' English."""
    all_words: frozenset[str] = frozenset()
    """The same, with the words of the name."""
    unknown: tuple[str, ...] = ()
    unit: str | None = None
    reference: str = ""
    k: float | None = None
    implied_k: float | None = None
    """The normal distribution's, for the coverage probability that it states."""
    power: int = 0
    """Of a ten that is part of no unit, as in "U × 10⁶"."""
    points: Mapping[str, list[Coordinate]] = field(default_factory=dict)
    strays: Mapping[str, float] = field(default_factory=dict)
    is_range: bool = False
    tokens: tuple[str, ...] = ()

    @property
    def is_understood(self) -> bool:
        said = self.names or self.words or self.unit or self.k or self.points or self.strays or self.reference
        return bool(said) and not self.unknown

    @property
    def is_uncertainty(self) -> bool:
        return "uncertainty" in self.words

    @property
    def point(self) -> dict[str, Coordinate]:
        """The axes that it sets: "94 dB and 114 dB" sets none."""
        return {axis: found[0] for axis, found in self.points.items() if len(found) == 1}

    @property
    def stated_unit(self) -> str | None:
        unit = self.unit or ("dB" if self.reference else None)
        return f"{unit} re {self.reference}" if self.reference and parse_unit(unit or "").kind == "level" else unit


class Headings:
    """Reads texts with one protocol's names, in one file's languages."""

    def __init__(self, protocol: Protocol, languages: tuple[str, ...], names: Sequence[str]) -> None:
        self.protocol, self.languages, self.amounts = protocol, languages, Amounts(protocol, languages)
        self.spellings = {squash(spelling): name for name in names for spelling in protocol.spellings(name)}
        self.of_uncertainty = {
            squash(spelling): name
            for name in names
            if name in protocol.quantities
            for spelling in (
                *(f"U{s}" for s in protocol.spellings(name)),
                *protocol.quantities[name].uncertainty_aliases,
            )
        }
        self.bags = [
            (name, bag) for name in names for spelling in protocol.spellings(name) if (bag := self.bag(spelling))
        ]
        self.own_words = {
            name: frozenset(word for owner, bag in self.bags if owner == name for word in bag) for name in names
        }
        self.labels = [
            (
                name,
                label,
                re.compile(rf"(?i)(?<![a-z\d])(?<!\d[.,]){_label_pattern(label)}(?![a-z\d]|[.,]\d)"),
                self.bag(label),
            )
            for name, axis in protocol.axes.items()
            for label in sorted(axis.labels or [], key=len, reverse=True)
        ]
        self.own_units = [
            flat(e.unit) for e in protocol.named.values() if e.unit and "(" in e.unit and not parse_unit(e.unit).known
        ]
        # The template's own headings mean what their plain twins do, whatever words a title holds.
        self.plain = {words: plain for plain, words in protocol.template_headings.items()}
        self.texts_read = 0
        self._parsed: dict[tuple[str, ...], Heading] = {}
        self.points_in = lru_cache(maxsize=8192)(self._points_in)

    def bag(self, text: str) -> frozenset[str]:
        """A name's words, in any order."""
        tokens = tuple(map(fold, tokens_of(text)))
        words = [w.concepts or (_singular(tokens[w.start]),) for w in words_of(tokens, ("en",))]
        return frozenset(word for own in words for word in own) - kind("idle")

    def parse(self, *layers: str) -> Heading:
        """A header's cells above one column, from the top; or one text."""
        if (heading := self._parsed.get(layers)) is None:
            self.texts_read += any(map(str.isalpha, layers[0][:300]))
            if self.texts_read > MAX_TEXTS:
                raise too_large("has more than 10,000 different texts beside its results")
            if len(self._parsed) > 5 * MAX_TEXTS:
                self._parsed.clear()
            heading = self._parsed[layers] = self._one(layers[0][:600]) if len(layers) == 1 else self._stack(layers)
        return heading

    def detail_label(self, text: str) -> Heading | None:
        """The heading, if the text is the name of one of the protocol's details and no more."""
        heading = self.parse(text.strip("# :："))
        is_named = any(name in self.protocol.details for name in heading.names)
        return heading if is_named and not heading.unknown and heading.words <= _WITH_A_DETAIL else None

    def points_of(self, name: str, cell: Cell, unit: str | None) -> tuple[list[Coordinate], bool]:
        """The points of an axis that a cell names, and whether the reader can tell that by itself."""
        return self.points_in(name, cell.text, cell.kind, unit)

    def _points_in(self, name: str, text: str, kind: str, unit: str | None) -> tuple[list[Coordinate], bool]:
        axis = self.protocol.axes[name]
        if axis.is_numeric:
            if (point := match_number(axis, text, unit)) is not None:
                return [point], True
            if kind != "text" or len(text) > 100 or ((written := parse_number(text)) and not written.unit):
                return [], True
            return self.amounts.settings(flat(split_mark(text)[0]), (name, unit)).points.get(name, []), False
        if (point := match_label(axis, text, kind == "number")) is not None:
            return [point], True
        if (written := parse_number(text)) and (own := written.unit or unit):
            # The label "1 kg" may be written 1000 g.
            sizes = ((label, parse_number(label)) for label in axis.labels or [])
            same = [
                label
                for label, size in sizes
                if size
                and size.unit
                and (scale := factor(parse_unit(own), parse_unit(size.unit)))
                and written.readings[0] * scale == size.readings[0]
            ]
            if same:
                return list(same[:1]), False
        is_words = kind == "text" and len(text) < 100 and (not written or written.unit or text.isdecimal())
        return list(self.parse(text).points.get(name, [])) if is_words else [], False

    def _stack(self, layers: Sequence[str]) -> Heading:
        joined = [layers[0]]
        for text in layers[1:]:
            is_wrapped = _is_open(joined[-1]) or text.startswith(("re ", "/")) or joined[-1].endswith(("/", "="))
            joined = [*joined[:-1], f"{joined[-1]} {text}"] if is_wrapped else [*joined, text]
        total = self.parse(joined[-1])
        for upper in map(self.parse, reversed(joined[:-1])):
            both = self._name(upper.tokens + total.tokens)
            points = {**upper.points, **total.points}
            if (
                upper.names
                and total.names
                and not set(upper.names) & set(total.names)
                and set(both.names) <= {*upper.names, *total.names}
            ):
                # The lower name is the column's own, and the upper one reaches over from its neighbour.
                total = replace(total, points=points)
                continue
            total = replace(
                both,
                unit=total.unit or upper.unit,
                reference=total.reference or upper.reference,
                k=total.k or upper.k,
                implied_k=total.implied_k or upper.implied_k,
                power=total.power or upper.power,
                points=points,
                strays={**upper.strays, **total.strays},
                is_range=total.is_range or upper.is_range,
            )
        return total

    def _one(self, text: str) -> Heading:
        text = self.plain.get(text.strip(), text)
        lines = [line.strip() for line in text.split("\n") if line.strip()]
        if len(lines) > 1 and len(text) < 200:
            return self._stack(lines)
        text = _FOOTNOTE.sub("", in_figures(tidy(flat(text))))
        text = text.replace("+/-", "±").replace("№", " No ").replace("#", " ")
        # Between two numbers a ± names no uncertainty: "Temperature (23.1 ± 0.2) °C" is not a title of any.
        text = (
            re.sub(r"(\d[^\s\d±]{0,3}(?: [^\s\d±:=]{1,3})?) ?± ?(?=\d)", r"\1 ; ", text)
            if "±" in text and not COVERAGE.search(text)
            else text
        )
        if squash(text) in self.spellings and not re.search("[%±°]", text):
            return self._name(tuple(tokens_of(text)))
        unit = next((unit for unit in self.own_units if unit in text), None)
        # Only after a U is k1 a coverage factor: K1 also names a key comparison.
        text = re.sub(r"^([Uu](?:[ _(].*)?[ _]k)([123])\b", r"\1=\2", text.replace(unit, " ") if unit else text)
        stated = [float((found[1] or found[2]).replace(",", ".")) for found in COVERAGE.finditer(text)]
        implied_k, text = take_probability(COVERAGE.sub(" ", text), self.languages)
        text = _OVER_ITSELF.sub(r"\1rel(\2) ", text)
        reference = _REFERENCE.search(text)
        text = _REFERENCE.sub(" ", text)
        if unit is None:
            unit, text = self._take_unit(text)
        points, strays, text, is_range = self.amounts.settings(text)
        text = self._take_labels(text, points)
        for amount in self.amounts.find(text):
            text = blank(text, amount.start, amount.end) if amount.unit else text
        if unit is None:
            unit, text = self._take_last_unit(text)
        power, text = take_power(text)
        if unit is None and power:
            unit, text = self._take_last_unit(text)
        if unit is None:
            unit, text = self._take_unknown_unit(text)
        tokens = self._take_numbered(tokens_of(text), points, unit)
        heading = self._name(tuple(tokens))
        if points and (not heading.names or set(heading.names) & set(points)):
            # In "94 dB setting" the words only go with the point.
            spent = frozenset(["nominal"]).union(*(self.own_words.get(name, ()) for name in heading.names))
            words = words_of(tuple(map(fold, tokens)), self.languages)
            heading = self._name(
                tuple(
                    t
                    for w in words
                    if not set(w.concepts or [_singular(fold(tokens[w.start]))]) <= spent
                    for t in tokens[w.start : w.end]
                )
            )
        if any(self.protocol.axes[axis].labels for axis in points):
            heading = replace(heading, words=heading.words - {"serial", "artefact", "microphone"})
        names = tuple(name for name in heading.names if name not in points and name not in strays)
        return replace(
            heading,
            names=names,
            unit=unit,
            reference=reference[1].rstrip(".") if reference else "",
            k=max(stated, default=None),
            implied_k=implied_k,
            power=power,
            points=points,
            strays=strays,
            is_range=is_range,
        )

    def _take_unit(self, text: str) -> tuple[str | None, str]:
        """The last bracket that holds a unit. The f of U(f) is none."""
        for start, end in reversed(list(_brackets(text))):
            content, before = text[start + 1 : end - 1].strip(" ,;±"), text[:start]
            first, _, rest = content.partition(" ")
            content = rest if rest and concepts_in(first, self.languages) == {"in"} else content
            is_argument = (
                re.search(r"(?<![^\W_])[Uu]\w{0,3}$", before)
                and content.isalpha()
                and parse_unit(content).kind not in self.amounts.kinds
            )
            if is_argument or (squash(content) in self.spellings and re.search(r"(?i)\bu ?$", before)):
                continue
            if before.rstrip().endswith("/") and (last := self._take_last_unit(text[:end]))[0]:
                return last[0], last[1] + text[end:]
            is_symbol = content.isalpha() and len(content) == 1 and parse_unit(content).kind not in self.amounts.kinds
            if is_symbol and (squash(content) in self.spellings or self._take_last_unit(blank(text, start, end))[0]):
                continue
            if parse_unit(content).known or self.amounts.is_unit(content):
                if content != "1" or "ratio" in self.amounts.kinds or not self.amounts.kinds:
                    return content, blank(text, start, end)
            elif (found := self.amounts.unit_at(content, 0))[0] and content[found[1] : found[1] + 1] in (" ", ","):
                # As in "(% of reading)".
                return found[0], f"{before} {content[found[1] :]} {text[end:]}"
        return None, text

    def _take_last_unit(self, text: str) -> tuple[str | None, str]:
        """The dB of "Lp / dB", "Lp in dB" and "Lp_dB"."""
        text = re.sub(r"[(\[][ ,;]*[)\]]", " ", text).strip(" ,;:*")
        if squash(text) in self.spellings and not re.search("[%°]", text):
            return None, text
        gaps = list(re.finditer(r"[\s_,/:]+|(?=[%°])", text))
        for start, gap in ((0, ""), *((gap.end(), gap[0]) for gap in gaps if len(text) - gap.end() < 30)):
            candidate = text[start:].replace("_per_", "/").rstrip(".")
            if candidate in _SYMBOLS or not self.amounts.is_unit(candidate):
                continue
            follows_in = bool(start) and "in" in concepts_in(
                text[:start].split()[-1] if text[:start].split() else "", self.languages
            )
            is_set_off = bool(set(gap) & set("/,:")) or follows_in
            # A lone letter is more often a quantity's symbol, as in "Length L".
            is_own_kind = parse_unit(candidate).kind in self.amounts.kinds and squash(candidate) not in self.spellings
            is_product = (" " in candidate or bool(re.fullmatch(r"[A-Z][a-z]?\d", candidate))) and parse_unit(
                candidate
            ).kind not in self.amounts.kinds
            if not is_product and (
                is_set_off
                or is_own_kind
                or (len(candidate) > 1 and not candidate.istitle() and not candidate.isupper())
                or candidate in ("%", "°", "Hz", "Pa")
            ):
                return candidate, text[:start]
        return None, text

    def _take_unknown_unit(self, text: str) -> tuple[str | None, str]:
        """A bracket with one word that means nothing else is a unit, though not a known one."""
        for start, end in reversed(list(_brackets(text))):
            content = text[start + 1 : end - 1].strip(" ,;±")
            heading = self._name(tuple(tokens_of(content)))
            is_argument = re.search(r"(?<![^\W_])[Uu]\w{0,3}$", text[:start])
            if heading.unknown and not is_argument and (" " not in content or "/" in content) and "=" not in content:
                return content, blank(text, start, end)
        return None, text

    def _take_labels(self, text: str, points: dict[str, list[Coordinate]]) -> str:
        for axis, label, pattern, _ in self.labels:
            if pattern.search(text) and self._is_meant(axis, label, pattern.sub(" ", text), text):
                points.setdefault(axis, []).append(label)
                text = pattern.sub(" ", text)
        said = concepts_in(text, self.languages) if self.labels else frozenset()
        translated = [(axis, label, bag) for axis, label, _, bag in self.labels if bag and bag <= said]
        for axis, label, bag in translated:
            if not any(bag < other for _, _, other in translated):
                points[axis] = list(dict.fromkeys([*points.get(axis, []), label]))
        if translated:
            tokens = tokens_of(text)
            used = {word for _, _, bag in translated for word in bag}
            for word in words_of(tuple(map(fold, tokens)), self.languages):
                for token in tokens[word.start : word.end] if used & set(word.concepts) else []:
                    text = text.replace(token, " ", 1)
        return text

    def _is_meant(self, axis: str, label: str, rest: str, text: str) -> bool:
        """A label as short as "A" is an everyday word too, so it counts only among words that are understood."""
        named = any(squash(spelling + label) in squash(text) for spelling in self.protocol.spellings(axis))
        is_marked = label in text and label[-1].isdigit() and label[0].isalpha()
        return (
            len(label) > 2
            or named
            or is_marked
            or (
                label in text
                and not self._name(tuple(tokens_of(rest))).unknown
                and not concepts_in(text, self.languages) & {"type-a", "type-b"}
            )
        )

    def _take_numbered(self, tokens: list[str], points: dict[str, list[Coordinate]], unit: str | None) -> list[str]:
        """The point of "level 2" or "replicate 3", or of a number that stands alone."""
        if not tokens or not tokens[-1][0].isdigit():
            return tokens
        before, number = self._name(tuple(tokens[:-1])), tokens[-1]
        axes = self.protocol.axes
        replicate = self.protocol.replicate_axis
        if (
            replicate
            and number.isdecimal()
            and len(number) < 4
            and (replicate in before.names or "run" in before.words)
        ):
            points[replicate] = [int(number)]
            return tokens[:-1]
        named = [name for name in before.names if name in axes] if len(tokens) > 1 else list(axes)
        found = {
            name: point
            for name in named
            if axes[name].is_numeric and (point := match_number(axes[name], number, unit)) is not None
        }
        if len(found) == 1:
            points |= {name: [point] for name, point in found.items()}
            return tokens[:-1]
        return tokens

    def _name(self, tokens: tuple[str, ...]) -> Heading:
        folded, said = tuple(map(fold, tokens)), list[tuple[int, int, tuple[str, ...]]]()
        for start, end, concepts in words_of(folded, self.languages):
            symbol = _SYMBOLS.get(tokens[start]) if end == start + 1 and (tokens[start] != "s" or not start) else None
            if (
                symbol == "uncertainty"
                and tokens[start] == "±"
                and start
                and self._name(tokens[:start]).names + tuple(self._name(tokens[:start]).words & {"value", "mean"})
            ):
                symbol = "plus-minus"
            said.append((start, end, tuple(symbol.split()) if symbol else concepts))
        bag = frozenset(c for start, _, concepts in said for c in concepts or (_singular(folded[start]),))
        # A spelling as it stands outranks the same words in another order or language.
        matches = [(len(own) + 0.0, name, own, range(0), False) for name, own in self.bags if own <= bag]
        for start in range(len(tokens)):
            for end in range(start + 1, min(len(tokens), start + 12) + 1):
                phrase = "".join(tokens[start:end]).casefold()
                is_u = phrase not in self.spellings
                if name := self.spellings.get(phrase) or self.of_uncertainty.get(phrase):
                    own = frozenset(
                        c
                        for a, b, concepts in said
                        if start <= a and b <= end
                        for c in concepts or (_singular(folded[a]),)
                    ) - kind("idle")
                    is_inside_word = any(a < start < b or a < end < b for a, b, _ in said)
                    matches += (
                        [] if is_inside_word else [(max(len(own) - is_u, 1) + 0.5, name, own, range(start, end), is_u)]
                    )
        best = max((size for size, *_ in matches), default=0)
        names = tuple(dict.fromkeys(name for size, name, *_ in matches if size == best))
        own_matches = [match for match in matches if match[1] in names]
        used = {word for match in own_matches for word in match[2]} | {
            w for n in names for w in self.own_words[n] - kind("role")
        }
        covered = {index for match in own_matches for index in match[3]}
        words = {c for start, _, concepts in said if start not in covered for c in concepts} - used - kind("idle")
        if any(is_u for *_, is_u in own_matches):
            first = next(tokens[match[3][0]] for match in own_matches if match[4])
            is_lower = first[0] == "u" and not first.casefold().startswith(("unc", "uom", "uexp"))
            words |= {"uncertainty", *["lower-case"] * is_lower}
        if {"reference", "ambient"} <= words and names:
            # "At reference conditions" marks the corrected result, and no reference value.
            words = words - {"reference", "ambient"} | {"corrected"}
        if "plus-minus" in words:
            words -= {"uncertainty", "lower-case"}
        unknown = [
            tokens[a]
            for a, _, concepts in said
            if a not in covered and not concepts and _singular(folded[a]) not in used and not tokens[a][0].isdigit()
        ]
        unknown += ["?"] * ("?" in words)
        content = (
            (words | {_singular(fold(token)) for token in unknown}) - kind("role") - {"lower-case", "plus-minus", "?"}
        )
        resembles = (
            ()
            if names or not content
            else tuple(name for name, own in self.own_words.items() if any(_is_near(word, own) for word in content))
        )
        return Heading(names, resembles, frozenset(words - {"?"}), bag - kind("idle"), tuple(unknown), tokens=tokens)


def _is_near(word: str, words: frozenset[str]) -> bool:
    """The word itself, the start of it, or a slip in typing it."""
    if word in words or len(word) < 4:
        return word in words and len(word) > 1
    return any(other.startswith(word) for other in words) or bool(difflib.get_close_matches(word, words, 1, 0.85))


def _singular(word: str) -> str:
    return word[:-1] if len(word) > 3 and word.endswith("s") else word


def _is_open(text: str) -> bool:
    return sum(map(text.count, "([（")) > sum(map(text.count, ")]）"))


def _brackets(text: str) -> Iterator[tuple[int, int]]:
    depth = start = 0
    for index, character in enumerate(text):
        if character in "([{":
            depth, start = depth + 1, start if depth else index
        elif character in ")]}" and depth and not (depth := depth - 1):
            yield start, index + 1


def _label_pattern(label: str) -> str:
    parts = re.split(r"[-_ ]+", flat(label))
    return r"[-_ ]?".join(re.escape(part).replace(r"\.", "[.,]") for part in parts)
