from pathlib import Path

from templates import NAMES, build
from udfs.atomic import write_atomic

for name in NAMES:
    write_atomic(Path(__file__).with_name(f"{name}.xlsx"), build(name))
