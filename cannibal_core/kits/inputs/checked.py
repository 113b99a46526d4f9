"""The parts table once it is checked: full columns, with the defaults filled in."""

import enum
import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from cannibal_core.checks import Bools, Floats, Ints, bounded, positive, share, show, whole
from cannibal_core.errors import CannibalError, InputError, RangeError
from cannibal_core.kits.inputs.parts import Parts
from cannibal_core.kits.inputs.scenario import LOADS, Scenario
from cannibal_core.limits import MAX_PARTS, MAX_PERIODS, MAX_QUANTITY, MAX_UNITS, MAX_VMR, within

_LARGEST_AMOUNT = 1e15  # Of a price, a weight or a time, so that no sum of them overflows.
_LEAST_PRICE = 1e-9  # A smaller one is lost in the rounding of a kit's cost.
_NAME_SHOWN = 60  # The characters of a part's name that a message quotes.

Check = Callable[[str, Floats], Floats]
_amount = partial(bounded, low=0, limit=_LARGEST_AMOUNT)
_units = partial(bounded, low=0, limit=MAX_UNITS)
_count = partial(whole, low=0, limit=MAX_UNITS)
_flag = partial(whole, low=0, limit=1)
check_quantity = partial(whole, low=0, limit=MAX_QUANTITY)


def _hours_between(name: str, hours: Floats) -> Floats:
    return bounded(name, positive(name, hours), 1 / MAX_UNITS, _LARGEST_AMOUNT)


class Source(enum.IntEnum):
    """Where a part's peacetime demand comes from: the first of these that it has."""

    DEMAND_RATE = 0
    HISTORY = 1
    DEMANDS = 2
    WAR_DEMAND = 3
    DEMAND_PER_HOUR = 4


@dataclass(frozen=True, eq=False)
class Load:
    """The weight or the volume: that of one unit of ``each`` part, and the ``most`` that a kit may have."""

    name: str
    each: Floats
    most: float

    @property
    def setting(self) -> str:
        return f"max_{self.name}"


