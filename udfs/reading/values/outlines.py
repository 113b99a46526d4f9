"""The parent of each row of an indented bill, from its level, its outline number or its indentation."""

import re
from collections.abc import Callable, Sequence

from cannibal_core import InputError
from udfs.cells import quoted

#: 2, 02, L2, Level 2, and the ..2 or --2 that ERP programs print.
_LEVEL = re.compile(r"[.\s*_+>|-]*(?:l|lvl|level)? ?(\d{1,6})[.\s]*", re.IGNORECASE)
_READ_AS_FRACTION = re.compile(r"0([.,]\d)")  # What a sheet makes of ".1".
_OUTLINE = re.compile(r"\d{1,6}([.,-]\d{1,6})*\.?")

#: For each row the index of its parent's row, and ``None`` for a row at the top.
Parents = list[int | None]
#: Cites a row in a message, by its index.
Place = Callable[[int], str]


def _row(index: int) -> str:
    return f"Row {index + 1}"


def is_outline(marks: Sequence[str]) -> bool:
    """Whether these are outline numbers, and not levels: all are numbers, and some have several parts."""
    given = [mark for mark in marks if mark]
    return all(map(_OUTLINE.fullmatch, given)) and any(len(_path(mark)) > 1 for mark in given)


def is_nested_outline(marks: Sequence[str]) -> bool:
    """Stricter, for a column whose header does not say: some row must also be another's parent."""
    paths = set(map(_path, filter(None, marks))) if is_outline(marks) else set()
    return any(path[:-1] in paths for path in paths)


def read_levels(marks: Sequence[str], place: Place = _row) -> list[int]:
    """Each row's level. The first row, being the product, may leave it blank.

    >>> read_levels(["", "0.1", "..2", "L1"])
    [0, 1, 2, 1]
    """
    levels = []
    for index, mark in enumerate(marks):
        fraction = _READ_AS_FRACTION.fullmatch(mark)
        match = _LEVEL.fullmatch(fraction[1].replace(",", ".") if fraction else mark)
        if not match and (mark or index):
            raise InputError(
                f"{place(index)}: the level is {quoted(mark)}. Type one such as 2, or a number such as 1.2.1."
            )
        levels.append(int(match[1]) if match else 0)
    return levels


def parents_by_level(levels: Sequence[int], place: Place = _row) -> Parents:
    """A row's parent is the last row before it that is one level higher.

    >>> parents_by_level([0, 1, 2, 1])
    [None, 0, 1, 0]
    """
    top = min(levels, default=0)
    ancestors: list[int] = []
    parents: Parents = []
    for index, level in enumerate(levels):
        depth = level - top
        if depth > len(ancestors):
            raise InputError(
                f"{place(index)}: it is at level {level}, with no row at level {level - 1} above it. "
                "Add its parent, or put the rows back in the order of the export.",
            )
        del ancestors[depth:]
        parents.append(ancestors[-1] if ancestors else None)
        ancestors.append(index)
    return parents


def levels_by_indentation(names: Sequence[str]) -> list[int]:
    """Each width of leading space is a level.

    >>> levels_by_indentation(["Jet", "  Pump", "    Seal", "  Fan"])
    [0, 1, 2, 1]
    """
    widths = [len(name) - len(name.lstrip()) for name in names]
    level_of = {width: level for level, width in enumerate(sorted(set(widths)))}
    return [level_of[width] for width in widths]


def parents_by_outline(marks: Sequence[str], place: Place = _row) -> Parents:
    """The parent of 1.2.3 is 1.2: the last one before it, or in a bill that was sorted, the only one.

    >>> parents_by_outline(["1", "1.1", "1.1.1", "1.2", "2"])
    [None, 0, 1, 0, None]
    """
    paths = [_path(mark) for mark in marks]
    top = min((len(path) for path in paths if path), default=1)
    rows_at: dict[tuple[int, ...], list[int]] = {}
    for index, path in enumerate(paths):
        if not path and index:
            raise InputError(f"{place(index)}: the outline number is blank. Type it, or clear the row.")
        rows_at.setdefault(path, []).append(index)

    latest: dict[tuple[int, ...], int] = {}
    parents: Parents = []
    for index, path in enumerate(paths):
        above = path[:-1]
        if len(path) <= top:
            parents.append(latest.get((), latest.get((0,))) if path != (0,) else None)
        elif above in latest:
            parents.append(latest[above])
        elif len(rows_at.get(above, ())) == 1:
            parents.append(rows_at[above][0])
        elif _as_decimal(above) in latest:
            parents.append(latest[_as_decimal(above)])
        else:
            missing = ".".join(map(str, above))
            raise InputError(
                f"{place(index)}: it is number {marks[index]}, with no row {missing} above it. Add it."
            )
        latest[path] = index
    return parents


def _path(mark: str) -> tuple[int, ...]:
    """The parts of an outline number. 1.0 is the same as 1."""
    path = [int(part) for part in re.findall(r"\d+", mark)]
    while len(path) > 1 and not path[-1]:
        path.pop()
    return tuple(path)


def _as_decimal(path: tuple[int, ...]) -> tuple[int, ...]:
    """A sheet takes 1.10 for a number, and shows 1.1."""
    return (path[0], int(str(path[1]).rstrip("0") or 0)) if len(path) == 2 else path
