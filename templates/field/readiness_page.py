"""The page Readiness: what a goal takes."""

from cannibal_core.readiness.cautions import DRIFT, FAR_FROM_LIMIT, MUCH_OVERLAP, ONE_FLIGHT_LINE, SAME_FLEET
from cannibal_core.readiness.report import LATEST_MONTHS
from cannibal_core.readiness.shortages import EQUAL_PARTS
from cannibal_hosts.files.xlsx.areas import Area
from templates.field.frame import BELOW_LINES, NO_ANSWER, Frame, input_faults, still_the_samples
from templates.field.levers import LEVERS, MOST_HOLES, add_levers
from templates.field.report import MONTHS, add_report
from templates.field.tables import Tables
from templates.layout import look
from templates.layout.draft import Draft
from templates.layout.fields import Input, Rule, one_of, whole
from templates.layout.paper import HOOVER
from templates.layout.words import failures, first_of, number, percent, sentence, when
from udfs.ordinary.recipe import quoted_text

_GOAL = Input(
    "Readiness goal",
    "fmc_target",
    0.7,
    "of possessed hours",
    "The mission capable rate that the commander wants, in the report's own measure.",
    Rule("decimal", "0.01", "1", "a share from 1% to 100%"),
    look.PERCENT,
)
_MONTHS = Input(
    "Today is the latest",
    "report_months",
    LATEST_MONTHS,
    "months of Report",
    "The last rows of Report are added up.",
    whole(1, MONTHS),
)
_MEASURE = Input(
    "The up hours are",
    "measure_name",
    "FMC",
    "FMC or MC",
    "With MC, leave the partly capable hours out of the down hours.",
    one_of("FMC", "MC"),
)

_RIGHT_WIDTHS = (27, 8, 11, 9)
_CANNS, _WAIT, _STOCK, _MAINTENANCE = range(1, len(LEVERS) + 1)


def _needed(lever: int) -> str:
    return f"INDEX(lever_needed,{lever})"


def _best(lever: int) -> str:
    return f"INDEX(lever_best,{lever})"


_WORDS = {
    "goal": percent("fmc_target"),
    "today": percent("fmc_today"),
    "measure": "UPPER(measure_name)",
    "canns": number(_needed(_CANNS), 1),
    "canns_now": number("canns_today", 1),
    "canns_best": percent(_best(_CANNS)),
    "wait": number(_needed(_WAIT), 1),
    "wait_now": number("wait_today", 1),
    "wait_best": percent(_best(_WAIT)),
    "stock": percent(_needed(_STOCK)),
    "maintenance": percent(_needed(_MAINTENANCE)),
    "maintenance_now": percent("maintenance_today"),
    "maintenance_best": percent(_best(_MAINTENANCE)),
    "first": "INDEX(month_called,MATCH(1,month_counts,0))",
    "last": "INDEX(month_called,MATCH(month_count,month_place,0))",
    "latest": percent("INDEX(month_fmc,MATCH(month_count,month_place,0))"),
    "both": number("100*both_total/possessed_total"),
    "aircraft": number("aircraft_held", 1),
}


def _say(template: str) -> str:
    return sentence(template, **_WORDS)


_MET = f'{_needed(_CANNS)}="met"'
_HEADLINE = first_of(
    (_MET, _say("At {today} {measure}, the goal of {goal} is met already.")),
    (
        f"ISNUMBER({_needed(_CANNS)})",
        _say(
            "To go from {today} to {goal} {measure}, cannibalize {canns} times per 100 flight hours, up "
            "from {canns_now}."
        ),
    ),
    otherwise=_say(
        "Cannibalizing cannot take {today} {measure} to {goal}: at best it gives about {canns_best}."
    ),
)
_SUPPORT = first_of(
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
            f'IF(ISNUMBER({_needed(_CANNS)}),"Or instead: ","What would: ")',
            when(
                f"ISNUMBER({_needed(_WAIT)})",
                _say("cut the wait from {wait_now} to {wait} days, or fill {stock} of demands from stock"),
            ),
            when(f"AND(ISNUMBER({_needed(_WAIT)}),ISNUMBER({_needed(_MAINTENANCE)}))", '", or "'),
            when(
                f"ISNUMBER({_needed(_MAINTENANCE)})",
                _say("cut maintenance from {maintenance_now} to {maintenance} of the hours"),
            ),
            '"."',
        ]
    ),
)
#: Either may be true of a squadron, so a swap can only be suspected.
_DOUBT = first_of(
    *failures(
        {
            "fmc_today<supply_total/possessed_total": (
                "ARE UP AND SUPPLY HOURS SWAPPED? Report has more hours down for supply than up."
            ),
            "both_total/possessed_total>maintenance_today": (
                "ARE MAINTENANCE AND BOTH HOURS SWAPPED? "
                "Report has more hours down for both than for maintenance alone."
            ),
        }
    ),
    otherwise='""',
)
_USED_HOURS = "month_counts*month_hours"
_FEWEST_HOURS = f"SUMPRODUCT(MIN({_USED_HOURS}+(1-month_counts)*possessed_total))"
_SAMPLE = "Report holds a made-up sample. Clear it, and type or paste your own months."
_CAUTIONS = (
    f"IF(month_samples>0,{quoted_text(_SAMPLE)},{still_the_samples([_GOAL])})",
    when(
        f"ABS(INDEX(month_fmc,MATCH(month_count,month_place,0))-fmc_today)>{DRIFT}",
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
        f"AND(ISNUMBER({_needed(_CANNS)}),{_best(_CANNS)}-fmc_today>{FAR_FROM_LIMIT})",
        quoted_text(
            "Cannibalizing is far from its limit, so the rate needed is a least figure. "
            "A large rise in it may bring a third less than is promised."
        ),
    ),
)
_LIMITS = (
    "Your own shortages, which give a truer limit of cannibalizing and the parts that cost most "
    "readiness; and today's moves between tails.",
    "For those, have someone with Cannibal's add-in fill squadron.xlsx. "
    "They can mail you a copy that needs nothing installed.",
)


