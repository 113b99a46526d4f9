"""The words that a header may hold beside a column's name, in lower case.

These lists say what is known, and never what is suspect: in the header of a time, a rate or a price, a word
that is on none of them gets the header refused, unless a setting names that header.
"""

from typing import TypeVar

from udfs.reading.values.numbers import CURRENCIES
from udfs.reading.values.periods import DAY, HOUR, MINUTE, MONTH, QUARTER, WEEK, YEAR

_T = TypeVar("_T")


def words(text: str) -> frozenset[str]:
    return frozenset(text.split())


def _meanings(table: dict[str, _T]) -> dict[str, _T]:
    return {word: meaning for spellings, meaning in table.items() for word in spellings.split()}


_ZEROS = r"(?<![\d,.])(?:[x\u00d7] ?1?|1(?=0+['\u2019]?s))?000"  # 000, x1000 or 1000s.
_MONTH_NAMES = (
    "jan(uary)?|feb(ruary)?|mar(ch)?|apr(il)?|may|june?|july?|aug(ust)?|sep(t|tember)?|oct(ober)?|"
    "nov(ember)?|dec(ember)?"
)
_CODES = "usd|eur|gbp|chf|sek|nok|dkk|kr"
#: Phrases, as regular expressions, and the plain words that replace them. They are applied in this order.
PHRASES = [
    # Phrases that say nothing of the unit: "(Y/N)", "(1 = yes)", "as of Jan 2025", "FY25".
    (r"\b(y ?/ ?n|yes ?/ ?no|true ?/ ?false|0 ?/ ?1|1 ?/ ?0)\b", " "),
    (r"\b1 ?= ?yes\b|\b0 ?= ?no\b", " "),
    (r"\bas (of|at) (\d\d? )?([a-z]{3,9} )?\d{4}\b", " "),
    (r"\b[fc]y ?\d{2,4}([-/]\d\d)?\b", " "),
    (rf"\(({_MONTH_NAMES})\.? (19|20)\d\d\)", " "),
    (r"\((see notes?( \d\d?)?|note \d\d?)\)", " "),
    (r"\b(then|base)[ -]year\b|\b[tb]y ?(?=\$)", " "),
    (r"\b(inc|incl|including|ex|excl|excluding|with|without)\.? (shipping|freight|delivery|duty)\b", " "),
    # Abbreviations, before their slashes can be taken for "per".
    (r"\bp/n\b", "pn"),
    (r"\bo/h\b", "oh"),
    (r"\bu/([im])\b", r"u\1"),
    (r"^((qty|quantity|units|stock)\W+)?in(\W+(qty|quantity))?\W*$", "received"),  # "in" is else dropped.
    (r"\b((volume|cube)\W+)(m|dm|cm|ft|in)3\b", r"\1cubic"),
    (r"\(cd\)", "(calendar days)"),
    (r"\balt ?\+ ?plt\b", "total"),  # The administrative and the production lead time.
    (r"\b(a/c|acft)\b", "aircraft"),
    (r"\bp[./] ?a\b", " pa "),
    (r"(?<![a-z])(e?fh|fhrs?|f/h)\b", " flying hours "),
    # Rates: "half-yearly", "a week", "/day".
    (r"\b(half|semi)[ -]?(yearly|annual(ly)?)\b", " semiannual "),
    (r"\ban? (?=(hour|day|week|month|quarter|year)\b)|/", " per "),
    # Scales: "1,000" is 1000, and "$000" and "kEUR" are thousands. The T of "T€" is the German Tausend.
    (r"(?<![\d.])(1|10|100)[ ,.']000(?:[ ,.'](000))?", r"\g<1>000\2"),
    (_ZEROS + r"[ ,.]?000s?\b", " million "),
    (_ZEROS + r"['\u2019]?s?\b", " thousand "),
    (rf"\b[kt]({_CODES})\b|\bt ?€", " thousand € "),
    (rf"\bm({_CODES})\b", " million € "),
    # Currencies: "U.S.", "A$", "£s". Which one it is makes no difference.
    (r"\bu\.s\.", " us "),
    (r"\b(us|a|au|c|ca|nz|nt|s|hk|r)\$|[$£€]s\b", " $ "),
]

#: The days in each unit of time. "m" is absent, as it could be months or minutes.
TIME_UNITS = _meanings(
    {
        "minute minutes mins": MINUTE,
        "hour hours hr hrs stunden heures horas": HOUR,
        "day days dys tag tage jour jours dias días": DAY,
        "week weeks wk wks woche wochen semaine semaines semanas": WEEK,
        "fortnight fortnights": 2 * WEEK,
        "month months mth mths mnth mnths mo mos mon mons monat monate mois meses": MONTH,
        "quarter quarters qtr qtrs": QUARTER,
        "year years yr yrs annum jahr jahre": YEAR,
    }
)
#: Letters that are units only in brackets, or after "per".
TIME_LETTERS = {"h": HOUR, "d": DAY, "w": WEEK, "y": YEAR}
#: Words that say "per" and a unit at once. "biweekly" and "biannual" are absent, as each has two meanings.
FREQUENCIES = _meanings(
    {
        "hourly": HOUR,
        "daily": DAY,
        "weekly": WEEK,
        "fortnightly": 2 * WEEK,
        "monthly pcm": MONTH,
        "quarterly": QUARTER,
        "semiannual": YEAR / 2,
        "yearly annual annually annualized annualised pa": YEAR,
    }
)
#: Before "hours", these make them the hours of flight.
FLYING = words("flying flight flt fly")

