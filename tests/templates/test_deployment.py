"""deployment.xlsx on a planner's own order and parts.

The expected values come from scipy, or from calling the functions on the pasted rows themselves.
"""

import pytest
from scipy import stats

import udfs
from cannibal_core.kits.demand import fits
from cannibal_core.kits.inputs.programme import Programme
from templates.deployment import deployment_workbook
from templates.spares.history import MOST_COLUMNS
from tests.templates.edits import built, edited, embedded, in_calc
from tests.templates.lists import LOG_ORDER, LOG_SCENARIO, OWN, SAMPLE_FLYING, SLOW_OFF, issue_log
from udfs.cells import to_grid
from udfs.reading.cache import forget
from udfs.reading.kit_input import read_parts

PARTS = [
    [
        "part",
        "unit_cost",
        "qpa",
        "demand_per_hour",
        "base_repair",
        "repair_days",
        "resupply_days",
        "cannibalizable",
    ],
    ["Radar", 9000, 1, 0.02, 0.5, 4, 8, "yes"],
    ["Pump", 1500, 2, 0.03, 0, 3, 6, "yes"],
    ["Valve", 220, 1, 0.05, 0.8, 2, 10, "yes"],
    ["Canopy", 4000, 1, 0.008, 0, 5, 9, "no"],
]
FLYING = [["days", "sorties", "sortie_hours"], [5, 16, 2], [15, 8, 1.5]]
SCENARIO = [["repair_from", 2], ["resupply_from", 5]]
ORDER = {"aircraft_sent": 8, "aircraft_needed": 6, "home_hours": None, **dict(SCENARIO), **OWN}

OWNED = [["NSN", "On hand"], ["0001", 2], ["0003", 1], ["0003", 3]]

BEST = udfs.DEPLOY_KIT(PARTS, FLYING, 8, 6, 0.9, SCENARIO)[1:]
COST = sum(row[-1] for row in BEST)


def with_columns(**columns):
    return [
        [*row, *more]
        for row, *more in zip(PARTS, *([name, *cells] for name, cells in columns.items()), strict=True)
    ]


def own(*pairs):
    """The planner's own parts and quantities, as cells of Kit."""
    return {
        f"Kit!{column}{row}": value
        for row, pair in enumerate(pairs, 6)
        for column, value in zip("JK", pair, strict=True)
    }


def deployment(typed=(), **pasted):
    shown = embedded(
        edited(built("deployment"), ORDER | dict(typed), {"Parts": PARTS, "Flying": FLYING} | pasted)
    )
    assert shown.errors("Brief") == {}
    return shown


def after(shown, label, count=1):
    """The figures beside a label on the brief."""
    cells = shown.cells("Brief")
    return cells[cells.index(label) + 1 :][:count]


def column_of(table, header):
    return [row[table[0].index(header)] for row in table[1:]]


def cost_of(parts, flying, aircraft, needed, scenario):
    return udfs.DEPLOY_SUMMARY(parts, flying, aircraft, needed, 0.9, scenario)[1][1]


def test_the_brief_gives_the_best_kit_and_what_changes_save():
    shown = deployment({"run_savings": "yes"})
    summary = dict(udfs.DEPLOY_SUMMARY(PARTS, FLYING, 8, 6, 0.9, SCENARIO))
    assert shown["headline"] == (
        f"Spend {summary['Cost']:,.0f} on spares to keep 6 of the 8 aircraft up: at least "
        f"{int(1000 * summary['Confidence']) / 10:g}% sure on each of the 20 days, "
        f"and {summary['Days short']:.1f} days short."
    )
    assert [row[4] for row in shown.table("Kit")] == [row[2] for row in BEST]
    saves = {row[0]: row[4] for row in shown.table("Savings", top=5)}
    assert saves["Need 5 up, not 6"] == COST - cost_of(PARTS, FLYING, 8, 5, SCENARIO)
    earlier = [SCENARIO[0], ["resupply_from", 2]]
    assert saves["Resupply after 2 days"] == COST - cost_of(PARTS, FLYING, 8, 6, earlier)
    assert saves["Need 5 up, not 6"] in shown.cells("Brief")
    assert (shown["master_check"], shown.errors()) == ("OK", {})


