"""Past a limit comes a refusal that names it, under a cap on memory and time that the work itself would
break.
"""

import subprocess
import sys
import zipfile

import pytest

from tests.books import cannibal, make, parts_of, with_cells

resource = pytest.importorskip("resource", reason="this system cannot cap a process's memory")

SETUP = """
import udfs
def parts(n, **cells):
    rows = ([f"p{i}", 1.0 + i, *(v + i / 1e3 for v in cells.values())] for i in range(n))
    return [["part", "unit_cost", *cells], *rows]
months = [["history_from", 1], ["history_to", 10001], ["period_days", 1]]
"""
CALLS = {
    "200,000": '"WRS_KIT", parts(200_001, war_demand=1), 0.9',
    "1,000,000": '"WRS_KIT", parts(1, war_demand=1e9), 0.9',
    "1,000,000 units": '"WRS_KIT", parts(1, demand_rate=1e5), 0.9',
    "25,000,000": '"WRS_KIT", parts(5000, war_demand=5e5), 0.9',
    "500,000,000": '"WRS_DAILY", parts(40, war_demand=5e5), [[5e5]] * 40, 16',
    "1,048,576": '"ICC", [[1.0] * 10_000], [[0.1]] * 10_000',
    "20,000,000": '"LOT_COST", [[1.0] * 5000] * 5000, 1, 1',
    "1,000.": '"S_KN_PLUS", 1e6, 3, 1, 1',
    "100,000.": '"S_KN_PLUS", 3, 1e9, 1, 1',
    "1,000,000.": '"S_KN_PLUS", 1000, 3, 1, [[1.0]] * 50_000',
    "10,000.": '"LOT_COST", [[1.0] * 10_001], 1, 1',
    "10,000. Add": '"WRS_KIT", [["part", "price", *range(1, 10_002)], ["a", 1, 1]], 0.9, 0, months',
    "100,000. Check": '"TCCI", [[f"p{i}", f"p{i + 1}"] for i in range(100_002)]',
    "5,000,000": '"FMC_SIM", 6, 5, 0.75, 0.5, 1, 0.1, *[None] * 7, 1e10',
    "100,000. Use": '"FMC_TIMELINE", 1e-9, 1e-9',
    "100,000,000": '"WRS_SIM", parts(500, war_demand=1), [[1]] * 500, 16, [["runs", 1e6]]',
}


def capped():
    resource.setrlimit(resource.RLIMIT_DATA, (1_200_000_000,) * 2)
    resource.setrlimit(resource.RLIMIT_CPU, (30, 30))


@pytest.mark.slow
@pytest.mark.parametrize("limit", CALLS)
def test_a_formula_past_a_limit(limit, monkeypatch):
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "1")
    program = f"{SETUP}\nprint(udfs.EXPLAIN({CALLS[limit]}))"
    assert f"limit of {limit}" in subprocess.check_output(
        [sys.executable, "-c", program], text=True, preexec_fn=capped
    )


@pytest.mark.slow
@pytest.mark.parametrize("limit", ["200,000,000", "500,000,000", "5,000,000"])
def test_a_file_past_a_limit(limit, tmp_path, monkeypatch):
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "1")
    path = tmp_path / "big.xlsx"
    if limit == "200,000,000":
        with path.open("wb") as file:
            file.truncate(3_000_000_000)
    elif limit == "500,000,000":
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
            for name, content in parts_of(make()).items():
                archive.writestr(name, content)
            with archive.open("xl/padding.xml", "w") as file:
                for _ in range(51):
                    file.write(bytes(10_000_000))
    else:
        path.write_bytes(
            with_cells('<row r="1"><c r="A1"><f t="array" ref="A1:XFD1048576">ICC(1)</f></c></row>')
        )
    done = cannibal("check", path, preexec_fn=capped)
    assert done.returncode == 2 and f"limit of {limit}" in done.stderr
