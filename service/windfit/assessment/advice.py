"""Warnings for a record on which the default options would mislead."""

import math

from windfit.arrays import Array, pieces
from windfit.assessment.dependence import is_sorted, present
from windfit.assessment.goodness import Goodness
from windfit.estimation.tally import Tally
from windfit.notices import Notice

# Rounding adds about half the fullest cell's share to D. The 5% critical value of √n·D is 1.36,
# and of a fitted model about 0.9.
HARMLESS_ROUNDING = 0.25
# At this lag-1 correlation, 95% intervals for the mean cover 91%.
HARMLESS_CORRELATION = 0.15
# Independent values pass this many standard errors in one sample of 4,000.
CHANCE_CORRELATION = 3.5
# Fewer values may as well be a table in no order, and could not measure their own memory.
FEWEST_FOR_CORRELATION = 100
FEWEST_EFFECTIVE = 20


def rounding_notices(
    tally: Tally, step: float | None, resolution: float | None
) -> tuple[Notice, ...]:
    """A warning if the `step` found in the data is ignored, and coarse enough to sway tests."""
    if step is None or (resolution is not None and resolution > step / 1.5):
        return ()
    moving = slice(int(tally.values[0] == 0), None)
    values, counts = tally.values[moving], tally.counts[moving]
    if counts.max(initial=0) < 2:
        return ()
    n = float(counts.sum())
    deviation = math.sqrt(counts @ (values - counts @ values / n) ** 2 / n) / step
    # A bell's fullest cell holds 0.4/deviation of the values.
    if 0.2 * math.sqrt(n) <= HARMLESS_ROUNDING * deviation:
        return ()
    message = (
        f"The speeds are rounded to steps of {step:.6g}, which at this sample size makes the tests "
        'reject even a true model. Set resolution="auto" to fit and test the rounding cells.'
    )
    return (Notice("rounded_data", message),)


def dependence_notices(series: Array, effective_n: float | None) -> tuple[Notice, ...]:
    """Warnings on a series in time order. `effective_n` is None if it is taken as independent."""
    if effective_n is None:
        return _ignored_correlation(present(series))
    if effective_n >= min(FEWEST_EFFECTIVE, present(series).size / 2):
        return ()
    message = (
        f"The record is worth only about {effective_n:.0f} independent values, too few to measure "
        "its own memory: intervals may still be too narrow. Send a longer record."
    )
    return (Notice("small_sample", message),)


def verdict_notices(goodness: Goodness, n: float, effective_n: float | None) -> tuple[Notice, ...]:
    """A warning if classical tests reject on a record that is known to be autocorrelated."""
    inflation = (1 + HARMLESS_CORRELATION) / (1 - HARMLESS_CORRELATION)
    if effective_n is None or n <= inflation * effective_n:
        return ()
    if goodness.p_value_method != "classical" or goodness.accepted is not False:
        return ()
    message = (
        "The intervals allow for autocorrelation, but classical p-values cannot, so this rejection "
        "may be false. Set bootstrap=199 to carry the dependence into the tests."
    )
    return (Notice("classical_p_values", message),)


def _ignored_correlation(speeds: Array) -> tuple[Notice, ...]:
    if speeds.size < FEWEST_FOR_CORRELATION:
        return ()
    mean = float(speeds.sum()) / speeds.size
    lagged = variance = 0.0
    for piece in pieces(speeds.size):
        # One value further, for the pair that straddles two pieces.
        centred = speeds[piece.start : piece.stop + 1] - mean
        own = centred[: piece.stop - piece.start]
        lagged += float(centred[1:].dot(centred[:-1]))
        variance += float(own.dot(own))
    correlation = lagged / variance if variance else 0.0
    least = max(HARMLESS_CORRELATION, CHANCE_CORRELATION / math.sqrt(speeds.size))
    if correlation <= least or is_sorted(speeds):
        return ()
    message = (
        f"Successive speeds are correlated ({correlation:.2f} at lag 1), so intervals are too "
        'narrow and tests reject too readily. If they are in time order, set dependence="serial", '
        "and bootstrap for the tests."
    )
    return (Notice("serial_correlation", message),)
