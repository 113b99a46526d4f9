"""Part and tail numbers: when two are the same, and when one is none, damaged, or two at once."""

import re
import unicodedata
from collections.abc import Collection, Iterable

from udfs.cells import Cell, text_of

_SEPARATORS = re.compile(r"[\s\-\u2010-\u2015./]+")
#: An NSN, or its last nine digits, the NIIN. Its dashes mean nothing.
_STOCK_NUMBER = re.compile(r"(\d{4}[ \-\u2010-\u2015]?)?\d\d[ \-\u2010-\u2015]?\d{3}[ \-\u2010-\u2015]?\d{4}")
#: A long number as a sheet shows it, and so saves it in a CSV file. "4E10" is an ordinary part number.
SCIENTIFIC = re.compile(r"\d([.,]\d+)?e\+\d\d", re.IGNORECASE)
#: The same when it is read back as a number: six digits, and then zeros.
ROUNDED = re.compile(r"\d{6}0{6,}")
_NOTHING = re.compile(r"none|nil|null|n/?a|n\.a\.?|[-\u2013\u2014]+", re.IGNORECASE)
#: What names a row of totals, and no part. SAP marks its totals with stars.
TOTAL_WORDS = ("total", "totals", "sum", "summe", "gesamt", "overall", "average", "avg", "mean")
TOTAL_STEMS = (*TOTAL_WORDS, "*")
_DITTO = frozenset({'"', "''", "\u201d", "\u3003", '-"-', "ditto", "as above", "same"})
_MAY_SEPARATE = re.compile(r"[,;&+\s]")
_BETWEEN_NAMES = re.compile(r"\s*[,;&+\n]\s*|\s+(?:and|/)\s+|\s+[x\u00d7] ?(?=\d+$)", re.IGNORECASE)


def identity(name: str) -> str:
    """What two spellings of one name share: no case, hidden marks or spacing, nor a stock number's dashes.

    >>> identity(" 1560-01-234-5678"), identity("FUEL  Pump")
    ('1560012345678', 'fuel pump')
    """
    name = as_seen(name)
    return _SEPARATORS.sub("", name) if is_stock_number(name) else name


def as_seen(name: str) -> str:
    """Without its case, hidden marks and further spaces."""
    if not name.isascii():
        visible = "".join(letter for letter in name if unicodedata.category(letter) != "Cf")
        name = unicodedata.normalize("NFKC", visible)
    return " ".join(name.casefold().split())


def is_stock_number(name: str) -> bool:
    return _STOCK_NUMBER.fullmatch(name) is not None


def names_nothing(name: str) -> bool:
    """Whether it is "None", "N/A" or a dash."""
    return _NOTHING.fullmatch(name) is not None


def is_ditto(name: str) -> bool:
    return name.casefold() in _DITTO


def spellings_of(cells: Iterable[Cell]) -> dict[Cell, str]:
    """The name that each distinct cell stands for: the first spelling of its identity.

    A number such as 412 is the text "0412" if only that text fits it: a spreadsheet drops the zeros of what
    is typed.
    """
    texts = {cell: text_of(cell) for cell in dict.fromkeys(cells)}
    padded: dict[str, set[str]] = {}
    for cell, text in texts.items():
        if isinstance(cell, str) and (digits := identity(text)).isdigit():
            padded.setdefault(digits.lstrip("0"), set()).add(digits)

    first_spelling: dict[str, str] = {}
    names = {}
    for cell, text in texts.items():
        if isinstance(cell, float) and len(padded.get(text, ())) == 1:
            (text,) = padded[text]
        names[cell] = first_spelling.setdefault(identity(text), text)
    return names


def lookalikes(names: Iterable[str], zeros_count: bool = False) -> list[tuple[str, str]]:
    """Pairs that differ only in their separators or, unless ``zeros_count``, in their leading zeros.

    >>> lookalikes(["00123", "123", "4-56", "45-6"])
    [('00123', '123')]
    """
    first_spelling: dict[str, str] = {}
    pairs = []
    for name in dict.fromkeys(names):
        bare = _SEPARATORS.sub("", name).casefold()
        earlier = first_spelling.setdefault(bare if zeros_count else bare.lstrip("0"), name)
        if earlier.casefold() == name.casefold():
            continue
        # 1-23 and 12-3 are two parts, but either may be 123.
        both_separated = _SEPARATORS.search(name) and _SEPARATORS.search(earlier)
        if is_stock_number(bare) or not both_separated:
            pairs.append((earlier, name))
    return pairs


def lists_of_names(names: Collection[str], all_listed: bool) -> list[str]:
    """The entries that hold several names, of which one, or else all, are entries too.

    What follows a comma in lower case describes the first name, and is no second one.

    >>> lists_of_names(["Radar, Pump", "Radar, nose", "Radar"], all_listed=False)
    ['Radar, Pump']
    """
    if not _MAY_SEPARATE.search("".join(names)):  # A quick look that clears most lists of numbers.
        return []
    several = {name: pieces for name in names if len(pieces := _BETWEEN_NAMES.split(name)) > 1}
    known = set(map(identity, names)) if several else set()

    def holds_others(pieces: list[str]) -> bool:
        listed = [identity(piece) in known for piece in pieces]
        described = any(piece[:1].islower() for piece in pieces[1:]) and not pieces[0][:1].islower()
        return all(listed) or (any(listed) and not all_listed and not described)

    return [name for name, pieces in several.items() if holds_others(pieces)]
