"""The .xlam, read back with olevba and linted."""

import re

import pytest
import pyvbaanalysis
from oletools.olevba import VBA_Parser

from cannibal_hosts.macros import literal
from udfs.declare import FUNCTIONS


@pytest.fixture(scope="module")
def vba(xlam):
    modules = {name.partition(".")[0]: code for _, _, name, code in VBA_Parser(str(xlam)).extract_macros()}
    assert max(len(line) for code in modules.values() for line in code.splitlines()) <= 1023
    return {name: re.sub(r" _\r\n *", " ", code).replace("\r\n", "\n") for name, code in modules.items()}


@pytest.mark.slow
def test_it_lints_clean(xlam):
    found = pyvbaanalysis.analyze_office_file(xlam)
    faults = [
        (name, d.message)
        for name, own in found.items()
        for d in own
        if d.severity == "error" or name != "xlwings"
    ]
    assert "CannibalFunctions" in found and not faults


def test_each_wrapper_and_its_help_match_the_declaration(vba):
    wrappers = re.findall(
        r'Public Function (\w+)\((.*)\) As Variant\n +\1 = AskPython\("\1", \w+, Array\((.*)\)\)',
        vba["CannibalFunctions"],
    )
    assert [name for name, _, _ in wrappers] == list(FUNCTIONS)
    for name, parameters, passed in wrappers:
        arguments = FUNCTIONS[name].arguments
        assert re.findall(r"(Optional )?(\w+) As Variant", parameters) == [
            ("Optional " * a.optional, a.python_name) for a in arguments
        ]
        assert re.findall(r"CellsOf\((\w+)\)", passed) == [a.python_name for a in arguments]
        hints = ", ".join(literal(a.description) for a in arguments)
        assert f'Describe "{name}", {literal(FUNCTIONS[name].help)}, Array({hints})' in vba["ThisWorkbook"]
    assert 'Case "#NUM!": TrueError = CVErr(2036)' in vba["CannibalFunctions"]


def test_a_workbook_can_choose_neither_the_interpreter_nor_the_code(vba):
    code = re.sub(r"(?m)^ *'.*", "", "\n".join(vba.values()))
    assert not re.search(
        "ActiveWorkbook|RunPython|GetConfigFromSheet|GetDirectory|prepare_sys_path|Shell", code
    )
    assert set(re.findall(r"(?m)^ *(?:Public )?(?:Declare |PtrSafe )*(?:Function|Sub) (\w+)", code)) == {
        *FUNCTIONS,
        "XLPy",
        "AdoptWorkbook",
    }
    assert " -E -P " in code and 'CallUDF("udfs", functionName, given)' in code


def test_any_text_stays_a_string_in_a_macro():
    assert literal('a"\nZoë') == '"a""" & ChrW(10) & "Zo" & ChrW(235)'
