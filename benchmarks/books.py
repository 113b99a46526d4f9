"""Editing a workbook as a planner would, and reading what it then shows. The tests use these too."""

from cannibal_hosts.files.xlsx.areas import LAST_COLUMN, Area, place_of
from cannibal_hosts.files.xlsx.book import Book
from cannibal_hosts.files.xlsx.sheet import ErrorValue
from cannibal_hosts.formulas.references import split_owner


def planted(data):
    """The workbook with a wrong value stored for every formula."""
    book = Book(data)
    for sheet in book.sheets.values():
        for formula in sheet.formulas:
            for place in formula.area.places():
                sheet.store(place, 424242.0)
    return book.package.to_bytes()


def cell_of(book, name):
    """``name`` is a defined name, or a reference such as Kit!F6."""
    sheet, cell = split_owner(name if "!" in name else book.names[None, name].text, "")
    return book.sheets[sheet], place_of(cell)


def _as_stored(value):
    return float(value) if isinstance(value, int) else value


def edited(data, typed=(), pasted=(), clear=True):
    """With values ``typed`` into named cells, and rows ``pasted`` at A1 of sheets. No table is resized."""
    book = Book(data)
    for name, value in dict(typed).items():
        sheet, place = cell_of(book, name)
        sheet.store(place, _as_stored(value), constant=True)
    for name, rows in dict(pasted).items():
        sheet = book.sheets[name]
        if clear:
            for place in list(sheet.filled(Area(1, 1, sheet.last_row, LAST_COLUMN))):
                sheet.store(place, None)
        for row, values in enumerate(rows, 1):
            for column, value in enumerate(values, 1):
                sheet.store((row, column), _as_stored(value), constant=True)
    return book.package.to_bytes()


class Shown:
    """A workbook's stored values, or a calculation's. ``shown["kit_cost"]`` is that of a named cell."""

    def __init__(self, data, calculation=None):
        self.book = Book(data)
        self._results = calculation.results if calculation else {}
        self._sheets = {}

    def _values(self, name):
        """A sheet's values by their places, row by row."""
        if name not in self._sheets:
            sheet = self.book.sheets[name]
            rows = range(1, sheet.last_row + 1)
            values = {(row, column): value for row in rows for column, value in sheet.row_values(row).items()}
            for (owner, _), result in self._results.items():
                if owner == name:
                    values.update(zip(result.area.places(), result.values, strict=True))
            self._sheets[name] = dict(sorted(values.items()))
        return self._sheets[name]

    def __getitem__(self, name):
        sheet, place = cell_of(self.book, name)
        return self._values(sheet.name).get(place)

    def cells(self, name):
        return list(self._values(name).values())

    def table(self, name, top=6):
        """The filled rows of a sheet's table, which begins under its check."""
        values = self._values(name)
        width = max(column for (row, column), value in values.items() if row == top - 1 and value)
        rows = [row for (row, column), value in values.items() if row >= top and column == 1 and value]
        return [[values.get((row, column)) for column in range(1, width + 1)] for row in rows]

    def column(self, name, header):
        """The numbers under the first cell that has this text."""
        values = self._values(name)
        top, left = next(place for place, value in values.items() if value == header)
        return [
            v for (row, column), v in values.items() if column == left and row > top and isinstance(v, float)
        ]

    def below(self, name, first, count):
        """So many cells down from the first that has this text."""
        values = self._values(name)
        top, left = next(place for place, value in values.items() if value == first and place[0] > 5)
        return [values.get((top + step, left)) for step in range(int(count))]

    def text(self, name):
        return "\n".join(cell for cell in self.cells(name) if isinstance(cell, str))

    def errors(self, *names):
        """Each sheet's error codes, for those that have any. On Calls, #N/A is the blocks' spare room."""
        found = {
            name: {cell.code for cell in self.cells(name) if isinstance(cell, ErrorValue)}
            for name in names or self.book.sheets
        }
        found.get("Calls", set()).discard("#N/A")
        return {name: codes for name, codes in found.items() if codes}
