"""How often the intervals of the 50-year level cover it, and how near single years come.

Run it as `python -m benchmarks.calibration.extremes`.
"""

import argparse
import math
import sys
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from scipy import stats

import windfit

PERIOD = 50
TARGET = (0.92, 0.98)
STORMS_A_YEAR, LOWEST_STORM = 40, 14.0
# The hourly speeds of a real record, from this stamp on. The record is not part of the project.
REAL_RECORD = Path(__file__).resolve().parents[3] / "shared" / "series" / "merra2.txt"
REAL_TIMES = {"start": "2000-01-01", "step": 3600}


@dataclass(frozen=True)
class Case:
    """Synthetic records of `years`, whose events follow the `distribution` that is fitted."""

    distribution: str
    years: int
    xi: float = 0.0

    def draw(self, rng: np.random.Generator) -> tuple[dict[str, Any], float]:
        """A record's fields, and its true level."""
        if self.distribution in ("gumbel", "gev"):
            law = stats.genextreme(-self.xi, 25, 3)
            stamps = [f"{2001 + year}-01-01" for year in range(self.years)]
            return {"data": law.rvs(self.years, rng), "time": stamps}, law.isf(1 / PERIOD)
        # Daily speeds, on which storms fall at random but at least three days apart.
        speeds = rng.uniform(0, LOWEST_STORM, round(365.25 * self.years))
        storms = 3 * np.flatnonzero(rng.random(len(speeds[::3])) < 3 * STORMS_A_YEAR / 365.25)
        speeds[storms] = self._peak(rng.random(len(storms)))
        level = self._peak(-math.log1p(-1 / PERIOD) / STORMS_A_YEAR)
        return {"data": speeds, "time": {"start": "2001-01-01", "step": 86400}}, level

    def _peak(self, survival: Any) -> Any:
        if self.distribution == "exponential":
            return np.sqrt(LOWEST_STORM**2 - 90 * np.log(survival))
        return stats.genpareto.isf(survival, self.xi, LOWEST_STORM, 2.5)


CASES = [
    *(Case("gumbel", years) for years in (10, 20, 40)),
    *(Case("gev", years, xi) for years in (10, 20, 40) for xi in (-0.2, 0.0, 0.1)),
    *(Case("exponential", years) for years in (1, 9)),
    *(Case("generalized_pareto", years, -0.1) for years in (1, 9, 20)),
]


def replies(case: Case, records: int, seed: int) -> Iterator[tuple[dict[str, Any], float]]:
    rng = np.random.default_rng([seed, CASES.index(case)])
    for _ in range(records):
        fields, truth = case.draw(rng)
        yield (
            windfit.extremes(**fields, distribution=case.distribution, return_periods=[PERIOD]),
            truth,
        )


def report_case(case: Case, records: int, seed: int) -> bool:
    """Print a row, and say whether the coverage is within two standard errors of the target."""
    rows = [
        (*reply["intervals"][0], reply["levels"][0], truth, len(reply["events"]))
        for reply, truth in replies(case, records, seed)
    ]
    low, high, level, truth, events = np.array(rows, dtype=float).T
    under, over = (high < truth).mean(), (low > truth).mean()
    covered, error = 1 - under - over, math.sqrt(np.mean((level / truth - 1) ** 2))
    shares = " | ".join(f"{100 * x:.1f}" for x in (covered, under, np.isnan(high).mean(), error))
    print(f"| {case.distribution} | {case.years} | {events.mean():.0f} | {case.xi:g} | {shares} |")
    chance = 2 * math.sqrt(0.95 * 0.05 / records)
    return bool(TARGET[0] - chance <= covered <= TARGET[1] + chance)


def report_single_years() -> None:
    speeds, fields = np.loadtxt(REAL_RECORD), {"time": REAL_TIMES, "return_periods": [PERIOD]}
    whole = windfit.extremes(speeds, **fields)
    (level,), years = whole["levels"], [int(each["time"][:4]) for each in whole["events"]]
    single = [
        windfit.extremes(speeds, start=f"{year}-01-01", end=f"{year + 1}-01-01", **fields)
        for year in years
    ]
    errors = np.array([each["levels"][0] for each in single]) / level - 1
    held = sum(low <= level <= high for each in single for low, high in each["intervals"])
    print(
        f"\n{REAL_RECORD.name}: {level:.2f} from {len(years)} years. Single years: RMS error "
        f"{math.sqrt(np.mean(errors**2)):.1%}, bias {errors.mean():+.1%}, from {errors.min():+.1%} "
        f"to {errors.max():+.1%}; {held} of their intervals hold it."
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--records", type=int, default=1000, help="for each case; 50 is quick")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--only", default="", help="run the distributions that hold this text")
    options = parser.parse_args()
    print(
        "| Distribution | Years | Events | True xi | Covered | Too low | No upper end | RMS error |"
    )
    print("|---" * 8 + "|")
    cases = [case for case in CASES if options.only in case.distribution]
    passed = [report_case(case, options.records, options.seed) for case in cases]
    if REAL_RECORD.exists():
        report_single_years()
    print(f"CPU time: {time.process_time():.0f} s")
    sys.exit(not all(passed))


if __name__ == "__main__":
    main()
