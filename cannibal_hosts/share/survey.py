"""One calculation for each combination of the varied cells, to learn what every argument can hold.

Nothing here traces which cell feeds which. An answer is known by the values of its arguments, so a call is
worked out once for each different set of them, however many combinations there are.
"""

import hashlib
import marshal
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from cannibal_hosts import embedded
from cannibal_hosts.embedded.redating import Redated
from cannibal_hosts.files.xlsx.areas import Area
from cannibal_hosts.files.xlsx.book import Book
from cannibal_hosts.files.xlsx.results import Calculation, Where, label
from cannibal_hosts.files.xlsx.sheet import ErrorValue
from cannibal_hosts.formulas.names import MASTER_CHECK, Names
from cannibal_hosts.share.new_sheet import Calculated, NewSheet
from cannibal_hosts.share.varying import Changes, shown
from udfs.cells import Grid, Value, to_grid
from udfs.declare import Function
from udfs.evaluate import Outcome, evaluate

#: An argument is read by a formula on an added sheet, which hands it to a function that takes any range.
_CARRIER, _MARK = "EXPLAIN", "an argument of a shared call"
_BLOCKED = ErrorValue("#SPILL!")


@dataclass(frozen=True)
class Version:
    """What an argument holds in some combination. ``shape`` may reach past the ``grid``, over blank cells.

    ``given`` is what the function gets, which differs in the dates of a workbook that counts from 1904.
    """

    digest: bytes
    shape: tuple[int, int]
    grid: Grid = field(compare=False)
    given: Grid = field(compare=False)


@dataclass
class Combination:
    """``arguments`` are by their text, and ``calls`` are the functions that each cell came to call."""

    changes: Changes
    arguments: dict[str, Version] = field(default_factory=dict)
    calls: set[tuple[Where, str]] = field(default_factory=set)


class Answers:
    """Each call's outcome, worked out once."""

    def __init__(self) -> None:
        self._known: dict[tuple[str, tuple[bytes, ...]], Outcome] = {}

    def outcome(self, function: Function, versions: Sequence[Version]) -> Outcome:
        key = function.name, tuple(version.digest for version in versions)
        if key not in self._known:
            self._known[key] = evaluate(function, [version.given for version in versions])
        return self._known[key]

    def value(self, function: Function, versions: Sequence[Version]) -> Value:
        return self.outcome(function, versions).value


