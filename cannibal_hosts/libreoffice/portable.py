"""A workbook's formulas in a form that Calc can read."""

from cannibal_core import InputError
from cannibal_hosts.files.xlsx.areas import LAST_ROW
from cannibal_hosts.files.xlsx.sheet import Formula
from cannibal_hosts.formulas.calls import Call, Expression, Item, bracketed, mapped, only, parse, written
from cannibal_hosts.formulas.names import Names, within_length
from cannibal_hosts.formulas.references import Cells, moved
from cannibal_hosts.formulas.tables import plain_reference, reads_table
from cannibal_hosts.formulas.tokens import Token


def portable(names: Names, formula: Formula, sheet: str, last_row: int) -> str:
    """With our functions by their bare names, plain references for tables, and no @, which Calc implies.

    Names that use tables or our functions are written out. A shared formula is moved to its own cell.
    """
    book, place = names.book, formula.place

    def plain(expression: Expression, depth: int) -> Expression:
        def change(item: Item) -> Expression | None:
            if isinstance(item, Call) and item.opener.ours:
                arguments = (_handed_over(plain(own, depth), last_row) for own in item.arguments)
                return (item.bare(tuple(arguments)),)
            if isinstance(item, Call) and item.name == "SINGLE":
                return plain(item.arguments[0], depth)
            if not isinstance(item, Token):
                return None
            if reads_table(book, item):
                return parse(plain_reference(book, item, sheet, place))
            if any(own.ours or reads_table(book, own) for own in names.uses(item.source, sheet)):
                return bracketed(plain(names.definition(item, sheet, place, depth), depth + 1))
            return None

        return within_length(mapped(expression, change))

    try:
        return written(plain(parse(moved(formula.text, formula.origin, place)), 0))
    except InputError:
        return "#NAME?"


def _handed_over(argument: Expression, last_row: int) -> Expression:
    """Calc would pass a skipped argument as 0, and takes seconds to hand a whole column to Basic."""
    cells = only(argument)
    if isinstance(cells, Cells) and cells.area().shape[0] == LAST_ROW:
        return parse(cells.owner + cells.area()._replace(bottom=last_row).absolute)
    return argument if written(argument).strip() else parse('""')
