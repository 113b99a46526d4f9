"""Formulas that tell whether an argument still holds what it held when an answer was stored.

They compare it with a stored copy, cell by cell. A checksum would be smaller, and would miss some edit.
"""

from collections.abc import Sequence
from itertools import chain

from cannibal_hosts.files.xlsx.areas import LAST_ROW, Area, sheet_prefix
from cannibal_hosts.formulas.calls import only, our_calls, walk
from cannibal_hosts.formulas.tokens import Token
from cannibal_hosts.share.calls import Operand
from cannibal_hosts.share.scope import Scope
from cannibal_hosts.share.survey import Version
from cannibal_hosts.share.workings import Workings
from udfs.cells import Grid, is_error

#: A calculated number counts as unchanged within this share of itself, since no two programs round alike.
ROUNDING = 1e-10
#: From here up it could be a stock number, whose last digit matters.
_IDENTIFIER = 1e9
#: Of a range with more cells, each version stores only the part that varies, and is not compared here.
_LARGE = 2_000
_ERRORS = '"#NULL!","#DIV/0!","#VALUE!","#REF!","#NAME?","#NUM!","#N/A"'  # In the order of ERROR.TYPE.


def is_constant(operand: Operand) -> bool:
    """Whether it is typed into the formula, with no reference, name or function."""

    def typed(token: Token) -> bool:
        return not token.parts and (
            not token.word or token.word[0] in "0123456789." or token.word in ("TRUE", "FALSE")
        )

    return all(isinstance(item, Token) and typed(item) for item in walk(operand.anchored))


