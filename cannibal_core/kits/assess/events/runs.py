"""Many runs of a deployment, and their figures beside those of the formulas."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from cannibal_core.checks import Floats, Ints
from cannibal_core.errors import RangeError
from cannibal_core.estimates import Z95, Estimate, generator, share_limits
from cannibal_core.kits.assess.events.failures import Failures
from cannibal_core.kits.assess.events.flight_line import FlightLine
from cannibal_core.kits.assess.outlook import daily_outlook, up_at_worst_moment
from cannibal_core.kits.deployment import Deployment

# Each of these is added up over the runs, and takes about half a minute.
MAX_SIMULATED_BURSTS = 100_000_000
MAX_SIMULATED_HOLES = 10_000_000  # Holes that open or close.
MAX_RANKED_DAYS = 1_000_000_000  # Days times calibrated parts.

#: The first batch is small, and shows whether all the runs will stay within the limit on holes.
_PILOT_RUNS = 100
#: A batch has about this many bursts of its busiest part, days or holes, which bounds the memory.
_BATCH = 1_000_000
#: Runs that all agree still leave room for an outcome that is rarer than 3 in so many runs.
_RULE_OF_THREE = 3


@dataclass(frozen=True)
class _Runs:
    """What happened: the aircraft ``down`` for parts at the end of each day, and ``just_before`` it, with a
    row for each run. And each run's ``most_down`` at any moment, and its ``moves``."""

    down: Ints
    just_before: Ints
    most_down: Ints
    moves: Ints


def simulate_deployment(deployment: Deployment, kit: ArrayLike) -> list[Estimate]:
    """The scenario's ``runs`` of the deployment with this kit: each measure with its 95% limits.

    The first is the chance that parts never leave fewer than the aircraft needed, at any moment. It has no
    formula, and so NaN in its place. The worst day is that of the formulas, at its worst moment. Then comes
    the confidence of each day, at the instant before its end. Where the default runs are too many, fewer are
    made, and a last measure says how many.

    >>> from cannibal_core.kits import KitModel, Parts, Programme
    >>> model = KitModel(Parts(part=["Radar"], unit_cost=[9000], demand_per_hour=[0.02]))
    >>> deployment = Deployment(model, Programme(days=[5], sorties=[10], sortie_hours=[2]), 4, 3)
    >>> worst_day = simulate_deployment(deployment, [2])[1]
    >>> round(worst_day.formula, 3), worst_day.low < worst_day.formula < worst_day.high
    (0.857, True)
    """
    quantity = deployment.model.quantities(kit)
    return deployment.remember(("simulation", quantity.tobytes()), lambda: _estimates(deployment, quantity))


class _Tally:
    """The mean of a figure over the runs so far, from sums that do not grow with them."""

    def __init__(self) -> None:
        self._runs, self._origin, self._sum, self._squares = 0, 0.0, 0.0, 0.0

    def add(self, values: Floats | Ints) -> None:
        if not self._runs:
            self._origin = float(values[0])  # Runs that all agree then have a spread of exactly 0.
        deviations = values - self._origin
        self._runs += values.size
        self._sum += float(deviations.sum())
        self._squares += float(deviations @ deviations)

    def estimate(self, measure: str, formula: float, most: float = math.inf, scale: float = 1) -> Estimate:
        runs, mean = self._runs, scale * (self._origin + self._sum / self._runs)
        variance = max(self._squares - self._sum**2 / runs, 0) / (runs - 1)
        room = scale * Z95 * math.sqrt(variance / runs)
        if math.isclose(mean - room, mean + room):
            room = _RULE_OF_THREE / runs * (1 if math.isinf(most) else most)
        return Estimate(measure, mean, max(mean - room, 0), min(mean + room, most), float(formula))


def _estimates(deployment: Deployment, quantity: Ints) -> list[Estimate]:
    schedule, fleet, scenario = deployment.schedule, deployment.aircraft, deployment.model.scenario
    formulas, random = daily_outlook(deployment, quantity), generator(scenario.seed)
    worst = formulas.worst_day - 1

    def not_in_maintenance(down: Ints) -> Ints:
        return (
            random.binomial(fleet - down, 1 - scenario.maintenance) if scenario.maintenance else fleet - down
        )

    runs, days_met, never_under = 0, np.zeros(schedule.days, np.int64), 0
    up_on_worst_day, mean_up, flown, moves = (_Tally() for _ in range(4))
    for batch in _batches(deployment, quantity, random):
        runs += batch.moves.size
        up_just_before = not_in_maintenance(batch.just_before)
        days_met += (up_just_before >= deployment.needed).sum(axis=0)
        never_under += int((batch.most_down <= deployment.spare).sum())
        up = not_in_maintenance(np.pad(batch.down, [(0, 0), (1, 0)]))  # From arrival on.
        up_on_worst_day.add(up_just_before[:, worst])
        mean_up.add(up[:, 1:].mean(axis=1))
        flown.add(np.minimum(schedule.sorties, scenario.max_sorties * up[:, :-1]).sum(axis=1))
        moves.add(batch.moves)

    def confidence(measure: str, day: int) -> Estimate:
        return Estimate(measure, *share_limits(int(days_met[day]), runs), float(formulas.confidence[day]))

    return [
        Estimate("Never under needed", *share_limits(never_under, runs), math.nan),
        confidence("Confidence", worst),
        up_on_worst_day.estimate(
            "Aircraft up on the worst day", up_at_worst_moment(deployment, quantity, worst + 1), fleet
        ),
        mean_up.estimate("Aircraft up on average", formulas.aircraft_up.mean(), fleet),
        flown.estimate("Sorties expected", formulas.sorties_expected.sum(), schedule.sorties.sum()),
        moves.estimate("Cannibalizations", formulas.cannibalizations.sum()),
        moves.estimate(
            "Cannibalizations per 100 flight hours", formulas.cann_rate, scale=100 / schedule.total_hours
        ),
        *(confidence(f"Confidence on day {day + 1}", day) for day in range(schedule.days)),
        *([Estimate("Runs", runs, runs, runs, math.nan)] if runs < scenario.runs else []),
    ]


