"""Carries the error of a long-term correction into a fit's intervals.

Each jackknife replicate of the correction predicts a slightly different distribution. These
differ along only a few principal axes, so a fit is repeated once along each axis, on a short
summary of the speeds. The cost does not grow with the reference or with the overlap.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import special

from windfit.arrays import Array, Indices
from windfit.assessment.goodness import Goodness, Outcome
from windfit.assessment.intervals import (
    POSITIVE,
    Figures,
    Interval,
    Range,
    critical_value,
    finite_interval,
)
from windfit.assessment.uncertainty import METHODS_WITH_CURVATURE, NO_ERRORS, Uncertainty
from windfit.errors import InvalidInputError
from windfit.estimation.estimate import Estimate
from windfit.estimation.fit import estimate
from windfit.estimation.sample import Sample
from windfit.estimation.tally import merge_equal
from windfit.notices import Notice
from windfit.records.record import Record
from windfit.records.site.correction import Correction

SLICES = 1024
MOST_ROWS = 8192
MOST_AXES = 4

_UNMEASURED = (
    "the fit could not be repeated on the replicates of the long-term correction, so the "
    "correction's error is unknown"
)


@dataclass(frozen=True, eq=False)
class Predictions:
    """A correction in a few thousand rows that stand for all of a record's."""

    correction: Correction
    weights: Array
    inflation: float
    """How much wider a sum over the rows varies than it would if each had been measured."""

    @property
    def dof(self) -> int:
        return self.correction.replicates - 1

    @cached_property
    def samples(self) -> list[Sample]:
        """Summaries of the speeds: as they are, one standard error along each axis, and last
        raised by the overcorrection."""
        count = self.correction.replicates
        predicted = map(self.correction.predict, range(count + 1))
        whole, *others = (_summary(each, self.weights) for each in predicted)
        deviations = (others - np.mean(others, axis=0)) * math.sqrt((count - 1) / count)
        _, lengths, axes = np.linalg.svd(deviations, full_matrices=False)
        moves = lengths[:MOST_AXES, None] * axes[:MOST_AXES]
        # Moving towards higher speeds keeps the lowest ones above zero.
        moves *= np.where(moves[:, 1:2] < 0, -1.0, 1.0)
        raised = np.append(whole[0], _windier(whole[1:], self.correction.overcorrection))
        return [_sample(each) for each in (whole, *(whole + moves), raised)]


def predictions_of(record: Record) -> Predictions | None:
    """None for speeds that were measured."""
    if record.correction is None:
        return None
    weights = np.ones(record.speeds.size) if record.weights is None else record.weights
    rows = np.flatnonzero((weights > 0) & ~np.isnan(record.speeds))
    inflation = math.sqrt(max(1.0, rows.size / record.correction.pairs))
    if rows.size > MOST_ROWS:
        rows = rows[np.argsort(record.speeds[rows])[_evenly(rows.size, MOST_ROWS)]]
    return Predictions(record.correction.take(rows), weights[rows], inflation)


def _evenly(size: int, count: int) -> Indices:
    return ((np.arange(count) + 0.5) * size / count).astype(np.intp)


def _summary(speeds: Array, weights: Array) -> Array:
    """The share of calms, then the means of equally likely slices of the other speeds."""
    order = np.argsort(speeds)
    order = order[speeds[order] > 0]
    if not order.size:
        return np.append(1.0, np.zeros(SLICES))
    through = np.append(0.0, np.cumsum(weights[order]))
    sums = np.append(0.0, np.cumsum((weights * speeds)[order]))
    edges = np.linspace(0.0, through[-1], SLICES + 1)
    means = np.diff(np.interp(edges, through, sums)) / np.diff(edges)
    return np.append(1 - through[-1] / weights.sum(), means)


def _windier(slices: Array, share: float) -> Array:
    """The speeds with a mean higher by this share, as in a windier year.

    Such a year has fewer light winds and more strong ones, and is not the same year scaled. So each
    speed moves up its own distribution by the same normal score, which also changes the shape.
    """
    if not (deviation := slices.std()) > 0:
        return slices * (1 + share)
    scores = special.ndtri((np.arange(SLICES) + 0.5) / SLICES)
    moved: Array = np.interp(scores + share * slices.mean() / deviation, scores, slices)
    return moved


def _sample(summary: Array) -> Sample:
    calm_share = float(np.clip(summary[0], 0.0, 1 - 1 / SLICES))
    values, counts = merge_equal(np.sort(summary[1:][summary[1:] > 0]))
    return Sample(values, counts, calms=counts.sum() * calm_share / (1 - calm_share))


