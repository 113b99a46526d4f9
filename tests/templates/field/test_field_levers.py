"""The page Readiness, in a Calc with no add-in, against FMC_LEVERS."""

import numpy as np
import pytest

import templates
import udfs
from benchmarks.field.calc import shown_after

pytestmark = pytest.mark.slow

HEADER = ["possessed_hours", "fmc_hours", "supply_hours", "maintenance_hours", "both_hours"]
HEADER += ["flight_hours", "canns", "ge", "cwt"]


def random_case(seed):
    """Made up: 2 to 60 aircraft, from 1 to 12 months, and a goal from just met to far off."""
    random = np.random.default_rng(seed)
    aircraft, shares = random.choice([2, 8, 12, 24, 60]), random.dirichlet([12, 4, 3, 1])
    canns_an_aircraft, has_both = random.choice([0, 0.3, 1, 3]), random.random() < 0.7
    report = []
    for _ in range(random.integers(1, 13)):
        hours = np.round(720 * aircraft * shares * random.uniform(0.9, 1.1, 4)) * [1, 1, 1, has_both]
        up, supply, maintenance, both = hours.tolist()
        possessed = round(hours.sum() * random.uniform(0.995, 1.005))
        flown, canns = (
            int(aircraft * random.uniform(20, 30)),
            int(random.poisson(canns_an_aircraft * aircraft)),
        )
        ge, cwt = round(random.uniform(0.6, 0.9), 3), round(random.uniform(2, 15), 1)
        report.append([possessed, up, supply, maintenance, both or None, flown, canns, ge, cwt])
    fmc = sum(month[1] for month in report[-3:]) / sum(month[0] for month in report[-3:])
    return (
        report,
        min(round(fmc + random.choice([-0.02, 0.02, 0.05, 0.1, 0.2]), 2), 1),
        random.choice([3, 3, 1, 6]).item(),
    )


NO_SHORTAGE = [8640, 7000, 0, 1640, 0, 300, 0, 1, None]
CASES = [
    *map(random_case, range(40)),
    ([NO_SHORTAGE], 0.9, 3),
    ([NO_SHORTAGE, [8640, 5357, 1901, 1382, 0, 300, 27, 0.75, 8]], 0.78, 3),
    ([[8000, 5000, 1500, 1000, 500, 300, 27, 0.75, 8]], 0.8125, 3),  # Just what no wait gives.
    ([[8000, 5000, 1500, 1000, 500, 300, 27, 0.75, 8]], 0.625, 3),  # Just today's.
]


def test_its_levers_are_those_of_fmc_levers(libreoffice):
    edits = [
        {"field_report": report, "fmc_target": goal, "report_months": months}
        for report, goal, months in CASES
    ]
    names = ["master_check", "field_levers", "readiness_headline", "readiness_subhead"]
    shown = shown_after(templates.shipped(templates.FIELD, shared=True), edits, names)
    kinds = set()
    for number, ((report, goal, months), page) in enumerate(zip(CASES, shown, strict=True)):
        assert (page["master_check"], page["errors"]) == ("OK", ""), number
        _, *levers = udfs.FMC_LEVERS([HEADER, *report], goal, None, [["months", months]])
        for lever, (ours, (_, *theirs)) in enumerate(zip(page["field_levers"], levers, strict=True)):
            assert ours == pytest.approx(theirs, abs=1e-8), (number, lever)
            kinds.add((lever, ours[1] if isinstance(ours[1], str) else "a figure"))

        canns, wait = levers[0][2], levers[1][2]
        said = {"met": "is met already", "out of reach": "Cannibalizing cannot"}.get(canns)
        assert (said or f"cannibalize {canns:,.1f} times") in page["readiness_headline"], number
        assert ("cut the wait" in page["readiness_subhead"]) == isinstance(wait, float), number
    assert len(kinds) == 4 * 3, "each lever is seen met, out of reach and with a figure"
