"""One worksheet's XML: its formulas, and reading and writing single cells."""

import datetime
import enum
import math
import re
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache, cached_property
from xml.sax.saxutils import escape as escape_markup
from xml.sax.saxutils import quoteattr

from lxml import etree
from openpyxl.utils.datetime import from_ISO8601, to_excel

from cannibal_hosts.files.xlsx.areas import LAST_COLUMN, Area, Place, address, column_of, letters, place_of
from cannibal_hosts.files.xlsx.package import Element, Package, child, damaged, namespace_of, remove, section

_UNSAFE = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")
_KEEP_SPACE = "{http://www.w3.org/XML/1998/namespace}space"
# A file holds only these errors as such. Excel stores its newer ones as #VALUE! too.
_STORED_ERRORS = {"#NULL!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#N/A"}
# A formula's ca says that it is to be calculated again. Excel writes "1" there, for any volatile one.
_STALE = "true"
# The order in which the format wants a sheet's sections, up to the last that we add.
_SECTIONS = (
    *("sheetPr", "dimension", "sheetViews", "sheetFormatPr", "cols", "sheetData", "sheetCalcPr"),
    *("sheetProtection", "protectedRanges", "scenarios", "autoFilter", "sortState", "dataConsolidate"),
    *("customSheetViews", "mergeCells", "phoneticPr", "conditionalFormatting", "dataValidations"),
    *("hyperlinks", "printOptions", "pageMargins", "pageSetup", "headerFooter"),
)


@dataclass(frozen=True)
class ErrorValue:
    """A true error in a cell, as opposed to text that reads like one."""

    code: str

    @property
    def stored(self) -> "ErrorValue":
        return self if self.code in _STORED_ERRORS else ErrorValue("#VALUE!")


CellValue = float | str | bool | ErrorValue | None
#: Values by row, and then by column.
Rows = dict[int, dict[int, CellValue]]
#: What a script that cannot calculate stores for any formula.
PLACEHOLDERS = (0, "")


class Form(enum.Enum):
    PLAIN = enum.auto()  # One cell, which takes one cell of a range where it needs one value.
    FIXED = enum.auto()  # An array formula over a set block of cells.
    SPILL = enum.auto()  # An array formula that takes as many cells as its result has.
    DATA_TABLE = enum.auto()


@dataclass(frozen=True)
class Formula:
    """A shared formula's ``text`` is that of ``origin``, the first cell of its group."""

    place: Place
    origin: Place
    text: str
    form: Form
    area: Area
    element: Element

    @property
    def is_marked_stale(self) -> bool:
        return self.element.get("ca") == _STALE


def escape(text: str) -> str:
    """Text as the format stores it, with _xHHHH_ for what XML cannot hold."""
    return _UNSAFE.sub(lambda match: f"_x{ord(match[0]):04X}_", text)


def unescape(text: str) -> str:
    if "_x" not in text:
        return text
    units = _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text)
    return units.encode("utf-16", "surrogatepass").decode("utf-16", "replace")  # Joins the halves of a pair.


def string_of(item: Element) -> str:
    """The text of a string item, without its phonetic guides."""
    runs = [*item.iterfind("{*}t"), *item.iterfind("{*}r/{*}t")]
    return unescape("".join(run.text or "" for run in runs))


def is_on(flag: str | None) -> bool:
    """Whether an attribute is true, in either of XML's spellings."""
    return flag in ("1", "true")


