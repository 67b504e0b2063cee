"""The signs that a return level cannot be trusted, on whichever route it was asked for."""

from collections.abc import Callable, Mapping

import numpy as np

from windfit.arrays import Array
from windfit.assessment.profile import FAMILIES_OF_MAXIMA
from windfit.assessment.series import is_sorted, present
from windfit.errors import InvalidInputError
from windfit.estimation.fit import estimate
from windfit.estimation.sample import Sample
from windfit.estimation.tally import tally
from windfit.families.catalogue import CATALOGUE
from windfit.families.family import Family
from windfit.families.model import Model
from windfit.notices import Notice
from windfit.records.record import Record
from windfit.records.times import SECOND, usual_step
from windfit.wind.extremes.events import YEAR

# The lowest decile of annual maxima is about 0.85 of their median. That of all speeds is 0.25 to
# 0.6 of theirs. Only tropical cyclones spread maxima as widely, and those are high and few.
_WIDE_SPREAD = 0.65
# In m/s: few sites have a higher median speed, or a lower median of annual maxima.
_HIGHEST_ORDINARY_MEDIAN, _LOWEST_MEDIAN_OF_MAXIMA = 13.0, 8.0
_LONGEST_RECORD = 200
_HIGH_CORRELATION, _FEWEST_FOR_CORRELATION = 0.8, 30
# With more events than one a week, they are all the speeds and not the highest of them.
_MOST_EVENTS_A_YEAR = 53

# A value is influential if it is this unlikely beside the others, and moves a level this much.
_UNLIKELY, _NOTABLE_CHANGE = 0.001, 0.05
_LEAST_DEVIATIONS = 3.5
_MOST_OUTLIERS, _FEWEST_OTHERS = 3, 7
_MOST_NAMED = 5

_CORRELATED = "each is close to the one before it"


def why_not_maxima(record: Record, sample: Sample, metres_per_second: float) -> str | None:
    """Why the speeds of a record, which make up `sample`, are not annual maxima, if so."""
    speeds = present(record.speeds)
    if record.times is not None and 0 < usual_step(record.times) * SECOND < YEAR / 2:
        return "their times are much less than a year apart"
    if len(speeds) >= _FEWEST_FOR_CORRELATION and not is_sorted(speeds):
        centred = speeds - speeds.mean()
        if centred[1:] @ centred[:-1] > _HIGH_CORRELATION * (centred @ centred):
            return _CORRELATED
    passed = np.append(0.0, sample.counts.cumsum()) + (sample.total - sample.n)
    rows = passed.searchsorted(np.array([0.1, 0.5]) * sample.total, side="right")
    decile, median = np.append(0.0, sample.values)[rows].tolist()
    is_low = median * metres_per_second < _HIGHEST_ORDINARY_MEDIAN
    if decile <= _WIDE_SPREAD * median and (is_low or sample.total > _LONGEST_RECORD):
        return _spread_in_words(decile, median)
    return None


def _spread_in_words(decile: float, median: float) -> str:
    return f"their median is {median:.3g}, and a tenth of them are {decile:.3g} or less"


def model_notices(model: Model, metres_per_second: float, is_series: bool) -> list[Notice]:
    """For a model that is taken as one of annual maxima, and whose sample is not at hand."""
    if is_series:
        return [not_maxima(_CORRELATED)]
    decile, median = model.quantile([0.1, 0.5]).tolist()
    if decile > _WIDE_SPREAD * median and median * metres_per_second > _LOWEST_MEDIAN_OF_MAXIMA:
        return []
    return [not_maxima(_spread_in_words(decile, median))]


def not_maxima(reason: str) -> Notice:
    return Notice(
        "not_maxima",
        f"The speeds are taken as annual maxima, but they do not look like them: {reason}. If they "
        "are ordinary speeds, the levels are far too low. Send the dated record to /extremes.",
    )


