"""The sheet behind a form, which reads and checks it.

The reading goes by INDEX into one long range, so it outlives rows that are cut, deleted or inserted. Nothing
is converted or guessed: the first fault of each row is named beside it, and fails the form's check.
"""

from collections.abc import Iterable, Sequence

from openpyxl.utils import get_column_letter

from templates.field.forms import Field, Form, add_sheet
from templates.field.tables import PRINTED_ROWS, WORKINGS, Column, Tables, counting
from templates.layout import look
from templates.layout.draft import Draft
from templates.layout.fields import Rule
from templates.layout.words import first_of, literal, sentence, when
from udfs.ordinary.recipe import quoted_text

_LONGEST_QUOTE = 30  # The letters of a planner's text that a message repeats.
_HARD_SPACE = '"\u00a0"'
_MARKS = ":.,-_/()"  # They part words as a space does.
_ERROR = "#ERROR"
IN_ORDER = "Are the columns in order?"


def constants(values: Iterable[float | str], separator: str = ",") -> str:
    """An array constant: a row, or with semicolons a column."""
    return "{" + separator.join(map(literal, values)) + "}"


def breaks(rule: Rule, number: str) -> str:
    """True where that number is outside the rule."""
    fraction = f",{number}<>INT({number})" if rule.kind == "whole" else ""
    return f"OR({number}<{rule.first},{number}>{rule.second}{fraction})"


def quote(formula: str) -> str:
    """The start of a planner's text."""
    return f"LEFT({formula},{_LONGEST_QUOTE})"


def words_of(text: str) -> str:
    """In capitals, with a space on each side of each word."""
    for mark in _MARKS:
        text = f'SUBSTITUTE({text},"{mark}"," ")'
    return f'" "&UPPER({text})&" "'


def has_any(text: str, pieces: Iterable[str]) -> str:
    """True where one of these is in that text, which is in capitals."""
    return f"SUMPRODUCT(--{found(text, pieces)})>0"


def found(text: str, pieces: Iterable[str]) -> str:
    """The same for each of them, as an array."""
    return f"ISNUMBER(FIND({constants(dict.fromkeys(map(str.upper, pieces)))},{text}))"


def so_far(name: str, heading: str) -> Column:
    """The running sum of a column, for ``adds_up``."""
    return Column(f"{name}_so_far", heading, f"N(@{name}_so_far.above)+N(@{name})")


def adds_up(*names: str, within: float = 0.01) -> str:
    """True in a row where each of these columns has the sum of the rows above."""
    return "AND(" + ",".join(f"ABS(2*N(@{name})-@{name}_so_far)<{within}" for name in names) + ")"


def last_row_with(key: str) -> Column:
    """The last row of the form that has the same ``{key}_key``. It is 0 where that is blank."""
    last = f"SUMPRODUCT(MAX(EXACT({key}_key,@{key}_key)*{key}_row))"
    return Column(f"{key}_last_row", "Last row with it", f'IF(@{key}_key="",0,{last})')


def add_form(draft: Draft, tables: Tables, form: Form, more: Sequence[tuple[str, str]]) -> str:
    """Returns the reference of its check's verdict. ``more`` are faults of the form as a whole."""
    verdict = draft.check(f"The form {form.sheet}", first_of(*_faults_of_form(form), *more))
    add_sheet(draft, form, verdict)
    _add_reading(draft, tables, form)
    return verdict


def _add_reading(draft: Draft, tables: Tables, form: Form) -> None:
    key, fields = form.key, form.fields
    counted = [f"@{field.name}" for field in fields if field is not form.label]
    columns = [
        counting(f"{key}_number", "Number", form.rows),
        Column(f"{key}_row", f"Row on {form.sheet}", f"MIN(ROW(INDEX({form.cells},1,1)))+@{key}_number"),
        *(
            Column(field.name, field.header, _as_typed(form, column), field.style)
            for column, field in enumerate(fields, 1)
        ),
        Column(f"{key}_used", "Filled", f'IF({"&".join(counted)}="",0,1)'),
        Column(f"{key}_place", "Place among the filled", f"N(@{key}_place.above)+@{key}_used"),
        Column(f"{key}_is_sample", "The sample's", form.is_sample),
        *form.derived,
        Column(f"{key}_is_faulty", "Has a fault", f'IF(@{key}_fault="",0,1)'),
        Column(f"{key}_fault", "Its first fault", _fault_of_row(form), look.WORDS),
    ]
    widths = [22 if column.style == look.WORDS else 13 for column in columns]
    page = draft.workings(f"Read{form.sheet}", [*widths[:-1], 80], f"{form.sheet}, as it is read", WORKINGS)
    counts = [
        Column(f"{key}_count", "Filled rows", f"SUM({key}_used)"),
        Column(f"{key}_samples", "The sample's", f"SUM({key}_is_sample)"),
    ]
    tables.add(page, 1, counts, "The counts of the table below.")
    header = tables.add(
        page,
        form.rows,
        columns,
        "Each cell of the form, without stray spaces, and then the first thing that is wrong with its row.",
    )
    page.sheet.freeze_panes = f"A{header + 1}"
    page.last_printed_row = header + min(form.rows, PRINTED_ROWS)


