"""What a change in the order would save: each further aircraft that may be down, and earlier resupply.

Each row buys the cheapest kit again. With a budget, it is bought for the confidence that the budget reaches.
"""

from dataclasses import dataclass

from templates.deployment.calls import BY_GOAL
from templates.layout import look
from templates.layout.draft import Draft
from templates.layout.page import TWO_LINES, Page
from templates.layout.settings import add_variant
from templates.layout.words import counted, explain, first_of, sentence

#: The further aircraft that may be down. -1 shows what it costs to need one more up.
_FURTHER_DOWN = (-1, 1, 2, 3)
#: When resupply starts, as a share of the days until it does now. Without any, those are all the days.
_RESUPPLY_SHARES = (0.75, 0.5, 0)
#: The budget's kit must itself count as reaching its confidence, whatever the last digit of that is.
_JUST_UNDER = "(1-1E-9)"
_STYLES = (look.WORDS, look.ANY, look.ANY, look.COUNT, "#,##0;-#,##0", look.WORDS)
_LABEL, _RESUPPLY, _COST, _SAVES = 1, 3, 4, 5  # Columns.
_RESUPPLY_AS_ORDERED = 'IF(resupply_from="","never",resupply_from)'


@dataclass(frozen=True)
class Change:
    """The references of one row's cells. They are empty where the order leaves no room for that change."""

    label: str
    cost: str
    saves: str


@dataclass(frozen=True)
class _Variant:
    """The formulas of one row. It is left empty unless it is ``possible``."""

    label: str
    possible: str = "TRUE"
    needed: str = "aircraft_needed"
    resupply: str = _RESUPPLY_AS_ORDERED
    scenario: str = "scenario"


def add_savings(draft: Draft, scenario_rows: int) -> list[Change]:
    """Returns each change, and first the order as it stands."""
    note = (
        "The cheapest kit for the same chance on each day, with one thing changed. "
        "Your own quantities play no part."
    )
    page = draft.page("Savings", [26, 11, 14, 13, 13, 84], "What a change in the order would save", note)
    page.define("savings_goal", f"IF({BY_GOAL},confidence_goal,best_confidence*{_JUST_UNDER})")
    page.heading(["Change", "Must be up", "Resupply after (days)", "Kit cost", "Saves", "Note"], _STYLES)
    base_row = page.row
    changes = [_add_row(page, _Variant('"As ordered"'), base_row)]

    for further in _FURTHER_DOWN:
        needed = f"$B{page.row}"
        label = sentence("Need {needed} up, not {aircraft_needed}", needed=needed)
        possible = f"AND({needed}>=1,{needed}<=aircraft_sent)"
        changes.append(_add_row(page, _Variant(label, possible, f"aircraft_needed{-further:+}"), base_row))

    waited = later_day = 'IF(resupply_from="",days_planned,resupply_from)'
    for number, share in enumerate(_RESUPPLY_SHARES, 1):
        day = page.cell_reference(page.row, _RESUPPLY)
        after = sentence("Resupply after {days}", days=counted(day, "day", "days"))
        label = first_of((f"{day}=0", '"Resupply at once"'), otherwise=after)
        scenario = f"resupply_variant_{number}"
        add_variant(draft, scenario, "scenario", scenario_rows, ("resupply_from", day))
        variant = _Variant(label, f"{day}<{later_day}", resupply=f"INT({share}*{waited})", scenario=scenario)
        changes.append(_add_row(page, variant, base_row))
        later_day = day  # Two shares of a short wait come to the same day.
    return changes


def _add_row(page: Page, variant: _Variant, base_row: int) -> Change:
    """``base_row`` is that of the order as it stands."""
    row = page.row
    call = f"DEPLOY_SUMMARY(parts_used,flying_list,aircraft_sent,B{row},savings_goal,{variant.scenario})"
    answered = f'IF(OR(has_kit,out_of_reach),IFERROR(INDEX({call},2,2),"no kit"),"")'
    cost = f'=IF(A{row}="","",IF(savings_on="yes",{answered},"switched off"))'
    cells = [
        f'=IFERROR(IF({variant.possible},{variant.label},""),"")',
        f'=IFERROR({variant.needed},"")',
        f'=IFERROR({variant.resupply},"")',
        cost,
        f'=IFERROR(D${base_row}-D{row},"")',
        f'=IF(IFERROR(D{row},"no kit")="no kit",{explain(call)},"")',
    ]
    page.record(cells, _STYLES)
    page.sheet.row_dimensions[row].height = TWO_LINES
    return Change(*(page.cell_reference(row, column) for column in (_LABEL, _COST, _SAVES)))
