"""5 to 15 parts with every column and setting in play, against a dynamic program and a simulation."""

import itertools

import numpy as np
import pytest

from benchmarks.peers import kits as peers
from cannibal_core import RangeError, kits
from cannibal_core.kits.choose.kit import KitProblem
from tests.core.kits.squadrons import MOST_COST, Squadron


@pytest.fixture(params=["any weight", "max_weight"])
def squadron(request, random):
    drawn = Squadron.draw(random)
    if request.param == "any weight":
        return drawn
    least = int(drawn["kit_min"] @ drawn["weight"])
    return drawn.with_settings(max_weight=least + int(drawn["weight"].sum() * random.uniform(1, 3)))


def least_cost(least_losses, most_loss):
    """``None`` where the goal is out of reach."""
    return next(iter(np.flatnonzero(least_losses <= most_loss)), None)


@pytest.mark.slow
def test_a_target_costs_what_a_dynamic_program_says(squadron, random):
    least = squadron.least(squadron.risks)
    for target in np.exp(-least[-1]) * random.uniform(0.3, 0.99, 3):
        kit = kits.cheapest_kit(squadron.model, target, squadron.donors)
        assert kit.cost == kit.bound == squadron.cost(kit.quantity) == least_cost(least, -np.log(target))
        assert kit.proven and kit.gap == 0
        assert kit.part_rate == pytest.approx(squadron.rates(kit.quantity), rel=1e-9)
        assert target <= kit.rate == pytest.approx(kit.part_rate.prod())
        squadron.check_limits(kit.quantity)


@pytest.mark.slow
def test_a_budget_buys_what_a_dynamic_program_says(squadron, random):
    least = squadron.least(squadron.risks)
    for budget in squadron.cost(squadron["kit_min"]) + random.integers(0, 150, 4):
        kit = kits.best_kit(squadron.model, budget, squadron.donors)
        assert kit.cost == squadron.cost(kit.quantity) <= budget
        assert kit.proven and kit.bound == kit.rate == pytest.approx(np.exp(-least[budget]), rel=1e-9)
        squadron.check_limits(kit.quantity)


@pytest.mark.slow
def test_a_cover_costs_what_a_dynamic_program_says(squadron, random):
    least = squadron.least(squadron.cover_losses)
    cover = (1 - least[-1]) * random.uniform(0.7, 0.99)
    kit = kits.cover_kit(squadron.model, cover, squadron.donors)
    assert kit.proven and kit.cost == kit.bound == least_cost(least, 1 - cover)
    reached = kits.kit_cover(squadron.model, kit.quantity, squadron.donors)
    assert cover <= reached == pytest.approx(1 - squadron.cover_losses(kit.quantity).sum())
    squadron.check_limits(kit.quantity)


@pytest.mark.slow
@pytest.mark.parametrize("work", [0, 1])
def test_a_search_that_is_cut_short_claims_no_more_than_is_true(squadron, work):
    least = squadron.least(squadron.risks)
    problem = KitProblem(squadron.model, squadron.donors)
    problem.work = work
    target = 0.8 * np.exp(-least[-1])
    kit, optimum = problem.for_goal(target), least_cost(least, -np.log(target))
    assert kit.rate >= target and kit.bound <= optimum + 1e-9 and (kit.cost == optimum or not kit.proven)
    assert kit.bound == pytest.approx(kit.cost * (1 - kit.gap))

    budget = (optimum + squadron.cost(squadron["kit_min"])) // 2
    kit, optimum = problem.for_budget(budget), np.exp(-least[budget])
    assert kit.bound >= optimum * (1 - 1e-9) and (kit.rate == pytest.approx(optimum) or not kit.proven)
    assert kit.rate == pytest.approx(kit.bound * (1 - kit.gap))


@pytest.mark.slow
@pytest.mark.parametrize("optimizer", ["exact", "marginal"])
def test_more_money_never_buys_a_worse_kit(squadron, optimizer):
    model = squadron.with_settings(optimizer=optimizer).model
    budgets = squadron.cost(squadron["kit_min"]) + np.arange(0, 60, 7)
    rates = [kits.best_kit(model, budget, squadron.donors).rate for budget in budgets]
    assert all(richer >= poorer * (1 - 1e-10) for poorer, richer in itertools.pairwise(rates))


def test_a_goal_past_the_limits_is_refused_with_the_best_rate(squadron):
    squadron = squadron.with_columns(kit_max=np.where(squadron["kit_min"] > 0, squadron["kit_min"], 1))
    best = np.exp(-squadron.least(squadron.risks)[-1])
    with pytest.raises(RangeError, match=f"the best rate is {best:.4g}"):
        kits.cheapest_kit(squadron.model, (1 + best) / 2, squadron.donors)


@pytest.mark.slow
def test_the_buy_list_leads_from_the_owned_units_to_the_kit(squadron):
    target = 0.9 * np.exp(-squadron.least(squadron.risks)[-1])
    kit = kits.cheapest_kit(squadron.model, target, squadron.donors)
    bought = kits.buy_list(squadron.model, target, squadron.donors)
    held = np.minimum(squadron["owned"], kit.quantity)
    for part, units, cost, rate in zip(bought.part, bought.units, bought.cost, bought.rate, strict=True):
        held[part] += units
        assert units > 0 and (cost, rate) == pytest.approx((squadron.cost(held), squadron.rates(held).prod()))
    assert held.tolist() == kit.quantity.tolist()


