"""The levers, the drivers and the sure limit, against their formulas worked apart with scipy.stats."""

import datetime
import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from cannibal_core import CannibalError, RangeError
from cannibal_core.notices import Gravity
from cannibal_core.readiness import (
    Month,
    Report,
    Shortage,
    cann_needed,
    fmc_drivers,
    fmc_fit,
    fmc_levers,
    fmc_warnings,
    today,
)
from tests.core.readiness.test_report import random_months, total

JUNE = Month(
    possessed_hours=8640, fmc_hours=5357, supply_hours=1901, flight_hours=300, canns=27, ge=0.75, cwt=8
)
MANY = [Shortage(f"P{row % 40}", 8) for row in range(100)]


def dated(*months, hours=(5357,)):
    """June's figures on the first of each month of 2026, with these hours up in turn."""
    return [
        replace(JUNE, date=datetime.date(2026, month, 1), fmc_hours=up, supply_hours=7258 - up)
        for month, up in zip(months, hours * len(months), strict=False)
    ]


def random_shortages(seed, rows=150):
    rng = np.random.default_rng(seed)
    parts = (rng.pareto(rng.uniform(0.3, 2), rows) * 3).astype(int).tolist()
    return [Shortage(f"P{p}", rng.uniform(0, 30), int(rng.integers(1, 3)), 1 + p % 3) for p in parts]


class Plainly:
    """The model, a part and an aircraft at a time."""

    def __init__(self, months, shortages):
        self.P, S, self.M, self.B, C = (
            total(months, name)
            for name in ("possessed_hours", "supply_hours", "maintenance_hours", "both_hours", "canns")
        )
        self.cwt = np.average([m.cwt for m in months], weights=[m.demands - m.issues for m in months])
        self.T = 730.5 * len(months)
        self.N, self.D = self.P / self.T, (S + self.B) / self.T
        h = self.D + 24 * self.cwt * C / self.T
        self.qpa = {s.part: s.qpa for s in shortages}
        waited = {p: sum(s.days * s.quantity for s in shortages if s.part == p) for p in self.qpa}
        self.b = np.array([h * days / sum(waited.values()) for days in waited.values()])
        self.c = min(1, self.D / self.gathered(self.b))
        self.e = (h - self.D) / (h - self.c * self.gathered(self.b)) if C else 0

    def gathered(self, b):
        qpa = np.array(list(self.qpa.values()))
        return sum(1 - stats.poisson.cdf(d * qpa, b).prod() for d in range(math.ceil(self.N)))

    def fmc(self, down):
        return 1 - self.M / self.P - max(down, self.B / self.T) / self.N

    def fmc_at(self, b):
        return self.fmc(b.sum() - self.e * (b.sum() - self.c * self.gathered(b)))


@pytest.mark.parametrize("seed", range(12))
def test_each_lever_at_its_needed_value_gives_the_goal(seed):
    months, shortages = random_months(seed, 1 + seed % 3), random_shortages(seed)
    peer, now = Plainly(months, shortages), today(Report(months), shortages)
    ends = [peer.fmc(peer.c * peer.gathered(peer.b)), peer.fmc(0), peer.fmc(0), 1 - peer.D / peer.N]
    reported = total(months, "fmc_hours") / peer.P
    for goal in (reported + 0.01, *ends, 1):
        canns, wait, stock, maintenance = levers = fmc_levers(now, goal)
        assert [lever.at_best for lever in levers] == pytest.approx(ends, abs=1e-12)
        if canns.met:
            assert goal == pytest.approx(reported)
            continue
        assert [lever.needed is None for lever in levers] == [goal > end + 1e-9 for end in ends]
        if canns.needed is not None:
            more = (canns.needed - canns.today) / 100 * total(months, "flight_hours")
            assert peer.fmc(peer.D - more * 24 * peer.cwt / peer.T) == pytest.approx(goal)
        if wait.needed is not None:
            assert peer.fmc_at(peer.b * wait.needed / wait.today) == pytest.approx(goal)
            assert peer.fmc_at(peer.b * (1 - stock.needed) / (1 - stock.today)) == pytest.approx(goal)
            assert peer.fmc_at(peer.b * wait.needed / wait.today * 1.001) < goal  # No longer wait would do.
        if maintenance.needed is not None:
            assert reported + maintenance.today - maintenance.needed == pytest.approx(goal)


