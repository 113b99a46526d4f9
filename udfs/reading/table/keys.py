"""The columns that name a part or an aircraft: which column it is, and what its names stand for."""

import numpy as np

from cannibal_core import InputError
from cannibal_core.notices import Gravity
from udfs.cells import first_few, is_error, passed_through, quoted, text_of
from udfs.reading.headers.words import parse_header, squash
from udfs.reading.table.claims import doubt_guess, take_by_cells
from udfs.reading.table.schema import header_says
from udfs.reading.table.table import Table
from udfs.reading.values import identifiers
from udfs.reading.values.entries import Entries
from udfs.reading.values.identifiers import identity, is_stock_number

#: What a result's cell says where there is no description. A blank would show as 0.
NO_DESCRIPTION = "none"
_EXPORT_AGAIN = "Export the list again with that column as text."
_SAYS_SUPERSEDED = header_says(r"supersed|replac|successor")
_SAYS_ALTERNATIVE = header_says(r"interchang|alternat|\balt\b|substitut")
#: A code that comes on this many rows, on average, names something that comes again.
_REPEATED = 1.5
#: Part numbers are at most this many times as numerous as their names. Serial numbers are more.
_NUMBERS_A_NAME = 2
#: In so many rows of a log some part comes again, and so many parts have no words of their own by chance.
_MANY_ROWS, _MANY_PARTS = 100, 10
_MOSTLY = 0.5  # A ledger has rows without a part, such as those for freight.


def choose_part(table: Table) -> None:
    """Of the columns that could name the part, the finest that is no line number.

    A description is the part only where nothing else could be.
    """
    if table.is_chosen("part"):
        return
    skip_line_numbers(table, "part")
    is_name = (
        table.has("part") and "description" not in table and _is_description(table, table.positions["part"])
    )
    if is_name:
        table.rename("part", "description")
    if table.has("part") and table.free:
        _prefer_numbers_to_names(table)
    elif not table.has("part") and ("part" not in table or table.rows):
        _find_part(table)
    if is_name and table.positions.get("part") == table.positions["description"]:
        table.release("description")
    if table.has("part"):
        _one_part_a_stock_number(table)
        _doubt_coarse_key(table)


def _parts_repeat(table: Table) -> bool:
    """In a parts table each comes once, and may well be numbered 1, 2, 3."""
    return table.schema.kind != "parts"


def _is_description(table: Table, position: int) -> bool:
    return table.schema.by_name["description"].rank(parse_header(table.header(position))) is not None


def skip_line_numbers(table: Table, name: str) -> None:
    """Under a loose header, a running number gives way to any other column that could be the key."""
    if not (table.has(name) and _parts_repeat(table)):
        return
    position = table.positions[name]
    header, entries = table.header(position), table.entries(position)
    is_row_id = not entries.repeat() and len(table.rows) > (1 if squash(header) == "id" else _MANY_ROWS)
    if table.schema.by_name[name].is_sure_of(header) or not (entries.number_lines() or is_row_id):
        return
    described = name == "part" and table.has("description")
    if described and entries.repeat() and entries.determine(table.entries(table.positions["description"])):
        return  # Parts 1, 2, 1, 2 have the same names each time.
    rivals = [p for p in table.rivals[name] if p in table.free and not _counts_from_one(table.entries(p))]
    others = table.free_that(lambda other: other.are_codes() or other.are_names())
    from_one, has_better = _counts_from_one(entries), rivals or described
    if (from_one and (has_better or others)) or (is_row_id and has_better):
        table.release(name, "It numbers the lines.")
        if rivals:
            table.take(name, rivals[0], f"By its header, since {quoted(header)} numbers the lines.")
    elif from_one or (entries.are_numbers() and described) or (is_row_id and others):
        doubt_guess(table, name, "may number the lines")


def _counts_from_one(entries: Entries) -> bool:
    return entries.number_lines() and np.nanmin(entries.figures, initial=np.inf) in (0, 1, 10)


