"""The one look of all the workbooks."""

from openpyxl.styles import Alignment, Border, Font, PatternFill, Side

NAVY = "1F3864"
SERIES_COLOURS = (NAVY, "C55A11", "548235", "7F7F7F", "7030A0")
SERIES_DASHES = ("solid", "dash", "sysDot", "dashDot", "lgDash")

TEXT = Font(name="Calibri", size=11)
TITLE = Font(name="Calibri", size=16, bold=True, color=NAVY)
STRONG = Font(name="Calibri", size=11, bold=True)
HEADING = Font(name="Calibri", size=11, bold=True, color="FFFFFF")
NOTE = Font(name="Calibri", size=10, color="595959")
INPUT = Font(name="Calibri", size=11, color="0000FF")
ALARM = Font(bold=True, color="C00000")

HEADING_FILL = PatternFill("solid", fgColor=NAVY)
INPUT_FILL = PatternFill("solid", fgColor="FFF9E5")
ANSWER_FILL = PatternFill("solid", fgColor="E2EFDA")
DOWN_FILL = PatternFill("solid", bgColor="F8CBAD")
RULE = Border(bottom=Side("thin", color="D9D9D9"))

LEFT = Alignment(horizontal="left", vertical="center", indent=1)
RIGHT = Alignment(horizontal="right", vertical="center")
WRAPPED = Alignment(horizontal="left", vertical="center", wrap_text=True, indent=1)
WRAPPED_RIGHT = Alignment(horizontal="right", vertical="center", wrap_text=True)

WORDS, ANY, COUNT, MONEY = "words", "General", "#,##0", "#,##0.00"
PERCENT, FINE_PERCENT, TWO, FOUR, TINY = "0.0%", "0.00%", "#,##0.00", "0.0000", "0.00E+00"
FACTOR = "[<100000]#,##0.00;0.00E+00"
