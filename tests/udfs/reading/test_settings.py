"""The planner can always say how a table is read. Each expected figure is counted from the rows here."""

import pytest

import udfs
from tests.udfs.reading.helpers import (
    account,
    faults,
    history,
    read,
    read_as,
    refusal,
    remedies,
    rows_of,
    settings_of,
)
from udfs.reading.table.settings import as_flags
from udfs.reading.tables.kinds import SCHEMAS

LEDGER = rows_of(
    "Tag,Werk,Nummer,Art,Anzahl,Wert\n"
    "01.02.2025,1000,7,WA,2,20\n"
    "03.02.2025,2000,7,WA,40,400\n"
    "05.02.2025,1000,7,WE,100,1000\n"
    "04.03.2025,,7,WA,5,50\n"
    "06.03.2025,1000,7,RE,1,10"
)
NAMED = ["part_column=Nummer", "quantity_column=Anzahl", "line_cost_column=Wert", "date_order=dmy"]


@pytest.mark.parametrize(
    ("settings", "months"),
    [
        (["demand_values=WA"], [42, 5]),
        (["demand_values=wa", "return_values=RE"], [42, 4]),
        (["demand_values=WA; WE"], [142, 5]),
        (["demand_values=WA", "demand_values=WE"], [142, 5]),
        (["transaction_type_column=none"], [142, 6]),
        (["demand_values=WA", "only=Werk=1000"], [2]),
        (["demand_values=WA", "only=Werk=1000; "], [2, 5]),
        (["demand_values=WA", "only=Werk=1000", "only=Werk=2000"], [42]),
        (["demand_values=WA", "leave_out=Werk=2000", "leave_out=werk="], [2]),
        (["only=Art=WA", "only=Werk=2000"], [40]),
        (["demand_values=WA", "history_from=2025-01", "history_to=2025-02"], [0, 42]),
        (["demand_values=WA", "log.quantity_scale=1"], [42, 5]),
    ],
)
def test_any_column_value_or_row_can_be_named(settings, months):
    assert history(LEDGER, *NAMED, *settings) == {"7": [10, *months]}


def test_a_scale_takes_the_place_of_the_headers_unit():
    parts = [["part", "Price ($000)", "Verbrauch (Kisten)"], ["A", 2, 730]]
    found = read(
        parts, unit_cost_scale=10, demand_rate_column="Verbrauch (Kisten)", demand_rate_scale="1/365"
    )
    assert (found.model.parts.unit_cost, found.model.parts.demand_rate) == ([20], pytest.approx([2]))


def test_a_header_that_is_named_is_taken_whatever_its_words():
    parts = [["part", "Price per box", "war_demand", "Lead time (shifts)"], ["A", 2, 1, 9]]
    found = read(
        parts, unit_cost_column="Price per box", resupply_days_column="Lead time (shifts)"
    ).model.parts
    assert (found.unit_cost, found.resupply_days) == ([2], [9])


def test_columns_without_a_header_or_with_the_same_one_are_named_by_their_places():
    rows = rows_of("2025-01-02,A,2,5\n2025-02-03,A,3,5")
    places = ["date_column=column 1", "part_column=column 2", "quantity_column=column 3"]
    assert history(rows, *places) == {"A": ["not given", 2, 3]}
    twice = [["Date", "Part", "Qty", "Qty"], *rows]
    assert history(twice, *remedies(refusal("DEMAND_HISTORY", twice))) == {"A": ["not given", 2, 3]}


PARTS = rows_of("Code,Price,war_demand,Notes\nA-1,10,1,\nB-2,20,2,old")
FLYING = rows_of("days,sorties,sortie_hours,Notes\n5,4,2,\n9,9,2,old")


def test_a_setting_goes_to_the_tables_that_have_its_header_or_its_kind():
    def size(*settings):
        order = PARTS, FLYING, 4, 4, 0.9, settings_of(*settings)
        return len(udfs.DEPLOY_KIT(*order)) - 1, dict(udfs.DEPLOY_SUMMARY(*order))["Sorties planned"]

    assert size() == (2, 101)
    assert size("leave_out=Notes=old") == (1, 20)
    assert size("flying.leave_out=Notes=old") == size("only=days=5") == (2, 20)
    assert size("parts.leave_out=Notes=old") == (1, 101)
    assert size("sorties_scale=0.5") == (2, 50.5)


def test_one_scenario_serves_a_function_without_the_flying_too():
    scenario = settings_of("sortie_hours_scale=24", "flying.ignore_columns=Phase")
    assert udfs.WRS_KIT(PARTS, 0.9, 0, scenario) == udfs.WRS_KIT(PARTS, 0.9) != "#VALUE!"