def _doubt_coarse_key(table: Table) -> None:
    """Under a loose header, one number should not come with several names, nor with several of a rival's."""
    position = table.positions["part"]
    if (
        table.schema.by_name["part"].is_sure_of(table.header(position))
        or not table.entries(position).repeat()
    ):
        return
    rivals = [p for p in table.rivals["part"] if p in table.free and not table.entries(p).number_lines()]
    named = [table.positions["description"]] if table.has("description") else []
    for other in [*rivals, *named]:
        own, theirs = table.entries(position), table.entries(other)
        if theirs.repeat() and not own.determine(theirs) and 2 * len(own.counts) < 3 * len(theirs.counts):
            doubt_guess(table, "part", f"one entry of it has several under {quoted(table.header(other))}")
            return


def choose_description(table: Table) -> None:
    """Under any header, the words of which each part has its own."""
    if not (table.has("part") and table.lacks("description") and table.free):
        return
    parts = table.entries(table.positions["part"])
    if len(parts.counts) < _MANY_PARTS or parts.are_names():
        return

    def name_the_parts(words: Entries) -> bool:
        own = words.are_names() and 2 * len(words.counts) > len(parts.counts)
        return own and words.fill_the_rows() and parts.determine(words)

    places = table.free_that(name_the_parts)
    places = [place for place in places if parts.repeat() or table.resembles(place, "part")]
    take_by_cells(table, "description", places, "Each part has its own words in it.")


def is_finer(fine: Entries, coarse: Entries) -> bool:
    """Whether the first column tells apart rows that the second names alike."""
    return fine.fill_the_rows() and len(fine.counts) > len(coarse.counts) and fine.determine(coarse)


def _prefer_numbers_to_names(table: Table) -> None:
    """One name over two part numbers, where the headers of both say "part"."""
    position = table.positions["part"]
    names = table.entries(position)
    if not (names.are_names() or (names.repeat() and not _parts_repeat(table) and not table.is_sure("part"))):
        return
    column = table.schema.by_name["part"]
    for rival in table.rivals["part"]:
        numbers = table.entries(rival)
        says_part = column.is_sure_of(table.header(rival)) or not (
            _parts_repeat(table) and numbers.number_lines()
        )
        if (
            rival in table.free
            and says_part
            and not _is_description(table, rival)
            and is_finer(numbers, names)
        ):
            table.take(
                "part", rival, f"It tells apart parts that {quoted(table.header(position))} names alike."
            )
            if table.lacks("description") and names.are_names():
                table.take("description", position, "It holds the parts' names.")
            return
    _doubt_finer_codes(table, names)


def _find_part(table: Table) -> None:
    """No header says "part". Codes may, or an unheaded first column, or else the description."""
    described = table.entries(table.positions["description"]) if table.has("description") else None
    first_header = table.heading.edge
    if first_header and first_header - 1 in table.free and not _parts_repeat(table):
        corner = table.entries(first_header - 1)
        if not (described and text_of(next(iter(corner.counts))) in ("0", "1")):
            table.take("part", first_header - 1, "It is the first column, and has no header.")
            table.account.warn(Gravity.NOTE, "The first column has no header, and is read as the part.")
            table.headers[first_header - 1] = "part"
            return

    codes = _codes(table)
    if described is None:
        _find_part_by_cells(table, codes)
        return
    codes = [p for p in codes if table.entries(p).determine(described)]
    names_fail = not described.fill_the_rows() or (described.repeat() and not _parts_repeat(table))
    proven = [
        p
        for p in codes
        if names_fail or table.resembles(p, "part") or _shows_parts(table.entries(p), described)
    ]
    if len(proven) == 1:
        table.take("part", proven[0], "Its codes go with the descriptions.")
    else:
        table.take(
            "part", table.positions["description"], "The description, since no other column names the part."
        )
        _doubt_finer_codes(table, described)


def _codes(table: Table) -> list[int]:
    """The free columns that could hold part numbers."""

    def could_be_parts(entries: Entries) -> bool:
        if not (entries.fill_the_rows(_MOSTLY) and entries.are_codes()):
            return False
        if not _parts_repeat(table):
            return not entries.repeat()
        return not (len(table.rows) > 20 and (entries.number_lines() or not entries.repeat()))

    numbers = [p for p in table.free_that(Entries.are_numbers) if table.resembles(p, "part")]
    return sorted({*table.free_that(could_be_parts), *numbers})


