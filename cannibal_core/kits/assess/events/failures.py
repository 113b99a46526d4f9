"""One part's failures and returns in many runs at once, and the holes that they leave.

Units fail in bursts, at random over the hours flown. A burst goes to base repair or to resupply, waits
until that route starts, and comes back whole. While more units are away than were in stock, the rest are
holes in aircraft.

A calibrated forecast says how many units to expect in so many hours, and nothing of single failures. Such a
part fails with the forecast's mean and ``vmr``. Just before the end of each day, and at a route's first
delivery, its runs are then ranked by their
units away, and given the holes that the forecast has for those ranks.
"""

from dataclasses import dataclass

import numpy as np
import scipy

from cannibal_core.checks import Floats, Ints
from cannibal_core.kits.demand.exposure import Exposure
from cannibal_core.kits.deployment import Deployment
from cannibal_core.kits.ragged import spread, starts_of
from cannibal_core.kits.rates.batched import part_risks
from cannibal_core.kits.rates.grounded import stride
from cannibal_core.kits.rates.routes import Route
from cannibal_core.kits.rates.shelf import sample_on_hand

#: The trial units that are sent down a route each day, to measure the hours that it holds.
_TRIAL_UNITS = 512
#: Days. A day is judged this long before its end, and so before what is delivered then.
_INSTANT = 1e-6


@dataclass(frozen=True)
class Events:
    """Each event changes some count by ``change`` units, at ``time`` in one ``run``."""

    run: Ints
    time: Floats
    change: Ints


