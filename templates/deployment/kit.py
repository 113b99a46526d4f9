"""The sheet Kit: the best kit for the goal or the budget, the planner's own quantities, and what to pack.

The planner names the part beside each quantity, so that sorting the parts cannot move it to another.
"""

from dataclasses import replace

from cannibal_core.limits import MAX_UNITS
from cannibal_hosts.files.xlsx.areas import Area
from templates.deployment.calls import best, of_kit
from templates.layout import look
from templates.layout.draft import Draft
from templates.layout.fields import choice_from, whole
from templates.layout.look import COUNT, ONE, WORDS
from templates.layout.results import Block, Report, add_block, add_report, check_block, fill_column
from templates.layout.words import OK, failures, first_of
from templates.spares.reports import MORE_ROOM
from udfs.ordinary.recipe import quoted_text

_OWN_ROWS = 100
_STYLES = {"Part": WORDS, "Description": WORDS, "Owned": COUNT, "Quantity": COUNT, "To pack": COUNT}
_PACKING_STYLES = {"From home": ONE, "Weight": ONE, "Volume": ONE}
_WIDTHS = (20, 44, 8, 9, 9, 11, 10, 9)
_OWN_WIDTHS = (2, 22, 14)
_NOTE = (
    "To pack includes the units that you own. From home is the peacetime stock that goes along besides, "
    "on average."
)
_INVITATION = "To try your own quantity, pick a part here."


def add_kit(draft: Draft, room: int) -> tuple[Block, Block]:
    """Returns the kit, and its loads beside it.

    Defines ``has_kit``; its columns ``kit_parts``, ``kit_used`` and ``kit_owned``; and ``kit_reason``, which
    is OK or says why there is none. A goal that is ``out_of_reach`` is an answer, and fails no check.
    """
    call = best("DEPLOY_KIT", "DEPLOY_BUDGET", needs="lists_ready")
    excused = replace(call, why=f"IF(out_of_reach,{OK},kit_reason)")
    report = Report("Kit", "Packing list", _NOTE, excused, _STYLES, room, MORE_ROOM, whole=True)
    kit = add_report(draft, report, [*_WIDTHS, *_OWN_WIDTHS])
    page = kit.page
    page.define("kit_check", kit.check)
    kit.relabel("Quantity", "Best kit")
    draft.name_values(
        "The kit",
        has_kit=f'IFERROR({kit.returned}<>"",FALSE)',
        kit_reason=f"IF(has_kit,{OK},{call.reason})",
        out_of_reach='ISNUMBER(FIND("out of reach",kit_reason))',
    )

    packing = of_kit("DEPLOY_PACKING")
    loads = add_block(draft, page, packing, _PACKING_STYLES, room, kit.area.right + 1)
    loads.relabel("Volume", "Cube")
    page.last_printed_row, page.last_printed_column = kit.area.bottom, loads.area.right
    _add_own_quantities(draft, kit, loads.area.right + 2)
    check_block(draft, "The loads on Kit", packing, loads, MORE_ROOM)

    parts = f"MAX(1,{kit.count('Quantity')})"
    for name, header in {"kit_parts": "Part", "kit_used": "To pack", "kit_owned": "Owned"}.items():
        page.define(name, f"{kit.cell(header)}:INDEX({kit.column(header)},{parts})")
    return kit, loads


def _add_own_quantities(draft: Draft, kit: Block, left: int) -> None:
    page, top = kit.page, kit.area.top
    page.put(2, left, _INVITATION, font=look.NOTE)
    page.row = top - 1
    page.heading(["Your part", "Your quantity"], [WORDS, COUNT], left)
    parts, quantities = (Area.at((top, column), _OWN_ROWS, 1) for column in (left, left + 1))
    page.input_cells(parts, choice_from("kit_parts", "a part of the kit"), WORDS)
    page.input_cells(quantities, whole(0, MAX_UNITS), COUNT)
    page.define("own_parts", page.reference(parts))
    page.define("own_quantities", page.reference(quantities))

    # One row a part of the kit, and one column a row of the planner's. MATCH would take * for any text.
    names, best_kit = kit.column("Part"), kit.column("Quantity")
    same = f'({names}=TRANSPOSE(TRIM(own_parts)))*({names}<>"")'
    is_own = f"MMULT({same},--ISNUMBER(own_quantities))>0"
    own = f"MMULT({same},IF(ISNUMBER(own_quantities),own_quantities,0))"
    fill_column(kit, "To pack", f"IF(COUNT(own_quantities)=0,{best_kit},IF({is_own},{own},{best_kit}))")

    beyond = Area(top, left - 1, kit.area.bottom, left + 10)
    faults = {
        f"COUNTA({page.reference(beyond)})>COUNTA(own_parts,own_quantities)": (
            "Something on Kit is typed outside the yellow cells, and is not used. Move it, or clear it."
        ),
        'SUMPRODUCT(--((TRIM(own_parts)="")<>(own_quantities="")))>0': (
            "On Kit, each of your quantities needs its part beside it, and each part its quantity."
        ),
        "COUNT(own_quantities)<COUNTA(own_quantities)": "Type your quantities on Kit as numbers.",
    }
    draft.name_values("Your quantities", own_matched=f"IF(COUNT(own_quantities)=0,0,SUM(--({is_own})))")
    unmatched = "One of your parts on Kit is not in the list, or is there twice. Correct it."
    verdict = first_of(
        (f"COUNTA({page.reference(beyond)})=0", OK),
        *failures(faults),
        ("NOT(has_kit)", OK),
        ("own_matched<COUNT(own_quantities)", quoted_text(unmatched)),
    )
    draft.check("Your own quantities", verdict)
