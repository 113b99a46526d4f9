"""Working out one formula's tree, by the list of what is trusted."""

import difflib
from collections.abc import Callable, Sequence
from functools import cache, lru_cache, partial
from typing import Any

from openpyxl.utils import FORMULAE

from cannibal_hosts.embedded import operators
from cannibal_hosts.embedded.builtins.references import shape_of
from cannibal_hosts.embedded.cells import LiveSheet, Mode, Ref, Refs, Site, Value
from cannibal_hosts.embedded.rules import Choice, Many, One, Rule
from cannibal_hosts.embedded.scope import Scope
from cannibal_hosts.embedded.syntax import (
    INTERSECTION,
    RANGE,
    UNION,
    Call,
    Chain,
    Constant,
    Name,
    Node,
    Skipped,
    Unary,
    parse,
)
from cannibal_hosts.embedded.trusted import TRUSTED, VOLATILE
from cannibal_hosts.embedded.values import NAME, NULL, VALUE, Array, Failure, Untrusted, no_error, spread
from cannibal_hosts.files.xlsx.areas import Area
from cannibal_hosts.files.xlsx.sheet import CellValue
from cannibal_hosts.formulas.references import Cells
from cannibal_hosts.formulas.tokens import tokens
from udfs.declare import FUNCTIONS

Operand = CellValue | Array
_AT = "SINGLE"  # How a file writes the operator @.
_FROM_ELSEWHERE = ("_xludf.", "_xll.")  # How it marks a function of a macro, or of an add-in.


@lru_cache(maxsize=4096)
def trusted_tree(formula: str) -> Node:
    """A function that is not trusted counts even where an IF would pass it by."""
    for token in tokens(formula):
        if token.external:
            raise Untrusted("it reads another workbook")
        if token.call and not token.ours and token.source.lower().startswith(_FROM_ELSEWHERE):
            raise Untrusted(f"its {token.call[:40]} is a macro's or an add-in's, and not Excel's own")
        if token.call and not (token.ours or token.call in TRUSTED or token.call == _AT):
            raise _unknown(token.call[:40], token.source.startswith("_xlfn."))
    return parse(formula)


def _unknown(name: str, is_excels: bool) -> Untrusted:
    if name in VOLATILE:
        return Untrusted(f"{name} depends on when or where it is calculated")
    if is_excels or name in FORMULAE:
        return Untrusted(f"{name} is not on the list of trusted functions")
    near = _nearest_of_ours(name)
    hint = f" (did you mean {near[0]}?)" if near else ""
    return Untrusted(f"the embedded engine has no function {name}{hint}", NAME if near else None)


@cache
def _nearest_of_ours(name: str) -> list[str]:
    return difflib.get_close_matches(name, FUNCTIONS, n=1, cutoff=0.8)


class _ArrayMet(Exception):
    """The test of a choice is an array, so every branch is needed."""


