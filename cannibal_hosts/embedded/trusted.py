"""The list of what is trusted: each of Excel's functions, with the arguments for which we agree with Excel.

A function that is not here is not trusted, nor are other arguments, nor the cases for which a body raises
``Untrusted``. Every entry needs its evidence in tests/hosts/embedded/, and a test sees to that.
"""

import math
from collections.abc import Callable
from decimal import ROUND_CEILING, ROUND_DOWN, ROUND_FLOOR, ROUND_HALF_UP, ROUND_UP
from functools import partial

from cannibal_hosts.embedded import operators
from cannibal_hosts.embedded.builtins import (
    arithmetic,
    criteria,
    dates,
    formats,
    logic,
    lookups,
    references,
    statistics,
    text,
    totals,
)
from cannibal_hosts.embedded.rules import (
    ANY,
    ARRAY,
    BLOCK,
    FLAG,
    FORCED_ARRAY,
    FORCED_BLOCK,
    MOST_ARGUMENTS,
    NEW_ARRAY,
    NEW_BLOCK,
    NEW_VALUES,
    NO_ERROR,
    NUMBER,
    ONE_CELL_ONLY,
    PLAIN_NUMBER,
    PLAIN_WHOLE,
    REFERENCE,
    TEXT,
    VALUES,
    WHEN_FILLING_CELLS,
    WHOLE,
    Choice,
    Many,
    One,
    Rule,
)
from cannibal_hosts.embedded.values import NA, cell_text
from cannibal_hosts.files.xlsx.book import Book
from cannibal_hosts.files.xlsx.sheet import ErrorValue, Sheet, is_on

#: These give another value at each calculation, or on each PC. No engine is to replace their stored value.
VOLATILE = frozenset({"TODAY", "NOW", "RAND", "RANDBETWEEN", "RANDARRAY", "CELL", "INFO"})

LETTERS = One(text.countable)
NUMBERS = Many(totals.numbers_in)
_LARGEST_MEAN = 10_000  # Beyond it, the logarithms of a Poisson chance cancel to fewer than 10 digits.
_CONDITION: list[One | Many] = [REFERENCE, ANY]
_MOST_PERIODS = 10_000  # Of a loan, and
_LEAST_RATE = 1e-5  # its least rate: beyond these, the order of the arithmetic shows in the result.
_LARGEST_COUNT = 1000  # The distributions have been compared with mpmath's up to here,
_FARTHEST_TAIL = 5  # and the normal one to this many standard deviations.


def setting_against(book: Book, sheet: Sheet) -> str | None:
    """Why no formula of a sheet is trusted, if none is.

    Both date systems are trusted. So are manual calculation and iteration, since no circular formula is.
    """
    if book.setting("calcPr", "fullPrecision") in ("0", "false"):
        return 'the workbook is set to "precision as displayed"'
    if is_on(sheet.setting("transitionEvaluation")):
        return "its sheet is set to calculate as Lotus 1-2-3 does"
    return None


def _of_numbers(summary: Callable[[list[float]], float]) -> Rule:
    return Rule(lambda *values: summary(totals.numbers_in(*values)), [VALUES], repeated=[VALUES])


def _of_flags(summary: Callable[[list[bool]], bool]) -> Rule:
    return Rule(lambda *values: summary(totals.flags_in(*values)), [VALUES], repeated=[VALUES])


def _is(kind: type) -> Rule:
    return Rule(lambda value: type(value) is kind, [ANY])


def _real(function: Callable[[float], float]) -> Rule:
    return Rule(arithmetic.real(function), [NUMBER])


def _round(way: str) -> Rule:
    return Rule(arithmetic.rounding(way), [NUMBER, WHOLE], skipped={1: 0.0})


def _loan(name: str, function: Callable[..., float]) -> Rule:
    def domain(rate: float, periods: float, _amount: float, _other: float = 0, when: float = 0) -> bool:
        return (rate == 0 or _LEAST_RATE <= rate <= 1) and 1 <= periods <= _MOST_PERIODS and when in (0, 1)

    return Rule(
        statistics.within(domain, function, name), [NUMBER] * 3, [NUMBER] * 2, skipped={2: 0.0, 3: 0.0}
    )


def _is_some_of(some: float, count: float) -> bool:
    return some.is_integer() and count.is_integer() and 0 <= some <= count <= _LARGEST_COUNT


def _is_size(*numbers: float) -> bool:
    return all(0 < number <= _LARGEST_COUNT for number in numbers)


