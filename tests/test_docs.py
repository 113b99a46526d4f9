"""The docs' examples run, their links lead somewhere, and the reference is current."""

import doctest
import os
import re
from pathlib import Path

import pytest

from cannibal_core import checks
from cannibal_hosts.recalculate import recalculate
from tests.books import load, make
from udfs import declare, reference
from udfs.evaluate import evaluate
from udfs.functions.readiness import GOAL

ROOT = Path(__file__).parents[1]
PAGES = {path: path.read_text("utf-8") for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*/*.md"))]}
EXAMPLES = [
    example
    for text in PAGES.values()
    for example in re.findall(r"^\| `(=.*?)` \| (.*?) \|", text, re.MULTILINE)
    if example[1] != "a table"
]


@pytest.mark.slow
@pytest.mark.parametrize(("formula", "shown"), EXAMPLES)
def test_a_formula_gives_what_its_table_says(formula, shown):
    value = load(recalculate(make({"A1": formula}))[0]).active["A1"].value
    assert (value if isinstance(value, str) else f"{value:.{len(shown.partition('.')[2])}f}") == shown


def test_the_python_examples(monkeypatch):
    page = ROOT / "docs/maintaining/architecture.md"
    assert doctest.testfile(str(page), module_relative=False) == (0, 6)
    monkeypatch.setattr(declare, "FUNCTIONS", {})
    exec(
        re.search("```python\n(.*?)```", PAGES[page], re.DOTALL)[1],
        {**vars(declare), **vars(checks), "GOAL": GOAL},
    )
    assert evaluate(declare.FUNCTIONS["AIRCRAFT_UP"], [16, [[0.5, 50]]]).value == [[8, "#NUM!"]]


def test_the_reference_is_current():
    assert PAGES[ROOT / "docs/guide/functions.md"] == reference.page(), "Run: python -m udfs.reference"
    assert f"There are {len(declare.FUNCTIONS)} functions" in PAGES[ROOT / "README.md"]


def anchors(page):
    headings = re.findall(r"^#+ (.*)", PAGES[page], re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_each_link_leads_to_a_file_and_its_heading(page):
    for link, anchor in re.findall(r"\]\(([\w./-]*)#?([\w-]*)\)", PAGES[page]):
        target = Path(os.path.normpath(page.parent / link)) if link else page
        assert target.exists() and (not anchor or anchor in anchors(target)), f"{link}#{anchor}"


def test_the_guide_sends_no_planner_to_the_source():
    source = re.compile(r"(?<!bootstrap)\.py\b|\btests/|cannibal_core|cannibal_hosts|python -m")
    guide = {page.name: text for page, text in PAGES.items() if page.parent.name == "guide"}
    assert guide and not [name for name, text in guide.items() if source.search(text)]
