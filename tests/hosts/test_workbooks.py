"""Calculating, patching, checking and freezing. The results are read back with openpyxl."""

import pytest
from openpyxl.chart import BarChart, Reference
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.formula import ArrayFormula
from openpyxl.worksheet.table import Table

from cannibal_core import CannibalError
from cannibal_hosts.files.xlsx.book import Book
from cannibal_hosts.files.xlsx.compare import differences
from cannibal_hosts.formulas.references import moved
from cannibal_hosts.frozen.values import freeze
from cannibal_hosts.recalculate import calculate, recalculate
from tests.books import HOOVER, PARTS, edited, load, make, parts_of, with_cells, zipped

SHEET = "xl/worksheets/sheet1.xml"


def calculated(data):
    return load(recalculate(data)[0]).active


def frozen(data):
    book = Book(recalculate(data)[0])
    freeze(book)
    return book.package.to_bytes()


def with_table(book, sheet):
    sheet.add_table(Table(displayName="List", ref="A1:C3"))
    book.defined_names["ceiling"] = DefinedName("ceiling", attr_text="FMC_MAX(1,0.25)")
    chart = BarChart()
    chart.add_data(Reference(sheet, 6, 1, 6, 3), titles_from_data=True)
    sheet.add_chart(chart, "L1")


@pytest.mark.parametrize(
    "call",
    [
        "CANN({})",
        "cann({})",
        "[1]!CANN({})",
        r"'C:\Users\O''Neil (x)\cannibal.xlam'!CANN({})",
        "_xludf.CANN({})",
        "_xlfn.SINGLE([1]!CANN({}))",
        "CANN({},,,)",
    ],
)
def test_each_form_that_excel_saves(call):
    data = make({"A1": "=" + call.format(HOOVER), "A2": '="CANN(,"&A1*6'})
    sheet = calculated(data)
    assert (sheet["A1"].value, sheet["A2"].value) == (pytest.approx(41 / 6), "CANN(,41")
    assert load(recalculate(data)[0], False).active["A1"].value == "=" + call.format(HOOVER)
    assert [cell.data_type for cell in load(frozen(data), False).active["A"]] == ["n", "f"]


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        ("EPP(100,,0.02)", 62.5),
        ("IFERROR(ICC(-1),7)", 7),
        ("SUM(ICC({100,-1}))", "#NUM!"),
        ("ICC(1/0)", "#DIV/0!"),
        ("ICC(Z9)", "#VALUE!"),
        ("ceiling*10", 8),
        ("INDEX(WRS_KIT(List[#All],0.9),2,1)", "00123"),
        ("INDEX(WRS_KIT(A:C,0.9),3,1)", "4E10"),
        ("SUM(ICC(List[unit_cost]))", 210),
        ("SUM(List[[#Data],[unit_cost]:[war_demand]])", 10503.7),
        ("ICC(List[[#This Row],[unit_cost]])", 180),
        ("_xlfn.SINGLE(B1:B3)", 9000),
        ("SUM(List[nothing])", "#REF!"),
    ],
)
def test_formulas(formula, value):
    assert calculated(make({"E2": f"={formula}"}, PARTS, with_table))["E2"].value == value


def test_shared_formulas_and_cells_without_addresses():
    data = with_cells(
        '<row><c><v>100</v></c><c><f t="shared" si="0" ref="B1:B2">[1]!ICC(A1,)+$A$1</f></c></row>'
        '<row><c><v>-1</v></c><c><f t="shared" si="0"/></c></row>'
    )
    fresh, calculation = recalculate(data)
    assert [cell.value for cell in load(fresh).active["B"]] == [102, "#NUM!"]
    assert calculation.errors() == ["'My sheet'!B2 #NUM!: item_cost is -1, which is too low. Type 0 or more."]
    assert b"<f" not in parts_of(frozen(data))[SHEET]


def test_a_copied_formula_moves_only_its_relative_references():
    before = "SUM(A1,$A1,A$1,B:C,$2:3,'A1'!A1)&\"A1\"&LOG10(TAX)*2+1E5"
    assert moved(before, (1, 1), (3, 2)) == "SUM(B3,$A3,B$1,C:D,$2:5,'A1'!B3)&\"A1\"&LOG10(TAX)*2+1E5"


