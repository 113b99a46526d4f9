"""Each ordinary formula against Python, on seeded inputs, in a LibreOffice that has no add-in.

Python's own answers are checked against the papers elsewhere. Every formula has a wrong value stored, so one
that Calc does not calculate fails.
"""

import itertools
import math
from dataclasses import dataclass

import numpy as np
import pytest
from openpyxl.worksheet.formula import ArrayFormula

import udfs
from benchmarks.books import planted
from cannibal_hosts.files.xlsx.areas import Area
from tests.books import load, make
from tests.plain_calc import calculated
from udfs.cells import is_error, to_grid
from udfs.declare import FUNCTIONS, Choice, Number, Range, Series
from udfs.ordinary.recipe import NOT_COVERED
from udfs.ordinary.writer import Writer, recipe_for

LIVE = [name for name, function in FUNCTIONS.items() if function.ordinary]
DRAWS = 40
LEFT_OUT = object()

#: The range that each argument is drawn from, and the values at or past its ends.
NUMBERS = {
    "goal": (0.2, 0.9, [0, 1, 62]),
    "cann_rate": (0, 15, [0, -1, 500]),
    "cwt": (0.5, 12, [0, -1]),
    "ge": (0.4, 0.95, [0, 1, 75, -0.1]),
    "theta": (0.1, 0.8, [0]),
    "mut": (1, 6, [0]),
    "mttr": (0, 0.5, [0, -1]),
    "mmst": (0, 0.2, [0, -1]),
    "donor_share": (0, 0.1, [0, 1]),
    "cann_time": (0, 1, [0, -1, 20]),
    "hard_share": (0, 0.5, [0, 1, 1.5]),
    "sortie_hours": (1, 4, [0]),
    "supply_time": (0, 5, [0, -1]),
    "item_cost": (1, 9000, [0, -1]),
    "order_cost": (1, 300, [0, -1]),
    "carrying_rate": (0.01, 0.3, [0, 1, 2]),
    "carrying_cost": (0.1, 50, [0]),
    "adi": (1, 1.5, [1, 1.5, 0.9, 1.51]),
    "cv2": (0.1, 0.274, [0, 0.274, 0.28, -1]),
    "total_cost": (1, 9000, [0, -1]),
    "commonality": (0, 1, [0, 1, 60]),
    "potential": (-3.65, 16.35, [0, -3.65, 16.355, -3.7, 16.4]),
    "k": (1, 9, [1, 2, 0, 2.5, 40, 1001]),
    "n": (1, 12, [1, 0, 2.5, 3000, 100_001]),
    "lambda": (0.001, 0.3, [0, -1, 1e-9, 2]),
    "t": (0.1, 30, [0, -1, 1e-6, 100]),
}
BILL = [["Parent", "Component"], ["A", "b"], ["A", "C"], ["B", "c"], ["D", "C"], ["a", "B"], ["C", 5001]]
REPAIRS = [["Days awaiting parts", "Lead time"], [0, 12], [3, 20], [30, 45], [14, 28]]
NAMED_REPAIRS = [["Job", "Lead time", "Wait"], ["x", 12, 0], ["y", 20, 3], [None, 45, 30]]

