"""The ranges of a kit function: a parts table or a log, with its scenario, read into a ``KitModel``.

The table is read first, under its own settings. The model's are applied afterwards, so that ``cache`` need
not read a table again when one of those changes.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from cannibal_core import InputError
from cannibal_core.kits import KitModel
from cannibal_core.notices import Gravity, Notice, gravest_first
from udfs.cells import Cell, Grid, quoted
from udfs.reading.scenario import MODEL_SETTINGS, to_scenario
from udfs.reading.table.pipeline import read
from udfs.reading.table.schema import Schema
from udfs.reading.table.settings import FILTERS, NONE, Setting, Settings, read_settings, share_out
from udfs.reading.table.table import Table
from udfs.reading.tables.flying import FLYING
from udfs.reading.tables.joined import Joined, join
from udfs.reading.tables.kinds import parts_or_log
from udfs.reading.tables.kit import KIT
from udfs.reading.tables.log import LOG
from udfs.reading.tables.parts import PARTS, PARTS_LIST, PartsTable

#: The defaults with a log and no parts list. A return may leave a part a row of zeros, as a full list has.
LOG_ALONE = {"all_parts": "no"}


@dataclass(frozen=True)
class CallSettings:
    """A ``scenario``, shared out. ``schema`` says whether the parts are a parts table or a log."""

    schema: Schema[Any]
    of_model: dict[str, Cell]
    of_parts: Settings
    of_flying: Settings
    of_kit: Settings


@dataclass(frozen=True)
class ReadParts:
    """``table`` has one row a part. ``sources`` are the planner's: the same, or a log and any parts list."""

    found: PartsTable
    table: Table
    sources: Sequence[Table]


@dataclass(frozen=True)
class PartsInput:
    """The model, and what was made of the table on the way to it. ``typed`` are the model's settings."""

    model: KitModel
    read: ReadParts
    typed: dict[str, Cell]

    @property
    def settings(self) -> dict[str, Cell]:
        """Those, and the ones with which the records of ``table`` are read the same way again."""
        own = self.table.settings if self.table in self.read.sources else Settings()
        again = {s.name: s.value for s in own.given if s.name not in (*FILTERS, "fill_down")}
        ignored = (
            {"ignore_columns": "; ".join(own.listed("ignore_columns"))} if "ignore_columns" in own else {}
        )
        return {**self.typed, **again, **ignored}

    @property
    def table(self) -> Table:
        return self.read.table

    @property
    def history(self) -> list[int]:
        """The history columns' positions in ``table``, oldest first."""
        return self.read.found.history.positions

    @property
    def used(self) -> list[str]:
        periods = f"{self.read.found.history.span} as {len(self.history)} periods of history"
        return [
            *(used for table in self.read.sources for used in table.used),
            *[periods] * bool(self.history),
        ]

    @property
    def converted(self) -> list[str]:
        return [what for table in self.read.sources for what in table.account.converted]

    @property
    def ignored(self) -> list[str]:
        return [header for table in self.read.sources for header in table.unused]

    @property
    def warnings(self) -> list[Notice]:
        return gravest_first(
            warning for table in (*self.read.sources, self.table) for warning in table.warnings
        )

    @property
    def notes(self) -> list[str]:
        return [warning.text for warning in self.warnings]


def read_parts(parts: Grid, scenario: Grid | None) -> PartsInput:
    """A kit function's ``parts`` and ``scenario`` ranges.

    >>> grid = [["NSN", "Price", "2025-01", "2025-02"], ["A", 10.0, 3.0, 5.0]]
    >>> read = read_parts(grid, None)
    >>> read.used[-1], read.model.scenario.period_days
    ('2025-01 to 2025-02 as 2 periods of history', 30.4375)
    """
    settings = share_scenario(scenario, parts)
    return with_settings(read_parts_table(parts, settings.schema, settings.of_parts), settings.of_model)


def read_scenario(scenario: Grid | None) -> list[Setting]:
    return read_settings(scenario, [PARTS, LOG, FLYING, KIT], MODEL_SETTINGS, "scenario")


