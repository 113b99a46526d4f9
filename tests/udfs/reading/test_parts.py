"""The parts table's entries: ticks, price units, part numbers, the planner's own stock, and the settings."""

import numpy as np
import pytest
from scipy.stats import poisson

import udfs
from tests.udfs.reading.helpers import kit_refusal, read, rows_of, warnings_of
from udfs.cells import to_grid
from udfs.reading.cache import cached_call


def table(header, *entries):
    return [["part", "price", "war_demand", header], *([f"P{i}", 10, 1, e] for i, e in enumerate(entries))]


@pytest.mark.parametrize("tick", ["x", "X", "Y", "\u2713", "\u2714\ufe0f", "\u2611"])
def test_a_blank_among_ticks_is_no(tick):
    parts = table("cannibalizable", tick, None)
    assert udfs.WRS_RATE(parts, [[0], [0]], 2) == pytest.approx(poisson.cdf(2, 1) * poisson.cdf(0, 1))
    assert "a blank in it is no" in warnings_of(parts)


@pytest.mark.parametrize(
    ("entries", "meant"),
    [(["no", None], [0, 1]), (["Yes", "N", None], [1, 0, 1]), ([True, False, 1, "-"], [1, 0, 1, 0])],
)
def test_a_blank_among_answers_is_the_default(entries, meant):
    found = read(table("cannibalizable", *entries))
    assert (found.model.table.cannibalizable.tolist(), found.notes) == (meant, [])


def test_only_yes_and_blanks_draws_a_warning():
    assert "a blank is yes too" in warnings_of(table("cannibalizable", "yes", None))


@pytest.mark.parametrize("entries", [["\u2713", "x"], ["yes", "x"], ["yes", "maybe"], ["yes", 2]])
def test_a_doubtful_answer_is_refused(entries):
    assert "Row 3 (P1): cannibalizable" in kit_refusal(table("cannibalizable", *entries))


@pytest.mark.parametrize("header", ["Price unit", "Price per", "Per", "PEINH"])
def test_a_price_is_divided_by_its_price_unit(header):
    found = read(table(header, 100, "1", None, "each", "per 1,000", "1.000", "10 EA", "USD"))
    assert found.model.parts.unit_cost.tolist() == [0.1, 10, 10, 10, 0.01, 0.01, 1, 10]
    assert found.converted == [f"price divided by {header}"]


def test_rivets_at_45_a_hundred():
    parts = rows_of("Material,Price,Price unit,war_demand\nRivet,45,100,30\nPump,900,1,2")
    assert [row[2] for row in udfs.WRS_KIT(parts, 0.9)[1:]] == [0.45, 900]


@pytest.mark.parametrize("entry", [0, -100, "box", 2.5])
def test_a_price_unit_that_is_no_count_is_refused(entry):
    assert "Row 2 (P0): price_unit" in kit_refusal(table("Price unit", entry))


def numbered(*names):
    return [["NSN", "Price", "war_demand"], *([name, 900, 1] for name in names)]


@pytest.mark.parametrize(
    "names", [("1560-01-234-5678", "1560012345678"), ("1560-01-234-5678", "1560 012345678"), ("00123", "123")]
)
def test_one_number_in_two_spellings_draws_a_warning_that_names_both(names):
    assert '"{}" and "{}"'.format(*names) in warnings_of(numbered(*names))


def test_numbers_that_only_look_alike_draw_none():
    assert warnings_of(numbered("1-23", "12-3", "4E10", "1560010000000")) == ""


@pytest.mark.parametrize("name", ["1.56001E+12", "1,56001E+12", 1.56001e12])
def test_numbers_that_were_rounded_alike_have_lost_digits(name):
    reason = kit_refusal(numbered(name, name))
    assert "digits were lost" in reason and "Merge" not in reason


def test_one_rounded_number_draws_a_warning():
    assert '"5.30501E+12"' in warnings_of(numbered("5.30501E+12", "A"))


