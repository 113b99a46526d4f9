"""A formula as a tree of calls, so that one call can be replaced and the rest kept as it was typed."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

from cannibal_core import InputError
from cannibal_hosts.formulas.references import Cells, Piece, pieces
from cannibal_hosts.formulas.tokens import Token, tokens

#: Excel's limits on a formula: its characters, and its calls within calls.
MAX_LENGTH, MAX_DEPTH = 8192, 64
_DEEPEST_BRACKET = 100


@dataclass(frozen=True)
class Call:
    """A function with its arguments. Plain brackets are a call with no name."""

    opener: Token
    arguments: tuple["Expression", ...]

    @property
    def name(self) -> str:
        return self.opener.call

    def bare(self, arguments: tuple["Expression", ...]) -> "Call":
        """A call of the same function, with no link to an add-in before its name."""
        return Call(Token(f"{self.name}(", call=self.name), arguments)

    @property
    def source(self) -> str:
        return f"{self.opener.source}{','.join(map(written, self.arguments))})"


Item = Token | Cells | Call
Expression = tuple[Item, ...]


def parse(formula: str) -> Expression:
    """An array constant is one token."""
    pending = _with_whole_arrays(pieces(formula))

    def arguments(depth: int) -> list[Expression]:
        if depth > _DEEPEST_BRACKET:
            raise InputError(f"It has brackets past the limit of {_DEEPEST_BRACKET} deep. Split it.")
        found: list[list[Item]] = [[]]
        for item in pending:
            if item.source == ")" and depth:
                break
            if item.source == "," and depth:
                found.append([])
            elif isinstance(item, Token) and (item.call or item.source == "("):
                found[-1].append(Call(item, tuple(arguments(depth + 1))))
            else:
                found[-1].append(item)
        return [tuple(items) for items in found]

    return arguments(0)[0]


def written(expression: Expression) -> str:
    return "".join(item.source for item in expression)


def bracketed(expression: Expression) -> Expression:
    return expression if len(expression) == 1 else (Call(Token("("), (expression,)),)


def only(expression: Expression) -> Item | None:
    """Its one item, without spaces or brackets around it."""
    items = [item for item in expression if item.source.strip()]
    if len(items) != 1:
        return None
    item = items[0]
    return (
        only(item.arguments[0])
        if isinstance(item, Call) and not item.name and len(item.arguments) == 1
        else item
    )


def walk(expression: Expression) -> Iterator[Item]:
    """Every item, each call before its arguments."""
    for item in expression:
        yield item
        if isinstance(item, Call):
            for argument in item.arguments:
                yield from walk(argument)


def our_calls(expression: Expression) -> list[Call]:
    return [item for item in walk(expression) if isinstance(item, Call) and item.opener.ours]


def mapped(expression: Expression, change: Callable[[Item], Expression | None]) -> Expression:
    """With items replaced, from the outside in. ``change`` gives ``None`` to keep one and look inside it."""
    items: list[Item] = []
    for item in expression:
        if (changed := change(item)) is not None:
            items += changed
        elif isinstance(item, Call):
            items.append(replace(item, arguments=tuple(mapped(inner, change) for inner in item.arguments)))
        else:
            items.append(item)
    return tuple(items)


def fits(formula: str) -> bool:
    """Whether Excel takes a formula of this size."""
    if len(formula) > MAX_LENGTH:
        return False
    open_brackets: list[bool] = []
    for token in tokens(formula) if formula.count("(") > MAX_DEPTH else ():
        if token.call or token.source == "(":
            open_brackets.append(bool(token.call))
            if sum(open_brackets) > MAX_DEPTH:
                return False
        elif token.source == ")" and open_brackets:
            open_brackets.pop()
    return True


def _with_whole_arrays(found: Sequence[Piece]) -> Iterator[Piece]:
    index = 0
    while index < len(found):
        size = 1
        if found[index].source == "{":
            size = next((n for n, end in enumerate(found[index:], 1) if end.source == "}"), 1)
        yield found[index] if size == 1 else Token("".join(own.source for own in found[index : index + size]))
        index += size
