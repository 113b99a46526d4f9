"""Bills of materials: parent and component columns, an indented bill, or counts of parents."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise

from cannibal_core import CannibalError, InputError, inventory
from cannibal_core.checks import Floats, whole
from cannibal_core.limits import MAX_BILL_ROWS
from udfs.cells import Grid, quoted, text_of
from udfs.reading.headers.columns import Column, Kind
from udfs.reading.headers.heading import Heading, find_heading
from udfs.reading.headers.vocabulary import words
from udfs.reading.headers.words import parse_header
from udfs.reading.table.bare import is_vector, two_columns, vector
from udfs.reading.table.layout import locate
from udfs.reading.table.pipeline import read, sketch
from udfs.reading.table.schema import Schema
from udfs.reading.table.settings import Settings, read_settings, share_out
from udfs.reading.table.table import Table
from udfs.reading.values import outlines
from udfs.reading.values.grids import filled_columns, filled_rows, is_label, trimmed
from udfs.reading.values.identifiers import spellings_of

_PARENT = Column(
    "parent",
    Kind.TEXT,
    "The assembly that the component goes into.",
    "parent part, parent part number, parent item, parent id, parent number, parent assembly, parent nsn, "
    "next higher assembly, nha",
    loose="assembly, assy, used on, used in, end item, product, module",
)
_COMPONENT = Column(
    "component",
    Kind.TEXT,
    "The part.",
    "child, component part, component part number, component number, component id, component nsn, "
    "child part, child item, child id, piece part, part number, part no, pn, nsn, part",
    loose="item, material",
)
#: Beside a level, a weaker header may name the part. "Item" comes late, as it often numbers the lines.
_INDENTED_PART = replace(
    _COMPONENT,
    loose="material, component no, component item, material number, part id, part code, item code, item id, "
    "number, item number, item no, item, part name, item name, name, description, nomenclature",
)
_LEVEL = Column(
    "level",
    Kind.TEXT,
    "In place of the parent: the level or outline number of an indented bill.",
    "bom level, lvl, lev, lv, level no, level number, explosion level, structure level, indent level, "
    "indenture level, assembly level, item level, outline level, indenture, indent, depth, tier, stufe, "
    "outline number, outline no, outline, wbs",
)
_COUNT = Column(
    "parent_count",
    Kind.NUMBER,
    "In place of all: the component's number of immediate parents.",
    "number of parents, no of parents, immediate parents, phi",
)

#: Headers that number the lines, and so may hold outline numbers.
_LINE_NUMBERS = words("itemno itemnumber pos position no line lineno findno findnumber index seq structure")
_NEVER_PARENTS = _LINE_NUMBERS | words("qty quantity qpa description name price cost unitcost unit uom rev")
_MAY_BE_PRODUCTS = words("enditem product module assembly assy")
_LONGEST_LINE_NUMBER = 3  # Digits. Lines count 1, 2, 3 or 10, 20, 30.
_PRODUCT = "\0"  # Stands for the product that a bill leaves unnamed. No cell holds this.

Pairs = list[tuple[str, str]]


Counts = Sequence[float] | Floats


def read_parent_counts(bom: Grid, settings: Grid | None = None) -> Counts:
    """Each component's number of immediate parents.

    >>> read_parent_counts([["Level", "Part"], [0.0, "Jet"], [1.0, "Seal"], [1.0, "Pump"], [2.0, "Seal"]])
    [2, 1]
    """
    given = read_settings(settings, [BILL])
    schema = bill_schema(bom, Settings(tuple(given)))
    return read(bom, schema, share_out(given, (schema, bom))[0])[0]


def bill_schema(bom: Grid, settings: Settings) -> Schema[Counts]:
    """Which of its four forms a bill has."""
    bom, chosen = trimmed(bom), settings.chosen
    if chosen.get(_COUNT.name):
        return _COUNTS
    if _is_indented(bom, settings):
        return _INDENTED
    if is_vector(bom) and not _is_one_pair(bom):
        return _COUNTS_ALONE
    if not chosen and find_heading(bom, [_COUNT], [_COUNT.name]).found and not _has_pair_headers(bom):
        return _COUNTS
    return _PAIRS


def _given_counts(table: Table) -> Counts:
    counts = table.filled(_COUNT.name)
    return _told(table, table.checked(lambda: whole("A parent count", counts, 1, MAX_BILL_ROWS)))


def _told(table: Table, counts: Counts) -> Counts:
    table.account.total("Parts", len(counts), "Those that have a parent.")
    table.account.total("Pairs", float(sum(counts)), "Of a part and one of its immediate parents.")
    return counts


def _is_one_pair(bom: Grid) -> bool:
    rows = list(filled_rows(bom))
    return len(rows) == 1 and sum(map(is_label, bom[rows[0]])) == len(filled_columns(bom, rows)) == 2


def _has_pair_headers(bom: Grid) -> bool:
    return len(find_heading(bom, (_PARENT, _COMPONENT), ("parent", "component")).found) == 2


def _names(table: Table, *columns: str) -> list[list[str]]:
    """These columns, with one spelling for each part. An absent one is empty."""
    texts = [table.texts(name) if name in table else [] for name in columns]
    spelt = spellings_of(name for names in texts for name in names)
    return [list(map(spelt.__getitem__, names)) for names in texts]


def _listed_pairs(table: Table) -> Pairs:
    """One pair a row. A product's own row may have no parent."""
    parents, components = _names(table, "parent", "component")
    if not (table.is_chosen("parent") or _PARENT.rank(parse_header(table.label("parent")))):
        _refuse_known_non_parent(table)
        if outlines.is_nested_outline(parents) and not outlines.is_outline(components):
            return _pairs_of_rows(table, components, outlines.parents_by_outline(parents, table.place))
        _refuse_unheaded_levels(parents, components)
    pairs = list(zip(parents, components, strict=True))
    _doubt_first_row(table, parents, components)
    end_items = set(parents) - {component for parent, component in pairs if parent}
    for index, (parent, component) in enumerate(pairs):
        if not component or not (parent or component in end_items):
            raise _blank_error(table, index, "parent" if component else "component")
    return [pair for pair in pairs if pair[0]]


