"""Whether a call can become an ordinary formula, and so follow any edit."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from cannibal_hosts.files.xlsx.areas import Area, sheet_prefix
from cannibal_hosts.formulas.calls import Call, Item, only, walk
from cannibal_hosts.formulas.references import Cells
from cannibal_hosts.formulas.tokens import Token
from cannibal_hosts.share.calls import Operand
from cannibal_hosts.share.scope import Scope
from cannibal_hosts.share.survey import Survey, Version
from udfs.cells import all_blank
from udfs.declare import Argument, Function, Range, Series
from udfs.ordinary.recipe import Recipe
from udfs.ordinary.writer import Writer, recipe_for

#: The formulas in the workings of one call over a range. Past this its answers are stored.
MAX_LIVE_FORMULAS = 20_000
#: A table in a longer range, such as a whole column, is read to twice its rows and this many more.
_LONGEST_RANGE, _ROOM_TO_GROW = 10_000, 250
_MAY_GIVE_SEVERAL = ("OFFSET", "INDIRECT", "ANCHORARRAY", "SEQUENCE", "RANDARRAY")

Shape = tuple[int, int]
ONE_CELL = (1, 1)


@dataclass(frozen=True)
class Input:
    """One argument.

    One that ``may_grow`` is a reference whose size an edit can change, such as a table's column. ``clipped``
    is the top of a very long range, which the formula reads in its place.
    """

    argument: Argument
    operand: Operand
    shape: Shape
    is_reference: bool
    may_grow: bool = False
    clipped: str = ""

    @property
    def is_whole(self) -> bool:
        """Whether the recipe reads a range of it, and not one value."""
        return isinstance(self.argument, Series | Range)

    @property
    def elements(self) -> Shape:
        """How many answers it asks for, down and across."""
        if isinstance(self.argument, Series):
            return (1 if self.shape[1] == 1 else self.shape[0]), 1
        return ONE_CELL if self.is_whole else self.shape

    @property
    def needs_mirror(self) -> bool:
        """Whether it is an array of values, where the formula needs cells."""
        return not self.is_reference and (self.is_whole or self.shape != ONE_CELL)

    @property
    def can_be_outgrown(self) -> bool:
        """Whether the formulas cover only its present size."""
        one_value_so_far = self.may_grow and not self.is_whole
        return self.needs_mirror or self.elements != ONE_CELL or one_value_so_far or bool(self.clipped)


@dataclass(frozen=True)
class Live:
    """A call that can stay live. With ``explains`` it is EXPLAIN of that call."""

    function: Function
    recipe: Recipe
    inputs: Sequence[Input]
    explains: bool

    @property
    def elements(self) -> Shape:
        shapes = [ONE_CELL, *(own.elements for own in self.inputs)]
        return max(rows for rows, _ in shapes), max(columns for _, columns in shapes)

    @property
    def gives_several(self) -> bool:
        return not self.explains and (self.elements != ONE_CELL or bool(self.function.columns))

    @property
    def fits_in_place(self) -> bool:
        return self.recipe.fits_one_cell and not any(own.can_be_outgrown for own in self.inputs)

    def in_place(self, operands: Sequence[str]) -> str:
        writer = Writer(self.function, self.recipe, operands)
        return writer.explanation if self.explains else writer.results[0][0]


def plan(
    function: Function, operands: Sequence[Operand], scope: Scope, survey: Survey, *, explains: bool
) -> Live | None:
    """``None`` unless one ordinary formula gives the add-in's answer in every combination."""
    if len(operands) > len(function.arguments) or (recipe := _recipe(function, operands, survey)) is None:
        return None
    pairs = zip(function.arguments, operands, strict=False)
    inputs = [own for argument, operand in pairs if (own := _input(argument, operand, scope, survey))]
    live = Live(function, recipe, inputs, explains)
    answers = live.elements[0] * live.elements[1]
    too_many = answers * (1 + len(recipe.own_cells)) > MAX_LIVE_FORMULAS or (answers > 1 and function.columns)
    return None if too_many or len(inputs) < len(operands) else live


def _recipe(function: Function, operands: Sequence[Operand], survey: Survey) -> Recipe | None:
    known = [operand.text for operand in operands if survey.knows(operand.text)]
    cases = dict.fromkeys(tuple(own.arguments[text] for text in known) for own in survey.combinations)
    first, *others = (recipe_for(function, [version.grid for version in case]) for case in cases)
    return first if all(other == first for other in others) else None


def _input(argument: Argument, operand: Operand, scope: Scope, survey: Survey) -> Input | None:
    expression, cells = operand.anchored, scope.cells(operand.anchored)
    is_reference, item = scope.is_reference(expression), only(expression)
    is_named = isinstance(item, Token) or (isinstance(item, Call) and item.name in _MAY_GIVE_SEVERAL)
    may_grow = is_reference and is_named and (cells is None or bool(scope.tables(expression)))
    single = Input(argument, operand, ONE_CELL, is_reference, may_grow)
    if not survey.knows(operand.text):  # The engine could not calculate it, so its size must be plain to see.
        if cells:
            return replace(single, shape=cells[1].shape)
        return single if is_reference or all(_is_single(item, scope) for item in walk(expression)) else None

    versions = survey.versions(operand.text)
    first, *others = (replace(single, shape=version.shape) for version in versions)
    if any(other.elements != first.elements or (first.needs_mirror and other != first) for other in others):
        return None
    if max(first.shape) <= _LONGEST_RANGE:
        return first
    if cells and isinstance(argument, Range) and first.shape[1] <= _LONGEST_RANGE:
        return replace(first, clipped=sheet_prefix(cells[0]) + _top_of(cells[1], versions).absolute)
    return None


def _top_of(area: Area, versions: Sequence[Version]) -> Area:
    filled = [number for own in versions for number, row in enumerate(own.grid, 1) if not all_blank(row)]
    return area._replace(bottom=min(area.top + 2 * max(filled, default=0) + _ROOM_TO_GROW, area.bottom))


def _is_single(item: Item, scope: Scope) -> bool:
    """Whether one piece of an argument plainly gives one value."""
    if isinstance(item, Call):
        return item.name not in _MAY_GIVE_SEVERAL
    if isinstance(item, Cells) or item.parts or scope.names.find(item, scope.sheet):
        found = scope.cells((item,))
        return found is not None and found[1].cells == 1
    return not item.source.startswith("{")
