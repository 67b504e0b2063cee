"""The step to which speeds were rounded, found from the speeds alone."""

import math
from itertools import pairwise, permutations

import numpy as np
from scipy import special

from windfit.arrays import Array, Mask
from windfit.estimation.tally import Tally, merge_equal
from windfit.units import METRES_PER_SECOND

# Relative noise of a few operations in double precision, and of storage in single precision.
DOUBLE_NOISE = 1e-13
SINGLE_NOISE = 2e-7
# A grid is believed only if unrelated values would fit one like it this rarely.
COINCIDENCE = 1e-3
# The two nearest values of a sparse sample may lie this many steps apart.
MOST_STEPS_IN_GAP = 12
# Most candidates fail on a handful of values, which saves a pass over all of them.
GLANCE = 24
# So many successive last digits leave no room for a coarser step.
UNBROKEN_RUN = 8
# A step with stray values holds this share of the speeds, which chance would do this rarely.
LEAST_HELD, STRAY_COINCIDENCE = 0.9, 1e-6
# A few very frequent values prove no grid. So the step must also hold this smaller share when no
# value counts for more than the one that is this far down the list of the most frequent.
LEAST_HELD_EVENLY, FREQUENT_VALUES = 0.75, 4
# Such a step must leave most printed values off its grid, and be coarse enough to matter.
MOST_PRINTED_HELD, MOST_STEPS_TO_MEDIAN = 0.4, 100

_ROUND_STEPS = np.outer([1.0, 2.0, 2.5, 5.0], 10.0 ** np.arange(-4, 3)).ravel().round(6)
_CONVERSIONS = [old / new for old, new in permutations(METRES_PER_SECOND.values(), 2)]
_CONVERTED_STEPS = np.outer(_CONVERSIONS, [1.0, 0.5, 0.1, 0.01, 0.001]).ravel()
_USUAL_STEPS = np.concatenate([_ROUND_STEPS, _CONVERTED_STEPS])


def step_of(tally: Tally) -> float | None:
    """The step of a record's speeds. Weights have no part in how they were rounded."""
    return find_step(tally.values, tally.counts if tally.observations is None else tally.repeats)


def find_step(values: Array, counts: Array | None = None) -> float | None:
    """The coarsest step on which rising, distinct values lie, or None if they are not rounded.

    Whole knots are found in m/s, also after printing to one decimal (0.5, 1.0, 1.5, 2.1). Given how
    often each value occurs, a usual step is found even if a tenth of the speeds stray from it.
    """
    positive = slice(int(np.searchsorted(values, 0.0, side="right")), None)
    values = values[positive]
    if values.size < 2 or not 1e-30 < values[-1] < 1e30:
        return None
    step = _step_of_all(values)
    if counts is None or values.size <= FREQUENT_VALUES:
        return step
    return _step_of_most(values, counts[positive], step or 0.0) or step


def _step_of_all(values: Array) -> float | None:
    last_digit = _last_digit(values)
    if last_digit is None:
        return _coarser_step(values, 0.0)
    if _has_unbroken_run(values, last_digit):
        return last_digit
    return (
        _common_multiple(values, last_digit) or _coarser_step(values, last_digit / 2) or last_digit
    )


def cell_centres(values: Array, step: float) -> Array:
    """The centre of each value's rounding cell. Zeros stay zeros.

    Centres are multiples of the step, unless all values share one offset, as class mid-points do.
    """
    origin = _shared_offset(values[values > 0], step)
    return np.where(values > 0, origin + np.rint((values - origin) / step) * step, 0.0)


def _shared_offset(values: Array, step: float) -> float:
    if values.size < 2:
        return 0.0
    spans = (values - values[0]) / step
    offset = float(values[0] % step)
    is_shared = np.abs(spans - np.rint(spans)).max() < 1e-3
    return offset if is_shared and 1e-2 < offset / step < 1 - 1e-2 else 0.0


