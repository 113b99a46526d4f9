"""Today's plan, against every set of aircraft tried, and carried out move by move."""

import random
from collections import Counter
from dataclasses import dataclass, replace
from itertools import combinations

import pytest
from scipy import optimize

from cannibal_core import CannibalError, RangeError
from cannibal_core.readiness import ON_ORDER, Condition, Hole, UnprovenError, cann_options, cann_plan


@dataclass
class Morning:
    holes: list
    down: set
    protected: set
    by: int = 0

    def __post_init__(self):
        self.part = {hole.part: hole for hole in self.holes}
        self.tails = sorted({hole.aircraft for hole in self.holes} | self.down)
        self.lacks, self.needs, self.coming = Counter(), Counter(), Counter()
        for hole in self.holes:
            self.lacks[hole.aircraft, hole.part] += hole.quantity
            self.needs[hole.aircraft, hole.part] += hole.quantity * (hole.condition != Condition.PMC)
            self.coming[hole.part] += hole.quantity * bool(
                self.by and hole.due is not None and hole.due <= self.by
            )
        stays_down = self.down | {hole.aircraft for hole in self.holes if hole.condition == Condition.NMCB}
        self.returnable = {tail for (tail, _), units in self.needs.items() if units} - stays_down
        self.may_give = (self.returnable | stays_down) - self.protected

    def pulled(self, returned, name):
        return max(sum(self.needs[tail, name] for tail in returned) - self.coming[name], 0)

    def can_supply(self, returned, donors):
        for name, part in self.part.items():
            installed = sum(part.qpa - self.lacks[tail, name] for tail in donors) * part.cannibalizable
            if self.pulled(returned, name) > installed:
                return False
        return True

    def brute_force(self, count):
        """The fewest hours, and then the fewest donors, or None."""
        plans = []
        for returned in combinations(self.returnable, count):
            others = self.may_give - set(returned)
            if self.can_supply(returned, others):
                hours = sum(self.pulled(returned, name) * part.swap_hours for name, part in self.part.items())
                groups = (group for size in range(len(others) + 1) for group in combinations(others, size))
                plans.append((hours, len(next(g for g in groups if self.can_supply(returned, g)))))
        return min(plans, default=None)

    def carry_out(self, moves):
        """The aircraft that were down, and fly afterwards."""
        lacks, needs, coming = self.lacks.copy(), self.needs.copy(), self.coming.copy()
        for move in moves:
            part = self.part[move.part]
            if move.donor == ON_ORDER:
                coming[move.part] -= move.quantity
                assert coming[move.part] >= 0 and move.hours == 0
            else:
                assert part.cannibalizable and move.donor in self.may_give
                lacks[move.donor, move.part] += move.quantity
                needs[move.donor, move.part] += move.quantity
                assert (
                    lacks[move.donor, move.part] <= part.qpa and move.hours == move.quantity * part.swap_hours
                )
            needs[move.receiver, move.part] -= move.quantity
            assert move.quantity > 0 and needs[move.receiver, move.part] >= 0
        flying = self.returnable - {tail for (tail, _), units in needs.items() if units}
        assert flying == {move.receiver for move in moves}
        return flying


def random_morning(seed, aircraft, parts, holes, protected=0.35, down=0.1, fixed=0.08):
    rng = random.Random(seed)
    facts = [(rng.choice([1, 1, 2, 3]), rng.random() > fixed, rng.randint(0, 6) / 2) for _ in range(parts)]
    found = []
    for place in rng.sample(range(aircraft * parts), holes):
        tail, part = divmod(place, parts)
        found.append(Hole(f"{tail:04}", f"P{part}", rng.randint(1, facts[part][0]), *facts[part]))
    tails = [f"{tail:04}" for tail in range(aircraft + 1)]
    return Morning(found, *({tail for tail in tails if rng.random() < share} for share in (down, protected)))


def random_board(seed, **sizes):
    """A MICAP board: each unit is a row, with its own condition and its own delivery."""
    rng, plain = random.Random(seed), random_morning(seed, **sizes)
    holes = [
        replace(
            hole,
            quantity=1,
            condition=rng.choices(list(Condition), [14, 1, 5])[0],
            due=rng.choice([None, -1, 0, 2, 3, 4, 9, 12, 30]),
        )
        for hole in plain.holes
        for _ in range(hole.quantity)
    ]
    return Morning(holes, plain.down, plain.protected, by=rng.choice([0, 1, 3, 3, 10]))


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(60))
@pytest.mark.parametrize("make", [random_morning, random_board])
def test_plans_equal_brute_force_and_can_be_carried_out(make, seed):
    morning = make(seed, aircraft=8, parts=5, holes=8 + seed % 11, fixed=0.15)
    status = morning.down, morning.protected, morning.by
    options = cann_options(morning.holes, *status)
    assert morning.brute_force(len(options) + 1) is None
    for count, option in enumerate(options, 1):
        moves = cann_plan(morning.holes, count, *status)
        donors = {move.donor for move in moves} - {ON_ORDER}
        assert (option.hours, len(donors)) == morning.brute_force(count)
        assert sorted(morning.carry_out(moves)) == list(option.aircraft)
        assert len(option.aircraft) == count
        assert (sum(m.quantity for m in moves), sum(m.hours for m in moves)) == (option.units, option.hours)
    assert len(morning.carry_out(cann_plan(morning.holes, 0, *status))) == len(options)
    with pytest.raises(RangeError, match=f"at most {len(options)} aircraft"):
        cann_plan(morning.holes, len(options) + 1, *status)


