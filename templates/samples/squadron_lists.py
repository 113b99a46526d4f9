"""A made-up squadron: reports whose latest three months come to 62% FMC, its shortages, and its holes."""

from templates.layout.fields import AMOUNT, YES_NO
from templates.layout.lists import PastedList
from templates.layout.look import ANY, WORDS
from templates.samples.draws import Draws, part_name

_REPORT_COLUMNS = {
    "unit": "Optional. Rows of one month are added up.",
    "month": "Its date, such as 2025-12 or Dec-25. Without dates, the last row is the latest.",
    "possessed_hours": "The hours for which the squadron held its aircraft.",
    "fmc_hours": (
        "Of those, the hours fully mission capable. MC hours may stand in, and any status may be a rate."
    ),
    "supply_hours": "Down for supply alone: NMCS and PMCS, which may also be given as such.",
    "maintenance_hours": "Down for maintenance alone: NMCM and PMCM.",
    "both_hours": "Down for both: NMCB and PMCB. 0 if blank.",
    "flight_hours": "The hours flown.",
    "sorties": "Optional: the sorties flown, for the rate per 100 sorties.",
    "canns": "The cannibalizations made.",
    "demands": "The demands on supply.",
    "issues": "Of those, the ones filled from stock. Or give gross effectiveness, ge, in place of both.",
    "cwt": "The mean wait for a part that is not in stock, in days.",
}
_MONTHS = (
    ("2025-05", 8640, 5721, 1555, 1364, 0, 305, 204, 24, 405, 316, 7),
    ("2025-06", 8640, 5590, 1690, 1360, 0, 285, 188, 26, 405, 309, 7.5),
    ("2025-07", 8640, 5452, 1830, 1358, 0, 290, 195, 27, 400, 304, 8),
    ("2025-08", 8640, 5160, 2064, 1416, 0, 310, 207, 27, 440, 324, 8.5),
    ("2025-09", 8640, 5554, 1738, 1348, 0, 295, 196, 29, 410, 310, 7.4),
    ("2025-10", 8640, 5462, 1812, 1366, 0, 310, 206, 28, 420, 315, 7.5),
    ("2025-11", 8640, 5214, 2020, 1406, 0, 300, 201, 26, 420, 315, 8.5),
    ("2025-12", 8640, 5395, 1871, 1374, 0, 290, 193, 27, 420, 315, 8),
)
REPORTS = PastedList(
    "Reports",
    "One row a month, from the status and supply reports. The sample is made up.",
    [list(_REPORT_COLUMNS), *(("Sample squadron", *month) for month in _MONTHS)],
    [WORDS, *[ANY] * 12],  # A paste keeps these formats, and may have rates or numbers in any later column.
    _REPORT_COLUMNS,
    dict.fromkeys(list(_REPORT_COLUMNS)[2:], AMOUNT),
    kind="report",
)

_SHORT_PARTS, _SHORTAGES_A_PART = 98, 1.6


def _part(index: int) -> tuple[str, str]:
    """Its number and its description."""
    return f"SAMPLE-{101 + index}", part_name(index).removesuffix(" 1")


def _past_shortages() -> list[tuple[str, str, int]]:
    draws = Draws(4)
    counts = [draws.poisson(draws.lognormal(_SHORTAGES_A_PART, 0.9)) for _ in range(_SHORT_PARTS)]
    short = [_part(index) for index, count in enumerate(counts) for _ in range(count)]
    return [
        (*part, 1 + round(draws.lognormal(5.5, 0.7))) for part in sorted(short, key=lambda _: draws.uniform())
    ]


_SHORTAGE_COLUMNS = {
    "part": "The part that was not in stock.",
    "description": "Optional: its name.",
    "days": "The wait until supply delivered it. Or give the dates opened and closed. Blank if still open.",
    "quantity": "How many were short. 1 if left out.",
    "qpa": "How many an aircraft has. 1 if left out.",
}
SHORTAGES = PastedList(
    "Shortages",
    "One row for each past shortage that grounded an aircraft: a MICAP history of 100 rows or more. "
    "The sample is made up. Leave the sheet empty if you have none.",
    [["part", "description", "days"], *_past_shortages()],
    [WORDS, WORDS, ANY],
    _SHORTAGE_COLUMNS,
    {"days": AMOUNT},
    room=3_000,
    kind="shortages",
)

_HOLE_COLUMNS = {
    "aircraft": "The tail number.",
    "part": "The part that it lacks.",
    "description": "Optional: its name.",
    "condition": "NMCS if blank. NMCB: down for maintenance too. PMCS: this hole does not ground it.",
    "due": "When the part on order arrives: a date, or days from today. Blank if unknown.",
    "quantity": "How many it lacks. 1 if blank.",
    "qpa": "How many an aircraft has. 1 if blank.",
    "cannibalizable": "no if it cannot be moved between aircraft. yes if blank.",
    "swap_hours": "The work of moving one unit. 1 if blank.",
}
_HOLES = (
    ("S-0412", *_part(28), "NMCS", 2, 1, 1, "yes", 4),
    ("S-0412", *_part(1), "NMCS", 9, 1, 2, "yes", 1.5),
    ("S-0415", *_part(28), "NMCS", 12, 1, 1, "yes", 4),
    ("S-0415", *_part(9), "NMCS", 5, 1, 2, "yes", 0.5),
    ("S-0420", *_part(1), "NMCS", 6, 2, 2, "yes", 1.5),
    ("S-0420", *_part(41), "PMCS", 20, 1, 1, "yes", 1),
    ("S-0433", *_part(25), "NMCS", 3, 1, 1, "no", 8),
    ("S-0441", *_part(9), "NMCB", 30, 1, 2, "yes", 0.5),
    ("S-0450", *_part(41), "PMCS", 20, 1, 1, "yes", 1),
)
HOLES = PastedList(
    "Holes",
    "One row for each part that an aircraft lacks today: a MICAP board. The sample is made up. "
    "Leave the sheet empty if you have none.",
    [list(_HOLE_COLUMNS), *_HOLES],
    [*[WORDS] * 4, ANY, ANY, ANY, WORDS, ANY],
    _HOLE_COLUMNS,
    {"quantity": AMOUNT, "qpa": AMOUNT, "cannibalizable": YES_NO, "swap_hours": AMOUNT},
    kind="holes",
)

_STATUS_COLUMNS = {
    "aircraft": "The tail number.",
    "down": "yes if it is down for another reason. It cannot be returned, but may give parts.",
    "protected": "yes if it must never give parts.",
}
#: It starts empty, since a sample here would act on a planner's own holes unseen.
STATUS = PastedList(
    "Status",
    "Optional: one row for each aircraft that is down for another reason, or protected.",
    [list(_STATUS_COLUMNS)],
    [WORDS] * 3,
    _STATUS_COLUMNS,
    {"down": YES_NO, "protected": YES_NO},
    sample=False,
    kind="status",
)
