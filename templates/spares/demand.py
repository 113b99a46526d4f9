"""Where the demand comes from: the sheet Parts, or else the sheet Log.

Where the sheet Owned has rows, or the log's months are limited, the log goes through the sheet History. The
name ``parts_used`` is whichever of the three is in use.
"""

from templates.layout import look
from templates.layout.draft import Draft
from templates.layout.fields import AMOUNT, DAY, Input
from templates.layout.lists import PastedList, add_list
from templates.layout.words import OK, when
from templates.spares import history
from templates.spares.file_notes import add_file_notes
from templates.spares.parts import parts_list
from udfs.ordinary.recipe import quoted_text
from udfs.reading.kit_input import PartsInput

LOG_ROWS = 100_000

IS_SAMPLE = 'AND(parts_sample="yes",NOT(uses_log))'

LOG_MONTHS = (
    Input(
        "Use the log from",
        "log_first",
        None,
        "date",
        "Its month is the first. Blank for the log's own.",
        DAY,
        look.DATE,
    ),
    Input(
        "Use the log to",
        "log_last",
        None,
        "date",
        "Its month is the last. Leave out a month that is not complete.",
        DAY,
        look.DATE,
    ),
)

_SAMPLE = "The parts are a made-up sample."
_REPLACE_IT = "Select the whole sheet Parts, press Delete, and paste yours at A1."
_DROPPED = (
    "With Owned, or a first or last month, only the log's dates, parts, quantities, prices and descriptions "
    "are "
    "used. Any other column, such as qpa, is not."
)
_LOG = PastedList(
    "Log",
    "One row for each issue or requisition. While it has rows, it is used in place of Parts.",
    [["date", "part", "quantity", "unit_cost", "description"]],
    [look.DATE, look.WORDS, look.ANY, look.MONEY, look.WORDS],
    {
        "date": "The day of the issue.",
        "part": "The part number.",
        "quantity": "The units. A return is negative.",
        "unit_cost": "The price of one unit. The latest is used.",
        "description": "Optional. Carried into the order list.",
    },
    room=LOG_ROWS,
    sample=False,
)
_OWNED = PastedList(
    "Owned",
    "With a log: the spares that you hold for this kit, with these two columns in this order.",
    [["part", "owned"]],
    [look.WORDS, look.ANY],
    {"part": "The part number, spelt as in the log.", "owned": "The units. They cost nothing."},
    {"owned": AMOUNT},
    sample=False,
)


def add_demand(draft: Draft, read: PartsInput, *, sample: bool) -> list[str]:
    """Defines ``parts_used``, ``uses_log``, ``log_check``, and ``parts_as_given``: the list to warn of.

    Returns the formulas of its cautions for the brief.
    """
    parts = parts_list(read, sample=sample)
    page = add_list(draft, parts)
    page.define("lists_ready", "TRUE")
    page.define("demand_source", 'IF(uses_log,"Log","Parts")')
    if draft.shared:  # A new list needs the add-in.
        page.define("uses_log", "FALSE")
        page.define("log_check", OK)
        page.define("parts_used", "parts_list")
        page.define("parts_as_given", "parts_list")
        return [when(IS_SAMPLE, quoted_text(_SAMPLE))]

    add_list(draft, _LOG)
    add_list(draft, _OWNED)
    page.define("uses_log", "log_rows>0")
    page.define("uses_history", "AND(uses_log,owned_rows+COUNT(log_first,log_last)>0)")
    page.define("parts_used", "IF(uses_history,history_list,IF(uses_log,log_list,parts_list))")
    # The warnings about the log itself are lost in its history. But they know of no first or last month.
    page.define("parts_as_given", "IF(AND(uses_log,COUNT(log_first,log_last)=0),log_list,parts_used)")
    history.add_history(draft, "DEMAND_HISTORY(log_list,log_first,log_last)")
    page.define("lists_ready", "OR(NOT(uses_history),history_whole)")
    file_notes = add_file_notes(draft, read, parts)
    return [
        when(IS_SAMPLE, quoted_text(_SAMPLE)),
        when(f"AND(uses_history,log_columns>{len(_LOG.styles)})", quoted_text(_DROPPED)),
        history.CAUTION,
        *(when(f'AND(NOT(uses_log),{note}<>"")', f'"In the file: "&{note}') for note in file_notes),
    ]
