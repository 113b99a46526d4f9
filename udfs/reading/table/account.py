"""The account of a reading. Each step writes down what it does, and every warning comes from here."""

import enum
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple, TypeVar

from cannibal_core import CannibalError, InputError
from cannibal_core.notices import Gravity, Notice, gravest_first

_First = TypeVar("_First")
_Second = TypeVar("_Second")


class Certainty(enum.StrEnum):
    """The surest first."""

    SURE = "sure"  # The column's own name, a name with one meaning, or the user's setting.
    GUESS = "guess"  # Taken from a loose name, or from the cells.
    UNUSED = "unused"  # Not used, and nothing suggests that it matters.
    DOUBT = "doubt"  # The answer may be wrong. The note gives the setting that settles it.
    ERROR = "error"  # The table is refused for this.


#: The meaning of a type or a condition that is not understood. A further line has its error.
NOT_KNOWN = "not known"


class Line(NamedTuple):
    """A row of the account. With a ``position`` it is about that column, and with a ``gravity`` it warns."""

    item: str
    read_as: str | float
    certainty: Certainty
    note: str
    position: int | None = None
    gravity: Gravity | None = None


class Account:
    """A ``thorough`` one notes an error and goes on. Any other stops at the first, and so refuses quickly.

    ``converted`` has a few words on each conversion, for a summary.
    """

    def __init__(self, thorough: bool) -> None:
        self.thorough = thorough
        self.lines: list[Line] = []
        self.totals: list[Line] = []
        self.converted: list[str] = []

    @property
    def warnings(self) -> list[Notice]:
        return gravest_first(
            Notice(line.gravity, line.note) for line in self.lines if line.gravity is not None
        )

    def add(self, line: Line) -> None:
        if line not in self.lines:
            self.lines.append(line)

    def note(self, position: int, text: str) -> None:
        self.add(Line("", "", Certainty.SURE, text, position))

    def conversion(self, position: int, what: str) -> None:
        if what not in self.converted:
            self.converted.append(what)
            self.note(position, f"Converted: {what}.")

    def warn(self, gravity: Gravity, text: str, position: int | None = None) -> None:
        self.add(Line("Warning", "noted", Certainty.SURE, text, position, gravity))

    def doubt(self, text: str, position: int | None = None) -> None:
        self.add(Line("Doubt", "as it stands", Certainty.DOUBT, text, position, Gravity.DOUBT))

    def refuse(self, error: str | CannibalError, position: int | None = None) -> None:
        if not self.thorough:
            raise InputError(error) if isinstance(error, str) else error
        known = any(line.note == str(error) for line in self.lines)
        if position is not None or not known:  # A later step may stumble over the same cell.
            self.add(Line("Error", "refused", Certainty.ERROR, str(error), position))

    def stop_at_error(self) -> None:
        """Where a further one would only follow from it."""
        for line in self.lines:
            if line.certainty is Certainty.ERROR and line.read_as == "refused":
                raise InputError(line.note)

    @contextmanager
    def collecting(self, position: int | None = None) -> Iterator[None]:
        """An error in this block ends the block, and is refused."""
        try:
            yield
        except CannibalError as error:
            self.refuse(error, position)

    def both(self, first: Callable[[], _First], second: Callable[[], _Second]) -> tuple[_First, _Second]:
        """Two steps that do not need each other, so that a fault in the first hides none in the second."""
        try:
            result = first()
        except CannibalError as error:
            self.refuse(error)
            second()
            raise
        return result, second()

    def total(self, item: str, figure: str | float, note: str) -> None:
        """A figure that the planner can check against the source."""
        self.totals.append(Line(item, figure, Certainty.SURE, note))
