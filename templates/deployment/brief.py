"""The deployment's brief: its sentences, its chart and its panels."""

from collections.abc import Sequence

from templates.deployment.calls import BY_GOAL
from templates.deployment.order import LABELLED, unusual_settings
from templates.deployment.savings import Change
from templates.deployment.tables import Tables
from templates.layout import charts, points
from templates.layout.brief import TOP_TEN, Brief
from templates.layout.charts import Axis, Chart, share_axis
from templates.layout.draft import Draft
from templates.layout.look import ANY, COUNT, ONE, PERCENT, WHOLE_PERCENT, WORDS
from templates.layout.one_page import Panel
from templates.layout.paper import BROOKS
from templates.layout.results import Block
from templates.layout.start import Opening
from templates.layout.words import chance, counted, first_of, number, percent, sentence, when
from templates.spares.demand import IS_SAMPLE
from templates.spares.reports import NO_UNLISTED
from udfs.ordinary.recipe import quoted_text

_QUESTION = "Which spares does this deployment need, and what do they cost?"
_HOW = "Type the order here and on Flying. Clear Parts and Log first, then copy your list and paste it at A1."
_HOW_SHARED = "Pick the goal, and the aircraft that must be up."
_MIDDLE_WIDTHS, _RIGHT_WIDTHS = (28, 12, 12), (27, 7, 11, 9)
_FLEET_ROWS, _SHORTAGE_ROWS = 6, 8
_HAS_UNLISTED = f"unlisted_chance<{NO_UNLISTED}"
_FROM_HOME = "units_from_home>0"
_NEVER_SHORT = "MIN(ROUNDDOWN(never_short,2),0.99)"  # No number of runs shows that it is certain.

_WORDS = {
    "cost": f'{number("order_total")}&IF(currency_name="",""," "&currency_name)',
    "chance": chance("briefed_chance"),
    "listed_chance": chance("worst_confidence"),
    "goal": percent("confidence_goal"),
    "days": counted("days_planned", "day", "days"),
    "short": number("days_short", 1),
    "never": percent(_NEVER_SHORT),
    "units": counted("units_bought", "unit", "units"),
    "parts": counted("parts_bought", "part", "parts"),
    "home": counted("ROUNDUP(units_from_home,0)", "unit", "units"),
    "own": counted("own_count", "part", "parts"),
    "planned": number("sorties_planned"),
    "best_cost": number("best_cost"),
    "best_chance": chance("best_confidence*unlisted_chance"),
    "best_listed_chance": chance("best_confidence"),
    "gap": f'{number("ROUNDUP(100*best_gap,1)", 1)}&"%"',
}


def _say(template: str, **more: str) -> str:
    return sentence(template, **_WORDS, **more)


