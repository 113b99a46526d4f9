"""The form Report: a squadron's months, under the rules of ``cannibal_core.readiness.report``."""

from cannibal_core.limits import MAX_DAYS
from cannibal_core.readiness.statuses import HOURS_TOLERANCE
from templates.field import sample
from templates.field.forms import Field, Form
from templates.field.leftovers import sample_remains, unchanged
from templates.field.reading import (
    IN_ORDER,
    add_form,
    adds_up,
    constants,
    found,
    has_any,
    last_row_with,
    quote,
    so_far,
    words_of,
)
from templates.field.tables import Column, Tables
from templates.layout import look
from templates.layout.draft import Draft
from templates.layout.fields import SHARE, SHORT_TEXT, Rule
from templates.layout.words import day, failures, first_of, number, sentence
from udfs.reading.tables.report_months import STANDARD_WORDS, SUMMARY_WORDS
from udfs.reading.values.identifiers import TOTAL_WORDS

MONTHS = 12
_HOURS = Rule("decimal", "0", "1E+7", "a number of hours, 0 or more")
_SOME_HOURS = Rule("decimal", "1", "1E+7", "a number of hours, 1 or more")
_COUNT = Rule("decimal", "0", "1E+6", "a count, 0 or more")
_DAYS = Rule("decimal", "0", str(MAX_DAYS), "a number of days, 0 or more")
_DATES = (30_000, 80_000)  # The serial numbers of 1982 and 2119. Another number is only a name.
_MONTH_STYLE = f"[>{_DATES[0]}]yyyy-mm;General"
#: What is found in the name of a row that is no month.
_SUMMARIES = (*TOTAL_WORDS, *SUMMARY_WORDS)
_WEEKS = ("WEEK", "WK", "W/E", *(f"W{digit}" for digit in range(10)))
_QUARTERS = ("QUARTER", "QTR", "Q1", "Q2", "Q3", "Q4", "1Q", "2Q", "3Q", "4Q")
#: From one row to the next, in days and in months. One month may be missing.
_MONTH_GAP, _MOST_STEP = (25, 70), 2
_ABBREVIATIONS = ["JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC"]
_YEAR = range(1, len(_ABBREVIATIONS) + 1)
_ONE_MONTH = 24 * 28  # The fewest possessed hours of one aircraft in a month.

_LABEL = Field(
    "month_label", "Month", "Its name or date. Optional.", SHORT_TEXT, _MONTH_STYLE, False, ["Date"]
)
_UP = Field(
    "month_up",
    "Up hours",
    "Fully mission capable. Or MC hours.",
    _HOURS,
    look.COUNT,
    aliases=["fmc_hours", "mc_hours"],
)
_SUPPLY = Field("month_supply", "Supply hours", "Down for supply alone: NMCS and PMCS.", _HOURS, look.COUNT)
_FIELDS = (
    _LABEL,
    Field("month_possessed", "Possessed hours", "All hours of all aircraft held.", _SOME_HOURS, look.COUNT),
    _UP,
    _SUPPLY,
    Field(
        "month_maintenance", "Maintenance hours", "For maintenance alone: NMCM and PMCM.", _HOURS, look.COUNT
    ),
    Field("month_both", "Both hours", "For both: NMCB and PMCB. 0 if blank.", _HOURS, look.COUNT, False),
    Field("month_flown", "Flight hours", "The hours flown.", _SOME_HOURS, look.COUNT),
    Field("month_canns", "Canns", "The count of parts cannibalized.", _COUNT, aliases=["Cannibalizations"]),
    Field(
        "month_ge",
        "Filled from stock",
        "Gross effectiveness: a share of demands.",
        SHARE,
        look.PERCENT,
        aliases=["ge"],
    ),
    Field(
        "month_cwt",
        "Wait in days",
        "The mean for a part not in stock (CWT).",
        _DAYS,
        look.ONE,
        False,
        ["cwt"],
    ),
)