def _doubt_first_row(table: Table, parents: list[str], components: list[str]) -> None:
    """Unknown headers look like a pair, but one that has nothing to do with the others."""
    others = {*parents[1:], *components[1:]}
    in_groups = len(parents) > 1 and min(Counter(parents[1:]).values()) > 1
    if not table.heading.rows and in_groups and others.isdisjoint((parents[0], components[0])):
        table.account.doubt(
            f"{quoted(parents[0])} and {quoted(components[0])} are read as a parent and its component. If "
            "they are headers, name them in parent_column and component_column. If not, add headers."
        )


def _blank_error(table: Table, index: int, what: str) -> InputError:
    return InputError(f"Row {table.row_number(index)} of bom has no {what}. Fill it in, or clear the row.")


def _refuse_known_non_parent(table: Table) -> None:
    if parse_header(table.label("parent")).core in _NEVER_PARENTS:
        raise InputError(
            f"bom has no parent or level column, and {quoted(table.label('parent'))} is neither. "
            "Select a column headed Parent or Level beside the components."
        )


def _refuse_unheaded_levels(parents: list[str], components: list[str]) -> None:
    """Numbers that rise by one and fall back may be levels, and parents listed in groups do not do that."""
    if not parents or parents[0].lstrip(".") not in ("0", "1", "0.1"):
        return
    try:
        levels = outlines.read_levels(parents)
        rows_above = outlines.parents_by_level(levels)
    except InputError:
        return
    falls_back = any(later < earlier for earlier, later in pairwise(levels))
    one_product = levels.count(0) == 1 and len(levels) > 2
    in_itself = any(
        row is not None and components[row] == own for row, own in zip(rows_above, components, strict=True)
    )
    if (falls_back or one_product) and not in_itself:
        raise InputError(
            "The numbers in bom could be parents, or the levels of an indented bill. "
            "Head that column Parent or Level, or name its header in parent_column or level_column."
        )


def _is_indented(bom: Grid, settings: Settings) -> bool:
    """Not so a bill that also gives each row's immediate parent."""
    heading = locate(bom, _INDENTED, settings.chosen).heading
    if "component" not in heading.found or settings.chosen.get("level", "") is None:
        return False
    if not ("level" in heading.found or _outline_column(bom, heading)):
        return "parent" not in heading.found and _has_indents(bom, heading)
    table = sketch(bom, _INDENTED, Settings(tuple(s for s in settings.given if s.name in _INDENTED.settings)))
    try:
        return "parent" not in table or (not table.is_chosen("parent") and _holds_only_products(table))
    except CannibalError:
        return True  # The reading itself will name the cell.


def _take_outline_numbers(table: Table) -> None:
    """An "Item no" that holds 1, 1.1 and 1.2 is the level, and the next best header names the part."""
    for position in _outline_column(table.grid, table.heading) if table.lacks("level") else []:
        if position == table.positions.get("component"):
            table.release("component")
            for rival in table.rivals["component"][:1]:
                table.take("component", rival, "By its header.")
        table.take("level", position, "It holds outline numbers.")


def _indented_pairs(table: Table) -> Pairs:
    names, products = _names(table, "component", "parent")
    if "level" not in table:
        levels = outlines.levels_by_indentation(list(map(str, table.cells(table.positions["component"]))))
        return _pairs_of_rows(table, names, outlines.parents_by_level(levels, table.place))
    marks = table.texts("level")
    if outlines.is_outline(marks) and not set(marks) <= {"0", "0.1"}:
        return _pairs_of_rows(table, names, outlines.parents_by_outline(marks, table.place), products)
    levels = outlines.read_levels(marks, table.place)
    return _pairs_of_rows(table, names, outlines.parents_by_level(levels, table.place), products, 0 in levels)


