"""The parts that cost the most readiness."""

from templates.layout import look
from templates.layout.brief import Brief
from templates.layout.draft import Draft
from templates.layout.results import Block, Call, Report, add_report
from templates.squadron.lists import HAS_SHORTAGES

_BRIEFED = 7


def add_drivers(draft: Draft, brief: Brief, room: int) -> None:
    report = Report(
        "Parts",
        "The parts that cost the most readiness",
        "The gain were that one part never short. The gains do not add up, since parts share donors.",
        Call(
            "FMC_DRIVERS(reports_list,shortages_list,history_settings)", HAS_SHORTAGES, needs="history_read"
        ),
        {
            "Part": look.WORDS,
            "Description": look.WORDS,
            "Shortages": look.COUNT,
            "Days waited": look.COUNT,
            "FMC gained": look.FINE_PERCENT,
        },
        room,
    )
    drivers = add_report(draft, report, [22, 34, 12, 13, 13])
    drivers.relabel("FMC gained", '=measure_name&" gained"')

    brief.right.heading("Parts that cost most readiness", "Times short", "Days", "Gain, pts")
    for row in range(1, _BRIEFED + 1):
        name = part_in_words(drivers, row)
        if row == 1:
            name = f'IF({HAS_SHORTAGES},{name},"No list of shortages is given")'
        times, days, gain = (
            drivers.cell(header, row) for header in ("Shortages", "Days waited", "FMC gained")
        )
        brief.right.record(
            [f"={name}", f"={times}", f"={days}", f"=100*{gain}"],
            [look.WORDS, look.COUNT, look.COUNT, look.ONE],
        )


def part_in_words(table: Block, row: int) -> str:
    """A row's description, or its part number where it has none."""
    description = table.cell("Description", row)
    return f'IF({description}="",{table.cell("Part", row)},{description})'
