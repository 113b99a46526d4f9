"""The survival workbook: Mangara's three policies and his improvement factors."""

from openpyxl import Workbook

from cannibal_core.limits import MAX_COMPONENTS, MAX_LINES
from templates import charts, examples, frame, look
from templates.charts import Axis, Data
from templates.frame import Printed
from templates.page import Answer, Input, Page, whole

_SYSTEM = "line_count,line_size,component_rate"
_POLICIES = {"NC": "no cannibalization", "MINUS": "no interruption", "PLUS": "short interruptions"}
_TIME = Axis("Time (hours)", low=0)
_STEPS = 40
_FOUR = "({},{},{},{})"
_RESTART = "It restarts with k-1 whole lines after one of them has failed. Equation {} gives our figure."


def workbook() -> bytes:
    start = frame.start(
        "Survival with cannibalization",
        "How much likelier is a system to last its mission if failed lines give up their good components?",
        "Type your system under Inputs. "
        "The model takes all components to be alike and interchangeable, with no repair.",
        f"{frame.MANGARA}, section 3",
    )
    start.answers(
        [
            *(
                Answer(
                    f"Survival: {words} ({policy})",
                    f"S_KN_{policy}({_SYSTEM},mission_time)",
                    "chance",
                    look.FINE_PERCENT,
                )
                for policy, words in _POLICIES.items()
            ),
            Answer("Failure under PLUS", f"F_KN({_SYSTEM},mission_time)", "chance", look.TINY),
            Answer(
                "Failure under NC over that under PLUS",
                f"Q_KN({_SYSTEM},mission_time)",
                "times as likely",
                look.FACTOR,
            ),
            *(
                Answer(f"Mean life: {words}", f'MTTF_KN({_SYSTEM},"{policy}")', "hours")
                for policy, words in _POLICIES.items()
            ),
        ]
    )
    start.inputs(
        [
            *examples.SURVIVAL,
            Input(
                "Length of the chart",
                "chart_time",
                40,
                "hours",
                "Your choice: some three mean lives show it all.",
            ),
        ]
    )
    start.lines(
        "NC: a failed line is left as it is.",
        "MINUS: its good components become spares, but the last working line may not be stopped to fit one.",
        "PLUS: the last line may be stopped briefly too.",
    )
    book = start.book
    curves = Page(
        book, "Curves", [8, 14, 14, 14, 14], "Survival over time", "The figures behind the chart on Start."
    )
    top, styles = curves.row, [look.ANY, look.TWO, *[look.FINE_PERCENT] * 3]
    curves.heading(["Step", "Time (hours)", *_POLICIES], styles)
    for step in range(_STEPS + 1):
        time = f"=chart_time*A{curves.row}/$A${top + 1 + _STEPS}"
        curves.record(
            [step, time, *(f"=S_KN_{policy}({_SYSTEM},$B{curves.row})" for policy in _POLICIES)], styles
        )
    charts.lines(
        start,
        "F17",
        "Survival under the three policies",
        Data(curves, top, _STEPS + 1, 2, [3, 4, 5]),
        _TIME,
        Axis("Chance of surviving", "0%", 0, 1),
    )
    _factors(book)
    frame.checks(
        book,
        [
            Printed(
                "Equation 11, integrated: two lines, PLUS", 0.5452, 4, f"S_KN_PLUS{_FOUR}", (2, 3, 0.1, 10)
            ),
            Printed("Equation 12: three lines, NC", 0.142, 4, f"S_KN_NC{_FOUR}", (3, 3, 0.1, 10)),
            Printed(
                "Equation 13, integrated: three lines, MINUS",
                0.3823,
                4,
                f"S_KN_MINUS{_FOUR}",
                (3, 3, 0.1, 10),
            ),
            examples.THREE_LINES,
            Printed(
                "Equation 16 at k = 3, integrated",
                0.532,
                3,
                f"S_KN_MINUS{_FOUR}",
                (3, 3, 0.1, 10),
                _RESTART.format(13),
            ),
            Printed(
                "Equation 17 at k = 3, integrated",
                0.899,
                3,
                f"S_KN_PLUS{_FOUR}",
                (3, 3, 0.1, 10),
                _RESTART.format(14),
            ),
        ],
        "The paper prints formulas but no values, so its column holds those formulas worked out as printed.",
    )
    return frame.finish(book, "Survival")


def _factors(book: Workbook) -> None:
    page = Page(
        book,
        "Factors",
        [28, 16, 16, 16, 16, 16, 2],
        "Improvement factors: Mangara's figures 6 to 10",
        "How many times likelier failure is under the first policy than under PLUS. "
        "The paper's text gives no inputs, so these are ours.",
        "Figures 9 and 10 differ from the paper's, which rest on its misprinted equations 16 and 17 "
        "(see Checks).",
    )
    page.inputs(
        [
            Input(
                "Lines in figures 9 and 10", "figure_lines", 5, "lines", "Your choice.", whole(1, MAX_LINES)
            ),
            Input(
                "Components in a line",
                "figure_size",
                3,
                "components",
                "Your choice.",
                whole(1, MAX_COMPONENTS),
            ),
            Input("Component failure rate", "figure_rate", 0.01, "per hour", "Your choice."),
        ]
    )
    figures = {
        6: (2, "NC"),
        7: (3, "NC"),
        8: (3, "MINUS"),
        9: ("=figure_lines", "NC"),
        10: ("=figure_lines", "MINUS"),
    }
    k, styles = page.row, [look.ANY, *[look.FACTOR] * 5]
    page.record(["Lines", *(lines for lines, _ in figures.values())], [look.ANY] * 6)
    page.record(["First policy", *(policy for _, policy in figures.values())], [look.ANY] * 6)
    page.heading(["Time (hours)", *(f"Figure {number}" for number in figures)], styles)
    for time in range(5, 201, 5):
        factors = (f"=Q_KN({c}${k},figure_size,figure_rate,$A{page.row},{c}${k + 1})" for c in "BCDEF")
        page.record([time, *factors], styles, [0])
    for row, (title, columns) in enumerate(
        {"No cannibalization against PLUS": [2, 3, 5], "MINUS against PLUS": [4, 6]}.items()
    ):
        times = Axis("Times as likely to fail (log scale)", "0E+0", log=True)
        charts.lines(
            page, f"H{5 + row * charts.ROWS}", title, Data(page, k + 2, 40, 1, columns), _TIME, times
        )
