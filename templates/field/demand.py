"""What a kit is judged by: the worst moment, each part's demand by then, and the aircraft that may be down.

With d aircraft down, a part may be d x qpa units short, or none if it cannot be cannibalized. A unit's gain
is what it adds to the logarithm of the chance that its part has enough. So::

    risk(d)  = the sum of the gains of the units past quantity + d qpa, over all parts
    chance   = sum over d of weight(d) exp(-risk(d))

weight(d) is the chance that maintenance leaves enough of N - d aircraft up, less that for one fewer. With no
maintenance, all the weight is on the greatest d.
"""

from collections.abc import Callable, Sequence

from cannibal_core.kits.inputs.programme import MAX_PROGRAMME_DAYS
from templates.field.lists import MOST_PARTS, MOST_PHASES
from templates.field.tables import PRINTED_ROWS, WORKINGS, Column, Tables, counting
from templates.layout import look
from templates.layout.draft import Draft
from templates.layout.fields import Answer
from templates.layout.page import Page
from templates.layout.words import first_of

MOST_UNITS = 100  # Of one part's demand.
#: A part is refused if its demand passes ``MOST_UNITS`` with a greater chance than this.
NEGLIGIBLE = "1E-9"
MOST_SPARE = 8  # Aircraft that may be down.
DOWN = range(MOST_SPARE + 1)
UNITS = range(1, MOST_UNITS + 1)
MOST_EXTRA = 40  # Aircraft, past those needed, among which enough to send are sought.
_PRINTED_COLUMNS = 12
_VANISHED = "1E-13"  # Past its mean, a smaller step is lost in rounding, and ends the rise of a part's row.
_MOST_BURSTS = 500  # Far past what is refused, and short of where EXP gives 0.


def add_demand(draft: Draft, tables: Tables) -> None:
    """The workbook must define ``kit_ready``, which is true once the inputs pass their checks."""
    _add_aircraft(draft, tables)
    _add_hours(draft, tables)
    _add_chances(draft, tables)
    _add_gains(draft, tables)


def by_part(
    draft: Draft, tables: Tables, sheet: str, title: str, columns: Sequence[Column], *explanation: str
) -> None:
    """A sheet of workings with one row a part."""
    page = draft.workings(sheet, [26, *[12] * len(columns)], title, WORKINGS)
    part = Column(f"{sheet.lower()}_part", "Part", "@part_name", look.WORDS)
    header = tables.add(page, MOST_PARTS, [part, *columns], *explanation)
    page.sheet.freeze_panes = f"B{header + 1}"
    page.last_printed_row, page.last_printed_column = header + PRINTED_ROWS, _PRINTED_COLUMNS


def _enough_up(aircraft: str) -> str:
    """T(n): the chance that maintenance leaves enough of these up."""
    spare = f"{aircraft}-aircraft_needed"
    binomial = f"BINOMDIST({spare},{aircraft},maintenance,TRUE)"
    return first_of(
        ("NOT(kit_ready)", "0"), (f"{spare}<0", "0"), ("N(maintenance)=0", "1"), otherwise=binomial
    )


def _add_aircraft(draft: Draft, tables: Tables) -> None:
    page = draft.workings("Aircraft", [44, *[12] * len(DOWN)], "The aircraft that may be down", WORKINGS)
    labels = ['"Chance that maintenance leaves enough up"', '"Weight: what the last of these adds"']
    columns = [Column("down_label", "Aircraft that wait for a part", labels, look.WORDS)]
    for down in DOWN:
        left = f"aircraft_sent-@down_{down}.head"
        weight = f"@down_{down}.1-{_enough_up(f'{left}-1')}"
        columns.append(Column(f"down_{down}", down, [_enough_up(left), weight], look.FOUR))
    tables.add(
        page, 2, columns, "Each aircraft that waits for no part is down for maintenance with the same chance."
    )
    for name, suffix in {"aircraft_down": "head", "enough_up": "1", "weights": "2"}.items():
        tables.name(name, f"@down_0:down_{MOST_SPARE}.{suffix}")
    tables.name("chance_at_best", "@down_0.1")

    columns = [
        counting("fleet_extra", "Aircraft more than needed", MOST_EXTRA + 1, 0),
        Column("fleet_size", "Sent", "IF(kit_ready,aircraft_needed+@fleet_extra,0)"),
        Column("fleet_chance", "At best", _enough_up("@fleet_size"), look.FOUR),
        Column("fleet_passes", "Passes the goal", "IF(@fleet_chance>aim,1,0)"),
    ]
    tables.add(page, MOST_EXTRA + 1, columns, "How many to send: the chance with unlimited spares.")