class Sheet:
    """A row's cells are indexed when it is first used: a parts list can have half a million."""

    def __init__(
        self,
        package: Package,
        name: str,
        part: str,
        strings: Callable[[], list[str]],
        epoch: datetime.datetime,
    ) -> None:
        self.package, self.name, self.part = package, name, part
        self._strings, self._epoch = strings, epoch
        self.root = package.xml(part)
        data = self.root.find("{*}sheetData")
        if data is None:
            raise damaged(f"{part} has no cells")
        self._data = data
        self._c, self._f, self._v, self._is = (namespace_of(data) + tag for tag in ("c", "f", "v", "is"))
        self._rows: dict[int, Element] = {}
        self._cells: dict[int, dict[int, Element]] = {}
        self._edited: dict[int, tuple[Element, dict[int, Element]]] = {}
        self._column_style = cache(self._find_column_style)
        number = 0
        for row in data.iterfind("{*}row"):
            number = place_of("A" + row.get("r", str(number + 1)))[0]
            if number in self._rows:
                raise damaged(f"{part} has row {number} twice")
            row.set("r", str(number))
            self._rows[number] = row
        self._numbers = sorted(self._rows)

    @property
    def last_row(self) -> int:
        return max(self._numbers[-1:], default=1)

    def setting(self, attribute: str) -> str | None:
        """One of the sheet's own settings, such as ``filterMode``."""
        found = self.root.find("{*}sheetPr")
        return None if found is None else found.get(attribute)

    def section(self, name: str) -> Element:
        """A section to change, such as ``dataValidations``. It is made if it is not there."""
        return section(self.package.edit(self.part), name, after=_SECTIONS[: _SECTIONS.index(name)])

    @cached_property
    def merged(self) -> list[Area]:
        return [
            Area.parse(item.get("ref", "")) for item in self.root.iterfind("{*}mergeCells/{*}mergeCell[@ref]")
        ]

    @cached_property
    def hidden_rows(self) -> set[int]:
        """Whether by hand or by a filter: the file does not say which."""
        return {n for n, row in self._rows.items() if is_on(row.get("hidden")) or row.get("ht") == "0"}

    @cached_property
    def hidden_columns(self) -> set[int]:
        hidden: set[int] = set()
        for columns, span in self.column_spans():
            if is_on(span.get("hidden")) or span.get("width") == "0":
                hidden.update(columns)
        return hidden

    @cached_property
    def formulas(self) -> list[Formula]:
        found = []
        groups: dict[str | None, tuple[Place, str]] = {}
        for element in self._data.iter(self._f):
            cell, place = self._cell_of(element)
            kind, text = element.get("t"), element.text or ""
            origin, form, area = place, Form.PLAIN, Area.at(place)
            if kind == "shared":
                if text:
                    groups[element.get("si")] = place, text
                origin, text = groups.get(element.get("si"), (place, ""))
            elif kind == "dataTable":
                form, area = Form.DATA_TABLE, _block_of(element, place)
            elif kind == "array":
                form, area = Form.SPILL if cell.get("cm") else Form.FIXED, _block_of(element, place)
            if text or kind in ("shared", "dataTable"):  # Excel leaves an empty one in the rest of a block.
                found.append(Formula(place, origin, text, form, area, element))
        return found

    def rich_values(self) -> list[Place]:
        """The typed-in cells that hold a picture or a linked data type. Their stored value is #VALUE!."""
        if b" vm=" not in self.package.parts[self.part]:  # Far quicker than a look at each cell.
            return []
        return [
            (number, column)
            for number in self._numbers
            for column, cell in self.row_cells(number).items()
            if cell.get("vm") and cell.find(self._f) is None
        ]

    def value(self, place: Place) -> CellValue:
        """What the file has stored for a cell."""
        cell = self.row_cells(place[0]).get(place[1])
        return None if cell is None else self._value_of(cell)

    def style(self, place: Place) -> str | None:
        """The number of a cell's style. One that the file does not list has its column's."""
        cell = self.row_cells(place[0]).get(place[1])
        return self._column_style(place[1]) if cell is None else cell.get("s")

    def column_spans(self) -> Iterator[tuple[range, Element]]:
        """The columns that have a width or a style, and the element that gives it."""
        for span in self.root.iterfind("{*}cols/{*}col"):
            first, last = span.get("min", ""), span.get("max", "")
            if first.isdecimal() and last.isdecimal():
                yield range(int(first), min(int(last), LAST_COLUMN) + 1), span

    def row_cells(self, number: int) -> dict[int, Element]:
        """By column."""
        if number not in self._cells:
            self._cells[number] = self._index(number)
        return self._cells[number]

    def row_values(self, number: int) -> dict[int, CellValue]:
        """What the file has stored in a row, by column. Its cells are not indexed for this."""
        cells = self._cells.get(number) or self._index(number)
        return dict(zip(cells, map(self._value_of, cells.values()), strict=True))

    def filled(self, area: Area) -> Iterator[Place]:
        """The cells of a block that hold a value or a formula."""
        first, last = bisect_left(self._numbers, area.top), bisect_right(self._numbers, area.bottom)
        for number in self._numbers[first:last]:
            for column, cell in self.row_cells(number).items():
                if area.left <= column <= area.right and len(cell) and not self._is_empty(cell):
                    yield number, column

    def store(self, place: Place, value: CellValue, *, constant: bool = False) -> None:
        """Set a formula's stored value, or with ``constant`` that of a cell that is no longer calculated."""
        is_new = place[1] not in self.row_cells(place[0])
        if value is None and is_new:
            return
        cell = self.cell(place)
        if not is_new:
            for old in [part for part in cell if part.tag in (self._v, self._is)]:
                cell.remove(old)
            for attribute in {"t", "vm"}.intersection(cell.keys()):
                del cell.attrib[attribute]
        if value is None:
            return
        if constant and isinstance(value, str):
            kind, holder = "inlineStr", etree.SubElement(cell, self._is)
            inner, text = child(holder, "t"), escape(value)
        else:
            holder = inner = etree.SubElement(cell, self._v)
            kind, text = _encoded(value)
        inner.text = text
        if kind:
            cell.set("t", kind)
            if text != text.strip():
                inner.set(_KEEP_SPACE, "preserve")
        if not is_new and len(cell) > 1:  # A value stands right behind the formula, or else first.
            cell.insert(int(cell[0].tag == self._f), holder)

    def append_rows(self, values: Rows) -> None:
        """Store formulas' values in rows below the sheet's last.

        They are written as text and parsed at once, which takes a third of the time of ``store`` for each.
        """
        numbers = sorted(values)
        if not numbers:
            return
        rows = []
        for number in numbers:
            cells = (
                _cell_markup(f"{letters(column)}{number}", self._column_style(column), value)
                for column, value in sorted(values[number].items())
            )
            rows.append(f'<row r="{number}">{"".join(cells)}</row>')
        namespace = quoteattr(etree.QName(self._data).namespace or "")
        parsed = list(etree.fromstring(f"<sheetData xmlns={namespace}>{''.join(rows)}</sheetData>"))
        self.package.edit(self.part)
        self._data.extend(parsed)
        self._rows.update(zip(numbers, parsed, strict=True))
        self._numbers.extend(numbers)
        for number in numbers:
            self._cells.pop(number, None)  # It may have been indexed while it was empty.

    def retype(self, formula: Formula, text: str, *, keep_values: bool = False) -> None:
        """Make it a plain formula of this text."""
        for place in () if keep_values else formula.area.places():
            self.store(place, None)
        self.cell(formula.place).attrib.pop("cm", "")
        formula.element.attrib.clear()
        formula.element.text = text

    def mark_stale(self, formula: Formula, is_stale: bool) -> None:
        """So that it is still known once the changes that showed it are stored."""
        if is_stale != formula.is_marked_stale:
            self.package.edit(self.part)
            formula.element.attrib.pop("ca", "")
            formula.element.attrib.update({"ca": _STALE} if is_stale else {})

    def drop_formula(self, formula: Formula) -> None:
        self.cell(formula.place).attrib.pop("cm", "")
        remove(formula.element)

    def cell(self, place: Place) -> Element:
        """A cell to change, made in its row's or column's format if it is not there."""
        number, column = place
        row, cells = self._edited.get(number) or self._edit_row(number)
        if column not in cells:
            style = row.get("s") if is_on(row.get("customFormat")) else self._column_style(column)
            cell = etree.SubElement(row, self._c, r=f"{letters(column)}{number}")
            if style:
                cell.set("s", style)
            if column - 1 in cells:
                cells[column - 1].addnext(cell)
            elif later := [other for other in cells if other > column]:
                cells[min(later)].addprevious(cell)
            cells[column] = cell
        return cells[column]

    def cover(self, area: Area) -> None:
        """Widen the stated extent, which some readers trust."""
        extent = self.root.find("{*}dimension")
        if extent is not None and re.fullmatch(r"[A-Z]+\d+(:[A-Z]+\d+)?", extent.get("ref", "")):
            old = Area.parse(extent.get("ref", ""))
            extent.set("ref", str(old.joined(area)))

    def _edit_row(self, number: int) -> tuple[Element, dict[int, Element]]:
        self.package.edit(self.part)
        if number not in self._rows:
            row, at = child(self._data, "row", r=str(number)), bisect_left(self._numbers, number)
            if at < len(self._numbers):
                self._rows[self._numbers[at]].addprevious(row)
            self._numbers.insert(at, number)
            self._rows[number] = row
        self._rows[number].attrib.pop("spans", "")  # A hint of its columns, which may no longer hold.
        self._edited[number] = self._rows[number], self.row_cells(number)
        return self._edited[number]

    def _cell_of(self, formula: Element) -> tuple[Element, Place]:
        cell = formula.getparent()
        row = None if cell is None else cell.getparent()
        if cell is None or row is None or cell.tag != self._c or row.getparent() is not self._data:
            raise damaged(f"{self.part} has a formula outside its cells")
        self.row_cells(place_of("A" + row.get("r", ""))[0])  # Checks its cells, and gives them addresses.
        return cell, place_of(cell.get("r", ""))

    def _is_empty(self, cell: Element) -> bool:
        return cell.find(self._f) is None and self._value_of(cell) is None

    def _value_of(self, cell: Element) -> CellValue:
        if not len(cell):
            return None
        holder: Element | None = cell[-1]  # Where it nearly always is. A search costs five times as much.
        if holder is None or holder.tag != self._v:
            if (inline := cell.find(self._is)) is not None:
                return string_of(inline)
            holder = cell.find(self._v)
        text = None if holder is None else holder.text or ""
        kind = cell.get("t", "n")
        if not text:
            return text if kind == "str" else None
        try:
            if kind != "n":
                return self._decoded(kind, text)
            return number if math.isfinite(number := float(text)) else ErrorValue("#NUM!")
        except (ValueError, IndexError, OverflowError):
            raise damaged(f"{cell.get('r')} holds {text!r}") from None

    def _decoded(self, kind: str, text: str) -> CellValue:
        if kind == "s":
            return self._strings()[int(text)]
        if kind == "b":
            return is_on(text)
        if kind == "e":
            return ErrorValue(text)
        if kind == "d":  # Strict Open XML writes a date out.
            return float(to_excel(from_ISO8601(text), self._epoch))
        return unescape(text)

    def _index(self, number: int) -> dict[int, Element]:
        cells: dict[int, Element] = {}
        column, digits = 0, str(number)
        for cell in self._rows[number].iterchildren(self._c) if number in self._rows else ():
            name = cell.get("r")
            if name is None:
                cell.set("r", name := address((number, column + 1)))
            try:
                column = column_of(name.removesuffix(digits)) if name.endswith(digits) else 0
            except ValueError:
                column = 0
            if not 0 < column <= LAST_COLUMN or column in cells:
                raise damaged(f"{name} is out of place")
            cells[column] = cell
        return cells

    def _find_column_style(self, column: int) -> str | None:
        return next((span.get("style") for columns, span in self.column_spans() if column in columns), None)


def _block_of(formula: Element, place: Place) -> Area:
    area = Area.parse(formula.get("ref") or address(place))
    if (area.top, area.left) != place:
        raise damaged(f"the array in {address(place)} starts elsewhere")
    return area


def _cell_markup(name: str, style: str | None, value: CellValue) -> str:
    if value is None:
        return ""
    kind, text = _encoded(value)
    attributes = f' s="{style}"' if style and style.isdecimal() else ""
    if not kind:
        return f'<c r="{name}"{attributes}><v>{text}</v></c>'
    space = "" if text == text.strip() else ' xml:space="preserve"'
    return f'<c r="{name}"{attributes} t="{kind}"><v{space}>{escape_markup(text)}</v></c>'


def _encoded(value: float | str | bool | ErrorValue) -> tuple[str, str]:
    """A cell's type, which a number does not need, and its text."""
    if isinstance(value, str):
        return "str", escape(value)
    if isinstance(value, ErrorValue):
        return "e", value.stored.code
    if isinstance(value, bool):
        return "b", str(int(value))
    return ("", repr(value).removesuffix(".0")) if math.isfinite(value) else ("e", "#NUM!")
