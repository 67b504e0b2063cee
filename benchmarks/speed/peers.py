"""The same fits by SciPy, surpyval and R's fitdistrplus, each called in a process of its own."""

import importlib.util
import multiprocessing
import shutil
import subprocess
import tempfile
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.speed.measuring import median_seconds, peak_megabytes
from windfit.arrays import Array

# Each family's name in the peer, and whether its threshold is free.
SCIPY = {
    "weibull": ("weibull_min", False),
    "gamma": ("gamma", False),
    "lognormal": ("lognorm", False),
    "burr": ("burr12", False),
    "rayleigh2": ("rayleigh", True),
    "weibull3": ("weibull_min", True),
    "gamma3": ("gamma", True),
    "lognormal3": ("lognorm", True),
    "frechet3": ("invweibull", True),
}
SURPYVAL = {
    "weibull": ("Weibull", False),
    "gamma": ("Gamma", False),
    "lognormal": ("LogNormal", False),
    "rayleigh2": ("Rayleigh", True),
    "weibull3": ("Weibull", True),
    "gamma3": ("Gamma", True),
    "lognormal3": ("LogNormal", True),
}
R = {"weibull": "weibull", "gamma": "gamma", "lognormal": "lnorm"}


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float
    log_likelihoods: dict[str, float]


def scipy_fits(speeds: Array, families: Sequence[str]) -> Run:
    from scipy import stats

    laws = {name: getattr(stats, SCIPY[name][0]) for name in families}
    seconds, fits = median_seconds(
        lambda: {
            name: law.fit(speeds, **({} if SCIPY[name][1] else {"floc": 0}))
            for name, law in laws.items()
        }
    )
    heights = {name: float(laws[name].logpdf(speeds, *fit).sum()) for name, fit in fits.items()}
    return Run(seconds, peak_megabytes(), heights)


def scipy_bootstrap(speeds: Array, replicates: int) -> Run:
    from scipy import stats

    seconds, result = median_seconds(
        lambda: stats.goodness_of_fit(
            stats.weibull_min, speeds, known_params={"loc": 0}, n_mc_samples=replicates, rng=0
        )
    )
    return Run(seconds, peak_megabytes(), {"weibull": -float(result.fit_result.nllf())})


def surpyval_fits(speeds: Array, families: Sequence[str]) -> Run:
    import surpyval

    seconds, fits = median_seconds(
        lambda: {
            name: getattr(surpyval, SURPYVAL[name][0]).fit(speeds, offset=SURPYVAL[name][1])
            for name in families
        }
    )
    return Run(seconds, peak_megabytes(), {name: -fit.neg_ll() for name, fit in fits.items()})


def r_fits(speeds: Array, families: Sequence[str]) -> Run:
    with tempfile.TemporaryDirectory() as folder:
        np.savetxt(path := Path(folder) / "speeds.txt", speeds)
        script = Path(__file__).with_name("fitdistrplus.R")
        printed = subprocess.check_output(["Rscript", script, path, *(R[f] for f in families)])
    seconds, megabytes, *heights = map(float, printed.split())
    return Run(seconds, megabytes, dict(zip(families, heights, strict=True)))


def installed() -> dict[str, tuple[Callable[[Array, Sequence[str]], Run], list[str]]]:
    """The peers on this machine, each with the families that it has."""
    peers = {"SciPy": (partial(isolated, scipy_fits), list(SCIPY))}
    if importlib.util.find_spec("surpyval"):
        peers["surpyval"] = (partial(isolated, surpyval_fits), list(SURPYVAL))
    probe = ["Rscript", "-e", "library(fitdistrplus)"]
    if shutil.which("Rscript") and subprocess.run(probe, capture_output=True).returncode == 0:
        peers["fitdistrplus"] = (r_fits, list(R))
    return peers


def isolated(work: Callable[..., Run], *args: object) -> Run:
    """Run in a fresh process, so that the peak memory is that of this work alone."""
    with multiprocessing.get_context("spawn").Pool(1, warnings.simplefilter, ("ignore",)) as pool:
        return pool.apply(work, args)
