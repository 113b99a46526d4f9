"""The risk of each candidate quantity on each day of a deployment that could be its worst."""

import numpy as np

from cannibal_core.checks import Floats, Ints
from cannibal_core.kits.aircraft_down import SAME_EXPOSURE, down_risks
from cannibal_core.kits.choose.candidates import Candidates
from cannibal_core.kits.demand.exposure import Exposure
from cannibal_core.kits.demand.parts import Demand
from cannibal_core.kits.deployment import Deployment
from cannibal_core.kits.optimizer.worst_day import DailyOptions, mixed_risk
from cannibal_core.kits.rates.batched import part_risks
from cannibal_core.kits.rates.curves import KEY_SPAN, tabulate
from cannibal_core.kits.rates.grounded import grounding_pmfs, stride
from cannibal_core.limits import within

#: Quantities times days that the search holds, in several copies: about 2 GB.
MAX_DAILY_OPTIONS = 60_000_000
#: The risks that stay with a model once a kit is found: 32 MB.
_MOST_KEPT = 4_000_000


class _RiskTable:
    """-log P(X <= units) on the days of an ``exposure``. What is worked out is kept, by its key."""

    def __init__(self, demand: Demand, exposure: Exposure) -> None:
        self.demand, self.exposure = demand, exposure
        self.curves = tabulate(demand, exposure.peak())
        self._known: tuple[Ints, Floats] = np.zeros(0, dtype=np.int64), np.zeros((0, exposure.moments))
        self._kept = self._known

    def at(self, part: Ints, units: Ints) -> Floats:
        """For parts and units that broadcast, with the days along a further axis."""
        wanted, (keys, risks) = part * KEY_SPAN + units, self._known
        places = np.searchsorted(keys, wanted)
        new = np.sort(wanted[np.append(keys, -1)[places] != wanted])
        if not new.size:
            return risks[places]
        new = new[np.append(True, new[1:] != new[:-1])]
        gaps = np.searchsorted(keys, new)
        keys = np.insert(keys, gaps, new)
        risks = np.insert(
            risks, gaps, part_risks(self.demand, self.exposure, *np.divmod(new, KEY_SPAN)), axis=0
        )
        self._known = keys, risks  # In one step, since two threads may share the table.
        if risks.size <= _MOST_KEPT:
            self._kept = keys, risks
        return risks[np.searchsorted(keys, wanted)]

    def trim(self) -> None:
        """Forget the latest risks, if all are too many to keep. The first ones serve every question."""
        self._known = self._kept


class DailyRisks:
    """The risks that the search asks for, again as it refines a long tail and for each goal and fleet.

    ``exposure`` is that of the critical days, with the one that has the most units away first. ``curves`` are
    those of one moment that is as bad as any of them.
    """

    def __init__(self, deployment: Deployment) -> None:
        def new_table() -> _RiskTable:
            return _RiskTable(deployment.demand, deployment.worst_moments.at(_critical_days(deployment)))

        self._deployment, self._table = deployment, deployment.table
        self.known = deployment.of_flying("risks", new_table)
        self.exposure, self.curves = self.known.exposure, self.known.curves

    @property
    def is_one_sum(self) -> bool:
        """Whether a kit's risk is one sum over its parts, as a war reserve kit's is."""
        shares_risk = (~self._table.cannibalizable).sum() > 1 and self._deployment.spare > 0
        return self.exposure.moments == self._deployment.down_counts.size == 1 and not shares_risk

    def on_one_day(self, candidates: Candidates) -> Floats:
        """Each candidate's own risk on the first critical day, with every spare aircraft to itself."""
        spare = self._deployment.down_counts[-1:]
        if self.exposure.moments == 1:
            return self.alone(candidates, spare)[0, :, 0]
        first = self.exposure.at(slice(1))
        return part_risks(
            self._deployment.demand, first, candidates.part, self._covered(candidates, spare)[0]
        )[:, 0]

    def alone(self, candidates: Candidates, counts: Ints) -> Floats:
        """-log P(the part alone keeps at most d aircraft down), by d in ``counts``, candidate and day."""
        units = self._covered(candidates, counts)
        if self.exposure.moments > 1:
            return self.known.at(candidates.part, units)
        # The curves are those of the one critical day, so each candidate has one of these risks already.
        risks = np.tile(candidates.risk, (counts.size, 1))
        is_new = units != candidates.quantity + candidates.donated[candidates.curve]
        risks[is_new] = self.known.at(np.broadcast_to(candidates.part, units.shape)[is_new], units[is_new])[
            :, 0
        ]
        return risks[:, :, None]

    def options(self, candidates: Candidates, priced: Candidates) -> DailyOptions:
        """The search's problem: the risks of ``candidates``, at the cost and loads of ``priced``."""
        deployment, pooled = self._deployment, ~self._table.cannibalizable
        own, counts = pooled[candidates.part], deployment.down_counts
        self._check_size(candidates.part.size * counts.size + int(own.sum()) * (deployment.spare + 1))
        units = candidates.quantity[own] + np.arange(deployment.spare + 1)[:, None]
        return DailyOptions(
            starts=candidates.starts,
            cost=priced.cost,
            weights=deployment.down_weights,
            alone=self.alone(candidates, counts),
            pooled=pooled,
            shortage=np.maximum(grounding_pmfs(self.known.at(candidates.part[own], units)), 0),
            load=priced.load,
        )

    def of_kit(self, quantity: Ints) -> float:
        """-log of the confidence on the kit's worst day. It stays finite where the confidence underflows."""
        risks = down_risks(self._table, quantity, self._deployment.down_counts, self.known.at)
        return float(mixed_risk(self._deployment.down_weights, risks).max())

    def _covered(self, candidates: Candidates, counts: Ints) -> Ints:
        """The units away that a candidate and d aircraft absorb between them, by d in ``counts``."""
        return candidates.quantity + counts[:, None] * stride(self._table)[candidates.part]

    def _check_size(self, quantities: int) -> None:
        within(
            quantities * self.exposure.moments,
            MAX_DAILY_OPTIONS,
            "risks (quantities times days)",
            "Split the list, shorten the programme, or count the parts with the largest demand in packs.",
        )


def _critical_days(deployment: Deployment) -> Ints:
    """The days, from 0, that no other day matches or passes in the exposure of every part.

    Risk rises with exposure, so whatever the kit, one of these is its worst day. An exposure is linear in the
    repair share, so its lowest and highest share settle the matter for all between.
    """
    repairs, exposure = deployment.demand.repairs, deployment.worst_moments
    by_day = np.concatenate([exposure.at_share(repairs.lowest), exposure.at_share(repairs.highest)]).T
    units_away = by_day @ np.tile(deployment.demand.rate, 2)
    critical: list[int] = []
    kept = np.empty_like(by_day)
    for day in np.argsort(-units_away, kind="stable").tolist():
        if not (kept[: len(critical)] >= by_day[day] * (1 - SAME_EXPOSURE)).all(axis=1).any():
            kept[len(critical)] = by_day[day]
            critical.append(day)
    return np.array(critical)
