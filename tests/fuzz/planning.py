"""The readers of dates, monthly reports, holes and logs. Each target raises only where it finds a fault."""

import contextlib
import csv
import datetime
import io
import math

from cannibal_core import CannibalError
from udfs.declare import FUNCTIONS
from udfs.evaluate import FAULT, evaluate
from udfs.reading.values.date_spellings import FIRST_YEAR, LAST_YEAR
from udfs.reading.values.dates import read_dates


def _grid(data: bytes) -> list[list[str]]:
    with contextlib.suppress(csv.Error):
        return list(csv.reader(io.StringIO(data.decode(errors="replace"), newline="")))
    return []


def _call(name: str, *arguments: object) -> list:
    """The rows of a table, or none for an error."""
    outcome = evaluate(FUNCTIONS[name], arguments)
    assert FAULT not in (outcome.reason or ""), outcome.reason
    return [] if outcome.reason else outcome.value[1:]


def dates(data: bytes) -> None:
    header, *cells = data.decode(errors="replace").split("\n")
    with contextlib.suppress(CannibalError):
        column = read_dates(cells, str, header, near=datetime.date(2025, 1, 1))
        assert len(column.days) == len(cells) and all(0 <= time < 1 for time in column.times)
        assert all(FIRST_YEAR <= day.year <= LAST_YEAR for day in column.days.tolist())


def reports(data: bytes) -> None:
    if fit := dict(_call("FMC_FIT", _grid(data))):
        arguments = [fit[name] for name in ("cann_rate", "cwt", "ge", "theta", "mut", "mttr", "mmst")]
        rate = evaluate(FUNCTIONS["FMC_GOAL"], arguments).value
        assert math.isclose(rate, fit["FMC"], abs_tol=1e-6), (rate, fit)


def levers(data: bytes) -> None:
    report, _, shortages = data.partition(b"\n\n")
    for _, _, _, at_best in _call("FMC_LEVERS", _grid(report), 0.9, _grid(shortages)):
        assert dict(_call("FMC_SUMMARY", _grid(report)))["FMC"] - 1e-9 <= at_best <= 1 + 1e-9


def holes(data: bytes) -> None:
    listed, _, status = data.partition(b"\n\n")
    for by in (0, 3):
        options = _call("CANN_OPTIONS", _grid(listed), _grid(status), by)
        moves = _call("CANN_PLAN", _grid(listed), 0, _grid(status), by)
        assert math.isclose(sum(move[4] for move in moves), options[-1][2] if options else 0, abs_tol=1e-6)


def logs(data: bytes) -> None:
    _call("DEMAND_HISTORY", _grid(data))
    _call("WRS_ESTIMATES", _grid(data), [["demand_model", "memo"]])


SEEDS = {
    dates: [
        b"Date\n2025-01-31T14:30:00+01:00\n31-JAN-25 02.30.00 PM\n311430ZJAN25\n45688.5",
        b"Date (DD/MM/YY)\n1/2/25\n130225",
        b"Julian date\n5031\n25-031\n2025031",
    ],
    reports: [
        b"Month,EIS hrs,FMC %,PMCS,NMCS,NMCM Sched,NMCMU,Flt hrs,CANNs/100 FH,GE,CWT (hrs)\n"
        b"Jan-25,1000,60,50,150,100,100,30,9,75%,96\nFeb-25,1000,70,0,100,100,100,30,5,80%,48\nTotal,2000\n",
        b"Metric,Jan,Feb\nPossessed,900,800\nMC,700,600\nTNMCS,100,150\nTNMCM,150,90\nFH,30,20\nCanns,2,1\n"
        b"Demands,40,30\nIssues,30,20\ncwt,5,6\n",
    ],
    levers: [
        b"Month,Possessed,FMC,NMCS,PMCS,PMCM,FH,Sorties,Canns,GE,cwt\n2025-01,8640,5357,1800,101,0,300,200,27,.75,8\n\n"
        b"NSN,Opened,Closed,Qty,QPA\nA,2025-01-02,2025-01-09,2,2\nB,2025-01-05,,1,\nA,2025-01-20,2025-01-21,,\n"
    ],
    holes: [
        b"Tail,Part,Status,Due\n0412,A,NMCS,2\n0415,B,NMCB,TBD\n0420,B,PMCS,3\n0433,B,,\n",
        b"Tail,NSN,Qty,QPA,Swap (min),Cannibalizable\n0412,A,1,2,90,y\n0415,B,,,30,\n0420,A,2,,,\n\n"
        b"aircraft,down,protected\n0412,,x\n0500,x,\n",
    ],
    logs: [
        b"Date,NSN,Qty,Price,Type,U/I,QPA,Doc no\n13/01/2025,A,2,5,Issue,EA,1,X1\n"
        b"02/03/2025,a,1,5,Return,EA,2,X2\n05/03/2025,B,9,7,Receipt,BX,,X3\nTotal,,12,,,,,\n"
    ],
}
