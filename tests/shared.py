"""What tests share with the benchmarks, and a mark for those that need the real data."""

import pytest

from benchmarks.real_data import DATA, RAF, model_of, raf_arrays, raf_rows

__all__ = ["DATA", "RAF", "model_of", "needs_data", "raf_arrays", "raf_rows"]

needs_data = pytest.mark.skipif(not DATA.is_dir(), reason="the real data in ../shared/data is absent")
