"""A deployment with resupply keeps its confidence on real demand. ``benchmarks.replay`` has more."""

import numpy as np
import pytest

from benchmarks.replay import fleets, replay
from tests.shared import needs_data


@needs_data
@pytest.mark.slow
def test_six_months_with_resupply_are_within_five_points():
    found = [replay(fleet, 0, 30, 0, 0, 0.9) for fleet in fleets(8)]
    promised, kept, *_ = np.mean(found, axis=0)
    assert promised == pytest.approx(0.9, abs=1e-3) and kept == pytest.approx(promised, abs=0.05)
