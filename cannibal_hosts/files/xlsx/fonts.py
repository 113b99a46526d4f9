"""The fonts of a workbook that openpyxl wrote, in the order that Microsoft's validator asks for."""

from cannibal_hosts.files.xlsx.package import Package, local_name

_STYLES = "xl/styles.xml"
_FONT_ORDER = (
    *("b", "i", "strike", "condense", "extend", "outline", "shadow", "u", "vertAlign"),
    *("sz", "color", "name", "family", "charset", "scheme"),
)


def order_fonts(package: Package) -> None:
    for font in package.edit(_STYLES).iter("{*}font"):
        font[:] = sorted(font, key=lambda item: _FONT_ORDER.index(local_name(item)))
