"""Sharing with any formula, or any --vary option. Each target raises only where it finds a fault."""

import contextlib
from xml.sax.saxutils import escape

from cannibal_core import CannibalError
from cannibal_hosts.files.xlsx.book import Book
from cannibal_hosts.formulas.names import Names
from cannibal_hosts.share import share
from cannibal_hosts.share.varying import read_options
from tests.books import PARTS, edited, make

_BOOK = make({"E1": 0.9, "E2": "=WRS_RATE(A1:C3,{2;4})*E1", "G1": "=PLACE"}, PARTS)


def shared_formulas(data: bytes) -> None:
    with contextlib.suppress(CannibalError):
        copy = Book(share(edited(_BOOK, "PLACE", escape(data.decode(errors="replace")))).data)
        names = Names(copy)
        for sheet in copy.sheets.values():
            assert not any(names.calls_ours(formula.text, sheet.name) for formula in sheet.formulas)


def vary_options(data: bytes) -> None:
    with contextlib.suppress(CannibalError):
        Book(share(_BOOK, read_options(data.decode(errors="replace").split("\n"))).data)


SEEDS = {
    shared_formulas: [
        b'IFERROR(IF(E1>0,SUM(ICC(B2:B3,)),[1]!LOT_COST(C:C,ROW(),1)),EXPLAIN("TCCI",A1:B3))',
        b"_xlfn.LET(_xlpm.x,_xlfn.SINGLE(B1:B3),ROWS(_xlfn.ANCHORARRAY(E2))+DEMAND_ADI({1,0,2}*_xlpm.x))",
        b"LOT_COST(9:9,1,1)+ICC(0:0)",
    ],
    vary_options: [b"'My sheet'!$E$1=80%,2026-01-31\nA2=007,TRUE"],
}
