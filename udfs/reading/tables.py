"""The one table reader: it finds a table by its headers, in a range or in a file's sheet."""

import math
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache, cached_property
from itertools import chain, islice

import numpy as np

from cannibal_core import CannibalError, InputError
from cannibal_core.checks import Floats
from udfs.cells import Cell, Grid, all_blank, is_blank, is_error, passed_through, quoted, text_of
from udfs.reading.headers import Column, Header, Kind, parse_header, squash
from udfs.reading.numbers import decimal_marks, parse, read_numbers

_TITLE_ROWS = 50
_TOTAL = re.compile(
    r"(grand ?|sub ?-?)?(totals?|sum|summe|gesamt)( ?\(.*\)|:.*| cost| parts| all)?|average|mean"
)
_LIKE_TOTAL = re.compile(r"\b(sub)?totals?\b|^(sum|summe|gesamt|average|mean)\b", re.IGNORECASE)
_FLAGS = dict.fromkeys(["yes", "y", "true", "t", "1", "x", "\u2713"], 1.0)
_FLAGS |= dict.fromkeys(["no", "n", "false", "f", "0"], 0.0) | {"": math.nan}


def is_total_label(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_TOTAL.fullmatch(cell.strip().casefold()))


def filled_rows(grid: Grid) -> Iterable[int]:
    return (
        i
        for i, row in enumerate(grid)
        if not is_blank(row[0]) or (row.count(None) < len(row) and not all_blank(row))
    )


def filled_columns(grid: Grid, rows: Sequence[int]) -> list[int]:
    return [c for c in range(len(grid[0])) if not all_blank(grid[r][c] for r in rows)]


def match_headers(
    row: Sequence[Cell], columns: Sequence[Column], chosen: Mapping[str, str]
) -> dict[str, list[int]]:
    """For each column, the positions of the headers that fit it best. ``chosen`` names headers outright."""
    ranked: dict[str, list[tuple[int, int]]] = {}
    for position, cell in enumerate(row):
        text = text_of(cell)
        named = [name for name, header in chosen.items() if text and squash(header) == squash(text)]
        fits = [(0 if text.casefold() == chosen[name].casefold() else 1, name) for name in named]
        if isinstance(cell, str) and not named:
            header = parse_header(text)
            ranks = [
                (rank, c) for c in columns if c.name not in chosen and (rank := c.rank(header)) is not None
            ]
            # "Demands per year" is a rate, though its name is that of a count.
            ranks.sort(key=lambda fit: (header.per and fit[1].kind is not Kind.PER_DAY, fit[0]))
            fits = [(rank, column.name) for rank, column in ranks[:1]]
        for rank, name in fits:
            ranked.setdefault(name, []).append((rank, position))
    return {name: [p for rank, p in fits if rank == min(fits)[0]] for name, fits in ranked.items()}


def find_header(
    grid: Grid, columns: Sequence[Column], required: Sequence[str], chosen: Mapping[str, str]
) -> tuple[int, dict[str, list[int]]]:
    """The first row that has the required headers, or else the one that comes nearest."""
    best: tuple[int, dict[str, list[int]]] = next(iter(filled_rows(grid)), 0), {}
    for row in islice(filled_rows(grid), _TITLE_ROWS):
        found = match_headers(grid[row], columns, chosen)
        if found.keys() >= set(required):
            return row, found
        if len(found) > len(best[1]):
            best = row, found
    return best


