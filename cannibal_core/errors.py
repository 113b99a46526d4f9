"""What the models raise. Each message gives the cause, the value found and the remedy."""

import numpy as np
from numpy.typing import NDArray


class CannibalError(ValueError):
    """Input that gets no answer.

    ``where`` marks the elements at fault in a call on arrays, and the message describes the first of
    them. ``None`` means the whole call.
    """

    def __init__(self, message: str, where: NDArray[np.bool_] | None = None) -> None:
        super().__init__(message)
        self.where = where


class InputError(CannibalError):
    """Something is unreadable or missing."""


class RangeError(CannibalError):
    """A value is out of range, a goal is out of reach or a limit is passed."""


class OutOfReachError(RangeError):
    """The inputs are sound, and no answer meets the goal."""
