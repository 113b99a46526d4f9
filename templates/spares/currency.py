"""The name of the prices' currency. It is only a label, and is never guessed."""

from templates.layout.fields import SHORT_TEXT, Input
from templates.layout.page import Page
from udfs.reading.kit_input import PartsInput
from udfs.reading.tables import part_columns
from udfs.reading.values.numbers import CURRENCIES

#: The unit of a cost, for the cell beside it.
COST_UNIT = '=IF(currency_name="","as priced on Parts",currency_name)'

_NAMES = {"£": "pounds", "€": "euros", "$": "dollars"}


def currency_of(read: PartsInput) -> str | None:
    """As the reader finds it. A parts list's prices win over those of its log."""
    codes = filter(None, map(part_columns.currency_of, reversed(read.read.sources)))
    return _NAMES.get(CURRENCIES.get(next(codes, ""), ""))


def currency_input(page: Page, typed: str | None, is_sample: str = 'parts_sample="yes"') -> Input:
    """Defines ``currency_name``: what is typed, or else dollars while the formula ``is_sample`` holds."""
    page.define("currency_name", f'IF(currency_typed<>"",currency_typed,IF({is_sample},"dollars",""))')
    return Input("Currency", "currency_typed", typed, "", "That of your prices, such as euros.", SHORT_TEXT)
