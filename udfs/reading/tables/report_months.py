"""Which rows of a monthly report are its periods, and what each is called."""

import datetime
import re
from collections import Counter
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from cannibal_core import InputError
from cannibal_core.checks import Floats
from cannibal_core.limits import within
from cannibal_core.notices import Gravity
from cannibal_core.readiness.report import MAX_MONTHS
from cannibal_core.readiness.statuses import POSSESSED
from udfs.cells import Cell, all_blank, is_blank, quoted, text_of
from udfs.reading.table.dated import dates_in
from udfs.reading.table.settings import NONE
from udfs.reading.table.table import Table
from udfs.reading.table.totals import SUM_TOLERANCE, mentions_total
from udfs.reading.tables.report_columns import MONTH
from udfs.reading.values.date_spellings import MONTHS
from udfs.reading.values.numbers import parse, rough_number
from udfs.reading.values.periods import Span, parse_period

#: The figures that add up over rows.
ADDITIVE = (POSSESSED, "flight_hours", "canns")
#: Labels of rows that hold no results, or those of other rows, though they need not add them up.
STANDARD_WORDS = ("goal", "goals", "standard", "standards", "std", "target", "targets")
SUMMARY_WORDS = (
    *("sum", "average", "averages", "avg", "mean", "overall"),
    *("ytd", "fytd", "cytd", "cum", "cumulative"),
)
_STANDARD = re.compile(rf"\b({'|'.join(STANDARD_WORDS)})\b", re.IGNORECASE)
_SUMMARY = re.compile(rf"\b({'|'.join(SUMMARY_WORDS)})\b", re.IGNORECASE)
_LONGER_PERIOD = re.compile(
    r"\b([fc]y ?\d*|q[1-4]|[1-4]q|qtr|quarter|h[12]|year|annual)\b|^(19|20)\d\d$", re.IGNORECASE
)
_SHORTER_PERIOD = re.compile(r"\b(weeks?|wk|w|fortnight|day) ?\d*\b", re.IGNORECASE)
_FISCAL = re.compile(r"\bfy", re.IGNORECASE)
#: A row with this many times the others' possessed hours is no period like them; and one with the first may
#: be none.
_SUSPECT_LENGTH, _OTHER_LENGTH = 2.5, 6
_MONTHS_DIFFER = 0.25  # At most, in their possessed hours, as a share.


@dataclass(frozen=True)
class Period:
    """``place`` is how messages cite it. ``monthly`` is false where its label shows another length.

    ``label`` is the planner's own, where it names no month of the calendar.
    """

    place: str
    date: datetime.date | None
    monthly: bool
    label: str


def choose_month(table: Table) -> None:
    """Without a header for it: the first column before the figures, and of several the one with months."""
    within(len(table.rows), 2 * MAX_MONTHS, "rows for the report", "Select only the report.")
    if table.lacks(MONTH) and table.positions:
        first_figure = min(_figure_places(table) or table.positions.values())
        before = [place for place in table.free if place < first_figure]
        dated = [
            place
            for place in table.free
            if table.entries(place).share(lambda cell: _is_month(_label(cell))) > 1 / 2
        ]
        dated = [place for place in dated if place in before or table.entries(place).are_dates()]
        for place in (dated + before)[:1]:
            table.take(MONTH, place, "It names the rows.")


def _figure_places(table: Table) -> set[int]:
    return {place for name, place in table.positions.items() if name != MONTH}


def _label(cell: Cell) -> str:
    """A date's cell or serial number is named by its month, as a sheet would most likely show it."""
    period = parse_period(cell) if isinstance(cell, float | datetime.datetime) else None
    if period and period.span is Span.DAY:
        return period.start.isoformat()[: 7 if period.start.day == 1 else 10]
    return " ".join(text_of(cell).split())


def _is_date(label: str) -> bool:
    periods = parse_period(label), parse_period(label, day_first=False)
    return any(period and period.span in (Span.DAY, Span.MONTH) for period in periods)


def _is_month(label: str) -> bool:
    return _is_date(label) or _named_month(label) is not None


def _named_month(label: str) -> int | None:
    """The number of the one month whose name it holds."""
    named = _months_named(label)
    return named.pop() if len(named) == 1 else None


def _months_named(label: str) -> set[int]:
    return {MONTHS[word] for word in re.findall(r"[^\W\d]+", label.casefold()) if word in MONTHS}


