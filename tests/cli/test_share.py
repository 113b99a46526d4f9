"""cannibal share: its options, its refusals, and what it keeps of a file."""

import re

import pytest
from openpyxl.chart import LineChart, Reference
from openpyxl.formatting.rule import FormulaRule
from openpyxl.packaging.relationship import Relationship
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.workbook.external_link.external import ExternalBook, ExternalLink
from openpyxl.worksheet.datavalidation import DataValidation

import udfs
from cannibal_core import CannibalError
from cannibal_hosts.share import share, survey
from cannibal_hosts.share.varying import read_options
from tests.books import PARTS, cannibal, edited, load, make, parts_of, zipped

CELLS = {
    "E1": 0.9,
    "E2": 54,
    "E3": "WWA",
    "E4": "=E2*2",
    "F1": "=INDEX(WRS_KIT(A1:C3,E1),2,2)",
    "F2": "=ICC(E2)",
}


def prepare(book, sheet):
    book.create_sheet("Workings")["A1"] = "Mine"
    for name, text in {"goal": "'My sheet'!$E$1", "both": "'My sheet'!$E$1:$E$2", "rate": "0.5"}.items():
        book.defined_names[name] = DefinedName(name, attr_text=text)
    sheet.add_data_validation(rule := DataValidation("custom", formula1="E1>0", prompt="Above 0"))
    rule.add("E1:E2")
    chart = LineChart()
    chart.add_data(Reference(sheet, 2, 2, 2, 3))
    sheet.add_chart(chart, "H5")


@pytest.fixture(scope="module")
def data():
    return make(CELLS, PARTS, prepare)


@pytest.mark.slow
def test_the_command_writes_a_copy_and_leaves_its_input(tmp_path, data):
    book, out = tmp_path / "in.xlsx", tmp_path / "out.xlsx"
    book.write_bytes(data)
    done = cannibal("share", book, "-o", out, "--vary", "goal=80%, 0.95")
    assert (done.returncode, done.stderr) == (0, "")
    assert "Live formulas: 1. With answers stored for 3 combinations: 1." in done.stdout
    assert book.read_bytes() == data
    assert load(out.read_bytes()).active["F2"].value == pytest.approx(1.08)


@pytest.mark.slow
@pytest.mark.parametrize(
    "options", [["-o", "out.xlsx", "--vary", "nothing=1"], ["-o", "out.xlsm"], ["-o", "in.xlsx"]]
)
def test_bad_input_gets_one_line_and_no_file(tmp_path, data, options):
    (tmp_path / "in.xlsx").write_bytes(data)
    done = cannibal("share", tmp_path / "in.xlsx", options[0], tmp_path / options[1], *options[2:])
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1)
    assert [path.name for path in tmp_path.iterdir()] == ["in.xlsx"]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["goal"], "Give a cell and its values"),
        (["goal="], "Give a cell and its values"),
        (["goal=0.8,,0.9"], "Give a cell and its values"),
        (["goals=0.8"], "Did you mean goal"),
        (["Nowhere!A1=1"], "sheet"),
        (["E1=0.8"], "no sheet"),
        (["both=1"], "2 cells"),
        (["rate=1"], "a formula or a constant"),
        (["My sheet!E4=1"], "holds a formula"),
        (["goal=high"], "not a number"),
        (["goal=1e999"], "finite"),
        (["goal=0.8", "goal=0.7"], "twice"),
        (["goal=0.8", "'my sheet'!$E$1=0.7"], "twice"),
        ([f"My sheet!E{row}=" + ",".join(map(str, range(30))) for row in (1, 2)], "limit of 500"),
    ],
)
def test_a_bad_vary_is_refused_with_its_cause(data, options, cause):
    with pytest.raises(CannibalError, match=cause):
        share(data, read_options(options))


def test_a_drop_down_lists_the_values_and_the_present_one(data):
    book = load(share(data, read_options(["goal=80%,0.8,0.95", "My sheet!E3=007,=1+1"])).data, values=False)
    rules = {str(rule.sqref): rule for rule in book.active.data_validations.dataValidation}

    def choices(cell):
        sheet, block = rules[cell].formula1.split("!")
        return [(choice.value, choice.data_type) for (choice,) in book[sheet][block]]

    assert choices("E1") == [(0.8, "n"), (0.9, "n"), (0.95, "n")]
    assert choices("E3") == [("007", "s"), ("=1+1", "s"), ("WWA", "s")]
    assert (rules["E1"].type, rules["E1"].prompt) == ("list", "Above 0")
    assert rules["E2"].formula1 == "E2>0"


def test_a_call_is_worked_out_only_for_the_cells_that_reach_it(data, monkeypatch):
    calls, evaluate = [], survey.evaluate
    monkeypatch.setattr(survey, "evaluate", lambda f, grids: calls.append(f.name) or evaluate(f, grids))
    copy = share(data, {"goal": [0.8, 0.9], "My sheet!E2": [1, 2, 54]})
    assert (copy.combinations, calls.count("WRS_KIT")) == (6, 2)


def test_a_value_that_gives_an_error_is_reported(data):
    (line,) = share(data, {"goal": [80]}).errors
    assert line.startswith("With 'My sheet'!E1 = 80: 'My sheet'!F1 #NUM!")
    assert "For 80% type" in line


