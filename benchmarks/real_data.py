"""Real data that cannot ship, in a ``shared`` folder beside the checkout."""

from pathlib import Path
from typing import Any

import numpy as np
from python_calamine import CalamineWorkbook

from benchmarks.harness import Skip
from cannibal_core.checks import Floats
from cannibal_core.kits import KitModel, Parts, Scenario

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"
RAF = DATA / "raf_demand.xls"


def skip_without_data() -> None:
    if not RAF.is_file():
        raise Skip("the real data in ../shared/data is absent")


def raf_rows() -> list[list[Any]]:
    """The Royal Air Force sheet as it is: a header row and 5,000 parts."""
    return CalamineWorkbook.from_path(RAF).get_sheet_by_index(0).to_python()


def raf_arrays() -> tuple[Floats, Floats]:
    """Its prices and its 5,000 x 84 block of monthly demand."""
    body = raf_rows()[1:]
    return np.array([row[3] for row in body], float), np.array([row[4:88] for row in body], float)


def model_of(columns: dict[str, Any], **settings: Any) -> KitModel:
    """A kit model of parts named P0, P1 ..."""
    names = [f"P{i}" for i in range(len(columns["unit_cost"]))]
    return KitModel(Parts(part=names, **columns), Scenario(**settings))
