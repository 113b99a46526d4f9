"""What a kit is worked out from: the parts table and the scenario."""

from collections.abc import Sequence
from dataclasses import dataclass

from numpy.typing import ArrayLike

from cannibal_core.checks import at_least, bounded, positive, whole
from cannibal_core.errors import InputError
from cannibal_core.limits import MAX_DAYS, MAX_PERIODS, MAX_RUNS, MAX_SEED, MAX_VMR

DEMAND_MODELS = ("calibrated", "memo")
OPTIMIZERS = ("exact", "marginal")


@dataclass(frozen=True, eq=False, kw_only=True)
class Parts:
    """One entry a part in each column. ``None`` is an absent column, and NaN a blank in one.

    ``history`` has one row a part and one column a period, oldest first. ``rows`` gives the row numbers
    that messages cite; without it they count the parts from 1.
    """

    part: Sequence[str]
    unit_cost: ArrayLike
    war_demand: ArrayLike | None = None
    demand_rate: ArrayLike | None = None
    demands: ArrayLike | None = None
    history: ArrayLike | None = None
    qpa: ArrayLike | None = None
    peacetime_stock: ArrayLike | None = None
    repair_days: ArrayLike | None = None
    resupply_days: ArrayLike | None = None
    base_repair: ArrayLike | None = None
    turn_ins: ArrayLike | None = None
    base_repaired: ArrayLike | None = None
    fast_repair: ArrayLike | None = None
    cannibalizable: ArrayLike | None = None
    vmr: ArrayLike | None = None
    weight: ArrayLike | None = None
    deployable: ArrayLike | None = None
    rows: Sequence[int] | None = None


@dataclass(frozen=True, kw_only=True)
class Scenario:
    """The emergency, and the settings of the calculation."""

    war_days: float = 30
    surge: float = 1
    vmr: float = 1
    history_days: float | None = None
    period_days: float | None = None
    demand_model: str = "calibrated"
    optimizer: str = "exact"
    max_weight: float | None = None
    seed: float = 1
    runs: float = 10_000
    holdout_periods: float | None = None

    def __post_init__(self) -> None:
        for name in ("war_days", "history_days", "period_days", "surge"):
            if (value := getattr(self, name)) is not None:
                bounded(name, positive(name, value), 0.001, MAX_DAYS)
        bounded("vmr", self.vmr, 1, MAX_VMR)
        whole("seed", self.seed, 0, MAX_SEED)
        whole("runs", self.runs, 100, MAX_RUNS)
        if self.max_weight is not None:
            at_least("max_weight", self.max_weight)
        if self.holdout_periods is not None:
            whole("holdout_periods", self.holdout_periods, 1, MAX_PERIODS)
        for name, known in (("demand_model", DEMAND_MODELS), ("optimizer", OPTIMIZERS)):
            if (word := getattr(self, name)) not in known:
                raise InputError(f'{name} is "{word}", which is unknown. Use {" or ".join(known)}.')

    @property
    def exposure(self) -> float:
        """The memo's C: how many days of peacetime flying the emergency amounts to."""
        return self.war_days * self.surge
