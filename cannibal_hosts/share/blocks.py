"""The cells that each formula fills in the copy.

Excel 2016 and Calc cannot spill, so a result of several cells gets a fixed block that holds its longest form.
"""

from collections.abc import Iterable
from functools import reduce

from cannibal_core import InputError
from cannibal_hosts.files.xlsx.areas import Area, address
from cannibal_hosts.files.xlsx.book import Book
from cannibal_hosts.files.xlsx.results import Where, label
from cannibal_hosts.files.xlsx.sheet import Form
from cannibal_hosts.formulas.calls import Call, only
from cannibal_hosts.share.sites import Site
from cannibal_hosts.share.survey import Survey


def too_rigid(sites: Iterable[Site], survey: Survey) -> set[Where]:
    """The array formulas whose blocks hold their tables now, and would not suit them in some combination.

    One with room to spare keeps its #N/A past the table's end, which other formulas may look for.
    """
    found = set()
    for site in sites:
        if site.formula and site.formula.form is Form.FIXED and site.where not in survey.present.warnings:
            is_bare = isinstance(call := only(site.expression), Call) and call.opener.ours
            now = survey.present.results.get(site.where)
            shrinks = is_bare and now and not now.filled and len(survey.sizes[site.where]) > 1
            if site.formula.area.cells > 1 and (site.where in survey.cut or shrinks):
                found.add(site.where)
    return found


def let_spill(data: bytes, places: set[Where]) -> bytes:
    """The workbook with these array formulas free to take the size of their results."""
    book = Book(data)
    for sheet in book.sheets.values():
        for formula in sheet.formulas:
            if (sheet.name, formula.place) in places:
                sheet.retype(formula, formula.text)
    return book.package.to_bytes(compress=False)


def find_blocks(book: Book, sites: Iterable[Site], survey: Survey) -> dict[Where, Area]:
    """``book`` must not have its results stored yet, since they would seem to be in the way."""
    blocks: dict[Where, Area] = {}
    grown: list[tuple[Where, Area]] = []
    for site in sites:
        if site.formula is None:
            continue
        if site.where in survey.blocked:
            raise _no_room(site.where, "")
        areas = survey.areas.get(site.where) or {site.formula.area}
        block = blocks[site.where] = reduce(Area.joined, areas)
        if len(areas) > 1:
            sheet = site.scope.sheet
            filled = (p for p in book.sheets[sheet].filled(block) if not site.formula.area.holds(p))
            taken = (place for (name, place), other in grown if name == sheet and other.meets(block))
            if place := next(filled, None) or next(taken, None):
                raise _no_room(site.where, f", such as {address(place)}")
            grown.append((site.where, block))
    return blocks


def _no_room(where: Where, example: str) -> InputError:
    return InputError(
        f"The table in {label(where)} has no room for all its rows and columns. "
        f"Clear the cells under it and to its right{example}."
    )
