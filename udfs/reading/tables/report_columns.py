"""The headers of Air Force and Navy monthly reports: which figure each names, and in what unit.

They are built from a few words in any order, such as "NMCM Sched Hrs" or "Total Not Mission Capable Supply
(TNMCS) %", so they are reduced to their codes and not listed.
"""

import enum
import re
from dataclasses import dataclass
from functools import lru_cache

from cannibal_core.readiness.statuses import BOTH, MAINTENANCE, POSSESSED, STATUSES, SUPPLY
from udfs.reading.headers.columns import Column, Fit, Kind
from udfs.reading.headers.words import Header, split_words
from udfs.reading.table.account import Certainty
from udfs.reading.table.schema import Gap
from udfs.reading.table.table import Table
from udfs.reading.values.periods import HOUR


class Unit(enum.Enum):
    UNSTATED = enum.auto()
    HOURS = enum.auto()
    DAYS = enum.auto()
    RATE = enum.auto()  # A share or a percentage.


MONTH = "month"
CANNS_PER_HOURS, CANNS_PER_SORTIES, CANN_RATE = (
    "canns_per_100_hours",
    "canns_per_100_sorties",
    "bare_cann_rate",
)
#: For each column of status hours: its status, and whether it holds the airworthy hours that add to that
#: status.
STATUS_OF = {
    **{name: (name, False) for name in (SUPPLY, MAINTENANCE, BOTH)},
    **{f"{code.lower()}_hours": (code, False) for code in sorted(STATUSES) if code.isupper()},
    **{f"{code.lower()}a_hours": (code, True) for code in sorted(STATUSES) if "NMC" in code},
}

_PHRASES = [
    (r"\b(avg|mean)\b", "average"),
    (r"\b(number|no|num|count|of|the|for|due|to|down(time)?|only|alone|actual|qty)\b", " "),
    (r"\bcann?(s|ibali[sz](ations?|ed))?\b( (action|event)s?\b)?", "cann"),
    (r"\b(flight|flying|flt|fly) ?(hours?|hrs?|time)\b|\b(hours|hrs) flown\b|\bf ?hr?s?\b", "fh"),
    (r"\bfull?y? mission capable\b", "fmc"),
    (r"\b(not|non) mission capable\b", "nmc"),
    (r"\bpart(ial|ially|ly) mission capable\b", "pmc"),
    (r"\bmission capable\b", "mc"),
    (r"\b(maint|mx)\b", "maintenance"),
    (r"\b(both )?(supply (and )?maintenance|maintenance (and )?supply)\b", "both"),
    (r"\bnmcs (per |and )?pmcs\b|\bpmcs (per |and )?nmcs\b", "supply"),
    (r"\bnmcm (per |and )?pmcm\b|\bpmcm (per |and )?nmcm\b", "maintenance"),
    (r"\bnmcb (per |and )?pmcb\b|\bpmcb (per |and )?nmcb\b", "both"),
    (r"\b(equipment )?in service\b", "eis"),
    (r"(%|\bpercent|\bshare) (possessed|poss|eis)\b( hours| hrs| time)?", "%"),
]
#: In a status, each of these words is one letter of its code.
_LETTERS = {
    word: letter
    for letter, words in {
        "S": "supply scheduled sched sch s",
        "M": "maintenance m",
        "B": "both b",
        "U": "unscheduled unsched unsch uns u",
        "A": "airworthy flyable a",
    }.items()
    for word in words.split()
}
_UNITS = {
    word: unit
    for unit, words in {
        Unit.HOURS: "hours hour hrs hr h",
        Unit.DAYS: "days day d",
        Unit.RATE: "% rate rates percent percentage pct share",
    }.items()
    for word in words.split()
}
_HOURS_OR_RATE = {Unit.UNSTATED, Unit.HOURS, Unit.RATE}
_COUNT = {Unit.UNSTATED}
#: Each figure's names, without their spaces and units, and the units that it may be in.
_NAMES = {
    MONTH: (
        "month mon mth period date reportingperiod reportmonth reportingmonth yearmonth monthperyear fymonth",
        _COUNT,
    ),
    POSSESSED: ("possessed poss possession unitpossessed eis", {Unit.UNSTATED, Unit.HOURS}),
    SUPPLY: ("supply", _HOURS_OR_RATE),
    MAINTENANCE: ("maintenance", _HOURS_OR_RATE),
    BOTH: ("both", _HOURS_OR_RATE),
    "flight_hours": ("fh fhflown fhexecuted flown", {Unit.UNSTATED, Unit.HOURS}),
    "sorties": ("sorties sortiesflown flights", _COUNT),
    "canns": ("cann", _COUNT),
    CANN_RATE: ("cann", {Unit.RATE}),
    CANNS_PER_HOURS: ("cannper100fh cannper100 cann100fh", _HOURS_OR_RATE),
    CANNS_PER_SORTIES: ("cannper100sorties cann100sorties", {Unit.UNSTATED, Unit.RATE}),
    "demands": (
        "demands demand requisitions reqns requests supplydemands partsdemanded demandsreceived "
        "demandsplaced",
        _COUNT,
    ),
    "issues": ("issues issued filled fills supplyissues partsissued demandsfilled issuedfromstock", _COUNT),
    "ge": (
        "ge grosseffectiveness grosseff supplygrosseffectiveness grosssupplyeffectiveness "
        "grosssupplyeff supplygrosseff supplyeffectivenessgross issueeffectiveness supplyissueeffectiveness "
        "ie fill",
        {Unit.UNSTATED, Unit.RATE},
    ),
    "cwt": ("cwt acwt customerwait wait waitparts", {Unit.UNSTATED, Unit.HOURS, Unit.DAYS}),
}
_FILLER = ("total", "time", "in", "aircraft", "average")
_STATUS_CODE = re.compile(r"T?[FNP]?MC[SMBUA]{0,3}")
_BESIDE_THE_POINT = re.compile(
    r"goals?|standards?|std|targets?|plan(ned)?|delta|change|trend|ytd|cum.*|prior"
)
#: Words of down time, and of time that has nothing to do with it.
_DOWN_TIME = re.compile(
    r"supply|maintenance|awaiting|aw[pm]|micap|overlap|(un)?sched(uled)?|depot|phase|inspections?|repairs?|"
    r"other|grounded|mods?|tcto"
)
_OTHER_TIME = re.compile(
    r"fh|sorties?|asd|ute|utili[sz]ation|sim(ulator)?|man|mmh|labou?r|aborts?|breaks?|fix|repeat|recur|"
    r"effectiveness|eff|scheduling|cann|wait|cwt|response|mt[bt].+|year|fy|backorders?|cost"
)
_DEMANDS = re.compile(r"demand(s|ed)?|requisitions?|reqns?")