def test_a_table_spills_and_only_the_cells_change():
    data = zipped(
        parts_of(make({"E1": "=WRS_KIT(A1:C9,0.9)"}, PARTS, with_table)) | {"xl/media/other.bin": b"\0kept"}
    )
    fresh = recalculate(data)[0]
    before, after = parts_of(data), parts_of(fresh)
    assert {name for name in after if before.get(name) != after[name]} == {
        *(SHEET, "xl/workbook.xml", "xl/metadata.xml", "xl/charts/chart1.xml"),
        *("[Content_Types].xml", "xl/_rels/workbook.xml.rels"),
    }
    assert b'cm="1"' in after[SHEET] and b'<f t="array" ref="E1:I3">' in after[SHEET]
    assert b"fullCalcOnLoad" not in after["xl/workbook.xml"]
    assert b'<pt idx="1"><v>5</v></pt>' in after["xl/charts/chart1.xml"]
    assert recalculate(fresh)[0] == fresh and not differences(Book(fresh), calculate(fresh))

    shorter = edited(fresh, "A1:C9", "A1:C2")
    assert "'My sheet'!E3: stored \"4E10\", calculated nothing" in differences(
        Book(shorter), calculate(shorter)
    )
    assert [cell.value for cell in calculated(shorter)["E"]] == ["Part", "00123", None]


@pytest.mark.slow
@pytest.mark.parametrize(
    "formula", ["=ICC(A1:A6000*{50,100})", ArrayFormula("C1:D6000", "=ICC(A1:A6000*{50,100})")]
)
def test_a_result_past_the_engines_own_limit_feeds_other_cells(formula):
    cells = {
        "C1": formula,
        "F1": "=SUM(C:D)",
        "F2": "=SUM(_xlfn.ANCHORARRAY(C1))",
        "H1": "=ICC(C1:D6000)",
        "F3": "=I6000",
    }
    data = make(cells, [[i] for i in range(1, 6001)])
    fresh, calculation = recalculate(data)
    assert [cell.value for cell in load(fresh).active["F"][:3]] == [3 * 3000 * 6001] * 2 + [240]
    assert not calculation.errors() and not differences(Book(fresh), calculate(fresh))
    assert "#SPILL!" in calculate(make({"C1": "=ICC(A1:A6000*{1,2})", "D5000": "mine"})).errors()[0]


@pytest.mark.parametrize(("stored", "column"), [(1, [1]), (999, [1, 2]), (0, [1, 2])])
def test_a_plain_formula_spills_unless_excel_stored_its_first_cell_alone(stored, column):
    data = with_cells(f'<row r="1"><c r="A1"><f>ICC({{50;100}})</f><v>{stored}</v></c></row>')
    assert [cell.value for cell in calculated(data)["A"]] == column


def test_a_shared_formula_that_spills_leaves_its_group_whole():
    first = '<c r="C1"><f t="shared" si="0" ref="C1:D1">ICC(A1,{0.1;0.2})</f></c>'
    data = with_cells(
        f'<row r="1"><c><v>10</v></c><c><v>20</v></c>{first}<c r="D1"><f t="shared" si="0"/></c></row>'
    )
    assert list(calculated(recalculate(data)[0]).values) == [(10, 20, 1, 2), (None, None, 2, 4)]


def test_a_blocked_spill_overwrites_nothing():
    fresh, calculation = recalculate(make({"E1": "=WRS_KIT(A1:C3,0.9)", "F2": "mine"}, PARTS))
    assert load(fresh).active["F2"].value == "mine" and "#SPILL!" in calculation.errors()[0]


def test_a_fixed_block_is_padded_or_cut_with_a_warning():
    blocks = {
        "A1": ArrayFormula("A1:A3", "=ICC({50;100})"),
        "B1": ArrayFormula("B1:B2", "=ICC({50;100;150})"),
    }
    fresh, calculation = recalculate(make(blocks))
    assert list(load(fresh).active.values) == [(1, 1), (2, 2), ("#N/A", None)]
    assert list(calculation.warnings) == [("My sheet", (1, 2))]


