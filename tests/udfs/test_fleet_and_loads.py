"""Maintenance, the fleet table, the pallets and a budget's limit, from a sheet. The parts are made up."""

import re

import numpy as np
import pytest
from scipy import stats

import udfs
from benchmarks.peers.deployment import Order
from cannibal_core.kits.demand import fits

PARTS = [
    ["part", "unit_cost", "demand_per_hour", "weight", "volume"],
    ["Radar", 9000, 0.02, 1, 9],
    ["Pump", 1500, 0.03, 8, 1],
    ["Valve", 220, 0.05, 6, 7],
]
HEAD = ["days", "sorties", "sortie_hours"]
FLYING = [HEAD, [8, 12, 1.5]]
MAINTENANCE = [["maintenance", 0.16]]


def peer(aircraft=6, needed=5, parts=PARTS, **settings):
    rows = [dict(zip(parts[0][1:], row[1:], strict=True)) for row in parts[1:]]
    return Order(rows, FLYING[1:], aircraft, needed, settings)


def test_a_goal_that_maintenance_rules_out_says_how_many_aircraft_it_takes():
    assert stats.binom.sf(4, [6, 7, 8], 0.84).round(4).tolist() == [0.7528, 0.9134, 0.9733]
    for goal, fewest in ((0.753, 7), (0.9, 7), (0.92, 8)):
        arguments = PARTS, FLYING, 6, 5, goal, MAINTENANCE
        assert udfs.DEPLOY_KIT(*arguments) == udfs.DEPLOY_SUMMARY(*arguments) == "#NUM!"
        assert re.search(f"0.7528 .* It takes {fewest} aircraft", udfs.EXPLAIN("DEPLOY_KIT", *arguments))
    assert "over 1,000" in udfs.EXPLAIN("DEPLOY_KIT", PARTS, FLYING, 6, 5, 0.9, [["maintenance", 0.999]])
    assert "For 16% type 0.16" in udfs.EXPLAIN("DEPLOY_KIT", PARTS, FLYING, 6, 5, 0.9, [["maintenance", 16]])


def test_only_a_deployment_uses_maintenance():
    parts = [["part", "unit_cost", "war_demand"], ["Pump", 5, 2]]
    assert "Only the DEPLOY_ functions use maintenance" in udfs.WRS_WARNINGS(parts, MAINTENANCE)[1][0]
    assert "set maintenance" in str(udfs.DEPLOY_WARNINGS(parts, FLYING, 6, 5))
    assert "maintenance" not in str(udfs.DEPLOY_WARNINGS(parts, FLYING, 6, 5, [["maintenance", 0]]))


def test_each_fleet_flies_the_plans_sorties_and_has_the_cheapest_of_every_kit():
    flying = [["days", "sorties_per_aircraft", "sortie_hours"], [8, 2, 1.5]]
    rows = udfs.DEPLOY_FLEET(PARTS, flying, 6, 5, 0.9, MAINTENANCE)[1:]
    assert [row[0] for row in rows] == [5, 6, 7, 8, 9]
    assert [row[2:] for row in rows[:2]] == [["out of reach", "none", "none", "none"]] * 2
    for aircraft, at_best, *figures in rows[2:]:
        tried, costs, confidences = peer(aircraft, maintenance=0.16).every_kit(22)
        best = np.argmin(np.where(confidences >= 0.9, costs, np.inf))
        assert at_best == pytest.approx(stats.binom.sf(4, aircraft, 0.84))
        assert figures == pytest.approx(
            [costs[best], confidences[best], tried[best].sum(), tried[best] @ [1, 8, 6]]
        )


@pytest.mark.parametrize(("maintenance", "last", "is_met"), [(0.4, 11, True), (0.9, 24, False)])
def test_the_fleet_table_goes_on_until_one_meets_the_goal_for_at_most_20_rows(maintenance, last, is_met):
    assert stats.binom.sf(4, last - 1, 1 - maintenance) < 0.9
    rows = udfs.DEPLOY_FLEET(PARTS, FLYING, 6, 5, 0.9, [["maintenance", maintenance]])[1:]
    assert [row[0] for row in rows] == list(range(5, last + 1))
    assert [row[2] != "out of reach" for row in rows] == [False] * (last - 5) + [is_met]


