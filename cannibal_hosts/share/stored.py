"""Calls that have no ordinary formula. Each keeps an answer for every set of arguments that it can get.

A *case* is one such set. The workings find the case whose arguments are the present ones, or 0 for none.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import reduce

from cannibal_core import InputError
from cannibal_hosts.files.xlsx.areas import Area
from cannibal_hosts.files.xlsx.sheet import CellValue, ErrorValue
from cannibal_hosts.formulas.calls import Expression
from cannibal_hosts.share.calls import Operand
from cannibal_hosts.share.new_sheet import Calculated
from cannibal_hosts.share.scope import Scope
from cannibal_hosts.share.survey import Combination, Survey, Version
from cannibal_hosts.share.watches import Watch, is_constant
from cannibal_hosts.share.workings import Workings
from udfs.cells import Value, is_error
from udfs.declare import Function
from udfs.ordinary.recipe import quoted_text

#: What EXPLAIN says of an answer that is not stored.
_NOT_STORED = (
    "An input has changed, and this copy stores no answer for it. Undo the edit, or ask the sender to "
    "calculate it with the Cannibal add-in."
)

Case = tuple[Version, ...]


@dataclass(frozen=True)
class Stored:
    """``formula`` gives the answer, and ``missing`` is true while there is none for the present inputs."""

    formula: str
    missing: str
    shapes: frozenset[tuple[int, int]]


class Store:
    """``watches`` are by the text of their argument."""

    def __init__(self, workings: Workings, survey: Survey) -> None:
        self._workings, self._survey = workings, survey
        self.watches: dict[str, Watch] = {}
        self._calls: dict[tuple[str, tuple[str, ...], tuple[Case, ...]], Stored] = {}

    def call(
        self,
        function: Function,
        operands: Sequence[Operand],
        scope: Scope,
        combinations: Sequence[Combination],
        ordinary: Callable[[Expression], str],
    ) -> Stored:
        """Store its answers in these combinations. ``ordinary`` writes an argument without our functions."""
        for operand in operands:
            if not self._survey.knows(operand.text):
                raise InputError(
                    f"The argument {operand.text[:80]} of {function.name} cannot be calculated here. "
                    "Type its value in, or use plainer formulas for it."
                )
        texts = tuple(operand.text for operand in operands)
        cases = tuple(dict.fromkeys(tuple(c.arguments[text] for text in texts) for c in combinations))
        key = function.name, texts, cases
        if key not in self._calls:
            watched = [operand for operand in operands if cases and not is_constant(operand)]
            for operand in watched:
                if operand.text not in self.watches:
                    formula, versions = ordinary(operand.anchored), self._survey.versions(operand.text)
                    self.watches[operand.text] = Watch(self._workings, scope, operand, formula, versions)
            self._calls[key] = self._store(function, texts, cases)
        return self._calls[key]

    def _store(self, function: Function, texts: Sequence[str], cases: Sequence[Case]) -> Stored:
        otherwise = quoted_text(_NOT_STORED) if function.name == "EXPLAIN" else "NA()"
        if not cases:
            return Stored(otherwise, "TRUE", frozenset())
        label = f"{function.name}({', '.join(texts)})"
        number = self._case_number(label, texts, cases)
        answers = [self._survey.answers.value(function, case) for case in cases]
        grids = [_cells(answer) for answer in answers]
        shapes = frozenset((len(grid), len(grid[0])) for grid in grids)
        if shapes == {(1, 1)}:
            answer = _pick(self._workings.stored(label, [grid[0] for grid in grids]), number, len(cases))
        else:
            answer = self._table(label, number, grids)
        errors = [_error_of(grid) for grid in grids]
        if function.columns and any(isinstance(error, ErrorValue) for error in errors):
            # The error itself must reach a formula such as INDEX(table,2,2), and not one cell that holds it.
            gates = self._workings.stored(f"{label}: is a table", [[error] for error in errors])
            answer = f"IF({_pick(gates, number, len(cases))},{answer})"
        return Stored(f"IF({number},{answer},{otherwise})", f"{number}=0", shapes)

    def _case_number(self, label: str, texts: Sequence[str], cases: Sequence[Case]) -> str:
        def applies(case: Case) -> str:
            flags = [
                self.watches[t].flags[version]
                for t, version in zip(texts, case, strict=True)
                if t in self.watches
            ]
            return f"AND({','.join(flags or ['TRUE'])})"

        if len(cases) == 1:
            return self._workings.cell(f"{label}: stored case", f"IF({applies(cases[0])},1,0)")
        flags = self._workings.calculated(
            f"{label}: each case applies", [[Calculated(f"IF({applies(case)},1,0)")] for case in cases]
        )
        return self._workings.cell(f"{label}: stored case", f"IFERROR(MATCH(1,{flags},0),0)")

    def _table(self, label: str, number: str, grids: list[list[list[CellValue]]]) -> str:
        """A reference to the case's block. Equal tables are stored once."""
        blocks: dict[str, Area] = {}
        for index, grid in enumerate(grids, 1):
            if repr(grid) not in blocks:
                blocks[repr(grid)] = self._workings.store(f"{label}: case {index}", grid)
        areas, sheet = [blocks[repr(grid)] for grid in grids], self._workings.values
        if len(blocks) == 1:
            return sheet.reference(areas[0])
        whole = reduce(Area.joined, areas)
        every, top = sheet.reference(whole), whole.top
        corners = self._workings.stored(
            f"{label}: each case's first row, last row and columns",
            [[area.top - top + 1, area.bottom - top + 1, area.shape[1]] for area in areas],
        )
        first, last, columns = (f"INDEX({corners},{number},{column})" for column in (1, 2, 3))
        return f"INDEX({every},{first},1):INDEX({every},{last},{columns})"


def _pick(column: str, number: str, cases: int) -> str:
    return column if cases == 1 else f"INDEX({column},{number})"


def _cells(answer: Value) -> list[list[CellValue]]:
    grid = answer if isinstance(answer, list) else [[answer]]
    return [[ErrorValue(str(cell)) if is_error(cell) else cell for cell in row] for row in grid]


def _error_of(grid: list[list[CellValue]]) -> ErrorValue | bool:
    """The error that stands in place of a whole table, or else TRUE."""
    return grid[0][0] if len(grid) == len(grid[0]) == 1 and isinstance(grid[0][0], ErrorValue) else True
