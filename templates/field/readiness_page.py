"""The page Readiness: what a goal takes."""

from cannibal_hosts.files.xlsx.areas import Area
from templates.field.frame import BELOW_LINES, NO_ANSWER, Frame, input_faults
from templates.field.levers import LEVERS, MOST_HOLES, add_levers
from templates.field.readiness_words import (
    CANNS,
    CAUTIONS,
    DOUBT,
    GOAL,
    HEADLINE,
    LIMITS,
    MAINTENANCE,
    MEASURE,
    MONTHS_USED,
    PERIOD,
    SUPPORT,
    WAIT,
    best,
    needed,
)
from templates.field.report import add_report
from templates.field.tables import Tables
from templates.layout import look
from templates.layout.draft import Draft
from templates.layout.paper import HOOVER
from templates.layout.words import failures, first_of
from udfs.ordinary.recipe import quoted_text

_RIGHT_WIDTHS = (27, 8, 11, 9)


def add_readiness(draft: Draft, tables: Tables) -> None:
    frame = Frame(draft, tables, "Readiness", "Readiness brief", _RIGHT_WIDTHS)
    _add_checks(draft, tables, frame)
    add_levers(draft, tables)
    frame.head("Type or paste your months on Report, and the goal here.", PERIOD)
    frame.say("month_samples>0", HEADLINE, SUPPORT, NO_ANSWER)
    frame.doubt(DOUBT)
    _fill_left(frame)
    _fill_right(frame)
    _fill_below(frame)
    labels = ["Today", "Cannibalizing", "No wait", "No maint."]
    shares = ["fmc_today", *map(best, (CANNS, WAIT, MAINTENANCE))]
    bars = list(zip(map(quoted_text, labels), shares, strict=True))
    frame.chart(
        "Each lever at best, and the goal",
        ("Lever, moved alone (dashes: the goal)", "Mission capable"),
        bars,
        "fmc_target",
    )
    frame.warn(CAUTIONS)
    frame.close(LIMITS, f"{HOOVER}, with donors counted")


def _add_checks(draft: Draft, tables: Tables, frame: Frame) -> None:
    neither = 'AND(UPPER(measure_name)<>"FMC",UPPER(measure_name)<>"MC")'
    measure = failures({neither: f'On Readiness, "{MEASURE.label}" must be FMC or MC.'})
    read = [
        add_report(draft, tables),
        draft.check(
            "The inputs on Readiness", first_of(*input_faults("Readiness", [GOAL, MONTHS_USED]), *measure)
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
    for item in (GOAL, MONTHS_USED, MEASURE):
        panel.input(item)
    panel.heading("Today, from the report")
    frame.figures(
        ("Mission capable", "fmc_today", "of possessed hours", look.PERCENT),
        ("Down for supply alone", "supply_total/possessed_total", "of possessed hours", look.PERCENT),
        ("Down for maintenance alone", "maintenance_today", "of possessed hours", look.PERCENT),
        ("Down for both", "both_total/possessed_total", "of possessed hours", look.PERCENT),
        ("Aircraft held", "aircraft_held", "on average", look.ONE),
        ("Waiting for a part", "with_holes", "aircraft, on average", look.ONE),
        ("Open holes", "open_holes", "on average", look.ONE),
        ("Flying, which is held", "flown_total/months_used", "hours a month", look.COUNT),
        ("Cannibalizations", "canns_total/months_used", "a month", look.ONE),
    )


def _fill_right(frame: Frame) -> None:
    panel, area = frame.right, frame.right_place
    panel.heading("Each lever, moved alone", "Today", "Needed", "At best")
    for lever, (label, style, *_) in enumerate(LEVERS, 1):
        figures = [f"={frame.shown(f)}" for f in (f"INDEX(lever_today,{lever})", needed(lever), best(lever))]
        _, _, answer, _ = panel.record([label, *figures], [look.WORDS, style, style, look.PERCENT])
        frame.mark_answer(answer)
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
    for panel, columns in zip((frame.below_left, frame.below_middle, frame.below_right), panels, strict=True):
        panel.heading("The latest months", *columns)
        formulas, styles = zip(("INDEX(month_called,{row})", look.WORDS), *columns.values(), strict=True)
        for line in range(1, BELOW_LINES + 1):
            row = f"MATCH(MAX(0,month_count-{BELOW_LINES})+{line},month_place,0)"
            frame.record(panel, [formula.format(row=row) for formula in formulas], styles)