def _is_other_period(label: str) -> bool:
    """Such as Q1, Week 3 or Apr-Jun."""
    says_so = _LONGER_PERIOD.search(label) or _SHORTER_PERIOD.search(label)
    return bool(parse_period(label) or says_so or len(_months_named(label)) > 1)


def _labels(table: Table) -> dict[int, str]:
    cells = table.cells(table.positions[MONTH]) if MONTH in table else [None] * len(table.rows)
    return dict(zip(table.rows, map(_label, cells), strict=True))


def _sizes(table: Table) -> Floats:
    places = [table.positions[name] for name in ADDITIVE if name in table]
    return np.array([[rough_number(table.grid[row][place]) for place in places] for row in table.rows])


def leave_out_other_rows(table: Table) -> None:
    """Months still to come, notes and standards; and averages, quarters and years beside their months."""
    figures = _figure_places(table)
    empty = [
        row
        for row in table.rows
        if _is_note(table.grid[row]) or all_blank(table.grid[row][p] for p in figures)
    ]
    table.leave_out(empty, "without figures", gravity=None)
    table.leave_out(
        [row for row, label in _labels(table).items() if _STANDARD.search(label)], "standards", Gravity.NOTE
    )
    summaries = [
        row
        for row, label in _labels(table).items()
        if _SUMMARY.search(label) or any(map(_names_total, table.grid[row]))
    ]
    table.leave_out(summaries if len(summaries) < len(table.rows) else [], "totals or averages", Gravity.NOTE)
    labels = _labels(table)
    if any(map(_is_month, labels.values())):
        longer = [
            row for row, label in labels.items() if not _is_month(label) and _LONGER_PERIOD.search(label)
        ]
        table.leave_out(longer, "longer than a month", Gravity.NOTE)
    if table.rows:
        table.leave_out(_roll_ups(table), "totals of several units", Gravity.NOTE)
        _judge_lengths(table)


def _names_total(cell: Cell) -> bool:
    """ "Wing total" under Unit, but no remark that speaks of one."""
    return mentions_total(cell) and len(text_of(cell).split()) <= 2


def _is_note(cells: list[Cell]) -> bool:
    filled = [cell for cell in cells if not is_blank(cell)]
    return len(filled) == 1 and isinstance(filled[0], str) and " " in filled[0] and not parse(filled[0])


def _roll_ups(table: Table) -> list[int]:
    """A wing's row adds up those of its squadrons for the same month, and so is half of that month's sum."""
    sizes, labels = _sizes(table), np.array(list(_labels(table).values()))

    def rolls_up(index: int) -> bool:
        month = sizes[labels == labels[index]]
        has_units = len(month) > 2 and _is_month(labels[index])
        return has_units and np.allclose(2 * sizes[index], month.sum(axis=0), SUM_TOLERANCE)

    return [row for index, row in enumerate(table.rows) if rolls_up(index)]


