"""The two sheets behind a shared copy: its workings, which are formulas, and its stored values."""

from collections.abc import Sequence

from cannibal_core import InputError
from cannibal_hosts.files.xlsx.areas import Area
from cannibal_hosts.files.xlsx.book import Book
from cannibal_hosts.files.xlsx.package import child
from cannibal_hosts.formulas.calls import MAX_DEPTH, MAX_LENGTH, fits
from cannibal_hosts.share.new_sheet import Calculated, Content, NewSheet

_WIDTHS = (70, *[16] * 8)
_LONGEST_LABEL = 200


class TooLongError(InputError):
    def __init__(self) -> None:
        super().__init__(
            f"Its ordinary formula would pass Excel's limit of {MAX_LENGTH:,} characters or "
            f"{MAX_DEPTH} levels. Split it over several cells."
        )


class Workings:
    """Each method adds rows, and gives a reference to them that reads the same from any sheet."""

    def __init__(self, book: Book, title_style: int) -> None:
        self.formulas = NewSheet(book, "Workings", _WIDTHS)
        self.values = NewSheet(book, "Stored", _WIDTHS)
        self.formulas.row(["Workings of this shared copy. Nothing here is an input."], title_style)
        self.values.row(
            ["Stored answers of this shared copy, and the inputs that they belong to."], title_style
        )
        self._state = "veryHidden" if "veryHidden" in book.hidden_sheets.values() else "hidden"
        self._cells: dict[Calculated, str] = {}
        self._deferred: dict[Area, str] = {}

    def cell(self, label: str, formula: str, *, array: bool = False) -> str:
        """A formula that is here already is not added again."""
        content = Calculated(formula, array)
        if content not in self._cells:
            self._cells[content] = self.calculated(label, [[content]])
        return self._cells[content]

    def known(self, label: str, formula: str, value: bool) -> str:
        """An array formula that is slow to calculate here. It is its ``value`` until ``finish``."""
        if not fits(formula):
            raise TooLongError
        area = self.formulas.block(label[:_LONGEST_LABEL], [[value]])
        self._deferred[area] = formula
        return self.formulas.reference(area)

    def finish(self, copy: Book) -> None:
        """Put in the ``known`` formulas, once the copy has been calculated."""
        for area, formula in self._deferred.items():
            cell = copy.sheets[self.formulas.name].cell((area.top, area.left))
            cell.insert(0, element := child(cell, "f", t="array", ref=str(area)))
            element.text = formula

    def calculated(self, label: str, grid: Sequence[Sequence[Calculated]]) -> str:
        return self.formulas.reference(self._place(label, grid))

    def mirror(self, label: str, formula: str, shape: tuple[int, int]) -> str:
        """The cells of an array, so that there is a reference to them."""
        grid: list[list[Calculated | None]] = [[None] * shape[1] for _ in range(shape[0])]
        grid[0][0] = Calculated(formula, array=True, shape=shape)
        return self.formulas.reference(self._place(label, grid))

    def store(self, label: str, grid: Sequence[Sequence[Content]], style: int | None = None) -> Area:
        return self.values.block(label[:_LONGEST_LABEL], grid, style)

    def stored(self, label: str, grid: Sequence[Sequence[Content]], style: int | None = None) -> str:
        return self.values.reference(self.store(label, grid, style))

    @property
    def are_used(self) -> bool:
        """Whether either sheet has more than its title."""
        return max(self.formulas.next_row, self.values.next_row) > 2

    def attach(self) -> None:
        """They hold copies of cells, so they are as hidden as any sheet is. So they are not printed."""
        self.formulas.attach(self._state)
        self.values.attach(self._state)

    def _place(self, label: str, grid: Sequence[Sequence[Calculated | None]]) -> Area:
        if not all(fits(cell.text) for row in grid for cell in row if cell):
            raise TooLongError
        return self.formulas.block(label[:_LONGEST_LABEL], grid)
