"""The method of L-moments, from the unbiased probability-weighted moments (Hosking, 1990)."""

import math
from collections.abc import Mapping

from windfit.errors import InvalidInputError
from windfit.estimation.estimate import Solution
from windfit.estimation.methods.weibull_recipes import apart_from_calms, require_moments
from windfit.estimation.sample import Sample
from windfit.families.family import Family
from windfit.families.numerics.lmoments import FORMS, LMoments, StandardForm
from windfit.notices import Notice


def objection(family: Family, fixed: Mapping[str, float]) -> str | None:
    """Why the method does not suit this family or these held parameters, if it does not."""
    if family.name not in FORMS:
        return f"has no formulas for {family.name}. Use `mle` or `msp`."
    for name in fixed:
        if name not in ("threshold", FORMS[family.name].shape):
            return (
                f"can hold a threshold or a shape, but not `{name}`. Remove it from `fixed`, or "
                "use `mle`."
            )
    return None


def solve(family: Family, sample: Sample, fixed: Mapping[str, float]) -> Solution:
    """Cells count at their centres."""
    require_moments(sample, "lmoments")
    solutions = []

    def values_for(sample: Sample) -> tuple[float, ...]:
        solutions.append(_match(family, sample_lmoments(sample), fixed))
        return solutions[-1].values

    apart_from_calms(values_for, sample, family)
    return solutions[-1]


def sample_lmoments(sample: Sample) -> LMoments:
    """Sums over the gaps between rows, which hold for ties and for counts that are weights."""
    n, below = sample.n, sample.counts.cumsum()[:-1]
    gaps = sample.values[1:] - sample.values[:-1]
    terms = gaps * below * (n - below)
    skewness = terms @ (2 * below - n) / (terms.sum() * (n - 2)) if n > 2 else math.nan
    mean = float(sample.values @ sample.counts) / n
    return LMoments(mean, float(terms.sum()) / (n * (n - 1)), float(skewness))


def _match(family: Family, observed: LMoments, fixed: Mapping[str, float]) -> Solution:
    """Match as many L-moments as there are parameters to estimate."""
    form = FORMS[family.name]
    origin = fixed.get("threshold") if form.location in family.names else 0.0
    if origin is not None and observed.mean <= origin:
        raise _no_match(family)
    shape, is_limit = fixed.get(form.shape or "", math.nan), False
    if form.shape and form.shape not in fixed:
        shape, is_limit = _shape(family, form, observed, origin)
    standard = form.lmoments(shape)
    if origin is None:
        scale = observed.scale / standard.scale
        origin = observed.mean - scale * standard.mean
    else:
        scale = (observed.mean - origin) / standard.mean
    if not (0 < scale < math.inf and standard.scale > 0):
        raise _no_match(family)
    found = {form.location: origin, form.shape or "": shape, **form.scaled(scale)}
    values = tuple(float(found[name]) for name in family.names)
    if not is_limit:
        return Solution(values)
    notice = Notice(
        "moments_not_matched",
        f"No {family.name} has an L-skewness as low as this sample's, {observed.skewness:.3f}. The "
        f"fit stands for the {form.limit} limit, and its parameters mean little one by one. "
        "Prefer `gev`, which can lean either way.",
    )
    return Solution(values, "limit", (notice,))


def _shape(
    family: Family, form: StandardForm, observed: LMoments, origin: float | None
) -> tuple[float, bool]:
    """The shape, and whether it stands for a limit because the sample lies beyond it."""
    from scipy.optimize import brentq  # Slow to import, and few requests need it.

    def ratio(moments: LMoments, start: float) -> float:
        return moments.skewness if origin is None else moments.scale / (moments.mean - start)

    def excess(shape: float) -> float:
        return ratio(form.lmoments(shape), 0.0) - ratio(observed, origin or 0.0)

    lightest, heaviest = form.shapes
    if origin is None and form.limit and excess(lightest) >= 0:
        return lightest, True
    if not excess(lightest) < 0 < excess(heaviest):
        raise _no_match(family)
    return float(brentq(excess, lightest, heaviest, xtol=1e-14, maxiter=300)), False


def _no_match(family: Family) -> InvalidInputError:
    return InvalidInputError(
        "cannot_fit",
        f"No {family.name} has this sample's L-moments. Remove stray values, free any `fixed` "
        "parameter, or use method `mle`.",
        "method",
    )