@pytest.mark.parametrize(
    ("setting", "words"),
    [
        ("holes.part_column=Code", "suits no table"),
        ("demand_sign=negative", "is for a log"),
        ("owned_column=Held", 'no "Held" column'),
        ("ignore_columns=Notes; Held", 'no "Held" column'),
        ("only=Held=1", 'no "Held" column'),
        ("only=Notes", "Type a header, = and a value"),
        ("only=Notes=new", "No row is left"),
        ("unit_cost_scale=0", "above 0"),
        ("unit_cost_scale=1/0", "above 0"),
        ("totals=some", "Use none"),
        ("part_colum=Code", "Did you mean part_column"),
    ],
)
def test_a_setting_that_cannot_be_followed_is_an_error(setting, words):
    assert words in refusal("WRS_KIT", PARTS, 0.9, 0, settings_of(setting))


def test_a_value_that_no_row_has_draws_a_warning():
    assert '"odl", which no row has' in " ".join(read(PARTS, leave_out="Notes=odl").notes)


def test_bills_repairs_and_kits_take_settings_too():
    bill = rows_of("Oben,Unten,Art\nA,x,neu\nB,x,neu\nB,y,neu\nC,z,alt")
    assert udfs.TCCI(bill, settings_of("parent_column=Oben", "component_column=Unten", "only=Art=neu")) == 0.5
    repairs = rows_of("Nr,Gesamtzeit,Warten\n1,2,7\n2,1,0")
    said = settings_of(
        "lead_time_column=Gesamtzeit", "lead_time_scale=7", "days_awaiting_parts_column=Warten"
    )
    assert udfs.LAMBDA_POT(repairs, said) == udfs.LAMBDA_POT([[0.5, 0]])
    kit = rows_of("Teil,Zahl\nB-2,4\nA-1,1")
    said = settings_of("kit.part_column=Teil", "quantity_column=Zahl")
    assert udfs.WRS_RATE(PARTS, kit, 0, said) == udfs.WRS_RATE(PARTS, [[1], [4]]) != "#VALUE!"


def log_with(*rows, more=""):
    return rows_of(
        "\n".join([f"Date,Part,Qty,Unit cost{more}", "2025-01-02,A,4,5", "2025-02-27,B,6,7", *rows])
    )


FAULTY = {
    "a blank part": log_with("2025-01-05,,1,5"),
    "a blank date": log_with(",A,1,5"),
    "a blank quantity": log_with("2025-01-05,A,,5"),
    "a word for a quantity": log_with("2025-01-05,A,some,5"),
    "no such day": log_with("2025-02-30,A,1,5", "2025-02-31,A,1,5"),
    "day or month first": rows_of("Date,Part,Qty\n01/02/2025,A,1\n03/04/2025,A,2"),
    "an unknown type": rows_of("Date,Part,Qty,Trans type\n2025-01-02,A,4,Issue\n2025-01-03,A,1,Loan"),
    "requests and issues": rows_of("Date,Part,Qty,Trans type\n2025-01-02,A,4,Issue\n2025-01-03,A,1,Request"),
    "an unknown status": rows_of("Date,Part,Qty,Status\n2025-01-02,A,4,Done\n2025-01-03,B,1,XQ"),
    "a rejected row": log_with("2025-01-05,A,1,5,Rejected", more=",Status"),
    "a reversed row": log_with("2025-01-05,A,1,5,X", more=",Reversed"),
    "a tick": log_with("2025-01-05,A,1,5,X", more=",Storniert"),
    "two currencies": log_with("2025-01-05,A,1,5,EUR", "2025-01-05,A,1,5,USD", more=",Waers"),
    "two units": log_with("2025-01-05,A,1,5,EA", "2025-01-06,A,1,5,BX", more=",Einheit"),
    "mostly minus": rows_of("Date,Part,Qty\n2025-01-02,A,-4\n2025-01-03,A,-1"),
    "a return above the issues": log_with("2025-01-05,A,-9,5"),
    "an unknown partner": rows_of("Date,Part,Qty,Zugang\n2025-01-02,A,4,\n2025-01-03,A,,50"),
    "a cost of one or of all": rows_of("Date,Part,Qty,Cost\n2025-01-02,A,4,20\n2025-01-03,B,3,50"),
    "a repeated row": log_with("2025-01-05,A,1,5,D1", "2025-01-05,A,1,5,D1", more=",Doc no"),
    "a superseded part": rows_of("Part,Price,war_demand,Replaced by\nA,1,1,B\nB,2,3,"),
    "one stock number": rows_of("Part no,Price,war_demand,NSN\nA,1,1,1560-01-111-1111\nB,2,3,1560011111111"),
    "a repeated part": rows_of("Part,Price,war_demand\nA,1,1\nA,2,3"),
    "a scale in the title": rows_of("Prices in $000,,\nPart,Price,war_demand\nA,1,1"),
    "only yes and blanks": rows_of("Part,Price,war_demand,cannibalizable\nA,1,1,yes\nB,2,3,"),
    "a misspelt column": rows_of("Part,Price,war_demand,peacetime_stok\nA,1,1,0"),
    "months to come": rows_of("part,price,2025-01,2025-02,2025-03\nA,1,,2,\nB,1,1,,"),
    "a footnote": rows_of("Part,Price,war_demand\nA,1,1\n,,See the annex"),
    "a day or a length": rows_of("Day,Sorties,Sortie hours\n5,4,2"),
    "types for tails": rows_of("Aircraft,Part\nF-16C,Radar\nF-16D,Pump"),
    "an unknown condition": rows_of("Tail,Part,Status\n1,Radar,NMCS\n2,Pump,Partial"),
    "a filled hole": rows_of("Tail,Part,Status\n1,Radar,Filled\n2,Pump,Open"),
    "hours or percent": rows_of("Poss hrs,FMC hours,Supply,FH,Canns,GE,CWT\n8640,5357,21.8,300,27,0.75,8"),
    "a bare rate": rows_of(
        "Poss hrs,FMC hours,Supply hours,FH,Sorties,Cann rate,GE,CWT\n8640,5357,900,300,90,9,0.75,8"
    ),
}


