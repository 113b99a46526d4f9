"""What would make an install fail, and can be known before it starts.

``bootstrap.py`` asks before anything is installed, so this needs only the standard library.
"""

import os
import sys
import sysconfig
from pathlib import Path

FILE_NAME = "cannibal.xlam"
_GET_PYTHON = 'Get the "Windows installer (64-bit)" from python.org, and run this again with that Python.'


def add_in_path() -> Path:
    return Path(os.environ["APPDATA"], "Microsoft", "Excel", "XLSTART", FILE_NAME)


def unsupported_python() -> str | None:
    """Why this Python cannot run Cannibal at all, and the remedy."""
    platform = sysconfig.get_platform()
    if platform == "win32":
        cause = "This is 32-bit Python, and scipy, which Cannibal needs, has no build for it."
        return f"{cause} {_GET_PYTHON} It serves 32-bit Excel too."
    if platform.startswith("win-arm"):
        cause = "This is Python for ARM, and xlwings, which Cannibal needs, has no DLL for it."
        return f"{cause} {_GET_PYTHON} Windows 11 on ARM runs it by emulation."
    return None


def store_python() -> str | None:
    """Why this Python cannot install the add-in, and the remedy. It can run the other commands."""
    if "\\windowsapps\\pythonsoftwarefoundation.python." not in sys.base_prefix.lower():
        return None
    return (
        "This Python is from the Microsoft Store. Windows keeps that edition apart, so Excel could neither "
        f"find the add-in nor reach Python. {_GET_PYTHON}"
    )


def locked_add_in() -> str | None:
    """Why the installed add-in cannot be replaced or removed now, and the remedy."""
    if not os.environ.get("APPDATA") or not (path := add_in_path()).is_file():
        return None
    if not os.access(path, os.W_OK):
        return f"{path} is read-only. Clear that in its Properties, and try again."
    try:
        path.open("r+b").close()
    except PermissionError:
        return f"{path} is locked, as it is while Excel is open. Close Excel and try again."
    return None
