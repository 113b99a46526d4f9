"""Each target takes bytes, and raises only where it has found a fault. The tests run them on their seeds."""

import contextlib
import json
import math
from xml.sax.saxutils import escape

from openpyxl.worksheet.table import Table

from cannibal_core import CannibalError
from cannibal_hosts.embedded.syntax import parse
from cannibal_hosts.embedded.values import Untrusted
from cannibal_hosts.files.text import decode
from cannibal_hosts.files.xlsx.book import Book
from cannibal_hosts.files.xlsx.compare import differences
from cannibal_hosts.formulas.references import moved, pieces
from cannibal_hosts.formulas.tokens import tokens
from cannibal_hosts.frozen import frozen_copy
from cannibal_hosts.intake.text_layout import choose_layout
from cannibal_hosts.intake.wanted import wanted_parts
from cannibal_hosts.libreoffice.worker import answer
from cannibal_hosts.recalculate import recalculate
from tests.books import PARTS, make, parts_of, zipped
from udfs.cells import to_grid
from udfs.declare import FUNCTIONS
from udfs.evaluate import FAULT, evaluate
from udfs.reading.values.numbers import read_number

_SHEET = "xl/worksheets/sheet1.xml"
_CELLS = {"E1": "=WRS_KIT(A1:C3,0.9)", "K1": "=ICC(B2)&A2"}
_BOOK = parts_of(make(_CELLS, PARTS, lambda _, sheet: sheet.add_table(Table(displayName="T", ref="A1:C3"))))
_SPILLED = parts_of(recalculate(zipped(_BOOK))[0])
_HISTORY = [
    ["history_from", "Jan 96"],
    ["history_to", "Apr 96"],
    ["period_days", 30],
    ["demand_model", "memo"],
]


def numbers(data: bytes) -> None:
    with contextlib.suppress(CannibalError):
        text = data.decode(errors="replace")
        assert math.isfinite(read_number(text, "x")) or not text.strip()


def tables(data: bytes) -> None:
    with contextlib.suppress(CannibalError):
        grid = choose_layout(decode(data)[0], wanted_parts())[0]
        calls = [
            ("TCCI", grid),
            ("LAMBDA_POT", grid),
            ("WRS_RATE", PARTS, grid),
            ("WRS_ESTIMATES", PARTS, grid),
        ]
        for name, *arguments in [*calls, ("WRS_ESTIMATES", grid), ("WRS_ESTIMATES", grid, to_grid(_HISTORY))]:
            reason = evaluate(FUNCTIONS[name], arguments).reason
            assert FAULT not in (reason or ""), reason


def formulas(data: bytes) -> None:
    text = data.decode(errors="replace")
    with contextlib.suppress(Untrusted):
        parse(text)
    assert "".join(token.source for token in tokens(text)) == text
    assert pieces(moved(moved(text, (1, 1), (9, 9)), (9, 9), (1, 1))) == pieces(text)


def workbooks(data: bytes) -> None:
    """The bytes are a sheet's XML. What is stored must read back as what was calculated."""
    try:
        fresh, calculation = recalculate(zipped(_SPILLED | {_SHEET: data}))
    except CannibalError:
        return
    assert not any(FAULT in warning for warning in calculation.warnings.values()), calculation.warnings
    with contextlib.suppress(CannibalError):
        assert not differences(Book(fresh), calculation), differences(Book(fresh), calculation)
        frozen_copy(fresh, calculation)


def cells(data: bytes) -> None:
    """The bytes are one formula, beside a table."""
    text = escape(data.decode(errors="replace")).encode()
    workbooks(_BOOK[_SHEET].replace(b"ICC(B2)&amp;A2", text))


def worker(data: bytes) -> None:
    reply = answer(data)
    assert reply.count(b"\n") == 1 and "value" in json.loads(reply) and FAULT.encode() not in reply


SEEDS = {
    numbers: [b"$1,200.50", b"(1.200,5e3 EUR)", b"75%"],
    tables: [
        b"part,Price ($000),Demand per year,Base repair (%)\nA,1.5,3,60\nTotal,1.5,3,\n",
        b"NSN;price;Jan 96;Feb 96;1996-04-01\nA;1,5;3;;2\n",
        b"Parent,Component\nA,x\nB,x\n",
        b"Days awaiting parts,Lead time (weeks)\n3,2\n",
        b"war_days,20\nunit_cost_column,unit cost\n",
    ],
    formulas: [b"_xlfn.SINGLE([1]!CANN('a''b'!$A1:B$2,,{1,2;3},T[[#All],[a'[]],\"x\"\"(\"))"],
    workbooks: [
        _BOOK[_SHEET],
        _SPILLED[_SHEET],
        _BOOK[_SHEET].replace(b"<f>ICC", b'<f t="shared" si="0" ref="K1:K2">ICC'),
    ],
    cells: [
        b"_xlfn.SINGLE([1]!ICC(T[[#Data],[unit_cost]],))",
        b'IFERROR(TEXT(SUMIFS(B:B,A:A,"<>4*",C:C,">"&1)/-2^2%,"#,##0.0;(0)"),VLOOKUP(A2,T[],2,))',
        b"SUM((B2,C3),B2:INDEX(B:C,3,2) C:C,OFFSET(B2,1,,2),EDATE(45000,MATCH(2,{1;3})))",
        b'EXPLAIN("TCCI",_xlfn.ANCHORARRAY(E1))&{1,2}',
    ],
    worker: [b'{"function": "EXPLAIN", "arguments": ["TCCI", [[2, null], ["x", 1e400]]]}'],
}
