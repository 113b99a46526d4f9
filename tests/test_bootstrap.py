"""What bootstrap.py refuses before it makes or downloads anything, and what CI pins."""

import configparser
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import bootstrap

STORE = r"C:\Program Files\WindowsApps\PythonSoftwareFoundation.Python.3.13_3.13.752.0_x64__qbz5n2kfra8p0"


@pytest.fixture
def started(monkeypatch):
    """The jobs that got as far as their set-up, which is left out."""
    jobs = []
    monkeypatch.setattr(bootstrap, "set_up", jobs.append)
    monkeypatch.setattr(bootstrap, "run", lambda command: 0)
    monkeypatch.delenv("APPDATA", raising=False)
    return jobs


@pytest.mark.parametrize(("platform", "cause"), [("win32", "32-bit.*scipy"), ("win-arm64", "ARM.*xlwings")])
def test_a_python_that_lacks_a_build_is_refused_first(started, monkeypatch, platform, cause):
    monkeypatch.setattr(sysconfig, "get_platform", lambda: platform)
    with pytest.raises(SystemExit, match=f"{cause}.*64-bit"):
        bootstrap.main(["demo"])
    assert not started


@pytest.mark.parametrize("platform", ["win-amd64", "macosx-14.0-arm64", "linux-aarch64"])
def test_other_pythons_go_ahead(started, monkeypatch, platform):
    monkeypatch.setattr(sysconfig, "get_platform", lambda: platform)
    assert bootstrap.main(["install"]) == 0 and started == ["install"]


def test_the_stores_python_may_do_all_but_install(started, monkeypatch):
    monkeypatch.setattr(sys, "base_prefix", STORE)
    with pytest.raises(SystemExit, match="Microsoft Store"):
        bootstrap.main(["install"])
    assert bootstrap.main(["demo"]) == 0 and started == ["demo"]


@pytest.mark.skipif(sys.platform == "win32", reason="There no variable makes Python pass for another.")
def test_an_environment_left_by_a_refused_python_is_not_used(monkeypatch):
    pytest.importorskip("pip")
    monkeypatch.setattr(bootstrap, "PYTHON", Path(sys.executable))
    assert bootstrap.usable("demo")
    monkeypatch.setenv("_PYTHON_HOST_PLATFORM", "win32")
    assert not bootstrap.usable("demo")


def test_the_refusals_need_only_the_standard_library():
    program = [sys.executable, "-S", "-c", "import bootstrap; print(bootstrap.refusal('demo'))"]
    assert subprocess.check_output(program, cwd=bootstrap.ROOT, text=True).strip() == "None"


def test_the_windows_lock_meets_every_requirement():
    lines = (bootstrap.ROOT / ".ci/windows.lock").read_text("utf-8").splitlines()[1:]
    pins = [line.split()[0].split("==") for line in lines]
    locked = {canonicalize_name(name): version for name, version in pins}
    setup = configparser.ConfigParser()
    setup.read(bootstrap.ROOT / "setup.cfg", "utf-8")
    listed = setup["options"]["install_requires"] + setup["options.extras_require"]["test"]
    for wanted in map(Requirement, filter(None, listed.splitlines())):
        version = locked.get(canonicalize_name(wanted.name))
        assert version and version in wanted.specifier, f"{wanted} is not locked. Run: .ci/windows lock"
