"""The one look of all the workbooks."""

from copy import copy

from openpyxl.styles import Alignment, Border, Font, PatternFill, Protection, Side

NAVY, ORANGE, GREEN, GREY, RED = "1F3864", "C55A11", "548235", "7F7F7F", "C00000"
PALE_ORANGE, PALE_BLUE, GRID = "F4B183", "B4C7E7", "E3E3E3"
LIST_TAB = "FFD966"  # The tab of a sheet that takes a list.

TEXT = Font(name="Calibri", size=11)
TITLE = Font(name="Calibri", size=16, bold=True, color=NAVY)
STRONG = Font(name="Calibri", size=11, bold=True)
HEADING = Font(name="Calibri", size=11, bold=True, color="FFFFFF")
NOTE = Font(name="Calibri", size=10, color="595959")
INPUT = Font(name="Calibri", size=11, color="0000FF")
LINK = Font(name="Calibri", size=11, underline="single", color=NAVY)
PASSED = Font(name="Calibri", size=11, bold=True, color="375623")
NOTICE = Font(name="Calibri", size=10, bold=True, color=ORANGE)
ALARM = Font(bold=True, color=RED)

HEADING_FILL = PatternFill("solid", fgColor=NAVY)
INPUT_FILL = PatternFill("solid", fgColor="FFF9E5")
ANSWER_FILL = PatternFill("solid", fgColor="E2EFDA")
UNPRINTED_FILL = PatternFill("solid", fgColor="F2F2F2")
# Conditional formats take a fill's colour from its background.
DOWN_FILL = PatternFill("solid", bgColor="F8CBAD")
UNLOCKED = Protection(locked=False)
RULE = Border(bottom=Side("thin", color="D9D9D9"))

LEFT = Alignment(horizontal="left", vertical="center", indent=1)
RIGHT = Alignment(horizontal="right", vertical="center")
WRAPPED = Alignment(horizontal="left", vertical="center", wrap_text=True, indent=1)
WRAPPED_RIGHT = Alignment(horizontal="right", vertical="center", wrap_text=True)
SHRUNK = Alignment(horizontal="left", vertical="center", shrink_to_fit=True, indent=1)
SHRUNK_RIGHT = Alignment(horizontal="right", vertical="center", shrink_to_fit=True)

# A cell's style is WORDS, which are set left, or a number format, which is set right.
WORDS, ANY, COUNT, MONEY, DATE = "words", "General", "#,##0", "#,##0.00", "yyyy-mm-dd"
ONE, TWO, FOUR, TINY = "#,##0.0", "#,##0.00", "0.0000", "0.00E+00"
WHOLE_PERCENT, PERCENT, FINE_PERCENT = "0%", "0.0%", "0.00%"
FACTOR = "[<100000]#,##0.00;0.00E+00"

#: The column widths that fit a screen of 1366 pixels. Calc leaves 1,267 for cells, and draws 7.85 for each
#: unit of width. Excel draws 7.
SCREEN_WIDTH = 161


def sized(font: Font, points: float) -> Font:
    resized = copy(font)
    resized.size = points
    return resized
