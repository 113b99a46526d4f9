"""Every trusted function and operator against LibreOffice, on seeded arguments.

The arguments leave out the few cases in which LibreOffice is not Excel. test_excel_rules.py has those.
"""

import random

import pytest

from cannibal_hosts import embedded
from cannibal_hosts.embedded import rules, trusted
from cannibal_hosts.embedded.operators import BINARY
from cannibal_hosts.files.xlsx.book import Book
from cannibal_hosts.files.xlsx.compare import same
from cannibal_hosts.files.xlsx.sheet import ErrorValue
from cannibal_hosts.formulas.tokens import tokens
from cannibal_hosts.libreoffice import convert
from tests.hosts.embedded.sheet import book_of, places

#: LibreOffice 7.4 lacks these. Their evidence is in test_excel_rules.py and in Excel's own workbooks.
NOT_IN_LIBREOFFICE = {"XLOOKUP", "XMATCH", "ANCHORARRAY"}
TRIES = 40

NUMBERS = [
    "0",
    "1",
    "2",
    "3",
    "5",
    "7",
    "-1",
    "2.5",
    "-2.5",
    "0.3",
    "12.345",
    "100",
    "0.015",
    "A4",
    "C2",
    "C5",
]
WHOLES = ["0", "1", "1", "2", "3", "-1", "A2"]
TEXTS = ['"a"', '"Corn"', "B2", '" a  b "', "12.5", '"e"', '"banana"', '"an"', "B1", '"o\'neil mc-x 2b"']
COLUMNS = ["A1:A6", "B1:B6", "C1:C6", "E1:E6"]
RANGES = [*COLUMNS, "A1:A6", "C1:C6", "A1:C6", "A1:A9", "D1:D3"]
CRITERIA = ["2", '">2"', '"<>2"', '"<=5.5"', '"corn"', '"*e"', '"?ig"', '"<>"', '"="', '"<>egg"', '">"&C1']
DATES = ["E1", "E2", "E3", "E4", "E5", "E6"]
FORMATS = ["0", "0.00", "#,##0", "0%", "0.0%", "$#,##0.00", "000", "0.0#", "0.00E+00", "0.0;(0.0)", "+0;-0;0"]
FORMATS += ["00-000", '0.0 ""days""', "yyyy-mm-dd", "d mmm yy", "dddd, mmmm", "hh:mm", "m/d/yyyy h:mm:ss"]
POOLS = [
    (rules.TEXT, TEXTS),
    (trusted.LETTERS, TEXTS),
    (rules.FLAG, ["TRUE", "FALSE", "0", "1"]),
    (rules.WHOLE, WHOLES),
    (rules.PLAIN_WHOLE, WHOLES),
    (rules.ANY, [*NUMBERS, *TEXTS[:4], "NA()"]),
    (rules.NO_ERROR, [*NUMBERS[:8], *TEXTS[:3], "NA()"]),
    (rules.VALUES, [*RANGES, *NUMBERS[:6]]),
]
#: Arguments that need values of their own, by function and place.
SPECIAL = {
    ("TEXT", 0): [*NUMBERS, *DATES, "45000.5209", "1234567.891"],
    ("TEXT", 1): [f'"{code}"' for code in FORMATS],
    ("DATE", 0): ["2024", "1999"],
    ("DATEDIF", 2): ['"d"', '"m"', '"Y"'],
    ("WEEKNUM", 0): ["E1", "E2", "E3", "E5"],  # It starts week 1 in December.
    ("SUBTOTAL", 0): [str(kind) for kind in [*range(1, 12), 109]],
    ("INDIRECT", 0): ['"A4"', '"$B$"&2', "\"'My sheet'!C1\""],
    ("OFFSET", 0): ["B2", "A1"],
    ("OFFSET", 3): ["1"],
    ("OFFSET", 4): ["1"],
    ("CHAR", 0): ["65", "10", "122"],
    ("MATCH", 1): COLUMNS,
    ("LOOKUP", 1): COLUMNS,
    ("LOOKUP", 2): COLUMNS,
    ("HLOOKUP", 1): ["{1,2,5;10,20,50}"],
    ("HLOOKUP", 0): NUMBERS,
    ("ATAN2", 0): ["1", "-2.5"],
    ("BINOMDIST", 0): ["0", "2", "3"],
    ("BINOMDIST", 2): ["0.3", "0.015", "0", "1"],
    ("RANK", 0): ["A1", "A2", "A4"],
    ("RANK", 1): ["A1:A6", "A1:C6"],
    ("MMULT", 0): ["{1,2,3,4,5,6}"],
    ("PERCENTILE", 1): ["0", "0.3", "0.95", "1", "2"],
    ("NORMSINV", 0): ["0.3", "0.95"],
    **{(name, 1): DATES for name in ("DAYS", "NETWORKDAYS", "DATEDIF")},
    **{(name, 2): ["E1:E6"] for name in ("NETWORKDAYS", "WORKDAY")},
}
ARRAY_FORMULAS = [
    "{=SUM(TRANSPOSE(A1:A6)*A1:A6)}",
    "{=SUM(IF(A1:A6>1,C1:C6*2,100))}",
    '{=MAX(IFERROR(1/C1:C6,""))}',
    '{=MATCH(1,(A1:A6=2)*(B1:B6="corn"),0)}',
    "{=SUM(LARGE(A1:A6,{1,2}),ROW(A1:A6)*COLUMN(B1:C1))}",
    "SUMPRODUCT((YEAR(E1:E6)=2023)*A1:A6)",
    "SUMPRODUCT(1/COUNTIF(A1:A6,A1:A6))",
    'SUM(COUNTIF(B1:B6,{"egg","fig"}))',
    "SUM(listed,steps,in_this_row)",
    "SUM(A1:C4 B2:E6)+SUM(A2:INDEX(A1:C6,4,3))",
    "A1:A6*10",
]
SINCE_2010 = {"IFNA", "IFS", "SWITCH", "CONCAT", "TEXTJOIN", "MAXIFS", "MINIFS", "DAYS", "ISOWEEKNUM"}


