"""Functions that give a part of a range, or say where it is."""

from cannibal_hosts.embedded.cells import Mode, Ref, Site, Value
from cannibal_hosts.embedded.values import REF, VALUE, Array, Failure, Untrusted, check_size, to_whole
from cannibal_hosts.files.xlsx.areas import LAST_COLUMN, LAST_ROW, Area
from cannibal_hosts.files.xlsx.sheet import CellValue, ErrorValue
from cannibal_hosts.formulas.references import cells_of

Block = Array | Ref
SAME = ErrorValue("skipped")  # For OFFSET's height or width, and no cell's value: that of its range.


def shape_of(block: Block) -> tuple[int, int]:
    return block.shape if isinstance(block, Array) else block.area.shape


def array_of(block: Block) -> Array:
    return block if isinstance(block, Array) else block.read()


def part(block: Block, row: int, column: int) -> Block:
    """One cell, counting from 1. A 0 asks for all the rows, or all the columns."""
    height, width = shape_of(block)
    if row < 0 or column < 0:
        raise Failure(VALUE)
    if row > height or column > width:
        raise Failure(REF)
    top, left = max(row - 1, 0), max(column - 1, 0)
    height, width = 1 if row else height, 1 if column else width
    if isinstance(block, Ref):
        return Ref(block.sheet, Area.at((block.area.top + top, block.area.left + left), height, width))
    rows = range(top, top + min(height, block.listed_rows))
    return Array([block.at(r, c) for r in rows for c in range(left, left + width)], width, height)


def index(block: Block, row: int, column: int | None = None) -> Value:
    height, width = shape_of(block)
    if column is None:
        if height > 1 and width > 1 and row:
            raise Untrusted("its INDEX into several rows and columns names no column")
        row, column = (0, row) if height == 1 else (row, 0)
    found = part(block, row, column)
    return found.cells[0] if isinstance(found, Array) and found.shape == (1, 1) else found


def index_all(block: Value, rows: Value, columns: Value = None) -> Array | None:
    """INDEX of a calculated table at a column of row numbers and a row of column numbers, or else None.

    Our workbooks lay out each long result so, and it is five times as quick as INDEX cell by cell.
    """
    if not (isinstance(block, Array) and isinstance(rows, Array) and rows.width == 1):
        return None
    if not isinstance(columns, Array | float) or (isinstance(columns, Array) and columns.height > 1):
        return None
    down = _positions(rows.all_cells())
    across = _positions(columns.cells if isinstance(columns, Array) else [columns])
    if not (down and across):
        return None
    while len(down) > 1 and min(down[-2:]) >= block.height:  # One row of errors stands for all that follow.
        down.pop()
    height, width = block.shape
    cells = [block.at(r, c) if r < height and c < width else REF for r in down for c in across]
    return Array(cells, len(across), rows.height)


def _positions(cells: list[CellValue]) -> list[int]:
    """Counting from 0, or none unless all are whole numbers from 1."""
    found = [int(cell) - 1 for cell in cells if type(cell) is float and cell >= 1 and cell.is_integer()]
    return found if len(found) == len(cells) else []


def offset(ref: Ref, down: int, right: int, rows: CellValue = SAME, columns: CellValue = SAME) -> Ref:
    if rows is None or columns is None:
        raise Untrusted("its OFFSET has a blank for its height or width")
    height = ref.area.shape[0] if rows is SAME else to_whole(rows)
    width = ref.area.shape[1] if columns is SAME else to_whole(columns)
    if height < 0 or width < 0:
        raise Untrusted("its OFFSET has a negative height or width")
    area = Area.at((ref.area.top + down, ref.area.left + right), height, width)
    if not (1 <= area.top <= area.bottom <= LAST_ROW and 1 <= area.left <= area.right <= LAST_COLUMN):
        raise Failure(REF)
    return Ref(ref.sheet, area)


def indirect(site: Site, text: str) -> Ref:
    cells = cells_of(text)
    if cells is None or cells.external:
        raise Untrusted("its INDIRECT names something other than cells of this workbook")
    return Ref(site.sheet.workbook.named(cells.sheets) if cells.sheets else site.sheet, cells.area())


def spill(ref: Ref) -> Ref:
    """A1#, which a file calls ANCHORARRAY(A1)."""
    place = ref.area.top, ref.area.left
    ref.sheet.value(place)  # Has it calculated.
    if ref.area.cells > 1 or place not in ref.sheet.blocks:
        raise Untrusted("it asks for the spill of a cell that has no array formula", REF)
    return Ref(ref.sheet, ref.sheet.blocks[place])


def row(site: Site, ref: Ref | None = None) -> Value:
    area = ref.area if ref else site.block
    numbers = _numbers(site, area.top, area.bottom, own=ref is None)
    return Array(numbers, 1) if len(numbers) > 1 else numbers[0]


def column(site: Site, ref: Ref | None = None) -> Value:
    area = ref.area if ref else site.block
    numbers = _numbers(site, area.left, area.right, own=ref is None)
    return Array(numbers, len(numbers)) if len(numbers) > 1 else numbers[0]


def _numbers(site: Site, first: int, last: int, *, own: bool) -> list[CellValue]:
    """An array formula's ``own`` rows are one for each cell. In a SUM or a name, they may be one or all."""
    if first < last and (site.mode is Mode.UNSURE or (own and site.mode is not Mode.BLOCK)):
        raise Untrusted("it asks for the rows or columns of a range where Excel may give one, or all")
    return [float(first)] if site.mode is Mode.PLAIN else list(map(float, range(first, last + 1)))


def transpose(site: Site, array: Array) -> Array:
    if site.mode in (Mode.PLAIN, Mode.FORCED, Mode.UNSURE):
        raise Untrusted("its TRANSPOSE is not in an array formula")
    check_size(array.height * array.width)
    cells = array.all_cells()
    turned: list[CellValue] = [cell for start in range(array.width) for cell in cells[start :: array.width]]
    return Array(turned, array.height)
