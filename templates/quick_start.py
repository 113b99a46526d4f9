"""The quick start: the six main functions on the papers' examples."""

from templates import charts, examples, frame, look
from templates.charts import Axis, Data
from templates.page import AMOUNT, Answer, Page, explain
from udfs.cells import Grid

_SQUADRON = "wait_days,in_stock,failure_rate,up_days,repair_time"
_KIT = "Parts[[#Headers],[#Data]],kit_target,donor_count"
_PARTS: Grid = [
    ["part", "unit_cost", "war_demand", "qpa"],
    ["Radar", 9000, 1.2, 1],
    ["Pump", 1500, 2.5, 2],
    ["Valve", 220, 4, 4],
    ["Gyro", 5200, 0.4, 1],
    ["Radio", 3100, 1.8, 1],
]


def workbook() -> bytes:
    start = frame.start(
        "Cannibal quick start",
        "How much cannibalization does a goal need, what does it do, and which spares should go on "
        "deployment?",
        "Change the inputs below, or the lists on the sheets Bill, Repairs and Parts. "
        "Click an answer to see its formula.",
        "Hoover and others (2002), de Oliveira and Ghobbar (2010), Mangara (2017), Brooks and Lu (1968)",
    )
    book = start.book
    start.answers(
        [
            Answer(
                "Cannibalizations needed for the goal",
                f"CANN(fmc_target,{_SQUADRON})",
                "per 100 flight hours",
            ),
            Answer(
                "FMC rate at the allowed rate",
                f"FMC_GOAL(allowed_rate,{_SQUADRON})",
                "of the time",
                look.PERCENT,
            ),
            Answer("Commonality of the bill of materials", "TCCI(Bill[[#Headers],[#Data]])", "from 0 to 1"),
            Answer(
                "Potential to be cannibalized",
                "LAMBDA_POT(Repairs[[#Headers],[#Data]])",
                "a candidate above 0",
            ),
            Answer(
                "Survival with cannibalization",
                "S_KN_PLUS(line_count,line_size,component_rate,mission_time)",
                "chance",
                look.PERCENT,
            ),
            Answer(
                "Cost of the cheapest war reserve kit",
                f"SUM(INDEX(WRS_KIT({_KIT}),0,4))",
                "money",
                look.COUNT,
                note=f"={explain(f'WRS_KIT({_KIT})')}",
            ),
            Answer(
                "Parts considered",
                "COUNTA(Parts[part])",
                "parts",
                look.COUNT,
                "part_count",
                f"={frame.all_rows_check('Bill', 'Repairs', 'Parts')}",
            ),
        ]
    )
    start.inputs([*examples.READINESS, examples.ALLOWED_RATE], "Readiness inputs")
    start.inputs(examples.SURVIVAL, "Survival inputs")
    start.inputs(examples.kit_inputs(0.9, 0), "Kit inputs")

    examples.add_bill(book)
    examples.add_repairs(book)
    parts = Page(book, "Parts", [20, 14, 14, 10, 3, 70])
    parts.table("Parts", _PARTS, [look.WORDS, look.MONEY, look.ANY, look.ANY])
    parts.validate("B2:D10000", AMOUNT)
    examples.beside(
        parts,
        "war_demand is the units expected over the whole emergency.",
        "qpa is the units on one aircraft.",
        "These parts are made up.",
    )
    examples.add_kit(book, f"WRS_KIT({_KIT})")

    curve = Page(
        book, "Curve", [18, 24], "The rate that each wait needs", "The figures behind the chart on Start."
    )
    top, styles = curve.row, [look.ANY, look.TWO]
    curve.heading(["Wait (days)", "Cannibalizations needed"], styles)
    for days in range(21):
        curve.record([days, f"=CANN(fmc_target,A{curve.row},{_SQUADRON.partition(',')[2]})"], styles, [0])
    axes = Axis("Wait for a part (days)", high=20), Axis("Cannibalizations per 100 flight hours", "0")
    charts.lines(start, "F16", "Longer waits need more cannibalization", Data(curve, top, 21, 1, [2]), *axes)

    frame.checks(
        book,
        [examples.HOOVERS_EXAMPLE, examples.OLIVEIRAS_BILL, *examples.LAMBDA_LIMITS, examples.THREE_LINES],
    )
    return frame.finish(book)
