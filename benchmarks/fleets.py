"""Fleets on which to try the calibrated model: sets of the real parts, and made-up ones of several kinds."""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from benchmarks.real_data import raf_arrays
from cannibal_core.kits.demand.calibrated import fit_forecast

PARTS, MONTH_DAYS, YEAR = 245, 30.4375, 12
#: A made-up fleet lives its next year this many times over, which takes most of the luck out of its score.
REPLAYS = 20
#: The quantities that marginal analysis tries: each up to 30, and then steps of 9%.
LEVELS = np.unique(np.concatenate([np.arange(30), np.geomspace(30, 1e5, 100)]).astype(np.int64))


@dataclass(frozen=True)
class Fleet:
    """``past`` has a row for each part and a column for each month. ``future`` has years side by side."""

    prices: np.ndarray
    past: np.ndarray
    future: np.ndarray

    def held(self, quantity: np.ndarray, months: int = 1) -> float:
        """The share of the runs of so many months, in the year ahead, in which a kit met every demand."""
        years = self.future.reshape(len(self.future), -1, YEAR)
        runs = np.lib.stride_tricks.sliding_window_view(years, months, axis=2)
        return float((runs.sum(axis=3) <= quantity[:, None, None]).all(axis=0).mean())


def marginal_kits(fleet: Fleet, targets: Sequence[float], months: int = 1) -> list[np.ndarray]:
    """The calibrated kit for each target by marginal analysis on ``LEVELS``: quicker than a proven one."""
    parts = np.arange(fleet.prices.size)
    forecast = fit_forecast(fleet.past, fleet.prices, MONTH_DAYS)
    tails = forecast.tails(parts, np.full(parts.size, MONTH_DAYS * months), LEVELS)
    risk = -np.log1p(-np.minimum(tails, 1 - 1e-12))
    cost = fleet.prices[:, None] * LEVELS

    def kit_at(log_multiplier: float) -> np.ndarray:
        return np.asarray((cost + np.exp(log_multiplier) * risk).argmin(axis=1))

    def rate_at(log_multiplier: float) -> float:
        return float(np.exp(-risk[parts, kit_at(log_multiplier)].sum()))

    tried = np.linspace(-10, 40, 50_000)
    return [LEVELS[kit_at(tried[bisect_left(tried, target, key=rate_at)])] for target in targets]


def real_fleets(sets: int, months: int, parts: int = PARTS) -> list[Fleet]:
    """Random sets of the Royal Air Force's parts, with their first ``months`` and the year after those."""
    prices, demand = raf_arrays()
    random = np.random.default_rng(2002)
    chosen = [random.choice(len(prices), parts, replace=False) for _ in range(sets)]
    return [
        Fleet(prices[rows], demand[rows, :months], demand[rows, months : months + YEAR]) for rows in chosen
    ]


