"""Sets Cannibal up in an environment of its own, .venv, and runs one job there. Safe to repeat.

demo     build and calculate the quick start workbook, and print its answers
install  put the functions into Excel and LibreOffice
test     run the tests; further arguments go to pytest
bench    run the benchmarks; further arguments choose among them
lint     run ruff, mypy and import-linter
"""

import hashlib
import os
import platform
import subprocess
import sys
import sysconfig
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PROGRAMS = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin")
PYTHON = PROGRAMS / ("python.exe" if os.name == "nt" else "python")
OLDEST_PYTHON = (3, 11)
#: What the benchmarks compare with: stockpyl, and the releases 1.0 and 1.1, which run on formualizer.
PEERS = ("stockpyl", "formualizer>=0.13,<0.14")

#: Each job's extras, and the arguments of each run of Python.
JOBS = {
    "demo": ("", [["-m", "templates.demo", str(ROOT / "demo")]]),
    "install": ("", [["-m", "cannibal_cli", "install"]]),
    "test": ("[test]", [["-m", "pytest", "-q", "-n", "auto", "--maxprocesses", "4"]]),
    "bench": ("[test]", [["-m", "pip", "install", "-q", "--no-deps", *PEERS], ["-m", "benchmarks"]]),
    "lint": (
        "[lint]",
        [
            ["-m", "ruff", "check"],
            ["-m", "ruff", "format", "--check"],
            ["-m", "mypy"],
            ["-c", "from importlinter.cli import lint_imports; raise SystemExit(lint_imports())"],
        ],
    ),
}


def run(arguments: "list[str]", quiet: bool = False) -> int:
    output = subprocess.DEVNULL if quiet else None
    return subprocess.call([str(PYTHON), *arguments], cwd=ROOT, stdout=output, stderr=output)


def refusal(job: str) -> "str | None":
    """Why the job is bound to fail, found before anything is made or downloaded."""
    if sys.version_info < OLDEST_PYTHON:
        return "Cannibal needs Python 3.11 or later. Get it from python.org."
    from cannibal_hosts.excel import preflight  # An older Python could not read it.

    reason = preflight.unsupported_python()
    if job == "install":
        reason = reason or preflight.store_python() or preflight.locked_add_in()
    return reason


def usable(job: str) -> bool:
    """Whether .venv is whole, and not left over from a Python that the job refuses."""
    check = f"import pip, bootstrap; raise SystemExit(bootstrap.refusal({job!r}))"
    return PYTHON.exists() and run(["-c", check], quiet=True) == 0


def set_up(job: str) -> None:
    """A stamp records each finished install, so one that was cut short, or a moved folder, is done again."""
    extras = JOBS[job][0]
    if not usable(job):
        print(f"Making {ENVIRONMENT}", flush=True)
        try:
            subprocess.check_call([sys.executable, "-m", "venv", "--clear", str(ENVIRONMENT)])
        except (OSError, subprocess.CalledProcessError) as error:
            sys.exit(f"Cannot make {ENVIRONMENT} ({error}). On Debian or Ubuntu, install python3-venv.")
    wanted = hashlib.sha256((ROOT / "setup.cfg").read_bytes() + os.fsencode(ROOT)).hexdigest()
    stamp = ENVIRONMENT / f"installed-{extras.strip('[]')}"
    if not stamp.exists() or stamp.read_text() != wanted:
        print("Installing Cannibal and what it needs. This takes a minute or two.", flush=True)
        if run(["-m", "pip", "install", "-q", "--disable-pip-version-check", "-e", f".{extras}"]):
            sys.exit(
                "The install failed, and pip says why above. If it could not connect, check the network. "
                "If it could not find or build a package, that package has no build for Python "
                f"{platform.python_version()} on {sysconfig.get_platform()}: delete .venv, and use the "
                "64-bit Python 3.13 from python.org. If a file is in use, close the spreadsheet program."
            )
        stamp.write_text(wanted)


def main(arguments: "list[str]") -> int:
    if not arguments or arguments[0] not in JOBS:
        print("Usage: python bootstrap.py demo|install|test|bench|lint\n\n" + str(__doc__))
        return 0 if arguments in (["-h"], ["--help"]) else 2
    if reason := refusal(arguments[0]):
        sys.exit(reason)
    set_up(arguments[0])
    commands = JOBS[arguments[0]][1]
    failures = [code for command in [*commands[:-1], commands[-1] + arguments[1:]] if (code := run(command))]
    if arguments[0] == "demo" and not failures:
        print(f"The command is {PROGRAMS / 'cannibal'}. For the add-in run: python bootstrap.py install")
    return failures[0] if failures else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
