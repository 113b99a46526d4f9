"""``cannibal deploy`` gives from files and options what the DEPLOY_ functions give from cells."""

import shlex
from pathlib import Path

import pytest

import udfs
from cannibal_cli.commands.deploy import EPILOG, Table
from cannibal_hosts.files.text import to_csv
from tests.books import load, make
from udfs.reading.scenario import SETTINGS

PARTS = [
    ["part", "description", "unit_cost", "mtbd", "owned"],
    ["00123", "Radar", 9000, 50, 1],
    ["P-2", "=Pump", 1500, 30, 0],
]
FLYING = [["days", "sorties", "sortie_hours"], [4, 12, 1.5], [6, 6, 1.5]]
SCENARIO = [["resupply_from", 2], ["war_resupply_days", 4], ["runs", 200]]
ORDER = ["--aircraft", 6, "--needed", 5, *(f"--set={name}={value}" for name, value in SCENARIO)]
GOAL = ["--confidence", "90%"]
FILE = ["--flying", "flying.csv"]
PHASES = ["--days", 4, "--days", 6, "--sortie-hours", 1.5]
LOG = "date,part,quantity,unit_cost\n" + "".join(
    f"{year}-{month:02}-{day},{part},{1 + month % 3},{price}\n"
    for year in (2024, 2025)
    for month in range(1, 13)
    for day, part, price in [("02", "A", 40), ("27", "B", 900)][: 1 + month % 2]
)


@pytest.fixture
def deploy(run):
    Path("parts.csv").write_text(to_csv(PARTS))
    Path("flying.csv").write_text(to_csv(FLYING))
    return lambda *options: run("deploy", "parts.csv", *ORDER, *options)


def the_kit():
    return udfs.DEPLOY_KIT(PARTS, FLYING, 6, 5, 0.9, SCENARIO)


@pytest.mark.parametrize(
    "programme",
    [
        FILE,
        [*PHASES, "--sorties", 12, "--sorties", 6],
        [*PHASES, "--sorties-per-aircraft", 2, "--sorties-per-aircraft", 1],
    ],
)
def test_a_programme_from_a_file_or_from_options(deploy, programme):
    code, out, err = deploy(*GOAL, *programme)
    assert (code, out) == (0, to_csv(the_kit()))
    first_delivery = 2 + 4
    assert f"Worst day: {first_delivery}\n" in err
    assert "Sorties planned: 84\n" in err and "Proven best: yes\n" in err


def test_a_german_file(deploy):
    Path("flying.csv").write_text("Übung\n\nDays;Sorties;Hours per sortie\n4;12;1,5\n6;6;1,5\n", "cp1252")
    assert deploy(*GOAL, *FILE)[1] == to_csv(the_kit())


def test_one_workbook_may_hold_both_tables(run):
    def add_sheets(book, first):
        for name, rows in (("Plan A", FLYING), ("Plan B", FLYING[:2])):
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append(row)

    parts = [row[:1] + row[2:] for row in PARTS]
    Path("order.xlsx").write_bytes(make(rows=parts, prepare=add_sheets))
    command = ["deploy", "order.xlsx", "--flying", "order.xlsx", *ORDER, *GOAL]
    assert "--flying-sheet" in run(*command)[2]
    _, out, err = run(*command, "--flying-sheet", "Plan A")
    assert out == to_csv(udfs.DEPLOY_KIT(parts, FLYING, 6, 5, 0.9, SCENARIO)) and "Plan A" in err


def test_a_budget(deploy):
    code, out, _ = deploy("--budget", "$12000", *FILE)
    assert (code, out) == (0, to_csv(udfs.DEPLOY_BUDGET(PARTS, FLYING, 6, 5, 12_000, SCENARIO)))


@pytest.mark.parametrize("table", [Table.DAILY, Table.SHORTAGES, Table.SIM])
def test_a_table_about_the_kit(deploy, table):
    expected = getattr(udfs, f"DEPLOY_{table.name}")(PARTS, FLYING, 6, 5, the_kit(), SCENARIO)
    assert deploy(*GOAL, *FILE, "--table", table.value)[1] == to_csv(expected)


def test_the_fleet_table_answers_where_the_plan_is_out_of_reach(deploy):
    options = [*GOAL, *FILE, "--set", "maintenance=16%"]
    assert "It takes 7 aircraft" in deploy(*options)[2]
    code, out, err = deploy(*options, "--table", "fleet")
    assert (code, out) == (
        0,
        to_csv(udfs.DEPLOY_FLEET(PARTS, FLYING, 6, 5, 0.9, [*SCENARIO, ["maintenance", 0.16]])),
    )
    assert "meet the goal: 7\n" in err and "assumed vmr" in err and "Give sorties" not in err
    each = [*GOAL, *PHASES, "--sorties-per-aircraft", 2, "--set", "max_sorties=2", "--set", "maintenance=16%"]
    assert "sorties_per_aircraft then flies more" in deploy(*each)[2]
    err = deploy(*each, "--table", "fleet")[2]
    assert "in every row: 120\n" in err and "Give sorties" in err and "Up to 5 aircraft cannot fly" in err


