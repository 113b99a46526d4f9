"""Equation 5 against scipy.stats, quadrature and a Monte Carlo of the physical process."""

import numpy as np
import pytest
from scipy import stats

from benchmarks.peers import kits as peers
from cannibal_core import InputError, kits
from cannibal_core.kits.demand import stuttering
from tests.shared import model_of


def rates_of(model, part, quantities):
    return np.exp(-model.curves.risk(np.asarray(quantities), np.full(len(quantities), part)))


def test_known_demand_equals_equation_4(random):
    rate, share, vmr = random.uniform(0.01, 1.5), random.random(), random.choice([1, 1.5, 6])
    stock, deployable, fast = random.integers(0, 60), random.choice([0, 3, 100]), random.integers(2)
    columns = {"unit_cost": [1], "demand_rate": [rate], "base_repair": [share], "peacetime_stock": [stock]}
    columns |= {"repair_days": [4], "resupply_days": [20], "fast_repair": [fast], "deployable": [deployable]}
    pipeline = rate * (4 * share + 20 * (1 - share))
    expected = peers.part_rate(rate * 40 * (1 - fast * share), vmr, 200, stock, pipeline, deployable)
    assert rates_of(model_of(columns, war_days=20, surge=2, vmr=vmr), 0, range(200)) == pytest.approx(
        expected, rel=1e-9
    )


def test_a_rate_that_underflows_keeps_its_log():
    model = model_of({"unit_cost": [1], "war_demand": [5000]})
    risks = model.curves.risk(np.array([0, 1, 5000]), np.zeros(3, dtype=int))
    assert risks == pytest.approx([5000, 5000 - np.log(5001), -stats.poisson.logcdf(5000, 5000)])


@pytest.mark.slow
@pytest.mark.parametrize(("vmr", "war_days"), [(1, 30), (3, 30), (1, 1500)])
@pytest.mark.parametrize("counts", [[0, 1, 4, 30, 2500], [0, 0, 0, 1, 2], [0, 900, 1000, 1100, 950]])
def test_bayesian_demand_is_within_1e_4_of_quadrature(counts, vmr, war_days):
    m1, m2 = np.mean(counts), np.mean(np.square(counts))
    variance = max(np.log(max(m2 - vmr * m1, 1e-9) / m1**2), 0.25)
    logs = np.linspace(-22, 8.5, 9000)
    means, stop = np.exp(logs), 2 / (vmr + 1)
    model = model_of({"unit_cost": [1] * 5, "demands": counts}, history_days=180, war_days=war_days, vmr=vmr)

    def over_bursts(mean, units, method):
        if vmr == 1 or not units:
            return getattr(stats.poisson, method)(units, mean * stop)
        j = np.arange(1, units + 1)
        sizes = getattr(stats.nbinom, method)(units - j, j, stop)
        j, sizes = j[sizes > 1e-40], sizes[sizes > 1e-40]
        return sizes @ stats.poisson.pmf(j[:, None], mean * stop) + (method == "cdf") * np.exp(-mean * stop)

    for part in (0, 4):
        weights = stats.norm.pdf(logs, np.log(m1) - variance / 2, variance**0.5) * over_bursts(
            means, counts[part], "pmf"
        )
        keep = weights > 1e-12 * weights.max()
        weights, war = weights[keep] / weights.sum(), means[keep] * war_days / 180
        quantities = (weights @ war * np.array([0, 0.97, 1.03, 3])).astype(int) + np.arange(4)
        expected = [weights @ over_bursts(war, k, "cdf") for k in quantities]
        assert rates_of(model, part, quantities) == pytest.approx(expected, abs=1e-5)


def test_base_repair_follows_equation_6():
    nan = np.nan
    columns = {
        "turn_ins": [10, 10, 4, 0, 5],
        "base_repaired": [3, 0, 4, 0, 5],
        "base_repair": [nan] * 4 + [0.5],
    }
    found = kits.part_estimates(
        model_of({"unit_cost": [1] * 5, "war_demand": [1] * 5, **columns})
    ).base_repair
    shares = np.array(
        [0, 0.25, 0.95]
    )  # 3 in 10 closes the interval from 0.2 to 0.3. The last part stays out.
    posteriors = [stats.binom.pmf(k, n, shares) for k, n in [(3, 10), (0, 10), (4, 4), (0, 0)]]
    assert found == pytest.approx([*(p @ shares / p.sum() for p in posteriors), 0.5])