def share_scenario(
    scenario: Grid | None, parts: Grid, flying: Grid | None = None, kit: Grid | None = None
) -> CallSettings:
    """One scenario serves a whole workbook, so a call without ``flying`` or ``kit`` passes theirs by."""
    given = read_scenario(scenario)
    of_model = {s.name: s.value for s in given if s.name in (*MODEL_SETTINGS, "period_days")}
    to_scenario(of_model)  # A fault here is refused before a long table is read.
    absent = [schema for schema, grid in ((FLYING, flying), (KIT, kit)) if grid is None]
    of_tables = [
        setting
        for setting in given
        if setting.name not in MODEL_SETTINGS and not any(_is_only_for(setting, schema) for schema in absent)
    ]
    schema = parts_or_log(
        parts, [setting for setting in of_tables if setting.kind not in (FLYING.kind, KIT.kind)]
    )
    of_no_log = {*PARTS.settings, *FLYING.settings, *(KIT.settings if kit else ())}
    for setting in of_tables:
        if schema is PARTS and setting.name not in of_no_log:
            raise InputError(
                f"{setting.name} is for a log, with a date, a part and a quantity on each row, and the parts "
                "table is none. Clear that setting, or check the headers."
            )
    # The argument is called parts, also where it is a log.
    of_tables = [s._replace(kind=schema.kind) if s.kind == PARTS.kind else s for s in of_tables]
    return CallSettings(
        schema, of_model, *share_out(of_tables, (schema, parts), (FLYING, flying), (KIT, kit))
    )


def _is_only_for(setting: Setting, schema: Schema[Any]) -> bool:
    if setting.kind:
        return setting.kind == schema.kind
    return setting.name in schema.settings and setting.name not in {*PARTS.settings, *LOG.settings}


def read_parts_table(grid: Grid, schema: Schema[Any], settings: Settings) -> ReadParts:
    """A table with one row a part, or a log, which is first added up into one."""
    if schema is PARTS:
        found, table = read(grid, PARTS, settings)
        return ReadParts(found, table, [table])
    return _read_joined(join(grid, settings))


def read_log_and_list(
    log: Grid, listed: Grid, scenario: Grid | None, flying: Grid | None
) -> tuple[ReadParts, Grid]:
    """For a command: the two joined, and the scenario with which a function takes that table as its parts."""
    given = read_scenario(scenario)
    of_model = [setting for setting in given if setting.name in MODEL_SETTINGS]
    of_tables = [setting for setting in given if setting not in of_model]
    of_log, of_list, of_flying = share_out(of_tables, (LOG, log), (PARTS_LIST, listed), (FLYING, flying))
    rest = [
        *of_model,
        *_as_built(of_log),
        *(setting._replace(kind=FLYING.kind) for setting in of_flying.given),
    ]
    return _read_joined(join(log, of_log, listed, of_list)), [
        [setting.typed, setting.value] for setting in rest
    ]


def _as_built(of_log: Settings) -> tuple[Setting, ...]:
    """The settings for a table that we made of a log, in which nothing is left to find out."""
    return (
        Setting("part_column", "Part", PARTS.kind),
        Setting("totals", NONE, PARTS.kind),
        *of_log.all("period_days"),
    )


def _read_joined(joined: Joined) -> ReadParts:
    joined.require_prices()
    log = joined.tables[0]
    found, table = read(joined.grid, PARTS, Settings(_as_built(log.settings)))
    log.account.warn(
        Gravity.NOTE,
        f"Read as a log of {len(log.rows):,} rows, by {quoted(log.label('date'))} and "
        f"{quoted(log.label('quantity'))}, from {found.history.span}.",
    )
    cited = [joined.latest_rows[row] + 1 for row in table.rows]
    return ReadParts(replace(found, parts=replace(found.parts, rows=cited)), table, joined.tables)


def with_settings(read: ReadParts, settings: Mapping[str, Cell]) -> PartsInput:
    if [table.schema for table in read.sources] == [LOG]:
        settings = {**LOG_ALONE, **settings}
    scenario = to_scenario({"period_days": read.found.history.period_days, **settings})
    return PartsInput(KitModel(read.found.parts, scenario), read, dict(settings))
