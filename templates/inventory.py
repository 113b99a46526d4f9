"""The commonality and inventory cost workbook: de Oliveira and Ghobbar."""

from openpyxl import Workbook

from cannibal_core.inventory import METHODS
from templates import charts, examples, frame, look
from templates.charts import Axis, Data
from templates.frame import Printed
from templates.page import AMOUNT, SHARE, Answer, Input, Page, explain, one_of

_DEMAND = (6, 0, 9, 4, 0, 7, 12, 5, 0, 8, 3, 0, 10, 6, 4, 0, 7, 11, 0, 5, 9, 0, 4, 8)
_TABLE_1 = (
    *[0] * 7,
    *(0.532620413, 1.251582768, 2.222080436, 3.53211526, 5.300477307, 7.687516389, 10.90968212),
    *(15.25915091, 21.13031966, 29.05556852, 39.75353549, 54.19428042, 73.68724716, 100),
)
_LOT = "Demand[Units],order_price,holding_price"


def workbook() -> bytes:
    start = frame.start(
        "Commonality and inventory cost",
        "Is this component a candidate for cannibalization, and what does that do to its inventory cost?",
        "Put your own lists on the sheets Bill, Repairs and Demand, and your costs under Inputs.",
        frame.OLIVEIRA,
    )
    verdict = 'IF(potential>0,"yes","no")'
    start.answers(
        [
            Answer(
                "A candidate for cannibalization?",
                verdict,
                "",
                look.ANY,
                note="Yes where its potential is above 0.",
            ),
            Answer(
                "Potential to be cannibalized",
                "LAMBDA_POT(Repairs[[#Headers],[#Data]])",
                "from -3.65 to 16.35",
                name="potential",
            ),
            Answer("Commonality (TCCI)", "TCCI(Bill[[#Headers],[#Data]])", "from 0 to 1", name="commonality"),
            Answer(
                "Inventory cost by the regression (TIC)",
                "TIC(holding_price,interval,variation,lot_rule)",
                "euros",
                name="regression_cost",
            ),
            Answer(
                "With both taken into account (TICI)", "TICI(regression_cost,commonality,potential)", "euros"
            ),
            Answer("Inventory cost, computed directly", f"LOT_COST({_LOT},lot_rule)", "euros"),
            Answer(
                "Periods of demand",
                "ROWS(Demand[Units])",
                "periods",
                look.COUNT,
                "period_count",
                f"={frame.all_rows_check('Bill', 'Repairs', 'Demand')}",
            ),
        ]
    )
    start.inputs(
        [
            Input(
                "Price of one unit", "item_price", 100, "euros", "From the catalogue. This one is made up."
            ),
            Input(
                "Cost of placing an order",
                "order_price",
                125,
                "euros",
                "From finance. The regression always assumes 125.",
            ),
            Input(
                "Carrying rate",
                "carry_rate",
                0.02,
                "of price a period",
                "From finance. The paper uses 2%.",
                SHARE,
                look.PERCENT,
            ),
            Input(
                "Lot-sizing rule", "lot_rule", "WWA", "", "Your choice. WWA is the optimum.", one_of(*METHODS)
            ),
        ]
    )
    start.answers(
        [
            Answer(
                "Carrying cost (ICC)", "ICC(item_price,carry_rate)", "euros a period", name="holding_price"
            ),
            Answer("Economic part-period (EPP)", "EPP(item_price,order_price,carry_rate)", "units x periods"),
            Answer("Interval between demands (ADI)", "DEMAND_ADI(Demand[Units])", "periods", name="interval"),
            Answer("Variation in their size (CV2)", "DEMAND_CV2(Demand[Units])", "", name="variation"),
            Answer("Class of demand", "DEMAND_CLASS(Demand[Units])", "", look.ANY),
        ],
        "Workings",
    )
    book = start.book
    examples.add_bill(book)
    examples.add_repairs(book)
    demand = Page(book, "Demand", [12, 12, 3, 70])
    demand.table("Demand", [["Period", "Units"], *map(list, enumerate(_DEMAND, 1))], [look.ANY] * 2)
    demand.validate("B2:B10000", AMOUNT)
    examples.beside(demand, "One row a period, oldest first. A blank counts as 0.", "This demand is made up.")
    _cut_off(book, start)
    _costs(book)
    frame.checks(
        book,
        [
            examples.OLIVEIRAS_BILL,
            *examples.LAMBDA_LIMITS,
            Printed("Section 4.2: TICI is TIC with neither effect", 1, 3, "TICI({},{},{})", (1, 0, 0)),
            Printed("Section 4.2: TICI at the lowest potential", 0, 3, "TICI({},{},{})", (1, 0, -3.65)),
            Printed(
                "Section 4.2: TICI at the highest potential",
                1.223,
                3,
                "TICI({},{},{})",
                (1, 0, 16.35),
                "Equation 18 rounds its slope to 0.075, which gives our figure.",
            ),
        ],
        "Table 1 stands beside ours on the sheet Cut-off.",
    )
    return frame.finish(book, "Commonality and inventory cost")


