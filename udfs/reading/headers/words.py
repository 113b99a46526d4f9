"""Sorting a header's words into a name, a unit and remarks. The words themselves are in ``vocabulary``."""

import re
import unicodedata
from collections import deque
from dataclasses import dataclass
from functools import cached_property, lru_cache

from udfs.reading.headers import vocabulary as known
from udfs.reading.values.periods import DAY, HOUR

_LONGEST_HEADER = 255  # Excel's limit in a table. What follows it counts as one unknown word.
_CAMEL_HUMP = re.compile(r"(?<=[a-z]{2})(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})")
_ESCAPED_BREAK = re.compile(r"_x000[9ad]_", re.IGNORECASE)  # How an .xlsx file spells a tab or line break.
_WORD = re.compile(r"[^\W\d]+|\d+(?:\.\d+)?|[^\w\s]")
_UNIT_MARKS = re.compile(r"[/%(\[]")  # "Price/unit" is a price, and "Price unit" is not.
_YEAR = re.compile(r"(19|20)\d\d")


def squash(text: str) -> str:
    """Text without its case, spacing and punctuation.

    >>> squash("Unit_Cost (£)")
    'unitcost'
    """
    return "".join(filter(str.isalnum, _ESCAPED_BREAK.sub("", text).casefold()))


@dataclass(frozen=True)
class Time:
    """A unit of time. In "per 100 flying hours", ``days`` is 1 / 24 and ``count`` is 100."""

    days: float
    per: bool = False
    count: float = 1
    flying: bool = False


@dataclass(frozen=True)
class Header:
    """A header's words, sorted. ``remarks`` are those that are no part of its name and no unit.

    ``lot`` is the number of units that a figure is for: 100 in "Price per 100".
    """

    text: str
    name: tuple[str, ...]
    remarks: tuple[str, ...]
    times: tuple[Time, ...]
    scale: float
    percent: bool
    money: bool
    lot: int = 1

    @cached_property
    def core(self) -> str:
        """The name without its spaces."""
        return "".join(self.name)

    @cached_property
    def stems(self) -> list[str]:
        """The name's words, in the singular."""
        return [word.removesuffix("s") for word in self.name]

    @cached_property
    def spelling(self) -> str | None:
        """All its letters and digits, where it has no mark of a unit."""
        return None if _UNIT_MARKS.search(self.text) else squash(self.text)

    @property
    def has_unit(self) -> bool:
        return bool(self.times) or self.scale != 1 or self.percent or self.lot != 1

    @property
    def plain(self) -> bool:
        """Whether it is a name alone, but for remarks in brackets."""
        outside = re.split(r"[(\[]", _ESCAPED_BREAK.sub("", self.text))[0]
        return not self.has_unit and not any(map(str.isdigit, outside))

    def has_unit_like(self, other: "Header") -> bool:
        """Whether it has a percent sign, a length of time or a rate wherever the other has one."""
        if other.percent and not self.percent:
            return False
        return all(
            any(own.per == wanted.per and own.flying >= wanted.flying for own in self.times)
            for wanted in other.times
        )


@lru_cache(maxsize=4096)
def parse_header(text: str) -> Header:
    """Sort a header's words.

    >>> header = parse_header("Lead Time (weeks, at best)")
    >>> header.name, header.times[0].days, header.remarks
    (('lead', 'time'), 7.0, ('at', 'best'))
    """
    return _HeaderParser(text).parse()


def split_words(text: str) -> list[str]:
    """A header's words, numbers and marks, in lower case, with each known phrase in its plain form."""
    spaced = _ESCAPED_BREAK.sub(" ", unicodedata.normalize("NFKC", text[:_LONGEST_HEADER]))
    spaced = spaced.replace("GBp", "pence")  # Only its case tells it from GBP.
    spaced = " ".join(_CAMEL_HUMP.sub(" ", spaced).casefold().replace("_", " ").split())
    for phrase, plain in known.PHRASES:
        spaced = re.sub(phrase, plain, spaced)
    return _WORD.findall(spaced) + ["\u2026"] * (len(text) > _LONGEST_HEADER)


def _is_money(word: str) -> bool:
    return word in known.MONEY or unicodedata.category(word[0]) == "Sc"


