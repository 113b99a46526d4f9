"""The workbook's own settings that do not suit a copy."""

from cannibal_hosts.files.xlsx.book import Book
from cannibal_hosts.files.xlsx.package import child, local_name
from cannibal_hosts.formulas.names import Names

_AFTER_PROTECTION = ("bookViews", "sheets")
_PROBE = "add_in_check"


def pass_probe(book: Book) -> bool:
    """Our workbooks have a call that reads every input, to see that the add-in is there. A copy needs none.

    Stored, it would make even a brief's date an input that cannot be changed. True if the book was changed.
    """
    names = Names(book)
    if found := names.named_cells(_PROBE):
        sheet = book.sheets[found[0]]
        for formula in sheet.formulas:
            if formula.area == found[1] and names.calls_ours(formula.text, sheet.name):
                sheet.retype(formula, '"OK"')
                return True
    return False


def calculate_on_every_edit(book: Book) -> None:
    """Under manual calculation, or with numbers cut to what is shown, the answers would lag or drift."""
    for settings in book.package.edit(book.part).iterfind("{*}calcPr"):
        for name in ("calcMode", "fullPrecision"):
            settings.attrib.pop(name, "")


def lock_sheets(book: Book) -> None:
    """A duplicate of a sheet would show the first one's answers, whatever was typed into it.

    The lock has no password. One that the workbook has already is left as it is.
    """
    root = book.package.edit(book.part)
    lock = root.find("{*}workbookProtection")
    if lock is None:
        following = next(
            element for element in root.iterfind("*") if local_name(element) in _AFTER_PROTECTION
        )
        following.addprevious(lock := child(root, "workbookProtection"))
    if not lock.get("workbookPassword") and not lock.get("workbookHashValue"):
        lock.set("lockStructure", "1")