@pytest.mark.parametrize("seed", range(6))
def test_a_drivers_gain_is_the_readiness_without_its_holes(seed):
    months, shortages = random_months(seed, 2), random_shortages(seed, 60)
    peer = Plainly(months, shortages)
    without = 1 - np.eye(len(peer.b))
    gains = {
        p: peer.fmc_at(peer.b * row) - peer.fmc_at(peer.b) for p, row in zip(peer.qpa, without, strict=True)
    }
    drivers = fmc_drivers(today(Report(months), shortages))
    assert {driver.part: driver.fmc_gained for driver in drivers} == pytest.approx(gains, abs=1e-11)
    assert [driver.fmc_gained for driver in drivers] == pytest.approx(sorted(gains.values())[::-1], abs=1e-11)


def test_a_row_weighs_its_days_times_its_quantity_and_an_open_one_takes_the_mean():
    rows = [
        Shortage("C", 6),
        Shortage("A", 2, 3, description="Pump"),
        Shortage("B", None, 2),
        Shortage("B", 4),
    ]
    drivers = fmc_drivers(today(Report([JUNE]), rows))
    assert [(d.part, d.description, d.shortages, d.days_waited) for d in drivers] == [
        ("B", "", 2, 12),
        ("C", "", 1, 6),
        ("A", "Pump", 1, 6),
    ]


@pytest.mark.parametrize("seed", range(20))
def test_no_spread_of_parts_passes_the_sure_limit(seed):
    months = random_months(seed, 3)
    fit = fmc_fit(months)
    for shortages in (random_shortages(seed), [Shortage(f"P{i}", 1, qpa=9) for i in range(2000)]):
        assert fmc_levers(today(Report(months), shortages), 1).cannibalizing.at_best <= fit.sure_limit + 1e-12
    cann_needed(fit, fit.fmc + 1e-9)
    with pytest.raises(RangeError, match="no squadron with this report could pass"):
        cann_needed(fit, fit.sure_limit + 1e-6)


def test_the_sure_limit_leaves_one_aircraft_down_and_needs_their_number():
    assert fmc_fit([JUNE]).sure_limit == pytest.approx(1 - (1382 + 730.5) / 8640, abs=1e-5)
    assert fmc_fit([JUNE], aircraft=24).sure_limit == pytest.approx(1 - 1382 / 8640 - 1 / 24)
    assert fmc_fit(dated(3, 6, 9)).sure_limit is None


def test_the_latest_months_are_found_by_date_and_rows_of_one_month_count_once():
    months = dated(8, 2, 7, 6, 8, 7, 6, hours=(4000, 1000, 5000, 6000, 4000, 5000, 6000))
    now = today(Report(months))
    assert (now.period, now.line.aircraft) == ("Jun 2026 to Aug 2026", pytest.approx(2 * 8640 / 730.5))
    assert now.line.totals.fmc == pytest.approx(5000 / 8640)
    assert today(Report(months, latest=1)).period == "Aug 2026"
    undated = today(Report([replace(month, date=None) for month in months], latest=2))
    assert (undated.period, undated.line.totals.fmc) == ("Month 6 to Month 7", pytest.approx(5500 / 8640))


def test_the_months_run_on_past_the_new_year():
    dates = (2026, 1, 1), (2025, 12, 1), (2025, 1, 1), (2025, 11, 1)
    now = today(Report([replace(JUNE, date=datetime.date(*date)) for date in dates]))
    assert (now.period, len(now.trend)) == ("Nov 2025 to Jan 2026", 4)


WEEKS = [replace(JUNE, date=datetime.date(2026, 6, day)) for day in (1, 8)]


@pytest.mark.parametrize("months", [dated(3, 6, 12), WEEKS, [replace(JUNE, monthly=False)]])
def test_other_periods_need_the_number_of_aircraft(months):
    with pytest.raises(CannibalError, match="setting aircraft"):
        today(Report(months))
    assert today(Report(months, aircraft=4)).line.aircraft == 4


