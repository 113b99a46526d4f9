"""The columns of a parts table, which other tables share, and what an unused column may be among them."""

import re
from collections.abc import Sequence

import numpy as np

from cannibal_core import InputError
from cannibal_core.checks import Floats
from cannibal_core.notices import Gravity
from udfs.cells import first_few, quoted, text_of
from udfs.reading.headers.columns import Column, Kind
from udfs.reading.headers.vocabulary import MONEY
from udfs.reading.headers.words import parse_header
from udfs.reading.table.account import Certainty
from udfs.reading.table.gaps import holds_counts, holds_yes_and_no
from udfs.reading.table.schema import Gap, header_says
from udfs.reading.table.settings import NONE
from udfs.reading.table.table import Table
from udfs.reading.values.numbers import CURRENCIES, NOT_GIVEN, read_number, rough_number

PART = Column(
    "part",
    Kind.TEXT,
    "The part number or name. Required.",
    "part number, part no, part num, part nbr, part id, part code, pn, nsn, national stock number, "
    "nato stock number, stock number, stock no, stock nbr, niin, item ref no, item ref, stock code, item "
    "code, item id, sku, material number",
    loose="item number, item no, item nbr, material, item, part name, item name, component, spare, lru, "
    "id, name, "
    "nomenclature, product, article",
    harmless="id code no nr number",
)
UNIT_COST = Column(
    "unit_cost",
    Kind.MONEY,
    "The price of one unit. Required for a kit.",
    "unit price, item cost, item price, part cost, standard price, cost price, price",
    loose="cost",
)
DESCRIPTION = Column(
    "description",
    Kind.TEXT,
    "Carried into the order list.",
    "part description, item description, material description, desc, nomenclature, noun, part name, "
    "item name, product name, short text",
    loose="name",
)
QPA = Column(
    "qpa",
    Kind.NUMBER,
    "Units on one aircraft. 1 if blank.",
    "quantity per aircraft, qty per aircraft, units per aircraft, quantity per application, "
    "qty per application, quantity per assembly, qty per assembly, qty per ac",
    harmless="installed fitted",
)
CANNIBALIZABLE = Column(
    "cannibalizable",
    Kind.FLAG,
    "no if it cannot be taken from a donor. yes if blank.",
    "cannibalisable, can cannibalize, can be cannibalized, cannibalize, cannibalise",
    opposite=r"^(no|non|not|do not|don t|never|cannot|cannot be|un) ?(cann|rob|swap)|^protect",
)
PRICE_UNIT = Column(
    "price_unit",
    Kind.TEXT,
    "The number of units that unit_cost is for. 1 if blank.",
    "price per, cost per, per, pricing unit, preiseinheit, peinh",
)
CURRENCY = Column(
    "currency", Kind.TEXT, "That of the prices. All rows must agree.", "curr, crcy, ccy, price currency"
)

