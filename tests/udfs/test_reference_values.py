"""Calls whose answers come from a paper, a peer or an independent method. Each case names its source."""

import json
from pathlib import Path

import pytest

import udfs

CASES = json.loads(Path(__file__).with_name("reference_values.json").read_text())


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case['function']}: {case['source']}")
def test_reference_value(case):
    found, expected = getattr(udfs, case["function"])(*case["arguments"]), case["expected"]
    if isinstance(expected, dict):
        assert [row[1] for row in found[1:]] == expected["Quantity"]
        assert sum(row[3] for row in found[1:]) == expected["total_cost"]
    elif isinstance(expected, str | list):
        assert found == expected
    else:
        assert found == pytest.approx(
            expected, rel=case["tolerance"], abs=0 if expected else case["tolerance"]
        )
