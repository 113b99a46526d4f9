"""The forms Parts and Flying."""

from cannibal_core.kits.inputs.programme import MAX_PROGRAMME_DAYS
from cannibal_core.limits import MAX_UNITS
from templates.field import sample
from templates.field.forms import Field, Form
from templates.field.leftovers import sample_remains, unchanged
from templates.field.reading import (
    IN_ORDER,
    add_form,
    adds_up,
    constants,
    has_any,
    last_row_with,
    quote,
    so_far,
    words_of,
)
from templates.field.tables import Column, Tables
from templates.layout import look
from templates.layout.draft import Draft
from templates.layout.fields import SHORT_TEXT, YES_NO, Rule, whole
from templates.layout.words import failures, sentence
from udfs.reading.tables.flying import SHORTEST_SORTIE
from udfs.reading.tables.report_months import SUMMARY_WORDS
from udfs.reading.values.identifiers import TOTAL_WORDS

MOST_PARTS, MOST_PHASES = 300, 6
_PRICE = Rule("decimal", "0.01", "1E+9", "from 0.01 to a billion")
_MTBD = Rule("decimal", "0.01", "1E+9", "a number of flying hours above 0")
_UNITS = whole(0, MAX_UNITS)
_YES, _NO = ("", "YES", "Y", "TRUE", "1"), ("NO", "N", "FALSE", "0")
#: Whole words of the name of a row that is no part.
_SUMMARIES = (*TOTAL_WORDS, *SUMMARY_WORDS, "subtotal", "grandtotal")
_AIR_DATA = ("TOTAL TEMP", "TOTAL AIR", "TOTAL PRESS")  # Probes and sensors, which are parts.
_STOCK_NUMBER_LENGTH = 13  # Its dashes may be left out.

_PART_FIELDS = (
    Field(
        "part_name", "Part", "Its name or stock number.", SHORT_TEXT, look.WORDS, aliases=["NSN"], width=27
    ),
    Field("part_price", "Unit cost", "The price of one.", _PRICE, look.MONEY, width=13),
    Field(
        "part_mtbd",
        "MTBD",
        "Flying hours between demands, for all its units on one aircraft.",
        _MTBD,
        width=16,
    ),
    Field("part_qpa", "QPA", "Fitted to an aircraft. 1 if blank.", whole(1, 1000), required=False, width=11),
    Field("part_owned", "Owned", "Held for this kit. 0 if blank.", _UNITS, required=False, width=11),
    Field(
        "part_moves",
        "Cannibalizable",
        "no if it cannot be moved between aircraft. yes if blank.",
        YES_NO,
        look.WORDS,
        required=False,
        width=16,
    ),
    Field(
        "part_yours",
        "Your kit",
        "Optional: your own quantity, owned included. Owned if blank.",
        _UNITS,
        required=False,
        width=16,
    ),
)
_BARE = 'UPPER(SUBSTITUTE(@part_name&""," ",""))'
_UNDASHED = f'SUBSTITUTE({_BARE},"-","")'


