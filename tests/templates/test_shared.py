"""The editions in no-add-in, in a LibreOffice that has no add-in."""

import importlib
import re

import pytest

import templates
import udfs
from cannibal_hosts.files.xlsx.areas import LAST_COLUMN, Area
from cannibal_hosts.files.xlsx.book import Book
from cannibal_hosts.share import share
from templates.samples import detachment
from templates.samples.squadron_lists import REPORTS, SHORTAGES
from tests.plain_calc import calculated
from tests.templates.edits import Shown, edited, embedded
from tests.templates.lists import SAMPLE_FLYING

#: Each case's workbook, and what is typed into it.
CASES = {name: (name, {}) for name in templates.NAMES} | {
    "another goal": ("squadron", {"fmc_target": 0.66, "aircraft_wanted": 2, "deliveries_by": 7}),
    "a listed goal": ("deployment", {"confidence_goal": 0.95, "aircraft_needed": 4}),
    "a report": ("squadron", {"Reports!D2": 5000}),
}


@pytest.fixture(scope="module")
def opened(libreoffice):
    books = [edited(templates.shipped(name, shared=True), typed) for name, typed in CASES.values()]
    results = calculated(*books, templates.shipped("squadron"))
    return dict(zip([*CASES, "no add-in"], map(Shown, results), strict=True))


def first_sheet(shown):
    return next(iter(shown.book.sheets))


@pytest.mark.parametrize("name", templates.NAMES)
def test_it_shows_the_live_editions_answers_and_no_error(name, opened):
    shown, live = opened[name], Shown(templates.shipped(name))
    assert (shown["master_check"], shown.errors(first_sheet(shown))) == ("OK", {})
    assert not any("#NAME?" in codes for codes in shown.errors().values())
    numbers = [cell for cell in shown.cells(first_sheet(shown)) if isinstance(cell, float)]
    expected = [cell for cell in live.cells(first_sheet(live)) if isinstance(cell, float)]
    # The kit's shared edition lacks the last rows, which serve its studies.
    assert len(numbers) >= 9 and numbers == pytest.approx(expected[: len(numbers)])


@pytest.mark.parametrize("name", templates.NAMES)
def test_it_has_none_of_our_functions_and_is_not_stale(name):
    book = Book(templates.shipped(name, shared=True))
    formulas = " ".join(formula.text for sheet in book.sheets.values() for formula in sheet.formulas)
    assert not set(re.findall(r"(\w+)\(", formulas)) & set(udfs.__all__)
    rebuilt = Book(importlib.import_module(f"templates.{name}").workbook(shared=True))
    for sheet in rebuilt.sheets.values():
        typed = {place: sheet.value(place) for place in sheet.filled(Area(1, 1, sheet.last_row, LAST_COLUMN))}
        typed = {place: value for place, value in typed.items() if value}
        assert {place: book.sheets[sheet.name].value(place) for place in typed} == typed, (
            "Run: python -m templates"
        )


def test_the_squadrons_answers_follow_its_drop_downs(opened):
    shown = opened["another goal"]
    assert (shown["master_check"], shown.errors("Brief")) == ("OK", {})
    levers = udfs.FMC_LEVERS(REPORTS.rows, 0.66, SHORTAGES.rows)
    assert [shown["rate_needed"], shown["wait_needed"]] == pytest.approx([row[2] for row in levers[1:3]])
    assert "Waiting 7 days" in shown.cells("Brief")
    assert "66%" in shown["headline"] and shown["moves_sentence"].startswith("Return 2 aircraft")


def test_the_deployments_answers_follow_its_drop_downs(opened):
    shown = opened["a listed goal"]
    summary = udfs.DEPLOY_SUMMARY(detachment.parts_table(), SAMPLE_FLYING, 7, 4, 0.95, detachment.SETTINGS)
    assert (shown["order_total"], shown["master_check"]) == (summary[1][1], "OK")
    assert "keep 4 of the 7 aircraft up" in shown["headline"]


def assert_no_old_answer(shown):
    assert shown["master_check"] != "OK" and shown.errors(first_sheet(shown)) == {}
    if first_sheet(shown) == "Brief":
        assert shown["headline"].startswith("This copy holds no answer") and not shown["subhead"]
        assert "NOT OK" in shown.text("Brief")
    else:
        assert shown["Start!B11"] == "no answer"  # The units to buy, or the inventory cost.


def test_a_changed_report_leaves_no_old_answer_in_calc(opened):
    assert_no_old_answer(opened["a report"])


@pytest.mark.parametrize(
    ("name", "typed"),
    [
        ("deployment", {"Flying!A4": 5, "Flying!B4": 1, "Flying!D4": 2}),
        ("deployment", {"confidence_goal": 0.97}),
        ("deployment", {"kit_budget": 100_000}),
        ("deployment", {"Kit!J6": "SAMPLE-101", "Kit!K6": 99}),
        ("kit", {"Parts!B9": 1}),
        ("inventory", {"order_price": 60}),
    ],
    ids=str,
)
def test_an_edit_that_it_cannot_follow_leaves_no_old_answer(name, typed):
    assert_no_old_answer(embedded(edited(templates.shipped(name, shared=True), typed)))


def test_a_planners_own_shared_brief_follows_its_goal():
    """The edition that has the add-in, shared as the manual says."""
    copy = share(templates.shipped("squadron"), vary={"fmc_target": [0.7, 0.75]})
    shown = embedded(edited(copy.data, {"fmc_target": 0.7}))
    assert "from 62% to 70% FMC" in shown["headline"] and shown["master_check"] == "OK"


def test_the_edition_that_needs_the_add_in_says_when_it_is_missing(opened):
    shown = opened["no add-in"]
    assert "cannot calculate here" in shown["headline"] and "no-add-in" in shown["subhead"]
    assert "NOT OK" in shown.text("Brief") and shown.errors("Brief") == {}
