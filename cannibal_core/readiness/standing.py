"""A squadron as it stands today: the latest months of its report, and its history of shortages."""

from collections.abc import Sequence
from dataclasses import dataclass

from cannibal_core.checks import whole
from cannibal_core.limits import MAX_AIRCRAFT, within
from cannibal_core.readiness import periods
from cannibal_core.readiness.flight_line import FlightLine
from cannibal_core.readiness.report import MAX_MONTHS, Report, Totals, checked
from cannibal_core.readiness.shortages import Shortage, ShortPart, by_part, spread_of


@dataclass(frozen=True)
class Period:
    """One calendar month of the report. It is ``used`` if it is among those that stand for today."""

    label: str
    totals: Totals
    used: bool


@dataclass(frozen=True)
class Today:
    """``trend`` has every month, oldest first. ``sortie_hours`` needs sorties in all the months used.

    ``shortages`` are those that count. Under MC, that leaves out the ``partly_capable`` ones.
    """

    report: Report
    shortages: Sequence[Shortage]
    partly_capable: int
    trend: list[Period]
    parts: list[ShortPart]
    line: FlightLine
    sortie_hours: float | None

    @property
    def used(self) -> list[Period]:
        return [period for period in self.trend if period.used]

    @property
    def period(self) -> str:
        """The months used, in words: "Jun 2026 to Aug 2026"."""
        first, *later = self.used
        return f"{first.label} to {later[-1].label}" if later else first.label


def today(report: Report, shortages: Sequence[Shortage] = ()) -> Today:
    """What ``fmc_levers``, ``fmc_drivers`` and ``fmc_warnings`` start from.

    >>> from cannibal_core.readiness import Month
    >>> month = Month(possessed_hours=8640, fmc_hours=5357, supply_hours=1901, flight_hours=300, canns=27,
    ...               ge=0.75, cwt=8)
    >>> line = today(Report([month])).line
    >>> round(line.aircraft, 1), round(line.with_holes, 1), round(line.open_holes, 1)
    (11.8, 2.6, 9.7)
    """
    figures = checked(report.months)
    if report.aircraft is None:
        periods.require_months(report.months)
    groups = periods.by_month(report.months)
    latest = groups[-int(whole("months", report.latest, 1, MAX_MONTHS)) :]
    positions = [position for group in latest for position in group]
    months = [report.months[position] for position in positions]

    totals = figures.added_up(positions)
    aircraft = periods.aircraft_in(months, totals, report.aircraft)
    within(aircraft, MAX_AIRCRAFT, "aircraft", "Give one squadron's report.")
    counted = [shortage for shortage in shortages if shortage.grounding or report.measure == "FMC"]
    parts = by_part(counted, totals.cwt)
    sorties = [month.sorties or 0 for month in months]
    return Today(
        report,
        counted,
        partly_capable=sum(not shortage.grounding for shortage in shortages),
        trend=[
            Period(periods.label(report.months, group[0]), figures.added_up(group), used=group in latest)
            for group in groups
        ],
        parts=parts,
        line=FlightLine(totals, aircraft, spread_of(parts)),
        sortie_hours=totals.flight_hours / sum(sorties) if all(sorties) else None,
    )
