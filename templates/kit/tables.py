"""The kit workbook's quick tables, which are always calculated."""

from cannibal_core.kits.choose.purchases import CURVE_POINTS, MOST_PURCHASES
from templates.kit.calls import COST_TITLE, FOR_TARGET, OF_KIT
from templates.layout import charts, points
from templates.layout.charts import Axis, Chart, Data, share_axis
from templates.layout.draft import Draft
from templates.layout.look import (
    ANY,
    COUNT,
    FINE_PERCENT,
    FOUR,
    LEFT,
    MONEY,
    ONE,
    PERCENT,
    SCREEN_WIDTH,
    TWO,
    WORDS,
)
from templates.layout.page import Page
from templates.layout.results import Block, Call, Report, add_report
from templates.layout.start import chart_place
from templates.spares.reports import MORE_ROOM, SUMMARY_ROWS

_CHARTED_SHORTAGES = 10
#: The buy list comes back to a part for further units. The sample's has about 3 rows a part.
_PURCHASES_A_PART = 5
#: Erratic demand takes many more. Room for so many times today's allows for a higher goal.
_MORE_PURCHASES = 2
#: The number formats of the summary's first rows, in their order. Sentences follow.
_SUMMARY_FORMATS = {
    "Cost": MONEY,
    "Units": COUNT,
    "Rate": FINE_PERCENT,
    "Bound": MONEY,
    "Gap": "0.0000%",
    "Proven best": ANY,
    "Demand model": ANY,
    "Parts": COUNT,
    "Parts stocked": COUNT,
    "Weight": ONE,
}


def add_summary(draft: Draft) -> Block:
    call = Call(f"WRS_SUMMARY{FOR_TARGET}", needs="lists_ready")
    note = "Bound: no kit that reaches the goal costs less. Gap: how far this kit's cost is above that."
    title = "The kit in figures, and how the list was read"
    report = Report("Summary", title, note, call, {"Name": WORDS, "Value": WORDS}, SUMMARY_ROWS)
    summary = add_report(draft, report, [38, SCREEN_WIDTH - 38])
    summary.wrap("Value", first_row=len(_SUMMARY_FORMATS) + 1)
    for row, style in enumerate(_SUMMARY_FORMATS.values(), summary.area.top):
        summary.page.put(row, summary.position("Value"), None, style).alignment = LEFT
    return summary


def add_tables(draft: Draft, start: Page, room: int, purchases: int) -> None:
    """``room`` is for the parts. ``purchases`` are the rows of the buy list as it stands."""
    _add_curve(draft, start)
    if not draft.shared:  # Stored for each value of the drop-downs, these would double the file.
        _add_buy_list(draft, room, purchases)
        _add_shortages(draft, room)
    _add_estimates(draft, room)


def _add_curve(draft: Draft, start: Page) -> None:
    call = Call("WRS_CURVE(parts_used,donor_count,scenario)")
    report = Report(
        "Curve",
        "Cost against protection",
        "Each point is an efficient kit.",
        call,
        {"Cost": COUNT, "Rate": PERCENT},
        CURVE_POINTS,
    )
    curve = add_report(draft, report)
    chart = Chart(
        "What each further sum buys",
        points.sampled(draft, {"Cost": curve.column("Cost"), "Efficient kits": curve.column("Rate")}),
        Axis(COST_TITLE, COUNT),
        share_axis("Chance of meeting every demand"),
        [points.mark(draft, '"This kit"', "kit_cost", "kit_rate")],
    )
    charts.lines(start, chart_place(start), chart)
    charts.lines(curve.page, charts.beside(curve.page, curve.area.top), chart)


def _add_buy_list(draft: Draft, room: int, purchases: int) -> None:
    wanted = max(_PURCHASES_A_PART * room, _MORE_PURCHASES * purchases)
    report = Report(
        "Buy list",
        "The kit's purchases, in order of worth",
        "If money runs short, stop where the running cost reaches it.",
        Call(f"WRS_BUY_LIST{FOR_TARGET}"),
        {"Part": WORDS, "Quantity": COUNT, "Cost": MONEY, "Running cost": MONEY, "Rate": PERCENT},
        min(wanted, max(MOST_PURCHASES, room)),
        MORE_ROOM,
    )
    add_report(draft, report)


def _add_shortages(draft: Draft, room: int) -> None:
    report = Report(
        "Shortages",
        "The parts most likely to ground an aircraft",
        "Before any cannibalization. Aircraft grounded is for that part alone.",
        Call(f"WRS_SHORTAGES{OF_KIT}", needs="has_kit"),
        {"Part": WORDS, "Chance of shortage": PERCENT, "Aircraft grounded": FOUR, "Quantity": COUNT},
        room,
        MORE_ROOM,
    )
    block = add_report(draft, report)
    chart = Chart(
        "The ten likeliest shortages",
        Data(block.page, block.area.top - 1, _CHARTED_SHORTAGES, 1, [2]),
        Axis("Part"),
        Axis("Chance of a shortage", "0.0#%"),
    )
    charts.bars(block.page, charts.beside(block.page, block.area.top), chart)


def _add_estimates(draft: Draft, room: int) -> None:
    report = Report(
        "Estimates",
        "What the model takes each part's demand to be",
        "Expected values. Stock on hand is peacetime stock that is not away in repair or resupply.",
        Call("WRS_ESTIMATES(parts_used,scenario)"),
        {
            "Part": WORDS,
            "Demand per day": FOUR,
            "War demand": TWO,
            "Base repair share": PERCENT,
            "Stock on hand": TWO,
            "Source": WORDS,
        },
        room,
        MORE_ROOM,
    )
    add_report(draft, report)
