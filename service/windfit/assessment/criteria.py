"""Information criteria: the likelihood, less a price for each fitted parameter."""

import math
from dataclasses import dataclass

from windfit.estimation.estimate import Estimate
from windfit.estimation.sample import Sample
from windfit.notices import Notice


@dataclass(frozen=True)
class Criteria:
    """Lower is better. A criterion is None without a finite likelihood or a sample size."""

    n_parameters: int
    aic: float | None = None
    aicc: float | None = None
    bic: float | None = None
    notices: tuple[Notice, ...] = ()


def criteria_of(estimate: Estimate, sample: Sample) -> Criteria:
    p, log_likelihood = estimate.n_parameters, estimate.log_likelihood
    if log_likelihood is None or not math.isfinite(log_likelihood) or not sample.size_known:
        return Criteria(p)
    aic = 2 * p - 2 * log_likelihood
    bic = p * math.log(sample.n) - 2 * log_likelihood
    spare = sample.n - p - 1
    if spare <= 0:
        message = f"AICc needs more than {p + 1} values for {p} parameters. Send more data."
        return Criteria(p, aic, None, bic, (Notice("small_sample", message),))
    return Criteria(p, aic, aic + 2 * p * (p + 1) / spare, bic)
