"""Formula text as files hold it, with our functions in each form that Excel saves them in.

Those are ``CANN(``, ``[1]!CANN(``, ``'path\\x.xlam'!CANN(`` and ``_xludf.CANN(``, any of them inside
``_xlfn.SINGLE(...)``.
"""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from openpyxl.formula import tokenizer

from udfs.cells import ERROR_NUMBERS
from udfs.declare import FUNCTIONS

#: Excel allows 8,192 characters. A file's text is longer by its prefixes, and ours by names written out.
MAX_FORMULA_LENGTH = 100_000

# Inside a table's brackets, an apostrophe escapes the next character.
_BRACKETS = re.compile(r"\[(?:'.|[^\[\]']|\[(?:'.|[^\[\]'])*+\])*+\]", re.DOTALL)
_NAME = r"[\w.\\?$]"
_QUOTED = r"'(?:[^']|'')*+'"
# Jan: in Jan:Mar!A1, but not A1: in A1:Mar!B2.
_FIRST_OF_SHEETS = rf"(?!\$?[A-Za-z]{{1,3}}\$?[0-9]+:){_NAME}++:"
_OWNER = rf"(?:{_QUOTED}|\[[^\[\]]*+\]{_NAME}*+|(?:{_FIRST_OF_SHEETS})?{_NAME}++)!"
_PIECE = re.compile(
    rf"""(?P<owner>{_OWNER})?
      (?:(?P<call>{_NAME}++)\( | (?P<table>{_NAME}*+)(?P<parts>{_BRACKETS.pattern}) | (?P<word>{_NAME}++))
    | {_QUOTED} | .""",
    re.VERBOSE | re.DOTALL,
)
_PREFIX = re.compile(r"^(?:_xl(?:udf|l|fn|ws)\.)+", re.IGNORECASE)


class Token(NamedTuple):
    """A piece of a formula. Operators, texts and errors have only a ``source``.

    ``owner`` is a sheet or a workbook with its "!". ``call`` is a function's bare name, in capitals. ``word``
    is a cell, a name or a number. ``parts`` are the brackets after the name of a ``table``.
    """

    source: str
    owner: str = ""
    call: str = ""
    word: str = ""
    table: str = ""
    parts: str = ""

    @property
    def ours(self) -> bool:
        return self.call in FUNCTIONS

    @property
    def external(self) -> bool:
        """Whether it reads another workbook."""
        return "[" in self.owner and not self.ours


class _Tokenizer(tokenizer.Tokenizer):
    """openpyxl's, made to keep all white space, and to know the newer errors and a table's escapes."""

    SN_RE = re.compile(r"^(?:[0-9]+\.?[0-9]*|\.[0-9]+)[Ee]$")  # type: ignore[misc]
    WSPACE_RE = re.compile(r"[ \n]")  # type: ignore[misc]
    TOKEN_ENDERS = tokenizer.Tokenizer.TOKEN_ENDERS + "\n"  # type: ignore[misc]
    ERROR_CODES = tuple(ERROR_NUMBERS)  # type: ignore[misc]

    def _parse_brackets(self) -> int:
        match = _BRACKETS.match(self.formula, self.offset)
        if match is None:
            raise tokenizer.TokenizerError("A bracket is not closed.")
        self.token.append(match[0])
        return len(match[0])


@lru_cache(maxsize=1024)
def tokens(formula: str) -> tuple[Token, ...]:
    """Their sources add up to the formula. One that cannot be read is a single token.

    >>> [token.source for token in tokens("[1]!ICC(Jan!A1:B2)*2")]
    ['[1]!ICC(', 'Jan!A1', ':', 'B2', ')', '*', '2']
    """
    if len(formula) > MAX_FORMULA_LENGTH:
        return (Token(formula),)
    try:
        items = _Tokenizer("=" + formula).items
    except (tokenizer.TokenizerError, IndexError):  # The second is its answer to a ")" too many.
        return (Token(formula),)
    return tuple(token for item in items for token in _pieces(item))


def _pieces(item: tokenizer.Token) -> Iterator[Token]:
    """openpyxl leaves ``Jan!A1:INDEX(`` in one piece, and does not part a sheet from its cells."""
    if item.subtype == item.NUMBER:
        yield Token(item.value, word=item.value)
    elif item.value.endswith("!#REF!"):  # Deleted cells of a sheet.
        yield Token(item.value)
    elif item.subtype in (item.RANGE, item.LOGICAL) or item.type == item.FUNC:
        for match in _PIECE.finditer(item.value):
            owner, call, table, parts, word = match.groups("")
            yield Token(match[0], owner, call and _PREFIX.sub("", call).upper(), word, table, parts)
    else:
        yield Token(item.value)
