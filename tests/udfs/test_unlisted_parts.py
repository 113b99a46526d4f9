"""The risk from parts that a log never saw. The logs are made up."""

import csv
import re
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

import udfs
from cannibal_core import kits
from tests.shared import model_of

QUIET_LOG = Path(__file__).parents[1] / "cli" / "cases" / "log_quiet_parts.csv"
LOG = list(csv.reader(QUIET_LOG.read_text().splitlines()))
FLYING = [["days", "sorties", "sortie_hours"], [10, 12, 2], [35, 6, 2]]
SUPPORT = [["home_hours", 15], ["resupply_from", 10], ["war_resupply_days", 7]]
MONTH = 365.25 / 12
#: Three parts had demand in one month only: of 1, 2 and 5 units.
HISTORY = [
    ["part", "unit_cost", *(f"2025-{month:02}" for month in range(1, 7))],
    ["A", 9, 0, 1, 0, 0, 0, 0],
    ["B", 4, 0, 0, 0, 2, 0, 0],
    ["C", 7, 5, 0, 0, 0, 0, 0],
    ["D", 3, 1, 2, 0, 1, 3, 1],
]


def at_most(d, periods):
    """The formula, with scipy.stats: the parts of ``HISTORY`` for an exposure of so many periods."""
    return stats.poisson.cdf([d // 1, d // 2, d // 5], periods / 6).prod()


def test_a_quiet_log_says_that_its_90_percent_is_under_a_third():
    """The worst moment holds 324 flying hours. The log's fleet has 60 like parts, and it lists 30-odd."""
    history = np.array([row[3:] for row in udfs.DEMAND_HISTORY(LOG)[1:]])
    seen_once = ((history > 0).sum(axis=1) == 1).sum()
    summary = dict(udfs.DEPLOY_SUMMARY(LOG, FLYING, 6, 6, 0.9, SUPPORT))
    assert summary["Unlisted parts"] == pytest.approx(
        np.exp(-seen_once * 324 / 15 / MONTH / history.shape[1])
    )
    counted = summary["Confidence"] * summary["Unlisted parts"]
    assert counted < 1 / 3 and summary["Notes"].startswith("The history lists only parts that were asked for")
    assert f"falls to {int(1000 * counted) / 1000:.1%}. Add the full parts list" in summary["Notes"]

    kit = udfs.DEPLOY_KIT(LOG, FLYING, 6, 6, 0.9, SUPPORT)
    assert summary["Notes"].startswith(udfs.DEPLOY_WARNINGS(LOG, FLYING, 6, 6, SUPPORT, kit)[1][0])
    gravest = udfs.DEPLOY_WARNINGS(LOG, FLYING, 6, 6, [*SUPPORT, ["surge", 2]])[1][0]
    assert f"a chance of 90% falls to {int(900 * summary['Unlisted parts']) / 1000:.1%}" in gravest


@pytest.mark.parametrize("donors", [0, 1, 2, 5])
@pytest.mark.parametrize("model", ["calibrated", "memo"])
def test_every_summary_of_a_war_reserve_kit_ends_with_it(donors, model):
    scenario = [["war_days", 45], ["surge", 2], ["demand_model", model]]
    for function, goal in (
        (udfs.WRS_SUMMARY, 0.9),
        (udfs.WRS_BUDGET_SUMMARY, 99),
        (udfs.WRS_COVER_SUMMARY, 0.9),
    ):
        summary = function(HISTORY, goal, donors, scenario)
        assert summary[-1] == ["Unlisted parts", pytest.approx(at_most(donors, 90 / MONTH))]
        assert dict(summary)["Notes"].startswith("The history lists only")
    assert "The history lists only" in udfs.WRS_WARNINGS(HISTORY, scenario, None, donors)[1][0]


@pytest.mark.parametrize("donors", [0, 1])
def test_cover_is_given_with_them_counted(donors):
    """An unlisted part runs short when it needs more units than there are donors."""
    scenario, bursts = [["war_days", 14], ["demand_model", "memo"]], 14 / MONTH / 6
    summary = dict(udfs.WRS_COVER_SUMMARY(HISTORY, 0.9, donors, scenario))
    asked_for = sum(1 - row[4] for row in udfs.WRS_BUDGET(HISTORY, 0, 0, scenario)[1:])
    unlisted = 3 * stats.poisson.sf(0, bursts)
    short = stats.poisson.sf(donors // np.array([1, 2, 5]), bursts).sum()
    counted = (summary["Cover"] * asked_for + unlisted - short) / (asked_for + unlisted)
    assert f"the cover of {summary['Cover']:.1%} becomes {counted:.1%}" in summary["Notes"]


def test_with_maintenance_fewer_aircraft_can_be_spared_for_them():
    summary = dict(udfs.DEPLOY_SUMMARY(HISTORY, FLYING, 7, 5, 0.8, [*SUPPORT, ["maintenance", 0.1]]))
    enough = stats.binom.sf(4, [7, 6, 5], 0.9)
    down = np.diff([at_most(d, 324 / 15 / MONTH) for d in range(3)], prepend=0)
    assert summary["Unlisted parts"] == pytest.approx(down @ enough / enough[0])


def test_a_part_with_a_rate_of_its_own_stands_for_no_unlisted_one():
    parts = [
        [*row, rate] for row, rate in zip(HISTORY, ["demand_per_hour", 0.01, None, None, None], strict=True)
    ]
    summary = dict(udfs.DEPLOY_SUMMARY(parts, FLYING, 6, 6, 0.9, SUPPORT))
    assert summary["Unlisted parts"] == pytest.approx(np.exp(-2 * 324 / 15 / MONTH / 6))  # For B and C.


def test_an_unlisted_part_is_repaired_like_the_one_that_it_stands_for():
    """Half of its failures are mended at once, which halves its exposure."""
    parts = [[*HISTORY[0], "base_repair", "fast_repair"], *([*row, 0.5, "yes"] for row in HISTORY[1:])]
    assert dict(udfs.WRS_SUMMARY(parts, 0.9))["Unlisted parts"] == pytest.approx(at_most(0, 15 / MONTH))


@pytest.mark.parametrize(
    ("parts", "scenario", "applies"),
    [
        (HISTORY, [["all_parts", "yes"]], False),
        (HISTORY, [["all_parts", "no"]], True),
        ([*HISTORY, ["E", 1, *[0] * 6]], None, False),
        ([*HISTORY, ["E", 1, *[0] * 6]], [["all_parts", "no"]], True),
        ([*HISTORY, ["E", 1, -1, *[0] * 5]], None, True),  # A return alone is a row of a log too.
        ([["part", "unit_cost", "war_demand"], ["A", 9, 1]], None, False),
    ],
)
def test_it_applies_to_a_history_with_no_quiet_part(parts, scenario, applies):
    summary = dict(udfs.WRS_SUMMARY(parts, 0.9, 0, scenario))
    assert summary["Unlisted parts"] == pytest.approx(at_most(0, 30 / MONTH) if applies else 1)
    assert ("lists only" in summary["Notes"]) == applies


def test_a_small_risk_is_stated_and_draws_no_warning():
    summary = dict(udfs.WRS_SUMMARY(HISTORY, 0.9, 0, [["war_days", 0.5]]))
    assert 0.99 < summary["Unlisted parts"] < 1 and "lists only" not in summary["Notes"]


def test_a_short_log_is_not_sent_to_the_memo_without_the_risk():
    reason = udfs.EXPLAIN("WRS_KIT", [row[:4] for row in HISTORY], 0.9)
    assert re.search("memo .* lacks many parts", reason)


@pytest.mark.parametrize("spare", [0, 1])
def test_it_is_near_the_true_risk_of_the_parts_that_a_simulated_log_misses(spare):
    """Fleets of 400 parts with lognormal rates, a year's log of each, and the risk of the parts not in it.

    With a donor the estimate is cautious: it takes each unlisted part to be as busy as one that was seen
    once.
    """
    random, estimated, true = np.random.default_rng(0), [], []
    for _ in range(20):
        monthly = random.lognormal(-3, 1.2, 400)
        history = random.poisson(monthly[:, None], (400, 12))
        seen = history.any(axis=1)
        model = model_of(
            {"unit_cost": np.ones(seen.sum()), "history": history[seen]},
            period_days=30,
            war_days=10,
            demand_model="memo",
        )
        estimated.append(-np.log(kits.unlisted_parts(model, spare).chance))
        true.append(-stats.poisson.logcdf(spare, monthly[~seen] / 3).sum())
    assert 0.9 < np.mean(estimated) / np.mean(true) < (1.15 if spare == 0 else 5)


def test_a_part_that_was_issued_and_returned_does_not_make_a_log_a_full_list():
    header = ["date", "part", "quantity", "unit_cost"]
    log = [header, *([f"2025-0{month}-15", "A", 1, 9] for month in range(1, 7)), ["2025-02-03", "B", 1, 4]]
    returned = [*log, ["2025-03-03", "C", 1, 7], ["2025-03-04", "C", -1, 7]]
    chances = [dict(udfs.WRS_SUMMARY(rows, 0.9))["Unlisted parts"] for rows in (log, returned)]
    assert chances == pytest.approx([np.exp(-30 / MONTH / 6)] * 2)  # No demand for one more part like B.