class Watch:
    """``flags`` has a cell for each version, which is TRUE while the argument holds that version.

    ``formula`` is the argument with no call of ours left in it. The first version is the present one.
    """

    def __init__(
        self, workings: Workings, scope: Scope, operand: Operand, formula: str, versions: Sequence[Version]
    ) -> None:
        self._workings, self._label, self._formula = workings, operand.text, f"({formula})"
        self._is_reference = scope.is_reference(operand.anchored)
        if only(operand.anchored) is not None and not our_calls(operand.anchored):
            self._formula = formula
        self._typed_in = _is_typed_in(scope, operand)
        self._has_errors = any(is_error(cell) for version in versions for cell in set(chain(*version.grid)))
        self._no_new_rows = _no_rows_under_tables(scope, operand)

        varying = self._varying_part(versions)
        rest = varying and self._rest_unchanged(versions[0], varying)
        self.flags = {}
        for number, version in enumerate(versions, 1):
            if varying and rest:
                conditions = [rest, f"{self._changes(version.grid, varying)}=0"]
            else:
                conditions = self._same_cells(version)
            self.flags[version] = self._flag(
                f"holds its stored value {number}", version, conditions, number == 1
            )

    @property
    def any_version(self) -> str:
        """The condition that it holds one of them. OR would take only 255."""
        return "+".join(self.flags.values()) + ">0"

    def _flag(self, claim: str, version: Version, conditions: list[str], holds_now: bool) -> str:
        """The sizes are compared first, since ranges of different sizes cannot be."""
        rows, columns = (f"{size}({self._formula})" for size in ("ROWS", "COLUMNS"))
        if version.shape == (1, 1):  # Excel gives an error for the size of a text.
            sized = f"IFERROR({rows}*{columns},1)=1"
        else:
            sized = f"AND({rows}={version.shape[0]},{columns}={version.shape[1]})"
        formula = f"IFERROR(IF({sized},AND({','.join([*conditions, *self._no_new_rows])}),FALSE),FALSE)"
        label = f"{self._label} {claim}"
        if len(version.grid) * len(version.grid[0]) > _LARGE:
            return self._workings.known(label, formula, holds_now)
        return self._workings.cell(label, formula, array=True)

    def _same_cells(self, version: Version) -> list[str]:
        """Past the last filled row and column of a reference, it is enough to count what is filled."""
        if not self._is_reference or (used := _filled_part(version.grid)).shape == version.shape:
            return [f"{self._changes(version.grid)}=0"]
        filled = sum(cell not in (None, "") for cell in chain(*version.grid))
        blank = version.shape[0] * version.shape[1] - filled
        return [f"COUNTBLANK({self._formula})={blank}", f"{self._changes(version.grid, used)}=0"]

    def _varying_part(self, versions: Sequence[Version]) -> Area | None:
        """The block within a large range outside which all its versions agree, if that saves much."""
        first = versions[0]
        layouts = {(v.shape, len(v.grid), len(v.grid[0])) for v in versions}
        size = len(first.grid) * len(first.grid[0])
        if not self._is_reference or len(versions) == 1 or len(layouts) > 1 or size <= _LARGE:
            return None
        places = [
            (row, column)
            for version in versions[1:]
            for row, (old, new) in enumerate(zip(first.grid, version.grid, strict=True), 1)
            if old != new
            for column, (a, b) in enumerate(zip(old, new, strict=True), 1)
            if a != b
        ]
        if not places:
            return None
        rows, columns = zip(*places, strict=True)
        part = Area(min(rows), min(columns), max(rows), max(columns))
        return part if part.cells <= size / 2 else None

    def _rest_unchanged(self, version: Version, part: Area) -> str:
        """All the changes from one version must lie within ``part``."""
        whole = Area(1, 1, len(version.grid), len(version.grid[0]))
        conditions = [f"{self._changes(version.grid, whole)}={self._changes(version.grid, part)}"]
        if whole.shape != version.shape:
            beyond = version.shape[0] * version.shape[1] - whole.cells
            conditions.append(f"COUNTBLANK({self._formula})-COUNTBLANK({self._within(whole)})={beyond}")
        return self._flag("is unchanged but for its varied cells", version, conditions, True)

    def _changes(self, grid: Grid, part: Area | None = None) -> str:
        """The formula that counts the cells, of one part or of all, that differ from this grid."""
        now = self._formula
        if part:
            now = self._within(part)
            grid = [row[part.left - 1 : part.right] for row in grid[part.top - 1 : part.bottom]]
        if self._has_errors:
            now = f"IFERROR({now},CHOOSE(IFERROR(ERROR.TYPE({now}),1),{_ERRORS}))"
        then = self._workings.stored(self._label, [[None if c == "" else c for c in row] for row in grid])
        equal = f"({now}={then})"
        if not self._typed_in:
            number = f"IF(ISNUMBER({then}),{then},0)"
            slack = f"{ROUNDING:G}*ABS({number})*(ABS({number})<{_IDENTIFIER:G})"
            equal = f"({now}>={number}-{slack})*({now}<={number}+{slack})"
        numbers = f"ISNUMBER({now})*ISNUMBER({then})*{equal}"
        others = f"(1-ISNUMBER({now}))*(1-ISNUMBER({then}))*EXACT({now},{then})"
        return f"SUM(1-{numbers}-{others})"

    def _within(self, part: Area) -> str:
        whole = self._formula
        return f"INDEX({whole},{part.top},{part.left}):INDEX({whole},{part.bottom},{part.right})"


def _filled_part(grid: Grid) -> Area:
    rows = [number for number, row in enumerate(grid, 1) if row.count(None) + row.count("") < len(row)]
    width = len(grid[0])
    while width > 1 and all(grid[number - 1][width - 1] in (None, "") for number in rows):
        width -= 1
    return Area(1, 1, max(rows, default=1), width)


def _is_typed_in(scope: Scope, operand: Operand) -> bool:
    """Whether it is plainly a block of cells with no formula among them."""
    found = scope.cells(operand.anchored)
    if found is None:
        return False
    sheet, area = scope.book.sheets[found[0]], found[1]
    return not any(area.meets(formula.area) for formula in sheet.formulas)


def _no_rows_under_tables(scope: Scope, operand: Operand) -> list[str]:
    """Calc does not grow a table over a row that is typed under it, yet the planner has added a part."""
    conditions = []
    for table, reference in scope.tables(operand.anchored):
        found, area = scope.cells((reference,)), table.area
        under = area._replace(top=area.bottom + 1, bottom=area.bottom + 1)
        to_the_end = found is not None and found[1].bottom == area.bottom < LAST_ROW
        if to_the_end and next(scope.book.sheets[table.sheet].filled(under), None) is None:
            conditions.append(f"COUNTA({sheet_prefix(table.sheet)}{under.absolute})=0")
    return list(dict.fromkeys(conditions))
