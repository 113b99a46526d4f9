"""What the references and names in a formula mean, at its place."""

from typing import NamedTuple

from cannibal_hosts.embedded.cells import LiveSheet, Ref, Refs
from cannibal_hosts.embedded.syntax import RANGE, Call, Chain, Name, Node, branches, parse
from cannibal_hosts.embedded.values import NAME, REF, Untrusted
from cannibal_hosts.files.xlsx.areas import Place
from cannibal_hosts.files.xlsx.sheet import Formula
from cannibal_hosts.formulas.names import MAX_NAME_DEPTH, NAME_ORIGIN
from cannibal_hosts.formulas.references import Cells
from cannibal_hosts.formulas.tables import reads_table, table_cells
from cannibal_hosts.formulas.tokens import Token
from udfs.cells import quoted


class Scope(NamedTuple):
    """The text was written for ``origin``. It sees the workbook's names and the sheet ``names_of``'s."""

    sheet: LiveSheet
    place: Place
    origin: Place
    names_of: str | None
    depth: int = 0

    @classmethod
    def of(cls, sheet: LiveSheet, formula: Formula) -> "Scope":
        return cls(sheet, formula.place, formula.origin, sheet.name)

    @classmethod
    def at_start(cls, sheet: LiveSheet) -> "Scope":
        """For a formula that is in no cell."""
        return cls(sheet, NAME_ORIGIN, NAME_ORIGIN, sheet.name)

    def cells(self, node: Cells) -> Ref | Refs:
        area = node.area(self.place[0] - self.origin[0], self.place[1] - self.origin[1])
        if not node.sheets:
            if self.depth:
                raise Untrusted("it uses a name whose cells are on no particular sheet")
            return Ref(self.sheet, area)
        first, several, last = node.sheets.partition(":")
        if several:
            return Refs(Ref(sheet, area) for sheet in self.sheet.workbook.between(first, last))
        return Ref(self.sheet.workbook.named(first), area)

    def meaning(self, token: Token) -> "Ref | tuple[str, Scope]":
        """The cells of a table, or the formula behind a name with its own scope."""
        workbook = self.sheet.workbook
        if token.external or token.call:
            raise Untrusted("it reads another workbook")
        if reads_table(workbook.book, token):
            found = table_cells(workbook.book, token, self.sheet.name, self.place)
            if found is None:
                raise Untrusted(f"no table has the cells {quoted(token.source)}", REF)
            return Ref(workbook.sheets[found[0]], found[1])
        if self.depth == MAX_NAME_DEPTH:
            raise Untrusted(f"its names use one another more than {MAX_NAME_DEPTH} deep")
        if name := workbook.names.find(token, self.names_of):
            return name.text, Scope(self.sheet, self.place, NAME_ORIGIN, name.sheet, self.depth + 1)
        if token.owner:
            raise Untrusted(f"no worksheet has the name {quoted(token.source)}")
        raise Untrusted(f"the name {quoted(token.word)} is not defined", NAME)


class Mentioned(NamedTuple):
    """The ranges that a formula names. They are ``complete`` if it can read no others."""

    refs: list[Ref]
    complete: bool


def mentioned(formula: str, scope: Scope) -> Mentioned:
    """Through its names too, and without calculating it."""
    refs: list[Ref] = []
    complete, seen = True, set()
    waiting: list[tuple[Node | str, Scope]] = [(formula, scope)]
    while waiting:
        node, scope = waiting.pop()
        try:
            node = parse(node) if isinstance(node, str) else node
            if isinstance(node, Cells):
                found = scope.cells(node)
                refs += found if isinstance(found, Refs) else [found]
            elif isinstance(node, Name) and not node.token.external and not _is_parameter(node.token):
                meaning = scope.meaning(node.token)
                if isinstance(meaning, Ref):
                    refs.append(meaning)
                elif (meaning[0], meaning[1].names_of) not in seen:
                    seen.add((meaning[0], meaning[1].names_of))
                    waiting.append(meaning)
            complete = complete and not _makes_a_range(node)
            waiting += [(branch, scope) for branch in branches(node)]
        except Untrusted:
            complete = False
    return Mentioned(refs, complete)


def _makes_a_range(node: Node) -> bool:
    """Whether it may read cells beyond those that it names."""
    if isinstance(node, Chain):
        return any(sign == RANGE for sign, _ in node.steps)
    return isinstance(node, Call) and node.name in ("OFFSET", "INDIRECT", "ANCHORARRAY")


def _is_parameter(token: Token) -> bool:
    """Of LET or LAMBDA."""
    return token.word.startswith("_xlpm.")
