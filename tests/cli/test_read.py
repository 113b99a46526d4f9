"""``cannibal read``, a file of settings, and a log with its parts list. The figures are sums of the rows."""

import csv
import io
from pathlib import Path

import openpyxl
import pytest

from cannibal_hosts.files.text import to_csv

LOG = """Tag;Teil;Art;Anzahl
31.01.2025;A-1;WA;2
14.02.2025;A-1;WE;50
28.02.2025;B-2;WA;3
28.02.2025;D-4;WA;1
"""
SETTINGS = [["part_column", "Teil"], ["quantity_column", "Anzahl"], ["demand_values", "WA; XX"]]
ORDER = ["--aircraft=4", "--needed=4", "--confidence=0.9", "--days=9", "--sorties=4", "--sortie-hours=2"]


@pytest.fixture(autouse=True)
def files(run):
    Path("log.csv").write_text(LOG)
    Path("settings.csv").write_text(to_csv([["Setting", "Value"], *SETTINGS]))
    Path("list.csv").write_text("Part,Price,Owned\nA-1,10,1\nB-2,20,0\nC-3,30,0\n")


def items(out):
    return {row[0]: row[1] for row in csv.reader(io.StringIO(out))}


def test_a_doubt_comes_first_with_a_flag_for_its_remedy_and_exit_1(run):
    code, out, err = run("read", "log.csv", "--set", "part_column=Teil", "--set", "quantity_column=Anzahl")
    assert code == 1 and err.startswith("Doubt: ") and '--set transaction_type_column="Art"' in err
    assert items(out)["Units"] == "56"


@pytest.mark.parametrize(
    "text",
    [
        None,
        "part_column=Teil\nquantity_column=Anzahl\ndemand_values=WA; XX\n",
        "sep=;\npart_column;Teil\nquantity_column;Anzahl\ndemand_values;WA\n",
        '\ufeffpart_column;Teil\r\nquantity_column;Anzahl\r\ndemand_values;"WA;XX"\r\n;\r\n',
    ],
)
def test_a_file_of_settings_settles_it(run, text):
    if text:
        Path("settings.csv").write_bytes(text.encode())
    code, out, _ = run("read", "log.csv", "--settings", "settings.csv")
    assert (code, items(out)["Units"], items(out)["Art=WE"]) == (0, "6", "nothing")


def test_settings_on_a_workbooks_first_visible_sheet_give_way_to_set(run):
    book = openpyxl.Workbook()
    for row in [*SETTINGS, ["quantity_scale", 10]]:
        book.active.append(row)
    hidden = book.create_sheet("Old", 0)
    hidden["A1"], hidden["B1"], hidden.sheet_state = "quantity_scale", 99, "hidden"
    book.active = 1
    book.save("settings.xlsx")
    assert items(run("read", "log.csv", "--settings", "settings.xlsx")[1])["Units"] == "60"
    assert (
        items(run("read", "log.csv", "--settings", "settings.xlsx", "--set", "quantity_scale=2")[1])["Units"]
        == "12"
    )


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--kind", "ledger"], "Use one of parts, log"),
        (["--settings", "list.csv"], "list.csv: the settings is 3 wide"),
    ],
)
def test_bad_options_exit_2(run, options, words):
    code, out, err = run("read", "log.csv", *options)
    assert (code, out) == (2, "") and words in err


@pytest.mark.parametrize("command", [["kit", "--target", 0.9], ["deploy", *ORDER, "--set", "home_hours=8"]])
def test_a_log_joins_its_parts_list(run, command):
    name, *options = command
    options += ["--parts-list", "list.csv", "--settings", "settings.csv", "--set", "demand_model=memo"]
    assert "no price for D-4" in run(name, "log.csv", *options)[2]
    code, out, err = run(name, "log.csv", *options, "--set", "blank_price=40", "--table", "order")
    order = {row["Part"]: (row["Unit cost"], row["Owned"]) for row in csv.DictReader(io.StringIO(out))}
    assert code == 0 and (order["A-1"], order["D-4"]) == (("10", "1"), ("40", "0"))
    assert "not in the parts list, and kept: D-4" in err and "Anzahl as quantity" in err


def test_a_kit_prints_its_doubt_before_its_summary(run):
    Path("parts.csv").write_text("part,price,war_demand,Bestand\nA,1,1,4\nB,2,1,9\n")
    code, _, err = run("kit", "parts.csv", "--target", 0.9)
    assert code == 0 and err.startswith('Doubt: "Bestand"') and "set owned_column to" not in err
