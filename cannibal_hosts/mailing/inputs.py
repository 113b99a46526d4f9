"""Keeping a copy from inviting input that its answers will not follow."""

from collections.abc import Collection

from cannibal_hosts.embedded.cells import LiveBook, Ref
from cannibal_hosts.embedded.scope import Scope, mentioned
from cannibal_hosts.files.xlsx.areas import Area
from cannibal_hosts.files.xlsx.book import Book
from cannibal_hosts.files.xlsx.package import child
from cannibal_hosts.files.xlsx.results import Where
from cannibal_hosts.files.xlsx.sheet import Sheet
from cannibal_hosts.formulas.names import Names
from cannibal_hosts.formulas.references import areas_of

_MOST_RANGES = 1000  # In one validation rule.
# Version 1.0 had no name for its invitation: this line of its first sheet, and the one above it.
_FIRST_KEY = "Key: blue on yellow"
_TOP_LINES = Area(2, 1, 9, 1)


def ranges_read(
    book: Book, readers: Collection[Where], not_through: Collection[Where] = ()
) -> dict[str, list[Area]]:
    """The ranges that these formulas read, themselves or through others, by sheet."""
    waiting: list[Ref] = []
    for sheet in LiveBook(book).sheets.values():
        for formula in sheet.stored.formulas:
            if (sheet.name, formula.place) in readers:
                waiting += mentioned(formula.text, Scope.of(sheet, formula)).refs
            elif (sheet.name, formula.place) not in not_through:
                sheet.pending.add(formula.area, formula)
    found: dict[str, set[Area]] = {}
    while waiting:
        sheet, area = waiting.pop()
        found.setdefault(sheet.name, set()).add(area)
        while feeder := sheet.pending.first(area):
            sheet.pending.remove(feeder.area)
            waiting += mentioned(feeder.text, Scope.of(sheet, feeder)).refs
    return {name: sorted(areas, key=lambda area: (-area.cells, area)) for name, areas in found.items()}


def warn_on_input(sheet: Sheet, inputs: list[Area], title: str, message: str) -> None:
    """These cells warn when they are chosen or changed. The sheet's own rules stay."""
    prompt = {"showInputMessage": "1", "promptTitle": title, "prompt": message}
    taken = []
    for rule in sheet.root.iter("{*}dataValidation"):
        areas = areas_of(rule.get("sqref") or rule.findtext("{*}sqref") or "")
        taken += areas
        if not rule.get("prompt") and any(area.meets(cells) for area in areas for cells in inputs):
            sheet.package.edit(sheet.part)
            rule.attrib.update(list(prompt.items()))
    free = []
    for area in inputs[:_MOST_RANGES]:
        if not any(map(area.meets, taken)):  # A cell can have only one rule.
            taken.append(area)
            free.append(area)
    if free:
        rules = sheet.section("dataValidations")
        alert = {"showErrorMessage": "1", "errorStyle": "warning", "errorTitle": title, "error": message}
        rule = child(
            rules, "dataValidation", type="custom", sqref=" ".join(map(str, free)), **prompt, **alert
        )
        child(rule, "formula1").text = "FALSE"
        rules.set("count", str(len(rules)))


def clear_invitation(book: Book) -> None:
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
