"""The order that a planner types on the page Kit, and its checks."""

from cannibal_core.kits.inputs.programme import MAX_PROGRAMME_DAYS
from cannibal_core.limits import MAX_AIRCRAFT
from templates.field.demand import MOST_SPARE
from templates.field.frame import input_faults
from templates.field.lists import add_lists
from templates.field.tables import Tables
from templates.layout import look
from templates.layout.draft import Draft
from templates.layout.fields import SHORT_TEXT, Input, Rule, whole
from templates.layout.words import failures, first_of

_MOST_SORTIES, _HOURS_A_DAY = 3, 24  # Of one aircraft in a day.
_AIRCRAFT = whole(1, MAX_AIRCRAFT)
_DAYS = Rule("decimal", "0", str(MAX_PROGRAMME_DAYS), f"from 0 to {MAX_PROGRAMME_DAYS:,} days")
REQUIRED = (
    Input("Aircraft sent", "aircraft_sent", 6, "aircraft", "From the deployment order.", _AIRCRAFT),
    Input("Must be up", "aircraft_needed", 4, "aircraft", "The rest may be down, and give parts.", _AIRCRAFT),
    Input(
        "Goal",
        "confidence_goal",
        0.9,
        "chance, on each day",
        "The chance that enough aircraft are up on the worst day.",
        Rule("decimal", "0.01", "0.9999", "a chance from 1% to 99.99%"),
        look.PERCENT,
    ),
)
OPTIONAL = (
    Input(
        "Down for maintenance",
        "maintenance",
        0.1,
        "blank for none",
        "Of the aircraft that wait for no part. From a report: NMCM / (MC + NMCM).",
        Rule("decimal", "0", "0.9", "a share from 0% to 90%"),
        look.PERCENT,
    ),
    Input(
        "Resupply starts after",
        "resupply_from",
        10,
        "days; blank for never",
        "Days after arrival. 0 is at once.",
        _DAYS,
    ),
    Input(
        "Resupply takes",
        "war_resupply_days",
        8,
        "days",
        "From a demand to its delivery, for every part.",
        _DAYS,
    ),
    Input(
        "Variance-to-mean ratio",
        "vmr",
        1,
        "of demand; 1 if blank",
        "1 where demands come singly and at random. More where they come in bursts.",
        Rule("decimal", "1", "20", "a ratio from 1 to 20"),
    ),
)
CURRENCY = Input(
    "Costs are in", "currency_name", "dollars", "", "The word for the money of Unit cost.", SHORT_TEXT
)


def check_inputs(draft: Draft, tables: Tables) -> list[str]:
    """Add the forms, and return the references of the verdicts on them and on the order."""
    together = failures(
        {
            "aircraft_needed>aircraft_sent": "On Kit, more aircraft must be up than are sent.",
            f"aircraft_sent-aircraft_needed>{MOST_SPARE}": (
                f"On Kit, at most {MOST_SPARE} more aircraft may be sent than must be up. "
                "More need the add-in: see Start."
            ),
            "AND(ISNUMBER(resupply_from),ISBLANK(war_resupply_days))": (
                'On Kit, resupply starts, so "Resupply takes" needs its days.'
            ),
            f"MAX(phase_sorties)>{_MOST_SORTIES}*aircraft_sent": (
                f"A phase on Flying has over {_MOST_SORTIES} sorties a day for each aircraft sent. "
                "If that is meant, type fewer and longer ones: only the hours count."
            ),
            f"MAX(phase_hours)>{_HOURS_A_DAY}*aircraft_sent": (
                f"A phase on Flying has over {_HOURS_A_DAY} hours a day for each aircraft sent. "
                "Sortie hours are those of one sortie."
            ),
        }
    )
    order = first_of(*input_faults("Kit", [*REQUIRED, *OPTIONAL], OPTIONAL), *together)
    return [*add_lists(draft, tables), draft.check("The inputs on Kit", order)]
