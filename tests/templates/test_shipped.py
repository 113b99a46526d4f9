"""The seven workbooks as they ship: their stored values, their checks and the house style."""

import functools
import re
from pathlib import Path

import pytest
from openpyxl.utils import column_index_from_string

import templates
from benchmarks.books import planted
from cannibal_core import __version__
from cannibal_hosts.files.xlsx.areas import Area
from cannibal_hosts.files.xlsx.book import Book
from cannibal_hosts.files.xlsx.compare import differences
from cannibal_hosts.frozen import frozen_copy
from cannibal_hosts.recalculate import calculate
from cannibal_hosts.storing import store_results
from templates import demo
from templates.layout import look
from tests.books import load, parts_of
from tests.templates.edits import Shown, built, in_calc

FIXTURES = Path(__file__).parents[1] / "fixtures" / "1.1"
every = pytest.mark.parametrize("name", templates.NAMES)
#: What a 768-pixel screen leaves for cells under Calc's bars, in points.
SCREEN_POINTS = 410


@functools.cache
def fresh(name):
    return calculate(built(name))


@functools.cache
def layout(name):
    return load(built(name), False)


@every
def test_it_calculates_to_its_stored_values_and_is_not_stale(name):
    data, calculation = templates.shipped(name), fresh(name)
    assert (calculation.errors(), calculation.warnings) == ([], {})
    assert differences(Book(data), calculation) == [], "Run: python -m templates"
    rebuilt = Book(built(name))
    store_results(rebuilt, calculation)

    def without_values(workbook):
        values = rb"<v>[^<]*</v>|<AppVersion>[^<]*|Openpyxl [\d.]+"
        return {part: re.sub(values, b"", xml) for part, xml in parts_of(workbook).items()}

    assert without_values(rebuilt.package.to_bytes()) == without_values(data), "Run: python -m templates"


@pytest.mark.parametrize("name", ["readiness", "survival"])
def test_calc_agrees_with_the_embedded_engine(name, profile):
    """The other five are calculated there on longer lists, in their own tests."""
    assert differences(in_calc(profile, planted(templates.shipped(name))).book, fresh(name)) == []


@every
def test_every_check_passes(name):
    shown = Shown(templates.shipped(name))
    assert shown["master_check"] == "OK"
    first = shown.text(next(iter(shown.book.sheets)))
    assert "Master check: OK" in first and f"Cannibal {__version__}" in first


@pytest.mark.parametrize(
    ("name", "misprints"), {"quick_start": 0, "readiness": 2, "inventory": 1, "survival": 2}.items()
)
def test_the_papers_figures_are_met(name, misprints):
    verdicts = Shown(templates.shipped(name)).cells("Paper")
    assert "agrees" in verdicts and "DIFFERS" not in verdicts and verdicts.count("misprint") == misprints


@pytest.mark.parametrize("name", ["squadron", "quick_start"])
def test_a_frozen_copy_says_so_on_its_first_sheet(name):
    frozen = Shown(frozen_copy(templates.shipped(name), fresh(name))[0])
    assert "frozen" in frozen["notice"].lower()
    assert "paste" not in frozen.text(next(iter(frozen.book.sheets))).lower().partition("warnings")[0]


@every
def test_each_input_has_a_rule_and_nothing_is_hidden_or_merged(name):
    for sheet in layout(name):
        assert sheet.sheet_state == "visible" and not sheet.merged_cells.ranges
        assert sheet.sheet_properties.pageSetUpPr.fitToPage
        rules = sheet.data_validations.dataValidation
        ruled = [Area.parse(str(cells)) for rule in rules for cells in rule.sqref.ranges]
        for cell in sheet._cells.values():
            if cell.fill.fgColor == look.INPUT_FILL.fgColor:
                assert cell.data_type != "f" and any(area.holds((cell.row, cell.column)) for area in ruled)
            assert not re.fullmatch(r"money|.*\(money\)", str(cell.value)), "money is no unit"


def width_across(sheet, columns):
    widths = {
        column_index_from_string(letter): column.width for letter, column in sheet.column_dimensions.items()
    }
    return sum(widths[column] for column in range(1, columns + 1))


def points_down(sheet, rows):
    return sum(sheet.row_dimensions[row].height or 15 for row in range(1, rows + 1))


@every
def test_each_chart_is_on_the_first_screen_and_over_no_cell(name):
    assert layout(name).worksheets[0]._charts
    for sheet in layout(name):
        for chart in sheet._charts:
            first, past = chart.anchor._from, chart.anchor.to
            assert width_across(sheet, past.col) <= look.SCREEN_WIDTH, sheet.title
            if (
                chart is sheet._charts[0] or sheet.title != "Brief"
            ):  # A brief's page goes on below the screen.
                assert points_down(sheet, past.row) <= SCREEN_POINTS, sheet.title
            under = Area(first.row + 1, first.col + 1, past.row, past.col)
            assert not [place for place, cell in sheet._cells.items() if under.holds(place) and cell.value]


