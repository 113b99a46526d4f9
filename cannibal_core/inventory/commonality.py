"""The total constant commonality index of a bill of materials."""

from collections import Counter, defaultdict
from collections.abc import Iterable

from numpy.typing import ArrayLike

from cannibal_core.checks import whole
from cannibal_core.errors import InputError, RangeError
from cannibal_core.limits import MAX_BILL_DEPTH, MAX_BILL_ROWS, within


def tcci(counts: ArrayLike) -> float:
    """Equation 1, from each component's number of immediate parents, the paper's Phi.

    >>> tcci([2, 1, 3, 2, 3])
    0.6
    """
    parents = whole("A parent count", counts, 1, MAX_BILL_ROWS)
    if not parents.size:
        raise InputError("The bill of materials has no components. Select its rows.")
    uses = float(parents.sum())
    return (uses - parents.size) / (uses - 1) if uses > 1 else 0.0


def parent_counts(pairs: Iterable[tuple[str, str]]) -> list[int]:
    """Each component's number of parents, from (parent, component) pairs. A repeated pair counts once."""
    links = dict.fromkeys(pairs)
    within(len(links), MAX_BILL_ROWS, "rows of a bill of materials", "Split it by product family.")
    counts = Counter(component for _, component in links)
    children = defaultdict(list)
    for parent, component in links:
        children[parent].append(component)

    unplaced = dict(counts)
    level, depth = [parent for parent in children if parent not in counts], 0
    while level:
        within(depth, MAX_BILL_DEPTH, "levels in a bill of materials", "Check its parent column.")
        below = []
        for parent in level:
            for component in children.get(parent, ()):
                unplaced[component] -= 1
                if not unplaced[component]:
                    below.append(component)
        level, depth = below, depth + 1
    if any(unplaced.values()):
        raise _loop_error({component: parent for parent, component in links if unplaced.get(parent)})
    return list(counts.values())


def _loop_error(parent_of: dict[str, str]) -> RangeError:
    seen: dict[str, int] = {}
    part = next(iter(parent_of))
    while part not in seen:
        seen[part] = len(seen)
        part = parent_of[part]
    loop = [part, *reversed(list(seen)[seen[part] :])]
    chain = " > ".join(loop if len(loop) <= 6 else [*loop[:4], "...", part])
    return RangeError(f'Part "{part}" contains itself ({chain}). Remove one of those rows.')
