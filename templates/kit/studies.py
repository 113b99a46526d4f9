"""The kit workbook's slower questions, one a sheet. Each has a switch on Start."""

import numpy as np

from cannibal_core.kits.assess.grounded import MOST_DAYS
from cannibal_core.kits.assess.holdout import held_out
from cannibal_core.kits.demand.calibrated import FEWEST_PERIODS
from templates.kit.calls import COST_TITLE, FOR_TARGET, OF_KIT
from templates.layout import charts, points
from templates.layout.charts import Axis, Chart, Data, share_axis
from templates.layout.draft import Draft
from templates.layout.fields import YES_NO, Input
from templates.layout.look import ANY, COUNT, FINE_PERCENT, FOUR, MONEY, PERCENT, TWO, WHOLE_PERCENT, WORDS
from templates.layout.results import Block, Call, Report, add_report
from templates.spares.reports import KIT_STYLES, MORE_ROOM
from udfs.reading.kit_input import PartsInput

_QUICK = 500  # With more parts than this, the slow studies start switched off.
_MOST_DONORS = 4
_MEMO_COSTS = (332, 222, 137, 116)  # Of methods I to IV, in thousands of dollars.
_SIMULATED_MEASURES, _DEMAND_MODELS = 5, 2  # The rows of WRS_SIM and of WRS_BACKTEST.


def switches(read: PartsInput) -> list[Input]:
    """A study starts switched on where it is quick, and where the list has what it needs."""
    model = read.model
    quick = model.table.size <= _QUICK
    timed = quick and _has_lead_times(read)
    studies = (
        ("Donors", "run_donors", quick, "What each donor aircraft saves."),
        ("Methods", "run_methods", timed, "Methods I to IV. Needs resupply_days."),
        ("Daily and Simulation", "run_daily", quick, "Aircraft up each day, and a simulation."),
        (
            "Backtest",
            "run_backtest",
            quick and _has_history_to_hold_out(read),
            "Did such a kit hold? Needs a history.",
        ),
        ("Fewest grounded", "run_fewest", quick, "The same sum, spent to keep aircraft up."),
        (
            "Joint",
            "run_joint",
            timed and not model.table.loads,
            "Base stock too. Needs resupply_days.",
        ),
    )
    return [
        Input(label, name, "yes" if on else "no", "yes or no", note, YES_NO)
        for label, name, on, note in studies
    ]


def _has_lead_times(read: PartsInput) -> bool:
    table = read.model.table
    repaired = read.model.demand.repairs.highest > 0
    return not (np.isnan(table.resupply_days) | (np.isnan(table.repair_days) & repaired)).any()


def _has_history_to_hold_out(read: PartsInput) -> bool:
    scenario, held = read.model.scenario, held_out(read.model)
    return len(read.history) >= held + FEWEST_PERIODS and scenario.exposure <= held * (
        scenario.period_days or 0
    )


def add_studies(draft: Draft, room: int) -> None:
    _add_donors(draft)
    _add_methods(draft)
    _add_daily(draft)
    _add_simulation(draft)
    _add_backtest(draft)
    _add_fewest_grounded(draft, room)
    _add_joint(draft, room)


def _add_donors(draft: Draft) -> None:
    page = draft.page(
        "Donors", [16, 16, 2], "What each donor aircraft saves", "The cheapest kit for the same target."
    )
    header, styles = page.row, [ANY, COUNT]
    page.heading(["Donor aircraft", "Kit cost"], styles)
    for donors in range(_MOST_DONORS + 1):
        cost = f"INDEX(WRS_SUMMARY(parts_used,kit_target,A{page.row},scenario),2,2)"
        page.record([donors, f'=IF(run_donors="yes",IFERROR({cost},"no answer"),"off")'], styles, inputs=[0])
    chart = Chart(
        "Donors against cost",
        Data(page, header, _MOST_DONORS + 1, 1, [2]),
        Axis("Donors (aircraft)"),
        Axis(COST_TITLE, COUNT),
    )
    charts.bars(page, charts.beside(page, header), chart)


def _add_methods(draft: Draft) -> None:
    report = Report(
        "Methods",
        "The memo's methods I to IV",
        "Our costs and the memo's are for different squadrons. Compare their shares of method I.",
        Call(f"WRS_METHODS{FOR_TARGET}"),
        {"Method": WORDS, "Cost": COUNT, "Rate": PERCENT},
        len(_MEMO_COSTS),
    )
    block = add_report(draft, report.switched("run_methods"))
    page, top = block.page, block.area.top
    left = len(page.widths) + 1
    for width in (11, 13, 11, 2):
        page.add_column(width)
    page.row, styles = top - 1, [WHOLE_PERCENT, COUNT, WHOLE_PERCENT]
    page.heading(["Ours, share of I", "Memo ($ thousand)", "Memo, share of I"], styles, left)
    for printed in _MEMO_COSTS:
        row = page.row
        page.record([f'=IFERROR(B{row}/B${top},"")', printed, f"=F{row}/F${top}"], styles, column=left)
    page.row += 1
    page.lines(
        "I: peacetime stock is not used in the war.",
        "II: it is used, but the kit is chosen as if it were not.",
        "III: it is used, and the kit is chosen with that in mind. This is the kit on Start.",
        "IV: as III, with what the peacetime stock cost spent for the best fill rate.",
    )
    chart = Chart(
        "Counting peacetime stock cuts the kit",
        Data(page, top - 1, len(_MEMO_COSTS), 1, [left, left + 2]),
        Axis("Method"),
        Axis("Cost (share of method I)", WHOLE_PERCENT),
    )
    charts.bars(page, charts.beside(page, top), chart)


