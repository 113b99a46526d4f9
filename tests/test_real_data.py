"""The Royal Air Force's spares and four real bills of materials, against scipy.stats and plain counting."""

import csv
import io

import numpy as np
import openpyxl
import pytest
from scipy import stats

from cannibal_core import kits
from cannibal_hosts.recalculate import recalculate
from tests.books import cannibal, load, make
from tests.shared import DATA, RAF, model_of, needs_data, raf_arrays, raf_rows

pytestmark = needs_data


@pytest.mark.slow
def test_5000_parts_get_a_kit_from_one_formula():
    header, *body = raf_rows()
    rows = [[*header, "war_demand"], *([*row, f"=AVERAGE(E{r}:CJ{r})"] for r, row in enumerate(body, 2))]

    def add_kit(book, _):
        book.create_sheet("Kit")["A1"] = "=WRS_KIT('My sheet'!A:CK,0.9)"

    fresh, calculation = recalculate(make(rows=rows, prepare=add_kit))
    kit = np.reshape(calculation.results["Kit", (1, 1)].values, (5001, 5))[1:]
    assert kit[:, 0].tolist() == [f"{row[0]:.0f}" for row in body]
    assert 0.9 <= stats.poisson.cdf(kit[:, 1].astype(float), raf_arrays()[1].mean(axis=1)).prod() < 0.90001
    assert openpyxl.load_workbook(io.BytesIO(fresh), read_only=True, data_only=True)["Kit"].max_row == 5001


@pytest.mark.slow
def test_the_file_works_as_it_is():
    settings = ["history_from=JAN96", "history_to=DEC02", "period_days=30.4375"]
    done = cannibal("kit", RAF, "--target", 0.9, *(x for setting in settings for x in ("--set", setting)))
    kit = list(csv.DictReader(io.StringIO(done.stdout)))
    assert len(kit) == 5000 and "Demand model: calibrated" in done.stderr
    assert np.prod([float(row["Part rate"]) for row in kit]) == pytest.approx(0.9, abs=1e-4)


@pytest.mark.slow
def test_a_cover_kit_keeps_its_promise_on_the_year_held_out():
    prices, demand = raf_arrays()
    model = model_of(
        {"unit_cost": prices, "history": demand[:, :72]}, period_days=30.4375, optimizer="marginal"
    )
    quantity, later = kits.cover_kit(model, 0.95).quantity, demand[:, 72:]
    assert 0.93 <= 1 - (later > quantity[:, None]).sum() / (later > 0).sum() <= 0.97


@pytest.mark.slow
def test_a_deployment_kit_far_larger_than_the_history_names_its_largest_part():
    prices, demand = raf_arrays()
    model = model_of({"unit_cost": prices[:400], "history": demand[:400]}, period_days=30.4375, home_hours=5)
    programme = kits.Programme(days=[10, 35], sorties=[12, 6], sortie_hours=[1.5, 1.5])
    deployment = kits.Deployment(model, programme, 6, 5)
    kit = kits.cheapest_deployment_kit(deployment, 0.9).quantity
    assert kit.sum() > 2 * demand[:400].sum()
    with_kit, without = (kits.warnings(model, given, deployment)[0:2] for given in (kit, None))
    assert f"(P{kit.argmax()}) has the most, {kit.max():,}." in str(with_kit) and "kit_max" in str(with_kit)
    assert "A 90% kit is out of all proportion" in str(without) and f"(P{kit.argmax()})" in str(without)


def test_commonality_of_a_product_family():
    pairs = []
    for path in sorted((DATA / "boms").glob("*.xlsx")):
        rows = list(openpyxl.load_workbook(path, data_only=True).active.values)
        top = next(i for i, row in enumerate(rows) if "Ref. Mouser" in row)
        column = rows[top].index("Ref. Mouser")
        pairs += [(path.stem, str(row[column]).strip()) for row in rows[top + 1 :] if row[column]]
    distinct = len({part for _, part in pairs})
    data = make({"D1": "=TCCI(A:B)"}, [["Parent", "Component"], *pairs])
    assert load(recalculate(data)[0]).active["D1"].value == pytest.approx(
        1 - (distinct - 1) / (len(set(pairs)) - 1)
    )
