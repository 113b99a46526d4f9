"""A formula's result, laid out in the cells that Excel would give it."""

from collections.abc import Callable
from dataclasses import replace

from openpyxl.utils import FORMULAE

from cannibal_hosts.embedded.cells import LiveSheet, Mode, Value
from cannibal_hosts.embedded.regional import differs_by_region
from cannibal_hosts.embedded.scope import Scope
from cannibal_hosts.embedded.trusted import TRUSTED
from cannibal_hosts.embedded.values import Array, Untrusted, stretch
from cannibal_hosts.embedded.walk import Operand, Walk, trusted_tree
from cannibal_hosts.files.xlsx.areas import LAST_COLUMN, LAST_ROW, Area
from cannibal_hosts.files.xlsx.compare import same
from cannibal_hosts.files.xlsx.results import Result
from cannibal_hosts.files.xlsx.sheet import PLACEHOLDERS, CellValue, ErrorValue, Form, Formula
from cannibal_hosts.formulas.tokens import Token

_BLOCKED = ErrorValue("#SPILL!")
_LAST_DIGITS = (1e-20, 1e-14)  # As a share of a number.
_LARGEST_REMAINDER = 1e-3  # The last digits of a hundred billion.


class Layout:
    """One formula. ``warning`` says if its block cut its result short."""

    def __init__(
        self,
        sheet: LiveSheet,
        formula: Formula,
        call_ours: Callable[[str, list[Value]], Operand],
    ) -> None:
        self._sheet, self._formula, self._names = sheet, formula, sheet.workbook.names
        original = sheet.original(formula)
        self._text, self._scope = original.text, Scope(sheet, formula.place, original.origin, sheet.name)
        block = formula.area if formula.form is Form.FIXED else Area.at(formula.place)
        self._walk = Walk(sheet, block, call_ours)
        self._stored = sheet.stored.value(formula.place)
        self.warning: str | None = None

    def result(self) -> Result:
        form = self._formula.form
        if form is Form.DATA_TABLE:
            raise Untrusted("it is a what-if data table")
        if self._sheet.workbook.has_macros:
            self._refuse_namesakes()
        if form is Form.FIXED:
            result = self._fixed(self._value(Mode.BLOCK))
        else:
            result = self._spilled(self._value(Mode.SPILL)) if form is Form.SPILL else self._plain()
        if self._is_regional(self._stored, result.values[0]):
            raise Untrusted("its stored text was written with other regional settings")
        if self._are_remainders(self._stored, result.values[0]):
            raise Untrusted("its result is what rounding leaves of a sum that cancels")
        return result

    def _calls(self) -> list[Token]:
        return [token for token in self._names.uses(self._text, self._sheet.name) if token.call]

    def _refuse_namesakes(self) -> None:
        """Many a workbook had a CONCAT or an XLOOKUP of its own before Excel had."""
        for token in self._calls():
            if token.call in TRUSTED and token.call not in FORMULAE and "_xlfn." not in token.source.lower():
                raise Untrusted(f"its {token.call} may be a macro's, and not Excel's own")

    def _is_regional(self, stored: CellValue, fresh: CellValue) -> bool:
        if not (isinstance(stored, str) and isinstance(fresh, str)) or stored in ("", fresh):
            return False
        return differs_by_region(stored, fresh, formatted=any(t.call == "TEXT" for t in self._calls()))

    def _are_remainders(self, stored: CellValue, fresh: CellValue) -> bool:
        """Whether the two differ, but are both no more than the last digits of the numbers that it reads."""
        if not (isinstance(stored, float) and isinstance(fresh, float)) or same(stored, fresh):
            return False
        size = max(abs(stored), abs(fresh))
        if size > _LARGEST_REMAINDER or self._calls_ours():
            return False
        cells = [cell for ref in self._sheet.workbook.reads.copy() for cell in ref.sheet.values(ref.area)]
        scale = max((abs(cell) for cell in cells if type(cell) is float), default=0.0)
        return _LAST_DIGITS[0] * scale < size < _LAST_DIGITS[1] * scale

    def _value(self, mode: Mode) -> Operand:
        return self._walk.result(trusted_tree(self._text), self._scope, mode)

    def _plain(self) -> Result:
        """It has one cell. But a script writes our tables as plain formulas, and means them to spill."""
        stored = self._stored
        if (stored is None or isinstance(stored, ErrorValue)) and self._calls_ours():
            return self._spilled(self._value(Mode.SPILL))
        value = self._value(Mode.PLAIN)
        first = self._first_cell(value)
        has_choice = self._walk.intersected or isinstance(value, Array)
        if not has_choice or same(stored, first.values[0]) or not self._calls_ours():
            return first
        whole = self._value(Mode.SPILL)
        spilled = self._spilled(whole)
        if isinstance(whole, Array):
            in_excel = self._walk.intersected and stored not in PLACEHOLDERS
            return first if in_excel or spilled.values == [_BLOCKED] else spilled
        if not same(stored, spilled.values[0]):
            raise Untrusted("it may be meant as an array formula, and is not entered as one")
        return spilled

    def _calls_ours(self) -> bool:
        return self._names.calls_ours(self._text, self._sheet.name)

    def _first_cell(self, value: Operand) -> Result:
        return _result(Area.at(self._formula.place), value.cells[:1] if isinstance(value, Array) else [value])

    def _spilled(self, value: Operand) -> Result:
        if not isinstance(value, Array):
            return self._first_cell(value)
        area = Area.at(self._formula.place, *value.shape)
        if (
            area.bottom > LAST_ROW
            or area.right > LAST_COLUMN
            or not self._sheet.has_room(self._formula, area)
        ):
            return self._first_cell(_BLOCKED)
        return _result(area, value.all_cells())

    def _fixed(self, value: Operand) -> Result:
        """One row or column repeats, the rest is #N/A, and too much is cut."""
        area = self._formula.area
        height, width = area.shape
        if isinstance(value, Array) and (value.height > height or value.width > width):
            if area.cells > 1 or self._calls_ours():
                self.warning = f"its result is {value.height} by {value.width}, and its block cuts it short."
            rows, columns = range(min(height, value.height)), range(min(width, value.width))
            value = Array([value.at(row, column) for row in rows for column in columns], len(columns))
        result = _result(area, stretch(value, height, width).all_cells())
        if isinstance(value, Array) and value.shape != area.shape:
            return replace(result, filled=Area.at(self._formula.place, *value.shape))
        return result


def _result(area: Area, cells: list[CellValue]) -> Result:
    return Result(area, [0.0 if cell is None else cell for cell in cells])
