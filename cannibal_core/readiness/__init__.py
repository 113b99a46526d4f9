"""Readiness and cannibalization (Hoover, Jondrow, Trost and Ye 2002; Mangara 2017, section 2)."""

from cannibal_core.readiness.cautions import fmc_warnings
from cannibal_core.readiness.fit import Fit, cann_needed, fmc_fit
from cannibal_core.readiness.holes import Condition, Hole
from cannibal_core.readiness.levers import Driver, Lever, Levers, fmc_drivers, fmc_levers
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
from cannibal_core.readiness.plan import ON_ORDER, Move, Option, UnprovenError, cann_options, cann_plan
from cannibal_core.readiness.report import Month, Report
from cannibal_core.readiness.sensitivity import Sensitivity, cann_sensitivity
from cannibal_core.readiness.shortages import Shortage
from cannibal_core.readiness.simulation import Spell, fmc_sim, fmc_timeline
from cannibal_core.readiness.standing import Today, today
from cannibal_core.readiness.statuses import Hours, split_hours

__all__ = [
    "ON_ORDER",
    "Condition",
    "Driver",
    "Fit",
    "Hole",
    "Hours",
    "Lever",
    "Levers",
    "Month",
    "Move",
    "Option",
    "Report",
    "Sensitivity",
    "Shortage",
    "Spell",
    "Today",
    "UnprovenError",
    "cann",
    "cann_af",
    "cann_needed",
    "cann_options",
    "cann_plan",
    "cann_sensitivity",
    "cann_share",
    "cann_wait",
    "cwt_max",
    "fmc",
    "fmc_drivers",
    "fmc_fit",
    "fmc_goal",
    "fmc_levers",
    "fmc_max",
    "fmc_sim",
    "fmc_timeline",
    "fmc_warnings",
    "ge_min",
    "msrt",
    "split_hours",
    "today",
]
