"""A site's formula with none of our functions left in it."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import partial

from cannibal_hosts.files.xlsx.areas import Area, sheet_prefix
from cannibal_hosts.files.xlsx.results import Where
from cannibal_hosts.files.xlsx.sheet import Form
from cannibal_hosts.formulas.calls import (
    MAX_LENGTH,
    Call,
    Expression,
    Item,
    fits,
    mapped,
    only,
    our_calls,
    written,
)
from cannibal_hosts.formulas.tokens import Token
from cannibal_hosts.share import live
from cannibal_hosts.share.aside import Aside
from cannibal_hosts.share.calls import explained, operands
from cannibal_hosts.share.live import Live
from cannibal_hosts.share.sites import Site
from cannibal_hosts.share.stored import Store, Stored
from cannibal_hosts.share.survey import Survey
from cannibal_hosts.share.workings import TooLongError, Workings
from udfs.declare import FUNCTIONS


@dataclass(frozen=True)
class Rewritten:
    """``missing`` is the cell that is TRUE while it lacks a stored answer, if it has any.

    One that is ``self_contained`` uses no workings, so it can be copied like any formula.
    """

    text: str
    array: bool
    missing: str
    self_contained: bool
    is_live: bool


@dataclass
class _Draft:
    """One attempt at writing a formula, and what it has turned out to need."""

    in_place: bool
    array: bool = False
    uses_workings: bool = False


class Rewriter:
    """``blocks`` has the cells that each formula is to fill, which hold its longest result."""

    def __init__(
        self, workings: Workings, survey: Survey, sites: Iterable[Site], blocks: dict[Where, Area]
    ) -> None:
        self.store = Store(workings, survey)
        self._workings, self._survey, self._blocks = workings, survey, blocks
        self._cell_sites = {site.where: site for site in sites if site.formula}
        self._plans: dict[tuple[Where, str], Live | None] = {}
        self._asides: dict[str, str] = {}
        self._sizes: dict[Where, tuple[str, str]] = {}

    def rewrite(self, site: Site) -> Rewritten:
        """Ordinary formulas stand in place of their calls, unless that makes the whole too long."""
        if missing := self._missing(site, site.expression):
            missing = self._workings.cell(f"{site.label} lacks a stored answer", missing, array=True)
        is_live = all(self._plan(site, call) for call in our_calls(site.expression))
        for draft in (_Draft(in_place=True), _Draft(in_place=False)):
            text = self._text(site, site.expression, draft)
            if draft.array and self._intersects(site):
                items = (new for item in site.expression for new in site.scope.intersected((item,)))
                text = self._text(site, tuple(items), draft)
            text = self._guarded(site, self._padded(site, text), missing, draft)
            if fits(text):
                return Rewritten(text, draft.array, missing, not draft.uses_workings, is_live)
        raise TooLongError

    def is_padded(self, where: Where) -> bool:
        """Whether it spills, and not always as far."""
        formula = self._cell_sites[where].formula
        assert formula is not None
        return formula.form is not Form.FIXED and len(self._survey.areas[where]) > 1

    def _intersects(self, site: Site) -> bool:
        """A plain formula takes one cell of a range, and must go on doing so as an array formula."""
        return (
            site.formula is not None
            and site.formula.form is Form.PLAIN
            and self._blocks[site.where].cells == 1
        )

    def _text(self, site: Site, expression: Expression, draft: _Draft) -> str:
        def change(item: Item) -> Expression | None:
            text = self._call(site, item, draft) if isinstance(item, Call) else None
            return None if text is None else (Token(text),)

        return written(mapped(expression, change))

    def _aside(self, site: Site, expression: Expression) -> str:
        """As the workings hold it."""
        return self._text(site, site.scope.anchored(expression), _Draft(in_place=False))

    def _call(self, site: Site, call: Call, draft: _Draft) -> str | None:
        if call.name == "ANCHORARRAY":
            return self._whole_spill(site, call)
        if call.name == "SINGLE":
            return self._single(site, call.arguments[0], draft)
        if not call.opener.ours:
            return None

        plan = self._plan(site, call)
        if plan and plan.fits_in_place and draft.in_place and (site.formula or not plan.recipe.array):
            text = plan.in_place([self._text(site, own.operand.typed, draft) for own in plan.inputs])
            if len(text) <= MAX_LENGTH:
                draft.array |= plan.recipe.array
                return text
        draft.uses_workings = True
        if plan is None:
            stored = self._stored(site, call)
            draft.array |= any(shape != (1, 1) for shape in stored.shapes)
            return stored.formula
        draft.array |= plan.gives_several
        key = written(site.scope.anchored((call,)))
        if key not in self._asides:
            texts = [self._aside(site, own.operand.typed) for own in plan.inputs]
            self._asides[key] = Aside(plan, self._workings, texts).formula
        return self._asides[key]

    def _single(self, site: Site, expression: Expression, draft: _Draft) -> str:
        """Excel's @, which Excel 2016 and Calc lack: a range's cell in line, or a result's first."""
        if site.scope.cells(expression):
            return written(site.scope.intersected(expression))
        inner = _Draft(draft.in_place)
        text = self._text(site, expression, inner)
        draft.array |= inner.array
        draft.uses_workings |= inner.uses_workings
        return f"INDEX({text},1,1)" if inner.array and inner.uses_workings else f"({text})"

    def _plan(self, site: Site, call: Call) -> Live | None:
        key = site.where, call.source
        if key not in self._plans:
            subject, given = explained(call), operands(call, site.scope)
            function, given = (subject, given[1:]) if subject else (FUNCTIONS[call.name], given)
            self._plans[key] = live.plan(function, given, site.scope, self._survey, explains=bool(subject))
        return self._plans[key]

    def _stored(self, site: Site, call: Call) -> Stored:
        """A call in a branch of IF is stored only where that branch is taken: it may be a slow study."""
        combinations = self._survey.combinations
        if site.formula and site.where not in self._survey.kept and _is_in_branch(site, call):
            combinations = [own for own in combinations if (site.where, call.name) in own.calls]
        function, given = FUNCTIONS[call.name], operands(call, site.scope)
        return self.store.call(function, given, site.scope, combinations, partial(self._aside, site))

    def _missing(self, site: Site, expression: Expression) -> str:
        """The condition that it needs an answer which is not stored. It is empty if it never can."""
        conditions = []
        for call in (item for item in expression if isinstance(item, Call) and item.name != "EXPLAIN"):
            inner = [self._missing(site, argument) for argument in call.arguments]
            if call.name == "IF" and any(inner[1:]):
                branches = ",".join(condition or "FALSE" for condition in inner[1:])
                taken = f"IF({self._aside(site, call.arguments[0])},{branches})"
                inner = [inner[0], f"OR(IFERROR({taken},FALSE))"]
            elif call.opener.ours and self._plan(site, call) is None:
                inner.append(self._stored(site, call).missing)
            conditions += inner
        return _any_of(conditions)

    def _guarded(self, site: Site, text: str, missing: str, draft: _Draft) -> str:
        """The whole formula is #N/A without its answer, so that no IFERROR or COUNT in it can hide that.

        So is a copy of it in another cell, which would show this cell's answer for that cell's inputs.
        """
        call = only(site.expression)
        is_bare = isinstance(call, Call) and call.opener.ours and self._plan(site, call) is None
        copied = site.scope.signs_of_copying(site.expression) if draft.uses_workings else []
        fault = _any_of(["" if is_bare else missing, *copied])
        return f"IF({fault},NA(),{text})" if fault else text

    def _padded(self, site: Site, text: str) -> str:
        """With empty text in the cells of its block past the result's end. An error fills them all."""
        if not site.formula or not self.is_padded(site.where):
            return text
        (height, width), (rows, columns) = self._blocks[site.where].shape, self._size(site)
        down, across = (
            self._workings.values.reference(Area(1, 1, *end)) for end in ((height, 1), (1, width))
        )
        return f'IF((ROW({down})>{rows})+(COLUMN({across})>{columns}),"",{text})'

    def _size(self, site: Site) -> tuple[str, str]:
        """The cells that hold the rows and the columns of its result, or else its error."""
        if site.where not in self._sizes:
            result = self._aside(site, site.expression)
            # Excel gives an error for the size of a text, such as the "Off" of a study.
            rows, columns = (
                self._workings.cell(
                    f"The {size.lower()} of {site.label}",
                    f"IFERROR({size}({result}),IF(ISERROR({result}),{result},1))",
                    array=True,
                )
                for size in ("ROWS", "COLUMNS")
            )
            self._sizes[site.where] = rows, columns
        return self._sizes[site.where]

    def _whole_spill(self, site: Site, call: Call) -> str | None:
        """The cells that ``A1#`` stands for, since A1 becomes a fixed block."""
        found = site.scope.cells(call.arguments[0])
        where = found and (found[0], (found[1].top, found[1].left))
        if where is None or where not in self._cell_sites:
            return None
        block = sheet_prefix(where[0]) + self._blocks[where].absolute
        if not self.is_padded(where):
            return block
        rows, columns = self._size(self._cell_sites[where])
        return f"IF({rows},INDEX({block},1,1):INDEX({block},{rows},{columns}))"


def _any_of(conditions: Iterable[str]) -> str:
    distinct = list(dict.fromkeys(filter(None, conditions)))
    return f"OR({','.join(distinct)})" if len(distinct) > 1 else "".join(distinct)


def _is_in_branch(site: Site, call: Call) -> bool:
    """Whether every use of it in the formula is in a branch of an IF."""
    anchored = site.scope.anchored
    return anchored((call,))[0] not in list(_always_calculated(anchored(site.expression)))


def _always_calculated(expression: Expression) -> Iterator[Call]:
    for call in (item for item in expression if isinstance(item, Call)):
        yield call
        for argument in call.arguments[:1] if call.name == "IF" else call.arguments:
            yield from _always_calculated(argument)
