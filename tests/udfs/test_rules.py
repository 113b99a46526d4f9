"""The rules for every function: broadcasting, blanks, errors and the reasons for them."""

import subprocess
import sys

import pytest

import udfs
from udfs.declare import FUNCTIONS, Number, Returns

HOOVER = [0.6, 5, 0.75, 0.5, 1, 0.1]
HEAD = ["part", "unit_cost", "war_demand"]
PARTS = [HEAD, ["Radar", 9000, 1.2], ["Pump", 1500, 2.5]]


@pytest.mark.slow
@pytest.mark.parametrize("function", FUNCTIONS.values(), ids=FUNCTIONS)
def test_a_range_gives_what_its_cells_give_one_at_a_time(function):
    call, example = getattr(udfs, function.name), list(function.example)
    assert udfs.EXPLAIN(function.name, *example) == "OK"
    for i, argument in enumerate(function.arguments[: len(example)]):
        if isinstance(argument, Number) and function.returns in (Returns.CELLS, Returns.ONE_CELL):
            cells = [example[i], example[i] * 0.9, -1e9, "x", None, "#DIV/0!", f" {example[i]} "]
            apart = [call(*example[:i], cell, *example[i + 1 :]) for cell in cells]
            together = call(*example[:i], [[cell] for cell in cells], *example[i + 1 :])
            for (found,), alone in zip(together, apart, strict=True):
                assert found == (alone if isinstance(alone, str) else pytest.approx(alone, rel=1e-12, abs=0))
            assert apart[2:4] + apart[5:] == ["#NUM!", "#VALUE!", "#DIV/0!", apart[0]]


def test_a_row_against_a_column_gives_a_grid():
    assert udfs.CANN_AF([[1, 2]], [[10], [20], [-1]]) == [[10, 20], [20, 40], ["#NUM!", "#NUM!"]]
    assert udfs.CANN_AF([[1, 2, 3]], [[10, 20]]) == [[10, 40, "#N/A"]]
    assert udfs.CWT_MAX(0.6, [[12.5, 0]], *HOOVER[2:]) == [["no limit", pytest.approx(34 / 15)]]


def test_a_block_of_demand_gives_one_result_a_row():
    block = [[10, None, 5], [1, "x", 1], [1, -1, 1], [0, 0, 0]]
    assert udfs.LOT_COST(block, [[12], [1], [1], [1]], 1) == [[22], ["#VALUE!"], ["#NUM!"], [0]]
    assert udfs.DEMAND_ADI(block) == [[1.5], ["#VALUE!"], [1.5], ["#NUM!"]]
    assert udfs.LOT_PLAN([[10], [0], [5]], 12, 1, "sm") == [[10], [0], [5]]


def test_a_result_too_small_for_a_cell_is_zero():
    assert udfs.S_KN_NC(1, 1, 1, 720) == udfs.WRS_BUDGET([HEAD, ["A", 1, 720]], 0)[1][4] == 0


def test_blanks_take_defaults_and_python_may_name_arguments():
    assert udfs.EPP(100, None, "") == udfs.EPP(item_cost="$100") == 62.5
    assert udfs.S_KN_NC(1, 1, lambda_=0, t=1) == 1


