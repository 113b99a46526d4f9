"""All but Excel itself: the commands on Windows Python, and the add-in's VBA on xlwings' DLL and server.

These tests write to the registry, so they run only where ``.ci/windows chain`` says that they may.
"""

import contextlib
import os
import shutil
import stat
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pytest
from pyopenvba.interpreter import VBARuntimeError

import bootstrap
import udfs
from cannibal_hosts.excel import build, client, policies, setup
from tests.hosts.excel.simulated import Excel, Outside, as_served, example_through
from udfs.declare import FUNCTIONS

pytestmark = pytest.mark.skipif(
    not os.environ.get("CANNIBAL_DISPOSABLE_WINDOWS"), reason="It needs Windows. Run: .ci/windows chain"
)
COMMAND_SECONDS = 240
HOME = Path(sys.prefix)
LIBRARY = f"xlwings64-{build.xlwings_version()}.dll"
#: The DLL's words for a Python that ended. For one that it waited out, it has others.
ENDED = "Python process exited before"


class RealServer(Outside):
    def load(self, path):
        if found := Path(path).is_file():
            self.library = path
        return found

    def start(self, command):
        try:
            self.server = client.connect(self.library, command)
        except client.StartError as error:
            self.failure = str(error)
            return False
        return True

    def answer(self, name, arguments):
        import pywintypes

        try:
            return client.call(self.server, name, arguments)
        except pywintypes.com_error as error:
            raise VBARuntimeError(462, str(error)) from error


@pytest.fixture(autouse=True)
def user(tmp_path, monkeypatch):
    monkeypatch.setenv("USERPROFILE", str(tmp_path / "Zoë Smith"))
    monkeypatch.setenv("APPDATA", str(tmp_path / "Zoë Smith/AppData/Roaming"))
    monkeypatch.chdir(tmp_path)
    return tmp_path / "Zoë Smith"


@pytest.fixture(autouse=True)
def defender_key():
    """Where a test sets its own rules. It is cleared first too, in case a run was cut short."""
    import winreg

    def clear():
        with contextlib.suppress(FileNotFoundError):
            winreg.DeleteKey(winreg.HKEY_LOCAL_MACHINE, path)

    path = policies.GROUP_RULES.partition("\\")[2]
    clear()
    yield path
    clear()


@pytest.fixture
def python(tmp_path):
    """A Python that a test may break, laid out as a virtual environment is: xlwings' DLLs one folder up."""
    scripts = tmp_path / "Zoë's (R&D) tools/Scripts"
    scripts.mkdir(parents=True)
    for path in filter(Path.is_file, HOME.iterdir()):
        if path.suffix in (".exe", ".dll", ".pyd", ".zip"):
            shutil.copy(path, scripts.parent if path.name.startswith("xlwings") else scripts)
    (scripts / "packages.pth").write_text(f"import site; site.addsitedir({str(HOME)!r})", "utf-8")
    return scripts / "python.exe"


def break_pywin32(python):
    python.with_name("pythoncom.py").write_text("raise ImportError('DLL load failed: pythoncom')", "utf-8")


def cannibal(command, python=sys.executable):
    """Its output goes to a file, since Wine's own programs would inherit a pipe and hold it open."""
    with tempfile.TemporaryFile("w+", encoding="utf-8") as output:
        streams = {"stdin": subprocess.DEVNULL, "stdout": output, "stderr": output}
        code = subprocess.call([python, "-m", "cannibal_cli", command], timeout=COMMAND_SECONDS, **streams)
        output.seek(0)
        return code, output.read()


def test_install_doctor_sound_and_broken_and_uninstall(user, python):
    assert cannibal("install", python)[0] == 0
    code, said = cannibal("doctor", python)
    assert code == 0 and "CANN gives 6.8333" in said, said

    break_pywin32(python)
    code, said = cannibal("doctor", python)
    assert code == 1 and "does not start or answer. ImportError: DLL load failed: pythoncom" in said, said

    (python.parents[1] / LIBRARY).unlink()
    code, said = cannibal("doctor", python)
    assert code == 1 and f"{LIBRARY} is not beside" in said, said

    assert cannibal("uninstall", python)[0] == 0
    assert not [path for path in user.rglob("*") if path.is_file()]