SCALES = _meanings(
    {
        "hundreds": 100.0,
        "k thousand thousands tsd": 1e3,
        "lakh lakhs": 1e5,
        "mil mio million millions": 1e6,
        "crore crores": 1e7,
        "billion billions": 1e9,
        "cent cents pence gbx ¢": 0.01,
    }
)
#: Scales only beside a currency, as in "$m". "Price (1000)" may be the price of a thousand.
MONEY_SCALES = {"m": 1e6, "mm": 1e6, "mn": 1e6, "bn": 1e9, "1000": 1e3, "1000000": 1e6}
#: How many units a rate is counted over, where that is a word: "per thousand flying hours".
COUNTS = {"hundred": 100.0, "thousand": 1e3, "k": 1e3, "million": 1e6}
#: How many units a price may be for: "Price per 100". In "Price/25" the number could as well be a year.
LOTS = {"1": 1, "10": 10, "dozen": 12, "100": 100, "hundred": 100, "1000": 1000, "thousand": 1000}
PERCENT = words("% percent percentage pct")
MONEY = frozenset(CURRENCIES) | words(
    "us canadian australian british swiss dollar dollars euro euros sterling yen 円 rupees rs "
    "francs kronor kroner rand rmb "
    "aed ars bgn clp cop egp hkd huf idr ils isk kwd mxn myr ngn omr php pkr qar ron rub sar thb try twd uah"
)

#: "per" and one of these belong to a column's name, as in "quantity per aircraft".
NAMING_PER = words("aircraft ac assembly application sortie")
#: "per" and one of these say nothing, as in "price per unit".
SINGLE_UNITS = words("unit item each ea piece pc pce part")
PUNCTUATION = frozenset("-\u2013\u2014.,:;'\u2019\"*#?!&=\u2020\u00b0\u200b\ufeff")
#: Dropped from every header.
FILLER = words("in of the each ea avg average mean expected calendar cal")

# Words that leave a figure's meaning and unit as they are.
HARMLESS = words("est estimate estimated approx actual assumed planned current latest optional required")
HARMLESS_IN_PRICE = words(
    "unit item piece net gross list std standard catalog catalogue contract purchase procurement acquisition "
    "replacement new last moving quoted supplier vendor ex excl excluding inc incl including before with "
    "without vat tax gst local currency constant nominal real prices pounds "
    "landed fob exw cif ddp amdf fedlog"
)
HARMLESS_IN_TIME = words(
    "total time times duration elapsed std standard typical normal median max maximum quoted supplier vendor "
    "procurement purchase replenishment depot peacetime no number from to deliver delivery order receipt"
)
HARMLESS_IN_COUNT = words(
    "unit units item items piece pieces pc pcs qty quantity count number no nos total known forecast "
    "historical whole fleet squadron"
)
HARMLESS_IN_FLAG = words("yes no or x tick if")
HARMLESS_IN_SHARE = words("share fraction proportion ratio rate probability decimal")

# Words that are harmless only as a remark: "Price (exchange)" is a price, and "Exchange cost" need not be.
REMARKS = words(
    "observed measured recorded reported historical rounded weighted smoothed today from to by at on for "
    "oem dla"
)
REMARKS_ON_PRICE = words(
    "flis lac exchange repairable retail wholesale msrp rrp quote budget budgetary book invoice delivered "
    "buy one"
)
REMARKS_ON_TIME = words(
    "base shop bench local house field i level contract contractual nominal whole lt "
    "air sea road conus oconus"
)
REMARKS_ON_RATE = words("base wing home station peace recurring all aircraft ddr lambda \u03bb")

#: Beside a column's name, these make it a column of something else: "Price date", "Lead time source".
OTHER_MATTERS = words(
    "date updated source basis code id ref type class category band group centre center currency status flag "
    "note notes remark remarks comment comments variance var deviation dev stdev sd sigma cv error trend "
    "change rank index value extended ext peak highest max maximum"
)
#: A header with one of these is about something other than a part, a quantity or a kind of transaction.
ELSEWHERE = words(
    "bin location loc sloc shelf room plant site store warehouse shop squadron sqn base org centre center "
    "serial batch lot order document doc invoice job jcn line row supplier vendor customer user account "
    "year period week page fsc nsc cage wuc ata priority revision rev"
)
