"""What Excel would calculate after an edit: only the formulas that name a changed cell, at any remove."""

from collections import Counter, defaultdict
from typing import NamedTuple

from cannibal_hosts import embedded
from cannibal_hosts.embedded.cells import LiveBook
from cannibal_hosts.embedded.scope import Scope, mentioned
from cannibal_hosts.files.xlsx.areas import Area
from cannibal_hosts.files.xlsx.book import Book
from tests.templates.edits import cell_of
from udfs.evaluate import evaluate


class Traffic(NamedTuple):
    """The calls by function, the cells of all their arguments, and those of the largest."""

    calls: Counter
    cells: int
    largest: int


class Dependents:
    def __init__(self, data):
        self.book = Book(data)
        self._readers = defaultdict(lambda: defaultdict(list))
        for sheet in LiveBook(self.book).sheets.values():
            for formula in sheet.stored.formulas:
                for ref in mentioned(formula.text, Scope.of(sheet, formula)).refs:
                    self._readers[ref.sheet.name][ref.area].append((sheet.name, formula))

    def of(self, sheet, place):
        """The sheets and places of the formulas that an edit of this cell reaches."""
        reached, waiting = set(), [(sheet, Area.at(place))]
        while waiting:
            sheet, changed = waiting.pop()
            for area, readers in self._readers[sheet].items():
                for owner, formula in readers if area.meets(changed) else ():
                    if (owner, formula.place) not in reached:
                        reached.add((owner, formula.place))
                        waiting.append((owner, formula.area))
        return reached


def traffic(data, *names):
    """For an edit of each of these cells, what goes to Python."""
    made = []

    def call(where, function, arguments):
        sizes = [len(a) * len(a[0]) if isinstance(a, list) else 1 for a in arguments]
        made.append((where, function.name, sizes))
        return evaluate(function, arguments)

    embedded.calculate(Book(data), call=call)
    dependents, found = Dependents(data), []
    for name in names:
        sheet, place = cell_of(dependents.book, name)
        reached = dependents.of(sheet.name, place)
        again = [(function, sizes) for where, function, sizes in made if where in reached]
        sizes = [size for _, own in again for size in own]
        found.append(Traffic(Counter(function for function, _ in again), sum(sizes), max(sizes)))
    return found
