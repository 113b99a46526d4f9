"""Build both editions of each workbook, and store them here: ``python -m templates [NAME]...``."""

import sys
from pathlib import Path

from cannibal_hosts.files.atomic import write_atomic
from templates import FIELD, NAMES, SHARED, build, build_field, build_shared

folder = Path(__file__).parent
for name in sys.argv[1:] or (*NAMES, FIELD):
    if name == FIELD:
        write_atomic(folder / SHARED / f"{name}.xlsx", build_field())
    else:
        write_atomic(folder / f"{name}.xlsx", build(name))
        write_atomic(folder / SHARED / f"{name}.xlsx", build_shared(name))
    print(f"Built {name}.xlsx")
