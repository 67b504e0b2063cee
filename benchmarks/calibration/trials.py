"""Fits many records of one case, and counts rejections and intervals that hold the truth."""

import zlib
from collections import defaultdict
from dataclasses import dataclass, field, replace

import numpy as np

import windfit
from benchmarks.calibration.cases import Case
from windfit.assessment.bootstrap.replicates import recipe_for
from windfit.assessment.goodness import Goodness, goodness_of_fit
from windfit.assessment.series import Series
from windfit.assessment.uncertainty import Uncertainty, uncertainty_of
from windfit.estimation.estimate import Estimate
from windfit.estimation.fit import estimate
from windfit.estimation.sample import Sample
from windfit.estimation.tally import tally
from windfit.families.catalogue import find_family
from windfit.families.model import Model
from windfit.operations.fitting.bootstrap import Bootstrap, plan_bootstrap
from windfit.workers.inline import run_inline

TESTS = ("ks", "ad", "cvm", "chi2")
SIGNIFICANCE = 0.05
CONFIDENCE = 0.95
QUANTILE = 0.98
# Intervals from the curvature cost no replicates, so they are tried on more records.
CURVATURE_SAMPLES = 750
POWER_SAMPLES = 20


@dataclass
class Record:
    """Each list has one entry a record: whether the test rejected, or the interval covered."""

    classical: dict[str, list[bool]] = field(default_factory=lambda: defaultdict(list))
    size: dict[str, list[bool]] = field(default_factory=lambda: defaultdict(list))
    power: dict[str, list[bool]] = field(default_factory=lambda: defaultdict(list))
    curvature: dict[str, list[bool]] = field(default_factory=lambda: defaultdict(list))
    bootstrap: dict[str, list[bool]] = field(default_factory=lambda: defaultdict(list))
    failed_replicates: int = 0


def run_case(case: Case, scale: float = 1.0, seed: int = 0) -> Record:
    """`scale` multiplies the number of records."""
    rng = _stream(case, seed)
    record, brief = Record(), replace(case, replicates=19)
    for index in range(round(max(case.samples, CURVATURE_SAMPLES) * scale)):
        speeds = case.draw(rng)
        weights = case.weights(speeds)
        series = Series.of(speeds, weights, np.arange(case.n) if case.dated else None)
        cells = case.resolution, case.censor_below, case.censor_above
        sample = Sample.from_tally(tally(speeds, weights), *cells)
        fit = estimate(find_family(case.truth.family), sample, case.method)
        in_order = series if case.serial else None
        if uncertainty := uncertainty_of(fit, sample, CONFIDENCE, _figures, in_order):
            _note_coverage(record.curvature, case, uncertainty)
        if index < case.samples * scale:
            classical = goodness_of_fit(fit, sample)
            outcome = _bootstrap(fit, sample, classical, series, case, rng)
            _note_rejections(record.classical, classical)
            _note_rejections(record.size, outcome.goodness)
            _note_coverage(record.bootstrap, case, outcome.uncertainty)
            record.failed_replicates += outcome.failed
        if index < POWER_SAMPLES * scale:
            wrong = estimate(find_family(case.truth.wrong_family), sample)
            outcome = _bootstrap(wrong, sample, goodness_of_fit(wrong, sample), series, brief, rng)
            _note_rejections(record.power, outcome.goodness)
    return record


@dataclass
class Ties:
    """Each list has one entry a record."""

    truth_tied: list[bool] = field(default_factory=list)
    truth_best: list[bool] = field(default_factory=list)
    rival_sure: list[bool] = field(default_factory=list)
    """Another family had an Akaike weight over 0.95."""
    tied: list[int] = field(default_factory=list)


def run_ties(case: Case, scale: float = 1.0, seed: int = 0) -> Ties:
    """Compare the default families, as a caller does who says nothing of the time order."""
    rng, ties = _stream(case, seed), Ties()
    for _ in range(max(1, round(case.samples * scale))):
        speeds = case.draw(rng)
        reply = windfit.compare(speeds, resolution=case.resolution, weights=case.weights(speeds))
        best, fits = reply["results"][0], {fit["distribution"]: fit for fit in reply["results"]}
        is_best = best["distribution"] == case.truth.family
        ties.truth_tied.append(bool(fits[case.truth.family]["tied"]))
        ties.truth_best.append(is_best)
        ties.rival_sure.append(not is_best and (best["akaike_weight"] or 0.0) > 0.95)
        ties.tied.append(sum(bool(fit["tied"]) for fit in fits.values()))
    return ties


def _stream(case: Case, seed: int) -> np.random.Generator:
    return np.random.default_rng([seed, zlib.crc32(case.name.encode())])


def _figures(model: Model) -> dict[str, float]:
    return {"quantile": float(model.quantile(QUANTILE))}


def _bootstrap(
    fit: Estimate,
    sample: Sample,
    classical: Goodness,
    series: Series,
    case: Case,
    rng: np.random.Generator,
) -> Bootstrap:
    plan = plan_bootstrap(
        recipe_for(fit, sample, figures=_figures, series=series, serial=case.serial),
        classical,
        replicates=case.replicates,
        seed=int(rng.integers(2**62)),
        significance=SIGNIFICANCE,
        confidence=CONFIDENCE,
    )
    return run_inline(plan)


def _note_rejections(into: dict[str, list[bool]], goodness: Goodness) -> None:
    for name, (_, p_value) in zip(TESTS, goodness.outcomes, strict=True):
        into[name].append(p_value is not None and p_value <= SIGNIFICANCE)


def _note_coverage(into: dict[str, list[bool]], case: Case, found: Uncertainty | None) -> None:
    """A missing interval counts as a miss."""
    intervals = {**(found.intervals or {}), **found.figure_intervals} if found else {}
    truths = {**case.truth.parameters, "quantile": float(case.quantile(QUANTILE))}
    for name, truth in truths.items():
        interval = intervals.get(name)
        into[name].append(interval is not None and interval[0] <= truth <= interval[1])
