"""Where the demand comes from: the sheet Parts, or the sheet Log joined with it.

The name ``parts_used`` is the table that the functions get: Parts itself, or the log's ``history``.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from templates.layout import look
from templates.layout.accounts import warnings_of
from templates.layout.corrections import Source
from templates.layout.draft import Draft
from templates.layout.fields import AMOUNT
from templates.layout.lists import PastedList, add_list
from templates.layout.reading import Reading, add_reading
from templates.layout.settings import Setting, add_settings
from templates.layout.words import first_of, number, sentence, when
from templates.spares import history
from templates.spares.file_notes import add_file_notes
from templates.spares.parts import parts_list, reading_settings
from udfs.ordinary.recipe import quoted_text
from udfs.reading.kit_input import PartsInput
from udfs.reading.tables.log import LOG
from udfs.reading.tables.part_columns import FIGURES, NO_PRICES
from udfs.reading.tables.parts import PARTS

_LOG_ROWS = 100_000
_PRICE_CLASH = 1.5  # Prices that differ by more than this factor, on the whole, are not just newer.

IS_SAMPLE = 'AND(parts_sample="yes",NOT(uses_log))'
#: The sample's parts are never joined to a planner's log.
_JOINED = 'AND(uses_log,parts_rows>0,parts_sample="no")'

_LOG_COLUMNS = {column.name: column.help for column in LOG.columns if column not in FIGURES}
_LOG = PastedList(
    "Log",
    "One row for each issue or requisition. Your list on Parts then adds prices, stock, and the parts that "
    "were never asked for.",
    [["date", "part", "quantity", "unit_cost", "description"]],
    [look.ANY, look.WORDS, look.ANY, look.ANY, look.ANY],  # A pasted log has its own order of columns.
    _LOG_COLUMNS,
    room=_LOG_ROWS,
    sample=False,
    kind="log",
)
_OWNED = PastedList(
    "Owned",
    "With a log, where Parts does not give them: the spares that you hold for this kit, with these two "
    "columns in this order.",
    [["part", "owned"]],
    [look.WORDS, look.ANY],
    {"part": "The part number, spelt as in the log.", "owned": "The units. They cost nothing."},
    {"owned": AMOUNT},
    sample=False,
)
#: The cells that had these names before there was a sheet Reading.
_PARTS_NAMES = {
    name: name
    for name in PARTS.settings
    if name.endswith("_column") or name.startswith(("history", "period"))
}
_LOG_NAMES = {"history_from": "log_first", "history_to": "log_last"}


@dataclass(frozen=True)
class Demand:
    """``settings`` belong in the functions' scenario. ``cautions`` are formulas that give text, or none."""

    reading: Reading
    settings: list[Setting]
    cautions: list[str]


def add_demand(draft: Draft, read: PartsInput, *, sample: bool, others: Sequence[PastedList] = ()) -> Demand:
    """The lists of parts and the sheet Reading, which has the ``others`` too.

    Defines ``parts_used``, ``uses_log``, ``demand_source``, ``demand_period``, ``listed_parts``, and
    ``lists_ready``: that no list is refused.
    """
    parts = parts_list(read, sample=sample)
    page = add_list(draft, parts)
    used = f"IF(uses_log,{_JOINED},parts_rows>0)"
    sources = [
        Source(parts, used, given=list(reading_settings(read).items()), names=_PARTS_NAMES),
        *map(Source, others),
    ]
    if not draft.shared:  # A new list needs the add-in.
        add_list(draft, _LOG)
        add_list(draft, _OWNED)
        sources.insert(
            0, Source(_LOG, columns=list(_LOG_COLUMNS), names=_LOG_NAMES, elsewhere={"period_days": ""})
        )
    page.define("uses_log", "FALSE" if draft.shared else "log_rows>0")
    reading = add_reading(draft, sources)

    settings = [
        *reading.rows(parts, "NOT(uses_log)"),
        *(row for other in others for row in reading.rows(other)),
    ]
    refused = ",".join(account.is_refused for account in reading.accounts.values())
    period = f'IFERROR({reading.total(parts, "Period")},"rates of demand, with no period")'
    listed = reading.total(parts, "Parts")
    cautions = [when(IS_SAMPLE, '"The parts are a made-up sample."'), reading.caution]
    if draft.shared:
        page.define("parts_used", "parts_list")
        draft.name_values(
            "The lists",
            lists_ready="TRUE",
            demand_source='"Parts"',
            demand_period=period,
            listed_parts=listed,
        )
        return Demand(reading, settings, cautions)

    draft.name_values(
        "The lists",
        lists_read=f"NOT(OR({refused}))",
        lists_ready="AND(lists_read,OR(NOT(uses_log),history_whole))",
        listed_parts=f"IF(uses_log,history_parts,{listed})",
        demand_source=f'IF({_JOINED},"Log and Parts",IF(uses_log,"Log","Parts"))',
        demand_period=f"IF(uses_log,{reading.total(_LOG, 'Period')},{period})",
    )
    cautions += _join(draft, reading, parts)
    page.define("parts_used", "IF(uses_log,history_list,parts_list)")
    # Nothing is left to find out in a table that we made.
    settings += [
        ("parts.part_column", when("uses_log", '"Part"')),
        ("parts.totals", when("uses_log", '"none"')),
    ]
    notes = add_file_notes(draft, read, parts)
    return Demand(
        reading, settings, [*cautions, *(when(f'{note}<>""', f'"In the file: "&{note}') for note in notes)]
    )


