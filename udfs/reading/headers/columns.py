"""What a header says: which column it names, and in what unit.

``parse_header`` sorts a header's words. A ``Column`` then says whether that name is one of its own, and what
converts that unit to the model's.
"""

import enum
import re
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cached_property

from udfs.reading.headers import vocabulary as known
from udfs.reading.headers.words import Header, Time, parse_header
from udfs.reading.values.periods import DAY, HOUR, MINUTE

_HOURS_A_DAY = 24
_COGNATE = 0.85  # How alike a word and its cousin in another language are, by difflib's ratio.


class Kind(enum.Enum):
    """What a column holds, and so which unit its figures are converted to."""

    TEXT = enum.auto()
    FLAG = enum.auto()  # Yes or no.
    NUMBER = enum.auto()
    DEMAND = enum.auto()  # Units over a span that is given elsewhere, so a header may not name another.
    MONEY = enum.auto()  # For one unit.
    SHARE = enum.auto()  # From 0 to 1.
    DAYS = enum.auto()
    HOURS = enum.auto()
    FLYING_HOURS = enum.auto()  # Hours that no number of days converts to.
    PER_DAY = enum.auto()
    PER_HOUR = enum.auto()  # Per flying hour.

    @property
    def numeric(self) -> bool:
        return self not in (Kind.TEXT, Kind.FLAG)

    @property
    def is_hours(self) -> bool:
        return self in (Kind.HOURS, Kind.FLYING_HOURS)

    @property
    def strict(self) -> bool:
        """Whether an unknown word could hide a unit that changes every figure: a time, a rate or a price."""
        return self.numeric and self not in (Kind.NUMBER, Kind.SHARE)

    def convert(self, time: Time) -> float | None:
        """What a figure in that unit is multiplied by, or ``None`` where this kind cannot take the unit."""
        if self is Kind.PER_DAY:  # Not per hour, which may be by the clock or by the flying hour.
            return 1 / (time.count * time.days) if time.days >= DAY else None
        if time.per:
            return 1 / time.count if self is Kind.PER_HOUR and time.days == HOUR else None
        if self is Kind.DAYS:
            return time.days
        if self is Kind.HOURS or (self is Kind.FLYING_HOURS and time.days <= HOUR):
            return time.days * _HOURS_A_DAY
        return None


_HARMLESS = {
    Kind.FLAG: known.HARMLESS_IN_FLAG,
    Kind.NUMBER: known.HARMLESS_IN_COUNT,
    Kind.DEMAND: known.HARMLESS_IN_COUNT,
    Kind.MONEY: known.HARMLESS_IN_PRICE,
    Kind.SHARE: known.HARMLESS_IN_SHARE,
    Kind.DAYS: known.HARMLESS_IN_TIME,
    Kind.HOURS: known.HARMLESS_IN_TIME | {"min"},
    Kind.FLYING_HOURS: known.HARMLESS_IN_TIME | known.FLYING | {"min"},
    Kind.PER_DAY: known.HARMLESS_IN_COUNT | {"peacetime", "rate"},
    Kind.PER_HOUR: known.HARMLESS_IN_COUNT,
}
_HARMLESS_REMARKS = {
    Kind.MONEY: known.REMARKS | known.REMARKS_ON_PRICE,
    Kind.DAYS: known.REMARKS | known.REMARKS_ON_TIME,
    Kind.PER_DAY: known.REMARKS | known.REMARKS_ON_RATE,
    **dict.fromkeys((Kind.DEMAND, Kind.HOURS, Kind.FLYING_HOURS, Kind.PER_HOUR), known.REMARKS),
}


class Fit(enum.IntEnum):
    """How well a header fits a column, best first."""

    EXACT = 0
    OWN_NAME = 1  # With a unit or a remark.
    SYNONYM = 2
    LOOSE = 3  # With harmless words in the name: "Supplier lead time".


