"""Structured references such as ``Parts[[#All],[qpa]]``, as plain ones."""

import re

from cannibal_hosts.files.xlsx.areas import Area, Place, sheet_prefix
from cannibal_hosts.files.xlsx.book import Book, ListTable
from cannibal_hosts.formulas.tokens import Token

_ITEM = re.compile(r"\[((?:'.|[^\[\]'])*)\]", re.DOTALL)
_ESCAPED = re.compile("'(.)")


def table_of(book: Book, token: Token) -> ListTable | None:
    """The table that a token names, with columns or without."""
    return None if token.external else book.tables.get((token.table or token.word).casefold())


def reads_table(book: Book, token: Token) -> bool:
    """Inside a table, ``[qpa]`` needs no name."""
    return not token.external and bool(token.parts or table_of(book, token))


def is_this_row(token: Token) -> bool:
    return token.parts.startswith("[@") or "[#this row]" in token.parts.casefold()


def plain_reference(book: Book, token: Token, sheet: str, place: Place) -> str:
    """``#REF!`` where the table, a column or the asked rows do not exist."""
    found = table_cells(book, token, sheet, place)
    return sheet_prefix(found[0]) + found[1].absolute if found else "#REF!"


def table_cells(book: Book, token: Token, sheet: str, place: Place) -> tuple[str, Area] | None:
    """The sheet and cells that a formula at this place means, if they exist."""
    around = (table for table in book.tables.values() if table.sheet == sheet and table.area.holds(place))
    table = table_of(book, token) if token.table or token.word else next(around, None)
    if table is None:
        return None
    # [@qpa] and [@[qpa]] are short for [[#This Row],[qpa]].
    parts = token.parts.replace("[@[", "[[#This Row],[").replace("[@", "[#This Row][")
    items = [item for item in _ITEM.findall(parts) if item]
    marks = [item.strip().casefold() for item in items if item.lstrip().startswith("#")]
    headers = [_ESCAPED.sub(r"\1", item) for item in items if not item.lstrip().startswith("#")]
    rows, columns = _rows(table, marks or ["#data"], place[0]), _columns(table, headers)
    if not rows or not columns:
        return None
    return table.sheet, Area(min(rows), min(columns), max(rows), max(columns))


def _rows(table: ListTable, marks: list[str], own_row: int) -> list[int]:
    top, bottom = table.area.top, table.area.bottom
    first, last = top + table.header, bottom - table.totals
    spans = {
        "#all": [top, bottom],
        "#data": [first, last],
        "#headers": [top] if table.header else [],
        "#totals": [bottom] if table.totals else [],
        "#this row": [own_row] if first <= own_row <= last else [],
    }
    return [row for mark in marks for row in spans.get(mark, [])]


def _columns(table: ListTable, headers: list[str]) -> list[int]:
    if not headers:
        return [table.area.left, table.area.right]
    exact = {name.casefold(): column for column, name in enumerate(table.columns, table.area.left)}
    known = {name.strip(): column for name, column in exact.items()} | exact
    found = [known.get(name.casefold()) or known.get(name.strip().casefold(), 0) for name in headers]
    return found if all(found) else []