@pytest.mark.parametrize(
    ("headers", "names", "descriptions"),
    [
        (["NSN", "Description"], ["1", "2"], ["Pump", "Fan"]),
        (["NSN", "Nomenclature"], ["1", "2"], ["Pump", "Fan"]),
        (["Bin", "Description"], ["Pump", "Fan"], ["Pump", "Fan"]),
        ([None, "Description"], ["Pump", "Fan"], ["Pump", "Fan"]),
        (["Bin", "Name"], ["Pump", "Fan"], None),
    ],
)
def test_the_description_is_the_part_where_nothing_else_is(headers, names, descriptions):
    parts = read([[*headers, "price", "war_demand"], [1, "Pump", 9, 1], [2, "Fan", 9, 1]]).model.parts
    assert (parts.part, parts.description) == (names, descriptions)


def test_a_description_that_is_an_error_spoils_nothing():
    assert read(table("Description", "#N/A", "Fan")).model.parts.description == ["", "Fan"]


@pytest.mark.parametrize("entries", [["RAF", "Contractor"], ["yes", None], [True, False]])
def test_words_under_owned_are_ignored_with_a_warning(entries):
    found = read(table("Owned", *entries))
    assert (found.model.parts.owned, found.ignored) == (None, ["Owned"])
    assert "holds words" in found.notes[0]


def test_a_word_among_the_owned_units_is_an_error():
    assert "Row 3 (P1): owned" in kit_refusal(table("Owned", 2, "some"))


@pytest.mark.parametrize(
    ("header", "name"),
    [
        ("On Hand", "owned"),
        ("Stock", "owned"),
        ("Qty on hand", "owned"),
        ("Stock on hand", "owned"),
        ("Min", "kit_min"),
        ("Max qty", "kit_max"),
        ("MTBF", "mtbd"),
    ],
)
def test_a_peacetime_figure_is_never_taken_by_guess(header, name):
    parts = table(header, 3)
    assert getattr(read(parts).model.parts, name) is None
    assert f"{name}_column" in warnings_of(parts)
    chosen = read(parts, **{f"{name}_column": header})
    assert (getattr(chosen.model.parts, name), chosen.notes) == ([3], [])


def test_a_dash_is_zero_with_a_warning_but_for_the_most_in_the_kit():
    found = read(table("owned", " - ", "$ -", 2))
    assert found.model.parts.owned.tolist() == [0, 0, 2] and "dash" in found.notes[0]
    assert "kit_max" in kit_refusal(table("kit_max", "-"))


def test_figures_without_a_header_draw_a_warning():
    assert "want of a header: column 4" in warnings_of(table(None, 3))


def test_settings_in_words():
    scenario = read(
        table("qpa", 1), repair_from="Never", resupply_from="0", times="Exponential"
    ).model.scenario
    assert (scenario.repair_from, scenario.resupply_from, scenario.times) == (None, 0, "exponential")
    assert "war_days" in kit_refusal(table("qpa", 1), war_days="never")


def test_a_log_and_its_history_are_the_same_parts_table():
    log = rows_of("When,Part,Qty,Price\n2025-01-02,A,2,5\n2025-03-30,A,1,6\n2025-02-14,B,4,9")
    found = read(log, date_column="When")
    assert found.model.parts.history.tolist() == [[2, 0, 1], [0, 4, 0]]
    assert "Read as a log" in " ".join(found.notes)
    log[0][0] = "Date"
    assert udfs.WRS_KIT(udfs.DEMAND_HISTORY(log), 0.9) == udfs.WRS_KIT(log, 0.9) != "#VALUE!"
    assert "date_column is for a log" in kit_refusal(table("qpa", 1), date_column="When")


def test_warnings_come_gravest_first():
    parts = [["part", "price", "war_demand", "Min"], ["007", 1, 1, 1], ["7", 1, 1, 1], ["Total", 2, 2, 2]]
    assert [warning.gravity for warning in read(parts).warnings] == [0, 1, 2]


@pytest.mark.parametrize("blank", [None, ""])
def test_blank_rows_and_columns_change_nothing(blank):
    plain = table("qpa", 1, 2)
    optional = ["owned", "kit_max", "Price", "On hand", "mtbd (days)", "cannibalizable", "peacetime_stok"]
    rows = [plain[0] + optional, *(row + [blank] * len(optional) for row in plain[1:])]
    padded = [row + [blank] * 50 for row in rows] + [[blank] * (len(rows[0]) + 50)] * 2000
    assert udfs.WRS_KIT(padded, 0.9) == udfs.WRS_KIT(plain, 0.9)
    assert warnings_of(padded) == ""
    assert cached_call(to_grid(padded), None)[0] is cached_call(to_grid(rows), None)[0]


