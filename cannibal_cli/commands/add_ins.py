"""The commands for the add-ins: install, uninstall, doctor and addin."""

import sys
from collections.abc import Callable
from pathlib import Path
from typing import Annotated

import typer

import udfs
from cannibal_core import CannibalError, InputError, __version__
from cannibal_hosts.excel import build as xlam
from cannibal_hosts.excel import preflight
from cannibal_hosts.excel import setup as excel
from cannibal_hosts.files.atomic import write_atomic
from cannibal_hosts.findings import Finding
from cannibal_hosts.libreoffice import build as oxt
from cannibal_hosts.libreoffice import setup as libreoffice

_NO_HOST = "Neither Excel for Windows nor LibreOffice was found."
_USE_CALC = "Install LibreOffice, or recalculate workbooks with: cannibal calc"


def install() -> None:
    """Put the functions into Excel and LibreOffice, for this user."""
    if sys.platform == "darwin":
        print(excel.ON_MAC.fact)
    if not _for_each_host(excel.install, libreoffice.install):
        raise InputError(f"{_NO_HOST} {_USE_CALC}")


def uninstall() -> None:
    """Take the functions out of Excel and LibreOffice."""
    if not _for_each_host(excel.uninstall, libreoffice.uninstall):
        print(f"{_NO_HOST} There is nothing to remove.")


def _for_each_host(in_excel: Callable[[], str], in_libreoffice: Callable[[], str]) -> bool:
    """One host's failure does not keep the other from its turn. False where there is no host."""
    actions = [in_excel] * excel.present() + [in_libreoffice] * libreoffice.present()
    failures = []
    for action in actions:
        try:
            print(action())
        except CannibalError as error:
            failures.append(str(error))
    if failures:
        raise InputError(" ".join(failures))
    return bool(actions)


def doctor() -> None:
    """Name what is wrong with the installation, and the remedy. Exit 1 if anything is."""
    findings = [Finding("Cannibal", f"Version {__version__}, in {sys.executable}.")]
    if (reason := udfs.EXPLAIN("S_KN_PLUS", 2, 3, 0.1, 10)) != "OK":
        findings.append(Finding("Cannibal", reason, "Set up again with: python bootstrap.py demo"))
    if excel.present():
        findings += excel.diagnose()
    elif sys.platform == "darwin":
        findings.append(excel.ON_MAC)
    if libreoffice.present():
        findings += libreoffice.diagnose()
    elif not excel.present():
        findings.append(Finding("Cannibal", _NO_HOST, _USE_CALC))
    for finding in findings:
        print(f"{'PROBLEM' if finding.remedy else 'OK':8}{finding.host}: {finding.fact}")
        if finding.remedy:
            print(f"{'':8}{finding.remedy}")
    raise typer.Exit(int(any(finding.remedy for finding in findings)))


def addin(folder: Annotated[Path, typer.Argument(help="Where to write them.")]) -> None:
    """Write the .xlam and the .oxt, for an administrator to deploy. Both run this Python."""
    for name, data in ((preflight.FILE_NAME, xlam.build_xlam()), (oxt.FILE_NAME, oxt.build_oxt())):
        write_atomic(folder / name, data, "Close the program that has it open, or give another folder.")
        print(f"Wrote {folder / name}")
    print("Deploy them by copying. Excel blocks an .xlam that came by mail or from the web.")


COMMANDS = [install, uninstall, doctor, addin]
