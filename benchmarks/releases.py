"""Earlier releases, unpacked from the repository's history. They run on the installed libraries."""

import io
import os
import re
import subprocess
import sys
import tarfile
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from benchmarks.harness import Skip

ROOT = Path(__file__).resolve().parents[1]
COMMITS = {"1.0": "3cd0862", "1.1": "e6e3868"}


@contextmanager
def release(version: str) -> Iterator[Path]:
    """A folder with that version's source tree."""
    try:
        archive = subprocess.run(
            ["git", "archive", COMMITS[version]], cwd=ROOT, capture_output=True, check=True
        )
    except (OSError, subprocess.CalledProcessError):
        raise Skip(f"git cannot unpack version {version}, commit {COMMITS[version]}") from None
    with tempfile.TemporaryDirectory() as folder, tarfile.open(fileobj=io.BytesIO(archive.stdout)) as tar:
        tar.extractall(folder, filter="data")
        cannibal(Path(folder), "--help")  # So that compiling it is not timed.
        yield Path(folder)


def cannibal(tree: Path, *arguments: object) -> str:
    """Run the ``cannibal`` of this source tree."""
    return python(tree, "-m", "cannibal_cli", *arguments)


def python(tree: Path, *arguments: object) -> str:
    """What Python prints, with this source tree as the product."""
    command = [sys.executable, "-P", *map(str, arguments)]
    environment = os.environ | {"PYTHONPATH": str(tree), "PYTHONDONTWRITEBYTECODE": ""}
    done = subprocess.run(command, cwd=tree, env=environment, capture_output=True, text=True, check=False)
    if missing := re.search(r"No module named '(\w+)'", done.stderr):
        raise Skip(f"the release needs {missing[1]}: pip install it")
    done.check_returncode()
    return done.stdout
