"""Finding a table's heading: the one or two rows of headers, and the column that each of them names."""

import datetime
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import islice

from udfs.cells import Cell, Grid, all_blank, is_blank, text_of
from udfs.reading.headers.columns import Column, Fit, Kind
from udfs.reading.headers.words import parse_header, squash
from udfs.reading.values.grids import filled_rows, is_label
from udfs.reading.values.periods import parse_period

#: The filled rows that may stand above the headers.
MAX_TITLE_ROWS = 50

#: A header that is blank, or comes twice, is named by its place.
_BY_PLACE = re.compile(r"column ([1-9]\d{0,4})")

Positions = dict[str, list[int]]
#: The header that a setting names for a column. ``None`` says that the table has no such column.
Chosen = Mapping[str, str | None]


@dataclass(frozen=True)
class Heading:
    """A table's headers.

    ``rows`` are those that it takes up: none in a table without headers. ``labels`` has one header for each
    column of the grid. ``found`` gives, for each column's name, the positions of its best headers.
    """

    rows: tuple[int, ...]
    labels: list[Cell]
    found: Positions = field(default_factory=dict)

    @classmethod
    def at(cls, grid: Grid, row: int, found: Positions) -> "Heading":
        """One row of headers, whatever they say. A row of -1 is a table that has none."""
        return cls((row,), grid[row], found) if row >= 0 else cls((), [None] * len(grid[0]), found)

    @property
    def size(self) -> int:
        return _width(self.labels)

    @property
    def edge(self) -> int:
        """The position of the first header."""
        return next((place for place, label in enumerate(self.labels) if not is_blank(label)), 0)

    @property
    def known(self) -> set[int]:
        """The positions of the headers that name a column."""
        return {place for places in self.found.values() for place in places}

    @property
    def looks_like_headers(self) -> bool:
        """In any language: words and periods, with no figure among them."""
        labels = [label for label in self.labels if not is_blank(label)]
        return all(map(_could_be_header, labels)) and any(map(is_label, labels))

    def has(self, names: Sequence[str]) -> bool:
        return self.found.keys() >= set(names)


def rank_headers(labels: Sequence[Cell], columns: Sequence[Column]) -> dict[str, dict[int, tuple[Fit, int]]]:
    """For each column, how well the header at each position fits it, where it does at all."""
    ranks: dict[str, dict[int, tuple[Fit, int]]] = {column.name: {} for column in columns}
    for place, label in enumerate(labels):
        if is_label(label):
            for column, rank in _claimants(text_of(label), tuple(columns)):
                ranks[column.name][place] = rank
    return ranks


def match_headers(labels: Sequence[Cell], columns: Sequence[Column], chosen: Chosen) -> Positions:
    """For each column, the positions of the headers that fit it best.

    >>> match_headers(["Notes", "Price"], [Column("unit_cost", Kind.MONEY, "", "price")], {})
    {'unit_cost': [1]}
    """
    named = {name: label for name, label in chosen.items() if label and not _BY_PLACE.fullmatch(label)}
    found = {name: places for name, label in named.items() if (places := places_of(label, labels))}
    taken = {place for places in found.values() for place in places}
    for name, ranks in rank_headers(labels, [c for c in columns if c.name not in chosen]).items():
        ranks = {place: rank for place, rank in ranks.items() if place not in taken}
        if ranks:
            best = min(ranks.values())
            found[name] = [place for place, rank in ranks.items() if rank == best]
            taken.update(found[name])
    return dict(sorted(found.items(), key=lambda item: item[1]))


def places_of(wanted: str, labels: Sequence[Cell]) -> list[int]:
    """The headers with that text, or failing that with its letters and digits, or else "column 4"."""
    for simplify in (str.casefold, squash):
        key = simplify(wanted)
        if key and (places := [i for i, label in enumerate(labels) if simplify(text_of(label)) == key]):
            return places
    by_place = _BY_PLACE.fullmatch(wanted.casefold())
    return [int(by_place[1]) - 1] if by_place and int(by_place[1]) <= len(labels) else []


@lru_cache(maxsize=4096)
def _claimants(label: str, columns: tuple[Column, ...]) -> list[tuple[Column, tuple[Fit, int]]]:
    """The columns that may have a header.

    One that can take its unit comes first: "Demands per year" is a rate, though its name is that of a count.
    Text columns share a synonym, so "Nomenclature" is the description where a better header names the part.
    """
    header = parse_header(label)
    fits = [(column, rank) for column in columns if (rank := column.rank(header))]
    fits.sort(key=lambda fit: (fit[0].kind.numeric and not fit[0].takes(header), fit[1]))
    if fits and fits[0][0].kind is Kind.TEXT and fits[0][1][0] is not Fit.EXACT:
        return [fit for fit in fits if fit[0].kind is Kind.TEXT]
    return fits[:1]