#: A table with figures in one of these has a demand without its history.
DEMANDS = (
    Column(
        "war_demand",
        Kind.DEMAND,
        "In place of a history: units expected over the whole emergency.",
        "wartime demand, emergency demand, deployment demand",
    ),
    Column(
        "demand_rate",
        Kind.PER_DAY,
        "Or: known peacetime units a day.",
        "peacetime demand rate, demand per day, usage per day, peacetime demand per day",
    ),
    Column(
        "demands",
        Kind.DEMAND,
        "Or: units demanded in the setting history_days.",
        "demand count, units demanded, past demand, historical demand",
    ),
    Column(
        "demand_per_hour",
        Kind.PER_HOUR,
        "Or, for a deployment: demands per flying hour.",
        "demand rate per flying hour, usage per flying hour, removals per flying hour, "
        "removal rate per flying hour",
    ),
    Column(
        "mtbd",
        Kind.FLYING_HOURS,
        "Or, for a deployment: the flying hours between demands.",
        "mean time between demands, hours between demands",
    ),
)
#: What else belongs to a part. Each goes into ``Parts`` under its name.
PROPERTIES = (
    Column(
        "owned",
        Kind.NUMBER,
        "Units already held for this kit. They cost nothing. 0 if blank.",
        harmless="already qty quantity units",
    ),
    Column(
        "kit_min",
        Kind.NUMBER,
        "The least in the kit.",
        "kit minimum, min kit, minimum kit",
        harmless="qty quantity",
    ),
    Column(
        "kit_max",
        Kind.NUMBER,
        "The most in the kit. The same figure as kit_min fixes the quantity.",
        "kit maximum, max kit, maximum kit",
        harmless="qty quantity",
        dash_is_zero=False,  # A dash could as well mean "no limit".
    ),
    QPA,
    CANNIBALIZABLE,
    Column(
        "peacetime_stock",
        Kind.NUMBER,
        "The normal base stock level. 0 if blank.",
        "peacetime level, peacetime stock level, base stock, base stock level",
        loose="stock level, pos",
    ),
    Column(
        "deployable",
        Kind.NUMBER,
        "The most peacetime units that can go along. All if blank.",
        "deployable stock, deployable units",
    ),
    Column(
        "repair_days",
        Kind.DAYS,
        "The time to repair one on base.",
        "repair time, repair cycle time, base repair time, base repair days, rct",
        harmless="turnaround tat",
    ),
    Column(
        "resupply_days",
        Kind.DAYS,
        "The time to get one from the depot.",
        "resupply time, lead time, lead days, order and ship time, order ship time, ost",
    ),
    Column(
        "base_repair",
        Kind.SHARE,
        "The share repaired on base, if you know it.",
        "base repair share, base repair rate, base repair fraction, pbr",
    ),
    Column("turn_ins", Kind.NUMBER, "Or: units turned in to base maintenance.", "turned in"),
    Column(
        "base_repaired",
        Kind.NUMBER,
        "How many of those were repaired there.",
        "repaired on base, repaired at base",
    ),
    Column(
        "fast_repair",
        Kind.FLAG,
        "yes if it can be repaired within an aircraft's turnaround. no if blank.",
        "quick repair, repairable within turnaround",
    ),
    Column("vmr", Kind.NUMBER, "This part's own variance-to-mean ratio.", "variance to mean ratio, vtmr"),
    Column(
        "weight",
        Kind.NUMBER,
        "The weight of one unit, for the setting max_weight.",
        "unit weight, mass",
        harmless="kg kgs lb lbs pounds g oz t tonnes",
    ),
    Column(
        "volume",
        Kind.NUMBER,
        "The volume of one unit, for the setting max_volume.",
        "unit volume, cube, unit cube",
        harmless="cu cubic ft feet litres liters",
    ),
)
FIGURES = (*DEMANDS, *PROPERTIES)
COLUMNS = (PART, UNIT_COST, PRICE_UNIT, CURRENCY, DESCRIPTION, *FIGURES)
NO_PRICES = "There are no prices, so each unit costs 1: the kit has the fewest units, and Cost counts them."
PRICE_SETTINGS = {"blank_price": "The price to take for a part that has none."}

#: An entry under "Price unit", such as "100", "per 1,000" or "100 EA".
_PRICE_UNIT = re.compile(
    r"(?:per|/)? ?([1-9]\d{0,8}(?:[.,' ]000)*)?(?:[.,]00?)? ?(?:ea|each|pcs?|pieces?|units?|st)?"
)
_SAYS_PRICE_UNIT = header_says(r"^(?=.*\b(price|cost|pricing)\b).*\b(uom|um|basis|qty|quantity|lot)\b")
_SAYS_PACK = header_says(
    r"^(pack (size|qty|quantity)|unit pack|qup|units?|uom|um|ui|unit of (issue|measure))$"
)
_COUNT = r"(\b(qty|quantity|units|level|balance|bal|current|total) ?)*"


