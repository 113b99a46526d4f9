"""Readiness and cannibalization (Hoover, Jondrow, Trost and Ye 2002; Mangara 2017, section 2)."""

from cannibal_core.readiness.model import (
    cann,
    cann_af,
    cann_share,
    cann_wait,
    cwt_max,
    fmc,
    fmc_goal,
    fmc_max,
    ge_min,
    msrt,
)
from cannibal_core.readiness.sensitivity import Sensitivity, cann_sensitivity
from cannibal_core.readiness.simulation import Spell, fmc_sim, fmc_timeline

__all__ = [
    "Sensitivity",
    "Spell",
    "cann",
    "cann_af",
    "cann_sensitivity",
    "cann_share",
    "cann_wait",
    "cwt_max",
    "fmc",
    "fmc_goal",
    "fmc_max",
    "fmc_sim",
    "fmc_timeline",
    "ge_min",
    "msrt",
]
