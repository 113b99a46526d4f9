"""An event simulation of a squadron on a fixed flying programme. It shares no formula with the product.

Failures come at a steady rate, since the flying is held, and strike an aircraft that is up. Each needs one
part, and some hours of repair that go on while it waits. The part comes off the shelf, which is refilled
after a lead time. An empty shelf leaves a hole, with an order of its own. Other maintenance needs no part.

A delivery goes to the aircraft that it brings nearest to flying. After a new hole or a delivery, the crews
look for cannibalizations with the chance ``effort``. They then return every aircraft that they can, from
others that have holes too. Times are in hours.
"""

import heapq
import itertools
import math
import random
from collections import Counter
from dataclasses import dataclass

HOURS_A_MONTH = 730.5
_WARM_UP_MONTHS = 6
_WAIT_SPREAD = 0.7  # The standard deviation of a wait's logarithm.


@dataclass(frozen=True)
class Part:
    failures: float  # A month.
    stock: int
    lead_days: float  # To refill the shelf.
    wait_days: float  # The mean for an order that has a hole behind it.
    qpa: int


@dataclass(frozen=True)
class Squadron:
    name: str
    aircraft: int
    parts: tuple[Part, ...]
    effort: float
    repair_hours: float  # The mean for a failure.
    jobs: float  # Other maintenance, a month.
    job_hours: float
    flight_hours: float  # A month.


class Run:
    """``report`` has one Counter a month, and ``shortages`` each hole's part, days waited and qpa."""

    def __init__(self, squadron, months, seed):
        self.squadron, self.shortages = squadron, []
        # Streams of their own keep the failures the same when a lever moves, which steadies a comparison.
        self.arrivals, self.choices = random.Random(seed), random.Random(f"{seed} choices")
        self.weights = list(itertools.accumulate(part.failures for part in squadron.parts))
        self.shelf = [part.stock for part in squadron.parts]
        self.holes = [[] for _ in range(squadron.aircraft)]
        self.in_work = [False] * squadron.aircraft
        self.now, self.events, self.order = 0.0, [], itertools.count()
        self.after(0, self.failure)
        self.after(0, self.job)
        for _ in range(_WARM_UP_MONTHS):
            self.one_month()
        self.shortages.clear()
        self.report = [self.one_month() for _ in range(months)]

    def share(self, name, of="possessed_hours"):
        return sum(month[name] for month in self.report) / sum(month[of] for month in self.report)

    def one_month(self):
        squadron, end = self.squadron, self.now + HOURS_A_MONTH
        self.month = Counter(
            possessed_hours=squadron.aircraft * HOURS_A_MONTH, flight_hours=squadron.flight_hours
        )
        while self.events[0][0] < end:
            moment, _, event, arguments = heapq.heappop(self.events)
            self.pass_time(moment)
            event(*arguments)
        self.pass_time(end)
        return self.month

    def pass_time(self, moment):
        month, hours = self.month, moment - self.now
        with_holes, in_work = sum(map(bool, self.holes)), sum(self.in_work)
        both = sum(map(bool, itertools.compress(self.holes, self.in_work)))
        month["both_hours"] += hours * both
        month["supply_hours"] += hours * (with_holes - both)
        month["maintenance_hours"] += hours * (in_work - both)
        month["fmc_hours"] += hours * (self.squadron.aircraft - with_holes - in_work + both)
        self.now = moment

    def after(self, hours, event, *arguments):
        heapq.heappush(self.events, (self.now + hours, next(self.order), event, arguments))

    def failure(self):
        draw, parts = self.arrivals, self.squadron.parts
        self.after(draw.expovariate(self.weights[-1] / HOURS_A_MONTH), self.failure)
        (number,) = draw.choices(range(len(parts)), cum_weights=self.weights)
        part = parts[number]
        wait_days = part.wait_days * draw.lognormvariate(-(_WAIT_SPREAD**2) / 2, _WAIT_SPREAD)
        tail = self.ground_one(self.squadron.repair_hours * draw.expovariate(1))
        if tail is None:
            return
        self.month["demands"] += 1
        if self.shelf[number]:
            self.shelf[number] -= 1
            self.month["issues"] += 1
            self.after(24 * part.lead_days, self.refill, number)
            return
        self.holes[tail].append(number)
        self.month["days_waited"] += wait_days
        self.shortages.append((f"P{number}", wait_days, part.qpa))
        self.after(24 * wait_days, self.delivery, number)
        self.cannibalize()

    def job(self):
        self.after(self.arrivals.expovariate(self.squadron.jobs / HOURS_A_MONTH), self.job)
        self.ground_one(self.squadron.job_hours * self.arrivals.expovariate(1))

    def ground_one(self, hours):
        """With no aircraft up, the sortie is lost and nothing fails."""
        for tail, holes in enumerate(self.holes):  # Aircraft that are up are all alike, so the first will do.
            if not holes and not self.in_work[tail]:
                self.in_work[tail] = True
                self.after(hours, self.work_done, tail)
                return tail
        return None

    def work_done(self, tail):
        self.in_work[tail] = False

    def refill(self, number):
        self.shelf[number] += 1

    def delivery(self, number):
        min((holes for holes in self.holes if number in holes), key=len).remove(number)
        self.cannibalize()

    def cannibalize(self):
        if self.choices.random() < self.squadron.effort:
            while self.return_one():
                pass

    def return_one(self):
        """The aircraft with the fewest holes that the others can fill. Those with the most holes give."""
        down = sorted((holes for holes in self.holes if holes), key=len)
        for receiver in down:
            donors = [holes for holes in reversed(down) if holes is not receiver]
            if all(receiver.count(n) <= sum(self.fitted(n, donor) for donor in donors) for n in receiver):
                self.month["canns"] += len(receiver)
                while receiver:
                    number = receiver.pop()
                    next(donor for donor in donors if self.fitted(number, donor)).append(number)
                return True
        return False

    def fitted(self, number, holes):
        return self.squadron.parts[number].qpa - holes.count(number)


def shortage_chance(part, stock):
    """Erlang's loss formula: the share of a part's demands that find such a shelf empty."""
    load, chance = part.failures * part.lead_days * 24 / HOURS_A_MONTH, 1.0
    for units in range(1, stock + 1):
        chance = load * chance / (units + load * chance)
    return chance


def made_up_parts(count, failures, skew, fill, wait_days, most_qpa):
    """Parts whose failure rates are lognormal with that ``skew``, each stocked to about that ``fill``."""
    rng = random.Random(count)
    rates = [rng.lognormvariate(0, skew) for _ in range(count)]
    parts = []
    for rate in rates:
        wait = wait_days * math.exp(rng.uniform(-0.5, 0.5))
        part = Part(failures * rate / sum(rates), 0, rng.uniform(10, 40), wait, rng.randint(1, most_qpa))
        aim = (1 - fill) * rng.uniform(0.5, 2.5)
        stock = next(units for units in itertools.count() if shortage_chance(part, units) <= aim)
        parts.append(Part(part.failures, stock, part.lead_days, part.wait_days, part.qpa))
    return tuple(parts)
