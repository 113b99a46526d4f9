"""What the add-in does when a workbook is opened and activated, run in pyopenvba's interpreter."""

import zipfile
from pathlib import Path

import pytest
from pyopenvba.apps.excel import Range
from pyopenvba.interpreter import VBARuntimeError

from cannibal_hosts.formulas.tokens import tokens
from tests.hosts.excel.simulated import Book, Excel, Program, stand_in
from udfs.declare import FUNCTIONS

KIT = Path(__file__).parents[2] / "fixtures/1.0/kit.xlsx"
AUTOMATIC, MANUAL, DISABLED = -4105, -4135, 0  # Excel's own constants.
SETTINGS = {"Calculation", "EnableEvents", "Saved"}


def formula_cells(searched, *kinds):
    """Every cell of a fixed array holds its formula, and the model's SpecialCells gives only the first."""
    found = Range.SpecialCells(searched, *kinds)
    if not searched.sheet.array_formulas:
        return found
    spots = found.vba_iterate()
    return Range(found.sheet, [(s.CurrentArray() if s.HasArray() else s).first for s in spots])


@pytest.fixture
def excel(xlam, monkeypatch):
    excel = Excel(xlam)
    stand_in(monkeypatch, Range, "SpecialCells", getter=formula_cells)
    for name in ("Formula", "Formula2", "FormulaArray"):
        excel.watch(monkeypatch, Range, name)
    for name in ("Calculate", "Replace"):
        excel.watch(monkeypatch, Range, name, "getter")
    for owner, name in ((Program, "Calculation"), (Program, "EnableEvents"), (Book, "Saved")):
        excel.watch(monkeypatch, owner, name)
    return excel


def book_with(excel, formulas, name="book.xlsx"):
    """A formula in braces is a fixed array."""
    book = excel.new_book(name)
    for address, formula in formulas.items():
        cells(book, address).vba_set("FormulaArray" if formula[0] == "{" else "Formula2", formula.strip("{}"))
    book.saved = True
    excel.done.clear()
    return book


def cells(book, address):
    return book.sheets_[0].vba_get("Range", [address])


def to_cells(done):
    return sorted(step for step in done if step[0] not in SETTINGS)


def test_nothing_is_done_until_the_opened_workbook_is_activated_and_then_only_once(excel):
    mailed = book_with(excel, {"A1": "=ICC(50)"}, "mailed.xlsx")
    other = book_with(excel, {"B1": "=ICC(50)"}, "ailed.xlsx")
    excel.event("Open", mailed)
    excel.event("Activate", other)
    assert excel.done == []
    for _ in range(2):
        excel.event("Activate", mailed)
        assert to_cells(excel.done) == [("Formula2", "A1")]
    assert to_cells(excel.open(mailed)) == [("Formula2", "A1")]  # Closed, and opened again.


def test_a_fixed_array_is_entered_once_and_not_once_a_cell(excel):
    book = book_with(
        excel, {"B2:D40": "{=WRS_KIT(H1:J9,0.9)}", "E2:E40": "{=ICC(H1:H39)}", "F2:F9": "{=H1:H8}"}
    )
    assert to_cells(excel.open(book)) == [("FormulaArray", "B2:D40"), ("FormulaArray", "E2:E40")]


def test_a_fixed_array_is_asked_about_once_a_column(excel, monkeypatch):
    book = book_with(
        excel, {"B2:D40": "{=WRS_KIT(H1:J9,0.9)}", "B41": "=ICC(1)", "C41:D50": "{=ICC(H1:I10)}"}
    )
    stand_in(monkeypatch, Range, "SpecialCells", getter=lambda searched, *_: searched)
    excel.watch(monkeypatch, Range, "CurrentArray", "getter")
    done = to_cells(excel.open(book))
    assert [cells for step, cells in done if step == "CurrentArray"] == ["B2", "C2", "C41", "D2", "D41"]
    assert [cells for step, cells in done if step != "CurrentArray"] == ["B41", "B2:D40", "C41:D50"]


