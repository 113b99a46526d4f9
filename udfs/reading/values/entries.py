"""What the cells of a column look like, whatever its header says and in whatever language."""

import datetime
import re
from collections import Counter
from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import islice, pairwise

import numpy as np

from cannibal_core.checks import Floats
from udfs.cells import Cell, is_blank, text_of
from udfs.reading.values import flags
from udfs.reading.values.date_spellings import Style, read_day, split_time
from udfs.reading.values.grids import is_label, is_number
from udfs.reading.values.identifiers import is_stock_number
from udfs.reading.values.numbers import CURRENCIES, is_dash, parse, rough_number

#: A look holds for a column if it does for this share of its entries. The rest may be slips.
NEARLY_ALL = 0.9
#: Columns are compared with each other on so many rows from the top, and a look is tried on so many entries.
SAMPLE_ROWS, _SAMPLE_ENTRIES = 5_000, 300
#: A type or a status has at most so many values.
FEW_VALUES = 20
_TOO_LONG_FOR_CHANCE = 6
_MOST_HELD = 1_000_000  # A greater whole number is a code, and no count.
_SHORTEST_CODE, _LONGEST_CODE = 4, 40  # The digits of a code that is a number; the characters of any.
#: A bare number is taken for a date's serial number only from 2000 to 2049.
_LIKELY_SERIALS = 36_526, 54_789
_TRAILING_NUMBER = re.compile(r"(\D*)(\d{1,15})")
#: Each unit of issue by its codes in DoD, ISO and SAP lists. Those that mean "each" are one.
_EACH = "ea each pc pcs pce piece pieces st stk stück un und unit units pza nos"
_OTHER_UNITS = (
    "bx box bg bag bt btl cn can cs case ct ctn dz dozen gr hd mx kt kit pg pk pack pr pair rl ro roll se "
    "set sh tu kg g lb oz t to l ltr ml gl gal qt m mm cm ft in yd m2 m3"
)
_UNITS_OF_ISSUE = dict.fromkeys(_EACH.split(), "ea") | {unit: unit for unit in _OTHER_UNITS.split()}


def unit_of_issue(cell: Cell) -> str:
    """One spelling for each unit."""
    text = text_of(cell).casefold().rstrip(".")
    return _UNITS_OF_ISSUE.get(text, text)


