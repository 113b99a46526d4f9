"""Lists of unequal length in one flat array. List i runs from ``starts[i]`` to ``starts[i + 1]``."""

import numpy as np
from numpy.typing import ArrayLike

from cannibal_core.checks import Ints


def starts_of(lengths: ArrayLike) -> Ints:
    return np.concatenate([[0], np.cumsum(lengths)]).astype(np.int64)


def spread(lengths: Ints) -> tuple[Ints, Ints]:
    """For each entry: its list, and its position in that list."""
    owner = np.repeat(np.arange(lengths.size), lengths)
    return owner, np.arange(owner.size) - starts_of(lengths)[owner]