@pytest.mark.slow
def test_each_table_of_a_released_workbook_is_entered_once_in_excel_2019(excel, monkeypatch, tmp_path):
    """Without its mark, a spilling formula is a fixed array. The count is our own file reader's."""
    with zipfile.ZipFile(KIT) as saved, zipfile.ZipFile(tmp_path / "kit.xlsx", "w") as older:
        for name in saved.namelist():
            older.writestr(name, saved.read(name).replace(b' cm="1"', b""))
    book = excel.read_book(tmp_path / "kit.xlsx")
    formulas = [cell.formula[1:] for sheet in book.sheets_ for cell in sheet.cells_.values() if cell.formula]
    # The model cannot enter a reference to a table.
    stand_in(monkeypatch, Range, "Formula2", getter=lambda cell: cell.vba_get("Formula"))
    for name in ("Formula2", "FormulaArray"):
        stand_in(monkeypatch, Range, name, setter=lambda cells, formula: None)
        excel.watch(monkeypatch, Range, name)
    entered = [how for how, _ in to_cells(excel.open(book))]
    assert len(entered) == sum(any(token.ours for token in tokens(formula)) for formula in formulas)
    assert "FormulaArray" in entered and set(entered) <= {"Formula2", "FormulaArray"}


def test_an_array_formula_too_long_for_formulaarray_is_entered_by_replace(excel, monkeypatch):
    book, replaced = book_with(excel, {"A1:A3": "{=ICC(1)}"}), []
    book.sheets_[0].cell(1, 1).formula = "=ICC(1" + "+1" * 150 + ")"
    # The model cannot replace in an array.
    stand_in(monkeypatch, Range, "Replace", getter=lambda block, *given: replaced.append(given[:2]))
    assert to_cells(excel.open(book)) == [] and replaced == [("ICC(", "ICC(")]


@pytest.mark.slow
@pytest.mark.parametrize(
    "formula",
    [
        "=IF(TRUE,1,CANN(0.6,5,0.75,0.5,1,0.1))",
        "=IFERROR(icc(50),0)",
        '="FMC(%) "&FMC(5,1,2)',
        '="a|b, it\'s ["&ICC(50)',
        *(f"=1+{name}(1)" for name in (next(iter(FUNCTIONS)), next(reversed(FUNCTIONS)))),
    ],
)
def test_a_call_is_bound_whatever_its_cell_shows(excel, formula):
    book = book_with(excel, {"A1": "=1+1", "A2": formula, "A3": "=SUM(A1)"})
    before = cells(book, "A2").vba_get("Formula2")
    assert to_cells(excel.open(book)) == [("Formula2", "A2")]
    assert cells(book, "A2").vba_get("Formula2") == before


def test_each_saved_form_is_told_from_a_strangers(excel):
    excel.open(book_with(excel, {}))
    ours = [
        *(f"={name}(1)" for name in FUNCTIONS),
        r"='C:\Users\o''neil (x)\XLSTART\cannibal.xlam'!ICC(1)",
        "=cannibal.xlam!ICC(1)",
        "=@_xludf.ICC(1)",
        "='5\" guns'!A1+T[it'[s]+ICC(1)",
    ]
    theirs = [
        '="FMC(%) "&B1',
        '="say ""FMC(%)"" "&B1',
        "='FMC(%) by month'!A1",
        "=SUM(T[[#Data],[FMC(%)]])",
        "=T[a'] FMC(%)]",
        "=MY_FMC(1)+STATIC(1)+A.TIC(1)+(1)",
        r"='C:\other.xlam'!FMC(1)+notcannibal.xlam!FMC(1)",
        "FMC(%)",
    ]
    assert [formula for formula in ours + theirs if excel.run("CannibalBinding.OurCall", formula)] == ours


@pytest.mark.slow
def test_a_strangers_workbook_is_left_alone(excel):
    book = book_with(excel, {"A1": '="FMC(%) "&B1', "A2": "=TIC(2)", "A3": "'=FMC(1)"})
    book.vba_get("Names").vba_get("Add", ["TIC", "=LAMBDA(x,x+1)"])
    assert excel.open(book) == [] and not excel.caught


def test_a_filled_down_formula_is_looked_into_once(excel, monkeypatch):
    book, interpreter = (
        book_with(excel, {"B1:B100": "=ROUND(A1,2)", "C1:C100": "=SUM(A$1:A1)"}),
        excel.model.interpreter,
    )
    real, called = interpreter.call, []
    monkeypatch.setattr(interpreter, "call", lambda p, *a, **k: called.append(p.name) or real(p, *a, **k))
    assert excel.open(book) == [] and not excel.caught
    assert called.count("OurCall") == 2


def test_no_formula_is_lost_between_the_bands_of_a_large_sheet(excel):
    binding = excel.model.interpreter.module("CannibalBinding")
    binding.initialise()
    binding.constants["cells_at_once"] = 6
    book = book_with(excel, {"B2:C8": "=ICC(A2)"})
    assert to_cells(excel.open(book)) == [("Formula2", f"{c}{r}") for c in "BC" for r in range(2, 9)]


