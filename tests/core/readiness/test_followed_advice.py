"""The levers against an event simulation, which ``python -m benchmarks.levers`` runs for longer."""

from dataclasses import replace

import pytest

from benchmarks.peers.followed_advice import SQUADRONS, Trial
from benchmarks.peers.simulated_squadron import Part, Run, Squadron, shortage_chance
from cannibal_core.readiness import fmc_fit


def test_the_simulation_keeps_erlangs_formula_and_littles_law():
    """With no cannibalizing and aircraft to spare, each hole keeps one aircraft down for its wait."""
    part = Part(failures=60, stock=8, lead_days=5, wait_days=3, qpa=1)
    run = Run(Squadron("Plain", 20, (part,), 0, 1e-6, 10, 48, 300), months=100, seed=1)
    short = shortage_chance(part, part.stock)
    assert 1 - run.share("issues", "demands") == pytest.approx(short, rel=0.05)
    assert 20 * run.share("supply_hours") == pytest.approx(60 * short * 3 * 24 / 730.5, rel=0.05)
    assert 20 * run.share("maintenance_hours") == pytest.approx(10 * 48 / 730.5, rel=0.1)
    assert Run(replace(run.squadron, effort=1), 5, 1).share("canns") == 0  # All lack the same part.


#: The limit must hold within 2 points and each lever within 4. These fall short, as the manual says.
KNOWN_MISSES = {
    "Large": {"stock": 0.045},
    "Never cannibalizes": {"cannibalizing": 0.08},
    "Long repairs": {"limit": 0.035},
}


@pytest.mark.slow
@pytest.mark.parametrize("squadron", SQUADRONS, ids=lambda squadron: squadron.name)
def test_a_squadron_that_follows_the_advice_gets_what_was_promised(squadron):
    trial = Trial(squadron, months=240)
    allowed = {"limit": 0.02} | KNOWN_MISSES.get(squadron.name, {})
    errors = trial.errors(1 / 2, with_shortages=True)
    assert {name: error for name, error in errors.items() if abs(error) > allowed.get(name, 0.04)} == {}
    assert trial.limit < fmc_fit(trial.report.months).sure_limit
