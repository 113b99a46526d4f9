"""The sheet Levers: ``cannibal_core.readiness.fmc_levers`` in ordinary formulas, with its equal parts."""

from dataclasses import replace

from cannibal_core.readiness.flight_line import SAME_RATE
from cannibal_core.readiness.periods import HOURS_A_MONTH
from cannibal_core.readiness.report import HOURS_A_DAY
from cannibal_core.readiness.shortages import EQUAL_PARTS
from templates.field.report import MONTHS
from templates.field.tables import WORKINGS, Column, Tables, counting, starting
from templates.layout import look
from templates.layout.draft import Draft
from templates.layout.fields import Answer
from templates.layout.page import Page
from templates.layout.words import first_of
from udfs.ordinary.recipe import quoted_text

_HALVINGS = 40
_DONORS = 40  # The terms of Sherbrooke's sum,
MOST_HOLES = 10 * EQUAL_PARTS  # which past these add under 1e-10 for this many open holes.
_OF_HOURS = "of possessed hours"


def _total(label: str, name: str, column: str) -> Answer:
    return Answer(label, f"SUMPRODUCT(month_counts,{column})", "", look.COUNT, name, "Over the months used.")


def _gathered(holes: str) -> str:
    """G(b): the aircraft down, were these holes gathered on the fewest."""
    all_fit = f"EXP(equal_parts*LN(POISSON(donors,MIN({holes},{MOST_HOLES})/equal_parts,TRUE)))"
    return f"IF({holes}=0,0,SUMPRODUCT((donors<aircraft_held)*(1-{all_fit})))"


def _fmc(with_holes: str) -> str:
    return f"1-maintenance_today-MAX({with_holes},both_total/calendar_hours)/aircraft_held"


_TOTALS = (
    Answer("Months used", "SUM(month_counts)", "", look.COUNT, "months_used", "The latest."),
    _total("Possessed hours, P", "possessed_total", "month_hours"),
    _total("Up hours, U", "up_total", "month_up"),
    _total("Supply hours, S", "supply_total", "month_supply"),
    _total("Maintenance hours, M", "maintenance_total", "month_maintenance"),
    _total("Both hours, B", "both_total", "month_both"),
    _total("Flight hours, H", "flown_total", "month_flown"),
    _total("Cannibalizations, C", "canns_total", "month_canns"),
)
_TODAY = (
    Answer("Mission capable", "up_total/possessed_total", _OF_HOURS, look.PERCENT, "fmc_today", "U / P."),
    Answer(
        "Cannibalizations",
        "100*canns_total/flown_total",
        "per 100 flight hours",
        look.TWO,
        "canns_today",
        "100 C / H.",
    ),
    Answer(
        "Wait for a part, cwt",
        "SUMPRODUCT(month_counts,month_cwt)/MAX(1,SUM(month_waits))",
        "days",
        look.TWO,
        "wait_today",
        "The mean of the months that have one.",
    ),
    Answer(
        "Filled from stock, ge",
        "SUMPRODUCT(month_counts,month_ge)/months_used",
        "of demands",
        look.PERCENT,
        "stock_today",
        "The mean of the months.",
    ),
    Answer(
        "Down for maintenance alone",
        "maintenance_total/possessed_total",
        _OF_HOURS,
        look.PERCENT,
        "maintenance_today",
        "M / P.",
    ),
)
_FLIGHT_LINE = (
    Answer(
        "Parts that share the holes",
        str(EQUAL_PARTS),
        "parts",
        look.COUNT,
        "equal_parts",
        "Assumed, with equal shares.",
    ),
    Answer(
        "Calendar hours, T",
        f"{HOURS_A_MONTH}*months_used",
        "hours",
        look.ONE,
        "calendar_hours",
        "An average month's, for each.",
    ),
    Answer(
        "Aircraft held, N", "possessed_total/calendar_hours", "aircraft", look.TWO, "aircraft_held", "P / T."
    ),
    Answer(
        "With a hole, D",
        "(supply_total+both_total)/calendar_hours",
        "aircraft",
        look.TWO,
        "with_holes",
        "(S + B) / T.",
    ),
    Answer(
        "Open holes, h",
        f"with_holes+{HOURS_A_DAY}*wait_today*canns_total/calendar_hours",
        "holes",
        look.TWO,
        "open_holes",
        "Cannibalizing moves a hole, and does not mend it.",
    ),
    Answer(
        "Were they all gathered, G",
        _gathered("open_holes"),
        "aircraft",
        look.TWO,
        "gathered_today",
        "Sherbrooke's formula.",
    ),
    Answer(
        "Fewest down, c G",
        "MIN(with_holes,gathered_today)",
        "aircraft",
        look.TWO,
        "fewest_down",
        "What is done today is possible.",
    ),
    Answer(
        "Scale, c",
        "IF(gathered_today>0,fewest_down/gathered_today,1)",
        "",
        look.FOUR,
        "gathering_scale",
        "So that G fits the report.",
    ),
    Answer(
        "Gathering done today, e",
        "IF(open_holes>with_holes,(open_holes-with_holes)/(open_holes-fewest_down),0)",
        "of the possible",
        look.PERCENT,
        "gathering_done",
        "(h - D) / (h - c G).",
    ),
    Answer(
        "With a hole, at the goal",
        "with_holes-(fmc_target-fmc_today)*aircraft_held",
        "aircraft",
        look.TWO,
        "holes_allowed",
        "The most that the goal allows.",
    ),
    Answer(
        "Share of today's holes, k",
        f"INDEX(share_low,{_HALVINGS})",
        "",
        look.FOUR,
        "holes_kept",
        "That leaves so many: see the last table.",
    ),
)
#: Each lever's label and format, its figure today and at the goal, and the readiness with it at its end.
LEVERS = (
    (
        "Canns per 100 flight hours",
        look.ONE,
        "canns_today",
        f"100*(canns_total+(fmc_target-fmc_today)*possessed_total/({HOURS_A_DAY}*wait_today))/flown_total",
        _fmc("fewest_down"),
    ),
    ("Wait for a part, in days", look.ONE, "wait_today", "holes_kept*wait_today", _fmc("0")),
    ("Filled from stock", look.PERCENT, "stock_today", "1-holes_kept*(1-stock_today)", _fmc("0")),
    (
        "Down for maintenance",
        look.PERCENT,
        "maintenance_today",
        "MAX(0,@lever_best-fmc_target)",
        "1-with_holes/aircraft_held",
    ),
)


