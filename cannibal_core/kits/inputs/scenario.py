"""The scenario: the emergency, and the settings of the calculation."""

from dataclasses import dataclass, fields

from cannibal_core.checks import at_least, bounded, positive, share, whole
from cannibal_core.errors import InputError
from cannibal_core.limits import MAX_DAYS, MAX_PERIODS, MAX_RUNS, MAX_SEED, MAX_UNITS, MAX_VMR

DEMAND_MODELS = ("calibrated", "memo")
OPTIMIZERS = ("exact", "marginal")
TIMES = ("fixed", "exponential")
#: The settings that take a word, with the words that each takes. ``all_parts`` is yes or no.
WORDS = {"demand_model": DEMAND_MODELS, "optimizer": OPTIMIZERS, "times": TIMES}
#: The settings that only a deployment, with its flying programme, can honour.
DEPLOYMENT_SETTINGS = (
    "home_hours",
    "repair_from",
    "resupply_from",
    "war_resupply_days",
    "times",
    "max_sorties",
    "maintenance",
)
#: The columns whose total in a kit is limited by a setting of the same name after ``max_``.
LOADS = ("weight", "volume")

_LEAST_DIVISOR = 0.001  # Other figures are divided by these settings, and must not overflow.
_FEWEST_RUNS = 100  # With fewer, the normal limits of a simulated mean do not hold.


@dataclass(frozen=True, kw_only=True)
class Scenario:
    """The emergency, and the settings of the calculation. Times are in days.

    =================  =================================================================================
    war_days           The length of the emergency
    surge              Wartime over peacetime sorties a day
    vmr                The variance-to-mean ratio of a part that has none of its own. 1 is Poisson
    history_days       The days over which ``demands`` were counted
    period_days        The length of one period of ``history``
    demand_model       For a history: ``calibrated``, or ``memo``, which adds it up into ``demands``
    optimizer          ``exact``, or ``marginal`` for the memo's marginal analysis alone
    max_weight         The most that the kit may weigh
    seed, runs         Of a simulation
    holdout_periods    The latest periods that a backtest keeps back
    home_hours         For a deployment: the flying hours a day that produced the peacetime demand
    repair_from        For a deployment: the days after arrival at which base repair starts (never)
    resupply_from      For a deployment: the same for resupply (never)
    war_resupply_days  For a deployment: one resupply time, in place of each part's ``resupply_days``
    times              For a deployment: repair and resupply times are ``fixed`` or ``exponential``
    max_sorties        For a deployment: the most that one aircraft flies in a day
    maintenance        For a deployment: the chance that an aircraft with all its parts is down all the same
    max_volume         The most room that the kit may take up
    all_parts          Whether the history lists every part. If not given, a row without demand shows that
    =================  =================================================================================

    >>> Scenario(war_days=10, surge=3).exposure
    30
    """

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
    home_hours: float | None = None
    repair_from: float | None = None
    resupply_from: float | None = None
    war_resupply_days: float | None = None
    times: str = "fixed"
    max_sorties: float = 3
    maintenance: float = 0
    max_volume: float | None = None
    all_parts: bool | None = None

    def __post_init__(self) -> None:
        for name in ("war_days", "history_days", "period_days", "surge", "max_sorties"):
            if (value := getattr(self, name)) is not None:
                bounded(name, positive(name, value), _LEAST_DIVISOR, MAX_DAYS)
        for name in ("repair_from", "resupply_from", "war_resupply_days"):
            if (value := getattr(self, name)) is not None:
                bounded(name, value, 0, MAX_DAYS)
        bounded("vmr", self.vmr, 1, MAX_VMR)
        whole("seed", self.seed, 0, MAX_SEED)
        whole("runs", self.runs, _FEWEST_RUNS, MAX_RUNS)
        if self.home_hours is not None:
            bounded("home_hours", positive("home_hours", self.home_hours), _LEAST_DIVISOR, MAX_UNITS)
        share("maintenance", self.maintenance, one=False)
        for name in LOADS:
            if (value := getattr(self, f"max_{name}")) is not None:
                at_least(f"max_{name}", value)
        if self.holdout_periods is not None:
            whole("holdout_periods", self.holdout_periods, 1, MAX_PERIODS)
        for name, known in WORDS.items():
            if (word := getattr(self, name)) not in known:
                raise InputError(f'{name} is "{word}", which is unknown. Use {" or ".join(known)}.')

    @property
    def exposure(self) -> float:
        """The memo's C: how many days of peacetime flying the emergency amounts to."""
        return self.war_days * self.surge

    def changed(self, names: tuple[str, ...]) -> list[str]:
        """Those of these settings that are not at their defaults.

        >>> Scenario(resupply_from=10).changed(DEPLOYMENT_SETTINGS)
        ['resupply_from']
        """
        defaults = {field.name: field.default for field in fields(self)}
        return [name for name in names if getattr(self, name) != defaults[name]]
