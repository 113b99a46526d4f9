"""The morning's question: which part comes off which aircraft."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from cannibal_core import RangeError, readiness
from cannibal_core.readiness import Hole, Option, UnprovenError
from udfs.cells import Grid
from udfs.declare import Number, Range, Returns, worksheet_function
from udfs.evaluate import MAX_TABLE_TEXT, WideTable, warning_rows
from udfs.functions.read_as import SETTINGS, unless_skipped
from udfs.functions.readiness import CATEGORY
from udfs.on_first_use import holes_reader

#: Stands for the number of aircraft, in a last row that says why CANN_OPTIONS stops short.
NOT_PROVEN = "not proven"
_MOST_REMEMBERED = 8

HOLES = Range(
    "holes",
    "The missing parts with their headers, one a row: aircraft and part, and optionally quantity, qpa, "
    "cannibalizable, swap_hours, description, condition (NMCS, NMCB or PMCS) and due.",
)
STATUS = Range(
    "status",
    "Aircraft with their headers: aircraft, down (for another reason: it cannot be returned, but may give) "
    "and protected (it never gives).",
    required=False,
)
BY = Range(
    "by",
    "Parts that are due by then may go to any aircraft, at no hours. A date, or days from today, as the "
    "column due has it. Blank or 0 counts no delivery.",
    required=False,
)
_EXAMPLE = [
    ["aircraft", "part", "swap_hours"],
    ["0412", "Radar", 4],
    ["0415", "Pump", 1.5],
    ["0420", "Valve", 0.5],
]


def _read(holes: Grid, status: Grid | None, by: Grid | None, settings: Grid | None) -> holes_reader.Morning:
    return holes_reader.read_holes(holes, unless_skipped(status), by, unless_skipped(settings))


class _Board(NamedTuple):
    """The arguments that both searches take, in a form that can be remembered."""

    holes: tuple[Hole, ...]
    down: frozenset[str]
    protected: frozenset[str]
    by: float

    @classmethod
    def of(cls, morning: holes_reader.Morning) -> _Board:
        return cls(tuple(morning.holes), frozenset(morning.down), frozenset(morning.protected), morning.by)


@worksheet_function(
    CATEGORY,
    "Which part comes off which aircraft, to return the most aircraft in the fewest hours of work.",
    [
        HOLES,
        Number("returned", "How many aircraft to return; 0 is as many as can be.", default=0),
        STATUS,
        BY,
        SETTINGS,
    ],
    example=[_EXAMPLE],
    returns=Returns.TABLE,
    columns=("Part", "From", "To", "Quantity", "Hours"),
    read=_read,
)
def cann_plan(morning: holes_reader.Morning, returned: float) -> Any:
    moves = remembered(readiness.cann_plan, _Board.of(morning), returned=returned)
    if isinstance(moves, UnprovenError):
        raise RangeError(str(moves))
    rows = [(move.part, move.donor, move.receiver, move.quantity, move.hours) for move in moves]
    if not morning.described:
        return rows
    descriptions = {hole.part: hole.description for hole in reversed(morning.holes) if hole.description}
    return WideTable(["Description"], [(*row, descriptions.get(row[0], "")) for row in rows])


@worksheet_function(
    CATEGORY,
    "What each further aircraft costs: the units moved and hours of work for each number that can be "
    "returned. With and without by, it answers whether to cannibalize or to wait.",
    [HOLES, STATUS, BY, SETTINGS],
    example=[_EXAMPLE],
    returns=Returns.TABLE,
    columns=("Returned", "Moves", "Hours", "Aircraft"),
    read=_read,
)
def cann_options(morning: holes_reader.Morning) -> Any:
    options = remembered(readiness.cann_options, _Board.of(morning))
    if isinstance(options, UnprovenError):
        return [*map(_option_row, options.proven), (NOT_PROVEN, "", "", str(options))]
    return map(_option_row, options)


@worksheet_function(
    CATEGORY,
    "What to know before working from CANN_PLAN: doubts about how its lists were read, and what it takes for "
    "granted. One a row, the gravest first.",
    [HOLES, STATUS, BY, SETTINGS],
    example=[_EXAMPLE],
    returns=Returns.TABLE,
    columns=("Warning",),
    read=_read,
)
def cann_warnings(morning: holes_reader.Morning) -> Any:
    return warning_rows(morning.notices)


@lru_cache(maxsize=_MOST_REMEMBERED)
def remembered(search: Callable[..., list[Any]], board: _Board, **more: float) -> list[Any] | UnprovenError:
    """A search that ran out of time is remembered too, or EXPLAIN would take as long again."""
    try:
        return search(**board._asdict(), **more)
    except UnprovenError as refusal:
        return refusal


def _option_row(option: Option) -> tuple[int, int, float, str]:
    return len(option.aircraft), option.units, option.hours, _in_one_cell(option.aircraft)


def _in_one_cell(tails: Sequence[str]) -> str:
    """As many tails as fit, and then how many more there are."""
    for shown in range(len(tails), 0, -1):
        more = f" and {len(tails) - shown} more" if shown < len(tails) else ""
        if len(text := ", ".join(tails[:shown]) + more) <= MAX_TABLE_TEXT:
            return text
    return f"{len(tails)} aircraft"
