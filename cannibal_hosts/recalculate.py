"""The whole path: a workbook's bytes in, and the same workbook with fresh values out."""

import enum

from cannibal_hosts import embedded, second_engine
from cannibal_hosts.files.xlsx.book import Book
from cannibal_hosts.files.xlsx.results import Calculation
from cannibal_hosts.storing import store_results


class Engine(enum.StrEnum):
    EMBEDDED = "embedded"
    LIBREOFFICE = "libreoffice"


def calculate(data: bytes, engine: Engine = Engine.EMBEDDED) -> Calculation:
    return calculate_book(Book(data), engine)


def calculate_book(book: Book, engine: Engine = Engine.EMBEDDED) -> Calculation:
    """The book is not changed."""
    first = embedded.calculate(book)
    return first if engine is Engine.EMBEDDED else second_engine.calculate(book, first)


def recalculate(data: bytes, engine: Engine = Engine.EMBEDDED) -> tuple[bytes, Calculation]:
    book = Book(data)
    calculation = calculate_book(book, engine)
    store_results(book, calculation)
    return book.package.to_bytes(), calculation
