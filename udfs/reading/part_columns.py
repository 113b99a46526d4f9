"""The columns of a parts table, and what is said of a header that is none of them."""

import difflib
import re

import numpy as np

from cannibal_core import InputError
from cannibal_core.checks import Floats
from cannibal_core.notices import Gravity
from udfs.cells import is_blank, quoted, text_of
from udfs.reading.headers import Column, Header, Kind, parse_header, squash
from udfs.reading.scenario import SETTINGS
from udfs.reading.tables import HeadedTable
from udfs.reading.vocabulary import MONEY, words

PART = Column(
    "part",
    Kind.TEXT,
    "part number, part no, part num, part nbr, part id, part code, pn, nsn, national stock number, "
    "nato stock number, stock number, stock no, stock nbr, niin, item ref no, item ref, item number, "
    "item no, item nbr, item id, item code, sku, material number, material, item, part name, item name, "
    "component, spare, lru, id, name, nomenclature",
)
DESCRIPTION = Column(
    "description",
    Kind.TEXT,
    "part description, item description, material description, desc, nomenclature, noun, part name, "
    "item name, name, short text",
)
COLUMNS = (
    PART,
    Column(
        "unit_cost", Kind.MONEY, "unit price, price, cost, item cost, item price, part cost, standard price"
    ),
    Column("war_demand", Kind.DEMAND, "wartime demand, emergency demand, deployment demand"),
    Column(
        "demand_rate",
        Kind.PER_DAY,
        "peacetime demand rate, demand per day, usage per day, peacetime demand per day",
    ),
    Column("demands", Kind.DEMAND, "demand count, units demanded, past demand, historical demand"),
    Column(
        "qpa",
        Kind.NUMBER,
        "quantity per aircraft, qty per aircraft, units per aircraft, quantity per application, "
        "qty per application, quantity per assembly, qty per assembly, qty per ac",
        harmless="installed fitted",
    ),
    Column(
        "peacetime_stock",
        Kind.NUMBER,
        "peacetime level, peacetime stock level, base stock, base stock level, stock level, pos",
    ),
    Column(
        "repair_days",
        Kind.DAYS,
        "repair time, repair cycle time, base repair time, base repair days, rct",
        harmless="turnaround tat",
    ),
    Column(
        "resupply_days",
        Kind.DAYS,
        "resupply time, lead time, lead days, order and ship time, order ship time, ost",
    ),
    Column("base_repair", Kind.SHARE, "base repair share, base repair rate, base repair fraction, pbr"),
    Column("turn_ins", Kind.NUMBER, "turned in"),
    Column("base_repaired", Kind.NUMBER, "repaired on base, repaired at base"),
    Column("fast_repair", Kind.FLAG, "quick repair, repairable within turnaround"),
    Column(
        "cannibalizable",
        Kind.FLAG,
        "cannibalisable, can cannibalize, can be cannibalized, cannibalize, cannibalise",
    ),
    Column("vmr", Kind.NUMBER, "variance to mean ratio, vtmr"),
    Column("weight", Kind.NUMBER, "unit weight, mass", harmless="kg kgs lb lbs pounds g oz t tonnes"),
    Column("deployable", Kind.NUMBER, "deployable stock, deployable units"),
    DESCRIPTION,
    Column("owned", Kind.NUMBER, harmless="already qty quantity units"),
    Column("kit_min", Kind.NUMBER, "kit minimum, min kit, minimum kit", harmless="qty quantity"),
    # A dash for the most in the kit could as well mean "no limit".
    Column("kit_max", Kind.NUMBER, "kit maximum, max kit, maximum kit", "qty quantity", dash_is_zero=False),
    Column(
        "demand_per_hour",
        Kind.PER_HOUR,
        "demand rate per flying hour, usage per flying hour, removals per flying hour, "
        "removal rate per flying hour",
    ),
    Column("mtbd", Kind.FLYING_HOURS, "mean time between demands, hours between demands"),
    Column("price_unit", Kind.NUMBER, "price per, cost per, per, pricing unit, preiseinheit, peinh"),
    Column(
        "volume",
        Kind.NUMBER,
        "unit volume, cube, unit cube",
        harmless="cu cubic ft feet m3 ft3 litres liters",
    ),
)
REQUIRED = ("part", "unit_cost")
#: A table with figures in one of these has a demand without its history.
DEMANDS = ("war_demand", "demand_rate", "demands", "demand_per_hour", "mtbd")

