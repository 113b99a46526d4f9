"""A copy opens as a new document does, and not as its sender left it."""

from cannibal_hosts.files.xlsx.areas import LAST_COLUMN, address
from cannibal_hosts.files.xlsx.book import Book
from cannibal_hosts.files.xlsx.package import Element, link_of, remove
from cannibal_hosts.files.xlsx.sheet import is_on


def open_at_the_start(book: Book) -> None:
    """At the top of its first sheet that shows. Sheets that are selected together would all take an edit."""
    package, entries = book.package, book.root.findall("{*}sheets/{*}sheet")
    first = next((i for i, name in enumerate(book.sheet_names) if name not in book.hidden_sheets), 0)
    for view in package.edit(book.part).iterfind("{*}bookViews/{*}workbookView"):
        view.attrib.update({"activeTab": str(first), "firstSheet": "0"})
    parts = package.related(book.part, "worksheet") | package.related(book.part, "chartsheet")
    for position, entry in enumerate(entries):
        if (part := parts.get(link_of(entry))) is None:
            continue
        for view in package.xml(part).iterfind("{*}sheetViews/{*}sheetView"):
            if position == first or is_on(view.get("tabSelected")):
                package.edit(part)
                view.set("tabSelected", str(int(position == first)))
            if position == first:
                _scroll_to_top(view)


def forget_folder(book: Book) -> None:
    """Excel saves the workbook's folder in it, which names the sender's account or a server."""
    for path in book.package.edit(book.part).findall("{*}AlternateContent/{*}Choice/{*}absPath"):
        remove(next(path.iterancestors("{*}AlternateContent")))


def _scroll_to_top(view: Element) -> None:
    view.attrib.pop("topLeftCell", "")
    for pane in view.iterfind("{*}pane[@state='frozen']"):
        rows, columns = pane.get("ySplit", "0"), pane.get("xSplit", "0")
        if rows.isdecimal() and columns.isdecimal() and int(columns) < LAST_COLUMN:
            pane.set("topLeftCell", address((int(rows) + 1, int(columns) + 1)))
