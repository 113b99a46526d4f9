"""The tables in the docs are read as the docs say, and those that a planner would copy draw no doubt."""

import re
from pathlib import Path

import pytest

import udfs
from tests.udfs.reading.helpers import account, faults
from udfs.cells import text_of
from udfs.declare import FUNCTIONS, Range
from udfs.reading.tables.kinds import SCHEMAS

DOCS = Path(__file__).parents[3] / "docs/guide"
TABLES = [
    [[cell.strip() or None for cell in line.split("|")[1:-1]] for line in lines if "---" not in line]
    for path in sorted(DOCS.rglob("*.md"))
    for lines in map(str.splitlines, re.findall(r"(?:^\|.*\n)+", path.read_text("utf-8"), re.MULTILINE))
]
#: An input table is one whose headers are our own names of columns.
INPUTS = [
    (kind, table)
    for table in TABLES
    for kind, schema in SCHEMAS.items()
    if set(schema.required) < set(table[0]) <= set(schema.by_name)
]
EXAMPLES = [
    (argument.name, table)
    for function in FUNCTIONS.values()
    for argument, table in zip(function.arguments, function.example, strict=False)
    if isinstance(argument, Range) and argument.name in SCHEMAS and "M1" not in table[0]
]


@pytest.mark.parametrize(("kind", "table"), INPUTS + EXAMPLES)
def test_a_clean_table_draws_no_doubt(kind, table):
    assert faults(table, kind=kind) == []


def test_the_docs_have_such_tables():
    assert {kind for kind, _ in INPUTS} >= {"log", "report", "holes"}


def test_the_account_that_the_docs_show():
    log = next(table for table in TABLES if table[0][:2] == ["Posting date", "Material"])
    shown = TABLES[TABLES.index(log) + 1][1:]
    rows = [
        [item, text_of(udfs.cells.to_grid(meaning)[0][0]), certainty]
        for item, meaning, certainty, _ in account(log)
    ]
    assert [row for row in rows if row in shown] == shown
