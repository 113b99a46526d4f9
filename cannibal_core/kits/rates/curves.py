"""Each part's risk, -log g(k), tabulated against its units k: what the optimizer chooses from."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from cannibal_core.checks import Floats, Ints
from cannibal_core.kits.demand.exposure import Exposure
from cannibal_core.kits.demand.parts import Demand
from cannibal_core.kits.ragged import runs, spread, starts_of
from cannibal_core.kits.rates.batched import SPLIT_OR_PACK, part_risks
from cannibal_core.limits import MAX_LEVELS, MAX_QUANTITY, within

#: A curve and a number of units make one sortable key. No kit and its donors hold this many units.
KEY_SPAN = 2**31
#: The pieces into which a gap between two levels is cut, when a closer look is needed.
PIECES = 8

_EVERY_LEVEL = 64  # A long tail is tabulated at each level up to here, and then at each doubling.
_DOUBLINGS = _EVERY_LEVEL * 2 ** np.arange((MAX_QUANTITY // _EVERY_LEVEL).bit_length())
_SPARSE_LEVELS = np.concatenate([np.arange(_EVERY_LEVEL), _DOUBLINGS, [MAX_QUANTITY]])
_STEEP = 2.0  # A gap is cut where the risk falls by more than this factor across it,
_RISKS_THAT_MATTER = (1e-6, 10.0)  # within the risks at which kits are bought.


@dataclass(frozen=True, eq=False)
class Curves:
    """Curve i is of the table's part ``part[i]`` with the peacetime level ``stock[i]``, at one moment.

    Its ``units`` and ``risks`` run from ``starts[i]``: from 0 units up to where the risk is 0. A long tail
    has gaps between its levels.
    """

    demand: Demand
    exposure: Exposure
    part: Ints
    stock: Ints
    starts: Ints
    units: Ints
    risks: Floats

    @cached_property
    def curve(self) -> Ints:
        """The curve of each level."""
        return np.repeat(np.arange(self.part.size), np.diff(self.starts))

    def risk(self, units: Ints, curves: Ints | None = None) -> Floats:
        """The exact risk at any whole ``units``. The ``curves``, by default all, run along the last axis."""
        curves = np.arange(self.part.size) if curves is None else curves
        last = self.starts[curves + 1] - 1
        index = np.minimum(self.starts[curves] + units, last)
        risks: Floats = self.risks[index]
        is_past_the_end = (units > self.units[last]) & (risks == 0)
        missing = (self.units[index] != units) & ~is_past_the_end
        if missing.any():
            curves, units = np.broadcast_arrays(curves, units)
            risks[missing] = self._calculate(curves[missing], units[missing])
        return risks

    def rough_risk(self, units: Ints, curves: Ints | None = None) -> Floats:
        """The same, but along a straight line across each gap. It is quick, for steering a search."""
        curves = np.arange(self.part.size) if curves is None else curves
        highest = self.units[self.starts[curves + 1] - 1]
        return np.asarray(np.interp(curves * KEY_SPAN + np.minimum(units, highest), self.keys, self.risks))

    @cached_property
    def keys(self) -> Floats:
        """Each level's curve and units as one number, in rising order."""
        return (self.curve * KEY_SPAN + self.units).astype(np.float64)

    def _calculate(self, curves: Ints, units: Ints) -> Floats:
        return part_risks(self.demand, self.exposure, self.part[curves], units, self.stock[curves])[:, 0]


def tabulate(
    demand: Demand, exposure: Exposure, part: Ints | None = None, stock: Ints | None = None
) -> Curves:
    """A curve for each entry of ``part`` with that peacetime ``stock``: by default, the table as it is.

    ``exposure`` has one moment.

    >>> from cannibal_core.kits import KitModel, Parts
    >>> demand = KitModel(Parts(part=["Pump"], unit_cost=[1500], war_demand=[2.5])).demand
    >>> np.exp(-tabulate(demand, demand.emergency()).risks[:4]).round(3).tolist()
    [0.082, 0.287, 0.544, 0.758]
    """
    part = np.arange(demand.table.size) if part is None else part
    stock = demand.table.stock[part] if stock is None else stock
    distinct, twin = twins(_traits(demand, exposure, part, stock))
    curves = _first_levels(demand, exposure, part[distinct], stock[distinct])
    while (steep := _steep_gaps(curves)).size:
        curves = _with_gaps_cut(curves, steep)

    # Each curve ends at its first risk of 0.
    lengths = np.add.reduceat(curves.risks > 0, curves.starts[:-1], dtype=np.int64) + 1
    lengths = np.minimum(lengths, np.diff(curves.starts))[twin]
    within(lengths.sum(), MAX_LEVELS, "stock levels", SPLIT_OR_PACK)
    index = runs(curves.starts[twin], lengths)
    return Curves(demand, exposure, part, stock, starts_of(lengths), curves.units[index], curves.risks[index])


