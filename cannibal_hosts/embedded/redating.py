"""Our functions count days from 1900, so the date cells of a workbook that counts from 1904 are moved."""

from collections.abc import Sequence
from itertools import chain
from typing import Any

from cannibal_hosts.embedded.cells import Ref, Value
from cannibal_hosts.files.xlsx.dates import DAYS_1900_TO_1904, shows_date
from udfs.cells import Grid, to_grid
from udfs.declare import Function, Range

_LIKELY_DATES = (31_412, 71_589)  # 1990 to 2099, counted from 1904.


class Redated(list[list[Any]]):
    """A range's cells with their dates counted from 1900. ``on_sheet`` has them as a formula reads them."""

    def __init__(self, ref: Ref, cells: Any) -> None:
        self.on_sheet: Grid = to_grid(cells)
        super().__init__(
            [_moved(ref, row, column, cell) for column, cell in enumerate(line, ref.area.left)]
            for row, line in enumerate(self.on_sheet, ref.area.top)
        )


def _moved(ref: Ref, row: int, column: int, cell: Any) -> Any:
    if type(cell) is not float:
        return cell
    number_format = ref.sheet.workbook.book.number_formats.get(ref.sheet.stored.style((row, column)), "")
    return cell + DAYS_1900_TO_1904 if cell >= 1 and shows_date(number_format) else cell


def doubt(function: Function, values: Sequence[Value], arguments: Sequence[Any]) -> str | None:
    """What is calculated inside a formula has no format to tell a date by."""
    for declared, value, cells in zip(function.arguments, values, arguments, strict=False):
        if isinstance(declared, Range) and not declared.untouched and not isinstance(value, Ref):
            numbers = (cell for cell in chain(*to_grid(cells)) if type(cell) is float)
            if any(_LIKELY_DATES[0] <= number <= _LIKELY_DATES[1] for number in numbers):
                return (
                    f"the workbook counts days from 1904, so a date that is calculated for the "
                    f"{declared.name} of {function.name} is read four years early. "
                    "Put it into a cell with a date's format."
                )
    return None
