"""Printed reports give the kit of the plain table that they show."""

import pytest

import udfs
from cannibal_core import InputError
from cannibal_hosts.intake.table_file import find_table
from cannibal_hosts.intake.wanted import wanted_parts

PLAIN = [["part", "unit_cost", "war_demand"], ["Fuel pump", 1500.5, 2.5], ["Valve", 220, 4]]
REPORTS = {
    "boxed": """Spares, 1 May
+-----------+-----------+------------+
| part      | unit_cost | war_demand |
+===========+===========+============+
| Fuel pump |  1,500.50 |        2.5 |
| Valve     |    220.00 |          4 |
+-----------+-----------+------------+
""",
    "drawn": """┌───────────┬───────────┬────────────┐
│ part      │ unit_cost │ war_demand │
├───────────┼───────────┼────────────┤
│ Fuel pump │    1500.5 │        2.5 │
│ Valve     │       220 │          4 │
└───────────┴───────────┴────────────┘
""",
    "markdown": """| part | unit_cost | war_demand |
|:--|--:|--:|
| Fuel pump | 1500.5 | 2.5 |
| Valve | 220 | 4 |
""",
    "underlined": """Spares held by the squadron on 1 May
part      unit cost qpa war demand
--------- --------- --- ----------
Fuel pump  1,500.50            2.5

\fpart      unit cost qpa war demand
--------- --------- --- ----------
Valve        220.00   1          4
""",
    "spaced": """Spares

part        unit cost  war demand
Fuel pump    1,500.50         2.5
Valve          220.00           4
""",
}


def read(text):
    return find_table(text.encode(), wanted_parts())


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
@pytest.mark.parametrize("report", REPORTS)
def test_a_report_gives_the_plain_tables_kit(report, line_end):
    grid, _ = read(REPORTS[report].replace("\n", line_end))
    assert udfs.WRS_KIT(grid, 0.9) == udfs.WRS_KIT(PLAIN, 0.9)


def test_a_blank_between_spaces_is_not_guessed():
    with pytest.raises(InputError, match="Row 5 has 2 entries under 3 headers"):
        read(REPORTS["spaced"].replace("220.00", "      "))


def test_a_row_that_overruns_its_column_is_not_cut_or_dropped():
    grid, _ = read(REPORTS["underlined"].replace("Valve     ", "Relief valve"))
    assert "Relief valve" in udfs.EXPLAIN("WRS_KIT", grid, 0.9)


def test_a_file_that_ends_in_the_middle_of_a_row_draws_a_warning():
    whole = "part,unit_cost,2025-01,2025-02\nA,1,2,3\nB,1,2,3"
    assert read(whole)[1] == []
    assert "The last row, 3, has only 3 of 4 fields" in read(whole[:-2])[1][0].text


@pytest.mark.parametrize("first", ["ID;Price;war_demand", "<Spares>;;\npart;Price;war_demand"])
def test_text_that_starts_like_another_format_is_text(first):
    assert read(first + "\nA;1;2\n")[0][-1] == ["A", "1", "2"]