def test_the_outlook_with_the_kit_and_with_the_owned_spares_alone():
    owned = [1, 0, 2, 0]
    order = (with_columns(owned=owned), FLYING, 8, 6)
    kit = udfs.DEPLOY_KIT(*order, 0.9, SCENARIO)
    daily, without = (udfs.DEPLOY_DAILY(*order, held, SCENARIO) for held in (kit, [[n] for n in owned]))
    expected = {
        "Sorties expected": sum(column_of(daily, "Sorties expected")),
        "Cannibalizations expected": sum(column_of(daily, "Cannibalizations")),
        "Spares to buy": sum(column_of(kit, "To buy")),
        "Spares already owned": sum(owned),
        "Buying nothing": min(column_of(without, "Confidence")),
    }
    shown = deployment(Parts=order[0])
    assert {label: after(shown, label)[0] for label in expected} == pytest.approx(expected)


def test_a_budget_stands_in_for_the_goal():
    shown = deployment({"kit_budget": COST, "confidence_goal": 0.5, "run_savings": "yes"})
    assert "The budget is used, and not the goal" in shown.text("Brief")
    assert shown["order_total"] == COST and shown["worst_confidence"] >= 0.9
    assert (shown.table("Savings", top=5)[0][3], shown["master_check"]) == (COST, "OK")


def test_it_shows_how_many_to_send_and_the_chance_of_never_falling_short():
    shown = deployment({"maintenance": 0.1, "run_fleet": "auto", "run_simulation": "auto"})
    scenario = [*SCENARIO, ["maintenance", 0.1]]
    at_best, cost = after(shown, "9 aircraft", 2)
    assert at_best == pytest.approx(stats.binom.sf(5, 9, 0.9), abs=0.001)
    assert cost == cost_of(PARTS, FLYING, 9, 6, scenario)
    kit = udfs.DEPLOY_KIT(PARTS, FLYING, 8, 6, 0.9, scenario)
    never = udfs.DEPLOY_SIM(PARTS, FLYING, 8, 6, kit, [*scenario, ["seed", 1]])[1][1]
    assert f"never falling short is {int(100 * never)}%" in shown["subhead"]


def test_sorties_that_grow_with_the_fleet_are_shown():
    flying = [["days", "sorties_per_aircraft", "sortie_hours"], [10, 2, 2], [35, 1, 2]]
    assert "to fly 385 sorties" in deployment({"aircraft_sent": 7}, Flying=flying)["subhead"]


def test_no_chance_is_briefed_as_certain():
    shown = deployment({"run_simulation": "yes", **own(*((row[0], 90) for row in PARTS[1:]))})
    assert shown["never_short"] == 1 and "never falling short is 99%" in shown["subhead"]
    assert "99.9% sure" in shown["headline"] and after(shown, "Never short for parts") == [0.99]


def test_no_change_is_listed_twice():
    changes = [row[0] for row in deployment({"resupply_from": 2}).table("Savings", top=5)]
    assert [change for change in changes if "Resupply" in change] == [
        "Resupply after 1 day",
        "Resupply at once",
    ]


def test_a_goal_that_maintenance_puts_out_of_reach_is_an_answer():
    """Six of eight are up 80% of the time at best, and six of nine 91%."""
    shown = deployment({"maintenance": 0.2, "run_fleet": "yes", **own(("Pump", 9))})
    assert "are not used" in shown.text("Brief") and "uses your own" not in shown.text("Brief")
    assert shown["headline"].startswith("Out of reach: no kit keeps 6 of the 8 aircraft up")
    assert shown["subhead"].startswith("Sending 9 aircraft would do")
    assert shown["master_check"] == "OK" and shown.table("Order") == []
    assert not isinstance(shown["order_total"], float)


