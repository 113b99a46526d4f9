"""The values that the copy stores beside its formulas, for previews and Protected View.

The finished copy is calculated once more. That also checks it: every answer must be the add-in's.
"""

import math
from collections.abc import Iterable
from dataclasses import replace

from cannibal_hosts import embedded
from cannibal_hosts.files.xlsx.book import Book
from cannibal_hosts.files.xlsx.results import Calculation, Kept, Result, Where, label
from cannibal_hosts.files.xlsx.sheet import CellValue
from cannibal_hosts.formulas.calls import our_calls
from cannibal_hosts.share.sites import Site
from cannibal_hosts.share.varying import shown
from cannibal_hosts.storing import store_results

#: The ordinary formulas are right to about 1e-12, but for the survival of a very large system.
_RELATIVE, _ABSOLUTE = 1e-7, 1e-11
_ADVICE = "Run cannibal calc --engine libreoffice, and share what it writes."


def store_values(book: Book, sites: Iterable[Site], original: Calculation) -> list[str]:
    """Give a line for each formula that cannot be calculated, or whose answer is not the ``original``'s."""
    fresh, differences = embedded.calculate(book), []
    for site in sites:
        old, new = original.results.get(site.where), fresh.results.get(site.where)
        # A live EXPLAIN has its own words for some faults.
        explains = any(call.name == "EXPLAIN" for call in our_calls(site.expression))
        if site.formula and old and new and not explains and (difference := _difference(site, old, new)):
            differences.append(difference)
    store_results(book, fresh)
    stale = _stale(original, fresh)
    differences += [f"{label(where)}: {kept.warning}" for where, kept in stale.items()]
    sheets = book.sheets.values()
    if stale or any(sheet.value(formula.place) is None for sheet in sheets for formula in sheet.formulas):
        book.root.findall("{*}calcPr")[0].set("fullCalcOnLoad", "1")
    return differences


def _stale(original: Calculation, fresh: Calculation) -> dict[Where, Kept]:
    """Only the original shows which cells have changed. Of the added sheets, only the causes are listed."""
    found = {where: original.kept[where] for where in original.stale if where in fresh.kept}
    for where in fresh.stale:
        if not fresh.kept[where].inherited:
            found.setdefault(where, fresh.kept[where])
    return {where: replace(kept, advice=_ADVICE) for where, kept in found.items()}


def _difference(site: Site, old: Result, new: Result) -> str | None:
    now = dict(zip(new.area.places(), new.values, strict=True))
    for place, before in zip(old.area.places(), old.values, strict=True):
        if not _agree(before, now.get(place)):
            return (
                f"{label((site.scope.sheet, place))}: the copy gives {shown(now.get(place))} "
                f"where the add-in gives {shown(before)}."
            )
    return None


def _agree(a: CellValue, b: CellValue) -> bool:
    if isinstance(a, float) and isinstance(b, float):
        return math.isclose(a, b, rel_tol=_RELATIVE, abs_tol=_ABSOLUTE)
    return a == b
