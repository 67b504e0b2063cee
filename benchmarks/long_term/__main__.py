"""Prints the tables of docs/long-term.md: `python -m benchmarks.long_term`."""

import argparse
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from benchmarks.long_term import mast, peers, speed, synthetic
from windfit.arrays import Array

COVERAGE_TARGET = (92.0, 98.0)
PARTS = ("mast", "synthetic", "speed")
# The peer's error is for comparison only, and it is several times slower.
MOST_PEER_PAIRS = 50


def print_table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    print(f"\n| {' | '.join(header)} |\n|{'---|' * len(header)}")
    for row in rows:
        print(f"| {' | '.join(row)} |", flush=True)


def rms(errors: Array) -> str:
    return "not run" if np.isnan(errors).any() else f"{np.sqrt(np.mean(errors**2)):.1%}"


def coverage(hits: Array) -> str:
    """In bold where it is outside the target."""
    share = round(100 * float(hits.mean()), 1)
    return f"{share}" if COVERAGE_TARGET[0] <= share <= COVERAGE_TARGET[1] else f"**{share}**"


def synthetic_rows(pairs: int) -> Iterator[list[str]]:
    for case in synthetic.CASES:
        trials = [
            synthetic.trial(case, seed, peers.INSTALLED and seed < MOST_PEER_PAIRS)
            for seed in range(pairs)
        ]
        hits, errors = (np.array(each) for each in zip(*trials, strict=True))
        yield [case.label, *map(coverage, hits.T), *map(rms, errors[:MOST_PEER_PAIRS].T)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=PARTS, help="run one part")
    parser.add_argument("--pairs", type=int, default=400, help="synthetic pairs for each case")
    parser.add_argument("--rounds", type=int, default=3, help="rounds of timing")
    arguments = parser.parse_args()
    parts = [arguments.only] if arguments.only else PARTS
    if not (has_mast := mast.MAST.exists()):
        print(f"The real mast is left out: there is no {mast.MAST}.")
    if not peers.INSTALLED:
        print("brightwind and windkit are left out: they are not installed.")
    if "mast" in parts and has_mast:
        errors = mast.held_out_errors()
        rows = ([method, *map(rms, each.T)] for method, each in errors.items())
        print_table([f"RMS error in {len(errors['windfit'])} trials", *mast.FIGURES], rows)
    if "synthetic" in parts:
        header = [f"Coverage in {arguments.pairs} pairs, %", *synthetic.INTERVALS]
        print_table(
            [*header, "RMS error of the mean", "windkit's"], synthetic_rows(arguments.pairs)
        )
    if "speed" in parts:
        if has_mast and peers.INSTALLED:
            header = ["The whole site, windfit", "brightwind and windkit", "Times faster"]
            print_table(header, [speed.whole_site_row(arguments.rounds)])
        print_table(["Years of the site", "Years of the reference", "/fit"], speed.growth_rows())


if __name__ == "__main__":
    main()
