"""What the kit and deployment functions share: their ranges once read, and the tables that they return."""

from __future__ import annotations

import math
import textwrap
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from cannibal_core.checks import Floats, Ints
from cannibal_core.notices import Notice
from udfs.cells import Grid
from udfs.evaluate import MAX_TABLE_TEXT
from udfs.on_first_use import kit_reader, kits, parts_cache

if TYPE_CHECKING:
    from udfs.reading.kit_input import CallSettings, PartsInput

KIT_COLUMNS = ("Part", "Quantity", "Unit cost", "Cost", "Part rate")
ORDER_COLUMNS = ("Part", "Description", "Quantity", "Owned", "To buy", "Unit cost", "Cost")
SUMMARY_COLUMNS = ("Name", "Value")

_MOST_LISTED = 60  # More headers than this never fit a cell.

Rows = Iterable[Sequence[Any]]


@dataclass(frozen=True)
class Given:
    """The ranges of one call, read. ``model`` has the kit's own peacetime levels, where it brings any."""

    read: PartsInput
    model: kits.KitModel
    kit: Floats

    @property
    def names(self) -> list[str]:
        return self.model.table.names


def read_given(parts: Grid, scenario: Grid | None, kit: Grid | None = None) -> Given:
    return given_of(*parts_cache.cached_call(parts, scenario, kit=kit), kit)


def given_of(read: PartsInput, settings: CallSettings, kit: Grid | None) -> Given:
    if kit is None:
        return Given(read, read.model, np.zeros(0))
    quantities, model = kit_reader.read_kit_with_model(kit, read.model, settings.of_kit)
    return Given(read, model, quantities)


def all_warnings(
    read: PartsInput,
    quantity: Floats | Ints | None = None,
    *,
    donors: float = 0,
    for_cover: bool = False,
    deployment: kits.Deployment | None = None,
    of_files: Iterable[Notice] = (),
) -> list[Notice]:
    """Every warning, gravest first, for a cell or a command. ``of_files`` are those of other reading."""
    of_reading = [*of_files, *read.warnings]
    return kits.warnings(read.model, quantity, deployment, donors, for_cover, read.settings, of_reading)


def order_rows(given: Given, quantity: Ints, parts: Ints) -> Rows:
    """The ``ORDER_COLUMNS`` of these parts, in a kit with these quantities of all the parts."""
    table = given.model.table
    figures = quantity, table.owned, table.to_buy(quantity), table.unit_cost, table.costs(quantity)
    return zip(
        (table.names[part] for part in parts),
        (table.descriptions[part] for part in parts),
        *(column[parts].tolist() for column in figures),
        strict=True,
    )


def by_part(given: Given, *columns: Floats | Ints) -> Rows:
    """One row a part, in input order: its name, and then these columns."""
    return zip(given.names, *(column.tolist() for column in columns), strict=True)


def kit_rows(given: Given, kit: kits.Kit) -> Rows:
    """The ``KIT_COLUMNS``."""
    table = given.model.table
    return by_part(given, kit.quantity, table.unit_cost, table.costs(kit.quantity), kit.part_rate)


def summary_rows(
    given: Given, kit: kits.Kit, donors: float, for_cover: bool = False
) -> list[tuple[str, Any]]:
    """The rows never change their names or order, so a formula can point at one."""
    model = given.model
    warnings = all_warnings(given.read, kit.quantity, donors=donors, for_cover=for_cover)
    return [
        ("Cost", kit.cost),
        ("Units", int(kit.quantity.sum())),
        ("Rate", kit.rate),
        ("Bound", kit.bound),
        ("Gap", kit.gap),
        ("Proven best", "yes" if kit.proven else "no"),
        ("Demand model", model.demand_model),
        ("Parts", model.table.size),
        ("Parts stocked", int((kit.quantity > 0).sum())),
        *summary_notes(given, kit.quantity, warnings),
        *([("Cover", kits.kit_cover(model, kit.quantity, donors))] if for_cover else []),
        *summary_end(given, kit.quantity, kits.unlisted_parts(model, donors).chance),
    ]


def total(quantity: Ints, each: Floats) -> float | str:
    """A kit's weight or volume, from that of ``each`` part's unit."""
    amount = float(quantity @ each)
    return "not given" if math.isnan(amount) else amount


def summary_notes(
    given: Given, quantity: Ints, warnings: list[Notice], rest: str = "WRS_WARNINGS"
) -> list[tuple[str, Any]]:
    """Rows of every summary: the kit's weight, how the table was read, and the warnings.

    ``rest`` is the function that lists the warnings which do not fit.
    """
    read, text = given.read, " ".join(notice.text for notice in warnings)
    notes = textwrap.wrap(text, MAX_TABLE_TEXT, max_lines=2, placeholder=f" ... {rest} has the rest.")
    return [
        ("Weight", total(quantity, given.model.table.weight)),
        ("Columns used", _listed(read.used)),
        ("Columns converted", _listed(read.converted)),
        ("Columns ignored", _listed(read.ignored)),
        ("Notes", notes[0] if notes else "none"),
        ("More notes", notes[1] if len(notes) > 1 else "none"),
    ]


def summary_end(given: Given, quantity: Ints, unlisted: float) -> list[tuple[str, Any]]:
    """The last rows of every summary."""
    return [("Volume", total(quantity, given.model.table.volume)), ("Unlisted parts", unlisted)]


def _listed(items: list[str]) -> str:
    """As many of the items as fit a cell, and a count of the others."""
    for shown in range(min(len(items), _MOST_LISTED), 0, -1):
        others = f" and {len(items) - shown} more" if shown < len(items) else ""
        text = "; ".join(items[:shown]) + others
        if len(text) <= MAX_TABLE_TEXT:
            return text
    return items[0] if items else "none"
