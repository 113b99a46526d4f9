"""What the page Kit says: its answer, its warnings, and why there may be none."""

from templates.field.demand import MOST_EXTRA, MOST_SPARE, MOST_UNITS, NEGLIGIBLE
from templates.field.frame import NO_ANSWER, still_the_samples
from templates.field.kit_inputs import OPTIONAL, REQUIRED
from templates.field.reading import quote
from templates.field.search import JUDGED
from templates.layout.words import chance, counted, failures, first_of, number, sentence, when
from udfs.ordinary.recipe import quoted_text

OURS, YOURS, OWNED = range(1, len(JUDGED) + 1)
HAS_YOURS = "COUNT(part_yours)>0"
#: A part that cannot be cannibalized is allowed no shortage, though a spare aircraft could stand one.
UNDERSTATED = "AND(SUM(part_says_no)>0,aircraft_sent>aircraft_needed)"


def judged(figure: str, kit: int) -> str:
    return f"INDEX(judged_{figure},{kit})"


def _part_with(extreme: str, column: str) -> str:
    return quote(f"INDEX(part_name,MATCH({extreme}({column}),{column},0))")


def _money(amount: str) -> str:
    return f'TRIM({number(amount)}&" "&IFERROR({quote("currency_name")},""))'


_TO_SEND = "INDEX(fleet_size,MATCH(1,fleet_passes,0))"
_WORDS = {
    "cost": _money(judged("cost", OURS)),
    "your_cost": _money(judged("cost", YOURS)),
    "goal": 'ROUND(100*confidence_goal,2)&"%"',
    "days": counted("last_day", "day", "days"),
    "units": counted(judged("bought", OURS), "unit", "units"),
    "parts": counted("SUMPRODUCT(--(kit_chosen>held))", "part", "parts"),
    "owned": chance(judged("chance", OWNED)),
    "yours": chance(judged("chance", YOURS)),
    "at_best": chance("chance_at_best"),
    "to_send": _TO_SEND,
    "busiest": _part_with("MAX", "demand_mean"),
    "mean": number("MAX(demand_mean)", 1),
    "dearest": _part_with("MAX", "prices"),
    "price": _money("MAX(prices)"),
    "mtbd": "MIN(part_mtbd)",
    "fixed": counted("SUM(part_says_no)", "part", "parts"),
    "fixed_cost": _money("SUMPRODUCT(part_says_no*line_cost)"),
    "at_least": when(UNDERSTATED, '"at least "'),
}


def _say(template: str) -> str:
    return sentence(template, **_WORDS)


