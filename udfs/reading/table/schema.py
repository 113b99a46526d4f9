"""How a kind of table is declared. ``pipeline.read`` does the rest."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Generic, TypeVar

from udfs.cells import Grid
from udfs.reading.headers.columns import Column, Kind
from udfs.reading.headers.heading import Heading
from udfs.reading.headers.words import split_words
from udfs.reading.table.account import Certainty

if TYPE_CHECKING:
    from udfs.reading.table.table import Table

Result_co = TypeVar("Result_co", covariant=True)
Step = Callable[["Table"], None]
#: Says something of the column at a position.
Test = Callable[["Table", int], bool]

#: The settings of every table, beside those of its columns.
COMMON_SETTINGS = {
    "ignore_columns": "Headers that do not matter, with ; between them.",
    "only": "Header=value; value. Only the rows with one of these count. Issued* is all that start so.",
    "leave_out": "Header=value; value. The rows with one of these do not count. No value is a blank cell.",
    "fill_down": "Headers under which a blank or a ditto mark means the entry above, as in merged cells.",
    "decimal_mark": "point or comma, where no figure shows which it is.",
    "totals": "none, where a row that adds up those above it is no total.",
}
#: The settings of a table that has dates.
DATE_SETTINGS = {
    "date_order": "dmy, mdy, ymd or julian: how the dates are written.",
    "as_of": "The year of the export, which gives a Julian date such as 5031 its decade.",
}


def header_says(pattern: str, unless: str = "(?!)") -> Test:
    """A test of a header's words, in lower case with one space between them."""

    def test(table: Table, position: int) -> bool:
        words = " ".join(
            word for word in split_words(table.header(position)) if word.isalnum() or word == "&"
        )
        return bool(re.search(pattern, words)) and not re.search(unless, words)

    return test


@dataclass(frozen=True)
class Gap:
    """What suggests that an unused column is the one that a table lacks.

    A header suggests it by a near spelling, by the column's name among unknown words, or by the ``hint``.
    ``hinted`` is what a hint amounts to, where ``UNUSED`` is a plain warning. ``cells`` that fit are a doubt.
    Only the columns that pass ``among`` are looked at, and where the gap does not ``matter`` a header draws
    only a warning. ``why`` follows the column's name in the message, in brackets.
    """

    column: str
    hint: Test | None = None
    cells: Test | None = None
    why: str = ""
    hinted: Certainty = Certainty.DOUBT
    among: Test = lambda table, position: True
    matters: Callable[[Table], bool] = lambda table: True


@dataclass(frozen=True, eq=False)
class Schema(Generic[Result_co]):
    """One kind of table. ``kind`` is its name in settings, and ``what`` opens a message about it.

    ================  ==================================================================================
    required          The columns that it cannot do without
    may_be_none       Those of them that a setting may do without
    keys              The text columns that name a row. A total lacks one, or has its label in the first
    evidence          Steps that confirm, contradict or find columns by their cells
    checks            Steps that judge the records
    build             What the table comes to, with its totals
    gaps              What an unused column may be
    lookalike         What a header that is nearly a column's name amounts to
    summed_from       From so many rows, a named row that adds them up is no chance. None: it never is a total
    summed            The columns that a total adds up, where these are not all the numbers
    may_lie_across    Whether its records may be the columns of the range
    bare              For a table that needs no headers: the grid and heading to read it by
    ================  ==================================================================================
    """

    kind: str
    what: str
    columns: tuple[Column, ...]
    required: tuple[str, ...]
    build: Callable[[Table], Result_co]
    keys: tuple[str, ...] = ()
    evidence: tuple[Step, ...] = ()
    checks: tuple[Step, ...] = ()
    gaps: tuple[Gap, ...] = ()
    lookalike: Certainty = Certainty.DOUBT
    own_settings: Mapping[str, str] = field(default_factory=dict)
    summed_from: int | None = None
    summed: tuple[str, ...] = ()
    may_lie_across: bool = False
    may_be_none: tuple[str, ...] = ()
    bare: Callable[[Grid], tuple[Grid, Heading]] | None = None

    @cached_property
    def by_name(self) -> dict[str, Column]:
        return {column.name: column for column in self.columns}

    @cached_property
    def settings(self) -> dict[str, str]:
        """Each setting that suits this table, with its help."""
        headers = {f"{c.name}_column": f"The header of {c.name}, or none. {c.help}" for c in self.columns}
        scales = {
            f"{column.name}_scale": f"What {column.name} is multiplied by, in place of its header's unit."
            for column in self.columns
            if column.kind.numeric
        }
        answers = {
            f"{column.name}_values": f"The entries that mean yes for {column.name}. Any other means no."
            for column in self.columns
            if column.kind is Kind.FLAG
        }
        return {**headers, **scales, **answers, **COMMON_SETTINGS, **self.own_settings}