@pytest.mark.parametrize(("column", "limit"), [("weight", "max_weight"), ("volume", "max_volume")])
def test_the_kit_fits_its_pallets(column, limit):
    each = [1, 30, 30, 1]
    parts = with_columns(**{column: each})
    free = sum(row[2] * load for row, load in zip(BEST, each, strict=True))
    shown = deployment({limit: free - 1}, Parts=parts)
    assert shown[f"kit_{column}"] < free and shown["order_total"] > COST and shown["master_check"] == "OK"
    assert "than the limit" in deployment({limit: free, **own(("Pump", 50))}, Parts=parts)["master_check"]


def test_a_limit_that_no_kit_meets_is_an_answer():
    shown = deployment({"max_weight": 10, "run_fleet": "yes"}, Parts=with_columns(weight=[1, 30, 30, 1]))
    assert shown["headline"].startswith("Out of reach") and "over a limit" in shown.cells("Brief")


def test_a_quantity_stays_with_its_part_when_the_parts_are_sorted():
    typed = own(("pump ", 10), ("Canopy", 0)) | {"currency_typed": "euros"}
    quantities = {row[0]: row[2] for row in BEST} | {"Pump": 10, "Canopy": 0}
    cost = sum(quantities[row[0]] * row[1] for row in PARTS[1:])
    shown = deployment(typed, Parts=[PARTS[0], *sorted(PARTS[1:])])
    assert {row[0]: row[4] for row in shown.table("Kit")} == quantities
    assert shown["headline"].startswith(f"Your own kit: Spend {cost:,} euros")
    assert f"The best kit costs {COST:,.0f}" in shown["subhead"]
    assert shown["master_check"] == "These quantities miss the goal of 90%."


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        (own((None, 10)), "needs its part beside it"),
        (own(("Pump", None)), "needs its part beside it"),
        (own(("Pum*", 10)), "is not in the list"),
        (own(("Pump", 10), ("Pump", 12)), "is there twice"),
        (own(("Pump", "ten")), "as numbers"),
        ({"kit_budget": COST, **own(("Radar", 50))}, "more than the budget"),
        ({"Kit!L6": 10}, "outside the yellow cells"),
        ({"Kit!K200": 10}, "outside the yellow cells"),
        ({"Scenario!B40": "max_weight", "Scenario!C40": 100}, "outside the yellow cells"),
        ({"aircraft_needed": 9}, "needed"),
        ({"confidence_goal": None}, "confidence"),
        ({"max_weight": 100}, "weight"),
    ],
    ids=str,
)
def test_what_cannot_be_used_fails_the_master_check_on_every_printed_sheet(typed, words):
    shown = deployment(typed)
    assert words in shown["master_check"] and shown.text("Brief").count("Failed check") == 1
    for sheet in ("Order", "Kit", "Daily", "Savings", "Shortages", "Scenario", "Warnings", "Figures"):
        assert "Master check: NOT OK" in shown.text(sheet)


def test_each_of_the_samples_figures_is_replaced_or_confirmed():
    def left(typed, **pasted):
        shown = embedded(edited(built("deployment"), SLOW_OFF | typed, {"Parts": PARTS} | pasted))
        return shown["master_check"]

    assert "Down for maintenance, Resupply starts after, Flying at home, Unit, Date, days on Flying" in left(
        {}
    )
    typed = {"aircraft_sent": 8, "aircraft_needed": 6, "confidence_goal": 0.8, "maintenance": 0.1}
    typed |= {"resupply_from": 5, "brief_unit": "Ours", "brief_date": 47000}
    assert "still the sample's: Flying at home. Replace" in left(typed, Flying=FLYING)
    one_phase = {"Flying!A2": 20, "Flying!B2": 8, "Flying!D2": 1.5, "home_hours": 31}
    assert "still the sample's: phase 2 on Flying." in left(typed | one_phase)
    confirmed = {"samples_confirmed": "yes"}
    assert "The Date is still the sample's" in left(confirmed)
    assert left(typed | {"home_hours": 31}, Flying=FLYING) == left(confirmed | {"brief_date": 47000}) == "OK"