@pytest.mark.slow
@pytest.mark.parametrize("table", FAULTY.values(), ids=FAULTY)
def test_every_remedy_that_a_message_offers_settles_its_fault(table):
    fault = faults(table)[0]
    assert remedies(fault), fault
    for remedy in remedies(fault):
        assert not faults(table, remedy), (fault, remedy)
        assert f"--set {remedy.partition('=')[0]}=" in as_flags(fault)


def test_a_part_without_a_price_can_be_given_one():
    log = log_with("2025-01-05,C,1,")
    assert "blank_price" in refusal("WRS_KIT", log, 0.9)
    found = read(log, blank_price=99)
    assert found.model.parts.unit_cost.tolist() == [5, 7, 99] and "want of a price: C" in " ".join(
        found.notes
    )


def test_without_prices_the_kit_has_the_fewest_units_and_says_so():
    for table in ([row[:3] for row in log_with()], [["part", "war_demand"], ["A", 1], ["B", 2]]):
        found = read(table, unit_cost_column="none")
        assert found.model.parts.unit_cost.tolist() == [1, 1] and "no prices" in found.notes[0]


@pytest.mark.parametrize("kind", SCHEMAS)
def test_every_column_has_help_and_a_setting(kind):
    schema = SCHEMAS[kind]
    assert all(column.help and f"{column.name}_column" in schema.settings for column in schema.columns)


def test_the_account_has_each_column_value_cause_and_total():
    rows = account(
        LEDGER, *NAMED, "demand_values=WA", "return_values=RE", "leave_out=Werk=2000", "ignore_columns=Werk"
    )
    assert [row[:3] for row in rows if row[0] != "Warning"] == [
        ["Tag", "date", "guess"],
        ["Werk", "not used", "unused"],
        ["Nummer", "part", "sure"],
        ["Art", "transaction_type", "guess"],
        ["Anzahl", "quantity", "sure"],
        ["Wert", "line_cost", "sure"],
        ['Left out as set in leave_out for "Werk"', 1, "sure"],
        ["Art=WA", "demand", "sure"],
        ["Art=WE", "nothing", "sure"],
        ["Art=RE", "return", "sure"],
        ["Left out as no demand", 1, "sure"],
        ["Kind of table", "log", "guess"],
        ["Rows", 4, "sure"],
        ["Rows that count", 3, "sure"],
        ["Parts", 1, "sure"],
        ["Units", 6, "sure"],
        ["Money", 60, "sure"],
        ["Period", "2025-02 to 2025-03", "sure"],
    ]
    assert [row[3] for row in rows if row[0] == "Art=WA"] == ["2 rows, 7 units."]


def test_the_account_goes_on_past_an_error_and_has_every_one():
    log = rows_of(
        "Date,Part,Qty,Unit cost,Trans "
        "type\nsoon,A,1,5,Issue\n2025-01-02,,2,free,Issue\n2025-01-03,A,3,5,Loan"
    )
    found = " ".join(faults(log))
    assert all(words in found for words in ('"soon"', "part is blank", '"free"', '"Loan"'))
    assert read_as(log)["Qty"] == "quantity"


def test_doubts_head_the_warnings():
    parts = rows_of("part,price,war_demand,Bestand\n007,1,1,4\n7,0,1,9\nTotal,1,2,13")
    assert "Bestand" in udfs.WRS_WARNINGS(parts)[1][0] and len(udfs.WRS_WARNINGS(parts)) > 3
    assert dict(udfs.WRS_SUMMARY(parts, 0.9))["Notes"].startswith('"Bestand"')