def family_notices(family: Family, events_per_year: float) -> list[Notice]:
    is_of_extremes = family.name in (*FAMILIES_OF_MAXIMA, "generalized_pareto")
    if events_per_year <= (_MOST_EVENTS_A_YEAR if is_of_extremes else 1):
        return []
    message = (
        f"These levels extend {family.name} far beyond the speeds that it was fitted to. Families "
        "that fit all speeds equally well can give levels about 20% apart, and an interval leaves "
        "out this choice of family. For a design value, send the dated record to /extremes."
    )
    return [Notice("family_dependent", message)]


def observed_notices(periods: Array, levels: Array, highest: float, years: float) -> list[Notice]:
    """A warning if a record of `years` has already passed the level of a longer period."""
    passed = np.flatnonzero((periods > years) & (levels < highest))
    if not passed.size:
        return []
    row = passed[periods[passed].argmax()]
    message = (
        f"The {periods[row]:g}-year level, {levels[row]:.4g}, is under the highest observed speed, "
        f"{highest:.4g}, although the record covers only {years:.3g} years. Either the record "
        "holds a rare storm or a faulty value, or the level is too low. Check that value, and "
        "look at the upper end of the interval."
    )
    return [Notice("level_below_observed", message)]


def influence_notices(
    values: Array,
    level_of: Callable[[Array], float],
    name: Callable[[int], str],
    threshold: float | None = None,
) -> list[Notice]:
    """A warning for the lowest or highest few values, if they are outliers that move a level.

    The values are annual maxima, or peaks over `threshold`. `level_of` fits some of them, and
    `name` puts a value into words, given its index.
    """
    rising = np.argsort(values, kind="stable")
    notices = []
    for is_low in (True, False) if threshold is None else (False,):
        order = rising if is_low else rising[::-1]
        for count in range(min(_MOST_OUTLIERS, len(values) - _FEWEST_OTHERS), 0, -1):
            others = values[order[count:]]
            try:
                if not _is_outlier(values[order[count - 1]], others, is_low, count, threshold):
                    continue
                level, without = level_of(values), level_of(others)
            except InvalidInputError:
                continue
            if abs(level - without) > _NOTABLE_CHANGE * without:
                named = [name(row) for row in order[:count].tolist()]
                notices.append(_influential(named, is_low, level, without))
                break
    return notices


def _is_outlier(
    value: float, others: Array, is_low: bool, count: int, threshold: float | None
) -> bool:
    """Judged by the family without `xi`, whose fit to the others has no bound near them."""
    # A Gumbel's lower tail is thinner than that of many real maxima, so a normal must agree.
    if is_low and value > others.mean() - _LEAST_DEVIATIONS * others.std(ddof=1):
        return False
    family, fixed = CATALOGUE["gumbel"], {}
    if threshold is not None:
        family, fixed = CATALOGUE["generalized_pareto"], {"xi": 0.0, "threshold": threshold}
    distribution = refit(family, "lmoments", fixed, others).distribution
    # A fit to few values is too sure of its tails, and more so when the widest were taken out.
    n, centre = len(others), float(distribution.quantile(0.5))
    nearer = centre + (value - centre) / (1 + 4 * count / n)
    chance = distribution.cdf(nearer) if is_low else distribution.sf(nearer)
    return bool(n * chance < _UNLIKELY)


def _influential(named: list[str], is_low: bool, level: float, without: float) -> Notice:
    cause = "come from an incomplete year" if is_low else "be a fault, or a storm of another kind"
    return Notice(
        "influential_value",
        f"Without {listed(named)}, far {'under' if is_low else 'above'} the other values, the "
        f"level of the longest period is {without:.4g} instead of {level:.4g}. Such a value "
        f"can {cause}. Check it, and leave it out if it is wrong.",
    )


def listed(items: list[str]) -> str:
    """The first few items, and a count of the rest."""
    rest = len(items) - _MOST_NAMED
    return ", ".join(items[:_MOST_NAMED]) + (f" and {rest:,} more" if rest > 0 else "")


def refit(family: Family, method: str, fixed: Mapping[str, float], values: Array) -> Model:
    sample = Sample.from_tally(tally(values))
    return estimate(family, sample, method, fixed, with_likelihood=False).model
