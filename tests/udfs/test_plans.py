"""CANN_PLAN and CANN_OPTIONS as a sheet calls them."""

from scipy import optimize

import udfs


def test_out_of_time_the_proven_rows_stay_and_the_refusal_is_remembered(monkeypatch):
    """The two quickest need the only donor's one pump, so the second row takes the solver."""
    holes = [["aircraft", "part", "swap_hours"], ["A1", "Pump", 1], ["B1", "Pump", 1], ["C1", "Radar", 5]]
    status = [
        ["aircraft", "down", "protected"],
        ["D1", "yes", "no"],
        *([row[0], "no", "yes"] for row in holes[1:]),
    ]
    searches = []

    def out_of_time(*arguments, **options):
        searches.append(options)
        return optimize.OptimizeResult(x=None, status=1)

    monkeypatch.setattr(optimize, "milp", out_of_time)
    _, proven, last = udfs.CANN_OPTIONS(holes, status)
    assert proven == [1, 1, 1, "A1"] and last[:3] == ["not proven", "", ""]
    assert "for 2 aircraft could not be proven" in last[3]
    assert udfs.CANN_PLAN(holes, 2, status) == "#NUM!" and len(searches) == 2
    assert udfs.EXPLAIN("CANN_PLAN", holes, 2, status) == last[3]
    assert udfs.EXPLAIN("CANN_OPTIONS", holes, status) == "OK" and len(searches) == 2
