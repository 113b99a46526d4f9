"""The function reference, from the declarations: ``python -m udfs.reference > docs/guide/functions.md``."""

from typing import Any

from udfs.declare import CATEGORIES, FUNCTIONS, Function
from udfs.evaluate import evaluate
from udfs.reading.table.schema import Schema
from udfs.reading.tables.kinds import SCHEMAS
from udfs.reading.tables.log import LOG
from udfs.reading.tables.part_columns import FIGURES

_INTRO = """# Function reference

Arguments in [brackets] may be left out.
[How your tables are read](tables.md) has the rules that all the functions share. A function that "stays
live" becomes an ordinary formula in [a shared copy](sharing.md). Every other keeps stored answers there.
"""
_TABLES = """## Tables

Each kind's columns, and the settings that it has beside [those of every
table](tables.md#saying-how-to-read-it).
"""


def page() -> str:
    sections = [_INTRO]
    for category in CATEGORIES:
        sections += [f"## {category}\n", *(_entry(f) for f in FUNCTIONS.values() if f.category == category)]
    sections += [_TABLES, *map(_table, SCHEMAS.values())]
    return "\n".join(sections)


def _table(schema: Schema[Any]) -> str:
    """Columns with the same help share a row, and those that a log has from a parts table are only named."""
    names: dict[str, list[str]] = {}
    for column in schema.columns:
        inherited = schema is LOG and column in FIGURES
        names.setdefault("As in a parts table." if inherited else column.help, []).append(f"`{column.name}`")
    lines = [f"### {schema.kind}", "", "| Column | Meaning |", "| --- | --- |"]
    lines += [f"| {', '.join(own)} | {help} |" for help, own in names.items()]
    if schema.own_settings:
        lines += ["", "| Setting | Meaning |", "| --- | --- |"]
        lines += [f"| `{name}` | {help} |" for name, help in schema.own_settings.items()]
    return "\n".join(lines) + "\n"


def _entry(function: Function) -> str:
    lines = [f"### {function.name}", "", f"`{function.signature}`", "", function.help, ""]
    lines += [f"- `{argument.name}`: {argument.description}" for argument in function.listed]
    example = f"Example: `={function.name}({', '.join(map(_typed, function.example))})`"
    if function.columns:
        lines += ["", f"Returns a table: {', '.join(function.columns)}.", "", example]
    else:
        lines += ["", f"{example} gives `{_typed(evaluate(function, function.example).value)}`."]
    if function.ordinary:
        lines += ["", "Stays live in a shared copy."]
    return "\n".join(lines) + "\n"


def _typed(value: Any) -> str:
    if isinstance(value, list):
        return "{" + "; ".join(",".join(map(_typed, row)) for row in value) + "}"
    return f'"{value}"' if isinstance(value, str) else f"{value:.6g}"


if __name__ == "__main__":
    print(page(), end="")
