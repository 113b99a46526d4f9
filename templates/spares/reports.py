"""The tables that more than one workbook shows."""

from templates.layout.draft import Draft
from templates.layout.look import COUNT, FINE_PERCENT, LEFT, MONEY, NOTE, SCREEN_WIDTH, STRONG, WORDS
from templates.layout.results import Block, Call, Report, add_report, add_table
from templates.layout.words import when

KIT_STYLES = {"Part": WORDS, "Quantity": COUNT, "Unit cost": MONEY, "Cost": MONEY, "Part rate": FINE_PERCENT}
ORDER_STYLES = {
    "Part": WORDS,
    "Description": WORDS,
    "Quantity": COUNT,
    "Owned": COUNT,
    "To buy": COUNT,
    "Unit cost": MONEY,
    "Cost": MONEY,
}
ORDER_WIDTHS = (20, 46, 10, 8, 8, 14, 15)
#: From here on, the chance for parts that are not listed would not show in a figure with one decimal.
NO_UNLISTED = 0.9995
MORE_ROOM = "For a longer list, cannibal kit -o or cannibal deploy -o builds a workbook to fit it."
_MOST_WARNINGS = 30  # There is about one warning for each kind of doubt, and fewer kinds than this.
SUMMARY_ROWS = 24


def kit_report(call: Call, room: int) -> Report:
    note = (
        "Part rate is the chance that this part does not run short. Cost leaves out the units that you own."
    )
    return Report("Kit", "The cheapest kit", note, call, KIT_STYLES, room, MORE_ROOM)


def add_order(draft: Draft, call: Call, room: int) -> Block:
    """The order list, with its total above it, where no length of list can push it out of sight."""
    note = "The stocked parts, dearest first. Quantity includes the units that you own."
    order = add_report(
        draft,
        Report("Order", "Order list", note, call, ORDER_STYLES, room, MORE_ROOM, whole=True),
        ORDER_WIDTHS,
    )
    page = order.page
    total = f'=IF({order.returned}="",NA(),SUM({order.column("Cost")}))'
    page.put(1, order.position("Unit cost"), '=TRIM("Total "&currency_name)', COUNT, NOTE)
    page.name_cell("order_total", page.put(1, order.position("Cost"), total, MONEY, STRONG))
    return order


def function_warnings(draft: Draft, with_kit: str, without: str, needs: str) -> list[str]:
    """The formulas of the warnings of the first call, which judges the kit. With no kit, of the second."""
    call = Call(with_kit, "has_kit", without, needs=needs)
    table = add_table(draft, "The list of warnings", call, call.columns, _MOST_WARNINGS)
    cells = [table.cell("Warning", row) for row in range(1, _MOST_WARNINGS + 1)]
    return [when(f'{cell}<>"none"', cell) for cell in cells]


def add_summary(draft: Draft, call: Call, formats: dict[str, str]) -> Block:
    """``formats`` are the number formats of the function's first rows, in their order."""
    note = "Bound: no kit that reaches the goal costs less. Gap: how far this kit's cost is above that."
    title = "The kit in figures, and how the list was read"
    report = Report("Summary", title, note, call, {"Name": WORDS, "Value": WORDS}, SUMMARY_ROWS)
    summary = add_report(draft, report, [38, SCREEN_WIDTH - 38])
    summary.wrap("Value", first_row=len(formats) + 1)
    for row, style in enumerate(formats.values(), summary.area.top):
        summary.page.put(row, summary.position("Value"), None, style).alignment = LEFT
    return summary