#: Headers that are never taken by guess: their names, the column that each might be, and why it might not.
_PEACETIME = "it may be a peacetime figure"
_NEVER_GUESSED = (
    (words("onhand oh soh qoh stock stockonhand onhandstock available held inventory"), "owned", _PEACETIME),
    (words("min minimum minstock minimumstock"), "kit_min", _PEACETIME),
    (words("max maximum maxstock maximumstock"), "kit_max", _PEACETIME),
    (words("cann canns cannable"), "cannibalizable", "it may count cannibalizations"),
    (words("mtbf mtbr mtbur"), "mtbd", "failures and removals need not be demands"),
)
_ABOUT_A_COUNT = words("qty quantity units level balance current total")
_NEAR_SPELLING = 0.87  # Of difflib's ratio: one slip in eight letters.
_TOO_VAGUE = words("demand repair resupply")  # To be taken for a slip of the pen.
_SETTINGS_AS_WORDS = words("vmr seed runs times")  # These may head a column of something else.
_UNIT_WORDS = words("unit units uom")
_MONEY_WORDS = words("price cost pricing")
_LOT_WORDS = words("uom um basis qty quantity lot")
_PACK_SIZES = words("packsize packqty packquantity unitpack qup")
_UNITS_OF_ISSUE = words("unit units uom um ui unitissue unitmeasure")
_NOT_CANNIBALIZABLE = re.compile(r"(no|non|not|donot|never|cannot|cannotbe)cann(s|able|ibal.*)?")
#: An entry under "Price unit", such as "100", "per 1,000" or "100 EA".
_PRICE_UNIT = re.compile(
    r"(?:per|/)? ?([1-9]\d{0,8}(?:[.,' ]000)*)?(?:[.,]00?)? ?(?:ea|each|pcs?|pieces?|units?|st)?"
)


def price_units(table: HeadedTable) -> Floats:
    """How many units each price is for, by ``price_unit``. A blank, "each" or a currency is 1."""
    texts = table.texts("price_unit")
    counts = {}
    for text in dict.fromkeys(texts):
        match = _PRICE_UNIT.fullmatch("" if text.casefold() in MONEY else text.casefold())
        if not match:
            raise InputError(
                f"{table.place(texts.index(text))}: price_unit is {quoted(text)}. "
                "Type the number of units that the price is for, such as 1 or 100."
            )
        counts[text] = float(re.sub(r"\D", "", match[1] or "1"))
    if set(counts.values()) - {1}:
        price, unit = table.label("unit_cost"), table.label("price_unit")
        if parse_header(price).lot != 1:
            raise InputError(
                f"Both {quoted(price)} and {quoted(unit)} say how many units a price is for. Keep one."
            )
        table.converted.append(f"{price} divided by {unit}")
        table.warn(Gravity.NOTE, f"Each price is divided by its {quoted(unit)}, to give that of one unit.")
    return np.array([counts[text] for text in texts])


def judge_ignored(table: HeadedTable, positions: list[int]) -> None:
    """Refuse, or warn of, each ignored column that the planner may have meant to be used."""
    for position in positions:
        if table.is_empty(position):
            continue
        header = parse_header(text_of(table.headers[position]))
        _refuse_setting(header)
        _refuse_near_spelling(table, header)
        _refuse_own_units(table, header, position)
        _refuse_opposite(table, header)
        _judge_lots(table, header, position)
        _judge_lookalike(table, header)
        _warn_of_unguessed(table, header)


def _refuse_setting(header: Header) -> None:
    if squash(header.text) in {squash(name) for name in SETTINGS} - _SETTINGS_AS_WORDS:
        raise InputError(
            f"{quoted(header.text)} is a setting for all the parts, not a column. Move it to scenario."
        )


def _refuse_near_spelling(table: HeadedTable, header: Header) -> None:
    """A misspelt optional column would change the kit without a word."""
    absent = {
        squash(column.name): column.name
        for column in COLUMNS
        if column.name not in table and column.name not in ("description", "price_unit")
    }
    for spelling in sorted({squash(header.text)[:60], header.core} - _TOO_VAGUE - absent.keys()):
        for near in difflib.get_close_matches(spelling, absent, n=1, cutoff=_NEAR_SPELLING):
            raise InputError(
                f"The column {quoted(header.text)} is unknown. Did you mean {absent[near]}? "
                "Head it so, or give it a clearly different name."
            )


