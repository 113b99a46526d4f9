"""The cells decide between loose or unknown headers, in any language. Results are counted from the rows."""

import datetime

import pytest

import udfs
from tests.udfs.reading.helpers import faults, history, read, read_as, refusal, rows_of, settings_of
from udfs.cells import to_grid
from udfs.reading.tables.report import read_report


@pytest.mark.parametrize(
    ("text", "header"),
    [
        ("Date,Part,Part number,Qty\n2025-01-02,Seal,S-1,1\n2025-01-03,Seal,S-2,1", "Part number"),
        ("Date,Name,Artikelnr,Qty\n2025-01-02,Seal,S-1,1\n2025-01-03,,S-2,1", "Artikelnr"),
        ("Date,ID,Product,Qty\n2025-01-02,X9F,P-7,1\n2025-01-03,A3C,P-7,1", "Product"),
        (
            "Date,Item,Nomenclature,Qty\n2025-01-02,10,Seal,1\n2025-01-02,20,Fan,1\n2025-01-03,10,Fan,1",
            "Nomenclature",
        ),
        ("Date,Item,Nomenclature,Qty\n2025-01-02,1,Seal,1\n2025-01-02,2,Fan,1\n2025-01-03,1,Seal,1", "Item"),
        ("Date,Item,Description,Qty\n2025-01-02,P1,Seal,1\n2025-01-03,P2,Seal,1", "Item"),
        ("Datum,KundenID,ProduktID,Menge\n2025-01-02,4,17,1\n2025-01-03,9,12,1", "ProduktID"),
        (
            "Date,Versorgungsnummer,Qty\n2025-01-02,1560-01-111-1111,1\n2025-01-03,1560-01-111-2222,1",
            "Versorgungsnummer",
        ),
        ("Nummer,Description,price,war_demand\nS-1,Seal,1,1\nS-2,Seal,2,1", "Nummer"),
        ("Bin,Description,price,war_demand\nA-1,Seal,1,1\nA-2,Fan,2,1", "Description"),
    ],
)
def test_which_column_is_the_part(text, header):
    table = rows_of(text)
    assert (read_as(table)[header], faults(table)) == ("part", [])


def test_a_sure_header_over_a_running_number_is_taken_at_its_word():
    holes = rows_of("Modex,Part\n101,Radar\n102,Pump\n103,Valve")
    flying = rows_of("Days,Sorties,Sortie hours\n1,12,2\n2,12,2\n3,12,2")
    assert (read_as(holes)["Aircraft"], read_as(flying)["Days"], faults(holes) + faults(flying)) == (3, 6, [])


def test_tails_win_over_a_type_that_has_no_designation():
    holes = rows_of("Aircraft,Tail,Part\nTyphoon,0412,Radar\nTyphoon,0415,Pump")
    assert (read_as(holes)["Tail"], faults(holes)) == ("aircraft", [])


def test_can_is_a_cancellation_only_under_a_status():
    def meaning(header):
        return read_as(rows_of(f"Tail,Part,{header}\n1,Oil,CAN\n2,Pump,Received"), kind="holes")[
            f"{header}=CAN"
        ]

    assert (meaning("Status"), meaning("Notiz")) == ("void", "counts")


def test_a_log_in_an_unknown_language():
    log = rows_of(
        "Päivä,Nimike,Laji,Määrä,Yksikkö,Summa (€)\n"
        "31.01.2025,1560-01-111-1111,261,-2,EA,-20\n"
        "14.02.2025,1560-01-111-1111,101,50,EA,500\n"
        "20.02.2025,1560011111111,201,-7,EA,-70"
    )
    assert (history(log), faults(log)) == ({"1560-01-111-1111": [10, 2, 7]}, [])


