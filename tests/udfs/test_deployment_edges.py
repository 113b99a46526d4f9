"""Orders at the edge of the model, through the worksheet functions. The parts are made up."""

import numpy as np
import pytest

import udfs

PHASE = ["days", "sorties", "sortie_hours"]
HISTORY = [
    ["part", "unit_cost", *(f"2024-0{month}" for month in range(1, 7))],
    ["Pump", 5, 3, 4, 5, 4, 3, 5],
    ["Valve", 9, 9, 8, 9, 11, 8, 9],
]


def test_a_single_aircraft_has_no_donor():
    parts = [["part", "unit_cost", "mtbd", "qpa"], ["Pump", 5, 10, 2], ["Valve", 9, 20, 1]]
    days = udfs.DEPLOY_DAILY(parts, [PHASE, [5, 3, 2]], 1, 1, [[0], [0]])
    assert [day[-1] for day in days[1:]] == [0] * 5


def test_a_long_programme_needs_more_than_the_history_and_is_in_proportion():
    """9,600 hours are 480 days at home, against a history of 182."""
    summary = dict(udfs.DEPLOY_SUMMARY(HISTORY, [PHASE, [400, 12, 2]], 6, 5, 0.9, [["home_hours", 20]]))
    assert summary["Units"] > 2.5 * 78 and "proportion" not in summary["Notes"]


def test_peacetime_stock_beside_an_hourly_demand_needs_home_hours_whatever_war_demand_says():
    header = ["part", "unit_cost", "mtbd", "war_demand", "peacetime_stock", "resupply_days"]
    order = [header, ["Pump", 9, 20, 1, 4, 20]], [PHASE, [10, 6, 2]], 6, 5, 0.9
    assert udfs.DEPLOY_KIT(*order) == "#VALUE!"
    assert "Row 2 (Pump)" in (reason := udfs.EXPLAIN("DEPLOY_KIT", *order)) and "home_hours" in reason


def test_an_unused_stock_column_is_warned_of_before_the_usual_assumptions():
    parts = [["part", "unit_cost", "war_demand", "On Hand"], ["Pump", 5, 2, 3]]
    assert "On Hand" in udfs.WRS_WARNINGS(parts)[1][0]
    assert "On Hand" in udfs.DEPLOY_WARNINGS(parts, [PHASE, [10, 6, 2]], 6, 5)[1][0]


def test_a_free_part_with_long_bursts_does_not_spoil_a_proof():
    parts = [["part", "unit_cost", "war_demand", "vmr"], ["Pump", 5, 2, 1], ["Seal", 0, 1e-4, 9]]
    assert dict(udfs.WRS_BUDGET_SUMMARY(parts, 20))["Proven best"] == "yes"


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_more_money_never_buys_less_under_the_marginal_setting(seed):
    random = np.random.default_rng(seed)
    parts = [["part", "unit_cost", "mtbd", "resupply_days", "cannibalizable", "weight"]]
    parts += [[f"P{i}", *random.integers([1, 10, 1, 0, 1], [12, 40, 7, 2, 9]).tolist()] for i in range(4)]
    order = parts, [PHASE, [3, 8, 2], [5, 3, 2]], 4, 2
    scenario = [["resupply_from", 1], ["optimizer", "marginal"], ["max_weight", 25]]
    found = [dict(udfs.DEPLOY_BUDGET_SUMMARY(*order, budget, scenario)) for budget in range(0, 60, 4)]
    assert np.diff([summary["Confidence"] for summary in found]).min() >= -1e-12
    assert all(summary["Bound"] - summary["Confidence"] <= 1e-4 for summary in found)
