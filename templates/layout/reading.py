"""The sheet Reading: the planner's ``corrections``, and beside them how each list was read.

The ``accounts`` stand under one another on the sheet Calls, with their list's name on the left, and on the
right each row's rank and the drop-down of headers. Reading shows them as one table, with the doubts first.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from openpyxl.formatting.rule import FormulaRule
from openpyxl.worksheet.hyperlink import Hyperlink

from cannibal_hosts.files.xlsx.areas import Area
from templates.layout import look
from templates.layout.accounts import HEADERS, Account, check_account, is_filter, place_account, room_of
from templates.layout.corrections import SETTING, VALUE, Source, add_corrections, offer_headers
from templates.layout.draft import Draft
from templates.layout.lists import PastedList
from templates.layout.page import Page
from templates.layout.results import Block, counting, fill_column, style_block
from templates.layout.settings import Setting, add_settings, check_strays
from templates.layout.words import counted, first_of, number, sentence, when
from udfs.ordinary.recipe import quoted_text

_NOTE = (
    "On the right is what was read, with any doubts first: check its totals against your source. "
    "To correct it, fill in a yellow cell on the left."
)
_WIDTHS = (26, 20, 3, 10, 20, 18, 11, 52, 45)  # The last is for printing a note that runs on.
_SHOWN = ("List", *HEADERS)
_ACCOUNT = VALUE + 2  # Its first column.
_SHOWN_ROWS = 200
_TALL = 49  # The first rows, one for each list, have room for a doubt's whole note.
_RANK = 10_000  # More than the rows of all the accounts.


@dataclass(frozen=True)
class Reading:
    """By each list's name: its account, and its settings with its kind in front.

    ``caution`` is the formula that tells a brief of the corrections: one may be left from another export.
    """

    accounts: Mapping[str, Account]
    settings: Mapping[str, Sequence[Setting]]
    caution: str

    def rows(self, pasted: PastedList, condition: str = "") -> list[Setting]:
        """A list's settings for ``add_settings``. They are blank unless it is used, and on ``condition``."""
        used = self.accounts[pasted.name].used
        used = f"AND({used},{condition})" if condition else used
        return [
            (name, f'IF({used},IF({value}="","",{value}),"")') for name, value in self.settings[pasted.name]
        ]

    def total(self, pasted: PastedList, item: str) -> str:
        return self.accounts[pasted.name].total(item)


def add_reading(draft: Draft, sources: Sequence[Source]) -> Reading:
    """Call it before the functions that read these lists, so that their checks follow its own."""
    page = draft.page("Reading", _WIDTHS, "How your lists were read", _NOTE)
    header = page.row
    page.heading(["Your corrections", None], [look.WORDS] * 2)
    page.row += len(sources)
    calls, left = draft.aside("How the lists were read", [14] * (len(HEADERS) + 3))
    top = row = calls.row
    accounts, settings, answers = {}, {}, []
    for link_row, source in enumerate(sources, header + 1):
        pasted, first_row = source.pasted, page.row
        _add_link(page, link_row, f"For {pasted.sheet}: from row {first_row}", first_row)
        settings[pasted.name] = add_corrections(draft, page, source)
        add_settings(draft, f"{pasted.name}_reading", settings[pasted.name])
        place = Block(calls, Area.at((row, left + 1), room_of(pasted), len(HEADERS)), HEADERS)
        used = source.used or f"{pasted.name}_rows>0"
        accounts[pasted.name] = account = place_account(place, pasted, used, f"{pasted.name}_reading")
        check_account(draft, account, f"Answer on the sheet Reading, from row {first_row}.")
        cells = [page.reference(area) for area in page.typed if area.left == VALUE and area.top > first_row]
        answers.append((account, f"COUNTA({','.join(cells)})"))
        _rank_rows(account)
        offer_headers(draft, account)
        row = place.area.bottom + 1
    check_strays(draft, page, Area(header, SETTING, page.row + _SHOWN_ROWS, VALUE), "Use a spare yellow row.")
    page.last_printed_row = page.row  # A longer account is cut in print, from its end.
    page.row = header
    stacked = Block(calls, Area(top, left, row - 1, left + len(_SHOWN)), (*_SHOWN, "Rank"))
    _show_accounts(draft, page, stacked)
    return Reading(accounts, settings, _caution(draft, answers))


