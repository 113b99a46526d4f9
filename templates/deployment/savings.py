"""What a change in the order would save: each further aircraft that may be down, and earlier resupply.

Each row buys the cheapest kit again. With a budget, it is bought for the confidence that the budget reaches.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from templates.deployment.calls import BY_GOAL
from templates.layout import look
from templates.layout.draft import Draft
from templates.layout.page import TWO_LINES, Page
from templates.layout.settings import Setting, add_settings
from templates.layout.words import explain, first_of, sentence

#: The further aircraft that may be down. -1 shows what it costs to need one more up.
_FURTHER_DOWN = (-1, 1, 2, 3)
#: When resupply starts, as a share of the days until it does now. Without any, those are all the days.
_RESUPPLY_SHARES = (0.75, 0.5, 0)
#: The budget's kit must itself count as reaching its confidence, whatever the last digit of that is.
_JUST_UNDER = "(1-1E-9)"
_STYLES = (look.WORDS, look.ANY, look.ANY, look.COUNT, "#,##0;-#,##0", look.WORDS)
_LABEL, _NEEDED, _RESUPPLY, _COST, _SAVES = range(1, 6)


@dataclass(frozen=True)
class Change:
    """The references of one row's cells. They are empty where the order leaves no room for that change."""

    label: str
    cost: str
    saves: str


def add_savings(draft: Draft, settings: Sequence[Setting]) -> list[Change]:
    """``settings`` are the rows of ``scenario``. Returns each change, and first the order as it stands."""
    note = (
        "The cheapest kit for the same chance on each day, with one thing changed. "
        "Your own quantities play no part."
    )
    page = draft.page("Savings", [26, 11, 14, 13, 13, 84], "What a change in the order would save", note)
    page.define("savings_goal", f"IF({BY_GOAL},confidence_goal,best_confidence*{_JUST_UNDER})")
    header = page.row
    page.heading(["Change", "Must be up", "Resupply after (days)", "Kit cost", "Saves", "Note"], _STYLES)
    as_ordered = 'IF(resupply_from="","never",resupply_from)'
    changes = [_add_row(page, '"As ordered"', "aircraft_needed", as_ordered, "TRUE", "scenario", header + 1)]

    for further in _FURTHER_DOWN:
        needed = f"$B{page.row}"
        label = sentence("Need {needed} up, not {aircraft_needed}", needed=needed)
        possible = f"AND({needed}>=1,{needed}<=aircraft_sent)"
        changes.append(
            _add_row(
                page, label, f"aircraft_needed{-further:+}", as_ordered, possible, "scenario", header + 1
            )
        )

    waited = 'IF(resupply_from="",days_planned,resupply_from)'
    for number, share in enumerate(_RESUPPLY_SHARES, 1):
        day = page.cell_reference(page.row, _RESUPPLY)
        label = first_of(
            (f"{day}=0", '"Resupply at once"'), otherwise=sentence("Resupply after {day} days", day=day)
        )
        scenario = f"resupply_variant_{number}"
        add_settings(
            draft, scenario, [(name, day if name == "resupply_from" else value) for name, value in settings]
        )
        changes.append(
            _add_row(
                page,
                label,
                "aircraft_needed",
                f"INT({share}*{waited})",
                f"{day}<{waited}",
                scenario,
                header + 1,
            )
        )

    return changes


def _add_row(
    page: Page, label: str, needed: str, resupply: str, possible: str, scenario: str, base_row: int
) -> Change:
    """All but ``base_row``, the row of the order as it stands, are formulas."""
    row = page.row
    call = f"DEPLOY_SUMMARY(parts_used,flying_list,aircraft_sent,B{row},savings_goal,{scenario})"
    answered = f'IF(OR(has_kit,out_of_reach),IFERROR(INDEX({call},2,2),"no kit"),"")'
    cost = f'=IF(A{row}="","",IF(savings_on="yes",{answered},"switched off"))'
    cells = [
        f'=IFERROR(IF({possible},{label},""),"")',
        f'=IFERROR({needed},"")',
        f'=IFERROR({resupply},"")',
        cost,
        f'=IFERROR(D${base_row}-D{row},"")',
        f'=IF(IFERROR(D{row},"no kit")="no kit",{explain(call)},"")',
    ]
    page.record(cells, _STYLES)
    page.sheet.row_dimensions[row].height = TWO_LINES
    return Change(*(page.cell_reference(row, column) for column in (_LABEL, _COST, _SAVES)))