#: Inputs that sit on a boundary of the mathematics.
EDGES = {
    "CANN": [
        [1 / 1.1, 5, 0.75, 0.5, 1, 0.1],
        [1 / 2.35, 5, 0.75, 0.5, 1, 0.1],
        [0.5, 2, 0.75, 0.5, 1, 0.1, 0, 0, 2],
    ],
    "CANN_WAIT": [[1 / 1.1, 5, 0.75, 0.5, 1, 0.1], [1 / 2.35, 5, 0.75, 0.5, 1, 0.1]],
    "CWT_MAX": [[0.6, 15, 0.7, 0.5, 1, 0.1], [0.6, 12.5, 0.75, 0.5, 1, 0.1]],
    "GE_MIN": [[0.6, 40, 5, 0.5, 1, 0.1, 0, 0, 1, 0.5], [1 / 1.1, 4, 5, 0.5, 1, 0.1]],
    "DEMAND_CLASS": [[[[3, 10, 17]]], [[[1] * 24 + [0] * 8 + [1]]]],  # CV2 is 0.49, and ADI is 1.32.
    "DEMAND_VMR": [[[[4]]], [[[0, -2, 0]]], [[[None, None]]], [[[1, "x", 2]]], [[[1, "#DIV/0!", 2]]]],
    "S_KN_NC": [[1000, 1, 1, 16.2], [3, 1, 1, 10.4], [3, 1, 1, 600]],
    "S_KN_PLUS": [[1000, 100_000, 1, 7.4844], [12, 50, 1, 3], [3, 3, 1, 200]],
    "F_KN": [[6, 10, 0.001, 10], [300, 2000, 1, 6.2], [2, 1, 1e-100, 1]],
    "Q_KN": [[40, 30, 1e-6, 1]],
    "MTTF_KN": [[1000, 7, 0.1], [2, 7, 0.1]],
}

#: A table as it was when the formula was written, and as it is after an edit.
EDITS = {
    "TCCI": [
        (BILL, [*BILL, [5001, "A"]]),  # A loop.
        (BILL, [*BILL, ["E", "e"]]),
        (BILL, [*BILL, [None, None], ["E", "5001"]]),
        (BILL, [*BILL, ["E", None]]),
        (BILL, [*BILL, ["E", "#REF!"]]),
        (BILL, BILL[:2]),
        ([[2, 1, 3]], [[2, 0, 3]]),
        ([[2, 1, 3]], [[2, 1.5, 3]]),
        ([[2, 1, 3]], [[2, "x", 3]]),
        ([[2, 1, 3]], [[1, None, None]]),
    ],
    "LAMBDA_POT": [
        (REPAIRS, [*REPAIRS, [50, 40]]),
        (REPAIRS, [*REPAIRS, [0, 0]]),
        (REPAIRS, [*REPAIRS, [5, None]]),
        (REPAIRS, [*REPAIRS, [None, None], [9, 9]]),
        (REPAIRS, REPAIRS[:2]),
        (NAMED_REPAIRS, [*NAMED_REPAIRS, ["z", 9, 1]]),
        ([[0.2], [0.4]], [[0.2], [40]]),
        ([["Share"], [0.2]], [["Share"], [0.2], [None], [0.9]]),
    ],
}

#: Edits that the add-in reads in a way that no ordinary formula does.
BEYOND = [
    ("TCCI", BILL, [["Component", "Parent"], *BILL[1:]]),
    ("TCCI", BILL, [*BILL, BILL[0]]),
    ("TCCI", BILL, [*BILL, ["Total", 6]]),
    ("TCCI", BILL, [*BILL, ["E", "C "]]),
    ("TCCI", BILL, [*BILL, ["E", "?"]]),
    ("TCCI", BILL[1:], BILL),
    ("TCCI", BILL[1:], [[0, "A"], [1, "B"], [2, "C"], [1, "C"]]),
    ("LAMBDA_POT", REPAIRS, [["Wait (hours)", "Lead time"], *REPAIRS[1:]]),
    ("LAMBDA_POT", NAMED_REPAIRS, [*NAMED_REPAIRS, ["Total", 77, 33]]),
    ("LAMBDA_POT", NAMED_REPAIRS, [*NAMED_REPAIRS, ["Avg", 20, 9]]),
    ("LAMBDA_POT", REPAIRS[1:], [[0.2, 0.9]]),
    ("DEMAND_ADI", [[1, 0, 2]], [[1, 0, 2], [0, 0, 2]]),
]


def draw_number(rng, argument, odd):
    low, high, ends = NUMBERS[argument.name]
    if odd:
        return [*ends, *ends, None, "soon", "#DIV/0!"][rng.integers(2 * len(ends) + 3)]
    if argument.optional and rng.random() < 0.4:
        return [LEFT_OUT, None, " "][rng.integers(3)]
    return int(rng.integers(low, high)) if argument.name in "kn" else round(rng.uniform(low, high), 4)


