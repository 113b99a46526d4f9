"""Install, uninstall and doctor, with a stand-in profile and registry. test_chain.py has the real ones."""

import dataclasses
import sys
from pathlib import Path

import pytest

from cannibal_cli.commands import add_ins
from cannibal_core import InputError
from cannibal_hosts.excel import build, policies, setup
from cannibal_hosts.findings import EXCEL, Finding
from cannibal_hosts.libreoffice import build as oxt
from udfs.declare import FUNCTIONS

CHILDREN, WIN32 = "D4F940AB-401B-4EFC-AADC-AD5F3C50688A", "92E97FA1-2EDF-4476-BDD6-9DD0B4DDDC7B"
GUARD = r"Microsoft\Windows Defender\Windows Defender Exploit Guard\ASR\Rules"
GROUP, LOCAL = rf"HKEY_LOCAL_MACHINE\SOFTWARE\Policies\{GUARD}", rf"HKEY_LOCAL_MACHINE\SOFTWARE\{GUARD}"
INTUNE = r"HKEY_LOCAL_MACHINE\SOFTWARE\Policies\Microsoft\Windows Defender\Policy Manager"
POLICY = r"HKEY_CURRENT_USER\SOFTWARE\Policies\Microsoft\Office\16.0\Excel\Security"
CHOICE = r"HKEY_CURRENT_USER\SOFTWARE\Microsoft\Office\16.0\Excel\Security"
PROGRAM = r"SOFTWARE\Microsoft\Windows\CurrentVersion\App Paths\excel.exe"
STORE_EXCEL = {rf"HKEY_CURRENT_USER\{PROGRAM}": {"": r"C:\Program Files\WindowsApps\Office\EXCEL.EXE"}}
USUAL_EXCEL = {rf"HKEY_LOCAL_MACHINE\{PROGRAM}": {"": r"C:\Program Files\Microsoft Office\EXCEL.EXE"}}


@pytest.fixture
def registry(monkeypatch):
    keys = {}
    monkeypatch.setattr(policies, "read_key", lambda path: keys.get(path, {}))
    return keys


@pytest.fixture
def windows(tmp_path, monkeypatch, registry):
    monkeypatch.setenv("USERPROFILE", str(tmp_path))
    monkeypatch.setenv("APPDATA", str(tmp_path / "Roaming"))
    monkeypatch.setattr(add_ins.libreoffice, "present", lambda: False)
    monkeypatch.setattr(setup, "_check_server", lambda python: Finding(EXCEL, "Not tried."))
    return tmp_path


def problems():
    return " ".join(finding.fact for finding in setup.diagnose() if finding.remedy)


def files(folder):
    return [path for path in folder.rglob("*") if path.is_file()]


def test_install_and_uninstall_repeat_and_leave_others_alone(windows):
    other = windows / "Roaming/Microsoft/Excel/XLSTART/other.xlam"
    other.parent.mkdir(parents=True)
    other.write_text("theirs")
    assert "not installed" in problems()
    for _ in range(2):
        add_ins.install()
        assert not problems() and other.with_name("cannibal.xlam").is_file()
    assert '"ADD_WORKBOOK_TO_PYTHONPATH","false"' in setup.settings_path().read_text("cp1252")
    for _ in range(2):
        add_ins.uninstall()
        assert files(windows) == [other]


def test_doctor_names_each_fault(windows, monkeypatch):
    setup.install()
    monkeypatch.setitem(FUNCTIONS, "LATER", dataclasses.replace(FUNCTIONS["ICC"], name="LATER"))
    assert "out of date" in problems()
    assert "Function LATER(" in build.functions_source() and "Function LATER(" in oxt.basic_source()
    monkeypatch.setattr(build, "xlwings_version", lambda: "0.38.0")
    assert "0.38.0 is installed now" in problems()
    setup.settings_path().write_text(f'"INTERPRETER_WIN","{windows / "gone.exe"}"')
    assert "has moved" in problems()
    setup.settings_path().write_text("x" * 200_000)
    assert "does not name the interpreter" in problems()
    setup.add_in_path().write_text("broken")
    assert "damaged" in problems()


