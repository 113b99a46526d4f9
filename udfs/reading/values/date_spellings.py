"""One date as people and supply systems spell it, with every day that it could mean.

``dates.py`` chooses between those for a whole column. dateutil would guess for each cell alone, and takes no
Julian dates.
"""

import datetime
import enum
import re

from udfs.cells import Cell, text_of

#: A date outside these years is a slip of the keyboard, or no date at all.
FIRST_YEAR, LAST_YEAR = 1950, 2099
#: 1 January 1990. From here a number of five digits is a spreadsheet's serial number, and below it a Julian
#: date such as 25031. As a serial number that would be a day in 1968.
FIRST_SERIAL = 32_874
SERIAL_EPOCH = datetime.date(1899, 12, 30).toordinal()
LAST_SERIAL = datetime.date(LAST_YEAR, 12, 31).toordinal() - SERIAL_EPOCH
_CENTURY_PIVOT = 69  # As in POSIX: 68 is 2068, and 69 is 1969.
_LONGEST = 80
_TIMED_LENGTHS = range(len("45688.5"), _LONGEST)
_SECONDS_A_DAY = 86_400
_MONTH_NAMES = (
    "january januar janvier janv enero ene janeiro",
    "february februar février févr fév febrero fevereiro fev",
    "march märz mär mrz mars marzo março",
    "april avril avr abril abr",
    "may mai mayo maio",
    "june juni juin junio junho",
    "july juli juillet juil julio julho",
    "august août agosto ago",
    "september sept septembre septiembre setembro set",
    "october oktober okt octobre octubre outubro out",
    "november novembre noviembre novembro",
    "december dezember dez décembre déc diciembre dic dezembro",
)
#: Each month's number by its names, and by the first three letters of its English one.
MONTHS = {
    name: number for number, names in enumerate(_MONTH_NAMES, 1) for name in [names[:3], *names.split()]
}


class Style(enum.Enum):
    """How a spelling is read. The value is how a message says so."""

    CERTAIN = "as written"
    MONTH = "as whole months"
    SERIAL = "as serial numbers"
    JULIAN = "as Julian dates"
    FISCAL = "as a year and a numbered month"  # SAP's 2025001.
    DAY_FIRST = "day first"
    MONTH_FIRST = "month first"
    YEAR_FIRST = "year first"
    YEAR_MONTH = "as a year and a month"


#: The day that a spelling means in each style that fits it, as ``datetime.date.toordinal`` counts days.
Readings = dict[Style, int]

_WEEKDAY = re.compile(
    r"\b(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?\b|(?<=\d)(st|nd|rd|th)\b|\b(of|at)\b|(星期|周).|[年月日]"
)
_ZONE = r"(?: ?(?:[a-z]|utc|gmt|[a-z]{1,3}t)\b)?(?: ?[-+]\d\d?(?::?\d\d)?)?"
_SECONDS = r"(?P<second>[0-5]\d)(?:[.,:]\d+)?"
_CLOCKS = (
    # 14:30, 2:30:15.250 PM, T14:30:00+01:00, and SAS's 31JAN2025:14:30:00
    re.compile(
        rf"[ t:_](?P<hour>[01]?\d|2[0-4]):(?P<minute>[0-5]\d)(?::{_SECONDS})?"
        rf"(?: ?(?P<half>[ap])\.?m\b\.?)?{_ZONE}(?= \d{{4}}$|$)"
    ),
    # Oracle's 02.30.00.000000 PM, and the 1430Z or T143000 that follows a whole date
    re.compile(
        rf"(?<=.{{7}}\d)[ t-](?P<hour>[01]\d|2[0-4])\.?(?P<minute>[0-5]\d)(?:\.?{_SECONDS})?"
        rf"(?: ?(?P<half>[ap])m\b)?{_ZONE}$"
    ),
    # 2 PM
    re.compile(rf" (?P<hour>0?[1-9]|1[0-2])(?P<minute>)(?P<second>) ?(?P<half>[ap])\.?m\b\.?{_ZONE}$"),
    # 14:30 before the date
    re.compile(
        rf"^(?P<hour>[01]?\d|2[0-4]):(?P<minute>[0-5]\d)(?::{_SECONDS})?(?: ?(?P<half>[ap])m)?,? (?=.{{6}})"
    ),
    # 202501311430 and 20250131143000
    re.compile(rf"(?<=^\d{{8}})(?P<hour>[01]\d|2[0-4])(?P<minute>[0-5]\d)(?:{_SECONDS})?(?P<half>){_ZONE}$"),
)
_SERIAL_WITH_TIME = re.compile(r"[0-9]{5}[.,][0-9]+")
_DATE_TIME_GROUP = re.compile(
    r"(\d\d)(?:[01]\d|2[0-3])[0-5]\d ?[a-z] ?([a-z]{3}) ?(\d\d|\d{4})"
)  # 311430ZJAN25
_MONTH_AND_NUMBER = re.compile(r"\D+\d+")
_FIELDS = re.compile(r"[0-9]+|[^\W\d_]+|[^\s,./'\u2019\u2010-\u2015-]")


