"""The kit workbook's quick tables, which are always calculated."""

from cannibal_core.kits.choose.purchases import CURVE_POINTS, MOST_PURCHASES
from templates.kit.calls import COST_TITLE, FOR_TARGET, OF_KIT
from templates.layout import charts, points
from templates.layout.charts import Axis, Chart, Data, share_axis
from templates.layout.draft import Draft
from templates.layout.look import COUNT, FOUR, MONEY, PERCENT, TWO, WORDS
from templates.layout.page import Page
from templates.layout.results import Call, Report, add_report
from templates.layout.start import chart_place
from templates.spares.reports import MORE_ROOM

_CHARTED_SHORTAGES = 10
_PURCHASES_A_PART = (
    5  # The buy list comes back to a part for further units. The sample's has about 3 rows a part.
)


def add_tables(draft: Draft, start: Page, room: int) -> None:
    _add_curve(draft, start)
    if not draft.shared:  # Stored for each value of the drop-downs, these would double the file.
        _add_buy_list(draft, room)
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


def _add_buy_list(draft: Draft, room: int) -> None:
    report = Report(
        "Buy list",
        "The kit's purchases, in order of worth",
        "If money runs short, stop where the running cost reaches it.",
        Call(f"WRS_BUY_LIST{FOR_TARGET}"),
        {"Part": WORDS, "Quantity": COUNT, "Cost": MONEY, "Running cost": MONEY, "Rate": PERCENT},
        min(_PURCHASES_A_PART * room, max(MOST_PURCHASES, room)),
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