@pytest.mark.slow
@pytest.mark.parametrize("older", ["without its binding module", "with another command"])
def test_the_releases_add_in_is_out_of_date_until_it_is_installed_again(windows, monkeypatch, older):
    """Version 1.0's differs in both of these ways."""
    sources = build.own_sources()
    if older == "with another command":
        sources["xlwings"] = sources["xlwings"].replace(build.SERVER, "xlwings")
    else:
        del sources["CannibalBinding"]
    with monkeypatch.context() as release:
        release.setattr(build, "own_sources", lambda: sources)
        setup.install()
    assert problems().startswith("The add-in is out of date")
    setup.install()
    assert not problems()


def test_doctor_on_a_mac(windows, monkeypatch, capsys):
    monkeypatch.delenv("APPDATA")
    monkeypatch.setattr(sys, "platform", "darwin")
    with pytest.raises(add_ins.typer.Exit) as stop:
        add_ins.doctor()
    assert stop.value.exit_code == 1 and "Excel for Mac cannot" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("keys", "named"),
    [
        ({GROUP: {CHILDREN: "1", WIN32: "1"}}, ["child processes", "Win32 API calls"]),
        ({GROUP: {CHILDREN: "2", WIN32: "0", "BE9BA2D9-53EA-4CDC-84E5-9B1EEEE46550": "1"}}, []),
        ({GROUP: {f"{{{WIN32}}}": "6"}}, ["is set to warn"]),
        ({INTUNE: {"ASRRULES": f"{WIN32.lower()}=2|{CHILDREN.lower()}=1"}}, [CHILDREN]),
        ({LOCAL: {CHILDREN: "1", WIN32: "1"}, GROUP: {CHILDREN: "0"}}, [WIN32]),
        ({POLICY: {"REQUIREADDINSIG": "1"}, CHOICE: {"REQUIREADDINSIG": "0"}}, ["signed add-ins"]),
        ({POLICY: {"DISABLEALLADDINS": "0"}, CHOICE: {"DISABLEALLADDINS": "1"}}, []),
        ({POLICY + r"\Trusted Locations": {"ALLLOCATIONSDISABLED": "1"}}, ["XLSTART"]),
        (STORE_EXCEL, ["Microsoft Store"]),
        (STORE_EXCEL | USUAL_EXCEL, []),
    ],
)
def test_only_what_blocks_the_add_in_is_named(registry, keys, named):
    registry.update(keys)
    for finding, words in zip(policies.obstacles(), named, strict=True):
        assert words in finding.fact and "cannibal share" in finding.remedy


@pytest.mark.parametrize(("zone", "count"), [(3, 1), (1, 0)])
def test_doctor_names_an_add_in_that_came_by_mail(windows, zone, count):
    setup.install()
    with open(f"{setup.add_in_path()}:Zone.Identifier", "w") as mark:  # noqa: PTH123
        mark.write(f"[ZoneTransfer]\nZoneId={zone}\n")
    assert sum("mailed or downloaded" in finding.fact for finding in setup.diagnose()) == count


def test_a_hardened_pc_is_told_before_and_after_the_install(windows, registry):
    registry[GROUP] = {CHILDREN: "1"}
    assert CHILDREN in problems()
    said = setup.install()
    assert CHILDREN in said and "type =CANN(" not in said
    assert CHILDREN in problems()


def test_the_stores_python_is_refused_before_anything_is_written(windows, monkeypatch):
    home = r"C:\Program Files\WindowsApps\PythonSoftwareFoundation.Python.3.13_3.13.752.0_x64__qbz5n2kfra8p0"
    monkeypatch.setattr(sys, "base_prefix", home)
    with pytest.raises(InputError, match=r"Microsoft Store.*python\.org"):
        setup.install()
    assert not files(windows) and "This Python cannot install" in problems()


@pytest.mark.parametrize(("folder", "cause"), [("a$(b)", "a variable"), ("\U0001f600", "code page")])
def test_a_path_that_xlwings_cannot_start_is_refused(windows, monkeypatch, folder, cause):
    monkeypatch.setattr(build, "interpreter", lambda: Path(folder, "pythonw.exe"))
    with pytest.raises(InputError, match=cause):
        setup.install()
    assert not files(windows)


@pytest.mark.parametrize("step", ["open", "replace"])
def test_a_locked_add_in_says_to_close_excel(windows, monkeypatch, step):
    """Whether the lock is found beforehand, or only on writing."""

    def refuse(*_):
        raise PermissionError

    setup.install()
    monkeypatch.setattr(Path, step, refuse)
    with pytest.raises(InputError, match="Close Excel") as refusal:
        setup.install()
    assert "another name" not in str(refusal.value)
