"""The calibrated model with each mechanism taken out in turn: ``python -m benchmarks.ablation``.

It prints a table of how often a 90% kit then holds, and of its cost. It takes some minutes.
"""

from typing import Any
from unittest.mock import patch

import numpy as np

from benchmarks.fleets import KINDS, Fleet, made_up_fleets, marginal_kits, real_fleets
from benchmarks.real_data import RAF
from cannibal_core.kits.demand.calibrated import averaging, correction, counts, lumps, regimes, replay, sizes

TARGET, REAL_SETS, MADE_UP_SETS = 0.9, 12, 3
NONE = np.zeros(1)
pooled_vmr = counts._pooled_vmr


def never_breaks(so_far: np.ndarray, breaks: np.ndarray, *_: float) -> np.ndarray:
    return np.tile(np.eye(1, breaks.size + 1), (len(so_far), 1))


def one_vmr(*arguments: np.ndarray) -> np.ndarray:
    vmr = pooled_vmr(*arguments)
    return np.full(vmr.size, np.median(vmr))


def one_blend(evidence: np.ndarray, silent: np.ndarray) -> np.ndarray:
    return silent + (1 - silent) * averaging.mixing_share(evidence, 1 - silent)


def sizes_without_prices(log_size: np.ndarray, weights: np.ndarray, log_price: np.ndarray) -> sizes.Sizes:
    return sizes.fit_sizes(log_size, weights, np.zeros(log_price.size))


#: For each mechanism, the module and the name to replace, and what replaces it.
WITHOUT: dict[str, tuple[Any, str, Any]] = {
    "Lumps": (replay, "_lumpy", lambda evidence, _: np.zeros(evidence.size)),
    "Counts": (replay, "_lumpy", lambda evidence, _: np.ones(evidence.size)),
    "Each part's own blend": (replay, "_lumpy", one_blend),
    "Breaks": (regimes, "_belief", never_breaks),
    "Waking": (regimes, "_waking", lambda *_: 0.0),
    "Extra doubt about silent parts": (lumps, "_SILENT_DOUBT", 0),
    "Fading": (replay, "_FADES", NONE),
    "Drift": (replay, "_DRIFTS", NONE),
    "Each part's own vmr": (counts, "_pooled_vmr", one_vmr),
    "Heaviness": (replay, "_HEAVINESSES", NONE),
    "Price in the sizes' prior": (lumps, "fit_sizes", sizes_without_prices),
    "The trend of the variance": (sizes, "_TREND_SHARE", 0),
    "The variance of rounding": (sizes, "_ROUNDING_VARIANCE", 0),
    "The correction": (replay, "find_correction", lambda *_: (1.0, 0.0)),
    "Its slope": (correction, "_SLOPES", NONE),
    "Its weight on later points": (replay, "_RECENCY", 0),
    "Its discount of silent parts": (replay, "_like_today", lambda then, _: np.ones(then.size)),
}


def trial(fleet: Fleet) -> tuple[float, float]:
    """How often the kit held, and the log of its cost."""
    [quantity] = marginal_kits(fleet, [TARGET])
    return fleet.held(quantity), np.log(quantity @ fleet.prices)


def score(groups: dict[str, list[Fleet]]) -> np.ndarray:
    """For each group of fleets, the means of its trials."""
    return np.array([np.mean([trial(fleet) for fleet in fleets], axis=0) for fleets in groups.values()]).T


def main() -> None:
    groups = {kind: made_up_fleets(kind, MADE_UP_SETS) for kind in KINDS}
    if RAF.is_file():
        groups |= {f"Real, {months} months": real_fleets(REAL_SETS, months) for months in (72, 24)}
    names = list(groups)
    whole_held, whole_cost = score(groups)
    print(
        "| Without | Mean miss | Mean cost | Rate that moves most | Cost that rises most |\n"
        + "| --- " * 5
        + "|"
    )
    print(f"| Nothing | {100 * np.abs(whole_held - TARGET).mean():.1f} | 1 | | |", flush=True)
    for mechanism, replacement in WITHOUT.items():
        with patch.object(*replacement):
            held, cost = score(groups)
        dearer = cost - whole_cost
        moved, dearest = np.abs(held - whole_held).argmax(), dearer.argmax()
        cells = [
            mechanism,
            f"{100 * np.abs(held - TARGET).mean():.1f}",
            f"{np.exp(dearer.mean()):.2f}",
            f"{names[moved]}: {whole_held[moved]:.0%} to {held[moved]:.0%}",
            f"{names[dearest]}: {np.expm1(dearer[dearest]):+.0%}",
        ]
        print("| " + " | ".join(cells) + " |", flush=True)


if __name__ == "__main__":
    main()
