"""EXPLAIN: the reason behind an error."""

import difflib

from udfs.cells import Grid, quoted, text_of
from udfs.declare import FUNCTIONS, Range, Returns, worksheet_function
from udfs.evaluate import evaluate

MAX_ARGUMENTS = 20


@worksheet_function(
    "Help",
    "OK, or the reason that a function gives an error for these arguments, with the remedy.",
    [
        Range("function_name", 'The function\'s name in quotes, such as "CANN".'),
        *(
            Range(f"arg_{i}", f"That function's argument {i}, and so on.", required=False, untouched=True)
            for i in range(1, MAX_ARGUMENTS + 1)
        ),
    ],
    example=["CANN", 0.6, 5, 75, 0.5, 1, 0.1],
    returns=Returns.ONE_CELL,
)
def explain(function_name: Grid, **arguments: Grid) -> str:
    if len(function_name) * len(function_name[0]) > 1:
        return 'The first argument is a range. Give one function\'s name in quotes, such as "CANN".'
    name = text_of(function_name[0][0]).upper().strip("=() ")
    if name not in FUNCTIONS:
        nearest = difflib.get_close_matches(name[:40], FUNCTIONS, n=1, cutoff=0)[0]
        return f'{quoted(function_name[0][0])} is not one of the functions. Did you mean "{nearest}"?'
    return evaluate(FUNCTIONS[name], list(arguments.values())).reason or "OK"
