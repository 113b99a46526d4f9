"""Saying on a workbook's first sheet that it is frozen, in a cell that is in nothing's way."""

from collections.abc import Iterator

from cannibal_hosts.files.xlsx.areas import LAST_COLUMN, LAST_ROW, Area, Place
from cannibal_hosts.files.xlsx.book import Book
from cannibal_hosts.files.xlsx.package import Element, child, remove
from cannibal_hosts.files.xlsx.sheet import Sheet
from cannibal_hosts.formulas.names import Names

_FIRST_SCREEN = 30  # Rows.
_NOTICE_WIDTH = 10  # The columns that it may run over.
_RED = "FFC00000"
_ROW_HEIGHT, _COLUMN_WIDTH = 190_500, 609_600  # The usual ones, in a drawing's units.


def announce(book: Book, sheet: Sheet, text: str, in_use: list[Area]) -> None:
    """It goes into the empty cell named ``notice``, or else one outside the ranges ``in_use``.

    If there is no such cell, it heads each printed page.
    """
    named = Names(book).named_cells("notice")
    if named and named[0] == sheet.name and not any(sheet.filled(named[1])):
        _write(sheet, (named[1].top, named[1].left), text)
        return
    taken = [*in_use, *sheet.merged, *_drawings(sheet)]
    taken += [table.area for table in book.tables.values() if table.sheet == sheet.name]
    for place in _empty_places(sheet):
        is_hidden = place[0] in sheet.hidden_rows or place[1] in sheet.hidden_columns
        if not is_hidden and not any(area.holds(place) for area in taken):
            _write(sheet, place, text).attrib.pop("s", "")  # Its format might wrap the text, or hide it.
            return
    header = sheet.section("headerFooter")
    old = header.find("{*}oddHeader")
    header.insert(0, new := child(header, "oddHeader"))
    new.text = f"&C{text}\n{'' if old is None else old.text or ''}"
    remove(old)


def _empty_places(sheet: Sheet) -> Iterator[Place]:
    """The best first: an empty row on the first screen, then beside all that is there, then below it."""
    rows = {row: [*sheet.filled(Area(row, 1, row, LAST_COLUMN))] for row in range(_FIRST_SCREEN + 1)}
    for row in range(1, min(_FIRST_SCREEN, sheet.last_row) + 1):
        # It may stand under a title. Right under a list, it would be taken for one more entry.
        above = [sheet.value(place) for place in rows[row - 1]]
        if not rows[row] and (not above or (len(above) == 1 and isinstance(above[0], str))):
            yield from ((row, column) for column in range(1, _NOTICE_WIDTH))
    width = max((column for places in rows.values() for _, column in places), default=0)
    beside, below = width + 2, sheet.last_row + 2
    places = [(1, column) for column in range(beside, beside + _NOTICE_WIDTH)]
    places.insert(0 if below <= _FIRST_SCREEN else len(places), (below, 1))
    yield from (place for place in places if place[0] <= LAST_ROW and place[1] <= LAST_COLUMN)


def _drawings(sheet: Sheet) -> Iterator[Area]:
    """The cells under charts and pictures."""
    package = sheet.package
    for part in package.related(sheet.part, "drawing").values():
        for anchor in package.xml(part).iterfind("*") if part in package.parts else ():
            top, left = (_count(anchor.findtext("{*}from/{*}" + axis)) + 1 for axis in ("row", "col"))
            bottom, right = (_count(anchor.findtext("{*}to/{*}" + axis)) + 1 for axis in ("row", "col"))
            if (size := anchor.find("{*}ext")) is not None:
                bottom = top + _count(size.get("cy")) // _ROW_HEIGHT
                right = left + _count(size.get("cx")) // _COLUMN_WIDTH
            yield Area(top, left, bottom, right)


def _count(text: str | None) -> int:
    return int(text) if text and text.isdecimal() else 0


def _write(sheet: Sheet, place: Place, text: str) -> Element:
    """In bold red, as a run of rich text, so that the workbook's styles stay as they are."""
    sheet.store(place, text, constant=True)
    sheet.cover(Area.at(place))
    cell = sheet.cell(place)
    string = next(cell.iterfind("{*}is"))
    words = string[0]
    run = child(string, "r")
    look = child(run, "rPr")
    child(look, "b")
    child(look, "color", rgb=_RED)
    child(look, "sz", val="11")
    child(look, "rFont", val="Calibri")
    run.append(words)
    return cell
