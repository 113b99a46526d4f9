"""Tables as planners keep them give what the clean table gives."""

import datetime

import pytest

import udfs
from udfs.reading import cache
from udfs.reading.values.numbers import read_number

HEAD = ["part", "unit_cost", "demand_rate", "peacetime_stock", "resupply_days"]
ROWS = [["00123", 1200.5, 0.05, 1, 14], ["4E10", 30, 0.2, 3, 28], ["5001", 4000, 0.01, 0, 7]]
CLEAN = udfs.WRS_KIT([HEAD, *ROWS], 0.9)


def summary(parts, scenario=None):
    return dict(udfs.WRS_SUMMARY(parts, 0.9, 0, scenario)[1:])


def with_column(index, header, cells):
    return [
        [*row[:index], cell, *row[index + 1 :]]
        for row, cell in zip([HEAD, *ROWS], [header, *cells], strict=True)
    ]


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("75%", 0.75),
        (" 5 ", 5),
        ("$1,200.50", 1200.5),
        ("1.200,50", 1200.5),
        ("1 200,5 €", 1200.5),
        ("(3)", -3),
        ("1.200", 1.2),
    ],
)
def test_numbers_stored_as_text(text, number):
    assert read_number(text, "x") == number


@pytest.mark.parametrize(
    "parts",
    [
        [["Spares list"], [], [None, *HEAD], [], *([None, *row] for row in ROWS), [], []],
        [row[::-1] for row in [HEAD, *ROWS]],
        [["NSN", "PRICE (£)", "Demand Rate", "PeacetimeStock", "Lead time"], *ROWS],
        [["Description", "Item Ref no", *HEAD[1:]], *(["a pump", *row] for row in ROWS)],
        [HEAD, *ROWS, ["Total", 5230.5, 0.26, 4, None]],
        [HEAD, *ROWS, [None, 5230.5, None, None, None]],
        [HEAD, *ROWS[:2], ["Hydraulics total", 1230.5, 0.25, 4, None], HEAD, ROWS[2]],
        with_column(0, "Part No.", ["00123", "4E10", 5001]),
        with_column(1, "Unit Cost", ["1.200,50", "30", "4.000"]),
        with_column(1, "Cost ($000)", [1.2005, 0.03, 4]),
        with_column(1, "Price in k€", [1.2005, 0.03, 4]),
        with_column(1, "Price per unit (FY2026 USD)", [1200.5, 30, 4000]),
        with_column(2, "Demand per year", [18.2625, 73.05, 3.6525]),
        with_column(2, "Annual demands", [18.2625, 73.05, 3.6525]),
        with_column(2, "demand_rate (units/week)", [0.35, 1.4, 0.07]),
        with_column(4, "Lead Time (weeks)", [2, 4, 1]),
        with_column(4, "resupply_days (hours)", [336, 672, 168]),
    ],
)
def test_a_messy_table_gives_the_clean_kit(parts):
    found = udfs.WRS_KIT(parts, 0.9)
    assert udfs.EXPLAIN("WRS_KIT", parts, 0.9) == "OK"
    assert [row[0] for row in found] == ["Part", "00123", "4E10", "5001"]
    assert [row[1:] for row in found[1:]] == [pytest.approx(row[1:]) for row in CLEAN[1:]]


@pytest.mark.parametrize(
    ("parts", "words"),
    [
        (with_column(1, "Price per box", [1, 2, 3]), '"Price per box" has a unit'),
        (with_column(2, "Demand rate per flight hour", [1, 2, 3]), "per flying hour"),
        (with_column(2, "War demand (per month)", [1, 2, 3]), "has a unit"),
        (with_column(4, "Lead time (working days)", [1, 2, 3]), "has a unit"),
        (with_column(1, "Price", ["$5", "€5", 1]), "mix currencies"),
        (with_column(1, "Price", ["1.5", "1,5", 1]), "decimal mark"),
        (with_column(1, "Price", ["1,200", 5, 1]), "Row 2 (00123): unit_cost"),
        ([["part", "Price", "Cost", "war_demand"], ["A", 1, 2, 3]], "unit_cost_column"),
    ],
)
def test_what_is_ambiguous_is_refused_by_name(parts, words):
    assert udfs.WRS_KIT(parts, 0.9) == "#VALUE!"
    assert words in udfs.EXPLAIN("WRS_KIT", parts, 0.9)


def test_the_summary_says_how_the_table_was_read():
    parts = [
        ["Item", "Colour", "Price", "Cost", "Demand per week"],
        ["Total air probe", "red", 5, 9, 7],
        ["Total"],
    ]
    found = summary(parts, [["Setting", "Value"], ["Unit cost column", "cost"], ["War days", "10"]])
    assert found["Cost"] == 9 * 14  # Poisson with a mean of 10 is at most 14 with a chance of 0.917.
    assert (found["Columns ignored"], found["Columns converted"]) == (
        "Colour; Price",
        "Demand per week x 0.142857",
    )
    assert "assumed vmr" in found["Notes"] and "totals: row 3" in found["Notes"]