def _is_near(x: float, mean: float = 0, sd: float = 1) -> bool:
    return sd > 0 and abs(x - mean) <= _FARTHEST_TAIL * sd


def _is_chance(chance: float) -> bool:
    return 1e-6 < chance < 1 - 1e-6


LOGIC: dict[str, Rule | Choice] = {
    "IF": Choice(logic.if_, range(2, 4)),
    "IFERROR": Choice(logic.if_error, range(2, 3)),
    "IFNA": Choice(logic.if_na, range(2, 3)),
    "IFS": Choice(logic.ifs, range(2, MOST_ARGUMENTS, 2)),
    "CHOOSE": Choice(logic.choose, range(2, MOST_ARGUMENTS + 1)),
    "SWITCH": Choice(logic.switch, range(3, MOST_ARGUMENTS)),
    "AND": _of_flags(all),
    "OR": _of_flags(any),
    "NOT": Rule(lambda flag: not flag, [FLAG]),
    "TRUE": Rule(lambda: True, []),
    "FALSE": Rule(lambda: False, []),
    "NA": Rule(lambda: NA, []),
    "ISBLANK": _is(type(None)),
    "ISNUMBER": _is(float),
    "ISTEXT": _is(str),
    "ISLOGICAL": _is(bool),
    "ISERROR": _is(ErrorValue),
    "ISNONTEXT": Rule(lambda value: not isinstance(value, str), [ANY]),
    "ISNA": Rule(lambda value: value == NA, [ANY]),
    "ISERR": Rule(lambda value: isinstance(value, ErrorValue) and value != NA, [ANY]),
    "ISEVEN": Rule(lambda number: number % 2 == 0, [PLAIN_WHOLE], arrays_in=ONE_CELL_ONLY),
    "ISODD": Rule(lambda number: number % 2 == 1, [PLAIN_WHOLE], arrays_in=ONE_CELL_ONLY),
    "ERROR.TYPE": Rule(logic.error_type, [ANY]),
    "N": Rule(logic.number_or_zero, [ANY], arrays_in=ONE_CELL_ONLY),
    "T": Rule(lambda value: value if isinstance(value, str) else "", [NO_ERROR], arrays_in=ONE_CELL_ONLY),
}

ARITHMETIC = {
    "ROUND": _round(ROUND_HALF_UP),
    "ROUNDUP": _round(ROUND_UP),
    "ROUNDDOWN": _round(ROUND_DOWN),
    "TRUNC": Rule(arithmetic.rounding(ROUND_DOWN), [NUMBER], [WHOLE]),
    "INT": Rule(arithmetic.rounding(ROUND_FLOOR), [NUMBER]),
    "CEILING": Rule(arithmetic.to_multiple(ROUND_CEILING), [NUMBER, NUMBER]),
    "FLOOR": Rule(arithmetic.to_multiple(ROUND_FLOOR), [NUMBER, NUMBER]),
    "CEILING.MATH": Rule(arithmetic.to_multiple(ROUND_CEILING), [NUMBER], [NUMBER]),
    "FLOOR.MATH": Rule(arithmetic.to_multiple(ROUND_FLOOR), [NUMBER], [NUMBER]),
    "MROUND": Rule(arithmetic.to_multiple(ROUND_HALF_UP), [PLAIN_NUMBER] * 2, arrays_in=ONE_CELL_ONLY),
    "EVEN": Rule(arithmetic.to_parity(0), [NUMBER]),
    "ODD": Rule(arithmetic.to_parity(1), [NUMBER]),
    "MOD": Rule(arithmetic.mod, [NUMBER, NUMBER]),
    "QUOTIENT": Rule(arithmetic.quotient, [PLAIN_NUMBER] * 2, arrays_in=ONE_CELL_ONLY),
    "POWER": Rule(operators.power, [NUMBER, NUMBER]),
    "FACT": Rule(arithmetic.factorial, [WHOLE]),
    "PI": Rule(lambda: math.pi, []),
    "ABS": _real(abs),
    "SIGN": _real(arithmetic.sign),
    "SQRT": _real(math.sqrt),
    "EXP": _real(math.exp),
    "LN": _real(math.log),
    "LOG10": _real(math.log10),
    "LOG": Rule(arithmetic.real(arithmetic.log), [NUMBER], [NUMBER]),
    "RADIANS": _real(math.radians),
    "DEGREES": _real(math.degrees),
    "SIN": Rule(arithmetic.circular(math.sin), [NUMBER], site=True),
    "COS": Rule(arithmetic.circular(math.cos), [NUMBER], site=True),
    "TAN": Rule(arithmetic.circular(math.tan), [NUMBER], site=True),
    "ASIN": _real(math.asin),
    "ACOS": _real(math.acos),
    "ATAN": _real(math.atan),
    "ATAN2": Rule(arithmetic.atan2, [NUMBER, NUMBER]),
    "SINH": _real(math.sinh),
    "COSH": _real(math.cosh),
    "TANH": _real(math.tanh),
}

