"""References as the file format spells them. Each expected value can be read off its reference."""

import pytest

from cannibal_hosts.files.xlsx.areas import LAST_ROW, Area
from cannibal_hosts.formulas.references import cells_of, moved, pieces


@pytest.mark.parametrize(
    ("text", "sheet", "area"),
    [
        ("Parts!$B$2:c9", "Parts", Area(2, 2, 9, 3)),
        ("C9:B2", "", Area(2, 2, 9, 3)),
        ("'Pilot''s list'!B:B", "Pilot's list", Area(1, 2, LAST_ROW, 2)),
    ],
)
def test_a_reference_gives_its_sheet_and_its_cells(text, sheet, area):
    cells = cells_of(text)
    assert (cells.sheets, cells.area()) == (sheet, area)


def test_corners_on_two_sheets_are_not_one_block():
    assert [piece.source for piece in pieces("Jan!A1:Feb!B2")] == ["Jan!A1", ":", "Feb!B2"]
    assert [piece.source for piece in pieces("Jan!A1:Jan!B2")] == ["Jan!A1:B2"]


def test_a_reference_that_leaves_the_sheet_comes_back_on_the_other_side():
    """That is how a file writes a name for the cell above and to the left: as seen from A1."""
    assert moved("XFD1048576", (1, 1), (5, 3)) == "B4"