def test_a_fleet_that_cannot_fly_the_sorties_is_out_of_reach():
    rows = udfs.DEPLOY_FLEET(PARTS, [HEAD, [3, 20, 1]], 6, 2, 0.9)[1:]
    assert [row[0] for row in rows if row[2] == "out of reach"] == [4, 5, 6]  # 3 sorties a day each.
    assert "not as minutes" in udfs.EXPLAIN("DEPLOY_FLEET", PARTS, [HEAD, [3, 12, 90]], 6, 5, 0.9)
    assert "needed is 7" in udfs.EXPLAIN("DEPLOY_FLEET", PARTS, FLYING, 6, 7, 0.9)
    assert "type 0.9" in udfs.EXPLAIN("DEPLOY_FLEET", PARTS, FLYING, 6, 5, 90)


def test_the_fleet_table_refits_nothing():
    history = np.random.default_rng(0).poisson(2, (3, 12)).tolist()
    parts = [[*PARTS[0][:2], *(f"2025-{month:02}" for month in range(1, 13))]]
    parts += [[*row[:2], *months] for row, months in zip(PARTS[1:], history, strict=True)]
    arguments = parts, FLYING, 7, 5, 0.9, [*MAINTENANCE, ["home_hours", 20]]
    udfs.DEPLOY_KIT(*arguments)
    fitted = {key: id(fit) for key, fit in fits._fits.items()}
    assert udfs.DEPLOY_FLEET(*arguments)[-1][2] >= 0
    assert fitted and {key: id(fit) for key, fit in fits._fits.items()} == fitted


def loads_of_kits_for_the_goal():
    tried, _, confidences = peer().every_kit(25)
    return tried[confidences >= 0.9] @ np.array([row[3:] for row in PARTS[1:]])


@pytest.mark.parametrize(
    ("limits", "raised"),
    [
        ({"max_volume": 90}, ["volume"]),
        ({"max_weight": 90}, ["weight"]),
        ({"max_weight": 123, "max_volume": 90}, ["volume"]),
        ({"max_weight": 118, "max_volume": 132}, ["weight"]),
        ({"max_weight": 124, "max_volume": 130}, ["volume", "weight"]),
    ],
)
def test_explain_gives_the_least_limit_that_the_goal_needs(limits, raised):
    """Against every kit tried. Each figure is enough, with the other limit as it is."""
    loads = dict(zip(["weight", "volume"], loads_of_kits_for_the_goal().T, strict=True))
    reason = udfs.EXPLAIN("DEPLOY_KIT", PARTS, FLYING, 6, 5, 0.9, [*map(list, limits.items())])
    needs = dict(re.findall(r"max_(\w+) of (\d+)", reason.partition("It needs")[2]))
    assert sorted(needs) == raised, reason
    for name, need in needs.items():
        (other,) = loads.keys() - {name}
        assert int(need) == loads[name][loads[other] <= limits.get(f"max_{other}", np.inf)].min()
        eased = [*map(list, (limits | {f"max_{name}": int(need)}).items())]
        assert dict(udfs.DEPLOY_SUMMARY(PARTS, FLYING, 6, 5, 0.9, eased))[name.title()] == int(need)


def test_where_both_limits_are_too_low_explain_gives_a_pair_that_will_do():
    reason = udfs.EXPLAIN("DEPLOY_KIT", PARTS, FLYING, 6, 5, 0.9, [["max_weight", 20], ["max_volume", 20]])
    pair = re.search(r"It needs a max_weight of (\d+) and a max_volume of (\d+)\.", reason).groups()
    assert list(map(int, pair)) in loads_of_kits_for_the_goal().tolist()


WAR_PARTS = [
    ["part", "unit_cost", "war_demand", "owned", "load"],
    ["A", 9, 2, 6, 1],
    ["B", 1, 3, 0, 5],
    ["C", 3, 1, 2, 4],
]


@pytest.mark.slow
@pytest.mark.parametrize(
    "call",
    [
        ("WRS_KIT", 0.7, 0),
        ("WRS_KIT", 0.99, 0),
        ("WRS_BUDGET", 20, 0),
        ("WRS_COVER_KIT", 0.88, 0),
        ("WRS_CURVE", 0),
        ("WRS_BUY_LIST", 0.7, 0),
        ("WRS_METHODS", 0.7, 0),
        ("WRS_NORS_KIT", 20, 4),
        ("WRS_JOINT", 0.5, 0.7, 0),
        ("DEPLOY_BUDGET", FLYING, 6, 5, 20),
    ],
    ids=lambda call: call[0],
)
def test_a_limit_on_volume_works_wherever_one_on_weight_does(call):
    def under(load, most=31):
        arguments = [[*WAR_PARTS[0][:-1], load], *WAR_PARTS[1:]], *call[1:], [[f"max_{load}", most]]
        return getattr(udfs, call[0])(*arguments), udfs.EXPLAIN(call[0], *arguments).replace(load, "load")

    assert under("volume") == under("weight") != under("volume", None)


