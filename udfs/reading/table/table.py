"""A table on its way through the pipeline: its records, what each column is read as, and its account."""

from collections import defaultdict
from collections.abc import Callable, Collection, Container, Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from cannibal_core import CannibalError, InputError
from cannibal_core.checks import Bools, Floats
from cannibal_core.notices import Gravity, Notice
from udfs.cells import Cell, all_blank, counted, first_few, is_error, passed_through, quoted, text_of
from udfs.reading.headers.heading import places_of
from udfs.reading.headers.vocabulary import ELSEWHERE
from udfs.reading.headers.words import parse_header, split_words, squash
from udfs.reading.table import figures
from udfs.reading.table.account import Account, Certainty, Line
from udfs.reading.table.layout import Layout
from udfs.reading.table.schema import Schema
from udfs.reading.table.settings import FILTERS, Settings
from udfs.reading.values import flags
from udfs.reading.values.entries import Entries
from udfs.reading.values.identifiers import identity
from udfs.reading.values.periods import Period, Span, parse_period

NOT_USED = "not used"
#: Of a type or a status. A column with more different entries holds something else.
MOST_VALUES = 100
_LONGEST_NAME = 60  # Of a row, in a message.


def _plain(text: str) -> str:
    """A sheet makes 1 of a typed 0001."""
    plain = identity(text)
    return (plain.lstrip("0") or "0") if plain.isdigit() else plain


def _lies_in(cell: Cell, period: Period) -> bool:
    """Whether it is a date on that day, or in that month."""
    own = parse_period(cell)
    if not (own and own.span in (Span.DAY, Span.MONTH) and own == parse_period(cell, day_first=False)):
        return False
    return period in (own, Period(own.start.replace(day=1), Span.MONTH))