class Walk:
    """The formula fills ``block``, unless it spills. ``call_ours`` calls one of our functions.

    ``intersected`` says that a range was cut to one cell.
    """

    def __init__(
        self, sheet: LiveSheet, block: Area, call_ours: Callable[[str, list[Value]], Operand]
    ) -> None:
        self._sheet, self._block, self._call_ours = sheet, block, call_ours
        self._named: dict[tuple[str, str | None, Mode], Value] = {}
        self.intersected = False

    def result(self, tree: Node, scope: Scope, mode: Mode) -> Operand:
        if isinstance(tree, Chain) and tree.steps[-1][0] in operators.LAST:
            *steps, (sign, last) = tree.steps
            left = self._operand(Chain(tree.first, steps), scope, mode)
            return spread(operators.LAST[sign], [left, self._operand(last, scope, mode)])
        return self._operand(tree, scope, mode)

    def _value(self, node: Node, scope: Scope, mode: Mode) -> Value:
        try:
            match node:
                case Cells():
                    return scope.cells(node)
                case Constant():
                    return node.value
                case Chain():
                    return self._chain(node, scope, mode)
                case Call():
                    return self._call(node, scope, mode)
                case Unary(sign="("):
                    return self._value(node.operand, scope, mode)
                case Unary():
                    return spread(operators.UNARY[node.sign], [self._operand(node.operand, scope, mode)])
                case Name():
                    return self._name(node, scope, mode)
                case Skipped():
                    return None
        except Failure as failure:
            return failure.error

    def _operand(self, node: Node, scope: Scope, mode: Mode) -> Operand:
        return self._read(self._value(node, scope, mode), mode)

    def _read(self, value: Value, mode: Mode) -> Operand:
        """A value for a place where one is needed. It stays an array only if it has several cells."""
        if isinstance(value, Ref):
            if value.area.cells == 1:
                return value.sheet.value(value.area[:2])
            if mode is Mode.UNSURE:
                raise Untrusted("it has a range where Excel may take one cell, or all")
            return self._intersect(value) if mode is Mode.PLAIN else value.read()
        if isinstance(value, Array):
            return value.cells[0] if value.shape == (1, 1) else value
        if isinstance(value, Refs):
            raise Untrusted("it has several ranges where one value is needed")
        return value

    def _intersect(self, ref: Ref) -> CellValue:
        """The range's cell in the formula's own row or column."""
        self.intersected = True
        top, left, bottom, right = ref.area
        place = top if top == bottom else self._block.top, left if left == right else self._block.left
        return ref.sheet.value(place) if ref.area.holds(place) else VALUE

    def _name(self, node: Name, scope: Scope, mode: Mode) -> Value:
        """A name's formula is calculated as an array formula, and once however often it is used."""
        meaning = scope.meaning(node.token)
        if isinstance(meaning, Ref):
            return meaning
        formula, inner = meaning
        mode = mode if mode is Mode.SPILL else Mode.ARRAY
        key = formula, inner.names_of, mode
        if key not in self._named:
            self._named[key] = self._value(trusted_tree(formula), inner, mode)
        return self._named[key]

    def _chain(self, node: Chain, scope: Scope, mode: Mode) -> Value:
        value = self._value(node.first, scope, mode)
        for sign, operand in node.steps:
            if sign in (RANGE, INTERSECTION, UNION):
                value = _combine(sign, value, self._value(operand, scope, mode))
            else:
                operands = [self._read(value, mode), self._operand(operand, scope, mode)]
                value = spread(operators.BINARY[sign], operands)
        return value

    def _call(self, node: Call, scope: Scope, mode: Mode) -> Value:
        rule = TRUSTED.get(node.name)
        if isinstance(rule, Choice):
            return self._choose(rule, node, scope, mode)
        if rule is not None:
            return self._apply(rule, node, scope, mode)
        arguments = [self._value(argument, scope, mode) for argument in node.arguments]
        if node.name != _AT:
            return self._call_ours(node.name, arguments)
        if len(arguments) != 1:
            raise _wrong_count(node)
        return self._first(arguments[0])

    def _first(self, value: Value) -> CellValue:
        """The operator @: a range's cell in line with the formula, or an array's first."""
        one = self._read(value, Mode.PLAIN)
        return one.cells[0] if isinstance(one, Array) else one

    def _choose(self, choice: Choice, node: Call, scope: Scope, mode: Mode) -> Value:
        if len(node.arguments) not in choice.counts:
            raise _wrong_count(node)
        count = len(node.arguments)
        arguments = [*node.arguments, Constant(False)]  # For an IF that has no third.
        mode = Mode.UNSURE if mode is Mode.FORCED else mode
        known: dict[int, Operand] = {}

        def one_value(position: int) -> CellValue:
            if position not in known:
                known[position] = self._operand(arguments[position], scope, mode)
            if isinstance(value := known[position], Array):
                raise _ArrayMet
            return value

        try:
            chosen = choice.pick(one_value, count)
        except _ArrayMet:
            mode = Mode.UNSURE if mode is Mode.PLAIN else mode
            operands = [
                known[i] if i in known else self._operand(a, scope, mode) for i, a in enumerate(arguments)
            ]
            return spread(lambda *cells: cells[choice.pick(cells.__getitem__, count)], operands)
        return known[chosen] if chosen in known else self._value(arguments[chosen], scope, mode)

    def _apply(self, rule: Rule, node: Call, scope: Scope, mode: Mode) -> Value:
        kinds = rule.kinds(len(node.arguments))
        if kinds is None:
            raise _wrong_count(node)
        # A function of one cell takes no cell of a range by intersection.
        one_mode = mode if rule.arrays_in else Mode.ARRAY
        given: list[Any] = []
        for position, (kind, argument) in enumerate(zip(kinds, node.arguments, strict=True)):
            if isinstance(argument, Skipped):
                if position not in rule.skipped:
                    raise Untrusted(f"it skips an argument of {node.name}")
                given.append(rule.skipped[position])
            elif isinstance(kind, One):
                given.append(self._read(self._value(argument, scope, mode), one_mode))
            else:
                given.append(self._whole(kind, argument, scope, mode))
        body = partial(rule.body, Site(self._sheet, self._block, mode)) if rule.site else rule.body
        arrays = [i for i, kind in enumerate(kinds) if isinstance(kind, One) and isinstance(given[i], Array)]
        if not arrays:
            return body(*(kind.convert(value) for kind, value in zip(kinds, given, strict=True)))
        if mode not in rule.arrays_in:
            raise Untrusted(f"it gives {node.name} several values where Excel may use only one")
        return (rule.at_once and rule.at_once(*given)) or self._each_cell(body, kinds, given, arrays)

    def _each_cell(
        self, body: Callable[..., Value], kinds: Sequence[One | Many], given: list[Any], arrays: list[int]
    ) -> Operand:
        """Apply a function to each cell of the arguments in the places ``arrays``."""
        converted = [value if i in arrays else _attempt(kinds[i], value) for i, value in enumerate(given)]

        def one_cell(*cells: CellValue) -> CellValue:
            arguments = converted.copy()
            for position, cell in zip(arrays, cells, strict=True):
                arguments[position] = _attempt(kinds[position], cell)
            for argument in arguments:
                if isinstance(argument, Failure):
                    return argument.error
            result = body(*arguments)
            if isinstance(result, Ref | Array) and shape_of(result) != (1, 1):
                raise Untrusted("a lookup in it gives a whole row or column for each cell of an array")
            return self._first(result)

        return spread(one_cell, [given[position] for position in arrays])

    def _whole(self, kind: Many, node: Node, scope: Scope, mode: Mode) -> Value:
        """An argument that takes a range whole."""
        if mode is Mode.BLOCK:
            mode = Mode.ARRAY
        elif mode in (Mode.PLAIN, Mode.UNSURE):
            mode = kind.in_plain or mode
        if mode is Mode.PLAIN and isinstance(node, Unary) and node.sign == "+":  # SUM(+A1:A9)
            mode = Mode.UNSURE
        value = self._value(node, scope, mode)
        if kind.wraps and mode is not Mode.PLAIN and isinstance(value, float | str | bool):
            return Array([value], 1)
        return value


def _attempt(kind: One | Many, value: Any) -> Any:
    """The converted argument, or its failure."""
    try:
        return kind.convert(value)
    except Failure as failure:
        return failure


def _wrong_count(node: Call) -> Untrusted:
    return Untrusted(f"{node.name} is not trusted with {len(node.arguments)} arguments")


def _combine(sign: str, left: Value, right: Value) -> Value:
    """The operators between references."""
    for value in (left, right):
        if not isinstance(value, Array | Ref | Refs):
            no_error(value)
    if sign == UNION and isinstance(left, Refs) and isinstance(right, Ref) and left[0].sheet is right.sheet:
        return Refs([*left, right])
    if not (isinstance(left, Ref) and isinstance(right, Ref) and left.sheet is right.sheet):
        raise Untrusted("it joins something other than ranges of one sheet")
    if sign == UNION:
        return Refs([left, right])
    area = left.area.joined(right.area) if sign == RANGE else left.area.common(right.area)
    return Ref(right.sheet, area) if area else NULL
