"""Making a workbook a plain .xlsx, with no macros and no link to the add-in."""

from cannibal_core import InputError
from cannibal_hosts.files.xlsx.book import Book
from cannibal_hosts.files.xlsx.package import remove
from cannibal_hosts.formulas.links import unlink_add_in
from cannibal_hosts.share.buttons import remove_buttons

_WORKBOOK = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml"
_VBA = "application/vnd.ms-office.vbaProject"
_SIGNATURES = ("vbaProjectSignature", "vbaProjectSignatureAgile", "vbaProjectSignatureV3")
_MACRO_SHEETS = ("xlMacrosheet", "xlIntlMacrosheet")


def refuse_macro_sheets(book: Book) -> None:
    if any(book.package.related(book.part, kind) for kind in _MACRO_SHEETS):
        raise InputError("It has an Excel 4 macro sheet, which a plain .xlsx cannot hold. Delete that sheet.")


def make_plain(book: Book) -> bool:
    """Whether it had macros."""
    package = book.package
    projects = package.related(book.part, "vbaProject").values()
    for project in projects:
        for kind in _SIGNATURES:
            package.drop(project, kind)
    package.drop(book.part, "vbaProject")
    package.drop("", "extensibility")  # A ribbon of its own, whose buttons run macros.
    remove_buttons(book)
    for entry in list(package.edit("[Content_Types].xml")):
        if entry.get("PartName") == "/" + book.part:
            entry.set("ContentType", _WORKBOOK)
        elif entry.get("ContentType") == _VBA:
            if any(name.endswith(".bin") for name in package.parts):  # Such as a printer's settings.
                entry.set("ContentType", "application/octet-stream")
            else:
                remove(entry)
    package.drop(book.part, "calcChain")  # Excel rebuilds it, and calls a stale one damage.
    unlink_add_in(book)
    return bool(projects)
