"""``equation5`` for many parts, quantities and moments at once.

A kit's rate is a product of these, which underflows. So the engine works with a part's *risk*, -log g(k).
Risks add up over the parts, and a small one is the chance of a shortage.

Each part takes the quickest of three ways to the same sum:

    at many moments   an uncertain rate on many days, by the matrix products of ``many_moments``
    without stock     the tails of its cases, weighted
    with stock        the same, weighted over the units on the shelf too
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from cannibal_core.checks import Bools, Floats, Ints
from cannibal_core.kits.demand.cases import Cases
from cannibal_core.kits.demand.exposure import Exposure
from cannibal_core.kits.demand.law import NEGLIGIBLE, Tails
from cannibal_core.kits.demand.parts import Demand
from cannibal_core.kits.ragged import BATCH, batches, padded, runs, starts_of
from cannibal_core.kits.rates import many_moments
from cannibal_core.kits.rates.shelf import Shelf, pipeline_pmf, pipeline_reach, shelf_of
from cannibal_core.limits import MAX_LEVELS, MAX_TERMS, within

SPLIT_OR_PACK = "Split the list, or count the parts with the largest demand in packs."

_UNDERFLOW = 1e-280  # A smaller g(k) is a sum of terms that have lost their digits.
# Measured costs, in units of one probability from the recurrence.
_PRODUCT_COST = 1 / 50  # A term of a matrix product.
_GATHER_COST = 0.4  # Picking one of its results out.
_MANY_MOMENTS_COST = 1 / 10  # A probability that ``many_moments`` spares the recurrence.

_MANY_MOMENTS = 3  # From here on, ``many_moments`` is quicker than a table for each case and moment.


def part_risks(
    demand: Demand, exposure: Exposure, part: Ints, units: Ints, stock: Ints | None = None, repeats: int = 1
) -> Floats:
    """-log g(units) for each entry of ``part`` and ``units``, with a column for each moment of ``exposure``.

    It is exact at any whole number of units, and its work grows with the entries asked for. ``stock`` is each
    entry's peacetime level, in place of the table's. The work counts ``repeats`` times against its limit.

    >>> from cannibal_core.kits import KitModel, Parts
    >>> demand = KitModel(Parts(part=["Pump"], unit_cost=[1500], war_demand=[2.5])).demand
    >>> risks = part_risks(demand, demand.emergency(), np.array([0, 0]), np.array([0, 5]))
    >>> np.exp(-risks).round(3).tolist()
    [[0.082], [0.958]]
    """
    if not part.size:
        return np.zeros((0, exposure.moments))
    stock = demand.table.stock[part] if stock is None else stock
    if (part[1:] < part[:-1]).any():
        order = np.argsort(part, kind="stable")
        risks = np.empty((part.size, exposure.moments))
        risks[order] = part_risks(demand, exposure, part[order], units[order], stock[order], repeats)
        return risks
    sums = _Sums.of(demand, exposure, part, units, stock)
    sums.check_work(repeats)
    return sums.risks()


class _Plan(NamedTuple):
    """For a part with peacetime stock: the ``levels`` at which its demand is needed, and its ``shelves``.

    Each of its stock levels has one, with the entries that it serves. The chances carry the cases' weights.
    """

    levels: Ints
    shelves: list[tuple[Ints, Shelf]]


@dataclass(frozen=True, eq=False)
class _Sums:
    """The sums to be done. The entries of ``parts[i]`` in ``units`` and ``stock`` start at ``starts[i]``."""

    demand: Demand
    exposure: Exposure
    parts: Ints
    starts: Ints
    units: Ints
    stock: Ints
    cases: Cases
    #: For each part, how far its pipeline matters: up to its highest stock level. 0 where it has none.
    depth: Ints

    @classmethod
    def of(cls, demand: Demand, exposure: Exposure, part: Ints, units: Ints, stock: Ints) -> "_Sums":
        firsts = np.flatnonzero(np.append(True, part[1:] != part[:-1]))
        parts = part[firsts]
        highest_stock = np.maximum.reduceat(stock, firsts) * (demand.table.deployable[parts] > 0)
        cases = demand.cases(parts, (highest_stock > 0) | exposure.depends_on_share[parts])
        depth = np.minimum(highest_stock, pipeline_reach(cases)) if highest_stock.any() else highest_stock
        return cls(demand, exposure, parts, np.append(firsts, part.size), units, stock, cases, depth)

    @cached_property
    def level_counts(self) -> Ints:
        """For each part, roughly at how many levels its demand must be worked out."""
        demand, cases = self.demand, self.cases
        highest = np.maximum.reduceat(self.units + self.stock, self.starts[:-1])
        counts = np.minimum(np.diff(self.starts) * (self.depth + 1), highest + 1)
        if (every := np.flatnonzero(demand.gives_every_level(self.parts))).size:
            some = cases if every.size == self.parts.size else cases.of_several(every)
            reach = demand.reach(some, some.mean(self.exposure.peak())[:, 0])
            counts[every] = np.minimum(highest[every], reach) + 1
        return np.asarray(counts)

    def check_work(self, repeats: int) -> None:
        cases = self.cases.counts.astype(np.float64)
        probabilities = self.level_counts * cases
        within(probabilities.max(), MAX_LEVELS, "probabilities for one part", SPLIT_OR_PACK)
        shelf_work = self.depth * np.diff(self.starts) * (cases * _PRODUCT_COST + _GATHER_COST)
        work = probabilities + shelf_work
        for indices, _ in self.at_many_moments:
            work[indices] *= _MANY_MOMENTS_COST
        within(repeats * self.exposure.moments * work.sum(), MAX_TERMS, "probabilities", SPLIT_OR_PACK)

    def risks(self) -> Floats:
        found = Tails(*np.empty((2, self.units.size, self.exposure.moments)))
        is_left = np.ones(self.parts.size, dtype=bool)
        for indices, most_bursts in self.at_many_moments:
            self._fill_at_many_moments(indices, most_bursts, found)
            is_left[indices] = False

        rows = self.cases.counts * self.exposure.moments
        bare = np.flatnonzero(is_left & (self.depth == 0))
        stocked = np.flatnonzero(is_left & (self.depth > 0))
        for batch in batches(np.diff(self.starts)[bare], rows[bare]):
            self._fill_without_stock(bare[batch], found)
        for batch in batches((self.level_counts + self.depth)[stocked], rows[stocked]):
            self._fill_with_stock(stocked[batch], found)

        # Whichever of the two chances is the smaller has the more digits.
        met, short = found
        risks = -np.log1p(-np.minimum(short, 0.5))
        likely = short >= 0.5
        risks[likely] = -np.log(np.maximum(met[likely], _UNDERFLOW))
        risks[risks < NEGLIGIBLE] = 0
        if (lost := met < _UNDERFLOW).any():
            self._restore(risks, lost)
        return risks

    @cached_property
    def at_many_moments(self) -> list[tuple[Ints, int]]:
        """The parts that suit ``many_moments``, a few alike at a time, with the most bursts among them."""
        cases, exposure, firsts = self.cases, self.exposure, self.starts[:-1]
        is_uncertain = cases.rate[cases.starts[:-1]] != cases.rate[cases.starts[1:] - 1]
        if exposure.moments < _MANY_MOMENTS or not is_uncertain.any():
            return []
        vmr = self.demand.vmr[self.parts]
        reach, is_in_range = many_moments.burst_reach(cases, exposure, vmr)
        has_one_stock = np.minimum.reduceat(self.stock, firsts) == np.maximum.reduceat(self.stock, firsts)

        # A part's largest arrays have so many rows of ``reach`` numbers.
        repairs = self.demand.repairs
        shares = np.where(exposure.depends_on_share, np.diff(repairs.starts)[repairs.of_part], 1)[self.parts]
        entries, units_on_hand = np.diff(self.starts), self.depth + 1
        rows_for_each_on_hand = entries + cases.counts + shares * exposure.moments
        rows = units_on_hand * rows_for_each_on_hand
        suits = is_uncertain & is_in_range & has_one_stock & (rows * reach <= MAX_LEVELS)

        size = np.ceil(np.log2(rows) / 2)  # Within a batch, all are padded to the largest.
        found = []
        for own_vmr, own_size in set(zip(vmr[suits].tolist(), size[suits].tolist(), strict=True)):
            alike = np.flatnonzero(suits & (vmr == own_vmr) & (size == own_size))
            for batch in batches(reach[alike] + 1, rows[alike]):
                found.append((alike[batch], int(reach[alike[batch]].max())))
        return found

    def _fill_at_many_moments(self, indices: Ints, most_bursts: int, found: Tails) -> None:
        """g(k) and 1 - g(k) for one of those batches."""
        cases, entries = self.cases.of_several(indices), padded(self.starts, indices)
        fewest, shelf = self._shelves(indices, cases)
        vmr = float(self.demand.vmr[cases.part[0]])
        units = self.units[entries] + fewest[:, None]
        tails = many_moments.mixed_tails(cases, self.exposure, vmr, shelf, units, most_bursts)
        for tail, result in zip(tails, found, strict=True):
            result[entries] = tail.swapaxes(1, 2)

    def _shelves(self, indices: Ints, cases: Cases) -> tuple[Ints, Floats]:
        """For parts with one stock level each: their fewest units on hand, and P(x more) by x and case."""
        depth = self.depth[indices]
        fewest, chances = np.zeros_like(depth), np.zeros((depth.max() + 1, cases.part.size))
        chances[0] = 1
        if depth.any():
            away = pipeline_pmf(cases, int(depth.max()))
            for place in np.flatnonzero(depth).tolist():
                index, own = indices[place], slice(*cases.starts[place : place + 2])
                stock = self.stock[self.starts[index]]
                deployable = self.demand.table.deployable[self.parts[index]]
                fewest[place], shelf = shelf_of(away[: depth[place], own], stock, deployable)
                chances[: len(shelf), own] = shelf
        return fewest, chances

    def _fill_without_stock(self, indices: Ints, found: Tails) -> None:
        """g(k) and 1 - g(k) for some parts with no peacetime stock: the tails, weighted over the cases."""
        cases = self.cases.of_several(indices)
        mean = cases.mean(self.exposure)
        entries = padded(self.starts, indices)
        levels = np.repeat(self.units[entries], cases.counts, axis=0)
        for moments in _slices(self.exposure.moments, levels.size):
            tails = self._tails(cases.part, mean[:, moments], levels)
            for tail, result in zip(tails, found, strict=True):
                mixed = _sum_rows(tail * cases.weight[:, None, None], cases.starts[:-1])
                result[entries, moments] = mixed.swapaxes(1, 2)

    def _fill_with_stock(self, indices: Ints, found: Tails) -> None:
        """The same for some parts with peacetime stock, where the tails are also weighted over the shelf."""
        cases = self.cases.of_several(indices)
        away = pipeline_pmf(cases, int(self.depth[indices].max()))

        # Cases that differ in their pipeline alone share one distribution of demand.
        mean = cases.mean(self.exposure)
        is_distinct = np.append(True, (mean[1:] != mean[:-1]).any(axis=1))
        is_distinct[cases.starts[:-1]] = True
        distinct = np.flatnonzero(is_distinct)
        distinct_starts = np.searchsorted(distinct, cases.starts)

        plans = []
        for place, index in enumerate(indices.tolist()):
            own = slice(*cases.starts[place : place + 2])
            pipeline = away[: self.depth[index], own]
            plans.append(self._plan(index, pipeline, cases.weight[own], np.flatnonzero(is_distinct[own])))
        all_levels = np.concatenate([plan.levels for plan in plans])
        by_part = all_levels[padded(starts_of([plan.levels.size for plan in plans]), np.arange(len(plans)))]
        levels = np.repeat(by_part, np.diff(distinct_starts), axis=0)

        for moments in _slices(self.exposure.moments, levels.size):
            tails = self._tails(cases.part[distinct], mean[distinct, moments], levels)
            both = np.concatenate(tails, axis=1)  # One sum does the two tails, as if they were moments.
            count = both.shape[1] // 2
            for plan, (first_row, end_row) in zip(plans, pairwise(distinct_starts.tolist()), strict=True):
                for entries, shelf in plan.shelves:
                    first = plan.levels.searchsorted(self.units[entries] + shelf.fewest)
                    summed = _over_shelf(both[first_row:end_row], first, shelf.chances)
                    found.lower[entries, moments] = summed[:, :count]
                    found.upper[entries, moments] = summed[:, count:]

    def _plan(self, index: int, away: Floats, weight: Floats, distinct: Ints) -> _Plan:
        entries = np.arange(self.starts[index], self.starts[index + 1])
        stocks, deployable = self.stock[entries], int(self.demand.table.deployable[self.parts[index]])
        shelves = []
        for stock in set(stocks.tolist()):
            fewest, chances = shelf_of(away, stock, deployable)
            weighted = _sum_rows((chances * weight).T, distinct).T
            shelves.append((entries[stocks == stock], Shelf(fewest, weighted)))
        lowest = np.concatenate([self.units[own] + shelf.fewest for own, shelf in shelves])
        return _Plan(_covering(lowest, max(len(shelf.chances) for _, shelf in shelves)), shelves)

    def _tails(self, part: Ints, mean: Floats, levels: Ints) -> Tails:
        """The tails by case, moment and level. ``levels`` has a row for each case."""
        moments = mean.shape[1]
        if moments > 1:
            levels = np.repeat(levels, moments, axis=0)
        lower, upper = self.demand.tails(np.repeat(part, moments), mean.ravel(), levels)
        return Tails(lower.reshape(*mean.shape, -1), upper.reshape(*mean.shape, -1))

    def _restore(self, risks: Floats, lost: Bools) -> None:
        """Where g(k) underflowed, follow the least demanding case, so each unit still lowers the risk."""
        for index, moment in np.argwhere(np.logical_or.reduceat(lost, self.starts[:-1])).tolist():
            entries = np.arange(self.starts[index], self.starts[index + 1])
            entries = entries[lost[entries, moment]]
            part = int(self.parts[index])
            mean = float(self.cases.of(index).mean(self.exposure)[:, moment].min())
            fullest = np.minimum(self.stock[entries], self.demand.table.deployable[part])
            logs = self.demand.log_lower(part, mean, self.units[entries] + fullest)
            risks[entries, moment] = np.maximum(-logs, risks[entries, moment])


def _slices(count: int, size: int) -> Iterator[slice]:
    """``count`` things of this size, a batch at a time."""
    step = max(BATCH // size, 1)
    return (slice(first, first + step) for first in range(0, count, step))


def _sum_rows(values: Floats, firsts: Ints) -> Floats:
    return values if firsts.size == len(values) else np.add.reduceat(values, firsts)


def _covering(lowest: Ints, width: int) -> Ints:
    """In order, every level that is one of ``lowest`` or less than ``width`` above one."""
    lowest = np.sort(lowest)
    lengths = np.full(lowest.size, width)
    lengths[:-1] = np.minimum(lowest[1:] - lowest[:-1], width)
    return runs(lowest, lengths)


def _over_shelf(tail: Floats, first: Ints, chances: Floats) -> Floats:
    """The sum over x and the cases of chances[x, case] tail[case, moment, first + x], by entry and moment."""
    cases, moments, levels = tail.shape
    total = np.zeros((first.size, moments))
    # With many cases, a matrix product over all the levels beats picking out the few that are wanted.
    product_first = levels * (cases * _PRODUCT_COST + _GATHER_COST) < first.size * cases
    for some in _slices(len(chances), moments * (levels if product_first else first.size * cases)):
        x = np.arange(len(chances))[some, None]
        if product_first:
            mixed = (chances[some] @ tail.reshape(cases, -1)).reshape(-1, moments, levels)
            total += mixed[x - some.start, :, first + x].sum(axis=0)
        else:
            total += np.einsum("xc,cmxe->em", chances[some], tail[:, :, first + x])
    return total
