"""The deploy command: a parts file and an order in, and a table or a live workbook out."""

import enum
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

import typer

from cannibal_cli import planning
from cannibal_cli.planning import call, number_option
from cannibal_cli.progress import progress
from cannibal_core import InputError, kits
from cannibal_core.kits.inputs.programme import as_flown_by, can_fly
from cannibal_core.notices import Gravity, Notice
from cannibal_hosts.intake.table_file import read_table_file
from cannibal_hosts.intake.wanted import wanted
from templates.deployment import deployment_workbook
from udfs.cells import Grid
from udfs.functions.deployment import OUT_OF_REACH, Order, read_order, search_notes
from udfs.reading.values.numbers import read_number

EPILOG = planning.epilog(
    [
        "  cannibal deploy parts.csv --flying flying.csv --aircraft 6 --needed 5 \\",
        "      --confidence 90% --set resupply_from=10 --set war_resupply_days=7",
        "  cannibal deploy issues.csv --aircraft 6 --needed 5 --budget 250000 \\",
        "      --days 10 --sorties-per-aircraft 2 --days 35 --sorties-per-aircraft 1 \\",
        "      --sortie-hours 1.5 --set home_hours=20 --table order",
    ],
    {
        "home_hours": "Flying hours a day behind the peacetime demand",
        "repair_from": "Days until base repair starts; 0 is at once (never)",
        "resupply_from": "Days until resupply starts; 0 is at once (never)",
        "war_resupply_days": "One resupply time, in place of each resupply_days",
        "times": "Repair and resupply: fixed or exponential (fixed)",
        "max_sorties": "The most that one aircraft flies in a day (3)",
        "maintenance": "The share of aircraft down for other than parts (0)",
    },
)
#: For each goal, the functions that give its kit and its summary.
_GOALS = {
    "confidence": ("DEPLOY_KIT", "DEPLOY_SUMMARY"),
    "budget": ("DEPLOY_BUDGET", "DEPLOY_BUDGET_SUMMARY"),
}


class Table(enum.StrEnum):
    """The order list is WRS_ORDER's. Each of the others is the function of that name after DEPLOY_."""

    KIT = "kit"
    ORDER = "order"
    DAILY = "daily"
    SHORTAGES = "shortages"
    SIM = "sim"
    WARNINGS = "warnings"
    FLEET = "fleet"


def _phase_option(help: str) -> Any:
    return typer.Option(
        help=help, metavar="NUMBER", rich_help_panel="In place of --flying: once for each phase"
    )


def deploy(
    parts: planning.PartsFile,
    aircraft: Annotated[str, number_option("The aircraft that are sent.")],
    needed: Annotated[str, number_option("How many of them must be up. The rest may serve as donors.")],
    confidence: Annotated[str | None, number_option("The chance of that on every day: 0.9 or 90%.")] = None,
    budget: Annotated[str | None, number_option("In place of a confidence: the most to spend.")] = None,
    flying: Annotated[
        Path | None, typer.Option(help="A file with one row a phase: days, sorties and sortie_hours.")
    ] = None,
    days: Annotated[list[str] | None, _phase_option("The length of a phase.")] = None,
    sorties: Annotated[list[str] | None, _phase_option("Sorties a day, by the whole detachment.")] = None,
    sorties_per_aircraft: Annotated[list[str] | None, _phase_option("Or sorties a day, by each.")] = None,
    sortie_hours: Annotated[list[str] | None, _phase_option("The flying hours of one sortie.")] = None,
    settings: planning.Settings = None,
    settings_file: planning.SettingsFile = None,
    parts_list: planning.PartsList = None,
    parts_list_sheet: planning.PartsListSheet = None,
    table: Annotated[Table, planning.table_option(Table)] = Table.KIT,
    sheet: planning.Sheet = None,
    flying_sheet: Annotated[
        str | None, typer.Option(help="Likewise, where several hold a programme.")
    ] = None,
    encoding: planning.Encoding = None,
    output: planning.Output = None,
) -> None:
    """Work out a deployment's kit: its table as CSV on standard output, and a summary on standard error."""
    numbers = planning.read_numbers(aircraft=aircraft, needed=needed, confidence=confidence, budget=budget)
    goals = [goal for goal in _GOALS if goal in numbers]
    if len(goals) != 1:
        raise InputError("Give either --confidence, such as --confidence 0.9, or --budget.")
    live = planning.wants_workbook(output, [parts, flying, parts_list, settings_file])
    if live and table is not Table.KIT:
        raise InputError("A workbook holds every table. Leave out --table, or write a .csv.")
    if table is Table.FLEET and confidence is None:
        raise InputError(
            "--table fleet compares the kits for a --confidence. Give that in place of --budget."
        )
    scenario = planning.read_scenario(settings, settings_file)
    phases = {
        "days": days,
        "sorties": sorties,
        "sorties_per_aircraft": sorties_per_aircraft,
        "sortie_hours": sortie_hours,
    }
    typed = {name: values for name, values in phases.items() if values}
    if (flying is None) == (not typed):
        raise InputError("Give either --flying and a file, or --days, --sorties and --sortie-hours.")

    with progress(f"Reading {parts.name}") as step:
        sought = wanted("flying", "--flying-sheet", scenario, "the programme")
        programme, about_flying = (
            read_table_file(flying, sought, flying_sheet, encoding) if flying else (_programme(typed), [])
        )
        files = planning.read_parts_files(
            parts, scenario, sheet, encoding, parts_list, parts_list_sheet, programme
        )
        given = {**numbers, "parts": files.parts, "flying": programme, "scenario": files.scenario}
        step("Estimating demand and finding the kit")
        order = read_order(files.parts, programme, files.scenario)
        order = replace(order, given=replace(order.given, read=files.read))
        of_files = [*files.about_files, *about_flying]
        if table is Table.FLEET:
            result, summary, warnings = _fleet(order, given, of_files)
        else:
            summary, warnings = _kit(order, given, goals[0], of_files)
            step("Building the workbook" if live else f"Working out the {table} table")
            if live:
                result = planning.calculated(
                    deployment_workbook(order.given.read, order.flying.programme, **numbers)
                )
            elif table is Table.KIT:
                result = given["kit"]
            else:
                result = call("WRS_ORDER" if table is Table.ORDER else f"DEPLOY_{table.name}", given)
    planning.deliver(result, output, files.summary(summary), [], warnings)


