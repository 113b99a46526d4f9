"""War reserve kits (Brooks and Lu 1968). Build a ``KitModel``, and hand it to the functions here.

For a deployment, join the model to a flying ``Programme`` as a ``Deployment``, and hand over that.

Each of these imports only those above it. The equation numbers are the memo's:

    ragged         lists of unequal length in one array
    optimizer      one option for each part under limits on the totals. It knows nothing of demand
    inputs         the parts table, the scenario and the flying programme, checked
    demand         each part's possible rates and repair shares (6, 7), and the law of its demand
    rates          the chance that a part's units are enough (3 to 5), and the aircraft grounded (2)
    model          a table and a scenario, with what has been worked out from them
    deployment     a model flown to a programme, with repair and resupply
    aircraft_down  the aircraft that are down on each of its days, or an emergency's
    choose         the kit or the stock levels for a goal (8)
    assess         what a given kit achieves, and how far that can be trusted
"""

from cannibal_core.kits.assess.deployment_warnings import deployment_warnings
from cannibal_core.kits.assess.estimates import expected_on_hand, part_estimates
from cannibal_core.kits.assess.events.runs import simulate_deployment
from cannibal_core.kits.assess.grounded import daily, expected_grounded, shortages
from cannibal_core.kits.assess.holdout import backtest
from cannibal_core.kits.assess.methods import compare_methods
from cannibal_core.kits.assess.order import order_list
from cannibal_core.kits.assess.outlook import daily_outlook, worst_shortages
from cannibal_core.kits.assess.rate import kit_cover, kit_rate
from cannibal_core.kits.assess.simulation import simulate
from cannibal_core.kits.assess.unlisted import unlisted_parts
from cannibal_core.kits.assess.warnings import warnings
from cannibal_core.kits.choose.deployment_kit import (
    DeploymentKit,
    best_deployment_kit,
    cheapest_deployment_kit,
)
from cannibal_core.kits.choose.fleet import compare_fleets
from cannibal_core.kits.choose.joint import joint_plan
from cannibal_core.kits.choose.kit import Kit, best_kit, cheapest_kit, cover_kit
from cannibal_core.kits.choose.nors_kit import fewest_grounded_kit
from cannibal_core.kits.choose.peacetime import base_stock
from cannibal_core.kits.choose.purchases import buy_list, cost_curve
from cannibal_core.kits.demand.fits import forget_fits
from cannibal_core.kits.deployment import Deployment
from cannibal_core.kits.inputs import Parts, Scenario
from cannibal_core.kits.inputs.programme import Programme
from cannibal_core.kits.model import KitModel

__all__ = [
    "Deployment",
    "DeploymentKit",
    "Kit",
    "KitModel",
    "Parts",
    "Programme",
    "Scenario",
    "backtest",
    "base_stock",
    "best_deployment_kit",
    "best_kit",
    "buy_list",
    "cheapest_deployment_kit",
    "cheapest_kit",
    "compare_fleets",
    "compare_methods",
    "cost_curve",
    "cover_kit",
    "daily",
    "daily_outlook",
    "deployment_warnings",
    "expected_grounded",
    "expected_on_hand",
    "fewest_grounded_kit",
    "forget_fits",
    "joint_plan",
    "kit_cover",
    "kit_rate",
    "order_list",
    "part_estimates",
    "shortages",
    "simulate",
    "simulate_deployment",
    "unlisted_parts",
    "warnings",
    "worst_shortages",
]
