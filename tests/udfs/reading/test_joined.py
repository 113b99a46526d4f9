"""A log beside its parts list. The joined tables are written out from the rows here."""

import pytest

import udfs
from tests.udfs.reading.helpers import history, read, refusal, rows_of, settings_of
from udfs.cells import to_grid
from udfs.reading.table.settings import Settings
from udfs.reading.tables.joined import join

LOG = rows_of(
    "Date,NSN,Qty,Price,Description,QPA\n"
    "2025-01-02,1560011111111,2,10,Old name,2\n"
    "2025-02-27,00123,1,20,Fan,4\n"
    "2025-02-28,Gyro,3,30,,"
)
LIST = [
    [
        "Part number",
        "Nomenclature",
        "Unit cost ($000)",
        "Owned",
        "Lead time (weeks)",
        "Cannibalizable",
        "qpa",
    ],
    ["Canopy", "Never asked for", 4, 1, 3, "no", None],
    ["1560-01-111-1111", "Pump", 0.5, 7, None, "yes", 1],
    [123, None, None, 0, 2, None, None],
]
NONE = "not given"
JOINED = [
    [
        "Part",
        "Description",
        "Unit cost",
        "2025-01",
        "2025-02",
        "owned",
        "qpa",
        "cannibalizable",
        "resupply_days",
    ],
    ["1560-01-111-1111", "Pump", 500, 2, 0, 7, 1, "yes", NONE],
    ["00123", "Fan", 20, 0, 1, 0, 4, NONE, 14],
    ["Gyro", "none", 30, 0, 3, NONE, NONE, NONE, NONE],
    ["Canopy", "Never asked for", 4000, 0, 0, 1, NONE, "no", 21],
]


def test_the_lists_figures_win_and_its_other_parts_get_zeros():
    assert udfs.DEMAND_HISTORY(LOG, None, None, LIST) == JOINED


def test_the_joined_table_reads_back_with_no_setting_and_no_doubt():
    found = read(JOINED)
    table = found.model.table
    assert (table.owned.tolist(), table.qpa.tolist()) == ([7, 0, 0, 1], [1, 4, 1, 1])
    assert (table.cannibalizable.tolist(), found.notes) == ([True, True, True, False], [])


def test_a_demand_that_only_some_parts_have_leaves_the_others_their_history():
    joined = udfs.DEMAND_HISTORY(LOG, None, None, [["part", "mtbd"], ["Gyro", 50]])
    assert read(joined).model.parts.history.tolist() == [[2, 0], [0, 1], [0, 3]]


def test_a_setting_goes_to_the_table_that_has_its_header():
    listed = [["Teil", "Preis", "Bestand"], ["Gyro", 99, 2]]
    found = history(LOG, "part_column=Teil", "unit_cost_column=Preis", "owned_column=Bestand", parts=listed)
    assert found["Gyro"] == [99, 0, 3, 2, NONE] and found["00123"][0] == 20


def test_a_list_that_prices_every_part_may_be_in_another_currency():
    log = rows_of("Date,Part,Qty,Price (USD)\n2025-01-15,A,5,10")
    assert history(log, parts=rows_of("Part,Price (JPY)\nA,1500"))["A"][:2] == [1500, 5]


def test_a_description_that_a_failed_lookup_left_is_none():
    log = rows_of("Date,Part,Qty,Description\n2025-01-02,A,1,Pump\n2025-01-03,A,1,#N/A\n2025-01-03,B,1,#N/A")
    assert [row[1] for row in udfs.DEMAND_HISTORY(log)[1:]] == ["Pump", "none"]


def test_a_part_is_cited_by_its_latest_row_in_the_log_or_else_by_that_in_the_list():
    """Rows count from 0, which is the header's."""
    listed = to_grid([LIST[0], LIST[2], LIST[3], LIST[1]])
    joined = join(to_grid(LOG), Settings(), listed)
    assert joined.latest_rows == [0, 1, 2, 3, 3] and joined.grid[-1][0] == "Canopy"


@pytest.mark.parametrize("twin", ["1560-01-111-1111", "1560011111111"])
def test_a_part_that_is_listed_twice_is_refused_until_the_first_row_is_chosen(twin):
    listed = [*LIST, [twin, "Pump", 9, 9]]
    assert "set parts.repeated_parts to first" in refusal("DEMAND_HISTORY", LOG, None, None, listed)
    assert udfs.DEMAND_HISTORY(LOG, None, None, listed, settings_of("parts.repeated_parts=first")) == JOINED


@pytest.mark.parametrize(
    ("rows", "months"),
    [
        ("01-10,3|02-10,2|03-10,-4", [1, 0, 0]),
        ("01-10,3|02-03,-3|02-20,1", [0, 1]),  # Not the issue that came after it.
        ("01-10,3|02-03,-1|02-03,1", [3, 0]),  # But one of its own day.
        ("01-10,1|02-03,-3|03-01,5", [0, -2, 5]),
        ("01-10,0.1|01-11,0.2|02-03,-0.3", [0, 0]),
    ],
)
def test_a_return_takes_back_the_latest_earlier_issues(rows, months):
    log = rows_of("\n".join(["Part,Date,Qty", *(f"A,2025-{row}" for row in rows.split("|"))]))
    assert history(log, "demand_sign=both") == {"A": [NONE, *months]}


def test_a_return_after_the_last_month_still_takes_back_its_issue():
    log = rows_of("Part,Date,Qty\nA,2025-01-05,9\nA,2025-01-06,1\nA,2025-01-07,1\nA,2025-02-01,-8")
    assert udfs.DEMAND_HISTORY(log, None, "2025-01")[1][3:] == [3]
