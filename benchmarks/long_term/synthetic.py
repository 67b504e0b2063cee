"""Counts how often the intervals hold the truth, on synthetic pairs of site and reference."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

import windfit
from benchmarks.long_term import peers
from tests.records import ROOT
from tests.site_pairs import YEAR, noise, weibull
from windfit.arrays import Array

YEARS = 10
HOURS = pd.date_range("2010-01-01", periods=YEARS * YEAR, freq="h")
_CURVE = np.loadtxt(ROOT / "examples" / "power_curve.csv", delimiter=",", skiprows=2)
POWER_CURVE = {"speed": _CURVE[:, 0], "power": _CURVE[:, 1]}
INTERVALS = ("Long-term mean", "Weibull A", "Weibull k", "Energy")


@dataclass(frozen=True)
class Case:
    label: str
    months: int = 12
    correlation: float = 0.9
    memory: float = 12
    """Hours over which the site's own weather is forgotten."""
    shape: float = 2.2
    """The site's. The reference has 2.2, so any other makes their relation a curve."""


CASES = (
    Case("12 months, correlation 0.9"),
    Case("12 months, correlation 0.8", correlation=0.8),
    Case("24 months", months=24),
    Case("6 months", months=6),
    Case("12 months, local weather that lasts 4 days", memory=96),
    Case("12 months, site k 2.0 and reference k 2.2", shape=2.0),
)


def _pair(case: Case, rng: np.random.Generator) -> tuple[Array, pd.DataFrame]:
    n = HOURS.size
    weather = 0.97 * noise(rng, n, 20) + 0.243 * noise(rng, n, 3000)
    own = np.sqrt(1 - case.correlation**2) * noise(rng, n, case.memory)
    direction = np.degrees(np.arctan2(noise(rng, n, 30) - 0.6, noise(rng, n, 30) - 0.3)) % 360
    seasons = 1 + 0.12 * np.cos(2 * np.pi * np.arange(n) / YEAR)
    terrain = 1 + 0.08 * np.cos(np.radians(2 * direction))
    site = weibull(case.correlation * weather + own, case.shape, 8.5) * seasons * terrain
    columns = {"speed": weibull(weather, 2.2, 7) * seasons, "direction": direction}
    return site, pd.DataFrame(columns, HOURS)


def _hourly_from(start: pd.Timestamp) -> dict[str, object]:
    return {"start": start.isoformat(), "step": 3600}


def trial(case: Case, seed: int, with_peer: bool) -> tuple[list[bool], list[float]]:
    """Whether each of INTERVALS holds the truth; and our and windkit's error in the mean.

    The truth is the fit to the site's own speeds over the reference's whole period.
    """
    rng = np.random.default_rng([seed, CASES.index(case)])
    site, reference = _pair(case, rng)
    length = case.months * YEAR // 12
    first = int(rng.integers(site.size - length))
    measured = pd.Series(site, HOURS).iloc[first : first + length]
    reply = windfit.fit(
        measured.to_numpy(),
        time=_hourly_from(HOURS[first]),
        reference={
            "time": _hourly_from(HOURS[0]),
            "data": reference["speed"].to_numpy(),
            "direction": reference["direction"].to_numpy(),
        },
        power_curve=POWER_CURVE,
    )
    truth, ours = windfit.fit(site, power_curve=POWER_CURVE), reply["uncertainty"]
    pairs = [
        (reply["long_term"]["mean_speed_interval"], site.mean()),
        (ours["intervals"]["scale"], truth["parameters"]["scale"]),
        (ours["intervals"]["shape"], truth["parameters"]["shape"]),
        (ours["wind"]["aep_mwh"], truth["wind"]["aep_mwh"]),
    ]
    theirs = peers.windkit_speeds(measured, reference).mean() if with_peer else np.nan
    errors = [mean / site.mean() - 1 for mean in (reply["long_term"]["mean_speed"], theirs)]
    return [low <= value <= high for (low, high), value in pairs], errors
