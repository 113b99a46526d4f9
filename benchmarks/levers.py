"""How far the levers hold: ``python -m benchmarks.levers``. It takes a few minutes.

Simulated squadrons follow the advice. Figures are points of FMC reached, less those promised.
"""

from statistics import median

from benchmarks.peers.followed_advice import SQUADRONS, Trial, months_of, shortages_of
from cannibal_core.readiness import Report, fmc_fit, fmc_goal, fmc_levers, today

MONTHS = 360
WAYS = (1 / 3, 2 / 3)  # From today to each lever's best. The worse of the two errors is shown.
#: What a planner has: the latest months of the report, and a year of shortages.
_RECENT, _YEAR = 3, 12


def row(*cells: object) -> str:
    return "| " + " | ".join(map(str, cells)) + " |"


def worst_errors(trial: Trial, *, with_shortages: bool) -> list[str]:
    errors = [trial.errors(way, with_shortages=with_shortages).values() for way in WAYS]
    return [f"{100 * max(each, key=abs):+.1f}" for each in zip(*errors, strict=True)]


def hoovers_limit(trial: Trial) -> float:
    """With every shortage cannibalized."""
    fit = fmc_fit(trial.report.months)
    return float(fmc_goal(100 * fit.theta, fit.cwt, fit.ge, fit.theta, fit.mut, fit.mttr, fit.mmst))


def by_chance(trial: Trial) -> float:
    """The median error in the limit, asked at the end of each year with what a planner has then."""
    months, shortages = trial.as_it_is.report, shortages_of(trial.as_it_is)
    errors, first = [], 0
    for end in range(_YEAR, MONTHS + 1, _YEAR):
        last = first + sum(month["demands"] - month["issues"] for month in months[end - _YEAR : end])
        now = today(Report(months_of(months[end - _RECENT : end])), shortages[first:last])
        errors.append(abs(trial.limit - fmc_levers(now, 1).cannibalizing.at_best))
        first = last
    return float(median(errors))


def main() -> None:
    trials = [Trial(squadron, MONTHS) for squadron in SQUADRONS]
    print(row("Squadron", "Aircraft", "Parts", "FMC", "Both", "Its limit", "Hoover's", "From 3 months"))
    for trial in trials:
        squadron, run = trial.squadron, trial.as_it_is
        shares = [run.share("fmc_hours"), run.share("both_hours"), trial.limit, hoovers_limit(trial)]
        cells = [*(f"{share:.1%}" for share in shares), f"{100 * by_chance(trial):.1f}"]
        print(row(squadron.name, squadron.aircraft, len(squadron.parts), *cells), flush=True)
    for with_shortages in (True, False):
        title = "With shortages" if with_shortages else "Without"
        print("\n" + row(title, "Limit", "Cannibalizing", "Wait", "Stock", "Maintenance"))
        for trial in trials:
            print(row(trial.squadron.name, *worst_errors(trial, with_shortages=with_shortages)), flush=True)


if __name__ == "__main__":
    main()
