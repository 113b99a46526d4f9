"""A log as a parts table, against plain counting. The kit functions must make the same of both."""

import datetime
import random
from collections import Counter, defaultdict

import pytest

import udfs
from tests.books import cannibal
from tests.shared import needs_data, raf_rows
from udfs.reading.kit_input import read_parts

HEAD = ["date", "part", "quantity", "unit_cost", "description"]
LOG = [
    HEAD,
    ["2025-01-02", "00123", 2, 1500, "Pump"],
    ["2025-01-20", "Radar", 1, 9000, None],
    ["2025-01-31", "00123", -1, 1500, "Pump"],
    ["2025-03-31", "00123", 3, 1550, "Fuel pump"],
    ["2025-03-01", "RADAR", 2, None, None],
    ["2025-03-02", "00123", 1, 1400, "Pump"],
]
HISTORY = [
    ["Part", "Description", "Unit cost", "2025-01", "2025-02", "2025-03"],
    ["00123", "Fuel pump", 1550, 1, 0, 4],
    ["Radar", "none", 9000, 1, 0, 2],
]
MEMO = [["demand_model", "memo"]]


def with_column(header, *cells, log=LOG):
    return [[*row, cell] for row, cell in zip(log, [header, *cells], strict=True)]


def with_rows(*rows):
    return [*LOG, *rows]


def warnings_of(log, scenario=MEMO):
    return " ".join(read_parts(udfs.cells.to_grid(log), scenario).notes)


def test_a_part_without_a_description_has_none_in_an_order_from_either_table():
    orders = [udfs.WRS_ORDER(parts, [[1], [1]], MEMO) for parts in (LOG, HISTORY)]
    assert [{row[0]: row[1] for row in order}["Radar"] for order in orders] == ["", ""]


def test_a_log_becomes_a_parts_table():
    assert udfs.DEMAND_HISTORY(LOG) == udfs.DEMAND_HISTORY(LOG, 0, "") == HISTORY
    assert udfs.DEMAND_HISTORY([row[:3] for row in LOG])[1] == ["00123", "none", "not given", 1, 0, 4]


def test_a_credit_is_no_price():
    assert udfs.DEMAND_HISTORY(with_rows(["2025-03-31", "Radar", -1, -9000]))[2][2:] == [9000, 1, 0, 1]
    assert udfs.DEMAND_HISTORY([[*HEAD[:3], "Price unit"], ["2025-01-01", "A", 1, 100]])[1][2] == "not given"


def test_names_that_look_alike_are_one_part():
    rows = [["2025-01-01", name, 1] for name in ("Fa\xe7ade B", "Fac\u0327ade\xa0 B", "FA\xc7ADE B\u200b")]
    found = udfs.DEMAND_HISTORY([["date", "description", "quantity"], *rows])
    assert found[1:] == [["Fa\xe7ade B", "none", "not given", 3]]


def test_first_and_last_choose_whole_months():
    assert [row[3:] for row in udfs.DEMAND_HISTORY(LOG, "2025-03-15", "Apr 2025")] == [
        ["2025-03", "2025-04"],
        [4, 0],
        [2, 0],
    ]
    assert udfs.DEMAND_HISTORY(LOG, datetime.date(2024, 12, 31), 45658)[1][3:] == [0, 1]
    assert udfs.DEMAND_HISTORY(LOG, None, "2025-02") == [row[:5] for row in HISTORY]


def test_a_random_log_against_counting():
    rng = random.Random(1)
    moments = [datetime.datetime(2022, 1, 1) + datetime.timedelta(rng.uniform(0, 900)) for _ in range(3000)]
    rows = [[moment, f"P{rng.randrange(60)}", rng.randint(-2, 9), rng.randint(1, 99)] for moment in moments]
    counts = Counter()
    out = defaultdict(list)  # The month of each unit that is issued. A return takes the last off.
    for moment, part, quantity, _ in sorted(rows, key=lambda row: (row[0].date(), row[2] < 0)):
        month = f"{moment:%Y-%m}"
        counts[part, month] += max(quantity, 0)
        out[part] += [month] * quantity
        for _ in range(-quantity):
            counts[part, out[part].pop() if out[part] else month] -= 1
    prices = {part: price for _, part, _, price in sorted(rows)}
    header, *found = udfs.DEMAND_HISTORY([HEAD[:4], *rows])
    assert header[3:] == sorted({month for _, month in counts}) and len(found) == len(prices)
    for part, _, price, *demand in found:
        assert (price, demand) == (prices[part], [counts[part, month] for month in header[3:]])