TOTALS = {
    "SUM": _of_numbers(totals.total),
    "AVERAGE": _of_numbers(totals.mean),
    "MAX": _of_numbers(totals.largest),
    "MIN": _of_numbers(totals.smallest),
    "PRODUCT": _of_numbers(totals.product),
    "SUMSQ": _of_numbers(totals.sum_of_squares),
    "COUNT": Rule(totals.count, [VALUES], repeated=[VALUES]),
    "COUNTA": Rule(totals.count_filled, [VALUES], repeated=[VALUES]),
    "COUNTBLANK": Rule(totals.count_blank, [REFERENCE]),
    "SUBTOTAL": Rule(totals.subtotal, [WHOLE, REFERENCE], repeated=[REFERENCE], arrays_in=ONE_CELL_ONLY),
    "SUMPRODUCT": Rule(totals.sum_of_products, [FORCED_ARRAY], repeated=[FORCED_ARRAY]),
    "MMULT": Rule(totals.matrix_product, [FORCED_ARRAY, FORCED_ARRAY]),
    "LARGE": Rule(partial(totals.kth, from_top=True), [ARRAY, NUMBER]),
    "SMALL": Rule(partial(totals.kth, from_top=False), [ARRAY, NUMBER]),
    "RANK": Rule(totals.rank, [ANY, REFERENCE], [FLAG]),
    "COUNTIF": Rule(criteria.count_ifs, _CONDITION),
    "COUNTIFS": Rule(criteria.count_ifs, _CONDITION, repeated=_CONDITION),
    "SUMIF": Rule(criteria.where(totals.total), _CONDITION, [REFERENCE]),
    "AVERAGEIF": Rule(criteria.where(totals.mean), _CONDITION, [REFERENCE]),
    "SUMIFS": Rule(criteria.where_all(totals.total), [REFERENCE, *_CONDITION], repeated=_CONDITION),
    "AVERAGEIFS": Rule(criteria.where_all(totals.mean), [REFERENCE, *_CONDITION], repeated=_CONDITION),
    "MAXIFS": Rule(criteria.where_all(totals.largest), [REFERENCE, *_CONDITION], repeated=_CONDITION),
    "MINIFS": Rule(criteria.where_all(totals.smallest), [REFERENCE, *_CONDITION], repeated=_CONDITION),
}

#: Each one's body, its arguments, and the values of those for which it is trusted.
_DISTRIBUTIONS: dict[str, tuple[Callable[..., float], list[One], Callable[..., bool]]] = {
    "COMBIN": (statistics.combinations, [NUMBER] * 2, lambda n, k: _is_some_of(k, n)),
    "GAMMALN": (statistics.log_gamma, [NUMBER], _is_size),
    "BINOMDIST": (
        statistics.binomial,
        [*[NUMBER] * 3, FLAG],
        lambda k, n, p, _: _is_some_of(k, n) and 0 <= p <= 1,
    ),
    "POISSON": (
        statistics.poisson,
        [WHOLE, NUMBER, FLAG],
        lambda k, mean, _: k >= 0 and 0 < mean <= _LARGEST_MEAN,
    ),
    "EXPONDIST": (
        statistics.exponential,
        [NUMBER, NUMBER, FLAG],
        lambda x, rate, _: x > 0 and rate * x > _LEAST_RATE,
    ),
    "GAMMADIST": (
        statistics.gamma,
        [*[NUMBER] * 3, FLAG],
        lambda x, shape, scale, _: scale > 0 and _is_size(x / scale, shape),
    ),
    "NORMSDIST": (lambda z: statistics.normal(z, 0, 1, True), [NUMBER], _is_near),
    "NORM.S.DIST": (
        lambda z, flag: statistics.normal(z, 0, 1, flag),
        [NUMBER, FLAG],
        lambda z, _: _is_near(z),
    ),
    "NORMDIST": (statistics.normal, [*[NUMBER] * 3, FLAG], lambda x, mean, sd, _: _is_near(x, mean, sd)),
    "NORMSINV": (statistics.normal_quantile, [NUMBER], _is_chance),
    "NORMINV": (statistics.normal_quantile, [NUMBER] * 3, lambda p, _mean, sd: _is_chance(p) and sd > 0),
}

