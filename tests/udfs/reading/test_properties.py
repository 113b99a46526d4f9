"""A table, its columns renamed, translated, added to and shuffled, gives its answer, a doubt or an error.

The answer is that of the same table under our own headers. Each kind's tables are made up from a seed.
"""

import datetime
import random
from dataclasses import dataclass
from typing import Any

import pytest

import udfs
from tests.udfs.reading.helpers import faults
from udfs.cells import is_error

SEEDS = range(120)
NAMES = [
    "Pump",
    "Valve",
    "Radar",
    "Gyro",
    "Seal",
    "Filter",
    "Starter",
    "Brake",
    "Tyre",
    "Relay",
    "Hose",
    "Fan",
]
#: Other headers for our columns: loose ones, those of other languages, and some that mean nothing.
OTHER_HEADERS = {
    "date": "Posting Date|Datum|Fecha|When|Buchungsdatum|日期",
    "part": "Item|Material|ID|Artikel|Pièce|Código|商品编码|Produkt",
    "description": "Name|Bezeichnung|Désignation|Texto",
    "quantity": "Qty|Units|Menge|Cantidad|Amount|Quantité|数量",
    "unit_cost": "Price|Cost|Preis|Prix (€)|Value|单价",
    "line_cost": "Amount|Cost|Price|Betrag|Importe (€)|Total",
    "transaction_type": "Type|Code|Art|Tipo|Direction|类型",
    "status": "State|Zustand|Estado",
    "issued": "Qty Out|Out|Abgang|Salida",
    "received": "Qty In|In|Zugang|Entrada",
    "war_demand": "Demand|Bedarf|Usage",
    "owned": "On hand|Bestand|Serviceable|库存",
    "cannibalizable": "Can Cann|Ausbaubar|Robbable",
    "aircraft": "Tail|Jet|Kennung|Avion|Serial",
    "swap_hours": "Hours|Aufwand|Durée",
    "condition": "Status|Zustand|Code",
    "days": "Length|Tage|Dauer",
    "sorties": "Flüge|Salidas|Missions",
    "sortie_hours": "ASD|Flugzeit|Hours",
    "possessed_hours": "EIS|Stunden|Poss",
    "fmc_hours": "FMC|Klar|Up",
    "supply_hours": "Supply|Teile|AWP",
    "maintenance_hours": "Maintenance|Wartung|AWM",
    "both_hours": "Both|Beides|S&M",
    "flight_hours": "FH|Flugstunden",
    "canns": "CANN actions|Robs|Ausbau",
    "ge": "Fill rate|Quote",
    "cwt": "ACWT|Wartezeit",
    "month": "Period|Monat",
}
#: Columns that mean nothing to us, by their headers and a cell from the row's number.
EXTRAS = [
    ("ID|Item|No|Line|Pos|Nr", lambda rng, row: row + 1),
    ("Document|Beleg|Ref", lambda rng, row: f"D{rng.randrange(10**6):06}"),
    ("Plant|Werk|Unit", lambda rng, row: 1000),
    ("Shop|Abteilung", lambda rng, row: rng.choice(["Avionics", "Engines", "Fuels"])),
    ("Priority|Prio", lambda rng, row: rng.choice([2, 5, 12])),
    ("Updated|Geändert", lambda rng, row: f"2026-{rng.randint(1, 12):02}-{rng.randint(1, 28):02}"),
    ("Remarks|Bemerkung", lambda rng, row: rng.choice([None, None, "Urgent", "See the form"])),
    ("Factor|Faktor", lambda rng, row: round(rng.uniform(0.1, 90), 2)),
    ("User|Benutzer", lambda rng, row: f"U{rng.randrange(4)}"),
]


@dataclass
class Known:
    kind: str
    columns: dict[str, list]
    answer: Any


def parts_of(rng, count):
    """Part numbers, of which two share a name."""
    numbers = rng.choice(
        [lambda: f"{rng.randrange(100, 999)}-{rng.randrange(99)}", lambda: f"{rng.randrange(10**5, 10**6)}"]
    )
    return {numbers(): name for name in [NAMES[0], *NAMES[: count - 1]]}


def monthly_demand(log):
    """Each part's months and price. A price may be missing, since no kit is then bought, but never wrong."""
    table = udfs.DEMAND_HISTORY(log)
    if isinstance(table, str):
        return table
    return table[0][3:], sorted((row[3:], _Price(row[2])) for row in table[1:])


class _Price:
    def __init__(self, price):
        self.price = price

    def __lt__(self, other):
        return False

    def __eq__(self, other):
        return "not given" in (self.price, other.price) or self.price == pytest.approx(other.price)


