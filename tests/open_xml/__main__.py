"""Lists what Excel would object to in workbooks: python -m tests.open_xml BOOK..."""

import sys
from pathlib import Path

from tests.open_xml import limits, validator

if __name__ == "__main__":
    if not validator.PROGRAM:
        print(validator.MISSING)
    faults = []
    for name in sys.argv[1:]:
        data = Path(name).read_bytes()
        found = [*limits.faults(data), *(validator.faults(data) if validator.PROGRAM else [])]
        print(f"{name}: {len(found)} faults", *found[:20], sep="\n  ")
        faults += found
    sys.exit(bool(faults))
