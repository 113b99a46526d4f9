"""The sheet Order: the kit's parts, dearest line first, as ``WRS_ORDER`` lists them."""

from templates.field.demand import MOST_UNITS, by_part
from templates.field.kit_words import HAS_YOURS
from templates.field.lists import MOST_PARTS
from templates.field.tables import Column, Tables
from templates.layout import look
from templates.layout.draft import Draft
from templates.layout.words import day, when


def add_order(draft: Draft, tables: Tables) -> None:
    _add_ranks(draft, tables)
    page = draft.page("Order", [7, 46, 10, 10, 10, 15, 17, 10], "The order list")
    page.check_row = None
    dated = f'IF(ISNUMBER(kit_date),{day("kit_date")},"")'
    page.put(1, len(page.widths), f'=TRIM(kit_marking&" "&kit_unit&" "&{dated})', look.ANY, look.STRONG)
    page.put(2, 1, "=kit_headline", font=look.STRONG)
    page.put(3, 1, "=kit_subhead", font=look.NOTE)
    page.put(4, 1, "=kit_doubt", font=look.sized(look.NOTICE, 9))
    page.row = 5

    def listed(name: str, heading: str, column: str, style: str = look.COUNT) -> Column:
        return Column(name, heading, when('@order_line<>""', f"INDEX({column},@ranked_part)"), style)

    columns = [
        Column("order_line", "Line", when('@ranked_part<>""', "@part_number"), look.COUNT),
        listed("order_part", "Part", "part_name", look.WORDS),
        listed("order_quantity", "Quantity", "kit_chosen"),
        listed("order_owned", "Owned", "held"),
        listed("order_bought", "To buy", "line_bought"),
        listed("order_price", "Unit cost", "prices", look.MONEY),
        listed("order_cost", "Cost", "line_cost", look.MONEY),
        listed("order_yours", "Your kit", "line_yours"),
    ]
    header = tables.add(
        page,
        MOST_PARTS,
        columns,
        "Quantity is the whole kit, and Cost is new money. Parts that are in neither kit are left out.",
    )
    page.sheet.freeze_panes = f"A{header + 1}"
    page.sheet.page_setup.orientation = "portrait"
    page.sheet.print_title_rows = f"1:{header}"


def _add_ranks(draft: Draft, tables: Tables) -> None:
    def rank(counted: str, by: str) -> str:
        before = f"({by}>@{by})+({by}=@{by})*(part_number<=@part_number)"
        return f"IF(@{counted}=1,SUMPRODUCT({counted}*({before})),0)"

    enough = f"INDEX(@enough_0:enough_{MOST_UNITS},MIN(@kit_chosen,{MOST_UNITS})+1)"
    columns = [
        Column("field_kit", "Quantity", when("AND(kit_shown,@part_used=1)", "@kit_chosen")),
        Column("line_yours", "Your kit", when(HAS_YOURS, "@kit_yours")),
        Column("line_bought", "To buy", "@kit_chosen-@held"),
        Column("line_cost", "Cost", "ROUND(@line_bought*@prices,6)", look.MONEY),
        Column("line_listed", "Listed", "IF(AND(kit_shown,@kit_chosen+@kit_yours>0),1,0)"),
        Column("line_rank", "Its line", rank("line_listed", "line_cost")),
        Column(
            "ranked_part",
            "Number of the part on this line",
            when("@part_number<=SUM(line_listed)", "MATCH(@part_number,line_rank,0)"),
        ),
        Column("short_chance", "Chance that it runs out", f"ROUND(1-{enough},9)", look.PERCENT),
        Column("short_rank", "Its place by that", rank("part_used", "short_chance")),
    ]
    by_part(
        draft,
        tables,
        "Lines",
        "The lines of the order",
        columns,
        "Each part's line is one more than the count of those that cost more, or as much and come first.",
    )
