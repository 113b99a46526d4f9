"""Build and calculate the quick start in a folder, and print its answers: ``python bootstrap.py demo``."""

import io
import sys
from itertools import dropwhile, takewhile
from pathlib import Path
from typing import Any

import openpyxl

from templates import build, write


def main(folder: Path) -> None:
    data = build("quick_start")
    rows: Any = openpyxl.load_workbook(io.BytesIO(data), data_only=True)["Start"].values
    answers = list(takewhile(lambda row: row[0], dropwhile(lambda row: row[0] != "Answers", rows)))
    for label, value, unit, *_ in answers[1:]:
        print(f"{label:40}{value:>10,.5g}  {unit}")
    print(f"\nThe workbook is {write(folder, 'quick_start', data)}")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