def _kit(order: Order, given: dict[str, Any], goal: str, of_files: list[Notice]) -> tuple[Grid, list[Notice]]:
    """Add the goal's kit to what is ``given``, and return its summary and the warnings."""
    given["kit"], summary = (call(name, given) for name in _GOALS[goal])
    summary.append(planning.likeliest_shortages(call("DEPLOY_SHORTAGES", given)))
    deployment = order.deployment(given["aircraft"], given["needed"])
    figures = dict(summary)
    notes = search_notes(order, figures["Cost"], figures["Gap"], given.get("budget"))
    return summary[1:], order.warnings(deployment, planning.quantities(given["kit"]), [*of_files, *notes])


def _fleet(order: Order, given: dict[str, Any], of_files: list[Notice]) -> tuple[Any, Grid, list[Notice]]:
    """The fleet table, which has an answer where the plan's own aircraft have none, and what to say of it."""
    table = call("DEPLOY_FLEET", given)
    enough = [sent for sent, _, cost, *_ in table[1:] if cost != OUT_OF_REACH]
    sent = next((sent for sent in enough if sent >= given["aircraft"]), table[-1][0])
    flying = as_flown_by(order.flying.programme, int(given["aircraft"]))
    deployment = kits.Deployment(order.given.model, flying, sent, given["needed"])
    kit = kits.cheapest_deployment_kit(deployment, given["confidence"]).quantity if sent in enough else None
    summary: Grid = [
        ["Fewest aircraft shown that meet the goal", enough[0] if enough else OUT_OF_REACH],
        ["Sorties planned in every row", deployment.schedule.sorties.sum()],
        ["Aircraft that the warnings are for", sent],
    ]
    notes = []
    if too_few := [
        str(row[0]) for row in table[1:] if not can_fly(flying, row[0], deployment.model.scenario.max_sorties)
    ]:
        notes.append(f"Up to {too_few[-1]} aircraft cannot fly those sorties. See the setting max_sorties.")
    if order.flying.programme.is_per_aircraft:
        notes.append(
            "With sorties per aircraft, a larger fleet flies and costs more than its row. Give sorties."
        )
    return (
        table,
        summary,
        order.warnings(deployment, kit, [*of_files, *(Notice(Gravity.NOTE, text) for text in notes)]),
    )


def _programme(typed: dict[str, list[str]]) -> Grid:
    """The flying table that the options make. An option that is given once holds for every phase."""
    flags = {name: "--" + name.replace("_", "-") for name in typed}
    if {"days", "sortie_hours"} - typed.keys() or ("sorties" in typed) == ("sorties_per_aircraft" in typed):
        raise InputError("A phase needs --days, --sortie-hours, and --sorties or --sorties-per-aircraft.")
    count, columns = len(typed["days"]), []
    for name, values in typed.items():
        if len(values) not in (1, count):
            raise InputError(
                f"{flags[name]} is given {len(values)} times, and --days {count}. "
                "Give it once for each phase, or once for all."
            )
        columns.append([read_number(value, flags[name]) for value in values] * (count // len(values)))
    return [list(typed), *map(list, zip(*columns, strict=True))]


COMMANDS = [deploy]