@pytest.mark.parametrize("cells", [[60, 25], [0.6, 0.25], ["60%", "25"]])
def test_a_percent_header_scales_once(cells):
    parts = [["part", "price", "war_demand", "Base repair (%)"], ["A", 1, 1, cells[0]], ["B", 1, 1, cells[1]]]
    assert [row[3] for row in udfs.WRS_ESTIMATES(parts)[1:]] == [0.6, 0.25]


@pytest.mark.parametrize(
    ("headers", "oldest", "newest"),
    [
        (["JAN96", "FEB96", "MAR96", "APR96"], "jan96", "APR96"),
        (["JAN96", "FEB96", "MAR96", "APR96"], 35065, datetime.date(1996, 4, 1)),
        ([datetime.date(1996, month, 28) for month in range(1, 5)], "Jan 1996", "1996-04-28"),
        ([35065, 35096, 35125, 35156], "1996-01", "Apr-96"),
        ([1, 2, 3, 4], 1, "4"),
    ],
)
@pytest.mark.parametrize("step", [1, -1])
def test_history_columns_in_either_direction(headers, oldest, newest, step):
    def estimates(labels, cells, first, last):
        scenario = [["history_from", first], ["history_to", last], ["period_days", 30]]
        return udfs.WRS_ESTIMATES([["part", "price", *labels], ["A", 1, *cells]], scenario)

    clean = estimates("abcd", [0, 0, 5, 9], "a", "d")
    assert estimates(headers[::step], [None, -1, 5, "9"][::step], oldest, newest) == clean
    assert clean[1][5] == "history"


def test_a_total_among_the_periods_is_refused():
    parts = [["part", "price", "Q1", "Total 1996", "Q2"], ["A", 1, 1, 1, 1]]
    scenario = [["history_from", "Q1"], ["history_to", "Q2"], ["period_days", 91]]
    assert "no period" in udfs.EXPLAIN("WRS_KIT", parts, 0.9, 0, scenario)


def test_a_kit_is_matched_by_part_or_taken_in_order():
    parts, quantities = [HEAD, *ROWS], [row[1] for row in CLEAN[1:]]
    forms = [[CLEAN[0], *CLEAN[:0:-1]], [quantities], [["Kit"], *([q] for q in quantities), [None]]]
    assert [udfs.WRS_RATE(parts, kit) for kit in forms] == [summary(parts)["Rate"]] * 3


@pytest.mark.parametrize(
    "bom",
    [
        [["A", "x"], ["B", "X"], ["B", "y"]],
        [
            ["Bill of 2026"],
            ["Level", "Child", "Parent"],
            [0, "A", None],
            [1, "x", "A"],
            [1, "x", "B"],
            [1, "y", "B"],
        ],
        [["Part", "Where"], ["x", "A"], ["x", "B"], ["y", "B"]],
        [["Assembly 1", "Part 1"], ["Assembly 2", "Part 1"], ["Assembly 2", "Part 2"]],
        [["Module 1", "Part K"], ["Module 2", "Part L"], ["Module 3", "Part L"]],
        [["A", "Sum"], ["B", "Sum"], ["B", "Mean"], ["Total", 3]],
        [["Father", "Son"], [1, 10], [2, 10], [2, 11]],
        [["Component", "Number of parents"], ["x", 2], ["y", 1], ["Total", 3]],
        [["Parents", "2", 1]],
    ],
)
def test_bills_of_materials(bom):
    assert udfs.TCCI(bom) == 0.5  # 1 - (2 - 1) / (3 - 1)


@pytest.mark.parametrize(
    "repairs",
    [
        [["Job", "Lead time (weeks)", "AWP days"], ["a", 2, 7], ["b", 1, 0], ["Total", 3, 7]],
        [["one", "two"], [7, 14], [0, 7]],
        [["%APP"], [50], [0]],
        [["Job", "% APP"], ["a", "50%"], ["b", 0]],
    ],
)
def test_repair_records(repairs):
    assert udfs.LAMBDA_POT(repairs) == udfs.LAMBDA_POT([[0.5, 0]]) == pytest.approx(2.75 - 3.6452, abs=1e-4)


def test_equal_tables_share_one_model_in_a_bounded_cache():
    def table(price):
        return [["part", "price", "war_demand"], ["A", float(price), 1.0]]

    first = cache.cached_call(table(1), None)[0]
    assert cache.cached_call(table(1), None)[0] is first
    assert all(cache.cached_call(table(2 + i), None)[0] is not first for i in range(cache.MOST_TABLES))
    assert cache.cached_call(table(1), None)[0] is not first
