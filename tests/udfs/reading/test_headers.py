"""Every word in the header of a time, a rate or a price is understood, or the header is refused.

The expected factors are worked out step by step, at 365.25 days a year.
"""

import random
import string

import numpy as np
import pytest

from cannibal_core import InputError
from tests.udfs.reading.helpers import kit_refusal, read, rows_of, warnings_of
from udfs.reading.headers.columns import Column, Kind
from udfs.reading.headers.heading import match_headers

MONTH = 365.25 / 12


def table_with(header, name):
    """One part, with a 1 under the header in place of that column. Its stock makes every column matter."""
    cells = {"part": "A", "unit_cost": 5, "war_demand": 2, "peacetime_stock": 1, "resupply_days": 9}
    cells.pop(name, None)
    return [[*cells, header], [*cells.values(), 1]]


CONVERTED = {
    "resupply_days": {
        "Lead Time (months)": MONTH,
        "Lead time (mon)": MONTH,
        "Lead time, mths": MONTH,
        "LEADTIME [wks]": 7,
        "LeadTime_weeks": 7,
        "Lead time in calendar days": 1,
        "Lead time\n(fortnights)": 14,
        "Lead time (h)": 1 / 24,
        "Lead time (Wochen)": 7,
        "Avg. supplier lead time (est., days)": 1,
        "Lead time*": 1,
        "resupply_days (weeks)": 7,
        "OST (days)": 1,
    },
    "demand_rate": {
        "Demand rate (pa)": 1 / 365.25,
        "Demand p.a.": 1 / 365.25,
        "Demand rate (half-yearly)": 2 / 365.25,
        "Semi-annual demand": 2 / 365.25,
        "Demand rate (fortnightly)": 1 / 14,
        "Demand rate (units/qtr)": 4 / 365.25,
        "Demand per 30 days": 1 / 30,
        "Average monthly usage": 1 / MONTH,
        "Demands a week": 1 / 7,
        "Demand rate (000s/yr)": 1000 / 365.25,
        "Demand rate (per d)": 1,
    },
    "unit_cost": {
        "PRICE (£)": 1,
        "Price (T€)": 1e3,
        "Price TEUR": 1e3,
        "Cost (£'000)": 1e3,
        "Cost (US$ m)": 1e6,
        "Price (Mio. €)": 1e6,
        "Price (₹ lakh)": 1e5,
        "Price (¢)": 0.01,
        "Price (GBp)": 0.01,
        "Price (€ x 1.000)": 1e3,
        "Price ($1,000,000)": 1e6,
        "Price (1,000s)": 1e3,
        "Unit cost (Canadian dollars, as of Jan 2025)": 1,
        "Price (MXN)": 1,
        "Price/unit": 1,
        "Price (unit)": 1,
        "Unit price (ex VAT, FY24)": 1,
        "Net price each": 1,
        "Unit cost (2024 prices)": 1,
        "unit_x000D_\ncost": 1,
        "Unit\u00a0cost": 1,
    },
    "demand_per_hour": {
        "Demand rate (/FH)": 1,
        "Demands per 100 flying hours": 0.01,
        "Demand per 1,000 FH": 0.001,
        "Demands/1000FH": 0.001,
        "Demands per 10.000 FH": 0.0001,
        "Removals per thousand flight hours": 0.001,
        "demand_per_hour (per 100 hours)": 0.01,
    },
    "mtbd": {"MTBD (flying hours)": 1, "MTBD FH": 1, "Mean time between demands (000 h)": 1e3},
    "weight": {"Weight (kg)": 1, "Weight in lbs": 1},
    "qpa": {"Qty/aircraft": 1, "Qty (per A/C)": 1},
}
REFUSED = {
    "resupply_days": [
        "Lead time (m)",
        "Lead time (min)",
        "Lead time (WD)",
        "Lead time (business days)",
        "Lead time working days",
        "Lead time shifts",
        "Lead time (flying hours)",
        "Lead time (x10)",
        "Lead time (2 weeks)",
        "Lead time (days/weeks)",
        "Lead time (half years)",
        "Lead time ($)",
        "Lead time (недели)",
        "Monthly lead time",
    ],
    "demand_rate": [
        "Demand rate (pm)",
        "Demand rate (biweekly)",
        "Bi-monthly demand",
        "Semi-monthly demand",
        "Demand rate (per hour)",
        "Demand rate (/sortie)",
        "Demand rate per aircraft per day",
        "Demand rate (per working day)",
        "Demand rate (per 0 days)",
        "Demand rate (‰)",
        "Demand rate (%)",
        "Demand rate (12 months)",
        "Demand rate per 100",
        "Demand rate (per aircraft)",
        "Demand rate (boxes/day)",
        "Annual demand ($)",
    ],
    "unit_cost": [
        "Price (M)",
        "Price (p)",
        "Price ($/kg)",
        "Price per 100 ft",
        "Price (per 100 kg)",
        "Price per 10 per 100",
        "Exchange cost",
        "Price (1000 ea)",
        "Price per 2000",
        "Price (box)",
        "Price (pair)",
        "Price (C)",
        "Price (10³ €)",
        "Price/25",
        "Price ($ per 100 m)",
        "Price per 10 k",
        "Cost (total)",
        "Cost p.a.",
        "Price (" + " " * 300 + "k$)",
    ],
    "war_demand": ["War demand (pa)", "War demand (/FH)", "War demand (crates)", "War demand (per aircraft)"],
    "mtbd": ["MTBD (days)", "MTBD (cycles)", "MTBD (sorties)"],
    "demand_per_hour": ["Demand per hour (engine)"],
}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "header", "factor"),
    [(name, *case) for name, cases in CONVERTED.items() for case in cases.items()],
)
def test_a_known_unit_is_converted(name, header, factor):
    assert getattr(read(table_with(header, name)).model.parts, name) == pytest.approx([factor])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "header"), [(name, text) for name, texts in REFUSED.items() for text in texts]
)
def test_any_other_is_refused_by_name(name, header):
    assert f'"{" ".join(header.split())[:20]}' in kit_refusal(table_with(header, name))


