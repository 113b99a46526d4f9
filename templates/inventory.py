"""The commonality and inventory cost workbook: de Oliveira and Ghobbar."""

from cannibal_core.inventory import METHODS
from cannibal_hosts.files.xlsx.areas import Area
from templates.layout import charts, look
from templates.layout.charts import Axis, Chart, Data, share_axis
from templates.layout.draft import Draft
from templates.layout.fields import AMOUNT, SHARE, Answer, Input, one_of
from templates.layout.lists import ROOM, PastedList, add_list
from templates.layout.page import Page
from templates.layout.paper import OLIVEIRA, Printed, add_paper, check_verdicts
from templates.layout.results import Block, Call, add_block, counting, limit_printing, place_call, style_block
from templates.layout.start import Opening, add_start, chart_place
from templates.layout.words import explain, failures, first_of
from templates.samples import examples

#: The inputs of the lot sizes, which have no ordinary formula. All else follows any edit.
VARIED = {"item_price": [10, 50, 100, 500, 1000], "lot_rule": list(METHODS)}

_OPENING = Opening(
    "Is this component a candidate for cannibalization, and what does that do to its inventory cost?",
    "Paste your own lists over the samples on Bill, Repairs and Demand, and type your costs under Inputs.",
    OLIVEIRA,
)
_LOTS = "demand_units,order_price,holding_price"
_UNITS = (6, 0, 9, 4, 0, 7, 12, 5, 0, 8, 3, 0, 10, 6, 4, 0, 7, 11, 0, 5, 9, 0, 4, 8)
_DEMAND = PastedList(
    "Demand",
    "One row a period, oldest first, with these two columns in this order. The sample is made up.",
    [["Period", "Units"], *((f"Sample {period}", units) for period, units in enumerate(_UNITS, 1))],
    [look.WORDS, look.ANY],
    {"Period": "Its name or number.", "Units": "The units demanded in it. A blank counts as 0."},
    {"Units": AMOUNT},
)
_ANSWERS = (
    Answer(
        "A candidate for cannibalization?",
        'IF(1*potential>0,"yes","no")',
        "",
        look.ANY,
        note="Yes where its potential is above 0.",
    ),
    Answer(
        "Potential to be cannibalized", "LAMBDA_POT(repairs_list)", "from -3.65 to 16.35", name="potential"
    ),
    Answer("Commonality (TCCI)", "TCCI(bill_list)", "from 0 to 1", name="commonality"),
    Answer("Inventory cost of this demand", f"LOT_COST({_LOTS},lot_rule)", "euros", name="direct_cost"),
    Answer("With both taken into account (TICI)", "TICI(direct_cost,commonality,potential)", "euros"),
    Answer(
        "Periods of demand", "demand_rows", "periods", look.COUNT, "period_count", "From the sheet Demand."
    ),
)
_INPUTS = (
    Input("Price of one unit", "item_price", 100, "euros", "From the catalogue. This one is made up."),
    Input("Cost of placing an order", "order_price", 125, "euros", "From finance. The paper uses 125."),
    Input(
        "Carrying rate",
        "carry_rate",
        0.02,
        "of price a period",
        "From finance. The paper uses 2%.",
        SHARE,
        look.PERCENT,
    ),
    Input("Lot-sizing rule", "lot_rule", "WWA", "", "Your choice. WWA is the optimum.", one_of(*METHODS)),
)
_WORKINGS = (
    Answer("Carrying cost (ICC)", "ICC(item_price,carry_rate)", "euros a period", name="holding_price"),
    Answer("Economic part-period (EPP)", "EPP(item_price,order_price,carry_rate)", "units x periods"),
    Answer("Interval between demands (ADI)", "DEMAND_ADI(demand_units)", "periods", name="interval"),
    Answer("Variation in their size (CV2)", "DEMAND_CV2(demand_units)", "", name="variation"),
    Answer("Class of demand", "DEMAND_CLASS(demand_units)", "", look.ANY),
)

#: The cut-off line in percent, at x = 0, 0.05 ... 1.
_TABLE_1 = (
    *[0] * 7,
    *(0.532620413, 1.251582768, 2.222080436, 3.53211526, 5.300477307, 7.687516389, 10.90968212),
    *(15.25915091, 21.13031966, 29.05556852, 39.75353549, 54.19428042, 73.68724716, 100),
)
_TICI = "TICI({},{},{})"
_PRINTED = (
    examples.OLIVEIRAS_BILL,
    *examples.LAMBDA_LIMITS,
    Printed("Section 4.2: TICI is TIC with neither effect", 1, 3, _TICI, (1, 0, 0)),
    Printed("Section 4.2: TICI at the lowest potential", 0, 3, _TICI, (1, 0, -3.65)),
    Printed(
        "Section 4.2: TICI at the highest potential",
        1.223,
        3,
        _TICI,
        (1, 0, 16.35),
        "Equation 18 rounds its slope to 0.075, which gives our figure.",
    ),
)


