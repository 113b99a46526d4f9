"""Range checks on array arguments, worded for a planner. Each returns its argument as floats."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from cannibal_core.errors import CannibalError, RangeError

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]


def show(value: float) -> str:
    """A number as a message prints it: short, but never rounded onto a bound that it breaks."""
    return f"{value:.15g}"


def require(
    ok: ArrayLike,
    message: Callable[..., str],
    *values: ArrayLike,
    error: type[CannibalError] = RangeError,
) -> None:
    """Raise where ``ok`` is false. ``message`` gets each of ``values`` at the first such element."""
    good = np.asarray(ok, dtype=bool)
    if np.count_nonzero(good) == good.size:  # Several times quicker than all(), on one value or a few.
        return
    bad, *arrays = np.broadcast_arrays(~good, *values)
    first = int(np.argmax(bad))
    raise error(message(*(array.item(first) for array in arrays)), bad)


def finite(name: str, value: ArrayLike) -> Floats:
    x = np.asarray(value, dtype=np.float64)
    require(np.isfinite(x), lambda v: f"{name} must be a finite number, not {show(v)}.", x)
    return x


def at_least(name: str, value: ArrayLike, low: float = 0) -> Floats:
    x = finite(name, value)
    require(x >= low, lambda v: f"{name} is {show(v)}, which is too low. Type {show(low)} or more.", x)
    return x


def positive(name: str, value: ArrayLike) -> Floats:
    x = finite(name, value)
    require(x > 0, lambda v: f"{name} is {show(v)}, which is too low. Type a number above 0.", x)
    return x


def bounded(name: str, value: ArrayLike, low: float, limit: float) -> Floats:
    """A number from ``low`` up to one of the product's limits."""
    x = at_least(name, value, low)
    require(x <= limit, lambda v: f"{name} is {show(v)}, past the limit of {limit:,.0f}. Type less.", x)
    return x


def whole(name: str, value: ArrayLike, low: int, limit: int) -> Floats:
    """A whole number from ``low`` up to one of the product's limits."""
    x = finite(name, value)
    require(
        (x >= low) & (x == np.floor(x)),
        lambda v: f"{name} is a count, not {show(v)}. Type a whole number, {low} or more.",
        x,
    )
    return bounded(name, x, low, limit)


def share(name: str, value: ArrayLike, *, zero: bool = True, one: bool = True) -> Floats:
    """A share from 0 to 1. ``zero`` and ``one`` say whether each end is allowed."""
    x = finite(name, value)

    def message(v: float) -> str:
        low, high = "0 or more" if zero else "above 0", "at most 1" if one else "below 1"
        span = "from 0 to 1" if zero and one else f"that is {low} and {high}"
        remedy = "Type one such as 0.9 or 90%."
        if 1 < v < 100 or (v == 100 and one):
            remedy = f"For {show(v)}% type {show(v / 100)} or {show(v)}%."
        return f"{name} is a share {span}, not {show(v)}. {remedy}"

    require(((x >= 0) if zero else (x > 0)) & ((x <= 1) if one else (x < 1)), message, x)
    return x
