"""The kit workbook around a planner's own file must give that file's own kit."""

import datetime
import io

import openpyxl
import pytest

import udfs
from cannibal_hosts.recalculate import recalculate
from templates.kit import kit_workbook
from templates.spares.currency import currency_of
from tests.templates.edits import edited, embedded
from udfs.cells import to_grid
from udfs.reading.kit_input import read_parts

MONTHS = [datetime.datetime(2025, month, 1) for month in range(1, 9)]
LISTS = {
    "stock and limits": (
        [
            ["Spares for the kit"],
            ["Description", "Part", "Price (£)", "war_demand", "owned", "kit_min", "kit_max"],
            ["A <radar> & dish", "00123", "9,000.00", 1.2, 1, 0, 3],
            ["=1+1", "4E10", 1500, 2.5, None, None, None],
            ["Hook", "x\x07y", 700, 0.01, 0, 2, 2],
        ],
        None,
    ),
    "dated months": (
        [
            ["part", "unit_cost", *MONTHS],
            ["A", 50, 0, 1, 0, 3, 0, 1, 2, 0],
            ["B", 7, 4, 0, 9, 2, 2, 5, None, 1],
        ],
        [["surge", "1.5"]],
    ),
    "named columns": (
        [
            ["part", "Preis", "On hand", *"abcdef"],
            ["A", 50, 2, 0, 1, 0, 3, 0, 1],
            ["B", 7, 0, 4, 0, 9, 2, 2, 5],
        ],
        [
            ["unit_cost_column", "preis"],
            ["owned_column", "On hand"],
            ["history_from", "A"],
            ["history_to", "F"],
            ["period_days", 7],
        ],
    ),
    "a log": (
        [
            ["date", "part", "quantity", "unit_cost"],
            *([f"2025-{1 + i // 28:02}-{1 + i % 28:02}", "AB"[i % 2], 1, 80] for i in range(200)),
        ],
        None,
    ),
}


def workbook_of(form):
    rows, scenario = LISTS[form]
    width = max(map(len, rows))
    rows = [row + [None] * (width - len(row)) for row in rows]
    read = read_parts(to_grid(rows), to_grid(scenario) if scenario else None)
    return rows, scenario, embedded(kit_workbook(read, 0.9, 0))


@pytest.mark.parametrize("form", LISTS)
def test_it_gives_the_order_list_of_the_file(form):
    rows, scenario, shown = workbook_of(form)
    order = udfs.WRS_ORDER(rows, udfs.WRS_KIT(rows, 0.9, 0, scenario), scenario)[1:]
    assert shown.table("Order") == order
    assert shown["order_total"] == pytest.approx(sum(row[-1] for row in order))
    assert (shown["master_check"], shown.errors()) == ("OK", {})
    assert shown["Start!C8"] == ("pounds" if form == "stock and limits" else "as priced on Parts")


@pytest.mark.parametrize(("code", "name"), [("GBP", "pounds"), ("CHF", None)])
def test_the_currency_is_the_one_that_the_reader_finds(code, name):
    rows = [["part", "PRIX VENDEUR", "currency", "war_demand"], ["A", 10, code, 1]]
    assert currency_of(read_parts(to_grid(rows), [["unit_cost_column", "PRIX VENDEUR"]])) == name


def test_a_warning_about_the_log_outlives_its_turning_into_months():
    rows, _, shown = workbook_of("a log")
    warnings = [row[0] for row in udfs.WRS_WARNINGS(rows)[1:]]
    assert any("2025-08" in warning for warning in warnings)  # The log ends on its fourth day.
    assert all(warning[:150] in shown.text("Warnings") for warning in warnings)
    assert shown["Start!B12"] >= len(warnings)


def test_a_doubt_about_the_file_fails_the_check_until_it_is_cleared():
    header, *rows = LISTS["a log"][0]
    log = [[*header, "Kind"], *([*row, "ZQ"[i % 3 == 0]] for i, row in enumerate(rows))]
    data = kit_workbook(read_parts(to_grid(log), None), 0.9, 0)
    assert embedded(data)["master_check"].startswith("In the file:")
    assert embedded(edited(data, {"File!A4": None}))["master_check"] == "OK"


def test_a_reader_that_trusts_the_stated_extent_sees_every_row():
    rows = [["part", "unit_cost", "war_demand"], *([f" <{i}> & co", 10, 1] for i in range(60))]
    data = recalculate(kit_workbook(read_parts(to_grid(rows), None), 0.9, 0))[0]
    book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
    names = [row[0].strip() for row in rows[1:]]
    assert [row[0] for row in book["Parts"].values][1:] == names
    assert [row[0] for row in book["Kit"].values][5:65] == names