class CheckedParts:
    """The columns of ``Parts`` as arrays, under the same names. NaN stays where a blank has no default.

    ``stock`` is ``peacetime_stock``. ``demand_per_hour`` takes in ``mtbd``. ``returns`` counts each part's
    negative figures in the history, which stand there as 0. ``loads`` are those that the scenario limits.
    """

    def __init__(self, parts: Parts, scenario: Scenario) -> None:
        self.names = [str(name) for name in parts.part]
        self.size = len(self.names)
        if not self.size:
            raise InputError("The parts table has no parts. Select its header row and the rows below it.")
        within(self.size, MAX_PARTS, "parts", "Split the list.")
        self._parts = parts
        self._rows = range(1, self.size + 1) if parts.rows is None else parts.rows
        self._check_names()
        self.descriptions = self._descriptions()
        self.unit_cost = self._prices()

        self.war_demand = self._column("war_demand", _units)
        self.demand_rate = self._column("demand_rate", _units)
        self.demands = self._column("demands", _count)
        self.demand_per_hour = self._demand_per_hour()
        self.vmr = self._column("vmr", partial(bounded, low=1, limit=MAX_VMR), scenario.vmr)
        self.history, self.returns, has_history = self._history()
        self.source = self._sources(has_history, scenario)

        self.qpa = self._counts("qpa", partial(whole, low=1, limit=MAX_UNITS), 1)
        self.cannibalizable = self._counts("cannibalizable", _flag, 1) > 0
        self.stock = self._counts("peacetime_stock", _count, 0)
        self.deployable = self._counts("deployable", _count, MAX_UNITS)

        self.fast_repair = self._counts("fast_repair", _flag, 0) > 0
        self.repair_days = self._column("repair_days", _amount)
        self.resupply_days = self._column("resupply_days", _amount)
        self.base_repair = self._column("base_repair", share)
        self.turn_ins, self.base_repaired = self._repairs()

        self.owned = self._counts("owned", check_quantity, 0)
        self.kit_min, self.kit_max = self._kit_limits()
        self.weight = self._column("weight", _amount)
        self.volume = self._column("volume", _amount)
        self.loads = self._loads(scenario)

    @property
    def usable_owned(self) -> Ints:
        """The owned units that ``kit_max`` lets into the kit."""
        return np.minimum(self.owned, self.kit_max)

    @property
    def load_settings(self) -> str:
        """How a message names the limits on the loads: ``max_weight or max_volume``."""
        return " or ".join(load.setting for load in self.loads)

    def has_own_rate(self, deployed: bool) -> Bools:
        """Whether a column gives each part's demand in the emergency, or a deployment, outright."""
        return np.asarray(~np.isnan(self.war_demand) | (deployed & ~np.isnan(self.demand_per_hour)))

    def to_buy(self, quantity: Ints, part: Ints | slice = slice(None)) -> Ints:
        """The units of a kit, or of these parts, that are not owned yet: max(quantity - owned, 0)."""
        return np.asarray(np.maximum(quantity - self.owned[part], 0))

    def costs(self, quantity: Ints, part: Ints | slice = slice(None)) -> Floats:
        """The new money for each part: its price times the units to buy."""
        return self.unit_cost[part] * self.to_buy(quantity, part)

    def cost_of(self, quantity: Ints) -> float:
        """The new money for a whole kit."""
        return math.fsum(self.costs(quantity).tolist())

    def place(self, index: int) -> str:
        """How a message names a part: ``Row 3 (Pump)``."""
        return f"Row {self._rows[index]} ({self.names[index][:_NAME_SHOWN]})"

    def need(self, ok: Bools, message: str, error: type[CannibalError] = InputError) -> None:
        """Refuse the first part that is not ``ok``."""
        if not ok.all():
            raise error(f"{self.place(int(np.argmin(ok)))}: {message}")

    def checked(self, name: str, values: Floats, check: Check) -> Floats:
        """Run a range check on the values that are not blank, and cite the row at fault."""
        if values.shape[:1] != (self.size,):
            raise InputError(f"{name} has {values.size} values for {self.size} parts. Give one a part.")
        given = ~np.isnan(values)
        try:
            check(name, values[given])
        except CannibalError as error:
            first_at_fault = 0 if error.where is None else np.argmax(error.where)
            row = np.nonzero(given)[0][first_at_fault]
            raise type(error)(f"{self.place(row)}: {error}") from None
        return values

    def _column(self, name: str, check: Check, default: float = math.nan) -> Floats:
        column = getattr(self._parts, name)
        if column is None:
            return np.full(self.size, float(default))
        values = self.checked(name, np.ravel(np.asarray(column, dtype=np.float64)), check)
        return np.where(np.isnan(values), default, values)

    def _counts(self, name: str, check: Check, default: int) -> Ints:
        return self._column(name, check, default).astype(np.int64)

    def _check_names(self) -> None:
        first: dict[str, int] = {}
        for index, name in enumerate(self.names):
            if not name.strip():
                raise InputError(f"Row {self._rows[index]} has no part number. Type one, or clear the row.")
            if (earlier := first.setdefault(name.casefold(), index)) != index:
                raise InputError(
                    f"{self.place(index)}: this part is already in row {self._rows[earlier]}. "
                    "Merge the two rows, or give each its own part number."
                )

    def _descriptions(self) -> list[str]:
        given = self._parts.description
        if given is None:
            return [""] * self.size
        if len(given) != self.size:
            raise InputError(f"description has {len(given)} values for {self.size} parts. Give one a part.")
        return [str(text) for text in given]

    def _prices(self) -> Floats:
        price = self._column("unit_cost", _amount)
        self.need(~np.isnan(price), "unit_cost is blank. Type the price, or 0 for a free part.")
        if not price.any():
            raise RangeError("Every unit_cost is 0, so no kit is cheaper than another. Type the prices.")
        usable = (price == 0) | (price >= _LEAST_PRICE)
        self.need(usable, "unit_cost is all but 0. Type 0 or a price.", RangeError)
        return price

    def _demand_per_hour(self) -> Floats:
        given = self._column("demand_per_hour", _units)
        return np.where(np.isnan(given), 1 / self._column("mtbd", _hours_between), given)

    def _history(self) -> tuple[Floats, Ints, Bools]:
        """The history, each part's number of returns, and the parts that have one."""
        if self._parts.history is None:
            return (
                np.zeros((self.size, 0)),
                np.zeros(self.size, dtype=np.int64),
                np.zeros(self.size, dtype=bool),
            )
        block = np.atleast_2d(np.asarray(self._parts.history, dtype=np.float64))
        within(block.shape[1], MAX_PERIODS, "periods", "Add them up into longer ones.")
        history = self.checked("A period's demand", np.maximum(block, 0), _units)
        has_figures = ~np.isnan(block).all(axis=1)
        # A row of blanks is a history of no demand, unless the part has its demand in another column.
        has_nothing_else = np.isnan([self.demands, self.war_demand, self.demand_per_hour]).all(axis=0)
        has_history = np.asarray(has_figures | (has_nothing_else & bool(block.size)))
        return np.nan_to_num(history), (block < 0).sum(axis=1), has_history

    def _sources(self, has_history: Bools, scenario: Scenario) -> Ints:
        has_later = ~np.isnan([self.demands, self.war_demand, self.demand_per_hour])
        has = np.array([~np.isnan(self.demand_rate), has_history, *has_later])  # In the order of Source.
        self.need(
            np.asarray(has.any(axis=0)),
            "there is no demand. Give war_demand, demand_rate or demands, or name the history columns "
            "with the settings history_from and history_to.",
        )
        source = np.asarray(has.argmax(axis=0))
        if (source == Source.HISTORY).any() and scenario.period_days is None:
            raise InputError("period_days is missing. Set it to the days in one period, such as 30.4375.")
        if (source == Source.DEMANDS).any() and scenario.history_days is None:
            raise InputError("history_days is missing. Set it to the days over which demands were counted.")
        return source

    def _repairs(self) -> tuple[Floats, Floats]:
        turn_ins, repaired = self._column("turn_ins", _count), self._column("base_repaired", _count)
        self.need(
            ~(np.isnan(turn_ins) & (repaired > 0)), "base_repaired needs turn_ins. Type that count too."
        )
        self.need(~(np.isnan(repaired) & (turn_ins > 0)), "turn_ins needs base_repaired. Type it, or 0.")
        if (over := repaired > turn_ins).any():
            row = int(np.argmax(over))
            raise RangeError(
                f"{self.place(row)}: base_repaired is {show(repaired[row])}, more than the "
                f"{show(turn_ins[row])} turn_ins that include them. Correct one of the two."
            )
        return np.nan_to_num(turn_ins), np.nan_to_num(repaired)

    def _loads(self, scenario: Scenario) -> tuple[Load, ...]:
        loads = []
        for name in LOADS:
            each, most = getattr(self, name), getattr(scenario, f"max_{name}")
            if most is not None:
                self.need(~np.isnan(each), f"{name} is missing, and max_{name} needs it. Type it, or 0.")
                loads.append(Load(name, each, float(most)))
        return tuple(loads)

    def _kit_limits(self) -> tuple[Ints, Ints]:
        least = self._counts("kit_min", check_quantity, 0)
        most = self._counts("kit_max", check_quantity, MAX_QUANTITY)
        if (crossed := least > most).any():
            row = int(np.argmax(crossed))
            raise RangeError(
                f"{self.place(row)}: kit_min is {least[row]:,}, above its kit_max of {most[row]:,}. "
                "Lower the one or raise the other."
            )
        return least, most
