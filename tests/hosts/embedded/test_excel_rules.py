"""Where Excel has a rule of its own, and where we do not know its rule. The cells are in sheet.py."""

import re
from pathlib import Path

import pytest

from cannibal_hosts.embedded.syntax import MAX_DEPTH
from cannibal_hosts.embedded.trusted import RENAMED, TRUSTED
from cannibal_hosts.files.xlsx.results import Kept
from tests.hosts.embedded.sheet import outcome

# Results that users of Excel have published. The first is 8 units in the last place, the least that stands.
REPORTED = {
    "818562.54-778536.1+-40026.44": 2.0**-34,
    "818562.54+-40026.44-778536.1": 0,
    "33.665-33.95+0.285": -3.719247132494274e-15,
    "10.01-10=0.01": False,
    'COUNTIF(A1:E1,"*")': 2,
    '"a">1E+99': True,
}
# Worked out from Excel's rules. LibreOffice lacks these functions, or has other rules.
BY_HAND = {
    "1.1-1-0.1": 0,
    "(1.1-1-0.1)": 1.1 - 1 - 0.1,
    "0.1+0.2=0.3": True,
    '1/3&""': "0.333333333333333",
    "-2^2+2^3^2": 68,
    "2*-50%": -1,
    "-1^1E-307": "#NUM!",
    "0^0": "#NUM!",
    "EXP(-1E+15)": 0,
    "1E+308*10": "#NUM!",
    "F1=1": False,
    'F1&""': "TRUE",
    'D3=""': True,
    '"abc"+1': "#VALUE!",
    '"7%"*100': 7,
    "ROUND(1.005,2)": 1.01,
    "INT((0.1+0.7)*10)": 8,
    'SUM("2",TRUE,D1:D4,F1)': 10,
    "SUMPRODUCT(A1:A4,D1:D4)": 14,
    "SUM(F1:F2)": "#N/A",
    "COUNTIF(D1:D6,7)": 2,
    'COUNTIF(D1:D6,"")': 2,
    'COUNTIF(D1:D6,"=")': 1,
    "COUNTIF(C1:C6,D3)": 1,
    'COUNTIF(B:B,"<>egg")': 1_048_575,
    'SUMPRODUCT(--(B:B=""))': 1_048_570,
    "SUMPRODUCT((A:A=2)*(C:C))": -3,
    "SUMIF(A1:A6,2,C1)": -3,
    "SUMIFS(A1:A6,C1:C5,0)": "#VALUE!",
    'MATCH(7,D1:D6,0)&MATCH("7",D1:D6,0)': "24",
    "MATCH(1,F1:F3,0)": "#N/A",
    'MATCH("a~*",{"ab","a*"},0)': 2,
    "MATCH(4,{9,5,3},-1)": 2,
    "MATCH(9E+99,C1:C9)": 6,
    "LOOKUP(2,1/(A1:A6=2),B1:B6)": "Corn",
    "VLOOKUP(4,A1:B6,2)&VLOOKUP(2,A1:B6,2,)": "Cornbean",
    '_xlfn.XLOOKUP("CORN",B1:B6,A1:A6)': 2,
    '_xlfn.XLOOKUP("c*",B1:B6,A1:A6,"none")': "none",
    "_xlfn.XLOOKUP(2,A1:A6,B1:B6,,0,-1)": "Corn",
    "_xlfn.XLOOKUP(6,A1:A6,B1:B6,,1)&_xlfn.XLOOKUP(6,A1:A6,B1:B6,,-1)": "eggdate",
    'SUM(_xlfn.XLOOKUP("date",B1:B6,A1:C6))': 17.25,
    "_xlfn.XMATCH(8,A1:A6)": 5,
    "SUM(A1:A6*2)": 4,  # A plain formula in row 2 takes A2.
    "SUM(doubled)": 62,
    "ATAN2(0,0)": "#DIV/0!",
    'HLOOKUP("a",{1,2,5},1)': "#N/A",
    "A3:A6": "#VALUE!",
    "{=SUM(A1:A6*2)}": 62,
    "{=AVERAGE(IF(A4:A5>0,C4:C5))}": 6.125,
    "{=SUM(A1:A3*A1:A2)}": "#N/A",
    "SUM((A1,A4,A6))": 19,
    "SUM(A1:A2 A4:A5)": "#NULL!",
    "SUM(A1,\n A2) \n+ 1": 4,
    "YEAR(D3)&MONTH(D3)&DAY(D3)": "190010",
    "EDATE(DATE(2024,1,31),1)-DATE(2024,2,29)": 0,
    "WEEKNUM(DATE(2024,12,31),2)": 53,
    'TEXT(45000.5,"hh:mm d/m")': "12:00 15/3",
    '"0.125"+"12.5"': 12.625,
    "+A1:A6": 2,
    'TEXT(5,"#.##")': "5.",
    'TEXT("abc","0")': "abc",
    "'My sheet'!#REF!+1": "#REF!",
    "+".join(["1"] * 3000): 3000,
}
NOT_TRUSTED = {
    "TODAY()": "when or where",
    "IF(TRUE,1,RAND())": "when or where",
    "[2]Sheet1!A1": "another workbook",
    "'C:\\old\\[plan.xlsx]Sheet1'!A1": "another workbook",
    "[2]!OTHER(1)": "another workbook",
    "HEX2DEC(1)": "not on the list",
    "_xlfn._xlws.SORT(A1:A6)": "not on the list",
    "CANNN(1)": "did you mean CANN",
    "nowhere+1": "not defined",
    "endless": "deep",
    "Missing!A1": "no worksheet",
    "J2+1": "itself",
    "ROUND(1)": "with 1 arguments",
    "SUM(1,": "cannot be read",
    "(" * MAX_DEPTH + "1" + ")" * MAX_DEPTH: "limit",
    "F3+1": "regional",
    '"3. Mai 2025"+1': "regional",
    '"3-4"+1': "regional",
    'COUNTIF(E1:E6,">1/2/2024")': "plain number",
    "COUNTIF(F1:F3,1200)": "regional",
    'COUNTIF(D1:D6,"<>7")': "stored as text",
    '"a-b"<"ab"': "regional",
    '"ß"="ss"': "spellings",
    '1E+20&""': "exponent",
    'TEXT(1.5,"0,00")': "format",
    'TEXT(1.5,"[h]:mm")': "format",
    'TEXT(45000.5,"ss:mm")': "format",
    'TEXT(45000.5,"h d/m")': "format",
    'VALUE("1.200")': "regional",
    "SUM(+A1:A6)": "one cell, or all",
    "_xludf.CONCAT(B1:B2)": "a macro's",
    'INDIRECT("=A1")': "INDIRECT",
    'MATCH("a*",REPT({"a","b"},256),0)': "wildcard",
    "CHAR(200)": "regional",
    'LEN("😀")': "two",
    "VLOOKUP(1,C1:D6,2)": "not sorted",
    "MATCH(D3,C1:C6,0)": "blank",
    "SUM(VLOOKUP({1,2},A1:C6,3,0))": "only one",
    "SUMPRODUCT(IF(A1:A6>1,1,0))": "one cell, or all",
    "SUMPRODUCT(N(A1:A6))": "only one",
    "INDEX(A1:A6,2.9999999)": "either way",
    "LEFT(B1,)": "skips",
    "MOD(1,0.1)": "rounding error",
    "SIN(PI())": "rounding error",
    "(-8)^(1/3)": "odd root",
    "CEILING(-2.5,-1)": "not positive",
    "YEAR(30)": "before March 1900",
    'INDIRECT("steps")': "INDIRECT",
    "BINOMDIST(2.5,3,0.5,TRUE)": "these arguments",
    "ROWS(AA:AZ*ROW(A:A))": "limit",
}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("formula", "value"), {**REPORTED, **BY_HAND}.items(), ids=lambda item: str(item)[:40]
)
def test_excels_rule(formula, value):
    found = outcome(formula)
    assert found == (value if isinstance(value, str | bool) else pytest.approx(value, rel=1e-14, abs=0))
    assert isinstance(found, bool) == isinstance(value, bool)


@pytest.mark.slow
@pytest.mark.parametrize(("formula", "words"), NOT_TRUSTED.items(), ids=lambda item: item[:40])
def test_what_is_not_known_is_not_trusted(formula, words):
    found = outcome(formula)
    assert isinstance(found, Kept) and words in found.reason


def test_the_manual_lists_what_is_trusted():
    page = (Path(__file__).parents[3] / "docs/methods/recalculation.md").read_text("utf-8")
    listed = " ".join(re.findall(r"\| ([A-Z][A-Z0-9. ]+) \|$", page, re.MULTILINE)).split()
    assert set(listed) == TRUSTED.keys() - RENAMED.keys() - {"ANCHORARRAY"}