@pytest.mark.slow
@pytest.mark.parametrize(
    "form", ["{} ({})", "{} [{}]", "{} {}", "{1} {0}", "{}/{}", "{} per {}", "{}, in {}"]
)
def test_a_made_up_word_is_never_dropped(form):
    generator = random.Random(form)
    names = {"Lead time": "resupply_days", "Demand rate": "demand_rate", "Price": "unit_cost", "MTBD": "mtbd"}
    for label, name in names.items():
        for _ in range(10):
            word = "q" + "".join(generator.choices(string.ascii_lowercase, k=generator.randint(3, 8)))
            with pytest.raises(InputError):
                read(table_with(form.format(label, word), name))


@pytest.mark.parametrize(
    "header",
    [
        "Lead time source",
        "Price date",
        "Cost centre",
        "Total cost",
        "Demand rate (std dev)",
        "Peak monthly demand",
        "Times",
    ],
)
def test_a_column_about_something_else_is_ignored(header):
    assert read(table_with(header, "")).ignored == [header]


def test_a_doubtful_time_that_no_kit_needs_is_a_warning():
    parts = [["part", "price", "war_demand", "Admin lead time"], ["A", 1, 1, 5]]
    assert '"admin"' in warnings_of(parts)
    assert read(parts, resupply_days_column="Admin lead time").model.parts.resupply_days == [5]


def test_an_unknown_word_beside_a_count_is_a_warning():
    assert '"depot"' in warnings_of(table_with("Base stock (depot)", "peacetime_stock"))


@pytest.mark.parametrize(
    ("header", "entries", "words"),
    [("Lead time unit", ["days", "weeks"], '"WEEKS"'), ("Currency", ["USD", "EUR"], "mix currencies")],
)
def test_a_column_of_units_is_not_passed_over(header, entries, words):
    def parts(first, second):
        return [
            ["part", "price", "war_demand", "Lead time", header],
            ["A", 1, 1, 2, first],
            ["B", 1, 1, 2, second],
        ]

    assert words in kit_refusal(parts(*entries))
    assert warnings_of(parts(entries[0], entries[0])) == ""


def test_a_header_goes_to_the_column_that_can_take_its_unit():
    columns = [Column("up_hours", Kind.HOURS, "", "fmc"), Column("up_rate", Kind.SHARE, "", "fmc %")]
    assert match_headers(["FMC (%)", "FMC (days)"], columns, {}) == {"up_rate": [0], "up_hours": [1]}


@pytest.mark.parametrize(
    "heading",
    [
        "Part,Unit cost,Demand,,Lead time\n,,Jan-25,Feb-25,(weeks)",
        "Part,Unit cost,Demand,Demand,Lead time\nPart,Unit cost,Jan-25,Feb-25,weeks",
        "Part,Unit,2025,,Lead time\nnumber,cost,Jan,Feb,(weeks)",
        ",,Usage,,Times (weeks)\nPart,Price,Jan-25,Feb-25,Lead time",
        "Identity,,2025,,\nPart,Price,Jan,Feb,Lead time (weeks)",
        "Monthly report\nPart,Price,Jan-25,Feb-25,Lead time (weeks)",
        ",Price,Jan-25,Feb-25,Lead time (weeks)",
    ],
)
def test_headers_in_two_rows_or_with_a_blank_corner(heading):
    parts = read(rows_of(f"{heading}\nA,10,1,0,2\nB,20,0,3,1")).model.parts
    assert (parts.part, parts.unit_cost.tolist()) == (["A", "B"], [10, 20])
    assert (parts.history.tolist(), parts.resupply_days.tolist()) == ([[1, 0], [0, 3]], [14, 7])