_PART_DERIVED = (
    Column("part_words", "Its words", words_of('@part_name&""'), look.WORDS),
    so_far("part_price", "Unit costs so far"),
    so_far("part_mtbd", "MTBDs so far"),
    Column(
        "part_key",
        "Compared as",
        f"IF(LEN({_UNDASHED})={_STOCK_NUMBER_LENGTH},{_UNDASHED},{_BARE})",
        look.WORDS,
    ),
    last_row_with("part"),
    Column("part_says_yes", "Says yes", f'SUMPRODUCT(--({constants(_YES)}=UPPER(@part_moves&"")))'),
    Column("part_says_no", "Says no", f'SUMPRODUCT(--({constants(_NO)}=UPPER(@part_moves&"")))'),
)
_HAS_SUMMARY_WORD = has_any("@part_words", (f" {word} " for word in _SUMMARIES))
_NO_PARTS = failures(
    {
        f"AND({_HAS_SUMMARY_WORD},NOT({has_any('@part_words', _AIR_DATA)}))": (
            "This is a total or an average, by its name. Clear the row. If it is a part, rename it."
        ),
        # A third row may well be the sum of two by chance.
        f"AND(@part_place>3,{adds_up('part_price', 'part_mtbd')})": (
            "This is a total of the rows above. Clear the row. If it is a part, move it up."
        ),
    }
)
_PART_FAULTS = [
    (
        "@part_says_yes+@part_says_no=0",
        sentence(f'Cannibalizable is "{{it}}". Type yes or no. {IN_ORDER}', it=quote("@part_moves")),
    ),
    (
        "@part_last_row>@part_row",
        sentence("{part} is in row {@part_last_row} too. Give each part one row.", part=quote("@part_name")),
    ),
]
PARTS = Form(
    sheet="Parts",
    key="part",
    title="The parts",
    about=(
        f"One row for each part whose lack grounds an aircraft, for up to {MOST_PARTS}. "
        "The sample is made up."
    ),
    fields=_PART_FIELDS,
    rows=MOST_PARTS,
    if_long="A longer list needs the add-in: see Start.",
    sample=sample.PARTS,
    is_sample=f'IF(EXACT(LEFT(@part_name,{len(sample.PREFIX) + 1}),"{sample.PREFIX} "),1,0)',
    names={"field_parts": slice(0, 6), "field_own_kit": slice(6, 7)},
    no_records=_NO_PARTS,
    derived=_PART_DERIVED,
    faults=_PART_FAULTS,
    beside=[("This kit", "field_kit")],
)

_PHASE_FIELDS = (
    Field("phase_days", "Days", "The length of the phase.", whole(1, MAX_PROGRAMME_DAYS)),
    Field(
        "phase_sorties",
        "Sorties",
        "A day, by the whole detachment. 0 is a stand-down.",
        Rule("decimal", "0", "10000", "a number of sorties, 0 or more"),
        width=18,
    ),
    Field(
        "phase_length",
        "Sortie hours",
        "Of one sortie. Type 1.5, not 1:30.",
        Rule("decimal", "0", "24", "from 0 to 24 hours, and not in minutes"),
        required=False,
    ),
)
_PHASE_DERIVED = (
    Column("phase_start", "Starts after day", "N(@phase_end.above)"),
    Column("phase_end", "Ends with day", "@phase_start+N(@phase_days)"),
    Column("phase_hours", "Flying hours a day", "N(@phase_sorties)*N(@phase_length)"),
    *(so_far(field.name, f"{field.header} so far") for field in _PHASE_FIELDS),
)
_NO_PHASES = failures(
    {
        f"AND(@phase_place>2,{adds_up(*(field.name for field in _PHASE_FIELDS))})": (
            "This is a total of the rows above. Clear the row. If it is a phase, split it in two."
        )
    }
)
_PHASE_FAULTS = failures(
    {
        "AND(@phase_sorties>0,@phase_hours=0)": "Sortie hours is blank or 0. Type the hours of one sortie.",
        f"AND(@phase_hours>0,@phase_length<{SHORTEST_SORTIE})": (
            f"Sortie hours is under {SHORTEST_SORTIE}, as a time such as 1:30 is. Type 1.5 for that. "
            "If they are so short, type fewer and longer ones."
        ),
        f"@phase_end>{MAX_PROGRAMME_DAYS}": (
            f"The flying runs past day {MAX_PROGRAMME_DAYS:,}. Plan it in stages."
        ),
    }
)
FLYING = Form(
    sheet="Flying",
    key="phase",
    title="The flying",
    about=f"One row a phase, in order, for up to {MOST_PHASES}. The sample is made up.",
    fields=_PHASE_FIELDS,
    rows=MOST_PHASES,
    if_long="Join the phases that fly alike.",
    sample=sample.PHASES,
    is_sample=unchanged(_PHASE_FIELDS, sample.PHASES),
    names={"field_flying": slice(0, len(_PHASE_FIELDS))},
    no_records=_NO_PHASES,
    derived=_PHASE_DERIVED,
    faults=_PHASE_FAULTS,
)


def add_lists(draft: Draft, tables: Tables) -> list[str]:
    """Returns the references of their checks' verdicts."""
    no_flying = failures({"SUM(phase_hours)=0": "Flying plans no flying hours. Type the sorties of a phase."})
    return [
        add_form(draft, tables, PARTS, sample_remains(PARTS, _PART_FIELDS[1:-1])),
        add_form(draft, tables, FLYING, no_flying),
    ]