def _named(names: str) -> str:
    """One of these names, with nothing beside it but words such as "qty"."""
    return rf"^{_COUNT}({names}) ?{_COUNT}$"


def _lots(table: Table, position: int) -> list[str]:
    """The entries that could say that a price is for many units."""
    texts = [text_of(cell).casefold() for cell in table.entries(position).counts]
    return [text for text in texts if (lot := _PRICE_UNIT.fullmatch(text)) and lot[1] not in (None, "1")]


def _prices_many(table: Table, position: int) -> bool:
    says_per = _SAYS_PACK(table, position) and any(lot.startswith("per") for lot in _lots(table, position))
    return says_per or (_SAYS_PRICE_UNIT(table, position) and bool(_lots(table, position)))


def _packs_many(table: Table, position: int) -> bool:
    return _SAYS_PACK(table, position) and bool(_lots(table, position))


def _has_prices(table: Table) -> bool:
    return table.has("unit_cost")


def _has_stock(table: Table) -> bool:
    """Without peacetime stock, a war reserve kit needs no times."""
    return "peacetime_stock" in table


_PEACETIME = "or a peacetime figure"
_MANY = "a price may be for many units"
_HINTED = (
    Gap(
        "owned",
        header_says(_named("on ?hand|oh|soh|qoh|stock|stock on hand|on hand stock|available|held|inventory")),
        holds_counts,
        _PEACETIME,
    ),
    Gap("kit_min", header_says(_named("min(imum)?( stock)?")), why=_PEACETIME, hinted=Certainty.UNUSED),
    Gap("kit_max", header_says(_named("max(imum)?( stock)?")), why=_PEACETIME, hinted=Certainty.UNUSED),
    Gap(
        "cannibalizable",
        header_says(r"^(no|non|not|do not|never|cannot|cannot be) ?cann(s|able|ibal\w*)?$"),
        why="with its marks the other way round",
        hinted=Certainty.ERROR,
    ),
    Gap(
        "cannibalizable",
        header_says(_named("canns?|cannable")),
        holds_yes_and_no,
        "a yes may be taken from a donor",
    ),
    Gap(
        "mtbd",
        header_says(r"^mtb(f|r|ur)\b"),
        why="though a failure need be no demand",
        hinted=Certainty.UNUSED,
    ),
    Gap("price_unit", _prices_many, why=_MANY, hinted=Certainty.ERROR, matters=_has_prices),
    Gap("price_unit", _packs_many, why=_MANY, hinted=Certainty.UNUSED),
)
#: A misspelt optional column would change the kit without a word, so each has a gap. But max_volume says
#: itself that it lacks its column.
GAPS = (
    *_HINTED,
    *(
        Gap(column.name, matters=_has_stock) if column.kind is Kind.DAYS else Gap(column.name)
        for column in FIGURES
        if column.name not in {"volume", *(gap.column for gap in _HINTED)}
    ),
)


def skip_position_numbers(table: Table) -> None:
    """An export's "Pos" numbers its lines, and is no peacetime operating stock."""
    if table.has("peacetime_stock") and table.label("peacetime_stock").casefold().strip(".") == "pos":
        entries = table.entries(table.positions["peacetime_stock"])
        counts_rows = entries.number_lines() and len(table.rows) > 2 and entries.figures[0] in (1, 10)
        if counts_rows and not table.is_chosen("peacetime_stock"):
            table.release("peacetime_stock", "It numbers the lines.")


def drop_other_volumes(table: Table) -> None:
    """An "Annual volume" is no size. Only max_volume needs one, so a table is not refused for it."""
    if not table.has("volume") or table.is_chosen("volume") or "volume_scale" in table.settings:
        return
    position = table.positions["volume"]
    header = parse_header(table.header(position))
    figures = (rough_number(cell) for cell in table.entries(position).counts if cell != NOT_GIVEN)
    if not (table.schema.by_name["volume"].takes(header) and all(figure >= 0 for figure in figures)):
        warning = (
            f"{quoted(header.text)} is not used, since its header or a cell is no size. If it is the room "
            f"that one unit takes up, {table.to_use('volume', position)}."
        )
        table.account.warn(Gravity.CHECK, warning, table.release("volume", "It is no size."))


