"""One call of one of our functions, with its arguments as they read from any cell."""

from collections.abc import Iterator
from dataclasses import dataclass

from cannibal_hosts.formulas.calls import Call, Expression, only, our_calls, written
from cannibal_hosts.share.scope import Scope
from udfs.declare import FUNCTIONS, Function

#: What a function is handed for an argument that is skipped.
SKIPPED = '""'


@dataclass(frozen=True)
class Operand:
    """``text`` is the name under which the survey knows it."""

    typed: Expression
    anchored: Expression

    @property
    def text(self) -> str:
        return written(self.anchored).strip() or SKIPPED


def operands(call: Call, scope: Scope) -> list[Operand]:
    return [Operand(argument, scope.anchored(argument)) for argument in call.arguments]


def operand_texts(expression: Expression, scope: Scope) -> Iterator[str]:
    for call in our_calls(expression):
        yield from (operand.text for operand in operands(call, scope))


def explained(call: Call) -> Function | None:
    """The function that a call of EXPLAIN names in quotes."""
    name = only(call.arguments[0]) if call.name == "EXPLAIN" else None
    if name is None or not name.source.startswith('"'):
        return None
    return FUNCTIONS.get(name.source.strip('"').upper())
