"""What a planner types: the order on the brief, its phases on Flying, and the rarer settings."""

from dataclasses import dataclass
from string import ascii_uppercase

import numpy as np

from cannibal_core.kits.inputs.programme import Programme
from cannibal_core.limits import MAX_AIRCRAFT
from templates.layout import look
from templates.layout.brief import Brief
from templates.layout.draft import Draft
from templates.layout.fields import AMOUNT, SHARE, Input, one_of, whole
from templates.layout.lists import PastedList, add_list, unchanged_columns
from templates.layout.page import Page
from templates.layout.rows import Value
from templates.layout.settings import Setting
from templates.layout.words import literal, sentence, when
from templates.spares.currency import currency_input, currency_of
from templates.spares.demand import IS_SAMPLE
from templates.spares.settings import OF_DEMAND, SETTINGS, add_scenario, settings
from udfs.ordinary.recipe import quoted_text
from udfs.reading.kit_input import PartsInput

_ON_BRIEF = (
    *("maintenance", "resupply_from", "war_resupply_days", "repair_from", "home_hours"),
    *("max_weight", "max_volume"),
)
_ASSUMPTIONS = ("times", "max_sorties", *OF_DEMAND, "optimizer")
_OTHER_SETTINGS = (*_ASSUMPTIONS, "runs", "seed")
#: The settings that a brief calls by their labels. The others' names are ordinary words.
LABELLED = [SETTINGS[name] for name in (*_ON_BRIEF, *_OTHER_SETTINGS) if "_" in name or name == "vmr"]
#: What is slow on a long list: each one's label, the most parts for which it is quick, and what it does.
_SLOW = {
    "fleet": ("Work out how many to send", 500, "It buys a kit for each of six fleets."),
    "savings": ("Work out the savings", 150, "They buy up to seven more kits."),
    "simulation": ("Simulate the deployment", 150, "It gives the chance that parts never leave it short."),
}
_PHASE_COLUMNS = {
    "days": "The length of the phase, in whole days.",
    "sorties": "The sorties a day by the whole detachment.",
    "sorties_per_aircraft": "Or: the sorties a day for each aircraft sent. Sending more then flies more.",
    "sortie_hours": "The flying hours of one sortie.",
}


@dataclass(frozen=True)
class Order:
    """``needed`` of the ``aircraft`` must be up. A ``budget`` stands in for the ``confidence``."""

    programme: Programme
    aircraft: float
    needed: float
    confidence: float | None
    budget: float | None = None

    @property
    def days(self) -> int:
        return int(np.nansum(np.asarray(self.programme.days, dtype=float)))


def add_order(draft: Draft, brief: Brief, read: PartsInput, given: Order) -> PastedList:
    """Returns the list of the phases."""
    brief.left.heading("The order")
    for item in (*_inputs(given), *settings(read, _ON_BRIEF)):
        brief.left.input(item)
    flying = _flying(given.programme)
    add_list(draft, flying)
    return flying


def check_samples(brief: Brief, read: PartsInput, given: Order, flying: PastedList) -> None:
    phases = {f"{header} on Flying": formula for header, formula in unchanged_columns(flying).items()}
    for number, phase in enumerate(flying.rows[1:], 1):  # A shorter order, typed over it, leaves its last.
        criteria = [
            f"Flying!${letter}:${letter},{literal(figure)}"
            for letter, figure in zip(ascii_uppercase, phase, strict=False)
            if isinstance(figure, float)
        ]
        phases[f"phase {number} on Flying"] = f"COUNTIFS({','.join(criteria)})>0"
    brief.check_samples(f"NOT({IS_SAMPLE})", [*_inputs(given), *settings(read, _ON_BRIEF)], phases)


def _inputs(given: Order) -> list[Input]:
    fleet = whole(1, MAX_AIRCRAFT)
    return [
        Input(
            "Aircraft sent",
            "aircraft_sent",
            given.aircraft,
            "aircraft",
            "From the order. Its days and sorties go on the sheet Flying.",
            fleet,
        ),
        Input(
            "Must be up",
            "aircraft_needed",
            given.needed,
            "aircraft",
            "From the order. The rest may be down, and give parts.",
            fleet,
        ),
        Input(
            "Goal",
            "confidence_goal",
            given.confidence,
            "chance, on each day",
            "The commander's: how sure it must be, on the worst day, that so many are up.",
            SHARE,
            look.PERCENT,
        ),
        Input(
            "Or a budget",
            "kit_budget",
            given.budget,
            '=IF(currency_name="","",currency_name&"; ")&"blank for none"',
            "From finance: the most to spend. While there is one, the goal is not used.",
            AMOUNT,
            look.COUNT,
        ),
    ]


def _flying(programme: Programme) -> PastedList:
    phases = np.size(programme.days)
    columns: list[list[Value]] = []
    for name in _PHASE_COLUMNS:
        figures = getattr(programme, name)
        figures = np.full(phases, np.nan) if figures is None else np.asarray(figures, dtype=float)
        columns.append([name, *(None if np.isnan(figure) else figure for figure in figures.tolist())])
    return PastedList(
        "Flying",
        "One row for each phase of the deployment, in their order.",
        list(zip(*columns, strict=True)),
        [look.ANY] * len(columns),
        _PHASE_COLUMNS,
        dict.fromkeys(_PHASE_COLUMNS, AMOUNT),
        sample=False,  # Its phases are typed over.
        kind="flying",
    )


def _switched(switch: str, most: int) -> str:
    is_on = f'OR({switch}="yes",AND({switch}<>"no",IFERROR(listed_parts,0)<={most}))'
    return f'IF({is_on},"yes","no")'


def unusual_settings() -> str:
    """The formula that tells of each assumption on the sheet Scenario that is not the usual one."""
    changed = []
    for name in _ASSUMPTIONS:
        usual = literal(SETTINGS[name].value or "")
        words = quoted_text(f'; "{SETTINGS[name].label}" is ')
        changed.append(when(f'AND({name}<>"",{name}<>{usual})', f"{words}&{name}"))
    listed = f"MID({'&'.join(changed)},3,999)"
    return when(f'{listed}<>""', sentence("On the sheet Scenario, {listed}.", listed=listed))


def add_options(draft: Draft, page: Page, read: PartsInput) -> list[Setting]:
    """The sheet Scenario. Defines ``fleet_on`` and the like, which are yes or no. Returns the settings."""
    switches = [
        Input(
            label,
            f"run_{name}",
            "auto",
            "yes, no or auto",
            f"{note} auto is yes for up to {most:,} parts.",
            one_of("yes", "no", "auto"),
        )
        for name, (label, most, note) in _SLOW.items()
    ]
    draft.name_values(
        "What is switched on",
        **{f"{name}_on": _switched(f"run_{name}", most) for name, (_, most, _) in _SLOW.items()},
    )
    currency = currency_input(page, currency_of(read), IS_SAMPLE)
    return add_scenario(draft, read, _ON_BRIEF, _OTHER_SETTINGS, [currency, *switches])
