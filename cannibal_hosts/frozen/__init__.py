"""A frozen copy: values in place of our functions, a notice that says so, and no invitation to type."""

from cannibal_hosts.embedded.cells import LiveBook, Ref
from cannibal_hosts.embedded.scope import Scope, mentioned
from cannibal_hosts.files.xlsx.areas import Area
from cannibal_hosts.files.xlsx.book import Book
from cannibal_hosts.files.xlsx.package import CHART
from cannibal_hosts.files.xlsx.results import Calculation, Where, label
from cannibal_hosts.files.xlsx.sheet import Sheet
from cannibal_hosts.files.xlsx.version import built_by
from cannibal_hosts.frozen import inputs
from cannibal_hosts.frozen.notice import announce
from cannibal_hosts.frozen.values import freeze

NOTICE = "Frozen copy: Cannibal's answers are fixed values, and do not follow a change to any input."
_MOST_NAMED = 3


def frozen_copy(calculated: bytes, calculation: Calculation) -> tuple[bytes, int]:
    """A copy of a workbook that has this calculation stored, and the number of formulas that became values.

    One that calls none of our functions has nothing to freeze, and gets no notice.
    """
    book = Book(calculated)
    fed = _inputs(book)
    first = (book.visible_sheets or [*book.sheets.values()])[0]
    in_use = _ranges_in_use(book, first)
    count = freeze(book)
    if not count:
        return calculated, 0
    if built_by(book):
        inputs.close_inputs(book, [book.sheets[name] for name in {first.name: [], **fed}])
    else:
        for name, areas in fed.items():
            inputs.warn_on_input(book.sheets[name], areas)
    announce(book, first, NOTICE + _on_stale(calculation.stale), in_use)
    return book.package.to_bytes(), count


def _on_stale(stale: list[Where]) -> str:
    """The reader does not see the command's warnings."""
    named = ", ".join(map(label, stale[:_MOST_NAMED])) + " and others" * (len(stale) > _MOST_NAMED)
    return f" Stale formulas: {len(stale):,}. Do not rely on {named}." if stale else ""


def _inputs(book: Book) -> dict[str, list[Area]]:
    """The ranges that our functions read, themselves or through other formulas, by sheet."""
    workbook = LiveBook(book)
    waiting: list[Ref] = []
    for sheet in workbook.sheets.values():
        for formula in sheet.stored.formulas:
            if workbook.names.calls_ours(formula.text, sheet.name):
                waiting += mentioned(formula.text, Scope.of(sheet, formula)).refs
            else:
                sheet.pending.add(formula.area, formula)
    found: dict[str, list[Area]] = {}
    while waiting:
        sheet, area = waiting.pop()
        found.setdefault(sheet.name, []).append(area)
        while feeder := sheet.pending.first(area):
            sheet.pending.remove(feeder.area)
            waiting += mentioned(feeder.text, Scope.of(sheet, feeder)).refs
    return found


def _ranges_in_use(book: Book, first: Sheet) -> list[Area]:
    """The ranges of a sheet that any formula, name, rule or chart reads."""
    workbook, package = LiveBook(book), book.package
    readers = []
    for sheet in workbook.sheets.values():
        readers += [(formula.text, Scope.of(sheet, formula)) for formula in sheet.stored.formulas]
        rules = sheet.stored.root.iter("{*}formula", "{*}formula1", "{*}formula2")
        readers += [(rule.text or "", Scope.at_start(sheet)) for rule in rules]
    series = [item for part in package.of_type(CHART) for item in package.xml(part).iter("{*}f")]
    names = [item for (_, name), item in book.names.items() if not name.startswith("_xlnm.print")]
    readers += [(item.text or "", Scope.at_start(workbook.sheets[first.name])) for item in [*series, *names]]
    refs = {ref for text, scope in readers for ref in mentioned(text, scope).refs}
    return [ref.area for ref in refs if ref.sheet.name == first.name]
