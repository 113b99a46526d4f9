"""Made-up exports whose other cells contradict the plain reading. Results are counted from the rows."""

import pytest

import udfs
from tests.udfs.reading.helpers import account, faults, history, read_as, remedies, rows_of, warnings_of
from udfs.cells import to_grid
from udfs.reading.tables.report import read_report


def table_of(text):
    return rows_of(text.replace("|", "\n"))


def log_of(header, *rows):
    """Of the one part A, with a row a day."""
    return rows_of("\n".join([f"Date,Part,{header}", *(f"2025-01-1{n},A,{r}" for n, r in enumerate(rows))]))


def units_of(log, *settings):
    return read_as(log, *settings)["Units"]


def settled(table, kind=None):
    """The totals under each remedy of the one doubt. Each remedy must settle it."""
    (doubt,) = faults(table, kind=kind)
    assert remedies(doubt) and not any(faults(table, remedy, kind=kind) for remedy in remedies(doubt))
    return [read_as(table, remedy, kind=kind) for remedy in remedies(doubt)]


@pytest.mark.parametrize(
    "log",
    [
        log_of("In,Out,Qty", "20,,20", ",5,15", ",4,11", "10,,21"),
        log_of("In,Out,Qty", "20,,20", ",5,5", ",4,4", "10,,10"),
        log_of("Issued,Qty", "2,20", "3,17", "3,14", "1,13"),
        log_of("Type,Received,Issued,Quantity", "Receipt,20,0,20", "Issue,0,5,15", "Issue,0,4,11"),
    ],
)
def test_the_quantity_of_a_stock_card_may_be_its_balance(log):
    assert settled(log)[0]["Units"] == 9


@pytest.mark.parametrize(
    "log",
    [
        log_of("Qty,Issued", "5,5", "3,0", "1,1"),
        log_of("Qty,Received,Issued", "5,5,5", "3,2,0", "1,0,1"),
        log_of("Type,In,Out,Qty", "Receipt,20,,20", "Issue,,5,5", "Issue,,4,4"),
    ],
)
def test_a_quantity_beside_the_units_issued_may_be_right(log):
    assert not faults(log) and units_of(log) == 9


def test_a_return_that_leaves_the_stock_may_go_to_the_supplier():
    log = log_of("Type,Qty", "Receipt,20", "Issue,-5", "Issue,-4", "Return,-3")
    assert [totals["Units"] for totals in settled(log)] == [9, 6]
    assert not faults(log_of("Type,Qty", "Issue,-5", "Issue,-4", "Return,3"))
    assert not faults(log_of("Type,Qty", "Issue,5", "Issue,4", "Return,-3"))


@pytest.mark.parametrize("last", ["Return,3,3", "Return,-3,3", "Return,0,3", "Issue,-3,3", "Issue,1,4"])
def test_a_return_in_two_columns_is_taken_off_once(last):
    assert units_of(log_of("Type,Qty,Return qty", "Issue,9,0", "Issue,4,0", last)) == 10


def test_a_column_of_receipts_does_not_vouch_for_both_signs():
    log = log_of("Qty,Qty received", "20,20", "-5,", "-4,", "30,30", "25,25")
    assert units_of(log, "demand_sign=negative") == 9
    assert "both signs" in faults(log)[0]


def test_a_line_without_charge_does_not_make_its_part_free():
    log = table_of("Date,Part,Qty,Unit price|2025-01-05,A,2,900|2025-01-09,A,1,0|2025-01-09,B,1,0")
    assert history(log) == {"A": [900, 3], "B": [0, 1]}