def _cut_off(book: Workbook, start: Page) -> None:
    page = Page(
        book,
        "Cut-off",
        [10, 14, 14, 20, 12],
        "The component's waits against the cut-off line",
        "The potential is Part less Cut-off, added up from x = 0.05.",
        "The paper speaks of 21 points, but its limits need these 20.",
    )
    top = page.spill(
        "LAMBDA_CURVE(Repairs[[#Headers],[#Data]])", [look.TWO, look.FINE_PERCENT, look.FINE_PERCENT], 21
    )
    page.row = top
    page.heading(["Table 1 (percent)", "Verdict"], [look.ANY, look.WORDS], 4)
    for row, printed in enumerate(_TABLE_1, top + 1):
        page.put(row, 4, printed, "0.000000").border = look.RULE
        page.put(row, 5, f'=IF(ROUND(D{row}%-C{row},9)=0,"agrees","DIFFERS")').border = look.RULE
    axes = (
        Axis("Repairs, shortest wait first (share)", "0%", 0, 1),
        Axis("Lead time spent awaiting parts", "0%", 0, 1),
    )
    charts.lines(
        start, "F16", "A line above the cut-off marks a candidate", Data(page, top, 21, 1, [2, 3]), *axes
    )


def _costs(book: Workbook) -> None:
    page = Page(
        book,
        "Costs",
        [10, 14, 14, 14, 16, 50],
        "Inventory cost under the five rules, in euros",
        "The regression was fitted to the authors' own histories, whose length it does not know. "
        "Trust the direct cost for yours.",
        "The paper does not define SMH2 and SMM1. "
        "We take classic Silver-Meal, and the same over periods with demand.",
    )
    top, styles = page.row, [look.WORDS, *[look.MONEY] * 4, look.WORDS]
    page.heading(
        ["Rule", "TIC (regression)", "TICI", "Direct lot cost", "TICI on the direct cost", "Check"], styles
    )
    for method in METHODS:
        r = page.row
        tic = f"TIC(holding_price,interval,variation,A{r})"
        adjusted = [f"=TICI({c}{r},commonality,potential)" for c in "BD"]
        page.record(
            [method, f"={tic}", adjusted[0], f"=LOT_COST({_LOT},A{r})", adjusted[1], f"={explain(tic)}"],
            styles,
        )
        page.sheet.cell(r, 6).alignment = look.LEFT
        page.alarm(f"F{r}")
    charts.bars(
        page,
        f"A{page.row + 1}",
        "The regression beside the direct cost",
        Data(page, top, 5, 1, [2, 4]),
        Axis("Lot-sizing rule"),
        Axis("Cost (euros)", look.COUNT, 0),
    )

    plan = Page(book, "Plan", [12, 12, 12, 50], "When to order, under the rule on Start")
    plan.check(examples.whole_list("COUNT(C:C)=period_count"))
    plan.heading(["Period", "Demand", "Order"], [look.ANY] * 3)
    for column, formula in enumerate(["Demand[Period]", "Demand[Units]", f"LOT_PLAN({_LOT},lot_rule)"], 1):
        plan.put(plan.row, column, f"={formula}", look.ANY)
