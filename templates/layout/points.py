"""What a chart draws, where that is not simply a table of the workbook.

A returned table ends in empty text, which Excel would draw as zeros. So a chart gets a fixed number of points
taken evenly from the filled rows, with some repeated where the table is shorter.
"""

from collections.abc import Mapping

from cannibal_hosts.files.xlsx.areas import Area
from templates.layout import look
from templates.layout.charts import Data, Mark, Side
from templates.layout.draft import Draft
from templates.layout.page import Page
from templates.layout.results import counting, style_block

POINTS = 200  # More than a chart of this size can tell apart.


def sampled(
    draft: Draft, columns: Mapping[str, str], level: tuple[str, str] | None = None, factor: str = "1"
) -> Data:
    """``columns`` are references under their names in the legend. The first is x.

    ``level`` is the name and the formula of a level line to add. The others but x are times ``factor``.
    """
    filled = f"MAX(1,COUNT({next(iter(columns.values()))}))"
    rows = f"ROUNDUP({counting(1, POINTS)}*{filled}/{POINTS},0)"
    formulas = {
        name: f"{factor if position else 1}*INDEX({cells},{rows})"
        for position, (name, cells) in enumerate(columns.items())
    }
    if level:
        formulas[level[0]] = level[1]
    page, left = _new_columns(draft, list(formulas))
    header = page.row - 1
    for column, formula in enumerate(formulas.values(), left):
        area = Area(header + 1, column, header + POINTS, column)
        page.put_array(area, f"IFERROR({formula},0)")
        style_block(page, area, [look.TWO])
    return Data(page, header, POINTS, left, range(left + 1, left + len(formulas)))


def mark(draft: Draft, label: str, x: str, y: str, side: Side = "r") -> Mark:
    """One point. All three are formulas, and ``label`` gives the words beside it."""
    words = f'=IF(ISNUMBER(1*{x}*{y}),{label}," ")'
    page, left = _new_columns(draft, ["Marked at", words])
    header = page.row - 1
    page.record([f"=IFERROR(1*{x},0)", f"=IFERROR(1*{y},0)"], [look.TWO] * 2, column=left)
    return Mark(Data(page, header, 1, left, [left + 1]), side)


def _new_columns(draft: Draft, headers: list[str]) -> tuple[Page, int]:
    """The page, at the row below these headers, and the first of their columns."""
    page, left = draft.aside("For a chart: 0 with no answer", [22] * len(headers))
    page.heading(headers, [look.ANY] * len(headers), left)
    return page, left