class Failures:
    """Draws the events of any part of a deployment with these quantities in its kit."""

    def __init__(self, deployment: Deployment, quantity: Ints, random: "np.random.Generator") -> None:
        self._deployment, self._quantity, self._random = deployment, quantity, random
        demand, self._days = deployment.demand, deployment.schedule.days
        #: Each part's expected bursts in one run.
        self.bursts = demand.rate * deployment.schedule.total_hours * _last_unit_chance(demand.vmr)
        # Once a part grounds every aircraft, further holes change nothing on the flight line.
        self._most_holes = deployment.aircraft * stride(deployment.table)
        self._forecast_tails = self._tails_of_calibrated_parts()

    def holes(self, part: int, runs: int) -> Events:
        """Every change in the part's holes, in order of time within each run."""
        table, random = self._deployment.table, self._random
        cases = self._deployment.demand.cases(np.array([part]), np.array([True]))
        case = random.choice(cases.weight.size, runs, p=cases.weight / cases.weight.sum())
        if part in self._forecast_tails:
            away = self._units_away(part, cases.rate[case], cases.share[case], np.zeros(runs, np.int64))
            return self._holes_by_rank(away, self._moments(part), self._forecast_tails[part], runs)
        on_hand = sample_on_hand(random, cases, case, int(table.stock[part]), int(table.deployable[part]))
        stock = self._quantity[part] + on_hand
        away = self._units_away(part, cases.rate[case], cases.share[case], stock)
        # A return that ties with a failure comes after it. Every unit returns, so each run's sum ends at 0.
        order = np.argsort(away.run * (self._days + 2.0) + away.time, kind="stable")
        run, time = away.run[order], away.time[order]
        holes = np.clip(np.cumsum(away.change[order]) - stock[run], 0, self._most_holes[part])
        change = np.diff(holes, prepend=0)
        matters = (change != 0) & (time <= self._days)
        return Events(run[matters], time[matters], change[matters])

    def _units_away(self, part: int, rate: Floats, repair_share: Floats, stock: Ints) -> Events:
        """Each burst's failure and return, in the runs with more failures in all than ``stock``.

        ``rate`` is each run's units a flying hour. What is not back by the end returns on the day after.
        """
        schedule, random = self._deployment.schedule, self._random
        last_unit = _last_unit_chance(self._deployment.demand.vmr[part])
        bursts = random.poisson(rate * schedule.total_hours * last_unit)
        run = np.repeat(np.arange(rate.size), bursts)
        units = random.geometric(last_unit, run.size)
        may_run_short = (np.bincount(run, units, rate.size) > stock)[run]
        run, units = run[may_run_short], units[may_run_short]

        day = random.choice(self._days, run.size, p=schedule.hours / schedule.total_hours)
        failed = day + random.random(run.size)
        repaired, resupplied = self._return_times(part, failed, random.random(run.size))
        back = np.where(random.random(run.size) < repair_share[run], repaired, resupplied)
        away = back > failed
        run, units = run[away], units[away]
        time = np.concatenate([failed[away], back[away]])
        return Events(np.tile(run, 2), time, np.concatenate([units, -units]))

    def _return_times(self, part: int, failed: Floats, luck: Floats) -> tuple[Floats, Floats]:
        """When units are back from repair, and from resupply. ``luck`` is uniform from 0 to 1."""

        def through(route: Route) -> Floats:
            taken = route.days[part] * (-np.log1p(-luck) if route.exponential else 1)
            # Rounded, so that waiting units whose time was given in weeks or hours still end on their day.
            after_waiting = np.round(route.start + taken, 9)
            return np.asarray(np.minimum(np.maximum(failed + taken, after_waiting), self._days + 1))

        deployment = self._deployment
        resupplied = through(deployment.resupply)
        if deployment.table.fast_repair[part]:
            return failed, resupplied
        return (resupplied if deployment.repair is None else through(deployment.repair)), resupplied

    def _tails_of_calibrated_parts(self) -> dict[int, Floats]:
        """For each: the forecast's P(holes > j), with a row for each j and a column for each moment."""
        demand = self._deployment.demand
        parts = np.flatnonzero(demand.is_calibrated)
        if not parts.size:
            return {}
        hours = np.zeros((2, self._deployment.table.size, self._moments(0).size))
        for part in parts.tolist():
            hours[:, part] = self._hours_held(part)
        owner, holes = spread(self._most_holes[parts])
        risks = part_risks(demand, Exposure(*hours), parts[owner], self._quantity[parts[owner]] + holes)
        tails = np.split(-np.expm1(-risks), starts_of(self._most_holes[parts])[1:-1])
        return dict(zip(parts.tolist(), tails, strict=True))

    def _moments(self, part: int) -> Floats:
        """When a calibrated part is judged: just before each day's end, and at each first delivery."""
        first_deliveries = np.concatenate(self._return_times(part, np.zeros(1), np.zeros(1)))
        before_day_ends = self._deployment.schedule.day_ends - _INSTANT
        return np.sort(np.append(before_day_ends, np.minimum(first_deliveries, self._days)))

    def _hours_held(self, part: int) -> Floats:
        """The flying hours whose failures are in repair, and in resupply, at each of the part's moments.

        They are counted from trial units, which stand for equal shares of each day's hours.
        """
        trial = np.arange(self._days * _TRIAL_UNITS) + 0.5
        failed = trial / _TRIAL_UNITS
        luck = trial * scipy.constants.golden % 1  # Evenly spread, and in no step with the time of day.
        hours, moments = (
            np.repeat(self._deployment.schedule.hours / _TRIAL_UNITS, _TRIAL_UNITS),
            self._moments(part),
        )

        def hours_by_each_moment(times: Floats) -> Floats:
            return np.cumsum(
                np.bincount(np.searchsorted(moments, times), hours, moments.size + 1)[:-1], dtype=np.float64
            )

        returned = [hours_by_each_moment(back) for back in self._return_times(part, failed, luck)]
        return np.maximum(hours_by_each_moment(failed) - np.array(returned), 0)

    def _holes_by_rank(self, away: Events, moments: Floats, tails: Floats, runs: int) -> Events:
        """Give more than j holes to the share ``tails[j, moment]`` of the runs with the most units away."""
        count, random = moments.size, self._random
        changes = np.bincount(
            np.searchsorted(moments, away.time) * runs + away.run, away.change, (count + 1) * runs
        )
        units = np.cumsum(changes.reshape(count + 1, runs)[:count], axis=0, dtype=np.float64)
        units += random.random(runs)  # Breaks ties, in the same way at every moment.
        ranked = np.column_stack([np.sort(units, axis=1), np.full(count, np.inf)])
        runs_short = np.minimum(tails * runs + random.random(), runs).astype(np.int64)  # Rounded at random.
        thresholds = ranked[np.arange(count), runs - runs_short]

        ever_short = np.flatnonzero((units >= thresholds[0, :, None]).any(axis=0))
        holes = np.array(
            [np.searchsorted(thresholds[:, at], units[at, ever_short], side="right") for at in range(count)]
        )
        change = np.diff(holes, axis=0, prepend=0).T
        run, at = np.nonzero(change)
        # Holes open at some time since the last moment and close at this one, which errs toward overlaps.
        since_last = np.maximum(np.diff(moments, prepend=0) - 2 * _INSTANT, 0)  # None, across a delivery.
        earlier_by = since_last[at] * random.random(at.size) * (change[run, at] > 0)
        return Events(ever_short[run], moments[at] - earlier_by, change[run, at])


def _last_unit_chance(vmr: Floats) -> Floats:
    """The chance that a unit ends its burst, whose mean size is (vmr + 1) / 2."""
    return 2 / (vmr + 1)
