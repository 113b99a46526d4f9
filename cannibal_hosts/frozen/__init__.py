"""A frozen copy: values in place of our functions, a notice that says so, and no invitation to type."""

from cannibal_hosts.embedded.cells import LiveBook
from cannibal_hosts.embedded.scope import Scope, mentioned
from cannibal_hosts.files.xlsx.areas import Area
from cannibal_hosts.files.xlsx.book import Book
from cannibal_hosts.files.xlsx.package import CHART, remove
from cannibal_hosts.files.xlsx.results import Calculation, Where, label
from cannibal_hosts.files.xlsx.sheet import Sheet
from cannibal_hosts.files.xlsx.version import built_by
from cannibal_hosts.formulas.names import Names
from cannibal_hosts.frozen.notice import announce
from cannibal_hosts.frozen.values import freeze
from cannibal_hosts.mailing import inputs
from cannibal_hosts.mailing.input_look import InputLook
from cannibal_hosts.mailing.opening import forget_folder, open_at_the_start

NOTICE = "Frozen copy: Cannibal's answers are fixed values, and do not follow a change to any input."
_FIXED = "The answers that rest on this cell are fixed values. They will not follow a change."
_MOST_NAMED = 3


def frozen_copy(calculated: bytes, calculation: Calculation) -> tuple[bytes, int]:
    """A copy of a workbook that has this calculation stored, and the number of formulas that became values.

    One that calls none of our functions has nothing to freeze, and gets no notice.
    """
    book = Book(calculated)
    names = Names(book)
    formulas = ((name, formula) for name, sheet in book.sheets.items() for formula in sheet.formulas)
    fed = inputs.ranges_read(
        book, {(name, own.place) for name, own in formulas if names.calls_ours(own.text, name)}
    )
    first = (book.visible_sheets or [*book.sheets.values()])[0]
    in_use = _ranges_in_use(book, first)
    count = freeze(book)
    if not count:
        return calculated, 0
    if built_by(book):
        _close_inputs(book, [book.sheets[name] for name in {first.name: [], **fed}])
    else:
        for name, areas in fed.items():
            inputs.warn_on_input(book.sheets[name], areas, "Frozen copy", _FIXED)
    announce(book, first, NOTICE + _on_stale(calculation.stale), in_use)
    open_at_the_start(book)
    forget_folder(book)
    return book.package.to_bytes(), count


def _on_stale(stale: list[Where]) -> str:
    """The reader does not see the command's warnings."""
    named = ", ".join(map(label, stale[:_MOST_NAMED])) + " and others" * (len(stale) > _MOST_NAMED)
    return f" Stale formulas: {len(stale):,}. Do not rely on {named}." if stale else ""


def _close_inputs(book: Book, sheets: list[Sheet]) -> None:
    """In one of our workbooks, the inputs lose their colours and lists, and their sheets are protected.

    There is no password, and the reader may still filter and set widths.
    """
    look = InputLook(book, lock=True)
    for sheet in sheets:
        look.take_from(sheet, lambda _: True)
        remove(sheet.root.find("{*}dataValidations"))
        protection = sheet.section("sheetProtection")
        protection.attrib.update({"sheet": "1", "formatColumns": "0", "formatRows": "0", "autoFilter": "0"})
    inputs.clear_invitation(book)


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