def draw_history(rng):
    periods = rng.integers(2, 40)
    units = rng.integers(-1, 30, periods) * (rng.random(periods) < rng.uniform(0.3, 1.2))
    row = [None if not unit and rng.random() < 0.5 else int(unit) for unit in units]
    return [row] if rng.random() < 0.5 else [[cell] for cell in row]


def draw_bill(rng):
    if rng.random() < 0.3:
        return [[int(count)] for count in rng.integers(1, 6, rng.integers(1, 30))]
    levels = rng.integers(0, 5, rng.integers(2, 60))
    pairs = [[f"P{level}-{rng.integers(4)}", f"p{level + 1}-{rng.integers(6)}"] for level in levels]
    wide = [["Qty", "Child", "Next higher assembly"], *([2, child, parent] for parent, child in pairs)]
    return [pairs, [BILL[0], *pairs], wide][rng.integers(3)]


def draw_repairs(rng):
    leads = rng.integers(1, 60, rng.integers(2, 50))
    rows = [[int(rng.integers(lead + 1)), int(lead)] for lead in leads]
    return [rows, [REPAIRS[0], *rows], [[wait / lead for wait, lead in rows]]][rng.integers(3)]


def draw(rng, function):
    odd = rng.integers(len(function.arguments)) if rng.random() < 0.4 else None
    for index, argument in enumerate(function.arguments):
        if isinstance(argument, Number):
            yield draw_number(rng, argument, index == odd)
        elif isinstance(argument, Choice):
            words = [*argument.choices, *argument.aliases, f" {argument.choices[1].lower()}", None, LEFT_OUT]
            yield "P*" if index == odd else words[rng.integers(len(words))]
        elif isinstance(argument, Series):
            yield draw_history(rng)
        elif argument.name != "settings":
            yield draw_bill(rng) if argument.name == "bom" else draw_repairs(rng)


@dataclass
class Trial:
    """``earlier`` is the table that the formula was written for, where that is not the present one."""

    name: str
    arguments: list
    earlier: list | None = None
    beyond: bool = False
    cells: list | None = None
    explanation: str = ""

    @property
    def values(self):
        return [None if value is LEFT_OUT else value for value in self.arguments]


