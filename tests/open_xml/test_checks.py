"""Each check finds the fault that it is for, and passes a workbook that is just within the limit."""

import pytest
from openpyxl.formatting.rule import FormulaRule
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.formula import ArrayFormula
from openpyxl.worksheet.table import Table

from cannibal_hosts.files.xlsx.fonts import order_fonts
from cannibal_hosts.files.xlsx.package import Package
from tests.books import edited, make
from tests.open_xml import limits, validator


def formula(text):
    return make({"A1": f"={text}"})


def rules(*areas, **attributes):
    def prepare(_, sheet):
        for area in areas:
            sheet.add_data_validation(DataValidation(sqref=area, **attributes))

    return make(prepare=prepare)


def named(name):
    return make(prepare=lambda book, _: book.defined_names.add(DefinedName(name, attr_text="1")))


def titled(name):
    return make(prepare=lambda _, sheet: setattr(sheet, "title", name))


def headed(length):
    return make(prepare=lambda _, sheet: setattr(sheet.oddHeader.center, "text", "x" * (length - len("&C"))))


def coloured(test):
    return make(prepare=lambda _, sheet: sheet.conditional_formatting.add("A1", FormulaRule([test])))


def tabled(cells):
    table = Table(displayName="Parts", ref="A1:A3")
    return make({"A1": "part", **cells}, prepare=lambda _, sheet: sheet.add_table(table))


def text_cell(length):
    return edited(make({"A1": 1}), 't="n"><v>1</v>', f't="inlineStr"><is><t>{"x" * length}</t></is>')


#: What is said, and a maker of a workbook with the argument that is within the limit and the one past it.
CASES = [
    ("8,193 characters", lambda n: formula("1" + " " * (n - 3) + "+1"), 8192, 8193),
    ("over 64 levels", lambda n: formula("ABS((" * n + "1" + "))" * n), 64, 65),
    ("256 arguments", lambda n: formula(f"SUM({{1,2}}{',1' * (n - 1)})"), 255, 256),
    ("text of over 255", lambda n: formula('"""' + "x" * (n - 1) + '"'), 255, 256),
    ("no _xlfn.", formula, "_xlfn.BINOM.DIST(1,2,0.5,TRUE)", "BINOM.DIST(1,2,0.5,TRUE)"),
    ("bracket open", formula, "SUM(1)", "SUM(1"),
    ("prompt of over", lambda n: rules("A1", prompt="x" * n), 255, 256),
    ("errorTitle of over", lambda n: rules("A1", errorTitle="x" * n), 32, 33),
    ("two rules", lambda area: rules("A1:A5", area), "A6", "A5"),
    ("array constant", coloured, "OR(A1=1,A1=2)", "OR(A1={1,2})"),
    ("no name for a range", named, "goal", "FMC75"),
    ("no name for a range", named, "rate", "r"),
    ("reserves", titled, "Past", "history"),
    ("no name for a sheet", titled, "Pilot's", "Pilots'"),
    ("header or footer", headed, 255, 256),
    ("cell of over", text_cell, 32_767, 32_768),
    ("array of several", lambda area: tabled({"A2": ArrayFormula(area, "=1")}), "A2", "A2:A3"),
    (
        "otherwise than",
        lambda name: edited(tabled({}), '"part"', name, "xl/tables/table1.xml"),
        '"part"',
        '"p"',
    ),
    ("another's array", lambda cell: make({"A1": ArrayFormula("A1:A2", "=1"), cell: "=2"}), "A3", "A2"),
]


@pytest.mark.slow
@pytest.mark.parametrize(("words", "maker", "within", "past"), CASES, ids=[case[0] for case in CASES])
def test_a_limit(words, maker, within, past):
    assert limits.faults(maker(within)) == []
    (fault,) = limits.faults(maker(past))
    assert words in fault


@pytest.mark.slow
@pytest.mark.skipif(not validator.PROGRAM, reason=validator.MISSING)
def test_the_validator_objects_to_openpyxls_fonts_until_they_are_in_order():
    package = Package(make({"A1": 1}))
    assert "font[1]" in validator.faults(package.to_bytes())[0]
    order_fonts(package)
    assert validator.faults(package.to_bytes()) == []
