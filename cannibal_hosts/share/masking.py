"""Formulas that would hide the #N/A of a missing answer, as ``IFERROR(B1,0)`` or a SUMIF over a kit does.

They call none of our functions, yet after an edit they would show a cost of 0 as if it were the answer.
"""

import re
from collections import defaultdict
from collections.abc import Mapping

from cannibal_hosts.embedded.cells import LiveBook, Ref
from cannibal_hosts.embedded.scope import Scope, mentioned
from cannibal_hosts.files.xlsx.areas import Area
from cannibal_hosts.files.xlsx.cell_index import CellIndex
from cannibal_hosts.files.xlsx.results import Where, label
from cannibal_hosts.files.xlsx.sheet import Formula
from cannibal_hosts.formulas.calls import fits
from cannibal_hosts.formulas.names import Names
from cannibal_hosts.formulas.references import unshare

#: These may give a value that is no error for cells that hold one. A lookup steps over such a cell,
#: and ANCHORARRAY, or A1#, tells a table's old size.
_PASS_OVER_ERRORS = frozenset(
    {
        *("IFERROR", "IFNA", "ISERR", "ISERROR", "ISNA", "ERROR.TYPE", "TYPE", "AGGREGATE"),
        *("ISBLANK", "ISLOGICAL", "ISNONTEXT", "ISNUMBER", "ISTEXT", "COUNT", "COUNTA", "COUNTBLANK"),
        *("COUNTIF", "COUNTIFS", "SUMIF", "SUMIFS", "AVERAGEIF", "AVERAGEIFS", "MAXIFS", "MINIFS"),
        *("LOOKUP", "HLOOKUP", "VLOOKUP", "XLOOKUP", "MATCH", "XMATCH", "FILTER", "TOCOL", "TOROW"),
        *("DAVERAGE", "DCOUNT", "DCOUNTA", "DGET", "DMAX", "DMIN", "DPRODUCT", "DSUM"),
        *("DSTDEV", "DSTDEVP", "DVAR", "DVARP", "RANK", "RANK.AVG", "RANK.EQ", "ANCHORARRAY"),
    }
)
_COUNTING_SUBTOTAL = re.compile(r"SUBTOTAL\(\s*(?:10)?[23]\s*,", re.IGNORECASE)
_CANNOT_GUARD = "may hide the #N/A of a stored answer, and show a wrong figure after an edit."


class Readers:
    """Which formulas read which, by the ranges that they name. It is made before any is rewritten.

    ``blocks`` has the cells of the formulas that will fill more than they do now.
    """

    def __init__(self, names: Names, blocks: Mapping[Where, Area]) -> None:
        self._book = names.book
        self._is_complete = True  # No formula reads cells that it does not name, as INDIRECT does.
        self._masking: set[Where] = set()
        self._cells: defaultdict[str, CellIndex[Where]] = defaultdict(CellIndex)
        self._by_range: defaultdict[Ref, list[Where]] = defaultdict(list)
        for sheet in LiveBook(self._book).sheets.values():
            for formula in sheet.stored.formulas:
                where = sheet.name, formula.place
                self._cells[sheet.name].add(blocks.get(where, formula.area), where)
                named = mentioned(formula.text, Scope.of(sheet, formula))
                self._is_complete &= named.complete
                for ref in named.refs:
                    self._by_range[ref].append(where)
                if _passes_over_errors(names, formula.text, sheet.name):
                    self._masking.add(where)

    def may_read(self, cell: Where) -> bool:
        """Whether any formula in a cell may read this one."""
        named = any(ref.sheet.name == cell[0] and ref.area.holds(cell[1]) for ref in self._by_range)
        return named or not self._is_complete

    def guard(self, missing: Mapping[Where, str]) -> list[str]:
        """Make each such formula #N/A while an answer that it rests on is missing, or else warn of it.

        ``missing`` has, for each formula with stored answers, the cell that is TRUE while it lacks one.
        """
        conditions, unguarded = self._conditions(missing) if self._masking else ({}, set())
        for name in {name for name, _ in conditions}:
            unshare(self._book.sheets[name])
        for sheet in self._book.sheets.values():
            for formula in sheet.formulas:
                where = sheet.name, formula.place
                if where in conditions:
                    self._book.package.edit(sheet.part)
                    if not _wrap(formula, conditions[where]):
                        unguarded.add(where)
        return [f"{label(where)} {_CANNOT_GUARD}" for where in sorted(unguarded)]

    def _conditions(self, missing: Mapping[Where, str]) -> tuple[dict[Where, set[str]], set[Where]]:
        """Those of each masking formula, and the formulas in which one would close a circle.

        A call can name a cell that reads it, and be in no circle itself: ROWS(A:A) reads no value.
        """
        ranges_around: defaultdict[Where, list[Ref]] = defaultdict(list)
        for ref in self._by_range:
            for where in self._cells[ref.sheet.name].all(ref.area):
                ranges_around[where].append(ref)
        conditions: defaultdict[Where, set[str]] = defaultdict(set)
        circular = set()
        for source, condition in missing.items():
            reached = self._downstream(source, ranges_around)
            for where in (reached & self._masking) - {source}:
                if source in reached and source in self._downstream(where, ranges_around):
                    circular.add(where)
                else:
                    conditions[where].add(condition)
        return dict(conditions), circular

    def _downstream(self, source: Where, ranges_around: Mapping[Where, list[Ref]]) -> set[Where]:
        reached: set[Where] = set()
        followed: set[Ref] = set()
        waiting = [source]
        while waiting:
            for ref in set(ranges_around.get(waiting.pop(), ())) - followed:
                followed.add(ref)
                waiting += [where for where in self._by_range[ref] if where not in reached]
                reached.update(self._by_range[ref])
        return reached


def _passes_over_errors(names: Names, text: str, sheet: str) -> bool:
    calls = {token.call for token in names.uses(text, sheet)}
    return bool(calls & _PASS_OVER_ERRORS or _COUNTING_SUBTOTAL.search(text))


def _wrap(formula: Formula, conditions: set[str]) -> bool:
    """False if it would be too long. The conditions are added up, since OR takes only 255."""
    text = f"IF({'+'.join(sorted(conditions))},NA(),{formula.element.text})"
    if not fits(text):
        return False
    formula.element.text = text
    return True