class World:
    """The chance events of one made-up fleet. Each method draws one kind of demand, month by month."""

    def __init__(self, months: int, seed: int) -> None:
        self.random, self.months = np.random.default_rng([seed, months]), months
        self.month = np.concatenate([np.arange(months), np.tile(months + np.arange(YEAR), REPLAYS)])
        self.cells, self.each = (PARTS, self.month.size), (PARTS, 1)
        self.prices = self.random.lognormal(6, 1.5, PARTS)
        self.rates = self.random.lognormal(-0.5, 1.2, self.each) * np.ones(self.cells)

    def poisson(self) -> np.ndarray:
        return self.random.poisson(self.rates)

    def small_counts(self) -> np.ndarray:
        return self.random.poisson(self.rates / 8)

    def bursts(self) -> np.ndarray:
        return self.random.poisson(self.random.gamma(self.rates / 2, 2))

    def starts_and_deaths(self) -> np.ndarray:
        fate = self.random.random(self.each)
        after = self.month >= self.random.integers(1, self.months + YEAR, self.each)
        return self.random.poisson(self.rates * np.select([fate < 0.2, fate < 0.4], [after, ~after], True))

    def drifting(self) -> np.ndarray:
        return self.random.poisson(self.rates * self._drift(0.1))

    def fading_packs(self) -> np.ndarray:
        trend = np.exp(self.random.normal(-0.015, 0.025, self.each) * (self.month - self.months / 2))
        rates = (
            self.random.lognormal(-1.2, 0.8, self.each) * trend * self._drift(0.08) * self._launched(1 / 3)
        )
        orders = self.random.poisson(rates)
        pack = self.random.choice([1, 1, 1, 1, 2, 2, 4, 5], self.each)
        return orders * np.where(self.random.random(self.cells) < 0.7, pack, 1)

    def fast_movers(self) -> np.ndarray:
        rates = self.random.lognormal(0.9, 0.9, self.each) * self._drift(0.05) * self._spikes(0.01, 3)
        shape = self.random.lognormal(0.7, 0.6, self.each)
        return self.random.poisson(rates * self.random.gamma(shape, 1 / shape, self.cells))

    def rare_lumps(self) -> np.ndarray:
        cheapness = 6 - np.log(self.prices)[:, None]
        mean = np.maximum(self.random.normal(0.7, 1, self.each) + 0.3 * cheapness, 0)
        deviation = self.random.lognormal(-0.7, 0.5, self.each) * (0.5 + mean / 3)
        sizes = np.maximum(self.random.lognormal(mean, deviation, self.cells).round(), 1)
        chance = self.random.beta(0.8, 10, self.each) * self._drift(0.08)
        return np.asarray(sizes * (self.random.random(self.cells) < chance))

    def heavy_lumps(self) -> np.ndarray:
        log_sizes = self.random.normal(1, 1, self.each) + 0.7 * self.random.standard_t(8, self.cells)
        occurs = self.random.random(self.cells) < self.random.beta(1, 4, self.each)
        return np.asarray(np.ceil(np.exp(log_sizes)) * occurs)

    def retail(self) -> np.ndarray:
        phase = self.month / YEAR + self.random.normal(0, 0.15, self.each)
        season = np.exp(0.2 * np.sin(2 * np.pi * phase))
        rates = self.random.lognormal(2, 1.3, self.each) * season * self._drift(0.06) * self._launched(1 / 4)
        noise = self.random.lognormal(0, 0.3, self.cells) * self._spikes(0.04, 2) * self._spikes(0.05, 0)
        return self.random.poisson(rates * noise)

    def mixed(self) -> np.ndarray:
        return np.where(self.random.random(self.each) < 0.5, self.poisson(), self.rare_lumps())

    def _drift(self, monthly: float) -> np.ndarray:
        """A random walk in the log of each rate, from whose end each replay of the next year sets out."""
        past = self.random.normal(0, monthly, (PARTS, self.months)).cumsum(axis=1)
        ahead = self.random.normal(0, monthly, (PARTS, REPLAYS, YEAR)).cumsum(axis=2).reshape(PARTS, -1)
        return np.exp(np.hstack([past, past[:, -1:] + ahead]))

    def _launched(self, share: float) -> np.ndarray:
        """Whether each part is on sale yet, where this share of them were launched during the history."""
        return self.month >= self.months * (1 - self.random.random(self.each) / share)

    def _spikes(self, chance: float, times: float) -> np.ndarray:
        return np.where(self.random.random(self.cells) < chance, times, 1)


#: Each kind's months of history, and its demand.
KINDS: dict[str, tuple[int, Callable[[World], np.ndarray]]] = {
    "Poisson": (24, World.poisson),
    "Poisson, small counts": (24, World.small_counts),
    "Bursts with a vmr of 3": (36, World.bursts),
    "A fifth start, and a fifth die": (24, World.starts_and_deaths),
    "Rates drift 10% a month": (36, World.drifting),
    "Packs, launched and fading": (39, World.fading_packs),
    "Fast movers with spikes": (12, World.fast_movers),
    "Rare lumps": (43, World.rare_lumps),
    "Heavy-tailed lumps": (48, World.heavy_lumps),
    "Seasonal retail": (48, World.retail),
    "Half Poisson, half rare lumps": (36, World.mixed),
}


def made_up_fleets(kind: str, sets: int) -> list[Fleet]:
    months, draw = KINDS[kind]
    worlds = [World(months, seed) for seed in range(sets)]
    return [Fleet(world.prices, *np.hsplit(draw(world).astype(float), [months])) for world in worlds]
