"""What a paste has left of a form's sample."""

from collections.abc import Sequence

from templates.field.forms import Field, Form
from templates.layout.words import literal
from udfs.cells import Cell
from udfs.ordinary.recipe import quoted_text


def unchanged(
    fields: Sequence[Field], sample: Sequence[Sequence[Cell]], rows: int
) -> list[str | float | None]:
    """For ``is_sample``: 1 in each row where these fields still have these values."""
    same = [
        ",".join(f"@{f.name}={literal(value)}" for f, value in zip(fields, row, strict=True))
        for row in sample
    ]
    return [*(f"IF(AND({row}),1,0)" for row in same), *[0] * (rows - len(sample))]


def sample_remains(form: Form) -> tuple[str, str]:
    """The fault of a paste that was too short to cover the sample."""
    message = f"Rows of the sample are still on {form.sheet}, under yours. Clear them with the Delete key."
    first_filled = f"MATCH(1,{form.key}_used,0)"
    return f"AND({form.key}_samples>0,INDEX({form.key}_is_sample,{first_filled})=0)", quoted_text(message)
