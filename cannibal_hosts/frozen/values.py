"""Values in place of our functions, for a reader who has no add-in."""

from cannibal_hosts.files.xlsx.areas import Area
from cannibal_hosts.files.xlsx.book import Book
from cannibal_hosts.files.xlsx.package import remove
from cannibal_hosts.files.xlsx.results import Where
from cannibal_hosts.files.xlsx.sheet import ErrorValue
from cannibal_hosts.formulas.links import unlink_add_in
from cannibal_hosts.formulas.names import Names
from cannibal_hosts.formulas.spills import without_anchors


def freeze(book: Book) -> int:
    """Turn each formula that calls one of our functions into its stored values, and count them."""
    names, package = Names(book), book.package
    frozen: dict[Where, Area] = {}
    for sheet in book.sheets.values():
        for formula in sheet.formulas:
            if names.calls_ours(formula.text, sheet.name):
                frozen[sheet.name, formula.place] = formula.area
                sheet.drop_formula(formula)
                for place in formula.area.places():
                    value = sheet.value(place)
                    # One that could not be calculated must not pass for a blank.
                    missing = value is None and place == formula.place
                    sheet.store(place, ErrorValue("#N/A") if missing else value, constant=True)
    for table in book.tables.values():
        for column in list(package.xml(table.part).iter("{*}calculatedColumnFormula")):
            if names.calls_ours(column.text or "", table.sheet):
                package.edit(table.part)
                remove(column)

    # A reference to a whole spill, A1#, needs the formula that is now gone.
    for sheet in book.sheets.values():
        for element in sheet.root.iter("{*}f", "{*}formula", "{*}formula1"):
            if "ANCHORARRAY" in (element.text or ""):
                package.edit(sheet.part)
                element.text = without_anchors(book, element.text or "", sheet.name, frozen)
    for (scope, _), name in book.names.items():
        name.text = without_anchors(book, name.text or "", scope or "", frozen)
    package.edit(book.part)
    package.drop(book.part, "calcChain")  # Excel rebuilds it, and calls a stale one damage.
    unlink_add_in(book)
    return len(frozen)
