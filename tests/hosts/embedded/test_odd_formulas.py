"""Whatever a function is given, it has a value that a cell can hold, or is kept for a reason."""

import math
import random

import pytest

from cannibal_hosts.embedded.trusted import TRUSTED
from cannibal_hosts.files.xlsx.sheet import ErrorValue
from cannibal_hosts.recalculate import calculate
from tests.hosts.embedded.sheet import book_of
from udfs.evaluate import FAULT

ODD = [
    "",
    "0",
    "1",
    "1",
    "2",
    "-1",
    "0.5",
    "1E+308",
    "-1E+308",
    "1E-307",
    "1E+15",
    "45000",
    "2958465",
    "TRUE",
]
ODD += ['""', '"a"', '"*~"', '"<"', '"0.0"', '"d"', "#REF!", "{1,2;3,4}", '{"a",1}', "steps", "listed"]
ODD += [
    "A1",
    "D3",
    "F2",
    "A1:A6",
    "A1:F6",
    "B1:B6",
    "A1:F1",
    "(A1,B2)",
    "XFD1048576",
    "'My sheet:My sheet'!A1",
]
SIGNS = ["+", "-", "*", "/", "^", "&", "=", "<", ":", " "]


def odd_formula(rng, depth):
    if depth == 0 or rng.random() < 0.2:
        return rng.choice(ODD)
    if rng.random() < 0.15:
        return f"({odd_formula(rng, depth - 1)}{rng.choice(SIGNS)}{odd_formula(rng, depth - 1)})"
    name = rng.choice(list(TRUSTED))
    count = len(getattr(TRUSTED[name], "required", "abc")) + rng.choice([0, 0, 1, 2])
    return f"{name}({','.join(odd_formula(rng, depth - 1) for _ in range(count))})"


@pytest.mark.slow
def test_odd_arguments_find_no_fault():
    rng = random.Random(1)
    texts = [odd_formula(rng, rng.choice([1, 1, 2])) or "1" for _ in range(2000)]
    formulas = [f"{{={text}}}" if rng.random() < 0.3 else text for text in texts]
    calculation = calculate(book_of(formulas))
    assert [warning for warning in calculation.warnings.values() if FAULT in warning] == []
    values = [value for result in calculation.results.values() for value in result.values]
    assert len(values) > 500 and {type(value) for value in values} == {float, str, bool, ErrorValue}
    assert all(math.isfinite(value) for value in values if type(value) is float)
