"""Yes and no, as people type them."""

from udfs.cells import Cell, text_of

YES = frozenset({"yes", "y", "true", "t", "1", "ja", "oui", "si", "sí", "sim"})
NO = frozenset({"no", "n", "false", "f", "0", "nein", "non", "não", *"-\u2013\u2014\u2717\u2718\u2610\u274c"})
CHECK_MARKS = frozenset("\u2713\u2714\u2611\u2705\u221a")
CROSSES = frozenset("x\u00d7\u2612")
#: What people put against the rows that apply, leaving the others blank.
TICKS = CHECK_MARKS | CROSSES
MEANINGS = dict.fromkeys(YES | TICKS, 1.0) | dict.fromkeys(NO, 0.0)


def answer_of(cell: Cell) -> str:
    return text_of(cell).casefold().rstrip("\ufe0f")  # An emoji's invisible second half.


def is_no(cell: Cell) -> bool:
    return answer_of(cell) in NO