class _HeaderParser:
    """Takes the words from left to right, and gives each exactly one place."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.words = deque(split_words(text))
        self.money = any(map(_is_money, self.words))
        self.name: list[str] = []
        self.remarks: list[str] = []
        self.times: list[Time] = []
        self.scale = 1.0
        self.lot = 1
        self.percent = False
        self.brackets = 0
        self.unit_in_name: Time | None = None

    def parse(self) -> Header:
        while self.words:
            self._take(self.words.popleft())
        name, remarks, times = tuple(self.name), tuple(self.remarks), tuple(self.times)
        return Header(self.text, name, remarks, times, self.scale, self.percent, self.money, self.lot)

    def _next_is(self, words: frozenset[str]) -> bool:
        return bool(self.words) and self.words[0] in words

    def _take(self, word: str) -> None:
        if word in "([{":
            self.brackets += 1
        elif word in ")]}":
            self.brackets = max(self.brackets - 1, 0)
        elif word == "per":
            self._take_per()
        elif word in known.FREQUENCIES:
            self._add_time(Time(known.FREQUENCIES[word], per=True))
        elif word in known.TIME_UNITS:
            self._add_time(Time(known.TIME_UNITS[word]))
        elif self.brackets and word in known.TIME_LETTERS:
            self._add_time(Time(known.TIME_LETTERS[word]))
        elif word in known.SCALES:
            self.scale *= known.SCALES[word]
        elif self.money and word in known.MONEY_SCALES:
            self.scale *= known.MONEY_SCALES[word]
        elif word in known.PERCENT:
            self.percent = True
        elif word in known.FILLER or word in known.PUNCTUATION or _is_money(word) or _YEAR.fullmatch(word):
            pass
        elif word.isalpha() and not self.brackets:
            self.name.append(word)
        else:
            self.remarks.append(word)

    def _take_per(self) -> None:
        """What follows "per": one unit, a thing that is part of the name, so much time, or so many units."""
        if self._next_is(known.SINGLE_UNITS):
            self.words.popleft()
        elif self._next_is(known.NAMING_PER):
            self.name += ["per", self.words.popleft()]
        elif not self.words:  # "Price per" heads the numbers of units that the prices are for.
            self.name.append("per")
        elif time := self._take_time_after_per():
            self._add_time(time)
        elif self.lot == 1 and (lot := self._take_lot()):
            self.lot = lot
        else:
            self.remarks += ["per", *(word for word in self.words if word.isalnum())]
            self.words.clear()

    def _take_time_after_per(self) -> Time | None:
        """An optional count, an optional "flying" and a unit. Nothing is taken unless all of it fits."""
        ahead = deque(word for word in self.words if word not in known.FILLER)
        count = 1.0
        while ahead and (ahead[0] in known.COUNTS or ahead[0][0].isdecimal()):
            word = ahead.popleft()
            count *= known.COUNTS.get(word) or float(word)
        flying = bool(ahead) and ahead[0] in known.FLYING
        if flying:
            ahead.popleft()
        unit = ahead.popleft() if ahead else ""
        days = known.TIME_UNITS.get(unit) or known.TIME_LETTERS.get(unit)
        if not days or not count or (flying and days != HOUR):
            return None
        self.words = ahead
        return Time(days, per=True, count=count, flying=flying)

    def _take_lot(self) -> int | None:
        """So many units. Any other word after the number may be what it counts, as in "per 100 m"."""
        count, *rest = self.words
        if rest and rest[0].removesuffix("s") in known.SINGLE_UNITS:
            rest = rest[1:]
        elif rest and rest[0].isalnum() and not _is_money(rest[0]):
            return None
        if count in known.LOTS:
            self.words = deque(rest)
        return known.LOTS.get(count)

    def _add_time(self, time: Time) -> None:
        """In "resupply_days (weeks)" the first unit is only part of the name, and gives way."""
        if self.brackets and self.unit_in_name and self.unit_in_name.per == time.per:
            self.times.remove(self.unit_in_name)
            self.unit_in_name = None
        if time in self.times:
            return
        self.times.append(time)
        spelt_as_ours = "_" in self.text and time.days == HOUR
        if not self.brackets and (time == Time(DAY) or spelt_as_ours):
            self.unit_in_name = time
