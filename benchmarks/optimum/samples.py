"""The seeded samples: windows of wind records, in other units, coarsely rounded, and draws."""

from collections.abc import Callable
from functools import cache, partial
from pathlib import Path

import numpy as np
from scipy import signal, special

from benchmarks.optimum.densities import LOG_DENSITIES, Array

ROOT = Path(__file__).resolve().parents[2]
RECORDS = ROOT.parent / "shared" / "series"
COUNT = 240
SMALLEST, LARGEST = 20, 5000
# Of every 20 samples, 8 are plain windows, 2 in other units, 3 rounded and 7 drawn from a family.
KINDS = ("window",) * 8 + ("unit",) * 2 + ("rounded",) * 3 + ("draw",) * 7
UNIT_FACTORS = (3.6, 86.4, 1 / 0.514444, 0.01, 1000.0)

Ranges = dict[str, tuple[float, float]]
SCALE, THRESHOLD = {"scale": (3, 12)}, {"threshold": (0.2, 3)}
LINDLEY = {"theta": (0.2, 1.5)}
QUASI = {"theta": (0.15, 0.8), "alpha": (0.02, 3)}
LOWER, UPPER = {"lower": (0.5, 3)}, {"upper": (8, 25)}
EXPONENTS = {"a": (0.7, 8), "b": (0.7, 8)}
TRUE_RANGES: dict[str, Ranges] = {
    "exponential": {"rate": (0.1, 1)},
    "rayleigh": SCALE,
    "rayleigh2": SCALE | THRESHOLD,
    "weibull": {"shape": (0.8, 5)} | SCALE,
    "weibull3": {"shape": (0.9, 6)} | SCALE | THRESHOLD,
    "gamma": {"shape": (0.8, 20), "scale": (0.5, 3)},
    "gamma3": {"shape": (1, 20), "scale": (0.5, 3)} | THRESHOLD,
    "lognormal": {"mu": (0.5, 2.5), "sigma": (0.15, 0.9)},
    "lognormal3": {"mu": (0.5, 2.5), "sigma": (0.15, 0.9)} | THRESHOLD,
    "frechet": {"shape": (2, 10)} | SCALE,
    "frechet3": {"shape": (2, 10)} | SCALE | THRESHOLD,
    "burr": {"c": (2, 8), "k": (0.5, 8)} | SCALE,
    **dict.fromkeys(("lindley", "shanker", "akash", "sujatha"), LINDLEY),
    "quasi_lindley": QUASI,
    "upper_truncated_quasi_lindley": QUASI | UPPER,
    "lower_truncated_quasi_lindley": QUASI | LOWER,
    "double_truncated_quasi_lindley": QUASI | LOWER | UPPER,
    "kumaraswamy_weibull": {"a": (0.5, 20), "b": (0.1, 5), "shape": (1, 4)} | SCALE,
    "kumaraswamy_pareto": EXPONENTS | {"shape": (1.5, 4)} | LOWER,
    "kumaraswamy_power": EXPONENTS | {"shape": (0.8, 1.5)} | UPPER,
    "inverse_gaussian": {"mean": (3, 12), "shape": (5, 100)},
    "generalized_gamma": {"a": (0.4, 6), "c": (0.8, 4)} | SCALE,
    "gumbel": {"location": (15, 30), "scale": (1, 4)},
    "gev": {"location": (15, 30), "scale": (1, 4), "xi": (-0.5, 0.4)},
    "weibull_mixture": {
        "weight": (0.15, 0.8),
        "shape1": (1.5, 5),
        "scale1": (2, 6),
        "shape2": (2, 7),
        "scale2": (7, 14),
    },
}


@cache
def records() -> dict[str, Array]:
    """The real records beside the checkout, or synthetic ones where there are none."""
    real = {path.stem: np.loadtxt(path) for path in sorted(RECORDS.glob("*.txt"))}
    long = {name: speeds for name, speeds in real.items() if speeds.size >= 2000}
    return long or {f"synthetic_{shape}": synthetic_record(shape) for shape in (1.5, 2, 2.5, 3)}


def synthetic_record(shape: float) -> Array:
    noise = np.random.default_rng(int(10 * shape)).normal(size=50_000)
    normal = signal.lfilter([(1 - 0.95**2) ** 0.5], [1, -0.95], noise)
    return np.round(8 * (-special.log_ndtr(normal)) ** (1 / shape), 2)


def window(rng: np.random.Generator, size: int) -> tuple[str, Array]:
    name = str(rng.choice(list(records())))
    speeds = records()[name][records()[name] > 0]
    start = rng.integers(max(speeds.size - size, 1))
    return name, speeds[start : start + size]


def converted(rng: np.random.Generator, size: int) -> tuple[str, Array]:
    name, speeds = window(rng, size)
    factor = rng.choice(UNIT_FACTORS)
    return f"{name} times {factor:.4g}", speeds * factor


def rounded(rng: np.random.Generator, size: int) -> tuple[str, Array]:
    name, speeds = window(rng, size)
    step = float(f"{speeds.std() * rng.uniform(0.2, 0.8):.1g}")
    return f"{name} in steps of {step:g}", np.round(np.round(speeds / step) * step, 6)


def drawn(family: str, rng: np.random.Generator, size: int) -> tuple[str, Array]:
    """Draws by inverting a fine table of the density's integral."""
    parameters = {
        name: np.exp(rng.uniform(*np.log(ends))) if ends[0] > 0 else rng.uniform(*ends)
        for name, ends in TRUE_RANGES[family].items()
    }
    edges = np.geomspace(1e-5, 1e4, 400_001)
    with np.errstate(all="ignore"):
        density = np.exp(LOG_DENSITIES[family]((edges[1:] + edges[:-1]) / 2, **parameters))
    cdf = np.r_[0, np.cumsum(np.nan_to_num(density) * np.diff(edges))]
    return f"synthetic {family}", np.round(np.interp(rng.random(size) * cdf[-1], cdf, edges), 6)


def maker(index: int) -> Callable[[np.random.Generator, int], tuple[str, Array]]:
    kinds = [KINDS[i % len(KINDS)] for i in range(index + 1)]
    if kinds[-1] == "draw":
        return partial(drawn, list(TRUE_RANGES)[(kinds.count("draw") - 1) % len(TRUE_RANGES)])
    return {"window": window, "unit": converted, "rounded": rounded}[kinds[-1]]


def load(index: int) -> tuple[str, Array]:
    """The description and positive speeds of one sample, with at least six distinct values."""
    rng = np.random.default_rng([2026, index])
    while True:
        size = round(np.exp(rng.uniform(np.log(SMALLEST), np.log(LARGEST))))
        label, speeds = maker(index)(rng, size)
        speeds = speeds[speeds > 0]
        if speeds.size >= SMALLEST and np.unique(speeds).size >= 6:
            return f"{label}, n = {speeds.size}", speeds
