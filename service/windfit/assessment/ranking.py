"""Puts fits to one sample in order."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from windfit.arrays import Array
from windfit.assessment.ties import is_tied
from windfit.estimation.estimate import Estimate
from windfit.notices import Notice

# A fit that is this far behind has under a twentieth of the best one's Akaike weight.
DISMISSED_DELTA = 6.0


@dataclass(frozen=True)
class Contender:
    score: float | None
    """Lower is better. None where the figure is infinite or undefined."""
    aic: float | None
    """None unless the fit maximised the likelihood, as differences in AIC presume."""
    fair: bool
    scatter: Array | None = None
    """From the `TieBasis` of the sample."""


@dataclass(frozen=True)
class Standing:
    position: int
    """Of the contender among those given."""
    rank: int | None = None
    delta_aic: float | None = None
    akaike_weight: float | None = None
    tied: bool | None = None
    """The record cannot tell the fit from the one with the lowest AIC."""


def ranks_fairly(estimate: Estimate, named: bool) -> bool:
    """A bound on a sample's extreme flatters a fit, so it competes only if the caller named it."""
    flattered = bool(estimate.bounds_at_extremes) and not named
    return estimate.status != "not_converged" and not estimate.spike and not flattered


def standings(contenders: Sequence[Contender]) -> list[Standing]:
    """Best first, with ties in the given order. Those that cannot be ranked come last."""
    ranked = {i for i, each in enumerate(contenders) if each.fair and each.score is not None}
    aics = {i: aic for i in sorted(ranked) if (aic := contenders[i].aic) is not None}
    least = min(aics.values(), default=0.0)
    deltas = {i: aic - least for i, aic in aics.items()}
    total = math.fsum(math.exp(-delta / 2) for delta in deltas.values())
    weights = {i: math.exp(-delta / 2) / total for i, delta in deltas.items()}
    ties = _ties(contenders, deltas)

    def merit(i: int) -> tuple[bool, float]:
        score = contenders[i].score
        return i not in ranked, math.inf if score is None else score

    return [
        Standing(i, rank if i in ranked else None, deltas.get(i), weights.get(i), ties.get(i))
        for rank, i in enumerate(sorted(range(len(contenders)), key=merit), start=1)
    ]


def weight_notices(order: Sequence[Standing]) -> list[Notice]:
    """For correlated speeds, a warning if the weights dismiss a fit that is tied with the best."""
    deltas = [each.delta_aic or 0.0 for each in order if each.tied]
    if max(deltas, default=0.0) <= DISMISSED_DELTA:
        return []
    message = (
        "Akaike weights take the speeds as independent, and these are not, so the weights "
        f"overstate the evidence. This record cannot tell {len(deltas)} fits apart, although their "
        f"AIC differs by up to {max(deltas):,.0f}. Choose among the fits that are marked as tied, "
        "by their simplicity or by their error in energy."
    )
    return [Notice("overstated_weights", message)]


def _ties(contenders: Sequence[Contender], deltas: Mapping[int, float]) -> dict[int, bool]:
    scatters = {i: each for i in deltas if (each := contenders[i].scatter) is not None}
    if not scatters:
        return {}
    best = scatters[min(scatters, key=deltas.__getitem__)]
    return {i: is_tied(deltas[i], scatter, best) for i, scatter in scatters.items()}
