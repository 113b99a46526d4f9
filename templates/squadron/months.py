"""Where the squadron stands: the months that count as today, and the trend of them all."""

from cannibal_core.limits import MAX_AIRCRAFT
from cannibal_core.readiness.report import LATEST_MONTHS, MAX_MONTHS
from templates.layout import charts, look
from templates.layout.brief import Brief
from templates.layout.charts import Axis, Chart, share_axis
from templates.layout.draft import Draft
from templates.layout.fields import Input, Rule, whole
from templates.layout.results import Call, Report, add_report, add_table
from templates.squadron.bars import bars_against_goal
from templates.squadron.lists import HAS_REPORTS

LATEST = Input(
    "Months that count as today",
    "latest_months",
    LATEST_MONTHS,
    "the latest",
    "The levers start from these, added up. One month follows a change quickly, but much of it is chance.",
    whole(1, MAX_MONTHS),
)
AIRCRAFT = Input(
    "Aircraft possessed",
    "aircraft_possessed",
    None,
    "if blank, by the hours",
    "Needed only where the rows of Reports are not whole months.",
    Rule("decimal", "1", str(MAX_AIRCRAFT), f"a number from 1 to {MAX_AIRCRAFT:,}"),
)

#: The rows of FMC_SUMMARY that the workbook uses, with their names in it.
_NAMES = {
    "FMC": "fmc_today",
    "Measure": "measure_name",
    "Period": "data_period",
    "Latest month": "latest_month",
    "Latest FMC": "fmc_latest",
    "Aircraft": "aircraft_counted",
    "Aircraft with a hole": "aircraft_with_holes",
    "Open holes": "open_holes",
    "Sortie hours": "sortie_hours",
}
_SUMMARY_ROWS = 20
_CHARTED_MONTHS = 8
_COLUMNS = {
    "Month": look.WORDS,
    **dict.fromkeys(("FMC", "Supply", "Maintenance", "Both"), look.PERCENT),
    **dict.fromkeys(("Cann rate", "Wait"), look.ONE),
    "From stock": look.PERCENT,
    "Used": look.ANY,
}


def add_summary(draft: Draft) -> None:
    call = Call("FMC_SUMMARY(reports_list,report_settings)", HAS_REPORTS, needs="reports_read")
    table = add_table(draft, "Today's figures", call, call.columns, _SUMMARY_ROWS)
    named = {name: f'IFERROR({table.value(row)},"")' for row, name in _NAMES.items()}
    draft.name_values("Today, by name", **named)


def show_today(brief: Brief) -> None:
    panel = brief.left
    panel.heading('="Today"&IF(data_period="","",": "&data_period)')
    panel.figure(
        '=IF(measure_name="","FMC",measure_name)&" rate"', "fmc_today", "of possessed hours", look.PERCENT
    )
    panel.figure("Aircraft with a hole", "aircraft_with_holes", '="of "&FIXED(aircraft_counted,1)', look.ONE)
    panel.figure("Open holes", "open_holes", "on average", look.ONE)


def add_trend(draft: Draft, brief: Brief, room: int) -> None:
    report = Report(
        "Months",
        "The reports, month by month",
        "Supply, Maintenance and Both are hours down. Canns are per 100 flight hours, and waits in days.",
        Call("FMC_TREND(reports_list,report_settings)", HAS_REPORTS, needs="reports_read"),
        _COLUMNS,
        room,
    )
    trend = add_report(draft, report, [16, *[13] * (len(_COLUMNS) - 2), 16])
    trend.relabel("FMC", '=measure_name&" rate"')
    trend.relabel("Used", "Counts as today")
    before = f"MAX(0,{trend.count('FMC')}-{_CHARTED_MONTHS})"
    bars = [
        (f"INDEX({trend.column('Month')},{before}+{month})", f"INDEX({trend.column('FMC')},{before}+{month})")
        for month in range(1, _CHARTED_MONTHS + 1)
    ]
    chart = Chart(
        "The latest months, and the goal (dashed)",
        bars_against_goal(draft, bars),
        Axis("Month"),
        share_axis("Share of hours"),
    )
    charts.bars(brief.page, brief.below_chart_place, chart, level=True)
