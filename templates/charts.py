"""Native charts, with a title and a unit on each axis. Lines differ in their dashes as well as in colour."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from openpyxl.chart import BarChart, Reference, ScatterChart
from openpyxl.chart.data_source import AxDataSource, StrRef
from openpyxl.chart.series_factory import SeriesFactory
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.chart.text import RichText
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.text import CharacterProperties, Paragraph, ParagraphProperties

from templates import look
from templates.page import Page

ROWS = 17  # That a chart covers.


@dataclass(frozen=True)
class Axis:
    title: str
    style: str = look.ANY
    low: float | None = None
    high: float | None = None
    log: bool = False


@dataclass(frozen=True)
class Data:
    """Columns of a page, with their names in the row ``header`` and ``rows`` values below."""

    page: Page
    header: int
    rows: int
    x: int
    ys: Sequence[int]

    def cells(self, column: int, *, named: bool = False) -> Reference:
        return Reference(self.page.sheet, column, self.header + (not named), column, self.header + self.rows)


def lines(page: Page, anchor: str, title: str, data: Data, x: Axis, y: Axis) -> None:
    chart = ScatterChart(scatterStyle="lineMarker")
    for column, colour, dash in zip(data.ys, look.SERIES_COLOURS, look.SERIES_DASHES, strict=False):
        series = SeriesFactory(data.cells(column, named=True), data.cells(data.x), title_from_data=True)
        series.smooth, series.marker.symbol = False, "none"
        line = series.graphicalProperties.line
        line.solidFill, line.dashStyle, line.width = colour, dash, 24_000
        chart.series.append(series)
    _finish(chart, page, anchor, title, x, y)


def bars(page: Page, anchor: str, title: str, data: Data, x: Axis, y: Axis) -> None:
    chart = BarChart(gapWidth=60)
    for column, colour in zip(data.ys, (look.NAVY, "F4B183"), strict=False):
        series = SeriesFactory(data.cells(column, named=True), title_from_data=True)
        series.cat = AxDataSource(strRef=StrRef(f=str(data.cells(data.x))))
        series.graphicalProperties.solidFill, series.invertIfNegative = colour, False
        chart.series.append(series)
    _finish(chart, page, anchor, title, x, y)


def _finish(chart: Any, page: Page, anchor: str, title: str, x: Axis, y: Axis) -> None:
    _entitle(chart, title, 1200)
    for axis, wanted, side in ((chart.x_axis, x, "b"), (chart.y_axis, y, "l")):
        _entitle(axis, wanted.title, 1000)
        axis.delete, axis.axPos, axis.tickLblPos = False, side, "low"
        axis.number_format = wanted.style
        axis.numFmt.sourceLinked = False
        axis.scaling.min, axis.scaling.max, axis.scaling.logBase = (
            wanted.low,
            wanted.high,
            10 if wanted.log else None,
        )
        axis.txPr = RichText(p=[Paragraph(pPr=_lettering(900, bold=False), endParaRPr=CharacterProperties())])
    chart.x_axis.majorGridlines = None
    chart.y_axis.majorGridlines.spPr = GraphicalProperties(ln=LineProperties(solidFill="E3E3E3"))
    if len(chart.series) > 1:
        chart.legend.position = "b"
    else:
        chart.legend = None
    chart.width, chart.height, chart.roundedCorners, chart.varyColors = 14.5, 8.4, False, False
    page.sheet.add_chart(chart, anchor)


def _entitle(owner: Any, text: str, size: int) -> None:
    owner.title = text
    owner.title.overlay = False
    owner.title.tx.rich.p[0].pPr = _lettering(size, bold=size > 1000)


def _lettering(size: int, *, bold: bool) -> ParagraphProperties:
    return ParagraphProperties(defRPr=CharacterProperties(sz=size, b=bold))
