"""The kit command: a planner's own parts file in, and a table or a live workbook out."""

import enum
from typing import Annotated, Any

from cannibal_cli import planning
from cannibal_cli.planning import call, number_option
from cannibal_cli.progress import progress
from cannibal_core import InputError, RangeError
from cannibal_core.checks import show
from templates.kit import kit_workbook
from udfs.functions.kit_tables import all_warnings

EPILOG = planning.epilog(
    [
        "  cannibal kit parts.csv --target 90% --donors 1 --set war_days=45",
        "  cannibal kit issues.xlsx --cover 95% --table order -o order.csv",
    ],
    {
        "war_days": "The length of the emergency (30)",
        "surge": "Wartime over peacetime sorties a day (1)",
        "holdout_periods": "For --table backtest (12, or a third of the history)",
    },
)
#: For each goal, the functions that give its kit and its summary.
_GOALS = {
    "target": ("WRS_KIT", "WRS_SUMMARY"),
    "budget": ("WRS_BUDGET", "WRS_BUDGET_SUMMARY"),
    "cover": ("WRS_COVER_KIT", "WRS_COVER_SUMMARY"),
}
_AIRCRAFT_REMARK = (
    "--aircraft is for the number grounded. To size a kit by aircraft and sorties, use cannibal deploy."
)


class Table(enum.StrEnum):
    """Each is the worksheet function of the same name, with WRS_ before it."""

    KIT = "kit"
    ORDER = "order"
    CURVE = "curve"
    BUY_LIST = "buy-list"
    ESTIMATES = "estimates"
    METHODS = "methods"
    NORS_KIT = "nors-kit"
    JOINT = "joint"
    DAILY = "daily"
    SHORTAGES = "shortages"
    SIM = "sim"
    BACKTEST = "backtest"
    WARNINGS = "warnings"


def kit(
    parts: planning.PartsFile,
    target: Annotated[str | None, number_option("The chance of meeting every demand: 0.9 or 90%.")] = None,
    budget: Annotated[str | None, number_option("In place of a target: the most to spend.")] = None,
    cover: Annotated[
        str | None, number_option("For a long list: the share of parts asked for that never run short.")
    ] = None,
    donors: Annotated[str, number_option("Aircraft that may be cannibalized.")] = "0",
    aircraft: Annotated[
        str | None, number_option("Aircraft in the squadron, for the number grounded.")
    ] = None,
    fill_target: Annotated[str | None, number_option("The peacetime fill rate, for --table joint.")] = None,
    settings: planning.Settings = None,
    settings_file: planning.SettingsFile = None,
    parts_list: planning.PartsList = None,
    parts_list_sheet: planning.PartsListSheet = None,
    table: Annotated[Table, planning.table_option(Table)] = Table.KIT,
    sheet: planning.Sheet = None,
    encoding: planning.Encoding = None,
    output: planning.Output = None,
) -> None:
    """Work out a kit: its table as CSV on standard output, and a summary on standard error."""
    numbers = planning.read_numbers(
        target=target, budget=budget, cover=cover, donors=donors, aircraft=aircraft, fill_target=fill_target
    )
    goals = [goal for goal in _GOALS if goal in numbers]
    if len(goals) != 1:
        raise InputError("Give either --target, such as --target 0.9, or --budget, or --cover.")
    live = planning.wants_workbook(output, [parts, parts_list, settings_file])
    if live and (target is None or table is not Table.KIT):
        raise InputError(
            "A workbook holds every table, and is built for a --target. "
            "Leave out --budget, --cover and --table, or write a .csv."
        )
    _check_donors(numbers)
    scenario = planning.read_scenario(settings, settings_file)

    with progress(f"Reading {parts.name}") as step:
        files = planning.read_parts_files(parts, scenario, sheet, encoding, parts_list, parts_list_sheet)
        given, read = {**numbers, "parts": files.parts, "scenario": files.scenario}, files.read
        step("Estimating demand and finding the kit")
        given["kit"], summary = (call(name, given) for name in _GOALS[goals[0]])
        given.setdefault("budget", dict(summary)["Cost"])
        if aircraft is not None:
            summary.append(["Aircraft grounded", call("WRS_NORS", given)])
            summary.append(planning.likeliest_shortages(call("WRS_SHORTAGES", given)))
        quantity, for_cover = planning.quantities(given["kit"]), cover is not None
        warnings = all_warnings(
            read, quantity, donors=given["donors"], for_cover=for_cover, of_files=files.about_files
        )
        step("Building the workbook" if live else f"Working out the {table} table")
        if live:
            result = planning.calculated(kit_workbook(read, **numbers))
        else:
            result = given["kit"] if table is Table.KIT else call(f"WRS_{table.name}", given)
    remarks = [] if aircraft is None else [_AIRCRAFT_REMARK]
    planning.deliver(result, output, files.summary(summary[1:]), remarks, warnings)


def _check_donors(numbers: dict[str, Any]) -> None:
    donors, aircraft = numbers["donors"], numbers.get("aircraft")
    if aircraft is not None and donors >= aircraft > 0:
        raise RangeError(
            f"--donors is {show(donors)}, which leaves none of the {show(aircraft)} --aircraft to fly. "
            "The donors are among the aircraft, so give fewer donors than aircraft."
        )


COMMANDS = [kit]
