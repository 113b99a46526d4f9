"""Untidy lists whose plain reading is wrong, and the remedy for each. Results are counted from the rows."""

import pytest

import udfs
from tests.udfs.reading.helpers import (
    account,
    faults,
    history,
    read_as,
    refusal,
    remedies,
    rows_of,
    settings_of,
)
from udfs.cells import to_grid
from udfs.reading.kit_input import read_log_and_list


def log_of(header, *rows):
    """Each row is its part, its quantity and any more. They are all in January."""
    return rows_of("\n".join([f"Date,Part,{header}", *(f"2025-01-15,{row}" for row in rows)]))


def units_of(log, *settings):
    return {part: sum(months) for part, (_, *months) in history(log, *settings).items()}


LEDGER = [
    f"A,{units},{kind}-{4000 + line}" for line, (kind, units) in enumerate([("GRN", 10), ("ISS", 2)] * 15)
]


@pytest.mark.parametrize(
    ("log", "right"),
    [
        (log_of("Qty", "A,1", "B,2", "C,4", "A,3", "Razem,10"), {"A": 4, "B": 2, "C": 4}),
        (log_of("Qty", *["A,2"] * 6, "January,12", "A,5"), {"A": 17}),
        (log_of("Qty,Reference", *LEDGER), {"A": 30}),
        (log_of("Qty,Description", "A,50,Opening balance", "A,2,Pump", "A,3,Pump"), {"A": 5}),
        (log_of("Qty,Stand", "A,2,Cancelled", "B,3,", "B,1,"), {"B": 4}),
        (log_of("Qty,Qty cancelled", "A,5,3", "A,1,"), {"A": 3}),
        (log_of("Qty", "A,5", ",2", "B,1", '"""",3'), {"A": 7, "B": 4}),
        (log_of("Qty", 'A,"2,000"', 'A,"3,000"'), {"A": 5}),
    ],
    ids=["total", "subtotal", "types in text", "opening balance", "void", "part void", "merged", "decimals"],
)
def test_the_first_remedy_gives_a_logs_right_units(log, right):
    settings = remedies(faults(log)[0])[:1]
    assert (units_of(log, *settings), faults(log, *settings)) == (right, [])


@pytest.mark.parametrize(
    "log",
    [
        log_of("Qty,Modex", "A,2,101", "A,3,201", "A,1,203"),
        log_of("Qty,Tail,Entered by,Priority", "A,2,101,JS,1", "A,3,201,KT,2", "A,1,201,JS,1"),
        log_of("Qty issued,Reason", "A,2,Worn", "A,3,Failed", "A,1,Worn"),
        log_of("Qty", "A,1", "A,1", "A,1", "A,3"),
    ],
)
def test_an_everyday_log_of_issues_counts_whole_with_no_doubt(log):
    assert (units_of(log), faults(log, kind="log")) == ({"A": 6}, [])


@pytest.mark.parametrize(
    ("log", "units"),
    [
        (log_of("Qty,Movement type", "A,9,601", "A,1,602", "A,2,651", "A,50,101"), 6),
        (log_of("Qty issued,Qty returned", "A,5,", "A,,-2", "A,1,"), 4),
        (log_of("Qty out,Qty in", "A,2,50", "A,0,40", "A,3,0"), 5),
        (log_of("Qty,Status", "A,2,Received", "A,3,Issued"), 5),
    ],
    ids=[
        "sales and their returns",
        "a negative return",
        "a receipt on an issue's row",
        "a filled requisition",
    ],
)
def test_each_kind_of_movement_counts_as_it_should(log, units):
    assert (units_of(log), faults(log)) == ({"A": units}, [])


def test_returns_that_demand_values_leaves_out_draw_a_warning():
    log = log_of("Qty,Type", "A,5,Issue", "A,2,Return")
    notes = [note for *_, note in account(log, "demand_values=Issue") if "returns count as nothing" in note]
    assert units_of(log, "demand_values=Issue") == {"A": 5}
    assert units_of(log, "demand_values=Issue", *remedies(notes[0])) == {"A": 3}


