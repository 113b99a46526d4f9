"""The search for a cheap kit, in a fixed number of steps. ``demand`` says how a kit is judged.

1. A rough kit: every unit whose gain is worth a price, at the price that just meets the goal.
2. That kit shows what share of the chance comes with each number of aircraft down. Mixed in those shares,
   the gains add up over the parts, and by Jensen's inequality a kit within the mixed risk meets the goal.
3. Units are bought in the order of their mixed gain for the money, until the risk is low enough.
4. The last one may be dear, and overshoot. So the order is cut again with that unit, and without it.
5. The kits on either side of both cuts are trimmed, a unit at a time, by their true chance.

The sheet Search has a row for each kit that is tried, and Kits has its quantities.
"""

from templates.field.demand import (
    DOWN,
    MOST_SPARE,
    MOST_UNITS,
    NEGLIGIBLE,
    UNITS,
    by_part,
    if_weighed,
    risk_of,
    risks,
)
from templates.field.lists import MOST_PARTS
from templates.field.tables import WORKINGS, Column, Tables, counting, starting
from templates.layout import look
from templates.layout.draft import Draft
from templates.layout.page import Page
from udfs.ordinary.recipe import quoted_text

_ROUGH_STEPS = 9
_CUT_STEPS = (MOST_PARTS * MOST_UNITS).bit_length() + 1  # The last row holds the result.
#: The part of its weight that the rough kit gives to one donor fewer. Of 0, 0.04 and 0.1 this was best on 800
#: made-up lists. With 0, a goal that those donors barely allow gave kits up to 11% too dear.
_ONE_FEWER = 0.04
_TRIMS = 6
_TIE = "1E-9"  # Each part is ranked as dearer than the one above by this share, so that no two units tie.
_ROUNDING = "1E-10"  # More than two ways of adding up the same risk differ by.
_WORTHLESS = "1E-300"
#: The kits that are trimmed: each one's label, its cut, and how its units compare with that cut's value.
_STARTS = (
    ("With it, enough", "with", ">="),
    ("With it, one short", "with", ">"),
    ("Without it, enough", "without", ">="),
    ("Without it, one short", "without", ">"),
)
_GAINS, _VALUES = f"@gain_1:gain_{MOST_UNITS}", f"@value_1:value_{MOST_UNITS}"
_RISK_NOTE = (
    f"The columns 0 to {MOST_SPARE} are the risk with so many aircraft down, or 0 where that has no weight."
)


def add_search(draft: Draft, tables: Tables) -> None:
    """Its result is the column ``kit_chosen``."""
    page = draft.workings("Search", [24, *[13] * (len(DOWN) + 6)], "The search for a cheap kit", WORKINGS)
    _add_aim(page, tables)
    kits = _add_rough(page, tables)
    _add_shares(page, tables)
    _add_values(draft, tables)
    kits += _add_cuts(page, tables)
    kits += _add_trims(page, tables)
    kits += _add_choice(page, tables)
    by_part(
        draft,
        tables,
        "Kits",
        "The kits that are tried",
        kits,
        "Their quantities, owned units included. The sheet Search says how each is found, and judges it.",
    )


def _add_aim(page: Page, tables: Tables) -> None:
    weights = "INDEX(weights,rough_donors)/INDEX(weights,rough_donors+1)"
    second = f"IF(rough_donors=0,0,IFERROR({_ONE_FEWER}*{weights},0))"
    columns = [
        Column(
            "aim",
            "Chance aimed at",
            f"IF(kit_ready,confidence_goal+{_ROUNDING},1)",
            look.FINE_PERCENT,
        ),
        Column("rough_donors", "Donors counted on", "MAX(0,SUMPRODUCT(--(enough_up>aim))-1)"),
        Column("rough_second", "Worth of one fewer", second, look.FOUR),
        Column("risk_beyond", f"Risk past {MOST_UNITS} units", "SUM(demand_beyond)", look.TINY),
    ]
    tables.add(
        page,
        1,
        columns,
        "The goal, with room for rounding. The rough kit counts on as many donors as that allows.",
        "It gives a little worth to having enough with one donor fewer, which maintenance also rewards.",
        f"Every risk below includes that of a demand of over {MOST_UNITS} units.",
    )


