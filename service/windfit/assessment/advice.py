"""Warnings for a record on which the default options would mislead."""

import math

from windfit.arrays import Array, pieces
from windfit.assessment.goodness import Goodness
from windfit.assessment.series import is_sorted, present
from windfit.assessment.summary import HIGHEST_PLAUSIBLE_SPEED
from windfit.estimation.estimate import Estimate
from windfit.estimation.resolution import step_of
from windfit.estimation.sample import Sample
from windfit.estimation.tally import Tally, tally
from windfit.families.model import Model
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
# The highest value is a sensor's limit if it is this frequent, also beside the values under it.
FEWEST_AT_LIMIT, HARMLESS_HEAP, HEAP_RATIO = 10, 0.005, 3
POOR_ENERGY_RATIO = 2.0
# A lower bound under this share of the median rules out only speeds that are as good as calm.
HARMLESS_LOWER_BOUND = 0.02


def rounding_matters(speeds: Array) -> bool:
    """Whether the speeds are rounded coarsely enough to change the tests. NaN is missing."""
    counted = tally(speeds)
    step = step_of(counted)
    return step is not None and _sways_tests(counted, step)


def looks_serial(speeds: Array) -> bool:
    """Whether neighbours are so alike that the speeds must be in time order. NaN is missing."""
    return _notable_correlation(present(speeds)) is not None


def rounding_notices(
    counted: Tally, step: float | None, resolution: float | None
) -> tuple[Notice, ...]:
    """A warning if the `step` found in the data is ignored, and coarse enough to sway tests."""
    if step is None or (resolution is not None and resolution > step / 1.5):
        return ()
    if not counted.size_known or not _sways_tests(counted, step):
        return ()
    # A field that is given wins over `auto`.
    remedy = "`auto` to true, or `resolution`" if resolution is None else "`resolution`"
    message = (
        f"The speeds are rounded to steps of {step:.6g}. At this sample size, that makes the tests "
        f'reject even a true model. Set {remedy} to "auto", to allow for the rounding.'
    )
    return (Notice("rounded_data", message),)


def _sways_tests(counted: Tally, step: float) -> bool:
    moving = slice(int(counted.values[0] == 0), None)
    values, counts = counted.values[moving], counted.counts[moving]
    if counted.repeats[moving].max(initial=0) < 2:
        return False
    n = float(counts.sum())
    deviation = math.sqrt(counts @ (values - counts @ values / n) ** 2 / n) / step
    # A bell's fullest cell holds 0.4/deviation of the values.
    return 0.2 * math.sqrt(n) > HARMLESS_ROUNDING * deviation


def saturation_notices(
    counted: Tally, censor_above: float | None, scaling: float
) -> tuple[Notice, ...]:
    """A warning if the speeds heap up at their highest value, as at a sensor's limit."""
    repeats = counted.repeats
    # The last row of a frequency table is often an open class, and a few classes show no tail.
    if censor_above is not None or not counted.size_known or len(repeats) < FEWEST_AT_LIMIT:
        return ()
    share = repeats[-1] / repeats.sum()
    least = max(FEWEST_AT_LIMIT, HEAP_RATIO * repeats[-4:-1].max())
    if repeats[-1] < least or share < HARMLESS_HEAP:
        return ()
    top = counted.values[-1] / scaling
    message = (
        f"{share:.1%} of the speeds have the same highest value, {top:.6g}. If the sensor cannot "
        "read more, the fit has too few strong winds: give that limit as `censor_above`. If the "
        "value is a code, list it in `missing_values`."
    )
    return (Notice("saturated_sensor", message),)


def dependence_notices(series: Array, effective_n: float | None) -> tuple[Notice, ...]:
    """Warnings on a series in time order. `effective_n` is None if it is taken as independent."""
    if effective_n is None:
        return _ignored_correlation(present(series))
    if effective_n >= min(FEWEST_EFFECTIVE, present(series).size / 2):
        return ()
    message = (
        f"The record is worth only about {effective_n:.0f} independent values. That is too few to "
        "measure its autocorrelation, so intervals may still be too narrow. Send a longer record."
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
        "may be false. Set `bootstrap` to 199, so that the tests allow for it too."
    )
    return (Notice("classical_p_values", message),)


def energy_notices(fit: Estimate, sample: Sample, power_error: float | None) -> tuple[Notice, ...]:
    """A warning if the fit's power density is far from the record's, by `power_error`."""
    # A sensor that tops out understates the record's own power.
    if power_error is None or fit.status == "not_converged" or sample.is_open:
        return ()
    ratio = 1 + power_error
    if 1 / POOR_ENERGY_RATIO <= ratio <= POOR_ENERGY_RATIO:
        return ()
    message = (
        f"The power density of this fit is {ratio:.2g} times that of the speeds themselves, so do "
        "not use it for energy. Look for stray high values, or choose another distribution."
    )
    return (Notice("poor_energy_fit", message),)


def support_notices(model: Model, unit: str, metres_per_second: float) -> tuple[Notice, ...]:
    """A warning on the winner of a comparison, if it rules out speeds that the wind can have."""
    low, high = model.distribution.support
    ruled_out = []
    if low > 0 and low > HARMLESS_LOWER_BOUND * float(Model(model.distribution).quantile(0.5)):
        ruled_out.append(f"{'between 0 and' if model.calm_fraction else 'under'} {low:.4g} {unit}")
    if high * metres_per_second < HIGHEST_PLAUSIBLE_SPEED:
        ruled_out.append(f"over {high:.4g} {unit}")
    if not ruled_out:
        return ()
    message = (
        f"The best fit, {model.distribution.family.name}, rules out all speeds "
        f"{' and '.join(ruled_out)}. A longer record may hold such speeds. If they matter to you, "
        "choose a distribution without a bound, from among the tied ones if you can."
    )
    return (Notice("bounded_support", message),)


def _ignored_correlation(speeds: Array) -> tuple[Notice, ...]:
    correlation = _notable_correlation(speeds)
    if correlation is None:
        return ()
    message = (
        f"Successive speeds are correlated ({correlation:.2f} at lag 1), so intervals are too "
        "narrow and tests reject too often. If the speeds are in time order, set `auto` to true, "
        'or `dependence` to "serial". The tests also need `bootstrap`.'
    )
    return (Notice("serial_correlation", message),)


def _notable_correlation(speeds: Array) -> float | None:
    """The lag-1 correlation, if it is too high to ignore and is not due to chance or sorting."""
    if speeds.size < FEWEST_FOR_CORRELATION:
        return None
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
    return None if correlation <= least or is_sorted(speeds) else correlation
