"""The fit to a monthly report, against the report's own rate and the formulas worked apart."""

from dataclasses import replace

import numpy as np
import pytest

from cannibal_core import CannibalError
from cannibal_core.readiness import Month, cann_needed, fmc_fit, fmc_goal


def random_months(seed, count):
    rng = np.random.default_rng(seed)
    months = []
    for number in range(count):
        possessed = rng.uniform(2000, 20000)
        up, supply, maintenance, both = possessed * rng.dirichlet([12, 4, 4, 1])
        demands = int(rng.integers(50, 900))
        months.append(
            Month(
                name=f"M{number}",
                possessed_hours=possessed,
                fmc_hours=up,
                supply_hours=supply,
                maintenance_hours=maintenance,
                both_hours=both,
                flight_hours=rng.uniform(50, 600),
                canns=int(rng.integers(0, 60)),
                demands=demands,
                issues=int(demands * rng.uniform(0.5, 0.95)),
                cwt=rng.uniform(1, 20),
            )
        )
    return months


def total(months, name):
    return sum(getattr(month, name) for month in months)


def failures_of(months):
    """Those that waited and those that were cannibalized, over the share that met a shortage."""
    shortages = [month.demands - month.issues for month in months]
    cwt = sum(short * month.cwt for short, month in zip(shortages, months, strict=True)) / sum(shortages)
    short_share = sum(shortages) / total(months, "demands")
    return (total(months, "supply_hours") / 24 / cwt + total(months, "canns")) / short_share


@pytest.mark.parametrize("seed", range(30))
def test_the_model_returns_the_reports_own_rate_and_cannibalizations(seed):
    months = random_months(seed, 1 + seed % 14)
    fit = fmc_fit(months)
    reported = total(months, "fmc_hours") / total(months, "possessed_hours")
    modelled = fmc_goal(fit.cann_rate, fit.cwt, fit.ge, fit.theta, fit.mut, fit.mttr, fit.mmst)
    assert fit.fmc == pytest.approx(reported, rel=1e-12) == modelled
    assert fit.failures == pytest.approx(failures_of(months), rel=1e-12)
    assert cann_needed(fit, reported) == pytest.approx(fit.cann_rate, abs=1e-9)


def test_each_further_cannibalization_saves_one_wait():
    """With two more, two waits of cwt days leave the supply hours, and up time a failure is the same."""
    (month,) = random_months(3, 1)
    goal = month.fmc_hours / (month.possessed_hours - 2 * 24 * month.cwt)
    fit = fmc_fit([replace(month, monthly=False)])  # With no number of aircraft, no limit stands in the way.
    assert cann_needed(fit, goal) == pytest.approx(100 * (month.canns + 2) / month.flight_hours)


@pytest.mark.parametrize("count", [4, 12])
def test_typical_miss_predicts_each_month_from_the_others(count):
    months = random_months(count, count)
    misses = []
    for month in months:
        others = [other for other in months if other is not month]
        failures = failures_of(others)
        canns = month.canns / month.flight_hours * total(others, "flight_hours")
        waits = max(failures * (1 - month.issues / month.demands) - canns, 0)
        rest = total(others, "possessed_hours") - total(others, "supply_hours")
        predicted = total(others, "fmc_hours") / (rest + 24 * month.cwt * waits)
        misses.append(abs(predicted - month.fmc_hours / month.possessed_hours))
    assert fmc_fit(months).typical_miss == pytest.approx(np.mean(misses), rel=1e-10)
    assert fmc_fit(months[:3]).typical_miss is None


def test_without_demands_the_months_weigh_the_same():
    first, second = (replace(month, demands=None, issues=None) for month in random_months(1, 2))
    fit = fmc_fit([replace(first, ge=0.6, cwt=4), replace(second, ge=0.9, cwt=10)])
    assert (fit.ge, fit.cwt) == pytest.approx((0.75, 7))


def test_a_month_without_a_shortage_needs_no_wait():
    usual, quiet = random_months(2, 2)
    quiet = replace(quiet, supply_hours=0, maintenance_hours=None, both_hours=0, canns=0, cwt=None)
    assert fmc_fit([usual, replace(quiet, issues=quiet.demands)]).cwt == pytest.approx(usual.cwt)


@pytest.mark.parametrize("name", ["supply_hours", "maintenance_hours"])
def test_one_cause_may_be_the_rest(name):
    months = random_months(5, 3)
    fit = fmc_fit([replace(month, **{name: None}) for month in months])
    assert vars(fit) == pytest.approx(vars(fmc_fit(months)))


GOOD = Month(
    name="May",
    possessed_hours=10_000,
    fmc_hours=6000,
    supply_hours=2500,
    maintenance_hours=1500,
    flight_hours=300,
    canns=20,
    demands=400,
    issues=300,
    cwt=8,
)


def test_hours_may_miss_by_one_percent():
    assert fmc_fit([replace(GOOD, supply_hours=2600)]).fmc == pytest.approx(6000 / 10_100)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"supply_hours": 2601}, "do not add up"),
        ({"supply_hours": 2399}, "do not add up"),
        ({"supply_hours": 4200, "maintenance_hours": None}, "do not add up"),
        ({"supply_hours": None, "maintenance_hours": None}, "not split by cause"),
        ({"supply_hours": -1}, "too low"),
        ({"flight_hours": 0}, "flight_hours is 0"),
        ({"flight_hours": 10_001}, "more than the 10000 possessed"),
        ({"issues": 400}, "100% means that no part was short, yet the month has 2,500.0 hours"),
        ({"issues": 400, "supply_hours": 0, "maintenance_hours": None}, "has 20 cannibalizations"),
        ({"issues": 401}, "more than the 400 demands"),
        ({"ge": 0.8}, "issues over demands is 0.7500"),
        ({"demands": None, "ge": 0.75}, "demands is blank"),
        ({"cwt": 0}, "cwt is 0"),
        ({"cwt": 1e15}, "past the limit"),
        ({"cwt": None}, "cwt is blank"),
    ],
)
def test_a_fault_names_its_month(change, words):
    with pytest.raises(CannibalError, match=f"^May: .*{words}"):
        fmc_fit([replace(GOOD, name="April"), replace(GOOD, **change)])


def test_without_any_shortage_the_failures_are_unknown():
    with pytest.raises(CannibalError, match="how often parts fail"):
        fmc_fit([replace(GOOD, supply_hours=0, maintenance_hours=4000, canns=0)])