def test_history_under_memo_is_its_total_as_demands():
    history = np.array([[1, 0, 3, -2], [0, np.nan, 0, 0], [5, 5, 9, 1]])
    summed = model_of({"unit_cost": [3, 2, 1], "demands": [4, 0, 20]}, history_days=120)
    model = model_of({"unit_cost": [3, 2, 1], "history": history}, period_days=30, demand_model="memo")
    assert kits.kit_rate(model, [2, 1, 8]) == kits.kit_rate(summed, [2, 1, 8])
    assert "counted as 0: 1." in model.notes[-1]


def test_war_demand_sets_the_war_alone():
    columns = {"unit_cost": [1, 1], "war_demand": [2, 2], "demand_rate": [0.5, np.nan]}
    found = kits.part_estimates(model_of(columns, war_days=10, surge=4))
    assert (found.war_demand.tolist(), found.demand_rate.tolist()) == ([2, 2], [0.5, 0.05])


SQUADRON = {
    "unit_cost": [9, 5, 1, 3],
    "demand_rate": [0.05, 0.1, 0.2, 0.03],
    "peacetime_stock": [2, 0, 5, 1],
    "base_repair": [0.6, 0.2, 0, 0],
    "repair_days": [4] * 4,
    "resupply_days": [20] * 4,
    "fast_repair": [1, 0, 0, 0],
    "qpa": [1, 2, 3, 2],
    "cannibalizable": [1, 0, 1, 0],
}


def test_rate_and_nors_agree_with_the_physical_process():
    random, runs, kit = np.random.default_rng(7), 200_000, [0, 6, 7, 2]

    def units(mean):  # Bursts of geometric size, one by one, for a vmr of 2.
        run = np.repeat(np.arange(runs), random.poisson(mean * 2 / 3, runs))
        return np.bincount(run, random.geometric(2 / 3, run.size), runs)

    short = []
    for i, rate in enumerate(SQUADRON["demand_rate"]):
        share = SQUADRON["base_repair"][i]
        shelf = np.maximum(
            SQUADRON["peacetime_stock"][i] - units(rate * 4 * share) - units(rate * 20 * (1 - share)), 0
        )
        short.append(
            np.maximum(units(45 * rate * (1 - share * SQUADRON["fast_repair"][i])) - shelf - kit[i], 0)
        )
    donors, holes = np.maximum(short[0], np.ceil(short[2] / 3)), short[1] + short[3]
    model = model_of(SQUADRON, surge=1.5, vmr=2)
    for c in range(3):
        assert kits.kit_rate(model, kit, c) == pytest.approx(np.mean((donors <= c) & (holes == 0)), abs=0.004)
    nors = np.minimum(np.maximum(donors, holes), 4).mean()
    assert kits.expected_grounded(model, kit, 4) == pytest.approx(nors, abs=0.012)


@pytest.mark.parametrize("source", ["demand_rate", "demands", "history"])
def test_the_products_own_simulation_brackets_its_formulas(source):
    history = np.random.default_rng(2).poisson([[1], [3], [6], [1]], (4, 24))
    demand = {"demand_rate": SQUADRON["demand_rate"], "demands": [9, 18, 36, 0], "history": history}
    columns = {**SQUADRON, "demand_rate": None, source: demand[source]}
    model = model_of(columns, vmr=2, history_days=180, period_days=30, runs=40_000)
    for row in kits.simulate(model, [0, 4, 5, 2], 4):
        assert abs(row.value - row.formula) < row.high - row.low < 0.04


