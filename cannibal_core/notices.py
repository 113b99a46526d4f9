"""Warnings for a planner, each with how much it matters."""

import enum
from collections.abc import Iterable
from typing import NamedTuple


class Gravity(enum.IntEnum):
    DOUBT = -1  # A table may have been misread, and a setting would settle it.
    GRAVE = 0  # The answer may be wrong.
    CHECK = 1  # Something was assumed or left out.
    NOTE = 2  # Worth knowing.


class Notice(NamedTuple):
    """One warning. ``text`` is one or two sentences that fit a cell: what was found, and what to do."""

    gravity: Gravity
    text: str


def gravest_first(notices: Iterable[Notice]) -> list[Notice]:
    """Each warning once. Those of equal gravity keep their order."""
    return sorted(dict.fromkeys(notices), key=lambda notice: notice.gravity)
