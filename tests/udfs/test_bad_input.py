"""Whatever a function is given, it returns finite values, text or an error, and EXPLAIN agrees."""

import copy
import datetime
import json
import math
import os

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import udfs
from udfs.cells import ERROR_NUMBERS
from udfs.declare import FUNCTIONS, Returns
from udfs.evaluate import FAULT
from udfs.reading.scenario import SETTINGS
from udfs.reading.tables.part_columns import COLUMNS

NUMBERS = [
    0,
    1,
    2,
    -1,
    0.5,
    0.999999999,
    7,
    300,
    1e-9,
    1e-300,
    5e-324,
    1e15,
    1e308,
    10**400,
    math.inf,
    math.nan,
]
OTHERS = [
    None,
    "",
    " ",
    "x",
    "1,200",
    "75%",
    "Total",
    True,
    False,
    "#N/A",
    "#DIV/0!",
    datetime.date(2020, 1, 1),
]
CELLS = st.sampled_from(NUMBERS) | st.sampled_from(NUMBERS + OTHERS)
RAGGED = st.lists(st.lists(CELLS, max_size=3), max_size=3)
TEXTS = {"no limit", "smooth", "erratic", "intermittent", "lumpy"}


@st.composite
def spoilt(draw, function):
    """The example, with a few arguments, cells, columns or settings changed."""
    arguments = copy.deepcopy(
        [*function.example, *[None] * len(function.arguments)][: len(function.arguments)]
    )
    for _ in range(draw(st.integers(1, 3))):
        i = draw(st.integers(0, min(len(arguments), 15) - 1))
        name, grid, how = function.arguments[i].name, arguments[i], draw(st.integers(0, 5))
        if name == "scenario" and how and (grid is None or isinstance(grid, list)):
            arguments[i] = [*(grid or []), [draw(st.sampled_from(SETTINGS)), draw(CELLS)]]
        elif not (isinstance(grid, list) and grid and all(grid) and how):
            arguments[i] = draw(CELLS | CELLS | RAGGED)
        elif name == "parts" and how > 2:
            grid[0].append(draw(st.sampled_from([column.name for column in COLUMNS])))
            for row in grid[1:]:
                row.append(draw(st.sampled_from([1, 2]) | CELLS))
        else:
            row = draw(st.sampled_from(grid))
            row[draw(st.integers(0, len(row) - 1))] = draw(CELLS)
    return arguments


@pytest.mark.slow
@pytest.mark.parametrize("name", FUNCTIONS)
@settings(
    max_examples=int(os.environ.get("EXAMPLES", "60")),
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
@given(data=st.data())
def test_any_input(name, data):
    function = FUNCTIONS[name]
    arguments = data.draw(spoilt(function))
    value = getattr(udfs, function.name)(*arguments)
    json.dumps(value, allow_nan=False)
    cells = [cell for row in value for cell in row] if isinstance(value, list) else [value]
    errors = [cell for cell in cells if cell in ERROR_NUMBERS]
    assert None not in cells
    if "Description" in function.columns and isinstance(value, list):  # A part need not have one.
        optional = function.columns.index("Description")
        cells = [cell for row in value for place, cell in enumerate(row) if place != optional]
    assert "" not in cells
    if function.name == "EXPLAIN":
        assert FAULT not in value
        return
    if function.returns is not Returns.TABLE:
        assert {cell for cell in cells if isinstance(cell, str)} <= TEXTS | set(errors)
    reason = udfs.EXPLAIN(function.name, *arguments)
    assert FAULT not in reason, reason
    assert (reason == "OK") == (not errors)
