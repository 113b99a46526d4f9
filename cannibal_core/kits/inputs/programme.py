"""The flying programme: its phases as they are typed, and the schedule that they make, day by day."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
from numpy.typing import ArrayLike

from cannibal_core.checks import Floats, at_least, require, show, whole
from cannibal_core.errors import CannibalError, InputError, RangeError
from cannibal_core.limits import MAX_DAYS

#: Three years. Every day is worked out for every part, so the work grows with the days.
MAX_PROGRAMME_DAYS = 1_096
_HOURS_A_DAY = 24
#: Other figures are divided by the programme's hours, and must not overflow.
_FEWEST_HOURS = 0.001
#: A product of typed figures, such as 0.1 x 30, may pass a limit by this share through rounding alone.
_ROUNDING = 1e-9


@dataclass(frozen=True, eq=False, kw_only=True)
class Programme:
    """The flying programme, with one entry a phase in each column. NaN is a blank.

    ====================  ==========================================================================
    days                  The length of the phase, in whole days
    sorties               The sorties a day by the whole detachment. 0 is a stand-down
    sorties_per_aircraft  In place of ``sorties``: the sorties a day for each aircraft sent
    sortie_hours          The flying hours of one sortie
    rows                  The row numbers that messages cite; without it they count the phases from 1
    ====================  ==========================================================================
    """

    days: ArrayLike
    sortie_hours: ArrayLike
    sorties: ArrayLike | None = None
    sorties_per_aircraft: ArrayLike | None = None
    rows: Sequence[int] | None = None

    @property
    def is_per_aircraft(self) -> bool:
        """Whether more aircraft would be planned more sorties."""
        each = self.sorties_per_aircraft
        return each is not None and bool(np.nansum(np.asarray(each, dtype=np.float64)))


class Schedule:
    """A programme once it is checked against the aircraft that fly it.

    ``sorties`` and ``hours`` are what is planned for each day. Day t ends at time t, and is entry t - 1.

    >>> programme = Programme(days=[2, 1], sorties_per_aircraft=[2, 1], sortie_hours=[1.5, 2])
    >>> schedule = Schedule(programme, aircraft=6, max_sorties=3)
    >>> schedule.hours.tolist(), schedule.hours_by([0.5, 3]).tolist()
    ([18.0, 18.0, 12.0], [9.0, 48.0])
    """

    def __init__(self, programme: Programme, aircraft: int, max_sorties: float) -> None:
        with _citing_the_phase(programme):
            self.phases = _checked_phases(programme, aircraft)
            days, sorties, sortie_hours = self.phases.T
            _check_capacity(sorties, sortie_hours, aircraft, max_sorties)
        self.sorties: Floats = np.repeat(sorties, days.astype(np.int64))
        self.hours: Floats = np.repeat(sorties * sortie_hours, days.astype(np.int64))
        self.days = self.hours.size
        self.total_hours = float(self.hours.sum())
        if self.total_hours < _FEWEST_HOURS:
            raise RangeError("flying plans no flying hours in any row. Type the days and sorties of a phase.")

    @property
    def day_ends(self) -> Floats:
        return np.arange(1.0, self.days + 1)

    @cached_property
    def _hours_so_far(self) -> Floats:
        return np.concatenate([[0], np.cumsum(self.hours)])

    def hours_by(self, times: ArrayLike) -> Floats:
        """H(t): the hours planned by each time, linear within a day, and 0 before arrival."""
        moments = np.asarray(times, dtype=np.float64)
        return np.interp(moments, np.arange(self.days + 1), self._hours_so_far)


def as_flown_by(programme: Programme, aircraft: int) -> Programme:
    """The programme with the sorties that so many ``aircraft`` would fly, however many are sent."""
    with _citing_the_phase(programme):
        days, sorties, sortie_hours = _checked_phases(programme, aircraft).T
    return Programme(days=days, sorties=sorties, sortie_hours=sortie_hours, rows=programme.rows)


def can_fly(programme: Programme, aircraft: int, max_sorties: float) -> bool:
    """Whether so many ``aircraft``, all up, can fly each day of a sound programme."""
    _, sorties, sortie_hours = _checked_phases(programme, aircraft).T
    try:
        _check_capacity(sorties, sortie_hours, aircraft, max_sorties)
    except RangeError:
        return False
    return True


@contextmanager
def _citing_the_phase(programme: Programme) -> Iterator[None]:
    try:
        yield
    except CannibalError as error:
        if error.where is None:
            raise
        phase = int(np.argmax(error.where))
        row = phase + 1 if programme.rows is None else programme.rows[phase]
        raise type(error)(f"Row {row} of flying (phase {phase + 1}): {error}") from None


def _checked_phases(programme: Programme, aircraft: int) -> Floats:
    """A row for each phase: its days, its sorties a day by the whole detachment, and the hours of one."""
    count = np.size(programme.days)
    if not count:
        raise InputError(
            "flying has no phases. Under its header, type a row of days, sorties and sortie_hours."
        )
    column = partial(_column, programme, count)
    days = column("days", partial(whole, low=0, limit=MAX_DAYS))
    require(~np.isnan(days), lambda: "days is blank. Type the length of the phase.", error=InputError)
    require(
        np.cumsum(days) <= MAX_PROGRAMME_DAYS,
        lambda last: (
            f"the programme runs to day {last:,.0f}, past the limit of {MAX_PROGRAMME_DAYS:,} days. "
            "Shorten it, or plan it in stages."
        ),
        np.cumsum(days),
    )
    sorties = _sorties(column("sorties", at_least), column("sorties_per_aircraft", at_least), aircraft)
    sortie_hours = column("sortie_hours", at_least)
    require(
        (sorties == 0) | ~np.isnan(sortie_hours),
        lambda: "sortie_hours is blank. Type the flying hours of one sortie.",
        error=InputError,
    )
    require(
        (sorties == 0) | (sortie_hours > 0),
        lambda: "sortie_hours is 0. Type the flying hours of one sortie, or 0 sorties for a stand-down.",
    )
    return np.column_stack([days, sorties, np.nan_to_num(sortie_hours)])


def _column(programme: Programme, count: int, name: str, check: Callable[[str, Floats], Floats]) -> Floats:
    """One column, with its range checked wherever it is not blank."""
    given = getattr(programme, name)
    values = np.full(count, np.nan) if given is None else np.ravel(np.asarray(given, dtype=np.float64))
    if values.size != count:
        raise InputError(f"{name} has {values.size} values for {count} phases. Give one a phase.")
    check(name, np.where(np.isnan(values), 0, values))
    return values


def _sorties(in_all: Floats, each: Floats, aircraft: int) -> Floats:
    """Each phase's sorties a day by the whole detachment, from whichever of the two columns it has."""
    require(
        ~(np.isnan(in_all) & np.isnan(each)),
        lambda: "there are no sorties. Type sorties or sorties_per_aircraft, or 0 for a stand-down.",
        error=InputError,
    )
    implied = each * aircraft
    require(
        np.isnan(in_all) | np.isnan(each) | np.isclose(in_all, implied, rtol=_ROUNDING),
        lambda typed, made: (
            f"sorties is {show(typed)}, but sorties_per_aircraft makes {show(made)} for {aircraft} aircraft. "
            "Keep one of the two."
        ),
        in_all,
        implied,
        error=InputError,
    )
    return np.where(np.isnan(in_all), implied, in_all)


def _check_capacity(sorties: Floats, sortie_hours: Floats, aircraft: int, max_sorties: float) -> None:
    most = aircraft * max_sorties
    require(
        sorties <= most * (1 + _ROUNDING),
        lambda planned: (
            f"{show(planned)} sorties a day are more than the {show(most)} that {aircraft} aircraft can fly "
            f"at {show(max_sorties)} each. Plan fewer, send more aircraft, or raise the setting max_sorties."
        ),
        sorties,
    )
    require(
        sorties * sortie_hours <= _HOURS_A_DAY * aircraft * (1 + _ROUNDING),
        lambda planned, hours: (
            f"{show(planned)} sorties of {show(hours)} hours are more than {aircraft} aircraft can fly in a "
            "day. Type sortie_hours as the hours of one sortie, not as minutes or a day's total."
        ),
        sorties,
        sortie_hours,
    )