@every
def test_each_axis_has_a_title_and_no_two_of_its_labels_can_be_alike(name):
    """An axis from 5.9 to 6.1 with one decimal reads 5.9, 6.0, 6.0, 6.1."""
    for chart in (chart for sheet in layout(name) for chart in sheet._charts):
        for axis in (chart.x_axis, chart.y_axis):
            assert axis.title is not None
            assert axis.numFmt.formatCode == "General" or axis.scaling.min == 0 or axis.scaling.logBase


@pytest.mark.parametrize("name", ["squadron", "deployment"])
def test_a_brief_fits_one_page_and_one_screen(name):
    sheet = layout(name).worksheets[0]
    warnings_row = next(cell.row for cell in sheet["A"] if cell.value == "Warnings")
    assert (sheet.title, sheet.page_setup.fitToHeight, sheet.page_setup.fitToWidth or 1) == ("Brief", 1, 1)
    assert width_across(sheet, sheet.max_column) <= look.SCREEN_WIDTH
    assert points_down(sheet, warnings_row + 5) <= SCREEN_POINTS


@pytest.mark.parametrize("name", ["squadron", "deployment"])
def test_a_brief_names_its_unit_date_and_period_and_prints_no_instruction_or_symbol(name):
    sheet, shown = layout(name).worksheets[0], Shown(templates.shipped(name))
    assert sheet.print_area.startswith("'Brief'!$A$2:") and shown["invitation"] == shown["Brief!A1"]
    assert shown["brief_unit"] and shown["brief_date"] and shown["Brief!A3"].startswith("Data: ")
    printed = shown.text("Brief").replace(shown["invitation"], "")
    assert not re.search(r"vmr|risk factor|theta|[Pp]aste|press |\b4\d{4}\b", printed)
    assert sheet.protection.sheet and not sheet.protection.password
    inputs = [
        cell for row in sheet.iter_rows() for cell in row if cell.fill.fgColor == look.INPUT_FILL.fgColor
    ]
    assert len(inputs) > 5 and not any(cell.protection.locked for cell in inputs)


@pytest.mark.parametrize(
    ("name", "sheet"), [("deployment", "Order"), ("deployment", "Kit"), ("kit", "Order")]
)
def test_an_order_prints_whole_under_the_master_check(name, sheet):
    page = layout(name)[sheet]
    assert page.print_title_rows == "$3:$5" and page.print_area in ("", f"'{sheet}'!$A$1:$H$1006")


@pytest.mark.parametrize("name", ["deployment", "kit"])
def test_a_list_with_a_history_prints_large_enough_to_read(name):
    """A page on its side is about 130 digits wide."""
    sheet = layout(name)["Parts"]
    assert 130 * (sheet.page_setup.fitToWidth or 1) / width_across(sheet, sheet.max_column) > 2 / 3
    assert sheet.print_title_cols == "$A:$A"


@every
def test_the_released_names_of_inputs_and_checks_are_kept(name):
    released = load((FIXTURES / f"{name}.xlsx").read_bytes(), False)
    kept = {"own_quantities", "scenario", "headline"} & set(released.defined_names)
    for label, definition in released.defined_names.items():
        cells = re.fullmatch(r"(\w+)!\$([A-Z]+)\$(\d+)", definition.attr_text)
        is_input = cells and released[cells[1]][cells[2] + cells[3]].fill.fgColor == look.INPUT_FILL.fgColor
        if is_input or "check" in label:
            kept.add(label)
    assert len(kept) > 6 and kept <= set(layout(name).defined_names)


def test_the_demo_answers_both_questions_and_keeps_a_changed_copy(tmp_path, capsys, monkeypatch):
    monkeypatch.setattr(demo, "build", templates.shipped)  # The first test here shows them to be the same.
    (tmp_path / "squadron.xlsx").write_text("my edits")
    demo.main(tmp_path)
    printed = " ".join(capsys.readouterr().out.split())
    assert "Cannibalizing cannot take us from 62% to 75% FMC" in printed
    assert re.search(r"Spend [\d,]+ dollars on spares to keep 5 of the 7 aircraft up: .* 45 days", printed)
    assert re.search(r"6\.8333.*0\.83127.*60,780.*quick_start\.xlsx", printed)
    assert (tmp_path / "squadron (kept 1).xlsx").read_text() == "my edits"
    assert (tmp_path / "no-add-in" / "deployment.xlsx").is_file()