STATISTICS = {
    "STDEV": _of_numbers(partial(statistics.deviation, of_sample=True)),
    "STDEVP": _of_numbers(partial(statistics.deviation, of_sample=False)),
    "VAR": _of_numbers(partial(statistics.variance, of_sample=True)),
    "VARP": _of_numbers(partial(statistics.variance, of_sample=False)),
    "MEDIAN": _of_numbers(partial(statistics.percentile, share=0.5)),
    "PERCENTILE": Rule(statistics.percentile, [NUMBERS, NUMBER]),
    "QUARTILE": Rule(
        lambda numbers, quarters: statistics.percentile(numbers, quarters / 4), [NUMBERS, WHOLE]
    ),
    **{
        name: Rule(statistics.within(domain, body, name), arguments)
        for name, (body, arguments, domain) in _DISTRIBUTIONS.items()
    },
    "PMT": _loan("PMT", statistics.payment),
    "PV": _loan("PV", statistics.present_value),
    "FV": _loan("FV", statistics.future_value),
}

LOOKUPS = {
    "MATCH": Rule(lookups.match, [NO_ERROR, ARRAY], [NUMBER], skipped={2: 0.0}),
    "VLOOKUP": Rule(
        lookups.vlookup, [NO_ERROR, BLOCK, WHOLE], [FLAG], skipped={3: False}, arrays_in=WHEN_FILLING_CELLS
    ),
    "HLOOKUP": Rule(
        lookups.hlookup, [NO_ERROR, BLOCK, WHOLE], [FLAG], skipped={3: False}, arrays_in=WHEN_FILLING_CELLS
    ),
    "LOOKUP": Rule(lookups.lookup, [NO_ERROR, FORCED_BLOCK], [FORCED_BLOCK]),
    "XMATCH": Rule(lookups.xmatch, [NO_ERROR, NEW_ARRAY], [WHOLE, WHOLE], skipped={2: 0.0}),
    "XLOOKUP": Rule(
        lookups.xlookup,
        [NO_ERROR, NEW_ARRAY, NEW_BLOCK],
        [ANY, WHOLE, WHOLE],
        skipped={3: NA, 4: 0.0},
        arrays_in=WHEN_FILLING_CELLS,
    ),
    "INDEX": Rule(
        references.index,
        [FORCED_BLOCK, WHOLE],
        [WHOLE],
        skipped={1: 0.0, 2: 0.0},
        arrays_in=WHEN_FILLING_CELLS,
        at_once=references.index_all,
    ),
    "OFFSET": Rule(
        references.offset,
        [REFERENCE, WHOLE, WHOLE],
        [ANY, ANY],
        skipped={1: 0.0, 2: 0.0, 3: references.SAME, 4: references.SAME},
        arrays_in=ONE_CELL_ONLY,
    ),
    "INDIRECT": Rule(references.indirect, [TEXT], arrays_in=ONE_CELL_ONLY, site=True),
    "ANCHORARRAY": Rule(references.spill, [REFERENCE]),
    "ROW": Rule(references.row, [], [REFERENCE], site=True),
    "COLUMN": Rule(references.column, [], [REFERENCE], site=True),
    "ROWS": Rule(lambda block: float(references.shape_of(block)[0]), [FORCED_BLOCK]),
    "COLUMNS": Rule(lambda block: float(references.shape_of(block)[1]), [FORCED_BLOCK]),
    "TRANSPOSE": Rule(references.transpose, [ARRAY], site=True),
}

