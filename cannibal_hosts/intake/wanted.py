"""The table that a command looks for in a file."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from cannibal_core import CannibalError
from udfs.cells import Grid
from udfs.reading.cache import cached_call
from udfs.reading.headers.heading import Heading, places_of
from udfs.reading.read_as import read_any_settings
from udfs.reading.table.layout import locate
from udfs.reading.table.pipeline import read
from udfs.reading.table.schema import Schema
from udfs.reading.table.settings import Setting, Settings
from udfs.reading.tables.kinds import SCHEMAS
from udfs.reading.tables.log import LOG
from udfs.reading.tables.parts import PARTS


class Fit(NamedTuple):
    """How much a grid looks like the table. More is better.

    ``preference`` is 0 without the required headers, and highest with those of the first schema.
    """

    preference: int
    known_headers: int
    headers: int


@dataclass(frozen=True)
class Wanted:
    """A table of one of the ``schemas``, whose headers the ``settings`` may name.

    ``name`` and ``sheet_option`` are for messages. ``read`` is the table's own reader, which raises an error
    for a grid that it cannot take.
    """

    name: str
    sheet_option: str
    schemas: Sequence[Schema[Any]]
    settings: Sequence[Setting]
    read: Callable[[Grid], object]

    def heading_of(self, grid: Grid) -> Heading:
        """No heading, for a table that lies across."""
        return self._best(grid)[1]

    def fit(self, grid: Grid) -> Fit:
        return self._best(grid)[0]

    def is_whole(self, grid: Grid) -> bool:
        """Whether a grid with the required headers is the table, and not a price list or a finished kit."""
        if self.fit(grid).known_headers > len(self.schemas[0].required):
            return True
        try:
            self.read(grid)
        except CannibalError:
            return False
        return True

    def _best(self, grid: Grid) -> tuple[Fit, Heading]:
        fits = []
        for place, schema in enumerate(self.schemas):
            own = Settings(tuple(setting for setting in self.settings if setting.kind in ("", schema.kind)))
            layout = locate(grid, schema, own.chosen)
            heading = layout.heading
            preference = (len(self.schemas) - place) * heading.has(schema.required)
            fit = Fit(preference, len(heading.found), heading.size if heading.looks_like_headers else 0)
            fits.append((fit, Heading((), []) if layout.across else heading))
        return max(fits, key=lambda pair: pair[0])


def wanted_parts(scenario: Grid | None = None, flying: Grid | None = None) -> Wanted:
    """A parts table, or else a log."""
    settings = read_any_settings(scenario, "scenario")
    return Wanted(
        "the parts table", "--sheet", (PARTS, LOG), settings, lambda grid: cached_call(grid, scenario, flying)
    )


def wanted(kind: str, sheet_option: str, settings: Grid | None = None, name: str = "") -> Wanted:
    """A table of one kind. An empty ``kind`` is any that has headers of its own."""
    schemas = [SCHEMAS[own] for own in ([kind] if kind else ["report", "flying", "log", "parts", "holes"])]
    given = read_any_settings(settings)
    own = [s for s in given if s.kind in ("", kind) and s.name in schemas[0].settings]

    def read_alone(grid: Grid) -> object:
        """Under those of the settings that cannot be meant for another table."""
        labels = locate(grid, schemas[0], Settings(tuple(own)).chosen).heading.labels
        return read(
            grid, schemas[0], Settings(tuple(s for s in own if not s.header or places_of(s.header, labels)))
        )

    return Wanted(name or f"the {kind or 'table'}", sheet_option, schemas, given, read_alone)
