"""A frozen copy says that it is frozen, invites no input, and is otherwise as it was."""

from pathlib import Path

import pytest
from openpyxl.chart import BarChart
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.datavalidation import DataValidation

import templates
from cannibal_hosts.files.xlsx.book import Book
from cannibal_hosts.files.xlsx.compare import differences
from cannibal_hosts.frozen import NOTICE, frozen_copy
from cannibal_hosts.recalculate import calculate, recalculate
from tests.books import edited, load, make, parts_of, zipped

RELEASED = Path(__file__).parents[1] / "fixtures" / "1.0" / "quick_start.xlsx"
OURS = {"A1": "Title", "A4": 100, "B4": "=ICC(A4)"}


def frozen(data):
    return frozen_copy(*recalculate(data))[0]


def notices(sheet):
    return [cell.coordinate for row in sheet.iter_rows() for cell in row if NOTICE in str(cell.value)]


def name_a_cell(book, _):
    book.defined_names["notice"] = DefinedName("notice", attr_text="'My sheet'!$C$3")


def hide_and_merge(_, sheet):
    sheet.row_dimensions[2].hidden = True
    sheet.merge_cells("A3:B3")


@pytest.mark.parametrize(
    ("cells", "prepare", "place"),
    [
        ({}, None, "A2"),
        ({}, name_a_cell, "C3"),
        ({}, hide_and_merge, "C3"),
        ({}, lambda _, sheet: sheet.add_chart(BarChart(), "A2"), "D1"),
        ({"C4": "=COUNTA(A:A)+ISBLANK(B2)"}, None, "C2"),
        ({"A1": 1, "A3": 3}, None, "A6"),
        ({f"A{row}": row for row in range(1, 50)}, None, "D1"),
    ],
)
def test_the_notice_stands_where_it_spoils_nothing(cells, prepare, place):
    copy = frozen(make(OURS | cells, prepare=prepare))
    assert notices(load(copy).active) == [place]
    assert differences(Book(copy), calculate(copy)) == []


def test_where_every_cell_is_read_it_heads_the_page():
    def count_all(book, _):
        book.create_sheet("Count")["A1"] = "=COUNTA('My sheet'!A:XFD)"

    sheet = load(frozen(make(OURS, prepare=count_all))).active
    assert not notices(sheet) and NOTICE in sheet.oddHeader.center.text


def test_it_is_on_the_first_sheet_that_shows():
    def hidden_first(book, _):
        book.create_sheet("Lists", 0).sheet_state = "hidden"
        book.active = 1

    assert notices(load(frozen(make(OURS, prepare=hidden_first)))["My sheet"])


def test_a_workbook_with_nothing_to_freeze_gets_no_notice():
    assert not notices(load(frozen(make({"A1": "=1+1"}))).active)


def test_the_users_inputs_warn_and_keep_their_rules():
    def add_rules(_, sheet):
        for cell in ("A2", "D1"):
            sheet.add_data_validation(DataValidation(type="list", formula1='"1,2"', sqref=cell))

    cells = {"A1": 100, "A2": 1, "B1": "=A1*A2", "C1": "=ICC(B1)", "D1": 1, "E1": "=D1*2"}
    sheet = load(frozen(make(cells, prepare=add_rules))).active
    rules = {str(rule.sqref): (rule.type, rule.promptTitle) for rule in sheet.data_validations.dataValidation}
    assert rules == {"A2": ("list", "Frozen copy"), "D1": ("list", None), "A1 B1": ("custom", "Frozen copy")}
    assert not sheet.protection.sheet


def test_a_value_that_could_not_be_calculated_is_no_blank():
    sheet = load(frozen(make({"A1": "=ICC(HEX2DEC(10))"}))).active
    assert sheet["A1"].value == "#N/A"
    assert sheet[notices(sheet)[0]].value.endswith("Stale formulas: 1. Do not rely on 'My sheet'!A1.")


@pytest.mark.slow
@pytest.mark.parametrize(
    "data", [RELEASED.read_bytes(), templates.shipped("quick_start")], ids=["1.0", "now"]
)
def test_our_own_workbook_no_longer_invites_input(data):
    before, after = load(data).worksheets[0], load(frozen(data)).worksheets[0]
    inputs = [str(rule.sqref).split()[0].split(":")[0] for rule in before.data_validations.dataValidation]
    assert inputs and len(notices(after)) == 1
    assert after.protection.sheet and not after.data_validations.dataValidation
    for cell in inputs:
        assert (after[cell].value, after[cell].number_format) == (
            before[cell].value,
            before[cell].number_format,
        )
        assert (
            before[cell].fill.fill_type and not after[cell].fill.fill_type and after[cell].protection.locked
        )
    assert not any("blue on yellow" in str(value) for row in after.values for value in row)


def test_only_the_add_ins_link_goes_and_the_others_are_renumbered():
    office = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    data, links, listed, parts = make({"A1": "=[1]!ICC(50)", "A2": "='[2]a b'!A1+[2]S!A1"}), "", "", {}
    for key, target in (("a", "cannibal.xlam"), ("b", "plan.xlsx")):
        links += f'<Relationship Id="{key}" Type="{office}/externalLink" Target="{key}.xml"/>'
        listed += f'<externalReference xmlns:r="{office}" r:id="{key}"/>'
        parts[f"xl/{key}.xml"] = "<externalLink/>"
        parts[f"xl/_rels/{key}.xml.rels"] = (
            f'<Relationships><Relationship Id="c" Type="{office}/externalLinkPath" Target="{target}" '
            'TargetMode="External"/></Relationships>'
        )
    data = edited(data, "</Relationships>", links + "</Relationships>", "xl/_rels/workbook.xml.rels")
    data = edited(
        data, "</sheets>", f"</sheets><externalReferences>{listed}</externalReferences>", "xl/workbook.xml"
    )
    copy = frozen(zipped(parts_of(data) | parts))
    assert [formula.text for formula in Book(copy).sheets["My sheet"].formulas] == ["'[1]a b'!A1+[1]S!A1"]
    assert {"xl/a.xml", "xl/b.xml"} & parts_of(copy).keys() == {"xl/b.xml"}