def test_columns_that_could_fill_one_gap_draw_one_doubt():
    assert len(faults(log_of("Qty,Reason,Class", "A,2,Worn,Red", "A,3,Failed,Blue"))) == 1


def test_a_cancelled_sortie_is_a_demand_still():
    log = log_of("Qty,Effect", "A,2,Cancelled", "A,3,Delayed")
    assert units_of(log) == {"A": 5} and faults(log) and not faults(log, "ignore_columns=Effect")


def test_an_assemblys_stock_number_merges_no_parts():
    log = log_of("Qty,NHA NSN", "A,2,1560-01-234-5678", "B,3,1560-01-234-5678")
    assert units_of(log) == {"A": 2, "B": 3} and faults(log)
    assert not faults(rows_of("Part,Price,war_demand,NSN\nA,1,1,0000-00-000-0000\nB,3,2,0000-00-000-0000"))


REPORT = "Month,Possessed hours,FMC hours,Supply hours,Maintenance hours,FH,Canns,GE,CWT,Type"


def months(*rows):
    return "\n".join(
        [REPORT, *(f"{m},{h * 10},{h * 6},{h * 3},{h},300,20,0.8,6,{kind}" for m, h, kind in rows)]
    )


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Date,Part,Qty,Position\n2025-01-05,A,2,In\n2025-01-06,A,3,Out", "by its cells alone"),
        ("Days,Day sorties,Night sorties,ASD\n30,8,4,1.5", "further sorties"),
        ("Tail,Part,Stand\n101,radar,erledigt\n102,pump,offen\n103,gen,offen", "Stand=erledigt"),
        ("Tail,Part,Remarks\n101,radar,installed 5 Jan\n102,pump,awaiting", "Remarks=installed 5 Jan"),
        ("Tail,Part,Received\n101,radar,Y\n102,pump,N", "closed_column"),
        ('Tail,Part\n"101, 102",radar\n102,gen', "several aircraft"),
        ("Tail,Part\n101,pump x2\n102,pump", "several parts"),
        ("Tail,Part,Hours\n101,radar,2345.5\n102,pump,3012.1", "one move takes 3,012 hours"),
        (
            "Part,Price,war_demand,Owned,Condition\nA,100,2,5,Unserviceable\nB,200,1,1,OK",
            "Condition=Unserviceable",
        ),
        ("Part,Qty,Status\nA,5,Cancelled\nB,2,Open", "Status=Cancelled"),
        ("Part,Price,war_demand\nA,100,1\nN/A,200,2", "is read as a part"),
        (months(("Jan-25", 892, "Actual"), ("Feb-25", 806, "Forecast")), "Type=Forecast"),
        (months(("Jan-25", 892, ""), ("Feb-25", 1699, ""), ("Mar-25", 2592, "")), "totals to date"),
    ],
)
def test_what_may_be_misread_is_a_doubt_or_an_error(text, words):
    assert words in " ".join(faults(rows_of(text)))


def test_an_unknown_header_beside_a_known_one_is_a_doubt():
    assert "by its place alone" in faults(rows_of("Job,AWP days\n101,5\n102,10"), kind="repairs")[0]


def test_a_bills_unknown_headers_are_a_doubt_that_naming_them_settles():
    bill = rows_of("Baugruppe,Komponente\nX,a\nX,b\nY,a\nY,c")
    named = "parent_column=Baugruppe", "component_column=Komponente"
    assert faults(bill, kind="bill") and not faults(bill, *named, kind="bill")
    assert udfs.TCCI(bill, settings_of(*named)) == pytest.approx(1 / 3)


def moves(holes, *settings, status=None):
    plan = udfs.CANN_PLAN(rows_of(holes), None, status and rows_of(status), None, settings_of(*settings))
    return [tuple(row[:3]) for row in plan[1:]]