@dataclass(frozen=True, eq=False)
class _ReportColumn(Column):
    """Its header is known by its code. A status may be in hours or a rate, so no unit is refused here."""

    def rank(self, header: Header) -> tuple[Fit, int] | None:
        return (Fit.SYNONYM, 0) if _column_of(header.text) == self.name else None

    def takes(self, header: Header) -> bool:
        return True

    def factor(self, header: Header) -> float:
        """The h of "CWT h" is a unit here, though it has no brackets."""
        in_hours = self.kind is Kind.DAYS and not header.times and unit_of(header.text) is Unit.HOURS
        return super().factor(header) * (HOUR if in_hours else 1)

    def doubts(self, header: Header) -> list[str]:
        return []

    def unknown_remarks(self, header: Header) -> list[str]:
        return []


_STATUS_HELP = {
    "fmc_hours": "Full mission capable, in hours or as a rate. Required, or else mc_hours.",
    "mc_hours": "Mission capable, which may stand in for FMC.",
    SUPPLY: "Down for supply alone: NMCS and PMCS.",
    MAINTENANCE: "Down for maintenance alone: NMCM and PMCM.",
    BOTH: "Down for both: NMCB and PMCB. 0 if left out.",
}
COLUMNS = (
    _ReportColumn(MONTH, Kind.TEXT, "The month, or another name for the row."),
    _ReportColumn(POSSESSED, Kind.HOURS, "All the hours of all the aircraft. Required."),
    *(_ReportColumn(name, Kind.HOURS, help) for name, help in _STATUS_HELP.items()),
    _ReportColumn("flight_hours", Kind.HOURS, "The hours flown. Required."),
    _ReportColumn("canns", Kind.NUMBER, "The cannibalizations. Required, or else their rate."),
    _ReportColumn("demands", Kind.NUMBER, "The demands on supply."),
    _ReportColumn("issues", Kind.NUMBER, "How many of those were filled from stock."),
    _ReportColumn("ge", Kind.NUMBER, "In place of both: gross effectiveness, the second over the first."),
    _ReportColumn("cwt", Kind.DAYS, "The mean wait, in days, for a part that is not in stock. Required."),
    _ReportColumn("sorties", Kind.NUMBER, "The sorties flown."),
    _ReportColumn(CANNS_PER_HOURS, Kind.NUMBER, "Cannibalizations per 100 flight hours."),
    _ReportColumn(CANNS_PER_SORTIES, Kind.NUMBER, "Cannibalizations per 100 sorties."),
    _ReportColumn(CANN_RATE, Kind.NUMBER, "A rate that does not say what it is per, and is not used."),
    *(
        _ReportColumn(name, Kind.HOURS, "A status by its code, in hours or as a rate. A last a is airworthy.")
        for name in STATUS_OF
        if name not in _STATUS_HELP
    ),
)


def unit_of(text: str) -> Unit:
    units = {_UNITS[word] for word in _words(text) if word in _UNITS}
    return next((unit for unit in (Unit.RATE, Unit.DAYS, Unit.HOURS) if unit in units), Unit.UNSTATED)


