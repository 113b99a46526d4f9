"""The limits of Excel's that Microsoft's validator does not know.

The figures are from Microsoft's "Excel specifications and limits", and the rest from what XlsxWriter refuses.
"""

import re
from collections import Counter
from itertools import combinations

from openpyxl.utils import FORMULAE

from cannibal_hosts.files.xlsx.areas import Area
from cannibal_hosts.files.xlsx.book import Book
from cannibal_hosts.files.xlsx.cell_index import CellIndex
from cannibal_hosts.files.xlsx.results import label
from cannibal_hosts.files.xlsx.sheet import Form, string_of
from cannibal_hosts.formulas.references import cells_of
from cannibal_hosts.formulas.tokens import tokens

FORMULA_LENGTH, LEVELS, ARGUMENTS, LITERAL_LENGTH = 8192, 64, 255, 255
CELL_LENGTH, SHEET_NAME_LENGTH, NAME_LENGTH, HEADER_LENGTH = 32_767, 31, 255, 255
RULE_LENGTHS = {"promptTitle": 32, "errorTitle": 32, "prompt": 255, "error": 255}
ROW_POINTS, COLUMN_CHARACTERS = 409.5, 256
#: Excel 2007's functions, which alone are stored with no prefix. openpyxl's list lacks those that are added.
PLAIN_FUNCTIONS = FORMULAE | {"DATEDIF", "STDEV", "STDEVA", "STDEVPA", "DOLLAR"}
_LIKE_R1C1 = re.compile(r"R\d*(C\d*)?|C\d*", re.IGNORECASE)
_NAME = re.compile(r"(?!\d)[\w\\][\w.\\?]*")


def faults(data):
    book = Book(data)
    found = [*_sheet_names(book), *_names(book), *_tables(book), *_texts(book)]
    for sheet in book.sheets.values():
        found += [*_formulas(sheet), *_rules(sheet), *_page(sheet)]
    return found


def formula_faults(formula):
    if len(formula) > FORMULA_LENGTH:
        yield f"has {len(formula):,} characters"
    brackets = []  # Each one that is open: whether it is a call's, and its commas so far.
    for token in tokens(formula):
        if token.call or token.source in ("(", "{"):
            brackets.append([bool(token.call), 0])
        if token.call and sum(is_call for is_call, _ in brackets) == LEVELS + 1:
            yield f"nests over {LEVELS} levels"
        if token.call and not (token.ours or token.call in PLAIN_FUNCTIONS or "_xl" in token.source):
            yield f"calls {token.call} with no _xlfn. before it"
        if token.source == "," and brackets:
            brackets[-1][1] += 1
        if token.source in (")", "}") and brackets:
            is_call, commas = brackets.pop()
            if is_call and commas >= ARGUMENTS:
                yield f"passes {commas + 1} arguments"
        if token.source.startswith('"') and len(token.source[1:-1].replace('""', '"')) > LITERAL_LENGTH:
            yield f"has a text of over {LITERAL_LENGTH} characters"
    if brackets:
        yield "leaves a bracket open"


def _sheet_names(book):
    for name in book.sheet_names:
        if name.lower() == "history":
            yield "Excel reserves the sheet name History"
        if not 0 < len(name) <= SHEET_NAME_LENGTH or re.search(r"[\[\]:*?/\\]|^'|'$", name):
            yield f"{name} is no name for a sheet"
    yield from (f"Two sheets are named {name}" for name in _repeated(book.sheet_names))
    if not book.visible_sheets:
        yield "No sheet is visible"


def _names(book):
    defined = book.root.findall("{*}definedNames/{*}definedName")
    scoped = [(item.get("localSheetId", ""), item.get("name")) for item in defined]
    scoped += [("", table.name) for table in book.tables.values()]
    for _, name in scoped:
        if (
            cells_of(name)
            or _LIKE_R1C1.fullmatch(name)
            or not _NAME.fullmatch(name)
            or len(name) > NAME_LENGTH
        ):
            yield f"{name} is no name for a range"
    yield from (f"{name} is defined twice" for name in _repeated(map("!".join, scoped)))
    for item in defined:
        yield from (f"The name {item.get('name')} {fault}" for fault in formula_faults(item.text or ""))


def _tables(book):
    for table in book.tables.values():
        sheet, area = book.sheets[table.sheet], table.area
        headers = [sheet.value(place) for place in area._replace(bottom=area.top).places()]
        if table.header and headers != table.columns:
            yield f"The table {table.name} names its columns otherwise than its cells do"
        yield from (f"The table {table.name} has two columns {name}" for name in _repeated(table.columns))
        blocks = [formula.area for formula in sheet.formulas if formula.area.cells > 1]
        if any(map(area.meets, [*blocks, *sheet.merged])):
            yield f"The table {table.name} holds an array of several cells, or merged ones"
    for one, other in combinations(book.tables.values(), 2):
        if one.sheet == other.sheet and one.area.meets(other.area):
            yield f"The tables {one.name} and {other.name} overlap"


def _texts(book):
    package = book.package
    shared = package.related(book.part, "sharedStrings").values()
    for part in [*shared, *(sheet.part for sheet in book.sheets.values())]:
        for item in package.xml(part).iter("{*}si", "{*}is", "{*}v"):
            if len(item.text or string_of(item)) > CELL_LENGTH:
                yield f"{part} has a cell of over {CELL_LENGTH:,} characters"


def _formulas(sheet):
    arrays = CellIndex()
    for formula in sheet.formulas:
        found = list(formula_faults(formula.text))
        if not arrays.add(formula.area, formula):
            found.append("lies inside another's array")
        if formula.form is Form.FIXED and any(map(formula.area.meets, sheet.merged)):
            found.append("is an array over merged cells")
        yield from (f"{label((sheet.name, formula.place))} {fault}" for fault in found)


def _rules(sheet):
    ruled = CellIndex()
    for rule in sheet.root.iterfind("{*}dataValidations/{*}dataValidation"):
        cells = rule.get("sqref")
        for attribute, most in RULE_LENGTHS.items():
            if len(rule.get(attribute, "")) > most:
                yield f"The rule of {sheet.name}!{cells} has a {attribute} of over {most} characters"
        if not all([ruled.add(Area.parse(area), rule) for area in cells.split()]):  # noqa: C419
            yield f"{sheet.name}!{cells} has two rules"
    for item in sheet.root.iter("{*}formula", "{*}formula1", "{*}formula2"):
        found = list(formula_faults(item.text or ""))
        if any(token.source == "{" or token.parts for token in tokens(item.text or "")):
            found.append("has an array constant or a table's name")
        yield from (f"A rule on {sheet.name} {fault}" for fault in found)


def _page(sheet):
    if any(len(item.text or "") > HEADER_LENGTH for item in sheet.root.iterfind("{*}headerFooter/*")):
        yield f"{sheet.name} has a header or footer of over {HEADER_LENGTH} characters"
    if any(float(row.get("ht")) > ROW_POINTS for row in sheet.root.iterfind("{*}sheetData/{*}row[@ht]")):
        yield f"{sheet.name} has a row of over {ROW_POINTS} points"
    if any(float(span.get("width", 0)) > COLUMN_CHARACTERS for span in sheet.root.iterfind("{*}cols/{*}col")):
        yield f"{sheet.name} has too wide a column"


def _repeated(names):
    return [name for name, count in Counter(map(str.casefold, names)).items() if count > 1]
