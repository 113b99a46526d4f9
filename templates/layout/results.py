"""A table that one of our functions returns.

Calc and Excel 2019 never resize an array formula's block. They pad a shorter result with #N/A, and cut a
longer one without a word. So the call has a block with room to spare, on the sheet Calls, and a check says
when that is full. The table that a planner sees copies it, with empty text for the spare rows. Where the
function fails the table is empty, and the check gives the reason.

INDEX around the call would save the copy. But Excel may then make the call once for each cell.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from openpyxl.formatting.rule import FormulaRule
from openpyxl.utils import get_column_letter

from cannibal_hosts.files.xlsx.areas import Area
from templates.layout import look
from templates.layout.draft import Draft
from templates.layout.page import TWO_LINES, Page, dress
from templates.layout.words import OK, counted, explain, first_of, sentence, when
from udfs.declare import FUNCTIONS
from udfs.ordinary.recipe import quoted_text

_CALL_WIDTH = 14
_SHRUNK = ("Part", "Description")  # Cut short, one would pass for another.
_ROWS_AN_UPRIGHT_PAGE = 40  # At least, on A4 or letter paper.


@dataclass(frozen=True)
class Call:
    """A call that gives a table. While ``condition`` is false ``otherwise`` stands in, or else nothing.

    While the formula ``needs`` is false an argument is missing, for a reason that its own check gives, and no
    call is made. One that is ``optional`` may fail with nothing amiss: most lists lack the columns for some
    study. ``why`` is a formula that stands in for its reason.
    ``more_columns`` are those that it returns after its declared ones, for some inputs.
    """

    text: str
    condition: str = ""
    otherwise: str = ""
    needs: str = ""
    optional: bool = False
    more_columns: tuple[str, ...] = ()
    why: str = ""

    @property
    def name(self) -> str:
        return self.text.partition("(")[0]

    @property
    def columns(self) -> Sequence[str]:
        return FUNCTIONS[self.name].columns + self.more_columns

    @property
    def formula(self) -> str:
        formula = self._choose(self.text, self.otherwise or '""')
        formula = when(self.needs, formula) if self.needs else formula
        return f'IFERROR({formula},"")' if self.optional else formula

    @property
    def reason(self) -> str:
        """The formula that says why it fails, or OK."""
        own = self._choose(explain(self.text), explain(self.otherwise) if self.otherwise else OK)
        return self.why or (f"IF({self.needs},{own},{OK})" if self.needs else own)

    def _choose(self, first: str, second: str) -> str:
        return f"IF({self.condition},{first},{second})" if self.condition else first


@dataclass(frozen=True)
class Block:
    """The rows under a header. Its methods give references and formulas for other cells to use.

    ``returned`` is the reference of the call's first cell, which has its error if it failed. ``check`` is
    that of its verdict, where it has one.
    """

    page: Page
    area: Area
    headers: Sequence[str]
    returned: str = ""
    check: str = ""

    @property
    def cells(self) -> str:
        return self.page.reference(self.area)

    def position(self, header: str) -> int:
        """A column's number on the sheet."""
        return self.area.left + self.headers.index(header)

    def rows_in(self, column: int) -> Area:
        """Its rows in one column of the sheet, which may lie beside it."""
        return self.area._replace(left=column, right=column)

    def column(self, header: str) -> str:
        return self.page.reference(self.rows_in(self.position(header)))

    def cell(self, header: str, row: int = 1) -> str:
        return self.page.cell_reference(self.area.top + row - 1, self.position(header))

    def count(self, header: str) -> str:
        """Its filled rows, by a column of numbers."""
        return f"COUNT({self.column(header)})"

    def filled(self, first: str, last: str) -> str:
        """These columns with their header and without the spare rows. The last must hold numbers."""
        corner = self.page.cell_reference(self.area.top - 1, self.position(first))
        return f"{corner}:INDEX({self.column(last)},MAX(1,{self.count(last)}))"

    def value(self, name: str) -> str:
        """The value beside a name, in a table of names and values. An error where the function failed."""
        return f"VLOOKUP({quoted_text(name)},{self.cells},2,FALSE)"

    def look_up(self, header: str, part: str) -> str:
        """This column's cell in the row of a part. MATCH would take a * or ? in its name for any text."""
        for sign in "~*?":
            part = f'SUBSTITUTE({part},"{sign}","~{sign}")'
        return f"INDEX({self.column(header)},MATCH({part},{self.column('Part')},0))"

    def relabel(self, header: str, label: str) -> None:
        """Show another word over a column. Formulas go on knowing it by its header."""
        self.page.sheet.cell(self.area.top - 1, self.position(header)).value = label

    def wrap(self, header: str, first_row: int = 1) -> None:
        """For a column of sentences, each of which gets two lines."""
        for row in range(self.area.top + first_row - 1, self.area.bottom + 1):
            self.page.put(row, self.position(header), None).alignment = look.WRAPPED
            self.page.sheet.row_dimensions[row].height = TWO_LINES

    @property
    def is_empty(self) -> str:
        """In a shared edition a block whose answers have gone stale holds errors, and counts as empty too."""
        return f'IFERROR({self.cell(self.headers[0])},"")=""'

    @property
    def is_full(self) -> str:
        return f'{self.cell(self.headers[0], self.area.shape[0])}<>""'