@pytest.mark.parametrize("mode", [AUTOMATIC, MANUAL])
def test_calculation_and_macros_wait_and_all_is_put_back(excel, mode):
    book = book_with(excel, {"A1": "=ICC(50)"})
    excel.application.vba_set("Calculation", mode)
    assert excel.open(book) == [
        ("EnableEvents", False),
        ("Calculation", MANUAL),
        ("Formula2", "A1"),
        ("Calculation", mode),
        ("EnableEvents", True),
        ("Saved", True),
    ]
    assert excel.application.cancel_key == DISABLED


def test_only_the_link_to_the_senders_add_in_is_repointed(excel):
    book = book_with(excel, {})  # As if its formulas were hidden.
    book.links = [r"C:\Users\sender\XLSTART\Cannibal.xlam", r"C:\notcannibal.xlam"]
    excel.open(book)
    assert book.links == [excel.add_in.FullName(), r"C:\notcannibal.xlam"]


def test_a_formula_that_reaches_another_file_or_program_is_never_entered(excel):
    outside = [
        "=ICC(1)+prog|'topic'!A0",
        r"=ICC('\\pc\share\[a.xlsx]S'!A1)",
        "=ICC('https://pc/[a.xlsx]S'!A1)",
    ]
    inside = ['=ICC(1)&"a|b"', "=ICC('My sheet'!A1)/'My sheet'!A2"]
    assert [f for f in outside + inside if excel.run("CannibalBinding.ReachesOutside", f)] == outside
    book = book_with(excel, {"A1": "=ICC(1)"})
    book.sheets_[0].cell(1, 1).formula = outside[1]
    assert ("Formula2", "A1") not in excel.open(book)


def test_the_mark_of_an_unknown_function_is_taken_off(excel):
    unmarked = excel.run("CannibalBinding.WithoutPrefix", '=_xludf.ICC(1)&"_xludf."&_xludf.EPP(2)')
    assert unmarked == '=ICC(1)&"_xludf."&EPP(2)'


def test_a_cell_formatted_as_text_keeps_its_formula_and_its_format(excel):
    book = book_with(excel, {"A1": "=ICC(50)"})
    cells(book, "A1").vba_set("NumberFormat", "@")
    assert to_cells(excel.open(book)) == [("Formula2", "A1")]
    assert cells(book, "A1").vba_get("HasFormula") and cells(book, "A1").vba_get("NumberFormat") == "@"


def test_a_locked_cell_is_calculated_and_the_rest_are_still_bound(excel, monkeypatch):
    def enter_unless_locked(cell, formula):
        if cell.vba_get("Locked"):
            raise VBARuntimeError(1004, "The cell is on a protected sheet.")
        excel.done.append(("Formula2", cell.vba_get("Address", [False, False])))

    book = book_with(excel, {"A1": "=ICC(50)", "A2": "=ICC(100)", "A3": "'=ICC(1)"})
    cells(book, "A2:A3").vba_set("Locked", False)
    book.sheets_[0].vba_get("Protect")
    # The model cannot enter a formula on a protected sheet.
    monkeypatch.setattr(
        Range, "vba_set", lambda cell, name, value, *_, **__: enter_unless_locked(cell, value)
    )
    assert to_cells(excel.open(book)) == [("Calculate", "A1"), ("Formula2", "A2")]


def test_a_defined_name_is_bound(excel, monkeypatch):
    book = book_with(excel, {"A1": "=holding"})
    name = book.vba_get("Names").vba_get("Add", ["holding", "=ICC(50)"])
    excel.watch(monkeypatch, type(name), "RefersTo")
    assert to_cells(excel.open(book)) == [("RefersTo", "=ICC(50)")]


def test_excel_2019_has_no_formula2(excel, monkeypatch):
    book, no_member = book_with(excel, {"A1": "=ICC(50)"}), Range.vba_no_member
    monkeypatch.delitem(Range._vba_members, "formula2")
    monkeypatch.setattr(Range, "vba_no_member", lambda cells, _: no_member(cells, "Unheard"))
    assert to_cells(excel.open(book)) == [("Formula", "A1")]


def test_loading_describes_every_function_and_binds_what_is_already_open(excel):
    book_with(excel, {"A1": "=ICC(50)"})
    excel.run("ThisWorkbook.Workbook_Open")
    assert to_cells(excel.done) == [("Formula2", "A1")] and excel.add_in.is_add_in
    assert excel.application.help == {
        f"'cannibal.xlam'!{name}": (function.help, [argument.description for argument in function.arguments])
        for name, function in FUNCTIONS.items()
    }