def test_max_volume_needs_every_parts_volume():
    parts = [*PARTS[:3], ["Valve", 220, 0.05, 6, None]]
    assert "Row 4 (Valve): volume is missing" in udfs.EXPLAIN(
        "DEPLOY_KIT", parts, FLYING, 6, 5, 0.9, [["max_volume", 999]]
    )
    assert dict(udfs.DEPLOY_SUMMARY(parts, FLYING, 6, 5, 0.9))["Volume"] == "not given"


@pytest.mark.parametrize("maintenance", [0, 0.16])
def test_money_that_buys_next_to_nothing_stays_unspent(maintenance):
    """kit_max holds the confidence down, so the other parts soon add nothing. Against every kit tried."""
    parts = [[*row, most] for row, most in zip(PARTS, ["kit_max", 2, 30, 30], strict=True)]
    _, costs, confidences = peer(parts=parts, maintenance=maintenance).every_kit(None)
    summary = dict(udfs.DEPLOY_BUDGET_SUMMARY(parts, FLYING, 6, 5, 1e15, [["maintenance", maintenance]]))
    assert summary["Cost"] == costs[confidences >= confidences.max() - 1e-4].min() < 0.65 * costs.max()
    assert (summary["Bound"], summary["Proven best"]) == (pytest.approx(confidences.max()), "no")
    assert summary["Gap"] == pytest.approx(1 - summary["Confidence"] / summary["Bound"])
    assert "stays unspent" in summary["Notes"]


def test_a_kit_at_the_ceiling_that_maintenance_sets_says_so():
    assert (
        "holds the confidence to 75.3%"
        in dict(udfs.DEPLOY_BUDGET_SUMMARY(PARTS, FLYING, 6, 5, 1e6, MAINTENANCE))["Notes"]
    )
    notes = dict(udfs.DEPLOY_BUDGET_SUMMARY(PARTS, FLYING, 6, 5, 40_000, MAINTENANCE))["Notes"]
    assert "holds the confidence" not in notes and "unspent" not in notes


def test_a_planners_own_kit_over_a_limit_draws_a_warning():
    def first_warning(most):
        return udfs.DEPLOY_WARNINGS(PARTS, FLYING, 6, 5, [["max_volume", most]], [[2], [3], [4]])[1][0]

    assert first_warning(48) == "The kit has a volume of 49, over the max_volume of 48."
    assert "volume" not in first_warning(49)


@pytest.mark.parametrize(
    ("most", "deployable", "warns"), [(20, None, True), (20, 0, False), (90, None, False)]
)
def test_peacetime_stock_that_would_pass_the_limit_draws_a_warning(most, deployable, warns):
    """Of 6 in stock, 0.5 are away on average, and each has a volume of 10."""
    header = ["part", "unit_cost", "demand_rate", "peacetime_stock", "resupply_days", "volume", "deployable"]
    parts = [header, ["Pump", 5, 0.1, 6, 5, 10, deployable]]
    notes = dict(udfs.WRS_SUMMARY(parts, 0.1, 0, [["max_volume", most]]))["Notes"]
    assert notes.startswith("Peacetime stock with a volume of about 55 goes along too") == warns


@pytest.mark.parametrize(("most", "warns"), [(60, True), (70, False)])
def test_peacetime_stock_has_only_the_room_that_the_kit_leaves(most, warns):
    """The stock on hand has a volume of 55, and the kit of 10."""
    parts = [["part", "unit_cost", "demand_rate", "peacetime_stock", "resupply_days", "volume"]]
    parts.append(["Pump", 5, 0.1, 6, 5, 10])
    assert ("goes along too" in str(udfs.WRS_WARNINGS(parts, [["max_volume", most]], [[1]]))) == warns