class Entries:
    """One column's cells. An entry is a cell that is not blank."""

    def __init__(self, cells: Sequence[Cell]) -> None:
        self.cells = cells
        self.sample = cells[:SAMPLE_ROWS]

    @cached_property
    def counts(self) -> Counter[Cell]:
        """The rows that have each entry."""
        counts = Counter(self.cells)
        for blank in [cell for cell in counts if cell is None or (type(cell) is str and not cell.strip())]:
            del counts[blank]
        return counts

    @cached_property
    def figures(self) -> Floats:
        """The sample's numbers, roughly, with NaN for all else."""
        return np.array(list(map(rough_number, self.sample)), dtype=np.float64)

    def share(self, look: Callable[[Cell], object]) -> float:
        """Of the rows with an entry, those that have this look."""
        tried = list(islice(self.counts.items(), _SAMPLE_ENTRIES))
        return sum(rows for cell, rows in tried if look(cell)) / max(sum(rows for _, rows in tried), 1)

    def are(self, look: Callable[[Cell], object]) -> bool:
        return self.share(look) >= NEARLY_ALL

    def fill_the_rows(self, share: float = NEARLY_ALL) -> bool:
        return self.counts.total() >= share * len(self.cells) > 0

    def repeat(self) -> bool:
        return len(self.counts) < self.counts.total()

    def are_few(self) -> bool:
        return 0 < len(self.counts) <= FEW_VALUES

    def are_numbers(self) -> bool:
        return self.are(lambda cell: is_number(cell) or is_dash(cell))

    def are_amounts(self) -> bool:
        """Numbers that measure something: no dates, codes or line numbers."""
        return self.are_numbers() and not (
            self.may_be_dates() or self._are_long_codes() or self._count_rows()
        )

    def are_counts(self) -> bool:
        given = self.figures[~np.isnan(self.figures)]
        return self.are_amounts() and bool(((given % 1 == 0) & (given >= 0) & (given < _MOST_HELD)).all())

    def are_money(self) -> bool:
        return self.are(lambda cell: isinstance(cell, str) and (read := parse(cell)) and read.currency)

    def are_currencies(self) -> bool:
        return self.are(lambda cell: text_of(cell).casefold() in CURRENCIES)

    def are_yes_and_no(self) -> bool:
        answers = set(map(flags.answer_of, self.counts)) if self.are_few() else set()
        return answers <= flags.MEANINGS.keys() and bool(answers - {"-"}) and answers != {"0"}

    def are_ticks(self) -> bool:
        """Yes on some rows, and no or nothing on the others."""
        return self.are_yes_and_no() and (len(self.counts) > 1 or self.counts.total() < len(self.cells))

    def are_units_of_issue(self) -> bool:
        """A lone letter, such as the M of a size, proves nothing."""
        known = [
            unit for unit in map(unit_of_issue, islice(self.counts, FEW_VALUES)) if unit in _UNITS_OF_ISSUE
        ]
        mostly = self.share(lambda cell: unit_of_issue(cell) in _UNITS_OF_ISSUE) >= 1 / 2
        return mostly and any(len(unit) > 1 and unit not in ("in", "to", "can") for unit in known)

    def are_dates(self) -> bool:
        """Past doubt: a bare number is one only as 20250131."""
        return self.are(_is_date)

    def may_be_dates(self) -> bool:
        """A function gets its dates as serial numbers."""
        first, last = _LIKELY_SERIALS
        return self.are(lambda cell: first <= rough_number(cell) < last or _is_date(cell))

    def are_names(self) -> bool:
        """Words, as a description has them, and no codes."""
        return self.are(is_label) and self.share(_is_code) < 1 / 2 and not self.are_dates()

    def are_codes(self) -> bool:
        """Identifiers such as S-1 or 100234."""
        if self.may_be_dates():
            return False
        return self._are_long_codes() or (self.are(_is_code) and not self.are_numbers())

    def are_stock_numbers(self) -> bool:
        """Nine digits alone may be any number."""
        texts = map(text_of, islice(self.counts, 1))
        return self.are(lambda cell: is_stock_number(text_of(cell))) and all(len(text) > 9 for text in texts)

    def number_lines(self) -> bool:
        """1, 2, 3 or T01, T05, T09; or 10, 20, 10, 20, 30, which starts again with each document."""
        matches = [_TRAILING_NUMBER.fullmatch(text_of(cell)) for cell in self.sample if not is_blank(cell)]
        numbers = [int(match[2]) for match in matches if match]
        if len(numbers) < max(len(matches), 2) or len({match[1] for match in matches if match}) > 1:
            return False
        steps = np.diff(numbers)
        start = min(numbers)
        start_again = start in (1, 10) and all(b in (a + start, start) for a, b in pairwise(numbers))
        return bool((steps > 0).all() or (steps < 0).all() or (start_again and (steps > 0).any()))

    def determine(self, other: "Entries") -> bool:
        """Whether each entry here goes with one entry there, on nearly all rows that have both."""
        pairs = Counter(
            (own, theirs)
            for own, theirs in zip(self.sample, other.sample, strict=True)
            if not is_blank(own) and not is_blank(theirs)
        )
        commonest: dict[Cell, int] = {}
        for (own, _), rows in pairs.items():
            commonest[own] = max(commonest.get(own, 0), rows)
        later_rows = pairs.total() - len(commonest)  # The first row of an entry cannot disagree.
        return sum(commonest.values()) - len(commonest) >= NEARLY_ALL * later_rows

    def _are_long_codes(self) -> bool:
        """Digits of one length, or with leading zeros. Round ones, such as 1500 and 9000, are prices."""
        if not self.are(lambda cell: text_of(cell).isdigit()):
            return False
        texts = [text_of(cell) for cell in islice(self.counts, _SAMPLE_ENTRIES)]
        padded = any(len(text) > 1 and text[0] == "0" and text.isdigit() for text in texts)
        one_length = self.are(lambda cell: len(text_of(cell)) == len(texts[0]) >= _SHORTEST_CODE)
        long = self.are(lambda cell: rough_number(cell) >= _MOST_HELD)
        return padded or ((one_length or long) and self.share(lambda cell: text_of(cell)[-1] == "0") < 1 / 2)

    def _count_rows(self) -> bool:
        """1, 2, 3 down a table too long for that to be chance."""
        return len(self.sample) >= _TOO_LONG_FOR_CHANCE and bool((np.diff(self.figures) == 1).all())


def _is_date(cell: Cell) -> bool:
    if isinstance(cell, datetime.datetime):
        return True
    readings = read_day(split_time(cell)[0])
    if is_number(cell) and text_of(cell).count(".") < 2:
        return Style.CERTAIN in readings
    return bool(readings.keys() - {Style.JULIAN, Style.FISCAL})


def _is_code(cell: Cell) -> bool:
    text = text_of(cell)
    return len(text) <= _LONGEST_CODE and " " not in text and any(map(str.isdigit, text))
