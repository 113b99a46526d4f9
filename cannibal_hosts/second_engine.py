"""Calculating with LibreOffice, which is not Excel either, and so is not simply believed.

It supplies the formulas that the embedded engine does not trust, and is a second opinion on the rest.
Wherever its value is put in place of another, or is set aside, there is a warning.
"""

from dataclasses import replace

from cannibal_hosts import embedded
from cannibal_hosts.embedded.trusted import VOLATILE
from cannibal_hosts.embedded.values import NAME
from cannibal_hosts.files.xlsx.book import Book
from cannibal_hosts.files.xlsx.compare import same, shown
from cannibal_hosts.files.xlsx.results import Calculation, Kept, Result, Where
from cannibal_hosts.files.xlsx.sheet import CellValue, ErrorValue
from cannibal_hosts.formulas.names import Names
from cannibal_hosts.formulas.references import unshare
from cannibal_hosts.libreoffice import convert
from cannibal_hosts.libreoffice.office import Profile

_ADVICE = "Recalculate it in Excel."


def calculate(book: Book, first: Calculation, profile: Profile | None = None) -> Calculation:
    """``first`` is the embedded engine's calculation."""
    data = book.package.to_bytes(compress=False)
    trusted = {where: result for where, result in first.results.items() if where not in first.kept}
    stored = _stored(book, [where for where, kept in first.kept.items() if not kept.inherited])
    held = _beyond_any_engine(book, first)

    def in_libreoffice(fixed: dict[Where, Result]) -> Calculation:
        constants = fixed | {where: stored[where] for where in held}
        return convert.calculate(_with_constants(data, constants), first, profile)

    opinion = supplied = in_libreoffice({})
    overruled = {
        where: found for where in trusted if (found := _difference(trusted[where], opinion.results[where]))
    }
    failed = {
        where: why for where in stored.keys() - held if (why := _failure(where, stored[where], opinion))
    }
    held |= {where: replace(first.kept[where], reason=why) for where, why in failed.items()}
    if (overruled or failed) and stored.keys() - held:
        supplied = in_libreoffice(trusted)  # So that nothing rests on a value that was set aside.
    accepted = {
        where: _as_flags(stored[where], supplied.results[where]) for where in stored if where not in held
    }

    # What only reads those is calculated by Excel's rules, and what reads a stale value is found to be stale.
    sound = {where: stored[where] for where, kept in held.items() if not kept.stale}
    final = embedded.calculate(_with_constants(data, accepted | sound)) if stored else first
    final.results |= accepted
    final.kept = {where: replace(kept, advice=_ADVICE) for where, kept in (final.kept | held).items()}
    final.warnings |= {where: kept.warning for where, kept in final.kept.items()}
    for where, (ours, theirs) in overruled.items():
        final.warnings[where] = (
            f"LibreOffice gives {shown(theirs)}. Excel's rules give {shown(ours)}, which stands."
        )
    for where, result in accepted.items():
        if found := _difference(stored[where], result):
            final.warnings[where] = (
                f"LibreOffice changed it from {shown(found[0])} to {shown(found[1])}. "
                f"Excel may give another value, since {first.kept[where].reason}."
            )
    return final


def _stored(book: Book, wheres: list[Where]) -> dict[Where, Result]:
    areas = {(sheet.name, f.place): f.area for sheet in book.sheets.values() for f in sheet.formulas}
    return {
        where: Result(areas[where], [book.sheets[where[0]].value(place) for place in areas[where].places()])
        for where in wheres
    }


def _beyond_any_engine(book: Book, first: Calculation) -> dict[Where, Kept]:
    """Links to other workbooks, and volatile formulas unless they are stale."""
    names, held = Names(book), {}
    for sheet in book.sheets.values():
        for formula in sheet.formulas:
            kept = first.kept.get((sheet.name, formula.place))
            if kept and not kept.inherited:
                uses = names.uses(formula.text, sheet.name)
                if any(token.external or (token.call in VOLATILE and not kept.stale) for token in uses):
                    held[sheet.name, formula.place] = kept
    return held


def _failure(where: Where, stored: Result, opinion: Calculation) -> str | None:
    """Why LibreOffice's value for an untrusted formula is no use, if it is not."""
    if where in opinion.kept:
        return opinion.kept[where].reason
    for old, new in zip(stored.values, opinion.results[where].values, strict=False):
        if isinstance(new, ErrorValue) and old not in (None, NAME, new):
            return f"LibreOffice gives {new.code} for it"
    return None


def _as_flags(known: Result, theirs: Result) -> Result:
    """To LibreOffice, TRUE is the number 1."""
    values = theirs.values.copy()
    for position, (old, new) in enumerate(zip(known.values, theirs.values, strict=False)):
        if isinstance(old, bool) and new in (0, 1):
            values[position] = bool(new)
    return Result(theirs.area, values)


def _difference(known: Result, theirs: Result) -> tuple[CellValue, CellValue] | None:
    """The first cell of each in which they differ."""
    if known.values == [ErrorValue("#SPILL!")]:  # LibreOffice does not spill.
        return None
    pairs = zip(known.values, _as_flags(known, theirs).values, strict=False)
    return next((pair for pair in pairs if not same(*pair)), None)


def _with_constants(data: bytes, constants: dict[Where, Result]) -> Book:
    """A copy of the workbook with these values in place of their formulas."""
    book = Book(data)
    for sheet in book.sheets.values():
        unshare(sheet)
        for formula in sheet.formulas:
            if result := constants.get((sheet.name, formula.place)):
                sheet.drop_formula(formula)
                cells = dict.fromkeys(formula.area.places()) | dict(
                    zip(result.area.places(), result.values, strict=True)
                )
                for place, value in cells.items():
                    sheet.store(place, value, constant=True)
    return Book(book.package.to_bytes(compress=False))
