"""Made-up lists that several tests paste, and what they type into the workbooks."""

import datetime

import numpy as np

NO_STUDIES = dict.fromkeys(
    ["run_donors", "run_methods", "run_daily", "run_backtest", "run_fewest", "run_joint"], "no"
)
SLOW_OFF = {"run_savings": "no", "run_fleet": "no", "run_simulation": "no"}
OWN = {"maintenance": None, "samples_confirmed": "yes", "brief_date": None, **SLOW_OFF}
SAMPLE_FLYING = [["days", "sorties", "sortie_hours"], [10, 12, 2], [35, 6, 2]]
LOG_SCENARIO = [["home_hours", 20], ["resupply_from", 10], ["war_resupply_days", 7]]
LOG_ORDER = {"aircraft_sent": 6, "war_resupply_days": 7, **OWN}


def issue_log(days, rows=400):
    """Eight parts, 0000 to 0007, issued one at a time from 2024-01-01."""
    draw = np.random.default_rng(days)
    issues = zip(
        np.linspace(0, days - 1, rows).round().tolist(), draw.integers(0, 8, rows).tolist(), strict=True
    )
    first = datetime.date(2024, 1, 1)
    body = [[str(first + datetime.timedelta(day)), f"{part:04}", 1, 100 * (part + 1)] for day, part in issues]
    return [["Date", "NSN", "Qty", "Unit price"], *body]
