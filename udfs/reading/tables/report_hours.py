"""A report's statuses in hours. Of hours, shares and percentages, a column holds those that add up."""

import enum
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

import numpy as np

from cannibal_core import CannibalError, InputError, RangeError
from cannibal_core.checks import Bools, Floats, show
from cannibal_core.readiness import Hours, split_hours
from cannibal_core.readiness.report import HOURS_A_DAY
from cannibal_core.readiness.statuses import HOURS_TOLERANCE, MAINTENANCE, POSSESSED, SUPPLY, measures
from udfs.cells import quoted, text_of
from udfs.reading.table.figures import converted
from udfs.reading.table.table import Table
from udfs.reading.tables.report_columns import STATUS_OF, Unit, has_both_causes, unit_of

#: One aircraft's shortest month. With as many possessed, up to 100 under "FMC" is a percentage, not hours.
AIRCRAFT_MONTH = 28 * HOURS_A_DAY
#: The statuses that a unit has under 1% of only by a slip of scale.
_NEVER_TINY = ("FMC", "MC", "NMCS", "NMCM", "TNMCS", "TNMCM", SUPPLY, MAINTENANCE)
#: Such a status does not fall to this share of its highest from one month to another.
_STEEPEST_FALL = 0.05


class Scale(enum.Enum):
    """What a column's plain numbers are. The value is how the account says it."""

    HOURS = "hours"
    SHARE = "shares of the possessed hours"
    PERCENT = "percentages of the possessed hours"
    EITHER = "shares up to 1, and percentages above"


@dataclass(frozen=True, eq=False)
class Figure:
    """One column of the report, with NaN for a blank. ``percent_signs`` marks the texts such as "62%"."""

    name: str
    position: int
    header: str
    values: Floats
    percent_signs: Bools

    @property
    def plain(self) -> Floats:
        """Its numbers, with 0 for a blank and for one that has its own percent sign."""
        return np.nan_to_num(np.where(self.percent_signs, 0, self.values))

    @property
    def largest(self) -> float:
        return float(self.plain.max())

    @property
    def unit(self) -> Unit:
        return Unit.HOURS if (unit := unit_of(self.header)) is Unit.DAYS else unit

    @property
    def is_never_tiny(self) -> bool:
        status, airworthy = STATUS_OF[self.name]
        return status in _NEVER_TINY and not airworthy


_Reading = dict[Figure, Scale]


def figures_of(table: Table, name: str) -> list[Figure]:
    """A report may have a figure twice, such as a status in hours and as a rate."""
    places = [table.positions[name]] if table.has(name) else []
    places += [place for place, use in table.further.items() if use == name]
    return [
        Figure(
            name,
            place,
            table.header(place),
            converted(table, name, place),
            np.array(["%" in text_of(cell) for cell in table.cells(place)]),
        )
        for place in places
    ]


def refuse_mixed_scales(figure: Figure, places: list[str], below: float = 1) -> None:
    for index in np.flatnonzero((figure.plain > 0) & (figure.plain <= below)):
        raise RangeError(
            f"{places[index]}: {figure.header} is {show(figure.plain[index])}, and in "
            f"{places[figure.plain.argmax()]} {show(figure.largest)}. Write all its months the same way."
        )


