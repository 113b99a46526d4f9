"""The sheet Levers: three ways to meet the goal, and what moves the needed rate most."""

from dataclasses import dataclass

from templates.layout import charts, look
from templates.layout.charts import Axis, Chart, Data
from templates.layout.draft import Draft
from templates.layout.fields import Answer
from templates.layout.page import Page, labelled
from templates.layout.results import Call, add_block
from templates.layout.words import explain, first_of, number, percent, sentence
from templates.readiness.symbols import AIRCRAFT, PER_100_HOURS, SQUADRON
from udfs.ordinary.recipe import quoted_text

_INPUTS, _REQUIRED_INPUTS = 10, 6  # The rows of CANN_SENSITIVITY. The options' elasticities are 0 at first.


@dataclass(frozen=True)
class _Lever:
    """``advice`` is the formula of what to do, where the goal is not met yet."""

    label: str
    call: str
    unit: str
    style: str
    advice: str


_LEVERS = (
    _Lever(
        "Lowest cannibalization rate",
        f"CANN(fmc_target,{SQUADRON})",
        PER_100_HOURS,
        look.TWO,
        sentence("Raise it from the {today} allowed.", today=number("allowed_rate", 1)),
    ),
    _Lever(
        "Longest wait for a part",
        f"CWT_MAX(fmc_target,allowed_rate,in_stock,{AIRCRAFT})",
        "days",
        look.TWO,
        sentence("Or cut it from today's {today} days.", today=number("wait_days", 1)),
    ),
    _Lever(
        "Lowest gross effectiveness",
        f"GE_MIN(fmc_target,allowed_rate,wait_days,{AIRCRAFT})",
        "of requests",
        look.PERCENT,
        sentence("Or raise it from today's {today}.", today=percent("in_stock")),
    ),
)
_LIMITS = (
    Answer(
        "Supply response time at the goal",
        "MSRT(needed_rate,wait_days,in_stock,failure_rate,swap_days,not_swappable)",
        "days",
        look.FOUR,
    ),
    Answer(
        "FMC rate with no supply delay at all",
        "FMC_MAX(up_days,repair_time,overlap_days,donors_down)",
        "of the time",
        look.PERCENT,
    ),
)


def add_levers(draft: Draft) -> None:
    note = "Any one of the three meets it, with the other two as they are on Start."
    page = draft.page("Levers", [36, 12, 20, 40, 1], "What it takes to meet the goal", note)
    top = page.row
    page.heading(["Lever", "Value", "Unit", "What to do"], labelled(look.ANY))
    for lever in _LEVERS:
        _add_lever(page, lever)
    page.row += 1
    draft.answers(page, _LIMITS, "Limits")

    page.lines(
        "Derivative: the change in the needed rate for one more unit of an input. Elasticity: "
        "in percent, for a 1% rise.",
        "cwt is the wait, ge gross effectiveness, theta the failure rate, mut the up time and mttr the "
        "repair time.",
    )
    header = page.row
    styles = {"Input": look.WORDS, "Value": look.ANY, "Derivative": look.TWO, "Elasticity": look.TWO}
    add_block(draft, page, Call(f"CANN_SENSITIVITY(fmc_target,{SQUADRON})"), styles, _INPUTS)
    chart = Chart(
        "What moves the needed rate most",
        Data(page, header, _REQUIRED_INPUTS, 1, [4]),
        Axis("Input"),
        Axis("Percent change for a 1% rise", low=None),
    )
    charts.bars(page, charts.beside(page, top), chart)


def _add_lever(page: Page, lever: _Lever) -> None:
    """Where the goal is met already, the figure is how far the lever could slip, and no advice to move it."""
    advice = first_of(
        (f"ISERROR(B{page.row})", explain(lever.call)),
        ("NOT(ISNUMBER(rate_reached))", quoted_text("See the checks on Start.")),
        ("rate_reached>=fmc_target", quoted_text("Nothing: the goal is met already.")),
        otherwise=lever.advice,
    )
    _, value, _, _ = page.record(
        [lever.label, f"={lever.call}", lever.unit, f"={advice}"], labelled(lever.style)
    )
    page.let_row_grow()
    value.font = look.STRONG
    value.fill = look.ANSWER_FILL
