"""A parts table and a scenario, with what has been worked out from them so far."""

import copy
import inspect
import threading
from collections.abc import Callable, Hashable
from functools import cached_property, wraps
from typing import Any, ParamSpec, TypeVar, cast

import cachetools
import numpy as np
from numpy.typing import ArrayLike

from cannibal_core.checks import Ints, positive, whole
from cannibal_core.errors import InputError, OutOfReachError
from cannibal_core.kits.demand.assumptions import assumptions
from cannibal_core.kits.demand.parts import Demand, Flying
from cannibal_core.kits.inputs import Parts, Scenario
from cannibal_core.kits.inputs.checked import CheckedParts, check_quantity
from cannibal_core.kits.rates.curves import Curves, tabulate
from cannibal_core.limits import MAX_AIRCRAFT
from cannibal_core.notices import gravest_first

_P = ParamSpec("_P")
_T = TypeVar("_T")

_MOST_ANSWERS = 64  # More than one workbook asks of one table.
_NUMBERS_PER_PART = 40  # The columns, and the beliefs about rates and shares.
_NUMBERS_PER_LEVEL = 4  # A curve's units, risks and two indexes.
_lock = threading.Lock()


class KitModel:
    """The inputs, checked once. Every function of ``cannibal_core.kits`` takes one, and shares its work.

    >>> model = KitModel(Parts(part=["Radar", "Pump"], unit_cost=[9000, 1500], war_demand=[1.2, 2.5]))
    >>> model.demand_model, model.table.qpa.tolist()
    ('known', [1, 1])
    """

    def __init__(self, parts: Parts, scenario: Scenario | None = None) -> None:
        self.parts = parts
        self.scenario = scenario or Scenario()
        self.table = CheckedParts(parts, self.scenario)
        self.answers: cachetools.LRUCache[Hashable, Any] = cachetools.LRUCache(_MOST_ANSWERS)

    @cached_property
    def demand(self) -> Demand:
        """The parts' demand in the scenario's emergency."""
        return Demand(self.table, self.scenario)

    def demand_in(self, days: float, hours: float) -> Demand:
        """Their demand in a deployment of so many days and flying hours in all. Its exposure is in hours."""
        flying = Flying(float(positive("days", days)), float(positive("flying hours", hours)))
        return Demand(self.table, self.scenario, flying)

    @cached_property
    def curves(self) -> Curves:
        """Each part's risk at the end of the emergency, against its units."""
        return tabulate(self.demand, self.demand.emergency())

    @property
    def demand_model(self) -> str:
        """``calibrated`` or ``memo`` where any demand is estimated, else ``known``."""
        return self.demand.name

    @property
    def notes(self) -> list[str]:
        """What a planner should know before briefing, gravest first. ``warnings`` sees the kit too."""
        found = assumptions(self.table, self.scenario, deployment=False)
        return [notice.text for notice in gravest_first(found)]

    @property
    def size(self) -> int:
        """Roughly how many numbers it holds."""
        curves = self.__dict__.get("curves")
        levels = curves.risks.size if curves else 0
        return _NUMBERS_PER_PART * self.table.size + self.table.history.size + _NUMBERS_PER_LEVEL * levels

    def donated(self, donors: float) -> Ints:
        """The units of each part that so many donor aircraft give: the c a_j of equation 2."""
        count = int(whole("donors", donors, 0, MAX_AIRCRAFT))
        return np.asarray(count * self.table.qpa * self.table.cannibalizable)

    def quantities(self, kit: ArrayLike) -> Ints:
        """A kit, checked: one whole quantity for each part."""
        values = np.ravel(np.asarray(kit, dtype=np.float64))
        if values.size != self.table.size:
            raise InputError(
                f"kit has {values.size:,} quantities for {self.table.size:,} parts. Give one for each part."
            )
        self.table.need(~np.isnan(values), "its quantity in the kit is blank. Type it, or 0.")
        return self.table.checked("its quantity in the kit", values, check_quantity).astype(np.int64)

    def remember(self, key: Hashable, work: Callable[[], _T]) -> _T:
        """The answer kept under ``key``, or else that of ``work``. It is not copied, so do not change it.

        That a goal is out of reach is kept too: it takes a search, and ``EXPLAIN`` asks again.
        """
        with _lock:
            answer = self.answers.get(key)
        if answer is None:
            try:
                answer = work()
            except OutOfReachError as refusal:
                answer = OutOfReachError(str(refusal))  # Without the frames of the search.
            with _lock:
                self.answers[key] = answer
        if isinstance(answer, OutOfReachError):
            raise OutOfReachError(str(answer))
        return cast(_T, answer)


def remembered(question: Callable[_P, _T]) -> Callable[_P, _T]:
    """Keep a slow answer with the model, which is the first argument: sheets and hosts often ask again."""
    signature = inspect.signature(question)

    @wraps(question)
    def ask(*arguments: _P.args, **named: _P.kwargs) -> _T:
        call = signature.bind(*arguments, **named)
        call.apply_defaults()
        model, *figures = call.args
        key = question, *(np.asarray(figure, dtype=np.float64).tobytes() for figure in figures)
        return cast(_T, copy.deepcopy(model.remember(key, lambda: question(*arguments, **named))))

    return ask
