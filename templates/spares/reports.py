"""The tables that more than one workbook shows."""

from templates.layout.draft import Draft
from templates.layout.look import COUNT, FINE_PERCENT, MONEY, NOTE, STRONG, WORDS
from templates.layout.results import Block, Call, Report, add_report
from templates.layout.warnings import function_warnings

KIT_STYLES = {"Part": WORDS, "Quantity": COUNT, "Unit cost": MONEY, "Cost": MONEY, "Part rate": FINE_PERCENT}
_ORDER_STYLES = {
    "Part": WORDS,
    "Description": WORDS,
    "Quantity": COUNT,
    "Owned": COUNT,
    "To buy": COUNT,
    "Unit cost": MONEY,
    "Cost": MONEY,
}
_ORDER_WIDTHS = (20, 46, 10, 8, 8, 14, 15)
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
        Report("Order", "Order list", note, call, _ORDER_STYLES, room, MORE_ROOM, whole=True),
        _ORDER_WIDTHS,
    )
    page = order.page
    total = f'=IF({order.returned}="",NA(),SUM({order.column("Cost")}))'
    page.put(1, order.position("Unit cost"), '=TRIM("Total "&currency_name)', COUNT, NOTE)
    page.name_cell("order_total", page.put(1, order.position("Cost"), total, MONEY, STRONG))
    return order


def kit_warnings(draft: Draft, with_kit: str, without: str, needs: str) -> list[str]:
    """The formulas of the warnings of the first call, which judges the kit. With no kit, of the second."""
    call = Call(with_kit, "has_kit", without, needs=needs)
    return function_warnings(draft, "The list of warnings", call, _MOST_WARNINGS)
