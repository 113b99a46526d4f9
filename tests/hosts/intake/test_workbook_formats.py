"""Each workbook format gives the cells that were put into it.

``saved/`` holds one made-up workbook, as SheetJS (.xlsx, .xlsb, .xml) and LibreOffice (.ods, .xls) saved it.
"""

import datetime
import io
from pathlib import Path

import pytest
from openpyxl.utils.datetime import MAC_EPOCH
from python_calamine import CalamineWorkbook

from cannibal_core import CannibalError
from cannibal_hosts.files.formats.cells import UNCALCULATED
from cannibal_hosts.intake.table_file import find_table
from cannibal_hosts.intake.wanted import wanted_parts
from tests.books import make, parts_of, zipped
from tests.fuzz.files import open_document, xml_spreadsheet
from udfs.cells import to_grid

SAVED = Path(__file__).with_name("saved")
HEADERS = ["part", "unit_cost", "war_demand"]
each_saved = pytest.mark.parametrize("name", sorted(path.name for path in SAVED.iterdir()))


def read(data, **options):
    grid, notices = find_table(data if isinstance(data, bytes) else data.encode(), wanted_parts(), **options)
    return grid, " ".join(notice.text for notice in notices)


@each_saved
def test_zeros_errors_and_what_is_hidden_come_through(name):
    grid, said = read((SAVED / name).read_bytes())
    assert grid[2:] == [["00123", 9000, 1.2, "a"], ["Pump", 1500, 2.5, "b"], ["Valve", 220, 4, "#N/A"]]
    assert 'from the sheet "Current"' in said and 'only if --sheet names it: "Last year"' in said
    assert 'rows of the sheet "Current" are read like the rest: 4.' in said
    assert 'columns of the sheet "Current" are read like the rest: D.' in said


@each_saved
def test_a_hidden_sheet_is_read_when_it_is_named(name):
    assert read((SAVED / name).read_bytes(), sheet="last year")[0][-1] == ["Old", 1, 1]


