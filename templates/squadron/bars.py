"""The figures behind a chart of readiness against the goal."""

from collections.abc import Sequence

from templates.layout import look
from templates.layout.charts import Data
from templates.layout.draft import Draft

#: A bar's label takes its cell's format, and so a bar of nothing has none.
_STYLES = (look.WORDS, "0%;;", look.WHOLE_PERCENT)


def bars_against_goal(draft: Draft, bars: Sequence[tuple[str, str]]) -> Data:
    """Each bar is the formulas of its name and its height."""
    page, left = draft.aside("For a chart: 0 with no answer", [16] * len(_STYLES))
    header = page.row
    page.heading(["Bar", '=IFERROR(measure_name,"")', "Goal"], _STYLES, left)
    for name, height in bars:
        page.record(
            [f'=IFERROR({name},"")', f"=IFERROR(1*{height},0)", "=N(fmc_target)"], _STYLES, column=left
        )
    return Data(page, header, len(bars), left, [left + 1, left + 2])