def test_the_latest_price_goes_by_the_time_and_then_by_the_logs_direction():
    rows = [["2025-01-01", "A", 1, 5], ["2025-01-09", "A", 1, 6], ["2025-01-09", "A", 1, 7]]
    assert udfs.DEMAND_HISTORY([HEAD, *rows])[1][2] == udfs.DEMAND_HISTORY([HEAD, *rows[::-1]])[1][2] == 7
    rows[1][0] += " 1:00 PM"
    assert udfs.DEMAND_HISTORY([HEAD, *rows])[1][2] == 6


def with_quantities(*quantities):
    return [HEAD, *([*row[:2], units, *row[3:]] for row, units in zip(LOG[1:], quantities, strict=True))]


UNSIGNED, STOCK_OUT = with_quantities(2, 1, 1, 3, 2, 1), with_quantities(-2, -1, 1, -3, -2, -1)
TYPES = ["Issue", "ISU", "Return", "issue", "Issue", "Issue"]
SAME = {
    "other headers": [["Trans Date", "NSN", "Qty Issued", "Unit Price ($)", "Nomenclature"], *LOG[1:]],
    "vague headers": [["Date raised", "Item", "Demand", "Price", "Name"], *LOG[1:]],
    "the date of the demand": with_column("Date received", *["2026-01-01"] * 6),
    "what was asked for": with_column("Qty issued", *[0] * 6),
    "a title and totals": [
        ["Made-up log"],
        [],
        *LOG[:4],
        ["Jan total", None, 2],
        *LOG[4:],
        [None, "Total", 8],
    ],
    "blanks all round": [[None, *row, *[""] * 99] for row in LOG] + [[""] * 105] * 3000,
    "a number for a padded part": [*LOG[:-1], ["2025-03-02", 123, 1, 1400]],
    "a type": with_column("Transaction Type", *TYPES, log=UNSIGNED),
    "a type under any header": with_column("Code", *TYPES, log=UNSIGNED),
    "remarks": with_column("Remarks", "Received", None, "Late", None, None, None),
    "a type and a sign": with_column("Type", *TYPES),
    "stock going out": with_column("Movement", *TYPES, log=STOCK_OUT),
    "the part's type": with_column("Type", *["Repairable"] * 6),
    "receipts": with_column("Type", *TYPES, "Receipt", log=with_rows(["2025-06-01", "Gyro", 50, 1, None])),
    "a column of returns": with_column(
        "Qty returned", 0, 0, 1, 0, 0, 0, log=with_quantities(2, 1, None, 3, 2, 1)
    ),
    "a cancelled row": with_column("Status", *["Received"] * 6, "Cancelled", log=with_rows(LOG[1])),
    "a price for a hundred": with_column(
        "Price unit",
        1,
        1,
        1,
        100,
        1,
        1,
        log=[*LOG[:4], ["2025-03-31", "00123", 3, 155_000, "Fuel pump"], *LOG[5:]],
    ),
}


@pytest.mark.parametrize("log", SAME.values(), ids=SAME)
def test_exports_that_come_to_the_same(log):
    assert udfs.DEMAND_HISTORY(log) == HISTORY
    assert udfs.WRS_KIT(log, 0.9, 0, MEMO) == udfs.WRS_KIT(HISTORY, 0.9, 0, MEMO) != "#VALUE!"


@pytest.mark.parametrize(
    ("log", "words"),
    [
        (with_rows([None, "Radar", 1]), "Row 8: date is blank"),
        (with_rows([None, "Radar", 8]), "Row 8: date is blank"),
        (with_rows(["2025-01-05", None, 1]), "Row 8 (2025-01-05): part is blank"),
        (with_rows(["2025-01-05", "Radar"]), "Row 8 (2025-01-05): quantity is blank"),
        (with_rows(["2025-01-05", "Radar", "two"]), "not a number"),
        (with_rows(["#REF!", "Radar", 1]), "holds the error #REF!"),
        (with_rows(["01/02/2025", "Radar", 1]), "could be 2025-02-01 or 2025-01-02"),
        (with_column("Type", *TYPES[:5], "Turn-in"), 'Row 7 (2025-03-02): Type is "Turn-in"'),
        (with_column("Movement type", *["951"] * 6), 'Movement type is "951"'),
        (with_column("Type", *"IIRIII"), 'Type is "R"'),
        (STOCK_OUT, "is negative"),
        (with_column("U/I", "EA", "EA", "each", "BX", "EA", "EA"), "00123 both in EA and in BX"),
        (with_column("Currency", "USD", "EUR", "USD", "USD", "EUR", "USD"), "mix currencies"),
        ([[*row[:2], row[3]] for row in LOG], "The log has no quantity column"),
        (LOG[:1], "no transactions"),
    ],
)
def test_what_is_not_understood_is_refused(log, words):
    assert words in udfs.EXPLAIN("DEMAND_HISTORY", log)
    assert words in udfs.EXPLAIN("WRS_KIT", log, 0.9)