def unit_prices(table: Table) -> Floats:
    """Each row's ``unit_cost``, for one unit. Under ``price_unit`` a blank, "each" or a currency is 1."""
    prices = table.values("unit_cost")
    if not (table.has("unit_cost") and table.has("price_unit")):
        return prices
    texts = table.texts("price_unit")
    counts = {}
    for text in dict.fromkeys(texts):
        match = _PRICE_UNIT.fullmatch("" if text.casefold() in MONEY else text.casefold())
        if not match:
            raise InputError(
                f"{table.place(texts.index(text))}: price_unit is {quoted(text)}. Type the number of units "
                f"that the price is for, such as 100, or {table.settings.remedy('price_unit_column', NONE)}."
            )
        counts[text] = float(re.sub(r"\D", "", match[1] or "1"))
    if set(counts.values()) - {1}:
        price, unit = table.label("unit_cost"), table.label("price_unit")
        if parse_header(price).lot != 1 and "unit_cost_scale" not in table.settings:
            raise InputError(
                f"Both {quoted(price)} and {quoted(unit)} say how many units a price is for. To go by the "
                f"first, {table.settings.remedy('price_unit_column', NONE)}."
            )
        table.account.conversion(table.positions["unit_cost"], f"{price} divided by {unit}")
        note = f"Each price is divided by its {quoted(unit)}, to give that of one unit."
        table.account.warn(Gravity.NOTE, note, table.positions["price_unit"])
    units: Floats = np.array([counts[text] for text in texts])
    return prices / units


def with_blank_price(table: Table, prices: Floats, parts: Sequence[str]) -> Floats:
    """The setting ``blank_price`` where a part has none. With ``unit_cost_column`` at none, that is 1."""
    unpriced = np.isnan(prices)
    if "blank_price" in table.settings and unpriced.any():
        price = read_number(table.settings.get("blank_price"), "blank_price")
        named = first_few([parts[index] for index in np.flatnonzero(unpriced).tolist()])
        table.account.warn(Gravity.CHECK, f"Priced at {price:,.10g} each, for want of a price: {named}.")
        return np.where(unpriced, price, prices)
    if unpriced.all() and table.settings.chosen.get("unit_cost", "") is None:
        table.account.warn(Gravity.GRAVE, NO_PRICES)
        return np.ones(len(prices))
    return prices


def refuse_two_currencies(table: Table) -> None:
    if not table.has("currency"):
        return
    position = table.positions["currency"]
    currencies = list(dict.fromkeys(text_of(cell).upper() for cell in table.entries(position).counts))
    if len(currencies) > 1:
        table.account.refuse(
            f"The prices mix currencies, such as {quoted(currencies[0])} and {quoted(currencies[1])}. "
            "Convert them, or if they are converted already, "
            f"{table.settings.remedy('currency_column', NONE)}.",
            position,
        )


def currency_of(table: Table) -> str | None:
    """That of the prices, where their header, their cells or a column names one."""
    name = "unit_cost" if table.has("unit_cost") else "line_cost"
    if not table.has(name):
        return None
    first_price = text_of(next(iter(table.entries(table.positions[name]).counts)))
    column = table.entries(table.positions["currency"]).counts if table.has("currency") else ()
    said = [*map(text_of, column), *re.findall(r"[^\W\d_]+|\W", f"{table.label(name)} {first_price}")]
    return next((word for word in map(str.casefold, said) if word in CURRENCIES), None)


def shows_money(table: Table, position: int) -> bool:
    """By a currency in its header or in its cells."""
    entries = table.entries(position)
    return entries.are_money() or (parse_header(table.header(position)).money and entries.are_numbers())