@dataclass(frozen=True, eq=False)
class Column:
    """A column of a table, declared once. Its ``help`` goes into the workbooks and the docs.

    ``synonyms`` have one meaning, and ``loose`` names may have others, so the cells can contradict them. Both
    are separated by commas. A name that has a unit fits only a header with such a unit, and of several
    headers that fit a text column the earliest name wins. ``harmless`` holds further words that its header
    may have, separated by spaces. A dash in a cell is the accounting format's 0, unless ``dash_is_zero`` says
    that it could mean something else here. An unknown word in the header of a count draws a warning, unless
    the column must be ``exact``, since its result has no place for one. ``opposite`` is a pattern for the
    headers under which yes and no are the other way round.

    >>> lead_time = Column("resupply_days", Kind.DAYS, "The time to get one.", "lead time")
    >>> lead_time.factor(parse_header("Supplier lead time (wks)"))
    7.0
    """

    name: str
    kind: Kind
    help: str
    synonyms: str = ""
    loose: str = ""
    harmless: str = ""
    dash_is_zero: bool = True
    exact: bool = False
    opposite: str = "(?!)"

    @cached_property
    def _names(self) -> list[Header]:
        names = f"{self.name},{self.synonyms},{self.loose}".split(",")
        return [parse_header(name.strip()) for name in names if name]

    def is_sure_of(self, label: str) -> bool:
        """Whether a header is the column's own name, or a name with one meaning."""
        header = parse_header(label)
        fit, _ = self.rank(header) or (Fit.LOOSE, 0)
        return fit < Fit.SYNONYM or (fit is Fit.SYNONYM and header.core.removesuffix("s") not in self._loose)

    @cached_property
    def _loose(self) -> set[str]:
        return {parse_header(name).core.removesuffix("s") for name in self.loose.split(",") if name}

    def is_opposite(self, label: str) -> bool:
        return bool(re.search(self.opposite, " ".join(parse_header(label).name)))

    @cached_property
    def _places(self) -> dict[str, list[int]]:
        """Where each core, in the singular, stands among the names."""
        places: dict[str, list[int]] = {}
        for place, name in enumerate(self._names):
            places.setdefault(name.core.removesuffix("s"), []).append(place)
        return places

    @cached_property
    def _harmless(self) -> frozenset[str]:
        return known.HARMLESS | known.words(self.harmless) | _HARMLESS.get(self.kind, frozenset())

    @cached_property
    def _own_words(self) -> frozenset[str]:
        return frozenset(word for name in self._names for word in name.name)

    def rank(self, header: Header) -> tuple[Fit, int] | None:
        """How well a header fits, lowest best, or ``None`` for not at all.

        The number breaks ties: for text by the synonym's place, and otherwise against a unit that is unknown.
        """
        if header.spelling and header.spelling == self._names[0].spelling:
            return Fit.EXACT, 0
        if self.kind.numeric and known.OTHER_MATTERS.intersection(self.unknown_remarks(header)):
            return None
        for place in self._places.get(header.core.removesuffix("s"), ()):
            if self._is_named(header, self._names[place]):
                fit = Fit.SYNONYM if place else Fit.OWN_NAME
                return fit, place if self.kind is Kind.TEXT else int(not self.takes(header))
        if self.kind is Kind.FLAG or (self.kind is Kind.TEXT and not (self.harmless and header.plain)):
            return None
        others = self._other_words(header)
        harmless = self._harmless if self.kind.strict else known.words(self.harmless)  # Not "Total weight".
        return (Fit.LOOSE, 0) if others and harmless.issuperset(others) else None

    def resembles(self, header: Header) -> bool:
        """Whether a word of the header is one of its names, or nearly: "Produkt" is, but "Party" is not."""
        names = [name.stems[0] for name in self._names if len(name.stems) == 1 and len(name.core) > len("pn")]
        long_names = [name for name in names if len(name) > len("part")]
        other_matter = known.OTHER_MATTERS.intersection(header.name) - self._harmless
        return not other_matter and any(
            word in names or get_close_matches(word, long_names, cutoff=_COGNATE) for word in header.stems
        )

    def _is_named(self, header: Header, name: Header) -> bool:
        """Whether a header is that name, given that their cores agree."""
        if not name.core:  # A unit is its whole name, as in "Days".
            return name.has_unit and (header.times, header.percent) == (name.times, name.percent)
        if self.kind is Kind.TEXT and not name.has_unit:
            return header.plain  # "Part 1" and "Part K" are parts, not headers.
        if header.core == "unit":
            return False  # A squadron, or a unit of issue. Only "Units" counts anything.
        if header.core == "demand" and not header.times and self.name != "quantity":
            return False  # In a parts table it could be any of three columns.
        return header.has_unit_like(name)

    def _other_words(self, header: Header) -> list[str] | None:
        """The words round one of this column's names, or ``None`` where the header holds no name."""
        words, rests = header.stems, []
        for name in self._names:
            wanted = name.stems
            if not wanted or wanted[0] not in words or not header.has_unit_like(name):
                continue
            if wanted == ["demand"] and not name.times:
                continue  # That word alone is in too many headers.
            for start in range(len(words)):
                if words[start : start + len(wanted)] == wanted:
                    rests.append([*header.name[:start], *header.name[start + len(wanted) :]])
        return min(rests, key=len, default=None)

    def doubts(self, header: Header) -> list[str]:
        """The unknown words that keep a header from being this time, rate or price.

        >>> Column("resupply_days", Kind.DAYS, "", "lead time").doubts(parse_header("Lead time shifts"))
        ['shifts']
        """
        others = self._other_words(header) if self.kind.strict else None
        if not others or known.OTHER_MATTERS.intersection([*others, *header.remarks]):
            return []
        return [word for word in others if word not in self._harmless]

    def unknown_remarks(self, header: Header) -> list[str]:
        understood = self._harmless | self._own_words | _HARMLESS_REMARKS.get(self.kind, frozenset())
        return [word for word in header.remarks if word not in understood]

    def takes(self, header: Header) -> bool:
        """Whether the header's unit is one that this column can be converted from."""
        if header.percent and self.kind is not Kind.SHARE:
            return False
        if (header.money or header.lot != 1) and self.kind is not Kind.MONEY:
            return False
        if self.kind in (Kind.FLAG, Kind.DAYS) and header.scale != 1:
            return False
        if any(word == "per" or not word.isalpha() for word in header.remarks):
            return False
        factors = [self.kind.convert(time) for time in self._times(header)]
        return len(factors) <= 1 and None not in factors

    def _times(self, header: Header) -> tuple[Time, ...]:
        """In a column of hours, "(min)" is minutes. Elsewhere it may as well be a minimum."""
        if "min" in header.remarks + header.name and self.kind.is_hours:
            return (Time(MINUTE),)
        return header.times

    def factor(self, header: Header) -> float:
        """What the figures are multiplied by, under a header whose unit the column ``takes``."""
        factor = header.scale / header.lot
        for time in self._times(header):
            factor *= self.kind.convert(time) or 1
        return factor
