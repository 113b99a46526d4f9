"""The name of the prices' currency. It is only a label, and is never guessed."""

from templates.layout.fields import SHORT_TEXT, Input
from templates.layout.page import Page
from udfs.cells import text_of
from udfs.reading.kit_input import PartsInput

#: The unit of a cost, for the cell beside it.
COST_UNIT = '=IF(currency_name="","as priced on Parts",currency_name)'

_NAMES = {"£": "pounds", "GBP": "pounds", "€": "euros", "EUR": "euros", "$": "dollars", "USD": "dollars"}


def currency_of(read: PartsInput) -> str | None:
    """As the price column's header or first cell names it."""
    priced = [
        (table, table.positions[name])
        for table in read.read.sources
        for name in ("unit_cost", "line_cost")
        if table.has(name)
    ]
    cells = [
        cell for table, position in priced for cell in (table.headers[position], table.cells(position)[0])
    ]
    text = " ".join(map(text_of, cells))
    return next((name for sign, name in _NAMES.items() if sign in text), None)


def currency_input(page: Page, typed: str | None, is_sample: str = 'parts_sample="yes"') -> Input:
    """Defines ``currency_name``: what is typed, or else dollars while the formula ``is_sample`` holds."""
    page.define("currency_name", f'IF(currency_typed<>"",currency_typed,IF({is_sample},"dollars",""))')
    return Input("Currency", "currency_typed", typed, "", "That of your prices, such as euros.", SHORT_TEXT)