def split_time(cell: Cell) -> tuple[Cell, float]:
    """A cell without its time of day, and that time as a share of a day.

    A time zone is not converted: a transaction belongs to the day that is written.

    >>> split_time("31-JAN-25 6:00 PM EST"), split_time(45688.25)
    (('31-jan-25', 0.75), (45688.0, 0.25))
    """
    if isinstance(cell, datetime.datetime):
        midnight = datetime.datetime(cell.year, cell.month, cell.day)
        return midnight, (cell - midnight).seconds / _SECONDS_A_DAY
    if isinstance(cell, float) and FIRST_SERIAL <= cell < LAST_SERIAL + 1:
        return divmod(cell, 1)
    text = " ".join(text_of(cell).lower().split())
    if len(text) not in _TIMED_LENGTHS:
        return cell, 0.0
    for clock in _CLOCKS:
        if time := clock.search(text):
            day = text[: time.start()] + text[time.end() :]
            # The 2024 of "February 13 2024" is no time, though "February 13" could be a month of 2013.
            return (cell, 0.0) if _MONTH_AND_NUMBER.fullmatch(day) else (day, _share_of_day(time))
    if _SERIAL_WITH_TIME.fullmatch(text) and FIRST_SERIAL <= int(text[:5]) <= LAST_SERIAL:
        return split_time(float(text.replace(",", ".")))
    return cell, 0.0


def read_day(cell: Cell, julian: bool = False) -> Readings:
    """The days that a cell without a time could mean: none if it is no date.

    ``julian`` says that five digits are a Julian date, whatever their size.

    >>> [style.name for style in read_day("01/02/2025")]
    ['DAY_FIRST', 'MONTH_FIRST']
    """
    if isinstance(cell, datetime.datetime):
        return {Style.SERIAL: cell.toordinal()} if FIRST_YEAR <= cell.year <= LAST_YEAR else {}
    text = " ".join(text_of(cell).lower().split())
    if len(text) > _LONGEST or text.startswith("-") or (isinstance(cell, float) and not cell.is_integer()):
        return {}
    if group := _DATE_TIME_GROUP.fullmatch(text):
        text = " ".join(group.groups())
    fields = _FIELDS.findall(_WEEKDAY.sub(" ", text))
    numbers = [field for field in fields if field.isascii() and field.isdigit()]
    words = [field for field in fields if field not in numbers]
    if len(words) == 1 and words[0] in MONTHS:
        lacks_year = len(numbers) == 1 and len(numbers[0]) <= 2 and fields[0] == numbers[0]  # 31-Jan
        return {} if lacks_year else _with_month_name(str(MONTHS[words[0]]), numbers)
    if words or not 1 <= len(numbers) <= 3:
        return {}
    if len(numbers) == 1:
        return _run_of_digits(numbers[0], julian)
    return _two_numbers(*numbers) if len(numbers) == 2 else _three_numbers(*numbers)