@pytest.mark.slow
def test_the_curve_holds_real_kits_and_without_a_weight_the_best(squadron):
    best = np.exp(-squadron.least(squadron.risks))
    cost, rate = kits.cost_curve(squadron.model, squadron.donors)
    assert cost[0] == squadron.cost(squadron["kit_min"])
    assert (np.diff(cost) > 0).all() and (np.diff(rate) > 0).all()
    assert rate[-1] >= 0.99 * best[-1]
    best_there = best[np.minimum(cost, MOST_COST).round().astype(int)]
    assert (rate <= best_there * (1 + 1e-9)).all()
    assert "max_weight" in squadron.settings or rate == pytest.approx(best_there, rel=1e-8)


@pytest.mark.slow
def test_methods_one_and_three_equal_a_dynamic_program(squadron):
    bare = squadron.with_columns(peacetime_stock=0 * squadron["peacetime_stock"])
    least_bare, least = bare.least(bare.risks), squadron.least(squadron.risks)
    target = 0.9 * np.exp(-least_bare[-1])
    first, second, third, fourth = kits.compare_methods(squadron.model, target, squadron.donors)
    assert first.cost == least_cost(least_bare, -np.log(target))
    assert second.cost >= third.cost == least_cost(least, -np.log(target))
    assert min(second.rate, fourth.rate) >= target and fourth.cost <= first.cost


@pytest.mark.slow
def test_the_nors_kit_keeps_every_limit_and_beats_every_budget_kit(squadron):
    model, budget = squadron.model, squadron.cost(squadron["kit_min"]) + 25
    kit = kits.fewest_grounded_kit(model, budget, 3)
    squadron.check_limits(kit.quantity)
    assert kit.cost == squadron.cost(kit.quantity) <= budget
    rivals = [kits.expected_grounded(model, kits.best_kit(model, budget, c).quantity, 3) for c in range(4)]
    assert kits.expected_grounded(model, kit.quantity, 3) <= min(rivals)


@pytest.mark.slow
def test_a_joint_plan_equals_brute_force(random):
    squadron = Squadron.draw(random, parts=2)
    squadron = squadron.with_columns(unit_cost=squadron["unit_cost"] + 1)
    sizes, rate = np.arange(16), squadron["demand_rate"]
    quantity = sizes[:, None]
    stocked = [squadron.with_columns(peacetime_stock=[level] * 2) for level in sizes]
    allowed = (squadron["kit_min"] <= quantity) & (quantity <= squadron.kit_max)
    rates = np.array([each.rates(quantity) * allowed for each in stocked])  # By level, quantity and part.
    costs = squadron["unit_cost"] * (sizes[:, None, None] + np.maximum(quantity - squadron["owned"], 0))
    fills = [
        np.repeat([rate[i] * peers.fill_rate(squadron.pipeline[i], squadron.vmr[i], q) for q in sizes], 16)
        for i in range(2)
    ]
    target = 0.9 * rates.max(axis=(0, 1)).prod()
    meets = peers.every_kit(rates.reshape(-1, 2).T, np.multiply) >= target
    meets &= peers.every_kit(fills) >= 0.7 * rate.sum()

    plan = kits.joint_plan(squadron.model, 0.7, target, squadron.donors)
    assert plan.cost == peers.every_kit(costs.reshape(-1, 2).T)[meets].min()
    assert plan.part_rate == pytest.approx(rates[plan.stock.level, plan.quantity, [0, 1]])


@pytest.mark.slow
def test_every_figure_of_a_kit_agrees_with_the_physical_process(random):
    squadron, runs, fleet = Squadron.draw(random), 20_000, 4
    model, quantity = squadron.model, random.integers(0, 4, squadron["qpa"].size)
    short, can = squadron.simulate(random, quantity, runs), squadron["cannibalizable"]
    alone = np.minimum(np.ceil(short / np.where(can, squadron["qpa"], 1)), fleet)
    donors_needed, holes = alone[:, can].max(axis=1, initial=0), short[:, ~can].sum(axis=1)
    grounded = np.minimum(np.maximum(donors_needed, holes), fleet)
    rates = [np.mean((donors_needed <= c) & (holes == 0)) for c in range(3)]
    expected = [grounded.mean(), fleet - grounded.mean(), *rates]
    noise = [4 * grounded.std() / runs**0.5] * 2 + [2 / runs**0.5] * 3

    for estimate, truth, error in zip(kits.simulate(model, quantity, fleet), expected, noise, strict=True):
        assert estimate.formula == pytest.approx(truth, abs=error)
        assert estimate.value == pytest.approx(truth, abs=2 * error)
    last_day = kits.daily(model, quantity, fleet)
    assert last_day.grounded[-1] == pytest.approx(kits.expected_grounded(model, quantity, fleet))
    found = kits.shortages(model, quantity, fleet)
    assert found.chance == pytest.approx((short > 0).mean(axis=0)[found.part], abs=0.015)
    assert found.grounded == pytest.approx(alone.mean(axis=0)[found.part], abs=0.04)


def test_the_stock_on_hand_is_the_mean_of_equation_4s_shelf(random):
    squadron = Squadron.draw(random)
    figures = squadron.pipeline, squadron.vmr, squadron["peacetime_stock"], squadron.deployable
    expected = [
        peers.stuttering_pmf(pipeline, vmr, stock + 1) @ np.minimum(stock - np.arange(stock + 1), most)
        for pipeline, vmr, stock, most in zip(*figures, strict=True)
    ]
    found = kits.part_estimates(squadron.model)
    assert found.on_hand == pytest.approx(expected)
    assert found.war_demand == pytest.approx(squadron.war_mean)
