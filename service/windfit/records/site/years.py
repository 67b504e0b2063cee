"""A long record's annual means: how much they vary, and whether they drift."""

import math
from collections.abc import Iterator

import numpy as np
from scipy import special

from windfit.arrays import Array
from windfit.notices import Notice
from windfit.records.record import Times
from windfit.records.times import DAY, SECOND, milliseconds

YEAR = 365.25 * DAY / SECOND
"""In seconds."""
USUAL_VARIABILITY = 0.06
FEWEST_YEARS = 5
FULL_YEAR = 0.8
SOUND_COVERAGE = 0.9
# A drift is reported if chance would give it this rarely, and it changes the wind by this share.
DRIFT_SIGNIFICANCE, NOTABLE_DRIFT = 0.01, 0.05


def annual_means(times: Times, speeds: Array, step: float) -> tuple[Times, Array]:
    """The start and mean of each nearly full year, counted from the first stamp.

    The speeds are valid and in time order, and `step` is in seconds.
    """
    clock, length = milliseconds(times), round(YEAR * SECOND)
    years = (clock - clock[0]) // length
    counts = np.bincount(years)
    full = np.flatnonzero(counts * step >= FULL_YEAR * YEAR)
    starts = (clock[0] + full * length).view("datetime64[ms]")
    return starts, np.bincount(years, speeds)[full] / counts[full]


def annual_variability(means: Array) -> float:
    """The deviation of annual means over their mean, or the usual figure if they are too few."""
    if means.size < FEWEST_YEARS or not means.any():
        return USUAL_VARIABILITY
    return float(means.std(ddof=1) / means.mean())


def span_of(times: Times, step: float) -> float:
    """Seconds from the first stamp to the end of the last step."""
    return float((times[-1] - times[0]) / np.timedelta64(1, "s")) + step


def reference_notices(times: Times, speeds: Array, step: float) -> Iterator[Notice]:
    """Warnings for a reference that does not stand for the long term."""
    span, covered = span_of(times, step), speeds.size * step
    if covered < SOUND_COVERAGE * span:
        yield Notice(
            "reference_gaps",
            f"`reference` has speeds for only {covered / span:.0%} of its period, and nothing is "
            'predicted in its gaps. If they fall mostly in one season, set `balance` to "months".',
        )
    if round(span / YEAR, 1) < FEWEST_YEARS:
        yield Notice(
            "short_reference",
            f"`reference` covers only {span / YEAR:.1f} years. The result holds for those years, "
            "which may be windier or calmer than the long term. Use ten years or more.",
        )
    if drift := _drift(*annual_means(times, speeds, step)):
        yield Notice(
            "reference_drifts",
            f"The annual mean speeds of `reference` {drift}. A moved or replaced instrument, or "
            "new shelter, can cause this. The correction is then biased, and its intervals are "
            "too narrow. Use only the reference's consistent years, or another reference.",
        )


def _drift(starts: Times, means: Array) -> str | None:
    """In words, the straight trend or the single jump that best explains the means, if any does."""
    n = means.size
    if n < FEWEST_YEARS or not means.std() > 0:
        return None
    elapsed = (starts - starts[0]) / (starts[-1] - starts[0])
    # Each pattern runs from 0 to 1, so its coefficient is the whole change.
    patterns = np.vstack([elapsed, np.arange(n) >= np.arange(1, n)[:, None]])
    patterns -= patterns.mean(axis=1, keepdims=True)
    relative = means / means.mean() - 1
    squares = (patterns**2).sum(axis=1)
    changes = patterns @ relative / squares
    unexplained = np.clip(1 - changes**2 * squares / relative.dot(relative), 0.0, 1.0)
    # The two-sided tail of Student's t. Each place for a jump is another chance (Bonferroni).
    chances = special.betainc((n - 2) / 2, 0.5, unexplained) * np.append(1, np.full(n - 1, n - 1))
    found = (chances < DRIFT_SIGNIFICANCE) & (np.abs(changes) >= NOTABLE_DRIFT)
    if not found.any():
        return None
    best = int(np.where(found, unexplained, math.inf).argmin())
    # Years of 365¼ days can begin a few hours before the calendar's.
    years = (starts + np.timedelta64(1, "D")).astype("datetime64[Y]")
    size, rises = f"{abs(changes[best]):.0%}", changes[best] > 0
    if best == 0:
        return f"{'rise' if rises else 'fall'} by {size} from {years[0]} to {years[-1]}"
    return f"jump {'up' if rises else 'down'} by {size} around {years[best]}"