_SPEND = _say("Spend {cost} on spares to keep {aircraft_needed} of the {aircraft_sent} aircraft up: ")
_CHANCE = first_of(
    (_HAS_UNLISTED, _say("{chance} sure with unlisted parts counted, and {short} days short.")),
    otherwise=_say("at least {chance} sure on each of the {days}, and {short} days short."),
)
_NO_KIT = first_of(
    (
        BY_GOAL,
        _say(
            "Out of reach: no kit keeps {aircraft_needed} of the {aircraft_sent} aircraft up with a chance "
            "of {goal} on each day."
        ),
    ),
    otherwise=quoted_text("Out of reach: no kit stays within this budget and these limits."),
)
_PROOF = first_of(
    ("own_count>0", _say("The best kit costs {best_cost} and gives {best_chance}.")),
    (_HAS_UNLISTED, _say("The listed parts alone give {listed_chance}.")),
    (
        'best_proven="yes"',
        f'IF({BY_GOAL},"No cheaper kit meets the goal.","No kit within the budget does better.")',
    ),
    (BY_GOAL, _say("No kit that meets the goal is over {gap} cheaper.")),
    otherwise=quoted_text("It is the best that was found within the budget."),
)
_SUPPORT = "&".join(
    [
        _say("Buy {units} of {parts}"),
        when(_FROM_HOME, _say(" and take about {home} from the home shelf")),
        _say(", to fly {planned} sorties. "),
        when(
            "ISNUMBER(never_short)", _say("Maintenance aside, the chance of never falling short is {never}. ")
        ),
        _PROOF,
    ]
)
_CAUTIONS = [
    when("out_of_reach", "kit_reason"),
    when(
        f"NOT({BY_GOAL})",
        _say(
            "The budget is used, and not the goal. The tables of aircraft to send and of savings are for the "
            "{best_listed_chance} that it buys."
        ),
    ),
    when(
        "AND(own_count>0,has_kit)",
        _say(
            "This brief uses your own quantities for {own}, from the sheet Kit, in place of the best kit's."
        ),
    ),
    when(
        "AND(own_count>0,NOT(has_kit))", quoted_text("With no kit, your own quantities on Kit are not used.")
    ),
    when(
        _FROM_HOME,
        _say(
            "The answer counts on about {home} of peacetime stock going along from the home shelf, which the "
            "sheet Kit lists. Their weight and cube are not in the kit's."
        ),
    ),
    when(
        _HAS_UNLISTED,
        quoted_text(
            "The goal, and the tables of aircraft to send and of savings, count only the listed parts."
        ),
    ),
]
_LIMITS = quoted_text(
    "The goal holds for each day by itself. Days short is the number of days on which too few aircraft are "
    "up, on average. Shortages are gathered on as few aircraft as can be, by cannibalizing."
)


def new_brief(draft: Draft, *, sample: bool) -> Brief:
    opening = Opening(_QUESTION, _HOW_SHARED if draft.shared else _HOW, f"{BROOKS}, extended")
    return Brief(draft, opening, _RIGHT_WIDTHS, middle_widths=_MIDDLE_WIDTHS, sample=sample)


def fill_brief(
    draft: Draft, brief: Brief, tables: Tables, changes: Sequence[Change], cautions: Sequence[str]
) -> None:
    sample = when(IS_SAMPLE, '"Sample: "')
    own = when("own_count>0", '"Your own kit: "')
    brief.say(
        f"{sample}&IF(out_of_reach,{_NO_KIT},{own}&{_SPEND}&{_CHANCE})",
        f"IF(out_of_reach,{_way_out(tables.fleet)},{_SUPPORT})",
    )
    brief.cover("demand_period")
    _add_assumptions(brief.left)
    _add_chart(draft, brief, tables)
    _add_fleet(brief.right, tables.fleet)
    _add_shortages(brief.right, tables.shortages)
    _add_outlook(brief.below_left)
    _add_savings(brief.below_middle, changes)
    _add_purchases(brief.below_right, tables.order)

    brief.warn([*_CAUTIONS, *cautions, *tables.warnings, unusual_settings(), _LIMITS], LABELLED)


def _way_out(fleet: Block) -> str:
    """The fewest aircraft that can meet the goal, where the table of them has any."""
    row = f"MATCH(TRUE,ISNUMBER({fleet.column('Cost')}),0)"
    sent, cost = (f"INDEX({fleet.column(header)},{row})" for header in ("Aircraft", "Cost"))
    send = sentence("Sending {sent} aircraft would do, with a kit for {cost}. ", sent=sent, cost=number(cost))
    return f'IFERROR({send},"")&"The warnings below say what stands in the way."'


def _add_assumptions(panel: Panel) -> None:
    panel.heading("From the lists")
    panel.figure("Length", "days_planned", "days, from Flying")
    panel.figure("Sorties planned", "sorties_planned", "in all, from Flying", COUNT)
    panel.figure("Parts considered", "listed_parts", '="from "&demand_source', COUNT)