@pytest.mark.parametrize("formula", ["OTHERADDIN(1)", "[2]Sheet1!A1", "RAND()"])
def test_what_the_engine_cannot_do_keeps_its_value_with_a_warning(formula):
    data = with_cells(f'<row r="1"><c r="A1"><f>{formula}</f><v>50</v></c><c r="B1"><f>ICC(A1)</f></c></row>')
    fresh, calculation = recalculate(data)
    assert list(load(fresh).active.values) == [(50, 1)]
    assert "not recalculated" in calculation.warnings["My sheet", (1, 1)]


def test_check_sees_a_small_change_in_a_tiny_value():
    data = with_cells('<row r="1"><c r="A1"><f>F_KN(6,10,0.001,10)</f><v>1.7746E-96</v></c></row>')
    assert len(differences(Book(data), calculate(data))) == 1


def test_freezing_keeps_text_as_text_and_other_formulas_live():
    names = ["=1+1", "_x0041_ ", "@x"]
    rows = [PARTS[0], *([f"part {i}", 10, 1] for i in range(3))]
    data = make(
        {"E1": "=WRS_KIT(A1:C4,0.9)", "K1": "=SUM(_xlfn.ANCHORARRAY(E1))", "K2": "=ceiling"}, rows, with_table
    )
    for i, name in enumerate(names):
        data = edited(data, f"part {i}", name.replace("_x", "_x005F_x"))
    result = frozen(data)
    sheet = load(result, False).active
    assert [Book(result).sheets["My sheet"].value((row, 5)) for row in (2, 3, 4)] == [
        n.strip() for n in names
    ]
    assert (sheet["E2"].data_type, sheet["K1"].value, sheet["K2"].value) == ("s", "=SUM($E$1:$I$4)", 0.8)
    assert "xl/charts/chart1.xml" in parts_of(result) and not differences(Book(result), calculate(result))


def test_freezing_drops_the_link_to_the_senders_add_in_and_the_stale_chain():
    office = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    links = f'<Relationship Id="a" Type="{office}/externalLink" Target="externalLinks/externalLink1.xml"/>'
    links += f'<Relationship Id="b" Type="{office}/calcChain" Target="calcChain.xml"/></Relationships>'
    data = edited(make({"A1": "=[1]!ICC(50)"}), "</Relationships>", links, "xl/_rels/workbook.xml.rels")
    listed = (
        f'</sheets><externalReferences><externalReference xmlns:r="{office}" r:id="a"/></externalReferences>'
    )
    main = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
    extra = {
        "xl/calcChain.xml": f'<calcChain {main}><c r="A1" i="1"/></calcChain>',
        "xl/externalLinks/externalLink1.xml": f"<externalLink {main}/>",
        "xl/externalLinks/_rels/externalLink1.xml.rels": (
            '<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">'
            f'<Relationship Id="c" Type="{office}/externalLinkPath" Target="cannibal.xlam" '
            'TargetMode="External"/></Relationships>'
        ),
    }
    result = frozen(zipped(parts_of(edited(data, "</sheets>", listed, "xl/workbook.xml")) | extra))
    assert not any(
        word in content + name.encode()
        for name, content in parts_of(result).items()
        for word in (b"external", b"calcChain")
    )
    assert load(result).active["A1"].value == 1


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_no_entity_is_resolved(tmp_path, encoding):
    (tmp_path / "mine.txt").write_text("private")
    parts = parts_of(make({"A1": "word", "B1": "=A1"}))
    doctype = f'<!DOCTYPE worksheet [<!ENTITY e SYSTEM "{(tmp_path / "mine.txt").as_uri()}">]>'
    parts[SHEET] = (doctype + parts[SHEET].decode().replace("word", "&e;")).encode(encoding)
    with pytest.raises(CannibalError, match="document type"):
        recalculate(zipped(parts))