def test_bad_months_are_refused():
    assert "Swap them" in udfs.EXPLAIN("DEMAND_HISTORY", LOG, "2025-03", "2025-01")
    assert "runs from 2025-01 to 2025-03" in udfs.EXPLAIN("DEMAND_HISTORY", LOG, "2025-04")
    assert "one date" in udfs.EXPLAIN("DEMAND_HISTORY", LOG, [["2025-01", "2025-02"]])


def test_a_kit_needs_each_parts_price():
    assert "no price for Gyro" in udfs.EXPLAIN("WRS_KIT", with_rows(["2025-01-05", "Gyro", 1]), 0.9)
    assert "no unit_cost column" in udfs.EXPLAIN("WRS_KIT", [row[:3] for row in LOG], 0.9)


def test_a_parts_own_columns_are_carried():
    log = with_column("QPA", 2, 1, 2, 2, None, 2, log=with_column("Held", 1, 0, 1, 3, 0, 1))
    table = with_column("qpa", 2, 1, log=with_column("owned", 3, 0, log=HISTORY))
    scenario = [*MEMO, ["owned_column", "Held"]]
    assert udfs.WRS_KIT(log, 0.99, 1, scenario) == udfs.WRS_KIT(table, 0.99, 1, MEMO)
    assert udfs.WRS_KIT(log, 0.99, 1, scenario) != udfs.WRS_KIT(HISTORY, 0.99, 1, MEMO)
    assert '"Held" differs between the rows of 00123' in warnings_of(log, scenario)
    assert '"Held" is not understood, and not used' in warnings_of(log)


def test_a_parts_table_with_a_date_and_a_quantity_is_no_log():
    table = [["part", "unit_cost", "war_demand"], ["Radar", 9000, 1.2], ["Pump", 1500, 2.5]]
    for parts in (table, HISTORY):
        dated = with_column("Date", "2025-01-01", "2025-01-01", log=with_column("Qty", 5, 7, log=parts))
        assert udfs.WRS_KIT(dated, 0.9, 0, MEMO) == udfs.WRS_KIT(parts, 0.9, 0, MEMO)


def daily(first, last):
    days = range(datetime.date(*first).toordinal(), datetime.date(*last).toordinal() + 1)
    return [HEAD, *([datetime.date.fromordinal(day), "A", 1, 5] for day in days)]


@pytest.mark.parametrize(
    ("log", "words"),
    [
        (daily((2025, 1, 20), (2025, 4, 30)), "starts on 2025-01-20, so its first month looks incomplete"),
        (daily((2025, 1, 1), (2025, 4, 12)), "ends on 2025-04-12, so its last month looks incomplete"),
        (
            [*daily((2025, 1, 1), (2025, 4, 30)), ["2015-02-01", "A", 1]],
            "no transaction from 2015-03 to 2024-12",
        ),
        (SAME["receipts"], 'as no demand: every "Receipt"'),
        (SAME["a cancelled row"], "as cancelled: row 8"),
        (with_column("Type", *TYPES[:5], "Requisition"), "both requisitions and issues"),
        (with_column("Doc No", *"ABCDEFA", log=with_rows(LOG[1])), "count again: 8"),
    ],
)
def test_the_kit_functions_warn(log, words):
    assert words in warnings_of(log)


def test_whole_months_draw_no_warning():
    mid_month = [HEAD, *([f"2025-{month:02}-15", "A", 1, 5] for month in range(1, 13))]
    for log in (daily((2025, 1, 3), (2025, 4, 28)), mid_month):
        assert "incomplete" not in warnings_of(log)


