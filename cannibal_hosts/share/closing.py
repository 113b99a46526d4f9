"""A cell that the copy's answers cannot follow does not look like an input."""

from collections.abc import Callable, Collection, Sequence
from functools import partial

from cannibal_hosts.files.xlsx.areas import Area
from cannibal_hosts.files.xlsx.book import Book
from cannibal_hosts.files.xlsx.cell_index import CellIndex
from cannibal_hosts.files.xlsx.package import remove
from cannibal_hosts.files.xlsx.results import Where
from cannibal_hosts.files.xlsx.sheet import Sheet
from cannibal_hosts.files.xlsx.version import built_by
from cannibal_hosts.mailing.input_look import InputLook
from cannibal_hosts.mailing.inputs import ranges_read, warn_on_input
from cannibal_hosts.share import rules

_MESSAGE = "This copy's answers are stored for what is here now. After a change they show no figure."


def close_inputs(
    copy: Book,
    missing: Collection[Where],
    live: Collection[Where],
    stored: Collection[Where],
    varied: Sequence[Where],
) -> None:
    """Those are the cells that can make a stored answer go ``missing``, unless they are ``varied``.

    One that a ``live`` formula reads, other than through a ``stored`` answer, is still worth changing.
    """
    followed = ranges_read(copy, live, not_through=stored)
    for name, place in varied:
        followed.setdefault(name, []).append(Area.at(place))
    look, is_ours = InputLook(copy), built_by(copy) is not None
    for name, watched in ranges_read(copy, missing).items():
        if name in copy.hidden_sheets:
            continue
        sheet = copy.sheets[name]
        is_closed = partial(_is_closed, watched, followed.get(name, []))
        look.take_from(sheet, is_closed)
        if is_ours:
            _stop_asking(sheet, is_closed)
            if name not in followed:
                remove(sheet.root.find("{*}sheetPr/{*}tabColor"))  # Ours mark the lists to paste over.
        warn_on_input(sheet, list(filter(is_closed, _typed(sheet, watched))), "Shared copy", _MESSAGE)


def _stop_asking(sheet: Sheet, is_closed: Callable[[Area], bool]) -> None:
    """The drop-downs and prompts of one of our workbooks would ask for input."""
    sheet.package.edit(sheet.part)
    for rule in rules.rules_of(sheet, "dataValidation"):
        rules.move(rule, [area for area in rules.covered(rule) if not is_closed(area)])
    rules.recount(sheet)


def _is_closed(watched: list[Area], followed: list[Area], cells: Area) -> bool:
    return any(map(cells.meets, watched)) and not any(map(cells.meets, followed))


def _typed(sheet: Sheet, areas: list[Area]) -> list[Area]:
    """Those with no formula in them."""
    formulas: CellIndex[bool] = CellIndex()
    for formula in sheet.formulas:
        formulas.add(formula.area, True)
    return [area for area in areas if not formulas.first(area)]