def _add_daily(draft: Draft) -> None:
    report = Report(
        "Daily",
        "Aircraft up, day by day",
        "Expected numbers, with shortages gathered on as few aircraft as can be. "
        "A long emergency goes in steps.",
        Call(f"WRS_DAILY{OF_KIT}", needs="has_kit"),
        {"Day": ANY, "Aircraft up": TWO, "Aircraft grounded": TWO, "Chance all up": PERCENT},
        MOST_DAYS,
    )
    daily = add_report(draft, report.switched("run_daily"))
    chart = Chart(
        "Aircraft up at the end of each day",
        points.sampled(draft, {"Day": daily.column("Day"), "Aircraft up": daily.column("Aircraft up")}),
        Axis("Time (days)"),
        Axis("Aircraft up"),
    )
    charts.lines(daily.page, charts.beside(daily.page, daily.area.top), chart)


def _add_simulation(draft: Draft) -> None:
    call = Call(f"WRS_SIM{OF_KIT}", needs="has_kit")
    styles = dict.fromkeys(call.columns, FOUR) | {"Measure": WORDS}
    note = "Each formula should lie between its limits about 19 times in 20."
    report = Report("Simulation", "A Monte Carlo check of the kit", note, call, styles, _SIMULATED_MEASURES)
    add_report(draft, report.switched("run_daily"))


def _add_backtest(draft: Draft) -> None:
    report = Report(
        "Backtest",
        "Did such a kit keep its promise?",
        "Each model builds a kit without the latest periods, and is then tried on them. "
        "Few periods give only a rough verdict.",
        Call(f"WRS_BACKTEST{FOR_TARGET}"),
        {
            "Demand model": WORDS,
            "Promised": PERCENT,
            "Achieved": PERCENT,
            "Cost": COUNT,
            "Periods": COUNT,
            "Low 95%": PERCENT,
            "High 95%": PERCENT,
            "Verdict": WORDS,
        },
        _DEMAND_MODELS,
    )
    block = add_report(draft, report.switched("run_backtest"), [16, *[12] * 6, 64])
    block.wrap("Verdict")
    chart = Chart(
        "Promised against achieved",
        Data(block.page, block.area.top - 1, _DEMAND_MODELS, 1, [2, 3]),
        Axis("Demand model"),
        share_axis("Emergencies with no shortage"),
    )
    below = block.area._replace(top=block.area.bottom + 1, bottom=block.area.bottom + 14, right=4)
    charts.bars(block.page, below, chart)


def _add_fewest_grounded(draft: Draft, room: int) -> None:
    report = Report(
        "Fewest grounded",
        "The same sum, spent to keep the most aircraft up",
        "Part rate is without donors.",
        Call("WRS_NORS_KIT(parts_used,kit_cost,aircraft_count,scenario)"),
        KIT_STYLES,
        room,
        MORE_ROOM,
    )
    block = add_report(draft, report.switched("run_fewest"))
    block.page.define("fewest_kit", block.filled("Part", "Quantity"))
    grounded = {
        "The cheapest kit": "grounded",
        "This kit": "WRS_NORS(parts_used,fewest_kit,aircraft_count,scenario)",
    }
    _compare(block, "Aircraft grounded on the last day", Axis("Aircraft grounded"), TWO, grounded)


def _add_joint(draft: Draft, room: int) -> None:
    report = Report(
        "Joint",
        "Peacetime levels and kit, chosen together",
        "The cheapest pair that meets the fill rate goal and the kit target. Cost is of both.",
        Call("WRS_JOINT(parts_used,fill_goal,kit_target,donor_count,scenario)"),
        {
            "Part": WORDS,
            "Peacetime stock": COUNT,
            "Quantity": COUNT,
            "Unit cost": MONEY,
            "Cost": MONEY,
            "Fill rate": PERCENT,
            "Part rate": FINE_PERCENT,
        },
        room,
        MORE_ROOM,
    )
    block = add_report(draft, report.switched("run_joint"))
    stock = f"SUMPRODUCT({block.column('Peacetime stock')},{block.column('Unit cost')})"
    costs = {"Peacetime stock": stock, "Kit": f"SUM({block.column('Cost')})-{stock}"}
    _compare(block, "What each costs", Axis("Cost, as priced on Parts", COUNT), COUNT, costs)


def _compare(block: Block, title: str, measure: Axis, style: str, formulas: dict[str, str]) -> None:
    """A few figures and their chart, to the right of a long table. They are blank while it is."""
    page, header = block.page, block.area.top - 1
    left, right = page.add_column(22), page.add_column(24)
    page.row, styles = header, [WORDS, style]
    page.heading(["Plan", measure.title], styles, left)
    for label, formula in formulas.items():
        page.record([label, f'=IF({block.count("Cost")}=0,"",{formula})'], styles, column=left)
    place = block.area._replace(top=page.row + 1, left=left, bottom=page.row + 14, right=right)
    charts.bars(
        page, place, Chart(title, Data(page, header, len(formulas), left, [right]), Axis("Plan"), measure)
    )