@pytest.mark.slow
@pytest.mark.parametrize(
    "command",
    [
        "kit --target 0.9",
        "kit --budget 9000 --table order",
        "kit --cover 0.9",
        "deploy --confidence 0.9",
        "deploy --budget 9000 --table daily",
        "deploy --confidence 0.9 --table fleet",
    ],
)
def test_a_command_warns_first_of_the_parts_that_a_log_never_saw(run, command):
    name, *options = command.split()
    if name == "deploy":
        options += ["--aircraft", 6, "--needed", 6, *PHASES, "--sorties", 6, "--set=home_hours=15"]
    log = Path(__file__).with_name("cases") / "log_quiet_parts.csv"
    code, _, err = run(name, log, *options)
    assert code == 0 and err.partition("Warning: ")[2].startswith(
        "The history lists only parts that were asked"
    )
    assert "lists only" not in run(name, log, *options, "--set", "all_parts=yes")[2]


def test_the_order_list_as_a_file(deploy):
    assert deploy(*GOAL, *FILE, "--table", "order", "-o", "order.csv")[:2] == (0, "")
    assert Path("order.csv").read_bytes().decode("utf-8-sig") == to_csv(udfs.WRS_ORDER(PARTS, the_kit()))


def test_every_warning_is_printed_the_gravest_first(deploy):
    _, out, err = deploy(*GOAL, *FILE, "--set", "surge=2", "--set", "repair_from=0", "--table", "warnings")
    warnings = udfs.DEPLOY_WARNINGS(PARTS, FLYING, 6, 5, [*SCENARIO, ["surge", 2], ["repair_from", 0]])
    assert out == to_csv(warnings) and warnings[1][0].startswith("surge is 2")
    assert [line.partition(": ")[2] for line in err.splitlines()[-4:]] == [text for (text,) in warnings[1:]]


@pytest.mark.slow
def test_the_workbook_holds_the_kits_cost(deploy):
    assert deploy(*GOAL, *FILE, "-o", "deployment.xlsx")[0] == 0
    cells = [cell for sheet in load(Path("deployment.xlsx").read_bytes()) for row in sheet for cell in row]
    assert sum(row[-1] for row in the_kit()[1:]) in [cell.value for cell in cells]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (FILE, "either --confidence"),
        ([*FILE, *GOAL, "--budget", 5], "either --confidence"),
        ([*FILE, "--budget", 5, "--table", "fleet"], "for a --confidence"),
        (GOAL, "either --flying"),
        ([*GOAL, *FILE, "--days", 3], "either --flying"),
        ([*GOAL, *PHASES], "A phase needs"),
        ([*GOAL, *PHASES, *["--sorties", 1] * 3], "--sorties is given 3 times, and --days 2"),
        ([*GOAL, *PHASES, "--sorties", "many"], "--sorties"),
        ([*GOAL, *PHASES, "--sorties", 6, "--sorties", 40], "(phase 2): 40 sorties a day"),
        ([*GOAL, *FILE, "--needed", 7], "more than the 6 aircraft"),
        ([*GOAL, "--flying", "parts.csv"], "flying has no days column"),
        ([*GOAL, "--flying", "absent.csv"], "absent.csv"),
        ([*GOAL, *FILE, "-o", "flying.csv"], "flying.csv"),
        ([*GOAL, *FILE, "-o", "out.xlsx", "--table", "daily"], "Leave out --table"),
    ],
)
def test_bad_input_gets_one_line(deploy, options, words):
    code, out, err = deploy(*options)
    assert (code, out, err.count("\n")) == (2, "", 1) and words in err
    assert Path("flying.csv").read_text() == to_csv(FLYING)


def test_a_decimal_comma_among_commas_is_refused(deploy):
    Path("flying.csv").write_text("days,sorties,sortie_hours\n4,12,1,5\n")
    assert "4 fields" in deploy(*GOAL, *FILE)[2]


def test_the_help_lists_the_settings_and_its_examples_run(run, deploy):
    out = run("deploy", "--help")[1]
    assert {name for name in SETTINGS if f" {name} " not in out} == {"war_days", "surge", "holdout_periods"}
    Path("issues.csv").write_text(LOG)
    examples = [line for line in EPILOG.replace("\\\n", "").splitlines() if "cannibal deploy" in line]
    assert [run(*shlex.split(line)[1:])[0] for line in examples] == [0, 0]
