"""Formulas that give text. None has an equals sign, so that one can go into another.

Numbers are worded by FIXED and ROUND. The format codes of TEXT change with the reader's language.
"""

from string import Formatter

from udfs.cells import text_of
from udfs.ordinary.recipe import quoted_text

OK = '"OK"'
#: What a sheet says while every check passes. Its alarm is raised by any other text.
ALL_WELL = "Master check: OK"


def sentence(template: str, **formulas: str) -> str:
    """The template, with a formula's value in each pair of braces. Without one, the braces hold a name.

    >>> sentence("Cut the wait to {days} days.", days=number("wait_needed", 1))
    '"Cut the wait to "&FIXED(wait_needed,1)&" days."'
    """
    pieces = []
    for text, field, _, _ in Formatter().parse(template):
        if text:
            pieces.append(quoted_text(text))
        if field:
            pieces.append(formulas.get(field, field))
    return "&".join(pieces)


def literal(value: float | str) -> str:
    return quoted_text(value) if isinstance(value, str) else text_of(float(value))


def number(formula: str, decimals: int = 0) -> str:
    return f"FIXED({formula},{decimals})"


def percent(formula: str) -> str:
    """62% or 94.7%."""
    return f'ROUND(100*{formula},1)&"%"'


def chance(formula: str) -> str:
    """A percentage that promises no more than there is: 99.97% is 99.9%, and never 100%."""
    return f'MIN(ROUNDDOWN(100*{formula}+1E-9,1),99.9)&"%"'


def day(formula: str) -> str:
    """A date as 2026-03-01."""
    return f'YEAR({formula})&"-"&RIGHT("0"&MONTH({formula}),2)&"-"&RIGHT("0"&DAY({formula}),2)'


def counted(formula: str, one: str, several: str) -> str:
    """1 move or 3 moves."""
    return f'{number(formula)}&IF({formula}=1," {one}"," {several}")'


def first_of(*cases: tuple[str, str], otherwise: str = OK) -> str:
    """The formula of the first case whose condition holds.

    >>> first_of(("a<0", '"low"'), ("a>9", '"high"'))
    'IF(a<0,"low",IF(a>9,"high","OK"))'
    """
    formula = otherwise
    for condition, then in reversed(cases):
        formula = f"IF({condition},{then},{formula})"
    return formula


def when(condition: str, formula: str) -> str:
    """Its text while the condition holds, and else none."""
    return f'IF({condition},{formula},"")'


def failures(messages: dict[str, str]) -> list[tuple[str, str]]:
    """Cases for ``first_of``, from conditions and what to say of each."""
    return [(condition, quoted_text(message)) for condition, message in messages.items()]


def explain(call: str) -> str:
    """EXPLAIN on the arguments of this call.

    >>> explain("ICC(price,rate)")
    'EXPLAIN("ICC",price,rate)'
    """
    name, _, arguments = call.partition("(")
    return f'EXPLAIN("{name}",{arguments}'
