"""The few cell styles that the added sheets use."""

import copy

from cannibal_hosts.files.xlsx.book import Book
from cannibal_hosts.files.xlsx.package import Element, append, child

_PLAIN = 0


class Styles:
    """Each style is a number in the workbook's list of them. Without that list, all are plain."""

    def __init__(self, book: Book) -> None:
        part = next(iter(book.package.related(book.part, "styles").values()), None)
        root = book.package.edit(part) if part and part in book.package.parts else None
        self._fonts, self._formats = (_list(root, name) for name in ("fonts", "cellXfs"))
        self.title = self._add(font=self._bold(14))
        self.heading = self._add(font=self._bold(11))
        self.paragraph = self._add()

    def number_format_of(self, cell: Element) -> int:
        """A style that shows numbers as this cell does, and does not look like an input."""
        index = cell.get("s", "")
        if self._formats is None or not index.isdecimal() or int(index) >= len(self._formats):
            return _PLAIN
        return self._add(number_format=self._formats[int(index)].get("numFmtId", "0"))

    def _add(self, font: int = _PLAIN, number_format: str = "0") -> int:
        if self._formats is None:
            return _PLAIN
        numbers = {"numFmtId": number_format, "fontId": str(font), "fillId": "0", "borderId": "0"}
        entry = child(
            self._formats, "xf", **numbers, applyNumberFormat="1", applyFont="1", applyAlignment="1"
        )
        child(entry, "alignment", vertical="top", wrapText="1")
        return append(self._formats, entry)

    def _bold(self, points: int) -> int:
        """In the workbook's own typeface."""
        if self._fonts is None:
            return _PLAIN
        font = child(self._fonts, "font")
        child(font, "b")
        child(font, "sz", val=str(points))
        font.extend(copy.deepcopy(name) for name in self._fonts[0].iterfind("{*}name"))
        return append(self._fonts, font)


def _list(root: Element | None, name: str) -> Element | None:
    found = None if root is None else root.find("{*}" + name)
    return found if found is not None and len(found) else None
