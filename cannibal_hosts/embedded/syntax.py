"""A formula's tokens as a tree."""

import math
import re
from dataclasses import dataclass
from functools import lru_cache

from cannibal_hosts.embedded.operators import COMPARISONS
from cannibal_hosts.embedded.values import Array, Untrusted
from cannibal_hosts.files.xlsx.sheet import CellValue, ErrorValue, unescape
from cannibal_hosts.formulas.references import Cells, Piece, pieces
from cannibal_hosts.formulas.tokens import Token
from udfs.cells import ERROR_NUMBERS

#: Brackets and operators inside one another. Excel allows 64 levels of functions.
MAX_DEPTH = 150

RANGE, INTERSECTION, UNION = ":", " ", ","
# How tightly each operator binds. A sign binds tighter than ^, so that -2^2 is 4.
_BINDING = {
    UNION: 0,
    **dict.fromkeys(COMPARISONS, 1),
    "&": 2,
    **dict.fromkeys("+-", 3),
    **dict.fromkeys("*/", 4),
    "^": 5,
    "%": 6,
    INTERSECTION: 8,
    RANGE: 9,
}
_ARGUMENT_BINDING, _SIGN_BINDING = 1, 7
_NUMBER = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")
_TEXT = re.compile(r'"((?:[^"]|"")*+)"')
_END = Token("")


@dataclass(frozen=True, slots=True)
class Constant:
    value: CellValue | Array


@dataclass(frozen=True, slots=True)
class Skipped:
    """The second argument of F(1,,3)."""


@dataclass(frozen=True, slots=True)
class Name:
    """A defined name, a table or a part of one, or anything in another workbook."""

    token: Token


@dataclass(frozen=True, slots=True)
class Call:
    name: str
    arguments: list["Node"]


@dataclass(frozen=True, slots=True)
class Unary:
    """A sign or a %. Brackets count as the sign "(", since Excel rounds =(a-b) and =a-b differently."""

    sign: str
    operand: "Node"


@dataclass(frozen=True, slots=True)
class Chain:
    """Operators applied from left to right. A sum of a thousand terms is thus no deeper than one of two."""

    first: "Node"
    steps: list[tuple[str, "Node"]]


Node = Constant | Skipped | Cells | Name | Call | Unary | Chain


def branches(node: Node) -> list[Node]:
    if isinstance(node, Call):
        return node.arguments
    if isinstance(node, Chain):
        return [node.first, *(operand for _, operand in node.steps)]
    return [node.operand] if isinstance(node, Unary) else []


@lru_cache(maxsize=4096)
def parse(formula: str) -> Node:
    """The tree of a formula without its "=". Raises ``Untrusted`` if it has none.

    >>> parse("-2^2")
    Chain(first=Unary(sign='-', operand=Constant(value=2.0)), steps=[('^', Constant(value=2.0))])
    """
    parser = _Parser(pieces(unescape(formula).removeprefix("=").replace("\r\n", "\n")))
    tree = parser.expression(0)
    parser.expect(_END.source)
    return tree


def _unreadable() -> Untrusted:
    return Untrusted("the formula cannot be read")


def _meaningful(found: tuple[Piece, ...]) -> list[Piece]:
    """Without white space, but for that between two references, which is an operator."""
    kept: list[Piece] = []
    after_space = False
    for token in found:
        if isinstance(token, Token) and token.source.isspace():
            after_space = True
            continue
        if after_space and kept:
            ends = _is_operand(kept[-1]) or kept[-1].source == ")"
            starts = _is_operand(token) or token.source.endswith("(")
            if ends and starts:
                kept.append(Token(INTERSECTION))
        kept.append(token)
        after_space = False
    return kept


def _is_operand(piece: Piece) -> bool:
    return isinstance(piece, Cells) or bool(piece.word or piece.parts)


class _Parser:
    """Precedence climbing."""

    def __init__(self, found: tuple[Piece, ...]) -> None:
        self._ahead = [_END, *reversed(_meaningful(found))]
        self._depth = 0

    def expression(self, least_binding: int) -> Node:
        """All that is joined by operators which bind at least this tightly."""
        depth = self._depth
        self._deepen()
        first = self._operand()
        steps: list[tuple[str, Node]] = []
        while _BINDING.get(self._next, -1) >= least_binding:
            sign = self._take().source
            if sign == "%":
                self._deepen()
                first, steps = Unary(sign, Chain(first, steps) if steps else first), []
            else:
                steps.append((sign, self.expression(_BINDING[sign] + 1)))
        self._depth = depth
        return Chain(first, steps) if steps else first

    def expect(self, source: str) -> None:
        if self._next != source:
            raise _unreadable()
        self._ahead.pop()

    @property
    def _next(self) -> str:
        return self._ahead[-1].source

    def _take(self) -> Piece:
        if self._ahead[-1] is _END:
            raise _unreadable()
        return self._ahead.pop()

    def _deepen(self) -> None:
        self._depth += 1
        if self._depth > MAX_DEPTH:
            raise Untrusted(f"it is nested deeper than the limit of {MAX_DEPTH} levels")

    def _operand(self) -> Node:
        token = self._take()
        if isinstance(token, Cells):
            return Name(Token(token.source, token.owner)) if token.external else token
        if token.source in ("+", "-"):
            return Unary(token.source, self.expression(_SIGN_BINDING))
        if token.source == "(":
            inner = self.expression(0)
            self.expect(")")
            return Unary("(", inner)
        if token.source == "{":
            return Constant(self._array())
        if token.source == "@":
            return Call("SINGLE", [self.expression(_SIGN_BINDING)])
        if token.call:
            arguments = self._arguments()
            return Name(token) if token.owner and not token.ours else Call(token.call, arguments)
        if token.external or token.parts:
            return Name(token)
        constant = _constant(token)
        if constant is None and not token.word:
            raise _unreadable()
        return Name(token) if constant is None else Constant(constant)

    def _arguments(self) -> list[Node]:
        arguments: list[Node] = []
        while arguments or self._next != ")":
            skipped = self._next in (",", ")")
            arguments.append(Skipped() if skipped else self.expression(_ARGUMENT_BINDING))
            if self._next != ",":
                break
            self._take()
        self.expect(")")
        return arguments

    def _array(self) -> Array:
        rows: list[list[CellValue]] = [[self._array_cell()]]
        while self._next in (",", ";"):
            if self._take().source == ";":
                rows.append([])
            rows[-1].append(self._array_cell())
        self.expect("}")
        if len(set(map(len, rows))) > 1:
            raise _unreadable()
        return Array([cell for row in rows for cell in row], len(rows[0]))

    def _array_cell(self) -> CellValue:
        token = self._take()
        negative = token.source == "-"
        value = _constant(self._take() if negative else token)
        if value is None or (negative and not isinstance(value, float)):
            raise _unreadable()
        return -value if negative and isinstance(value, float) else value


def _constant(token: Piece) -> CellValue:
    """None if it is no constant."""
    source = token.source
    if _NUMBER.fullmatch(source):
        return number if math.isfinite(number := float(source)) else None
    if text := _TEXT.fullmatch(source):
        return text[1].replace('""', '"')
    if source.upper() in ("TRUE", "FALSE"):
        return source.upper() == "TRUE"
    if source.endswith("!#REF!"):
        return ErrorValue("#REF!")
    return ErrorValue(source) if source in ERROR_NUMBERS else None