@pytest.mark.parametrize("heading", ["Part,Price,war_demand\n,$000,", ",$000,\nPart,Price,war_demand"])
def test_a_scale_in_either_row_is_kept(heading):
    assert read(rows_of(f"{heading}\nA,2,1")).model.parts.unit_cost == [2000]


@pytest.mark.parametrize("above", ["Budget,1000,", 'Budget,"$1,000",', "Stock list,,Page 1"])
def test_a_title_or_a_figure_above_a_header_is_no_unit(above):
    assert read(rows_of(f"{above}\nPart,Price,war_demand\nA,2,1")).model.parts.unit_cost == [2]


def test_a_blank_corner_is_the_part_and_says_so():
    found = read(rows_of(",unit_cost,war_demand\nPump,900,2\nFan,200,1"))
    assert (found.model.parts.part, found.table.headers[0]) == (["Pump", "Fan"], "part")
    assert found.table.grid[0][0] is None and "has no header" in found.notes[0]


def test_a_title_that_is_a_column_name_is_no_header():
    assert read(rows_of("Parts\n,NSN,Price,war_demand\n,A,2,1")).model.parts.part == ["A"]


def test_of_two_prices_the_one_that_is_understood_is_taken():
    assert read(rows_of("Part,Cost/benefit,Price,war_demand\nA,9,2,1")).model.parts.unit_cost == [2]


def test_a_unit_alone_belongs_to_one_column():
    parts = read(rows_of(",(000),\nPart,Price,war_demand\nA,2,1")).model.parts
    assert (parts.unit_cost, parts.war_demand) == ([2000], [1])


def test_an_unknown_word_in_the_second_row_is_refused():
    assert "shifts" in kit_refusal(rows_of("Part,Price,war_demand,Lead time\n,,,shifts\nA,2,1,3"))


@pytest.mark.parametrize("first", [",5,1", "A,TBD,TBD", ",,1"])
def test_a_faulty_first_part_is_no_second_row_of_headers(first):
    assert "Row 2" in kit_refusal(rows_of(f"Part,Price,war_demand\n{first}\nB,2,1"))


def test_a_printed_report_loses_its_rules_and_page_headers_and_nothing_else():
    page = "19.12.2026 Stock list {}\n-----------\n|Material|Price|war_demand|\n"
    page += "|---+---+---|\n|{}|{}|1,5|\n=======\n"
    text = page.format(1, "100-1", "1.200,50") + "Page 1 of 2\n" + page.format(2, "100-2", "20,00")
    parts = read(rows_of(text + "|*|1.220,50|3|", "|")).model.parts
    assert parts.part == ["100-1", "100-2"]
    assert np.array([parts.unit_cost, parts.war_demand]).tolist() == [[1200.5, 20], [1.5, 1.5]]
    assert "Row 14" in kit_refusal(rows_of(text + "Prices are from last year", "|"))


def test_a_group_heading_ends_at_a_header_of_one_row():
    heading = "Part,Price,war_demand,Times (weeks),Bin,\n,,,Repair time,,Lead time"
    parts = read(rows_of(f"{heading}\nA,2,1,3,x,5")).model.parts
    assert (parts.repair_days, parts.resupply_days) == ([21], [5])


@pytest.mark.parametrize(
    ("header", "each"),
    [
        ("Price per 100", 0.01),
        ("Price (/1000)", 0.001),
        ("Cost per 1,000 units ($)", 0.001),
        ("Price per dozen", 1 / 12),
        ("Price ($000 per hundred)", 10),
        ("Price per 1", 1),
    ],
)
def test_a_price_for_many_units_is_converted(header, each):
    assert read(table_with(header, "unit_cost")).model.parts.unit_cost == pytest.approx([each])


def test_a_price_is_never_divided_twice():
    parts = rows_of("part,Price per 100,Price unit,war_demand\nRivet,45,100,30")
    assert "how many units a price is for" in kit_refusal(parts)


@pytest.mark.parametrize(
    ("name", "headers"),
    [
        ("unit_cost", "Price (DLA)|Unit cost (TY$)|Price (Jan 2025)|Price (incl. shipping)|Price (exchange)"),
        ("resupply_days", "Lead time (CD)|Lead time (ALT+PLT) days|Lead time (days by air)"),
        ("repair_days", "Repair time (see note)|Repair time (on base)|Repair time (I-level)"),
        ("demand_rate", "Demand rate (base)|Daily demand (DDR)|Demand rate (observed)"),
    ],
)
def test_a_known_remark_changes_nothing(name, headers):
    for header in headers.split("|"):
        assert getattr(read(table_with(header, name)).model.parts, name) == pytest.approx([1]), header