def test_the_packing_list_has_each_parts_loads_and_the_units_from_home():
    """Of 4 pumps in stock, Poisson(0.03 x 20 hours x 5 days) are away."""
    parts = [
        [*PARTS[0], "peacetime_stock", "resupply_days"],
        ["Radar", 9000, 0.02, 40, None, 0, 8],
        ["Pump", 1500, 0.03, 6, 2, 4, 5],
    ]
    on_the_shelf = stats.poisson.pmf([0, 1, 2, 3], 3) @ [4, 3, 2, 1]
    _, radar, pump = udfs.DEPLOY_PACKING(parts, FLYING, 6, 5, [[3], [5]], [["home_hours", 20]])
    assert (radar[2:], pump[2:]) == ([3, 0, 120, "not given"], [5, pytest.approx(on_the_shelf), 30, 10])


def test_a_budget_that_can_buy_no_confidence_buys_nothing_and_says_so():
    arguments = PARTS, [HEAD, [60, 12, 1.5]], 6, 5, 20_000
    summary = dict(udfs.DEPLOY_BUDGET_SUMMARY(*arguments))
    assert (summary["Cost"], summary["Units"]) == (0, 0) and summary["Bound"] < 1e-4
    assert summary["Notes"].startswith("The kit has next to no chance")


def test_such_a_budget_still_buys_its_kit_min():
    parts = [[*row, least] for row, least in zip(PARTS, ["kit_min", 0, 2, 0], strict=True)]
    assert dict(udfs.DEPLOY_BUDGET_SUMMARY(parts, [HEAD, [60, 12, 1.5]], 6, 5, 20_000))["Cost"] == 2 * 1500


def test_a_remembered_kit_is_for_its_own_aircraft_needed():
    for needed in (5, 4, 5):
        _, costs, confidences = peer(needed=needed).every_kit(22)
        assert (
            dict(udfs.DEPLOY_SUMMARY(PARTS, FLYING, 6, needed, 0.9))["Cost"]
            == costs[confidences >= 0.9].min()
        )


def test_a_remembered_demand_is_for_its_own_flying_hours():
    """A war_demand is spread over the programme's hours, so the last day is the same for any."""
    parts = [["part", "unit_cost", "war_demand"], ["Pump", 5, 3]]
    for sorties in (4, 12):
        last_day = udfs.DEPLOY_DAILY(parts, [HEAD, [8, sorties, 1.5]], 6, 6, [[4]])[-1]
        assert last_day[4] == pytest.approx(stats.poisson.cdf(4, 3))


def test_the_instant_before_the_first_delivery_is_judged():
    """This kit has 0.905 at the end of day 16. Resupply first delivers at the end of day 17."""
    parts = [
        ["part", "unit_cost", "mtbd", "qpa"],
        ["Radar", 9000, 50, 1],
        ["Pump", 1500, 30, 2],
        ["Canopy", 4000, 125, 1],
    ]
    flying, scenario = [HEAD, [10, 12, 1.5], [35, 6, 1.5]], [["resupply_from", 10], ["war_resupply_days", 7]]
    days = udfs.DEPLOY_DAILY(parts, flying, 6, 5, [[7], [13], [3]], scenario)
    before_delivery = stats.poisson.cdf([8, 15, 4], 243 / np.array([50, 30, 125])).prod()
    assert [day[4] for day in days[16:18]] == pytest.approx([0.905, before_delivery], abs=5e-4)
    assert round(before_delivery, 3) == 0.888 and days[17][3] > days[16][3]


@pytest.mark.parametrize(
    ("hours", "words"), [(450, "a month's hours"), (0.5, "flies 36 times"), (20, None), (80, None)]
)
def test_unlikely_flying_at_home_draws_a_warning(hours, words):
    parts = [["part", "unit_cost", "demand_rate"], ["Pump", 5, 0.1]]
    first = udfs.DEPLOY_WARNINGS(parts, FLYING, 6, 5, [["home_hours", hours]])[1][0]
    assert words in first if words else "home_hours" not in first
    assert "home_hours" not in str(udfs.DEPLOY_WARNINGS(PARTS, FLYING, 6, 5, [["home_hours", hours]]))


def test_a_quiet_deployment_of_many_aircraft_leaves_their_flying_at_home_likely():
    """It is over 5 times the deployment's 18 hours, but under 12 for each aircraft."""
    parts = [["part", "unit_cost", "demand_rate"], ["Pump", 5, 0.1]]
    for aircraft, warns in ((8, True), (9, False)):
        warnings = udfs.DEPLOY_WARNINGS(parts, FLYING, aircraft, 5, [["home_hours", 100]])
        assert ("a month's hours" in warnings[1][0]) == warns