def _add_chart(draft: Draft, brief: Brief, tables: Tables) -> None:
    lines = {
        "Day": tables.daily.column("Day"),
        "This kit": tables.daily.column("Confidence"),
        "Owned": tables.without.column("Confidence"),
    }
    goal = ("Goal", f"IF({BY_GOAL},confidence_goal,best_confidence)")
    chart = Chart(
        "Each day's chance that enough are up",
        points.sampled(draft, lines, level=goal, factor="unlisted_chance"),
        Axis("Day of the deployment"),
        share_axis("Chance"),
        [points.mark(draft, sentence("Worst: day {worst_day}"), "worst_day", "briefed_chance", side="b")],
    )
    charts.lines(brief.page, brief.chart_place, chart)


def _add_fleet(panel: Panel, fleet: Block) -> None:
    """A longer table ends at the first fleet that meets the goal, so its last rows are shown."""
    panel.heading("To send, for the same sorties", "At best", "Kit cost", "Weight")
    for line in range(1, _FLEET_ROWS + 1):
        row = f"MAX(0,{fleet.count('Aircraft')}-{_FLEET_ROWS})+{line}"
        sent, at_best, cost, weight = (
            f"INDEX({fleet.column(header)},{row})" for header in ("Aircraft", "At best", "Cost", "Weight")
        )
        label = f'{sent}&" aircraft"&IF({sent}=aircraft_sent,", as ordered","")'
        empty = when('fleet_on<>"yes"', '"Switched off, on Scenario"') if line == 1 else '""'
        values = [
            f'=IF({sent}="",{empty},{label})',
            f"=MIN(ROUNDDOWN(1*{at_best},3),0.999)",
            f'=IF(AND(ISTEXT({cost}),N({at_best})>savings_goal),"over a limit",{cost})',
            f"=1*{weight}",
        ]
        panel.record(values, [WORDS, PERCENT, COUNT, COUNT])


def _described(block: Block, row: int) -> str:
    return f'TRIM({block.cell("Part", row)}&" "&LEFT({block.cell("Description", row)},22))'


def _add_shortages(panel: Panel, shortages: Block) -> None:
    panel.heading("Likeliest to ground an aircraft", "In kit", "Runs short", "On day")
    for row in range(1, _SHORTAGE_ROWS + 1):
        figures = [
            f"={shortages.cell(header, row)}" for header in ("Quantity", "Chance of shortage", "Worst day")
        ]
        panel.record([f"={_described(shortages, row)}", *figures], [WORDS, COUNT, PERCENT, ANY])


def _add_outlook(panel: Panel) -> None:
    never = f'IF(simulation_on="yes",{_NEVER_SHORT},"off")'
    panel.heading("With this kit")
    panel.figure("Days short", "days_short", "on average", ONE)
    panel.figure("Never short for parts", never, "chance, maintenance aside", WHOLE_PERCENT)
    panel.figure("Sorties expected", "sorties_expected", "in all", ONE)
    panel.figure("Cannibalizations expected", "cann_count", "in all, at least", ONE)
    panel.figure("Weight", "kit_weight", "as on Parts", COUNT)
    panel.figure("Cube", "kit_volume", "as on Parts", ONE)
    panel.figure("Spares to buy", "units_bought", "units", COUNT)
    panel.figure("Spares already owned", "owned_along", '="units, of "&units_owned', COUNT)
    panel.figure("From the home shelf", "ROUNDUP(units_from_home,0)", "units, on average", COUNT)
    panel.figure("Buying nothing", "owned_confidence*unlisted_chance", '="chance on day "&owned_day', PERCENT)


def _add_savings(panel: Panel, changes: Sequence[Change]) -> None:
    panel.heading("What a change would save", "Kit cost", "Saves")
    for change in changes:
        panel.record([f"={change.label}", f"={change.cost}", f"={change.saves}"], [WORDS, COUNT, COUNT])


def _add_purchases(panel: Panel, order: Block) -> None:
    panel.heading("The dearest purchases", "To buy", "Cost", "Share")
    for row in range(1, TOP_TEN + 1):
        units, cost = order.cell("To buy", row), order.cell("Cost", row)
        values = [_described(order, row), units, cost, f"{cost}/order_total"]
        panel.record([f"={when(f'N({units})>0', value)}" for value in values], [WORDS, COUNT, COUNT, PERCENT])
