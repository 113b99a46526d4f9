"""Timing and memory for one job beside its peer.

A module in this folder lists its jobs as ``JOBS``: functions without arguments that return a ``Result``.
"""

import gc
import time
import tracemalloc
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any


class Skip(Exception):
    """A job cannot run here, for the reason given."""


@dataclass(frozen=True)
class Run:
    seconds: float
    peak_bytes: int | None
    answer: Any


@dataclass(frozen=True)
class Result:
    """One row of the report. ``measured`` and ``target`` are worded for a reader: "25 times faster"."""

    job: str
    peer_name: str
    ours: Run
    peer: Run
    measured: str
    target: str
    met: bool
    agree: bool


def measure(
    work: Callable[[], Any],
    repeats: int = 5,
    *,
    memory: bool = True,
    batch: int = 1,
    clock: Callable[[], float] = time.process_time,
) -> Run:
    """The best time of ``repeats`` runs, and the peak of Python and numpy memory in one more.

    A run is the mean of ``batch`` calls. Without that, a short job would be flattered by a lucky moment.
    The time is this process's on the processor, which other jobs on the machine disturb least. Work that is
    done in another process needs the ``clock`` on the wall.
    """
    best, answer, peak = float("inf"), None, None
    for _ in range(repeats):
        gc.collect()
        start = clock()
        for _ in range(batch):
            answer = work()
        best = min(best, (clock() - start) / batch)
    if memory:
        tracemalloc.start()
        work()
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
    return Run(best, peak, answer)


def two_digits(ratio: float) -> str:
    """Times vary too much between runs for a third."""
    return f"{float(f'{ratio:.2g}'):,g}"


def at_most(job: str, ours: Run, peer_name: str, peer: Run, times: float, agree: bool) -> Result:
    """Ours may take at most ``times`` as long as the peer."""
    ratio = ours.seconds / peer.seconds
    measured = f"{two_digits(ratio)} times the time"
    return Result(job, peer_name, ours, peer, measured, f"at most {times:g}", ratio <= times, agree)


def faster(job: str, ours: Run, peer_name: str, peer: Run, times: float, agree: bool) -> Result:
    """Ours must be at least ``times`` as fast as the peer."""
    ratio = peer.seconds / ours.seconds
    measured = f"{two_digits(ratio)} times as fast"
    return Result(job, peer_name, ours, peer, measured, f"at least {times:,g}", ratio >= times, agree)


def scales(job: str, large: Run, small: Run, agree: bool, times: float = 15) -> Result:
    """Ten times the work may take at most ``times`` the time and memory."""
    slower = large.seconds / small.seconds
    larger = (large.peak_bytes or 1) / (small.peak_bytes or 1)
    measured = f"{two_digits(slower)} times the time, {two_digits(larger)} times the memory"
    met = max(slower, larger) <= times
    return Result(job, "a tenth of the work", large, small, measured, f"at most {times:g}", met, agree)