def place_call(draft: Draft, title: str, formula: str, rows: int, columns: int) -> tuple[Page, Area]:
    """A block of its own on the sheet Calls."""
    page, left = draft.aside(title, [_CALL_WIDTH] * columns)
    area = Area.at((page.row, left), rows, columns)
    page.put_array(area, formula)
    return page, area


def add_block(
    draft: Draft, page: Page, call: Call, styles: Mapping[str, str], room: int, column: int = 1
) -> Block:
    """The function's columns that ``styles`` names, in that order, from the page's next row.

    The block has one row more than ``room``. It is the filling of that row which shows a result cut short. A
    header that the function lacks gets a column of its own too, for ``fill_column``.
    """
    top = page.row
    calls, returned = place_call(draft, call.name, call.formula, room + 2, len(call.columns))
    page.row = top
    page.heading(list(styles), list(styles.values()), column)
    area = Area.at((page.row, column), room + 1, len(styles))
    block = Block(page, area, list(styles), calls.cell_reference(returned.top, returned.left))
    # A result that is only its header is repeated in every row.
    last_declared = returned.right - len(call.more_columns)
    header, first = (calls.cell_reference(returned.top + row, last_declared) for row in (0, 1))
    source = Block(calls, returned._replace(top=returned.top + 1), call.columns)
    for name in filter(call.columns.__contains__, styles):
        cells = source.column(name)
        fill_column(block, name, f'IF({first}={header},"",IF({cells}="","",{cells}))')
    style_block(page, area, list(styles.values()))
    for name in filter(styles.__contains__, _SHRUNK):
        position = block.position(name)
        page.sheet.column_dimensions[get_column_letter(position)].alignment = look.SHRUNK
        page.cell(area.top, position).alignment = look.SHRUNK
    page.row = area.bottom + 2
    return block


def fill_column(block: Block, header: str, formula: str) -> None:
    """With an array formula, whose errors are left empty."""
    block.page.put_array(block.rows_in(block.position(header)), f'IFERROR({formula},"")')


def add_table(draft: Draft, label: str, call: Call, headers: Sequence[str], room: int) -> Block:
    """A checked table that only other formulas read, so that it needs no sheet."""
    page, left = draft.aside(label, [_CALL_WIDTH] * len(headers))
    block = add_block(draft, page, call, dict.fromkeys(headers, look.ANY), room, left)
    return replace(block, check=check_block(draft, label, call, block, "Shorten the list."))


def counting(first: int, last: int) -> str:
    """These whole numbers as a column, in an array formula. Calc 7.4 and Excel 2019 have no SEQUENCE."""
    return f"ROW(Checks!$Z${first}:$Z${last})"