def julian_day(year: int, day: int) -> Readings:
    """The ``day`` of a year, counted from 1."""
    if not FIRST_YEAR <= year <= LAST_YEAR:
        return {}
    ordinal = datetime.date(year, 1, 1).toordinal() + day - 1
    return {Style.JULIAN: ordinal} if datetime.date.fromordinal(ordinal).year == year else {}


def _share_of_day(time: re.Match[str]) -> float:
    hour = int(time["hour"])
    if time["half"]:
        hour = hour % 12 + 12 * (time["half"] == "p")
    seconds = 3600 * hour + 60 * int(time["minute"] or 0) + int(time["second"] or 0)
    return min(seconds, _SECONDS_A_DAY - 1) / _SECONDS_A_DAY  # 24:00 is still the day that is written.


def _with_month_name(month: str, numbers: list[str]) -> Readings:
    """Jan-25, 31-JAN-25, January 31, 2025 and 2025-Jan-31."""
    if len(numbers) == 1:
        return _day(Style.MONTH, numbers[0], month, "1")
    if len(numbers) != 2:
        return {}
    day, year = reversed(numbers) if len(numbers[0]) == 4 else numbers
    return _day(Style.CERTAIN, year, month, day)


def _run_of_digits(digits: str, julian: bool) -> Readings:
    size = len(digits)
    if size == 5 and FIRST_SERIAL <= int(digits) <= LAST_SERIAL and not julian:
        return {Style.SERIAL: SERIAL_EPOCH + int(digits)}
    if size in (5, 7):
        return _year_and_number(digits[:-3], digits[-3:])
    if size == 6:
        whole_month = _day(Style.YEAR_MONTH, digits[:4], digits[4:], "1")
        return whole_month | _three_numbers(digits[:2], digits[2:4], digits[4:])
    if size != 8:
        return {}
    year_first = _day(Style.CERTAIN, digits[:4], digits[4:6], digits[6:])
    return year_first or _three_numbers(digits[:2], digits[2:4], digits[4:])


def _year_and_number(year: str, number: str) -> Readings:
    fiscal = _day(Style.FISCAL, year, number.removeprefix("0"), "1") if len(year) == 4 else {}
    return julian_day(full_year(year), int(number)) | fiscal


def _two_numbers(first: str, second: str) -> Readings:
    """2025-031, 2025-01 and 01/2025."""
    if len(second) == 3:
        return _year_and_number(first, second)
    if len(first) == 3:  # 001.2025
        return _day(Style.FISCAL, second, first.removeprefix("0"), "1") if len(second) == 4 else {}
    year, month = (first, second) if len(first) == 4 else (second, first)
    return _day(Style.MONTH, year, month, "1") if len(year) == 4 else {}


def _three_numbers(first: str, second: str, third: str) -> Readings:
    if len(first) == 4:
        return _day(Style.CERTAIN, first, second, third)
    return (
        _day(Style.DAY_FIRST, third, second, first)
        | _day(Style.MONTH_FIRST, third, first, second)
        | _day(Style.YEAR_FIRST, first, second, third)
    )


def full_year(digits: str) -> int:
    """Of two digits or four, and else 0."""
    if len(digits) == 2:
        return int(digits) + (1900 if int(digits) >= _CENTURY_PIVOT else 2000)
    return int(digits) if len(digits) == 4 else 0


def _day(style: Style, year: str, month: str, day: str) -> Readings:
    if not FIRST_YEAR <= full_year(year) <= LAST_YEAR or max(len(month), len(day)) > 2:
        return {}
    try:
        return {style: datetime.date(full_year(year), int(month), int(day)).toordinal()}
    except ValueError:
        return {}
