"""Commonality, cannibalization potential and inventory cost (de Oliveira and Ghobbar 2010)."""

from cannibal_core.inventory.commonality import parent_counts, tcci
from cannibal_core.inventory.cost import epp, icc, tic, tici
from cannibal_core.inventory.demand import adi, cv2, demand_class, vmr
from cannibal_core.inventory.lots import METHODS, lot_cost, lot_plan
from cannibal_core.inventory.potential import lambda_curve, lambda_pot, waiting_shares

__all__ = [
    "METHODS",
    "adi",
    "cv2",
    "demand_class",
    "epp",
    "icc",
    "lambda_curve",
    "lambda_pot",
    "lot_cost",
    "lot_plan",
    "parent_counts",
    "tcci",
    "tic",
    "tici",
    "vmr",
    "waiting_shares",
]
