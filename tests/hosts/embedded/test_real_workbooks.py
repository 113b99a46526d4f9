"""Against the values that Excel itself stored, in 78 workbooks from the test data of Apache POI."""

import pytest

from benchmarks.books import planted
from cannibal_hosts.files.xlsx.book import Book
from cannibal_hosts.files.xlsx.compare import differences
from cannibal_hosts.recalculate import calculate, recalculate
from tests.shared import DATA, needs_data

pytestmark = needs_data
BOOKS = sorted(DATA.glob("workbooks/*"))


@pytest.mark.slow
@pytest.mark.parametrize("path", BOOKS, ids=lambda path: path.name)
def test_no_value_changes_and_a_wrong_one_is_mended(path):
    data = path.read_bytes()
    fresh, calculation = recalculate(data)
    before, after = Book(data), Book(fresh)
    assert (differences(before, calculation), calculation.stale) == ([], [])
    for name, place in calculation.kept:
        assert after.sheets[name].value(place) == before.sheets[name].value(place)
    mended = calculate(planted(data))
    assert differences(before, mended) == [] and mended.calculated >= calculation.calculated


@pytest.mark.slow
def test_most_formulas_are_really_calculated():
    calculations = [calculate(path.read_bytes()) for path in BOOKS]
    calculated, kept = sum(c.calculated for c in calculations), sum(len(c.kept) for c in calculations)
    assert calculated / (calculated + kept) > 0.79