def style_block(page: Page, area: Area, styles: Sequence[str]) -> None:
    """Format whole columns, which costs the file nothing for each row, and rule the rows that are filled."""
    for column, style in enumerate(styles, area.left):
        dress(page.sheet.column_dimensions[get_column_letter(column)], style)
        dress(page.sheet.cell(area.top, column), style)
    filled = f'${get_column_letter(area.left)}{area.top}<>""'
    page.sheet.conditional_formatting.add(str(area), FormulaRule(formula=[filled], border=look.RULE))


@dataclass(frozen=True)
class Report:
    """A sheet that is one returned table. ``remedy`` is what to do when it has too little room.

    One that people work from is printed ``whole``, at the price of blank pages after its end.
    """

    sheet: str
    title: str
    note: str
    call: Call
    styles: Mapping[str, str]
    room: int
    remedy: str = "Shorten the list."
    whole: bool = False

    def switched(self, switch: str) -> "Report":
        """As an optional study, which is calculated only while the input of this name is yes."""
        return replace(self, call=replace(self.call, condition=f'{switch}="yes"', optional=True))


def add_report(draft: Draft, report: Report, widths: Sequence[float] = ()) -> Block:
    """The table under its title, its note and the master check. Its header is in row 5."""
    page = draft.page(report.sheet, widths or _widths(report.styles), report.title, report.note)
    call, check_row = report.call, page.row
    page.row += 1
    block = add_block(draft, page, call, report.styles, report.room)
    check = check_block(draft, f"The table on {report.sheet}", call, block, report.remedy)
    reason = f'IF({call.needs or "TRUE"},{explain(call.text)},"the first sheet has no answer.")'
    why = f'IF({call.condition},{reason},"it is switched off.")'
    draft.show_master_check(
        page, check_row, (block.is_empty, f'"Not worked out: "&{why}') if call.optional else None
    )
    printed = _print_whole(block) if report.whole else limit_printing(draft, block)
    line = f'TRIM({draft.caption}&" "&{printed})' if draft.caption else printed
    page.put(check_row - 1, 1, f"={line}", font=look.NOTICE)
    header = block.area.top - 1
    page.sheet.print_title_rows = f"{check_row - 1}:{header}"
    page.sheet.freeze_panes = f"A{block.area.top}"
    page.row = header
    return replace(block, check=check)


def limit_printing(draft: Draft, block: Block) -> str:
    """Print no more than the draft's rows. Returns the formula of a line that says if some are left out."""
    rows = draft.printed_rows
    if block.area.shape[0] <= rows + 1:
        return '""'
    block.page.last_printed_row = block.area.top + rows - 1
    longer = f'IFERROR({block.cell(block.headers[0], rows + 1)},"")<>""'
    note = f"Only the first {rows:,} rows are printed. To print more, select them and print the selection."
    return when(longer, quoted_text(note))


def _print_whole(block: Block) -> str:
    """Calc has no print area that follows a list's length. So a line says which pages to print."""
    block.page.sheet.page_setup.orientation = "portrait"
    if block.area.shape[0] <= _ROWS_AN_UPRIGHT_PAGE:
        return '""'
    lines = f'SUMPRODUCT(--({block.column(block.headers[0])}<>""))'
    pages = f"ROUNDUP({lines}/{_ROWS_AN_UPRIGHT_PAGE},0)"
    words = sentence(
        "{lines}, within the first {pages}.",
        lines=counted(lines, "line", "lines"),
        pages=f'IF({pages}=1,"page",{pages}&" pages")',
    )
    return f'IF({block.is_empty},"",{words})'


def check_block(draft: Draft, label: str, call: Call, block: Block, remedy: str) -> str:
    """Its verdict is OK, or why the block is empty, or that it is too short."""
    room = block.area.shape[0] - 1
    cut_short = (block.is_full, quoted_text(f"{label} is cut short at {room:,} rows. {remedy}"))
    failed = [] if call.optional else [(block.is_empty, call.reason)]
    return draft.check(label, first_of(*failed, cut_short))


def _widths(styles: Mapping[str, str]) -> list[float]:
    """With a narrow gap after the last column, before any chart."""
    return [*(26 if style == look.WORDS else max(len(header) + 2, 13) for header, style in styles.items()), 2]
