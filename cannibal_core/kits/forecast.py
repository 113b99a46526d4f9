"""What a demand model for history columns gives the rest of the kit calculation.

A model is fitted by a function ``(history, unit_cost, scenario) -> Forecast``. ``history`` has one row
for each part whose demand comes from history columns and one column a period, oldest first, with no
blank or negative figure. ``unit_cost`` is above 0. Peacetime stock, repair, donors and the choice of a
kit are no concern of the model's.
"""

from typing import Protocol

from cannibal_core.checks import Floats, Ints


class Forecast(Protocol):
    """The future demand of the parts of one history block, which are numbered by its rows."""

    @property
    def rate(self) -> Floats:
        """Each part's peacetime units a day: the mean of its stuttering Poisson peacetime pipeline."""

    @property
    def vmr(self) -> Floats:
        """The variance-to-mean ratio of that pipeline, 1 or more."""

    @property
    def notes(self) -> tuple[str, ...]:
        """Sentences for the summary, such as a warning that the history is short."""

    def tail(self, parts: Ints, units: Ints, days: Floats) -> Floats:
        """P(demand > units) for each triple of three flat arrays of one length.

        ``days`` is the exposure in days of peacetime flying: the length of the emergency, times the
        surge, times the share not repaired within the turnaround. It is above 0. The tail never rises
        with ``units``, which run up to ``limits.MAX_UNITS``, and need be neither short nor convex.
        """