def _batches(deployment: Deployment, quantity: Ints, random: "np.random.Generator") -> Iterator[_Runs]:
    scenario, days = deployment.model.scenario, deployment.schedule.days
    failures = Failures(deployment, quantity, random)

    def runs_within(runs: int, each: float, limit: int, what: str) -> int:
        """The runs, with ``each`` of ``what`` in one. Too many are refused, but the default is cut."""
        if runs * each <= limit:
            return runs
        fewer = int(limit / each) // _PILOT_RUNS * _PILOT_RUNS
        if fewer and not scenario.changed(("runs",)):
            return fewer
        remedy = f"Set runs to {fewer} or fewer." if fewer else "Split the list, or shorten the programme."
        raise RangeError(
            f"{runs:,} runs have about {runs * each:,.0f} {what}, past the limit of {limit:,}. {remedy}"
        )

    bursts, ranked_days = (
        deployment.table.size + failures.bursts.sum(),
        days * deployment.demand.is_calibrated.sum(),
    )
    runs = runs_within(int(scenario.runs), bursts, MAX_SIMULATED_BURSTS, "failures")
    runs = runs_within(runs, ranked_days, MAX_RANKED_DAYS, "days of parts with a history")
    size = max(int(_BATCH / max(failures.bursts.max(), days)), 1)
    done = 0
    while done < runs:
        count = min(size if done else min(size, _PILOT_RUNS), runs - done)
        events = [failures.holes(part, count) for part in range(deployment.table.size)]
        change = np.concatenate([own.change for own in events])
        if not done:
            holes = np.abs(change).sum() / count
            runs = runs_within(runs, holes, MAX_SIMULATED_HOLES, "holes that open or close")
            size = min(size, math.ceil(_BATCH / max(holes, 1)))
        run, time = np.concatenate([own.run for own in events]), np.concatenate([own.time for own in events])
        part = np.repeat(np.arange(len(events)), [own.run.size for own in events])
        order = np.lexsort([time, run])
        yield _fly(deployment, count, run[order], time[order], part[order], change[order])
        done += count


def _fly(deployment: Deployment, runs: int, run: Ints, time: Floats, part: Ints, change: Ints) -> _Runs:
    """Play these changes in the parts' holes, which are in order, on a flight line for each run."""
    qpa, cannibalizable = deployment.table.qpa.tolist(), deployment.table.cannibalizable.tolist()
    lines = [FlightLine(deployment.aircraft, qpa, cannibalizable) for _ in range(runs)]
    # Units that arrive together are all fitted before anything is moved.
    settles = (np.diff(time, append=np.inf) != 0) | (np.diff(run, append=runs) != 0)
    down = []
    events = zip(run.tolist(), part.tolist(), change.tolist(), settles.tolist(), strict=True)
    for own_run, own_part, units, settled in events:
        line = lines[own_run]
        for _ in range(units):
            line.fail(own_part)
        for _ in range(-units):
            line.receive(own_part)
        if settled:
            line.consolidate()
            down.append(len(line.down))

    # A day ends with the sum of the steps so far in the aircraft that are down.
    run, time, down_after = run[settles], time[settles], np.array(down, dtype=np.int64)
    most_down = np.zeros(runs, np.int64)
    np.maximum.at(most_down, run, down_after)
    down_before = np.where(np.diff(run, prepend=-1) == 0, np.roll(down_after, 1), 0)

    def down_from(day: Floats) -> Ints:
        """By run and day, where each step counts from this day on. Days are counted from 0."""
        steps = np.zeros((runs, deployment.schedule.days + 1), np.int64)
        np.add.at(steps, (run, np.maximum(day, 0).astype(np.int64)), down_after - down_before)
        return np.cumsum(steps[:, :-1], axis=1)

    # A step at a whole time counts for the end of the day that it ends, and not for the instant before.
    moves = np.array([line.moves for line in lines])
    return _Runs(down_from(np.ceil(time) - 1), down_from(np.floor(time)), most_down, moves)