def test_a_header_that_says_the_opposite_is_turned_round():
    plain = moves("Tail,Part,Cannibalizable\n101,radar,no\n102,pump,yes")
    assert len(plain) == 1 and "pump" in plain[0]
    assert moves("Tail,Part,No Cann\n101,radar,yes\n102,pump,no", "cannibalizable_column=No Cann") == plain
    named = "cannibalizable_column=Ausbau", "cannibalizable_values=frei"
    assert moves("Tail,Part,Ausbau\n101,radar,gesperrt\n102,pump,frei", *named) == plain


def test_who_can_donate_is_who_is_not_protected():
    holes, plain = "Tail,Part\n101,radar\n102,pump", "Tail,Protected\n101,yes\n102,no"
    status = "Tail,Can donate\n101,no\n102,yes"
    settings = remedies(faults(rows_of(status), kind="status")[0])[:1]
    assert moves(holes, *settings, status=status) == moves(holes, status=plain) != []


@pytest.mark.parametrize(
    ("text", "setting", "days", "sorties"),
    [
        ("Day,Sorties,ASD\n1,12,1.5\n2,12,1.5\n3,6,1.5\n4,6,1.5", "days_column=none", 4, 36),
        ("Days,Total sorties,ASD\n7,84,1.5\n3,15,1.5", "phase_sorties_column=Total sorties", 10, 99),
    ],
)
def test_a_programme_by_the_day_or_in_totals(text, setting, days, sorties):
    assert setting.split("=")[0] in faults(rows_of(text))[0] and not faults(rows_of(text), setting)
    told = read_as(rows_of(text), setting)
    assert (told["Days"], told["Sorties"]) == (days, sorties)


def test_each_phase_may_give_its_sorties_a_day_or_in_all():
    flying = rows_of("days,sorties,phase_sorties,sortie_hours\n7,12,,1.5\n3,,15,1.5")
    assert read_as(flying)["Sorties"] == 7 * 12 + 15


@pytest.mark.parametrize(
    ("log", "listed", "words"),
    [
        (log_of("Qty,UI", "A,50,EA"), "Part,Price,UI\nA,100,HD", "in EA, and the parts list in HD"),
        (log_of("Qty,Price (USD)", "A,5,10", "B,5,10"), "Part,Price (JPY)\nA,1500\nB,", "rate of exchange"),
    ],
)
def test_a_log_and_a_list_must_agree_in_their_units(log, listed, words):
    assert words in refusal("DEMAND_HISTORY", log, None, None, rows_of(listed))


@pytest.mark.parametrize(
    ("listed", "given", "remedy"),
    [
        ("Part,Price\nA,100", ["unit_cost_scale=1000"], "parts.unit_cost_scale=1000"),
        ("Part,Price,Annual usage\nA,100,0", [], "parts.demand_rate_column=none"),
    ],
)
def test_what_the_list_overrules_is_a_doubt(listed, given, remedy):
    def doubts(*settings):
        log = to_grid(log_of("Qty,Price", "A,5,10"))
        read, _ = read_log_and_list(log, to_grid(rows_of(listed)), settings_of(*settings), None)
        return [line.note for line in read.sources[1].account.lines if line.certainty == "doubt"]

    assert remedy in remedies(doubts(*given)[0]) and not doubts(*given, remedy)


def test_a_list_with_none_of_the_logs_parts_is_a_doubt():
    def doubts(listed, *settings):
        log = to_grid(log_of("Qty,Price", "A,5,10", "B,1,20"))
        read, _ = read_log_and_list(log, to_grid(rows_of(listed)), settings_of(*settings), None)
        return [line.note for line in read.sources[0].account.lines if line.certainty == "doubt"]

    (doubt,) = doubts("Part,Price\nX-1,100")
    assert 'it has "A" where the list has "X-1"' in doubt
    assert not doubts("Part,Price\nX-1,100", "log.part_column=Part") + doubts("Part,Price\nX-1,100\nB,20")


