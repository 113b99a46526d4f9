"""Made-up tables with every column and setting in play, and their figures by the peers' methods."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from benchmarks.peers import kits as peers
from tests.shared import model_of

LEVELS = 110  # No demand here comes near this many units.
MOST_COST = 700


@dataclass(frozen=True)
class Squadron:
    """Prices and weights are small whole numbers, so that a dynamic program can try every kit."""

    columns: dict
    settings: dict
    donors: int

    @classmethod
    def draw(cls, random, parts=None):
        n = parts or int(random.integers(5, 16))

        def sometimes(chance, values, otherwise):
            return np.where(random.random(n) < chance, values, otherwise)

        kit_min = sometimes(0.2, random.integers(1, 4, n), 0)
        price = sometimes(0.85, random.integers(1, 10, n), 0)
        price[0] = max(price[0], 1)
        columns = {
            "unit_cost": price,
            "demand_rate": random.uniform(0.005, 0.06, n),
            "war_demand": sometimes(0.3, random.uniform(0.1, 2.5, n), np.nan),
            "vmr": sometimes(0.4, random.uniform(1, 2.5, n), np.nan),
            "qpa": random.integers(1, 4, n),
            "cannibalizable": random.random(n) < 0.8,
            "peacetime_stock": sometimes(0.5, random.integers(1, 5, n), 0),
            "deployable": sometimes(0.3, random.integers(0, 3, n), np.nan),
            "base_repair": random.random(n),
            "repair_days": random.uniform(1, 8, n),
            "resupply_days": random.uniform(10, 40, n),
            "fast_repair": random.random(n) < 0.3,
            "weight": random.integers(0, 4, n),
            "owned": sometimes(0.3, random.integers(1, 9, n), 0),
            "kit_min": kit_min,
            "kit_max": sometimes(0.25, kit_min + random.integers(3, 7, n), np.nan),
        }
        settings = {
            "war_days": random.uniform(10, 30),
            "surge": random.uniform(0.8, 1.6),
            "vmr": random.choice([1, 1.5]),
        }
        return cls(columns, settings, int(random.integers(0, 3)))

    def with_settings(self, **settings):
        return replace(self, settings=self.settings | settings)

    def with_columns(self, **columns):
        return replace(self, columns=self.columns | columns)

    def __getitem__(self, name):
        return np.asarray(self.columns[name])

    @cached_property
    def model(self):
        return model_of(self.columns, **self.settings)

    @property
    def vmr(self):
        return np.where(np.isnan(self["vmr"]), self.settings["vmr"], self["vmr"])

    @property
    def war_mean(self):
        """Before any repair."""
        scaled = self["demand_rate"] * self.settings["war_days"] * self.settings["surge"]
        return np.where(np.isnan(self["war_demand"]), scaled, self["war_demand"])

    @property
    def net_mean(self):
        return self.war_mean * (1 - self["base_repair"] * self["fast_repair"])

    @property
    def pipeline(self):
        share = self["base_repair"]
        return self["demand_rate"] * (share * self["repair_days"] + (1 - share) * self["resupply_days"])

    @property
    def deployable(self):
        return np.nan_to_num(self["deployable"], nan=99).astype(int)

    @property
    def kit_max(self):
        return np.nan_to_num(self["kit_max"], nan=1e9)

    @cached_property
    def part_rates(self):
        """Equation 4 for each part at each number of units."""
        figures = self.net_mean, self.vmr, self["peacetime_stock"], self.pipeline, self.deployable
        rates = [peers.part_rate(war, vmr, LEVELS, *rest) for war, vmr, *rest in zip(*figures, strict=True)]
        return np.minimum(rates, 1)

    def rates(self, quantity):
        """Each part's rate with the donors' units."""
        units = np.minimum(quantity + self.donors * self["qpa"] * self["cannibalizable"], LEVELS - 1)
        return self.part_rates[np.arange(len(self.part_rates)), units]

    def cover_losses(self, quantity):
        asked_for = (1 - np.exp(-self.net_mean * 2 / (self.vmr + 1))).sum()
        return (1 - self.rates(quantity)) / asked_for

    def risks(self, quantity):
        return -np.log(self.rates(quantity))

    def cost(self, quantity):
        return (self["unit_cost"] * np.maximum(quantity - self["owned"], 0)).sum(axis=-1)

    def least(self, losses):
        """For each sum of new money, the least total of ``losses(quantity)`` within every limit."""
        quantity = np.arange(45)[:, None]
        allowed = (self["kit_min"] <= quantity) & (quantity <= self.kit_max)
        costs = self["unit_cost"] * np.maximum(quantity - self["owned"], 0)
        tables = list(costs.T), list(np.where(allowed, losses(quantity), np.inf).T), MOST_COST
        if "max_weight" not in self.settings:
            return peers.least_losses(*tables)
        return peers.least_losses(*tables, list((self["weight"] * quantity).T), self.settings["max_weight"])

    def check_limits(self, quantity):
        """The kit is within its limits, and leaves no owned unit behind that would fit."""
        assert (self["kit_min"] <= quantity).all() and (quantity <= self.kit_max).all()
        room = self.settings.get("max_weight", np.inf) - quantity @ self["weight"]
        left_behind = quantity < np.minimum(self["owned"], self.kit_max)
        assert room >= 0 and (self["weight"][left_behind] > room).all()

    def simulate(self, random, quantity, runs):
        """Each part's shortage in each run, from failures that are drawn burst by burst."""
        shortages = []
        for i, vmr in enumerate(self.vmr):
            repaired = self["demand_rate"][i] * self["base_repair"][i] * self["repair_days"][i]
            routes = (repaired, self.pipeline[i] - repaired)
            away = sum(peers.burst_by_burst(random, np.full(runs, mean), vmr) for mean in routes)
            shelf = np.clip(self["peacetime_stock"][i] - away, 0, self.deployable[i])
            demanded = peers.burst_by_burst(random, np.full(runs, self.net_mean[i]), vmr)
            shortages.append(np.maximum(demanded - shelf - quantity[i], 0))
        return np.array(shortages).T