def test_rounding_in_the_hours_adds_no_aircraft():
    two, nearly = (fmc_levers(today(Report([JUNE], aircraft=n)), 0.7) for n in (2, 2 + 1e-15))
    assert nearly.wait.needed == pytest.approx(two.wait.needed)


def test_a_squadron_with_no_holes_has_only_maintenance_to_cut():
    month = replace(JUNE, supply_hours=0, canns=0, ge=1, cwt=None)
    levers = fmc_levers(today(Report([month]), [Shortage("Pump")]), 0.75)
    assert [lever.needed for lever in levers] == [None, None, None, 0.25]
    assert [lever.at_best for lever in levers] == pytest.approx([5357 / 8640] * 3 + [1])


@pytest.mark.parametrize(
    ("report", "shortages", "words"),
    [
        (Report(dated(6, 7, 8, hours=(6221, 5357, 4493))), MANY, "Aug 2026, had 52% FMC"),
        (Report(dated(6, 7, 8, hours=(4493, 5357, 6221))), MANY, "Aug 2026, had 72% FMC"),
        (Report([JUNE] * 4), MANY, "to the latest, Month 4"),
        (Report([replace(JUNE, both_hours=345)]), MANY, "up to 4 points less"),
        (Report([replace(JUNE, fmc_hours=4000, supply_hours=3258, canns=0)]), MANY, "least figure"),
        (Report(dated(6, 6)), MANY, "Rows of one month"),
        (Report([replace(JUNE, cwt=192, canns=1)]), [replace(row, days=192) for row in MANY], "in hours"),
        (Report([JUNE]), [Shortage("Radar", 8)] * 100, "gains nothing"),
        (
            Report(dated(6)),
            [replace(row, opened=datetime.date(2021, 1, 1)) for row in MANY],
            "end on 2021-01-01",
        ),
        (Report([JUNE], "MC"), MANY, "answers are MC"),
        (Report([JUNE], aircraft=24), MANY, "those of 11.8"),
        (
            Report([JUNE, replace(JUNE, possessed_hours=4320, fmc_hours=2680, supply_hours=950)]),
            MANY,
            "whole month",
        ),
        (Report([replace(JUNE, possessed_hours=50000)]), MANY, "several flight lines"),
        (Report([JUNE]), [], "rough"),
        (Report([JUNE]), MANY[1:], "rough"),
        (Report([JUNE]), [replace(row, days=None) for row in MANY], "equally long"),
        (Report([JUNE]), [replace(row, days=20) for row in MANY], "waited 20.0 days"),
        (Report([JUNE]), [replace(row, days=3) for row in MANY], "waited 3.0 days"),
        (Report([JUNE]), [*MANY, Shortage("Pump")], "(1 of 101)"),
    ],
)
def test_each_warning_comes_alone(report, shortages, words):
    (warning,) = fmc_warnings(today(report, shortages))
    assert words in warning.text and len(warning.text) <= 255


def test_a_steady_squadron_draws_no_warning_and_a_falling_one_the_gravest():
    assert fmc_warnings(today(Report(dated(5, 6, 7, 8)), MANY)) == []
    first, _ = fmc_warnings(today(Report(dated(6, 7, 8, hours=(6221, 5357, 4493)))))
    assert first.gravity is Gravity.GRAVE and "Jun 2026 to Aug 2026" in first.text


@pytest.mark.parametrize(
    ("shortages", "words"),
    [
        ([Shortage("", 1)], "Row 1 of shortages: part is blank"),
        ([Shortage("A", -1, row=7)], "Row 7 of shortages: days is -1"),
        ([Shortage("A", math.nan)], "days is nan"),
        ([Shortage("A", 1, 0.5)], "quantity is 0.5"),
        (
            [Shortage("A", 1, qpa=2), Shortage("A", 1), Shortage("A", 1, qpa=1)],
            "Row 3 .* make the rows agree",
        ),
        ([Shortage("A", 0)], "waited at all"),
        ([], "no rows"),
    ],
)
def test_shortages_that_cannot_be(shortages, words):
    with pytest.raises(CannibalError, match=words):
        fmc_drivers(today(Report([JUNE]), shortages))
