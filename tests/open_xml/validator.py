"""Microsoft's Open XML SDK validator. .ci/run installs it, and names it in OPEN_XML_VALIDATOR."""

import json
import os
import subprocess
import tempfile
from pathlib import Path

PROGRAM = os.environ.get("OPEN_XML_VALIDATOR")
MISSING = "Microsoft's validator is not run, since OPEN_XML_VALIDATOR does not name it. .ci/run installs it."
TIME_LIMIT = 300


def faults(data):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "book.xlsx")
        path.write_bytes(data)
        # Otherwise .NET needs the system's ICU library.
        environment = os.environ | {"DOTNET_SYSTEM_GLOBALIZATION_INVARIANT": "1"}
        report = subprocess.check_output([PROGRAM, path], env=environment, timeout=TIME_LIMIT)
    return [
        f"{fault['path']} {fault['xPath']}: {fault['description']}" for fault in json.loads(report)["errors"]
    ]