def status_hours(table: Table, possessed: Floats, places: list[str]) -> tuple[str, list[Hours]]:
    """The measure and each month's hours, under the likeliest reading at which they add up."""
    statuses = [figure for name in STATUS_OF for figure in figures_of(table, name)]
    candidates = measures({STATUS_OF[figure.name][0] for figure in statuses})
    if not candidates:
        remedy = table.settings.remedy("fmc_hours_column", "its header")
        raise InputError(
            f"The report has neither FMC nor MC. Add either one, as hours or a rate, or {remedy}."
        )
    up = next(figure for figure in statuses if STATUS_OF[figure.name][0] == candidates[0])
    likeliest = _likeliest(table, statuses, up, possessed)
    tested = has_both_causes(table)
    if not tested:
        _judge_untested(table, likeliest, up, places)

    faults: list[CannibalError] = []
    fitting: list[tuple[_Reading, str, list[Hours]]] = []
    for reading in _readings(table, likeliest) if tested else [likeliest]:
        for measure in candidates:
            try:
                columns = _in_hours(reading, possessed, places) | {POSSESSED: possessed}
                hours = [
                    _split(given_in(columns, index), measure, place) for index, place in enumerate(places)
                ]
            except CannibalError as fault:
                faults.append(fault)
            else:
                fitting.append((reading, measure, hours))
                break
    if not fitting:
        raise faults[0]
    (reading, measure, hours), *others = fitting
    for figure, scale in reading.items():
        table.account.note(figure.position, f"Read as {scale.value}.")
    for other, _, its_hours in others:
        if (np.abs(np.subtract(its_hours, hours)).max(axis=1) > HOURS_TOLERANCE * possessed).any():
            figure = next(figure for figure in reading if other[figure] != reading[figure])
            _doubt_scale(table, figure, reading[figure], other[figure])
            break
    return measure, hours


def given_in(columns: dict[str, Floats], index: int) -> dict[str, float]:
    """One month's figures, without the blanks."""
    return {name: float(values[index]) for name, values in columns.items() if not np.isnan(values[index])}


def _split(given: dict[str, float], measure: str, place: str) -> Hours:
    try:
        return split_hours(given, measure)
    except CannibalError as error:
        raise type(error)(f"{place}: {error}") from None


def _is_scaled(table: Table, figure: Figure) -> bool:
    return f"{figure.name}_scale" in table.settings


def _likeliest(table: Table, statuses: list[Figure], up: Figure, possessed: Floats) -> _Reading:
    """Columns of one unit are judged together: 0.5 is half a percent beside 62, and half beside 0.62.

    With its scale set, a column holds hours, or shares if no figure is above 1.
    """
    unscaled = [figure for figure in statuses if not _is_scaled(table, figure)]
    largest = {unit: max((f.largest for f in unscaled if f.unit is unit), default=0) for unit in Unit}
    up_in_hours = up.unit is Unit.HOURS and up.largest > 1
    rate = Scale.PERCENT if largest[Unit.RATE] > 1 else Scale.SHARE
    if largest[Unit.UNSTATED] <= 1:
        unstated = Scale.SHARE if up.unit is Unit.UNSTATED else rate
    elif largest[Unit.UNSTATED] > 100 or up_in_hours or possessed.min() < AIRCRAFT_MONTH:
        unstated = Scale.HOURS
    else:
        unstated = Scale.PERCENT
    hours = Scale.SHARE if up.unit is Unit.HOURS and 0 < largest[Unit.HOURS] <= 1 else Scale.HOURS
    by_unit = {Unit.HOURS: hours, Unit.RATE: rate, Unit.UNSTATED: unstated}
    scaled = {figure: Scale.HOURS if figure.largest > 1 else Scale.SHARE for figure in statuses}
    return scaled | {figure: by_unit[figure.unit] for figure in unscaled}


def _readings(table: Table, likeliest: _Reading) -> Iterator[_Reading]:
    """Every way to read the columns, the likeliest first. Those of one unit and one size are read alike."""
    groups: dict[tuple[Unit, bool], list[Figure]] = {}
    for figure in likeliest:
        if not _is_scaled(table, figure) and 0 < figure.largest <= 100 and figure.unit is not Unit.HOURS:
            groups.setdefault((figure.unit, figure.largest <= 1), []).append(figure)

    def choices(unit: Unit, up_to_one: bool, figures: list[Figure]) -> list[Scale]:
        never_tiny = any(figure.is_never_tiny for figure in figures)
        rates = (
            [Scale.SHARE, *[Scale.PERCENT] * (not never_tiny)] if up_to_one else [Scale.PERCENT, Scale.EITHER]
        )
        return list(dict.fromkeys([likeliest[figures[0]], *rates, *[Scale.HOURS] * (unit is Unit.UNSTATED)]))

    for scales in product(*(choices(*key, figures) for key, figures in groups.items())):
        yield likeliest | {
            f: scale for figures, scale in zip(groups.values(), scales, strict=True) for f in figures
        }


