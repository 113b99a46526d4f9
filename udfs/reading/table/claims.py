"""Which column is which: what the settings say, what the headers propose, and what is left to refuse."""

from collections.abc import Callable
from itertools import islice

from cannibal_core import InputError
from udfs.cells import Cell, first_few, is_blank, is_error, passed_through, quoted, text_of
from udfs.reading.headers.columns import Column, Kind
from udfs.reading.headers.heading import match_headers, places_of, rank_headers
from udfs.reading.headers.words import parse_header
from udfs.reading.table.account import Certainty
from udfs.reading.table.figures import not_understood
from udfs.reading.table.table import Table
from udfs.reading.values.entries import Entries
from udfs.reading.values.grids import is_word

_HEADERS_SHOWN = 6  # In the message about a missing one.


def propose(table: Table) -> None:
    """Take each column by its setting or its header. The schema's evidence may then think again."""
    for cell in filter(is_error, table.headers):
        raise passed_through(str(cell), "The header row")
    for setting in table.settings.all("ignore_columns"):
        table.ignored.update(named_places(table, setting.header or "", setting.name))
    if table.schema.bare and not table.settings.chosen:
        _take_bare(table)
    _take_chosen(table)

    open_columns = [c for c in table.schema.columns if c.name not in table and not table.is_chosen(c.name)]
    spoken_for = {*table.positions.values(), *table.ignored}
    labels = [None if place in spoken_for else label for place, label in enumerate(table.headers)]
    # A form's own header with nothing under it gives way to a synonym that was pasted beside it.
    filled = [None if label is None or table.is_empty(place) else label for place, label in enumerate(labels)]
    empty = [None if filled[place] is not None else label for place, label in enumerate(labels)]
    _drop_contradicted_headers(table, filled, open_columns)
    found = match_headers(filled, open_columns, {})
    taken = {place for places in found.values() for place in places}
    for name, ranks in rank_headers(filled, open_columns).items():
        if name in found:
            position, *equals = found[name]
            table.rivals[name] = sorted(ranks.keys() - {position}, key=lambda place: (ranks[place], place))
            _take_by_header(table, name, position, contested=bool(equals or ranks.keys() - taken))
            table.tied[name] = equals
    for name, places in match_headers(empty, [c for c in open_columns if c.name not in found], {}).items():
        _take_by_header(table, name, places[0], contested=False)


def _drop_contradicted_headers(table: Table, labels: list[Cell], columns: list[Column]) -> None:
    """A "Cost" over words is no price, nor an "Ordered" over dates a quantity."""
    for name, ranks in rank_headers(labels, columns).items():
        column = table.schema.by_name[name]
        for place in [
            place for place in ranks if column.kind.numeric and not column.is_sure_of(table.header(place))
        ]:
            entries = table.entries(place)
            if entries.share(is_word) == 1 or (column.kind is Kind.NUMBER and entries.may_be_dates()):
                labels[place] = None


def named_places(table: Table, header: str, setting: str) -> list[int]:
    """The positions of a header that a setting names."""
    places = places_of(header, table.headers)
    if not places:
        table.account.refuse(
            f"{table.schema.what} has no {quoted(header)} column, which {setting} names; "
            f"{_headers_seen(table)}."
        )
    return places


def _take_bare(table: Table) -> None:
    for name, (position, *equals) in table.heading.found.items():
        if equals:
            continue
        column = table.schema.by_name[name]
        if column.rank(parse_header(text_of(table.headers[position]))):
            _take_by_header(table, name, position, contested=False)
        else:
            table.take(name, position, "By its place in the range.")
            if table.heading.rows and len(table.heading.found) > 1:
                doubt_guess(table, name, "by its place alone")


def doubt_guess(table: Table, name: str, fault: str) -> None:
    position = table.positions[name]
    table.account.doubt(
        f"{quoted(table.header(position))} is read as the {name}, but {fault}. If it is the {name}, "
        f"{table.to_use(name, position)}. If not, name the right header there.",
        position,
    )


def _take_chosen(table: Table) -> None:
    for name, header in table.settings.chosen.items():
        places = [] if header is None else named_places(table, header, f"{name}_column")
        places = [place for place in places if not table.is_empty(place)] or places[:1]
        if len(places) > 1:
            remedy = table.to_use(name, places[0])
            table.account.refuse(f"Several columns are headed {quoted(header)}. For the first, {remedy}.")
        if places:
            table.take(name, places[0], f"Named by {name}_column.", Certainty.SURE)


def _take_by_header(table: Table, name: str, position: int, contested: bool) -> None:
    column = table.schema.by_name[name]
    if column.is_sure_of(text_of(table.headers[position])):
        why = "By its header, though another fits too." if contested else "By its header."
        table.take(name, position, why, Certainty.GUESS if contested else Certainty.SURE)
    else:
        table.take(name, position, "By its header, which may have other meanings.")


def take_by_cells(table: Table, name: str, places: list[int], why: str) -> None:
    """Take the one column whose cells fit. Where no header decides between several, an error offers them."""
    if table.heading.rows and not (table.heading.looks_like_headers or table.heading.found):
        return  # The first row may be a record, which would be lost.
    alike = [place for place in places if table.resembles(place, name)]
    if len(places) > 1 and len(alike) == 1:
        table.take(name, alike[0], "By its cells, and a word in its header.")
    elif len(places) == 1:
        table.take(name, places[0], why)
    else:
        table.rivals[name] = places


def by_cells(name: str, look: Callable[[Entries], bool], why: str) -> Callable[[Table], None]:
    """The step that finds a lacking column by the look of its cells."""

    def step(table: Table) -> None:
        if table.lacks(name):
            take_by_cells(table, name, table.free_that(look), why)

    return step


def refuse_unsettled(table: Table) -> None:
    """Two headers that fit one column equally well, and a required column that was not found."""
    for name in sorted(table.tied.keys() - {"description"}):  # No figure rests on a description.
        position = table.positions[name]
        for other in [p for p in table.tied[name] if table.cells(p) != table.cells(position)][:1]:
            table.account.refuse(
                f"Both {quoted(table.header(position))} and {quoted(table.header(other))} could be the "
                f"{name} column. For the first, {table.to_use(name, position)}.",
                position,
            )
    for name in table.missing:
        if not table.settings.chosen.get(name):  # A header that is not there has had its error.
            table.account.refuse(missing_column(table, name))


def missing_column(table: Table, name: str) -> InputError:
    column, lacks = table.schema.by_name[name], f"{table.schema.what} has no {name} column"
    for position in table.free:
        if words := column.doubts(parse_header(table.header(position))):
            return InputError(f"{lacks}. {not_understood(table, column, position, words)}")
    if offered := [quoted(table.header(position)) for position in table.rivals[name]]:
        remedy = table.settings.remedy(f"{name}_column", "the right one")
        return InputError(f"{lacks} by that name. It may be {first_few(offered)}, or another: {remedy}.")
    remedy = table.settings.remedy(f"{name}_column", "its header")
    or_else = "Add it" if table.heading.found else "Include the header row"
    return InputError(f"{lacks}; {_headers_seen(table)}. {or_else}, or {remedy}.")


def _headers_seen(table: Table) -> str:
    labels: list[Cell] = [label for label in table.headers if not is_blank(label)]
    if not table.heading.rows:
        return "it has no headers"
    seen = ", ".join(islice(map(quoted, labels), _HEADERS_SHOWN))
    return f"{table.row_word.lower()} {table.heading.rows[-1] + 1} holds {seen}"
