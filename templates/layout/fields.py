"""What a builder declares: inputs with their rules, and answers."""

import textwrap
from dataclasses import dataclass
from typing import Literal

from openpyxl.worksheet.datavalidation import DataValidation

from templates.layout import look

_PROMPT_WIDTH = 45  # Calc does not wrap a prompt by itself.


@dataclass(frozen=True)
class Rule:
    """What may be typed in a cell. ``first`` and ``second`` are its bounds, or ``first`` is its list.

    One that is not ``strict`` only offers its list.
    """

    kind: Literal["decimal", "whole", "list", "textLength", "date"]
    first: str
    second: str | None
    words: str
    strict: bool = True

    def validation(self, prompt: str = "") -> DataValidation:
        """``prompt`` shows while the cell is selected."""
        return DataValidation(
            type=self.kind,
            operator=None if self.kind == "list" else "between",
            formula1=self.first,
            formula2=self.second,
            allow_blank=True,
            showErrorMessage=self.strict,
            errorTitle="Not a valid input",
            error=f"Type {self.words}.",
            showInputMessage=bool(prompt),
            prompt=textwrap.fill(prompt, _PROMPT_WIDTH) or None,
        )


def one_of(*choices: str) -> Rule:
    return Rule("list", f'"{",".join(choices)}"', None, " or ".join(choices))


def choice_from(name: str, words: str) -> Rule:
    """A drop-down of the cells of this name. A check, and not the rule, refuses what is not among them."""
    return Rule("list", name, None, words, strict=False)


def whole(low: int, high: int) -> Rule:
    return Rule("whole", str(low), str(high), f"a whole number from {low:,} to {high:,}")


SHARE = Rule("decimal", "0", "1", "a share from 0% to 100%")
AMOUNT = Rule("decimal", "0", "1E+15", "a number, 0 or more")
LAST_DAY = "2958465"  # The serial number of a spreadsheet's last day.
DAY = Rule("date", "1", LAST_DAY, "a date")
SHORT_TEXT = Rule("textLength", "0", "255", "up to 255 characters")
YES_NO = one_of("yes", "no")


@dataclass(frozen=True)
class Input:
    """``name`` is its defined name, and ``note`` says where a planner finds it."""

    label: str
    name: str
    value: float | str | None
    unit: str
    note: str
    rule: Rule = AMOUNT
    style: str = look.ANY


@dataclass(frozen=True)
class Answer:
    """``formula`` has no equals sign.

    Without a ``note`` it must be one call of our functions, and EXPLAIN on that call stands beside it.
    """

    label: str
    formula: str
    unit: str
    style: str = look.TWO
    name: str = ""
    note: str = ""
