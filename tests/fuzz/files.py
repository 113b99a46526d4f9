"""Targets for the readers of files. Each raises only where it has found a fault."""

import contextlib
from pathlib import Path

from cannibal_core import CannibalError
from cannibal_hosts.intake.table_file import find_table
from cannibal_hosts.intake.wanted import wanted_parts
from tests.books import parts_of, zipped

_SAVED = Path(__file__).parents[1] / "hosts" / "intake" / "saved"
_BINARY = parts_of((_SAVED / "made_up.xlsb").read_bytes())
_BINARY_SHEET = "xl/worksheets/sheet1.bin"
_HEADERS = ("part", "unit_cost", "war_demand")


def xml_spreadsheet(rows):
    """An XML Spreadsheet 2003 file with the three headers, and then these rows."""
    name = "urn:schemas-microsoft-com:office:spreadsheet"
    headers = "".join(f'<Cell><Data ss:Type="String">{header}</Data></Cell>' for header in _HEADERS)
    sheet = f'<Worksheet ss:Name="S"><Table><Row>{headers}</Row>{rows}</Table></Worksheet>'
    return f'<?xml version="1.0"?><Workbook xmlns="{name}" xmlns:ss="{name}">{sheet}</Workbook>'


def open_document(rows):
    """The same as a flat OpenDocument file, with the prefixes o for office, t for table and x for text."""
    prefixes = {"office": "office", "o": "office", "t": "table", "x": "text"}
    names = " ".join(
        f'xmlns:{p}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for p, n in prefixes.items()
    )
    headers = "".join(f"<t:table-cell><x:p>{header}</x:p></t:table-cell>" for header in _HEADERS)
    table = f'<t:table t:name="S"><t:table-row>{headers}</t:table-row>{rows}</t:table>'
    return (
        f"<office:document {names}><o:body><o:spreadsheet>{table}</o:spreadsheet></o:body></office:document>"
    )


def any_file(data):
    with contextlib.suppress(CannibalError):
        grid, _ = find_table(data, wanted_parts())
        assert len({len(row) for row in grid}) == 1


def binary_sheet(data):
    """The bytes are the records of one sheet of an .xlsb file."""
    any_file(zipped(_BINARY | {_BINARY_SHEET: data}))


SEEDS = {
    any_file: [
        xml_spreadsheet(
            '<Row ss:Index="3"><Cell ss:MergeAcross="1"><Data ss:Type="Number">2</Data></Cell></Row>'
        ).encode(),
        open_document(
            '<t:table-row t:number-rows-repeated="2" t:visibility="filter">'
            '<t:table-cell o:value-type="float" o:value="1"><x:p>01</x:p></t:table-cell></t:table-row>'
        ).encode(),
        b"<meta charset=latin1><table><tr><th>part<th>price"
        b"<tr hidden><td rowspan=2 colspan=2 x:num=1>1</table>",
        b"MIME-Version: 1.0\nContent-Type: text/html\n\n<table><tr><td>part<td>price</table>",
        b"part  price war_demand\n----- ----- ----------\nA         1          2\n",
        b"part  price  war_demand\nA  1  2\n",
        (_SAVED / "made_up.xls").read_bytes(),
    ],
    binary_sheet: [_BINARY[_BINARY_SHEET]],
}
