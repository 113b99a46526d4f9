"""The places in a workbook whose formulas call our functions, or refer to a whole spill as ``A1#``."""

import copy
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from cannibal_core import CannibalError, InputError
from cannibal_core.limits import within
from cannibal_hosts.files.xlsx.areas import Area
from cannibal_hosts.files.xlsx.package import Element, remove
from cannibal_hosts.files.xlsx.results import Where, label
from cannibal_hosts.files.xlsx.sheet import Form, Formula, Sheet
from cannibal_hosts.formulas.calls import Expression, our_calls, parse, written
from cannibal_hosts.formulas.names import NAME_ORIGIN, Name, Names
from cannibal_hosts.formulas.references import moved
from cannibal_hosts.formulas.tokens import tokens
from cannibal_hosts.share import rules
from cannibal_hosts.share.scope import Scope
from udfs.declare import FUNCTIONS
from udfs.ordinary.recipe import Recipe

#: The cells of one conditional format or validation that may each need an answer of their own.
MAX_RULE_CELLS = 2_000


@dataclass(frozen=True)
class Site:
    """``element`` holds the text. ``formula`` is ``None`` for a name, or for a rule such as a validation."""

    label: str
    scope: Scope
    expression: Expression
    element: Element
    formula: Formula | None = None

    @property
    def where(self) -> Where:
        return self.scope.sheet, self.scope.place


def find_sites(names: Names) -> list[Site]:
    book, sites = names.book, []
    for sheet in book.sheets.values():
        sites += [
            cell_site(names, sheet, f) for f in sheet.formulas if _concerns_us(names, f.text, sheet.name)
        ]
        for rule in rules.rules_of(sheet):
            sites += _rule_sites(names, sheet, rule)
    for (owner, _), name in book.names.items():
        scope = Scope(names, owner or next(iter(book.sheets)), NAME_ORIGIN)
        if _concerns_us(names, name.text or "", owner):
            with blaming(title := f"The name {name.get('name')}"):
                text = written(names.respelled(Name(owner, name.text or ""), scope.sheet, NAME_ORIGIN))
            sites.append(_site(title, scope, text, name))
    return sites


def cell_site(names: Names, sheet: Sheet, formula: Formula) -> Site:
    text = moved(formula.text, formula.origin, formula.place)
    scope = Scope(names, sheet.name, formula.place, formula.area if formula.form is Form.FIXED else None)
    return _site(label((sheet.name, formula.place)), scope, text, formula.element, formula)


@contextmanager
def blaming(name: str) -> Iterator[None]:
    """Have a refusal say which formula it is about."""
    try:
        yield
    except CannibalError as error:
        raise InputError(f"{name} cannot be shared. {error}") from error


def _site(name: str, scope: Scope, text: str, element: Element, formula: Formula | None = None) -> Site:
    with blaming(name):
        expression = scope.opened(parse(text))
        if any(re.search(r"_xlpm\.", call.source, re.IGNORECASE) for call in our_calls(expression)):
            raise InputError("It calls one of Cannibal's functions inside a LAMBDA. Call it from a cell.")
    return Site(name, scope, expression, element, formula)


def _concerns_us(names: Names, text: str, sheet: str | None) -> bool:
    return names.calls_ours(text, sheet) or any(token.call == "ANCHORARRAY" for token in tokens(text))


def _rule_sites(names: Names, sheet: Sheet, rule: Element) -> list[Site]:
    """A rule has one formula for all its cells, so it is split where they need different workings."""

    def sites_of(rule: Element) -> list[Site]:
        ours = [e for e in rules.formulas_of(rule) if _concerns_us(names, e.text or "", sheet.name)]
        if not ours:
            return []
        scope = Scope(names, sheet.name, rules.origin(rules.covered(rule)))
        name = f"The rule on {label((sheet.name, scope.place))}"
        return [_site(name, scope, element.text or "", element) for element in ours]

    sites = sites_of(rule)
    if all(map(_can_be_copied, sites)):
        return sites

    areas = rules.covered(rule)
    used = [area._replace(bottom=min(area.bottom, max(sheet.last_row, area.top))) for area in areas]
    with blaming(sites[0].label):
        within(
            sum(area.cells for area in used), MAX_RULE_CELLS, "cells of one rule", "Calculate them in cells."
        )
    sites = []
    for place in (place for area in used for place in area.places()):
        own = copy.deepcopy(rule)
        rules.move(own, [Area.at(place)])
        rule.addprevious(own)
        sites += sites_of(own)
    remove(rule)
    rules.recount(sheet)
    return sites


def _can_be_copied(site: Site) -> bool:
    recipes = (FUNCTIONS[call.name].ordinary for call in our_calls(site.expression))
    plain = all(
        isinstance(recipe, Recipe) and recipe.fits_one_cell and not recipe.array for recipe in recipes
    )
    return plain or not site.scope.signs_of_copying(site.expression)
