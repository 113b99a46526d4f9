"""The figures on the deployment's brief, and the checks of one against another."""

from templates.deployment.calls import BY_GOAL
from templates.deployment.tables import Tables
from templates.layout.draft import Draft
from templates.layout.fields import Answer
from templates.layout.look import ANY, COUNT, FINE_PERCENT, MONEY, ONE, TWO
from templates.layout.results import Block
from templates.layout.words import OK, failures, first_of, percent, sentence

_ROUNDING = "1E-9"


def add_figures(draft: Draft, tables: Tables) -> None:
    note = "An error here is explained on the sheet Checks, or means that there is no kit."
    page = draft.workings("Figures", [40, 16, 18, 50], "The figures on the brief", note)
    page.figures(_of_days(tables), "The days, with the quantities used")
    page.figures(_of_kit(tables), "The quantities used")
    page.figures(_of_best_kit(tables), "The best kit")
    _add_checks(draft)


def _with_kit(formula: str) -> str:
    """A sum or a least value over an empty table is 0, which would pass for an answer."""
    return f"IF(has_kit,{formula},NA())"


def _of_days(tables: Tables) -> list[Answer]:
    daily = tables.daily
    confidence, unaided = daily.column("Confidence"), tables.without.column("Confidence")
    worst_row = f"MATCH(worst_confidence,{confidence},0)"

    def over_days(function: str, header: str, days: Block = daily) -> str:
        return f"IF({days.is_empty},NA(),{function}({days.column(header)}))"

    def on_worst_day(cells: str) -> str:
        return f"INDEX({cells},{worst_row})"

    rows = {
        "worst_confidence": (
            "Confidence of the worst day",
            over_days("MIN", "Confidence"),
            "chance",
            FINE_PERCENT,
        ),
        "worst_day": ("That day", on_worst_day(daily.column("Day")), "", ANY),
        "worst_up": ("Aircraft up on it", on_worst_day(daily.column("Aircraft up")), "on average", TWO),
        "owned_confidence": (
            "With the owned spares alone",
            over_days("MIN", "Confidence", tables.without),
            "chance",
            FINE_PERCENT,
        ),
        "owned_day": ("Their worst day", f"MATCH(owned_confidence,{unaided},0)", "", ANY),
        "sorties_planned": ("Sorties planned", over_days("SUM", "Sorties planned"), "sorties", ONE),
        "sorties_expected": ("Sorties expected", over_days("SUM", "Sorties expected"), "sorties", ONE),
        "cann_count": ("Cannibalizations, at least", over_days("SUM", "Cannibalizations"), "in all", ONE),
    }
    return [
        *(Answer(*row, name, "From Daily.") for name, row in rows.items()),
        Answer(
            "No part that the list lacks leaves it short",
            tables.summary.value("Unlisted parts"),
            "chance",
            FINE_PERCENT,
            "unlisted_chance",
            "100% where the list has parts with no demand, or is said to be whole.",
        ),
        Answer(
            "The worst day, with those parts counted",
            "worst_confidence*unlisted_chance",
            "chance",
            FINE_PERCENT,
            "briefed_chance",
            "The one times the other.",
        ),
        Answer(
            "Days short",
            f"days_planned-unlisted_chance*SUM({confidence})",
            "on average",
            TWO,
            "days_short",
            "Each day's chance of too few aircraft, added up.",
        ),
        Answer(
            "Parts never leave it short",
            f'IFERROR(unlisted_chance*{tables.simulation.value("Never under needed")},"not simulated")',
            "chance",
            FINE_PERCENT,
            "never_short",
            "From Simulation, and likewise with those parts counted.",
        ),
    ]


def _of_kit(tables: Tables) -> list[Answer]:
    kit, loads, to_buy = tables.kit, tables.loads, tables.order.column("To buy")

    def load(header: str) -> str:
        return f'IF({loads.count(header)}=part_count,SUM({loads.column(header)}),"not given")'

    owned_along = f"SUM({kit.column('To pack')})-SUM({to_buy})"
    rows = {
        "part_count": ("Parts considered", kit.count("Quantity"), "parts", COUNT),
        "units_owned": ("Spares owned", f"SUM({kit.column('Owned')})", "units", COUNT),
        "owned_along": ("Of those, packed", owned_along, "units", COUNT),
        "units_bought": ("Units to buy", f"SUM({to_buy})", "units", COUNT),
        "parts_bought": ("Parts to buy", f'COUNTIF({to_buy},">0")', "parts", COUNT),
        "units_from_home": ("From the home shelf", f"SUM({loads.column('From home')})", "units", ONE),
        "kit_weight": ("Weight", load("Weight"), "as on Parts", ONE),
        "kit_volume": ("Cube", load("Volume"), "as on Parts", ONE),
    }
    return [
        *(
            Answer(label, _with_kit(formula), unit, style, name, "From Kit and Order.")
            for name, (label, formula, unit, style) in rows.items()
        ),
        Answer("Your own quantities", "COUNT(own_quantities)", "parts", COUNT, "own_count", "From Kit."),
    ]


def _of_best_kit(tables: Tables) -> list[Answer]:
    rows = {
        "best_cost": ("Cost", "=currency_name", MONEY),
        "best_confidence": ("Confidence", "chance", FINE_PERCENT),
        "best_proven": ("Proven best", "", ANY),
        "best_gap": ("Gap", "", FINE_PERCENT),
    }
    return [
        Answer(row, tables.summary.value(row), unit, style, name, "From the kit's summary, on Calls.")
        for name, (row, unit, style) in rows.items()
    ]


def _add_checks(draft: Draft) -> None:
    """Each passes while there is no answer, since the check of some table says why."""
    unanswered = ("ISERROR(worst_confidence+order_total)", OK)
    missed = sentence("These quantities miss the goal of {goal}.", goal=percent("confidence_goal"))
    excesses = {
        _exceeds("order_total", "kit_budget"): "These quantities cost more than the budget.",
        _exceeds("kit_weight", "max_weight"): "These quantities weigh more than the limit.",
        _exceeds("kit_volume", "max_volume"): "These quantities take more room than the limit.",
    }
    verdict = first_of(
        unanswered,
        (f"AND({BY_GOAL},worst_confidence<confidence_goal-{_ROUNDING})", missed),
        *failures(excesses),
    )
    draft.check("The goal and the limits", verdict)
    differences = {
        "ROUND(order_total-best_cost,2)<>0": "The order list does not add up to the kit's cost.",
        "ROUND(worst_confidence-best_confidence,4)<>0": "The days do not give the kit's confidence.",
    }
    verdict = first_of(unanswered, ("own_count>0", OK), *failures(differences))
    draft.check("The order and the days agree with the kit", verdict)


def _exceeds(load: str, limit: str) -> str:
    return f'IF({limit}="",FALSE,N({load})>{limit}*(1+{_ROUNDING}))'
