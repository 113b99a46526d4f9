"""Pasting over a list. The expected values come from calling the functions on the pasted rows themselves."""

import re

import numpy as np
import pytest
from openpyxl.utils import column_index_from_string, get_column_letter

import udfs
from cannibal_hosts.files.xlsx.compare import differences
from cannibal_hosts.files.xlsx.package import Package
from cannibal_hosts.recalculate import calculate
from templates.layout.lists import ROOM
from templates.samples import kit_parts
from tests.templates.edits import built, edited, embedded, in_calc
from tests.templates.lists import NO_STUDIES


def parts(count):
    draw = np.random.default_rng(count)
    figures = zip(
        draw.integers(10, 5000, count).tolist(), draw.uniform(0.1, 2, count).round(2).tolist(), strict=True
    )
    return [["NSN", "Unit price", "war_demand"], *([f"{i:05}", *row] for i, row in enumerate(figures))]


def assert_holds_the_kit(shown, rows, donors):
    kit = udfs.WRS_KIT(rows, 0.9, donors)[1:]
    assert [row[:2] for row in shown.table("Kit")] == [row[:2] for row in kit]
    assert (shown["part_count"], shown["kit_cost"]) == (len(kit), pytest.approx(sum(row[3] for row in kit)))
    assert (shown["master_check"], shown.errors()) == ("OK", {})


@pytest.mark.parametrize(
    ("name", "donors", "count"), [("quick_start", 0, 400), ("kit", 1, 40), ("kit", 1, 400)]
)
def test_every_pasted_part_counts_in_calc_too(name, donors, count, profile):
    """With the studies left on. Those that need columns which this list lacks say so on their own sheets."""
    data = edited(built(name), pasted={"Parts": parts(count)})
    shown = in_calc(profile, data)
    assert_holds_the_kit(shown, parts(count), donors)
    if name == "kit":
        assert (
            shown["Backtest!A4"].startswith("Not worked out:")
            and shown["Fewest grounded!A4"] == "Master check: OK"
        )
    if count == 40 or name == "quick_start":
        assert differences(shown.book, calculate(data)) == []


def test_longer_lists_in_the_inventory_workbook(profile):
    draw = np.random.default_rng(1)
    units = draw.poisson(2, 400).tolist()
    demand = [["Period", "Units"], *map(list, enumerate(units, 1))]
    bill = [["Parent", "Component"], *([f"A{i % 20}", f"B{i % 37}"] for i in range(400))]
    repairs = [["Days awaiting parts", "Lead time"], *([int(days), 30] for days in draw.integers(0, 30, 40))]
    data = edited(built("inventory"), pasted={"Demand": demand, "Bill": bill, "Repairs": repairs})
    shown = in_calc(profile, data)
    assert shown["commonality"] == pytest.approx(1 - (37 - 1) / (400 - 1))  # De Oliveira's equation 3.
    assert shown["potential"] == pytest.approx(udfs.LAMBDA_POT(repairs))
    assert shown["direct_cost"] == pytest.approx(udfs.LOT_COST([units], 125, 2))
    plan = shown.table("Plan", top=5)
    assert (len(plan), sum(row[2] for row in plan)) == (400, sum(units))
    assert (shown["master_check"], differences(shown.book, calculate(data))) == ("OK", [])


def test_a_list_that_fills_the_room_is_whole():
    assert_holds_the_kit(
        embedded(edited(built("quick_start"), pasted={"Parts": parts(ROOM)})), parts(ROOM), 0
    )


@pytest.mark.parametrize(
    ("name", "pasted", "clear", "words"),
    [
        ("quick_start", {"Parts": parts(ROOM + 1)}, True, "Parts has room for 1,000 rows"),
        ("quick_start", {"Parts": parts(3)}, False, "Part of the sample is still on Parts"),
        (
            "quick_start",
            {"Parts": parts(40)},
            False,
            "Part of the sample is still on Parts",
        ),  # Its qpa column.
        ("quick_start", {"Parts": [*parts(12), [None, None, None, 7]]}, True, "outside its list"),
        ("quick_start", {"Parts": []}, True, "parts is blank"),
        ("quick_start", {"Parts": [*parts(3), ["Seat", "dear", 1]]}, True, "Row 5 (Seat)"),
        ("inventory", {"Demand": [["Period", "Units"], [1, 4], [2, 5], ["Total", 9]]}, True, "has a total"),
        ("inventory", {"Demand": [[1, 4], [2, 5], [3, 1]]}, True, "no header row"),
        ("kit", {"Parts": parts(ROOM + 1)}, True, "The table on Kit is cut short at 1,000 rows"),
    ],
    ids=range(9),
)
def test_a_paste_that_goes_wrong_fails_the_master_check(name, pasted, clear, words):
    data = edited(built(name), NO_STUDIES if name == "kit" else {}, pasted, clear)
    assert words in embedded(data)["Start!A6"]


def test_a_column_inserted_before_a_list_is_not_ignored():
    """As a spreadsheet does it: each reference to the sheet's columns moves one to the right."""

    def moved(reference):
        return re.sub(
            r"[A-Z]+(?![a-z])",
            lambda old: get_column_letter(column_index_from_string(old[0]) + 1),
            reference[0],
        )

    rows = [[first, *row] for first, row in zip(["owned", 1, 2, 3], parts(3), strict=True)]
    package = Package(edited(built("quick_start"), pasted={"Parts": rows}))
    for name, xml in package.parts.items():
        package.parts[name] = re.sub(r"Parts![$A-Z\d:]+", moved, xml.decode()).encode()
    assert "inserted before the list on Parts" in embedded(package.to_bytes())["master_check"]


def test_a_row_added_to_the_sample_counts():
    seat = {f"Parts!{column}7": value for column, value in zip("ABC", ["Seat", 100, 1], strict=True)}
    shown = embedded(edited(built("quick_start"), seat))
    assert (shown.table("Kit")[-1][0], shown["master_check"]) == ("Seat", "OK")


def test_a_long_war_runs_to_its_last_day_and_the_surge_is_on_the_first_sheet():
    rows = [row[:2] + row[-12:] for row in kit_parts.parts_table()[:9]]
    typed = NO_STUDIES | {"run_daily": "yes", "war_days": 365, "surge": 2}
    shown = embedded(edited(built("kit"), typed, {"Parts": rows}))
    assert (shown.table("Daily")[-1][0], shown["master_check"]) == (365, "OK")
    assert shown["kit_cost"] == pytest.approx(
        udfs.WRS_SUMMARY(rows, 0.9, 1, [["war_days", 365], ["surge", 2]])[1][1]
    )
    assert "Surge" in shown.cells("Start")