@pytest.mark.slow
@needs_data
def test_the_real_data_written_out_as_a_log(tmp_path):
    header, *body = raf_rows()
    months = [datetime.datetime.strptime(label, "%b%y") for label in header[4:88]]
    table = [[f"{row[0]:.0f}", row[3], *row[4:88]] for row in body if any(row[4:88])]
    rng = random.Random(1)
    log = [
        [f"{month.replace(day=rng.randint(1, 28)):%d-%b-%y}", part, units, price]
        for part, price, *demand in table
        for month, quantity in zip(months, demand, strict=True)
        for units in (quantity // 2, quantity - quantity // 2)
        if units
    ]
    found = udfs.DEMAND_HISTORY([HEAD[:4], *log])
    assert [[row[0], *row[2:]] for row in found] == [
        ["Part", "Unit cost", *(f"{month:%Y-%m}" for month in months)],
        *table,
    ]

    few = {row[0] for row in table[::25]}
    files = {
        "log": [HEAD[:4], *(row for row in log if row[1] in few)],
        "table": [["part", "unit_cost", *header[4:88]], *table[::25]],
    }
    kits = []
    for name, rows in files.items():
        path = tmp_path / f"{name}.csv"
        path.write_text("\n".join(",".join(map(str, row)) for row in rows), "utf-8")
        kits.append(cannibal("kit", path, "--target", 0.9).stdout)
    assert kits[0] == kits[1] and len(kits[0].splitlines()) == len(few) + 1


def test_a_deployment_takes_a_log():
    flying = [["days", "sorties", "sortie_hours"], [5, 16, 2]]
    scenario = [*MEMO, ["home_hours", 2]]
    from_log, from_table = (udfs.DEPLOY_KIT(parts, flying, 8, 8, 0.9, scenario) for parts in (LOG, HISTORY))
    assert [row[2] for row in from_log] == [row[2] for row in from_table] and from_log[1][2] > 0


def three_rows(header, *entries):
    rows = [["2025-01-02", "A", 2, 10], ["2025-01-03", "A", 3, 10], ["2025-01-27", "A", 7, 10]]
    return with_column(header, *entries, log=[HEAD[:4], *rows])


@pytest.mark.parametrize(
    ("header", "entries", "demand"),
    [
        ("Cancelled", ["N", "Y", None], 9),
        ("Line status", ["Issued", "Cancelled by customer", "Issued"], 9),
        ("MvT", [261, 262, 201], 6),
        ("Movement type", [261, 101, 261], 9),
        ("Bin", [261, 262, 101], 12),
        ("Qty cancelled", [0, None, 0], 12),
    ],
)
def test_what_a_further_column_does_to_demand(header, entries, demand):
    assert udfs.DEMAND_HISTORY(three_rows(header, *entries))[1][3:] == [demand]


@pytest.mark.parametrize(
    ("header", "entries"),
    [
        ("Trans", ["ISS", "TIN", "ISS"]),
        ("Transaction description", ["Issue", "Turn-in", "Issue"]),
        ("I/R", ["I", "R", "I"]),
        ("Status", ["Issued", "Rejected", "Issued"]),
        ("Status", ["Issued", "Partly cancelled", "Issued"]),
        ("Reversed", [None, "X", None]),
        ("Qty cancelled", [0, 3, 0]),
    ],
)
def test_a_row_that_may_be_no_demand_is_never_counted_in_silence(header, entries):
    assert udfs.EXPLAIN("DEMAND_HISTORY", three_rows(header, *entries)).startswith("Row 3")


def test_an_unknown_unit_of_quantity_is_refused():
    log = [["date", "part", "Qty (dozens)"], ["2025-01-02", "A", 2]]
    assert 'not understood: "dozens"' in udfs.EXPLAIN("DEMAND_HISTORY", log)


@pytest.mark.parametrize("parts", [["1.56E+12", "1.56E+12"], [1560010000000, 2840010000000]])
def test_stock_numbers_that_were_rounded_are_not_added_up(parts):
    log = [HEAD[:3], *(["2025-01-02", part, 1] for part in parts)]
    assert "digits were lost" in udfs.EXPLAIN("DEMAND_HISTORY", log)


@pytest.mark.parametrize(
    "line", ["6 rows selected.", "(6 rows affected)", "6 rows in set (0.01 sec)", "*** END OF REPORT ***"]
)
def test_a_listings_closing_line_does_no_harm(line):
    assert udfs.DEMAND_HISTORY(with_rows([line, None, None, None, None])) == HISTORY


@pytest.mark.parametrize(
    "date", ["1/31/2025 2 PM", "January 31, 2025 at 2:30 PM", "14:30 31/01/2025", "2025\u5e741\u670831\u65e5"]
)
def test_further_spellings_of_a_moment(date):
    assert udfs.DEMAND_HISTORY([HEAD[:3], [date, "A", 1]])[0][3:] == ["2025-01"]


@pytest.mark.parametrize(("header", "good", "bad"), [("qpa", 1, -1), ("cannibalizable", "yes", "maybe")])
def test_a_fault_in_a_parts_figures_cites_the_logs_own_row(header, good, bad):
    log = with_column(header, good, good, good, good, bad, good)
    assert udfs.EXPLAIN("WRS_KIT", log, 0.9, 0, MEMO).startswith("Row 6 (")
