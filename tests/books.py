"""Small workbooks for tests, made and read back with openpyxl and zipfile."""

import io
import subprocess
import sys
import zipfile

import openpyxl

from cannibal_hosts.files.xlsx.areas import place_of
from cannibal_hosts.files.xlsx.book import Book

HOOVER = "0.6,5,0.75,0.5,1,0.1"
PARTS = [["part", "unit_cost", "war_demand"], ["00123", 9000, 1.2], ["4E10", 1500, 2.5]]


def make(cells=(), rows=(), prepare=None):
    book = openpyxl.Workbook()
    sheet = book.active
    sheet.title = "My sheet"
    for row in rows:
        sheet.append(row)
    for address, value in dict(cells).items():
        sheet[address] = value
    if prepare:
        prepare(book, sheet)
    return save(book)


def save(book):
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def load(data, values=True):
    return openpyxl.load_workbook(io.BytesIO(data), data_only=values)


def parts_of(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def zipped(parts):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def edited(data, old, new, part="xl/worksheets/sheet1.xml"):
    parts = parts_of(data)
    assert old.encode() in parts[part]
    return zipped(parts | {part: parts[part].replace(old.encode(), new.encode())})


def with_cells(cells):
    """A workbook whose sheet holds this XML."""
    return edited(make({"A1": 1}), '<row r="1"><c r="A1" t="n"><v>1</v></c></row>', cells)


def stored(data, values):
    """The workbook as Excel would have saved it, with these values stored for formulas of its first sheet."""
    book = Book(data)
    for address, value in values.items():
        next(iter(book.sheets.values())).store(
            place_of(address), float(value) if type(value) is int else value
        )
    book.package.edit(book.part).find("{*}calcPr").attrib.pop("fullCalcOnLoad", "")
    return book.package.to_bytes()


def cannibal(*arguments, **options):
    command = [sys.executable, "-m", "cannibal_cli", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, encoding="utf-8", check=False, **options)