def _judge_lengths(table: Table) -> None:
    """A year among months, whatever its label. Where a month comes again, the rows are units of any size."""
    labels = [label for label in _labels(table).values() if label]
    if len(table.rows) < 2 or len(set(labels)) < len(labels) or "totals" in table.settings:
        return
    hours = np.nan_to_num(_sizes(table)[:, 0])
    usual = np.sort(hours)[(len(hours) - 1) // 2]
    if not usual > 0:
        return
    steps = np.diff(hours, prepend=0)
    if len(hours) > 2 and np.allclose(steps, steps.mean(), _MONTHS_DIFFER):
        table.account.doubt(
            "Each row has a period's hours more than the last, so they may be totals to date. Give each "
            f"period's own figures. If these are, {table.settings.remedy('totals', NONE)}."
        )
        return
    for index in np.flatnonzero(
        (hours >= _SUSPECT_LENGTH * usual) & (hours < _OTHER_LENGTH * usual)
    ).tolist():
        position = table.positions.get(MONTH, table.positions[POSSESSED])
        table.account.doubt(
            f"{table.place(index)} has {hours[index] / usual:.1f} times the usual hours. If it is no period "
            f"like the others, {table.to_filter(position, table.cells(position)[index])}. If it is, "
            f"{table.settings.remedy('totals', NONE)}."
        )
    too_long = [table.rows[index] for index in np.flatnonzero(hours >= _OTHER_LENGTH * usual).tolist()]
    table.leave_out(
        too_long, "many times the others' hours (the setting totals, at none, keeps it)", Gravity.GRAVE
    )


def periods(table: Table) -> list[Period]:
    labels = list(_labels(table).values())
    places = [
        f"{label[:60]} ({table.row_word.lower()} {row + 1})" if label else f"{table.row_word} {row + 1}"
        for row, label in zip(table.rows, labels, strict=True)
    ]
    _refuse_strays(table, labels, places)
    _refuse_repeats(table, labels, places)
    named = [parse_period(label) for label in labels]
    dates = [period and period.start for period in named]
    if any(parse_period(label) != parse_period(label, day_first=False) for label in labels):
        dates = _settled_dates(table, labels)
    monthly = [_is_month(label) or not _is_other_period(label) for label in labels]
    unclear = [label for label in labels if label and not _is_month(label)]
    if unclear and all(monthly) and "aircraft" not in table.settings:
        table.account.warn(
            Gravity.CHECK,
            f"A row such as {quoted(unclear[0])} is taken for one month, which gives the number of "
            "aircraft. If it is another period, give the setting aircraft.",
        )
    fiscal = [bool(_FISCAL.search(label)) for label in labels]
    if any(is_fiscal and _named_month(label) for label, is_fiscal in zip(labels, fiscal, strict=True)):
        dates = [None] * len(labels)  # Which month begins the fiscal year is unknown.
    own = [
        "" if date and is_month and not is_fiscal else label[:60]
        for label, date, is_month, is_fiscal in zip(labels, dates, monthly, fiscal, strict=True)
    ]
    return list(map(Period, places, dates, monthly, own))


def run_backwards(periods: list[Period]) -> bool:
    """Whether months that have names but no dates stand newest first: Aug, Jul, Jun."""
    named = [_named_month(period.label) for period in periods if period.date is None]
    steps = [(later - earlier) % 12 for earlier, later in pairwise(named) if earlier and later]
    return len(periods) > 1 and steps == [11] * (len(periods) - 1)


def _settled_dates(table: Table, labels: list[str]) -> list[datetime.date | None]:
    """Where day and month could be either way round, the order that gives each row a month of its own."""
    if "date_order" not in table.settings:
        readings = [[parse_period(label, day_first) for label in labels] for day_first in (True, False)]
        whole = [[period.start for period in reading if period] for reading in readings if all(reading)]
        months = [len({(date.year, date.month) for date in dates}) for dates in whole]
        if whole and Counter(months)[max(months)] == 1:
            return list(whole[months.index(max(months))])
        table.account.warn(
            Gravity.CHECK,
            "The dates read both ways, so the rows' own order counts. Set date_order to dmy or mdy.",
        )
        return [None] * len(labels)
    return list(dates_in(table, MONTH, range(len(labels))).days.tolist())


def _refuse_strays(table: Table, labels: list[str], places: list[str]) -> None:
    """Among named months, a row that is no month could be an average, which would count twice."""
    strays = [index for index, label in enumerate(labels) if not _is_month(label)]
    if strays and 2 * len(strays) < len(labels):
        position = table.positions[MONTH]
        remedy = table.to_filter(position, table.cells(position)[strays[0]])
        raise InputError(
            f"{places[strays[0]]} has figures, but is neither a month nor a total. Name its month, or "
            f"{remedy}."
        )


def _refuse_repeats(table: Table, labels: list[str], places: list[str]) -> None:
    """A month may come again for another unit, which a further column then names."""
    figures = _figure_places(table) | table.further.keys()
    others = [place for place in range(len(table.headers)) if place not in figures]
    seen: dict[tuple[Cell, ...], str] = {}
    for row, label, place in zip(table.rows, labels, places, strict=True):
        if (
            _is_date(label)
            and (first := seen.setdefault(tuple(table.grid[row][p] for p in others), place)) != place
        ):
            raise InputError(f"{place} repeats {first}. Keep one, or add a column that names their units.")
    _doubt_revisions(table, labels, [place for place in others if place != table.positions.get(MONTH)])


def _doubt_revisions(table: Table, labels: list[str], others: list[int]) -> None:
    """A few months twice, which nothing but figures tells apart. Units would come in most months."""
    if table.is_chosen(MONTH):
        return
    names = [p for p in others if not table.entries(p).are_numbers() or table.is_elsewhere(p)]
    rows = Counter(
        (label, *(table.grid[row][place] for place in names))
        for row, label in zip(table.rows, labels, strict=True)
        if _is_date(label)
    )
    twice = [label for (label, *_), count in rows.items() if count > 1]
    if 0 < 2 * len(twice) < len(rows):
        table.account.doubt(
            f"{quoted(twice[0])} comes again, and both rows count. If one revises the other, remove that. If "
            f"they are two units, {table.to_use(MONTH, table.positions[MONTH])}."
        )
