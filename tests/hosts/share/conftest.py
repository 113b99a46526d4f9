import pytest

from benchmarks.books import planted
from cannibal_hosts.files.xlsx.areas import place_of
from cannibal_hosts.files.xlsx.book import Book
from cannibal_hosts.formulas.references import split_owner
from tests.books import load
from tests.plain_calc import calculated


def typed(data, edits):
    """The workbook after typing these values over these cells."""
    book = Book(data)
    for reference, value in edits.items():
        name, cell = split_owner(reference, next(iter(book.sheets)))
        sheet, place = book.sheets[name], place_of(cell)
        for formula in sheet.formulas:
            if formula.place == place:
                sheet.drop_formula(formula)
        sheet.store(place, float(value) if type(value) is int else value, constant=True)
    return book.package.to_bytes()


@pytest.fixture(scope="session")
def after_edits(libreoffice):
    """Calculate a copy in a plain Calc, once after each named set of edits, with wrong values planted."""

    def run(data, edits):
        books = [planted(own(data) if callable(own) else typed(data, own)) for own in edits.values()]
        return dict(zip(edits, map(load, calculated(*books)), strict=True))

    return run