def _shows_parts(codes: Entries, names: Entries) -> bool:
    repeated = codes.counts.total() >= _REPEATED * len(codes.counts)
    return codes.are_stock_numbers() or (
        repeated and len(codes.counts) <= _NUMBERS_A_NAME * len(names.counts)
    )


def _find_part_by_cells(table: Table, codes: list[int]) -> None:
    """Stock numbers; or codes that go with a column of names; or the one column of either."""
    names = table.free_that(lambda entries: entries.fill_the_rows(_MOSTLY) and entries.are_names())
    pairs = [
        (code, name)
        for code in codes
        for name in names
        if table.entries(code).determine(table.entries(name))
        and 1 < len(table.entries(code).counts) <= _NUMBERS_A_NAME * len(table.entries(name).counts)
    ]
    stock_numbers = [position for position in codes if table.entries(position).are_stock_numbers()]
    alike = [position for position in codes + names if table.resembles(position, "part")]
    places = stock_numbers or alike or list(dict.fromkeys(code for code, _ in pairs)) or codes + names
    take_by_cells(table, "part", places, "No other column holds what could be part numbers.")
    if "part" in table and not (stock_numbers or alike):
        doubt_guess(table, "part", "by its cells alone")
    its_names = [name for code, name in pairs if code == table.positions.get("part")]
    if len(its_names) == 1 and table.lacks("description"):
        table.take("description", its_names[0], "Its words go with the part numbers.")


def _doubt_finer_codes(table: Table, names: Entries) -> None:
    for position in _codes(table):
        codes = table.entries(position)
        if is_finer(codes, names) and len(codes.counts) <= _NUMBERS_A_NAME * len(names.counts):
            table.account.doubt(
                f"{quoted(table.header(position))} tells apart rows that have one name. If it holds the part "
                f"numbers, {table.to_use('part', position)}. If not, {table.to_ignore(position)}.",
                position,
            )


def _one_part_a_stock_number(table: Table) -> None:
    """One stock number under two part numbers is one part. Under another header it may be an assembly's."""
    parts = table.cells(table.positions["part"])
    for position in table.free:
        entries = table.entries(position)
        says_so = position in table.rivals["part"] and entries.are(lambda c: is_stock_number(text_of(c)))
        if not (says_so or entries.are_stock_numbers()) or table.is_elsewhere(position):
            continue
        first_part: dict[str, str] = {}
        for number, part in dict.fromkeys(zip(entries.cells, parts, strict=True)):
            stock, name = identity(text_of(number)), text_of(part)
            first = (
                first_part.setdefault(stock, name) if name and is_stock_number(stock) and int(stock) else name
            )
            if identity(first) == identity(name):
                continue
            if says_so and _parts_repeat(table) and entries.counts.total() == len(table.rows):
                table.take(
                    "part", position, f"It holds one stock number for {quoted(first)} and {quoted(name)}."
                )
                return
            remedy = table.to_use("part", table.positions["part"])
            (table.account.refuse if says_so else table.account.doubt)(
                f"{quoted(first)} and {quoted(name)} have one stock number, {text_of(number)}, and so are "
                f"one part. Merge their rows, or to keep them apart, {remedy}.",
                position,
            )
            return


def refuse_superseded(table: Table) -> None:
    """A column that names other rows' parts may say that two rows are one part."""
    own = table.cells(table.positions["part"])
    for position in table.free:
        entries = table.entries(position)
        superseded = _SAYS_SUPERSEDED(table, position)
        says_so = superseded or _SAYS_ALTERNATIVE(table, position)
        if not (says_so or entries.counts.total() <= len(table.rows) / 2) or entries.are_amounts():
            continue
        listed = {identity(text_of(cell)) for cell in set(own)}
        others = {cell for cell in entries.counts if identity(text_of(cell)) in listed}
        rows = zip(own, entries.cells, strict=True) if others else ()
        pairs = {
            (part, other)
            for part, other in rows
            if other in others and identity(text_of(other)) != identity(text_of(part))
        }
        one_to_one = len(pairs) == len(others)  # Many parts have one next higher assembly.
        if not pairs or not (says_so or one_to_one):
            continue
        part, other = min(pairs, key=str)
        text = (
            f"Under {quoted(table.header(position))}, {quoted(part)} names {quoted(other)}, so the two may "
            f"be one part. Give them one number, or to keep them apart, {table.to_ignore(position)}."
        )
        (table.account.refuse if superseded else table.account.doubt)(text, position)


