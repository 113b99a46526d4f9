"""The deployment workbook: from the order and the parts to the kit, its days and its order list."""

from cannibal_core.kits.inputs.programme import Programme
from templates.deployment import brief as brief_sheet
from templates.deployment import figures, order, savings, tables
from templates.deployment.order import Order
from templates.layout.draft import Draft
from templates.layout.settings import add_settings
from templates.samples import detachment
from templates.spares.demand import add_demand
from templates.spares.parts import room_for
from udfs.reading.kit_input import PartsInput, read_parts

#: The inputs that the shared edition offers as drop-downs.
VARIED = {"confidence_goal": [0.8, 0.85, 0.9, 0.95], "aircraft_needed": [4, 5]}

_SHEETS = (
    *("Brief", "Flying", "Parts", "Log", "Owned", "Reading", "Scenario"),
    *("Order", "Kit", "Daily", "Savings", "Shortages", "Warnings"),
)


def workbook(*, shared: bool = False) -> bytes:
    read = read_parts(detachment.parts_table(), detachment.SETTINGS)
    given = Order(detachment.PROGRAMME, detachment.AIRCRAFT, detachment.NEEDED, detachment.CONFIDENCE)
    return _build(read, given, sample=True, shared=shared)


def deployment_workbook(
    read: PartsInput,
    programme: Programme,
    aircraft: float,
    needed: float,
    confidence: float | None = None,
    budget: float | None = None,
) -> bytes:
    """The workbook around a planner's own parts and order, with no values stored yet."""
    return _build(read, Order(programme, aircraft, needed, confidence, budget), sample=False, shared=False)


def _build(read: PartsInput, given: Order, *, sample: bool, shared: bool) -> bytes:
    parts = read.model.table.size
    draft = Draft("Deployment spares brief", shared=shared, printed_rows=max(parts, given.days))
    brief = brief_sheet.new_brief(draft, sample=sample)
    flying = order.add_order(draft, brief, read, given)
    demand = add_demand(draft, read, sample=sample, others=[flying])
    settings = [*order.add_options(draft, brief.page, read), *demand.settings]
    add_settings(draft, "scenario", settings)
    draft.name_values("The programme", days_planned=demand.reading.total(flying, "Days"))
    found = tables.add_tables(draft, parts if shared else room_for(read), given.days)
    changes = savings.add_savings(draft, len(settings))
    figures.add_figures(draft, found)
    if sample and not shared:
        order.check_samples(brief, read, given, flying)
    brief_sheet.fill_brief(draft, brief, found, changes, demand.cautions)
    return draft.finish(_SHEETS)