def _judge_untested(table: Table, reading: _Reading, up: Figure, places: list[str]) -> None:
    """With one cause left out, no sum would show that 0.22 among hours or percentages was meant as 22%."""
    for figure, scale in reading.items():
        if _is_scaled(table, figure):
            continue
        as_shares = table.settings.remedy(f"{figure.name}_scale", "1")
        remedy = f"give both supply and maintenance, or {as_shares} for shares"
        if scale is Scale.HOURS and 0 < figure.largest < 1:
            raise InputError(
                f"{quoted(figure.header)} is under one hour in every month. To settle what it is, {remedy}."
            )
        if scale is Scale.PERCENT and figure.is_never_tiny and 0 < figure.largest < 1:
            raise InputError(
                f"{quoted(figure.header)} is under 1 in every month, beside rates in percent. To settle what "
                f"it is, {remedy}."
            )
        if scale is not Scale.SHARE and figure.is_never_tiny and figure.largest > 1:
            refuse_mixed_scales(
                figure, places, below=1 if figure is up else min(1, _STEEPEST_FALL * figure.largest)
            )
        if (
            scale is Scale.HOURS
            and figure.unit is Unit.UNSTATED
            and figure.is_never_tiny
            and 1 < figure.largest <= 100
        ):
            _doubt_scale(table, figure, Scale.HOURS, Scale.PERCENT)


def _doubt_scale(table: Table, figure: Figure, taken: Scale, other: Scale) -> None:
    factors = {Scale.HOURS: "1", Scale.SHARE: "1", Scale.PERCENT: "0.01", Scale.EITHER: "0.01"}
    table.account.doubt(
        f"{quoted(figure.header)} is read as {taken.value}, and would also add up as {other.value}. To say "
        f"which, {table.settings.remedy(f'{figure.name}_scale', factors[taken])} or {factors[other]}.",
        figure.position,
    )


def _in_hours(reading: _Reading, possessed: Floats, places: list[str]) -> dict[str, Floats]:
    """Each status in hours. Where a report has its hours and its rate too, they must agree."""
    columns: dict[str, tuple[Figure, Floats]] = {}
    for figure in sorted(reading, key=lambda figure: figure.unit is Unit.RATE):
        worth = {
            Scale.HOURS: np.ones_like(possessed),
            Scale.SHARE: possessed,
            Scale.PERCENT: possessed / 100,
            Scale.EITHER: possessed / np.where(figure.values > 1, 100, 1),
        }[reading[figure]]
        hours = figure.values * np.where(figure.percent_signs, possessed, worth)
        first, known = columns.get(figure.name, (figure, hours))
        for index in np.flatnonzero(np.abs(hours - known) > HOURS_TOLERANCE * possessed):
            raise RangeError(
                f"{places[index]}: {first.header} comes to {known[index]:,.1f} hours, but {figure.header} to "
                f"{hours[index]:,.1f}. Correct one, or list it in ignore_columns."
            )
        columns[figure.name] = first, np.where(np.isnan(known), hours, known)

    totals = {STATUS_OF[name][0]: hours for name, (_, hours) in columns.items() if not STATUS_OF[name][1]}
    for name, (figure, hours) in columns.items():
        status, airworthy = STATUS_OF[name]
        if airworthy and status not in totals:
            raise InputError(
                f"The report has {quoted(figure.header)} without {status}. Add it, or list that in "
                "ignore_columns."
            )
        if airworthy:
            totals[status] = totals[status] + np.nan_to_num(hours)
    return totals
