"""Independent methods for the kit model. They share no code with the product."""

import functools

import numpy as np
from scipy import optimize, sparse, stats


def stuttering_pmf(mean, vmr, length):
    """A Poisson number of bursts, each with a geometric number of units, summed with scipy.stats."""
    n = np.arange(length)
    if vmr == 1:
        return stats.poisson.pmf(n, mean)
    stop = 2 / (vmr + 1)
    bursts = np.arange(1, length)[:, None]
    pmf = (stats.poisson.pmf(bursts, mean * stop) * stats.nbinom.pmf(n - bursts, bursts, stop)).sum(axis=0)
    pmf[0] = np.exp(-mean * stop)
    return pmf


def part_rate(war, vmr, length, stock=0, pipeline=0.0, deployable=10**6):
    """Equation 4 of Brooks and Lu, for each quantity below ``length``."""
    cdf = np.cumsum(stuttering_pmf(war, vmr, length + stock))
    away = stuttering_pmf(pipeline, vmr, stock + 1)
    away[stock] = 1 - away[:stock].sum()
    shelves = np.minimum(stock - np.arange(stock + 1), deployable)
    return sum(chance * cdf[x : x + length] for chance, x in zip(away, shelves, strict=True))


def fill_rate(pipeline, vmr, level):
    """The units of a burst that are issued at once over its mean size, summed term by term."""
    sizes = np.arange(1, 400)
    burst = stats.geom.pmf(sizes, 2 / (vmr + 1))
    away = stuttering_pmf(pipeline, vmr, level + 1)[:level]
    return sum(p * (burst @ np.minimum(sizes, level - n)) for n, p in enumerate(away)) / (burst @ sizes)


def every_kit(tables, combine=np.add):
    """One figure for each kit, from one figure for each quantity of each part."""
    return functools.reduce(combine.outer, tables)


def milp_cost(prices, rates, target, weights=None, max_weight=None):
    """The cheapest kit by scipy.optimize.milp, with one binary for each quantity worth having."""
    part, units, logs = [], [], []
    for index, rate in enumerate(rates):
        useful = np.flatnonzero(rate >= target)
        useful = useful[: np.count_nonzero(rate[useful] < 1 - 1e-9) + 1]
        part += [index] * useful.size
        units += useful.tolist()
        logs += np.log(rate[useful]).tolist()
    part, units = np.array(part), np.array(units)
    one_each = sparse.csr_array((np.ones(part.size), (part, np.arange(part.size))))
    rules = [
        optimize.LinearConstraint(one_each, 1, 1),
        optimize.LinearConstraint(1e4 * np.array([logs]), 1e4 * np.log(target)),
    ]
    if weights is not None:
        rules.append(optimize.LinearConstraint([units * weights[part]], ub=max_weight))
    found = optimize.milp(
        units * prices[part], constraints=rules, integrality=1, bounds=(0, 1), options={"mip_rel_gap": 0}
    )
    return float((units * prices[part]) @ found.x.round())


def grounded(rates, kit, qpa, cannibalizable, aircraft):
    """Expected NORS, by adding up over every combination of shortages."""
    outcomes, chances = [], []
    for rate, units, each, soft in zip(rates, kit, qpa, cannibalizable, strict=True):
        at_most = np.append(
            rate[np.minimum(units + np.arange(aircraft) * (each if soft else 1), rate.size - 1)], 1
        )
        chances.append(np.diff(at_most, prepend=0))
        outcomes.append(np.arange(aircraft + 1))
    donors = every_kit([o * soft for o, soft in zip(outcomes, cannibalizable, strict=True)], np.maximum)
    holes = every_kit([o * (not soft) for o, soft in zip(outcomes, cannibalizable, strict=True)])
    return float((np.minimum(np.maximum(donors, holes), aircraft) * every_kit(chances, np.multiply)).sum())


def least_losses(costs, losses, most_cost, weights=None, most_weight=0):
    """By a dynamic program over whole money and weight: the least loss for each sum up to ``most_cost``.

    Each argument has an array for each part, with an entry for each quantity. A loss of inf forbids one.
    """
    best = np.zeros((most_cost + 1, most_weight + 1))
    weights = weights or [np.zeros(len(cost), int) for cost in costs]
    for options in zip(costs, weights, losses, strict=True):
        before, best = best, np.full_like(best, np.inf)
        for cost, weight, loss in zip(*options, strict=True):
            if cost <= most_cost and weight <= most_weight and loss < np.inf:
                rest = before[: most_cost + 1 - cost, : most_weight + 1 - weight]
                np.minimum(best[cost:, weight:], rest + loss, out=best[cost:, weight:])
    return best[:, -1]


def burst_by_burst(random, mean, vmr):
    """Simulated demand for each mean: Poisson bursts, and a geometric size for each."""
    stop = 2 / (vmr + 1)
    run = np.repeat(np.arange(mean.size), random.poisson(mean * stop))
    return np.bincount(run, random.geometric(stop, run.size), mean.size)
