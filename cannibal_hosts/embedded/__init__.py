"""The embedded engine: a workbook calculates with no spreadsheet program installed.

It replaces a stored value only where all that the formula uses is known to agree with Excel. ``trusted.py``
is that list. Any other formula keeps its value, and so does whatever reads it.

Whether a formula agrees depends on the values that meet in it: ``A1+1`` does for 5 and "5", but not for
"1,200". No library tells that, so formulas are walked here, and each value is checked on its way.
"""

from openpyxl.utils.datetime import MAC_EPOCH

from cannibal_core import InputError
from cannibal_hosts.embedded.ours import Caller, OurCalls
from cannibal_hosts.embedded.run import Run
from cannibal_hosts.files.xlsx.areas import Area
from cannibal_hosts.files.xlsx.book import Book
from cannibal_hosts.files.xlsx.results import Calculation, Where

#: Each run settles at least one more spill whose size rests on another's.
MAX_RUNS = 30


def calculate(book: Book, *, call: Caller | None = None) -> Calculation:
    """The book is not changed. ``call`` stands in for ``udfs.evaluate`` in each call of our functions."""
    ours = OurCalls(call, from_1904=book.epoch == MAC_EPOCH)
    spills: dict[Where, Area] = {}
    for _ in range(MAX_RUNS):
        run = Run(book, ours, spills)
        if not run.outgrown:
            return run.calculation
    raise InputError("The sizes of the workbook's spilled results depend on themselves. Break that circle.")
