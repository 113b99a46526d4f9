"""The buttons that ran a workbook's macros, which in a copy would only give an error.

A control is listed in up to three places: its sheet, the sheet's drawing, and an older drawing in VML. One
that also does something by itself, as a tick box does, only loses its macro. So does a picture or a chart.
"""

import re

from cannibal_hosts.files.xlsx.book import Book
from cannibal_hosts.files.xlsx.package import Element, Package, link_of, local_name, remove

# VML is not always well formed, so it is not parsed.
_SHAPE = re.compile(rb"<(\w+:shape)\s[^>]*>(?:(?!<\1\s).)*?</\1>", re.DOTALL)
_IS_BUTTON = re.compile(rb"""ObjectType=["']Button["']""")
_SHAPE_NUMBER = re.compile(rb"_x0000_s(\d+)")
_MACRO = re.compile(rb"<(\w+:FmlaMacro)>[^<]*</\1>")
_ACTIVEX_BUTTON = b"{D7053240-CE69-11CD-A777-00DD01143C57}"  # The class of Forms.CommandButton.1.
_WRAPPERS = ("Choice", "Fallback", "AlternateContent", "controls")


def remove_buttons(book: Book) -> None:
    package = book.package
    for kind in ("worksheet", "chartsheet"):
        for part in package.related(book.part, kind).values():
            buttons = _activex_buttons(package, part)
            for drawing in _present(package, part, "vmlDrawing"):
                buttons |= _clear_vml(package, drawing, buttons)
            _clear_controls(package, part, buttons)
            for drawing in _present(package, part, "drawing"):
                _clear_drawing(package, drawing, buttons)


def _present(package: Package, owner: str, kind: str) -> list[str]:
    return [part for part in package.related(owner, kind).values() if part in package.parts]


def _activex_buttons(package: Package, part: str) -> set[str]:
    """Each is known everywhere by the number of its shape."""
    links = package.related(part, "control").items()
    keys = {key for key, name in links if _ACTIVEX_BUTTON in package.parts.get(name, b"").upper()}
    controls = package.xml(part).iter("{*}control") if keys else ()
    return {control.get("shapeId", "") for control in controls if link_of(control) in keys}


def _clear_vml(package: Package, part: str, known: set[str]) -> set[str]:
    """Gives the numbers of the buttons that it had."""
    found = set()

    def unless_button(shape: re.Match[bytes]) -> bytes:
        numbers = {number.decode() for number in _SHAPE_NUMBER.findall(shape[0])}
        if not _IS_BUTTON.search(shape[0]) and not numbers & known:
            return _MACRO.sub(b"", shape[0])
        found.update(numbers)
        return b""

    package.parts[part] = _SHAPE.sub(unless_button, package.parts[part])
    return found


def _clear_controls(package: Package, part: str, buttons: set[str]) -> None:
    if b"control" not in package.parts.get(part, b""):  # Far quicker than a look at each cell.
        return
    root = package.edit(part)
    for settings in root.iter("{*}controlPr"):
        settings.attrib.pop("macro", "")
    for control in list(root.iter("{*}control")):
        if control.get("shapeId") in buttons:
            if activex := package.related(part, "control").get(link_of(control)):
                package.drop(activex, "activeXControlBinary")
            for kind in ("ctrlProp", "control"):
                package.drop(part, kind, only={link_of(control)})
            _remove_with_wrappers(control)


def _remove_with_wrappers(element: Element) -> None:
    """Excel takes an empty list of controls for damage."""
    parent = element.getparent()
    remove(element)
    if parent is not None and not len(parent) and local_name(parent) in _WRAPPERS:
        _remove_with_wrappers(parent)


def _clear_drawing(package: Package, part: str, buttons: set[str]) -> None:
    for anchor in package.xml(part).findall("*"):
        shadows = {own.get("spid", "").removeprefix("_x0000_s") for own in anchor.iter("{*}compatExt")}
        with_macros = [item for item in anchor.iter("*") if item.get("macro")]
        if with_macros or shadows & buttons:
            package.edit(part)
        for item in with_macros:
            item.set("macro", "")
        if shadows & buttons or any(
            local_name(item) == "sp" and item.getparent() is anchor for item in with_macros
        ):
            remove(anchor)
