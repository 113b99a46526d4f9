"""What an engine that calculates a whole workbook hands back."""

from dataclasses import dataclass


@dataclass(frozen=True)
class ErrorValue:
    """A true error in a cell, as opposed to text that reads like one."""

    code: str


CellValue = float | str | bool | ErrorValue
#: A sheet's values by row and column, both counted from 1. An empty cell is absent.
SheetValues = dict[tuple[int, int], CellValue]
BookValues = dict[str, SheetValues]
