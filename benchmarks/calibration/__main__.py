"""Prints the tables of docs/calibration.md: `python -m benchmarks.calibration`."""

import argparse
import math
import re
import sys
import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import groupby
from typing import TypeVar

import numpy as np

from benchmarks.calibration.cases import HARD_CASES, MAIN_CASES, TIE_CASES, Case
from benchmarks.calibration.trials import TESTS, Record, Ties, run_case, run_ties

SIZE_TARGET = (3.0, 7.0)
COVERAGE_TARGET = (92.0, 97.0)
TIE_TARGET = (95.0, 100.0)
ANY = (0.0, 100.0)

T = TypeVar("T")


def percent(hits: Sequence[bool], target: tuple[float, float] = ANY) -> str:
    """In bold where it is outside the target."""
    share = round(100 * float(np.mean(hits)), 1)
    return f"{share:.1f}" if target[0] <= share <= target[1] else f"**{share:.1f}**"


def monte_carlo_error(records: int) -> str:
    return f"{100 * math.sqrt(0.05 * 0.95 / records):.1f}"


def span(rates: Mapping[str, Sequence[bool]]) -> str:
    shares = [f"{100 * share:.0f}" for share in sorted(np.mean(hits) for hits in rates.values())]
    return shares[0] if shares[0] == shares[-1] else f"{shares[0]}–{shares[-1]}"


def size_row(case: Case, record: Record) -> list[str]:
    records = len(record.size["ks"])
    return [
        *(case.label, case.truth.family, f"{case.n:,}", f"{records:,}", monte_carlo_error(records)),
        *(percent(record.size[test], SIZE_TARGET) for test in TESTS),
        span(record.classical),
        f"{span(record.power)} ({case.truth.wrong_family})",
    ]


def coverage_row(case: Case, record: Record) -> list[str]:
    def cell(rates: Mapping[str, Sequence[bool]]) -> str:
        return ", ".join(percent(hits, COVERAGE_TARGET) for hits in rates.values()) or "none"

    covered = ", ".join(record.bootstrap)
    return [case.label, case.truth.family, covered, cell(record.curvature), cell(record.bootstrap)]


def pooled_row(label: str, records: Sequence[Record]) -> list[str]:
    """All the families of one kind of record together, and all that their intervals cover."""
    sizes = {test: [hit for record in records for hit in record.size[test]] for test in TESTS}
    curvature = [hit for record in records for hits in record.curvature.values() for hit in hits]
    bootstrap = [hit for record in records for hits in record.bootstrap.values() for hit in hits]
    return [
        *(label, f"{len(sizes['ks']):,}", monte_carlo_error(len(sizes["ks"]))),
        *(percent(sizes[test], SIZE_TARGET) for test in TESTS),
        *(percent(hits, COVERAGE_TARGET) for hits in (curvature, bootstrap)),
    ]


def print_table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    for row in (header, ["---"] * len(header), *rows):
        print(f"| {' | '.join(row)} |")
    print()


def report_pooled(results: Sequence[tuple[Case, Record]]) -> None:
    kinds = groupby(results, key=lambda result: result[0].label)
    print_table(
        ["Case", "Records", "±", "KS", "AD", "CvM", "χ²", "Information or sandwich", "Bootstrap"],
        (pooled_row(label, [record for _, record in group]) for label, group in kinds),
    )


def report(results: Sequence[tuple[Case, Record]]) -> None:
    print_table(
        ["Case", "Family", "n", "Records", "±", "KS", "AD", "CvM", "χ²", "Classical", "Power"],
        (size_row(*result) for result in results),
    )
    print_table(
        ["Case", "Family", "Covered", "Information or sandwich", "Bootstrap"],
        (coverage_row(*result) for result in results),
    )
    print(f"Failed replicates: {sum(record.failed_replicates for _, record in results)}\n")


def ties_row(label: str, found: Sequence[Ties]) -> list[str]:
    truth_tied = [hit for each in found for hit in each.truth_tied]
    return [
        *(label.removeprefix("ties, "), f"{len(truth_tied):,}", monte_carlo_error(len(truth_tied))),
        percent(truth_tied, TIE_TARGET),
        percent([hit for each in found for hit in each.truth_best]),
        percent([hit for each in found for hit in each.rival_sure]),
        f"{np.mean([count for each in found for count in each.tied]):.1f}",
    ]


def report_ties(results: Sequence[tuple[Case, Ties]]) -> None:
    kinds = groupby(results, key=lambda result: result[0].label)
    print_table(
        ["Case", "Records", "±", "Truth tied", "Truth first", "Rival over 0.95", "Fits tied"],
        (ties_row(label, [ties for _, ties in group]) for label, group in kinds),
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scale", type=float, default=1.0, help="multiplies the records drawn")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument(
        "--only", default="", help="a regular expression: run the cases whose name it is found in"
    )
    parser.add_argument("--list", action="store_true", help="print the cases' names, and run none")
    options = parser.parse_args()
    every = (*MAIN_CASES, *HARD_CASES, *TIE_CASES)
    names = [case.name for case in every if re.search(options.only, case.name)]
    if not names:
        parser.error("--only matches no case; --list prints their names")
    if options.list:
        print(*names, sep="\n")
        return

    def run(cases: Sequence[Case], trial: Callable[[Case, float, int], T]) -> list[tuple[Case, T]]:
        results = []
        for case in cases:
            if case.name in names:
                results.append((case, trial(case, options.scale, options.seed)))
                print(f"{case.name}: done at {time.process_time():.0f} s", file=sys.stderr)
        return results

    if usual := run(MAIN_CASES, run_case):
        report_pooled(usual)
        report(usual)
    if hard := run(HARD_CASES, run_case):
        report(hard)
    if ties := run(TIE_CASES, run_ties):
        report_ties(ties)
    print(f"CPU time: {time.process_time():.0f} s")


if __name__ == "__main__":
    main()