def _as_typed(form: Form, column: int) -> str:
    """TRUE and FALSE become yes and no, whatever the language of the program."""
    cell = f"INDEX({form.cells},@{form.key}_number+1,{column})"
    return first_of(
        (f"ISERROR({cell})", quoted_text(_ERROR)),
        (f"ISLOGICAL({cell})", f'IF({cell},"yes","no")'),
        (f"ISNUMBER({cell})", cell),
        otherwise=f'TRIM(SUBSTITUTE({cell}&"",{_HARD_SPACE}," "))',
    )


def _fault_of_row(form: Form) -> str:
    numbers = [f"@{field.name}" for field in form.fields if field.is_number and field.required]
    words = ",".join(f'{number}<>"",ISERROR(VALUE(LEFT({number},1))),ISTEXT({number})' for number in numbers)
    return first_of(
        (f"@{form.key}_used=0", '""'),
        (f"AND({words})", quoted_text("This is a header, or other words. Clear the row.")),
        *form.no_records,
        *(case for field in form.fields for case in _faults_of_cell(field)),
        *form.faults,
        otherwise='""',
    )


def _faults_of_cell(field: Field) -> list[tuple[str, str]]:
    cell, header = f"@{field.name}", field.header
    cases = []
    if field.required:
        cases.append((f'{cell}=""', quoted_text(f"{header} is blank. {IN_ORDER}")))
    if field.is_number:
        text = sentence(f'{header} is the text "{{text}}". Make it a number. {IN_ORDER}', text=quote(cell))
        outside = sentence(f"{header} is {{it}}, but must be {field.rule.words}. {IN_ORDER}", it=cell)
        cases.append((f'AND(ISTEXT({cell}),{cell}<>"")', text))
        cases.append((f"AND(ISNUMBER({cell}),{breaks(field.rule, f'N({cell})')})", outside))
    else:
        cases.append(
            (f'{cell}="{_ERROR}"', quoted_text(f"{header} is an error. Paste values, not formulas."))
        )
    return cases


def _faults_of_form(form: Form) -> list[tuple[str, str]]:
    sheet, cells, key = form.sheet, form.cells, form.key
    width = len(form.fields)
    on_form = f"INDEX({cells},1,1):INDEX({cells},{form.rows + 1},{width + 1})"
    faulty = f"SUM({key}_is_faulty)"
    first = f"MATCH(1,{key}_is_faulty,0)"
    wide = f"{sheet} has something to the right of its {width} columns. Clear it. {IN_ORDER}"
    long = f"{sheet} holds {form.rows} rows, and the list runs on below them. {form.if_long}"
    rows = sentence(
        f"{sheet}, row {{row}}: {{fault}}{{others}}",
        row=f"INDEX({key}_row,{first})",
        fault=f"INDEX({key}_fault,{first})",
        others=when(f"{faulty}>1", sentence(" {count} rows have a fault.", count=faulty)),
    )
    return [
        *(_fault_of_header(form, column, field) for column, field in enumerate(form.fields, 1)),
        (f"COUNTA(INDEX({cells},0,{width + 1}))>0", quoted_text(wide)),
        (f"COUNTA({cells})>COUNTA({on_form})", quoted_text(long)),
        (f"{faulty}>0", rows),
        (f"{key}_count=0", quoted_text(f"{sheet} is empty. Type or paste a row for each {key}.")),
    ]


def _fault_of_header(form: Form, column: int, field: Field) -> tuple[str, str]:
    """Case, spaces and underscores do not count."""
    header = f'INDEX({form.cells},1,{column})&""'
    bare = f'UPPER(SUBSTITUTE(SUBSTITUTE({header},"_","")," ",""))'
    known = dict.fromkeys(
        name.replace("_", "").replace(" ", "").upper() for name in (field.header, *field.aliases)
    )
    message = sentence(
        f'{form.sheet}: column {get_column_letter(column)} must be headed "{field.header}", and has '
        f'"{{it}}". '
        f"Undo, and paste under the headers, in their order. If the column is right, retype its header.",
        it=quote(header),
    )
    return f"SUMPRODUCT(--({constants(known)}={bare}))=0", message