def log(rng):
    names = parts_of(rng, rng.randint(3, 12))
    prices = {part: rng.randrange(5, 900) for part in names}
    parts = rng.choices(list(names), k=rng.choice([12, 40, 150]))
    days = sorted(datetime.date(2025, 1, 1) + datetime.timedelta(rng.randrange(120)) for _ in parts)
    receipts = [index % 4 == 1 for index, _ in enumerate(parts)]
    units = [rng.randint(20, 60) if receipt else rng.randint(1, 6) for receipt in receipts]
    columns = {"date": list(map(str, days)), "part": parts, "description": [names[part] for part in parts]}
    form = rng.choice(["words", "codes", "in and out", "cancelled"])
    if form == "in and out":
        columns["issued"] = [None if receipt else own for own, receipt in zip(units, receipts, strict=True)]
        columns["received"] = [own if receipt else None for own, receipt in zip(units, receipts, strict=True)]
    else:
        columns["quantity"] = units
        values = {"words": ("Issue", "Receipt"), "codes": (261, 101), "cancelled": ("Done", "Cancelled")}[
            form
        ]
        columns["status" if form == "cancelled" else "transaction_type"] = [
            values[receipt] for receipt in receipts
        ]
    if rng.random() < 0.5:
        columns["unit_cost"] = [prices[part] for part in parts]
    else:
        columns["line_cost"] = [prices[part] * own for part, own in zip(parts, units, strict=True)]
    return Known("log", columns, monthly_demand)


def kit_figures(parts):
    kit = udfs.WRS_KIT(parts, 0.9, 1)
    return kit if is_error(kit) else [row[1:] for row in kit[1:]]


def parts(rng):
    names = parts_of(rng, rng.randint(4, 12))
    columns = {
        "part": list(names),
        "description": list(names.values()),
        "unit_cost": [rng.randrange(5, 900) for _ in names],
        "war_demand": [round(rng.uniform(0.2, 5), 1) for _ in names],
        "owned": [rng.randrange(5) for _ in names],
        "cannibalizable": [("yes", "no")[index % 2] for index, _ in enumerate(names)],
    }
    return Known("parts", columns, kit_figures)


def holes(rng):
    names = parts_of(rng, 5)
    hours = {part: rng.choice([0.5, 1.5, 4]) for part in names}
    pairs = rng.sample([(f"04{tail}", part) for tail in (12, 15, 20, 33, 41) for part in names], 9)
    columns = {
        "aircraft": [tail for tail, _ in pairs],
        "part": [part for _, part in pairs],
        "description": [names[part] for _, part in pairs],
        "swap_hours": [hours[part] for _, part in pairs],
        "condition": [rng.choice(["NMCS", "NMCS", "PMCS", "NMCB"]) for _ in pairs],
    }
    return Known("holes", columns, udfs.CANN_OPTIONS)


def flying(rng):
    phases = range(rng.randint(2, 4))
    columns = {
        "days": [rng.randint(4, 30) for _ in phases],
        "sorties": [rng.randint(3, 12) for _ in phases],
        "sortie_hours": [rng.choice([1.3, 2, 2.5]) for _ in phases],
    }
    part = [["part", "unit_cost", "mtbd"], ["Pump", 10, 40]]
    return Known("flying", columns, lambda table: udfs.DEPLOY_DAILY(part, table, 6, 5, [[3]]))


def report(rng):
    months = range(1, rng.randint(3, 8))
    down = {
        name: [rng.randint(200, 1500) for _ in months]
        for name in ("supply_hours", "maintenance_hours", "both_hours")
    }
    columns = {
        "month": [f"2025-{month:02}" for month in months],
        "possessed_hours": [8640 for _ in months],
        "fmc_hours": [8640 - sum(hours) for hours in zip(*down.values(), strict=True)],
        **down,
        "flight_hours": [rng.randint(200, 400) for _ in months],
        "canns": [rng.randint(5, 30) for _ in months],
        "ge": [rng.choice([0.7, 0.75, 0.8]) for _ in months],
        "cwt": [rng.randint(4, 12) for _ in months],
    }
    return Known("report", columns, udfs.FMC_FIT)


def table_of(columns):
    return [[header for header, _ in columns], *map(list, zip(*(cells for _, cells in columns), strict=True))]


def disguised(rng, known):
    """Some columns under other headers, and others added, in any order. No header comes twice."""
    share, size = rng.choice([0.15, 0.4, 1]), len(next(iter(known.columns.values())))
    columns = {}
    for name, cells in known.columns.items():
        header = rng.choice([*OTHER_HEADERS[name].split("|"), "Qxz"]) if rng.random() < share else name
        columns[name if header in columns else header] = cells
    for headers, cell in rng.sample(EXTRAS, rng.randrange(4)):
        columns.setdefault(rng.choice(headers.split("|")), [cell(rng, row) for row in range(size)])
    return table_of(rng.sample(list(columns.items()), len(columns)))


@pytest.mark.slow
@pytest.mark.parametrize("make", [log, parts, holes, flying, report])
def test_no_other_answer_without_a_doubt_or_an_error(make):
    read_rightly = 0
    for seed in SEEDS:
        rng = random.Random(f"{make.__name__} {seed}")
        known = make(rng)
        plain, other = table_of(known.columns.items()), disguised(rng, known)
        assert not faults(plain, kind=known.kind), (seed, plain)
        answer = known.answer(other)
        if not faults(other, kind=known.kind) and not is_error(answer):
            assert answer == known.answer(plain), (seed, other)
            read_rightly += 1
    assert read_rightly > len(SEEDS) / 20, "A reader that doubted everything would pass."
