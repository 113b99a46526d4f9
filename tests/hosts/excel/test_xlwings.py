"""The functions through xlwings' real ``call_udf`` and converters. None of this runs Excel."""

import ast
import re
import subprocess
import sys
from decimal import Decimal
from pathlib import Path

import pytest
import pyvbaanalysis

import udfs
from udfs.declare import FUNCTIONS

MISSING = -2147352572  # What COM passes for an argument left out.
DIV0, SPILL, CALC = -2146826281, -2146826243, -2146826238
PARTS = (("part", "unit_cost", "war_demand"), (5001.0, 10.0, 1.0))
CASES = {
    "an empty cell takes the default": ("EPP", (100.0, None, MISSING), [[62.5]]),
    "an empty cell is no zero": ("ICC", (None, MISSING), [["#VALUE!"]]),
    "an error cell is no blank": ("ICC", (100.0, DIV0), [["#DIV/0!"]]),
    "newer errors stay integers": ("ICC", (((SPILL, CALC),), None), [["#SPILL!", "#CALC!"]]),
    "a row stays a row": ("ICC", (((50.0, 100.0),), None), [[1, 2]]),
    "a column stays a column": ("ICC", (((50.0,), (100.0,)), None), [[1], [2]]),
    "currency comes as Decimal": ("ICC", (Decimal("50.0000"), None), [[1]]),
    "a whole column": ("TCCI", ("WHOLE",), [[0.5]]),
    "no type hint acts as a converter": ("ICC", ("50", "2%"), [[1]]),
    "no NaN comes back as an empty string": ("CANN_AF", (1e308, 1e308), [["#NUM!"]]),
    "no text in an array passes 255": ("WRS_ESTIMATES", ((PARTS[0], ("x" * 300, 1.0, 0.0)), None), None),
    "no exception comes back as text": ("WRS_KIT", (PARTS, 90.0, None, None), [["#NUM!"]]),
    "a part number is no float": ("WRS_KIT", (PARTS, 0.9, None, None), udfs.WRS_KIT(PARTS, 0.9)),
}


def as_com(value):
    if isinstance(value, list):
        return tuple(map(as_com, value))
    return float(value) if type(value) is int else value


@pytest.fixture(scope="module")
def through_xlwings():
    calls = {label: case[:2] for label, case in CASES.items()}
    for name, function in FUNCTIONS.items():
        calls[name] = (
            name,
            (*map(as_com, function.example), *[MISSING] * (len(function.arguments) - len(function.example))),
        )
    text = repr(list(calls.values())).replace("'WHOLE'", "((2.0,), (1.0,)) + ((None,),) * 1048574")
    program = Path(__file__).with_name("through_xlwings.py")
    done = subprocess.run([sys.executable, program], input=text, capture_output=True, text=True, check=False)
    assert not done.returncode, done.stderr
    answers, wrappers = ast.literal_eval(done.stdout)
    return dict(zip(calls, answers, strict=True)), wrappers


@pytest.mark.slow
def test_each_trap_of_the_call_path(through_xlwings):
    answers, _ = through_xlwings
    assert {label: answers[label] for label, case in CASES.items() if case[2]} == {
        label: case[2] for label, case in CASES.items() if case[2]
    }
    assert len(answers["no text in an array passes 255"][1][0]) == 255
    assert answers["a part number is no float"][1][0] == "5001"


@pytest.mark.slow
def test_every_example_gives_what_python_gives(through_xlwings):
    for name, function in FUNCTIONS.items():
        value = getattr(udfs, name)(*function.example)
        assert through_xlwings[0][name] == (value if isinstance(value, list) else [[value]])


@pytest.mark.slow
def test_the_stock_import_route_writes_sound_wrappers(through_xlwings):
    wrappers = through_xlwings[1]
    assert set(re.findall(r"^Function (\w+)\(", wrappers, re.MULTILINE)) == set(FUNCTIONS)
    assert "Function EPP(item_cost, Optional order_cost, Optional carrying_rate)" in wrappers
    assert not [d for d in pyvbaanalysis.analyze_module(wrappers) if d.severity == "error"]
    assert not {a.python_name.upper() for f in FUNCTIONS.values() for a in f.arguments} & {
        *FUNCTIONS,
        "CALLER",
        "ERR",
    }


@pytest.mark.slow
def test_a_first_answer_loads_nothing_slow_and_no_command_loads_xlwings():
    program = (
        "import sys, udfs; udfs.CANN(0.6, 5, 0.75, 0.5, 1, 0.1);"
        "print({'scipy.special', 'scipy.stats', 'openpyxl', 'lxml'} & set(sys.modules));"
        "import cannibal_cli.main, cannibal_hosts.excel.build as b; b.build_xlam(); print('xlwings' in "
        "sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True).split() == ["set()", "False"]
