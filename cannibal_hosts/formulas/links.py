"""The links to an add-in that Excel saves with our formulas."""

import re
from collections.abc import Iterator

from cannibal_hosts.files.xlsx.book import Book
from cannibal_hosts.files.xlsx.package import CHART, Element, link_of, remove
from cannibal_hosts.formulas.names import Names
from cannibal_hosts.formulas.tokens import Token, tokens

_LINK_NUMBER = re.compile(r"^('?)\[(\d{1,9})\]")
_HOLDERS = (
    "f",
    "formula",
    "formula1",
    "formula2",
    "definedName",
    "calculatedColumnFormula",
    "totalsRowFormula",
)


def unlink_add_in(book: Book) -> None:
    """Drop the links to add-ins that nothing uses any more: Excel would ask about the sender's.

    Formulas name a link by its place in the list, so the other links get new numbers.
    """
    names, package = Names(book), book.package
    links = book.root.findall("{*}externalReferences/{*}externalReference")
    add_ins = {number for number, link in enumerate(links, 1) if _is_add_in(book, link)}
    if not add_ins:
        return
    for name in [name for (scope, _), name in book.names.items() if names.calls_ours(name.text or "", scope)]:
        name.text = "#REF!"
    linked = [(part, holder) for part, holder in _formula_holders(book) if "[" in (holder.text or "")]
    owners = (token.owner for _, holder in linked for token in tokens(holder.text or "") if token.external)
    unused = add_ins - {int(match[2]) for owner in owners if (match := _LINK_NUMBER.match(owner))}

    def renumbered(match: re.Match[str]) -> str:
        number = int(match[2])
        return "" if number in unused else f"{match[1]}[{number - sum(gone < number for gone in unused)}]"

    def relinked(token: Token) -> str:
        if not token.owner:
            return token.source
        owner = _LINK_NUMBER.sub(renumbered, token.owner)
        return ("" if owner == "!" else owner) + token.source.removeprefix(token.owner)

    for part, holder in linked:
        package.edit(part)
        holder.text = "".join(map(relinked, tokens(holder.text or "")))
    package.edit(book.part)
    package.drop(book.part, "externalLink", only={link_of(links[number - 1]) for number in unused})
    for number in unused:
        remove(links[number - 1])
    if len(unused) == len(links):
        remove(book.root.find("{*}externalReferences"))


def _is_add_in(book: Book, link: Element) -> bool:
    part = book.package.related(book.part, "externalLink").get(link_of(link))
    targets = (
        [book.package.related(part, kind) for kind in ("externalLinkPath", "xlStartup", "xlPathMissing")]
        if part
        else []
    )
    return any(path.lower().endswith(".xlam") for found in targets for path in found.values())


def _formula_holders(book: Book) -> Iterator[tuple[str, Element]]:
    """Each element with a formula as its text, and its part."""
    package = book.package
    sheets, tables = book.sheets.values(), book.tables.values()
    for part in [
        book.part,
        *(item.part for item in sheets),
        *(item.part for item in tables),
        *package.of_type(CHART),
    ]:
        for holder in package.xml(part).iter(*("{*}" + tag for tag in _HOLDERS)):
            yield part, holder
