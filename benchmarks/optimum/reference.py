"""The slow search's and SciPy's answers for a sample, kept on disk under a hash of its speeds."""

import hashlib
import json
import warnings
from dataclasses import asdict, dataclass
from pathlib import Path

import numpy as np
from scipy import stats

from benchmarks.optimum import profiles, surfaces
from benchmarks.optimum.climbing import Optimum, Points
from benchmarks.optimum.densities import Array
from benchmarks.optimum.samples import ROOT

CACHE = ROOT / "build" / "optimum"
SEARCHES = profiles.SEARCHES | surfaces.SEARCHES
AT_ZERO = {"floc": 0}
SCIPY_FITS = {
    "exponential": (stats.expon, AT_ZERO),
    "rayleigh": (stats.rayleigh, AT_ZERO),
    "rayleigh2": (stats.rayleigh, {}),
    "weibull": (stats.weibull_min, AT_ZERO),
    "weibull3": (stats.weibull_min, {}),
    "gamma": (stats.gamma, AT_ZERO),
    "gamma3": (stats.gamma, {}),
    "lognormal": (stats.lognorm, AT_ZERO),
    "lognormal3": (stats.lognorm, {}),
    "frechet": (stats.invweibull, AT_ZERO),
    "frechet3": (stats.invweibull, {}),
    "burr": (stats.burr12, AT_ZERO),
    "inverse_gaussian": (stats.invgauss, AT_ZERO),
    "generalized_gamma": (stats.gengamma, AT_ZERO),
    "gumbel": (stats.gumbel_r, {}),
    "gev": (stats.genextreme, {}),
}


@dataclass(frozen=True)
class Reference:
    """An optimum is None where the likelihood has neither an interior peak nor a limit."""

    optima: dict[str, Optimum | None]
    scipy: dict[str, float]


def search(family: str, speeds: Array) -> Optimum | None:
    with np.errstate(all="ignore"):
        return SEARCHES[family](Points.of(speeds))


def scipy_log_likelihood(family: str, speeds: Array) -> float:
    distribution, held = SCIPY_FITS[family]
    with warnings.catch_warnings(action="ignore"):
        try:
            total = float(distribution.logpdf(speeds, *distribution.fit(speeds, **held)).sum())
        except (stats.FitError, ValueError):
            return -np.inf
    return -np.inf if np.isnan(total) else total


def cache_path(speeds: Array) -> Path:
    return CACHE / f"{hashlib.sha256(speeds.tobytes()).hexdigest()[:16]}.json"


def reference_for(speeds: Array) -> Reference:
    path = cache_path(speeds)
    if not path.exists():
        found = Reference(
            {family: search(family, speeds) for family in SEARCHES},
            {family: scipy_log_likelihood(family, speeds) for family in SCIPY_FITS},
        )
        CACHE.mkdir(parents=True, exist_ok=True)
        unfinished = path.with_suffix(".part")
        unfinished.write_text(json.dumps(asdict(found)))
        unfinished.replace(path)
    kept = json.loads(path.read_text())
    optima = {family: fields and Optimum(**fields) for family, fields in kept["optima"].items()}
    return Reference(optima, kept["scipy"])
