"""The one way from a range to a table.

1. Locate the heading, and take the rows under it that the settings leave.
2. Let the settings and the headers propose the columns, and the cells confirm or contradict them.
3. Leave out the totals.
4. Run the schema's checks, and build what the table comes to.
5. Ask of each column that is still unused whether it could fill a gap.
"""

from collections.abc import Container
from functools import partial
from typing import Any, TypeVar

from cannibal_core import CannibalError
from udfs.cells import Grid
from udfs.reading.headers.columns import Kind
from udfs.reading.table import claims, gaps, records, totals
from udfs.reading.table.account import Account
from udfs.reading.table.layout import locate
from udfs.reading.table.schema import Schema, Step
from udfs.reading.table.settings import Settings
from udfs.reading.table.table import Table

_Result = TypeVar("_Result")
_NO_SETTINGS = Settings()


def read(
    grid: Grid, schema: Schema[_Result], settings: Settings = _NO_SETTINGS, named: Container[str] = ()
) -> tuple[_Result, Table]:
    """What a table comes to, and the table with its account. The first fault is an error.

    A row whose identity is ``named`` is known to be no total.

    >>> from udfs.reading.headers.columns import Column
    >>> columns = Column("part", Kind.TEXT, "", "nsn"), Column("wait", Kind.DAYS, "", "lead time")
    >>> waits = Schema("parts", "The list", columns, ("part", "wait"), lambda t: t.values("wait"), ("part",))
    >>> days, table = read([["NSN", "Lead time (weeks)"], ["A", 2.0], ["B", "3"], ["Total", 5.0]], waits)
    >>> table.texts("part"), days.tolist(), table.warnings[0].text
    (['A', 'B'], [14.0, 21.0], 'Left out as totals: row 4.')
    """
    try:
        table, body = _identified(grid, schema, settings, Account(thorough=False))
        _judge(table, body, named)
        result = schema.build(table)
        gaps.judge_unused(table)
        return result, table
    except CannibalError as error:
        if settings.kind and not str(error).startswith(schema.what):
            error.args = (f"In {settings.kind}: {error}",)
        raise


def explain(grid: Grid, schema: Schema[Any], settings: Settings = _NO_SETTINGS) -> Table:
    """The same reading, which goes on past a fault as far as it can, for the sake of its account."""
    table, body = _identified(grid, schema, settings, Account(thorough=True))
    _judge(table, body)
    table.account.total("Rows", len(table.rows), f"Read, of the {len(body):,} under the headers.")
    for name, position in table.positions.items():
        if schema.by_name[name].kind is not Kind.TEXT:
            with table.account.collecting(position):
                table.values(name)
    if table.is_whole:
        with table.account.collecting():
            schema.build(table)
    _run(table, gaps.judge_unused)
    return table


def sketch(grid: Grid, schema: Schema[Any], settings: Settings = _NO_SETTINGS) -> Table:
    """Only which column is which, to tell one kind of table from another."""
    return _identified(grid, schema, settings, Account(thorough=True))[0]


def _identified(
    grid: Grid, schema: Schema[Any], settings: Settings, account: Account
) -> tuple[Table, list[int]]:
    """The table with its columns, and its rows before any filter."""
    table = Table(schema, locate(grid, schema, settings.chosen), settings, account)
    records.take_body(table)
    body = table.rows
    _run(table, records.fill_down, records.apply_filters)
    _run(table, claims.propose, *schema.evidence, claims.refuse_unsettled)
    return table, body


def _judge(table: Table, body: list[int], named: Container[str] = ()) -> None:
    _run(table, partial(totals.leave_out_totals, body=body, named=named))
    if table.is_whole:
        _run(table, *table.schema.checks)


def _run(table: Table, *steps: Step) -> None:
    for step in steps:
        with table.account.collecting():
            step(table)
