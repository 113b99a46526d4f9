"""Simulated squadrons make their monthly reports, ask for the levers, and do as they are told.

An error is the FMC that the simulation then reaches, less the FMC that was promised.
"""

import heapq
from dataclasses import replace
from functools import cached_property

import numpy as np

from benchmarks.peers.simulated_squadron import Run, Squadron, made_up_parts, shortage_chance
from cannibal_core.readiness import Month, Report, Shortage, fmc_levers, today

_FLIGHT_HOURS_EACH = 25
#: Aircraft, effort, repair hours, jobs and their hours; then parts, failures, skew, fill, wait and most qpa.
_MADE_UP = {
    "Ordinary": ((12, 0.3, 4, 40, 24), (150, 100, 1, 0.7, 8, 1)),
    "Small": ((8, 0.2, 3, 20, 24), (20, 50, 0.7, 0.7, 7, 1)),
    "Large": ((24, 0.15, 5, 60, 30), (600, 220, 1.2, 0.6, 6, 3)),
    "A few bad parts": ((16, 0.4, 3, 40, 30), (60, 90, 2, 0.65, 9, 1)),
    "Never cannibalizes": ((18, 0, 6, 30, 48), (300, 80, 1, 0.75, 18, 2)),
    "Bare shelves": ((10, 0.7, 2, 60, 16), (100, 140, 1.5, 0.6, 4, 2)),
    "Long repairs": ((14, 0.1, 24, 10, 24), (200, 70, 1, 0.7, 10, 1)),
    "Well supplied": ((20, 0.25, 4, 50, 36), (400, 160, 1, 0.85, 5, 2)),
    "Far from its depot": ((9, 0.5, 3, 15, 40), (250, 45, 0.8, 0.7, 25, 1)),
}
SQUADRONS = [
    Squadron(name, aircraft, made_up_parts(*parts), *work, _FLIGHT_HOURS_EACH * aircraft)
    for name, ((aircraft, *work), parts) in _MADE_UP.items()
]
_SEED = 1
#: Steps from today's effort at cannibalizing to the most. The first ones gain the most.
_EFFORTS = np.array([0.03, 0.1, 0.3, 0.6, 1])
_COLUMNS = ("possessed_hours", "fmc_hours", "supply_hours", "maintenance_hours", "both_hours", "flight_hours")


def months_of(report):
    """A month with no new shortage is left out: the product refuses 100% from stock beside old holes."""
    return [
        Month(
            **{name: month[name] for name in (*_COLUMNS, "canns", "demands", "issues")},
            cwt=month["days_waited"] / (month["demands"] - month["issues"]),
        )
        for month in report
        if month["issues"] < month["demands"]
    ]


def shortages_of(run: Run) -> list[Shortage]:
    return [Shortage(part, days, qpa=qpa) for part, days, qpa in run.shortages]


def _short(part, more=0):
    """Its shortages a month, with so many more units in stock."""
    return part.failures * shortage_chance(part, part.stock + more)


def _mean_wait(parts):
    return np.average([part.wait_days for part in parts], weights=[_short(part) for part in parts])


def _waiting(parts, times):
    return [replace(part, wait_days=part.wait_days * times) for part in parts]


class Trial:
    """The product sees all the ``months``, so that its errors are the model's and not those of chance."""

    def __init__(self, squadron: Squadron, months: int) -> None:
        self.squadron, self.months = squadron, months
        self.as_it_is = self.run()
        self.report = Report(months_of(self.as_it_is.report), latest=months)

    def run(self, **changes):
        return Run(replace(self.squadron, **changes), self.months, _SEED)

    @cached_property
    def ladder(self):
        """The cannibalization rate and the FMC, from today's effort up to the most."""
        efforts = self.squadron.effort + (1 - self.squadron.effort) * _EFFORTS
        runs = [self.as_it_is, *(self.run(effort=effort) for effort in efforts)]
        rates = np.maximum.accumulate([100 * run.share("canns", "flight_hours") for run in runs])
        return rates, [run.share("fmc_hours") for run in runs]

    @property
    def limit(self):
        return self.ladder[1][-1]

    def errors(self, way: float, *, with_shortages: bool) -> dict[str, float]:
        """Each lever's goal is that share of the ``way`` from today to its own best."""
        now = today(self.report, shortages_of(self.as_it_is) if with_shortages else ())
        ends, reported = fmc_levers(now, 1), now.line.totals.fmc
        errors = {"limit": self.limit - ends.cannibalizing.at_best}
        for name, end in ends._asdict().items():
            goal = reported + way * (end.at_best - reported)
            lever = getattr(fmc_levers(now, goal), name)
            errors[name] = 0 if lever.met else getattr(self, f"fmc_at_{name}")(lever) - goal
        return errors

    def fmc_at_cannibalizing(self, lever):
        """A rate that the crews cannot find donors for gets what the most effort gives."""
        return np.interp(lever.needed, *self.ladder)

    def fmc_at_wait(self, lever):
        return self.run(parts=_waiting(self.squadron.parts, lever.needed / lever.today)).share("fmc_hours")

    def fmc_at_stock(self, lever):
        """Units are bought one by one, each where it fills the most demands. The mean wait is held."""
        parts = list(self.squadron.parts)
        excess = sum(map(_short, parts)) * (lever.needed - lever.today) / (1 - lever.today)
        offers = [(_short(part, 1) - _short(part), number) for number, part in enumerate(parts)]
        heapq.heapify(offers)
        while excess > 0:
            change, number = heapq.heappop(offers)
            excess += change
            part = parts[number] = replace(parts[number], stock=parts[number].stock + 1)
            heapq.heappush(offers, (_short(part, 1) - _short(part), number))
        held = _mean_wait(self.squadron.parts) / _mean_wait(parts)
        return self.run(parts=_waiting(parts, held)).share("fmc_hours")

    def fmc_at_maintenance(self, lever):
        cut, squadron = lever.needed / lever.today, self.squadron
        run = self.run(repair_hours=squadron.repair_hours * cut, job_hours=squadron.job_hours * cut)
        return run.share("fmc_hours")
