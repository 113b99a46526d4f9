"""Native charts, with a title and a unit on each axis. Lines differ in their dashes as well as in colour."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

from openpyxl.chart import BarChart, LineChart, Reference, ScatterChart
from openpyxl.chart.data_source import AxDataSource, StrRef
from openpyxl.chart.label import DataLabelList
from openpyxl.chart.legend import LegendEntry
from openpyxl.chart.series_factory import SeriesFactory
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.chart.text import RichText
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, TwoCellAnchor
from openpyxl.drawing.text import CharacterProperties, Paragraph, ParagraphProperties

from cannibal_hosts.files.xlsx.areas import Area
from templates.layout import look
from templates.layout.page import Page

Side = Literal["r", "t", "b"]

ROWS = 16  # That a chart covers.
WIDTH = 52  # Of the column that holds a chart, in digits.
_LINES: tuple[tuple[str, Any], ...] = ((look.NAVY, "solid"), (look.ORANGE, "sysDash"), (look.GREY, "sysDot"))
_MARKS = ((look.RED, "circle"), (look.GREEN, "diamond"))
_BARS = (look.NAVY, look.PALE_ORANGE)
_LABEL_CONTENTS = ("showVal", "showSerName", "showCatName", "showLegendKey", "showPercent", "showBubbleSize")
_LINE_WIDTH = 24_000  # In 12,700ths of a point.
_TITLE, _AXIS_TITLE, _LABEL = 1100, 900, 900  # Letter sizes, in hundredths of a point.


@dataclass(frozen=True)
class Axis:
    """A format with fixed decimals repeats its labels on a short scale (5.9, 6.0, 6.0, 6.1).

    So give one only to an axis that starts at 0 and runs to large numbers, or that has both its ends set.
    """

    title: str
    style: str = look.ANY
    low: float | None = 0
    high: float | None = None
    step: float | None = None
    log: bool = False


def share_axis(title: str) -> Axis:
    return Axis(title, look.WHOLE_PERCENT, 0, 1, step=0.2)


@dataclass(frozen=True)
class Data:
    """Columns of a page, with their names in the row ``header`` and ``rows`` values below."""

    page: Page
    header: int
    rows: int
    x: int
    ys: Sequence[int]

    def cells(self, column: int, *, named: bool = False) -> Reference:
        top = self.header if named else self.header + 1
        return Reference(self.page.sheet, column, top, column, self.header + self.rows)


@dataclass(frozen=True)
class Mark:
    """A point of one row, labelled with its column's name: to its right, on top or below."""

    point: Data
    side: Side = "r"


@dataclass(frozen=True)
class Chart:
    title: str
    data: Data
    x: Axis
    y: Axis
    marks: Sequence[Mark] = ()


def beside(page: Page, row: int, rows: int = ROWS) -> Area:
    """The place for a chart in a new column, to the right of all that the page has."""
    column = page.add_column(WIDTH)
    return Area(row, column, row + rows - 1, column)


def lines(page: Page, place: Area, chart: Chart) -> None:
    drawn = ScatterChart(scatterStyle="lineMarker")
    data = chart.data
    for column, (colour, dash) in zip(data.ys, _LINES, strict=False):
        series = SeriesFactory(data.cells(column, named=True), data.cells(data.x), title_from_data=True)
        drawn.series.append(_as_line(series, colour, dash))
    for mark, manner in zip(chart.marks, _MARKS, strict=False):
        drawn.series.append(_marked(mark, *manner))
    _finish(drawn, page, place, chart)


def _marked(mark: Mark, colour: str, symbol: str) -> Any:
    point = mark.point
    series = SeriesFactory(point.cells(point.ys[0], named=True), point.cells(point.x), title_from_data=True)
    series.smooth = False  # Else Calc smooths every line of the chart.
    series.marker.symbol = symbol
    series.marker.size = 10
    series.marker.graphicalProperties = GraphicalProperties(solidFill=colour)
    series.graphicalProperties.solidFill = colour  # Calc takes a marker's colour from here.
    series.graphicalProperties.line = LineProperties(noFill=True)
    series.dLbls = _labels("showSerName", mark.side)
    return series


