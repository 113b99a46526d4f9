"""The fuzzers' seeds, and small forms of the faults that they found."""

import pytest

from cannibal_core import InputError
from cannibal_hosts.recalculate import recalculate
from tests.books import with_cells
from tests.fuzz import targets
from tests.fuzz.registry import seeds_by_target

FOUND = [(targets.formulas, b"F([1},{2))")]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("target", "data"),
    [*((target, seed) for target, seeds in seeds_by_target().items() for seed in seeds), *FOUND],
    ids=lambda value: getattr(value, "__name__", ""),
)
def test_a_target_holds(target, data):
    assert target(data) is None


@pytest.mark.parametrize(
    "rows",
    [
        '<row r="1"><c><f>1</f></c></row><row r="1"/>',
        '<row r="1"><c r="A2"><f>1</f></c></row>',
        '<row r="1"><c r="A1"><f>1</f></c><c r="A1"/></row>',
    ],
)
def test_cells_out_of_place_are_damage(rows):
    with pytest.raises(InputError, match="damaged"):
        recalculate(with_cells(rows))
