"""The sheet Scenario: the settings that every kit function takes, but those that stand on the first sheet."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from cannibal_core.kits.inputs.scenario import WORDS
from cannibal_core.limits import MAX_PERIODS, MAX_RUNS, MAX_SEED, MAX_VMR
from cannibal_hosts.files.xlsx.areas import Area
from templates.layout import look
from templates.layout.draft import Draft
from templates.layout.fields import SHARE, YES_NO, Input, Rule, one_of, whole
from templates.layout.settings import Setting, check_strays
from udfs.ordinary.recipe import quoted_text
from udfs.reading.kit_input import LOG_ALONE, PartsInput

_WATCHED = Area(1, 1, 200, 26)  # Where a planner might type a further setting.
_STYLES = (look.WORDS, look.WORDS, look.ANY, look.WORDS, look.WORDS)
#: Each setting as an input of the same name. One with no value here is blank unless the planner set it.
SETTINGS = {
    item.name: item
    for item in (
        Input(
            "Length of the emergency", "war_days", 30, "days", "From the order: the time without resupply."
        ),
        Input("Surge", "surge", 1, "times peacetime", "Wartime over peacetime sorties a day."),
        Input(
            "Flying at home",
            "home_hours",
            None,
            "hours a day",
            "The fleet's flying hours a day over the months of the demand history. "
            "Not needed with demand per flying hour.",
        ),
        Input(
            "Down for maintenance",
            "maintenance",
            None,
            "of aircraft; blank for none",
            "The share of the aircraft that wait for no part, yet are down. From the monthly report: "
            "NMCM / (MC + NMCM).",
            SHARE,
            look.PERCENT,
        ),
        Input(
            "Resupply starts after",
            "resupply_from",
            None,
            "days; blank for never",
            "From the order: the days after arrival at which resupply starts. 0 is at once.",
        ),
        Input(
            "Resupply takes",
            "war_resupply_days",
            None,
            "days; blank: as on Parts",
            "From the supply plan: one time for all parts. Blank takes each part's resupply_days.",
        ),
        Input(
            "Base repair starts after",
            "repair_from",
            None,
            "days; blank for never",
            "From the order: the days after arrival at which the repair shop works. 0 is at once.",
        ),
        Input(
            "Repair and resupply times",
            "times",
            "fixed",
            "",
            "fixed, or exponential where they vary widely.",
            one_of(*WORDS["times"]),
        ),
        Input(
            "Most sorties of one aircraft",
            "max_sorties",
            3,
            "a day",
            "From operations. It limits what the aircraft that are up can make good.",
        ),
        Input(
            "Demand model for a history",
            "demand_model",
            "calibrated",
            "",
            "calibrated learns from the history. memo is the model of 1968.",
            one_of(*WORDS["demand_model"]),
        ),
        Input(
            "Span of the demands column",
            "history_days",
            None,
            "days",
            "Only where Parts has a demands column.",
        ),
        Input(
            "Lumpiness of demand",
            "vmr",
            None,
            "",
            "Its variance over its mean, from DEMAND_VMR. 1 if blank. The calibrated model finds its own.",
            Rule("decimal", "1", str(MAX_VMR), "1 or more"),
        ),
        Input(
            "Weight limit",
            "max_weight",
            None,
            "as on Parts; blank for none",
            "From the airlift plan: the most that the kit may weigh. Parts needs a column weight.",
            style=look.COUNT,
        ),
        Input(
            "Cube limit",
            "max_volume",
            None,
            "as on Parts; blank for none",
            "From the airlift plan: the room on the kit's pallets. Parts needs a column volume.",
            style=look.ONE,
        ),
        Input(
            "The list has every part",
            "all_parts",
            None,
            "yes or no",
            "yes only if the aircraft has no part that could ground it and is not listed.",
            YES_NO,
        ),
        Input(
            "Optimizer",
            "optimizer",
            "exact",
            "",
            "exact proves the cheapest kit. marginal is the method of 1968.",
            one_of(*WORDS["optimizer"]),
        ),
        Input(
            "Periods held out",
            "holdout_periods",
            None,
            "periods",
            "For the backtest. Blank for 12, or a third of the history.",
            whole(1, MAX_PERIODS),
        ),
        Input(
            "Runs of the simulation",
            "runs",
            None,
            "runs",
            "10,000 if blank, or fewer for a long list.",
            whole(100, MAX_RUNS),
        ),
        Input("Seed", "seed", 1, "", "For the simulation.", whole(0, MAX_SEED)),
    )
}
#: How demand is estimated, which any kit workbook needs.
OF_DEMAND = ("all_parts", "demand_model", "history_days", "vmr")


def settings(read: PartsInput, names: Iterable[str]) -> list[Input]:
    """These settings as inputs, with the values that the planner gave."""
    return [
        replace(SETTINGS[name], value=_given(read, name)) if name in read.typed else SETTINGS[name]
        for name in names
    ]


def _given(read: PartsInput, name: str) -> float | str | None:
    value: float | str | None = getattr(read.model.scenario, name)
    return ("yes" if value else "no") if isinstance(value, bool) else value


def add_scenario(
    draft: Draft,
    read: PartsInput,
    on_first_sheet: Sequence[str],
    others: Sequence[str],
    options: Sequence[Input] = (),
) -> list[Setting]:
    """Returns the settings, with any further ones that the planner gave. ``options`` are not among them."""
    first_sheet = draft.book.sheetnames[1]  # After the checks, which a draft begins with.
    note = f"A blank takes its default. The commonest settings are on {first_sheet}."
    page = draft.page("Scenario", [28, 20, 12, 23, 78], "The settings", note)
    top = page.row
    names = list(dict.fromkeys([*on_first_sheet, *others, *filter(SETTINGS.__contains__, read.typed)]))
    here = settings(read, names[len(on_first_sheet) :])
    for title, items in {"The workbook": options, "The model": here}.items():
        if items:
            page.heading([title, "Setting", "Value", "Unit", "Where to find it"], _STYLES)
        for item in items:
            cells = page.record([item.label, item.name, None, item.unit or None, item.note], _STYLES)
            cells[2].number_format = item.style
            page.fill_input(cells[2], item)

    remedy = f"Every setting has a cell of its own: there, on {first_sheet} or on Reading."
    check_strays(draft, page, _WATCHED._replace(top=top), remedy)
    return [(name, _value(name)) for name in names]


def _value(name: str) -> str:
    """The functions get a log as a parts table, and cannot tell that it came alone."""
    if name not in LOG_ALONE:
        return name
    return f'IF({name}<>"",{name},IF(demand_source="Log",{quoted_text(LOG_ALONE[name])},""))'