def bars(page: Page, place: Area, chart: Chart, *, level: bool = False) -> None:
    """With ``level`` the last column is a line across them, which the title names, and each has its value."""
    drawn = BarChart(gapWidth=60)
    data = chart.data
    for column, colour in zip(data.ys[:-1] if level else data.ys, _BARS, strict=False):
        series = _by_category(data, column)
        series.graphicalProperties.solidFill = colour
        series.invertIfNegative = False
        if level:
            series.graphicalProperties.solidFill = look.PALE_BLUE  # The line and the figures show on it.
            series.dLbls = _labels("showVal", "inBase")
        drawn.series.append(series)
    _finish(drawn, page, place, chart)
    drawn.x_axis.scaling.min = None  # Categories have no scale.
    if level:
        across = LineChart()
        across.series.append(_as_line(_by_category(data, data.ys[-1]), *_LINES[1]))
        drawn += across
        drawn.legend = None


def _by_category(data: Data, column: int) -> Any:
    series = SeriesFactory(data.cells(column, named=True), title_from_data=True)
    series.cat = AxDataSource(strRef=StrRef(f=str(data.cells(data.x))))
    return series


def _as_line(series: Any, colour: str, dash: Any) -> Any:
    series.smooth = False
    series.marker.symbol = "none"
    series.graphicalProperties.line = LineProperties(solidFill=colour, prstDash=dash, w=_LINE_WIDTH)
    return series


def _labels(what: str, position: Any) -> DataLabelList:
    shown: dict[str, Any] = {name: name == what for name in _LABEL_CONTENTS}
    return DataLabelList(dLblPos=position, txPr=_small_letters(bold=True), **shown)


def _finish(drawn: Any, page: Page, place: Area, chart: Chart) -> None:
    _entitle(drawn, chart.title, _TITLE, bold=True)
    _set_axis(drawn.x_axis, chart.x, "b")
    _set_axis(drawn.y_axis, chart.y, "l")
    drawn.x_axis.majorGridlines = None
    drawn.y_axis.majorGridlines.spPr = GraphicalProperties(ln=LineProperties(solidFill=look.GRID))
    if len(chart.data.ys) > 1:
        drawn.legend.position = "b"
        marks = range(len(chart.data.ys), len(drawn.series))
        drawn.legend.legendEntry = [LegendEntry(idx=mark, delete=True) for mark in marks]
        drawn.legend.txPr = _small_letters()
    else:
        drawn.legend = None
    drawn.roundedCorners = False
    drawn.varyColors = False
    # The markers count from 0, so the second one stands just past the last cell.
    corners = (
        AnchorMarker(col=place.left - 1, row=place.top - 1),
        AnchorMarker(col=place.right, row=place.bottom),
    )
    drawn.anchor = TwoCellAnchor("oneCell", *corners)
    page.sheet.add_chart(drawn)


def _set_axis(axis: Any, wanted: Axis, side: Literal["b", "l"]) -> None:
    _entitle(axis, wanted.title, _AXIS_TITLE, bold=False)
    axis.delete = False
    axis.axPos = side
    axis.tickLblPos = "low"
    axis.txPr = _small_letters()
    axis.number_format = wanted.style
    axis.numFmt.sourceLinked = False
    axis.scaling.min = wanted.low
    axis.scaling.max = wanted.high
    if wanted.step:
        axis.majorUnit = wanted.step
    axis.scaling.logBase = 10 if wanted.log else None


def _entitle(owner: Any, text: str, size: int, *, bold: bool) -> None:
    owner.title = text
    owner.title.overlay = False
    owner.title.tx.rich.p[0].pPr = _lettering(size, bold=bold)


def _small_letters(*, bold: bool = False) -> RichText:
    return RichText(p=[Paragraph(pPr=_lettering(_LABEL, bold=bold), endParaRPr=CharacterProperties())])


def _lettering(size: int, *, bold: bool) -> ParagraphProperties:
    return ParagraphProperties(defRPr=CharacterProperties(sz=size, b=bold))
