"""The made-up figures that the forms come with."""

from templates.field.forms import Sample
from templates.samples.draws import Draws, part_name

#: The sample's parts and months are known by how their names begin.
PREFIX = "Sample"
_PARTS = 40

#: Month, possessed, up, supply, maintenance, both and flight hours, cannibalizations, ge and cwt.
MONTHS: Sample = [
    [f"{PREFIX} Jan", 8928, 5621, 1839, 1290, 178, 292, 14, 0.76, 8],
    [f"{PREFIX} Feb", 8064, 4903, 1788, 1197, 176, 281, 15, 0.74, 8.5],
    [f"{PREFIX} Mar", 8928, 5707, 1731, 1322, 168, 304, 13, 0.77, 7.5],
    [f"{PREFIX} Apr", 8640, 5311, 1877, 1281, 171, 311, 15, 0.74, 8],
    [f"{PREFIX} May", 8928, 5429, 1983, 1334, 182, 306, 13, 0.75, 8.5],
    [f"{PREFIX} Jun", 8640, 5503, 1702, 1269, 166, 297, 14, 0.76, 7.5],
]
#: Days, sorties a day, and the hours of one. A phase has no name to know it by, so there is only one: a
#: second would stay unnoticed under a short paste.
PHASES: Sample = [[45, 9, 2]]


def _parts() -> Sample:
    """Part, unit cost, mtbd, qpa, owned and cannibalizable."""
    draws = Draws(2026)
    return [
        [
            f"{PREFIX} {part_name(index).removesuffix(' 1').lower()}",
            round(draws.lognormal(2400, 1.1), -1) + 10,
            round(draws.lognormal(220, 0.7), -1) + 10,
            1 + draws.poisson(0.3),
            draws.poisson(1.5),
            "yes" if draws.chance(0.95) else "no",
        ]
        for index in range(_PARTS)
    ]


PARTS = _parts()
