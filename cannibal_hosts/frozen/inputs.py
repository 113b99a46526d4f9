"""Keeping a frozen copy from inviting input that its answers will not follow."""

from cannibal_hosts.files.xlsx.areas import Area
from cannibal_hosts.files.xlsx.book import Book
from cannibal_hosts.files.xlsx.package import child, remove
from cannibal_hosts.files.xlsx.sheet import Sheet
from cannibal_hosts.formulas.names import Names
from cannibal_hosts.formulas.references import areas_of

_TITLE = "Frozen copy"
_MESSAGE = "The answers that rest on this cell are fixed values. They will not follow a change."
_PROMPT = {"showInputMessage": "1", "promptTitle": _TITLE, "prompt": _MESSAGE}
_MOST_RANGES = 1000  # In one validation rule.
# Version 1.0 had no name for its invitation: this line of its first sheet, and the one above it.
_FIRST_KEY = "Key: blue on yellow"
_TOP_LINES = Area(2, 1, 9, 1)


def warn_on_input(sheet: Sheet, inputs: list[Area]) -> None:
    """In the user's own workbook, these cells warn when they are chosen or changed. Its rules stay."""
    taken = []
    for rule in sheet.root.iter("{*}dataValidation"):
        areas = areas_of(rule.get("sqref") or rule.findtext("{*}sqref") or "")
        taken += areas
        if not rule.get("prompt") and any(area.meets(cells) for area in areas for cells in inputs):
            sheet.package.edit(sheet.part)
            rule.attrib.update(list(_PROMPT.items()))
    free = []
    for area in sorted(set(inputs), key=lambda area: (-area.cells, area))[:_MOST_RANGES]:
        if not any(map(area.meets, taken)):  # A cell can have only one rule.
            taken.append(area)
            free.append(area)
    if free:
        rules = sheet.section("dataValidations")
        alert = {"showErrorMessage": "1", "errorStyle": "warning", "errorTitle": _TITLE, "error": _MESSAGE}
        rule = child(
            rules, "dataValidation", type="custom", sqref=" ".join(map(str, free)), **_PROMPT, **alert
        )
        child(rule, "formula1").text = "FALSE"
        rules.set("count", str(len(rules)))


def close_inputs(book: Book, sheets: list[Sheet]) -> None:
    """In one of our workbooks, the inputs lose their colours and lists, and their sheets are protected.

    There is no password, and the reader may still filter and set widths.
    """
    input_styles = set()
    for sheet in sheets:
        for rule in sheet.root.iterfind("{*}dataValidations/{*}dataValidation"):
            filled = (next(sheet.filled(area), None) for area in areas_of(rule.get("sqref", "")))
            input_styles |= {sheet.cell(place).get("s") for place in filled if place}
        remove(sheet.root.find("{*}dataValidations"))
        protection = sheet.section("sheetProtection")
        protection.attrib.update({"sheet": "1", "formatColumns": "0", "formatRows": "0", "autoFilter": "0"})
    _plain_styles(book, input_styles)
    _clear_invitation(book)


def _plain_styles(book: Book, input_styles: set[str | None]) -> None:
    """Every style with an input's font or fill gets the workbook's first, which is plain."""
    for part in book.package.related(book.part, "styles").values():
        styles = book.package.edit(part).findall("{*}cellXfs/{*}xf")
        inputs = [style for number, style in enumerate(styles) if str(number) in input_styles]
        for attribute in ("fontId", "fillId"):
            marks = {style.get(attribute) for style in inputs}
            for style in styles:
                if style.get(attribute) in marks:
                    style.set(attribute, "0")


def _clear_invitation(book: Book) -> None:
    """The lines that say what to type, and the key to the colours."""
    if named := Names(book).named_cells("invitation"):
        sheet, area = book.sheets[named[0]], named[1]
    else:
        sheet = next(iter(book.sheets.values()))
        keys = [
            row for row, _ in sheet.filled(_TOP_LINES) if str(sheet.value((row, 1))).startswith(_FIRST_KEY)
        ]
        if not keys:
            return
        area = Area(keys[0] - 1, 1, keys[0], 1)
    formulas = {formula.place for formula in sheet.formulas}
    for place in [place for place in sheet.filled(area) if place not in formulas]:
        sheet.store(place, None)
