"""The yellow cells on the sheet Reading, in which the planner corrects how a list is read.

The usual settings have a row each, under the name that the messages use. Each list also has spare rows, with
a drop-down of all its settings.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from openpyxl.formatting.rule import FormulaRule

from cannibal_hosts.files.xlsx.areas import Area
from templates.layout import look
from templates.layout.accounts import Account
from templates.layout.draft import Draft
from templates.layout.fields import SHORT_TEXT, Input, Rule, choice_from, one_of
from templates.layout.lists import PastedList
from templates.layout.page import Page, write_text
from templates.layout.settings import Setting
from udfs.reading.tables.kinds import SCHEMAS
from udfs.reading.values.dates import DATE_ORDERS

SETTING, VALUE = 1, 2  # Columns.
_SPARE_ROWS = 4
_WORDS = {"demand_sign": ("negative", "positive", "both"), "date_order": tuple(DATE_ORDERS)}
#: How the items begin that follow the columns in an account.
_AFTER_COLUMNS = ("Left out", "Kind of table", "Warning", "Doubt", "Error")

#: A setting and its value.
Given = tuple[str, str | float]


@dataclass(frozen=True)
class Source:
    """A list to read, while the formula ``used`` holds: by default while it has rows.

    ``columns`` get a row each: by default all of its kind's. ``given`` are the settings to start with. A
    setting's cell is named ``{list}_{setting}``, unless ``names`` has another. The settings ``elsewhere`` get
    no cell here, and their values are these formulas, or none where that is empty.
    """

    pasted: PastedList
    used: str = ""
    columns: Sequence[str] = ()
    given: Sequence[Given] = ()
    names: Mapping[str, str] = field(default_factory=dict)
    elsewhere: Mapping[str, str] = field(default_factory=dict)


def add_corrections(draft: Draft, page: Page, source: Source) -> list[Setting]:
    """One list's cells, from the page's next row. Returns its settings, with its kind in front."""
    pasted, schema = source.pasted, SCHEMAS[source.pasted.kind]
    offered = {name: help for name, help in schema.settings.items() if name not in source.elsewhere}
    columns = [f"{name}_column" for name in source.columns or schema.by_name]
    usual = [*columns, *(name for name in offered if not name.endswith(("_column", "_scale")))]
    page.heading([f"For {pasted.sheet}", "Your answer"], [look.WORDS] * 2)
    top = page.row
    found = [(f"{pasted.kind}.{name}", value) for name, value in source.elsewhere.items() if value]
    unplaced = list(source.given)
    for name in usual:
        value = next((value for setting, value in unplaced if setting == name), None)
        if value is not None:
            unplaced.remove((name, value))
        cell_name = source.names.get(name, f"{pasted.name}_{name}")
        _, cell = page.record([name, None], [look.WORDS] * 2)
        page.fill_input(cell, Input(name, cell_name, value, "", "", _rule(pasted, name)), offered[name])
        cell.number_format = "@"  # Else 101; 261 or JAN96 might be taken for a number or a date.
        found.append((f"{pasted.kind}.{name}", cell_name))
    # A doubt names its remedy as "Set x to" or "set x to".
    named = f'ISNUMBER(FIND("et "&$A{top}&" to",{pasted.name}_doubt))'
    labels = Area(top, SETTING, page.row - 1, SETTING)
    page.sheet.conditional_formatting.add(str(labels), FormulaRule(formula=[named], font=look.ALARM))
    return [*found, *_add_spare_rows(draft, page, pasted, list(offered), unplaced)]


def _rule(pasted: PastedList, setting: str) -> Rule:
    if setting in _WORDS:
        return one_of(*_WORDS[setting])
    return _any_header(pasted) if "_column" in setting else SHORT_TEXT


def _any_header(pasted: PastedList) -> Rule:
    return choice_from(f"{pasted.name}_headers", "a header")


def _add_spare_rows(
    draft: Draft, page: Page, pasted: PastedList, offered: Sequence[str], given: Sequence[Given]
) -> list[Setting]:
    calls, left = draft.aside(f"The settings of {pasted.sheet}", [28])
    for row, name in enumerate(sorted(offered), calls.row):
        calls.put(row, left, name)
    calls.define(f"{pasted.name}_offered", calls.reference(Area.at((calls.row, left), len(offered), 1)))

    page.lines("Any other setting, such as a scale or a second filter:")
    names, values = (Area.at((page.row, c), len(given) + _SPARE_ROWS, 1) for c in (SETTING, VALUE))
    page.input_cells(
        names, Rule("list", f"{pasted.name}_offered", None, "a setting from the list"), look.WORDS
    )
    page.input_cells(values, _any_header(pasted), look.WORDS)
    for row, pair in enumerate(given, page.row):
        for column, value in zip((SETTING, VALUE), pair, strict=True):
            write_text(page.cell(row, column), str(value))
    page.row = names.bottom + 2
    pairs = [map(page.cell_reference, (row, row), (SETTING, VALUE)) for row, _ in names.places()]
    return [(f'=IF({name}="","","{pasted.kind}."&{name})', value) for name, value in pairs]


def offer_headers(draft: Draft, account: Account) -> None:
    """Defines ``{name}_headers``: none, and then the items with which the account begins."""
    block, page, name = account.block, account.block.page, account.pasted.name
    items = block.column("Item")
    choices = block.rows_in(block.area.right + 2)
    page.put_array(choices, f'IF(ROW({items})={block.area.top},"none",IFERROR({items},""))')
    is_other = "+".join(f'(LEFT({items},{len(start)})="{start}")' for start in _AFTER_COLUMNS)
    is_value = f'ISNUMBER(FIND("=",{items}))'  # Such as Type=261.
    count = f"IFERROR(MATCH(TRUE,{is_other}+{is_value}>0,0)-1,1)"
    draft.name_values(f"The headers of {account.pasted.sheet}", **{f"{name}_choices": count})
    first = page.cell_reference(choices.top, choices.left)
    page.define(f"{name}_headers", f"{first}:INDEX({page.reference(choices)},{name}_choices)")
