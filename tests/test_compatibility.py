"""The two promises: released formulas and programs keep working, and released workbooks keep calculating."""

import json
import re
from pathlib import Path

import pytest

from benchmarks.books import Shown
from cannibal_hosts.files.xlsx.areas import place_of
from cannibal_hosts.files.xlsx.book import Book
from cannibal_hosts.files.xlsx.compare import changes, differences
from cannibal_hosts.recalculate import calculate, recalculate
from tests.surface import PINNED, surface

FIXTURES = Path(__file__).with_name("fixtures")


def test_the_released_surface_is_whole():
    pinned, now = json.loads(PINNED.read_text()), surface()
    assert {name: now[name][: len(items)] for name, items in pinned.items() if name in now} == pinned
    added = [item for name, items in pinned.items() if " " not in name for item in now[name][len(items) :]]
    assert all("=" in argument for argument in added), "A new argument must be optional."


#: The one workbook whose values rest on the calibrated forecast of 1.0, which has been replaced.
FIRST_KIT = FIXTURES / "1.0" / "kit.xlsx"
#: The one whose days were judged at their ends, and not at their worst moments.
FIRST_DEPLOYMENT = FIXTURES / "1.1" / "deployment.xlsx"


@pytest.mark.slow
@pytest.mark.parametrize(
    "path",
    sorted(set(FIXTURES.glob("*/*.xlsx")) - {FIRST_KIT, FIRST_DEPLOYMENT}),
    ids=lambda path: f"{path.parent.name}/{path.name}",
)
def test_a_released_workbook_calculates_to_the_same_values(path):
    data = path.read_bytes()
    calculation = calculate(data)
    assert (calculation.errors(), calculation.warnings) == ([], {})
    further_rows = re.compile(r'Summary![AB]\d+: stored "",')  # A summary may gain rows at its end.
    assert [text for text in differences(Book(data), calculation) if not further_rows.match(text)] == []


@pytest.mark.slow
def test_the_first_deployment_workbook_calculates_whole_and_its_cost_rises_by_under_5_percent():
    data = FIRST_DEPLOYMENT.read_bytes()
    stored, now = Shown(data), Shown(recalculate(data)[0])
    assert (calculate(data).errors(), now["master_check"]) == ([], "OK")
    assert stored["best_cost"] < now["best_cost"] < 1.05 * stored["best_cost"]


@pytest.mark.slow
def test_the_first_kit_workbook_calculates_whole_and_its_cost_moves_by_under_15_percent():
    data = FIRST_KIT.read_bytes()
    calculation = calculate(data)
    assert (calculation.errors(), calculation.warnings) == ([], {})
    cost = "Start", place_of("B8")
    assert calculation.results[cost].values == [
        pytest.approx(Book(data).sheets["Start"].value(cost[1]), rel=0.15)
    ]
    turned_to_text = [
        c for c in changes(Book(data), calculation) if {type(c.old), type(c.new)} == {float, str}
    ]
    assert not turned_to_text
