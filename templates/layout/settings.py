"""The two columns of names and values that a function takes, gathered from inputs that stand elsewhere."""

from collections.abc import Sequence

from cannibal_hosts.files.xlsx.areas import Area
from templates.layout import look
from templates.layout.draft import Draft
from templates.layout.page import Page
from templates.layout.words import first_of
from udfs.ordinary.recipe import quoted_text

#: A setting's name, which may be a formula with its equals sign, and the formula of its value.
Setting = tuple[str, str]
_WIDTHS = (28, 14)


def add_settings(draft: Draft, name: str, settings: Sequence[Setting]) -> None:
    """Defines ``name``. A blank input stays blank there, and does not become 0."""
    page, left = draft.aside(name, _WIDTHS)
    for row, (setting, value) in enumerate(settings, page.row):
        page.put(row, left, setting)
        page.put(row, left + 1, f'=IF({value}="","",{value})', look.ANY)
    page.define(name, page.reference(Area.at((page.row, left), len(settings), 2)))


def add_variant(draft: Draft, name: str, of: str, rows: int, changed: Setting) -> None:
    """Defines ``name``: the ``rows`` settings named ``of``, with another value for one of them."""
    setting, value = changed
    page, left = draft.aside(name, _WIDTHS)
    area = Area.at((page.row, left), rows, 2)
    is_its_value = f"(INDEX({of},0,1)={quoted_text(setting)})*{{0,1}}"
    page.put_array(area, f"IF({is_its_value},{value},{of})")
    page.define(name, page.reference(area))


def check_strays(draft: Draft, page: Page, watched: Area, remedy: str) -> None:
    """What is typed among a sheet's finished inputs, but in none of them, would be ignored."""
    labels = [
        place
        for place, cell in page.sheet._cells.items()
        if cell.value and watched.holds(place) and not any(area.holds(place) for area in page.typed)
    ]
    inputs = ",".join(map(page.reference, page.typed))
    stray = f"COUNTA({page.reference(watched)})-COUNTA({inputs})>{len(labels)}"
    message = f"Something on {page.sheet.title} is typed outside the yellow cells, and is not used. {remedy}"
    draft.check(f"What is typed on {page.sheet.title}", first_of((stray, quoted_text(message))))
