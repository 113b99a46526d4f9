"""Taking the look of an input from cells. That is blue type, as in our workbooks, or Excel's style Input."""

import copy
from collections.abc import Callable

from cannibal_hosts.files.xlsx.areas import LAST_ROW, Area, place_of
from cannibal_hosts.files.xlsx.book import Book
from cannibal_hosts.files.xlsx.package import Element, append, remove
from cannibal_hosts.files.xlsx.sheet import Sheet

_BLUE = "0000FF"
_BUILT_IN_INPUT = "20"


class InputLook:
    """With ``lock``, such a cell is also locked, so that its sheet's protection holds for it."""

    def __init__(self, book: Book, lock: bool = False) -> None:
        self._lock = lock
        self._package = package = book.package
        self._part = next(iter(package.related(book.part, "styles").values()), "")
        self._inputs: dict[str | None, tuple[Element, Element]] = {}  # Each such style, and its font.
        self._plain: dict[str | None, str] = {}
        if self._part not in package.parts:
            return
        root = package.xml(self._part)
        fonts = {str(number): font for number, font in enumerate(root.iterfind("{*}fonts/{*}font"))}
        named = {
            style.get("xfId") for style in root.iterfind(f"{{*}}cellStyles/*[@builtinId='{_BUILT_IN_INPUT}']")
        }
        for number, style in enumerate(root.iterfind("{*}cellXfs/{*}xf")):
            font = fonts.get(style.get("fontId", "0"))
            if font is not None and (style.get("xfId") in named or _is_blue(font)):
                self._inputs[str(number)] = style, font

    def take_from(self, sheet: Sheet, is_closed: Callable[[Area], bool]) -> None:
        """From the cells and the whole columns of which ``is_closed`` is true. Their other formats stay."""
        for row in sheet.root.iterfind("{*}sheetData/{*}row") if self._inputs else ():
            if any(cell.get("s") in self._inputs for cell in row):
                number = place_of("A" + row.get("r", ""))[0]
                for column, cell in sheet.row_cells(number).items():
                    if cell.get("s") in self._inputs and is_closed(Area.at((number, column))):
                        self._restyle(sheet, cell, "s")
        for columns, span in sheet.column_spans():
            whole = Area(1, columns.start, LAST_ROW, columns.stop - 1)
            if span.get("style") in self._inputs and is_closed(whole):
                self._restyle(sheet, span, "style")

    def _restyle(self, sheet: Sheet, holder: Element, attribute: str) -> None:
        number = holder.get(attribute)
        if number not in self._plain:
            root = self._package.edit(self._part)
            style, font = map(copy.deepcopy, self._inputs[number])
            remove(font.find("{*}color"))
            for protection in style.findall("{*}protection") if self._lock else ():
                protection.set("locked", "1")
            font_number = append(root.findall("{*}fonts")[0], font)
            style.attrib.update({"fontId": str(font_number), "fillId": "0", "xfId": "0", "applyFont": "1"})
            self._plain[number] = str(append(root.findall("{*}cellXfs")[0], style))
        self._package.edit(sheet.part)
        holder.set(attribute, self._plain[number])


def _is_blue(font: Element) -> bool:
    """A hyperlink is underlined too."""
    colours = (colour.get("rgb", "").upper() for colour in font.iterfind("{*}color"))
    return any(colour.endswith(_BLUE) for colour in colours) and font.find("{*}u") is None
