"""What a sheet shows over several rows, or above the line, is not read as something else in silence."""

import io

import openpyxl
import pytest

from cannibal_core import InputError
from cannibal_hosts.intake.table_file import find_table
from cannibal_hosts.intake.wanted import wanted_parts
from udfs.reading.kit_input import read_parts

ROWS = [["part", "price", "war_demand", "cannibalizable"], ["A", 10, 2, "no"], ["B", 10, 2]]


def as_xlsx(merged):
    book = openpyxl.Workbook()
    for row in ROWS:
        book.active.append(row)
    book.active.merge_cells(merged)
    book.save(file := io.BytesIO())
    return file.getvalue()


def as_markup(frame, row_tag, cell, merged):
    """``cell`` has places for its attributes and its text. The "no" gets the attribute ``merged``."""
    rows = ("".join(cell.format(merged * (entry == "no"), entry) for entry in row) for row in ROWS)
    return frame.format("".join(f"<{row_tag}>{row}</{row_tag}>" for row in rows)).encode()


FILES = {
    "xlsx": as_xlsx("D2:D3"),
    "html": as_markup("<table>{}</table>", "tr", "<td {}>{}</td>", "rowspan=2"),
    "xml": as_markup(
        '<?xml version="1.0"?><Workbook><Worksheet Name="S"><Table>{}</Table></Worksheet></Workbook>',
        "Row",
        '<Cell {}><Data Type="String">{}</Data></Cell>',
        'MergeDown="1"',
    ),
}


def warnings_of(data):
    return " ".join(notice.text for notice in find_table(data, wanted_parts())[1])


@pytest.mark.parametrize("kind", FILES)
def test_an_entry_that_is_merged_over_two_parts_draws_a_warning(kind):
    assert "count for the first alone: D2." in warnings_of(FILES[kind])


@pytest.mark.parametrize("merged", ["D2:E2", "F2:F3"])
def test_other_merged_cells_draw_none(merged):
    assert "merged" not in warnings_of(as_xlsx(merged))


def test_a_footnotes_mark_is_no_digit_of_a_price():
    page = b"<table><tr><td>part<td>price<td>war_demand<tr><td>A<td>10<sup>1</sup><td>2</table>"
    with pytest.raises(InputError, match=r'unit_cost is "10\^1"'):
        read_parts(find_table(page, wanted_parts())[0], None)
