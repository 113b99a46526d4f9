"""What a header says: which column it names, and in what unit.

A currency is ignored. A time unit or a scale never is: it is converted, or is an error that names the column.
"""

import enum
import re
from dataclasses import dataclass
from functools import cached_property, lru_cache

from cannibal_core import InputError
from udfs.cells import quoted
from udfs.reading.numbers import CURRENCIES

_YEAR = 365.25
_DAYS = {
    word + plural: days
    for words, days in {
        "minute": 1 / 1440,
        "hour hr": 1 / 24,
        "day": 1,
        "week wk": 7,
        "month mth mo": _YEAR / 12,
        "quarter qtr": _YEAR / 4,
        "year yr annum": _YEAR,
    }.items()
    for word in words.split()
    for plural in ("", "s")
}
_LETTERS = {"h": "hour", "d": "day", "w": "week", "y": "year"}  # Units only when alone in brackets.
_REPHRASED = [
    (r"\bdaily\b", " per day "),
    (r"\b(hour|week|month|quarter|year)ly\b", r" per \1 "),
    (r"\bannual(ly|i[sz]ed)?\b|\bp\.a\b\.?", " per year "),
    (r"\b(y ?/ ?n|yes ?/ ?no|true ?/ ?false|0 ?/ ?1|1 ?/ ?0)\b|\bfy ?\d{2,4}\b", " "),
    (r"(\bper |/ ?)(unit|item|each|ea|piece|pc)\b", " "),
    (r"\bp/n\b", "pn"),
    (r"\ba/c\b", "aircraft"),
    (r"(/ ?|\ba )(?=(day|week|wk|month|mo|mth|quarter|year|yr|hour|hr|d)s?\b)", " per "),
    (r"\bper\s+d\b", "per day"),
    (r"/", " or "),
    (r"(?<![\d,.])(?:x ?)?(1[ ,.]?|['\u2019])?000[ ,.]?000s?\b", " millions "),
    (r"(?<![\d,.])(?:x ?)?(1[ ,.]?|['\u2019])?000['\u2019]?s?\b", " thousands "),
    (r"\b(k|t)(usd|eur|gbp)\b", r" thousands \2 "),
    (r"\bm(usd|eur|gbp)\b", r" millions \1 "),
]
_SCALES = {
    word: scale
    for words, scale in {
        "hundreds": 100,
        "k thousand thousands": 1e3,
        "m mm mn mil million millions": 1e6,
        "bn billion billions": 1e9,
        "cents pence": 0.01,
    }.items()
    for word in words.split()
}
_PERCENT = {"%", "percent", "percentage", "pct"}
_MONEY = {*CURRENCIES, "us", "dollar", "dollars", "euro", "euros", "pounds", "sterling"}
_FILLER = {
    "in",
    "of",
    "the",
    "each",
    "ea",
    "avg",
    "average",
    "mean",
    "expected",
    "calendar",
    "kg",
    "lb",
    "lbs",
}
_SUSPECT = re.compile(r"per|working|business|work|flight|flying|sorties?|dozens?|(?!(19|20)\d\d$)\d.*")


class Kind(enum.Enum):
    TEXT = enum.auto()
    FLAG = enum.auto()
    NUMBER = enum.auto()
    MONEY = enum.auto()
    SHARE = enum.auto()
    DAYS = enum.auto()
    PER_DAY = enum.auto()


def squash(text: str) -> str:
    """Text without its case, spacing and punctuation."""
    return "".join(filter(str.isalnum, text.casefold()))


@dataclass(frozen=True)
class Header:
    """``core`` is the squashed name without its units. ``odd`` is a qualifier that cannot be converted."""

    text: str
    core: str
    days: float | None
    per: bool
    scale: float
    percent: bool
    odd: bool

    @property
    def plain(self) -> bool:
        """Whether it is a name alone, but for anything in brackets."""
        outside = re.split(r"[(\[]", self.text)[0]
        return not (any(map(str.isdigit, outside)) or self.scale != 1 or self.days or self.percent)

    def factor(self, column: "Column") -> float:
        """What to multiply the column's numbers by."""
        kind = column.kind
        if kind is Kind.TEXT:
            return 1
        timed = {Kind.DAYS: not self.per, Kind.PER_DAY: (self.days or 1) >= 1}.get(kind, False)
        if self.odd or (self.days and not timed) or (self.percent and kind is not Kind.SHARE):
            raise InputError(
                f"The column {quoted(self.text)} has a unit that {column.name} cannot take. "
                f"Convert the column, and head it {column.name}."
            )
        days = self.days or 1
        return self.scale * (1 / days if kind is Kind.PER_DAY else days)


@lru_cache(maxsize=4096)
def parse_header(text: str) -> Header:
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", text[:200]).casefold().replace("_", " ")
    spaced = re.sub(r"[(\[]([hdwy])[)\]]", lambda match: f"({_LETTERS[match[1]]})", spaced)
    for pattern, phrase in _REPHRASED:
        spaced = re.sub(pattern, phrase, spaced)
    words = re.findall(r"[^\W\d]+|\d+|[^\w\s]", spaced)
    money = any(word in _MONEY for word in words)
    times: list[float] = []
    core, per, scale, percent, odd, depth = [], False, 1.0, False, False, 0
    for word, following in zip(words, [*words[1:], ""], strict=False):
        if word in "([)]":
            depth = max(depth + (1 if word in "([" else -1), 0)
        elif word in _DAYS:
            # In "resupply_days (weeks)" the first unit is only part of the name.
            times = [*(times if not depth or times != [1] else []), _DAYS[word]]
        elif word == "per" and following in _DAYS:
            per = True
        elif word in _SCALES and (len(word) > 2 or money or word == "k"):
            scale *= _SCALES[word]
        elif word in _PERCENT:
            percent = True
        elif word == "per" and following in ("aircraft", "assembly", "application", "ac") and not depth:
            core.append(word)
        elif _SUSPECT.fullmatch(word) or word in _SCALES:
            odd = True
            depth += word == "per"
        elif (
            not depth and word.isalnum() and word not in _FILLER and word not in _MONEY and not word.isdigit()
        ):
            core.append(word)
    return Header(
        text, "".join(core), times[0] if times else None, per, scale, percent, odd or len(times) > 1
    )


@dataclass(frozen=True)
class Column:
    """A column to look for. Earlier synonyms are preferred where a table has several of a text column.

    A synonym with a time unit in it matches only a header that has one too.
    """

    name: str
    kind: Kind
    synonyms: str = ""

    @cached_property
    def _names(self) -> list[Header]:
        return [parse_header(name.strip()) for name in [self.name, *self.synonyms.split(",")] if name]

    def rank(self, header: Header) -> int | None:
        """How well a header fits: 0 is best, and ``None`` not at all."""
        if squash(header.text) == squash(self.name):
            return 0
        if self.kind is Kind.TEXT and not header.plain:
            return None  # "Part 1" and "Part K" are parts, not headers.
        for position, name in enumerate(self._names):
            timed = name.days is None or (header.days is not None and name.per == header.per)
            if header.core and header.core.removesuffix("s") == name.core.removesuffix("s") and timed:
                if header.core == "demand" and not header.days:
                    return None  # It could be any of three columns.
                return 1 + (position if self.kind is Kind.TEXT else min(position, 1))
        return None