def test_the_brief_and_the_packing_list_say_what_goes_from_home():
    """Of 3 pumps, those away are Poisson: 0.03 an hour, 10 hours a day, for 6 days."""
    shown = deployment({"home_hours": 10}, Parts=with_columns(peacetime_stock=[0, 3, 0, 0]))
    expected = sum((3 - away) * stats.poisson.pmf(away, 1.8) for away in range(3))
    assert [row[5] for row in shown.table("Kit")] == [0, pytest.approx(expected), 0, 0]
    assert "take about 2 units from the home shelf" in shown["subhead"]


def test_the_brief_tells_of_each_assumption_that_is_changed_on_another_sheet():
    assert "Scenario" not in deployment({"run_fleet": None, "times": None}).text("Brief")
    told = deployment({"times": "exponential", "all_parts": "yes"}).text("Brief")
    assert '"Repair and resupply times" is exponential; "The list has every part" is yes.' in told


def test_each_list_of_parts_has_their_descriptions():
    parts = with_columns(description=["Dish", "Fuel", "Check", "Glass"])
    parts[2][0], parts[3][0] = "P1", "P*"
    shown = deployment(Parts=parts)
    for sheet in ("Kit", "Order", "Shortages"):
        assert {row[0]: row[1] for row in shown.table(sheet)} == {row[0]: row[-1] for row in parts[1:]}
    assert shown.text("Brief").count("P* Check") == 2


def test_every_chance_on_the_brief_counts_the_parts_that_a_log_never_saw():
    """The part that came back has a row of zeros, as those of a full list have."""
    once = [[f"2024-{month:02}-15", f"Rare {month}", 3, 50] for month in range(1, 13)]
    log = [*issue_log(366), *once, ["2024-03-04", "Back", 1, 50], ["2024-03-05", "Back", -1, 50]]
    order = (log, SAMPLE_FLYING, 6, 5)
    summary = dict(udfs.DEPLOY_SUMMARY(*order, 0.9, LOG_SCENARIO))
    unlisted = summary["Unlisted parts"]
    chance = summary["Confidence"] * unlisted
    kit = udfs.DEPLOY_KIT(*order, 0.9, LOG_SCENARIO)
    days = column_of(udfs.DEPLOY_DAILY(*order, kit, LOG_SCENARIO), "Confidence")
    never = udfs.DEPLOY_SIM(*order, kit, [*LOG_SCENARIO, ["seed", 1]])[1][1]

    def brief(typed):
        return embedded(edited(built("deployment"), LOG_ORDER | typed, {"Log": log}))

    shown = brief({"run_simulation": "yes"})
    assert chance < 0.6 and f"{int(1000 * chance) / 10:g}% sure with unlisted parts" in shown["headline"]
    assert min(shown.column("Calls", "This kit")) == pytest.approx(chance)
    assert set(shown.column("Calls", "Goal")) == {0.9}
    assert shown["days_short"] == pytest.approx(sum(1 - unlisted * day for day in days))
    assert shown["never_short"] == pytest.approx(unlisted * never)
    assert after(shown, "Buying nothing")[0] / shown["owned_confidence"] == pytest.approx(unlisted)
    assert brief(own(("0001", 40)))["subhead"].endswith(f"and gives {int(1000 * chance) / 10:g}%.")
    assert "at least 90" in brief({"all_parts": "yes"})["headline"]


def test_a_long_war_and_400_parts_in_calc(profile):
    parts = [
        ["part", "unit_cost", "demand_per_hour"],
        *([f"P{i}", 100 + i, 1e-5 * (1 + i % 7)] for i in range(400)),
    ]
    flying = [FLYING[0], [200, 6, 2]]
    typed = {"resupply_from": None, "home_hours": None, "aircraft_sent": 6, **OWN}
    shown = in_calc(profile, edited(built("deployment"), typed, {"Parts": parts, "Flying": flying}))
    assert (len(shown.table("Daily")), len(shown.table("Kit"))) == (200, 400)
    assert shown["order_total"] == cost_of(parts, flying, 6, 5, None)
    assert (shown["master_check"], shown.errors("Brief", "Kit", "Calls")) == ("OK", {})