def _refuse_own_units(table: HeadedTable, header: Header, position: int) -> None:
    """A column may give each row's currency, or the unit of its time or rate."""
    entries = list(
        dict.fromkeys(text_of(cell).upper() for cell in table.cells(position) if not is_blank(cell))
    )
    if header.core in ("currency", "curr", "crcy", "ccy", "pricecurrency") and len(entries) > 1:
        raise InputError(
            f"The prices mix currencies, such as {quoted(entries[0])} and {quoted(entries[1])}. "
            "Convert them to one."
        )
    if not header.name or header.name[-1] not in _UNIT_WORDS:
        return
    subject = " ".join(header.name[:-1])
    for name in table.positions:
        column = table.columns[name]
        if column.kind in (Kind.DAYS, Kind.PER_DAY) and column.rank(parse_header(subject)):
            used = column.factor(parse_header(table.label(name)))
            for entry in entries:
                if column.factor(parse_header(f"{subject} ({entry})")) != used:
                    raise InputError(
                        f"The column {quoted(header.text)} gives {name} the unit {quoted(entry)}. "
                        "Convert the figures to one unit, name it in their header, and remove this column."
                    )


def _refuse_opposite(table: HeadedTable, header: Header) -> None:
    if "cannibalizable" not in table and _NOT_CANNIBALIZABLE.fullmatch(header.core):
        raise InputError(
            f"The column {quoted(header.text)} seems to mark the parts that cannot be cannibalized. "
            "Head it cannibalizable, and type no for those."
        )


def _judge_lots(table: HeadedTable, header: Header, position: int) -> None:
    """Under a header other than "Price unit", entries may still say that a price is for many units."""
    about_price = not _MONEY_WORDS.isdisjoint(header.name) and not _LOT_WORDS.isdisjoint(header.name)
    about_packs = header.core in _PACK_SIZES
    if "price_unit" in table or not (about_price or about_packs or header.core in _UNITS_OF_ISSUE):
        return
    for entry in dict.fromkeys(map(text_of, table.cells(position))):
        lot = _PRICE_UNIT.fullmatch(entry.casefold())
        if not (lot and lot[1] and lot[1] != "1"):
            continue
        found = f"The column {quoted(header.text)} holds {quoted(entry)}, so a price may be for many units."
        remedy = f"If so, set price_unit_column to {quoted(header.text)}."
        if about_price or entry.casefold().startswith("per"):
            raise InputError(f"{found} {remedy} If not, remove the column.")
        table.warn(Gravity.CHECK, f"{found} It is taken as that of one. {remedy}")
        return


def warn_of_scale_in_title(table: HeadedTable, heading_row: int) -> None:
    """A title such as "Prices in $000" may belong to another table, so it is reported and not applied."""
    price = table.label("unit_cost")
    titles = [cell for row in table.grid[:heading_row] for cell in row if isinstance(cell, str)]
    for title in titles if parse_header(price).scale == 1 else []:
        said = parse_header(title)
        about_money = said.money or not _MONEY_WORDS.isdisjoint(said.stems)
        is_amount = any(not word.isalpha() for word in said.remarks)  # "Budget: $2 million"
        if about_money and said.scale != 1 and not is_amount:
            table.warn(
                Gravity.GRAVE,
                f"The title {quoted(title)} gives a scale, but {quoted(price)} is read as it stands. "
                'If the scale is that of the prices, put it in their header, as in "Price ($000)".',
            )


def _judge_lookalike(table: HeadedTable, header: Header) -> None:
    """A header such as "Lead time shifts" holds the name of a time or rate, and a word that is not known."""
    for column in COLUMNS:
        if column.name not in table and (doubts := column.doubts(header)):
            message = column.not_understood(header, doubts)
            if column.kind is not Kind.DAYS or "peacetime_stock" in table:
                raise InputError(f"{message} If not, give it a clearly different name.")
            table.warn(Gravity.CHECK, f"{message} It is ignored.")  # Without stock, a kit needs no times.


def _warn_of_unguessed(table: HeadedTable, header: Header) -> None:
    core = "".join(word for word in header.name if word not in _ABOUT_A_COUNT)
    for names, name, reason in _NEVER_GUESSED:
        if core in names and (name not in table or table.is_empty(table.positions[name])):
            table.warn(
                Gravity.CHECK,
                f"The column {quoted(header.text)} is not used, since {reason}. "
                f"To use it as {name}, set {name}_column to {quoted(header.text)}.",
            )
