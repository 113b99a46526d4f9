"""What a kit is worked out from: the parts table and the scenario."""

from collections.abc import Sequence
from dataclasses import dataclass

from numpy.typing import ArrayLike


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
    seed: int = 1
    runs: int = 10_000
    holdout_periods: int | None = None
