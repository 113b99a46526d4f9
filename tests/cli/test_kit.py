"""``cannibal kit`` on files as people save them."""

import csv
import io
from pathlib import Path

import pytest

import udfs
from benchmarks.books import Shown
from cannibal_cli.commands.kit import Table
from cannibal_core.kits.inputs.scenario import DEPLOYMENT_SETTINGS
from cannibal_hosts.files.text import to_csv
from tests.books import load, make
from udfs.reading.scenario import SETTINGS as ALL_SETTINGS
from udfs.reading.table.settings import as_flags

ROWS = [["part", "unit_cost", "war_demand"], ["00123", 1200.5, 1.2], ["4E10", 30, 2.5], ["Düse £", 4000, 0.5]]
CLEAN = "part,unit_cost,war_demand\n00123,1200.5,1.2\n4E10,30,2.5\nDüse £,4000,0.5\n"
GERMAN = (
    'Ersatzteile;;\r\n\r\nPart No;Preis;War demand\r\n00123;"1.200,50 €";1,2\r\n4E10;30;2,5\r\nDüse '
    "£;4.000;0,5\r\nTotal;5.230,5;4,2\r\n"
)
KIT = to_csv(udfs.WRS_KIT(ROWS, 0.9))


def on_second_sheet(book, first):
    first["A1"] = "Read me"
    sheet = book.create_sheet("Data")
    for row in [["Spares"], [], *ROWS]:
        sheet.append([None, *row])
    sheet["B4"], sheet["C5"] = 123, "=10*3"
    sheet["B4"].number_format = "00000"


