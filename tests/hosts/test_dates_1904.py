"""A log in a workbook that counts its days from 1904. The dates are those that openpyxl was given."""

import datetime

import pytest
from openpyxl.utils.datetime import MAC_EPOCH

from cannibal_hosts.frozen import frozen_copy
from cannibal_hosts.recalculate import calculate, recalculate
from cannibal_hosts.share import share
from tests.books import load, make

LOG = [
    ["Date", "Part", "Qty", "Unit cost"],
    [datetime.date(2025, 1, 1), "Pump", 2, 44196],
    [datetime.date(2025, 1, 20), "Pump", 3, 44196],
]
CELLS = {
    "F1": datetime.date(2024, 12, 1),
    "G1": "=INDEX(DEMAND_HISTORY(A1:D3),1,4)",
    "G2": "=INDEX(DEMAND_HISTORY(A:D,F1),1,4)",
    "G3": "=INDEX(DEMAND_HISTORY(A1:D3),2,3)",
}


def from_1904(cells):
    return make(cells, LOG, prepare=lambda book, _: setattr(book, "epoch", MAC_EPOCH))


def answers(data):
    return [cell.value for cell in load(data).active["G"]]


@pytest.mark.parametrize(
    "command",
    [
        lambda data: recalculate(data)[0],
        lambda data: frozen_copy(*recalculate(data))[0],
        lambda data: share(data).data,
    ],
    ids=["calc", "freeze", "share"],
)
def test_its_dates_are_moved_and_its_prices_are_not(command):
    assert answers(command(from_1904(CELLS))) == ["2025-01", "2024-12", 44196]


def test_a_varied_date_is_stored_as_the_sheet_holds_it():
    copy = share(from_1904(CELLS), {"F1": ["2024-11-01"]})
    assert (copy.errors, copy.warnings) == ([], [])
    assert {"2024-11", "2024-12"} <= {cell for row in load(copy.data)["Stored"].values for cell in row}


def test_a_date_that_is_calculated_in_the_formula_draws_a_warning():
    cells = {"G1": "=INDEX(DEMAND_HISTORY(A1:D3,DATE(2024,12,1)),1,4)"}
    (warning,) = calculate(from_1904(cells)).warnings.values()
    assert "from 1904" in warning and "first of DEMAND_HISTORY" in warning
    assert calculate(make(cells, LOG)).warnings == {}


def test_a_zero_in_a_dates_format_is_still_no_date():
    """It is what a formula shows for an empty cell, and leaves the first month to the log."""

    def prepare(book, sheet):
        book.epoch, sheet["F1"].number_format = MAC_EPOCH, "yyyy-mm-dd"

    assert answers(recalculate(make(CELLS | {"F1": 0}, LOG, prepare=prepare))[0])[1] == "2025-01"