def _add_rough(page: Page, tables: Tables) -> list[Column]:
    steps = range(1, _ROUGH_STEPS + 1)
    passed = "@rough_chance.above>=aim"
    lowest = f"{NEGLIGIBLE}/{MOST_PARTS}/MAX(1,prices)"
    highest = "MAX(1,gains)/IF(kit_ready,MIN(part_price),1)"
    tried = [*["SQRT(@rough_low*@rough_high)"] * (_ROUGH_STEPS - 1), "@rough_low"]
    columns = [
        counting("rough_step", "Rough kit", _ROUGH_STEPS),
        Column(
            "rough_low",
            "Value that is low enough",
            starting(lowest, f"IF({passed},@rough_value.above,@rough_low.above)", _ROUGH_STEPS),
            look.TINY,
        ),
        Column(
            "rough_high",
            "Too high",
            starting(highest, f"IF({passed},@rough_high.above,@rough_value.above)", _ROUGH_STEPS),
            look.TINY,
        ),
        Column("rough_value", "Try", tried, look.TINY),
        *risks("rough", lambda column: [risk_of(f"rough_kit_{step}", column) for step in steps]),
    ]
    tables.add(
        page,
        _ROUGH_STEPS,
        columns,
        "1. A rough kit has each unit whose gain for the money passes a value. "
        "Each step narrows that value, and the last takes one that is low enough.",
        _RISK_NOTE,
        in_steps=True,
    )

    def kit(step: int) -> str:
        least_gain = f"@rough_value.{step}*@prices"
        with_all = f"SUMPRODUCT(--({_GAINS}>{least_gain}))-rough_donors*@lent"
        with_fewer = f"SUMPRODUCT(--(rough_second*{_GAINS}>{least_gain}))-MAX(0,rough_donors-1)*@lent"
        return f"IF(@prices=0,0,MAX(@held,{with_all},{with_fewer}))"

    return [Column(f"rough_kit_{step}", f"Rough kit {step}", kit(step)) for step in steps]


def _add_shares(page: Page, tables: Tables) -> None:
    chance = f"@rough_chance.{_ROUGH_STEPS}"
    rough_risks = f"@rough_risk_0:rough_risk_{MOST_SPARE}.{_ROUGH_STEPS}"
    allowed = f"IF({chance}>0,SUMPRODUCT(shares,{rough_risks})-risk_beyond+LN({chance}/aim),0)"
    columns = [Column("risk_allowed", "Mixed risk allowed", allowed, look.FOUR)]
    for down in DOWN:
        share = f"IF({chance}>0,@down_{down}.2*EXP(-@rough_risk_{down}.{_ROUGH_STEPS})/{chance},0)"
        columns.append(Column(f"share_{down}_down", down, share, look.FOUR))
    tables.add(
        page,
        1,
        columns,
        "2. The share of that kit's chance that comes with so many aircraft down. "
        "The sheet Value mixes the gains in these shares.",
    )
    tables.name("shares", f"@share_0_down:share_{MOST_SPARE}_down.1")


def _add_values(draft: Draft, tables: Tables) -> None:
    def value(unit: int) -> Column:
        number = f"@value_{unit}.head"
        # These terms are written out, since a SUMPRODUCT of a LOOKUP takes Calc three times as long.
        gains = (f"INDEX({_GAINS},MIN({number}+{down}*@lent,{MOST_UNITS}))" for down in DOWN)
        mixed = "+".join(f"share_{down}_down*{gain}" for down, gain in enumerate(gains))
        formula = f"IF(OR({number}<=@held,@gain_{unit}=0),0,({mixed})/@ranked_price)"
        return Column(f"value_{unit}", unit, formula, look.TINY)

    price = Column(
        "ranked_price", "Unit cost, with ties broken", f"@prices*(1+@part_number*{_TIE})", look.MONEY
    )
    explanation = (
        "Its gain with each number of donors, mixed in the shares on Search, over its cost. "
        "Owned units are not for sale."
    )
    by_part(
        draft, tables, "Value", "What each unit gains for the money", [price, *map(value, UNITS)], explanation
    )
    tables.name("unit_values", f"@value_1:value_{MOST_UNITS}.all")


