"""A component's repair records: how much of each repair was spent awaiting parts."""

from dataclasses import replace
from functools import partial

from cannibal_core import inventory
from cannibal_core.checks import Floats, share
from udfs.cells import Grid, text_of
from udfs.reading.headers.columns import Column, Kind
from udfs.reading.headers.heading import find_heading
from udfs.reading.headers.words import parse_header
from udfs.reading.table.bare import is_vector, two_columns, vector
from udfs.reading.table.layout import locate
from udfs.reading.table.pipeline import read
from udfs.reading.table.schema import Schema
from udfs.reading.table.settings import Settings, read_settings, share_out
from udfs.reading.table.table import Table
from udfs.reading.values.grids import trimmed

_WAIT = Column(
    "days_awaiting_parts",
    Kind.DAYS,
    "The time that a repair waited for parts.",
    "awaiting parts, awaiting piece parts, awaiting piece parts period, time awaiting parts, "
    "awaiting parts time, app, awp, wait time, waiting time, waiting for parts, wait for parts, parts wait",
    loose="wait, waiting, awaiting",
)
_LEAD_TIME = Column(
    "lead_time",
    Kind.DAYS,
    "The time that the whole repair took.",
    "total lead time, repair lead time, turnaround, turnaround time, tat, repair time",
    loose="lead, lt, total time, total days",
)
_SHARE = Column(
    "share",
    Kind.SHARE,
    "In place of both: the first over the second.",
    "share awaiting parts, wait share, waiting share, app, awp, awaiting parts",
)


def _of_times(table: Table) -> Floats:
    wait, lead_time = table.filled(_WAIT.name), table.filled(_LEAD_TIME.name)
    return table.checked(lambda: inventory.waiting_shares(wait, lead_time))


def _of_shares(table: Table) -> Floats:
    shares = table.filled(_SHARE.name)
    return table.checked(lambda: share("The wait for parts", shares))


REPAIRS = Schema(
    "repairs",
    "repairs",
    (_WAIT, _LEAD_TIME),
    (_WAIT.name, _LEAD_TIME.name),
    _of_times,
    own_settings={
        "share_column": f"The header of share. {_SHARE.help}",
        "share_scale": "What share is multiplied by.",
    },
    bare=partial(two_columns, (_WAIT, _LEAD_TIME)),
)
_SHARES = Schema("repairs", "repairs", (_SHARE,), (_SHARE.name,), _of_shares)
_SHARES_ALONE = replace(_SHARES, bare=partial(vector, _SHARE.name))


def repairs_schema(repairs: Grid, settings: Settings) -> Schema[Floats]:
    """Shares, where there is no lead time and a header or a setting says that the waits are shares."""
    if is_vector(trimmed(repairs)):
        return _SHARES_ALONE
    if settings.chosen.get(_SHARE.name):
        return _SHARES
    if settings.chosen or _LEAD_TIME.name in find_heading(repairs, REPAIRS.columns, REPAIRS.required).found:
        return REPAIRS
    heading = locate(repairs, _SHARES, {}).heading
    headers = [parse_header(text_of(heading.labels[place])) for place in heading.found.get(_SHARE.name, [])]
    says_share = any(header.percent or "share" in header.name + header.remarks for header in headers)
    return _SHARES if says_share else REPAIRS


def read_waiting_shares(repairs: Grid, settings: Grid | None = None) -> Floats:
    """From days-awaiting-parts and lead-time columns, or from a row or column of shares.

    >>> read_waiting_shares([["AWP days", "Lead time (weeks)"], [7.0, 2.0], [0.0, 1.0]]).tolist()
    [0.5, 0.0]
    """
    given = read_settings(settings, [REPAIRS])
    schema = repairs_schema(repairs, Settings(tuple(given)))
    return read(repairs, schema, share_out(given, (schema, repairs))[0])[0]
