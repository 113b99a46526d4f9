"""How each list was read: READ_AS on the sheet Calls, and the check that no doubt is left."""

from dataclasses import dataclass

from cannibal_hosts.files.xlsx.areas import Area
from templates.layout.draft import Draft
from templates.layout.lists import PastedList
from templates.layout.results import Block, counting
from templates.layout.words import OK, explain, first_of, when
from udfs.declare import FUNCTIONS
from udfs.evaluate import MAX_TABLE_TEXT
from udfs.ordinary.recipe import quoted_text

HEADERS = FUNCTIONS["READ_AS"].columns
#: A row for each column of a list, and some for its values, its warnings and its totals.
_ROOM, _MORE_THAN_COLUMNS = 250, 50
_MOST_WARNINGS = 8
_FILTERED = "Left out as set"
_LONGEST_WORD = 30  # A note that ends within this of a cell's limit may go on in the next row.


@dataclass(frozen=True)
class Account:
    """Its ``block`` has the header in its first row, and #N/A in its spare ones."""

    pasted: PastedList
    block: Block
    call: str
    used: str

    def total(self, item: str) -> str:
        """Such as Rows, Parts or Period. The totals come last, and a column may have the same name."""
        items = self.block.column("Item")
        after = f'MATCH("Kind of table",{items},0)'
        totals = f"INDEX({items},{after}):{self.block.cell('Read as', self.block.area.shape[0])}"
        return f"VLOOKUP({quoted_text(item)},{totals},2,FALSE)"

    def first(self, certainty: str) -> str:
        """The number of the first row with this certainty, or else an error."""
        return f'MATCH("{certainty}",{self.block.column("Certainty")},0)'

    @property
    def rows_filtered(self) -> str:
        """The array formula that counts the rows which its filters leave out."""
        counts = self.block.column("Read as")
        return f"SUM(IFERROR(IF({is_filter(self.block.column('Item'))},1*{counts},0),0))"

    @property
    def is_refused(self) -> str:
        return f"OR(ISERROR({self.block.cell('Item')}),ISNUMBER({self.first('error')}))"


def is_filter(items: str) -> str:
    """Whether each of these items is one that counts the rows of a filter."""
    return f"LEFT({items},{len(_FILTERED)})={quoted_text(_FILTERED)}"


def room_of(pasted: PastedList) -> int:
    return max(_ROOM, len(pasted.styles) + _MORE_THAN_COLUMNS)


def place_account(place: Block, pasted: PastedList, used: str, settings: str = "") -> Account:
    """While the formula ``used`` is false the list is not read. ``settings`` is the name of its own."""
    arguments = filter(None, [f"{pasted.name}_list", quoted_text(pasted.kind), settings])
    call = f"READ_AS({','.join(arguments)})"
    place.page.put_array(place.area, when(used, call))
    return Account(pasted, place, call, used)


def check_account(draft: Draft, account: Account, remedy: str) -> None:
    """Defines ``{name}_doubt``: the list's first error or doubt, or else empty text."""
    block, name, sheet = account.block, account.pasted.name, account.pasted.sheet
    row = f"IFERROR({account.first('error')},{account.first('doubt')})"
    note, rest = (f"INDEX({block.column('Note')},{row}+{step})" for step in (0, 1))
    goes_on = f"LEN({note})>{MAX_TABLE_TEXT - _LONGEST_WORD}"
    same_item = f"INDEX({block.column('Item')},{row})=INDEX({block.column('Item')},{row}+1)"
    whole = f'{note}&IF(AND({goes_on},{same_item})," "&{rest},"")'
    doubt = f'IF(ISERROR({block.cell("Item")}),{explain(account.call)},IFERROR({whole},""))'
    draft.name_values(f"The doubt about {sheet}", **{f"{name}_doubt": doubt})
    too_long = (
        f"{sheet} has too many columns, or kinds of row, to be checked. Delete those that do not matter."
    )
    verdict = first_of(
        (f"NOT({account.used})", OK),
        (f'{name}_doubt<>""', f'"On {sheet}: "&{name}_doubt&{quoted_text(" " + remedy)}'),
        (f"ISTEXT({block.cell('Item', block.area.shape[0])})", quoted_text(too_long)),
    )
    draft.check(f"How {sheet} was read", verdict)


def check_without_settings(draft: Draft, pasted: PastedList) -> None:
    """For a workbook with no sheet Reading."""
    page, left = draft.aside(f"How {pasted.sheet} was read", [14] * len(HEADERS))
    place = Block(page, Area.at((page.row, left), room_of(pasted), len(HEADERS)), HEADERS)
    remedy = "This workbook takes no settings: change the list, to the headers on the sheet Columns."
    check_account(draft, place_account(place, pasted, f"{pasted.name}_rows>0"), remedy)


def warnings_of(draft: Draft, account: Account) -> list[str]:
    """The references of its warnings, for a list that no other function sees as it is."""
    page, left = draft.aside(f"The warnings about {account.pasted.sheet}", [30])
    items, notes = account.block.column("Item"), account.block.column("Note")
    rows = f'IF(IFERROR({items}="Warning",FALSE),{counting(1, account.block.area.shape[0])},"")'
    area = Area.at((page.row, left), _MOST_WARNINGS, 1)
    page.put_array(area, f'IFERROR(INDEX({notes},SMALL({rows},{counting(1, _MOST_WARNINGS)})),"")')
    return [page.cell_reference(*place) for place in area.places()]