def _once_read(formula: str) -> str:
    return f'IF(report_ready,{formula},"")'


def add_levers(draft: Draft, tables: Tables) -> None:
    """The workbook must define ``report_ready``, which is true once the inputs pass their checks."""
    page = draft.workings("Levers", [30, 14, 22, 46, 14, 14, 14], "From the report to the levers", WORKINGS)
    counts = "IF(report_ready,@month_used*(@month_place>month_count-report_months),0)"
    tables.add(
        page,
        MONTHS,
        [
            Column("month_called", "Month", 'IF(@month_used=1,@month_name,"")', look.WORDS),
            Column("month_counts", "Used", counts),
            Column("month_waits", "Used, and has a wait", "@month_counts*(N(@month_cwt)>0)"),
            Column(
                "month_fmc",
                "Mission capable",
                'IF(AND(report_ready,@month_used=1),@month_up/@month_hours,"")',
                look.PERCENT,
            ),
        ],
        "The latest months stand for today.",
    )
    for title, explanation, figures in (
        ("Added up", "The months used are taken together. P is U + S + M + B.", _TOTALS),
        ("Today", "Readiness, and where each lever stands.", _TODAY),
        ("The flight line", "A hole is a part that an aircraft lacks. A donor is itself down.", _FLIGHT_LINE),
    ):
        page.lines(explanation)
        page.figures([replace(item, formula=_once_read(item.formula)) for item in figures], title)
    _add_results(page, tables)
    _add_search(page, tables)


def _add_results(page: Page, tables: Tables) -> None:
    labels, _, today, needed, best = zip(*LEVERS, strict=True)
    verdicts = [
        first_of(
            (f"fmc_target<=fmc_today+{SAME_RATE:G}", '"met"'),
            (f"fmc_target>@lever_best+{SAME_RATE:G}", '"out of reach"'),
            otherwise=formula,
        )
        for formula in needed
    ]
    columns = [
        Column("lever_label", "Lever", [quoted_text(label) for label in labels], look.WORDS),
        Column("lever_today", "Today", today, look.FOUR),
        Column("lever_needed", "Needed", [_once_read(verdict) for verdict in verdicts], look.FOUR),
        Column("lever_best", "Readiness at best", [_once_read(formula) for formula in best], look.FOUR),
    ]
    tables.add(page, len(LEVERS), columns, "Each lever is moved alone, and the flying stays as it is.")


def _add_search(page: Page, tables: Tables) -> None:
    fits = "@share_down.above<holes_allowed"
    down = "@share_holes-gathering_done*(@share_holes-gathering_scale*@share_gathered)"
    columns = [
        counting("share_step", "Step", _HALVINGS),
        Column(
            "share_low",
            "k is at least",
            starting(0, _once_read(f"IF({fits},@share_tried.above,@share_low.above)"), _HALVINGS),
            look.FOUR,
        ),
        Column(
            "share_high",
            "and at most",
            starting(1, _once_read(f"IF({fits},@share_high.above,@share_tried.above)"), _HALVINGS),
            look.FOUR,
        ),
        Column("share_tried", "Try", _once_read("(@share_low+@share_high)/2"), look.FOUR),
        Column("share_holes", "Open holes", _once_read("@share_tried*open_holes"), look.FOUR),
        Column("share_gathered", "All gathered", _once_read(_gathered("@share_holes")), look.FOUR),
        Column("share_down", "With a hole", _once_read(down), look.FOUR),
    ]
    tables.add(
        page,
        _HALVINGS,
        columns,
        "A shorter wait, or more stock, leaves a share k of today's holes. Each step halves the range of k.",
    )
    tables.add(
        page,
        _DONORS,
        [counting("donors", "Aircraft down", _DONORS, 0)],
        "Sherbrooke's formula adds up the chances that more than these are down.",
    )