def _join(draft: Draft, reading: Reading, parts: PastedList) -> list[str]:
    """Returns the cautions that the joined table could not give."""
    add_settings(draft, "log_settings", [*reading.rows(_LOG), *reading.rows(parts)])
    # With no list at all, the log's own further columns would be dropped. So it gets an empty one.
    call = 'DEMAND_HISTORY(log_list,"","",{},log_settings)'
    history.add_history(draft, _JOINED, call.format("parts_list"), call.format('"part"'))

    logged, listed = (reading.total(pasted, "Parts") for pasted in (_LOG, parts))
    unlisted = f"IF(AND({_JOINED},history_whole),history_parts-{listed},0)"
    draft.name_values("The log's parts", logged_unlisted=f"IFERROR({unlisted},0)")
    no_match = (
        "No part of the log is on Parts. On Reading, pick the part_column of each list so that they match, "
        "or clear Parts."
    )
    none_listed = f"IF(logged_unlisted>0,logged_unlisted={logged},FALSE)"
    draft.check("The log's parts are on Parts", first_of((none_listed, quoted_text(no_match))))

    some_unlisted = sentence(
        "Parts in the log that are not on Parts, and are kept with the log's own figures: {count}. "
        "If one is only spelt otherwise, its stock is not counted.",
        count=number("logged_unlisted"),
    )
    ratio = f"history_money/{reading.total(_LOG, 'Money')}"
    clash = sentence(
        "The prices on Parts are used, and come to {times} times the log's. Check their currency, and the "
        "units that each is for.",
        times=number(ratio, 2),
    )
    texts = {
        'AND(uses_log,parts_sample="yes")': "Parts still holds the sample, which is not used with your log.",
        f"AND(uses_log,ISTEXT({reading.total(parts, 'Period')}))": (
            "The history on Parts is not used, since Log has rows."
        ),
        f'IFERROR({reading.total(parts, "Kind of table")}="log",FALSE)': (
            "Parts holds a log. On the sheet Log it is quicker, and has all its settings."
        ),
    }
    priced = f"ISNUMBER({reading.total(parts, 'Money')})"
    warnings = [
        cell for pasted in (_LOG, parts) for cell in warnings_of(draft, reading.accounts[pasted.name])
    ]
    return [
        *(when(condition, quoted_text(text)) for condition, text in texts.items()),
        when("logged_unlisted>0", some_unlisted),
        when(f"IFERROR(ABS(LN({ratio}))>LN({_PRICE_CLASH}),FALSE)", clash),
        history.CAUTION,
        *(when(f"AND(uses_log,{_still_holds(warning, priced)})", warning) for warning in warnings),
    ]


def _still_holds(warning: str, priced: str) -> str:
    """Each list is read alone, and may warn of a lack that the other makes good."""
    has_prices = f"AND({priced},{warning}={quoted_text(NO_PRICES)})"
    return f'NOT(OR({has_prices},ISNUMBER(FIND("as a list beside a log",{warning}))))'