def _holds_only_products(table: Table) -> bool:
    """Whether a column such as "End item" has the product, and not the parent, on rows of several levels."""
    if parse_header(table.label("parent")).core not in _MAY_BE_PRODUCTS or not (
        "level" in table and table.is_whole
    ):
        return False
    names, column = _names(table, "component", "parent")
    rows = zip(names, column, table.texts("level"), strict=True)
    below_top = [(name, mark) for name, product, mark in rows if product != name and (product or mark != "0")]
    numbered_levels = {mark for _, mark in below_top if any(map(str.isdigit, mark))}
    return len(numbered_levels) > 1 and {name for name, _ in below_top}.isdisjoint(column)


def _outline_column(bom: Grid, heading: Heading) -> list[int]:
    """A column such as SolidWorks' "ITEM NO.", if it holds outline numbers."""
    for place, label in enumerate(heading.labels):
        if is_label(label) and parse_header(text_of(label)).core in {*_LINE_NUMBERS, "item", "id", ""}:
            entries = [row[place] for row in bom[heading.rows[-1] + 1 :] if row[place] != label]
            if outlines.is_nested_outline(list(map(text_of, entries))):
                return [place]
    return []


def _has_indents(bom: Grid, heading: Heading) -> bool:
    """Whether the names are indented, in a table that has no other column that could hold the parents."""
    place = heading.found["component"][0]
    others = [text_of(label) for other, label in enumerate(heading.labels) if other != place and label]
    if len(others) == 1 and parse_header(others[0]).core not in _NEVER_PARENTS:
        return False
    names = [
        text for row in bom[heading.rows[-1] + 1 :] if isinstance(text := row[place], str) and text.strip()
    ]
    return any(outlines.levels_by_indentation(names))


def _refuse_line_numbers(table: Table) -> None:
    """Under "Item", 10, 20 and 30 may be the lines of each assembly, with the parts named elsewhere."""
    label = table.label("component")
    may_number = parse_header(label).core in {*_LINE_NUMBERS, "item"} and not table.is_chosen("component")
    if may_number and (others := [p for p in table.rivals["component"] if p in table.free]):
        entries = [entry.lstrip("0") for entry in table.texts("component")]
        if all(len(entry) <= _LONGEST_LINE_NUMBER and (entry.isdigit() or not entry) for entry in entries):
            raise InputError(
                f"In bom, {quoted(label)} could hold the parts or the line numbers. If the latter, "
                f"{table.to_use('component', others[0])}."
            )


def _pairs_of_rows(
    table: Table,
    names: list[str],
    parents: outlines.Parents,
    products: Sequence[str] = (),
    tops_are_products: bool = False,
) -> Pairs:
    """The rows at the top are products, unless the bill starts below its product.

    That shows in a product column, or in a top row that has no parts or is itself a part of something.
    """
    if "" in names:
        raise _blank_error(table, names.index(""), "component")
    pairs = [(names[parent], name) for parent, name in zip(parents, names, strict=True) if parent is not None]
    tops = [index for index, parent in enumerate(parents) if parent is None]
    if tops_are_products:
        return pairs
    if any(products):
        product = _PRODUCT
        for index in tops:
            product = products[index] or product  # It may stand on its first row only.
            if product != names[index]:
                pairs.append((product, names[index]))
        return pairs
    assemblies, components = {pair[0] for pair in pairs}, {pair[1] for pair in pairs}
    if any(names[index] not in assemblies or names[index] in components for index in tops):
        pairs += [(_PRODUCT, names[index]) for index in tops]
    return pairs


#: All that a bill may have, for its settings. Each form below has some of it.
BILL = Schema("bill", "bom", (_PARENT, _COMPONENT, _LEVEL, _COUNT), ("component",), _given_counts)
_COUNTS = replace(BILL, columns=(_COUNT,), required=(_COUNT.name,))
_COUNTS_ALONE = replace(_COUNTS, bare=partial(vector, _COUNT.name))
_PAIRS = replace(
    BILL,
    columns=(_PARENT, _COMPONENT),
    required=("parent", "component"),
    build=lambda table: _told(table, inventory.parent_counts(_listed_pairs(table))),
    keys=("parent", "component"),
    own_settings={"level_column": "none"},
    bare=partial(two_columns, (_PARENT, _COMPONENT)),
)
_INDENTED = replace(
    BILL,
    columns=(_LEVEL, _INDENTED_PART, _PARENT),
    build=lambda table: _told(table, inventory.parent_counts(_indented_pairs(table))),
    keys=("component",),
    evidence=(_take_outline_numbers,),
    checks=(_refuse_line_numbers,),
)
