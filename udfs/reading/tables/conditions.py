"""A column of codes such as NMCS and PMCS. Holes, shortages and the status of aircraft may each have one."""

import re

import numpy as np

from cannibal_core.readiness import Condition
from udfs.cells import Cell, is_blank, quoted, text_of
from udfs.reading.headers.columns import Column, Kind
from udfs.reading.headers.words import squash
from udfs.reading.table.account import NOT_KNOWN, Certainty
from udfs.reading.table.claims import take_by_cells
from udfs.reading.table.schema import Gap, header_says
from udfs.reading.table.table import Table
from udfs.reading.values.entries import Entries

CONDITION = Column("condition", Kind.TEXT, "NMCS, NMCB, NMCM, PMCS or PMCB. NMCS if blank.")
_CODES = {
    Condition.NMCS: re.compile(r"t?nmcs?a?|micap|grounded|grounding|"),
    Condition.NMCB: re.compile(r"t?nmc[bm][su]?a?"),
    Condition.PMC: re.compile(r"t?pmc[sbm]?|f?mc|flyable|flying"),
}


def _coded(text: str) -> Condition | None:
    return next((condition for condition, codes in _CODES.items() if codes.fullmatch(squash(text))), None)


def _condition_of(cell: Cell) -> Condition | None:
    """A remark may follow the code, as in "NMCS (cann bird)", if it names no other."""
    text = text_of(cell)
    code, *remark = re.findall(r"\w+", text) or [""]
    is_plain = len(code) == len("NMCS") and not any("mc" in squash(word) for word in remark)
    return _coded(text) or (_coded(code) if is_plain else None)


def _has_codes(entries: Entries) -> bool:
    return any("mc" in squash(text_of(cell))[1:] and _coded(text_of(cell)) for cell in entries.counts)


def choose_condition(table: Table) -> None:
    """By its codes, under any header. A "Condition" without one says whether a part is serviceable."""
    if table.is_chosen("condition"):
        return
    if table.has("condition") and not any(
        map(_condition_of, table.entries(table.positions["condition"]).counts)
    ):
        table.release("condition")
    if (
        table.has("status")
        and not table.is_chosen("status")
        and _has_codes(table.entries(table.positions["status"]))
    ):
        table.release("status")
    places = [place for place in table.free if _has_codes(table.entries(place))]
    if table.lacks("condition") and places:
        take_by_cells(table, "condition", places[:1], "It holds codes such as NMCS.")
        if "condition" in table:
            table.rivals["condition"] = table.tied["condition"] = places[1:]


def conditions_in(table: Table) -> list[Condition | None]:
    """Each record's, or ``None`` where it states none."""
    if not table.has("condition"):
        return [None] * len(table.rows)
    position = table.positions["condition"]
    conditions = {cell: _condition_of(cell) for cell in dict.fromkeys(table.cells(position))}
    meanings = {
        cell: (own.value, Certainty.SURE) if own else (NOT_KNOWN, Certainty.ERROR)
        for cell, own in conditions.items()
    }
    units = table.values("quantity") if "quantity" in table else np.ones(len(table.rows))
    table.tell_values(position, meanings, np.nan_to_num(units, nan=1))
    for cell in [cell for cell, own in conditions.items() if own is None]:
        table.account.refuse(
            f"{table.place_of(position, cell)}: {table.header(position)} is {quoted(cell)}. Type NMCS, "
            "NMCB, NMCM, PMCS or PMCB there. Only if no part is missing on such rows, "
            f"{table.to_filter(position, cell)}.",
            position,
        )
    return [None if is_blank(cell) else conditions[cell] for cell in table.cells(position)]


def _tells_of_flying(table: Table, position: int) -> bool:
    return any(_condition_of(cell) is Condition.PMC for cell in table.entries(position).counts)


#: Marks under NMCS and PMCS, or remarks such as "PMCS - still flying".
GAP = Gap(
    "condition",
    header_says(r"\b([np]mc[sbm]?|grounding)$"),
    _tells_of_flying,
    why="which takes codes such as NMCS and PMCS",
)
