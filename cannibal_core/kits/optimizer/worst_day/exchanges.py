"""Exchanges: choices near a known one, found by their exact risk.

Giving up one dear unit changes what every other unit is worth, which no sum over parts can see. So the parts
are opened one at a time, dearest first. Each known choice grows by each nearby option of that part, and those
with the least risk for their money go on. Cheaper parts then buy back what a dearer one gave up.
"""

from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from cannibal_core.checks import Bools, Floats, Ints
from cannibal_core.kits.optimizer.marginal import MarginalPath, efficient_points
from cannibal_core.kits.optimizer.problem import COST, LOADS, RISK, Limits, Prices
from cannibal_core.kits.optimizer.worst_day.options import DailyOptions, added, mixed_risk, risks_of_pairs

#: A part stays within so many options of its present one.
_REACH = 3
#: The choices that go on are spread over so many of the dearest part's steps, either side of the limit.
_SPAN_IN_STEPS = 2
#: They are spread in bands whose edges are even in this root of the distance, and so are fine at the limit.
_ROOT = 2
#: The bands are as many as this much work pays for, counted in risks, within these bounds.
_WORK, _FEWEST_BANDS, _MOST_BANDS = 3_000_000, 30, 120
#: This norm of the days' risks lies between their mean and the worst.
_SOFT_POWER = 4
#: After the first turn the order of the parts is shaken, by this spread in the logarithm of their steps.
_SHUFFLE = 0.7


@dataclass(frozen=True)
class _Choices:
    """Each has a row of ``options``, and a place along the second axis of the rest.

    ``outlay`` is its cost and loads, and ``own_risks`` what its parts add to R one by one. ``holes`` are
    those of the parts that have been opened.
    """

    options: Ints
    outlay: Floats
    own_risks: Floats
    holes: Floats


def exchanges(
    daily: DailyOptions, limits: Limits, centre: Ints, movable: Bools, path: MarginalPath, turn: int
) -> Ints:
    """Choices that differ from ``centre`` in the ``movable`` parts, which take in all the pooled ones.

    The first is the best of those within the limits. ``path`` has the prices of the loads and the risk. Each
    ``turn`` opens the parts in a somewhat different order.
    """
    prices, risk_price = path.prices, path.risk_price(path.critical_step(limits))
    steps = _steps(daily, centre, prices.money(daily.cost, daily.outlay.loads))
    shuffled = steps * np.random.default_rng(turn).lognormal(0, _SHUFFLE * (turn > 0), steps.size)
    parts = np.flatnonzero(movable)[np.argsort(-shuffled[movable], kind="stable")]
    risks_of_a_band = parts.size * (2 * _REACH + 1) * daily.weights.size * daily.days
    even = np.linspace(-1, 1, np.clip(_WORK // risks_of_a_band, _FEWEST_BANDS, _MOST_BANDS))
    edges = _SPAN_IN_STEPS * steps[movable].max() * np.sign(even) * np.abs(even) ** _ROOT

    own_risks = daily.own_risks(centre).sum(axis=1, keepdims=True)
    known = _Choices(centre[None], daily.outlay.totals(centre)[:RISK, None], own_risks, daily.no_holes(1))
    leanings = _leanings(prices, limits, known.outlay[:, 0])
    best, best_value = centre, np.inf
    for part, unopened in zip(parts.tolist(), _holes_after(daily, centre[parts]), strict=True):
        first, end = daily.starts[part : part + 2]
        options = np.arange(max(centre[part] - _REACH, first), min(centre[part] + _REACH + 1, end))
        present, holes = centre[part] - options[0], daily.holes(options)

        # Every known choice with every option, by its exact risk on the worst day.
        outlay = _with_each(known.outlay, daily.outlay.figures(options)[:RISK], present)
        own_risks = _with_each(known.own_risks, daily.own_risks(options), present)
        pool_risks = risks_of_pairs(known.holes, added(holes, unopened), daily.counts)
        risk = mixed_risk(daily.weights, own_risks + pool_risks.reshape(own_risks.shape))
        totals = np.vstack([outlay, risk.T])
        values = np.where(limits.met_by(totals), limits.value(totals), np.inf)

        kept, scores = np.array([values.argmin()]), _scores(risk, prices.days)
        for leaning, score in [*product([prices], scores), *product(leanings, scores[:1])]:
            money = leaning.money(outlay[COST], outlay[LOADS]) - leaning.credit(limits)
            past_limit = risk_price * (score - limits.risk) if limits.aim == COST else money - limits.cost
            kept = np.union1d(kept, _best_buys(money, score, risk_price, np.searchsorted(edges, past_limit)))
        parent, which = np.divmod(kept, options.size)
        chosen = known.options[parent]
        chosen[:, part] = options[which]
        kept_holes = added(known.holes[:, parent], holes[:, which])
        known = _Choices(chosen, outlay[:, kept], own_risks[:, kept], kept_holes)
        if values.min() < best_value:
            best, best_value = chosen[values[kept].argmin()], values.min()
    return np.vstack([best, known.options])


def _steps(daily: DailyOptions, centre: Ints, money: Floats) -> Floats:
    """For each part, the most money that a move to a neighbouring option adds or saves."""
    below, above = np.maximum(centre - 1, daily.starts[:-1]), np.minimum(centre + 1, daily.starts[1:] - 1)
    return np.asarray(np.maximum(money[centre] - money[below], money[above] - money[centre]))


def _leanings(prices: Prices, limits: Limits, outlay: Floats) -> list[Prices]:
    """Other prices for the loads, since one sum cannot see that a choice is over one limit and under another.

    Money counts alone, and then each load in turn counts for as much more as all the kit's money.
    """
    if not limits.loads:
        return []
    dearer = np.diag(outlay[COST] / np.where(outlay[LOADS] > 0, outlay[LOADS], np.inf))[: len(limits.loads)]
    return [replace(prices, loads=loads) for loads in (0 * prices.loads, *(prices.loads + dearer))]


def _holes_after(daily: DailyOptions, options: Ints) -> list[Floats]:
    """For each of these options, the holes of all the later ones together."""
    holes, after = daily.holes(options), [daily.no_holes(1)]
    for place in range(options.size - 1, 0, -1):
        after.append(added(after[-1], holes[:, [place]]))
    return after[::-1]


def _with_each(totals: Floats, figures: Floats, present: int) -> Floats:
    """Along the second axis: each of the totals, with each of the figures in place of the ``present`` one."""
    changed = totals[:, :, None] + (figures - figures[:, [present]])[:, None]
    return changed.reshape(len(totals), -1, *totals.shape[2:])


def _scores(risk: Floats, day_prices: Floats) -> list[Floats]:
    """Ways to rank choices by their risk on each day.

    The worst day alone would not do: a part that is still to be opened may mend just that day, and cheaply.
    """
    worst, priced = risk.max(axis=1), risk @ day_prices
    return [worst, priced, (worst + priced) / 2, risk.mean(axis=1), np.linalg.norm(risk, _SOFT_POWER, axis=1)]


def _best_buys(money: Floats, risk: Floats, risk_price: float, band: Ints) -> Ints:
    """Of the choices with the least risk for their money, the best buy in each band."""
    efficient = efficient_points(money, risk)
    by_band = efficient[np.lexsort((money[efficient] + risk_price * risk[efficient], band[efficient]))]
    return np.asarray(by_band[np.diff(band[by_band], prepend=-1) != 0])