def _step_of_most(values: Array, counts: Array, known: float) -> float | None:
    """The coarsest usual step that holds most speeds, if it is coarser than the `known` one."""
    passed = counts.cumsum()
    shares = counts / passed[-1]
    # Evenly spaced in rank, so that a step which holds most speeds holds most of these.
    glance = values[passed.searchsorted((np.arange(GLANCE) + 0.5) * (passed[-1] / GLANCE))]
    digit = _usual_digit(values, shares, glance)

    def holds(step: float | Array, speeds: Array) -> Mask:
        return _misses(speeds, step) <= digit / 2 + SINGLE_NOISE * speeds

    finest = max(1.5 * digit, 1.2 * known, glance[GLANCE // 2] / MOST_STEPS_TO_MEDIAN)
    steps = _USUAL_STEPS[finest < _USUAL_STEPS]
    believed: dict[float, float] = {}
    for step in steps[holds(steps[:, None], glance).sum(axis=1) > GLANCE / 2].tolist():
        held = holds(step, values)
        chance = float(holds(step, digit * np.arange(1.0, 201)).mean()) if digit else 0.01
        is_telling = chance <= MOST_PRINTED_HELD and shares @ held >= LEAST_HELD
        if is_telling and _beyond_chance(held, counts, chance):
            believed[step] = float(shares @ held)
    if believed:
        # Of steps that are nearly the same, the one that holds most is right, then the plainest.
        rivals = [step for step in believed if step > 0.9 * max(believed)]
        return max(rivals, key=believed.__getitem__)
    if digit <= 1.2 * known:
        return None
    on_digit = _misses(values, digit) <= SINGLE_NOISE * values
    return digit if _beyond_chance(on_digit, counts, 0.1) else None


def _usual_digit(values: Array, shares: Array, glance: Array) -> float:
    """The last printed digit of most speeds, or 0 if they were not printed."""
    digits, noises = _digits(glance[GLANCE // 2] * 10)
    fitting = (_misses(glance, digits[:, None]) <= noises[:, None] * glance).sum(axis=1)
    likely = fitting > GLANCE / 2
    for digit, noise in zip(digits[likely], noises[likely], strict=True):
        if shares @ (_misses(values, digit) <= noise * values) >= LEAST_HELD:
            return float(f"{digit:.0e}")
    return 0.0


def _beyond_chance(held: Mask, counts: Array, chance: float) -> bool:
    """Whether a step holds too many speeds for one that holds each with this `chance`."""
    even = np.minimum(counts, np.partition(counts, -FREQUENT_VALUES)[-FREQUENT_VALUES])
    size, hits = round(float(even.sum())), round(float(even @ held))
    if hits < max(LEAST_HELD_EVENLY * size, 1) or np.count_nonzero(held) < FREQUENT_VALUES - 1:
        return False
    return bool(special.betainc(hits, size - hits + 1, chance) < STRAY_COINCIDENCE)


def _digits(highest: float) -> tuple[Array, Array]:
    """Falling powers of ten, and the relative noise that a multiple of each may have."""
    top = math.floor(math.log10(highest))
    digits: Array = np.power(10.0, np.arange(top, top - 10, -1))
    # Single precision blurs the seventh digit, where any value would pass for a multiple.
    return digits, np.where(digits > 50 * SINGLE_NOISE * highest, SINGLE_NOISE, DOUBLE_NOISE)


def _last_digit(values: Array) -> float | None:
    """The largest power of ten that divides every value."""
    digits, noise = _digits(values[-1])
    glance = _glance(values)
    likely = (_misses(glance, digits[:, None]) <= noise[:, None] * glance).all(axis=1)
    for digit, relative in zip(digits[likely], noise[likely], strict=True):
        if (_misses(values, digit) <= relative * values).all():
            return float(f"{digit:.0e}")
    return None


def _has_unbroken_run(values: Array, last_digit: float) -> bool:
    spans = values[UNBROKEN_RUN:] - values[:-UNBROKEN_RUN]
    # Values that differ by noise alone would pass for successive digits, and shorten the span.
    for start in np.flatnonzero(spans < (UNBROKEN_RUN + 0.5) * last_digit)[:1]:
        run = values[start : start + UNBROKEN_RUN + 1].tolist()
        return all(high - low > last_digit / 2 for low, high in pairwise(run))
    return False


def _common_multiple(values: Array, last_digit: float) -> float | None:
    """A whole number of last digits that divides every gap, unless by chance."""
    gaps = np.diff(np.rint(values / last_digit)).astype(np.int64)
    gaps = gaps[gaps > 0]
    if gaps.size == 0 or gaps.min() == 1:
        return None
    multiple = int(np.gcd.reduce(gaps))
    through_zero = round(values[0] / last_digit) % multiple == 0
    is_plain = through_zero and multiple in (2, 5, 25)
    log_chance = -(gaps.size + through_zero) * math.log(multiple)
    if log_chance > math.log(0.01 if is_plain else COINCIDENCE / multiple):
        return None
    step = float(f"{multiple * last_digit:.12g}")
    if through_zero:
        return step
    # Whole knots printed to one decimal rise by 0.5 for a while, off the multiples of 0.5.
    converted = _coarser_step(values, last_digit / 2) or 0.0
    return converted if converted > 0.9 * step else step


def _coarser_step(values: Array, blur: float) -> float | None:
    """A step whose multiples lie within `blur`, the error of printing, of every value."""
    noise = SINGLE_NOISE * float(values[-1])
    values, _ = merge_equal(values, noise=4 * noise)
    if values.size < 2:
        return None
    gaps = np.diff(values)
    slack = blur + noise
    least_gap = float(gaps.min())
    usual = _usual_step(values, least_gap, slack)
    if usual is not None and usual > 0.75 * least_gap:
        return usual
    measured = _measured_step(values, gaps, slack)
    return usual if usual is not None and usual > 0.9 * (measured or 0.0) else measured


def _usual_step(values: Array, least_gap: float, slack: float) -> float | None:
    """The coarsest round or converted step that fits."""
    steps = _USUAL_STEPS[(least_gap + 2 * slack >= _USUAL_STEPS) & (3 * slack < _USUAL_STEPS)]
    likely = steps[(_misses(_glance(values), steps[:, None]) <= slack).all(axis=1)]
    fitting = [step for step in likely if (_misses(values, step) <= slack).all()]
    if not fitting:
        return None
    # Of steps that the data cannot tell apart, the first listed is the plainest.
    step = float(next(step for step in fitting if step > 0.99 * max(fitting)))
    return step if _is_convincing(step, slack, values.size, steps.size) else None


def _measured_step(values: Array, gaps: Array, slack: float) -> float | None:
    """Any step that fits: the least gap suggests it, and ever longer distances sharpen it."""
    nearest = int(gaps.argmin())
    least_gap = float(gaps[nearest])
    if least_gap < 3 * slack:
        return None
    lengths = np.concatenate([values, gaps, np.abs(values - values[nearest])])
    slacks = np.repeat([slack, 2 * slack], [values.size, lengths.size - values.size])
    for parts in range(1, MOST_STEPS_IN_GAP + 1):
        low, high = (least_gap - 2 * slack) / parts, (least_gap + 2 * slack) / parts
        if high < 5 * slack:
            break
        step = _sharpen(lengths, slacks, low, high)
        if step is not None:
            step = _least_squares(values, step, slack)
        if step is not None and _is_convincing(step, slack, values.size, values[-1] / slack):
            return step
    return None


def _sharpen(lengths: Array, slacks: Array, low: float, high: float) -> float | None:
    """Narrow a range of steps by each length that can be only one whole number of them."""
    while low <= high:
        fewest = np.ceil((lengths - slacks) / high)
        most = np.floor((lengths + slacks) / low)
        if (fewest > most).any():
            return None
        known = (fewest == most) & (most > 0)
        new_low = float(np.max((lengths - slacks)[known] / most[known], initial=low))
        new_high = float(np.min((lengths + slacks)[known] / most[known], initial=high))
        if (new_low, new_high) == (low, high):
            return (low + high) / 2
        low, high = new_low, new_high
    return None


def _least_squares(values: Array, step: float, slack: float) -> float | None:
    """The step without the noise of its range's ends, or None if a value is off its grid."""
    multiples = np.rint(values / step)
    for candidate in (float(f"{values @ multiples / (multiples @ multiples):.12g}"), step):
        if (_misses(values, candidate) <= slack).all():
            return candidate
    return None


def _is_convincing(step: float, slack: float, size: int, candidates: float) -> bool:
    return size * math.log(2 * slack / step) + math.log(candidates) < math.log(COINCIDENCE)


def _misses(values: Array, step: float | Array) -> Array:
    return np.abs(values - np.rint(values / step) * step)


def _glance(values: Array) -> Array:
    return values[:: 1 + values.size // GLANCE]