def test_a_wings_board_can_be_carried_out():
    morning = replace(random_board(1, aircraft=60, parts=150, holes=300), by=3)
    moves = cann_plan(morning.holes, 0, morning.down, morning.protected, morning.by)
    assert len(morning.carry_out(moves)) > 25 and {ON_ORDER} < {move.donor for move in moves}


def test_a_delivery_stays_with_the_aircraft_that_it_was_ordered_for():
    holes = [Hole("A", "Pump"), Hole("B", "Pump", due=2)]
    moves = cann_plan(holes, down=["C"], by=2)
    assert [(move.donor, move.receiver) for move in moves] == [("C", "A"), (ON_ORDER, "B")]


def test_a_wing_is_planned_alike_in_any_order():
    morning = random_morning(1, aircraft=120, parts=150, holes=1200, fixed=0.01)
    moves = cann_plan(morning.holes, 0, morning.down, morning.protected)
    assert len(morning.carry_out(moves)) > 60
    assert cann_plan(morning.holes[::-1], 0, morning.down, morning.protected) == moves


def test_scarce_donors_against_the_textbook_program():
    """Too many aircraft for brute force. The swaps take nearly equal times, so that a loose gap shows."""
    morning = random_morning(7, aircraft=30, parts=25, holes=130, protected=1, down=0, fixed=0)
    morning = replace(morning, holes=[replace(h, swap_hours=20 + h.swap_hours) for h in morning.holes])
    donors, tails = {"X", "Y"}, morning.tails
    lacks = [[morning.lacks[tail, name] for tail in tails] for name in morning.part]
    supply = optimize.LinearConstraint(lacks, 0, [2 * part.qpa for part in morning.part.values()])
    hours = [sum(h.quantity * h.swap_hours for h in morning.holes if h.aircraft == tail) for tail in tails]
    options = cann_options(morning.holes, donors, morning.protected)
    for count, expected in enumerate([*(option.hours for option in options), None], 1):
        constraints = [supply, optimize.LinearConstraint([1] * len(tails), count, count)]
        best = optimize.milp(
            hours, integrality=1, bounds=(0, 1), constraints=constraints, options={"mip_rel_gap": 0}
        )
        assert best.fun == pytest.approx(expected)


def test_fewer_donors_than_the_greedy_choice():
    """A has most of what R lacks, but B and C have all of it between them."""
    has = {"R": "", "A": "1245", "B": "123", "C": "456"}
    holes = [Hole(tail, part) for tail, parts in has.items() for part in "123456" if part not in parts]
    assert {move.donor for move in cann_plan(holes, down=["A", "B", "C"])} == {"B", "C"}


#: The two quickest need the only donor's one pump, so the optimum takes the solver.
RIVALS = [Hole("A", "Pump"), Hole("B", "Pump"), Hole("C", "Radar", swap_hours=5)]


def test_the_quickest_aircraft_are_not_always_the_answer():
    options = cann_options(RIVALS, down=["D"], protected=["A", "B", "C"])
    assert [option.hours for option in options] == [1, 6]


def test_a_solver_that_is_cut_short_never_passes_for_the_optimum(monkeypatch):
    milp = optimize.milp

    def cut_short(*arguments, **options):
        result = milp(*arguments, **options)
        result.status = 1
        return result

    monkeypatch.setattr(optimize, "milp", cut_short)
    with pytest.raises(RangeError, match="could not be proven"):
        cann_plan(RIVALS, down=["D"], protected=["A", "B", "C"])
    with pytest.raises(UnprovenError, match="plan for 2 aircraft") as refusal:
        cann_options(RIVALS, down=["D"], protected=["A", "B", "C"])
    assert [option.aircraft for option in refusal.value.proven] == [("A",)]


def test_a_plan_for_a_few_waits_for_no_proof_of_the_most(monkeypatch):
    monkeypatch.delattr(optimize, "milp")
    moves = cann_plan(RIVALS, 1, down=["D"], protected=["A", "B", "C"])
    assert [(move.receiver, move.hours) for move in moves] == [("A", 1)]


def test_one_row_may_state_a_parts_facts():
    holes = [Hole("A", "Pump", 2), Hole("B", "Pump", qpa=3, swap_hours=4)]
    assert [(move.donor, move.hours) for move in cann_plan(holes)] == [("A", 4)]


@pytest.mark.parametrize(
    ("holes", "words"),
    [
        ([Hole("A", "Pump", 2)], "Row 1: aircraft A lacks 2 of Pump, but has places for only 1"),
        ([Hole("A", "Pump", 2, 2), Hole("A", "Pump")], "Row 2: aircraft A lacks 3"),
        ([Hole("A", "Pump", qpa=2), Hole("B", "Pump", qpa=1)], "qpa 2 in row 1 and 1 in row 2"),
        ([Hole("A", "P", cannibalizable=True), Hole("B", "P", cannibalizable=False)], "yes in row 1 and no"),
        ([Hole("A", "Pump", swap_hours=2), Hole("B", "Pump", swap_hours=3)], "swap_hours 2 in row 1"),
        ([Hole("A", "Pump", 0.5)], "Row 1: quantity is a count"),
        ([Hole("A", "Pump", swap_hours=-1)], "too low"),
        ([Hole("", "Pump")], "aircraft is blank"),
        ([Hole(str(tail), "Pump") for tail in range(301)], "limit of 300"),
    ],
)
def test_holes_that_cannot_be(holes, words):
    with pytest.raises(CannibalError, match=words):
        cann_plan(holes)