def workbook(*, shared: bool = False) -> bytes:
    draft = Draft("Commonality and inventory cost", shared=shared)
    start = add_start(draft, _OPENING)
    add_list(draft, examples.BILL)
    add_list(draft, examples.REPAIRS)
    _add_demand(draft)
    draft.answers(start, _ANSWERS)
    start.inputs(_INPUTS)
    draft.answers(start, _WORKINGS, "Workings")
    _add_plan(draft)
    _add_cut_off(draft, start)
    _add_costs(draft)
    add_paper(draft, _PRINTED, "Table 1 stands beside ours on the sheet Cut-off.")
    return draft.finish(["Start"], "Commonality and inventory cost")


def _add_demand(draft: Draft) -> None:
    page = add_list(draft, _DEMAND)
    page.define("demand_units", "INDEX(demand_list,2,2):INDEX(demand_list,demand_rows+1,2)")
    faults = {
        "demand_columns<>2": "Demand must have two columns: Period, and then Units.",
        "ISNUMBER(INDEX(demand_list,1,2))": "Demand has no header row. Paste your periods from row 2 on.",
        'COUNTIF(demand_list,"Total")>0': "Demand has a total, which would count as a period. Clear it.",
    }
    draft.check("The columns of Demand", first_of(*failures(faults)))


def _add_plan(draft: Draft) -> None:
    page = draft.page("Plan", [14, 12, 12], "When to order, under the rule on Start", "")
    styles = [look.WORDS, look.ANY, look.ANY]
    headers = ["Period", "Demand", "Order"]
    page.heading(headers, styles)
    room = len(_UNITS) if draft.shared else ROOM
    area = Area(page.row, 1, page.row + room - 1, 3)
    page.put_array(area._replace(right=2), f'IFERROR(INDEX(demand_list,{counting(2, room + 1)},{{1,2}}),"")')
    # LOT_PLAN has no header, and the plan of a single period would be repeated down its block.
    calls, plan = place_call(draft, "LOT_PLAN", f"LOT_PLAN({_LOTS},lot_rule)", room, 1)
    orders = f'IF({counting(1, room)}>demand_rows,"",{calls.reference(plan)})'
    page.put_array(area._replace(left=3), f'IFERROR({orders},"")')
    style_block(page, area, styles)
    page.put(2, 1, f"={limit_printing(draft, Block(page, area, headers))}", font=look.NOTICE)
    page.sheet.freeze_panes = f"A{area.top}"


def _add_cut_off(draft: Draft, start: Page) -> None:
    page = draft.page(
        "Cut-off",
        [10, 14, 14, 20, 12],
        "The component's waits against the cut-off line",
        "The potential is Part less Cut-off, added up from x = 0.05.",
        "The paper speaks of 21 points, but its limits need these 20.",
    )
    header = page.row
    call = Call("LAMBDA_CURVE(repairs_list)")
    styles = dict(zip(call.columns, [look.TWO, look.FINE_PERCENT, look.FINE_PERCENT], strict=True))
    add_block(draft, page, call, styles, len(_TABLE_1))

    page.row = header
    page.heading(["Table 1 (percent)", "Verdict"], [look.ANY, look.WORDS], column=4)
    for printed in _TABLE_1:
        verdict = f'=IF(ROUND(D{page.row}%-C{page.row},9)=0,"agrees","DIFFERS")'
        page.record([printed, verdict], ["0.000000", look.WORDS], column=4)
    verdicts = page.reference(Area(header + 1, 5, page.row - 1, 5))
    check_verdicts(draft, "The cut-off line", verdicts, "The cut-off line differs from the paper's table 1.")

    chart = Chart(
        "A line above the cut-off marks a candidate",
        Data(page, header, len(_TABLE_1), 1, [2, 3]),
        share_axis("Repairs, shortest wait first (share)"),
        share_axis("Lead time spent awaiting parts"),
    )
    charts.lines(start, chart_place(start), chart)


def _add_costs(draft: Draft) -> None:
    page = draft.page(
        "Costs",
        [9, 14, 13, 17, 13, 40, 2],
        "Inventory cost under the five rules, in euros",
        "The paper's regression (TIC) stands here for comparison only. It was fitted to the authors' own "
        "histories, at 125 euros an order, and knows nothing of the length of yours.",
        "The paper does not define SMH2 and SMM1. "
        "We take classic Silver-Meal, and the same over periods with demand.",
    )
    header, styles = page.row, [look.WORDS, *[look.MONEY] * 4, look.WORDS]
    page.heading(
        [
            "Rule",
            "Cost of this demand",
            "TICI on it",
            "Regression (TIC)",
            "TICI on that",
            "Check of the regression",
        ],
        styles,
    )
    for method in METHODS:
        row = page.row
        regression = f"TIC(holding_price,interval,variation,A{row})"
        cells = page.record(
            [
                method,
                f"=LOT_COST({_LOTS},A{row})",
                f"=TICI(B{row},commonality,potential)",
                f"={regression}",
                f"=TICI(D{row},commonality,potential)",
                f"={explain(regression)}",
            ],
            styles,
        )
        page.let_row_grow()
        page.alarm(cells[-1])
    chart = Chart(
        "The cost beside the paper's regression",
        Data(page, header, len(METHODS), 1, [2, 4]),
        Axis("Lot-sizing rule"),
        Axis("Cost (euros)"),
    )
    charts.bars(page, charts.beside(page, header), chart)
