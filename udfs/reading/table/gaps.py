"""The one rule for a column that is not used: could it be one that the table lacks?"""

import difflib

from cannibal_core.notices import Gravity
from udfs.cells import first_few, quoted, text_of
from udfs.reading.headers.columns import Kind
from udfs.reading.headers.vocabulary import OTHER_MATTERS, words
from udfs.reading.headers.words import parse_header, squash
from udfs.reading.table.account import Certainty
from udfs.reading.table.figures import not_understood
from udfs.reading.table.schema import Gap
from udfs.reading.table.settings import NONE
from udfs.reading.table.table import Table

_NEAR_SPELLING = 0.87  # Of difflib's ratio: one slip in eight letters.
_PRICES = words("cost price")
_TOO_VAGUE = words("demand repair resupply")  # To be taken for a slip of the pen.


def judge_unused(table: Table) -> None:
    """A header that suggests a gap's column speaks first. Failing that, the cells may."""
    gaps = [gap for gap in table.schema.gaps if table.lacks(gap.column)]
    free = [position for position in table.free if not table.is_filtered(position)]
    suggested = {
        position: gap.column
        for position in free
        if (gap := next((gap for gap in gaps if _judge_header(table, gap, position)), None))
    }
    silent = [position for position in free if position not in suggested]
    for gap in gaps:
        if gap.cells and gap.column not in suggested.values() and gap.matters(table):
            unnamed = [position for position in silent if not _names_other_matter(table, position, gap)]
            places = [
                position for position in unnamed if gap.cells(table, position) and gap.among(table, position)
            ]
            _report(table, gap, places, Certainty.DOUBT)
            silent = [position for position in silent if position not in places]


def _names_other_matter(table: Table, position: int, gap: Gap) -> bool:
    """A count is not under "Lead time (days)" or a second "Price" or "Bin"."""
    header = parse_header(text_of(table.headers[position]))
    others = [column for column in table.schema.columns if column.name != gap.column]
    kind = table.schema.by_name[gap.column].kind
    has_unit = not kind.strict and (header.has_unit or header.money)
    # A "Location" may well give a row's type.
    is_elsewhere = kind is not Kind.TEXT and table.is_elsewhere(position)
    return has_unit or is_elsewhere or any(column.is_sure_of(header.text) for column in others)


def _judge_header(table: Table, gap: Gap, position: int) -> bool:
    """Whether the header suggests the gap's column. If it does, the account hears of it."""
    column, header = table.schema.by_name[gap.column], parse_header(table.header(position))
    spellings = {squash(header.text)[:60], header.core} - _TOO_VAGUE - {squash(column.name)}
    misspelt = bool(difflib.get_close_matches(squash(column.name), spellings, cutoff=_NEAR_SPELLING))
    unknown_words = column.doubts(header)
    lookalike = column.name not in table and (misspelt or bool(unknown_words))
    if not (lookalike or (gap.hint and gap.hint(table, position))) or not gap.among(table, position):
        return False
    if not lookalike:
        _report(table, gap, [position], gap.hinted if gap.matters(table) else Certainty.UNUSED)
        return True
    if unknown_words:
        fault = not_understood(table, column, position, unknown_words)
    else:
        remedy = table.to_use(column.name, position)
        fault = f"The column {quoted(header.text)} is unknown. Did you mean {column.name}? If so, {remedy}."
    certainty = table.schema.lookalike if misspelt or gap.matters(table) else Certainty.UNUSED
    _tell(table, position, certainty, f"{fault} If not, {table.to_ignore(position)}.")
    return True


def _report(table: Table, gap: Gap, places: list[int], certainty: Certainty) -> None:
    """One sentence for all the columns that could fill a gap, so that one setting settles them all."""
    if not places:
        return
    names, setting = [quoted(table.header(position)) for position in places], f"{gap.column}_column"
    question = f"Did you mean {gap.column}{gap.why and f' ({gap.why})'}?"
    if len(places) == 1:
        remedies = f"If so, {table.to_use(gap.column, places[0])}. If not, {table.to_ignore(places[0])}."
        text = f"{names[0]} is not understood, and not used. {question} {remedies}"
    else:
        remedy = table.settings.remedy(setting, "the right one")
        text = f"Not used: {first_few(names)}. {question} If so, {remedy}, and else to {NONE}."
    _tell(table, places[0], certainty, text)
    for position in places[1:]:
        table.account.note(position, f"It could be {gap.column}: see {names[0]}.")


def _tell(table: Table, position: int, certainty: Certainty, text: str) -> None:
    if certainty is Certainty.ERROR:
        table.account.refuse(text, position)
    elif certainty is Certainty.DOUBT:
        table.account.doubt(text, position)
    else:
        table.account.warn(Gravity.CHECK, text, position)


def holds_counts(table: Table, position: int) -> bool:
    """Whole numbers that are not all 0, under a header that does not call them a code or a price."""
    entries = table.entries(position)
    is_code = not (OTHER_MATTERS | _PRICES).isdisjoint(parse_header(table.header(position)).name)
    numbers_rows = entries.number_lines() and position < min(table.positions.values(), default=0)
    return entries.are_counts() and bool((entries.figures > 0).any()) and not (is_code or numbers_rows)


def holds_yes_and_no(table: Table, position: int) -> bool:
    entries = table.entries(position)
    return entries.are_yes_and_no() and not (entries.are_numbers() and len(entries.counts) == 1)
