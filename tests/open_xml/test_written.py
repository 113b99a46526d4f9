"""Every workbook that ships, and a sample of what each command writes."""

from pathlib import Path

import pytest

import templates
from tests.books import cannibal
from tests.open_xml import limits, validator

pytestmark = pytest.mark.slow

TEMPLATES = Path(templates.__file__).parent
SHIPPED = sorted(path.relative_to(TEMPLATES).as_posix() for path in TEMPLATES.rglob("*.xlsx"))
#: A user's text that could break a formula, a rule or the XML.
ODD = '"=SUM(""a"", <b>) & _x0041_ ' + "long " * 60 + '"'
FILES = {
    "parts.csv": f"part,description,unit_cost,war_demand\n00123,{ODD},9000,1.2\nPump,,1500,2.5\n",
    "report.csv": "A title\npossessed_hours,FMC,supply_hours,FH,canns,ge,cwt\n720,500,90,30,2,0.8,5\n",
    "holes.csv": f'tail,part,due,"Two\nlines"\n0412,{ODD},2,a\n0415,Pump,9,b\n',
    "flying.csv": "days,sorties,sortie_hours\n4,12,1.5\n6,6,1.5\n",
}
ORDER = ["--flying", "flying.csv", "--aircraft", 6, "--needed", 5, "--confidence", "90%"]
COMMANDS = {
    "kit": ["parts.csv", "--target", "90%"],
    "squadron": ["report.csv", "--goal", "75%", "--holes", "holes.csv", "--by", 3],
    "deploy": ["parts.csv", *ORDER],
    "calc": [TEMPLATES / "survival.xlsx"],
    "freeze": [TEMPLATES / "squadron.xlsx"],
    "share": [TEMPLATES / "quick_start.xlsx", "--vary", "kit_target=80%,90%"],
}


@pytest.fixture(scope="module", params=[*SHIPPED, *COMMANDS])
def workbook(request, tmp_path_factory):
    if request.param in SHIPPED:
        return (TEMPLATES / request.param).read_bytes()
    folder = tmp_path_factory.mktemp(request.param)
    for name, text in FILES.items():
        (folder / name).write_text(text, "utf-8")
    done = cannibal(request.param, *COMMANDS[request.param], "-o", "out.xlsx", cwd=folder)
    assert done.returncode == 0, done.stderr
    return (folder / "out.xlsx").read_bytes()


def test_it_is_within_excels_limits(workbook):
    assert limits.faults(workbook) == []


@pytest.mark.skipif(not validator.PROGRAM, reason=validator.MISSING)
def test_microsofts_validator_passes_it(workbook):
    assert validator.faults(workbook) == []
