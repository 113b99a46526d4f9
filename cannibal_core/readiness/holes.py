"""Today's holes: the parts that each aircraft lacks, checked and laid out for the plan."""

import enum
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from cannibal_core.checks import Bools, Floats, Ints, at_least, bounded, finite, whole
from cannibal_core.errors import CannibalError, InputError, RangeError
from cannibal_core.limits import within

MAX_PLAN_AIRCRAFT = 300
MAX_HOLES = 5_000
MAX_QPA = 10_000
MAX_SWAP_HOURS = 10_000

#: What belongs to a part and not to a hole, with its default.
_PART_DEFAULTS = {"qpa": 1, "cannibalizable": True, "swap_hours": 1}


class Condition(enum.Enum):
    """What a hole does to its aircraft."""

    NMCS = "grounded for this part"
    NMCB = "down for maintenance too"  # Also NMCM. The aircraft stays down, and may give.
    PMC = "not grounded by this part"  # PMCS and PMCB. The hole need not be filled.


@dataclass(frozen=True)
class Hole:
    """``quantity`` units of a part that an aircraft lacks. Messages cite ``row``, or else count from 1.

    ``qpa`` (units on one aircraft, 1), ``cannibalizable`` (yes) and ``swap_hours`` (the work to move one
    unit, 1) belong to the part. One of its holes may state them for all, and those that do must agree.

    ``due`` is the day on which the units on order for this hole arrive, or ``None`` if that is unknown. Days
    may be counted from any day, if a plan's ``by`` is counted likewise.
    """

    aircraft: str
    part: str
    quantity: float = 1
    qpa: float | None = None
    cannibalizable: bool | None = None
    swap_hours: float | None = None
    row: int | None = None
    condition: Condition = Condition.NMCS
    due: float | None = None
    description: str = ""


@dataclass(frozen=True)
class Fleet:
    """The aircraft as rows, and the parts that they lack as columns.

    Both are in the order of their names, so that the order of the holes never changes a plan. ``needs`` has
    the holes that ground an aircraft, and ``arriving`` the units that come in time for any of its holes.
    """

    tails: list[str]
    parts: list[str]
    needs: Ints
    can_give: Ints
    arriving: Ints
    swap_hours: Floats
    returnable: Bools

    @cached_property
    def delivered(self) -> Ints:
        """Of each part, the units that arrive in time. They may go to any aircraft."""
        units: Ints = self.arriving.sum(axis=0)
        return units

    def pulled(self, chosen: Bools) -> Ints:
        """Of each part, the units that must come off donors to return the chosen aircraft."""
        units: Ints = np.maximum(self.needs[chosen].sum(axis=0) - self.delivered, 0)
        return units

    def hours(self, chosen: Bools) -> float:
        return float((self.pulled(chosen) * self.swap_hours).sum())


def lay_out(holes: Sequence[Hole], down: Collection[str], protected: Collection[str], by: float = 0) -> Fleet:
    """An aircraft that is ``down`` for another reason stays down. One that is ``protected`` never gives.

    Nor does one that is flying, because none of its holes grounds it. With ``by`` 0, no delivery counts.
    """
    within(len(holes), MAX_HOLES, "holes", "Plan each squadron apart.")
    at_least("by", by)
    tails = sorted({hole.aircraft for hole in holes} | set(down))
    parts = sorted({hole.part for hole in holes})
    within(len(tails), MAX_PLAN_AIRCRAFT, "aircraft", "Plan each squadron apart.")
    facts = _part_facts(holes)
    qpa, cannibalizable, swap_hours = (
        np.array([facts.get((part, name), default) for part in parts], dtype=float)
        for name, default in _PART_DEFAULTS.items()
    )

    row_of = {tail: row for row, tail in enumerate(tails)}
    column_of = {part: column for column, part in enumerate(parts)}
    lacks, needs, arriving = np.zeros((3, len(tails), len(parts)), dtype=np.int64)
    for number, hole in enumerate(holes, 1):
        row, column = row_of[hole.aircraft], column_of[hole.part]
        lacks[row, column] += int(hole.quantity)
        if hole.condition is not Condition.PMC:
            needs[row, column] += int(hole.quantity)
        if by and hole.due is not None and hole.due <= by:
            arriving[row, column] += int(hole.quantity)
        if lacks[row, column] > qpa[column]:
            raise RangeError(
                f"Row {hole.row or number}: aircraft {hole.aircraft} lacks {lacks[row, column]} of "
                f"{hole.part}, but has places for only {qpa[column]:.0f}. Correct the quantity, remove a "
                "repeated row, or give the part's qpa."
            )

    in_maintenance = {hole.aircraft for hole in holes if hole.condition is Condition.NMCB}.union(down)
    stays_down = np.array([tail in in_maintenance for tail in tails], dtype=bool)
    grounded = needs.any(axis=1)
    gives = (grounded | stays_down) & np.array([tail not in protected for tail in tails], dtype=bool)
    return Fleet(
        tails=tails,
        parts=parts,
        needs=needs,
        can_give=(qpa.astype(np.int64) - lacks) * np.outer(gives, cannibalizable > 0),
        arriving=arriving,
        swap_hours=swap_hours,
        returnable=grounded & ~stays_down,
    )


def _part_facts(holes: Sequence[Hole]) -> dict[tuple[str, str], float]:
    """What the holes state about their parts, by part and name. Each hole is checked on the way."""
    facts: dict[tuple[str, str], float] = {}
    stated_in: dict[tuple[str, str], int] = {}
    for number, hole in enumerate(holes, 1):
        row = hole.row or number
        try:
            _check(hole)
        except CannibalError as error:
            raise type(error)(f"Row {row}: {error}") from None
        for name in _PART_DEFAULTS:
            value, key = getattr(hole, name), (hole.part, name)
            if value is None:
                continue
            stated_in.setdefault(key, row)
            if facts.setdefault(key, value) != value:
                raise InputError(
                    f"{hole.part} has {name} {_shown(facts[key])} in row {stated_in[key]} and "
                    f"{_shown(value)} in row {row}. It belongs to the part, so make the rows agree."
                )
    return facts


def _check(hole: Hole) -> None:
    for name in ("aircraft", "part"):
        if not getattr(hole, name):
            raise InputError(f"{name} is blank. Fill it in on every row, or clear the row.")
    whole("quantity", hole.quantity, 1, MAX_QPA)
    if hole.qpa is not None:
        whole("qpa", hole.qpa, 1, MAX_QPA)
    if hole.swap_hours is not None:
        bounded("swap_hours", hole.swap_hours, 0, MAX_SWAP_HOURS)
    if hole.due is not None:
        finite("due", hole.due)


def _shown(value: Any) -> str:
    return ("yes" if value else "no") if isinstance(value, bool) else f"{value:.15g}"
