"""What the page Readiness asks and says: its inputs, its answer and its warnings."""

from cannibal_core.readiness.cautions import (
    DRIFT,
    FAR_FROM_LIMIT,
    LONG_WAIT,
    MUCH_OVERLAP,
    ONE_FLIGHT_LINE,
    SAME_FLEET,
)
from cannibal_core.readiness.report import LATEST_MONTHS
from cannibal_core.readiness.shortages import EQUAL_PARTS
from templates.field.frame import still_the_samples
from templates.field.levers import LEVERS
from templates.field.report import MONTHS
from templates.layout import look
from templates.layout.fields import Input, Rule, one_of, whole
from templates.layout.words import failures, first_of, number, percent, sentence, when
from udfs.ordinary.recipe import quoted_text

GOAL = Input(
    "Readiness goal",
    "fmc_target",
    0.7,
    "of possessed hours",
    "The mission capable rate that the commander wants, in the report's own measure.",
    Rule("decimal", "0.01", "1", "a share from 1% to 100%"),
    look.PERCENT,
)
MONTHS_USED = Input(
    "Today is the latest",
    "report_months",
    LATEST_MONTHS,
    "months of Report",
    "The last rows of Report are added up.",
    whole(1, MONTHS),
)
MEASURE = Input(
    "The up hours are",
    "measure_name",
    "FMC",
    "FMC or MC",
    "With MC, leave the partly capable hours out of the down hours.",
    one_of("FMC", "MC"),
)

CANNS, WAIT, _STOCK, MAINTENANCE = range(1, len(LEVERS) + 1)


def needed(lever: int) -> str:
    return f"INDEX(lever_needed,{lever})"


def best(lever: int) -> str:
    return f"INDEX(lever_best,{lever})"


_LAST_ROW = "MATCH(month_count,month_place,0)"
_LATEST_FMC = f"INDEX(month_fmc,{_LAST_ROW})"
_WORDS = {
    "goal": percent("fmc_target"),
    "today": percent("fmc_today"),
    "measure": "UPPER(measure_name)",
    "canns": number(needed(CANNS), 1),
    "canns_now": number("canns_today", 1),
    "canns_best": percent(best(CANNS)),
    "wait": number(needed(WAIT), 1),
    "wait_now": number("wait_today", 1),
    "wait_best": percent(best(WAIT)),
    "stock": percent(needed(_STOCK)),
    "maintenance": percent(needed(MAINTENANCE)),
    "maintenance_now": percent("maintenance_today"),
    "maintenance_best": percent(best(MAINTENANCE)),
    "first": "INDEX(month_called,MATCH(1,month_counts,0))",
    "last": f"INDEX(month_called,{_LAST_ROW})",
    "latest": percent(_LATEST_FMC),
    "both": number("100*both_total/possessed_total"),
    "aircraft": number("aircraft_held", 1),
}


def _say(template: str) -> str:
    return sentence(template, **_WORDS)


PERIOD = f'IF(months_used=1,"",{_say("{first} to ")})&{_WORDS["last"]}'
_MET = f'{needed(CANNS)}="met"'
HEADLINE = first_of(
    (_MET, _say("At {today} {measure}, the goal of {goal} is met already.")),
    (
        f"ISNUMBER({needed(CANNS)})",
        _say(
            "To go from {today} to {goal} {measure}, cannibalize {canns} times per 100 flight hours, up "
            "from {canns_now}."
        ),
    ),
    otherwise=_say(
        "Cannibalizing cannot take {today} {measure} to {goal}: at best it gives about {canns_best}."
    ),
)
SUPPORT = first_of(
    (_MET, _say("With no wait for parts it would be {wait_best}.")),
    (
        "COUNT(lever_needed)=0",
        _say(
            "No one lever is enough. No wait for parts would give {wait_best}, and no maintenance "
            "{maintenance_best}."
        ),
    ),
    otherwise="&".join(
        [
            f'IF(ISNUMBER({needed(CANNS)}),"Or instead: ","What would: ")',
            when(
                f"ISNUMBER({needed(WAIT)})",
                _say("cut the wait from {wait_now} to {wait} days, or fill {stock} of demands from stock"),
            ),
            when(f"AND(ISNUMBER({needed(WAIT)}),ISNUMBER({needed(MAINTENANCE)}))", '", or "'),
            when(
                f"ISNUMBER({needed(MAINTENANCE)})",
                _say("cut maintenance from {maintenance_now} to {maintenance} of the hours"),
            ),
            '"."',
        ]
    ),
)
#: Each may be true of a squadron, so a mistake can only be suspected.
DOUBT = first_of(
    *failures(
        {
            "fmc_today<supply_total/possessed_total": (
                "ARE UP AND SUPPLY HOURS SWAPPED? Report has more hours down for supply than up."
            ),
            "both_total/possessed_total>maintenance_today": (
                "ARE MAINTENANCE AND BOTH HOURS SWAPPED? "
                "Report has more hours down for both than for maintenance alone."
            ),
            f"wait_today>{LONG_WAIT}": f"IS THE WAIT IN HOURS? Report has a wait of over {LONG_WAIT} days.",
        }
    ),
    otherwise='""',
)
_USED_HOURS = "month_counts*month_hours"
_FEWEST_HOURS = f"SUMPRODUCT(MIN({_USED_HOURS}+(1-month_counts)*possessed_total))"
_SAMPLE = "Report holds a made-up sample. Clear it, and type or paste your own months."
CAUTIONS = (
    f"IF(month_samples>0,{quoted_text(_SAMPLE)},{still_the_samples([GOAL])})",
    when(
        f"ABS({_LATEST_FMC}-fmc_today)>{DRIFT}",
        _say(
            "The latest month had {latest}, but the answer rests on {today}. "
            "To start from that month alone, make today the latest 1 month."
        ),
    ),
    when(
        f"SUMPRODUCT(MAX({_USED_HOURS}))>{SAME_FLEET}*{_FEWEST_HOURS}",
        _say(
            "The months used differ much in their possessed hours, which are taken for {aircraft} aircraft. "
            "Each row must be one whole month."
        ),
    ),
    when(
        f"aircraft_held>{ONE_FLIGHT_LINE}",
        _say(
            "Any of the {aircraft} aircraft is taken to be able to give to any other. "
            "On several flight lines, cannibalizing gives less."
        ),
    ),
    when(
        "COUNT(month_date)<month_count",
        _say(
            "The last row of Report, {last}, is taken for the latest month. "
            "Each row is taken for one month, which makes {aircraft} aircraft."
        ),
    ),
    quoted_text(
        f"The limit of cannibalizing is rough: the holes are spread over {EQUAL_PARTS} equal parts. "
        "If a few parts make most of them, it is far too high."
    )
    + "&"
    + when(
        f"both_total/possessed_total>{MUCH_OVERLAP}",
        _say(" Aircraft that are down for both causes may take {both} points off it."),
    ),
    when(
        f"AND(ISNUMBER({needed(CANNS)}),{best(CANNS)}-fmc_today>{FAR_FROM_LIMIT})",
        quoted_text(
            "Cannibalizing is far from its limit, so the rate needed is a least figure. "
            "A large rise in it may bring a third less than is promised."
        ),
    ),
)
LIMITS = (
    "Your own shortages, which give a truer limit of cannibalizing and the parts that cost most "
    "readiness; and today's moves between tails.",
    "For those, have someone with Cannibal's add-in fill squadron.xlsx. "
    "They can mail you a copy that needs nothing installed.",
)