def pool(name, place, kind):
    name = trusted.RENAMED.get(name, name)
    if (name, place) in SPECIAL:
        return SPECIAL[name, place]
    if "IF" in name and name in trusted.TOTALS:
        return CRITERIA if kind is rules.ANY else COLUMNS
    if name in trusted.DATES and name != "TIME" and place == 0:
        return DATES
    usual = RANGES if isinstance(kind, rules.Many) else NUMBERS
    return next((values for known, values in POOLS if known is kind), usual)


def call(name, rng):
    rule = trusted.TRUSTED[name]
    if isinstance(rule, rules.Choice):
        arguments = [rng.choice([*NUMBERS[:4], "A2", "1/0"]) for _ in range(rng.choice(rule.counts[:3]))]
    else:
        kinds = [*rule.required, *rule.optional[: rng.randint(0, len(rule.optional))]]
        kinds += list(rule.repeated) * rng.randint(0, 1)
        arguments = [rng.choice(pool(name, place, kind)) for place, kind in enumerate(kinds)]
    is_new = name in SINCE_2010 or ("." in name and name != "ERROR.TYPE")
    return f"{'_xlfn.' * is_new}{name}({','.join(arguments)})"


def agree(ours, theirs):
    """LibreOffice has TRUE for 1, and error codes of its own."""
    if isinstance(ours, ErrorValue):
        return isinstance(theirs, ErrorValue)
    return same(*(float(value) if isinstance(value, bool) else value for value in (ours, theirs)))


@pytest.fixture(scope="module")
def compared(profile):
    """Each formula that was calculated, with both values."""
    rng, operands = random.Random(1), [*NUMBERS, *TEXTS[:5], '"3"', "(0.1+0.2)"]
    formulas = [
        call(name, rng) for name in trusted.TRUSTED if name not in NOT_IN_LIBREOFFICE for _ in range(TRIES)
    ]
    formulas += [rng.choice(operands) + sign + rng.choice(operands) for sign in BINARY for _ in range(TRIES)]
    formulas = [*dict.fromkeys(formulas), *ARRAY_FORMULAS]
    data = book_of(formulas)
    ours = embedded.calculate(Book(data))
    theirs = convert.calculate(Book(data), ours, profile)
    return {
        formula: (ours.results[where].values[0], theirs.results[where].values[0])
        for formula, where in zip(formulas, places(formulas), strict=True)
        if where not in ours.kept
    }


def test_all_that_is_calculated_agrees(compared):
    assert {formula: pair for formula, pair in compared.items() if not agree(*pair)} == {}
    assert compared.keys() >= set(ARRAY_FORMULAS)


def test_every_trusted_function_gave_values_to_compare(compared):
    good = [formula for formula, (ours, _) in compared.items() if not isinstance(ours, ErrorValue)]
    called = {token.call for formula in good for token in tokens(formula.strip("{=}"))}
    assert trusted.TRUSTED.keys() - called == NOT_IN_LIBREOFFICE
