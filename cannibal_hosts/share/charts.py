"""Charts of a table whose length varies."""

from collections.abc import Mapping

from cannibal_hosts.files.xlsx.areas import Area
from cannibal_hosts.files.xlsx.package import CHART
from cannibal_hosts.files.xlsx.results import Where
from cannibal_hosts.formulas.calls import parse
from cannibal_hosts.formulas.names import Names
from cannibal_hosts.share.workings import Workings

_LONGEST_SERIES = 32_000


def skip_padding(names: Names, workings: Workings, padded: Mapping[Where, Area]) -> None:
    """Excel draws empty text as 0, and skips #N/A. So a series of such a table reads a mirror with #N/A."""
    book = names.book
    mirrors: dict[str, str] = {}
    for part in book.package.of_type(CHART) if padded else ():
        for element in book.package.edit(part).iterfind(".//{*}numRef/{*}f"):
            cells = element.text or ""
            found = names.cells(parse(cells), next(iter(book.sheets)))
            if found is None or found[1].cells > _LONGEST_SERIES:
                continue
            sheet, area = found
            is_padded = any(name == sheet and area.meets(block) for (name, _), block in padded.items())
            if is_padded and cells not in mirrors:
                formula = f"IF(ISNUMBER({cells}),{cells},NA())"
                mirrors[cells] = workings.mirror(f"{cells} for a chart", formula, area.shape)
            element.text = mirrors.get(cells, cells)
