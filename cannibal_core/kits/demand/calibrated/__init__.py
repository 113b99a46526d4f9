"""The calibrated demand model: a forecast that is checked, and corrected, on the user's own history.

docs/methods/calibration.md states the model, and the equation numbers in these modules are its. In order:

- ``regimes``: parts that started or died (equations 1 and 2).
- ``counts``: the forecast for steady parts (3 and 4).
- ``sizes`` and ``lumps``: the forecast for lumpy parts (5 to 8).
- ``forecast``: the blend of the two, with its risk corrected (9).
- ``replay``: the fit, which goes back through the history to find the settings and the blend (10 and 11).
- ``correction``: holds the kits of that replay to their promises (12).

Nothing is ever picked as the best: whatever is uncertain is averaged over (``averaging``). So the forecast
is a continuous function of the history and the prices.
"""

from cannibal_core.kits.demand.calibrated.forecast import Forecast
from cannibal_core.kits.demand.calibrated.replay import FEWEST_PERIODS, fit_forecast

__all__ = ["FEWEST_PERIODS", "Forecast", "fit_forecast"]