def _add_cut(page: Page, tables: Tables, cut: str, risk: str, explanation: str) -> None:
    """Halving finds the fewest of the best units that leave a low enough ``risk``."""
    passed = f"@{cut}_risk.above<=risk_allowed"
    few = f"IF({passed},@{cut}_few.above,MIN(@{cut}_units.above,@{cut}_enough.above-1))"
    enough = f"IF({passed},@{cut}_units.above,@{cut}_enough.above)"
    columns = [
        counting(f"{cut}_step", "Step", _CUT_STEPS),
        Column(f"{cut}_few", "Too few units", starting(0, few, _CUT_STEPS), look.COUNT),
        Column(
            f"{cut}_enough",
            "Enough",
            starting("MAX(1,SUMPRODUCT(--(unit_values>0)))", enough, _CUT_STEPS),
            look.COUNT,
        ),
        Column(f"{cut}_units", "Try", f"INT((@{cut}_few+@{cut}_enough+1)/2)", look.COUNT),
        Column(
            f"{cut}_value",
            "The last one's value",
            f"MAX(LARGE(unit_values,@{cut}_units),{_WORTHLESS})",
            look.TINY,
        ),
        Column(f"{cut}_risk", "Mixed risk left", risk, look.FOUR),
    ]
    tables.add(page, _CUT_STEPS, columns, explanation, in_steps=True)


def _add_cuts(page: Page, tables: Tables) -> list[Column]:
    def left_by(cut: str, prices: str) -> str:
        return f"SUMPRODUCT((unit_values<@{cut}_value)*unit_values*{prices})"

    _add_cut(
        page,
        tables,
        "first",
        left_by("first", "ranked_price"),
        "3. Units are bought in the order of their value. Each step halves the doubt of how many it takes.",
    )
    last_value = f"@first_value.{_CUT_STEPS}"
    its_values, its_price = "INDEX(unit_values,last_part,0)", "INDEX(ranked_price,last_part)"
    columns = [
        Column(
            "last_part",
            "Number of the last unit's part",
            f"MAX(1,SUMPRODUCT(MAX((unit_values={last_value})*part_number)))",
        ),
        Column(
            "risk_with",
            "Its risk with that unit",
            f"SUMPRODUCT(({its_values}<{last_value})*{its_values})*{its_price}",
            look.FOUR,
        ),
        Column("risk_without", "And without it", f"risk_with+{last_value}*{its_price}", look.FOUR),
    ]
    tables.add(
        page,
        1,
        columns,
        "4. The last unit may overshoot the goal. "
        "So its part is fixed, and the other parts are bought again.",
    )
    for cut in ("with", "without"):
        _add_cut(
            page,
            tables,
            cut,
            f"risk_{cut}+{left_by(cut, 'other_prices')}",
            f"The other parts, {cut} that unit.",
        )
    return [
        Column(
            "other_prices",
            "Unit cost of the other parts",
            "IF(@part_number=last_part,0,@ranked_price)",
            look.MONEY,
        )
    ]


def _start(cut: str, compared: str) -> str:
    its_own = f"{_VALUES}{'>=' if cut == 'with' else '>'}@first_value.{_CUT_STEPS}"
    others = f"{_VALUES}{compared}@{cut}_value.{_CUT_STEPS}"
    return (
        f"IF(@prices=0,0,@held+IF(@part_number=last_part,SUMPRODUCT(--({its_own})),SUMPRODUCT(--({others}))))"
    )


