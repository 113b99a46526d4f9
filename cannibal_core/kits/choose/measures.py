"""What a kit's goal is measured in. Each measure falls with a *loss* that adds up over the parts."""

import math
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from cannibal_core.checks import Floats, share, show
from cannibal_core.errors import RangeError
from cannibal_core.kits.model import KitModel
from cannibal_core.kits.rates.batched import part_risks

_ROUNDING = 1e-16  # A goal next to 1 is known no better than this.


class Measure(Protocol):
    @property
    def name(self) -> str:
        """What a message calls it."""

    @property
    def goal_name(self) -> str:
        """What a message calls the argument that sets a goal for it."""

    def loss(self, risk: Floats) -> Floats:
        """What a part with this risk adds to the kit's loss."""

    def value(self, loss: float) -> float:
        """The measure of a kit with this loss."""

    def allowed(self, goal: float) -> float:
        """The most loss at which a kit meets the goal."""


@dataclass(frozen=True)
class Rate:
    """The memo's operational rate, equation 2. A part's loss is its risk, as in problem 8."""

    name: str = "rate"
    goal_name: str = "target"

    def loss(self, risk: Floats) -> Floats:
        return risk

    def value(self, loss: float) -> float:
        return math.exp(-loss)

    def allowed(self, goal: float) -> float:
        return -math.log(float(share(self.goal_name, goal, zero=False, one=False))) + _ROUNDING


@dataclass(frozen=True)
class Cover:
    """1 - sum of P(a part runs short) / ``asked_for``, which is the sum of P(a part has any demand)."""

    asked_for: float
    name: str = "cover"
    goal_name: str = "cover"

    @classmethod
    def of(cls, model: KitModel) -> "Cover":
        """Demand counts net of fast repair, and before any stock."""
        demand, everyone = model.demand, np.arange(model.table.size)
        nothing = np.zeros_like(everyone)
        risks = model.remember(
            "any demand", lambda: part_risks(demand, demand.emergency(), everyone, nothing, nothing)
        )
        if not risks.any():
            raise RangeError("No part has any demand in the emergency, so there is no cover. Check it.")
        return cls(float(-np.expm1(-risks).sum()))

    def loss(self, risk: Floats) -> Floats:
        return -np.expm1(-risk) / self.asked_for

    def value(self, loss: float) -> float:
        return max(1 - loss, 0)

    def allowed(self, goal: float) -> float:
        return 1 - float(share(self.goal_name, goal, zero=False, one=False)) + _ROUNDING


RATE = Rate()


def shown_under(best: float, goal: float) -> str:
    """A figure that falls short of a goal, as a message prints it: short, but never rounded onto the goal."""
    return f"{best:.4g}" if float(f"{best:.4g}") < goal else show(best)
