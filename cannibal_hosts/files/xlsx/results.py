"""What an engine that calculates a whole workbook hands back."""

from dataclasses import dataclass, field

from cannibal_hosts.files.xlsx.areas import Area, Place, address, sheet_prefix
from cannibal_hosts.files.xlsx.sheet import CellValue, ErrorValue

#: A sheet's name, and a place on it.
Where = tuple[str, Place]


def label(where: Where) -> str:
    sheet, place = where
    return (f"{sheet}!" if sheet.isalnum() else sheet_prefix(sheet)) + address(place)


@dataclass(frozen=True)
class Result:
    """One formula's cells, row by row. In a block with room to spare, #N/A pads those outside ``filled``."""

    area: Area
    values: list[CellValue]
    filled: Area | None = None


@dataclass(frozen=True)
class Kept:
    """Why a formula was not recalculated, and why its stored value is known to be ``stale``, if it is.

    An ``inherited`` one is itself trusted, and only reads one that is not.
    """

    reason: str
    stale: str | None = None
    inherited: bool = False
    advice: str = "Use --engine libreoffice."

    @property
    def warning(self) -> str:
        if self.stale:
            return f"stale, because {self.stale}. It was not recalculated, since {self.reason}. {self.advice}"
        return f"not recalculated, since {self.reason}. Its stored value was kept."


@dataclass
class Calculation:
    """``reasons`` explain errors. ``warnings`` say which formulas were cut short or ``kept``.

    A kept formula has no result, unless it had no stored value and one could be guessed. That one is stale.
    """

    results: dict[Where, Result] = field(default_factory=dict)
    reasons: dict[Where, str] = field(default_factory=dict)
    warnings: dict[Where, str] = field(default_factory=dict)
    kept: dict[Where, Kept] = field(default_factory=dict)

    @property
    def calculated(self) -> int:
        """How many formulas were really calculated."""
        return len(self.results.keys() - self.kept.keys())

    @property
    def stale(self) -> list[Where]:
        return [where for where, kept in self.kept.items() if kept.stale]

    def errors(self) -> list[str]:
        """One line for each formula that shows an error, at its first such cell. Padding is no error."""
        lines = []
        for where, result in self.results.items():
            cells, filled = (
                zip(result.area.places(), result.values, strict=True),
                result.filled or result.area,
            )
            if bad := [
                (at, value) for at, value in cells if isinstance(value, ErrorValue) and filled.holds(at)
            ]:
                place, value = bad[0]
                more = f" (and {len(bad) - 1:,} more cells of this formula)" * (len(bad) > 1)
                reason = self.reasons.get(where) or _USUAL_CAUSES.get(
                    value.code, "The formula cannot be read."
                )
                lines.append(f"{label((where[0], place))} {value.code}{more}: {reason}")
        return lines


_USUAL_CAUSES = {
    "#NULL!": "Two ranges in the formula do not meet.",
    "#DIV/0!": "This formula, or a cell that it reads, divides by zero.",
    "#VALUE!": "This formula, or a cell that it reads, has a value of the wrong kind.",
    "#REF!": "This formula, or a cell that it reads, points at cells that do not exist.",
    "#NAME?": "This formula, or a cell that it reads, has an unknown name. Check the spelling.",
    "#NUM!": "This formula, or a cell that it reads, has a number out of range.",
    "#N/A": "This formula, or a cell that it reads, has a value that is not available.",
    "#SPILL!": "The result needs cells that are not empty. Clear those below it and to its right.",
    "#CALC!": "The result is empty.",
    "#CIRC!": "The formula depends on itself.",
}