FILES = {
    **{name: CLEAN.encode(name) for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252")},
    "tabs": CLEAN.replace(",", "\t").replace("\n", "\r").encode(),
    "sep": ("sep=|\n" + CLEAN.replace(",", "|")).encode(),
    "german": GERMAN.replace("Preis", "Price").encode("cp1252"),
    "guarded": CLEAN.replace("00123", '="00123"').replace("1200.5", '"$1,200.50"').encode(),
    "xlsx": make(prepare=on_second_sheet),
    "xls": Path(__file__).with_name("made_up_parts.xls").read_bytes(),
}


@pytest.mark.parametrize("form", FILES)
def test_each_form_gives_the_clean_kit(run, form):
    Path("parts.dat").write_bytes(FILES[form])
    code, out, err = run("kit", "parts.dat", "--target", "90%")
    assert (code, out) == (0, KIT) and "Proven best: yes" in err


def two_sheets(book, first):
    book.copy_worksheet(first)


@pytest.mark.parametrize(
    ("content", "options", "words"),
    [
        (CLEAN.replace("1200.5", "1,200"), [], "Row 2 has 4 fields"),
        (CLEAN.replace("00123", '"00123'), [], "quotation mark"),
        (GERMAN, [], "unit_cost_column"),
        (CLEAN, ["--set", "war_dys=3"], "Did you mean war_days?"),
        (CLEAN, ["--set", "war_days"], "NAME=VALUE"),
        (CLEAN, ["--table", "daily"], "needs --aircraft"),
        (CLEAN, ["--budget", "5"], "either --target"),
        (CLEAN, ["--cover", "0.9"], "either --target"),
        (CLEAN, ["--donors", "8", "--aircraft", "6"], "--donors is 8, which leaves none of the 6"),
        (CLEAN, ["--donors", "6", "--aircraft", "6"], "fewer donors than aircraft"),
        (CLEAN, ["-o", "kit.pdf"], ".xlsx or .csv"),
        ("\n\n", [], "empty"),
        (CLEAN.encode().replace(b"4E10", b"4E\xa0"), [], "stray byte in line 3"),
        (make(rows=ROWS, prepare=two_sheets), [], "--sheet"),
        (make({"C2": "#N/A"}, ROWS), [], "Row 2 (00123): war_demand holds the error #N/A"),
        (FILES["xls"][:900], [], "damaged"),
    ],
    ids=range(16),
)
def test_what_is_ambiguous_or_wrong_gets_one_line(run, content, options, words):
    Path("parts.dat").write_bytes(content if isinstance(content, bytes) else content.encode())
    code, out, err = run("kit", "parts.dat", "--target", 0.9, *options)
    assert (code, out, err.count("\n")) == (2, "", 1) and words in err


@pytest.mark.slow
def test_names_that_look_like_formulas_stay_text(run):
    names = ["=1+1", "+A1", "-x", "@y", "1560-01-234-5678"]
    with Path("parts.csv").open("w", newline="") as file:
        csv.writer(file).writerows([[*ROWS[0], "=note"], *([name, 10, 1, "=2"] for name in names)])
    printed = run("kit", "parts.csv", "--target", 0.9)[1]
    assert [row[0] for row in csv.reader(io.StringIO(printed))][1:] == ["'" + n for n in names[:4]] + names[
        4:
    ]
    assert run("kit", "parts.csv", "--target", 0.9, "-o", "kit.xlsx")[0] == 0
    book = load(Path("kit.xlsx").read_bytes(), False)
    stored = load(Path("kit.xlsx").read_bytes())["Kit"]["A"][5:10]
    assert [(cell.value, cell.data_type) for cell in stored] == [(name, "s") for name in names]
    assert {cell.data_type for row in book["Parts"].iter_rows() for cell in row} == {"s", "n"}
    assert run("check", "kit.xlsx")[1].count("\n") == 1
    assert run("kit", "kit.xlsx", "--target", 0.9, "--sheet", "Parts")[1] == printed


HISTORY = (
    "NSN,Preis,Lead time (weeks),01/96,02/96,03/96,04/96,05/96,06/96\nA,50,2,0,1,0,3,0,1\nB,7,1,4,0,9,2,2,5\n"
)
SETTINGS = [
    "unit_cost_column=Preis",
    "history_from=01/96",
    "history_to=06/96",
    "period_days=30",
    "war_days=5",
]
OPTIONS = [
    "--target",
    0.9,
    "--aircraft",
    4,
    "--fill-target",
    0.8,
    *(x for s in SETTINGS for x in ("--set", s)),
]


@pytest.mark.slow
@pytest.mark.parametrize("table", Table)
def test_each_table(run, table):
    Path("parts.csv").write_text(HISTORY)
    code, out, err = run("kit", "parts.csv", *OPTIONS, "--table", table.value)
    assert code == 0 and "Likeliest shortages: A" in err
    assert out.splitlines()[0] == ",".join(udfs.declare.FUNCTIONS[f"WRS_{table.name}"].columns)


@pytest.mark.slow
def test_the_workbook_holds_the_printed_kit_and_no_error(run):
    Path("parts.csv").write_text(HISTORY)
    printed = run("kit", "parts.csv", *OPTIONS)[1]
    run("kit", "parts.csv", *OPTIONS, "-o", "kit.xlsx")
    book = load(Path("kit.xlsx").read_bytes())
    assert to_csv([row for row in list(book["Kit"].values)[4:] if row[0]]) == printed
    assert Shown(Path("kit.xlsx").read_bytes()).errors() == {}


@pytest.mark.slow
def test_the_workbook_has_room_for_a_long_buy_list_and_a_failed_check_is_told(run):
    rows = [ROWS[0], *([f"P{number}", 10 + number, 200] for number in range(30))]
    Path("parts.csv").write_text(to_csv(rows))
    assert "master check" not in run("kit", "parts.csv", "--target", 0.9, "-o", "kit.xlsx")[2]
    listed = [row for row in load(Path("kit.xlsx").read_bytes())["Buy list"].values if str(row[0])[0] == "P"]
    assert len(listed) > len(udfs.WRS_BUY_LIST(rows, 0.9)) - 1 > 5000

    Path("parts.csv").write_text(CLEAN + "None,5,1\n")
    assert "master check is not OK" in run("kit", "parts.csv", "--target", 0.9, "-o", "doubt.xlsx")[2]


def test_cover_gives_the_cover_kit(run):
    """The quantities are the cheapest of every kit tried."""
    Path("parts.csv").write_text("part,unit_cost,war_demand\nRadar,9000,1.2\nPump,1500,2.5\nValve,220,4\n")
    code, out, err = run("kit", "parts.csv", "--cover", "90%")
    assert code == 0 and [row[1] for row in csv.reader(io.StringIO(out))] == ["Quantity", "2", "4", "8"]
    assert "Cover: 0.90" in err
    assert "needs --target" in run("kit", "parts.csv", "--cover", 0.9, "--table", "backtest")[2]


def test_every_warning_is_printed_whole(run):
    rows = [[*ROWS[0], "On hand", "Min", "Max"], ["A", 0, 1, 1, 1, 2], ["B", 5, 1, 1, 1, 2]]
    Path("parts.csv").write_text(to_csv(rows))
    err = run("kit", "parts.csv", "--target", 0.9, "--set", "resupply_from=3")[2]
    warnings = udfs.WRS_WARNINGS(rows, [["resupply_from", 3]])[1:]
    assert len(warnings) > 3 and all(f": {as_flags(text)}\n" in err for (text,) in warnings)


def test_the_help_has_an_example_and_the_settings(run):
    out = run("kit", "--help")[1]
    assert "cannibal kit parts.csv --target" in out
    assert [name for name in ALL_SETTINGS if f" {name} " not in out] == list(DEPLOYMENT_SETTINGS)
