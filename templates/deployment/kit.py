"""The kit, and the tables that follow from it.

The sheet Kit has the best kit for the goal or the budget, and a column for the planner's own quantities. The
order list, the days and the shortages are those of the quantities used: the planner's, where there are any.
"""

from dataclasses import dataclass

from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import PatternFill
from openpyxl.utils import get_column_letter

from cannibal_core.kits.inputs.programme import MAX_PROGRAMME_DAYS
from cannibal_core.limits import MAX_UNITS
from templates.layout import look
from templates.layout.draft import Draft
from templates.layout.fields import whole
from templates.layout.look import ANY, COUNT, FINE_PERCENT, FOUR, MONEY, ONE, PERCENT, TWO, WORDS
from templates.layout.results import Block, Call, Report, add_block, add_report, add_table, style_block
from templates.spares import reports

FLEET = "flying_list,aircraft_sent,aircraft_needed"
BY_GOAL = 'kit_budget=""'
_OF_KIT = f"(parts_used,{FLEET},kit_used,scenario)"
_SIMULATED_MEASURES = 7  # A row for each day follows them.
_SUMMARY_FORMATS = {
    "Cost": MONEY,
    "Confidence": FINE_PERCENT,
    "Worst day": ANY,
    "Bound": "#,##0.00##",
    "Gap": "0.0000%",
    "Proven best": ANY,
    "Sorties planned": ONE,
    "Sorties expected": ONE,
    "Cannibalizations per 100 flight hours": TWO,
}


@dataclass(frozen=True)
class Tables:
    """``without`` is the days as they would be with the owned spares alone."""

    summary: Block
    kit: Block
    order: Block
    daily: Block
    without: Block
    shortages: Block
    warnings: Block


def add_tables(draft: Draft, room: int, days: int) -> Tables:
    day_room = days if draft.shared else MAX_PROGRAMME_DAYS
    kit = _add_kit(draft, room)
    tables = Tables(
        reports.add_summary(draft, _best("DEPLOY_SUMMARY", "DEPLOY_BUDGET_SUMMARY"), _SUMMARY_FORMATS),
        kit,
        reports.add_order(draft, "kit_used", room),
        *_add_daily(draft, day_room),
        _add_shortages(draft, room),
        add_table(
            draft,
            "The list of warnings",
            Call(f"DEPLOY_WARNINGS(parts_as_given,{FLEET},scenario)", follows="kit_check"),
            ["Warning"],
            reports.MOST_WARNINGS,
        ),
    )
    if not draft.shared:
        _add_simulation(draft, day_room)
    return tables


def _best(for_goal: str, for_budget: str) -> Call:
    """The first function while the budget is blank, and else the second."""
    return Call(
        f"{for_goal}(parts_used,{FLEET},confidence_goal,scenario)",
        BY_GOAL,
        f"{for_budget}(parts_used,{FLEET},kit_budget,scenario)",
        follows="log_check",
    )


def _add_kit(draft: Draft, room: int) -> Block:
    report = Report(
        "Kit",
        "The best kit, and your own quantities",
        "Type a quantity beside any part to try it, and the brief follows. "
        "It includes the units that you own.",
        _best("DEPLOY_KIT", "DEPLOY_BUDGET"),
        {"Part": WORDS, "Description": WORDS, "Unit cost": MONEY, "Owned": COUNT, "Quantity": COUNT},
        room,
        reports.MORE_ROOM,
    )
    kit = add_report(draft, report, [22, 34, 13, 9, 10, 15, 15])
    page = kit.page
    page.define("kit_check", kit.check)
    own = kit.area._replace(left=kit.area.right + 1, right=kit.area.right + 1)
    used = own._replace(left=own.left + 1, right=own.right + 1)
    page.row = own.top - 1
    page.heading(["Your quantity", "Quantity used"], [COUNT] * 2, own.left)
    style_block(page, used, [COUNT])
    page.sheet.column_dimensions[get_column_letter(own.left)].font = look.INPUT
    page.validate(str(own), whole(0, MAX_UNITS))
    yellow = PatternFill("solid", bgColor=look.INPUT_FILL.fgColor)
    beside_a_part = FormulaRule(formula=[f'$A{own.top}<>""'], fill=yellow, border=look.RULE)
    page.sheet.conditional_formatting.add(str(own), beside_a_part)

    page.define("own_quantities", page.reference(own))
    page.put_array(
        used, f'IF({kit.column("Part")}="","",IF(own_quantities="",{kit.column("Quantity")},own_quantities))'
    )
    parts = f"MAX(1,{kit.count('Quantity')})"
    page.define(
        "kit_used", f"{page.cell_reference(used.top, used.left)}:INDEX({page.reference(used)},{parts})"
    )
    page.define("kit_owned", f"{kit.cell('Owned')}:INDEX({kit.column('Owned')},{parts})")
    return kit


def _add_daily(draft: Draft, room: int) -> tuple[Block, Block]:
    report = Report(
        "Daily",
        "The deployment, day by day",
        "At the end of each day. Confidence is the chance that the aircraft needed are up. "
        "Only waits for parts count, not maintenance.",
        Call(f"DEPLOY_DAILY{_OF_KIT}", follows="kit_check"),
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
    page.row = daily.area.top - 1
    page.put(page.row - 1, left, "With the owned spares alone", font=look.NOTE)
    call = Call(f"DEPLOY_DAILY(parts_used,{FLEET},kit_owned,scenario)")
    return daily, add_block(draft, page, call, {"Aircraft up": TWO, "Confidence": PERCENT}, room, left)


def _add_shortages(draft: Draft, room: int) -> Block:
    report = Report(
        "Shortages",
        "The parts likeliest to ground an aircraft",
        "Each on its own worst day, before any cannibalization.",
        Call(f"DEPLOY_SHORTAGES{_OF_KIT}", follows="kit_check"),
        {
            "Part": WORDS,
            "Chance of shortage": PERCENT,
            "Worst day": ANY,
            "Aircraft grounded": FOUR,
            "Quantity": COUNT,
        },
        room,
        reports.MORE_ROOM,
    )
    return add_report(draft, report)


def _add_simulation(draft: Draft, days: int) -> None:
    call = Call(f"DEPLOY_SIM{_OF_KIT}", follows="kit_check")
    styles = dict.fromkeys(call.columns, FOUR) | {"Measure": WORDS}
    note = "Failures, repairs and moves, one by one. Switch it on on the sheet Options."
    report = Report(
        "Simulation", "A simulation beside the formulas", note, call, styles, _SIMULATED_MEASURES + days
    )
    add_report(draft, report.switched("run_simulation"), [52, 13, 13, 13, 13])
