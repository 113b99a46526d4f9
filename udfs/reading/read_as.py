"""The account of any table, for READ_AS and ``cannibal read``."""

from cannibal_core import InputError
from cannibal_core.notices import Gravity
from udfs.cells import Grid, quoted
from udfs.reading.scenario import MODEL_SETTINGS
from udfs.reading.table.account import Certainty, Line
from udfs.reading.table.pipeline import explain
from udfs.reading.table.settings import Setting, Settings, read_settings, share_out
from udfs.reading.tables.kinds import SCHEMAS, kind_of, schema_of
from udfs.reading.tables.parts import PARTS_LIST


def read_any_settings(settings: Grid | None, what: str = "settings") -> list[Setting]:
    return read_settings(settings, list(SCHEMAS.values()), MODEL_SETTINGS, what)


def checked_kind(kind: str) -> str:
    if kind and kind.casefold() not in SCHEMAS:
        raise InputError(f"kind is {quoted(kind)}, which is unknown. Use one of {', '.join(SCHEMAS)}.")
    return kind.casefold()


def account_of(grid: Grid, kind: str, settings: Grid | None) -> list[Line]:
    """A blank ``kind`` is found. Settings of the model, or with another kind in front, are passed by."""
    kind = checked_kind(kind)
    given = [setting for setting in read_any_settings(settings) if setting.name not in MODEL_SETTINGS]
    found = kind or kind_of(grid, given)
    schema = schema_of(grid, found, [setting for setting in given if setting.kind in ("", found)])
    own = [s._replace(kind=s.kind and schema.kind) for s in given if s.kind in ("", found, schema.kind)]
    suited = [setting for setting in own if setting.name in schema.settings]

    table = explain(grid, schema, share_out(suited, (schema, grid))[0] if suited else Settings())
    for setting in own:
        if setting not in suited:
            table.account.refuse(
                f"{setting.name} does not suit a table that is read as {schema.kind}. Clear it, or put the "
                "kind of its own table in front, as in flying.days_column."
            )
    if schema is PARTS_LIST:
        note = "No column of demand is known, so this serves only as a list beside a log."
        table.account.warn(Gravity.NOTE, f"{note} Name one in a setting such as demand_rate_column.")
    certainty, why = (
        (Certainty.SURE, "As asked.")
        if kind == schema.kind
        else (Certainty.GUESS, "By its columns. To read it as another, give the kind.")
    )
    table.account.add(Line("Kind of table", schema.kind, certainty, why))
    return list(table.lines())
