"""The four tests of fit, and the verdict of three of them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from windfit.assessment import chi_squared, null_distributions
from windfit.assessment.chi_squared import LEAST_EXPECTED, ChiSquared
from windfit.assessment.distances import Distances, distances_along, staircase, tested_rows
from windfit.estimation.estimate import Estimate
from windfit.estimation.sample import Sample
from windfit.families.model import Model
from windfit.notices import Notice


class Outcome(NamedTuple):
    """A test's result. Either part is None where it is infinite or undefined."""

    statistic: float | None = None
    p_value: float | None = None


_UNDEFINED = Outcome()


@dataclass(frozen=True)
class Goodness:
    p_value_method: Literal["classical", "bootstrap"]
    accepted: bool | None
    r2: float | None
    rmse: float
    ks: Outcome
    ad: Outcome = _UNDEFINED
    cvm: Outcome = _UNDEFINED
    chi2: Outcome = _UNDEFINED
    chi2_bins: int | None = None
    chi2_dof: int | None = None
    notices: tuple[Notice, ...] = ()

    @property
    def outcomes(self) -> tuple[Outcome, Outcome, Outcome, Outcome]:
        return self.ks, self.ad, self.cvm, self.chi2


def goodness_of_fit(
    estimate: Estimate, sample: Sample, significance: float = 0.05, chi2_bins: int | None = None
) -> Goodness:
    """The tests with classical p-values. Shares of an unknown size give only the distances."""
    size, found, pearson = _measure(estimate.model, sample, chi2_bins)
    d, a2, w2, x2, r2, rmse = found.ks, found.ad, found.cvm, pearson.statistic, found.r2, found.rmse
    if not sample.size_known:
        return Goodness("classical", None, r2, rmse, Outcome(d))
    n, dof = max(1, round(size)), pearson.bins - 1 - estimate.n_parameters
    ks = Outcome(d, null_distributions.kolmogorov_smirnov_tail(d, n))
    ad = Outcome(a2 if a2 < math.inf else None, null_distributions.anderson_darling_tail(a2, n))
    cvm = Outcome(w2, null_distributions.cramer_von_mises_tail(w2, n))
    chi2 = Outcome(x2, null_distributions.chi_squared_tail(x2, dof) if dof > 0 else None)
    accepted = _verdict((ks, ad, chi2), significance)
    notices = _chi_squared_notices(pearson, dof)
    if a2 == math.inf and all(each.code != _OUTSIDE_SUPPORT.code for each in estimate.notices):
        notices += (_OUTSIDE_SUPPORT,)
    return Goodness(
        "classical", accepted, r2, rmse, ks, ad, cvm, chi2, pearson.bins, max(dof, 0), notices
    )


def statistics_of(
    estimate: Estimate, sample: Sample, chi2_bins: int | None
) -> tuple[float, float, float, float]:
    """The statistics alone, in the order of `Goodness.outcomes`."""
    _, found, pearson = _measure(estimate.model, sample, chi2_bins)
    return found.ks, found.ad, found.cvm, pearson.statistic


def with_bootstrap_p_values(
    goodness: Goodness, exceedances: Sequence[int], replicates: int, significance: float
) -> Goodness:
    """The tests, judged by how many replicates fitted their own model at least as badly."""
    ks, ad, cvm, chi2 = (
        Outcome(outcome.statistic, (1 + count) / (1 + replicates))
        for outcome, count in zip(goodness.outcomes, exceedances, strict=True)
    )
    if goodness.chi2.p_value is None:
        chi2 = goodness.chi2
    can_reject = 1 / (1 + replicates) <= significance
    accepted = _verdict((ks, ad, chi2), significance) if can_reject else None
    return replace(
        goodness, p_value_method="bootstrap", accepted=accepted, ks=ks, ad=ad, cvm=cvm, chi2=chi2
    )


def _measure(model: Model, sample: Sample, bins: int | None) -> tuple[float, Distances, ChiSquared]:
    """The number of speeds that are tested, and how far they lie from the model."""
    rows, n = tested_rows(model.distribution, sample)
    cuts = chi_squared.equal_cuts(n, bins)
    found = distances_along(staircase(model, sample, rows, n), n, cuts)
    if sample.has_cells:
        return n, found, chi_squared.pearson_of_cells(model, sample, rows, n, bins)
    return n, found, chi_squared.pearson(n, found.under_cuts, cuts)


def _verdict(outcomes: Sequence[Outcome], significance: float) -> bool:
    return sum(each.p_value is not None and each.p_value > significance for each in outcomes) >= 2


_OUTSIDE_SUPPORT = Notice(
    "outside_support",
    "The model gives some observed speeds zero probability, so the Anderson-Darling statistic is "
    "infinite. Choose another method or distribution.",
)


def _chi_squared_notices(pearson: ChiSquared, dof: int) -> tuple[Notice, ...]:
    if dof < 1:
        message = (
            f"The chi-squared test has no p-value: it needs {pearson.bins - dof + 1} bins and has "
            f"{pearson.bins}, so the verdict needs both other tests to pass. Send more or finer "
            "data, or raise `chi2_bins`."
        )
    elif pearson.least_expected < LEAST_EXPECTED * (1 - 1e-9):
        message = (
            f"A chi-squared bin expects only {pearson.least_expected:.2g} values, so the classical "
            "p-value is rough. Lower `chi2_bins`, or set `bootstrap`."
        )
    else:
        return ()
    return (Notice("small_sample", message),)
