"""Inputs that several workbooks share: the papers' examples, and lists that are made up."""

from openpyxl import Workbook

from cannibal_core.limits import MAX_AIRCRAFT, MAX_COMPONENTS, MAX_LINES
from templates import look
from templates.frame import Printed
from templates.page import AMOUNT, SHARE, Input, Page, explain, whole

READINESS = (
    Input(
        "FMC goal",
        "fmc_target",
        0.6,
        "of the time",
        "The full mission capable rate set for the squadron.",
        SHARE,
        look.PERCENT,
    ),
    Input(
        "Wait for a part not in stock",
        "wait_days",
        5,
        "days",
        "Mean customer wait time, from supply reports.",
    ),
    Input(
        "Gross effectiveness",
        "in_stock",
        0.75,
        "of requests",
        "Requests filled from local stock, from supply reports.",
        SHARE,
        look.PERCENT,
    ),
    Input(
        "Failure rate",
        "failure_rate",
        0.5,
        "per flight hour",
        "Failures over flight hours, from maintenance data.",
    ),
    Input("Up time between failures", "up_days", 1, "days", "Days up over failures, from status reports."),
    Input("Repair time", "repair_time", 0.1, "days", "Mean time to repair, once the part is there."),
)
ALLOWED_RATE = Input(
    "Cannibalizations allowed",
    "allowed_rate",
    4,
    "per 100 flight hours",
    "A limit that you set, or today's rate.",
)

SURVIVAL = (
    Input(
        "Parallel lines (k)",
        "line_count",
        3,
        "lines",
        "From the design. One working line is enough.",
        whole(1, MAX_LINES),
    ),
    Input(
        "Components in a line (n)",
        "line_size",
        3,
        "components",
        "From the design. All are taken to be interchangeable.",
        whole(1, MAX_COMPONENTS),
    ),
    Input(
        "Component failure rate (lambda)",
        "component_rate",
        0.1,
        "per hour",
        "One over a component's mean time between failures.",
    ),
    Input("Mission time (t)", "mission_time", 10, "hours", "From the mission plan."),
)


def kit_inputs(target: float, donors: float) -> tuple[Input, Input]:
    return (
        Input(
            "Kit target",
            "kit_target",
            target,
            "chance",
            "The commander's goal for meeting every demand.",
            SHARE,
            look.PERCENT,
        ),
        Input(
            "Donor aircraft",
            "donor_count",
            donors,
            "aircraft",
            "How many may be cannibalized, by policy.",
            whole(0, MAX_AIRCRAFT),
        ),
    )


# It has the parent counts of de Oliveira's figure 1: 2, 1, 3, 2 and 3.
_PARENTS = {"3": "12", "4": "1", "5": "124", "6": "34", "7": "234"}
_REPAIRS = ((0, 12), (3, 20), (0, 9), (30, 45), (8, 25), (14, 28), (2, 16))


def add_bill(book: Workbook) -> None:
    page = Page(book, "Bill", [16, 16, 3, 70])
    pairs = sorted(
        [f"Item {parent}", f"Item {part}"] for part, parents in _PARENTS.items() for parent in parents
    )
    page.table("Bill", [["Parent", "Component"], *pairs], [look.WORDS] * 2)
    beside(
        page,
        "One row for each component of each parent.",
        "This bill has the parent counts of de Oliveira's figure 1.",
    )


def add_repairs(book: Workbook) -> None:
    page = Page(book, "Repairs", [12, 22, 18, 3, 70])
    rows = [[f"R-{number}", *repair] for number, repair in enumerate(_REPAIRS, 1)]
    page.table(
        "Repairs",
        [["Repair", "Days awaiting parts", "Lead time (days)"], *rows],
        [look.WORDS, look.ANY, look.ANY],
    )
    page.validate("B2:C10000", AMOUNT)
    beside(
        page,
        "One row for each past repair of one component, from shop records.",
        "These repairs are made up.",
    )


def beside(page: Page, *notes: str) -> None:
    """Notes in a list's last column, clear of the table."""
    for row, note in enumerate(
        [*notes, "For your own list, clear the rows and paste it under the headers."], 1
    ):
        page.put(row, len(page.widths), note, font=look.NOTE)


def add_kit(book: Workbook, call: str) -> Page:
    """The kit table, under a header in row 5. The workbook must define part_count."""
    page = Page(
        book,
        "Kit",
        [30, 12, 14, 16, 12],
        "The cheapest kit",
        "Part rate is the chance that this part does not run short.",
    )
    page.check(f"IF(ISERROR(A5),{explain(call)},{whole_list('COUNT(B:B)=part_count')})")
    page.spill(call, KIT_STYLES)
    page.sheet.freeze_panes = "A6"
    return page


def whole_list(complete: str) -> str:
    """LibreOffice and Excel 2019 keep a result's block at its old size, and say nothing."""
    return f'IF({complete},"OK","the list is cut short. Enter its formula again, over more rows.")'


KIT_STYLES = (look.WORDS, look.COUNT, look.MONEY, look.MONEY, look.FINE_PERCENT)
HOOVERS_EXAMPLE = Printed(
    "Hoover, equation 11: rate for a 60% goal",
    6.8333,
    4,
    "CANN({},{},{},{},{},{})",
    (0.6, 5, 0.75, 0.5, 1, 0.1),
)
OLIVEIRAS_BILL = Printed("De Oliveira, equation 3: commonality", 0.6, 2, "TCCI({0}:{4})", (2, 1, 3, 2, 3))
LAMBDA_LIMITS = (
    Printed("De Oliveira, equation 7: lowest potential", -3.65, 2, "LAMBDA_POT({})", (0,)),
    Printed("De Oliveira, equation 7: highest potential", 16.35, 2, "LAMBDA_POT({})", (1,)),
)
THREE_LINES = Printed(
    "Mangara, equation 14, integrated: survival", 0.8313, 4, "S_KN_PLUS({},{},{},{})", (3, 3, 0.1, 10)
)
