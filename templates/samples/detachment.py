"""A made-up detachment: its order, and 60 parts with two years of demand."""

from cannibal_core.kits.inputs.programme import Programme
from templates.samples.draws import Draws, month_headers, part_name, table_of
from udfs.cells import Cell, Grid

PARTS, YEARS = 60, 2
_POUNDS_A_CUBIC_FOOT = 15
AIRCRAFT, NEEDED, CONFIDENCE = 7, 5, 0.9
PROGRAMME = Programme(days=[10, 35], sorties=[12, 6], sortie_hours=[2, 2])
SETTINGS: Grid = [["home_hours", 20.0], ["resupply_from", 10.0], ["maintenance", 0.12]]


def parts_table() -> Grid:
    draws, weights = Draws(2025), Draws(463)
    return table_of([_part(draws, index, weights.lognormal(12, 1)) for index in range(PARTS)])


def _part(draws: Draws, index: int, pounds: float) -> dict[str, Cell]:
    months = month_headers(YEARS)
    price = draws.lognormal(2400, 1.1)
    orders_a_month = draws.lognormal(0.7, 0.8)
    history = draws.history(orders_a_month, 0.3 if draws.chance(0.3) else 0, len(months))
    return {
        "part": f"SAMPLE-{101 + index}",
        "description": part_name(index),
        "unit_cost": round(price, -1) + 10,
        "owned": 1 + draws.poisson(orders_a_month) if draws.chance(0.5) else 0,
        "qpa": 1 + draws.poisson(0.3),
        "cannibalizable": "yes" if draws.chance(0.95) else "no",
        "resupply_days": 5 + draws.poisson(2),
        "base_repair": round(0.8 * draws.uniform(), 1) if draws.chance(0.5) else 0,
        "repair_days": 2 + draws.poisson(2),
        "weight": round(pounds + 0.1, 1),
        "volume": round(pounds / _POUNDS_A_CUBIC_FOOT + 0.1, 1),
        **dict(zip(months, history, strict=True)),
    }