def test_a_log_with_owned_spares_in_calc(profile):
    log = issue_log(731)
    shown = in_calc(
        profile, edited(built("deployment"), LOG_ORDER, {"Log": log, "Owned": [*OWNED, ["1", 5]]})
    )
    header, *history = udfs.DEMAND_HISTORY(log)
    parts = [[*header, "owned"], *([*row, {"0001": 2, "0003": 4}.get(row[0], 0)] for row in history)]
    assert shown["order_total"] == cost_of(parts, SAMPLE_FLYING, 6, 5, LOG_SCENARIO)
    assert shown["order_total"] < cost_of(log, SAMPLE_FLYING, 6, 5, LOG_SCENARIO)
    assert (shown["units_owned"], shown["master_check"], shown.errors("Brief", "Calls")) == (6, "OK", {})
    assert "left out: 5." in shown.text("Brief") and "Sample:" not in shown.text("Brief")


def test_owned_spares_go_to_their_own_part_alone():
    """Only a stock number's dashes mean nothing. These three have 13 characters besides theirs."""
    names = {"0000": "AB12345-101-001", "0001": "AB12345-10-1001", "0002": "1560-01-234-5678"}
    log = [[date, names.get(part, part), *rest] for date, part, *rest in issue_log(731)]
    owned = [OWNED[0], [names["0000"], 2], ["1560012345678", 3]]
    shown = embedded(edited(built("deployment"), LOG_ORDER, {"Log": log, "Owned": owned}))
    assert {row[0]: row[2] for row in shown.table("Kit") if row[2]} == {names["0000"]: 2, names["0002"]: 3}


@pytest.mark.parametrize(
    ("typed", "pasted", "words"),
    [
        ({}, {"Log": issue_log(731), "Owned": [OWNED[0], ["3", 1]]}, "No part on Owned is in the log"),
        (
            {},
            {"Log": issue_log(731), "Owned": [["NSN", "Unit price"], ["0001", 400]]},
            "may not be the units",
        ),
        ({}, {"Owned": OWNED}, "Owned is read only with a log"),
        ({}, {"Log": issue_log(31 * MOST_COLUMNS), "Owned": OWNED}, "The log has too many months"),
        (
            {"war_resupply_days": None},
            {"Log": issue_log(731), "Owned": OWNED},
            'set "Resupply takes" for all',
        ),
    ],
    ids=range(5),
)
def test_owned_spares_are_never_left_out_unseen(typed, pasted, words):
    shown = embedded(edited(built("deployment"), LOG_ORDER | typed, pasted))
    assert words in shown.text("Brief") and shown["failed_checks"] == 1


def test_changing_the_goal_refits_nothing():
    """A fit is kept under its figures, so a new one would be a new entry."""
    forget()
    data = edited(built("deployment"), LOG_ORDER, {"Log": issue_log(731)})
    cost = embedded(data)["order_total"]
    fitted = {key: id(fit) for key, fit in fits._fits.items()}
    assert embedded(edited(data, {"confidence_goal": 0.99}))["order_total"] > cost
    assert fitted and {key: id(fit) for key, fit in fits._fits.items()} == fitted


def test_it_is_built_around_a_planners_own_order():
    read = read_parts(to_grid(PARTS), to_grid(SCENARIO))
    programme = Programme(days=[5, 15], sorties=[16, 8], sortie_hours=[2, 1.5])
    shown = embedded(deployment_workbook(read, programme, 8, 6, budget=COST))
    assert shown["headline"].startswith(f"Spend {COST:,.0f} on spares to keep 6 of the 8 aircraft up")
    assert (shown["master_check"], shown.errors()) == ("OK", {})
