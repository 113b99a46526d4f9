"""calc, freeze and share read a name alike. ICC(x) is x / 50, so each expected value is plain arithmetic."""

import random

import pytest
from openpyxl.workbook.defined_name import DefinedName

from cannibal_core import InputError
from cannibal_hosts.formulas.names import MAX_NAME_DEPTH
from cannibal_hosts.frozen import frozen_copy
from cannibal_hosts.recalculate import Engine, calculate, recalculate
from cannibal_hosts.share import share
from tests.books import load, make, stored


def book_of(cells, workbooks, sheets=()):
    def prepare(book, sheet):
        for owner, names in ((book, workbooks), (sheet, dict(sheets))):
            for name, text in names.items():
                owner.defined_names[name] = DefinedName(name, attr_text=text)

    return make(cells, prepare=prepare)


def chain(length, last="ICC(100)", step="{}+1"):
    return {f"n_{i}": step.format(f"n_{i + 1}") for i in range(1, length)} | {f"n_{length}": last}


def by_each_command(data):
    return [recalculate(data)[0], frozen_copy(*recalculate(data))[0], share(data).data]


SHADOWED = book_of({"A1": "=a", "A2": "=ICC(a)+b"}, {"a": "b*1", "b": "ICC(5000)"}, {"b": "7"})


def test_a_name_of_the_workbook_sees_no_sheets_name():
    for data in by_each_command(SHADOWED):
        assert [cell.value for cell in load(data).active["A"][:2]] == [100, 9]


def test_libreoffice_is_handed_the_same_meaning(libreoffice):
    assert calculate(SHADOWED, Engine.LIBREOFFICE).warnings == {}


def test_a_name_that_is_written_out_keeps_its_brackets():
    for data in by_each_command(book_of({"A1": "=a"}, {"a": "b*2", "b": "ICC(50)+1"}, {"b": "7"})):
        assert load(data).active["A1"].value == 4


def test_a_name_may_be_that_of_another_sheet():
    def prepare(book, sheet):
        sheet.defined_names["own"] = DefinedName("own", attr_text="7")
        book.create_sheet("Other").defined_names["own"] = DefinedName("own", attr_text="ICC(100)")

    for data in by_each_command(make({"A1": "=Other!own*10+own"}, prepare=prepare)):
        assert load(data).active["A1"].value == 27


def test_a_names_relative_reference_follows_the_cell_that_uses_it():
    data = book_of({"A1": 50, "A2": 150, "B2": "=in_this_row"}, {"in_this_row": "ICC('My sheet'!$A1)"})
    assert {load(written).active["B2"].value for written in by_each_command(data)} == {3}


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(10))
def test_names_that_shadow_one_another_at_random(seed):
    """Each name adds up later ones. Its value is worked out here, from the last name to the first."""
    rng, keys = random.Random(seed), [f"n_{i}" for i in range(6)]
    texts, values = {"book": {}, "sheet": {}}, {"book": {}, "sheet": {}}
    for index, key in reversed(list(enumerate(keys))):
        for owner in ["book", "sheet"][: rng.randint(1, 2)]:
            own, used = rng.randint(1, 999), rng.sample(keys[index + 1 :], min(2, len(keys) - index - 1))
            seen = values["book"] | values[owner]
            texts[owner][key] = "+".join([rng.choice([f"ICC({50 * own})", str(own)]), *used])
            values[owner][key] = own + sum(seen[name] for name in used)
    seen = values["book"] | values["sheet"]
    data = book_of({f"A{row}": f"={key}" for row, key in enumerate(keys, 1)}, texts["book"], texts["sheet"])
    calculated, *copies = by_each_command(data)
    for written in (calculated, *copies):
        column = [cell.value for cell in load(written).active["A"][: len(keys)]]
        assert column == pytest.approx([seen[key] for key in keys])
    for copy in copies:
        assert "ICC(" not in str(list(load(copy, values=False).active.values))


@pytest.mark.parametrize("length", [10, MAX_NAME_DEPTH])
def test_a_long_chain_of_names_leaves_none_of_our_functions_live(length):
    calculated, frozen, shared = by_each_command(book_of({"A1": "=n_1"}, chain(length)))
    assert {load(data).active["A1"].value for data in (calculated, frozen, shared)} == {length + 1}
    assert load(frozen, values=False).active["A1"].value == length + 1
    assert "n_1" not in load(shared, values=False).active["A1"].value


@pytest.mark.parametrize(
    ("formula", "names"),
    [("=n_1", chain(MAX_NAME_DEPTH + 1)), ("=own(1)", {"own": "_xlfn.LAMBDA(_xlpm.x,ICC(_xlpm.x))"})],
    ids=["too deep", "a LAMBDA"],
)
def test_what_cannot_be_calculated_is_still_frozen_and_is_not_shared(formula, names):
    data = stored(book_of({"A1": formula}, names), {"A1": 18})
    assert load(frozen_copy(*recalculate(data))[0], values=False).active["A1"].value == 18
    with pytest.raises(InputError, match="cannot be shared"):
        share(data)


@pytest.mark.slow
def test_names_that_double_at_each_step_are_refused():
    with pytest.raises(InputError, match="names written out"):
        share(book_of({"A1": "=n_1"}, chain(MAX_NAME_DEPTH, step="{0}+{0}+{0}")))
