"""Build the two briefs and the quick start, and print their answers: ``python bootstrap.py demo``."""

import io
import sys
import textwrap
from itertools import dropwhile, takewhile
from pathlib import Path
from typing import Any

import openpyxl

from templates import SHARED, build, shipped, write

#: Each brief's question, and the names of the cells that answer it.
_BRIEFS = {
    "squadron": (
        "We are at 62% FMC with 9 cannibalizations per 100 flight hours. What do we need for 75%?",
        ("headline", "subhead", "moves_sentence"),
    ),
    "deployment": (
        "7 aircraft, 45 days, 12 sorties a day and then 6; resupply from day 10; 12% down for maintenance; "
        "5 must be up. What do we buy?",
        ("headline", "subhead"),
    ),
}
_WIDTH = 100


def main(folder: Path) -> None:
    for name, (question, answers) in _BRIEFS.items():
        data = build(name)
        book = _load(data)
        print(textwrap.fill(question, _WIDTH))
        for answer in answers:
            sheet, cell = next(book.defined_names[answer].destinations)
            print(textwrap.fill(book[sheet][cell].value, _WIDTH, initial_indent="  ", subsequent_indent="  "))
        print(f"  The brief is {write(folder, name, data)}")
        print(f"  The copy to mail is {write(folder / SHARED, name, shipped(name, shared=True))}\n")
    _print_quick_start(folder)


def _print_quick_start(folder: Path) -> None:
    data = build("quick_start")
    from_heading = dropwhile(lambda row: row[0] != "Answers", _load(data)["Start"].values)
    _, *answers = takewhile(lambda row: row[0], from_heading)
    print("The six main formulas, on the papers' examples")
    for label, value, unit, *_ in answers:
        print(f"  {label:40}{value:>10,.5g}  {unit}")
    print(f"  The workbook is {write(folder, 'quick_start', data)}")


def _load(data: bytes) -> Any:
    return openpyxl.load_workbook(io.BytesIO(data), data_only=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
