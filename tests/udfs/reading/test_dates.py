"""Dates in a log, against the standard library's own spelling of known days."""

import datetime
import random

import pytest

from cannibal_core import InputError
from udfs.reading.values.dates import read_dates

START = datetime.datetime(2023, 11, 1)
MOMENTS = [START + datetime.timedelta(seconds=s) for s in random.Random(1).sample(range(60_000_000), 150)]
FORMATS = """%Y-%m-%d|%Y/%m/%d|%Y.%m.%d|%Y%m%d|%y%m%d|%d%m%Y|%m%d%Y|%d/%m/%Y|%m/%d/%Y|%d.%m.%Y|%d-%m-%Y
%d/%m/%y|%m/%d/%y|%y/%m/%d|%d-%b-%y|%d-%b-%Y|%d%b%Y|%d%b%y|%d %B %Y|%b %d, %Y|%B %d %Y|%Y-%b-%d
%A, %B %d, %Y|%y%j|%Y%j|%Y-%j|%y-%j|%d%H%MZ%b%y|%d%H%MZ %b %Y|%Y%m%d%H%M%S|%Y%m%d%H%M"""
TIMED_FORMATS = """%Y-%m-%d %H:%M:%S|%Y-%m-%dT%H:%M:%SZ|%Y-%m-%dT%H:%M:%S.%f-08:00|%Y-%m-%d %H:%M:%S +0530
%m/%d/%Y %I:%M:%S %p|%d/%m/%Y %H:%M:%S UTC|%d.%m.%Y, %H:%M:%S|%d%b%Y:%H:%M:%S|%a, %d %b %Y %H:%M:%S GMT
%a %b %d %H:%M:%S EST %Y|%d-%b-%y %I.%M.%S.%f %p|%Y%m%dT%H%M%SZ|%b %d %Y %I:%M:%S%p"""


def formats(text):
    return text.replace("\n", "|").split("|")


def days(cells, header="", near=None):
    return read_dates(cells, lambda index: f"Row {index + 1}", header, near).days.astype(str).tolist()


YEAR_OF_TEXTS = [f"20/{month}/2025" for month in range(1, 13)]
EXPECTED = [moment.date().isoformat() for moment in MOMENTS]


@pytest.mark.parametrize("pattern", [*formats(FORMATS), "%d %b %y %H%ML", "%Y-%m-%d %H:%M"])
def test_spellings(pattern):
    texts = [moment.strftime(pattern) for moment in MOMENTS]
    assert days(texts) == days([f" {text.upper()}\xa0" for text in texts]) == EXPECTED
    if pattern.startswith(("%Y", "%y")) and texts[0].isdigit():
        assert days(list(map(float, texts))) == EXPECTED


@pytest.mark.parametrize("pattern", formats(TIMED_FORMATS))
def test_times_are_kept_and_zones_never_move_the_day(pattern):
    column = read_dates([moment.strftime(pattern) for moment in MOMENTS], str)
    assert column.days.astype(str).tolist() == EXPECTED
    assert (column.times * 86_400).round().tolist() == [(moment - START).seconds for moment in MOMENTS]


def test_cells_and_serial_numbers():
    serials = [(moment - datetime.datetime(1899, 12, 30)) / datetime.timedelta(1) for moment in MOMENTS]
    assert days(MOMENTS) == days(serials) == days([f"{serial:.6f}" for serial in serials]) == EXPECTED
    mixed = [MOMENTS[0], serials[1], EXPECTED[2], str(int(serials[3])), "31/01/2025", "1/2/2025"]
    assert days(mixed) == [*EXPECTED[:4], "2025-01-31", "2025-02-01"]


@pytest.mark.parametrize(
    ("cells", "header", "expected"),
    [
        (["1/2/2025", "1/13/2025"], "", ["2025-01-02", "2025-01-13"]),
        (["1/2/2025", "13/1/2025"], "", ["2025-02-01", "2025-01-13"]),
        (["1/1/2025", "2/2/2025"], "", ["2025-01-01", "2025-02-02"]),
        (["1/2/2025"], "Date (DD/MM/YYYY)", ["2025-02-01"]),
        (["1/2/25"], "date mm/dd/yy", ["2025-01-02"]),
        (
            ["2025-01", "Feb-25", "03/2025", "APR96"],
            "",
            ["2025-01-01", "2025-02-01", "2025-03-01", "1996-04-01"],
        ),
        ([202501.0, 202412.0], "", ["2025-01-01", "2024-12-01"]),
        (["March 1st, 2025", "2. Mai 2025"], "", ["2025-03-01", "2025-05-02"]),
        (["33001", "96366"], "Julian date", ["2033-01-01", "1996-12-31"]),
    ],
)
def test_columns(cells, header, expected):
    assert days(cells, header) == expected


def test_a_julian_date_of_four_digits_takes_the_nearest_decade():
    found = days(["9365", 31.0, "1032"], "Julian date", near=datetime.date(2021, 3, 1))
    assert found == ["2019-12-31", "2020-01-31", "2021-02-01"]


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        (["01/01/2025", "01/02/2025"], "Row 2 .* could be 2025-02-01 or 2025-01-02"),
        (["13/01/2025", "01/14/2025"], 'Row 2 .* cannot be read day first, as "13/01/2025" must be'),
        (["25/01/03", "25/02/07"], "could be 2003-01-25 or 2025-01-03"),
        ([datetime.datetime(2025, 5, 1), "13/01/2025"], "may have swapped day and month"),
        (
            [*(datetime.datetime(2025, month, 6) for month in range(2, 8)), *YEAR_OF_TEXTS],
            "may have swapped day and month",
        ),
        ([45688.0, 25031.0], "Julian date or a serial number"),
        (["5031"], "lacks its decade"),
        (["2025-01-31", None], "Row 2 is blank"),
        *(
            ([cell], "is no date")
            for cell in ["2025-02-30", "25366", "31 Jan", "soon", "14:30", "2025-01-31 25:00", "0225-01-31"]
        ),
        *(([cell], "is no date") for cell in [True, 12.5, -45688.0, 1e300, datetime.datetime(1900, 1, 1)]),
    ],
)
def test_what_is_not_settled_is_refused(cells, words):
    with pytest.raises(InputError, match=words):
        days(cells)