@pytest.mark.parametrize("header", ["Issue date", "Ausgabe"])
def test_one_date_on_every_row_may_be_that_of_the_export(header):
    log = table_of(f"Date,{header},Part,Qty|2025-06-30,2025-01-01,A,2|2025-06-30,2025-02-27,A,5")
    assert [totals["Period"] for totals in settled(log)] == ["2025-01 to 2025-02", "2025-06 to 2025-06"]


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("Part,Price,demands,Cannibalizable,Obsolete|A,10,3,yes,N|B,20,4,no,Y", "parts"),
        ("Part,Price,demands,Cannibalizable,Active?|A,10,3,yes,Y|B,20,4,no,N", "parts"),
        ("Part,Days,Cancelled|A,3,N|B,40,Y", "shortages"),
        ("Part,Days,Date cancelled|A,3,|B,40,2025-01-05", "shortages"),
        ("Tail,Part,Cannibalizable,Received (Y/N)|101,A,yes,N|102,B,no,Y", "holes"),
        ("Tail,Part,Cannibalizable,IsCancelled|101,A,yes,|102,B,no,X", "holes"),
        ("Tail,Part,Cannibalizable,Open|101,A,yes,Y|102,B,no,N", "holes"),
        ("Tail,Part,Qty,QPA,Cannibalizable,Swap,Qty received|101,A,1,2,yes,1,0|102,B,2,2,no,1,2", "holes"),
    ],
)
def test_a_mark_under_a_header_that_voids_its_row_is_a_doubt(text, kind):
    table = table_of(text)
    assert [totals["Rows"] for totals in settled(table, kind)] == [1, 2]
    assert not faults(table[:2], kind=kind)


@pytest.mark.parametrize(
    ("first", "second", "mixed"),
    [("1 USD", "2 CAD", True), ("1 SEK", "2 NOK", True), ("US$1", "A$2", True), ("$1", "2 CAD", False)],
)
def test_two_currencies_may_share_a_sign(first, second, mixed):
    parts = [["Part", "Price", "war_demand"], ["A", first, 3], ["B", second, 4]]
    assert ("mix currencies" in " ".join(faults(parts))) == mixed


def test_a_log_and_its_list_may_be_in_two_dollars():
    log = table_of("Date,Part,Qty,Price (USD)|2025-01-05,A,2,900|2025-01-09,B,1,5")
    assert "CAD" in udfs.EXPLAIN("DEMAND_HISTORY", log, None, None, table_of("Part,Price (CAD)|A,1200"))


MONTHS = "Part,Price,Jan-25,Feb-25,Mar-25,Apr-25,May-25|A,10,1,2,3,9,9|B,20,0,1,0,5,5"


def test_a_forecast_may_follow_the_history_under_a_heading_of_its_own():
    parts = table_of(f",,Actual,,,Forecast,|{MONTHS}")
    assert [totals["Units"] for totals in settled(parts)] == [7, 35]


@pytest.mark.parametrize(
    "groups", ["Demand,,,,", "Q1,,,Q2,", "Demand 1,,,Demand 2,", "Last year,,,This year,"]
)
def test_headings_that_only_group_the_months_draw_no_doubt(groups):
    assert not faults(table_of(f",,{groups}|{MONTHS}"))


@pytest.mark.parametrize(("parts", "warned"), [(8, True), (1, False)])
def test_zeros_for_every_part_may_be_months_to_come(parts, warned):
    header = ["Part", "Price", "Jan-25", "Feb-25", "Mar-25", "Apr-25"]
    rows = [[f"P{n}", 10, 2, 3, 0, 0] for n in range(parts)]
    assert ('history_to to "Feb-25"' in warnings_of([header, *rows])) == warned


@pytest.mark.parametrize("twin", ["Fuel  pump", "Fuel\u00a0pump", "Fuel pump\u200b"])
def test_a_part_is_not_listed_twice_by_its_spacing(twin):
    assert (
        "already in row 2" in faults([["Part", "Price", "war_demand"], ["Fuel pump", 5, 3], [twin, 5, 4]])[0]
    )


def test_an_aircraft_that_is_both_flying_and_not_is_a_doubt():
    status = table_of("Tail,Status|101,NMCS|102,FMC|102,PMCS|101,FMC")
    assert len(settled(status, "status")) == 1
    assert not faults(status[:-1], kind="status")


def report_of(wait, *more):
    return table_of(
        f"Month,Possessed hours,FMC hours,NMCS hours,NMCM hours,Flight hours,Canns,GE,{wait},Aborts"
        "|2025-01,8928,6000,1400,1528,300,25,0.7,240,3|2025-02,8064,5600,1200,1264,280,22,0.7,240,4"
        + "".join(f"|2025-03,8928,6100,1300,1528,310,27,0.7,240,{last}" for last in more)
    )


@pytest.mark.parametrize(("header", "days"), [("CWT_h", 10), ("CWT h", 10), ("CWT (h)", 10), ("CWT d", 240)])
def test_a_wait_has_the_unit_by_which_its_header_was_known(header, days):
    assert read_report(to_grid(report_of(header))).report.months[0].cwt == pytest.approx(days)


