"""The demand of every part of a table: known, Bayesian or calibrated, behind one interface."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from cannibal_core.checks import Bools, Floats, Ints
from cannibal_core.errors import RangeError
from cannibal_core.kits.demand.cases import Cases
from cannibal_core.kits.demand.exposure import Exposure
from cannibal_core.kits.demand.history import CalibratedLaw
from cannibal_core.kits.demand.law import NEGLIGIBLE, Law, Tails
from cannibal_core.kits.demand.priors import Beliefs, rate_beliefs, repair_beliefs
from cannibal_core.kits.demand.stuttering import StutteringLaw
from cannibal_core.kits.inputs import Scenario
from cannibal_core.kits.inputs.checked import CheckedParts, Source
from cannibal_core.kits.ragged import spread, starts_of
from cannibal_core.limits import MAX_LEVELS, MAX_UNITS, within

_MOST_CASES = MAX_LEVELS // 2


class Flying(NamedTuple):
    """The length of a deployment, and all the hours that are flown in it."""

    days: float
    hours: float


class Demand:
    """Each part's demand in an emergency. Exposure is in days of peacetime flying, or hours of ``flying``.

    ==============  ==================================================================================
    total_exposure  That of the whole emergency: the memo's C, or the deployment's hours
    rates, repairs  What is believed of each part's peacetime units a day, and of its base repair share
    vmr             Each part's variance-to-mean ratio in the emergency
    is_calibrated   Whether that demand follows the forecast, and not the stuttering Poisson
    ==============  ==================================================================================

    >>> from cannibal_core.kits import KitModel, Parts
    >>> demand = KitModel(Parts(part=["Pump"], unit_cost=[1500], demand_rate=[0.1])).demand
    >>> demand.tails(np.array([0]), demand.rate * 20, np.arange(3)).upper.round(3).tolist()
    [[0.865, 0.594, 0.323]]
    """

    def __init__(self, table: CheckedParts, scenario: Scenario, flying: Flying | None = None) -> None:
        self.table, self.scenario = table, scenario
        self.total_exposure = flying.hours if flying else scenario.exposure
        #: The rate in the emergency where a column gives it outright. NaN where it follows from peacetime.
        self._given_rate = self._given_rates(flying)
        #: The exposure in one day of peacetime flying.
        self.exposure_per_day = self._peacetime_flying(flying)

        self._calibrated = CalibratedLaw.fit(table, scenario)
        self._forecast_row = self._calibrated.row if self._calibrated else np.full(table.size, -1)
        self._stuttering = StutteringLaw(table.vmr)
        self.is_calibrated = (self._forecast_row >= 0) & np.isnan(self._given_rate)
        self._pipeline_vmr = table.vmr.copy()
        if self._calibrated:
            self._pipeline_vmr[self._forecast_row >= 0] = self._calibrated.forecast.vmr
        self.vmr = np.where(self.is_calibrated, self._pipeline_vmr, table.vmr)

        self.repairs = repair_beliefs(table.base_repair, table.turn_ins, table.base_repaired)
        self.rates = self._peacetime_rates()
        table.need(
            self.war_demand <= MAX_UNITS,
            f"its wartime demand is past the limit of {MAX_UNITS:,} units. "
            "Check its demand and the scenario.",
            RangeError,
        )
        self.need_times(table.stock > 0)

    @property
    def name(self) -> str:
        """``calibrated`` or ``memo`` where any demand is estimated, else ``known``."""
        if self._calibrated:
            return "calibrated"
        return "memo" if np.isin(self.table.source, [Source.HISTORY, Source.DEMANDS]).any() else "known"

    @property
    def rate(self) -> Floats:
        """Each part's expected units for each unit of exposure."""
        given = self._given_rate
        return np.where(np.isnan(given), self.rates.mean / self.exposure_per_day, given)

    @property
    def war_demand(self) -> Floats:
        """Each part's expected units over the emergency, before any repair: lambda = C mu (equation 7)."""
        expected = self.rate * self.total_exposure
        given = self.table.war_demand  # Returned as it was typed, not divided and multiplied again.
        return np.where(self._given_rate == given / self.total_exposure, given, expected)

    def emergency(self, elapsed: Floats | None = None) -> Exposure:
        """The memo's emergency, with no support: at its end, or when these shares of it have passed."""
        shares = np.ones(1) if elapsed is None else elapsed
        return Exposure.without_support(shares * self.total_exposure, self.table.fast_repair)

    def cases(self, parts: Ints, by_share: Bools) -> Cases:
        """The cases of these parts: each rate, with each repair share where ``by_share`` says it matters."""
        table, rates, repairs = self.table, self.rates, self.repairs
        rate_count = np.diff(rates.starts)[rates.of_part[parts]]
        share_count = np.where(by_share, np.diff(repairs.starts)[repairs.of_part[parts]], 1)
        within(float(rate_count @ share_count), _MOST_CASES, "cases of demand", "Split the list.")

        owner, position = spread(rate_count * share_count)
        part = parts[owner]
        which_rate, which_share = np.divmod(position, share_count[owner])
        j = rates.starts[rates.of_part[part]] + which_rate
        i = repairs.starts[repairs.of_part[part]] + which_share
        weight = rates.weights[j] * np.where(by_share[owner], repairs.weights[i], 1)

        keep = weight > NEGLIGIBLE
        part, mu, rho = part[keep], rates.values[j[keep]], repairs.values[i[keep]]
        repair_days, resupply_days = np.nan_to_num([table.repair_days, table.resupply_days])
        response_days = (1 - rho) * resupply_days[part] + rho * repair_days[part]
        given = self._given_rate[part]
        return Cases(
            starts=starts_of(np.bincount(owner[keep], minlength=parts.size)),
            part=part,
            weight=weight[keep],
            rate=np.where(np.isnan(given), mu / self.exposure_per_day, given),
            share=rho,
            peacetime_rate=mu,
            pipeline=mu * response_days,
            pipeline_vmr=self._pipeline_vmr[part],
        )

    def tails(self, part: Ints, mean: Floats, levels: Ints) -> Tails:
        """P(demand <= level) and P(demand > level), with a row for each entry of ``part`` and ``mean``.

        ``levels`` are any whole numbers from 0 up: one vector for all the entries, or a row for each.
        """
        levels = np.broadcast_to(levels, (part.size, levels.shape[-1]))
        found = Tails(np.empty(levels.shape), np.empty(levels.shape))
        for law, rows in self._laws(part):
            if rows.all():
                return law.tails(part, mean, levels)
            found.lower[rows], found.upper[rows] = law.tails(part[rows], mean[rows], levels[rows])
        return found

    def log_lower(self, part: int, mean: float, levels: Ints) -> Floats:
        """log P(demand <= level) for one part and one mean, where that chance underflows."""
        return self._law_of(part).log_lower(part, mean, levels)

    def sample(self, random: "np.random.Generator", part: int, mean: Floats) -> Ints:
        """One draw of a part's demand for each mean."""
        return self._law_of(part).sample(random, part, mean)

    def reach(self, cases: Cases, mean: Floats) -> Ints:
        """For each part of these cases, a level that its demand as good as never passes."""
        levels = np.zeros(mean.size, dtype=np.int64)
        for law, rows in self._laws(cases.part):
            levels[rows] = law.reach(cases.part[rows], mean[rows], cases.weight[rows])
        return np.maximum.reduceat(levels, cases.starts[:-1])

    def gives_every_level(self, part: Ints) -> Bools:
        """Whether a level of each part costs as much work as all the levels below it."""
        every = np.zeros(part.size, dtype=bool)
        for law, rows in self._laws(part):
            every[rows] = law.gives_every_level
        return every

    def traits(self, by_share: Bools, stocked: Bools) -> list[Floats | Ints]:
        """Columns with a figure for each part. Parts that agree in them all have the same cases and law."""
        table = self.table
        pipeline = (table.repair_days, table.resupply_days, self._pipeline_vmr)
        return [
            self.rates.of_part,
            self._given_rate,
            table.vmr,
            np.where(self.is_calibrated, self._forecast_row, -1),
            np.where(by_share, self.repairs.of_part, -1),
            *(np.where(stocked, figure, -1) for figure in pipeline),
        ]

    def need_times(self, stocked: Bools) -> None:
        """Peacetime stock needs the time of each way back to the shelf that the part may take."""
        for name, days, taken in (
            ("resupply_days", self.table.resupply_days, self.repairs.lowest < 1),
            ("repair_days", self.table.repair_days, self.repairs.highest > 0),
        ):
            self.table.need(
                ~(stocked & taken & np.isnan(days)),
                f"{name} is missing, and peacetime stock needs it. Type the peacetime time in days.",
            )

    def _law_of(self, part: int) -> Law:
        return self._calibrated if self._calibrated and self.is_calibrated[part] else self._stuttering

    def _laws(self, part: Ints) -> Iterator[tuple[Law, Bools]]:
        """Each law that some of these parts follow, and which of them do."""
        calibrated = self.is_calibrated[part]
        if not calibrated.all():
            yield self._stuttering, ~calibrated
        if self._calibrated and calibrated.any():
            yield self._calibrated, calibrated

    def _given_rates(self, flying: Flying | None) -> Floats:
        table = self.table
        spread_evenly = table.war_demand / self.total_exposure
        if flying:
            return np.where(np.isnan(table.demand_per_hour), spread_evenly, table.demand_per_hour)
        table.need(
            table.source != Source.DEMAND_PER_HOUR,
            "its only demand is per flying hour, which needs a flying programme. "
            "Use DEPLOY_KIT, or give war_demand.",
        )
        return spread_evenly

    def _peacetime_flying(self, flying: Flying | None) -> float:
        if not flying:
            return 1.0
        if self.scenario.home_hours is not None:
            return self.scenario.home_hours
        table = self.table
        remedy = "Set home_hours to the flying hours a day at home."
        table.need(
            ~np.isnan(self._given_rate),
            f"its demand is a peacetime one, and home_hours is missing. {remedy}",
        )
        is_only_hourly = (table.source >= Source.WAR_DEMAND) & ~np.isnan(table.demand_per_hour)
        table.need(
            (table.stock == 0) | ~is_only_hourly,
            f"it has peacetime stock, which home flying draws on, and home_hours is missing. {remedy}",
        )
        return flying.hours / flying.days  # A war_demand alone then implies peacetime's, as with no surge.

    def _peacetime_rates(self) -> Beliefs:
        table, scenario = self.table, self.scenario
        is_implied = table.source >= Source.WAR_DEMAND
        known = np.where(is_implied, self._given_rate * self.exposure_per_day, table.demand_rate)
        if self._calibrated:
            known[self._forecast_row >= 0] = self._calibrated.rate

        has_history = table.source == Source.HISTORY
        counts = np.where(has_history, table.history.sum(axis=1), table.demands)
        history_days = table.history.shape[1] * (scenario.period_days or np.nan)
        days = np.where(has_history, history_days, scenario.history_days or np.nan)
        emergency_days = self.total_exposure / self.exposure_per_day
        horizon = np.fmax(emergency_days, np.fmax(table.repair_days, table.resupply_days))
        return rate_beliefs(known, counts, days, table.vmr, horizon)