def leave_out_no_part(table: Table) -> None:
    position = table.positions["part"]
    nothing = {cell for cell in table.entries(position).counts if identifiers.names_nothing(text_of(cell))}
    table.leave_out(table.rows_with(position, nothing), "naming no part")


def descriptions_in(table: Table) -> list[str] | None:
    """No figure rests on a description, so one that a failed lookup left is blank, and no error."""
    if "description" not in table:
        return None
    texts = map(text_of, table.cells(table.positions["description"]))
    return ["" if is_error(text) or text == NO_DESCRIPTION else text for text in texts]


def names_in(table: Table, name: str) -> list[str]:
    """A column in which names come again, each in its first spelling."""
    position = table.positions[name]
    cells = table.cells(position)
    spellings = identifiers.spellings_of(cells)
    for cell in dict.fromkeys(cells):
        if is_error(spellings[cell]):
            raise passed_through(spellings[cell], f"{table.place_of(position, cell)}: {name}")
        if not spellings[cell] or identifiers.is_ditto(spellings[cell]):
            raise table.blank_error(cells.index(cell), name)
    return list(map(spellings.__getitem__, cells))


def parts_in(table: Table, all_listed: bool = True) -> list[str]:
    """The part of each row, where parts come again. ``all_listed`` is as in ``lists_of_names``."""
    parts = names_in(table, "part")
    distinct = list(dict.fromkeys(parts))
    # Rounding would merge parts unseen. One number may end in zeros by chance, but not most of them.
    rounded = list(filter(identifiers.ROUNDED.fullmatch, distinct))
    most_are_rounded = len(rounded) > max(1, len(distinct) / 2)
    for part in rounded if most_are_rounded else filter(identifiers.SCIENTIFIC.fullmatch, distinct):
        raise InputError(
            f"{table.place(parts.index(part))} has the part number {quoted(part)}: digits were lost when a "
            f"spreadsheet rounded it, so different parts may look alike. {_EXPORT_AGAIN}"
        )
    refuse_lists(table, "part", parts, all_listed)
    return parts


def refuse_lists(table: Table, column: str, names: list[str], all_listed: bool) -> None:
    if table.is_chosen(column):
        return
    for name in identifiers.lists_of_names(dict.fromkeys(names), all_listed):
        raise InputError(
            f"{table.place(names.index(name))}: {quoted(name)} seems to be several "
            f"{'parts' if column == 'part' else column}. Give each its own row, or if it is one, "
            f"{table.to_use(column, table.positions[column])}."
        )


def check_distinct_parts(table: Table, parts: list[str]) -> None:
    """Where each part comes once: refuse numbers that rounding has made alike, and warn of other faults."""
    position = table.positions["part"]
    first_seen: dict[str, int] = {}
    for index, part in enumerate(parts):
        damaged = identifiers.SCIENTIFIC.fullmatch(part) or identifiers.ROUNDED.fullmatch(part)
        if damaged and (earlier := first_seen.setdefault(part, index)) != index:
            raise InputError(
                f"Rows {table.row_number(earlier)} and {table.row_number(index)} both have the part number "
                f"{quoted(part)}: digits were lost when a spreadsheet rounded it. {_EXPORT_AGAIN}"
            )
    if rounded := [quoted(part) for part in first_seen if identifiers.SCIENTIFIC.fullmatch(part)]:
        lost = f"Digits were lost when a spreadsheet rounded the part numbers {first_few(rounded)}."
        warning = f"{lost} {_EXPORT_AGAIN}"
        table.account.warn(Gravity.CHECK, warning, position)
    if pairs := identifiers.lookalikes(parts):
        more = f" So may {len(pairs) - 1:,} more such pairs." if len(pairs) > 1 else ""
        warning = (
            f"{' and '.join(map(quoted, pairs[0]))} count as two parts, but may be one number written in two "
            f"ways.{more} If so, merge their rows."
        )
        table.account.warn(Gravity.GRAVE, warning, position)
