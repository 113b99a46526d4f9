"""The tables that follow from the quantities used: the best kit's, or the planner's own."""

from dataclasses import dataclass

from cannibal_core.kits.inputs.programme import MAX_PROGRAMME_DAYS
from templates.deployment.calls import FLEET, best, of_kit
from templates.deployment.kit import add_kit
from templates.layout import look
from templates.layout.draft import Draft
from templates.layout.look import ANY, COUNT, FOUR, ONE, PERCENT, TWO, WORDS
from templates.layout.results import Block, Call, Report, add_block, add_report, add_table, fill_column
from templates.spares import reports

_SIMULATED_MEASURES = 8  # With the runs, where those were cut. There is also a row for each day.
_FLEET_ROWS = 20


@dataclass(frozen=True)
class Tables:
    """``loads`` stand beside the ``kit``. ``without`` is the days with the owned spares alone."""

    kit: Block
    loads: Block
    summary: Block
    order: Block
    daily: Block
    without: Block
    shortages: Block
    fleet: Block
    simulation: Block
    warnings: list[str]


def add_tables(draft: Draft, room: int, days: int) -> Tables:
    day_room = days if draft.shared else MAX_PROGRAMME_DAYS
    kit, loads = add_kit(draft, room)
    summary = best("DEPLOY_SUMMARY", "DEPLOY_BUDGET_SUMMARY", needs="has_kit")
    return Tables(
        kit,
        loads,
        add_table(draft, "The kit's summary", summary, summary.columns, reports.SUMMARY_ROWS),
        reports.add_order(draft, Call("WRS_ORDER(parts_used,kit_used,scenario)", needs="has_kit"), room),
        *_add_daily(draft, day_room),
        _add_shortages(draft, kit, room),
        _add_fleet(draft),
        _add_simulation(draft, day_room),
        _warnings(draft),
    )


def _add_daily(draft: Draft, room: int) -> tuple[Block, Block]:
    report = Report(
        "Daily",
        "The deployment, day by day",
        "Confidence is the chance that the aircraft needed are up at the day's worst moment, "
        "counting only the parts on the list.",
        of_kit("DEPLOY_DAILY"),
        {
            "Day": ANY,
            "Sorties planned": ONE,
            "Sorties expected": TWO,
            "Aircraft up": TWO,
            "Confidence": PERCENT,
            "Cannibalizations": TWO,
        },
        room,
    )
    daily = add_report(draft, report, [8, 16, 17, 13, 13, 17, 2, 14, 14])
    page, left = daily.page, daily.area.right + 2
    page.put(page.row - 1, left, "With the owned spares alone", font=look.NOTE)
    styles = {"Aircraft up": TWO, "Confidence": PERCENT}
    return daily, add_block(draft, page, of_kit("DEPLOY_DAILY", "kit_owned"), styles, room, left)


def _add_shortages(draft: Draft, kit: Block, room: int) -> Block:
    report = Report(
        "Shortages",
        "The parts likeliest to ground an aircraft",
        "Each on its own worst day, before any cannibalization.",
        of_kit("DEPLOY_SHORTAGES"),
        {
            "Part": WORDS,
            "Description": WORDS,
            "Chance of shortage": PERCENT,
            "Worst day": ANY,
            "Aircraft grounded": FOUR,
            "Quantity": COUNT,
        },
        room,
        reports.MORE_ROOM,
    )
    shortages = add_report(draft, report, [22, 48, 20, 12, 19, 11])
    parts = shortages.column("Part")
    fill_column(shortages, "Description", f'IF({parts}="","",{kit.look_up("Description", parts)})')
    return shortages


def _add_fleet(draft: Draft) -> Block:
    """It is most needed where the goal is out of reach, so it does not wait for a kit."""
    call = Call(
        f"DEPLOY_FLEET(parts_used,{FLEET},savings_goal,scenario)",
        'fleet_on="yes"',
        needs="AND(OR(has_kit,out_of_reach),ISNUMBER(savings_goal))",
    )
    return add_table(draft, "How many to send", call, call.columns, _FLEET_ROWS)


def _add_simulation(draft: Draft, days: int) -> Block:
    call = of_kit("DEPLOY_SIM")
    styles = dict.fromkeys(call.columns, FOUR) | {"Measure": WORDS}
    note = "Failures, repairs and moves, one by one. Its switch is on the sheet Scenario."
    report = Report(
        "Simulation", "A simulation beside the formulas", note, call, styles, _SIMULATED_MEASURES + days
    )
    return add_report(draft, report.switched("simulation_on"), [52, 13, 13, 13, 13])


def _warnings(draft: Draft) -> list[str]:
    call = f"DEPLOY_WARNINGS(parts_used,{FLEET},scenario"
    return reports.kit_warnings(draft, f"{call},kit_used)", f"{call})", "OR(has_kit,out_of_reach)")
