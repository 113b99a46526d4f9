"""The quick start: the six main functions on the papers' examples."""

from templates.layout import charts, look, points
from templates.layout.accounts import check_without_settings
from templates.layout.charts import Axis, Chart, Data
from templates.layout.draft import Draft
from templates.layout.fields import AMOUNT, Answer
from templates.layout.lists import ROOM, PastedList, add_list
from templates.layout.page import Page
from templates.layout.paper import add_paper
from templates.layout.results import Block, Call, add_report
from templates.layout.start import Opening, add_start, chart_place
from templates.samples import examples
from templates.spares.currency import COST_UNIT, currency_input
from templates.spares.reports import kit_report

#: The inputs that the shared edition offers as drop-downs. Its other formulas follow any edit.
VARIED = {"kit_target": [0.5, 0.8, 0.9, 0.95, 0.99], "donor_count": [0, 1, 2]}

_OPENING = Opening(
    "How much cannibalization does a goal need, what does it do, and which spares should go on deployment?",
    "Change the inputs below, or paste over the samples on Bill, Repairs and Parts. "
    "Click an answer to see its formula.",
    "Hoover and others (2002), de Oliveira and Ghobbar (2010), Mangara (2017), Brooks and Lu (1968)",
)
_AIRCRAFT = "in_stock,failure_rate,up_days,repair_time"
_LONGEST_WAIT = 20  # Days, as in Hoover's figure 1.
_PARTS = PastedList(
    "Parts",
    "One row a part. The sample is made up. kit.xlsx describes more columns.",
    [
        ["part", "unit_cost", "war_demand", "qpa"],
        ["Radar", 9000, 1.2, 1],
        ["Pump", 1500, 2.5, 2],
        ["Valve", 220, 4, 4],
        ["Gyro", 5200, 0.4, 1],
        ["Radio", 3100, 1.8, 1],
    ],
    [look.WORDS, look.MONEY, look.ANY, look.ANY],
    {
        "part": "The part number or name.",
        "unit_cost": "The price of one unit.",
        "war_demand": "Units expected over the whole emergency.",
        "qpa": "Units on one aircraft. 1 if blank.",
    },
    dict.fromkeys(["unit_cost", "war_demand", "qpa"], AMOUNT),
    kind="parts",
)


def workbook(*, shared: bool = False) -> bytes:
    draft = Draft("Cannibal quick start", shared=shared)
    start = add_start(draft, _OPENING)
    for pasted in (examples.BILL, examples.REPAIRS, _PARTS):
        add_list(draft, pasted)
    if not shared:
        check_without_settings(draft, _PARTS)
    room = len(_PARTS.rows) if shared else ROOM
    kit = add_report(draft, kit_report(Call("WRS_KIT(parts_list,kit_target,donor_count)"), room))

    draft.answers(start, _answers(kit))
    start.inputs([*examples.READINESS, examples.ALLOWED_RATE], "Readiness inputs")
    start.inputs(examples.SURVIVAL, "Survival inputs")
    start.inputs([*examples.kit_inputs(0.9, 0), currency_input(start, None)], "Kit inputs")
    _add_curve(draft, start)
    add_paper(
        draft,
        [examples.HOOVERS_EXAMPLE, examples.OLIVEIRAS_BILL, *examples.LAMBDA_LIMITS, examples.THREE_LINES],
    )
    return draft.finish(["Start"])


def _answers(kit: Block) -> list[Answer]:
    return [
        Answer(
            "Cannibalizations needed for the goal",
            f"CANN(fmc_target,wait_days,{_AIRCRAFT})",
            "per 100 flight hours",
            name="needed_rate",
        ),
        Answer(
            "FMC rate at the allowed rate",
            f"FMC_GOAL(allowed_rate,wait_days,{_AIRCRAFT})",
            "of the time",
            look.PERCENT,
        ),
        Answer("Commonality of the bill of materials", "TCCI(bill_list)", "from 0 to 1", name="commonality"),
        Answer(
            "Potential to be cannibalized",
            "LAMBDA_POT(repairs_list)",
            "a candidate above 0",
            name="potential",
        ),
        Answer(
            "Survival with cannibalization",
            "S_KN_PLUS(line_count,line_size,component_rate,mission_time)",
            "chance",
            look.PERCENT,
        ),
        Answer(
            "Cost of the cheapest war reserve kit",
            f"IF(part_count=0,NA(),SUM({kit.column('Cost')}))",
            COST_UNIT,
            look.COUNT,
            "kit_cost",
            "The sheet Kit has its formula and its lines.",
        ),
        Answer(
            "Parts considered",
            kit.count("Quantity"),
            "parts",
            look.COUNT,
            "part_count",
            "From the sheet Parts.",
        ),
    ]


def _add_curve(draft: Draft, start: Page) -> None:
    page = draft.page(
        "Curve", [18, 26], "The rate that each wait needs", "The figures behind the chart on Start."
    )
    header, styles = page.row, [look.ANY, look.TWO]
    page.heading(["Wait (days)", "Cannibalizations needed"], styles)
    for days in range(_LONGEST_WAIT + 1):
        page.record([days, f"=CANN(fmc_target,A{page.row},{_AIRCRAFT})"], styles, inputs=[0])
    chart = Chart(
        "Longer waits need more cannibalization",
        Data(page, header, _LONGEST_WAIT + 1, 1, [2]),
        Axis("Wait for a part (days)"),
        Axis("Cannibalizations per 100 flight hours"),
        [points.mark(draft, '"Your wait"', "wait_days", "needed_rate")],
    )
    charts.lines(start, chart_place(start), chart)
