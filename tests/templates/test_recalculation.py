"""The workbooks as Excel would recalculate them, by its documentation. None has been opened there."""

import pytest

import templates
from cannibal_hosts.files.xlsx.areas import Area
from cannibal_hosts.files.xlsx.book import Book
from cannibal_hosts.formulas.tokens import tokens
from tests.templates.dirty import Dependents, traffic
from tests.templates.edits import built, cell_of, edited
from tests.templates.lists import issue_log

every = pytest.mark.parametrize("name", templates.NAMES)


def enclosing_functions(formula):
    """For each of our calls, the functions that it stands in."""
    open_calls = []
    for token in tokens(formula):
        if token.ours:
            yield token.call, set(filter(None, open_calls))
        if token.call or token.source == "(":
            open_calls.append(token.call)
        elif token.source == ")":
            open_calls.pop()


def test_a_call_inside_index_is_seen():
    found = enclosing_functions("IFERROR(INDEX(WRS_KIT(a,(b)),ROW(c),{1,2}),IF(d,WRS_ORDER(e)))")
    assert list(found) == [("WRS_KIT", {"IFERROR", "INDEX"}), ("WRS_ORDER", {"IFERROR", "IF"})]


@every
def test_no_block_could_make_its_call_once_a_cell(name):
    for sheet in Book(templates.shipped(name)).sheets.values():
        assert sheet.name.casefold() != "history"
        for formula in (formula for formula in sheet.formulas if formula.area.cells > 1):
            for call, around in enclosing_functions(formula.text):
                assert around <= {"IF", "IFERROR"}, (sheet.name, call)


@every
def test_any_edit_reaches_the_probe_for_the_add_in(name):
    """Else it would keep its stored OK, and a reader with no add-in would be told that there is no answer."""
    dependents = Dependents(templates.shipped(name))
    checks, probe = cell_of(dependents.book, "add_in_check")
    assert next(f for f in checks.formulas if f.place == probe).element.get("ca") == "1"
    inputs = [
        (sheet.name, Area.parse(cells)[:2])
        for sheet in dependents.book.sheets.values()
        for rule in sheet.root.iter("{*}dataValidation")
        for cells in rule.get("sqref").split()
    ]
    lists = [(table.sheet, (500, 9)) for table in dependents.book.tables.values()]
    assert len(inputs) > 4
    for sheet, place in [*inputs[:: max(1, len(inputs) // 12)], *lists]:
        assert (checks.name, probe) in dependents.of(sheet, place), (sheet, place)


def test_a_new_goal_sends_python_a_few_calls_and_never_the_log():
    log = issue_log(731, rows=3000)
    typed = {"war_resupply_days": 7, "maintenance": None}
    data = edited(built("deployment"), typed, {"Log": log})
    goal, unit, entry = traffic(data, "confidence_goal", "brief_unit", "Log!C2")
    assert goal.calls == {
        **{f"DEPLOY_{table}": 1 for table in ("KIT", "PACKING", "SHORTAGES", "FLEET", "SIM", "WARNINGS")},
        "DEPLOY_DAILY": 2,
        "DEPLOY_SUMMARY": 9,
        "WRS_ORDER": 1,
        "READ_AS": 1,  # The probe.
    }
    assert goal.largest < len(log) and goal.cells < 15_000
    assert unit.calls.total() == 1  # The probe.
    assert entry.largest == 4 * len(log) and entry.cells < goal.cells + 3 * entry.largest


@pytest.mark.parametrize(
    ("name", "edit", "most_calls"),
    [
        ("deployment", "Parts!C2", 23),
        ("squadron", "fmc_target", 10),
        ("squadron", "Holes!B2", 14),
        ("kit", "kit_target", 25),
        ("quick_start", "kit_target", 2),
        ("inventory", "order_price", 25),
    ],
)
def test_one_edit_makes_few_calls(name, edit, most_calls):
    (sent,) = traffic(built(name), edit)
    assert 1 < sent.calls.total() <= most_calls, sent
