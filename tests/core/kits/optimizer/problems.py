"""Made-up problems for the optimizer, and independent ways to solve them. They share no code with it."""

import functools

import numpy as np
from scipy import optimize, sparse, stats

from cannibal_core.kits.optimizer import Options
from cannibal_core.kits.optimizer.worst_day import DailyOptions


def whole_number_knapsack(random, parts, levels=9):
    """Whole prices and weights, so that a dynamic program can try every total. Some parts are free or owned,
    some weigh nothing, some are twins, and lumpy demand makes some curves not convex."""
    kinds = random.integers(0, parts, parts)
    price = (random.integers(1, 13, parts) * (random.random(parts) > 0.1))[kinds]
    weight = random.integers(0, 11, parts)[kinds]
    mean, lump = random.uniform(0.2, 2, parts)[kinds], random.choice([1, 1, 2, 3], parts)[kinds]
    owned = random.choice([0, 0, 0, 2], parts)[kinds]
    units = np.arange(levels)
    risk = -stats.poisson.logcdf(units // lump[:, None], (mean / lump)[:, None])
    cost = price[:, None] * np.maximum(units - owned[:, None], 0)
    load = weight[:, None] * units
    return Options(levels * np.arange(parts + 1), 1.0 * cost.ravel(), risk.ravel(), 1.0 * load.ravel())


def least_risks(options, most_cost, most_load):
    """A dynamic program over whole totals: the least risk within each cost (row) and load (column)."""
    table = np.zeros((most_cost + 1, most_load + 1))
    for start, end in zip(options.starts[:-1], options.starts[1:], strict=True):
        grown = np.full_like(table, np.inf)
        for option in range(start, end):
            cost, load = int(options.cost[option]), int(options.load[option])
            if cost <= most_cost and load <= most_load:
                before = table[: most_cost + 1 - cost, : most_load + 1 - load]
                grown[cost:, load:] = np.minimum(grown[cost:, load:], before + options.risk[option])
        table = grown
    return table


def deployment(random, parts, pooled, spare, days=6, levels=8, scale=1.0, maintenance=0):
    """Each part's units away peak on a day of its own, so that several days bind. 4 aircraft are needed."""
    peak = random.uniform(0, days, (parts, 1))
    away = (
        scale * random.uniform(0.2, 2.5, (parts, 1)) * np.exp(-(((np.arange(days) - peak) / days * 2) ** 2))
    )
    price, weight = random.lognormal(6, 1, parts).round(), random.uniform(1, 20, parts)
    is_pooled = random.permutation(parts) < pooled
    qpa = np.where(is_pooled, 1, random.integers(1, 3, parts))
    units, down = np.arange(levels), np.arange(spare + 1)[:, None, None]
    at_most = stats.poisson.cdf((units + down * qpa[:, None])[..., None], away[:, None, :])
    enough_up = stats.binom.sf(3, np.arange(4 + spare, 2, -1), 1 - maintenance)
    weighted = slice(None if maintenance else spare, None)
    return DailyOptions(
        starts=levels * np.arange(parts + 1),
        cost=np.outer(price, units).ravel(),
        weights=-np.diff(enough_up)[weighted],
        alone=np.abs(np.log(at_most)).reshape(spare + 1, -1, days)[weighted],
        pooled=is_pooled,
        shortage=np.diff(at_most[:, is_pooled], axis=0, prepend=0).reshape(spare + 1, -1, days),
        load=np.outer(weight, units).ravel(),
    )


def every_deployment_kit(daily):
    """Brute force: the cost, weight and worst day's risk of each kit, with an axis for each part."""
    parts, (outcomes, _, days) = daily.pooled.size, daily.shortage.shape
    levels = daily.cost.size // parts

    def along_its_axis(figures, part):
        return figures.reshape(
            [levels if axis == part else 1 for axis in range(parts)] + [*figures.shape[1:]]
        )

    def total(figures, among):
        by_part = figures.reshape(parts, levels, *figures.shape[1:])
        return sum(along_its_axis(by_part[part], part) for part in among)

    def convolved(first, second):
        return np.stack(
            [sum(first[..., i] * second[..., j - i] for i in range(j + 1)) for j in range(outcomes)], -1
        )

    shortages = np.moveaxis(daily.shortage, 0, -1).reshape(-1, levels, days, outcomes)
    pmfs = [
        along_its_axis(pmf, part) for pmf, part in zip(shortages, np.flatnonzero(daily.pooled), strict=True)
    ]
    pool_fits = functools.reduce(convolved, pmfs).cumsum(axis=-1)[..., -daily.weights.size :] if pmfs else 1
    others_fit = np.exp(-total(np.moveaxis(daily.alone, 0, -1), np.flatnonzero(~daily.pooled)))
    risk = -np.log((pool_fits * others_fit) @ daily.weights)
    return total(daily.cost, range(parts)), total(daily.load, range(parts)), risk.max(axis=-1)


def milp_cost(options, most_risk, most_load=np.inf):
    """scipy.optimize.milp, with one binary for each option and a row for each day."""
    count = options.cost.size
    one_each = sparse.csr_array((np.ones(count), (options.part, np.arange(count))))
    rules = [
        optimize.LinearConstraint(one_each, 1, 1),
        optimize.LinearConstraint(1e4 * options.risk.reshape(count, -1).T, ub=1e4 * most_risk),
        optimize.LinearConstraint(options.load.reshape(count, -1).T, ub=most_load),
    ]
    found = optimize.milp(
        options.cost, constraints=rules, integrality=1, bounds=(0, 1), options={"mip_rel_gap": 0}
    )
    return float(options.cost @ found.x.round())
