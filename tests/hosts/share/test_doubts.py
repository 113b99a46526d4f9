"""What could mislead the reader of a shared copy, or its sender, outside our own calls."""

import pytest
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.formula import ArrayFormula

import udfs
from cannibal_core import InputError
from cannibal_hosts.share import share
from cannibal_hosts.share.varying import read_options
from tests.books import PARTS, load, make, stored

LOT = "=LOT_COST({10,0,62},A1,0.4)"
MASKING = {
    "C1": "=IFERROR(B1,0)",
    "C2": '=SUMIF(B:B,">0")',
    "C3": "=IF(ISNUMBER(D1),D1/2,0)",
    "C4": "=IFERROR(ICC(B1)*50,0)",
    "C5": "=or_nothing",
    "C6": "=LOOKUP(1E+99,A1:B1)",  # The last number in the row.
    "C7": "=INDEX(A1:B1,MATCH(1E+99,A1:B1))",
}


def with_names(**names):
    def prepare(book, _):
        for name, text in names.items():
            book.defined_names[name] = DefinedName(name, attr_text=text)

    return prepare


@pytest.mark.slow
def test_no_other_formula_turns_a_missing_answer_into_a_figure(after_edits):
    cells = {"A1": 54, "A2": 54, "B1": LOT, "D1": "=B1*2", "E1": LOT.replace("A1", "A2"), "E2": "=COUNT(E1)"}
    data = make(cells | MASKING, prepare=with_names(or_nothing="IFERROR('My sheet'!$B$1,0)"))
    books = after_edits(share(data, {"A1": [60]}).data, {"listed": {"A1": 60}, "other": {"A1": 61}})
    cost = pytest.approx(udfs.LOT_COST([10, 0, 62], 60, 0.4))
    for edit, value in (("listed", cost), ("other", "#N/A")):
        sheet = books[edit].active
        assert [sheet[cell].value for cell in [*MASKING, "E2"]] == [*[value] * len(MASKING), 1]


def test_a_call_that_names_its_own_cell_leaves_no_reader_unguarded_and_unnamed():
    """A guard on B2 would close a circle, since the call names it too."""
    cells = {"A1": 27, "B1": LOT.replace("A1", "A1*ROWS(B1:B2)"), "B2": "=COUNT(B1)", "C1": MASKING["C1"]}
    copy = share(make(cells))
    assert "NA()" in load(copy.data, values=False).active["C1"].value.text
    assert [line.split(" may hide")[0] for line in copy.warnings] == ["'My sheet'!B2"]


@pytest.mark.slow
def test_the_old_size_of_a_table_does_not_stand(after_edits):
    cells = {"F1": "=WRS_KIT(A1:C9,0.9)", "E1": "=ROWS(_xlfn.ANCHORARRAY(F1))", "E2": "=SUBTOTAL(103,F1:F9)"}
    books = after_edits(
        share(make(cells, PARTS)).data, {"none": {}, "added": {"A4": "Pump", "B4": 5, "C4": 1}}
    )
    assert [[book.active[cell].value for cell in ("E1", "E2")] for book in books.values()] == [
        [3, 3],
        ["#N/A"] * 2,
    ]


def test_each_cell_of_an_array_formula_gets_the_answer_for_its_own_row():
    copy = share(make({"B1": ArrayFormula("B1:B3", LOT.replace("A1", "ROW()*10"))}))
    expected = [udfs.LOT_COST([10, 0, 62], 10 * row, 0.4) for row in (1, 2, 3)]
    assert [cell.value for cell in load(copy.data).active["B"]] == pytest.approx(expected)


def test_a_workbook_that_shows_the_copys_state_keeps_its_own_way_with_errors():
    data = make({"A1": 54, "B1": LOT, "C1": MASKING["C1"]}, prepare=with_names(copy_check="'My sheet'!$A$9"))
    assert load(share(data).data, values=False).active["C1"].value.text == MASKING["C1"]


def test_a_formula_too_long_to_guard_is_named():
    copy = share(make({"A1": 54, "B1": LOT, "C1": "=IFERROR(B1,0)" + "+0" * 4085}))
    assert [line for line in copy.warnings if "C1 may hide the #N/A" in line]


def test_the_sender_is_told_of_each_stale_value():
    cells = {"A3": 11, "A2": "=A3*2", "A1": "=HEX2DEC(A2)", "B1": LOT}
    copy = share(stored(make(cells), {"A2": 20, "A1": 32, "B1": udfs.LOT_COST([10, 0, 62], 32, 0.4)}))
    assert [line.split(": stale")[0] for line in copy.warnings] == ["'My sheet'!A1", "'My sheet'!B1"]


def test_a_varied_cell_that_nothing_reads_is_named():
    data = make({"A1": 54, "A2": "no", "B1": LOT, "B2": '=IF(A2="yes",LOT_COST({1,2},5,0.4),0)'})
    (warning,) = share(data, {"A1": [60], "A2": ["yes"], "A11": [60]}).warnings
    assert warning.startswith("A11 is varied, but no formula reads it")


@pytest.mark.parametrize(
    ("option", "words"),
    [
        ("A1=50,000", "end of a number"),
        ("A1=0,05", "end of a number"),
        ("A2=" + "x" * 40_000, "fits no cell"),
    ],
    ids=["thousands", "decimals", "long"],
)
def test_a_value_that_cannot_be_meant_is_refused(option, words):
    with pytest.raises(InputError, match=words):
        share(make({"A1": 54, "A2": "no", "B1": LOT}), read_options([option]))