def _hours_by(time: str) -> str:
    """H(t)."""
    days_flown = f"({time}>phase_start)*({time}-phase_start)-({time}>phase_end)*({time}-phase_end)"
    return f"SUMPRODUCT(phase_hours*({days_flown}))"


_MOMENT = (
    Answer("Length", "IF(kit_ready,MAX(phase_end),0)", "days", look.COUNT, "last_day", "From Flying."),
    Answer(
        "First delivery",
        "IF(AND(kit_ready,ISNUMBER(resupply_from)),resupply_from+war_resupply_days,last_day+1)",
        "days after arrival",
        look.ANY,
        "first_delivery",
        "After the last day, if resupply never starts.",
    ),
    Answer(
        "Hours flown by then",
        _hours_by("first_delivery"),
        "hours",
        look.ONE,
        "backlog_hours",
        "Their failures all wait for it.",
    ),
    Answer(
        "Hours at the worst moment",
        "MAX(day_worst)",
        "hours",
        look.ONE,
        "worst_hours",
        "The most in the table below.",
    ),
    Answer(
        "Worst day",
        "IF(kit_ready,MATCH(worst_hours,day_worst,0),0)",
        "",
        look.COUNT,
        "worst_day",
        "The first with so many.",
    ),
    Answer(
        "Chance that a burst goes on",
        "IF(kit_ready,IF(N(vmr)>1,(vmr-1)/(vmr+1),0),0)",
        "",
        look.FOUR,
        "burst",
        "For Demand: (vmr - 1) / (vmr + 1).",
    ),
)


def _add_peaks(page: Page, tables: Tables) -> None:
    delivered = "AND(kit_ready,@peak_time>=first_delivery,@peak_time<=last_day)"
    waiting = f"{_hours_by('@peak_time')}-{_hours_by('@phase_start')}"
    columns = [
        counting("peak_phase", "Phase", MOST_PHASES),
        Column("peak_time", "Its first delivery", "IF(kit_ready,@phase_start+N(war_resupply_days),0)"),
        Column("peak_day", "On day", "-INT(-@peak_time)"),
        Column("peak_hours", "Hours not yet replaced", f"IF({delivered},{waiting},0)", look.ONE),
    ]
    explanation = "The hours that wait may peak within a day, when a phase's first failures are replaced."
    tables.add(page, MOST_PHASES, columns, explanation)


def _add_hours(draft: Draft, tables: Tables) -> None:
    page = draft.workings("Hours", [28, 14, 20, 42], "The worst moment", WORKINGS)
    page.lines("With one resupply time and no repair, every part has its worst moment at the same time.")
    page.figures(_MOMENT, "The same for all parts")
    _add_peaks(page, tables)
    replaced = _hours_by("(@day_number-war_resupply_days)")
    frees_backlog = "AND(@day_number-1<first_delivery,first_delivery<=@day_number)"
    peak = "SUMPRODUCT(MAX((peak_day=@day_number)*peak_hours))"
    worst = f"ROUND(MAX(@day_flown-@day_replaced,IF({frees_backlog},backlog_hours,0),{peak}),9)"
    columns = [
        counting("day_number", "Day", MAX_PROGRAMME_DAYS),
        Column(
            "day_flown",
            "Hours flown so far",
            f'IF(@day_number>last_day,"",{_hours_by("@day_number")})',
            look.ONE,
        ),
        Column(
            "day_replaced",
            "Of those, with their failures replaced",
            f'IF(@day_flown="","",IF(@day_number<first_delivery,0,{replaced}))',
            look.ONE,
        ),
        Column("day_worst", "The rest, at the day's worst moment", f'IF(@day_flown="","",{worst})', look.ONE),
    ]
    explanation = (
        "The kit must cover the failures that resupply has not yet replaced.",
        "A day is judged at its end, at such a peak, or just before the first delivery: whichever is worst.",
    )
    header = tables.add(page, MAX_PROGRAMME_DAYS, columns, *explanation)
    page.last_printed_row = header + PRINTED_ROWS


