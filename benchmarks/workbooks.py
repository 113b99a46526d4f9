"""The workbooks' speed: beside the first release, beside LibreOffice, and after a change of goal.

The release's times and ours are those of the whole command, from the start of Python.
"""

import tempfile
import time
from functools import partial
from pathlib import Path

import templates
from benchmarks.books import Shown, edited, planted
from benchmarks.deployment import without_a_refit
from benchmarks.harness import Result, Run, Skip, faster, measure, two_digits
from benchmarks.real_data import RAF, skip_without_data
from benchmarks.releases import ROOT, cannibal, release
from cannibal_hosts.files.xlsx.book import Book
from cannibal_hosts.files.xlsx.compare import differences
from cannibal_hosts.files.xlsx.results import Calculation
from cannibal_hosts.libreoffice import convert, office
from cannibal_hosts.recalculate import calculate
from udfs.reading.cache import forget

TIMES = 2
_RAF_SETTINGS = ("history_from=JAN96", "history_to=DEC02", "period_days=30.4375")


def _against_release(job: str, *arguments: object, repeats: int) -> Result:
    """A command that writes a kit workbook.

    The forecast has changed since the release, and with it the cost. So the two agree where their kits have
    the same chance and as many parts, which both versions keep in the same cells.
    """

    def timed(tree: Path, output: Path) -> Run:
        run = measure(
            partial(cannibal, tree, *arguments, "-o", output), repeats, memory=False, clock=time.perf_counter
        )
        shown = Shown(output.read_bytes())
        return Run(run.seconds, None, (round(shown["Start!B9"], 2), shown["Start!B13"]))

    with release("1.0") as released:
        ours = timed(ROOT, released / "ours.xlsx")
        peer = timed(released, released / "released.xlsx")
    return faster(job, ours, "version 1.0", peer, TIMES, ours.answer == peer.answer)


def released_kit() -> Result:
    workbook = ROOT / "tests" / "fixtures" / "1.0" / "kit.xlsx"
    return _against_release("cannibal calc on the released kit.xlsx", "calc", workbook, repeats=3)


def real_parts() -> Result:
    skip_without_data()
    settings = [word for setting in _RAF_SETTINGS for word in ("--set", setting)]
    return _against_release(
        "cannibal kit -o on 5,000 real parts", "kit", RAF, "--target", 0.9, *settings, repeats=1
    )


def new_goal() -> Result:
    data = templates.shipped("deployment")
    changed = edited(data, {"confidence_goal": 0.95})

    def agree(after: Calculation, before: Calculation) -> bool:
        return not after.errors() and Shown(changed, after)["best_cost"] > Shown(data, before)["best_cost"]

    return without_a_refit(
        "deployment.xlsx after a change of goal",
        partial(calculate, changed),
        "its first calculation",
        partial(calculate, data),
        agree,
    )


def recalculation(name: str) -> Result:
    """LibreOffice's time includes its start."""
    if office.find_soffice() is None:
        raise Skip(office.MISSING)
    data = planted(templates.shipped(name))
    ours = measure(lambda: forget() or calculate(data), 2, clock=time.perf_counter)
    with tempfile.TemporaryDirectory() as folder:
        peer = measure(
            partial(convert.convert, convert.private_profile(Path(folder)), data),
            2,
            memory=False,
            clock=time.perf_counter,
        )
    agree = not differences(Book(peer.answer), ours.answer)
    measured = f"{two_digits(peer.seconds / ours.seconds)} times as fast"
    return Result(f"{name}.xlsx, embedded engine", "LibreOffice", ours, peer, measured, "none", True, agree)


JOBS = [released_kit, real_parts, new_goal, *(partial(recalculation, name) for name in templates.NAMES)]