@lru_cache(maxsize=4096)
def _column_of(text: str) -> str | None:
    """``None`` where the header names nothing that the report needs.

    >>> _column_of("Total Not Mission Capable Supply (TNMCS) %")
    'tnmcs_hours'
    """
    if text.strip().casefold() == "cann_rate":  # Our own name for it, which FMC_GOAL takes.
        return CANNS_PER_HOURS
    unit = unit_of(text)
    if whole := _name(_words(text), unit):
        return whole
    # A name may be followed by its own abbreviation.
    outside, bracket, inside = text.partition("(")
    first, second = _name(_words(outside), unit), _name(_words(inside), unit)
    return first if bracket and first == second else None


def looks_like_status(text: str) -> bool:
    """Whether a header that was not understood may hold hours that the model needs."""
    words = _words(text)
    counts_aircraft = "aircraft" in words and _UNITS.keys().isdisjoint(words)
    if counts_aircraft or _says(_BESIDE_THE_POINT, words):
        return False
    return any(word == "both" or _STATUS_CODE.fullmatch(word.upper()) for word in words)


def _may_be_down_time(text: str) -> bool:
    """Whether a header that was not understood speaks of down time, or of hours or a rate of nothing known.

    >>> [_may_be_down_time(text) for text in ("AWP", "S&M hours", "Simulator hours", "Aborts")]
    [True, True, False, False]
    """
    words = _words(text)
    if _says(_BESIDE_THE_POINT, words) or _says(_OTHER_TIME, words):
        return False
    has_unit = any(_UNITS.get(word) in (Unit.HOURS, Unit.RATE) for word in words)
    return has_unit or _says(_DOWN_TIME, words) or "down" in text.casefold()


def _may_be_demands(text: str) -> bool:
    words = _words(text)
    return _says(_DEMANDS, words) and not _says(_BESIDE_THE_POINT, words)


def _says(pattern: re.Pattern[str], words: list[str]) -> bool:
    return any(map(pattern.fullmatch, words))


def _words(text: str) -> list[str]:
    spaced = " ".join(word for word in split_words(text) if word.isalnum() or word == "%")
    for pattern, phrase in _PHRASES:
        spaced = " ".join(re.sub(pattern, phrase, spaced).split())
    return spaced.split()


def _name(words: list[str], unit: Unit) -> str | None:
    total = "total" in words
    counts_aircraft = "aircraft" in words and unit is Unit.UNSTATED  # "Possessed aircraft" is no hours.
    averaged = "average" in words and unit is not Unit.RATE  # Nor is "Average possessed".
    words = [word for word in words if word not in _UNITS and word not in _FILLER]
    if counts_aircraft or (averaged and "".join(words) not in _NAMES["cwt"][0].split()):
        return None
    if unit in _HOURS_OR_RATE and (status := _status(words, total)):
        return status
    squashed = "".join(words)
    if squashed == "cannper100" and unit is not Unit.HOURS:
        return CANN_RATE
    for name, (names, units) in _NAMES.items():
        if squashed in names.split() and unit in units:
            return name
    return None


def _status(words: list[str], total: bool) -> str | None:
    """The code comes first, wherever it stood: "Unscheduled NMCM" is NMCMU."""
    codes = [word.upper() for word in words if word not in _LETTERS]
    if len(codes) != 1 or not _STATUS_CODE.fullmatch(codes[0]):
        return None
    causes = [word for word in words if word in ("supply", "maintenance", "both")]
    others = [word for word in words if word in _LETTERS and word not in causes]
    code = codes[0] + "".join(_LETTERS[word] for word in causes + others)
    airworthy = code.endswith("A")
    code = code.removesuffix("A")
    if total and f"T{code}" in STATUSES:
        code = f"T{code}"
    if code in ("TNMC", "TPMC"):
        code = code[1:]
    name = f"{code.lower()}{'a' * airworthy}_hours"
    return name if name in STATUS_OF else None


def has_both_causes(table: Table) -> bool:
    """Whether supply and maintenance are given in every month, so that their sum tests a reading."""
    given = [
        name
        for name in STATUS_OF
        if table.has(name) and table.entries(table.positions[name]).counts.total() == len(table.rows)
    ]
    return all(
        any(code in name or name == cause for name in given)
        for code, cause in (("nmcs", SUPPLY), ("nmcm", MAINTENANCE))
    )


def _has_figures(table: Table, position: int) -> bool:
    return bool((table.entries(position).figures > 0).any())


def _lacks_a_cause(table: Table) -> bool:
    return not has_both_causes(table)


def _down_time(column: str) -> Gap:
    """A fit has no place for a warning. With both causes, their sum shows that no hours were missed."""
    return Gap(
        column,
        lambda table, position: _lacks_a_cause(table) and _may_be_down_time(table.header(position)),
        lambda table, position: (
            table.entries(position).are_amounts() and not _says(_OTHER_TIME, _words(table.header(position)))
        ),
        "or other down time",
        Certainty.ERROR,
        among=_has_figures,
        matters=_lacks_a_cause,
    )


GAPS = (
    Gap(
        "demands",
        lambda table, position: len(table.rows) > 1 and _may_be_demands(table.header(position)),
        why="which would weigh the months",
        hinted=Certainty.ERROR,
        among=_has_figures,
    ),
    _down_time(BOTH),
    _down_time(MAINTENANCE),
    _down_time(SUPPLY),
)