@pytest.mark.parametrize(
    ("quantities", "certainty"),
    [
        ([5, 4, -1, 3], None),
        ([5, -1, -1, 3], "doubt"),  # Over a third of the rows.
        ([5, -6, 4, 3], "doubt"),  # Above the earlier issues.
        ([-5, -4, 20, -3], "error"),
    ],
)
def test_both_signs_without_a_type(quantities, certainty):
    log = [
        ["Date", "Part", "Qty"],
        *([f"2025-01-0{day}", "A", units] for day, units in enumerate(quantities, 1)),
    ]
    found = [row for row in udfs.READ_AS(log) if row[2] in ("doubt", "error")]
    assert [row[2] for row in found] == [certainty] * bool(certainty)
    assert all("demand_sign" in row[3] for row in found) and not faults(log, "demand_sign=positive")


def test_a_balance_that_rises_and_falls_shows_receipts_among_unsigned_rows():
    rows = [["2025-01-01", "A", 50, 50], ["2025-01-02", "A", 2, 48], ["2025-01-03", "A", 40, 88]]
    for order in (rows, rows[::-1]):
        assert "running balance" in faults([["Date", "Part", "Qty", "Saldo"], *order])[0]


def test_a_price_beside_the_lines_cost():
    log = rows_of("Date,Part,Qty,Price,Cost\n2025-01-02,A,1,5,5\n2025-01-03,A,4,5,20")
    assert (history(log), faults(log)) == ({"A": [5, 5]}, [])


def test_a_unit_cost_that_goes_with_the_quantity_is_read_as_headed_with_a_doubt():
    log = rows_of("Date,Part,Qty,Unit cost\n2025-01-02,A,1,5\n2025-01-03,A,4,20")
    assert history(log) == {"A": [20, 5]} and "line_cost_column" in faults(log)[0]


@pytest.mark.parametrize("nothing", ["None", "N/A", "-"])
def test_a_dash_or_none_is_no_part(nothing):
    holes = [["Tail", "Part"], ["1", "Radar"], ["2", nothing]]
    assert udfs.CANN_PLAN(holes)[1:] == [] and read_as(holes)["Left out as naming no part"] == 1
    assert list(history([["Date", "Part", "Qty"], ["2025-01-02", "A", 1], ["2025-01-02", nothing, 9]])) == [
        "A"
    ]


def test_a_name_with_a_comma_is_one_part():
    holes = [["Tail", "Part"], ["1", "Pump, fuel"], ["2", "Pump"]]
    assert udfs.EXPLAIN("CANN_PLAN", holes) == "OK"


def test_dates_that_a_sheet_swapped_can_be_swapped_back():
    log = [["Date", "Part", "Qty"], [datetime.date(2025, 5, 1), "A", 1], ["13/01/2025", "A", 2]]
    assert "date_order to dmy" in refusal("DEMAND_HISTORY", log)
    assert history(log, "date_order=dmy") == {"A": ["not given", 3]}


def test_a_forms_unused_lines_are_empty():
    log = rows_of("Nr,Date,Part,Qty\nM-1,2025-01-02,A,2\nM-2,,,\nM-3,,,")
    assert history(log) == {"A": ["not given", 2]}


SIX = "A,100,1\nB,350,2\nC,200,4\nD,70,3\nE,80,5\nF,900,2\n"


@pytest.mark.parametrize("total", ["Fleet,1700,17", "Alles,,17", "Yhteensä,283.3,17", ",1700,17"])
def test_a_total_is_known_by_its_sums_whatever_its_label(total):
    for text in (SIX + total, f"{total}\n{SIX}") if "283" not in total else [SIX + total]:
        assert read(rows_of(f"part,price,war_demand\n{text}")).model.parts.part == [*"ABCDEF"]


def test_the_sums_are_those_of_all_rows_before_any_filter():
    parts = rows_of(f"part,price,war_demand\n{SIX}Fleet,1700,17")
    assert read(parts, leave_out="part=A").model.parts.part == [*"BCDEF"]


HEAD = "Month,Possessed hours,FMC hours,Supply hours,Maintenance hours,FH,Canns,GE,CWT"
MONTHS = "Jan-25,8640,5357,1901,1382,300,27,0.75,8\nFeb-25,8000,5000,2000,1000,280,20,0.75,8"


def months_of(text, *settings):
    return read_report(to_grid(rows_of(text)), None, settings_of(*settings)).report.months


