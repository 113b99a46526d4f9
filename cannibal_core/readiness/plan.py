"""Which part comes off which aircraft: the most aircraft returned to flying, for the least work."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from cannibal_core.checks import Bools, Ints, whole
from cannibal_core.errors import RangeError
from cannibal_core.readiness.holes import MAX_PLAN_AIRCRAFT, Fleet, Hole, lay_out
from cannibal_core.readiness.search import NoProof, Search, few_donors

#: One call's time for proving its optima. Past it comes a refusal, never a plan that may not be the best.
#: It is under the time after which a spreadsheet gives up on a call.
MAX_PROOF_SECONDS = 100
#: Stands for the donor of a unit that supply delivers.
ON_ORDER = "on order"


@dataclass(frozen=True)
class Move:
    """``quantity`` units of a part go from the donor (or ``ON_ORDER``) to the receiver, in ``hours``."""

    part: str
    donor: str
    receiver: str
    quantity: int
    hours: float


@dataclass(frozen=True)
class Option:
    """The tails that are returned, the units that go into them, and the hours of work that it takes."""

    aircraft: tuple[str, ...]
    units: int
    hours: float


class UnprovenError(RangeError):
    """The time ran out on the plan for ``count`` aircraft (0: the most). ``proven`` has the rows before."""

    def __init__(self, count: int, proven: Sequence[Option] = ()) -> None:
        super().__init__(
            f"The best plan for {count or 'the most'} aircraft could not be proven within the limit of "
            f"{MAX_PROOF_SECONDS} seconds. Return fewer aircraft, protect fewer, or plan each squadron apart."
        )
        self.proven = list(proven)


def cann_plan(
    holes: Sequence[Hole],
    returned: float = 0,
    down: Collection[str] = (),
    protected: Collection[str] = (),
    by: float = 0,
) -> list[Move]:
    """The moves that return that many aircraft (0: as many as can be) in the fewest hours.

    An aircraft that is ``down`` for another reason cannot be returned, but may give. One that is
    ``protected`` never gives. Units that are due ``by`` that day (0: none) go to any aircraft, at no hours.
    They come last.

    >>> cann_plan([Hole("0412", "Radar", swap_hours=4), Hole("0415", "Pump", swap_hours=1.5)])
    [Move(part='Pump', donor='0412', receiver='0415', quantity=1, hours=1.5)]
    """
    count = int(whole("returned", returned, 0, MAX_PLAN_AIRCRAFT))
    fleet = lay_out(holes, down, protected, by)
    search = Search(fleet, MAX_PROOF_SECONDS)
    try:
        count = count or search.most_returned()  # The hardest proof, which a given number does not need.
        if count == 0:
            return []
        chosen = search.best(count)
        if chosen is None:
            raise RangeError(
                f"returned is {count}, but these holes let at most {search.most_returned()} aircraft be "
                "returned. Ask for fewer, or leave it blank for as many as can be."
            )
    except NoProof:
        raise UnprovenError(count) from None
    return sorted(_moves(fleet, chosen, few_donors(fleet, chosen)), key=lambda move: move.donor == ON_ORDER)


def cann_options(
    holes: Sequence[Hole], down: Collection[str] = (), protected: Collection[str] = (), by: float = 0
) -> list[Option]:
    """What ``cann_plan`` comes to for each number of aircraft that can be returned, from 1.

    >>> cann_options([Hole("0412", "Radar", swap_hours=4), Hole("0415", "Pump")], down=["0420"])[-1]
    Option(aircraft=('0412', '0415'), units=2, hours=5.0)
    """
    fleet = lay_out(holes, down, protected, by)
    search = Search(fleet, MAX_PROOF_SECONDS)
    options: list[Option] = []
    try:
        while (chosen := search.best(len(options) + 1)) is not None:
            tails = tuple(fleet.tails[row] for row in np.flatnonzero(chosen))
            options.append(Option(tails, int(fleet.needs[chosen].sum()), fleet.hours(chosen)))
    except NoProof:
        raise UnprovenError(len(options) + 1, options) from None
    return options


def _moves(fleet: Fleet, chosen: Bools, donors: Bools) -> Iterator[Move]:
    """Each hole in turn takes deliveries, and then units from the donors that have most of its part left.

    A delivery stays with the aircraft that it was ordered for, if that one is returned and needs it.
    """
    needs: Ints = fleet.needs * chosen[:, None]
    kept = np.minimum(needs, fleet.arriving)
    free = fleet.delivered - kept.sum(axis=0)
    left: Ints = fleet.can_give * donors[:, None]
    for receiver, part in np.argwhere(needs).tolist():
        name, tail = fleet.parts[part], fleet.tails[receiver]
        diverted = min(needs[receiver, part] - kept[receiver, part], free[part])
        free[part] -= diverted
        delivered = int(kept[receiver, part] + diverted)
        if delivered:
            yield Move(name, ON_ORDER, tail, delivered, 0.0)
        needed = int(needs[receiver, part]) - delivered
        while needed:
            donor = int(left[:, part].argmax())
            quantity = min(needed, int(left[donor, part]))
            left[donor, part] -= quantity
            needed -= quantity
            yield Move(name, fleet.tails[donor], tail, quantity, quantity * float(fleet.swap_hours[part]))
