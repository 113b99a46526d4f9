"""Deployments worked out the slow way, with scipy.stats and quadrature. No code is the product's."""

import itertools
import math
from dataclasses import dataclass, field

import numpy as np
from scipy import integrate, optimize, sparse, stats

from benchmarks.peers import kits as peers
from cannibal_core import kits

LEVELS = 70  # No part of these tests gets near so many units away.
MOST = {3: 14, 4: 11, 5: 8, 6: 6}  # Of each of so many parts, so that every kit can be tried.


@dataclass
class Order:
    """A deployment with known demand. ``parts`` has a dict a part, and ``phases`` (days, sorties, hours)."""

    parts: list
    phases: list
    aircraft: int
    needed: int
    settings: dict = field(default_factory=dict)

    def deployment(self):
        """The same in the product's terms."""
        names = dict.fromkeys(name for part in self.parts for name in part)
        columns = {name: [part.get(name, math.nan) for part in self.parts] for name in names}
        parts = kits.Parts(part=[f"P{i}" for i in range(len(self.parts))], **columns)
        days, sorties, hours = zip(*self.phases, strict=True)
        programme = kits.Programme(days=days, sorties=sorties, sortie_hours=hours)
        model = kits.KitModel(parts, kits.Scenario(**self.settings))
        return kits.Deployment(model, programme, self.aircraft, self.needed)

    @property
    def hours(self):
        return [sorties * hours for days, sorties, hours in self.phases for _ in range(days)]

    def held(self, t, start, length):
        """The integral, over the hours flown by t, of the chance that a failure is not yet back."""

        def still_away(u):
            if start is None or t < start:
                return 1.0
            waited = t - max(u, start)
            if self.settings.get("times") == "exponential" and length:
                return math.exp(-waited / length)
            return float(waited < length)

        total, first = 0.0, 0
        for days, sorties, hours in self.phases:
            last = min(first + days, t)
            if last > first:
                kinks = [] if start is None else [u for u in (start, t - length) if first < u < last]
                total += sorties * hours * integrate.quad(still_away, first, last, points=kinks or None)[0]
            first += days
        return total

    def most_held(self, day, start, length):
        """The same at the day's end, or at a peak within it, or just before a first delivery on that day."""
        if start is None:
            return self.held(day, start, length)
        first = start + (0 if self.settings.get("times") == "exponential" else length)
        moments = [day, first - 1e-12] if day - 1 < first <= day else [day]
        if self.settings.get("times") != "exponential":
            bend = day - 1 + length % 1
            moments += [bend] * (self.held(bend, start, length) > self.held(day - 1, start, length) + 1e-9)
        return max(self.held(t, start, length) for t in moments)

    def mean_away(self, part, t, worst=False):
        get, share = self.settings.get, part.get("base_repair", 0)
        held = self.most_held if worst else self.held
        resupply_days = get("war_resupply_days", part.get("resupply_days"))
        repair = resupply = held(t, get("resupply_from"), resupply_days)
        if part.get("fast_repair"):
            repair = 0
        elif get("repair_from") is not None:
            repair = held(t, get("repair_from"), part["repair_days"])
        return part["demand_per_hour"] * (share * repair + (1 - share) * resupply)

    def short_at_most(self, part, t, worst=False):
        """P(units away less the peacetime stock on hand <= k), for each k."""
        share = part.get("base_repair", 0)
        pipeline = 0
        if stock := part.get("peacetime_stock", 0):
            days = share * part["repair_days"] + (1 - share) * part["resupply_days"]
            pipeline = part["demand_per_hour"] * self.settings["home_hours"] * days
        deployable = part.get("deployable", stock)
        return peers.part_rate(
            self.mean_away(part, t, worst), part.get("vmr", 1), LEVELS, stock, pipeline, deployable
        )

    def curves(self, worst=True):
        """``short_at_most`` by part, day and k: at each day's ``worst`` moment, or else at its end."""
        days = range(1, len(self.hours) + 1)
        return np.array([[self.short_at_most(part, t, worst) for t in days] for part in self.parts])

    def down_at_most(self, curves, kits_tried, d):
        """P(D(t) <= d) by kit and day, as a sum over every way to share d among the parts that stay put."""
        fixed = [i for i, part in enumerate(self.parts) if not part.get("cannibalizable", 1)]
        pmfs = np.diff(curves, prepend=0)
        total = 0
        for holes in itertools.product(range(d + 1), repeat=len(fixed)):
            if sum(holes) <= d:
                terms = [
                    (pmfs if b else curves)[i].T[kits_tried[:, i] + b]
                    for i, b in zip(fixed, holes, strict=True)
                ]
                total = total + math.prod(terms)
        for i, part in enumerate(self.parts):
            if i not in fixed:
                total = total * curves[i].T[kits_tried[:, i] + d * part.get("qpa", 1)]
        return total

    def up_at_least(self, curves, kits_tried, up):
        """The chance that so many are up by kit and day, as a sum over those that are down for parts."""
        flyable = 1 - self.settings.get("maintenance", 0)
        down = np.arange(self.aircraft - up + 1)
        exactly = np.diff([self.down_at_most(curves, kits_tried, d) for d in down], axis=0, prepend=0)
        return np.tensordot(stats.binom.sf(up - 1, self.aircraft - down, flyable), exactly, axes=1)

    def every_kit(self, most):
        """Each kit within the limits with up to ``most`` of a part: its quantities, cost and worst day."""
        spans = [range(part.get("kit_min", 0), part.get("kit_max", most) + 1) for part in self.parts]
        tried = np.stack(np.meshgrid(*spans, indexing="ij"), axis=-1).reshape(-1, len(spans))

        def column(name):
            return np.array([part.get(name, 0) for part in self.parts])

        for load in ("weight", "volume"):
            tried = tried[tried @ column(load) <= self.settings.get(f"max_{load}", math.inf)]
        confidence = self.up_at_least(self.curves(), tried, self.needed).min(axis=1)
        return tried, np.maximum(tried - column("owned"), 0) @ column("unit_cost"), confidence

    def moves_per_hour(self, kit, t):
        """The sum of lam P(Z = stock + b) x P(a donor has the part), term by term."""
        curves = np.array([[self.short_at_most(part, t)] for part in self.parts])
        total = 0.0
        for i, part in enumerate(self.parts):
            if not part.get("cannibalizable", 1):
                continue
            vmr, qpa = part.get("vmr", 1), part.get("qpa", 1)
            earlier_in_burst = stats.geom.pmf(np.arange(1, LEVELS + 1), 2 / (vmr + 1))
            z = np.convolve(peers.stuttering_pmf(self.mean_away(part, t), vmr, LEVELS), earlier_in_burst)
            rate = part["demand_per_hour"] * (1 - part.get("base_repair", 0) * part.get("fast_repair", 0))
            without = curves.copy()
            without[i] = 1
            for b in range(self.aircraft * qpa):
                donor = 1 if b % qpa else 1 - self.down_at_most(without, np.array([kit]), b // qpa).item()
                total += rate * z[kit[i] + b] * donor
        return total


def random_order(seed, size, *, fixed_share=0.3, stock=True, scale=1.0):
    """Made up: three phases, and each column and setting of the demand in play."""
    random = np.random.default_rng(seed)
    parts = []
    for _ in range(size):
        part = {
            "unit_cost": int(random.integers(2, 60)),
            "demand_per_hour": scale * random.uniform(0.002, 0.02),
            "qpa": int(random.integers(1, 4)),
            "vmr": random.choice([1, 1, 1.6]),
            "base_repair": random.choice([0, 0.3, 0.8, 1]),
            "repair_days": random.choice([1, 2.5, 4]),
            "resupply_days": random.choice([3, 5.5, 7]),
            "fast_repair": int(random.random() < 0.2),
            "cannibalizable": int(random.random() >= fixed_share),
        }
        if stock and random.random() < 0.3:
            part |= {"peacetime_stock": int(random.integers(1, 4)), "deployable": int(random.integers(1, 3))}
        parts.append(part)
    phases = [(int(random.integers(2, 6)), int(random.integers(low, 12)), 1.5) for low in (6, 0, 2)]
    settings = {
        "home_hours": 8,
        "repair_from": [None, 0, 2.5][seed % 3],
        "resupply_from": [3, 0, 1.5, None][seed % 4],
        "times": "exponential" if seed % 5 > 2 else "fixed",
    }
    return Order(parts, phases, 5, int(random.integers(3, 6)), settings)


def limited_order(seed):
    """Three to six parts with owned units, limits, loads, and sometimes a free part and maintenance."""
    size, random = 3 + seed % 4, np.random.default_rng([seed, 1])
    order = random_order(seed, size, fixed_share=0.4, scale=1.5 if size < 6 else 1)
    for part in order.parts:
        part |= {"kit_max": MOST[size], "weight": int(random.integers(1, 9))}
        part |= {"owned": int(random.integers(0, 4))} if random.random() < 0.3 else {}
        part |= {"kit_min": int(random.integers(0, 3))} if random.random() < 0.2 else {}
    if seed % 3 == 0:
        order.parts[0]["unit_cost"] = 0
    if seed % 2:
        order.settings["max_weight"] = int(size * random.integers(7, 14))
    for part in order.parts:
        part["volume"] = int(random.integers(1, 9))
    if seed % 7 > 3:
        order.settings["max_volume"] = int(size * random.integers(7, 14))
    if seed % 5 > 1:
        order.settings["maintenance"] = random.choice([0.02, 0.1, 0.25])
    return order


def milp_cost(prices, risks, confidence):
    """The cheapest kit by scipy.optimize.milp, from risks[part, quantity, day], with a row for each day."""
    limit, worst = -math.log(confidence), risks.max(axis=2)
    first_safe = (worst > 1e-9).sum(axis=1, keepdims=True)
    part, units = np.nonzero((worst <= limit) & (np.arange(worst.shape[1]) <= first_safe))
    one_each = sparse.csr_array((np.ones(part.size), (part, np.arange(part.size))))
    rules = [
        optimize.LinearConstraint(one_each, 1, 1),
        optimize.LinearConstraint(1e4 * risks[part, units].T, ub=1e4 * limit),
    ]
    cost = units * prices[part]
    found = optimize.milp(cost, constraints=rules, integrality=1, bounds=(0, 1), options={"mip_rel_gap": 0})
    return float(cost @ found.x.round())
