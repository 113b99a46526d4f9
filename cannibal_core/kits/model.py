"""A parts table and a scenario, with what has been worked out from them so far."""

import math
from collections.abc import Callable, Hashable
from functools import cached_property
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from cannibal_core.checks import Floats, Ints, whole
from cannibal_core.errors import InputError
from cannibal_core.kits.curves import Curves
from cannibal_core.kits.demand.cases import Demand
from cannibal_core.kits.inputs import Parts, Scenario
from cannibal_core.kits.table import Source, Table
from cannibal_core.kits.tabulation import tabulate
from cannibal_core.limits import MAX_AIRCRAFT, MAX_UNITS

_T = TypeVar("_T")
_REMEMBERED = 64
_SHORT_HISTORY = 12


class KitModel:
    """Check the inputs once, and then ask any number of questions of them."""

    def __init__(self, parts: Parts, scenario: Scenario | None = None) -> None:
        self.parts, self.scenario = parts, scenario or Scenario()
        self.table = Table(parts, self.scenario)
        self._answers: dict[Hashable, object] = {}

    @cached_property
    def demand(self) -> Demand:
        return Demand(self.table, self.scenario)

    @cached_property
    def curves(self) -> Curves:
        return tabulate(self.demand, np.arange(self.table.size), self.table.stock)

    @property
    def size(self) -> int:
        """Roughly how many numbers it holds."""
        curves = self.__dict__.get("curves")
        return 40 * self.table.size + self.table.history.size + (curves.risks.size if curves else 0)

    def remember(self, question: Hashable, answer: Callable[[], _T]) -> _T:
        """A sheet asks for one kit in several cells. Answers must be small, and must not be changed."""
        if question not in self._answers:
            found = answer()
            if len(self._answers) >= _REMEMBERED:
                del self._answers[next(iter(self._answers))]
            self._answers[question] = found
        return self._answers[question]  # type: ignore[return-value]

    def donated(self, donors: float) -> Ints:
        """The units of each part that so many donor aircraft give."""
        count = int(whole("donors", donors, 0, MAX_AIRCRAFT))
        return np.asarray(count * self.table.qpa * self.table.cannibalizable)

    def quantities(self, kit: ArrayLike) -> Ints:
        values = np.ravel(np.asarray(kit, dtype=np.float64))
        if values.size != self.table.size:
            raise InputError(
                f"kit has {values.size:,} quantities for {self.table.size:,} parts. Give one for each part."
            )
        self.table.need(~np.isnan(values), "its quantity in the kit is blank. Type it, or 0.")
        checked = self.table.checked("its quantity in the kit", values, _quantity)
        return checked.astype(np.int64)

    @property
    def demand_model(self) -> str:
        """``calibrated`` or ``memo`` where any demand is estimated, else ``known``."""
        if self.demand.forecast:
            return "calibrated"
        return "memo" if np.isin(self.table.source, [Source.HISTORY, Source.DEMANDS]).any() else "known"

    @property
    def notes(self) -> list[str]:
        """What a planner should know before briefing a rate."""
        table, notes = self.table, []
        assumed = self.demand.forecast_row < 0
        if assumed.any():
            low, high = table.vmr[assumed].min(), table.vmr[assumed].max()
            span = f"{low:g}" if math.isclose(low, high) else f"{low:g} to {high:g}"
            whose = "The rate" if assumed.all() else f"For {assumed.sum():,} parts the rate"
            notes.append(
                f"{whose} rests on the assumed vmr of {span}. Real demand is often far more variable."
            )
        if forecast := self.demand.forecast:
            periods = table.history.shape[1]
            notes.append(
                f"Calibrated on {periods} periods of history, with a risk factor of {forecast.factor:.2f}."
            )
            if periods < _SHORT_HISTORY:
                notes.append("That history is short, so the rate is rough.")
            if (table.vmr[~assumed] != 1).any():
                notes.append("The given vmr is not used where there is a history.")
        if table.returns:
            notes.append(f"Negative history figures (returns) counted as 0: {table.returns:,}.")
        if free := int((table.unit_cost == 0).sum()):
            notes.append(f"Parts at a price of 0, optimized at the lowest other price: {free:,}.")
        return notes


def _quantity(name: str, values: Floats) -> Floats:
    return whole(name, values, 0, 100 * MAX_UNITS)
