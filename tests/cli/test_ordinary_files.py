"""``cannibal kit`` on made-up files as they reach a planner. Each must give the kit of its plain table."""

from pathlib import Path

import pytest

import udfs
from cannibal_hosts.files.text import to_csv

CASES = Path(__file__).with_name("cases")
KNOWN = ["part", "unit_cost", "war_demand"]
MONTHS = ["part", "unit_cost", *(f"2025-{month:02}" for month in range(1, 7))]
THREE_PARTS = [KNOWN, ["Radar", 9000, 1.2], ["Pump", 1500, 2.5], ["Valve", 220, 4]]


@pytest.mark.parametrize(
    "name",
    ["strict_parts.xlsx", "backslash_paths.xlsx", "header_line_break.xlsx", "html_export.xls", "parts.ods"],
)
def test_the_three_parts_cost_36260(run, name):
    code, _, err = run("kit", CASES / name, "--target", 0.9)
    assert code == 0 and "Cost: 36,260\n" in err and "from the sheet" in err


@pytest.mark.parametrize(
    ("name", "plain", "said"),
    [
        ("filtered_rows.xlsx", THREE_PARTS, "Warning: Hidden or filtered-out rows"),
        ("price_unit.csv", [KNOWN, ["Rivet", 0.45, 30], ["Pump", 900, 2]], "divided by Price unit"),
        ("ruled_list.txt", [KNOWN, ["100-1", 1200.5, 1.2], ["100-2", 20, 2.5]], "Parts: 2"),
        ("blank_corner.csv", [KNOWN, ["Pump", 900, 2], ["Fan", 200, 1]], "Parts: 2"),
        ("two_row_header.xlsx", [MONTHS[:6], ["A", 10, 1, 0, 2, 1], ["B", 20, 0, 3, 0, 1]], "4 periods"),
        (
            "accounting_dash.csv",
            [MONTHS[:6], ["Pump", 1200.5, 1, 0, 2, 3], ["Fan", 20, 0, 1, 1, 0]],
            "4 periods",
        ),
        ("quarter_column.csv", [MONTHS, ["Pump", 900, *[8] * 6], ["Fan", 200, *[5] * 6]], '"Q1"'),
        (
            "nsn_two_spellings.csv",
            [KNOWN, ["1560-01-234-5678", 900, 1], ["1560012345678", 900, 2], ["5.30501E+12", 20, 2]],
            'Warning: "1560-01-234-5678" and "1560012345678"',
        ),
    ],
    ids=lambda value: value if isinstance(value, str) and "." in value else "",
)
def test_a_file_gives_its_plain_tables_kit(run, name, plain, said):
    code, out, err = run("kit", CASES / name, "--target", 0.9)
    assert (code, out) == (0, to_csv(udfs.WRS_KIT(plain, 0.9))) and said in err


@pytest.mark.parametrize(
    ("name", "causes"),
    [
        ("hidden_sheet.xlsx", ['It may be "Each"', 'sheet "Current"', '"Last year"']),
        ("nsn_scientific.csv", ["digits were lost"]),
        ("missing_months.csv", ['gap between "2025-01" and "2025-04"']),
    ],
)
def test_a_refusal_names_its_cause(run, name, causes):
    code, out, err = run("kit", CASES / name, "--target", 0.9)
    assert (code, out, err.count("\n")) == (2, "", 1) and all(cause in err for cause in causes)
