"""One call of a function, written out as an ordinary formula."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import chain, groupby

from udfs.broadcast import NOT_FINITE
from udfs.cells import Grid, is_blank
from udfs.declare import Argument, Choice, Function, Number, Range
from udfs.ordinary.recipe import Recipe, Rule, quoted_text, text_array
from udfs.reading.values.numbers import parse

#: Gives a named step's formula a cell of its own, and returns the reference to that cell.
Place = Callable[[str, str], str]

_TEXT = r'"(?:[^"]|"")*"'
_WORD = re.compile(rf"{_TEXT}|(?<![\w.$])[a-z]\w*")
_NUMBER = re.compile(r"-?(\d+\.?\d*|\.\d+)(E[-+]?\d+)?%?", re.IGNORECASE)
_ONE_TERM = re.compile(rf"{_TEXT}|('(?:[^']|'')*'!)?[\w.$!:]*(\(\)|\[\])?")
# What an argument that is left out leaves behind: a 0 that is added, a product with 0, and a factor of 1.
_IDLE = re.compile(rf"({_TEXT})|(?<=[\w)])[-+](?:\w+\*)?0(?=[-+),]|$)|\*\(1-0\)(?!\^)")


def recipe_for(function: Function, grids: Sequence[Grid]) -> Recipe | None:
    """The recipe that gives the add-in's answer for arguments that hold these cells, if there is one.

    No recipe reads a number that is stored as text, since Excel and Calc read those by the PC's language.
    """
    if function.ordinary is None or len(grids) > len(function.arguments):
        return None
    if not isinstance(function.ordinary, Recipe):
        return function.ordinary(grids[0]) if len(grids) == 1 else None  # No formula reads settings.
    texts = {cell for grid in grids for cell in chain.from_iterable(grid) if isinstance(cell, str)}
    return None if any(parse(text) for text in texts if not is_blank(text)) else function.ordinary


class Writer:
    """``operands`` is the formula text of each argument, and ``""`` for one that is skipped.

    Each stands for one value, but for a ``Series``, which is a reference to one row or column, and a
    ``Range``, which is a reference to its table. ``place`` is needed unless the recipe fits one cell.

    >>> from udfs.declare import FUNCTIONS
    >>> icc = FUNCTIONS["ICC"]
    >>> Writer(icc, icc.ordinary, ["B2"]).results
    [['IF(ISNUMBER(B2),IF(B2>=0,B2*0.02,#NUM!),IF(LEN(B2)>=0,#VALUE!))']]
    """

    def __init__(
        self, function: Function, recipe: Recipe, operands: Sequence[str], place: Place | None = None
    ) -> None:
        self._recipe = recipe
        self._steps = dict(recipe.steps)
        self._defaults: dict[str, str] = {}
        self._values: dict[str, str] = {}
        self._given: list[tuple[Argument, str]] = []
        for index, argument in enumerate(function.arguments):
            self._take(argument, operands[index].strip() if index < len(operands) else "")
        self._valid = ""
        if not recipe.fits_one_cell:
            assert place is not None
            self._valid = place("inputs in range", self._guarded("TRUE"))
            for name in recipe.own_cells:
                formula = self._guarded(self._write(self._steps.pop(name)))
                self._values[name] = place(name.replace("_", " "), formula)

    @cached_property
    def results(self) -> list[list[str]]:
        """The formula of each cell of the answer, by rows."""
        result = self._recipe.result
        table = [[result]] if isinstance(result, str) else result
        return [[self._guarded(self._write(cell)) for cell in row] for row in table]

    @cached_property
    def explanation(self) -> str:
        """The formula that stands in for EXPLAIN."""
        formula, result = '"OK"', self._recipe.result
        if isinstance(result, str):
            formula = f'IF(ISERROR({self._write(result)}),{quoted_text(NOT_FINITE)},"OK")'
        for rule in reversed(self._rules):
            formula = f"IF({self._write(rule.holds)},{formula},{self._message(rule.message)})"
        for argument, operand in reversed(self._given):
            readable, complaint = _readable(argument, operand), quoted_text(_complaint(argument))
            formula = f"IF(IFERROR({readable},FALSE),{formula},{complaint})"
        return formula

    def _take(self, argument: Argument, operand: str) -> None:
        default = getattr(argument, "default", None)
        if operand in ("", '""') and default is not None:
            self._defaults[argument.name] = _constant(default)
            return
        if not operand and argument.optional:
            return
        if isinstance(argument, Number) and _NUMBER.fullmatch(operand):
            self._values[argument.name] = _bracketed(operand)
        elif isinstance(argument, Choice) and operand in map(quoted_text, argument.choices):
            self._values[argument.name] = operand
        else:
            operand = _bracketed(operand or '""')
            self._values[argument.name] = _value(argument, operand)
            self._given.append((argument, operand))

    @cached_property
    def _rules(self) -> list[Rule]:
        """Without those that only check a default."""
        return [rule for rule in self._recipe.rules if not set(_words(rule.holds)) <= set(self._defaults)]

    def _guarded(self, formula: str) -> str:
        """The formula where every argument is readable and in range, and otherwise the add-in's error."""
        if self._valid:
            return f"IF({self._valid},{formula})"
        for error, conditions in reversed(list(self._stages())):
            formula = f"IF({_all(conditions)},{formula},{error})"
        single = [(a, operand) for a, operand in self._given if isinstance(a, Number | Choice)]
        if not single:
            return formula
        readable = _all([_readable(argument, operand) for argument, operand in single])
        # An error in an argument passes through LEN.
        joined = "&".join(operand for _, operand in single)
        return f"IF({readable},{formula},IF(LEN({joined})>=0,#VALUE!))"

    def _stages(self) -> Iterator[tuple[str, list[str]]]:
        """The rules, in groups that are tried at once. One that takes a step waits for those before it."""

        def stage(rule: Rule) -> tuple[str, str]:
            takes_a_step = any(word in self._recipe.steps for word in _words(rule.holds))
            return rule.error, rule.holds if takes_a_step else ""

        for (error, _), rules in groupby(self._rules, stage):
            yield error, [self._write(rule.holds) for rule in rules]

    def _message(self, message: str) -> str:
        pieces = re.split(r"\{(.*?)\}", message)  # Words and formulas, by turns.
        written = (self._write(p) if i % 2 else quoted_text(p) for i, p in enumerate(pieces) if p)
        return "&".join(written)

    def _write(self, text: str) -> str:
        return _substitute(self._expanded(text), self._values)

    def _expanded(self, text: str) -> str:
        """With its steps written out and the defaults put in."""
        steps = {
            word: _bracketed(self._expanded(self._steps[word]))
            for word in _words(text)
            if word in self._steps
        }
        return _IDLE.sub(lambda match: match[1] or "", _substitute(text, self._defaults | steps))