class Table:
    """The rows under a header, without empty rows, repeated headers and totals.

    ``positions`` gives each found column's place in the grid, and ``key`` the one that names a row.
    ``header`` is -1 for a table without one. Messages count rows from the top of the grid.
    """

    def __init__(
        self, grid: Grid, header: int, columns: Sequence[Column], positions: Mapping[str, int], key: str = ""
    ) -> None:
        self.grid, self.positions, self._key = grid, dict(positions), positions.get(key)
        self._columns = {column.name: column for column in columns}
        self.headers: list[Cell] = grid[header] if header >= 0 else [None] * len(grid[0])
        self.converted: list[str] = []
        self.totals: list[int] = []
        self._numeric = [
            p for name, p in positions.items() if self._columns[name].kind not in (Kind.TEXT, Kind.FLAG)
        ]
        self._names = [p for name, p in positions.items() if self._columns[name].kind is Kind.TEXT]
        for cell in filter(is_error, self.headers):
            raise passed_through(str(cell), "The header row")
        body = [r for r in filled_rows(grid) if r > header and grid[r] != self.headers]
        self.rows: list[int] = []
        for row in body:
            (self.totals if self._is_total(row, row == body[-1]) else self.rows).append(row)

    @classmethod
    def find(
        cls,
        grid: Grid,
        what: str,
        columns: Sequence[Column],
        required: Sequence[str],
        chosen: Mapping[str, str] | None = None,
    ) -> "Table":
        """The first of ``required`` names the rows, if it is text."""
        header, found = find_header(grid, columns, required, chosen or {})
        for name in chain(chosen or (), required):
            if name not in found:
                for cell in filter(is_error, grid[header]):
                    raise passed_through(cell, "The header row")
                wanted = quoted(chosen[name]) if chosen and name in chosen else name
                seen = ", ".join(islice((quoted(c) for c in grid[header] if not is_blank(c)), 6))
                setting = f", or name its header with the setting {name}_column" * (chosen is not None)
                raise InputError(
                    f"{what} has no {wanted} column; row {header + 1} holds {seen}. "
                    f"Include the header row and head that column {name}{setting}."
                )
        for name, places in found.items():
            if len(places) > 1:
                first, second = (quoted(grid[header][p]) for p in places[:2])
                setting = f", or choose with the setting {name}_column" * (chosen is not None)
                raise InputError(
                    f"Both {first} and {second} could be the {name} column. Rename one{setting}."
                )
        named = next(column for column in columns if column.name == required[0]).kind is Kind.TEXT
        return cls(
            grid, header, columns, {name: places[0] for name, places in found.items()}, required[0] * named
        )

    def place(self, index: int) -> str:
        """A row as a message cites it."""
        row = self.rows[index]
        name = "" if self._key is None else " ".join(text_of(self.grid[row][self._key]).split())[:60]
        return f"Row {row + 1} ({name})" if name else f"Row {row + 1}"

    def cells(self, position: int) -> list[Cell]:
        return [self.grid[row][position] for row in self.rows]

    def texts(self, name: str) -> list[str]:
        texts = list(map(text_of, self.cells(self.positions[name])))
        for index, text in enumerate(texts):
            if text[:1] == "#" and is_error(text):
                raise passed_through(text, f"Row {self.rows[index] + 1}: {name}")
        return texts

    def values(self, name: str) -> Floats:
        """A column in the model's units, with NaN for a blank, and 1 and 0 for yes and no."""
        column, position = self._columns[name], self.positions[name]
        header = parse_header(text_of(self.headers[position]))
        factor = header.factor(column)
        if column.kind is Kind.FLAG:
            return self._flags(name)
        values = self.numbers(position, name)
        if column.kind is Kind.MONEY:
            self._check_currency(position)
        if header.percent:
            values = self._from_percent(values, position, header)
        if factor != 1:
            self.converted.append(f"{header.text} x {factor:.6g}")
        return values * factor

    def numbers(self, position: int, label: str) -> Floats:
        cells = self.cells(position)
        marks = cache(lambda: decimal_marks(cells) or self._marks)
        values, faults = read_numbers(cells, lambda i: f"{self.place(i)}: {label}", marks)
        if faults:
            raise faults[min(faults)]
        if str in set(map(type, cells)) and len(own := decimal_marks(cells)) > 1:
            raise InputError(
                f"The column {label} has both {quoted(own['.'])} and {quoted(own[','])}, so its "
                "decimal mark is "
                "unclear. Use one mark throughout."
            )
        return values

    def checked(self, check: Callable[[], Floats]) -> Floats:
        """Run a model's check on whole columns, and cite the row at fault."""
        try:
            return check()
        except CannibalError as error:
            if error.where is None:
                raise
            raise type(error)(f"{self.place(int(np.argmax(error.where)))}: {error}") from None

    @cached_property
    def _marks(self) -> dict[str, str]:
        """The decimal marks of the whole table. A part number such as 1.5 proves nothing."""
        return decimal_marks(
            cell for row in self.rows for p, cell in enumerate(self.grid[row]) if p not in self._names
        )

    def _flags(self, name: str) -> Floats:
        texts = self.texts(name)
        for index, text in enumerate(texts):
            if text.casefold() not in _FLAGS:
                raise InputError(f"{self.place(index)}: {name} is {quoted(text)}. Type yes or no.")
        return np.array([_FLAGS[text.casefold()] for text in texts])

    def _from_percent(self, values: Floats, position: int, header: Header) -> Floats:
        """A cell shown as 25% holds 0.25 already, so a column is in percent only if a figure passes 1."""
        plain = np.array([not (isinstance(cell, str) and "%" in cell) for cell in self.cells(position)])
        if not (values[plain] > 1).any():
            return values
        self.converted.append(f"{header.text} x 0.01")
        return np.where(plain, values / 100, values)

    def _check_currency(self, position: int) -> None:
        readings = {cell: parse(cell) for cell in self.cells(position) if isinstance(cell, str)}
        signs = {reading.currency: cell for cell, reading in readings.items() if reading and reading.currency}
        if len(signs) > 1:
            first, second = map(quoted, list(signs.values())[:2])
            raise InputError(f"The prices mix currencies, such as {first} and {second}. Convert them to one.")

    def _is_total(self, row: int, last: bool) -> bool:
        """A part may be called "Total temperature probe", so a label alone does not always decide."""
        cells = self.grid[row]
        if len(self._names) > 1:  # A pair of parts, unless it ends a bill with a label and a count.
            pair = [cells[p] for p in self._names]
            return (None in pair or (last and float in map(type, pair))) and any(map(is_total_label, cells))
        if self._key is None:
            return any(map(is_total_label, cells))
        if is_blank(name := cells[self._key]):
            labelled = any(isinstance(cell, str) and _LIKE_TOTAL.search(cell) for cell in cells)
            return labelled or (last and len(self.rows) > 1 and self._adds_up(cells))
        if not isinstance(name, str) or not _LIKE_TOTAL.search(name):
            return False
        bare = all(is_blank(cells[p]) for p in self.positions.values() if p != self._key)
        if is_total_label(name):
            return last or bare or any(is_blank(cells[p]) for p in self._numeric[:1]) or self._adds_up(cells)
        return len(self.rows) > 1 and self._adds_up(cells, every=True)

    def _adds_up(self, cells: Sequence[Cell], every: bool = False) -> bool:
        """Whether this row's figures are the sums of all the rows above, or of those since the last total."""
        since = [row for row in self.rows[-10_000:] if row > (self.totals or [-1])[-1]]
        sums = [
            any(
                math.isclose(own, sum(_rough(self.grid[r][p]) for r in rows), rel_tol=1e-3)
                for rows in (since, self.rows)
            )
            for p in self._numeric
            if (own := _rough(cells[p]))
        ]
        return bool(sums) and (all(sums) if every else any(sums))


def _rough(cell: Cell) -> float:
    """A cell's number, or 0, for telling a total."""
    if isinstance(cell, str) and (reading := parse(cell)):
        return next(iter(reading.values.values()))
    return cell if isinstance(cell, float) else 0.0