def _add_trims(page: Page, tables: Tables) -> list[Column]:
    """Trial kits are numbered through: each start, and then its trims."""
    trials = range(1, len(_STARTS) * (_TRIMS + 1) + 1)
    starts = dict(zip(trials[:: _TRIMS + 1], _STARTS, strict=True))

    def risk(column: str) -> list[str]:
        unit = f"MIN(@trim_unit+@{column}.head*INDEX(lent,@trim_part),{MOST_UNITS})"
        gain = f"IF(@trim_move=0,0,INDEX(gains,@trim_part,{unit}))"
        moved = if_weighed(column, f"@{column}.above-@trim_move*{gain}")
        return [risk_of(f"trial_{trial}", column) if trial in starts else moved for trial in trials]

    def of_trims(formula: str) -> list[str | None]:
        return [None if trial in starts else formula.format(before=trial - 1) for trial in trials]

    labels = [f"{trial}: {starts[trial][0]}" if trial in starts else f"{trial}: trimmed" for trial in trials]
    columns = [
        Column("trim_label", "Trial kit", [quoted_text(label) for label in labels], look.WORDS),
        Column(
            "trim_part",
            "Number of the part",
            of_trims("MATCH(MAX(@merit_{before}.all),@merit_{before}.all,0)"),
        ),
        Column(
            "trim_move",
            "Units added",
            of_trims("IF(MAX(@merit_{before}.all)<=0,0,IF(@trim_chance.above<aim,1,-1))"),
        ),
        Column(
            "trim_unit", "Which unit", of_trims("INDEX(@trial_{before}.all,@trim_part)+MAX(@trim_move,0)")
        ),
        *risks("trim", risk),
        Column(
            "trim_cost",
            "Cost, if it passes",
            [f'IF(@trim_chance<aim,"",SUMPRODUCT(@trial_{trial}.all-held,prices))' for trial in trials],
            look.COUNT,
        ),
    ]
    tables.add(
        page,
        len(trials),
        columns,
        "5. A kit that falls short gets the unit that makes up most of that for the money. "
        "One that passes loses the dearest unit that it can spare.",
        _RISK_NOTE,
        in_steps=True,
    )

    def kit(trial: int) -> str:
        if trial in starts:
            _, cut, compared = starts[trial]
            return _start(cut, compared)
        return f"@trial_{trial - 1}+IF(@part_number=@trim_part.{trial},@trim_move.{trial},0)"

    tables.name("trial_kits", f"@trial_1:trial_{trials[-1]}.all")
    kits = [Column(f"trial_{trial}", f"Trial kit {trial}", kit(trial)) for trial in trials]
    trimmed = [trial - 1 for trial in trials if trial not in starts]
    return kits + [_merit(trial, is_start=trial in starts) for trial in trimmed]


def _merit(trial: int, *, is_start: bool) -> Column:
    """How good a part is for the next trim of this kit."""
    kit, chance = f"@trial_{trial}", f"@trim_chance.{trial}"
    risk = f"@trim_risk_0:trim_risk_{MOST_SPARE}.{trial}"

    def chance_after(sign: str, unit: str) -> str:
        return (
            f"SUMPRODUCT(weights,EXP({sign}LOOKUP({unit}+aircraft_down*@lent,unit_numbers,{_GAINS})-{risk}))"
        )

    adding = f"(MIN(aim,{chance_after('', f'{kit}+1')})-{chance})/@prices"
    dropping = f"IF({kit}>@held,IF({chance_after('-', kit)}>=aim,@prices,0),0)"
    idle = "@prices=0" if is_start else f"OR(@prices=0,@trim_move.{trial}=0)"  # No trim was left to make.
    return Column(
        f"merit_{trial}",
        f"Merit of trimming kit {trial}",
        f"IF({idle},0,IF({chance}<aim,{adding},{dropping}))",
        look.TINY,
    )


#: The kits that the planner sees judged, under their labels.
JUDGED = {"This kit": "kit_chosen", "Your kit": "kit_yours", "Owned alone": "held"}


def _add_choice(page: Page, tables: Tables) -> list[Column]:
    cheapest = Column(
        "best_trial",
        "Cheapest trial kit that passes",
        "IF(COUNT(trim_cost)=0,1,MATCH(MIN(trim_cost),trim_cost,0))",
    )
    tables.add(
        page,
        1,
        [cheapest],
        "6. The answer is that kit, unless the owned spares alone are enough. Each is judged afresh.",
    )
    page.row -= 1
    kits = JUDGED.values()
    columns = [
        Column("judged_label", "Kit", [quoted_text(label) for label in JUDGED], look.WORDS),
        Column("judged_units", "Units", [f"SUM({kit})" for kit in kits], look.COUNT),
        Column(
            "judged_bought", "To buy", [f"SUMPRODUCT(({kit}>held)*({kit}-held))" for kit in kits], look.COUNT
        ),
        Column(
            "judged_cost",
            "Cost",
            [f"SUMPRODUCT(({kit}>held)*({kit}-held)*prices)" for kit in kits],
            look.COUNT,
        ),
        *risks("judged", lambda column: [risk_of(kit, column) for kit in kits]),
    ]
    tables.add(page, len(JUDGED), columns, _RISK_NOTE)
    return [
        Column(
            "kit_chosen",
            "This kit",
            f"IF(@judged_chance.{len(JUDGED)}>=aim,@held,INDEX(trial_kits,@part_number,best_trial))",
        ),
        Column("kit_yours", "Your kit", "IF(ISNUMBER(@part_yours),@part_yours,@held)"),
    ]
