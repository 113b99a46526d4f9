"""Seeded, made-up deployments for the field workbook, with what scipy and the add-in make of them."""

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy import stats

import udfs
from benchmarks.peers.deployment import Order
from benchmarks.peers.kits import stuttering_pmf

SIZES = (4, 12, 30, 60, 150, 300)
#: The greatest mean demand that is drawn, by variance-to-mean ratio. The workbook holds a little more.
_GREATEST_MEAN = {1: 50, 1.5: 39, 2: 32, 3: 22, 5: 10}


@dataclass(frozen=True)
class Plan:
    """``parts`` are rows of field_parts, and ``phases`` of field_flying."""

    parts: list
    phases: list
    sent: int
    needed: int
    goal: float
    maintenance: float | None = None
    resupply_from: float | None = None
    resupply_days: float | None = None
    vmr: float = 1

    @property
    def settings(self):
        return {
            "maintenance": self.maintenance,
            "resupply_from": self.resupply_from,
            "war_resupply_days": self.resupply_days,
            "vmr": self.vmr,
        }

    @property
    def edits(self):
        order = {"aircraft_sent": self.sent, "aircraft_needed": self.needed, "confidence_goal": self.goal}
        return {"field_parts": self.parts, "field_flying": self.phases, **order, **self.settings}

    @property
    def worst_hours(self):
        """By quadrature, over every day."""
        order = Order([], self.phases, self.sent, self.needed)
        days = range(1, len(order.hours) + 1)
        return max(order.most_held(day, self.resupply_from, self.resupply_days) for day in days)

    def enough_up(self, aircraft):
        return stats.binom.sf(self.needed - 1, aircraft, 1 - (self.maintenance or 0))

    def confidence(self, kit):
        """By scipy.stats, over the aircraft that wait for parts. A part that stays put is never short."""
        hours, down = self.worst_hours, np.arange(self.sent - self.needed + 1)
        at_most = np.ones(down.size)
        for (_, _, mtbd, qpa, _, moves), units in zip(self.parts, kit, strict=True):
            covered = int(units) + down * qpa * (moves == "yes")
            at_most *= stuttering_pmf(hours / mtbd, self.vmr, covered.max() + 1).cumsum()[covered]
        return float(np.diff(at_most, prepend=0) @ self.enough_up(self.sent - down))

    def cost(self, kit):
        return sum(
            price * max(units - owned, 0)
            for (_, price, _, _, owned, _), units in zip(self.parts, kit, strict=True)
        )

    def add_ins_cost(self):
        """That of DEPLOY_KIT."""
        parts = [["part", "unit_cost", "mtbd", "qpa", "owned", "cannibalizable"], *self.parts]
        flying = [["days", "sorties", "sortie_hours"], *self.phases]
        scenario = [[name, value] for name, value in self.settings.items() if value is not None]
        header, *rows = udfs.DEPLOY_KIT(parts, flying, self.sent, self.needed, self.goal, scenario)
        return sum(row[header.index("Cost")] for row in rows)


def random_plan(seed, *, fixed_share=0.0):
    """Odd seeds have maintenance. Each twelve in a row have all the sizes, with it and without."""
    random = np.random.default_rng(seed)

    def one_of(*choices):
        return choices[random.integers(len(choices))]

    needed = int(random.integers(3, 17))
    phases = [
        [int(random.integers(2, 20)), int(random.integers(not phase, 2 * needed)), one_of(1.2, 1.5, 2.5)]
        for phase in range(random.integers(1, 7))
    ]
    resupply = one_of((None, None), (0, 6), (10, 7), (4.5, 3.25), (20, 12.5))
    maintenance = one_of(0.05, 0.1, 0.15) if seed % 2 else None
    plan = Plan(
        [], phases, needed, needed, one_of(0.8, 0.9, 0.95), maintenance, *resupply, one_of(1, *_GREATEST_MEAN)
    )
    fewest = next(sent for sent in range(needed, 99) if plan.enough_up(sent) > plan.goal + 0.002)
    plan = replace(plan, sent=min(fewest + int(random.integers(0, 4)), needed + 8))

    hours, typical, spread, stocked = (
        plan.worst_hours,
        random.uniform(-1, 1.5),
        one_of(1, 1.5),
        one_of(0, 0.5, 1.2),
    )
    for number in range(SIZES[seed // 2 % len(SIZES)]):
        mean = min(random.lognormal(typical, 1), _GREATEST_MEAN[plan.vmr])
        plan.parts.append(
            [
                f"P-{number}",
                round(random.lognormal(8, spread), 2) + 1,
                math.ceil(10 * hours / mean) / 10,
                one_of(1, 1, 1, 2, 2, 4),
                int(random.poisson(stocked * mean)) * one_of(0, 1, 1),
                "no" if random.random() < fixed_share else "yes",
            ]
        )
    return plan
