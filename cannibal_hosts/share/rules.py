"""A sheet's conditional formats and validations, in the old form and in that of Excel 2010."""

from cannibal_hosts.files.xlsx.areas import Area, Place
from cannibal_hosts.files.xlsx.package import Element, damaged, remove
from cannibal_hosts.files.xlsx.sheet import Sheet
from cannibal_hosts.formulas.references import areas_of, moved


def rules_of(sheet: Sheet, *kinds: str) -> list[Element]:
    names = ["{*}" + kind for kind in kinds or ("conditionalFormatting", "dataValidation")]
    return [
        rule for part in sheet.root if not str(part.tag).endswith("sheetData") for rule in part.iter(*names)
    ]


def covered(rule: Element) -> list[Area]:
    """The cells that a rule applies to."""
    areas = areas_of(rule.get("sqref") or rule.findtext("{*}sqref") or "")
    if not areas:
        raise damaged("a conditional format or a validation has no cells")
    return areas


def origin(areas: list[Area]) -> Place:
    """The cell that a rule's formulas are written for."""
    return min(area.top for area in areas), min(area.left for area in areas)


def formulas_of(rule: Element) -> list[Element]:
    return [
        e for e in rule.iter("{*}formula", "{*}formula1", "{*}formula2", "{*}f") if (e.text or "").strip()
    ]


def move(rule: Element, areas: list[Area]) -> None:
    """Make a rule apply to these cells alone, with the same meaning in each. With none, it goes."""
    if not areas:
        remove(rule)
        return
    old, new = origin(covered(rule)), origin(areas)
    for element in formulas_of(rule):
        element.text = moved(element.text or "", old, new)
    text, holder = " ".join(map(str, areas)), rule.find("{*}sqref")
    if holder is None:
        rule.set("sqref", text)
    else:
        holder.text = text


def recount(sheet: Sheet) -> None:
    """Mend the stated number of validations. Excel calls an empty list of them damage."""
    for group in rules_of(sheet, "dataValidations"):
        group.set("count", str(len(group)))
        for element in [group, *group.iterancestors()]:
            if not len(element):
                remove(element)
