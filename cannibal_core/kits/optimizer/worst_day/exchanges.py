"""Exchanges: choices near a known one, found by their exact risk.

Giving up one dear unit changes what every other unit is worth, which no sum over parts can see. So the parts
are opened one at a time, dearest first. Each known choice grows by each nearby option of that part, and those
with the least risk for their money go on. Cheaper parts then buy back what a dearer one gave up.
"""

from dataclasses import dataclass, replace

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
    steps = _steps(daily, centre, path.prices.money(daily.cost, daily.outlay.loads))
    shaken = steps * np.random.default_rng(turn).lognormal(0, _SHUFFLE * (turn > 0), steps.size)
    parts = np.flatnonzero(movable)[np.argsort(-shaken[movable], kind="stable")]
    own_risks = daily.own_risks(centre).sum(axis=1, keepdims=True)
    known = _Choices(centre[None], daily.outlay.totals(centre)[:RISK, None], own_risks, daily.no_holes(1))
    sieve = _Sieve(limits, path, known.outlay[:, 0], _band_edges(daily, steps[movable]))

    best, best_value = centre, np.inf
    for part, unopened in zip(parts.tolist(), _holes_after(daily, centre[parts]), strict=True):
        first, end = daily.starts[part : part + 2]
        options = np.arange(max(centre[part] - _REACH, first), min(centre[part] + _REACH + 1, end))
        present, holes = centre[part] - options[0], daily.holes(options)

        # Every known choice with every option, and its exact risk on each day.
        outlay = _with_each(known.outlay, daily.outlay.figures(options)[:RISK], present)
        own_risks = _with_each(known.own_risks, daily.own_risks(options), present)
        pool_risks = risks_of_pairs(known.holes, added(holes, unopened), daily.counts)
        risk = mixed_risk(daily.weights, own_risks + pool_risks.reshape(own_risks.shape))
        totals = np.vstack([outlay, risk.T])
        values = np.where(limits.met_by(totals), limits.value(totals), np.inf)

        goes_on = sieve.promising(outlay, risk)
        goes_on[values.argmin()] = True
        kept = np.flatnonzero(goes_on)
        parent, which = np.divmod(kept, options.size)
        chosen = known.options[parent]
        chosen[:, part] = options[which]
        kept_holes = added(known.holes[:, parent], holes[:, which])
        known = _Choices(chosen, outlay[:, kept], own_risks[:, kept], kept_holes)
        if values.min() < best_value:
            best, best_value = chosen[values[kept].argmin()], values.min()
    return np.vstack([best, known.options])


class _Sieve:
    """Which choices go on. They fall into bands by how far they are past the limit, in money."""

    def __init__(self, limits: Limits, path: MarginalPath, outlay: Floats, edges: Floats) -> None:
        self._limits, self._prices, self._edges = limits, path.prices, edges
        self._risk_price = path.risk_price(path.critical_step(limits))
        self._leanings = _leanings(path.prices, limits, outlay)

    def promising(self, outlay: Floats, risk: Floats) -> Bools:
        """The best buys by any of several scores for their risk on each day, and prices for their loads.

        The worst day alone would not do: a part that is still to be opened may mend just that day, cheaply.
        """
        worst, priced = risk.max(axis=1), risk @ self._prices.days
        mean, nearly_worst = risk.mean(axis=1), np.linalg.norm(risk, _SOFT_POWER, axis=1)
        is_promising = np.zeros(len(risk), dtype=bool)
        for score in (worst, priced, (worst + priced) / 2, mean, nearly_worst):
            is_promising[self._best_buys(outlay, self._prices, score)] = True
        for prices in self._leanings:
            is_promising[self._best_buys(outlay, prices, worst)] = True
        return is_promising

    def _best_buys(self, outlay: Floats, prices: Prices, risk: Floats) -> Ints:
        """Of the choices with the least risk for their money, the best buy in each band."""
        limits = self._limits
        money = prices.money(outlay[COST], outlay[LOADS]) - prices.credit(limits)
        efficient = efficient_points(money, risk)
        money, risk = money[efficient], risk[efficient]
        past_limit = self._risk_price * (risk - limits.risk) if limits.aim == COST else money - limits.cost
        band = np.searchsorted(self._edges, past_limit)
        by_band = np.lexsort((money + self._risk_price * risk, band))
        is_best_in_band = np.diff(band[by_band], prepend=-1) != 0
        return np.asarray(efficient[by_band[is_best_in_band]])


def _band_edges(daily: DailyOptions, steps: Floats) -> Floats:
    """In money either side of the limit, from the ``steps`` of the parts that are to be opened."""
    risks_of_a_band = steps.size * (2 * _REACH + 1) * daily.weights.size * daily.days
    even = np.linspace(-1, 1, np.clip(_WORK // risks_of_a_band, _FEWEST_BANDS, _MOST_BANDS))
    return np.asarray(_SPAN_IN_STEPS * steps.max() * np.sign(even) * np.abs(even) ** _ROOT)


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