def all_trials():
    rng = np.random.default_rng(16)
    for name in LIVE:
        function = FUNCTIONS[name]
        for _ in range(DRAWS // 4 if function.columns else DRAWS):
            yield Trial(name, list(draw(rng, function)))
        yield from (Trial(name, list(arguments)) for arguments in [function.example, *EDGES.get(name, [])])
        yield from (Trial(name, [now], earlier) for earlier, now in EDITS.get(name, []))
    yield from (Trial(name, [now], earlier, beyond=True) for name, earlier, now in BEYOND)


def lay_out(sheet, trials):
    """The arguments from column D on, and the formulas down column B."""
    lines, top = itertools.count(2), 2

    def put(formula, array):
        address = f"B{next(lines)}"
        sheet[address] = ArrayFormula(address, "=" + formula) if array else "=" + formula
        assert len(formula) < 8192
        return address

    for trial in trials:
        function, operands = FUNCTIONS[trial.name], []
        for value in trial.arguments:
            if value is LEFT_OUT:
                operands.append("")
                continue
            grid = to_grid(value)
            area = Area(top, 4, top + len(grid) - 1, 3 + len(grid[0]))
            for place, cell in zip(area.places(), itertools.chain(*grid), strict=True):
                sheet.cell(*place, cell)
            operands.append(str(area))
            top = area.bottom + 1
        recipe = recipe_for(
            function, [to_grid(v) for v in ([trial.earlier] if trial.earlier else trial.values)]
        )
        writer = Writer(
            function, recipe, operands, lambda _, formula, array=recipe.array: put(formula, array)
        )
        trial.cells = [put(formula, recipe.array) for row in writer.results for formula in row]
        trial.explanation = put(writer.explanation, recipe.array)


@pytest.fixture(scope="module")
def trials(libreoffice):
    trials = list(all_trials())
    (done,) = calculated(planted(make(prepare=lambda _, sheet: lay_out(sheet, trials))))
    sheet = load(done).active
    for trial in trials:
        trial.cells = [sheet[address].value for address in trial.cells]
        trial.explanation = sheet[trial.explanation].value
    return trials


def agrees(got, expected, name):
    if isinstance(expected, str) or isinstance(got, str):
        return got == expected
    if "_KN" in name:  # A tail of 1e-200 must have its digits too. With 1e8 stages, rounding leaves 7.
        return math.isclose(got, expected, rel_tol=1e-7 if expected < 1 else 1e-9)
    return math.isclose(got, expected, rel_tol=1e-12, abs_tol=1e-12)


@pytest.mark.parametrize("name", LIVE)
def test_the_formula_gives_pythons_answer_or_its_error(trials, name):
    own = [trial for trial in trials if trial.name == name and not trial.beyond]
    answered = 0
    for trial in own:
        value = getattr(udfs, name)(*trial.values)
        expected = list(itertools.chain(*value)) if isinstance(value, list) else [value] * len(trial.cells)
        assert all(agrees(*pair, name) for pair in zip(trial.cells, expected, strict=True)), (trial, value)
        assert (trial.explanation == "OK") == (not is_error(value)), trial
        assert not is_error(trial.explanation), trial
        answered += not is_error(value)
    assert answered >= len(own) / 3


def test_an_edit_that_needs_the_header_reader_gives_no_number(trials):
    for trial in trials:
        if trial.beyond:
            assert trial.cells == [NOT_COVERED], trial
            assert trial.explanation.endswith("."), trial


def test_a_range_check_is_explained_in_pythons_words(trials):
    checked = [t for t in trials if t.name == "FMC_GOAL" and t.cells == ["#NUM!"]]
    assert len(checked) > 3
    for trial in checked:
        assert trial.explanation == udfs.EXPLAIN(trial.name, *trial.values)


@pytest.mark.parametrize(
    ("name", "arguments"),
    [
        ("CANN", ["60%", 5, 0.75, 0.5, 1, 0.1]),
        ("DEMAND_ADI", [[[1, "2", 0]]]),
        ("TCCI", [[["Level", "Part"], [0, "A"], [1, "B"], [2, "C"], [1, "C"]]]),
        ("TCCI", [[["Our bill", None], *BILL]]),
        ("TCCI", [[*BILL, [None, "A"]]]),
        ("TCCI", [[[f"P{level}", f"P{level + 1}"] for level in range(11)]]),
        ("LAMBDA_POT", [[["Wait (hours)", "Lead time (days)"], *REPAIRS[1:]]]),
        ("LAMBDA_POT", [[["Share (%)"], [20], [45]]]),
        ("LAMBDA_POT", [[*NAMED_REPAIRS, ["Total", 77, 33]]]),
    ],
)
def test_there_is_no_recipe_for_what_only_the_add_in_reads(name, arguments):
    assert recipe_for(FUNCTIONS[name], list(map(to_grid, arguments))) is None


def test_a_function_of_a_table_has_no_other_argument_but_settings():
    """``recipe_for`` looks at that table alone, and has no formula for one that settings bear on."""
    for name in LIVE:
        arguments = [argument for argument in FUNCTIONS[name].arguments if argument.name != "settings"]
        assert len(arguments) == 1 or not any(isinstance(argument, Range | Series) for argument in arguments)
    bill = [["Parent", "Child"], ["A", "x"], ["B", "x"]]
    assert recipe_for(FUNCTIONS["TCCI"], [bill])
    assert recipe_for(FUNCTIONS["TCCI"], [bill, [[None, None]]]) is None
