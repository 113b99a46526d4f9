"""A workbook while it is built: its sheets, and the checks that one master check adds up."""

import io
import re
from collections.abc import Iterable, Iterator, Sequence

from openpyxl import Workbook
from openpyxl.cell import Cell
from openpyxl.worksheet.formula import ArrayFormula

from cannibal_hosts.files.xlsx.areas import Area
from cannibal_hosts.files.xlsx.fonts import order_fonts
from cannibal_hosts.files.xlsx.package import Package
from cannibal_hosts.formulas.names import MASTER_CHECK
from templates.layout import look
from templates.layout.fields import Answer
from templates.layout.page import Page, labelled
from templates.layout.rows import Body, write_body
from templates.layout.words import ALL_WELL, OK, explain, first_of
from udfs.declare import FUNCTIONS
from udfs.ordinary.recipe import quoted_text

_NO_ADD_IN = (
    "Cannibal's add-in is missing here, or is older than this workbook. "
    "Install it, or use the copy in the folder no-add-in."
)
#: A quick call of a function that the earlier releases of the add-in lack. It gives its first header.
_PROBE = 'INDEX(READ_AS({"aircraft","down";"probe","yes"},"status"),1,1)'
_NO_VERDICT = "cannot be checked, since a cell that it reads has an error."
_CHECK_STYLES = (look.WORDS, look.WORDS, look.COUNT)
_VERDICT, _TALLY = 2, 3  # The columns of the sheet Checks.
_ROWS_A_PAGE = 40
_PROPERTIES = "docProps/core.xml"
_CALLS_NOTES = (
    "Workings, which are not printed. Each function is called once, in a block with room to spare.",
    "#N/A fills the spare room, and is no fault. Any other error is explained on the sheet Checks.",
)
_CALLS_TOP, _CALLS_PRINTED_COLUMNS = 5, 10


class _AlwaysCalculated(ArrayFormula):
    """Excel works out such a formula when it opens the file, and does not trust its stored value."""

    def __iter__(self) -> Iterator[tuple[str, str]]:
        yield from super().__iter__()
        yield "ca", "1"