@dataclass(frozen=True)
class CorrectionError:
    """By name, a fit's values and how far one standard error along each axis moves them."""

    estimate: Estimate
    figures: Mapping[str, float]
    parameter_moves: Mapping[str, Array]
    figure_moves: Mapping[str, Array]
    dof: int

    def added_to(self, uncertainty: Uncertainty | None, confidence: float) -> Uncertainty | None:
        """The fit's own errors and the correction's, taken as independent."""
        if uncertainty is None or uncertainty.intervals is None or uncertainty.covariance is None:
            return uncertainty
        if not self.parameter_moves:
            message = (
                f"There are no standard errors or intervals, because {_UNMEASURED}. Choose a "
                "distribution with fewer parameters."
            )
            notices = (Notice(NO_ERRORS, message),)
            return Uncertainty(uncertainty.method, reason=_UNMEASURED, notices=notices)
        moves = self.parameter_moves
        # The jackknife estimates its variance, while the last move, the overcorrection, is known.
        critical = np.append(
            [critical_value(confidence, self.dof)] * MOST_AXES, critical_value(confidence)
        )
        covariance = {
            row: {
                column: None if own is None else own + float(moves[row].dot(moves[column]))
                for column, own in entries.items()
            }
            for row, entries in uncertainty.covariance.items()
        }
        variances = {name: entries[name] for name, entries in covariance.items()}
        distribution = self.estimate.model.distribution
        ranges = {each.name: Range.of(each) for each in distribution.family.parameters}
        return replace(
            uncertainty,
            covariance=covariance,
            standard_errors={k: None if v is None else math.sqrt(v) for k, v in variances.items()},
            intervals={
                name: _widened(
                    own, distribution.parameters[name], critical * moves[name], ranges[name]
                )
                for name, own in uncertainty.intervals.items()
            },
            figure_intervals={
                name: _widened(
                    own, self.figures[name], critical * self.figure_moves[name], POSITIVE
                )
                for name, own in uncertainty.figure_intervals.items()
            },
        )


def correction_error(
    predictions: Predictions,
    fitted: Estimate,
    fixed: Mapping[str, float],
    figures: Figures,
    with_bootstrap: bool = True,
) -> CorrectionError:
    """Without moves if the fit cannot be repeated, or will have no intervals to widen."""
    fitted = replace(fitted, peak=None)
    family, own = fitted.model.distribution.family, dict(figures(fitted.model))
    if fitted.method not in METHODS_WITH_CURVATURE and not with_bootstrap:
        return CorrectionError(fitted, own, {}, {}, predictions.dof)
    try:
        models = [
            estimate(family, sample, fitted.method, fixed, with_likelihood=False).model
            for sample in predictions.samples
        ]
    except InvalidInputError:
        return CorrectionError(fitted, own, {}, {}, predictions.dof)
    parameters = _moves([model.distribution.parameters for model in models])
    derived = _moves([figures(model) for model in models])
    return CorrectionError(fitted, own, parameters, derived, predictions.dof)


def _moves(values: list[Mapping[str, float]]) -> dict[str, Array]:
    central, *moved = values
    return {
        name: np.array([each[name] - value for each in moved]) for name, value in central.items()
    }


def _widened(own: Interval | None, value: float, reaches: Array, allowed: Range) -> Interval | None:
    """Each side of the interval grows in quadrature, on the scale that keeps it in range."""
    reach = math.hypot(*reaches.tolist())
    if own is None or not math.isfinite(reach):
        return None
    # A logarithm means nothing for a value that is smaller than its error.
    if not allowed.is_linear and not min(value - allowed.low, allowed.high - value) > reach:
        allowed = replace(allowed, closed=True)
    low, centre, high = allowed.stretch(np.array([own[0], value, own[1]]))
    sides = np.hypot([centre - low, high - centre], reach * allowed.slope(value))
    return finite_interval(*allowed.shrink(centre + sides * np.array([-1, 1])))


def without_verdict(goodness: Goodness) -> Goodness:
    """The distances alone. No null distribution holds for speeds that were predicted."""
    ks, ad, cvm, chi2 = (Outcome(each.statistic) for each in goodness.outcomes)
    return replace(goodness, accepted=None, ks=ks, ad=ad, cvm=cvm, chi2=chi2)


def predicted_notices(correction: Correction | None) -> tuple[Notice, ...]:
    if correction is None:
        return ()
    message = (
        "These speeds are predicted from `reference`, and rest on "
        f"{correction.concurrent_days:.0f} days of measurements. The intervals include the error "
        "of that correction. Tests of fit do not hold for predicted speeds, so their p-values and "
        "`accepted` are null, and AIC overstates the differences between distributions. To test a "
        "distribution, fit the site's record without `reference`."
    )
    return (Notice("predicted_speeds", message),)
