"""A workbook's sheets, defined names and tables, found through its relationship files."""

from dataclasses import dataclass
from functools import cached_property

from openpyxl.styles.numbers import BUILTIN_FORMATS
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH

from cannibal_core.limits import within
from cannibal_hosts.files.xlsx.areas import Area
from cannibal_hosts.files.xlsx.package import Element, Package, damaged, link_of
from cannibal_hosts.files.xlsx.sheet import Sheet, is_on, string_of, unescape

MAX_CALCULATED_CELLS = 5_000_000
#: The built-in formats that are dates in East Asian editions of Excel. The file does not spell them out.
_LOCAL_DATES = dict.fromkeys([*range(27, 32), *range(34, 37), *range(50, 59)], "yyyy-mm-dd")


@dataclass(frozen=True)
class ListTable:
    """An Excel table. ``area`` takes in its header and totals rows, where it has them."""

    name: str
    part: str
    sheet: str
    area: Area
    columns: list[str]
    header: bool
    totals: bool


class Book:
    """``sheets`` are its worksheets in order, and ``sheet_names`` also has its chart sheets.

    ``epoch`` is the day that its dates count from. ``hidden_sheets`` are "hidden" or "veryHidden".
    """

    def __init__(self, data: bytes) -> None:
        self.package = package = Package(data)
        self.part = next(iter(package.related("", "officeDocument").values()), "xl/workbook.xml")
        self.root = package.xml(self.part)
        parts = package.related(self.part, "worksheet")
        listed = self.root.findall("{*}sheets/{*}sheet")
        self.sheet_names = [unescape(entry.get("name", "")) for entry in listed]
        self.epoch = MAC_EPOCH if is_on(self.setting("workbookPr", "date1904")) else WINDOWS_EPOCH
        self.sheets = {
            name: Sheet(package, name, parts[link_of(entry)], lambda: self._strings, self.epoch)
            for name, entry in zip(self.sheet_names, listed, strict=True)
            if link_of(entry) in parts
        }
        states = zip(self.sheet_names, (entry.get("state", "visible") for entry in listed), strict=True)
        self.hidden_sheets = {name: state for name, state in states if state != "visible"}
        self._spellings = {name.lower(): name for name in self.sheets}
        if not self.sheets:
            raise damaged("it has no worksheet")
        cells = sum(formula.area.cells for sheet in self.sheets.values() for formula in sheet.formulas)
        within(cells, MAX_CALCULATED_CELLS, "calculated cells", "Split the workbook.")

    @property
    def visible_sheets(self) -> list[Sheet]:
        return [sheet for name, sheet in self.sheets.items() if name not in self.hidden_sheets]

    def sheet_named(self, name: str) -> Sheet | None:
        """A formula may spell a sheet's name in any case."""
        return self.sheets.get(name) or self.sheets.get(self._spellings.get(name.lower(), ""))

    def setting(self, element: str, attribute: str) -> str | None:
        """One of the workbook's own settings, such as ``calcPr``'s ``fullPrecision``."""
        found = self.root.find("{*}" + element)
        return None if found is None else found.get(attribute)

    @cached_property
    def names(self) -> dict[tuple[str | None, str], Element]:
        """Defined names in lower case, by the sheet that they belong to or ``None``."""
        scopes = {str(i): name for i, name in enumerate(self.sheet_names)}
        return {
            (scopes.get(name.get("localSheetId", "")), name.get("name", "").casefold()): name
            for name in self.root.iterfind("{*}definedNames/{*}definedName")
        }

    @cached_property
    def tables(self) -> dict[str, ListTable]:
        """By their names in lower case."""
        found = {}
        for sheet in self.sheets.values():
            for part in self.package.related(sheet.part, "table").values():
                root = self.package.xml(part)
                name = root.get("displayName", "")
                listed = root.iterfind("{*}tableColumns/{*}tableColumn")
                columns = [unescape(column.get("name", "")) for column in listed]
                header = root.get("headerRowCount") != "0"
                totals = root.get("totalsRowCount", "0") != "0"
                area = Area.parse(root.get("ref", ""))
                found[name.casefold()] = ListTable(name, part, sheet.name, area, columns, header, totals)
        return found

    @cached_property
    def number_formats(self) -> dict[str | None, str]:
        """By a cell's style."""
        formats: dict[str | None, str] = {}
        for styles in map(self.package.xml, self.package.related(self.part, "styles").values()):
            codes = {str(number): code for number, code in (BUILTIN_FORMATS | _LOCAL_DATES).items()}
            for entry in styles.iterfind("{*}numFmts/{*}numFmt"):
                codes[entry.get("numFmtId", "")] = entry.get("formatCode", "")
            for number, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf")):
                formats[str(number)] = codes.get(style.get("numFmtId", "0"), "")
        return formats

    @cached_property
    def _strings(self) -> list[str]:
        parts = self.package.related(self.part, "sharedStrings").values()
        return [string_of(item) for part in parts for item in self.package.xml(part).iterfind("{*}si")]
