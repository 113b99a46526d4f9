"""The two columns of names and values that a function takes, gathered from inputs that stand elsewhere."""

from collections.abc import Sequence

from cannibal_hosts.files.xlsx.areas import Area
from templates.layout import look
from templates.layout.draft import Draft

#: A setting's name, and the formula of its value.
Setting = tuple[str, str]


def add_settings(draft: Draft, name: str, settings: Sequence[Setting]) -> None:
    """Defines ``name``. A blank input stays blank there, and does not become 0."""
    page, left = draft.aside(name, [28, 14])
    for row, (setting, value) in enumerate(settings, page.row):
        page.put(row, left, setting)
        page.put(row, left + 1, f'=IF({value}="","",{value})', look.ANY)
    page.define(name, page.reference(Area.at((page.row, left), len(settings), 2)))
