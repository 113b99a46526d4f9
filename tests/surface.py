"""The public surface, as lists that may only grow at their end. Run it at a release to pin what is new."""

import enum
import importlib
import inspect
import json
from pathlib import Path

import typer

import udfs
from cannibal_cli.commands import deploy, kit, squadron
from cannibal_cli.main import app
from udfs.declare import FUNCTIONS
from udfs.reading.scenario import SETTINGS
from udfs.reading.tables import flying
from udfs.reading.tables.kinds import SCHEMAS
from udfs.reading.tables.part_columns import COLUMNS

PINNED = Path(__file__).with_name("surface.json")
#: The functions whose rows have names, which a formula may point at by their place.
NAMED_ROWS = (
    *(
        "WRS_SUMMARY",
        "WRS_BUDGET_SUMMARY",
        "WRS_COVER_SUMMARY",
        "WRS_SIM",
        "FMC_SIM",
        "CANN_SENSITIVITY",
        "FMC_FIT",
        "FMC_LEVERS",
        "FMC_SUMMARY",
    ),
    *("DEPLOY_SUMMARY", "DEPLOY_BUDGET_SUMMARY", "DEPLOY_SIM"),
)


def surface():
    found = {f"column {column.name}": [] for column in COLUMNS}
    found |= {f"setting {name}": [] for name in SETTINGS} | {f"table {table}": [] for table in kit.Table}
    found |= {f"squadron table {table}": [] for table in squadron.Table}
    found |= {f"deploy table {table}": [] for table in deploy.Table}
    found |= {f"flying column {column.name}": [] for column in flying.COLUMNS}
    found |= {f"{kind} setting {name}": [] for kind, schema in SCHEMAS.items() for name in schema.settings}
    for name, function in FUNCTIONS.items():
        found[name] = [
            f"{a.name}={getattr(a, 'default', None)}" if a.optional else a.name for a in function.arguments
        ]
        found[f"{name} columns"] = list(function.columns)
    for name in NAMED_ROWS:
        found[f"{name} rows"] = [row[0] for row in getattr(udfs, name)(*FUNCTIONS[name].example)]
    topics = ("", ".readiness", ".inventory", ".survival", ".kits", ".history")
    for package in (*(f"cannibal_core{topic}" for topic in topics), "cannibal_hosts.share"):
        module = importlib.import_module(package)
        for name in module.__all__:
            item = getattr(module, name)
            if isinstance(item, enum.EnumType):  # Its signature differs between versions of Python.
                found[f"{module.__name__}.{name} members"] = list(item.__members__)
                continue
            parameters = inspect.signature(item).parameters.values() if callable(item) else []
            found[f"{module.__name__}.{name}"] = [str(p.replace(annotation=p.empty)) for p in parameters]
    for name, command in typer.main.get_command(app).commands.items():
        found[f"cannibal {name}"] = [p.name for p in command.params if p.param_type_name == "argument"]
        found |= {f"cannibal {name} {flag}": [] for p in command.params for flag in p.opts if flag[0] == "-"}
    return found


if __name__ == "__main__":
    lines = (f"{json.dumps(name)}: {json.dumps(items)}" for name, items in surface().items())
    PINNED.write_text("{\n" + ",\n".join(lines) + "\n}\n")