def test_doctor_gives_up_on_a_python_that_hangs(monkeypatch):
    monkeypatch.setattr(
        build, "server_command", lambda python: f'"{python}" -c "import time; time.sleep(600)"'
    )
    monkeypatch.setattr("cannibal_hosts.excel.trial.TRIAL_SECONDS", 5)
    setup.install()
    assert "no answer in 5 seconds" in setup.diagnose()[-1].fact


def test_a_locked_or_read_only_add_in_is_named_and_kept():
    import win32file

    setup.install()
    path = setup.add_in_path()
    before = path.read_bytes()
    held = win32file.CreateFile(
        str(path), win32file.GENERIC_READ, win32file.FILE_SHARE_READ, None, win32file.OPEN_EXISTING, 0, None
    )
    with contextlib.closing(held):
        for command in ("install", "uninstall"):
            code, said = cannibal(command)
            assert code == 2 and "is locked, as it is while Excel is open" in said, said
        assert "Close Excel" in bootstrap.refusal("install")
    path.chmod(stat.S_IREAD)
    assert "is read-only" in bootstrap.refusal("install")
    path.chmod(stat.S_IWRITE | stat.S_IREAD)
    assert path.read_bytes() == before


def test_doctor_names_the_rules_of_a_hardened_pc_and_leaves_them(defender_key):
    import winreg

    setup.install()
    with winreg.CreateKey(winreg.HKEY_LOCAL_MACHINE, defender_key) as key:
        for rule in policies.DEFENDER_RULES:
            winreg.SetValueEx(key, rule.lower(), 0, winreg.REG_SZ, "1")
    code, said = cannibal("doctor")
    assert policies.read_key(policies.GROUP_RULES) == dict.fromkeys(policies.DEFENDER_RULES, "1")
    assert code == 1 and all(words in said for words in ("D4F940AB", "92E97FA1", "cannibal share")), said


@pytest.fixture(scope="module")
def excel(xlam):
    return Excel(xlam, RealServer(build.interpreter()))


@pytest.mark.parametrize("name", FUNCTIONS)
def test_each_example_through_the_wrapper_the_dll_and_the_server(excel, name):
    expected = as_served(getattr(udfs, name)(*FUNCTIONS[name].example))
    assert example_through(excel, FUNCTIONS[name]) == expected


def test_an_error_comes_back_as_a_true_error(excel):
    assert excel.run("ICC", -1.0).number == 2036


def test_code_in_the_workbooks_folder_or_on_pythonpath_is_not_run(xlam, python, tmp_path, monkeypatch):
    (tmp_path / "udfs.py").write_text("raise SystemExit", "utf-8")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    assert Excel(xlam, RealServer(python.with_name("pythonw.exe"))).call("ICC", 50) == 1


def test_a_python_that_cannot_start_is_not_waited_for_and_is_tried_once(xlam, python):
    break_pywin32(python)
    excel = Excel(xlam, RealServer(python.with_name("pythonw.exe")))
    assert [excel.call("ICC", 50) for _ in range(5)] == ["#VALUE!"] * 5
    assert ENDED in excel.outside.failure and len(excel.outside.commands) == 1
    python.with_name("pythoncom.py").unlink()
    excel.wait(60)
    assert excel.call("ICC", 50) == 1


def test_a_call_past_the_time_limit_fails_and_the_next_starts_afresh(xlam, python, monkeypatch):
    monkeypatch.setenv("CANNIBAL_TIMEOUT", "3")
    hang = "import difflib, time; difflib.get_close_matches = lambda *_, nap=time.sleep, **__: nap(600)"
    python.with_name("hang.pth").write_text(hang, "utf-8")
    excel = Excel(xlam, RealServer(python.with_name("pythonw.exe")))
    assert excel.call("ICC", 50) == 1
    time.sleep(4)  # The limit is on a call, and not on an idle server.
    assert client.call(excel.outside.server, "ICC", [50]) == 1
    assert "Python failed" in excel.call("EXPLAIN", "NO_SUCH")
    assert excel.call("ICC", 100) == 2
