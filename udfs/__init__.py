"""The worksheet functions. ``udfs.CANN(0.6, 5, 0.75, 0.5, 1, 0.1)`` is the very function that a sheet calls.

Each takes numbers, text, ``None`` and lists of rows. It returns a number, text or a list of rows, and an
error as its text, such as ``"#NUM!"``. This is also the UDF module that xlwings imports.
"""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from udfs import functions as functions
from udfs.callables import make_callable
from udfs.declare import FUNCTIONS

globals().update({name: make_callable(function) for name, function in FUNCTIONS.items()})
__all__ = list(FUNCTIONS)

if TYPE_CHECKING:

    def __getattr__(name: str) -> Callable[..., Any]: ...