def add_readiness(draft: Draft, tables: Tables) -> None:
    frame = Frame(draft, tables, "Readiness", "Readiness brief", _RIGHT_WIDTHS)
    _add_checks(draft, tables, frame)
    add_levers(draft, tables)
    frame.head(
        "Type or paste your months on Report, and the goal here.",
        f'IF(months_used=1,"",{_say("{first} to ")})&{_WORDS["last"]}',
    )
    frame.say("month_samples>0", _HEADLINE, _SUPPORT, NO_ANSWER)
    frame.doubt(_DOUBT)
    _fill_left(frame)
    _fill_right(frame)
    _fill_below(frame)
    labels = ["Today", "Cannibalizing", "No wait", "No maint."]
    shares = ["fmc_today", *map(_best, (_CANNS, _WAIT, _MAINTENANCE))]
    bars = list(zip(map(quoted_text, labels), shares, strict=True))
    frame.chart(
        "Each lever at best, and the goal",
        ("Lever, moved alone (dashes: the goal)", "Mission capable"),
        bars,
        "fmc_target",
    )
    frame.warn(_CAUTIONS)
    frame.close(_LIMITS, f"{HOOVER}, with donors counted")


def _add_checks(draft: Draft, tables: Tables, frame: Frame) -> None:
    neither = 'AND(UPPER(measure_name)<>"FMC",UPPER(measure_name)<>"MC")'
    measure = failures({neither: f'On Readiness, "{_MEASURE.label}" must be FMC or MC.'})
    read = [
        add_report(draft, tables),
        draft.check(
            "The inputs on Readiness", first_of(*input_faults("Readiness", [_GOAL, _MONTHS]), *measure)
        ),
    ]
    frame.gate("report_ready", read)
    too_many = (
        f"The report makes over {MOST_HOLES} open holes, which is more than this page holds. "
        "Give one squadron's, and check Canns and Wait in days."
    )
    in_range = draft.check("The open holes", first_of(*failures({f"N(open_holes)>{MOST_HOLES}": too_many})))
    frame.judge([*read, in_range])


def _fill_left(frame: Frame) -> None:
    panel = frame.left
    panel.heading("Your choices")
    for item in (_GOAL, _MONTHS, _MEASURE):
        panel.input(item)
    panel.heading("Today, from the report")
    for label, formula, unit, style in (
        ("Mission capable", "fmc_today", "of possessed hours", look.PERCENT),
        ("Down for supply alone", "supply_total/possessed_total", "of possessed hours", look.PERCENT),
        ("Down for maintenance alone", "maintenance_today", "of possessed hours", look.PERCENT),
        ("Down for both", "both_total/possessed_total", "of possessed hours", look.PERCENT),
        ("Aircraft held", "aircraft_held", "on average", look.ONE),
        ("Waiting for a part", "with_holes", "aircraft, on average", look.ONE),
        ("Open holes", "open_holes", "on average", look.ONE),
        ("Flying, which is held", "flown_total/months_used", "hours a month", look.COUNT),
        ("Cannibalizations", "canns_total/months_used", "a month", look.ONE),
    ):
        panel.figure(label, frame.shown(formula), unit, style)


def _fill_right(frame: Frame) -> None:
    panel, area = frame.right, frame.right_area
    panel.heading("Each lever, moved alone", "Today", "Needed", "At best")
    for lever, (label, style, *_) in enumerate(LEVERS, 1):
        figures = [
            f"={frame.shown(f)}" for f in (f"INDEX(lever_today,{lever})", _needed(lever), _best(lever))
        ]
        _, _, needed, _ = panel.record([label, *figures], [look.WORDS, style, style, look.PERCENT])
        frame.mark_answer(needed)
    frame.page.define(
        "field_levers", frame.page.reference(Area.at((area.top + 1, area.left + 1), len(LEVERS), 3))
    )
    frame.notes(
        len(LEVERS) + 2,
        "Needed: what that one figure must be for the goal.",
        "At best: the readiness with that lever at its end.",
        "",
        "Cannibalizing gathers holes on fewer aircraft. It mends none,",
        "and a donor is itself down, so it soon reaches its limit.",
        "A shorter wait, or more stock, leaves fewer holes.",
    )


def _fill_below(frame: Frame) -> None:
    """Each panel has two or three figures of the latest months."""
    used = 'IF(INDEX(month_counts,{row})=1,"yes","no")'
    panels = (
        {"Up": ("INDEX(month_fmc,{row})", look.PERCENT), "Stands for today": (used, look.ANY)},
        {
            "Canns": ("INDEX(month_canns,{row})", look.COUNT),
            "Flight hours": ("INDEX(month_flown,{row})", look.COUNT),
        },
        {
            "Wait": ("INDEX(month_cwt,{row})", look.ONE),
            "From stock": ("INDEX(month_ge,{row})", look.PERCENT),
            "Supply": ("INDEX(month_supply,{row})/INDEX(month_hours,{row})", look.PERCENT),
        },
    )
    for panel, columns in zip(frame.below, panels, strict=True):
        panel.heading("The latest months", *columns)
        formulas, styles = zip(("INDEX(month_called,{row})", look.WORDS), *columns.values(), strict=True)
        for line in range(1, BELOW_LINES + 1):
            row = f"MATCH(MAX(0,month_count-{BELOW_LINES})+{line},month_place,0)"
            frame.record(panel, [formula.format(row=row) for formula in formulas], styles)
