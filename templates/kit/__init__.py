"""The war reserve kit workbook, around the made-up squadron or a planner's own parts."""

from cannibal_core.kits import buy_list
from cannibal_core.limits import MAX_AIRCRAFT
from templates.kit import studies, tables
from templates.kit.calls import FOR_TARGET, OF_KIT
from templates.layout import look
from templates.layout.draft import Draft
from templates.layout.fields import SHARE, Answer, Input, whole
from templates.layout.paper import BROOKS
from templates.layout.results import Block, Call, add_report
from templates.layout.settings import add_settings
from templates.layout.start import Opening, add_start
from templates.layout.warnings import add_warnings
from templates.layout.words import chance, first_of, sentence
from templates.samples import examples, kit_parts
from templates.spares import reports
from templates.spares.currency import COST_UNIT, currency_input, currency_of
from templates.spares.demand import IS_SAMPLE, add_demand
from templates.spares.parts import room_for
from templates.spares.settings import OF_DEMAND, add_scenario, settings
from udfs.ordinary.recipe import quoted_text
from udfs.reading.kit_input import PartsInput, read_parts

#: The inputs that the shared edition offers as drop-downs.
VARIED = {"kit_target": [0.8, 0.9, 0.95, 0.99], "donor_count": [0, 1, 2]}

_OPENING = Opening(
    "What is the cheapest set of spares that sees the squadron through an emergency?",
    "Set the inputs here, and paste your list on Parts or Log. "
    "To size a kit by its aircraft and sorties, use deployment.xlsx.",
    BROOKS,
)
_ON_START = ("war_days", "surge")
_OTHER_SETTINGS = (*OF_DEMAND, "max_weight", "max_volume", "optimizer", "holdout_periods", "runs", "seed")
_GROUNDED = Answer("Aircraft grounded on the last day", f"WRS_NORS{OF_KIT}", "on average", name="grounded")


def workbook(*, shared: bool = False) -> bytes:
    return kit_workbook(read_parts(kit_parts.parts_table(), None), 0.9, 1, sample=True, shared=shared)


def kit_workbook(
    read: PartsInput,
    target: float,
    donors: float,
    aircraft: float = 16,
    fill_target: float = 0.85,
    *,
    sample: bool = False,
    shared: bool = False,
) -> bytes:
    """The workbook around these parts, with no values stored yet."""
    draft = Draft("War reserve kit", shared=shared, printed_rows=read.model.table.size)
    start = add_start(draft, _OPENING)
    demand = add_demand(draft, read, sample=sample)
    add_settings(
        draft, "scenario", [*add_scenario(draft, read, _ON_START, _OTHER_SETTINGS), *demand.settings]
    )

    room = read.model.table.size if shared else room_for(read)
    summary = tables.add_summary(draft)
    kit = add_report(draft, reports.kit_report(Call(f"WRS_KIT{FOR_TARGET}", needs="lists_ready"), room))
    start.define("kit", kit.filled("Part", "Quantity"))
    start.define("kit_check", kit.check)
    draft.name_values("The kit", has_kit=f"NOT({kit.is_empty})")
    order = reports.add_order(draft, Call("WRS_ORDER(parts_used,kit,scenario)", needs="has_kit"), room)
    warnings = reports.kit_warnings(
        draft,
        "WRS_WARNINGS(parts_used,scenario,kit,donor_count)",
        "WRS_WARNINGS(parts_used,scenario)",
        "has_kit",
    )
    _check_kit(draft)

    draft.answers(start, _answers(summary, order))
    currency = currency_input(start, currency_of(read), IS_SAMPLE)
    start.inputs([*examples.kit_inputs(target, donors), *settings(read, _ON_START), currency])
    tables.add_tables(draft, start, room, buy_list(read.model, target, donors).part.size)
    if not shared:  # Stored for every drop-down's value, the studies would make it too large to mail.
        start.inputs(_study_inputs(aircraft, fill_target), "These do not size the kit")
        draft.answers(start, [_GROUNDED], "With that fleet")
        start.inputs(studies.switches(read), "Studies (switch off for speed)")
        studies.add_studies(draft, room)
    add_warnings(draft, [*demand.cautions, *warnings], ())
    return draft.finish(
        ["Start", "Scenario", "Parts", "Log", "Owned", "Reading", "Order", "Warnings", "File", "Kit"],
        "War reserve kits",
    )


def _answers(summary: Block, order: Block) -> list[Answer]:
    unlisted = summary.value("Unlisted parts")
    counted = sentence("With parts not on the list counted: {chance}.", chance=chance(f"kit_rate*{unlisted}"))
    whose = f'=IF({IS_SAMPLE},"These are the made-up sample.","From "&demand_source&".")'
    return [
        Answer(
            "Cost of the kit",
            summary.value("Cost"),
            COST_UNIT,
            look.COUNT,
            "kit_cost",
            "The units that you own are free.",
        ),
        Answer(
            "Chance of meeting every demand",
            summary.value("Rate"),
            "chance",
            look.PERCENT,
            "kit_rate",
            f'=IF(IFERROR({unlisted},1)<{reports.NO_UNLISTED},{counted},"With the donor aircraft below.")',
        ),
        Answer(
            "Proven cheapest?",
            summary.value("Proven best"),
            "",
            look.ANY,
            note="If not, Summary gives the gap.",
        ),
        Answer(
            "Units to buy",
            f"IF(ISERROR(order_total),order_total,SUM({order.column('To buy')}))",
            "units",
            look.COUNT,
            note="The sheet Order lists them.",
        ),
        Answer("Warnings", "caution_count", "", look.COUNT, note="Read them on the sheet Warnings."),
        Answer("Parts considered", summary.value("Parts"), "parts", look.COUNT, "part_count", whose),
    ]


def _study_inputs(aircraft: float, fill_target: float) -> list[Input]:
    return [
        Input(
            "Fleet, to count those grounded",
            "aircraft_count",
            aircraft,
            "aircraft",
            "More flying goes in Surge, above.",
            whole(1, MAX_AIRCRAFT),
        ),
        Input(
            "Peacetime fill rate goal",
            "fill_goal",
            fill_target,
            "of units",
            "From supply policy. Only Joint uses it.",
            SHARE,
            look.PERCENT,
        ),
    ]


def _check_kit(draft: Draft) -> None:
    """The memo's data were never published, so the kit is checked against itself by other routes."""
    wrong_total = quoted_text("The order list does not add up to the kit's cost.")
    draft.check("The order's total", first_of(("ABS(order_total-kit_cost)>=0.01", wrong_total)))
    if draft.shared:  # A check cannot hold a stored answer, since the first check reads all of those.
        return
    wrong_rate = quoted_text("The kit's quantities do not give the rate on Start.")
    rate = "WRS_RATE(parts_used,kit,donor_count,scenario)"
    draft.check("The rate, from the kit's quantities", first_of((f"ROUND({rate}-kit_rate,4)<>0", wrong_rate)))