class Table:
    """``rows`` are the records' rows in the grid, from 0; messages count them from 1.

    ``positions`` gives each found column's place in the grid, and ``rivals`` the other headers that fit it,
    the best first. Those that fit it just as well are ``tied``, until it is taken anew or released.
    ``further`` says what is read at any other position, such as a period of a history.
    """

    def __init__(self, schema: Schema[Any], layout: Layout, settings: Settings, account: Account) -> None:
        self.schema, self.settings, self.account = schema, settings, account
        self.grid, self.heading, self.headers = layout.grid, layout.heading, list(layout.heading.labels)
        self.row_word = "Column" if layout.across else "Row"
        self.positions: dict[str, int] = {}
        self.rivals: defaultdict[str, list[int]] = defaultdict(list)
        self.tied: dict[str, list[int]] = {}
        self.further: dict[int, str] = {}
        self.ignored: set[int] = set()
        self._aside: set[int] = set()
        self._grounds: dict[str, tuple[Certainty, str]] = {}
        self._rows: list[int] = []
        self._entries: dict[int, Entries] = {}
        self._values: dict[tuple[str, int], Floats] = {}

    # The columns

    def __contains__(self, name: str) -> bool:
        return name in self.positions

    @property
    def is_whole(self) -> bool:
        return not self.missing

    @property
    def missing(self) -> list[str]:
        """The required columns that are not there."""
        waived = [name for name in self.schema.may_be_none if self.settings.chosen.get(name, "") is None]
        return [name for name in self.schema.required if name not in self and name not in waived]

    def has(self, name: str) -> bool:
        """Whether the column is there, with something under it."""
        return name in self and not self.is_empty(self.positions[name])

    def lacks(self, name: str) -> bool:
        """Whether it is absent or empty, and no setting says anything of it."""
        return not self.has(name) and not self.is_chosen(name)

    def is_chosen(self, name: str) -> bool:
        return f"{name}_column" in self.settings

    def is_sure(self, name: str) -> bool:
        return self._grounds[name][0] is Certainty.SURE

    def take(self, name: str, position: int, why: str, certainty: Certainty = Certainty.GUESS) -> None:
        self.positions[name] = position
        self._grounds[name] = certainty, why
        self.tied.pop(name, None)

    def release(self, name: str, why: str = "") -> int:
        position = self.positions.pop(name)
        self.tied.pop(name, None)
        if why:
            self.set_aside(position, why)
        return position

    def set_aside(self, position: int, why: str) -> None:
        """A column that is understood and not needed. No later step takes it, or has a doubt about it."""
        self._aside.add(position)
        self.account.note(position, why)

    def rename(self, name: str, new_name: str) -> None:
        """Read a column as another, on the same grounds."""
        certainty, why = self._grounds[name]
        self.take(new_name, self.release(name), why, certainty)

    @property
    def free(self) -> list[int]:
        """The positions that hold something, and that nothing has been made of."""
        taken = {*self.positions.values(), *self.further, *self.ignored, *self._aside}
        return [
            place for place in range(len(self.headers)) if place not in taken and not self.is_empty(place)
        ]

    def free_that(self, look: Callable[[Entries], bool], name: str = "") -> list[int]:
        """The free columns with this look, but for those headed as something other than ``name``."""
        headed = (p for p in self.free if not self.is_elsewhere(p) or (name and self.resembles(p, name)))
        return [position for position in headed if look(self.entries(position))]

    def free_with_few(self, most: int = MOST_VALUES) -> list[int]:
        """The free columns with no more different entries than a type or a status has, or than ``most``."""
        return [position for position in self.free if len(self.entries(position).counts) <= most]

    def resembles(self, position: int, name: str) -> bool:
        return self.schema.by_name[name].resembles(parse_header(self.header(position)))

    def is_elsewhere(self, position: int) -> bool:
        return not ELSEWHERE.isdisjoint(split_words(self.header(position)))

    def is_filtered(self, position: int) -> bool:
        """Whether ``only`` or ``leave_out`` names it. The planner has then said what its values mean."""
        return any(position in places_of(s.header or "", self.headers) for s in self.settings.all(*FILTERS))

    def header(self, position: int) -> str:
        """As a setting names it: by its place, where it is blank or comes twice."""
        text = text_of(self.headers[position])
        return text if text and self.headers.count(self.headers[position]) == 1 else f"column {position + 1}"

    def label(self, name: str) -> str:
        """A column's header as it stands."""
        return text_of(self.headers[self.positions[name]])

    # The records

    @property
    def rows(self) -> list[int]:
        return self._rows

    @rows.setter
    def rows(self, rows: list[int]) -> None:
        if rows != self._rows:
            self._rows, self._entries, self._values = rows, {}, {}

    def leave_out(self, rows: Collection[int], cause: str, gravity: Gravity | None = Gravity.CHECK) -> None:
        """Drop these rows of the grid. ``cause`` follows "Left out as"."""
        self.report_left_out(sorted(rows), cause, gravity)
        if dropped := set(rows):
            self.rows = [row for row in self.rows if row not in dropped]

    def report_left_out(
        self, rows: Sequence[int], cause: str, gravity: Gravity | None, which: str = ""
    ) -> None:
        """For rows that do not count, but that stay for the sake of their other cells."""
        if rows:
            which = which or f"{self.row_word.lower()} {first_few([row + 1 for row in rows])}"
            note = f"Left out as {cause}: {which}."
            self.account.add(Line(f"Left out as {cause}", len(rows), Certainty.SURE, note, gravity=gravity))

    def rows_with(self, position: int, entries: Collection[Cell]) -> list[int]:
        """The records' rows that have one of these there."""
        cells = zip(self.rows, self.cells(position), strict=True) if entries else ()
        return [row for row, cell in cells if cell in entries]

    def marked(self, position: int, entries: Container[Cell]) -> Bools:
        """For each record, whether it has one of these there."""
        if not entries:
            return np.zeros(len(self.rows), dtype=bool)
        return np.fromiter(map(entries.__contains__, self.cells(position)), bool, len(self.rows))

    def row_number(self, index: int) -> int:
        """A record's row as the planner counts it."""
        return self.rows[index] + 1

    def name_of(self, index: int) -> str:
        """What a record's first key holds."""
        key = next((self.positions[name] for name in self.schema.keys if name in self), None)
        return "" if key is None else " ".join(text_of(self.grid[self.rows[index]][key]).split())

    def place(self, index: int) -> str:
        """A record as a message cites it."""
        name = self.name_of(index)
        place = f"{self.row_word} {self.row_number(index)}"
        if name and self.schema.may_lie_across:  # The name is then the surer guide.
            return f"{name[:_LONGEST_NAME]} ({place.lower()})"
        return f"{place} ({name[:_LONGEST_NAME]})" if name else place

    def place_of(self, position: int, cell: Cell) -> str:
        """The first record that has this cell there."""
        return self.place(self.cells(position).index(cell))

    # The cells

    def entries(self, position: int) -> Entries:
        if position not in self._entries:
            self._entries[position] = Entries([self.grid[row][position] for row in self.rows])
        return self._entries[position]

    def cells(self, position: int) -> Sequence[Cell]:
        return self.entries(position).cells

    def put(self, position: int, by_row: Mapping[int, Cell]) -> None:
        """Other cells in these rows. The caller's grid stays as it was."""
        self.grid = list(self.grid)
        for row, cell in by_row.items():
            self.grid[row] = [*self.grid[row][:position], cell, *self.grid[row][position + 1 :]]
        self._entries.pop(position, None)

    def cells_named(self, position: int, setting: str, values: Sequence[str]) -> set[Cell]:
        """The cells that a setting's values stand for. A value that fits no cell may be mistyped."""
        texts = {cell: _plain(text_of(cell)) for cell in set(self.cells(position))} if values else {}
        named: set[Cell] = set()
        absent = []
        for value in values:
            wanted, start = _plain(value), identity(value.rstrip("*")) if value.endswith("*") else ""
            own = {
                cell for cell, text in texts.items() if text == wanted or (start and text.startswith(start))
            }
            if not own and (period := parse_period(value)) and not value.isdigit():
                own = {cell for cell in texts if _lies_in(cell, period)}
            named |= own
            absent += [quoted(value)] if value and not own else []
        if absent:
            warning = (
                f"{setting} has {first_few(absent)}, which no row has under {quoted(self.header(position))}."
            )
            self.account.warn(Gravity.CHECK, warning, position)
        return named

    def is_empty(self, position: int) -> bool:
        return all_blank(self.grid[row][position] for row in self.rows)

    def texts(self, name: str) -> list[str]:
        cells = self.cells(self.positions[name])
        texts = {cell: text_of(cell) for cell in dict.fromkeys(cells)}
        for cell in [cell for cell, text in texts.items() if text[:1] == "#" and is_error(text)]:
            raise passed_through(texts[cell], f"{self.row_word} {self.row_number(cells.index(cell))}: {name}")
        return list(map(texts.__getitem__, cells))

    def values(self, name: str) -> Floats:
        """A column in its kind's unit, with 1 and 0 for yes and no. A blank, or no such column, is NaN."""
        if not self.has(name):
            return np.full(len(self.rows), np.nan)
        key = name, self.positions[name]
        if key not in self._values:
            self._values[key] = figures.converted(self, name, self.positions[name])
        return self._values[key]

    def filled(self, name: str) -> Floats:
        """Like ``values``, for a column in which a blank is an error."""
        values = self.values(name)
        for index in np.flatnonzero(np.isnan(values))[:1].tolist():
            raise self.blank_error(index, name)
        return values

    def numbers(self, position: int, label: str) -> Floats:
        """The figures at a position as they stand, with NaN for a blank. Messages call them ``label``."""
        return figures.numbers(self, position, label)

    def checked(self, check: Callable[[], Floats]) -> Floats:
        """Run a model's check on whole columns, and cite the row at fault."""
        try:
            return check()
        except CannibalError as error:
            if error.where is None:
                raise
            raise type(error)(f"{self.place(int(np.argmax(error.where)))}: {error}") from None

    # The remedies

    def to_use(self, name: str, position: int) -> str:
        return self.settings.remedy(f"{name}_column", quoted(self.header(position)))

    def to_ignore(self, position: int) -> str:
        return self.settings.remedy("ignore_columns", quoted(self.header(position)))

    def to_filter(self, position: int, cell: Cell, setting: str = "leave_out") -> str:
        return self.settings.remedy(setting, f'"{self.header(position)}={text_of(cell)}"')

    def to_drop_marked(self, position: int) -> str:
        """To keep only the rows with a blank or a no there."""
        noes = [text_of(cell) for cell in self.entries(position).counts if flags.is_no(cell)]
        return self.to_filter(position, "; ".join(["", *noes]), "only")

    def blank_error(self, index: int, name: str) -> InputError:
        position = self.positions[name]
        cell = self.cells(position)[index]
        remedies = f"Type it, or to drop such rows, {self.to_filter(position, cell)}."
        if index and name in self.schema.keys:
            to_fill = self.settings.remedy("fill_down", quoted(self.header(position)))
            remedies = f"If that means the entry above, {to_fill}. {remedies}"
        return InputError(f"{self.place(index)}: {name} is {text_of(cell) or 'blank'}. {remedies}")

    # The account

    @property
    def warnings(self) -> list[Notice]:
        """Doubts first. Those of a call's further tables say which they are about."""
        opening = f"In {self.settings.kind}: " if self.settings.kind else ""
        return [Notice(gravity, opening + text) for gravity, text in self.account.warnings]

    @property
    def used(self) -> list[str]:
        """For a summary: each column that is read, with its header where that is another word."""
        return [
            name if squash(self.label(name)) == squash(name) else f"{self.label(name)} as {name}"
            for name, position in sorted(self.positions.items(), key=lambda item: item[1])
            if name != "description" or position != self.positions.get("part")
        ]

    @property
    def unused(self) -> list[str]:
        """For a summary: the other headers."""
        taken = {*self.positions.values(), *(place for place, use in self.further.items() if use != NOT_USED)}
        return [
            text for place, cell in enumerate(self.headers) if (text := text_of(cell)) and place not in taken
        ]

    def tell_values(
        self, position: int, meanings: Mapping[Cell, tuple[str, Certainty]], units: Floats
    ) -> None:
        """A row of the account for each value of a type, status or condition, with its rows and units."""
        if not self.account.thorough:
            return
        cells = np.array(self.cells(position), dtype=object)
        for cell, (meaning, certainty) in list(meanings.items())[:MOST_VALUES]:
            own = np.nan_to_num(units[cells == cell])
            note = f"{counted(own.size, 'row')}, {counted(own.sum(), 'unit')}."
            self.account.add(Line(f"{self.header(position)}={text_of(cell)}", meaning, certainty, note))

    def lines(self) -> Iterator[Line]:
        """The whole account: a row for each column, all that is about no one column, and the totals."""
        for position, header in enumerate(self.headers):
            if text_of(header) or not self.is_empty(position):
                yield from self._lines_of(position)
        yield from (line for line in self.account.lines if line.position is None)
        yield from self.account.totals

    def _why_unused(self, position: int) -> str:
        if position in self.ignored:
            return "It is in ignore_columns."
        for name, rivals in self.rivals.items():
            if position in rivals and name in self:
                return f"It could be the {name}, but {quoted(self.label(name))} fits better."
        warned_of = any(line.position == position for line in self.account.lines)
        return "See the next row." if warned_of else "Nothing suggests that it matters."

    def _lines_of(self, position: int) -> Iterator[Line]:
        """One row, and a further one for each warning, and for each error or doubt after the first."""
        names = [name for name, place in self.positions.items() if place == position]
        name = min(names, key=lambda name: name == "description", default=None)  # It may be the part too.
        if name:
            certainty, why = self._grounds[name]
        elif self.further.get(position, NOT_USED) != NOT_USED:
            certainty, why = Certainty.SURE, "By its header."
        else:
            certainty, why = Certainty.UNUSED, self._why_unused(position)
        item, read_as = self.header(position), name or self.further.get(position, NOT_USED)
        remarks = [line for line in self.account.lines if line.position == position]
        grave = [line for line in remarks if line.certainty in (Certainty.ERROR, Certainty.DOUBT)]
        warnings = [line for line in remarks if line.gravity in (Gravity.GRAVE, Gravity.CHECK)]
        notes = [line.note for line in remarks if line not in grave + warnings]
        told = [] if grave or (read_as == NOT_USED and notes) else [why]
        errors_first = sorted(grave, key=lambda line: line.certainty is Certainty.DOUBT)
        first, *others = errors_first or [Line("", "", certainty, "")]
        yield Line(item, read_as, first.certainty, " ".join([first.note, *told, *notes]).strip(), position)
        yield from (line._replace(item=item, read_as=read_as) for line in others)
        yield from warnings