def test_a_month_that_comes_again_with_other_figures_may_be_a_revision():
    assert len(settled(report_of("CWT", 6, 7))) == 1
    assert not faults(report_of("CWT", "Alpha", "Bravo"))


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("Part number:,All|Part,Days|A,3|B,40", "shortages"),
        ("Material:,*,|Part,Price,owned|A,3,1|B,40,2", "parts"),
        ("Aircraft:,F-16C|Tail,Down|101,yes|102,no", "status"),
    ],
)
def test_a_selection_above_the_headers_is_a_title(text, kind):
    table = table_of(text)
    assert read_as(table, kind=kind) == read_as(table[1:], kind=kind)


@pytest.mark.parametrize(("text", "kind"), [("101,A-1,NMCS|102,B-2,PMCS", "holes"), ("Level,Item", "bill")])
def test_a_table_without_headers_or_rows_still_has_an_account(text, kind):
    assert account(table_of(text), kind=kind)


def test_a_header_in_ignore_columns_is_ignored_in_any_case():
    assert not faults(table_of("Tail,Part,Base|101,A,North|102,B,South"), "ignore_columns=base", kind="holes")


def test_a_filter_names_a_stock_number_with_or_without_its_dashes():
    log = table_of("Date,Part,Qty|2025-01-05,01-234-5678,2|2025-01-09,B,1")
    assert units_of(log, "leave_out=Part=012345678") == 1


def test_a_word_that_voids_its_row_is_seen_among_many_remarks():
    rows = [[f"P{n}", 10, 2, f"Seen on day {n}" if n % 9 else None] for n in range(150)]
    parts = [["Part", "Price", "war_demand", "Remarks"], *rows, ["Z", 10, 2, "Obsolete"]]
    assert "Obsolete" in " ".join(faults(parts))


def test_issues_of_both_signs_are_a_doubt_also_beside_a_type():
    log = log_of("Type,Qty", "Issue,20", "Issue,15", "Issue,15", "Consumption,-14", "Consumption,-13")
    assert settled(log)[0]["Units"] == 23
    assert not faults(log[:-1])


SIX = (
    "Part,Price,war_demand|Radar,9000,1.2|Pump,1500,2.5|Valve,220,4|Canopy,4000,0.3|Strut,700,1|Brake,1380,2"
)


@pytest.mark.parametrize("label", ["Avg", "", "Mean of all"])
def test_a_row_of_means_with_such_a_label_or_none_is_a_total(label):
    parts = table_of(f"{SIX}|{label},2800,1.8")  # 16,800 / 6, and 11 / 6 as a sheet shows it.
    assert not faults(parts) and read_as(parts)["Parts"] == 6


@pytest.mark.parametrize("rows", ["Mittelwert,2800,1.83", "Total,16800,11|Per part,2800,1.8"])
def test_a_row_of_means_with_another_name_is_a_doubt(rows):
    assert [totals["Parts"] for totals in settled(table_of(f"{SIX}|{rows}"))] == [6, 7]


def test_one_mean_may_be_chance():
    assert not faults(table_of(f"{SIX}|Seal,2800,3"))
    assert not faults(table_of("Part,Price,war_demand|A,1,2|B,2,2|C,4,2|D,5,2|E,3,2"))


def test_two_of_a_parts_tables_parts_in_one_cell_are_a_doubt():
    parts = [["Part", "Price", "war_demand"], ["PN-1", 5, 1], ["PN-2", 6, 2], ["PN-1, PN-2", 7, 1.5]]
    assert [totals["Parts"] for totals in settled(parts)] == [2, 3]


@pytest.mark.parametrize(("header", "a", "b"), [("Total", 6, 8), ("Q2", 2, 3)])
def test_a_subtotal_after_the_last_period_is_left_out_with_a_warning(header, a, b):
    text = f"Part,Price,Feb-25,Mar-25,Apr-25,May-25,{header}|A,5,1,3,0,2,{a}|B,7,4,1,2,1,%d"
    assert not faults(table_of(text % b)) and "as subtotals" in warnings_of(table_of(text % b))
    assert faults(table_of(text % 20))


def test_the_headers_may_lie_under_fifty_titles():
    assert read_as([[f"Note {n} of the report", None, None] for n in range(50)] + table_of(SIX))["Parts"] == 6
