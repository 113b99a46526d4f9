"""What Windows' registry says against the add-in: a hardened PC's rules, and the Store's Excel.

The rules are the owner's to change. They are read and named, and never worked around.
"""

import contextlib
import itertools
import sys

from cannibal_hosts.findings import EXCEL, Finding

MACHINE, USER = "HKEY_LOCAL_MACHINE", "HKEY_CURRENT_USER"
_SHARE = (
    "Only this PC's administrator may change that. Without the add-in, use a copy in ordinary formulas, "
    "made on any PC with: cannibal share BOOK.xlsx -o COPY.xlsx"
)

#: Defender's attack surface reduction rules that stop the add-in: Microsoft's name, and the effect.
DEFENDER_RULES = {
    "D4F940AB-401B-4EFC-AADC-AD5F3C50688A": (
        "Block all Office applications from creating child processes",
        "Excel may not start Python",
    ),
    "92E97FA1-2EDF-4476-BDD6-9DD0B4DDDC7B": (
        "Block Win32 API calls from Office macros",
        "the add-in may not load xlwings' DLL",
    ),
}
#: A rule's states that block. The others are off (0), audit (2) and not configured (5).
_BLOCKING = {"1": "block", "6": "warn"}
LOCAL_RULES = rf"{MACHINE}\SOFTWARE\Microsoft\Windows Defender\Windows Defender Exploit Guard\ASR\Rules"
INTUNE_RULES = rf"{MACHINE}\SOFTWARE\Policies\Microsoft\Windows Defender\Policy Manager"
GROUP_RULES = (
    rf"{MACHINE}\SOFTWARE\Policies\Microsoft\Windows Defender\Windows Defender Exploit Guard\ASR\Rules"
)

#: Office's own settings that stop it when they are 1: the key under Office 16, the value, and the effect.
_OFFICE_SETTINGS = (
    ("Common", "VBAOff", "turns VBA off"),
    (r"Excel\Security", "DisableAllAddins", "turns all add-ins off"),
    (r"Excel\Security", "RequireAddinSig", "asks for signed add-ins, and Cannibal's is not signed"),
    (
        r"Excel\Security\Trusted Locations",
        "AllLocationsDisabled",
        "takes the trust from the folder XLSTART, so Excel may ask about the add-in's macros or block them",
    ),
)
#: Where those are set. A policy goes before the user's own choice.
_OFFICE_KEYS = (
    rf"{MACHINE}\SOFTWARE\Policies\Microsoft\Office\16.0",
    rf"{USER}\SOFTWARE\Policies\Microsoft\Office\16.0",
    rf"{USER}\SOFTWARE\Microsoft\Office\16.0",
)
EXCEL_PROGRAM = r"SOFTWARE\Microsoft\Windows\CurrentVersion\App Paths\excel.exe"


def obstacles() -> list[Finding]:
    """A fault for each rule or edition that keeps the add-in from working on this PC."""
    return [*_defender_rules(), *_office_settings(), *_store_excel()]


def read_key(path: str) -> dict[str, str]:
    """A key's values as text, by their names in capitals. A key that is absent or closed to us has none."""
    values: dict[str, str] = {}
    if sys.platform == "win32":
        import winreg

        hive, _, key_name = path.partition("\\")
        # An OSError also marks the end of the values.
        with contextlib.suppress(OSError), winreg.OpenKey(getattr(winreg, hive), key_name) as key:
            for index in itertools.count():
                name, value, _ = winreg.EnumValue(key, index)
                values[name.upper()] = str(value).strip()
    return values


def _defender_rules() -> list[Finding]:
    # Intune keeps all of them in one value, as ID=state|ID=state.
    pairs = [pair.partition("=") for pair in read_key(INTUNE_RULES).get("ASRRULES", "").upper().split("|")]
    from_intune = {rule: state for rule, _, state in pairs}
    # A later source overrides an earlier one.
    given = read_key(LOCAL_RULES) | from_intune | read_key(GROUP_RULES)
    states = {rule.strip("{} "): state.strip() for rule, state in given.items()}
    findings = []
    for rule, (title, effect) in DEFENDER_RULES.items():
        if mode := _BLOCKING.get(states.get(rule, "")):
            fact = f'Defender\'s rule {rule}, "{title}", is set to {mode}: unless it is exempted, {effect}.'
            findings.append(Finding(EXCEL, fact, _SHARE))
    return findings


def _office_settings() -> list[Finding]:
    findings = []
    for key, name, effect in _OFFICE_SETTINGS:
        states = (read_key(rf"{office}\{key}").get(name.upper()) for office in _OFFICE_KEYS)
        if next(filter(None, states), None) == "1":
            findings.append(Finding(EXCEL, f"Office's setting {name} {effect}.", _SHARE))
    return findings


def _store_excel() -> list[Finding]:
    """A PC may have the Store's Office beside the one in use, so it counts only where it is alone."""
    programs = [read_key(rf"{hive}\{EXCEL_PROGRAM}").get("", "") for hive in (MACHINE, USER)]
    in_store = ["\\windowsapps\\" in program.lower() for program in programs if program]
    if not in_store or not all(in_store):
        return []
    fact = "This Excel is from the Microsoft Store, an edition in which xlwings cannot reach Python."
    remedy = "Install Office from office.com in its place, or use a copy made with: cannibal share"
    return [Finding(EXCEL, fact, remedy)]