@pytest.mark.parametrize(
    ("formula", "signs"),
    [
        ("LOT_COST($A$1:$A$2,1,1)", []),
        ("LOT_COST($A$1:$A2,B$1,1)", ["ROW($A2)<>ROW($A$2)", "COLUMN(B$1)<>COLUMN($B$1)"]),
        ("LOT_COST(A:A,1,1)", ["COLUMN(A$1)<>COLUMN($A$1)"]),
        ("LOT_COST($A$1:$A$2,ROW(),1)", ["ROW(D5)<>ROW($D$5)", "COLUMN(D5)<>COLUMN($D$5)"]),
    ],
)
def test_a_stored_formula_watches_each_way_that_it_could_be_copied(formula, signs):
    copy = share(make({"D5": "=" + formula}, [[1, 2], [3, 4]]))
    text = load(copy.data, values=False).active["D5"].value.text
    assert re.findall(r"\w+\([$\w]+\)<>\w+\([$\w]+\)", text) == signs
    assert (copy.warnings, copy.errors) == ([], [])


def test_all_else_is_kept(data):
    before, after = parts_of(data), parts_of(share(data).data)
    assert after["xl/drawings/drawing1.xml"] == before["xl/drawings/drawing1.xml"]
    book = load(zipped(after), values=False)
    assert book.sheetnames == ["My sheet", "Workings", "About this copy", "Workings 2", "Stored"]
    assert [book["Workings"]["A1"].value, book.active["A2"].value, book.active["E4"].value] == [
        "Mine",
        "00123",
        "=E2*2",
    ]


def test_a_chart_of_a_table_that_varies_gets_no_empty_text():
    def chart(_book, sheet):
        chart = LineChart()
        chart.add_data(Reference(sheet, 10, 2, 10, 30))
        sheet.add_chart(chart, "M5")

    copy = share(make({"E1": 0.5, "G1": "=WRS_BUY_LIST(A1:C3,E1)"}, PARTS, chart), {"E1": [0.99]}).data
    block = re.search(r"Workings!([$A-Z0-9:]+)", parts_of(copy)["xl/charts/chart1.xml"].decode())[1]
    drawn = [cell.value for (cell,) in load(copy)["Workings"][block]]
    costs = [row[3] for row in udfs.WRS_BUY_LIST(PARTS, 0.5)[1:]]
    assert drawn == costs + ["#N/A"] * (29 - len(costs))


def test_no_setting_lets_an_old_answer_stand():
    def manual(book, _sheet):
        book.calculation.calcMode = "manual"

    book = load(share(make(CELLS, PARTS, manual)).data)
    assert (book.calculation.calcMode, book.security.lockStructure) == (None, True)


def test_sharing_a_copy_again_makes_no_new_claim(data):
    copy = share(data).data
    assert load(share(copy).data).sheetnames == load(copy).sheetnames
    with pytest.raises(CannibalError, match="already"):
        share(copy, {"goal": [0.8]})


def test_the_link_to_the_add_in_is_left_out():
    def link(book, _sheet):
        book._external_links.append(external := ExternalLink(externalBook=ExternalBook(id="rId1")))
        external.file_link = Relationship(
            type="externalLinkPath", Target="cannibal.xlam", TargetMode="External"
        )

    data = make({"A1": 5, "B1": "=[1]!ICC(A1)"}, prepare=link)
    assert any(b"xlam" in part for part in parts_of(data).values())
    assert not any(b"xlam" in part or b"[1]" in part for part in parts_of(share(data).data).values())


def test_macros_are_left_out(data):
    data = edited(
        data,
        "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml",
        'application/vnd.ms-excel.sheet.macroEnabled.main+xml"/>'
        '<Default Extension="bin" ContentType="application/vnd.ms-office.vbaProject',
        "[Content_Types].xml",
    )
    kind = "http://schemas.microsoft.com/office/2006/relationships/vbaProject"
    link = f'<Relationship Id="macros" Type="{kind}" Target="vbaProject.bin"/></Relationships>'
    data = edited(data, "</Relationships>", link, "xl/_rels/workbook.xml.rels")
    copy = share(zipped(parts_of(data) | {"xl/vbaProject.bin": b"macros"}))
    everything = b"".join(name.encode() + content for name, content in parts_of(copy.data).items())
    assert b"vbaProject" not in everything
    assert b"macroEnabled" not in everything
    assert copy.warnings == ["The workbook's macros were left out."]


def test_conditional_formats_lose_our_functions():
    def formats(_book, sheet):
        sheet.conditional_formatting.add("A1:A2", FormulaRule(["ICC(A1)>1"]))
        sheet.conditional_formatting.add("B1:B2", FormulaRule(["LOT_COST({1,2},B1,1)>3"]))

    sheet = load(share(make(rows=[[10, 1], [90, 5]], prepare=formats)).data, values=False).active
    rules = {str(block.sqref): block.rules[0].formula[0] for block in sheet.conditional_formatting}
    assert list(rules) == ["A1:A2", "B1", "B2"]
    assert "A1*0.02" in rules["A1:A2"]
    assert rules["B1"] != rules["B2"]
    assert not any("ICC" in text or "LOT_COST" in text for text in rules.values())


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        ({"G1": "=WRS_BUY_LIST(A1:C3,E1)", "G12": "Mine"}, "G1 has no room"),
        ({"G1": "=_xlfn.MAP(E1,_xlfn.LAMBDA(_xlpm.x,ICC(_xlpm.x)))"}, "G1 cannot be shared.*LAMBDA"),
        ({"G1": "=WRS_KIT(A1:C3,RAND())"}, "G1 cannot be shared.*RAND"),
    ],
)
def test_what_cannot_be_shared_is_refused(cells, cause):
    with pytest.raises(CannibalError, match=cause):
        share(make({"E1": 0.5} | cells, PARTS), {"E1": [0.9999]})
