"""The dates of a workbook that counts its days from 1904, as Excel for Mac once did."""

import re
from functools import cache

from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH

DAYS_1900_TO_1904 = (MAC_EPOCH - WINDOWS_EPOCH).days
#: What a number format shows as it is: quoted text, an escaped letter, a colour or a locale, and padding.
_LITERAL = re.compile(r'"[^"]*"|\\.|\[[^\]]*\]|[_*].')


@cache
def shows_date(number_format: str) -> bool:
    """A time of day or a duration is no date.

    >>> [shows_date(code) for code in ("mmm-yy", "d/m h:mm", "[h]:mm", "h:mm AM/PM", '0 "days"', "[Red]0")]
    [True, True, False, False, False, False]
    """
    return bool(re.search("[dy]|mmm", _LITERAL.sub("", number_format), re.IGNORECASE))
