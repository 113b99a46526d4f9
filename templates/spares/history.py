"""The log as a parts table, on the sheet Calls, with a column of the units on the sheet Owned.

The functions would take the log as it is. But a spreadsheet hands a range over whole, for each call
after each edit. So it is reduced once.
"""

from cannibal_hosts.files.xlsx.areas import Area
from templates.layout.draft import Draft
from templates.layout.lists import ROOM
from templates.layout.page import Page
from templates.layout.results import Call
from templates.layout.words import OK, failures, first_of, number, sentence, when
from udfs.reading.tables.joined import HEADERS
from udfs.reading.tables.part_columns import DEMANDS

#: Room for seven years and every further column. Each cell is stored even while empty, and slows every use.
MOST_COLUMNS = 104

_OWNED_PARTS, _OWNED_UNITS = "INDEX(owned_list,0,1)", "INDEX(owned_list,0,2)"
_UNMATCHED = f"SUM({_OWNED_UNITS})-SUM(history_owned)"
_STOCK_NUMBER_DIGITS = 13
_HEADERS_OF_UNITS = ("owned", "units", "quantity", "qty", "on hand", "unrestricted")
_WIDTH = 9

_LEFT_OUT = (
    "Units on Owned whose part is not among those considered, and which are left out: {units}. "
    "If one is only spelt otherwise, spell it as the sheet Kit does."
)
CAUTION = when("history_whole", when(f"{_UNMATCHED}>0", sentence(_LEFT_OUT, units=number(_UNMATCHED))))


def add_history(draft: Draft, joined: str, with_list: str, without: str) -> None:
    """From the first call while the formula ``joined`` holds, and else the second.

    Defines ``log_check``, ``history_list``, and ``history_whole``: that has all of the log.
    """
    call = Call(with_list, joined, without, needs="AND(uses_log,lists_read)")
    page, left = draft.aside("The log as a parts table", [_WIDTH] * (MOST_COLUMNS + 2))
    # A spare row and a spare column show when it is cut short.
    table = Area.at((page.row, left), ROOM + 2, MOST_COLUMNS + 2)
    returned = table._replace(left=left + 1)
    page.put_array(returned, call.formula)
    parts = page.reference(returned._replace(top=table.top + 1, right=returned.left))
    headers = page.reference(returned._replace(bottom=table.top))
    draft.name_values(
        "Its size",
        history_parts=f"IF({call.needs},SUM(--ISTEXT({parts})),0)",
        history_columns=f"IF({call.needs},SUM(--ISTEXT({headers})),0)",
        owned_listed=f'ISNUMBER(MATCH("owned",{headers},0))',
        history_whole=f"AND(history_parts>0,history_parts<={ROOM},history_columns<={MOST_COLUMNS})",
    )
    cells = page.reference(table)
    _value_the_demand(draft, page.reference(returned), headers)
    _check_for_other_demand(draft, headers)
    corner = f"INDEX({cells},1+history_parts,1+history_columns)"
    first_column = "IF(owned_listed,2,IF(owned_rows>0,1,2))"  # Column 1 has the units from Owned.
    page.define("history_list", f"INDEX({cells},1,{first_column}):{corner}")
    _look_up_owned(page, table, f"INDEX({parts},1):INDEX({parts},MAX(1,history_parts))")
    page.define("log_check", draft.check("The log", _log_verdict(call)))
    draft.check("The owned spares", _owned_verdict())


def _value_the_demand(draft: Draft, cells: str, headers: str) -> None:
    """Defines ``history_money``: the log's demand at the prices that are used."""

    def body(first: str, last: str) -> str:
        return f"INDEX({cells},2,{first}):INDEX({cells},1+history_parts,{last})"

    is_month = f'ISNUMBER(FIND("-",INDEX({headers},1):INDEX({headers},history_columns)))'
    price = str(1 + HEADERS.index("Unit cost"))
    money = f"SUM(IFERROR({is_month}*{body('1', 'history_columns')}*{body(price, price)},0))"
    draft.name_values("The log's worth", history_money=f"IF(history_whole,{money},0)")


def _check_for_other_demand(draft: Draft, headers: str) -> None:
    rivals = {
        f'ISNUMBER(MATCH("{column.name}",{headers},0))': (
            f"A list has a column of {column.name}, which would be used in place of the log's demand. Clear "
            f"Log, or set {column.name}_column to none on Reading."
        )
        for column in DEMANDS
    }
    draft.check("The log is the only demand", first_of(*failures(rivals)))


def _look_up_owned(page: Page, table: Area, parts: str) -> None:
    """SUMIF would take 00123 for 123, and * for any text. So each part is held against each row of Owned."""
    page.put(table.top, table.left, "owned")
    column = table._replace(top=table.top + 1, right=table.left)
    same = f"--({_key(parts)}=TRANSPOSE({_key(_OWNED_PARTS)}))"
    units = f"MMULT({same},IF(ISNUMBER({_OWNED_UNITS}),{_OWNED_UNITS},0))"
    page.put_array(column, f"IF(AND(history_whole,owned_rows>0),IFERROR({units},0),0)")
    cells = page.reference(column)
    page.define("history_owned", f"INDEX({cells},1):INDEX({cells},MAX(1,history_parts))")


def _key(parts: str) -> str:
    """A stock number is the same with or without its dashes."""
    bare = f'SUBSTITUTE(TRIM({parts}),"-","")'
    is_stock_number = f"(LEN({bare})={_STOCK_NUMBER_DIGITS})*ISNUMBER(VALUE({bare}))"
    return f"IF({is_stock_number},{bare},TRIM({parts}))"


def _log_verdict(call: Call) -> str:
    faults = {
        f"history_parts>{ROOM}": (
            f"There are over {ROOM:,} parts. Leave some out on Reading, or have the command cannibal build "
            "a workbook to fit them, with -o."
        ),
        f"history_columns>{MOST_COLUMNS}": (
            "The log has too many months. On Reading, set its history_from to a later one."
        ),
    }
    return first_of(("history_parts=0", call.reason), *failures(faults))


def _owned_verdict() -> str:
    of_layout = {
        "owned_columns<>2": "Owned must have two columns: part, and then owned.",
        "ISNUMBER(INDEX(owned_list,1,2))": "Owned has no header row. Paste your parts from row 2 on.",
    }
    is_units = ",".join(f'TRIM(INDEX(owned_list,1,2))="{header}"' for header in _HEADERS_OF_UNITS)
    of_rows = {
        f"NOT(OR({is_units}))": (
            "The second column of Owned may not be the units that you own. If it is, head it owned."
        ),
        "NOT(uses_log)": "Owned is read only with a log. Give Parts a column headed owned, and clear Owned.",
        f"COUNT({_OWNED_UNITS})<COUNTA({_OWNED_UNITS})-1": "Type the units on Owned as numbers.",
        f"MIN({_OWNED_UNITS})<0": "Owned has a negative number of units. Correct it.",
        "owned_listed": (
            "Both Owned and another list give the units that you own. Clear Owned, or set owned_column to "
            "none on Reading."
        ),
        f"AND(history_whole,SUM(history_owned)=0,SUM({_OWNED_UNITS})>0)": (
            "No part on Owned is in the log. Spell each as the sheet Kit does."
        ),
    }
    return first_of(
        ("COUNTA(owned_list)=0", OK), *failures(of_layout), ("owned_rows=0", OK), *failures(of_rows)
    )