def test_each_day_is_a_shorter_war_and_shortages_are_part_rates():
    kit, model = [0, 3, 4, 1], model_of(SQUADRON, war_days=10.5)
    days = kits.daily(model, kit, 5)
    assert days.day.tolist() == [*range(1, 11), 10.5]
    for index in (0, 6, 10):
        shorter = model_of(SQUADRON, war_days=days.day[index])
        assert days.grounded[index] == pytest.approx(kits.expected_grounded(shorter, kit, 5))
        assert days.all_up[index] == pytest.approx(kits.kit_rate(shorter, kit))
    found = kits.shortages(model, kit, 5)
    assert found.chance[found.part == 1] == pytest.approx(stats.poisson.sf(3, 1.05))
    assert (np.diff(found.chance) <= 0).all()


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("vmr", [1, 3]),
        ("deployable", [1, 5]),
        ("fast_repair", [0, 1]),
        ("base_repair", [0.2, 0.7]),
        ("repair_days", [2, 9]),
        ("resupply_days", [10, 30]),
        ("peacetime_stock", [3, 4]),
    ],
)
@pytest.mark.parametrize("stock", [0, 3])
def test_parts_that_differ_in_one_column_share_no_curve(name, values, stock):
    alike = {"unit_cost": 1, "demand_rate": 0.1, "peacetime_stock": stock, "vmr": 1, "deployable": 9}
    alike |= {"fast_repair": 0, "base_repair": 0.5, "repair_days": 4, "resupply_days": 20}
    model = model_of({key: [value] * 2 for key, value in alike.items()} | {name: values})
    for part, value in enumerate(values):
        own = alike | {name: value}
        share = own["base_repair"]
        pipeline = 0.1 * (share * own["repair_days"] + (1 - share) * own["resupply_days"])
        war = 3 * (1 - share * own["fast_repair"])
        expected = peers.part_rate(war, own["vmr"], 9, own["peacetime_stock"], pipeline, own["deployable"])
        assert rates_of(model, part, range(9)) == pytest.approx(expected)


@pytest.mark.parametrize("fast", [0, 1])
def test_equation_5_mixes_over_rates_and_shares_with_stock(fast):
    counts, turn_ins, repaired = np.array([2, 9, 30]), [2, 10, 10], [1, 0, 9]
    columns = {"unit_cost": [1] * 3, "demands": counts, "turn_ins": turn_ins, "base_repaired": repaired}
    columns |= {"peacetime_stock": [2] * 3, "fast_repair": [fast] * 3}
    model = model_of(columns | {"repair_days": [4] * 3, "resupply_days": [40] * 3}, history_days=90)

    variance = np.log((np.mean(counts**2) - counts.mean()) / counts.mean() ** 2)
    logs, shares = np.linspace(-6, 4, 400)[:, None], np.array([0, 0.45, 0.85])
    weights = stats.norm.pdf(logs, np.log(counts.mean()) - variance / 2, variance**0.5)
    weights = weights * stats.poisson.pmf(2, np.exp(logs)) * stats.binom.pmf(1, 2, shares)
    rate = np.exp(logs) / 90
    war, away = stats.poisson(30 * rate * (1 - fast * shares)), stats.poisson(rate * (40 - 36 * shares))
    for k in range(4):
        met = away.pmf(0) * war.cdf(k + 2) + away.pmf(1) * war.cdf(k + 1) + away.sf(1) * war.cdf(k)
        assert rates_of(model, 0, [k]) == pytest.approx((weights * met).sum() / weights.sum(), abs=1e-5)


def test_days_that_are_worked_out_in_batches_keep_their_order(monkeypatch):
    monkeypatch.setattr("cannibal_core.kits.aircraft_down._BATCH", 7)
    days = kits.daily(model_of({"unit_cost": [1], "war_demand": [3]}, war_days=10), [2], 2)
    assert days.all_up == pytest.approx(stats.poisson.cdf(2, 0.3 * np.arange(1, 11)))


def test_a_deployment_takes_the_first_demand_that_a_part_has():
    nan = np.nan
    columns = {
        "unit_cost": [1] * 4,
        "demand_per_hour": [0.01, nan, nan, nan],
        "mtbd": [50, 50, nan, nan],
        "war_demand": [12, 12, 12, nan],
        "demand_rate": [0.4] * 4,
    }
    demand = model_of(columns, home_hours=10).demand_in(days=20, hours=400)
    assert demand.rate == pytest.approx([0.01, 1 / 50, 12 / 400, 0.4 / 10])
    with pytest.raises(InputError, match=r"Row 4 \(P3\): .* home_hours is missing"):
        model_of(columns).demand_in(days=20, hours=400)


@pytest.mark.parametrize("vmr", [1, 1.01, 3, 40])
@pytest.mark.parametrize("mean", [1e-9, 0.02, 1, 150])
def test_a_table_reaches_a_negligible_tail(mean, vmr):
    (level,) = stuttering.reach(np.array([mean]), np.array([vmr]))
    stop, bursts = 2 / (vmr + 1), np.arange(1, 2000)
    tail = stats.poisson.pmf(bursts, mean * stop) @ stats.nbinom.sf(level - bursts, bursts, stop)
    assert tail <= np.exp(-36)
