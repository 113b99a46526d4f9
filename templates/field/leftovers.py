"""What a paste has left of a form's sample."""

from collections.abc import Sequence
from itertools import count

from templates.field.forms import Field, Form, Sample
from templates.field.reading import constants
from udfs.ordinary.recipe import quoted_text

_TELLING_VALUES = 3  # Different ones, in one column.


def unchanged(fields: Sequence[Field], sample: Sample) -> str:
    """For ``is_sample``: 1 where these fields have the values of one of these rows, wherever it has moved."""
    columns = zip(fields, zip(*sample, strict=True), strict=True)
    same = "*".join(f"(@{field.name}={constants(values)})" for field, values in columns)
    return f"SUMPRODUCT({same})"


def sample_remains(form: Form, unnoticed: Sequence[Field]) -> list[tuple[str, str]]:
    """The faults of a paste that was too short to cover the sample, or too narrow.

    ``unnoticed`` are the fields to the right of those by which a row is known as the sample's.
    """
    message = f"Rows of the sample are still on {form.sheet}, under yours. Clear them with the Delete key."
    first_filled = f"MATCH(1,{form.key}_used,0)"
    rows_remain = f"AND({form.key}_samples>0,INDEX({form.key}_is_sample,{first_filled})=0)"
    return [(rows_remain, quoted_text(message)), *(_column_remains(form, field) for field in unnoticed)]


def _column_remains(form: Form, field: Field) -> tuple[str, str]:
    """It has the sample's value in each filled row, however many of the sample's rows have been cleared."""
    key, values = form.key, [row[form.fields.index(field)] for row in form.sample]
    cells, used = (f"INDEX({name},1):INDEX({name},{len(values)})" for name in (field.name, f"{key}_used"))
    same = f"SUMPRODUCT(--({cells}={constants(values, ';')}))"
    remains = f"AND({key}_samples=0,SUM({used})>={_telling_rows(values)},{same}=SUM({used}))"
    message = f"The column {field.header} on {form.sheet} is still the sample's. Clear it, or paste yours."
    return remains, quoted_text(message)


def _telling_rows(values: Sequence[float | str]) -> int:
    """How many of the first rows a planner's own would not match by chance."""
    wanted = min(_TELLING_VALUES, len(set(values)))
    return next(rows for rows in count(1) if len(set(values[:rows])) == wanted)
