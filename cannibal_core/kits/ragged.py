"""Lists of unequal length in one flat array. List i runs from ``starts[i]`` to ``starts[i + 1]``."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from cannibal_core.checks import Ints

#: The numbers worked on at once: enough to hide numpy's overhead, and few enough to stay in the cache.
BATCH = 100_000
_BANDS_PER_DOUBLING = 2  # Lists within a factor of 1.41 are padded to one length.
_FEWEST_ROWS = 200  # A recurrence runs across the rows, and is slow with few of them.
_MOST_NUMBERS = 5_000_000  # But memory comes first.


def starts_of(lengths: ArrayLike) -> Ints:
    """Where lists of these lengths start, and where the last one ends.

    >>> starts_of([2, 3]).tolist()
    [0, 2, 5]
    """
    counts = np.asarray(lengths, dtype=np.int64)
    starts = np.zeros(counts.size + 1, dtype=np.int64)
    counts.cumsum(out=starts[1:])
    return starts


def spread(lengths: Ints) -> tuple[Ints, Ints]:
    """For each entry: its list, and its position in that list.

    >>> [numbers.tolist() for numbers in spread(np.array([2, 3]))]
    [[0, 0, 1, 1, 1], [0, 1, 0, 1, 2]]
    """
    return np.repeat(np.arange(lengths.size), lengths), runs(np.zeros_like(lengths), lengths)


def runs(firsts: Ints, lengths: Ints) -> Ints:
    """Runs of whole numbers, one after the other.

    >>> runs(np.array([10, 20]), np.array([2, 3])).tolist()
    [10, 11, 20, 21, 22]
    """
    shift = (firsts - starts_of(lengths)[:-1]).repeat(lengths)
    return np.arange(shift.size) + shift


def gather(starts: Ints, lists: Ints) -> tuple[Ints, Ints]:
    """Some of the lists, one after the other: their new starts, and where each entry was.

    >>> [numbers.tolist() for numbers in gather(np.array([0, 2, 5]), np.array([1, 0]))]
    [[0, 3, 5], [2, 3, 4, 0, 1]]
    """
    lengths = starts[lists + 1] - starts[lists]
    return starts_of(lengths), runs(starts[lists], lengths)


def padded(starts: Ints, lists: Ints) -> Ints:
    """The entries of some of the lists, a row each. A short row repeats its last.

    >>> padded(np.array([0, 2, 5]), np.array([0, 1])).tolist()
    [[0, 1, 1], [2, 3, 4]]
    """
    first, last = starts[lists, None], starts[lists + 1, None] - 1
    return np.asarray(np.minimum(first + np.arange((last - first).max() + 1), last))


def batches(lengths: Ints, rows: Ints) -> Iterator[Ints]:
    """Lists of much the same length, a few at a time. List i takes ``rows[i]`` rows of that length."""
    if not lengths.size:
        return
    if lengths.max() * rows.sum() <= BATCH // 2:
        yield np.arange(lengths.size)
        return
    band = np.ceil(_BANDS_PER_DOUBLING * np.log2(lengths))
    for key in np.unique(band):
        lists = np.flatnonzero(band == key)
        longest = int(lengths[lists].max())
        most_rows = max(BATCH // longest, min(_MOST_NUMBERS // longest, _FEWEST_ROWS), 1)
        batch = starts_of(rows[lists])[:-1] // most_rows
        yield from np.split(lists, np.flatnonzero(np.diff(batch)) + 1)