class Draft:
    """``shared`` says that this is to become the edition that needs no add-in. ``printed_rows`` is how many
    rows of a long table are printed: with all its spare rows it would print as pages of nothing. ``caption``
    is the formula of a line that heads each table, such as a brief's unit and marking.

    Its checks get three names. ``check_verdicts`` is their column, and ``check_tally`` counts the different
    failures so far beside it. ``master_check`` is OK, or the first failure: so add a cause's check before
    those of its effects.
    """

    def __init__(self, title: str, *, shared: bool = False, printed_rows: int = 0) -> None:
        self.title = title
        self.shared = shared
        self.printed_rows = max(printed_rows, _ROWS_A_PAGE)
        self.caption = ""
        self.book = Workbook()
        self.book.remove(self.book.worksheets[0])
        self.book.properties.title = title
        self.book.properties.creator = "Cannibal"
        self.bodies: dict[str, Body] = {}
        self._pages: list[Page] = []
        self._workings: dict[str, Page] = {}

        self._checks = self.workings(
            "Checks",
            [40, 110, 10],
            "Checks",
            "The master check on the first sheet is OK only if all these are.",
        )
        self._checks.heading(["Check", "Verdict", "Failures"], _CHECK_STYLES)
        self._first_check = self._checks.row
        self._check_it_can_calculate()

    def page(self, name: str, widths: Sequence[float], title: str = "", *notes: str) -> Page:
        page = Page(self.book, name, widths)
        self._pages.append(page)
        if title:
            page.title(title, *notes)
        return page

    def workings(self, name: str, widths: Sequence[float], title: str, *notes: str) -> Page:
        """A sheet that goes behind the others. Asked for again by its name, it is the same one."""
        if name not in self._workings:
            self._workings[name] = self.page(name, widths, title, *notes)
        return self._workings[name]

    def aside(self, title: str, widths: Sequence[float]) -> tuple[Page, int]:
        """New columns on the sheet Calls: its page, at the row under their title, and the first of them."""
        page = self.workings("Calls", [], "What the functions take and return", *_CALLS_NOTES)
        left = len(page.widths) + 1
        for width in (*widths, 2):
            page.add_column(width)
        page.last_printed_row = _CALLS_TOP - 1  # Only the notes are printed.
        page.last_printed_column = min(len(page.widths), _CALLS_PRINTED_COLUMNS)
        page.put(_CALLS_TOP, left, title, font=look.STRONG)
        page.row = _CALLS_TOP + 1
        return page, left

    def name_values(self, title: str, **formulas: str) -> None:
        """Cells on the sheet Calls, which are worked out once however many formulas use their names."""
        page, left = self.aside(title, [22, 22])
        for row, (name, formula) in enumerate(formulas.items(), page.row):
            page.put(row, left, name)
            page.name_cell(name, page.put(row, left + 1, None))
            page.put_array(Area.at((row, left + 1)), formula)

    @property
    def failures_so_far(self) -> str:
        """The reference of the count of failures among the checks that have been added."""
        return self._checks.cell_reference(self._checks.row - 1, _TALLY)

    def check(self, label: str, formula: str) -> str:
        """Add a formula that gives OK or says what to do. Returns the reference of its verdict.

        While the first check fails, each other one repeats it, so the brief gives that reason alone.
        """
        first = self._checks.cell_reference(self._first_check, _VERDICT)
        own = f"IFERROR({formula},{quoted_text(f'{label}: {_NO_VERDICT}')})"
        verdict = self._add_verdict(label, f"=IF({first}={OK},{own},{first})")
        return self._checks.cell_reference(verdict.row, verdict.column)

    def _add_verdict(self, label: str, verdict: str) -> Cell:
        page = self._checks
        row, header = page.row, self._first_check - 1
        repeated = f"SUMPRODUCT(--(B${header}:B{row - 1}=B{row}))>0"
        tally = f"=N(C{row - 1})+IF(OR(B{row}={OK},{repeated}),0,1)"
        _, cell, _ = page.record([label, verdict, tally], _CHECK_STYLES)
        page.let_row_grow()
        page.alarm(cell)
        return cell

    def _check_it_can_calculate(self) -> None:
        if self.shared:  # Sharing writes its own formula into the cell of this name.
            self._checks.name_cell("copy_check", self._add_verdict("The stored answers", "OK"))
            return
        row = self._add_verdict("The add-in", "").row
        self._checks.define("add_in_check", self._checks.cell_reference(row, _VERDICT))

    def _probe_for_the_add_in(self) -> None:
        """Excel calculates only what an edit reaches. So the probe reads every input, to no other end."""
        typed = ",".join(page.reference(area) for page in self._pages for area in page.typed)
        probe = f'=IF(AND(IFERROR({_PROBE},"")="Item",COUNTA({typed})>=0),{OK},{quoted_text(_NO_ADD_IN)})'
        cell = self._checks.sheet.cell(self._first_check, _VERDICT)
        cell.value = _AlwaysCalculated(cell.coordinate, probe)

    def show_master_check(
        self, page: Page, row: int, unless: tuple[str, str] | None = None, after: str = ""
    ) -> None:
        """A line that is red unless all is well, and then the text of the formula ``after``.

        ``unless`` is a condition, and what to say instead.
        """
        verdict = f'IF(master_check={OK},"{ALL_WELL}","Master check: NOT OK. "&master_check)'
        verdict = f'{verdict}&"   "&{after}' if after else verdict
        cell = page.put(row, 1, None, font=look.NOTE)
        formula = first_of(unless, otherwise=verdict) if unless else verdict
        self.put_on_opening(page, cell, formula, '"Master check: NOT OK. "&add_in_check')
        page.alarm(cell, ALL_WELL)
        page.check_row = None

    def put_on_opening(self, page: Page, cell: Cell, formula: str, without_add_in: str) -> None:
        """A text that gives way to another as soon as the add-in is found missing.

        When Calc opens a file it trusts a plain formula's stored value, but works out the array formulas on
        view. So this is one, and so is the check that it reads.
        """
        if self.shared:
            cell.value = f"={formula}"
        else:
            page.put_array(
                Area.at((cell.row, cell.column)), f"IF(add_in_check={OK},{formula},{without_add_in})"
            )

    def answers(self, page: Page, items: Iterable[Answer], title: str = "Answers") -> None:
        """Rows of answers. Each EXPLAIN beside one is a check."""
        page.heading([title, "Value", "Unit", "Check or note"], labelled(look.ANY))
        for item in items:
            formula = self._without_error(item) if self.shared else item.formula
            note = item.note or f"={explain(item.formula)}"
            _, value, _, beside = page.record(
                [item.label, f"={formula}", item.unit, note], labelled(item.style)
            )
            value.font = look.STRONG
            value.fill = look.ANSWER_FILL
            if item.name:
                page.name_cell(item.name, value)
            if note.startswith("="):
                page.let_row_grow()
            if not item.note:
                page.alarm(beside)
                self.check(item.label, page.cell_reference(beside.row, beside.column))
        page.row += 1

    def _without_error(self, item: Answer) -> str:
        """An error tells the reader of a mailed copy nothing, and the master check says what is wrong.

        The formula moves to a sheet of its own, since a stale answer shows through IFERROR in its own cell.
        """
        page = self.workings(
            "Answers", [40, 16], "The formulas of the answers", "An error here is explained on Checks."
        )
        _, cell = page.record([item.label, f"={item.formula}"], [look.WORDS, item.style])
        return f'IFERROR({page.cell_reference(cell.row, cell.column)},"no answer")'

    def finish(self, first: Sequence[str], category: str = "") -> bytes:
        """The file, with no values stored yet. Equal content gives equal bytes.

        The sheets named in ``first`` lead, if it has them, and the workings come last. ``category`` is a
        kind of function to list whole, beside those that the workbook uses.
        """
        self._add_master_check()
        if not self.shared:
            self._probe_for_the_add_in()
            self._list_functions(category)
        for page in self._pages:
            if page.check_row and page is not self._checks:
                self.show_master_check(page, page.check_row, after=self.caption)
            page.set_print_area()
        first = [name for name in first if name in self.book]
        others = [name for name in self.book.sheetnames if name not in (*first, *self._workings)]
        for position, name in enumerate([*first, *others, *self._workings]):
            self.book.move_sheet(name, position - self.book.sheetnames.index(name))
        return self._save()

    def _add_master_check(self) -> None:
        page = self._checks
        top, bottom = self._first_check, page.row - 1
        page.define("check_verdicts", page.reference(Area(top, _VERDICT, bottom, _VERDICT)))
        page.define("check_tally", page.reference(Area(top, _TALLY, bottom, _TALLY)))
        master = f"=IF(MAX(check_tally)=0,{OK},INDEX(check_verdicts,MATCH(1,check_tally,0)))"
        label, verdict, failures = page.record(["Master check", master, "=MAX(check_tally)"], _CHECK_STYLES)
        page.let_row_grow()
        label.font = verdict.font = look.STRONG
        page.alarm(verdict)
        page.name_cell(MASTER_CHECK, verdict)
        page.name_cell("failed_checks", failures)

    def _list_functions(self, category: str) -> None:
        called = set(re.findall(r"(\w+)\(", " ".join(self._formulas()).replace(_PROBE, "")))
        listed = [f for name, f in FUNCTIONS.items() if name in called or f.category == category]
        note = (
            "Arguments in [brackets] may be left out. "
            "A range in place of a number gives a result for each cell."
        )
        page = self.workings("Functions", [60, 100], "Functions", note)
        styles = [look.WORDS] * 2
        page.heading(["Function", "Returns"], styles)
        for function in listed:
            page.record([function.signature, function.help], styles)
        page.row += 1
        page.heading(["Argument", "Meaning"], styles)
        arguments = {(argument.name, argument.description) for f in listed for argument in f.listed}
        for argument in sorted(arguments):
            page.record(argument, styles)

    def _formulas(self) -> Iterable[str]:
        for sheet in self.book:
            # Unlike iter_rows, this makes no cell for the gaps between those that are filled.
            for cell in sheet._cells.values():
                if cell.data_type == "f":
                    yield str(cell.value.text if isinstance(cell.value, ArrayFormula) else cell.value)

    def _save(self) -> bytes:
        buffer = io.BytesIO()
        self.book.save(buffer)
        package = Package(buffer.getvalue())
        for name, body in self.bodies.items():
            part = self.book[name].path.lstrip("/")
            package.parts[part] = write_body(package.parts[part], body)
        order_fonts(package)
        properties = package.edit(_PROPERTIES)
        for stamp in list(properties.iterchildren("{*}created", "{*}modified")):
            properties.remove(stamp)
        return package.to_bytes(compress=False)  # It is packed once its values are stored.
