"""Writing calculated values into a workbook, beside its formulas."""

import math
from collections import defaultdict

from lxml import etree

from cannibal_hosts.files.xlsx.book import Book
from cannibal_hosts.files.xlsx.package import CHART, Element, child, local_name, remove, section
from cannibal_hosts.files.xlsx.results import Calculation, Result
from cannibal_hosts.files.xlsx.sheet import CellValue, ErrorValue, Form, Formula, Rows, Sheet, escape
from cannibal_hosts.formulas.references import cells_of, unshare
from udfs.cells import text_of

_OFFICE = "application/vnd.openxmlformats-officedocument"
_DYNAMIC = "http://schemas.microsoft.com/office/spreadsheetml/2017/dynamicarray"
_CALC_ID = 191_029  # Excel 2019 and later. With an older one Excel recalculates on opening.
_LAST_DIGIT = (
    1e-14  # Relative. Programs differ by this much in their rounding, and in the digits that they save.
)
_LONGEST_SERIES = 100_000
_BEFORE_CALCULATION = ("sheets", "functionGroups", "externalReferences", "definedNames")
_METADATA_ORDER = (
    "metadataTypes",
    "metadataStrings",
    "mdxMetadata",
    "futureMetadata",
    "cellMetadata",
    "valueMetadata",
)


def store_results(book: Book, calculation: Calculation) -> None:
    """A result of several cells becomes a spilling formula, unless it has a fixed block."""
    pairs = [
        (sheet, formula, calculation.results[sheet.name, formula.place])
        for sheet in book.sheets.values()
        for formula in sheet.formulas
        if (sheet.name, formula.place) in calculation.results
    ]
    for sheet, formula, result in pairs:
        for place in formula.area.places() if result.area != formula.area else ():
            if not result.area.holds(place):
                sheet.store(place, None)
    # A formula that spills cannot stay in a shared group, and the others may take their text from it.
    for sheet, formula, result in pairs:
        if result.area != formula.area and formula.element.get("t") == "shared":
            unshare(sheet)
    new_rows: dict[Sheet, Rows] = defaultdict(dict)
    for sheet, formula, result in pairs:
        if result.area != formula.area:
            _resize(book, sheet, formula, result)
        _store(sheet, formula, result, new_rows[sheet])
    for sheet, rows in new_rows.items():
        sheet.append_rows(rows)
    stale = set(calculation.stale)
    for sheet in book.sheets.values():
        for formula in sheet.formulas:
            sheet.mark_stale(formula, (sheet.name, formula.place) in stale)
    _set_calculation_on_opening(book, calculation)
    for part in book.package.of_type(CHART):
        for reference in list(book.package.edit(part).iter("{*}numRef", "{*}strRef")):
            _refresh_series(book, reference)


def _store(sheet: Sheet, formula: Formula, result: Result, new_rows: Rows) -> None:
    """Cell by cell in the rows that the sheet has. Those below join ``new_rows``, to be added at once."""
    last_row = sheet.last_row
    for (row, column), value in zip(result.area.places(), result.values, strict=True):
        if row > last_row:
            new_rows.setdefault(row, {})[column] = value
        elif not (formula.area.holds((row, column)) and _is_stored(sheet.value((row, column)), value)):
            sheet.store((row, column), value)
    if result.area.bottom > last_row:
        sheet.cover(result.area)


def _is_stored(old: CellValue, new: CellValue) -> bool:
    """A value that was right stays as it was, to its last digit."""
    if isinstance(old, float) and isinstance(new, float):
        return math.isclose(old, new, rel_tol=_LAST_DIGIT)
    return type(old) is type(new) and old == new


def _resize(book: Book, sheet: Sheet, formula: Formula, result: Result) -> None:
    if formula.form is Form.PLAIN:
        _mark_spilling(book, sheet, formula)
    formula.element.set("ref", str(result.area))
    sheet.cover(result.area)


