"""What a planner should know before briefing the levers."""

from collections.abc import Iterator
from statistics import median

from cannibal_core.notices import Gravity, Notice, gravest_first
from cannibal_core.readiness import periods
from cannibal_core.readiness.flight_line import SAME_RATE, FlightLine
from cannibal_core.readiness.shortages import EQUAL_PARTS, mean_wait
from cannibal_core.readiness.standing import Today

#: The latest month may be this far in FMC from the months used, before they no longer stand for today.
DRIFT = 0.05
#: With more of the hours down for both causes, the simulation fell over 2 points short of the limit.
MUCH_OVERLAP = 0.02
#: With more FMC than this still to gain by cannibalizing, the rate needed fell over 4 points short.
FAR_FROM_LIMIT = 0.15
#: With fewer shortages, chance decides how they seem to be spread over the parts.
ENOUGH_SHORTAGES = 100
#: Two counts of the same aircraft may differ by this factor.
SAME_FLEET = 1.25
#: Two means of the same wait may differ by this factor.
_SAME_WAIT = 2
#: A longer mean wait, in days, is likelier to be in hours.
LONG_WAIT = 60
#: A history that ends more days than this before the report is out of date.
_STALE_DAYS = 365
#: More aircraft than this seldom stand on one flight line.
ONE_FLIGHT_LINE = 40


def fmc_warnings(today: Today) -> list[Notice]:
    """Gravest first."""
    return gravest_first(
        [
            *_about_months(today),
            *_about_aircraft(today),
            *_about_shortages(today),
            *_about_cannibalizing(today.line),
        ]
    )


def _about_months(today: Today) -> Iterator[Notice]:
    report, latest, average = today.report, today.trend[-1], today.line.totals.fmc
    if abs(latest.totals.fmc - average) > DRIFT + SAME_RATE:
        yield Notice(
            Gravity.GRAVE,
            f"The latest month, {latest.label}, had {latest.totals.fmc:.0%} {report.measure}, but the answer "
            f"rests on the {average:.0%} of {today.period}. To start from that month alone, give 1 for "
            "the setting months.",
        )
    uneven = any(abs(period.totals.fmc - average) > DRIFT for period in today.used)
    if (uneven or len(today.used) < len(today.trend)) and not periods.is_dated(report.months):
        yield Notice(
            Gravity.CHECK,
            f"Not every row of the report has a date, so the rows are taken to run from the oldest to the "
            f"latest, {latest.label}.",
        )
    if len(today.trend) < len(report.months):
        yield Notice(
            Gravity.NOTE,
            "Rows of one month are added up, and their aircraft are taken to be able to give to each other.",
        )
    if today.line.totals.cwt > LONG_WAIT:
        yield Notice(
            Gravity.CHECK,
            f"The wait for a part is {today.line.totals.cwt:,.0f} days. If the report has it in hours, say "
            "so in its header.",
        )
    if report.measure != "FMC":
        yield Notice(
            Gravity.NOTE, "The report gives mission capable (MC) hours, so the goal and answers are MC."
        )


def _about_aircraft(today: Today) -> Iterator[Notice]:
    aircraft = today.line.aircraft
    if today.report.aircraft is None:
        hours = [period.totals.possessed for period in today.used]
        hours.append(median(period.totals.possessed for period in today.trend))
        if max(hours) > SAME_FLEET * min(hours):
            yield Notice(
                Gravity.CHECK,
                f"The months have from {min(hours):,.0f} to {max(hours):,.0f} possessed hours, and those "
                f"used are taken for {aircraft:.1f} aircraft. If one of them is not a whole month, give the "
                "setting aircraft.",
            )
    elif periods.are_months(today.report.months):
        by_hours = today.line.totals.possessed / (periods.HOURS_A_MONTH * len(today.used))
        if _differ(aircraft, by_hours, SAME_FLEET):
            yield Notice(
                Gravity.CHECK,
                f"If each row is a month, the possessed hours are those of {by_hours:.1f} aircraft, and not "
                f"{aircraft:g}. Check the setting aircraft.",
            )
    if aircraft > ONE_FLIGHT_LINE:
        yield Notice(
            Gravity.CHECK,
            f"Any of the {aircraft:.0f} aircraft is taken to be able to give to any other. If they stand on "
            "several flight lines, cannibalizing gives less: use one squadron's report.",
        )


def _about_cannibalizing(line: FlightLine) -> Iterator[Notice]:
    if line.possible < 1 and line.totals.canns:
        yield Notice(
            Gravity.CHECK,
            "More cannibalizing gains nothing on average: so many holes are for the same parts that no "
            "fewer aircraft could hold them. If that seems wrong, check the report's wait, and the days "
            "and qpa of the worst parts.",
        )
    both = line.totals.both / line.totals.possessed
    if both > MUCH_OVERLAP:
        yield Notice(
            Gravity.NOTE,
            f"{both:.1%} of the hours were down for supply and maintenance at once. Such an aircraft stays "
            f"down when its hole is filled, so cannibalizing may give up to {100 * both:.0f} points less.",
        )
    if line.fmc(line.fewest_down) - line.totals.fmc > FAR_FROM_LIMIT:
        yield Notice(
            Gravity.NOTE,
            "Cannibalizing is far from its limit, so the rate needed is a least figure. A large rise in it "
            "may bring a third less than is promised, since each move keeps its donor down longer.",
        )


def _about_shortages(today: Today) -> Iterator[Notice]:
    shortages, cwt = today.shortages, today.line.totals.cwt
    if today.partly_capable:
        effect = (
            "count, since they cost FMC"
            if today.report.measure == "FMC"
            else "are left out, since they cost no MC"
        )
        yield Notice(Gravity.NOTE, f"The shortages that are marked PMC ({today.partly_capable}) {effect}.")
    if not shortages:
        yield Notice(
            Gravity.CHECK,
            f"The limit of cannibalizing is rough: with no list of shortages, the holes are spread over "
            f"{EQUAL_PARTS} equal parts. If a few parts make most of them, it is far too high. Add the list.",
        )
        return
    if len(shortages) < ENOUGH_SHORTAGES:
        yield Notice(
            Gravity.CHECK,
            f"The limit of cannibalizing is rough, and so is the order of the parts: shortages has only "
            f"{len(shortages)} of the {ENOUGH_SHORTAGES} rows that they need. Add earlier months.",
        )
    opened = [shortage.opened for shortage in shortages if shortage.opened]
    reported = [month.date for month in today.report.months if month.date]
    if opened and reported and (max(reported) - max(opened)).days > _STALE_DAYS:
        yield Notice(
            Gravity.GRAVE,
            f"The shortages end on {max(opened)}, long before the report does. Other parts may be short by "
            "now.",
        )
    wait = mean_wait(shortages)
    if wait is None:
        yield Notice(
            Gravity.CHECK,
            "No shortage has its days, so every part is taken to wait equally long. Add days, or the dates "
            "opened and closed.",
        )
        return
    if cwt and _differ(wait, cwt, _SAME_WAIT):
        yield Notice(
            Gravity.CHECK,
            f"The shortages waited {wait:.1f} days on average, but the report's wait is {cwt:.1f}. Both "
            "should run until supply delivers, and count only parts that were not in stock.",
        )
    if still_open := sum(shortage.days is None for shortage in shortages):
        yield Notice(
            Gravity.NOTE,
            f"Shortages that are still open or have no days ({still_open} of {len(shortages)}) take the "
            f"others' mean wait, {wait:.1f} days.",
        )


def _differ(one: float, other: float, factor: float) -> bool:
    return max(one, other) > factor * min(one, other)
