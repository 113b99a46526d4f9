"""The models behind Cannibal, for programs: arrays and dataclasses in, exceptions out.

Import a topic: ``readiness``, ``inventory``, ``survival`` or ``kits``.
"""

from cannibal_core.errors import CannibalError, InputError, RangeError

__version__ = "1.2.0"
__all__ = ["CannibalError", "InputError", "RangeError"]