def _mark_spilling(book: Book, sheet: Sheet, formula: Formula) -> None:
    """Without all three marks Excel shows =@F(...) and one value."""
    formula.element.attrib.update({"t": "array", "ref": str(formula.area)})
    sheet.cell(formula.place).set("cm", str(_dynamic_index(book)))


def _dynamic_index(book: Book) -> int:
    """The number of the cell metadata that marks a dynamic array, which is added if need be."""
    package = book.package
    if not package.related(book.part, "sheetMetadata"):
        empty = f'<metadata xmlns="{etree.QName(book.root).namespace}" xmlns:xda="{_DYNAMIC}"/>'.encode()
        package.add(
            book.part, "sheetMetadata", "xl/metadata.xml", f"{_OFFICE}.spreadsheetml.sheetMetadata+xml", empty
        )
    root = package.edit(next(iter(package.related(book.part, "sheetMetadata").values())))
    types, cells = section(root, "metadataTypes"), section(root, "cellMetadata")
    if "XLDAPR" not in (kind.get("name") for kind in types):
        flags = (
            "copy pasteAll pasteValues merge splitFirst rowColShift clearFormats clearComments assign "
            "coerce cellMeta"
        )
        child(
            types,
            "metadataType",
            name="XLDAPR",
            minSupportedVersion="120000",
            **dict.fromkeys(flags.split(), "1"),
        )
        future = child(root, "futureMetadata", name="XLDAPR", count="1")
        extension = child(
            child(child(future, "bk"), "extLst"), "ext", uri="{bdbb8cdc-fa1e-496e-a857-3c3f30c029c3}"
        )
        etree.SubElement(extension, f"{{{_DYNAMIC}}}dynamicArrayProperties", fDynamic="1", fCollapsed="0")
    record = {"t": str([kind.get("name") for kind in types].index("XLDAPR") + 1), "v": "0"}
    records = [[dict(entry.attrib) for entry in block] for block in cells]
    if [record] not in records:
        child(child(cells, "bk"), "rc", **record)
        records.append([record])
    for listing in (types, cells):
        listing.set("count", str(len(listing)))
    order = {name: i for i, name in enumerate(_METADATA_ORDER)}
    root[:] = sorted(root.iterfind("*"), key=lambda item: order.get(local_name(item), len(order)))
    return records.index([record]) + 1


def _set_calculation_on_opening(book: Book, calculation: Calculation) -> None:
    """Where the add-in is missing, a recalculation on opening would turn every answer into #NAME?.

    But that is better than a stale value, and a kept one may need what its writer asked for.
    """
    settings = section(book.package.edit(book.part), "calcPr", after=_BEFORE_CALCULATION)
    if calculation.stale:
        settings.set("fullCalcOnLoad", "1")
    elif not calculation.kept:
        settings.attrib.pop("fullCalcOnLoad", "")
        version = settings.get("calcId", "")
        if not version.isdecimal() or int(version) < _CALC_ID:
            settings.set("calcId", str(_CALC_ID))


def _refresh_series(book: Book, reference: Element) -> None:
    """A preview draws a chart from the copy of its cells that it carries."""
    cells = cells_of(reference.findtext("{*}f") or "")
    if cells is None or (sheet := book.sheet_named(cells.sheets)) is None:
        return
    area, numeric = cells.area(), local_name(reference) == "numRef"
    if min(area.shape) > 1 or area.cells > _LONGEST_SERIES:
        return
    cache = section(reference, "numCache" if numeric else "strCache")
    reference.insert(1, cache)
    for old in list(cache.iterchildren("{*}ptCount", "{*}pt")):
        remove(old)
    child(cache, "ptCount", val=str(area.cells))
    for index, place in enumerate(area.places()):
        value = sheet.value(place)
        if isinstance(value, float) or not (numeric or value is None or isinstance(value, ErrorValue)):
            child(child(cache, "pt", idx=str(index)), "v").text = escape(text_of(value))
    cache.extend(cache.findall("{*}extLst"))