@pytest.mark.parametrize(
    ("name", "arguments", "code", "words"),
    [
        (
            "CANN",
            [0.6, 5, 75, 0.5, 1, 0.1],
            "#NUM!",
            "ge is a share from 0 to 1, not 75. For 75% type 0.75 or 75%.",
        ),
        ("CANN", [0.95, *HOOVER[1:]], "#NUM!", "best FMC rate is 0.9091"),
        ("CANN", HOOVER[:5], "#VALUE!", "mttr is blank"),
        ("CANN", [0.6, True, *HOOVER[2:]], "#VALUE!", 'cwt is "TRUE"'),
        ("ICC", ["1,200"], "#VALUE!", "could mean 1200 or 1.2"),
        ("S_KN_PLUS", [2.5, 3, 0.1, 1], "#NUM!", "k is a count, not 2.5"),
        ("S_KN_PLUS", [2, 3, -0.1, 1], "#NUM!", "lambda is -0.1"),
        ("TIC", [2, 1.4, 0.2, "EOQ"], "#VALUE!", "Use one of WWA"),
        ("TCCI", [[["A", "B"], ["B", "C"], ["C", "a"]]], "#NUM!", "contains itself"),
        ("TCCI", [[["Parent", "Part"], ["A", "x"], [None, "y"]]], "#VALUE!", "Row 3 of bom has no parent"),
        (
            "LAMBDA_POT",
            [[[3, 20], [30, 12]]],
            "#NUM!",
            "Row 2: The wait for parts is 30, longer than the lead time",
        ),
        ("LAMBDA_POT", [[[25], [50]]], "#NUM!", "For 25% type 0.25"),
        ("WRS_KIT", [PARTS, 0], "#NUM!", "target is a share that is above 0 and below 1, not 0"),
        ("WRS_KIT", [PARTS, 1], "#NUM!", "not 1"),
        ("WRS_KIT", [PARTS, 90], "#NUM!", "For 90% type 0.9"),
        ("WRS_KIT", [PARTS, [[0.8, 0.9]]], "#VALUE!", "must be one value"),
        ("WRS_KIT", [[*PARTS, ["Gyro", -5, 1]], 0.9], "#NUM!", "Row 4 (Gyro): unit_cost is -5"),
        ("WRS_KIT", [[*PARTS, ["Gyro", None, 1]], 0.9], "#VALUE!", "Row 4 (Gyro): unit_cost is blank"),
        ("WRS_KIT", [[*PARTS, ["Gyro", "#N/A", 1]], 0.9], "#N/A", "Row 4 (Gyro): unit_cost holds the error"),
        ("WRS_KIT", [[*PARTS, ["Gyro", 5, None]], 0.9], "#VALUE!", "Row 4 (Gyro): there is no demand"),
        ("WRS_KIT", [[*PARTS, [None, 5, 1]], 0.9], "#VALUE!", "Row 4 has no part number"),
        ("WRS_KIT", [[*PARTS, ["radar", 5, 1]], 0.9], "#VALUE!", "already in row 2"),
        ("WRS_KIT", [[HEAD, ["A", 0, 1]], 0.9], "#NUM!", "Every unit_cost is 0"),
        ("WRS_KIT", [PARTS[1:], 0.9], "#VALUE!", "no part column"),
        (
            "WRS_KIT",
            [[[*HEAD, "turn_ins", "base_repaired"], ["A", 1, 1, 2, 3]], 0.9],
            "#NUM!",
            "more than the 2 turn_ins",
        ),
        (
            "WRS_KIT",
            [[[*HEAD, "peacetime_stock"], ["A", 1, 1, 2]], 0.9],
            "#VALUE!",
            "resupply_days is missing",
        ),
        (
            "WRS_KIT",
            [[[*HEAD, "peacetime_stok"], ["A", 1, 1, 2]], 0.9],
            "#VALUE!",
            "Did you mean peacetime_stock?",
        ),
        ("WRS_KIT", [[[*HEAD, "surge"], ["A", 1, 1, 2]], 0.9], "#VALUE!", "Move it to scenario"),
        ("WRS_KIT", [[["part", "price", "demands"], ["A", 1, 4]], 0.9], "#VALUE!", "history_days is missing"),
        ("WRS_KIT", [PARTS, 0.9, 0, [["war_dys", 20]]], "#VALUE!", "Did you mean war_days?"),
        ("WRS_KIT", [PARTS, 0.9, 0, [["vmr", 2], ["VMR", 3]]], "#VALUE!", "sets vmr again"),
        ("WRS_KIT", [PARTS, 0.9, 0, [["war_days", 2, "weeks"]]], "#VALUE!", "Select two columns"),
        ("WRS_KIT", [PARTS, 0.9, 0, [["optimizer", "best"]]], "#VALUE!", "exact or marginal"),
        ("WRS_KIT", [PARTS, 0.9, 0, [["max_weight", 5]]], "#VALUE!", "Row 2 (Radar): weight is missing"),
        ("WRS_RATE", [PARTS, [[1], [2], [3]]], "#VALUE!", "3 quantities for 2 parts"),
        ("WRS_RATE", [PARTS, [[1], [2.5]]], "#NUM!", "Row 3 (Pump): its quantity in the kit is a count"),
        (
            "WRS_RATE",
            [PARTS, [["Part", "Quantity"], ["Radar", 1]]],
            "#VALUE!",
            "Row 3 (Pump) of the parts table is not in kit",
        ),
        (
            "WRS_RATE",
            [PARTS, [["Part", "Qty"], ["Gyro", 1]]],
            "#VALUE!",
            "row 2 (Gyro) is repeated, or is not in",
        ),
    ],
)
def test_bad_input_gets_its_error_and_its_reason(name, arguments, code, words):
    assert getattr(udfs, name)(*arguments) == code
    assert words in udfs.EXPLAIN(name, *arguments)


def test_explain_offers_the_nearest_function():
    assert 'Did you mean "WRS_KIT"?' in udfs.EXPLAIN("WRS_KITT")


def test_a_readiness_formula_does_not_load_the_kit_engine():
    program = "import sys, udfs; udfs.FMC_MAX(1, 0.1); print('cannibal_core.kits' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", program], text=True).strip() == "False"
