"""Trimming a range, against numpy's bounds of its filled cells."""

import numpy as np
import pytest

from udfs.reading.values.grids import filled_rows, trimmed


@pytest.mark.parametrize("seed", range(20))
def test_trimming_keeps_every_filled_cell_and_nothing_beyond(seed):
    generator = np.random.default_rng(seed)
    filled = generator.random((12, 12)) < 0.06
    filled[0, 3] = True
    blanks = generator.choice(np.array([None, "", " "]), filled.shape, p=[0.9, 0.05, 0.05])
    grid = np.where(filled, 0.0, blanks).tolist()
    rows, columns = filled.nonzero()
    assert list(filled_rows(grid)) == sorted(set(rows))
    assert trimmed(grid) == [row[: columns.max() + 1] for row in grid[: rows.max() + 1]]