def _readable(argument: Argument, operand: str) -> str:
    """Whether the operand is of the kind that the argument takes."""
    if isinstance(argument, Choice):
        words = [*argument.choices, *argument.aliases, *[""] * argument.optional]
        return f"OR(UPPER(TRIM({operand}))={text_array(words)})"
    if not isinstance(argument, Number):
        return f"SUM(LEN({operand}))>=0"
    return f'OR(ISNUMBER({operand}),TRIM({operand})="")' if argument.optional else f"ISNUMBER({operand})"


def _complaint(argument: Argument) -> str:
    if isinstance(argument, Choice):
        return f"{argument.name} is unknown. Use one of {', '.join(argument.choices)}."
    if isinstance(argument, Number):
        return f"{argument.name} is not a number: it is blank, text or an error. Type a number there."
    kind = "table" if isinstance(argument, Range) else "history"
    return f"{argument.name} holds an error. Mend that cell of the {kind} first."


def _value(argument: Argument, operand: str) -> str:
    """What a readable operand is worth, with the default for a blank."""
    if isinstance(argument, Choice):
        word = f"UPPER(TRIM({operand}))"
        meanings = {**argument.aliases, **({"": argument.default} if argument.default else {})}
        value = word
        for spelling, meaning in meanings.items():
            value = f"IF({word}={quoted_text(spelling)},{quoted_text(meaning)},{value})"
        return value
    if not isinstance(argument, Number) or argument.default is None:
        return operand
    if argument.default == 0:
        return f"N({operand})"
    return f"IF(ISNUMBER({operand}),{operand},{_constant(argument.default)})"


def _constant(value: float | str) -> str:
    return quoted_text(value) if isinstance(value, str) else f"{value:.15G}"


def _all(conditions: Sequence[str]) -> str:
    return conditions[0] if len(conditions) == 1 else f"AND({','.join(conditions)})"


def _words(text: str) -> list[str]:
    return [word for word in _WORD.findall(text) if not word.startswith('"')]


def _substitute(text: str, meanings: Mapping[str, str]) -> str:
    return _WORD.sub(lambda match: meanings.get(match[0], match[0]), text)


def _bracketed(formula: str) -> str:
    """In brackets, unless it is one term: a reference, a constant or a call."""
    outline = re.sub(_TEXT, '""', formula)
    depth, outside = 0, []
    for character in outline:
        depth -= character in ")}]"
        if not depth:
            outside.append(character)
        depth += character in "({["
    outline = "".join(outside)
    return formula if outline == "{}" or _ONE_TERM.fullmatch(outline) else f"({formula})"
