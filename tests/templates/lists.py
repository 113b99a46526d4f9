"""Made-up lists that several tests paste."""

import datetime

import numpy as np


def issue_log(days, rows=400):
    """Eight parts, 0000 to 0007, issued one at a time from 2024-01-01."""
    draw = np.random.default_rng(days)
    issues = zip(
        np.linspace(0, days - 1, rows).round().tolist(), draw.integers(0, 8, rows).tolist(), strict=True
    )
    first = datetime.date(2024, 1, 1)
    body = [[str(first + datetime.timedelta(day)), f"{part:04}", 1, 100 * (part + 1)] for day, part in issues]
    return [["Date", "NSN", "Qty", "Unit price"], *body]