def find_heading(
    grid: Grid, columns: Sequence[Column], required: Sequence[str], chosen: Chosen | None = None
) -> Heading:
    """The first heading that has the required columns, and if one has, two known headers.

    Failing that it is the row that has the most known headers, or else the first that looks like headers in
    any language. Where none does, settings that name the columns by their places read a table without
    headers.
    """
    search = _Search(grid, columns, required, chosen or {})
    rows = list(islice(filled_rows(grid), MAX_TITLE_ROWS + 1))
    is_one_column = all(_width(grid[row]) < 2 for row in rows)
    headings = []
    lone = None  # With one known header, it may be a line of a report's selection: "Part number:", "All".
    for row in rows:
        heading = search.heading_at(row)
        if heading.has(required) and (heading.size > 1 or is_one_column):  # "Parts" alone is a title.
            if is_one_column or (len(heading.found) > 1 and (not lone or heading.looks_like_headers)):
                return heading
            lone = lone or heading
        headings.append(heading)
    if lone:
        return lone
    widest = max((_width(grid[row]) for row in rows), default=0)

    def nearness(heading: Heading) -> tuple[bool, int]:
        shaped = 2 * heading.size > widest and heading.looks_like_headers
        known = len(heading.found) if len(heading.found) > 1 else 0  # One may be a word in a record.
        return shaped or known > 2, known

    nearest = max(headings, key=nearness, default=Heading((0,), grid[0]))
    by_place = [label for label in (chosen or {}).values() if label and _BY_PLACE.fullmatch(label)]
    return Heading.at(grid, -1, {}) if by_place and not any(nearness(nearest)) else nearest


def _width(cells: Sequence[Cell]) -> int:
    return sum(not is_blank(cell) for cell in cells)


@dataclass(frozen=True)
class _Search:
    grid: Grid
    columns: Sequence[Column]
    required: Sequence[str]
    chosen: Chosen

    def heading_at(self, row: int) -> Heading:
        """This row's headers, joined with the row below or above it where that holds the rest of them."""
        single = self._heading((row,), self.grid[row])
        if not single.found or not any(column.kind.numeric for column in self.columns):
            return single  # Where every column is text, a second row of headers looks just like data.
        if row + 1 < len(self.grid) and self._continues(single, self.grid[row + 1]):
            return self._joined(row)
        if row and self._is_group_row(self.grid[row - 1], single):
            return self._joined(row - 1)
        return single

    def _heading(self, rows: tuple[int, ...], labels: list[Cell]) -> Heading:
        return Heading(rows, labels, match_headers(labels, self.columns, self.chosen))

    def _column_of(self, label: Cell) -> Column | None:
        found = match_headers([label], self.columns, self.chosen)
        return next((column for column in self.columns if column.name in found), None)

    def _continues(self, heading: Heading, below: list[Cell]) -> bool:
        """Whether the row below holds headers too: it names no part, and has no figure in a known column."""
        upper = heading.labels
        new = [place for place, cell in enumerate(below) if not is_blank(cell) and cell != upper[place]]
        if not any(squash(text_of(below[place])) for place in new):
            return False  # A rule line.
        figures = {place for place in new if not _could_be_header(below[place])}
        if figures & heading.known:
            return False
        if (first := min(heading.known)) in new:  # "Part" over "number", but not over a part's number.
            whole = f"{text_of(upper[first])} {text_of(below[first])}"
            return not figures and self._column_of(whole) is not None
        if not heading.has(self.required) and self._heading((), below).has(self.required):
            return False  # A title such as "Parts", or group headings, which that row will look up to.
        under_a_group = any(is_blank(upper[place]) for place in new)  # "Demand" over 1, 2 and 3.
        return under_a_group or not figures

    def _is_group_row(self, above: list[Cell], heading: Heading) -> bool:
        """Whether the row above may hold group headings. A title stands alone, at the table's left edge."""
        return not all_blank(above[heading.edge + 1 :])

    def _joined(self, top: int) -> Heading:
        """One header a column. A merged group heading reaches us in its first cell, with blanks after it."""
        labels: list[Cell] = []
        group = ""
        for upper, lower in zip(self.grid[top], self.grid[top + 1], strict=True):
            if is_blank(lower) or lower == upper:
                labels.append(upper)
                group = ""
            else:
                group = text_of(upper) or group
                labels.append(self._join(group, lower, directly=not is_blank(upper)))
        return self._heading((top, top + 1), labels)

    def _join(self, group: str, lower: Cell, directly: bool) -> Cell:
        """The header that a group heading and a cell below it make. No unit in either is lost."""
        if not group or isinstance(lower, datetime.datetime) or parse_period(lower):
            return lower
        whole = f"{group} {text_of(lower)}"
        if parse_period(whole):  # "2025" over "Jan"
            return whole
        if column := self._column_of(lower):
            return f"{text_of(lower)} ({group})" if _gives_unit(group, column, directly) else lower
        if self._column_of(whole):  # "Lead time" over "(months)"
            return whole
        if directly and self._column_of(group) and _could_be_header(lower):
            return f"{group} ({text_of(lower)})"  # The lower words are judged as a remark.
        return whole if directly and not re.search(r"\d", text_of(lower)) else lower


def _could_be_header(cell: Cell) -> bool:
    """Words, a period, or a scale such as "$000", which also reads as the number 0."""
    text = text_of(cell)
    is_scale = "000" in text and not any(digit in text for digit in "123456789") and "0.0" not in text
    return is_label(cell) or is_scale or parse_period(cell) is not None


def _gives_unit(group: str, column: Column, directly: bool) -> bool:
    """Whether the text above a known header is its unit: "$000" over "Price".

    A group heading such as "Times (weeks)" also reaches the columns to its right. A unit alone does not.
    """
    header = parse_header(group)
    reaches = directly or bool(header.name and header.times)
    return (
        reaches
        and column.kind.numeric
        and _could_be_header(group)
        and header.has_unit
        and column.takes(header)
    )
