"""A sign of life during long work, at a terminal only."""

import contextlib
import sys
from collections.abc import Callable, Iterator

from rich.console import Console
from rich.progress import Progress, SpinnerColumn, TextColumn, TimeElapsedColumn


@contextlib.contextmanager
def progress(first: str) -> Iterator[Callable[[str], None]]:
    """Yields a function that names the next step."""
    columns = SpinnerColumn("line"), TextColumn("{task.description}", markup=False), TimeElapsedColumn()
    with Progress(
        *columns, console=Console(stderr=True), transient=True, disable=not sys.stderr.isatty()
    ) as display:
        task = display.add_task(first)
        yield lambda step: display.update(task, description=step, refresh=True)