def test_a_year_among_months_is_no_period_whatever_its_label():
    text = f"{HEAD}\n2024-12-31,100000,60000,25000,15000,3500,300,0.75,8\n{MONTHS}"
    assert [month.possessed_hours for month in months_of(text)] == [8640, 8000]
    assert "many times" in " ".join(row[3] for row in udfs.READ_AS(rows_of(text)))
    assert len(months_of(text, "totals=none")) == 3


def test_a_large_unit_beside_a_small_one_is_no_year():
    rows = "Jan-25,17000,10000,4000,3000,600,50,0.75,8,Wing\nJan-25,1400,900,300,200,50,4,0.75,8,Det"
    assert [month.possessed_hours for month in months_of(f"{HEAD},Unit\n{rows}")] == [17000, 1400]


def test_hours_on_a_clock_are_hours_and_days_in_their_place_are_a_doubt():
    assert (
        months_of(f"{HEAD}\nJan-25,8640:00,5357:00,1901:00,1382:00,300:30,27,0.75,8")[0].flight_hours == 300.5
    )
    in_days = f"{HEAD}\nJan-25,8640,5357,1901,1382,12.5,27,0.75,8"
    assert "flight_hours_scale to 24" in faults(rows_of(in_days))[0]
    assert months_of(in_days, "flight_hours_scale=24")[0].flight_hours == 300


@pytest.mark.parametrize("cells", ["5357,22,16", "62,0.22,0.16", "0.62,22,1382"])
def test_of_hours_shares_and_percentages_the_reading_that_adds_up(cells):
    text = f"Possessed hours,FMC,Supply,Maintenance,FH,Canns,GE,CWT\n8640,{cells},300,27,0.75,8"
    (month,) = months_of(text)
    assert (month.fmc_hours, month.supply_hours) == pytest.approx((5357, 1901), abs=1)


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        (f"{HEAD}\n{MONTHS}", "report"),
        ("Tail,NSN,Date opened,Qty\n1,A,2025-01-02,1", "holes"),
        ("Tail,Down\n1,yes", "status"),
        ("Part,Days\nA,4\nA,9", "shortages"),
        ("Part,Quantity\nA,4", "kit"),
        ("Parent,Child\nA,x", "bill"),
        ("AWP days,Lead time\n1,4", "repairs"),
        ("Part,Price,Owned\nA,4,1", "parts"),
        ("Date,Tail,Part,Qty,Price\n2025-01-02,1,A,1,5", "log"),
    ],
)
def test_the_kind_of_table_is_found(text, kind):
    assert (read_as(rows_of(text))["Kind of table"], faults(rows_of(text))) == (kind, [])


@pytest.mark.parametrize(
    ("text", "remedy"),
    [
        (
            "Date,Description,Tunnus,Qty\n2025-01-02,Seal,S-1,1\n2025-01-03,Seal,S-2,1\n2025-01-03,Fan,F-2,1",
            "part_column=Tunnus",
        ),
        (
            "Date,Part,Kpl\n2025-01-02,A,2\n2025-01-03,A,7",
            "quantity_column=Kpl",
        ),
        (
            "Date,Part,Qty,Laji\n2025-01-02,A,2,261\n2025-01-03,A,7,101\n2025-01-04,A,1,201",
            "transaction_type_column=Laji",
        ),
        (
            "Date,Part,Qty,Hinta,Summa\n2025-01-02,A,2,5.5,11\n2025-01-03,B,7,3.5,24.5\n2025-01-04,C,3,9.5,28.5",
            "unit_cost_column=Hinta",
        ),
        ("Length,Sorties,Sortie hours\n1,12,2\n2,12,2\n3,12,2", "days_column=Length"),
        (
            f"{HEAD}\n{MONTHS}\nMar-25,25000,15000,6000,4000,900,70,0.75,8",
            "totals=none",
        ),
    ],
)
def test_a_guess_by_the_cells_alone_is_a_doubt_that_its_remedy_settles(text, remedy):
    assert remedy.split("=")[0] in faults(rows_of(text))[0] and not faults(rows_of(text), remedy)
