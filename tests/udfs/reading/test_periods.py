"""History columns: found by their dates, in order, with no subtotal and no gap."""

import datetime
import random

import pytest

import udfs
from tests.udfs.reading.helpers import kit_refusal, read, rows_of, scenario_of, warnings_of

MONTH = 365.25 / 12
SPELLINGS = ["%b-%y", "%b%y", "%B %Y", "%Y-%m", "%Y%m", "%m/%Y", "%Y-%m-%d", "%d.%m.%Y", "Demand %b '%y"]


def table(labels, demand=None):
    return [["part", "price", *labels], ["A", 1, *(demand or range(1, len(labels) + 1))]]


def between(labels, **settings):
    return {"history_from": labels[0], "history_to": labels[-1], **settings}


@pytest.mark.parametrize(
    ("labels", "days"),
    [
        (["NOV99", "DEC99", "JAN00"], MONTH),
        (["Nov", "Dec", "Jan"], MONTH),
        (["Mrz 25", "Apr 25", "Mai 25"], MONTH),
        ([45658, 45689, 45717], MONTH),
        ([datetime.date(2025, 1, 31), datetime.date(2025, 2, 28), datetime.date(2025, 3, 31)], MONTH),
        (["1/31/2025", "2/28/2025", "3/31/2025"], MONTH),
        (["01/11/2024", "01/12/2024", "01/01/2025"], MONTH),
        (["Jan-25", datetime.date(2025, 2, 1), "Mar-25"], MONTH),
        (["Q4 2024", "Q1 2025", "Q2 2025"], 3 * MONTH),
        (["FY24 Q4", "FY25 Q1", "FY25 Q2"], 3 * MONTH),
        (["2025-01", "2025-04", "2025-07"], 3 * MONTH),
        (["2020-W52", "2020-W53", "2021-W01"], 7),
        (["6 Jan 2025", "13 Jan 2025", "20 Jan 2025"], 7),
        (["2025-01-29", "2025-02-26", "2025-03-26"], 28),
        ([2022, 2023, 2024], 365.25),
    ],
)
@pytest.mark.parametrize("step", [1, -1])
def test_evenly_spaced_dates_are_the_history_with_no_settings(labels, days, step):
    model = read(table(labels[::step], [1, 2, 3][::step])).model
    assert (model.parts.history.tolist(), model.scenario.period_days) == ([[1, 2, 3]], pytest.approx(days))


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(40))
def test_subtotals_never_count_and_a_missing_month_is_always_named(seed):
    generator = random.Random(seed)
    spelling, start = generator.choice(SPELLINGS), generator.randrange(12 * 1995, 12 * 2030)
    dates = [datetime.date(month // 12, month % 12 + 1, 1) for month in range(start, start + 18)]
    labels, demand = [date.strftime(spelling) for date in dates], generator.choices(range(9), k=18)
    settings = generator.choice([{}, between(labels), between(labels, period_days=30)])
    columns = list(zip(labels, demand, strict=True))
    for subtotal in generator.sample(["Q1", "Q2 2025", "H1", "Total", "FY25", "YTD", 2025, "Qtr"], 3):
        columns.insert(generator.randrange(1, len(columns)), (subtotal, 99))
    found = read(table(*zip(*columns, strict=True)), **settings)
    assert found.model.parts.history.tolist() == [demand]
    assert "Left out of the history" in found.notes[0]

    lost = generator.randrange(1, 17)
    gapped = table([label for label, _ in columns if label != labels[lost]])
    assert f'gap between "{labels[lost - 1]}" and "{labels[lost + 1]}"' in kit_refusal(gapped, **settings)


def test_a_quarter_among_the_months_changes_nothing():
    parts = rows_of(
        "part,unit_cost,Jan-25,Feb-25,Mar-25,Q1,Apr-25,May-25,Jun-25\n"
        "Pump,900,8,8,8,24,8,8,8\nFan,200,5,5,5,15,5,5,5"
    )
    settings = between(["Jan-25", "Jun-25"], period_days=MONTH)
    without = [row[:5] + row[6:] for row in parts]
    assert udfs.WRS_KIT(parts, 0.9, 0, scenario_of(**settings)) == udfs.WRS_KIT(without, 0.9)
    assert '"Q1"' in warnings_of(parts, **settings)


@pytest.mark.parametrize(
    ("labels", "days", "words"),
    [
        (["2025-01", "2025-04", "2025-08", "2025-12"], MONTH, 'gap between "2025-01" and "2025-04"'),
        (["2025-01", "2025-04", "2025-07"], MONTH, 'gap between "2025-01" and "2025-04"'),
        (["2025-01", "2025-03", "2025-05"], None, "gap"),
        (["2025-01-06", "2025-01-13", "2025-01-27"], 7, 'gap between "2025-01-13"'),
        (["Q1 2025", "Q2 2025", "Q4 2025"], 91, 'gap between "Q2 2025"'),
        (["Jan", "Feb", "Q1", "Apr"], MONTH, 'gap between "Feb" and "Apr"'),
        (["M1", "M2", "M4"], MONTH, 'gap between "M2" and "M4"'),
        (["M1", "M2", "M3", "Q1", "M4"], MONTH, '"Q1", lies among'),
        (["Jan-25", "Feb-25", "2025-02", "Mar-25"], MONTH, "same period"),
        (["Jan-25", "Feb-25", "Remarks"], MONTH, '"Remarks", lies among'),
        (["Jan-25", "Feb-25", "Mar-25"], 7, "30.4375 days apart"),
        (["01/01/2025", "01/02/2025", "01/03/2025"], None, "day or its month first"),
    ],
)
def test_what_is_not_evenly_spaced_is_refused(labels, days, words):
    assert words in kit_refusal(table(labels), **between(labels, period_days=days))


@pytest.mark.parametrize(
    ("labels", "days"),
    [
        (["W51", "W52", "W1"], 7),
        (["t-3", "t-2", "t-1"], 30),
        (["2411", "2412", "2501"], 30),
        (["Jan-06", "Jan-13", "Jan-20"], 7),
        (["01/01/2025", "01/02/2025", "01/03/2025"], 1),
        (["01/01/2025", "01/02/2025", "01/03/2025"], 30),
        (["2025-01-25", "2025-02-22", "2025-03-29"], 30),
    ],
)
def test_other_labels_are_taken_as_named(labels, days):
    found = read(table(labels), **between(labels, period_days=days))
    assert (found.model.parts.history.tolist(), found.notes) == ([[1, 2, 3]], [])


def test_dates_out_of_order_are_sorted_with_a_warning():
    found = read(table(["Feb-25", "Jan-25", "Mar-25"]))
    assert found.model.parts.history.tolist() == [[2, 1, 3]] and "sorted" in found.notes[0]


def test_the_oldest_must_come_first():
    assert "Swap" in kit_refusal(table(["Jan-25", "Feb-25"]), history_from="Feb-25", history_to="Jan-25")


def test_a_period_that_is_somewhat_off_is_a_warning():
    assert "period_days is 22" in warnings_of(table(["Jan-25", "Feb-25"]), period_days=22)


def test_dates_beside_another_demand_are_not_used_and_say_so():
    parts = table(["war_demand", "2025-01", "2025-02"])
    assert read(parts).history == [] and "history_from" in warnings_of(parts)
    parts[1][2] = None
    assert read(parts).history == [3, 4]


def test_blank_months_at_the_end_are_to_come_unless_zeros_are_blank():
    header = "part,price,2025-01,2025-02,2025-03\n"
    typed, blank = read(rows_of(header + "A,1,0,2,\nB,1,1,0,")), read(rows_of(header + "A,1,,2,\nB,1,1,,"))
    assert (len(typed.history), len(blank.history)) == (2, 3)
    assert all('blank from "2025-03"' in found.notes[0] for found in (typed, blank))


def test_the_accounting_dash_is_zero():
    parts = rows_of(
        "part,unit_cost,2025-01,2025-02,2025-03,2025-04\n"
        'Pump," $1,200.50 ", 1 , -   , 2 , 3 \nFan, $20.00 , -   , 1 , 1 , -   '
    )
    assert read(parts).model.parts.history.tolist() == [[1, 0, 2, 3], [0, 1, 1, 0]]
    assert udfs.DEMAND_ADI([parts[1][2:]]) == pytest.approx(4 / 3)


@pytest.mark.parametrize("name", ["DEMAND_ADI", "DEMAND_CV2", "DEMAND_VMR", "DEMAND_CLASS"])
def test_a_return_counts_as_zero_as_it_does_in_a_kit(name):
    function = getattr(udfs, name)
    assert function([[3, 0, -1, 2, 0, 1]]) == function([[3, 0, 0, 2, 0, 1]]) != "#NUM!"
    assert udfs.DEMAND_ADI([[3, 0, -1, 2, 0, 1]]) == 6 / 3