TEXTS = {
    "CONCATENATE": Rule(lambda *texts: cell_text("".join(texts)), [TEXT], repeated=[TEXT]),
    "CONCAT": Rule(partial(text.join, "", False), [NEW_VALUES], repeated=[NEW_VALUES]),
    "TEXTJOIN": Rule(text.join, [TEXT, FLAG, NEW_VALUES], repeated=[NEW_VALUES], arrays_in=ONE_CELL_ONLY),
    "LEN": Rule(lambda letters: float(len(letters)), [LETTERS]),
    "LEFT": Rule(text.left, [LETTERS], [WHOLE]),
    "RIGHT": Rule(text.right, [LETTERS], [WHOLE]),
    "MID": Rule(text.mid, [LETTERS, WHOLE, WHOLE]),
    "REPLACE": Rule(text.replace, [LETTERS, WHOLE, WHOLE, TEXT]),
    "FIND": Rule(text.find, [LETTERS, LETTERS], [WHOLE]),
    "SEARCH": Rule(text.search, [LETTERS, LETTERS], [WHOLE]),
    "SUBSTITUTE": Rule(text.substitute, [TEXT, TEXT, TEXT], [WHOLE]),
    "TRIM": Rule(text.trim, [TEXT]),
    "UPPER": Rule(text.upper, [TEXT]),
    "LOWER": Rule(text.lower, [TEXT]),
    "PROPER": Rule(text.proper, [TEXT]),
    "EXACT": Rule(lambda left, right: left == right, [TEXT, TEXT]),
    "REPT": Rule(text.repeat, [TEXT, WHOLE]),
    "CHAR": Rule(text.character, [WHOLE]),
    "VALUE": Rule(text.value, [ANY]),
    "TEXT": Rule(formats.text, [NO_ERROR, TEXT], site=True),
    "FIXED": Rule(formats.fixed, [NUMBER], [WHOLE, FLAG]),
}

DATES = {
    "DATE": Rule(dates.date, [WHOLE] * 3, site=True),
    "YEAR": Rule(partial(dates.date_part, name="year"), [NUMBER], site=True),
    "MONTH": Rule(partial(dates.date_part, name="month"), [NUMBER], site=True),
    "DAY": Rule(partial(dates.date_part, name="day"), [NUMBER], site=True),
    "WEEKDAY": Rule(dates.weekday, [NUMBER], [WHOLE], site=True),
    "DAYS": Rule(dates.days, [NUMBER, NUMBER], site=True),
    "EDATE": Rule(dates.months_later, [PLAIN_NUMBER, PLAIN_WHOLE], arrays_in=ONE_CELL_ONLY, site=True),
    "EOMONTH": Rule(dates.end_of_month, [PLAIN_NUMBER, PLAIN_WHOLE], arrays_in=ONE_CELL_ONLY, site=True),
    "NETWORKDAYS": Rule(dates.working_days, [PLAIN_NUMBER] * 2, [VALUES], arrays_in=ONE_CELL_ONLY, site=True),
    "WORKDAY": Rule(
        dates.working_day, [PLAIN_NUMBER, PLAIN_WHOLE], [VALUES], arrays_in=ONE_CELL_ONLY, site=True
    ),
    "DATEDIF": Rule(dates.between, [NUMBER, NUMBER, TEXT], site=True),
    "WEEKNUM": Rule(dates.week_number, [PLAIN_NUMBER], [PLAIN_WHOLE], arrays_in=ONE_CELL_ONLY, site=True),
    "ISOWEEKNUM": Rule(
        lambda site, serial: float(dates.day_of(site, serial).isocalendar().week), [NUMBER], site=True
    ),
    "TIME": Rule(dates.time, [WHOLE] * 3),
    "HOUR": Rule(lambda serial: float(dates.time_of(serial).hour), [NUMBER]),
    "MINUTE": Rule(lambda serial: float(dates.time_of(serial).minute), [NUMBER]),
    "SECOND": Rule(lambda serial: float(dates.time_of(serial).second), [NUMBER]),
}

#: Excel 2010's names for the same functions.
RENAMED = {
    "STDEV.S": "STDEV",
    "STDEV.P": "STDEVP",
    "VAR.S": "VAR",
    "VAR.P": "VARP",
    "RANK.EQ": "RANK",
    "PERCENTILE.INC": "PERCENTILE",
    "QUARTILE.INC": "QUARTILE",
    "POISSON.DIST": "POISSON",
    "BINOM.DIST": "BINOMDIST",
    "EXPON.DIST": "EXPONDIST",
    "GAMMA.DIST": "GAMMADIST",
    "NORM.DIST": "NORMDIST",
    "NORM.INV": "NORMINV",
    "NORM.S.INV": "NORMSINV",
}

TRUSTED: dict[str, Rule | Choice] = {
    **LOGIC,
    **ARITHMETIC,
    **TOTALS,
    **STATISTICS,
    **LOOKUPS,
    **TEXTS,
    **DATES,
}
TRUSTED |= {new: TRUSTED[old] for new, old in RENAMED.items()}
