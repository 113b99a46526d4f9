"""LAMBDA_POT and LAMBDA_CURVE in ordinary formulas, from shares or from waits and lead times."""

from dataclasses import replace

from cannibal_core import inventory
from udfs.cells import Grid
from udfs.on_first_use import repairs_reader
from udfs.ordinary.layouts import REMEDY, Layout, layouts, like_total, no_totals
from udfs.ordinary.recipe import NOT_COVERED, Recipe, Rule, quoted_text

CURVE_COLUMNS = ("x", "Part", "Cut-off")
_X, _, _CUT_OFF = inventory.lambda_curve([0])
_NO_REPAIRS = "There are no repairs. Fill in at least one."


def lambda_pot(repairs: Grid) -> Recipe | None:
    """Equation 6."""
    reading = _reading(repairs)
    points = "{" + ",".join(f"{x:g}" for x in _X[1:]) + "}"
    return reading and replace(reading, result=f"SUM({_line(points)})-{_CUT_OFF[1:].sum():.15G}")


def lambda_curve(repairs: Grid) -> Recipe | None:
    reading = _reading(repairs)
    rows = [[f"{x:g}", _line(f"{x:g}"), f"{cut_off:.15G}"] for x, cut_off in zip(_X, _CUT_OFF, strict=True)]
    return reading and replace(reading, result=[list(map(quoted_text, CURVE_COLUMNS)), *rows])


def _line(x: str) -> str:
    """The part's line at x. The sorted shares stand at 1/N ... 1, where PERCENTILE puts them at 0 ... 1."""
    return f"PERCENTILE(shares,({x}*count>1)*({x}*count-1)/MAX(count-1,1))"


def _reading(repairs: Grid) -> Recipe | None:
    """The rules and steps that lead to the shares, with no result yet."""
    for layout in layouts(repairs, 1, repairs_reader.read_waiting_shares, [[0.25], [0.5]], [0.25, 0.5]):
        # Under a header that says so, the reader takes figures above 1 for percentages.
        if _holds_numbers(layout, repairs) and all(share <= 1 for (share,) in layout.records(repairs)):
            return _from_shares(layout)
    for layout in layouts(
        repairs, 2, repairs_reader.read_waiting_shares, [[1.0, 4.0], [4.0, 8.0]], [0.25, 0.5]
    ):
        rows = layout.rows(repairs)
        has_total = any(like_total(cell) for row in rows for cell in row)
        if _holds_numbers(layout, repairs) and not has_total and (layout.header or len(rows) > 1):
            return _from_waits(layout)
    return None


def _holds_numbers(layout: Layout, repairs: Grid) -> bool:
    return all(isinstance(cell, float) for record in layout.records(repairs) for cell in record)


def _from_shares(layout: Layout) -> Recipe:
    rules = [
        Rule(
            f'SUM(--(TRIM(repairs)<>""))=count+{layout.header_rows}',
            "A share in repairs is text. Type a number there, or clear it.",
            "#VALUE!",
        ),
        layout.unchanged("repairs"),
        Rule("count>0", _NO_REPAIRS, "#VALUE!"),
        Rule(
            "AND(MIN(shares)>=0,MAX(shares)<=1)",
            "The wait for parts is a share from 0 to 1. For 75% type 0.75 or 75%.",
        ),
    ]
    return Recipe("", rules, {"shares": "repairs", "count": "COUNT(repairs)"}, array=True)


def _from_waits(layout: Layout) -> Recipe:
    steps = {
        "wait": layout.column("repairs", 0),
        "lead": layout.column("repairs", 1),
        "complete": "ISNUMBER(wait)*ISNUMBER(lead)",
        "count": "COUNT(wait)",
        "shares": 'IF(complete,wait/lead,"")',
    }
    header_cells = sum(bool(text.strip()) for text in layout.header)
    rules = [
        Rule(
            f'SUM((TRIM(repairs)<>"")*(1-complete))={header_cells}',
            "A row of repairs lacks its wait or its lead time, or holds text there. Type both as numbers.",
            "#VALUE!",
        ),
        layout.unchanged("repairs"),
        Rule("count>0", _NO_REPAIRS, "#VALUE!"),
    ]
    if layout.width > 2:
        rules.append(no_totals("repairs", "complete"))
    if not layout.header:  # The reader takes one row for two shares.
        rules.append(Rule("count>1", f"repairs has only one row, and no header. {REMEDY}", NOT_COVERED))
    rules += [
        Rule("AND(MIN(wait)>=0,MIN(lead)>0)", "A wait must be 0 or more, and a lead time above 0."),
        Rule(
            "MAX(shares)<=1+1E-12",
            "A wait for parts is longer than the lead time that includes it. Correct one of them.",
        ),
    ]
    return Recipe("", rules, steps, array=True)
