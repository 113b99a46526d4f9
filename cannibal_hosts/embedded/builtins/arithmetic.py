"""Rounding, and the elementary functions of one or two numbers."""

import decimal
import math
from collections.abc import Callable
from decimal import Decimal

from cannibal_hosts.embedded.cells import Mode, Site
from cannibal_hosts.embedded.values import DIV0, NUM, Failure, Untrusted, finite, shown

_EXACT = decimal.Context(prec=700)  # Enough digits for any float, at any place.
_MOST_DECIMALS = 300
_LARGEST_ANGLE = 2.0**27  # Excel refuses a larger one.
_LARGEST_QUOTIENT = 1e12  # And MOD refuses a little above this.
_REMAINDER = 1e-9  # A result this near 0 is made of rounding errors, which differ between processors.
_LARGEST_FACTORIAL = 170


def rounded(value: Decimal, decimals: int, way: str = decimal.ROUND_HALF_UP) -> Decimal:
    if abs(decimals) > _MOST_DECIMALS:
        raise Untrusted(f"it rounds to {decimals} decimals")
    return value.quantize(Decimal(1).scaleb(-decimals), way, _EXACT)


def rounding(way: str) -> Callable[..., float]:
    """Excel rounds the 15 digits that it shows, and not the binary number.

    >>> round(2.675, 2), rounding(decimal.ROUND_HALF_UP)(2.675, 2)
    (2.67, 2.68)
    """

    def round_to(value: float, decimals: int = 0) -> float:
        if value.is_integer() and decimals >= 0:
            return value
        return finite(float(rounded(shown(value), decimals, way)))

    return round_to


def to_multiple(way: str) -> Callable[..., float]:
    """CEILING, FLOOR or MROUND, for a positive step."""

    def round_to(value: float, step: float = 1.0) -> float:
        # Excel 2007 refused a negative number here, and MROUND still does.
        if step <= 0 or (value < 0 and way == decimal.ROUND_HALF_UP):
            raise Untrusted("it rounds to a multiple with a step or a number that is not positive")
        steps = shown(finite(value / step))
        if way == decimal.ROUND_HALF_UP and not step.is_integer() and abs(steps - int(steps)) == 0.5:
            raise Untrusted("MROUND of a number halfway between two fractions can go either way")
        return finite(float(rounded(steps, 0, way) * shown(step)))

    return round_to


def to_parity(remainder: int) -> Callable[[float], float]:
    """EVEN or ODD: away from 0."""

    def round_to(value: float) -> float:
        size = math.ceil(shown(abs(value)))
        size += (size - remainder) % 2
        return float(-size if value < 0 else size)

    return round_to


def mod(value: float, divisor: float) -> float:
    if divisor == 0:
        raise Failure(DIV0)
    remainder = value % divisor
    share = remainder / divisor
    if abs(value / divisor) > _LARGEST_QUOTIENT or (remainder and min(share, 1 - share) < _REMAINDER):
        raise Untrusted("the remainder in MOD is a rounding error")
    return finite(remainder)


def quotient(value: float, divisor: float) -> float:
    return float(round((value - math.copysign(mod(abs(value), abs(divisor)), value)) / divisor))


def sign(value: float) -> float:
    return float((value > 0) - (value < 0))


def real(function: Callable[..., float]) -> Callable[..., float]:
    """A function of Python's math module, with #NUM! outside its domain."""

    def calculate(*numbers: float) -> float:
        try:
            return finite(function(*numbers))
        except (ValueError, OverflowError):
            raise Failure(NUM) from None
        except ZeroDivisionError:
            raise Failure(DIV0) from None

    return calculate


def circular(function: Callable[[float], float]) -> Callable[[Site, float], float]:
    """SIN, COS or TAN. Excel's pi has other last digits: its SIN(PI()) is 1.22515e-16, not 1.22465e-16.

    Such a remainder passes only in an array, where it is a term of a series.
    """

    def calculate(site: Site, angle: float) -> float:
        result = function(angle)
        remainder = abs(angle) > 1 and abs(result) < _REMAINDER and site.mode is Mode.PLAIN
        if remainder or abs(angle) >= _LARGEST_ANGLE or abs(result) > 1 / _REMAINDER:
            raise Untrusted("the sine, cosine or tangent of its angle is made of rounding errors")
        return finite(result)

    return calculate


def log(value: float, base: float = 10.0) -> float:
    return math.log10(value) if base == 10 else math.log(value, base)


def atan2(x: float, y: float) -> float:
    if x == y == 0:
        raise Failure(DIV0)
    return math.atan2(y, x)


def factorial(count: int) -> float:
    if not 0 <= count <= _LARGEST_FACTORIAL:
        raise Failure(NUM)
    return float(math.factorial(count))