class Survey:
    """``arguments`` are formulas that read the same from any cell. The first combination is the ``present``.

    What it finds, over all the combinations:

    - ``areas``: the blocks that each formula fills, and ``sizes``: those of the tables that its calls give.
    - ``blocked``: the formulas with no room to spill, and ``cut``: those whose block is too small.
    - ``kept``: the formulas that the engine cannot calculate, and ``doubtful``: arguments that read one.
    - ``errors``: a line for each reason that a call shows an error in another combination than the present.
    - ``unanswered``: a line for each reason that a combination has no answer, though no error may show.
    """

    def __init__(
        self, data: bytes, arguments: Iterable[str], changes: Sequence[Changes], answers: Answers
    ) -> None:
        self.answers = answers
        self.combinations: list[Combination] = []
        self.areas: defaultdict[Where, set[Area]] = defaultdict(set)
        self.sizes: defaultdict[Where, set[tuple[int, int]]] = defaultdict(set)
        self.blocked: set[Where] = set()
        self.cut: dict[Where, str] = {}
        self.kept: set[Where] = set()
        self.doubtful: set[str] = set()
        self.errors: dict[str, str] = {}
        self.unanswered: dict[str, str] = {}
        self.present = Calculation()
        self._versions: dict[Version, Version] = {}

        book = Book(data)
        self._master_check = Names(book).named_cells(MASTER_CHECK)
        self._sheet = NewSheet(book, "Arguments")
        self._texts = {self._sheet.row([_probe(text)]): text for text in dict.fromkeys(arguments)}
        self._sheet.attach()
        book = Book(book.package.to_bytes(compress=False))
        for own in changes:
            for (sheet, place), value in own.items():
                book.sheets[sheet].store(place, value, constant=True)
            self.combinations.append(Combination(own))
            self._record(embedded.calculate(book, call=self._call))

    def versions(self, argument: str) -> list[Version]:
        """Every different thing that it holds."""
        return list(
            dict.fromkeys(c.arguments[argument] for c in self.combinations if argument in c.arguments)
        )

    def knows(self, argument: str) -> bool:
        return all(argument in combination.arguments for combination in self.combinations)

    def _record(self, calculation: Calculation) -> None:
        combination = self.combinations[-1]
        for row, text in self._texts.items():
            where = self._sheet.name, (row, 1)
            if where not in calculation.results:
                combination.arguments.pop(text, None)
            elif where in calculation.kept:
                self.doubtful.add(text)
        for where, result in calculation.results.items():
            self.areas[where].add(result.area)
            if result.values[0] == _BLOCKED:
                self.blocked.add(where)
        self.kept.update(calculation.kept)
        self.cut |= {
            where: text for where, text in calculation.warnings.items() if where not in calculation.kept
        }
        if len(self.combinations) == 1:
            self.present = calculation
        self._note_errors(calculation, combination.changes)

    def _note_errors(self, calculation: Calculation, changes: Changes) -> None:
        """A value of 80 for 80% gives an error only once it is chosen, and the sender should know before."""
        values = ", ".join(f"{label(cell)} = {shown(value)}" for cell, value in changes.items())
        when = "As it stands" if calculation is self.present else f"With {values}"
        for where, reason in calculation.reasons.items():
            result = calculation.results.get(where)
            if result is None or where in self.present.reasons or where[0] == self._sheet.name:
                continue
            if isinstance(first := result.values[0], ErrorValue):
                self.errors.setdefault(reason, f"{when}: {label(where)} {first.code}: {reason}")
            elif self._master_check is None:
                line = f"{when}, a call in {label(where)} has no answer: {reason}"
                self.unanswered.setdefault(reason, line)
        if self._master_check:  # It knows which errors are answers, as that of a goal that is out of reach.
            sheet, area = self._master_check
            verdict = calculation.results.get((sheet, area[:2]))
            if verdict and (said := shown(verdict.values[0])) != "OK":
                self.unanswered.setdefault(said, f"{when}, the master check fails: {said}")

    def _call(self, where: Where, function: Function, arguments: Sequence[object]) -> Outcome:
        combination = self.combinations[-1]
        if where[0] == self._sheet.name and arguments and to_grid(arguments[0]) == [[_MARK]]:
            version = _version_of(*arguments[1:])
            combination.arguments[self._texts[where[1][0]]] = self._versions.setdefault(version, version)
            return Outcome("OK")
        combination.calls.add((where, function.name))
        outcome = self.answers.outcome(function, list(map(_version_of, arguments)))
        if isinstance(outcome.value, list):
            self.sizes[where].add((len(outcome.value), len(outcome.value[0])))
        return outcome


def _version_of(argument: object, rows: object = None, columns: object = None) -> Version:
    """The engine hands over only the used part of a whole column, so its size comes apart from its cells."""
    given = to_grid(argument)
    grid = argument.on_sheet if isinstance(argument, Redated) else given
    shape = len(grid), len(grid[0])
    if isinstance(rows, float) and isinstance(columns, float):
        shape = int(rows), int(columns)
    # Version 2 of marshal writes equal grids as equal bytes, and tells TRUE from 1.
    return Version(hashlib.sha256(marshal.dumps(list(given), 2)).digest(), shape, grid, given)


def _probe(argument: str) -> Calculated:
    return Calculated(f'{_CARRIER}("{_MARK}",{argument},ROWS({argument}),COLUMNS({argument}))', array=True)
