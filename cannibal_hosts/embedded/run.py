"""One pass over a workbook's formulas, each after those that it reads."""

from functools import partial
from itertools import takewhile
from typing import NamedTuple

from cannibal_core import CannibalError
from cannibal_core.limits import within
from cannibal_hosts.embedded.cells import LiveBook, LiveSheet, NotReady, Ref
from cannibal_hosts.embedded.kept import Keeper
from cannibal_hosts.embedded.layout import Layout
from cannibal_hosts.embedded.ours import OurCalls
from cannibal_hosts.embedded.trusted import setting_against
from cannibal_hosts.embedded.values import Untrusted
from cannibal_hosts.files.xlsx.areas import Area
from cannibal_hosts.files.xlsx.book import MAX_CALCULATED_CELLS, Book
from cannibal_hosts.files.xlsx.results import Calculation, Result, Where
from cannibal_hosts.files.xlsx.sheet import ErrorValue, Form, Formula
from udfs.evaluate import FAULT

_CIRCULAR = ErrorValue("#CIRC!")
_DEPENDS_ON_ITSELF = "it depends on itself"


class _Started(NamedTuple):
    """A formula that waits for those in the range ``wanted``."""

    sheet: LiveSheet
    formula: Formula
    wanted: Ref


class Run:
    """A result may spill over cells that another formula has already read as blank. Then ``outgrown`` is set,
    and a new run is needed, which is given these ``spills`` so that it waits for them.
    """

    def __init__(self, book: Book, ours: OurCalls, spills: dict[Where, Area]) -> None:
        self.calculation, self.spills, self.outgrown = Calculation(), spills, False
        self._workbook, self._ours = LiveBook(book), ours
        self._keeper = Keeper(self._workbook, self.calculation)
        self._claims: dict[Where, Area | None] = {}  # The pending cells of each formula that is not done.
        self._against: dict[Where, str] = {}
        self._cells = 0
        for sheet in self._workbook.sheets.values():
            self._claim(sheet)
        for sheet in self._workbook.sheets.values():
            for formula in sheet.stored.formulas:
                if (sheet.name, formula.place) in self._claims:
                    self._calculate_with_precedents(sheet, formula)
        self._keeper.report()

    def _claim(self, sheet: LiveSheet) -> None:
        setting = setting_against(self._workbook.book, sheet.stored)
        for formula in sorted(sheet.stored.formulas, key=lambda formula: formula.area.cells > 1):
            where = sheet.name, formula.place
            area = self.spills.get(where, formula.area)
            self._claims[where] = area if sheet.pending.add(area, formula) else None
            if setting or not self._claims[where]:
                self._against[where] = setting or "its block overlaps another formula"
        # These are kept whatever they read, and have no pending cells to say so to their readers.
        for formula in sheet.stored.formulas:
            if self._claims[sheet.name, formula.place] is None:
                self._attempt(sheet, formula)

    def _calculate_with_precedents(self, sheet: LiveSheet, formula: Formula) -> None:
        """What a formula reads is known only as it runs (IF, INDEX, OFFSET), so no graph can be sorted first.

        Each formula is tried, and one that meets a pending cell is tried again after it.
        """
        wanted = self._attempt(sheet, formula)
        # A stack, which also answers at once whether a formula is on it.
        started = {(sheet.name, formula.place): _Started(sheet, formula, wanted)} if wanted else {}
        while started:
            waiting = started[next(reversed(started))]
            sheet, formula, wanted = waiting
            precedent = wanted.sheet.pending.first(wanted.area)
            if precedent is None:
                started.popitem()
            elif (start := (wanted.sheet.name, precedent.place)) in started:
                circle = [start, *takewhile(start.__ne__, reversed(started))]
                self._against |= dict.fromkeys(circle, _DEPENDS_ON_ITSELF)
                started.popitem()
            else:
                sheet, formula = wanted.sheet, precedent
            if wanted := self._attempt(sheet, formula):
                started[sheet.name, formula.place] = _Started(sheet, formula, wanted)

    def _attempt(self, sheet: LiveSheet, formula: Formula) -> Ref | None:
        """Calculate or keep a formula, or else give the range that it must wait for."""
        where = sheet.name, formula.place
        self._workbook.reads.clear()
        self._ours.reasons.pop(where, None)
        layout = Layout(sheet, formula, partial(self._ours.call, where))
        try:
            if reason := self._against.get(where):
                raise Untrusted(reason, _CIRCULAR if reason == _DEPENDS_ON_ITSELF else None)
            result = self._keeper.vet(sheet, formula, layout.result())
        except NotReady as wait:
            return wait.wanted
        except Untrusted as doubt:
            result = self._keeper.keep(sheet, formula, doubt)
        except RecursionError:
            result = self._keeper.keep(sheet, formula, Untrusted("it is nested too deeply"))
        except (ArithmeticError, ValueError, LookupError) as error:
            # A fault of ours is to cost one formula its recalculation, and not the user the workbook.
            if isinstance(error, CannibalError):
                raise
            result = self._keeper.keep(
                sheet, formula, Untrusted(f"{FAULT} ({error!r:.80}; please report it)")
            )
        if claim := self._claims.pop(where):
            sheet.pending.remove(claim)
        if formula.form is not Form.PLAIN or (result and result.area.cells > 1):
            sheet.blocks[formula.place] = result.area if result else formula.area
        if result:
            self._record(sheet, formula, result, layout.warning or self._ours.doubts.get(where))
        return None

    def _record(self, sheet: LiveSheet, formula: Formula, result: Result, warning: str | None) -> None:
        where = sheet.name, formula.place
        self._cells += result.area.cells
        within(self._cells, MAX_CALCULATED_CELLS, "calculated cells", "Split the workbook.")
        if result.area != formula.area:
            sheet.write(formula.area, [None] * formula.area.cells)
            self._note_spill(sheet, formula, result.area)
        sheet.write(result.area, result.values)
        self.calculation.results[where] = result
        if warning:
            self.calculation.warnings[where] = warning
        if where in self._ours.reasons:
            self.calculation.reasons[where] = self._ours.reasons[where]

    def _note_spill(self, sheet: LiveSheet, formula: Formula, area: Area) -> None:
        known = self.spills.get((sheet.name, formula.place), formula.area)
        if known.joined(area) != known:
            self.spills[sheet.name, formula.place] = known.joined(area)
            self.outgrown = self.outgrown or sheet.was_read(area)
            self._workbook.arrays.clear()