def test_a_log_in_which_no_part_comes_twice_may_be_a_parts_table():
    log = log_of("Qty", *(f"P{number},2" for number in range(40)))
    (doubt,) = faults(log, kind="log")
    assert "no part comes twice" in doubt and not faults(log, *remedies(doubt), kind="log")


@pytest.mark.parametrize(
    ("kind", "text", "remedy"),
    [
        ("status", "Tail,Protected,In depot\n101,no,since May\n102,yes,", "down_column=In depot"),
        ("status", "Tail,Protected,Gesperrt\n101,no,x\n102,yes,", "down_column=Gesperrt"),
        ("status", "Tail,Down,Gesperrt\n101,no,x\n102,yes,", "protected_column=Gesperrt"),
        ("shortages", "Part,Wait so far\nA,long\nA,short", "days_column=Wait so far"),
        (
            "shortages",
            "Part,Closed,Beginn\nA,2025-01-09,2025-01-02\nA,2025-02-09,2025-02-02",
            "opened_column=Beginn",
        ),
        (
            "shortages",
            "Part,Opened,Ende\nA,2025-01-02,2025-01-09\nA,2025-02-02,2025-02-09",
            "closed_column=Ende",
        ),
        ("shortages", "Part,Days,Lacking qty\nA,4,two\nA,9,one", "quantity_column=Lacking qty"),
        ("shortages", "Part,Days,Menge\nA,4,3\nA,9,1", "quantity_column=Menge"),
    ],
)
def test_an_unused_column_that_could_fill_a_gap_is_asked_about(kind, text, remedy):
    use, ignore = remedies(faults(rows_of(text), kind=kind)[0])
    assert use == remedy and not faults(rows_of(text), ignore, kind=kind)


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("Tail,Part,Swap hours\n101,radar,0.0625\n102,pump,0.04", "swap_hours"),
        (months(("Jan-25", 37, "")).replace(",300,", ",30,"), "possessed_hours"),
    ],
)
def test_hours_that_may_be_days_are_a_doubt(text, name):
    assert f"{name}_scale=24" in remedies(" ".join(faults(rows_of(text))))


def test_a_value_cannot_be_both_a_demand_and_a_return():
    log = log_of("Qty,Type", "A,2,Issue")
    assert "in both" in faults(log, "demand_values=Issue", "return_values=Issue")[0]


@pytest.mark.parametrize(
    ("text", "kind"),
    [("Days,part,Days\n5,A,21\n6,B,12", "shortages"), ("Parent,Component,Qty\nX,a,1\nY,a,2", "bill")],
)
def test_the_kind_is_found_among_columns_that_suit_a_log(text, kind):
    assert read_as(rows_of(text))["Kind of table"] == kind


@pytest.mark.parametrize(
    ("header", "cell", "volume"),
    [
        ("Volume (m3)", 2, 8),
        ("Volume ft\u00b3", 2, 8),
        ("Annual volume", 2, "not given"),
        ("Cube", "n/a", "not given"),
        ("Volumen", 2, "not given"),
    ],
)
def test_a_column_of_volumes_is_read_or_passed_by_and_never_refused(header, cell, volume):
    parts = [["Part", "Price", "war_demand", header], ["A", 10, 2, cell]]
    summary = dict(udfs.WRS_SUMMARY(parts, 0.9))  # Poisson(2) first passes 90% at 4 units.
    assert summary["Volume"] == volume


@pytest.mark.parametrize("value", ["2025-02", "Feb 2025", "2025-02-05"])
def test_a_filter_names_a_date_as_the_sheet_shows_it(value):
    log = [["Date", "Part", "Qty"], [45662, "A", 1], [45693, "A", 2]]  # 5 January and 5 February.
    assert units_of(log, f"leave_out=Date={value}") == {"A": 1}


def test_a_mistyped_year_is_a_doubt():
    log = rows_of("Date,Part,Qty\n2023-01-05,A,1\n2025-01-05,A,2\n2025-02-05,A,2\n2025-03-28,A,2")
    assert "mistyped" in faults(log)[0] and not faults(log, *remedies(faults(log)[0]))