def test_an_empty_column_gives_way_to_its_synonym():
    parts = [["part", "price", "war_demand", "demand_rate", "Weekly demand"], ["A", 1, 1, None, 14]]
    assert read(parts).model.parts.demand_rate == [2]


def test_a_row_without_a_number_is_named_by_its_description_unless_it_is_a_subtotal():
    found = read(
        rows_of("NSN,Description,price,war_demand\n1,a,2,1\n2,b,3,1\n,Pumps,5,2\n,Hose,7,1\n3,c,1,1")
    )
    assert found.model.parts.part == ["1", "2", "Hose", "3"]
    assert "row 5" in found.notes[0] and "totals: row 4" in found.notes[1]


def test_subtotals_are_known_by_the_sums_of_their_own_groups():
    groups = (
        "A,1,1\nB,2,1\nFuel total,3,2\nC,4,1\nD,5,1\nTotal air probe,6,1\nAir total,15,3\nTotal of all,18,5"
    )
    assert read(rows_of(f"part,price,war_demand\n{groups}")).model.parts.part == [*"ABCD", "Total air probe"]


def test_other_cells_with_the_same_figures_share_a_model():
    def model(text, scenario=None):
        return cached_call(to_grid(rows_of(text)), scenario)[0].model

    first = model("part,price,war_demand\nA,7,1")
    assert model("War demand,NSN,Cost,qpa\n1.0,A,$7,", [["war_days", 30.0]]) is first
    others = [
        "part,price,war_demand\nB,7,1",
        "part,price,war_demand\nA,7,2",
        "part,price,war_demand,qpa\nA,7,1,2",
    ]
    assert all(model(text) is not first for text in others)


def test_a_new_setting_does_not_read_the_table_again():
    grid = to_grid(table("Cost each", 7, 8))
    grid[0][1] = "unit_cost"
    first, second = (cached_call(grid, [["war_days", days]])[0] for days in (10.0, 20.0))
    assert first.table is second.table
    assert (first.model.scenario.war_days, second.model.scenario.war_days) == (10, 20)
    chosen = cached_call(grid, [["unit_cost_column", "Cost each"]])[0]
    assert np.array_equal(chosen.model.parts.unit_cost, [7, 8])


@pytest.mark.parametrize(
    ("header", "entry"),
    [("Price basis", "per 100"), ("Price UOM", 100), ("Price qty", 100), ("Unit", "per 100")],
)
def test_a_price_unit_under_another_header_is_never_passed_over(header, entry):
    parts = table(header, entry, "each")
    assert "set price_unit_column" in kit_refusal(parts)
    assert udfs.WRS_KIT(parts, 0.9, 0, [["price_unit_column", header]])[1][2] == 0.1


def test_a_pack_size_draws_a_warning():
    assert "a price may be for many units" in warnings_of(table("Pack size", 1, 50))
    assert warnings_of(table("Price basis", "FY25", "each")) == ""


@pytest.mark.parametrize("header", ["Cannibalizable (x = no)", "Cannibalizable (tick if not)", "No cann"])
def test_a_mark_that_means_no_is_refused(header):
    assert "cannibalizable" in kit_refusal(table(header, "x", None))


@pytest.mark.parametrize(
    ("title", "warned"),
    [
        ("Prices in $000", True),
        ("All costs in thousands", True),
        ("Parts list ($K)", True),
        ("Budget: $2 million", False),
        ("K Flight spares", False),
    ],
)
def test_a_scale_in_a_title_draws_a_warning(title, warned):
    assert ("gives a scale" in warnings_of([[title], *table("qpa", 1)])) == warned


def test_a_misspelt_last_month_draws_a_warning():
    parts = rows_of("part,price,Dec-24,Jan-25,Feb-25,Mar-25,Aprl-25\nA,10,1,0,2,1,9")
    assert '"Aprl-25" is next to the history' in warnings_of(parts)


def test_a_third_header_that_fits_as_well_is_refused_though_the_first_two_agree():
    rows = [["part", "Price", "Price", "Price", "war_demand"], ["A", 10, 10, 99, 1], ["B", 20, 20, 77, 2]]
    assert 'Both "column 2" and "column 4" could be the unit_cost' in udfs.EXPLAIN("WRS_KIT", rows, 0.9)
