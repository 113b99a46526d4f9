"""The add-in in one user's Excel: install, uninstall and diagnose. It needs no administrator."""

import contextlib
import csv
import os
import re
import sys
from pathlib import Path

from cannibal_core import InputError
from cannibal_hosts.excel import build, policies, preflight
from cannibal_hosts.excel.preflight import add_in_path
from cannibal_hosts.excel.trial import try_server
from cannibal_hosts.files.atomic import write_atomic
from cannibal_hosts.findings import EXCEL, OUT_OF_DATE, REINSTALL, Finding, interpreter_finding

ON_MAC = Finding(
    EXCEL,
    "Excel for Mac cannot run these functions: xlwings has worksheet functions on Windows only.",
    "Use LibreOffice Calc, or recalculate with: cannibal calc",
)
_ANSI = "mbcs" if sys.platform == "win32" else "cp1252"  # VBA reads its settings in the system's code page.
_IF_LOCKED = "Close Excel, check that you may write to that folder, and try again."


def present() -> bool:
    """Whether there is a Windows user's profile."""
    return all(os.environ.get(name) for name in ("APPDATA", "USERPROFILE"))


def settings_path() -> Path:
    return Path(os.environ["USERPROFILE"], ".cannibal", "cannibal.conf")


def install() -> str:
    """Nothing is written where the install is known to fail. A hardened PC is told what will stop it."""
    if refusal := preflight.store_python() or preflight.locked_add_in():
        raise InputError(refusal)
    settings = _settings(build.interpreter())
    write_atomic(add_in_path(), build.build_xlam(), _IF_LOCKED)
    write_atomic(settings_path(), settings, _IF_LOCKED)
    warnings = [f"But: {obstacle.fact} {obstacle.remedy}" for obstacle in policies.obstacles()]
    what_next = "\n".join(warnings) or "Start Excel and type =CANN("
    return f"Installed in Excel: {add_in_path()}. {what_next}"


def _settings(interpreter: Path) -> bytes:
    text = f'"INTERPRETER_WIN","{interpreter}"\r\n"ADD_WORKBOOK_TO_PYTHONPATH","false"\r\n'
    try:
        if "$(" not in text:
            return text.encode(_ANSI)
        fault = '"$(", which its DLL takes for a variable'
    except UnicodeError:
        fault = "letters outside the Windows code page"
    raise InputError(
        f"xlwings cannot start Python from {interpreter}, whose name has {fault}. "
        "Move Cannibal to a folder with a plain name."
    )


def uninstall() -> str:
    if refusal := preflight.locked_add_in():
        raise InputError(refusal)
    installed = add_in_path().exists()
    try:
        for path in (add_in_path(), settings_path()):
            path.unlink(missing_ok=True)
    except PermissionError:
        raise InputError(f"Cannot remove {path}. {_IF_LOCKED}") from None
    with contextlib.suppress(OSError):
        settings_path().parent.rmdir()
    return "Removed from Excel." if installed else "It was not installed in Excel."


def diagnose() -> list[Finding]:
    """The PC's rules are named whatever else is wrong. The trial would not meet them: it is not Excel's."""
    if refusal := preflight.store_python():
        return [Finding(EXCEL, "This Python cannot install the add-in.", refusal), *policies.obstacles()]
    findings = _check_add_in()
    if add_in_path().is_file():
        findings += _check_python(may_start=not any(finding.remedy for finding in findings))
    return [*findings, *policies.obstacles()]


def _check_add_in() -> list[Finding]:
    import pyopenvba  # Here, since every command loads this module and that takes a tenth of a second.

    path = add_in_path()
    if not path.is_file():
        return [Finding(EXCEL, f"The add-in is not installed: there is no {path}.", REINSTALL)]
    try:
        with pyopenvba.ExcelFile(path) as book:
            modules = {name: source.replace("\r\n", "\n") for name, source in book.vba_modules().items()}
        version = re.findall('XLWINGS_VERSION As String = "(.*)"', modules["xlwings"])[0]
    except Exception:  # Whatever is wrong with the file, the remedy is the same.
        return [Finding(EXCEL, f"The add-in {path} is damaged.", REINSTALL)]
    findings = [Finding(EXCEL, f"The add-in is installed: {path}.")]
    if _came_from_outside(path):
        fact = "Windows has marked the add-in as mailed or downloaded, and Excel may block it."
        findings.append(Finding(EXCEL, fact, REINSTALL))
    if version != build.xlwings_version():
        fact = f"The add-in was built for xlwings {version}, and {build.xlwings_version()} is installed now."
        findings.append(Finding(EXCEL, fact, REINSTALL))
    if any(source not in modules.get(name, "") for name, source in build.own_sources().items()):
        findings.append(Finding(EXCEL, f"The add-in {OUT_OF_DATE}", REINSTALL))
    return findings


def _came_from_outside(path: Path) -> bool:
    """Windows keeps its Mark of the Web in a stream of the file. Zone 3 is the internet, and 4 is worse."""
    with contextlib.suppress(OSError):
        return bool(re.search(rb"ZoneId=[34]", Path(f"{path}:Zone.Identifier").read_bytes()))
    return False


def _check_python(may_start: bool) -> list[Finding]:
    """Only a current add-in's command is known, and only this environment's Python is ever started."""
    interpreter = _named_interpreter()
    if interpreter is None:
        return [Finding(EXCEL, f"{settings_path()} does not name the interpreter.", REINSTALL)]
    named = interpreter_finding(EXCEL, interpreter)
    if named.remedy or not may_start or sys.platform != "win32":
        return [named]
    return [named, _check_server(interpreter)]


def _named_interpreter() -> Path | None:
    lines = settings_path().read_text(_ANSI, "replace").splitlines() if settings_path().is_file() else []
    with contextlib.suppress(csv.Error):
        for row in csv.reader(lines):
            if row[:1] == ["INTERPRETER_WIN"] and row[1:]:
                return Path(row[1])
    return None


def _check_server(interpreter: Path) -> Finding:
    """Excel loads the DLL of its own width, from beside the interpreter or one folder up."""
    libraries = {}
    for bits in (32, 64):
        name = f"xlwings{bits}-{build.xlwings_version()}.dll"
        found = [folder / name for folder in interpreter.parents[:2] if (folder / name).is_file()]
        if not found:
            again = f"-m pip install --force-reinstall --no-deps xlwings=={build.xlwings_version()}"
            remedy = f'Run: "{sys.executable}" {again}'
            return Finding(EXCEL, f"{name} is not beside the interpreter.", remedy)
        libraries[bits] = found[0]
    return try_server(interpreter, libraries[64])
