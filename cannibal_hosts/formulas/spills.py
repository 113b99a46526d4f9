"""References to a whole spill, ``A1#``, which a file writes as ``ANCHORARRAY(A1)``."""

from cannibal_hosts.files.xlsx.areas import Area
from cannibal_hosts.files.xlsx.book import Book
from cannibal_hosts.files.xlsx.results import Where
from cannibal_hosts.formulas.calls import Call, Expression, Item, mapped, only, parse, written
from cannibal_hosts.formulas.references import Cells


def without_anchors(book: Book, formula: str, sheet: str, spills: dict[Where, Area]) -> str:
    """With the blocks that these spills fill in place of references to them."""

    def change(item: Item) -> Expression | None:
        cells = only(item.arguments[0]) if isinstance(item, Call) and item.name == "ANCHORARRAY" else None
        if not isinstance(cells, Cells) or not (owner := book.sheet_named(cells.sheets or sheet)):
            return None
        area = spills.get((owner.name, cells.area()[:2]))
        return area and parse(cells.owner + area.absolute)

    return written(mapped(parse(formula), change)) if "ANCHORARRAY" in formula else formula
