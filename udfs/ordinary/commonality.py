"""TCCI in an ordinary formula, from parent counts or from parent and component columns."""

from collections import Counter

from cannibal_core.limits import MAX_BILL_ROWS
from udfs.cells import Grid, text_of
from udfs.on_first_use import bill_reader
from udfs.ordinary.layouts import REMEDY, Layout, layouts, like_total, no_totals, reads_as
from udfs.ordinary.recipe import NOT_COVERED, Recipe, Rule, quoted_text, text_array

#: The formula looks for a loop by peeling one level off the bill at a time, this many times.
MAX_LEVELS = 10
#: MATCH takes * ? ~ for wildcards, the formula joins names with |, and the rest draw lines.
_ODD_MARKS = ("*", "?", "~", "|", "--", "==", "__")
_LONGEST_NAME = 120  # MATCH takes 255 characters.
#: An indented bill starts with one of these. Unless the header says "parent", they may not be parents.
_FIRST_LEVELS = ("0", "1", ".1", "0.1", "1.0", "1.1")

_INDEX = "IF(uses>1,(uses-parts)/(uses-1),0)"  # Equation 1.
_SAMPLE_BILL = [["wing", "bolt"], ["tail", "bolt"], ["door", "bolt"], ["wing", "spar"]]


def tcci(bom: Grid) -> Recipe | None:
    for layout in layouts(bom, 1, bill_reader.read_parent_counts, [[2.0], [3.0]], [2, 3]):
        if all(isinstance(count, float) for (count,) in layout.records(bom)):
            return _from_counts(layout)
    for layout in layouts(bom, 2, bill_reader.read_parent_counts, _SAMPLE_BILL, [3, 1]):
        if _is_plain_bill(layout, bom):
            return _from_pairs(layout)
    return None


def _from_counts(layout: Layout) -> Recipe:
    rules = [
        Rule(
            f'SUM(--(TRIM(bom)<>""))=parts+{layout.header_rows}',
            "A parent count is text. Type a number there, or clear it.",
            "#VALUE!",
        ),
        layout.unchanged("bom"),
        Rule("parts>0", "The bill of materials has no components. Fill in its rows.", "#VALUE!"),
        Rule(
            f"AND(counts>=1,counts<={MAX_BILL_ROWS},counts=INT(counts))",
            f"A parent count must be a whole number from 1 to {MAX_BILL_ROWS:,}.",
        ),
    ]
    steps = {"counts": "IF(ISNUMBER(bom),bom,1)", "uses": "SUM(bom)", "parts": "COUNT(bom)"}
    return Recipe(_INDEX, rules, steps, array=True)


def _from_pairs(layout: Layout) -> Recipe:
    """A header counts as one more pair and one more component, and is then taken off."""
    steps = {
        "parent": layout.column("bom", 0),
        "component": layout.column("bom", 1),
        "filled": '1*(parent<>"")',
        "position": "ROW(parent)-MIN(ROW(parent))+1",
        "pair": 'parent&"|"&component',
        "name": 'component&"|"',
        "uses": f"SUM(filled*(MATCH(pair,pair,0)=position))-{layout.header_rows}",
        "parts": f"SUM(filled*(MATCH(name,name,0)=position))-{layout.header_rows}",
        "odd_marks": f'SUM(--ISNUMBER(FIND({text_array(_ODD_MARKS)},parent&" "&component)))',
        "spare_spaces": "SUM(LEN(bom)-LEN(TRIM(bom)))",
        "below_0": "filled",
    }
    for level in range(MAX_LEVELS):
        steps[f"below_{level + 1}"] = f'1*ISNUMBER(MATCH(parent&"|1",name&below_{level},0))'
    rules = [
        Rule(
            'SUM((bom<>"")*(1-filled*(component<>"")))=0',
            "A row of bom lacks its parent or its component. Fill it in, or clear the row.",
            "#VALUE!",
        ),
        layout.unchanged("bom"),
        _header_once(layout) if layout.header else _NO_HEADER,
        *([] if _names_parents(layout) else [_NO_LEVELS]),
        no_totals("bom", "ISNUMBER(parent)+ISNUMBER(component)"),
        Rule(
            "odd_marks+spare_spaces=0",
            f"A name in bom has a spare space or one of {' '.join(_ODD_MARKS)}, which this copy's formula "
            "cannot match. Type it without.",
            NOT_COVERED,
        ),
        Rule(
            f"SUM(filled)>{layout.header_rows}",
            "The bill of materials has no components. Fill in its rows.",
            "#VALUE!",
        ),
        Rule(
            f"SUM(below_{MAX_LEVELS})=0",
            f"A part contains itself, or bom has over {MAX_LEVELS} levels, which this copy cannot follow.",
        ),
    ]
    return Recipe(_INDEX, rules, steps, array=True)


_NO_HEADER = Rule(
    'AND(INDEX(bom,1,1)<>"parent",INDEX(bom,1,1)<>"component",SUM(filled)>1)',
    f"bom is no longer a plain list of pairs. {REMEDY}",
    NOT_COVERED,
)
_NO_LEVELS = Rule(
    f'SUM(--(parent&""={text_array(_FIRST_LEVELS)}))=0',
    f"The parents in bom could be the levels of an indented bill. {REMEDY}",
    NOT_COVERED,
)


def _names_parents(layout: Layout) -> bool:
    return bool(layout.header) and layout.header[layout.columns[0]].lower().startswith("parent")


def _header_once(layout: Layout) -> Rule:
    parent, component = (quoted_text(layout.header[column]) for column in layout.columns)
    return Rule(
        f"SUM((parent={parent})+(component={component})+(component={parent}))=2",
        "A row of bom repeats its header. Clear that row.",
        NOT_COVERED,
    )


def _is_plain_bill(layout: Layout, bom: Grid) -> bool:
    """Whether the rules of ``_from_pairs`` let it through, and the reader finds the same pairs in it."""
    records = layout.records(bom)
    pairs = {(text_of(parent).lower(), text_of(component).lower()) for parent, component in records}
    names = {name for pair in pairs for name in pair}
    headers = {layout.header[column].lower() for column in layout.columns if layout.header}
    texts = (cell for row in bom for cell in row if isinstance(cell, str))
    with_numbers = (row for row in layout.rows(bom) if any(isinstance(row[c], float) for c in layout.columns))
    obstacles = [
        not all(map(_can_be_matched, names | headers)),
        bool(names & headers),
        not layout.header and len(records) < 2,
        not _names_parents(layout) and any(parent in _FIRST_LEVELS for parent, _ in pairs),
        any(like_total(cell) for row in with_numbers for cell in row),
        any(text != " ".join(text.split()) for text in texts),
        _is_too_deep(pairs),
    ]
    counts = list(Counter(component for _, component in pairs).values())
    return not any(obstacles) and (not pairs or reads_as(bill_reader.read_parent_counts, bom, counts))


def _can_be_matched(name: str) -> bool:
    return 0 < len(name) <= _LONGEST_NAME and not any(mark in name for mark in _ODD_MARKS)


def _is_too_deep(pairs: set[tuple[str, str]]) -> bool:
    for _ in range(MAX_LEVELS):
        components = {component for _, component in pairs}
        pairs = {pair for pair in pairs if pair[0] in components}
    return bool(pairs)
