"""Calculating a workbook in LibreOffice, in a private profile."""

import tempfile
from importlib import resources
from pathlib import Path

from cannibal_core import InputError
from cannibal_hosts.files.xlsx.areas import Area
from cannibal_hosts.files.xlsx.book import Book
from cannibal_hosts.files.xlsx.results import Calculation, Kept, Result, Where
from cannibal_hosts.files.xlsx.sheet import Form, Sheet
from cannibal_hosts.formulas.names import Names
from cannibal_hosts.formulas.spills import without_anchors
from cannibal_hosts.formulas.tokens import tokens
from cannibal_hosts.libreoffice import office
from cannibal_hosts.libreoffice.build import build_oxt
from cannibal_hosts.libreoffice.office import Profile
from cannibal_hosts.libreoffice.portable import portable

TIME_LIMIT = 600


def private_profile(folder: Path, worker: list[str] | None = None) -> Profile:
    """A new profile that has the extension and recalculates whatever it loads."""
    profile, name = Profile(folder / "profile", private=True), "registrymodifications.xcu"
    for part in ("user", "store"):
        (profile.folder / part).mkdir(parents=True)
    office.add_extension(profile, build_oxt(worker))
    (profile.folder / "user" / name).write_bytes(resources.files(__package__).joinpath(name).read_bytes())
    return profile


def convert(profile: Profile, data: bytes, suffix: str = "xlsx") -> bytes:
    """Open a workbook, and save it in the format of this suffix."""
    with tempfile.TemporaryDirectory() as name:
        source, target = Path(name, "book.xlsx"), Path(name, "out", f"book.{suffix}")
        source.write_bytes(data)
        arguments = [
            "--headless",
            "--norestore",
            "--convert-to",
            suffix,
            "--outdir",
            str(target.parent),
            str(source),
        ]
        _, output = office.run("soffice", profile, arguments, TIME_LIMIT)
        if not target.is_file():
            raise InputError(
                f"LibreOffice could not open the workbook. It said: {output[-300:] or 'nothing'}"
            )
        return target.read_bytes()


def calculate(book: Book, sizes: Calculation, profile: Profile | None = None) -> Calculation:
    """LibreOffice's own values, unchecked. A formula with a function that it lacks is listed as kept.

    Calc cannot spill, so it gets each block's size, and no value, from the embedded engine's ``sizes``.
    The book is used up.
    """
    areas = {(sheet.name, f.place): f.area for sheet in book.sheets.values() for f in sheet.formulas}
    areas |= {where: result.area for where, result in sizes.results.items() if where in areas}
    _prepare(book, areas)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        done = Book(convert(profile or private_profile(Path(folder)), book.package.to_bytes()))
    sheets = _counterparts(book, done)
    calculation = Calculation()
    for where, area in areas.items():
        calculation.results[where] = Result(area, [sheets[where[0]].value(place) for place in area.places()])
    for name, sheet in sheets.items():
        for formula in sheet.formulas:
            # IFERROR may hide an unknown function's error, but its name is saved in lower case.
            unknown = [t.call for t in tokens(formula.text) if t.call and t.source.islower() and not t.ours]
            if unknown:
                calculation.kept[name, formula.place] = Kept(f"LibreOffice has no function {unknown[0][:40]}")
    return calculation


def _prepare(book: Book, areas: dict[Where, Area]) -> None:
    """Rewrite each formula as Calc can read it, without its stored value."""
    ends = [*(sheet.last_row for sheet in book.sheets.values()), *(area.bottom for area in areas.values())]
    names, last_row = Names(book), max(ends)
    for sheet in book.sheets.values():
        for formula in sheet.formulas:
            if formula.form is Form.DATA_TABLE:
                continue
            text = portable(names, formula, sheet.name, last_row)
            sheet.retype(formula, without_anchors(book, text, sheet.name, areas))
            area = areas[sheet.name, formula.place]
            if formula.form is not Form.PLAIN or area.cells > 1:
                formula.element.attrib.update({"t": "array", "ref": str(area)})


def _counterparts(book: Book, done: Book) -> dict[str, Sheet]:
    """LibreOffice may shorten a name, and makes a worksheet of a chart sheet. It keeps their order."""
    for names in (book.sheet_names, [*book.sheets]):
        if len(names) == len(done.sheets):
            return dict(zip(names, done.sheets.values(), strict=True))
    raise InputError("LibreOffice did not keep the workbook's sheets. Use --engine embedded.")
