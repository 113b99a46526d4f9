"""The page Kit: the spares for a deployment."""

from templates.field.demand import add_demand
from templates.field.frame import BELOW_LINES, Frame
from templates.field.kit_inputs import CURRENCY, OPTIONAL, REQUIRED, check_inputs
from templates.field.kit_words import (
    CAUTIONS,
    DOUBT,
    FAILURE,
    HAS_YOURS,
    HEADLINE,
    LIMITS,
    OURS,
    OWNED,
    PERIOD,
    SUPPORT,
    UNDERSTATED,
    YOURS,
    faults_of_result,
    judged,
)
from templates.field.order import add_order
from templates.field.search import JUDGED, add_search
from templates.field.tables import Tables
from templates.layout import look
from templates.layout.draft import Draft
from templates.layout.paper import BROOKS
from templates.layout.words import first_of, sentence, when

_RIGHT_WIDTHS = (24, 7, 7, 12, 8)
_MOST_SHOWN = 0.999  # No chance is shown as 100%.
_CHANCE = f'[>{_MOST_SHOWN}]">{_MOST_SHOWN:.1%}";0.0%'
_DEAREST_LINES = 11  # They fill the panel.
_FEWER = 2  # The table of aircraft to send starts so many below those sent.


def _rounded_down(chance: str) -> str:
    """As ``words.chance`` does, so that 89.96% does not seem to meet a goal of 90%."""
    return f"MIN(ROUNDDOWN({chance}+1E-11,3),{_MOST_SHOWN})"


def add_kit(draft: Draft, tables: Tables) -> None:
    frame = Frame(draft, tables, "Kit", "Spares brief", _RIGHT_WIDTHS)
    read = check_inputs(draft, tables)
    frame.gate("kit_ready", read)
    worked = [draft.check(label, first_of(fault)) for label, fault in faults_of_result().items()]
    frame.judge([*read, *worked])
    add_demand(draft, tables)
    add_search(draft, tables)
    add_order(draft, tables)
    frame.head(
        "Type or paste on Parts and Flying, and type the order here. Order has the whole list.", PERIOD
    )
    frame.say("part_samples>0", HEADLINE, SUPPORT, FAILURE)
    frame.doubt(DOUBT)
    _fill_left(frame)
    _fill_right(frame)
    _fill_below(frame)
    bars = [
        ('"Owned alone"', _rounded_down(judged("chance", OWNED))),
        (
            f'IF({HAS_YOURS},"Your kit","Your kit: none")',
            f"IF({HAS_YOURS},{_rounded_down(judged('chance', YOURS))},0)",
        ),
        ('"This kit"', f"MIN({judged('chance', OURS)},{_MOST_SHOWN})"),
        ('"Unlimited"', _rounded_down("chance_at_best")),
    ]
    frame.chart(
        "The chance that enough aircraft are up",
        ("Spares taken (dashes: the goal)", "On the worst day"),
        bars,
        "confidence_goal",
    )
    frame.warn(CAUTIONS)
    frame.close(LIMITS, f"{BROOKS}, extended")


def _fill_left(frame: Frame) -> None:
    panel = frame.left
    panel.heading("The order")
    for item in (*REQUIRED, *OPTIONAL, CURRENCY):
        panel.input(item)
    panel.heading("What follows from it")
    frame.figures(
        ("Length", "last_day", "days, from Flying", look.COUNT),
        ("Flying", "MAX(day_flown)", "hours in all", look.COUNT),
        ("Worst day", "worst_day", "", look.COUNT),
        ("The kit must then cover", "worst_hours", "flying hours", look.COUNT),
        ("Which bring on average", "SUM(demand_mean)", "demands", look.ONE),
        ("With unlimited spares", _rounded_down("chance_at_best"), "chance", look.PERCENT),
    )


def _fill_right(frame: Frame) -> None:
    panel = frame.right
    panel.heading("Kits side by side", "Units", "To buy", "Cost", "Chance")
    area = frame.right_place
    frame.page.sheet.cell(area.top, area.right, f'=IF({UNDERSTATED},"At least","Chance")')
    styles = [look.WORDS, look.COUNT, look.COUNT, look.COUNT, _CHANCE]
    for kit, label in enumerate(JUDGED, 1):
        figures = [judged(figure, kit) for figure in ("units", "bought", "cost", "chance")]
        if kit != OURS:
            figures[-1] = _rounded_down(figures[-1])
        if kit == YOURS:
            label = f'=IF({HAS_YOURS},"{label}","{label}: type it on Parts")'
            figures = [when(HAS_YOURS, figure) for figure in figures]
        *_, cost, confidence = panel.record([label, *(f"={frame.shown(f)}" for f in figures)], styles)
        if kit == OURS:
            for name, cell in {"best_cost": cost, "best_confidence": confidence}.items():
                frame.page.name_cell(name, cell)
                frame.mark_answer(cell)

    panel.heading("Dearest lines of the order", "In kit", "To buy", "Cost", "Yours")
    for line in range(1, _DEAREST_LINES + 1):
        columns = ("order_part", "order_quantity", "order_bought", "order_cost", "order_yours")
        panel.record([f"=INDEX({column},{line})" for column in columns], [look.WORDS, *[look.COUNT] * 4])


def _fill_below(frame: Frame) -> None:
    flying, fleet, short = frame.below_left, frame.below_middle, frame.below_right
    flying.heading("The flying", "Sorties", "Hours a sortie")
    fleet.heading("With unlimited spares", "Spare", "Chance")
    short.heading("Likeliest to run out", None, None, "In kit", "Chance")
    for line in range(1, BELOW_LINES + 1):
        start, end, sorties, length = (
            f"INDEX(phase_{name},{line})" for name in ("start", "end", "sorties", "length")
        )
        days = when(f"{end}>{start}", sentence("Days {first} to {last}", first=f"({start}+1)", last=end))
        frame.record(flying, [days, sorties, length], [look.WORDS, look.ANY, look.ANY])

        row = f"MAX(0,aircraft_sent-aircraft_needed-{_FEWER})+{line}"
        sent = sentence("Send {aircraft}", aircraft=f"INDEX(fleet_size,{row})")
        figures = [sent, f"INDEX(fleet_extra,{row})", _rounded_down(f"INDEX(fleet_chance,{row})")]
        frame.record(fleet, figures, [look.WORDS, look.COUNT, look.PERCENT])

        part = f"MATCH({line},short_rank,0)"
        name, units, shortage = (
            f"={frame.shown(f'INDEX({column},{part})')}"
            for column in ("part_name", "kit_chosen", "short_chance")
        )
        short.record([name, None, None, units, shortage], [look.WORDS, *[look.COUNT] * 3, look.PERCENT])
