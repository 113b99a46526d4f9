"""Calls whose answers come from a paper, a peer or an independent method. Each case names its source."""

import json
from pathlib import Path

import pytest

import udfs
from tests.udfs.reading.helpers import columns


def each_case(*files):
    cases = [case for name in files for case in json.loads(Path(__file__).with_name(name).read_text())]
    return pytest.mark.parametrize("case", cases, ids=lambda case: f"{case['function']}: {case['source']}")


@each_case("reference_values.json")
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


@each_case("deployment_values.json", "squadron_values.json")
def test_worked_value(case):
    found = getattr(udfs, case["function"])(*case["arguments"])
    assert case.keys() & {"value", "columns", "rows"}
    if "value" in case:
        assert found == pytest.approx(case["value"], abs=case["tolerance"])
    for name, expected in case.get("columns", {}).items():
        assert columns(found)[name] == pytest.approx(expected, abs=case["tolerance"])
    for name, expected in case.get("rows", {}).items():
        assert dict(found)[name] == pytest.approx(expected, abs=case["tolerance"])
    for name, expected in case.get("sums", {}).items():
        assert sum(columns(found)[name]) == pytest.approx(expected, abs=case["sums_tolerance"])
