"""Checks windfit's likelihood fits, and SciPy's, against a slow independent search."""

import argparse
import sys
from collections import Counter
from dataclasses import dataclass, field

import numpy as np
from rich.console import Console
from rich.progress import track

from benchmarks.optimum import samples
from benchmarks.optimum.checks import TOLERANCE, Finding, Kind, findings, fit_all
from benchmarks.optimum.reference import SCIPY_FITS, cache_path, reference_for
from windfit.families.catalogue import COMPARED_BY_DEFAULT


@dataclass
class Results:
    samples: int = 0
    found: list[tuple[str, Finding]] = field(default_factory=list)
    with_optimum: Counter[str] = field(default_factory=Counter)
    scipy_misses: Counter[str] = field(default_factory=Counter)
    scipy_impossible: int = 0

    def add(self, label: str, speeds: np.ndarray, families: list[str]) -> None:
        reference = reference_for(speeds)
        self.samples += 1
        fits = fit_all(speeds, families)
        self.found += [(label, one) for one in findings(speeds, fits, reference.optima)]
        for family in families:
            optimum = reference.optima[family]
            self.with_optimum[family] += optimum is not None
            if optimum and family in SCIPY_FITS:
                reached = reference.scipy[family]
                self.scipy_misses[family] += reached < optimum.log_likelihood - TOLERANCE
                self.scipy_impossible += reached == -np.inf


def report(results: Results, families: list[str]) -> None:
    missed = (Kind.MISS, Kind.BEYOND_FLOATS)
    misses = Counter(one.family for _, one in results.found if one.kind in missed)

    def row(title: str, names: list[str]) -> None:
        tries = sum(results.with_optimum[name] for name in names)

        def rate(counts: Counter[str]) -> str:
            count = sum(counts[name] for name in names)
            return f"{count} ({count / max(tries, 1):.2%})"

        scipy = rate(results.scipy_misses) if set(names) <= set(SCIPY_FITS) else "–"
        print(f"| {title} | {tries} | {rate(misses)} | {scipy} |")

    print(f"{results.samples} samples; records: {', '.join(samples.records())}\n")
    print("| Family | Fits with an optimum | windfit misses | SciPy misses |\n|---|---|---|---|")
    for family in families:
        row(family, [family])
    row("those that SciPy has", [family for family in families if family in SCIPY_FITS])
    row("all", families)
    print(f"\nSciPy fits that failed or gave a speed no density: {results.scipy_impossible}")
    for kind in Kind:
        listed = [(label, one) for label, one in results.found if one.kind is kind]
        print(f"\n{kind.value}: {len(listed)}")
        for label, one in sorted(listed, key=lambda pair: pair[1].family):
            print(f"- {one.family} on {label}: {one.detail}")


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.optimum", description=__doc__)
    parser.add_argument("--samples", type=int, nargs="+", default=range(samples.COUNT), metavar="I")
    parser.add_argument("--families", nargs="+", choices=COMPARED_BY_DEFAULT, metavar="NAME")
    parser.add_argument("--cached", action="store_true", help="skip samples not yet searched")
    options = parser.parse_args()
    families, results = options.families or list(COMPARED_BY_DEFAULT), Results()
    console = Console(stderr=True)
    for index in track(options.samples, console=console, disable=not console.is_terminal):
        label, speeds = samples.load(index)
        if not options.cached or cache_path(speeds).exists():
            results.add(f"sample {index} ({label})", speeds, families)
    report(results, families)
    return int(any(one.kind.is_fault for _, one in results.found))


if __name__ == "__main__":
    sys.exit(main())