_SAMPLES_NAME = f'LEFT(@month_label,{len(sample.PREFIX)})="{sample.PREFIX}"'
_NAME_LEFT_OVER = f"AND({_SAMPLES_NAME},@month_is_sample=0)"
#: For each month of the year, whether the label names it: as in "Mar 26" or "March", or as in "2026-03".
_BY_NAME = found("@month_words", (f" {name}" for name in _ABBREVIATIONS))
_BY_NUMBER = f'(LEFT(@month_words,3)=" 20")*(MID(@month_words,6,4)={constants(f" {n:02} " for n in _YEAR)})'
_NAMES_MONTH = f"({_BY_NAME}+{_BY_NUMBER}>0)"
_DERIVED = (
    Column("month_hours", "Up and down hours", "SUM(@month_up:month_both)", look.COUNT),
    so_far("month_possessed", "Possessed so far"),
    Column(
        "month_date",
        "Its date",
        f'IF(AND(@month_used=1,N(@month_label)>{_DATES[0]},N(@month_label)<{_DATES[1]}),@month_label,"")',
        look.DATE,
    ),
    Column(
        "month_last_date",
        "Latest date so far",
        'IF(@month_date="",N(@month_last_date.above),@month_date)',
        look.COUNT,
    ),
    Column(
        "month_name",
        "Called",
        first_of(
            ('@month_date<>""', f"LEFT({day('@month_date')},7)"),
            (
                f'OR(@month_label="",{_NAME_LEFT_OVER})',
                '"row "&@month_row',
            ),
            otherwise="LEFT(@month_label,20)",
        ),
        look.WORDS,
    ),
    Column(
        "month_key",
        "Compared as",
        'IF(@month_used=0,"",IF(@month_date="",UPPER(@month_label&""),@month_name))',
        look.WORDS,
    ),
    last_row_with("month"),
    Column("month_words", "Its words", f'IF({_SAMPLES_NAME},"",{words_of("@month_key")})', look.WORDS),
    Column("month_names", "Months that it names", f"SUMPRODUCT(--{_NAMES_MONTH})"),
    Column("month_of_year", "Month of the year", f"SUMPRODUCT({_NAMES_MONTH}*{constants(_YEAR)})"),
    Column("month_before", "Last named", "IF(@month_names=1,@month_of_year,N(@month_before.above))"),
)
_GAP = "N(@month_date)-N(@month_last_date.above)"
_OUT_OF_STEP = f"OR({_GAP}<{_MONTH_GAP[0]},{_GAP}>{_MONTH_GAP[1]})"
_STEP = f"MOD(@month_of_year-N(@month_before.above),{len(_YEAR)})"
_DATE_JUMPS = f'AND(@month_date<>"",N(@month_last_date.above)>0,{_OUT_OF_STEP})'
_NAME_JUMPS = f"AND(@month_names=1,N(@month_before.above)>0,OR({_STEP}=0,{_STEP}>{_MOST_STEP}))"
_ADDS_UP_THE_REST = f"AND(@month_place>2,N(@month_possessed)>0,{adds_up('month_possessed', within=1)})"
_NO_MONTHS = failures(
    {
        f"OR({_ADDS_UP_THE_REST},{has_any('@month_key', _SUMMARIES)})": (
            "This is a total or an average. Clear the row."
        ),
        has_any("@month_key", STANDARD_WORDS): "This is a standard or a goal, not a month. Clear the row.",
        f"OR(@month_names>1,{has_any('@month_key', (*_WEEKS, *_QUARTERS))})": (
            "This is a week or a quarter, by its name. Give one row a month, named by its month alone."
        ),
        "AND(@month_names=0,2*SUM(month_names)>month_count)": (
            "This names no month, and most rows do. Name it as Jan or 2026-01, or clear the row."
        ),
    }
)
_FAULTS = [
    (
        f"ABS(@month_hours-@month_possessed)>{HOURS_TOLERANCE}*@month_possessed+1E-9",
        sentence(
            "Up and down hours come to {sum}, but Possessed hours is {all}. Give hours, not rates. "
            "TNMCS and TNMCM each include Both.",
            sum=number("@month_hours"),
            all=number("@month_possessed"),
        ),
    ),
    *failures(
        {
            f"@month_possessed<{_ONE_MONTH}": (
                "Possessed hours are under one aircraft's month. Give hours, not rates."
            ),
            "@month_flown>@month_possessed": f"Flight hours are more than Possessed hours. {IN_ORDER}",
            "@month_canns>@month_flown": f"Canns are more than Flight hours. {IN_ORDER}",
            "AND(@month_ge<1,N(@month_cwt)=0)": (
                "Wait in days is blank or 0, yet not every demand was filled from stock."
            ),
            "AND(@month_ge=1,@month_supply+N(@month_both)+@month_canns>0)": (
                "Filled from stock is 100%, yet parts were short. Count every demand, stocked or not."
            ),
            f"OR({_DATE_JUMPS},{_NAME_JUMPS})": (
                "It is not the month after the row above. Give one row a month, oldest first."
            ),
        }
    ),
    (
        "@month_last_row>@month_row",
        sentence(
            "{month} is in row {@month_last_row} too. Give each month one row.", month=quote("@month_name")
        ),
    ),
]

REPORT = Form(
    sheet="Report",
    key="month",
    title="The monthly report",
    about=f"One row a month, oldest first, for up to {MONTHS} months. The sample is made up.",
    fields=_FIELDS,
    rows=MONTHS,
    if_long=f"Keep the latest {MONTHS} months.",
    sample=sample.MONTHS,
    is_sample=unchanged([_UP, _SUPPLY], [month[2:4] for month in sample.MONTHS]),
    names={"field_report": slice(1, len(_FIELDS))},
    label=_LABEL,
    no_records=_NO_MONTHS,
    derived=_DERIVED,
    faults=_FAULTS,
)


def add_report(draft: Draft, tables: Tables) -> str:
    """Returns the reference of its check's verdict."""
    return add_form(draft, tables, REPORT, sample_remains(REPORT, _FIELDS[_FIELDS.index(_SUPPLY) + 1 :]))