def _caution(draft: Draft, answers: Sequence[tuple[Account, str]]) -> str:
    """``answers`` has each account, and the formula that counts the corrections to it.

    Defines ``{name}_filtered`` for each list: the rows that its filters leave out.
    """
    filtered = {f"{account.pasted.name}_filtered": account.rows_filtered for account, _ in answers}
    draft.name_values(
        "The corrections",
        correction_count="+".join(count for _, count in answers),
        **filtered,
        rows_filtered="+".join(filtered),
    )
    corrections = counted("correction_count", "correction", "corrections")
    left_out = sentence(" Rows that its filters leave out: {rows}.", rows=number("rows_filtered"))
    pieces = [
        sentence("The sheet Reading has {corrections}.", corrections=corrections),
        when("rows_filtered>0", left_out),
    ]
    for account, count in answers:
        idle = f" Those for {account.pasted.sheet} are not used, since that list is not."
        pieces.append(when(f"AND({count}>0,NOT({account.used}))", quoted_text(idle)))
    return when("correction_count>0", "&".join(pieces))


def _add_link(page: Page, row: int, words: str, target: int) -> None:
    """These stand beside the first doubts, where an input would be taken for their answer."""
    cell = page.put(row, SETTING, words, font=look.LINK)
    place = page.cell_reference(target + 1, VALUE)
    cell.hyperlink = Hyperlink(cell.coordinate, location=place, display=words)
    page.sheet.row_dimensions[row].height = _TALL


def _rank_rows(account: Account) -> None:
    """Beside an account, its list's name, and each row's place on the sheet. A history's months get none."""
    block, page = account.block, account.block.page
    item, read_as, certainty = map(block.column, HEADERS[:3])
    page.put_array(block.rows_in(block.area.left - 1), quoted_text(account.pasted.sheet))
    rank = first_of(
        (f'{certainty}="error"', "0"),
        (f'{certainty}="doubt"', "1"),
        (f'{item}="Warning"', "2"),
        otherwise="3",
    )
    is_month = f'({read_as}="history")*({certainty}="sure")'
    unshown = f'({certainty}="")+({certainty}="Certainty")+{is_month}'
    ranks = block.rows_in(block.area.right + 1)
    page.put_array(ranks, f'IFERROR(IF({unshown},"",{_RANK}*{rank}+ROW({item})),"")')


def _show_accounts(draft: Draft, page: Page, stacked: Block) -> None:
    calls, left = draft.aside("The rows of Reading", [12])
    order = Area.at((calls.row, left), _SHOWN_ROWS, 1)
    row = f"MOD(SMALL({stacked.column('Rank')},{counting(1, _SHOWN_ROWS)}),{_RANK})-{stacked.area.top - 1}"
    calls.put_array(order, f'IFERROR({row},"")')

    styles = [look.WORDS] * len(_SHOWN)
    page.heading(_SHOWN, styles, _ACCOUNT)
    shown = Block(page, Area.at((page.row, _ACCOUNT), _SHOWN_ROWS, len(_SHOWN)), _SHOWN)
    rows = calls.reference(order)
    for header in _SHOWN:
        cells = f"INDEX({stacked.column(header)},{rows})"
        if header == "Item":  # Its note has the long reason too.
            cells = f'IF({is_filter(cells)},"Left out by a filter",{cells})'
        fill_column(shown, header, f'IF({rows}="","",{cells})')
    certainty = "$" + page.cell(shown.area.top, shown.position("Certainty")).coordinate
    grave = FormulaRule(formula=[f'OR({certainty}="doubt",{certainty}="error")'], fill=look.DOWN_FILL)
    page.sheet.conditional_formatting.add(str(shown.area), grave)  # Calc applies only the first that holds.
    style_block(page, shown.area, styles)
    for line in range(shown.area.top, shown.area.bottom + 1):
        for header in ("Item", "Read as"):
            page.put(line, shown.position(header), None).alignment = look.SHRUNK
        note = page.put(line, shown.position("Note"), None, font=look.sized(look.TEXT, 9))
        if page.sheet.row_dimensions[line].height == _TALL:
            note.alignment = look.WRAPPED
