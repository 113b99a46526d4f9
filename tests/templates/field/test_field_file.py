"""field.xlsx as it ships: what a preview shows, and what it is made of."""

import re
from html import unescape

import pytest
from lxml import etree

import templates
from benchmarks.books import Shown
from benchmarks.field.calc import shown_after
from cannibal_core import __version__
from cannibal_hosts.formulas.calls import fits
from templates import field
from tests.books import parts_of

pytestmark = pytest.mark.slow

SHIPPED = templates.shipped(templates.FIELD, shared=True)
#: All that it calls. Each is in Excel 2007, and none is volatile or reads a pattern or a format code.
FUNCTIONS = """
ABS AND BINOMDIST COUNT COUNTA DAY EXACT EXP FIND FIXED IF IFERROR INDEX INT ISBLANK ISERROR ISLOGICAL
ISNUMBER ISTEXT LARGE LEFT LEN LN LOOKUP MATCH MAX MID MIN MOD MONTH N NOT OR POISSON RIGHT ROUND ROUNDDOWN
ROW SQRT SUBSTITUTE SUM SUMPRODUCT TRIM UPPER VALUE YEAR
"""


def canonical(xml):
    return etree.tostring(etree.fromstring(xml), method="c14n")


def formulas_in(data):
    sheets = {
        name: xml for name, xml in parts_of(data).items() if re.fullmatch(r"xl/worksheets/\w+\.xml", name)
    }
    return {name: re.findall(rb'<c r="(\w+)"[^>]*><f([^>]*)>([^<]*)', xml) for name, xml in sheets.items()}


def test_it_is_not_stale():
    """Its stored values take a minute to work out, so another test compares those with Calc's."""

    def without_values(data):
        kept = {
            name: xml for name, xml in parts_of(data).items() if re.search("worksheets|styles|Strings", name)
        }
        values = rb' t="(str|b)"|<v( [^>]*)?>[^<]*</v>|<v ?/>'
        return {name: canonical(re.sub(values, b"", xml)) for name, xml in kept.items()}

    built, shipped = without_values(field.workbook()), without_values(SHIPPED)
    assert [name for name in built | shipped if built.get(name) != shipped.get(name)] == [], (
        "Run: python -m templates field"
    )


def test_it_is_small_and_has_only_plain_old_formulas():
    formulas = [formula for sheet in formulas_in(SHIPPED).values() for formula in sheet]
    assert len(SHIPPED) < 3_000_000 and not [
        name for name in parts_of(SHIPPED) if re.search("vba|external", name)
    ]
    assert {kind for _, kind, _ in formulas} == {b""}, "no array formula"
    texts = {unescape(text.decode()) for _, _, text in formulas}
    assert all(map(fits, texts)), "Excel's limits of length and depth"
    assert max(len(quoted) for text in texts for quoted in re.findall(r'"((?:[^"]|"")*)"', text)) <= 255
    code = re.sub(r'"[^"]*"', "", " ".join(texts))
    assert set(re.findall(r"([\w.]+)\(", code)) == set(FUNCTIONS.split())


def test_a_preview_shows_the_samples_answers_as_calc_works_them_out(libreoffice):
    names = ["master_check", "readiness_headline", "readiness_subhead", "kit_headline", "kit_subhead"]
    stored, (calculated,) = Shown(SHIPPED), shown_after(SHIPPED, [{}], [*names, "best_confidence"])
    assert [stored[name] for name in names] == [calculated[name] for name in names]
    assert stored["best_confidence"] == pytest.approx(calculated["best_confidence"], abs=1e-12)
    start = stored.text("Start")
    assert "Master check: OK" in start and start.count("Sample: ") == 2 and f"Cannibal {__version__}" in start
    assert "Enable Editing" in start and next(iter(stored.book.sheets)) == "Start"


def test_a_full_recalculation_in_calc_finds_no_circle_in_the_search(libreoffice):
    order = {"field_flying": [[45, 10, 2]], "resupply_from": 10, "war_resupply_days": 7}
    (shown,) = shown_after(SHIPPED, [{}], ["master_check"], start=order)
    assert (shown["master_check"], shown["errors"]) == ("OK", "")
