"""A history of shortages, added up by part. It shows how a squadron's holes are spread over its parts."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean

import numpy as np

from cannibal_core.checks import Floats, show
from cannibal_core.errors import InputError, RangeError
from cannibal_core.limits import MAX_DAYS, MAX_PARTS, MAX_UNITS, within
from cannibal_core.readiness.holes import MAX_QPA


@dataclass(frozen=True)
class Shortage:
    """``quantity`` units of a part that were not in stock. Messages cite ``row``, or else count from 1.

    ``days`` is the wait until supply delivered them, or ``None`` where that is unknown or still goes on.
    ``qpa`` (units on one aircraft, 1) belongs to the part: rows that state it must agree. One that is not
    ``grounding`` left its aircraft partly mission capable, which costs FMC and no MC.
    """

    part: str
    days: float | None = None
    quantity: float = 1
    qpa: float | None = None
    description: str = ""
    row: int | None = None
    grounding: bool = True
    opened: datetime.date | None = None


@dataclass
class ShortPart:
    """One part's shortages. ``days_waited`` adds up the wait of each unit."""

    part: str
    description: str = ""
    qpa: float | None = None
    shortages: int = 0
    days_waited: float = 0


@dataclass(frozen=True)
class Spread:
    """Each part's share of the open holes, and its units on one aircraft."""

    shares: Floats
    qpa: Floats


#: Without a history, the holes are taken to be spread evenly over this many parts.
EQUAL_PARTS = 50
EVEN_SPREAD = Spread(np.full(EQUAL_PARTS, 1 / EQUAL_PARTS), np.ones(EQUAL_PARTS))


def mean_wait(shortages: Sequence[Shortage]) -> float | None:
    """In days, over the rows that have one."""
    known = [shortage.days for shortage in shortages if shortage.days is not None]
    return fmean(known) if known else None


def by_part(shortages: Sequence[Shortage], cwt: float) -> list[ShortPart]:
    """In the list's order. A row without days takes the others' mean, and where none has any, ``cwt``."""
    within(len(shortages), MAX_PARTS, "shortages", "Select the latest.")
    for number, shortage in enumerate(shortages, 1):
        _check(shortage, shortage.row or number)
    usual = mean_wait(shortages)
    if usual == 0:
        raise RangeError(
            "No shortage in the list waited at all. Give the days until supply delivered the part, also "
            "where the hole was filled by cannibalizing."
        )
    parts: dict[str, ShortPart] = {}
    for number, shortage in enumerate(shortages, 1):
        part = parts.setdefault(shortage.part, ShortPart(shortage.part))
        if part.qpa and shortage.qpa and part.qpa != shortage.qpa:
            raise InputError(
                f"Row {shortage.row or number} of shortages: {part.part} has qpa {show(shortage.qpa)}, and "
                f"{show(part.qpa)} in an earlier row. It belongs to the part, so make the rows agree."
            )
        days = (usual or cwt) if shortage.days is None else shortage.days
        part.qpa = part.qpa or shortage.qpa
        part.description = part.description or shortage.description
        part.shortages += 1
        part.days_waited += days * shortage.quantity
    return list(parts.values())


def spread_of(parts: Sequence[ShortPart]) -> Spread:
    """A part's open holes go with its days waited (Little's law)."""
    if not parts:
        return EVEN_SPREAD
    waited = np.array([part.days_waited for part in parts], dtype=float)
    shares = waited / waited.sum() if waited.any() else waited
    return Spread(shares, np.array([part.qpa or 1 for part in parts], dtype=float))


def _check(shortage: Shortage, row: int) -> None:
    """In plain Python: the array checks would take seconds over a long history."""
    place = f"Row {row} of shortages"
    if not shortage.part:
        raise InputError(f"{place}: part is blank. Fill it in on every row, or clear the row.")
    if shortage.days is not None and not 0 <= shortage.days <= MAX_DAYS:
        raise RangeError(f"{place}: days is {show(shortage.days)}. Type a wait from 0 to {MAX_DAYS:,}.")
    for name, count, limit in (("quantity", shortage.quantity, MAX_UNITS), ("qpa", shortage.qpa, MAX_QPA)):
        if count is not None and not (1 <= count <= limit and count % 1 == 0):
            raise RangeError(f"{place}: {name} is {show(count)}. Type a whole number from 1 to {limit:,}.")
