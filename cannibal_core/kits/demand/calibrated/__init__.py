"""The calibrated demand model: a forecast that is checked, and corrected, on the user's own history.

``regimes`` finds parts that started or died. ``counts`` and ``lumps`` are two rival forecasts of a part, and
``forecast`` is their blend. ``replay`` goes back through the history to weigh them, and ``correction`` holds
the kits of that replay to their promises.
"""

from cannibal_core.kits.demand.calibrated.forecast import Forecast
from cannibal_core.kits.demand.calibrated.replay import FEWEST_PERIODS, fit_forecast

__all__ = ["FEWEST_PERIODS", "Forecast", "fit_forecast"]
