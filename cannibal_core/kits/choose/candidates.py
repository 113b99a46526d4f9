"""The quantities among which a kit is chosen, within each part's limits, and what each costs in new money."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from cannibal_core.checks import Bools, Floats, Ints
from cannibal_core.kits.inputs.checked import Load
from cannibal_core.kits.model import KitModel
from cannibal_core.kits.optimizer import Limits, Options
from cannibal_core.kits.ragged import runs, starts_of
from cannibal_core.kits.rates.curves import KEY_SPAN, Curves, inner_levels

#: What all the free parts together may add to a kit's risk, where its goal leaves that much room.
FREE_ALLOWANCE = 1e-4
#: A loss too small to matter to a proof, which is itself good to one part in 1e10.
NO_LOSS = 1e-11
# A calibrated tail is heavy, and never gets down to NO_LOSS. So such a free part is stocked no further than
# this many times the quantity for FREE_ALLOWANCE, and some units more.
_FREE_FACTOR = 3
_FREE_MARGIN = 10


@dataclass(frozen=True, eq=False)
class Candidates:
    """Quantities in rising order for one ``curve`` after the other, each with its ``risk``.

    Where a curve has gaps, a candidate also stands for the untried quantities from ``lowest`` up to its own.
    ``donated`` is the units that each curve gets from donors, on top of the quantity. ``loads`` are those
    that limit the choice. Where a load is ``paid_in``, it takes the place of money as the cost.
    """

    model: KitModel
    curves: Curves
    donated: Ints
    curve: Ints
    lowest: Ints
    quantity: Ints
    risk: Floats
    loads: tuple[Load, ...]
    paid_in: Load | None = None

    @classmethod
    def of(cls, model: KitModel, curves: Curves, donated: Ints) -> "Candidates":
        """From ``kit_min`` to ``kit_max``. Owned units are all in, unless a load's limit keeps some out."""
        table, part = model.table, curves.part
        least, most = table.kit_min[part], table.kit_max[part]
        if not table.loads:
            least = np.maximum(least, table.usable_owned[part])

        # From the last level at or under the least, to the first at or over the most.
        origin = np.arange(part.size) * KEY_SPAN + donated
        first = np.searchsorted(curves.keys, origin + least, side="right") - 1
        last = np.minimum(np.searchsorted(curves.keys, origin + most), curves.starts[1:] - 1)
        counts = np.where(least < most, last - first + 1, 1)
        index, starts = runs(first, counts), starts_of(counts)
        curve, risk = curves.curve[index], curves.risks[index]
        quantity = curves.units[index] - np.repeat(donated, counts)

        # Those two may lie outside the limits, and are moved onto them.
        for ends in (starts[:-1], starts[1:] - 1):
            quantity[ends] = np.clip(quantity[ends], least, most)
            risk[ends] = curves.risk(quantity[ends] + donated)
        lowest = np.roll(quantity, 1) + 1
        lowest[starts[:-1]] = least
        return cls(model, curves, donated, curve, lowest, quantity, risk, table.loads)

    @cached_property
    def part(self) -> Ints:
        return self.curves.part[self.curve]

    @cached_property
    def starts(self) -> Ints:
        """Where each curve's candidates start."""
        return starts_of(np.bincount(self.curve))

    @cached_property
    def untried(self) -> Ints:
        """How many quantities lie untried just under each candidate."""
        return self.quantity - self.lowest

    @property
    def largest(self) -> Ints:
        """Each curve's highest quantity."""
        return self.quantity[self.starts[1:] - 1]

    @property
    def cost(self) -> Floats:
        if self.paid_in is not None:
            return self.paid_in.each[self.part] * self.quantity
        return self.model.table.costs(self.quantity, self.part)

    @property
    def load(self) -> Floats | None:
        """A column for each of the ``loads``, or ``None`` where there is none."""
        if not self.loads:
            return None
        return np.column_stack([load.each[self.part] * self.quantity for load in self.loads])

    def limits(self, cost: float = math.inf, risk: float = math.inf) -> Limits:
        """One of these two limits, with those on the ``loads``."""
        return Limits(cost, tuple(load.most for load in self.loads), risk)

    @property
    def relaxed(self) -> "Candidates":
        """Each candidate with its own risk at its ``lowest`` quantity.

        Risk never rises with the quantity, so no whole quantity beats its candidate here. A bound for these
        therefore holds for every kit.
        """
        return replace(self, quantity=self.lowest)

    def options(self, loss: Floats) -> Options:
        """The optimizer's problem, with this ``loss`` as each candidate's risk."""
        return Options(self.starts, self.cost, loss, self.load)

    def index(self, quantity: Ints, curve: Ints | None = None) -> Ints:
        """The candidate that is, or stands for, each quantity: by default, one for each curve."""
        curve = np.arange(self.curves.part.size) if curve is None else curve
        found = np.searchsorted(self.curve * KEY_SPAN + self.quantity, curve * KEY_SPAN + quantity)
        return np.minimum(found, self.starts[curve + 1] - 1)

    def keeping(self, keep: Bools) -> "Candidates":
        """Some of the candidates. Each curve must keep one."""
        return replace(
            self,
            curve=self.curve[keep],
            lowest=self.lowest[keep],
            quantity=self.quantity[keep],
            risk=self.risk[keep],
        )

    def including(self, quantity: Ints, curve: Ints | None = None) -> "Candidates":
        """These, and the given quantities where they were untried. They come in the candidates' own order."""
        curve = np.arange(self.curves.part.size) if curve is None else curve
        above = self.index(quantity, curve)
        is_new = (self.lowest[above] <= quantity) & (quantity < self.quantity[above])
        return self._inserted(above[is_new], quantity[is_new]) if is_new.any() else self

    def split(self, indices: Ints) -> "Candidates":
        """These, and several more in the gap under each of the candidates at ``indices``, which rise."""
        gap, quantity = inner_levels(self.lowest[indices] - 1, self.quantity[indices])
        return self._inserted(indices[gap], quantity)

    def without_surplus(self) -> "Candidates":
        """These, but for the quantities of a free part that are past all reason."""
        is_free = self.model.table.unit_cost[self.curves.part] == 0
        if not is_free.any():
            return self
        best = self.starts[1:] - 1
        ample = fewest_free_units(self, self.risk, best, NO_LOSS)
        enough = fewest_free_units(self, self.risk, best, FREE_ALLOWANCE)
        most = self.quantity[ample]
        heavy = self.curves.demand.is_calibrated[self.curves.part]
        most[heavy] = np.minimum(most, _FREE_FACTOR * self.quantity[enough] + _FREE_MARGIN)[heavy]
        return self.keeping(~is_free[self.curve] | (self.quantity <= most[self.curve]))

    def _inserted(self, above: Ints, quantity: Ints) -> "Candidates":
        curve = self.curve[above]
        risk = self.curves.risk(quantity + self.donated[curve], curve)
        all_curves = np.insert(self.curve, above, curve)
        all_quantities = np.insert(self.quantity, above, quantity)
        lowest = np.insert(self.lowest, above, self.lowest[above])
        follows = np.flatnonzero(all_curves[1:] == all_curves[:-1]) + 1
        lowest[follows] = np.maximum(lowest[follows], all_quantities[follows - 1] + 1)
        return replace(
            self,
            curve=all_curves,
            lowest=lowest,
            quantity=all_quantities,
            risk=np.insert(self.risk, above, risk),
        )


def fewest_free_units(candidates: Candidates, loss: Floats, choice: Ints, allowance: float) -> Ints:
    """``choice``, with the free parts cut back as far as they can be for this much more ``loss`` in all.

    The optimizer takes all that there is of a free part. ``loss`` has an entry for each candidate, or a row
    with one for each day.
    """
    is_free = candidates.model.table.unit_cost[candidates.part[choice]] == 0
    share = max(allowance, 0) / max(int(is_free.sum()), 1)
    fewest = choice.copy()
    for place in np.flatnonzero(is_free).tolist():
        chosen = choice[place]
        first = candidates.starts[candidates.curve[chosen]]
        added = (loss[first : chosen + 1] - loss[chosen]).reshape(chosen + 1 - first, -1)
        fewest[place] = first + np.argmax(added.max(axis=1) <= share)
    return fewest
