"""Putting the rewritten formulas into the workbook."""

from collections.abc import Mapping

from cannibal_hosts.files.xlsx.areas import Area
from cannibal_hosts.files.xlsx.book import ListTable
from cannibal_hosts.files.xlsx.package import Element
from cannibal_hosts.files.xlsx.results import Where
from cannibal_hosts.files.xlsx.sheet import Form
from cannibal_hosts.formulas.names import Names
from cannibal_hosts.formulas.references import unshare
from cannibal_hosts.share.rewriting import Rewritten
from cannibal_hosts.share.sites import Site


def install(site: Site, new: Rewritten, block: Area | None) -> None:
    book = site.scope.book
    sheet = book.sheets[site.scope.sheet]
    if site.formula is None or block is None:
        book.package.edit(book.part)
        book.package.edit(sheet.part)
        site.element.text = new.text
        return
    if site.element.get("t") == "shared":
        unshare(sheet)
    sheet.retype(site.formula, new.text, keep_values=True)
    if new.array or block.cells > 1 or site.formula.form is not Form.PLAIN:
        site.element.attrib.update({"t": "array", "ref": str(block)})
        sheet.cover(block)


def mend_tables(names: Names, rewritten: Mapping[Where, Rewritten]) -> None:
    """A table keeps the formulas of its columns, to fill a new row or its totals row with."""
    for table in names.book.tables.values():
        columns = names.book.package.xml(table.part).iterfind("{*}tableColumns/{*}tableColumn")
        for number, column in enumerate(columns, table.area.left):
            first = rewritten.get((table.sheet, (table.area.top + table.header, number)))
            last = rewritten.get((table.sheet, (table.area.bottom, number))) if table.totals else None
            copyable = first if first and first.self_contained else None
            _mend(names, table, column.find("{*}calculatedColumnFormula"), copyable)
            _mend(names, table, column.find("{*}totalsRowFormula"), last)


def _mend(names: Names, table: ListTable, element: Element | None, new: Rewritten | None) -> None:
    if element is None or not names.calls_ours(element.text or "", table.sheet):
        return
    names.book.package.edit(table.part)
    element.text = new.text if new else "NA()"
    if new and new.array:
        element.set("array", "1")