@each_saved
def test_a_file_cut_short_is_called_damaged(name):
    data = (SAVED / name).read_bytes()
    with pytest.raises(CannibalError, match="damaged"):
        read(data[: len(data) // 2])


@pytest.mark.parametrize("name", ["made_up.xlsx", "made_up.ods"])
def test_the_library_alone_would_take_an_error_for_a_blank(name):
    """Why these formats are not simply left to python-calamine."""
    rows = (
        CalamineWorkbook.from_filelike(io.BytesIO((SAVED / name).read_bytes()))
        .get_sheet_by_index(0)
        .to_python()
    )
    assert rows[4][3] == ""


def test_dates_follow_the_1904_system():
    month = datetime.datetime(2025, 1, 1)

    def in_1904(book, _):
        book.epoch = MAC_EPOCH

    assert read(make(rows=[[*HEADERS, month], ["A", 1, 1, 2]], prepare=in_1904))[0][0][3] == month


def test_a_formula_without_a_value_is_calculated_or_marked():
    grid, _ = read(
        make({"B2": "=10*3", "C2": '=TEXT(1.5,"[h]:mm")', "D2": "=IFERROR(C2,0)"}, [HEADERS, ["A"]])
    )
    assert grid[1] == ["A", 30, UNCALCULATED, UNCALCULATED]


def test_xml_cells_keep_their_places():
    rows = """
    <Row ss:Index="3"><Cell ss:MergeAcross="1"><Data ss:Type="String">A &amp; B</Data></Cell>
      <Cell><Data ss:Type="Number">2</Data></Cell></Row>
    <Row><Cell ss:Index="2" ss:Formula="=1"/>
      <Cell><Data ss:Type="DateTime">2025-01-31T00:00:00.000</Data></Cell></Row>"""
    expected = [[None] * 3, ["A & B", None, 2], [None, UNCALCULATED, datetime.datetime(2025, 1, 31)]]
    assert read(xml_spreadsheet(rows))[0][1:] == expected


def test_open_document_repeats_count_and_notes_do_not():
    rows = """
    <t:table-row t:number-rows-repeated="2">
      <t:table-cell o:value-type="string"><o:annotation><x:p>Ask</x:p></o:annotation>
        <x:p>A<x:s/>1</x:p></t:table-cell>
      <t:table-cell t:number-columns-repeated="2" o:value-type="percentage" o:value="0.5">
        <x:p>50%</x:p></t:table-cell>
      <t:table-cell o:value-type="float" o:value="7"/>
    </t:table-row>
    <t:table-row t:number-rows-repeated="1048000">
      <t:table-cell t:number-columns-repeated="16384"/></t:table-row>"""
    assert read(open_document(rows))[0][1:] == [["A 1", 0.5, 0.5, 7]] * 2


HEAD = "<tr><th>part<th>unit_cost<th>war_demand"


@pytest.mark.parametrize(
    ("page", "body"),
    [
        (f"<table>{HEAD}<tr><td>A<br>&amp;&nbsp;B<td><b>1</b>0<td>2</table>", [["A & B", "10", "2"]]),
        (
            f"<table>{HEAD}<tr><td rowspan=2>A<td colspan=2>1<tr><td>3<td>4</table>",
            [["A", "1", None], [None, "3", "4"]],
        ),
        (f"<table>{HEAD}</table><p>Page 2<table><tr><td>A<td>1<td>2</table>", [["A", "1", "2"]]),
        (f"<table><tr><td>Menu<td><table>{HEAD}<tr><td>A<td>1<td>2</table></table>", [["A", "1", "2"]]),
        (f"<table>{HEAD}<tr><td x:num=12>0012<td x:num=1.256>$1.26<td>2</table>", [["0012", 1.256, "2"]]),
    ],
    ids=["text", "merged", "pages", "framed", "exact number"],
)
def test_a_web_pages_table(page, body):
    assert read(page)[0] == [HEADERS, *body]


def test_a_web_pages_hidden_row_and_declared_encoding():
    page = f'<meta charset="windows-1251"><table>{HEAD}<tr style="display: none"><td>Шина<td>1<td>2</table>'
    grid, said = read(page.encode("cp1251"))
    assert grid[1][0] == "Шина" and "read like the rest: 2." in said and "UTF-8" not in said


def test_a_single_file_web_page():
    archive = (
        'MIME-Version: 1.0\nContent-Type: multipart/related; boundary="b"\n\n--b\n'
        "Content-Type: text/html; charset=utf-8\nContent-Transfer-Encoding: quoted-printable\n\n"
        f"<html><table>{HEAD}<tr><td>D=C3=BCse<td>1<td>=\n2</table></html>\n--b--\n"
    )
    assert read(archive)[0][1] == ["Düse", "1", "2"]


def all_hidden():
    parts = parts_of(make(rows=[HEADERS, ["A", 1, 1]]))
    return zipped(
        parts | {"xl/workbook.xml": parts["xl/workbook.xml"].replace(b'"visible"', b'"veryHidden"')}
    )


FILLED = '<t:table-cell t:number-columns-repeated="16384" o:value-type="float" o:value="1"/>'


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"%PDF-1.7\n", "PDF"),
        (zipped({"parts.csv": b"part"}), "zip archive"),
        (zipped({"word/document.xml": b"<a/>"}), "a document"),
        (zipped({"mimetype": b"opendocument.spreadsheet", "encrypted-package": b""}), "password"),
        ('[{"part": "A"}]', "JSON"),
        ('<?xml version="1.0"?><parts/>', "XML, but no spreadsheet"),
        ("<html><body>Please log in</body></html>", "no table"),
        ("<html><frameset><frame src=sheet001.htm></frameset></html>", "folder beside it"),
        (all_hidden(), "no visible sheet.*only if --sheet"),
        (xml_spreadsheet("").replace("?>", "?><!DOCTYPE a []>"), "document type"),
        (xml_spreadsheet('<Row ss:Index="99999999"><Cell><Data>x</Data></Cell></Row>'), "past the limit"),
        (
            open_document(f'<t:table-row t:number-rows-repeated="999999">{FILLED}</t:table-row>'),
            "past the limit",
        ),
        ("<table><tr>" + "<td colspan=1000>x" * 100 + "<tr>" * 1000, "past the limit"),
    ],
    ids=range(13),
)
def test_a_refusal_names_the_true_cause(data, cause):
    with pytest.raises(CannibalError, match=cause):
        read(data)


def timed(number_format):
    return make(
        {"A1": "sortie_hours", "A2": 0.0625},
        prepare=lambda _, sheet: setattr(sheet["A2"], "number_format", number_format),
    )


TIMES = {
    "a duration": timed("[h]:mm"),
    "a time of day": timed("h:mm"),
    "ods": open_document(
        '<t:table-row><t:table-cell o:value-type="time" o:time-value="PT01H30M00S"/></t:table-row>'
    ),
    "xml": xml_spreadsheet('<Row><Cell><Data ss:Type="DateTime">1899-12-31T01:30:00.000</Data></Cell></Row>'),
}


@pytest.mark.parametrize("data", TIMES.values(), ids=TIMES)
def test_a_cell_in_a_time_format_is_hours(data):
    assert read(data, or_refuse=False)[0][-1][0] == "1:30:00"


def test_a_duration_is_not_wrapped_at_a_day():
    assert to_grid(datetime.timedelta(hours=300)) == [["300:00:00"]]
