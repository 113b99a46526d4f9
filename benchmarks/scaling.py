"""Ten times the work. Each answer is checked against one that is known in closed form."""

import io
import math
from collections.abc import Callable
from functools import partial
from typing import Any

import openpyxl

import udfs
from benchmarks.harness import Result, measure, scales
from cannibal_hosts.recalculate import recalculate

Case = tuple[Callable[[], Any], float]


def bill(rows: int) -> Case:
    pairs = [[f"assembly {i // 10}", f"part {i % (rows // 4)}"] for i in range(rows)]
    return partial(udfs.TCCI, pairs), 1 - (rows // 4 - 1) / (rows - 1)


def periods(count: int) -> Case:
    block = [[10.0] * count] * 200  # An order every 4 periods costs 80 + 60.
    return lambda: udfs.LOT_COST(block, 80, 1)[0][0], 140 * count / 4


def cells(rows: int) -> Case:
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for row in range(1, rows + 1):
        book.active.append([float(row), f"=ICC(A{row})", f"=B{row}*50"])
    book.save(saved)
    return lambda: recalculate(saved.getvalue())[1].results[book.active.title, (rows, 3)].values[0], rows


def job(name: str, case: Callable[[int], Case], size: int) -> Result:
    cases = case(size), case(size // 10)
    runs = [measure(cases[0][0]), measure(cases[1][0], batch=10)]
    agree = all(math.isclose(run.answer, expected) for run, (_, expected) in zip(runs, cases, strict=True))
    return scales(name, *runs, agree)


JOBS = [
    partial(job, "TCCI, 200,000 rows", bill, 200_000),
    partial(job, "LOT_COST, 200 x 4,000 periods", periods, 4000),
    partial(job, "calc, 30,000 cells", cells, 10_000),
]