PERIOD = sentence(
    "{parts}, and {days} in {phases}",
    parts=counted("part_count", "part", "parts"),
    days=_WORDS["days"],
    phases=counted("phase_count", "phase", "phases"),
)
_KEEP = "{aircraft_needed} of the {aircraft_sent} aircraft up, with a chance of at least {goal} on each day."
_NOTHING = f"{judged('bought', OURS)}=0"
HEADLINE = first_of(
    (_NOTHING, _say(f"Buy nothing: the owned spares keep {_KEEP}")),
    otherwise=_say(f"Spend {{cost}} on spares to keep {_KEEP}"),
)
SUPPORT = "&".join(
    [
        when(f"NOT({_NOTHING})", _say("Buy {units} of {parts}. ")),
        _say("Day {worst_day} is the worst: with only the owned spares, its chance is {at_least}{owned}."),
        when(HAS_YOURS, _say(" With your kit it is {at_least}{yours}, for {your_cost}.")),
    ]
)
#: A demand that is out of range is named first.
_OUT_OF_REACH = f"AND(kit_ready,chance_at_best<=aim,MAX(demand_beyond)<={NEGLIGIBLE})"
FAILURE = first_of(
    (
        f"AND({_OUT_OF_REACH},SUM(fleet_passes)>0)",
        _say("No kit meets the goal with {aircraft_sent} aircraft. Send at least {to_send}."),
    ),
    otherwise=NO_ANSWER,
)
_SAMPLE = "Parts holds a made-up sample. Clear it, and type or paste your own."
#: The ratio's sample is its default, and has a caution of its own.
_STILL_SAMPLE = still_the_samples(
    [item for item in (*REQUIRED, *OPTIONAL) if item.name != "vmr"], {"a phase on Flying": "phase_samples>0"}
)
#: Any two numbers may be right for these columns, so a swap can only be suspected.
_LOOK_SWAPPED = "2*SUMPRODUCT((part_mtbd>part_price)*part_used)>part_count"
_SWAPPED = "ARE UNIT COST AND MTBD SWAPPED? Most parts have the larger figure under MTBD. As read, "
_READ_AS = "See that Unit cost and MTBD are not swapped. As read, "
DOUBT = "&".join(
    [
        when(_LOOK_SWAPPED, quoted_text("ARE UNIT COST AND MTBD SWAPPED? ")),
        when(
            UNDERSTATED,
            _say(
                "With {fixed} that cannot be cannibalized, these chances are understated, "
                "and the cost may be several times the add-in's."
            ),
        ),
    ]
)
CAUTIONS = (
    f"IF(part_samples>0,{quoted_text(_SAMPLE)},{_STILL_SAMPLE})",
    f"IF({_LOOK_SWAPPED},{quoted_text(_SWAPPED)},{quoted_text(_READ_AS)})&"
    + _say(
        "the dearest part is {dearest}, at {price}. "
        "The most demanded is {busiest}, every {mtbd} flying hours."
    ),
    first_of(
        *failures(
            {
                "N(maintenance)=0": (
                    "No aircraft is taken to be down for maintenance. "
                    "With usual maintenance, the chance is far lower."
                ),
                "chance_at_best-confidence_goal<1-chance_at_best": (
                    "Maintenance takes up most of the risk that the goal allows, which makes the kit dear. "
                    "Try sending one more aircraft."
                ),
            }
        ),
        otherwise='""',
    ),
    when(
        "AND(first_delivery>=last_day,ISNUMBER(war_resupply_days))",
        quoted_text(
            "Resupply never starts, or delivers nothing in time, so the kit covers the whole deployment."
        ),
    ),
    when(
        "N(vmr)<=1",
        quoted_text(
            "Demands are taken to come singly and at random. Real demand is often far more erratic: "
            "try a ratio of 2 or 3."
        ),
    ),
    when(
        UNDERSTATED,
        _say(
            "No shortage is allowed of the {fixed} that cannot be cannibalized, on which this kit spends "
            "{fixed_cost}. To see about the least that a kit could cost, make them all yes."
        ),
    ),
    quoted_text("The chance is that of each day by itself. That of never falling short is lower."),
)
LIMITS = (
    "Demand histories and supply logs (each MTBD is taken as certain), base repair, each part's own "
    "resupply time, and limits of budget, weight or volume.",
    "A proof that no kit is cheaper. The chance is worked out in full, but the search is a short one.",
    "For those, have someone with Cannibal's add-in fill deployment.xlsx. "
    "They can mail you a copy that needs nothing installed.",
)


def faults_of_result() -> dict[str, tuple[str, str]]:
    """The checks of the workings, by their labels: each one's condition of failure, and its message."""
    too_much = _say(
        f"{{busiest}} has a mean demand of {{mean}} by the worst moment, and may need over the {MOST_UNITS} "
        "units that this workbook holds. "
        "Check its MTBD, or use the add-in: see Start."
    )
    short = "Even with unlimited spares, maintenance leaves a chance of only {at_best}. "
    beyond = when(f"{_TO_SEND}-aircraft_needed>{MOST_SPARE}", '" So many need the add-in: see Start."')
    how_many = first_of(
        ("SUM(fleet_passes)=0", _say(f"{short}{MOST_EXTRA} aircraft more than must be up are not enough.")),
        otherwise=_say(f"{short}Send at least {{to_send}} aircraft, or lower the goal.") + f"&{beyond}",
    )
    missed = (
        "The goal is so near the most that maintenance allows that no kit was found. "
        "Send one more aircraft, or lower the goal."
    )
    return {
        "The demand is within range": (f"MAX(demand_beyond)>{NEGLIGIBLE}", too_much),
        "The goal is within reach": (_OUT_OF_REACH, how_many),
        "The kit meets the goal": (
            f"IF(AND(kit_ready,chance_at_best>aim),{judged('chance', OURS)}<confidence_goal,FALSE)",
            quoted_text(missed),
        ),
    }
