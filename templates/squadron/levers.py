"""What the goal takes: the four levers, in a table, in words and in a chart."""

from dataclasses import dataclass

from templates.layout import charts, look
from templates.layout.brief import Brief
from templates.layout.charts import Axis, Chart, share_axis
from templates.layout.draft import Draft
from templates.layout.fields import SHARE, Input
from templates.layout.one_page import Panel
from templates.layout.results import add_table
from templates.layout.words import first_of, number, percent, sentence, when
from templates.squadron.bars import bars_against_goal
from templates.squadron.lists import HAS_REPORTS, on_reports
from udfs.functions.report import MET
from udfs.ordinary.recipe import quoted_text

GOAL = Input(
    "Readiness goal",
    "fmc_target",
    0.75,
    "of possessed hours",
    "The mission capable rate that the commander wants, in the reports' own measure.",
    SHARE,
    look.PERCENT,
)


@dataclass(frozen=True)
class _Lever:
    """Its cells get the names ``{name}_today``, ``{name}_needed`` and ``{name}_best``."""

    name: str
    label: str
    bar: str
    style: str


#: In the order of FMC_LEVERS' rows.
_LEVERS = (
    _Lever("rate", "Canns per 100 flight hours", "Most canns", look.ONE),
    _Lever("wait", "Wait for a part, days", "No wait", look.ONE),
    _Lever("stock", "Filled from stock", "Full stock", look.PERCENT),
    _Lever("maintenance", "Down for maintenance", "No repairs", look.PERCENT),
)
_COLUMNS = {"Today": "today", "Needed": "needed", "At best": "best"}
_WORDS = {
    "goal": percent("fmc_target"),
    "today": percent("fmc_today"),
    "latest": percent("fmc_latest"),
    **{f"{lever.name}_best": percent(f"{lever.name}_best") for lever in _LEVERS},
    "short_of_goal": percent("MIN(rate_best,fmc_target-0.001)"),  # Never rounded up to the goal.
    **{name: number(name, 1) for name in ("rate_today", "rate_needed", "wait_today", "wait_needed")},
    **{name: percent(name) for name in ("stock_needed", "maintenance_today", "maintenance_needed")},
}


def _say(template: str) -> str:
    return sentence(template, **_WORDS)


_MET = f"rate_needed={quoted_text(MET)}"
_BY_SUPPLY, _BY_MAINTENANCE = "ISNUMBER(wait_needed)", "ISNUMBER(maintenance_needed)"
_NO_ANSWER = 'rate_needed=""', "NA()"
HEADLINE = first_of(
    _NO_ANSWER,
    (
        f"AND({_MET},ROUND(fmc_latest-fmc_target,3)<0)",
        _say(
            "The goal of {goal} {measure_name} is met on average, at {today}, "
            "but {latest_month} had only {latest}."
        ),
    ),
    (_MET, _say("At {today} {measure_name} in {data_period}, the goal of {goal} is met.")),
    (
        "ISNUMBER(rate_needed)",
        _say(
            "To go from {today} to {goal} {measure_name}, cannibalize at least {rate_needed} times per "
            "100 flight hours, up from {rate_today}."
        ),
    ),
    (
        f"AND(ROUND(rate_best-fmc_today,3)=0,OR({_BY_SUPPLY},{_BY_MAINTENANCE}))",
        _say("Cannibalizing cannot take us from {today} to {goal} {measure_name}: more of it gains nothing."),
    ),
    (
        f"OR({_BY_SUPPLY},{_BY_MAINTENANCE})",
        _say(
            "Cannibalizing cannot take us from {today} to {goal} {measure_name}: "
            "it gives {short_of_goal} at best."
        ),
    ),
    otherwise=_say("No lever alone takes us from {today} to {goal} {measure_name}."),
)
_SUPPLY = _say(
    "cut the wait for a part from {wait_today} to {wait_needed} days, or fill {stock_needed} from stock"
)
_MAINTENANCE = _say("cut maintenance from {maintenance_today} to {maintenance_needed} of the hours")
_OTHER_WAYS = (
    f'{when(_BY_SUPPLY, _SUPPLY)}&IF(AND({_BY_SUPPLY},{_BY_MAINTENANCE}),", or ","")&'
    f"{when(_BY_MAINTENANCE, _MAINTENANCE)}"
)
SUPPORT = first_of(
    _NO_ANSWER,
    (_MET, _say("The average is that of {data_period}. Cannibalizing could give {rate_best} at best.")),
    (
        f"OR({_BY_SUPPLY},{_BY_MAINTENANCE})",
        f'IF(ISNUMBER(rate_needed),"Or ","To reach it, ")&{_OTHER_WAYS}&"."',
    ),
    otherwise=_say(
        "At best, cannibalizing gives {rate_best}, supply {wait_best} and maintenance {maintenance_best}. "
        "It takes supply and maintenance together."
    ),
)
WARNINGS = on_reports("FMC_WARNINGS(reports_list,{shortages},history_settings)")
ASSUMED = when(
    "ISNUMBER(rate_today)",
    quoted_text(
        "The levers assume that the flying stays as it is, that any part can be moved, and that a move keeps "
        "no aircraft down. Simulated squadrons that followed such advice mostly ended 1 to 3 points short."
    ),
)


def add_levers(draft: Draft, brief: Brief) -> None:
    no_goal = (
        f"AND({HAS_REPORTS},N(fmc_target)<=0)",
        quoted_text("Type a readiness goal on Brief, such as 75%."),
    )
    draft.check("The goal", first_of(no_goal))
    call = on_reports(
        "FMC_LEVERS(reports_list,fmc_target,{shortages},history_settings)", needs="N(fmc_target)>0"
    )
    table = add_table(draft, "The levers", call, list(_COLUMNS), len(_LEVERS))
    for row, lever in enumerate(_LEVERS, 1):
        for header, suffix in _COLUMNS.items():
            table.page.define(f"{lever.name}_{suffix}", table.cell(header, row))
    _fill_panel(brief.left)

    bars = [('"Today"', "fmc_today"), *((quoted_text(lever.bar), f"{lever.name}_best") for lever in _LEVERS)]
    chart = Chart(
        "What each lever can give, and the goal (dashed)",
        bars_against_goal(draft, bars),
        Axis("Each lever alone, at its end"),
        share_axis("Share of hours mission capable"),
    )
    charts.bars(brief.page, brief.chart_place, chart, level=True)


def _fill_panel(panel: Panel) -> None:
    panel.heading("Any one lever, moved alone", "Today", "Needed", "At best")
    for lever in _LEVERS:
        figures = (f"={lever.name}_{suffix}" for suffix in _COLUMNS.values())
        rows: list[list[str | None]] = [[lever.label, *figures]]
        if lever.name == "rate":
            rows.append(_per_sortie())
        for row in rows:
            _, _, needed, _ = panel.record(row, [look.WORDS, lever.style, lever.style, look.PERCENT])
            needed.fill = look.ANSWER_FILL


def _per_sortie() -> list[str | None]:
    known = "ISNUMBER(sortie_hours)"
    return [
        '=IF(sortie_hours="not given","   per 100 sorties: not reported","   per 100 sorties")',
        "=rate_today*sortie_hours",
        f"=IF(ISNUMBER(rate_needed),rate_needed*sortie_hours,{when(known, 'rate_needed')})",
        None,
    ]