def _enough(units: int) -> Column:
    """By the recurrence of the stuttering Poisson law, from the chances of the two demands before it."""
    count = f"@enough_{units}.head"
    one, two, three = (f"@enough_{units - back}".replace("-", "minus_") for back in (1, 2, 3))
    last, before = f"({one}-{two})", f"({two}-{three})"
    step = f"((2*burst*({count}-1)+@single_bursts)*{last}-burst*burst*({count}-2)*{before})/{count}"
    formula = f"{one}+IF(AND({count}>@demand_mean,{last}<{_VANISHED}),0,{step})"
    return Column(f"enough_{units}", units, formula, look.FOUR)


def _add_chances(draft: Draft, tables: Tables) -> None:
    mean = "IF(AND(kit_ready,@part_used=1),worst_hours/@part_mtbd,0)"
    bursts = f"MIN(@demand_mean*(1-burst),{_MOST_BURSTS})"
    columns = [
        Column("demand_mean", "Mean demand", mean, look.TWO),
        Column("demand_beyond", f"Chance of over {MOST_UNITS}", f"MAX(0,1-@enough_{MOST_UNITS})", look.TINY),
        Column("single_bursts", "Bursts of one unit", f"{bursts}*(1-burst)", look.TWO),
        *(Column(f"enough_minus_{units}", -units, [0] * MOST_PARTS) for units in (2, 1)),
        Column("enough_0", 0, f"EXP(-{bursts})", look.FOUR),
        *map(_enough, UNITS),
    ]
    by_part(
        draft,
        tables,
        "Demand",
        "The chance that so many units are enough",
        columns,
        "Demand by the worst moment comes in random bursts: the stuttering Poisson law.",
        "Each step up follows from the two steps before it.",
    )


def _add_gains(draft: Draft, tables: Tables) -> None:
    def gain(unit: int) -> Column:
        return Column(f"gain_{unit}", unit, f"LN(@enough_{unit}/@enough_{unit - 1})", look.FOUR)

    live = "AND(kit_ready,@part_used=1)"
    columns = [
        Column("prices", "Unit cost", f"IF({live},@part_price,0)", look.MONEY),
        Column("held", "Owned", f"IF({live},N(@part_owned),0)"),
        Column("lent", "Units that a donor gives", f"IF({live},@part_says_yes*MAX(1,N(@part_qpa)),0)"),
        *map(gain, UNITS),
    ]
    by_part(
        draft,
        tables,
        "Gain",
        "What each unit gains",
        columns,
        "The logarithm of: the chance that so many units are enough, over the chance that one fewer are.",
        "A kit's risk is the sum of the gains of the units that neither it nor its donors have. "
        "Its chance is EXP(-risk).",
    )
    tables.name("gains", f"@gain_1:gain_{MOST_UNITS}.all")
    tables.name("unit_numbers", f"@gain_1:gain_{MOST_UNITS}.head")


def risks(table: str, formulas: Callable[[str], str | Sequence[str]]) -> list[Column]:
    """A table's columns of risk, and then its chance. ``formulas`` is given a column's name."""
    columns = [Column(f"{table}_risk_{d}", d, formulas(f"{table}_risk_{d}"), look.FOUR) for d in DOWN]
    chance = f"SUMPRODUCT(weights,EXP(-@{table}_risk_0:{table}_risk_{MOST_SPARE}))"
    return [*columns, Column(f"{table}_chance", "Chance", chance, look.FINE_PERCENT)]


def risk_of(kit: str, column: str) -> str:
    """The risk of the quantities in ``kit``, with as many aircraft down as heads ``column``."""
    lacking = f"unit_numbers>@{kit}.all+@{column}.head*lent"
    return if_weighed(column, f"SUMPRODUCT(({lacking})*gains)+risk_beyond")


def if_weighed(column: str, risk: str) -> str:
    """A risk that has no weight is not worked out."""
    return f"IF(INDEX(weights,@{column}.head+1)>0,{risk},0)"
