"""A drop-down list of its stored values for each varied cell."""

from cannibal_hosts.files.xlsx.areas import Area, Place, address
from cannibal_hosts.files.xlsx.book import Book
from cannibal_hosts.files.xlsx.package import child
from cannibal_hosts.files.xlsx.sheet import Sheet
from cannibal_hosts.share.rules import covered, move, recount, rules_of
from cannibal_hosts.share.styles import Styles
from cannibal_hosts.share.varying import Varied
from cannibal_hosts.share.workings import Workings

_REFUSAL = {
    "errorStyle": "warning",
    "errorTitle": "No stored answer",
    "error": "This copy stores answers only for the values in the list. With another, they show #N/A.",
}
_PROMPT = {"promptTitle": "Shared copy", "prompt": "Choose a value from the list. The answers follow it."}


def add_drop_down(book: Book, workings: Workings, styles: Styles, varied: Varied) -> None:
    """The list is a range in the cell's own number format, so it reads the same in every language."""
    sheet, place = book.sheets[varied.where[0]], varied.where[1]
    values = [[value] for value in varied.values if value is not None]
    choices = workings.stored(
        f"The choices for {varied.name}", values, styles.number_format_of(sheet.cell(place))
    )
    prompt = _clear_validation(sheet, place)
    rule = child(
        sheet.section("dataValidations"),
        "dataValidation",
        type="list",
        allowBlank="1",
        showInputMessage="1",
        showErrorMessage="1",
        **_REFUSAL,
        **(prompt or _PROMPT),
        sqref=address(place),
    )
    child(rule, "formula1").text = choices
    recount(sheet)


def _clear_validation(sheet: Sheet, place: Place) -> dict[str, str]:
    """Take one cell out of any validation that it has, and give that one's prompt."""
    prompt = {}
    for rule in rules_of(sheet, "dataValidation"):
        areas = covered(rule)
        if not any(area.holds(place) for area in areas):
            continue
        if rule.get("prompt"):
            prompt = {name: text for name in _PROMPT if (text := rule.get(name))}
        move(rule, [piece for area in areas for piece in _without(area, place)])
    return prompt


def _without(area: Area, place: Place) -> list[Area]:
    if not area.holds(place):
        return [area]
    row, column = place
    pieces = [
        area._replace(bottom=row - 1),
        Area(row, area.left, row, column - 1),
        Area(row, column + 1, row, area.right),
        area._replace(top=row + 1),
    ]
    return [piece for piece in pieces if min(piece.shape) > 0]
