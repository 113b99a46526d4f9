"""What tests share, such as real data that cannot ship, in a ``shared`` folder beside the checkout."""

from pathlib import Path

import numpy as np
import pytest
from python_calamine import CalamineWorkbook

from cannibal_core.kits import KitModel, Parts, Scenario

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"
RAF = DATA / "raf_demand.xls"
needs_data = pytest.mark.skipif(not DATA.is_dir(), reason="the real data in ../shared/data is absent")


def raf_rows():
    """The Royal Air Force sheet as it is: a header row and 5,000 parts."""
    return CalamineWorkbook.from_path(RAF).get_sheet_by_index(0).to_python()


def raf_arrays():
    """Its prices and its 5,000 x 84 block of monthly demand."""
    body = raf_rows()[1:]
    return np.array([row[3] for row in body], float), np.array([row[4:88] for row in body], float)


def model_of(columns, **settings):
    """A kit model of parts named P0, P1 ..."""
    names = [f"P{i}" for i in range(len(columns["unit_cost"]))]
    return KitModel(Parts(part=names, **columns), Scenario(**settings))