def inner_levels(low: Ints, high: Ints) -> tuple[Ints, Ints]:
    """The levels that cut each gap from ``low`` to ``high`` into pieces: the gap of each, and the level.

    >>> inner_levels(np.array([0, 64]), np.array([3, 128]))[1].tolist()
    [1, 2, 72, 80, 88, 96, 104, 112, 120]
    """
    pieces = np.minimum(high - low, PIECES)
    gap, position = spread(pieces - 1)
    return gap, low[gap] + (position + 1) * (high - low)[gap] // pieces[gap]


def twins(traits: list[Floats | Ints]) -> tuple[Ints, Ints]:
    """The first entry of each group that agrees in all these traits, and each entry's group.

    It is ``np.unique`` over columns, which takes many times as long.
    """
    keys = np.nan_to_num(np.array(traits, dtype=np.float64), nan=-1)
    size = keys.shape[1]
    keys = keys[keys.min(axis=1) < keys.max(axis=1)]
    order = np.lexsort(keys) if keys.size else np.arange(size)
    is_new = np.append(True, np.diff(keys[:, order]).any(axis=0))
    leader = np.empty(size, dtype=np.int64)
    leader[order] = order[is_new][np.cumsum(is_new) - 1]
    is_leader = leader == np.arange(size)
    return np.flatnonzero(is_leader), (np.cumsum(is_leader) - 1)[leader]


def _traits(demand: Demand, exposure: Exposure, part: Ints, stock: Ints) -> list[Floats | Ints]:
    """All that a curve depends on."""
    stocked = np.bincount(part[stock > 0], minlength=demand.table.size) > 0
    of_parts = demand.traits(stocked | exposure.depends_on_share, stocked)
    of_parts += [exposure.repaired[:, 0], exposure.resupplied[:, 0]]
    going_along = np.minimum(demand.table.deployable[part], stock)
    return [*(trait[part] for trait in of_parts), stock, going_along]


def _first_levels(demand: Demand, exposure: Exposure, part: Ints, stock: Ints) -> Curves:
    """Curves as far as demand reaches: at every level where that costs nothing more, and else with gaps."""
    parts, which = np.unique(part, return_inverse=True)
    cases = demand.cases(parts, exposure.depends_on_share[parts])
    reach = demand.reach(cases, cases.mean(exposure)[:, 0])[which]
    is_sparse = ~demand.gives_every_level(part)
    lengths = np.where(is_sparse, np.searchsorted(_SPARSE_LEVELS, reach), reach) + 1
    within(lengths.sum(), MAX_LEVELS, "stock levels", SPLIT_OR_PACK)

    curve, units = spread(lengths)
    sparse = np.repeat(is_sparse, lengths)
    units[sparse] = _SPARSE_LEVELS[units[sparse]]
    starts = starts_of(lengths)
    risks = part_risks(demand, exposure, part[curve], units, stock[curve])[:, 0]
    risks[starts[1:][reach < MAX_QUANTITY] - 1] = 0  # What is left at the reach is rounding.
    return Curves(demand, exposure, part, stock, starts, units, risks)


def _steep_gaps(curves: Curves) -> Ints:
    """The levels after which comes a gap that hides much of the curve's shape."""
    gaps = np.flatnonzero(np.diff(curves.units) > 1)
    before, after = curves.risks[gaps], curves.risks[gaps + 1]
    least, most = _RISKS_THAT_MATTER
    return gaps[np.minimum(before, most) > _STEEP * np.maximum(after, least)]


def _with_gaps_cut(curves: Curves, gaps: Ints) -> Curves:
    gap, units = inner_levels(curves.units[gaps], curves.units[gaps + 1])
    curve, place = curves.curve[gaps[gap]], gaps[gap] + 1
    return replace(
        curves,
        starts=curves.starts + starts_of(np.bincount(curve, minlength=curves.part.size)),
        units=np.insert(curves.units, place, units),
        risks=np.insert(curves.risks, place, curves.risk(units, curve)),
    )
