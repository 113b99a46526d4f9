"""A sheet that is added to a workbook. It is written as text, since it may hold a million cells."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import count
from xml.sax.saxutils import escape as escape_xml

from lxml import etree

from cannibal_core.limits import within
from cannibal_hosts.files.xlsx.areas import LAST_COLUMN, LAST_ROW, Area, Place, address, letters, sheet_prefix
from cannibal_hosts.files.xlsx.book import Book
from cannibal_hosts.files.xlsx.package import child, section
from cannibal_hosts.files.xlsx.sheet import CellValue, ErrorValue, escape

#: The cells of one added sheet.
MAX_CELLS = 3_000_000
_CONTENT_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.worksheet+xml"
_BEFORE_NAMES = ("sheets", "functionGroups", "externalReferences")
_VARY_LESS = "Vary fewer cells, or give them fewer values."


@dataclass(frozen=True)
class Calculated:
    """A formula. As an ``array`` formula it fills a block of this ``shape`` from its cell."""

    text: str
    array: bool = False
    shape: tuple[int, int] = (1, 1)


Content = CellValue | Calculated


class NewSheet:
    """Rows are added from the top down. Column A holds their labels.

    The sheet is protected, with no password, so that a slip of the hand does not change what is stored.
    """

    def __init__(self, book: Book, name: str, widths: Sequence[float] = ()) -> None:
        taken = {entry.get("name", "").casefold() for entry in book.root.iterfind("{*}sheets/{*}sheet")}
        names = (f"{name} {number}" if number > 1 else name for number in count(1))
        self.name = next(name for name in names if name.casefold() not in taken)
        self.prefix = f"{self.name}!" if self.name.isalpha() else sheet_prefix(self.name)
        self._book, self._widths = book, widths
        self._rows: list[str] = []
        self._cells = 0

    @property
    def next_row(self) -> int:
        return len(self._rows) + 1

    def row(
        self, contents: Iterable[Content] = (), style: int | None = None, height: float | None = None
    ) -> int:
        """Add one row, and give its number."""
        number = self.reserve()
        self.fill(number, contents, style, height)
        return number

    def reserve(self) -> int:
        """Add a row that is to be filled later."""
        within(self.next_row, LAST_ROW, "rows of stored answers and workings", _VARY_LESS)
        self._rows.append("")
        return len(self._rows)

    def fill(self, number: int, contents: Iterable[Content], style: int | None, height: float | None) -> None:
        styled = f' s="{style}"' if style else ""
        cells = [
            _cell((number, column), content, styled)
            for column, content in enumerate(contents, 1)
            if content is not None
        ]
        self._cells += len(cells)
        within(self._cells, MAX_CELLS, "cells of stored answers and workings", _VARY_LESS)
        sized = f' ht="{height}" customHeight="1"' if height else ""
        self._rows[number - 1] = f'<row r="{number}"{sized}>{"".join(cells)}</row>'

    def block(self, label: str, grid: Sequence[Sequence[Content]], style: int | None = None) -> Area:
        """Add rows from column B on, with the label beside the first."""
        top, width = self.next_row, max(map(len, grid))
        within(width, LAST_COLUMN - 1, "columns in one range", "Select only the data.")
        for index, contents in enumerate(grid):
            self.row([None if index else label, *contents], style)
        return Area(top, 2, self.next_row - 1, 1 + width)

    def reference(self, area: Area) -> str:
        return self.prefix + area.absolute

    def attach(self, state: str = "visible", printed_rows: int = 0) -> None:
        """Put it into the workbook, after the other sheets. Only its ``printed_rows`` print, if given."""
        book, package = self._book, self._book.package
        columns = "".join(
            f'<col min="{n}" max="{n}" width="{width}" customWidth="1"/>'
            for n, width in enumerate(self._widths, 1)
        )
        xml = (
            '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
            f'<worksheet xmlns="{etree.QName(book.root).namespace}">'
            '<sheetPr><pageSetUpPr fitToPage="1"/></sheetPr>'
            f"{f'<cols>{columns}</cols>' if columns else ''}<sheetData>{''.join(self._rows)}</sheetData>"
            '<sheetProtection sheet="1" formatColumns="0" formatRows="0"/>'
            '<pageSetup fitToHeight="0"/></worksheet>'
        )
        part = next(name for n in count(1) if (name := f"xl/worksheets/sheet{n}.xml") not in package.parts)
        link = package.add(book.part, "worksheet", part, _CONTENT_TYPE, xml.encode())

        entries = package.edit(book.part).findall("{*}sheets/{*}sheet")
        numbers = [int(number) for entry in entries if (number := entry.get("sheetId", "")).isdecimal()]
        link_attribute = next(
            str(name) for entry in entries for name in entry.attrib if str(name).endswith("}id")
        )
        listing = entries[0].getparent()
        assert listing is not None
        entry = child(listing, "sheet", name=self.name, sheetId=str(max(numbers, default=0) + 1), state=state)
        entry.set(link_attribute, link)
        if printed_rows:
            names = section(book.root, "definedNames", after=_BEFORE_NAMES)
            printed = child(names, "definedName", name="_xlnm.Print_Area", localSheetId=str(len(entries)))
            printed.text = self.reference(Area(1, 1, printed_rows, 1))


def _cell(place: Place, content: Content, styled: str) -> str:
    start = f'<c r="{letters(place[1])}{place[0]}"{styled}'
    if isinstance(content, bool):
        return f'{start} t="b"><v>{content:d}</v></c>'
    if isinstance(content, int | float):
        return f"{start}><v>{repr(content).removesuffix('.0')}</v></c>"
    if isinstance(content, ErrorValue):
        return f'{start} t="e"><v>{content.stored.code}</v></c>'
    if isinstance(content, Calculated):
        rows, columns = content.shape
        last = "" if rows * columns == 1 else ":" + address((place[0] + rows - 1, place[1] + columns - 1))
        kind = f' t="array" ref="{address(place)}{last}"' if content.array else ""
        return f"{start}><f{kind}>{escape_xml(content.text)}</f></c>"
    if not content:  # Calc reads a typed text of no characters as a blank, which a formula would show as 0.
        return f'{start} t="str"><f>""</f><v></v></c>'
    return f'{start} t="inlineStr"><is><t xml:space="preserve">{escape_xml(escape(content))}</t></is></c>'
