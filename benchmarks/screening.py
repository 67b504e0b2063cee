"""What screening removes from sound and from faulty records, and what the checks cost.

Run it as `python -m benchmarks.screening`. All records are synthetic.
"""

import time
from collections.abc import Callable
from functools import partial
from itertools import product

import numpy as np

from tests.dated import stamps, wind
from windfit.limits import Limits
from windfit.operations.record.steps import process
from windfit.operations.registry import ENDPOINTS
from windfit.records.stuck import stuck_runs

SEEDS = range(20)
# Weibull scale, rounding step and start-up speed, in m/s.
CALM_STATIONS = [(1.5, 1, 0), (3, 1, 0), (1, 1, 1), (2, 0.514, 1.5), (2, 0.1, 0.5)]


def sound_records() -> None:
    print("Calm stations that lose 0.3% or more\nvalues  lag-1  records")
    for count, memory in product((744, 8760, 52560), (0.9, 0.95, 0.99)):
        losses = [
            stuck_runs(wind(count, seed, scale, 1.5, memory, step, start_up)).counts.sum() / count
            for seed, (scale, step, start_up) in product(SEEDS, CALM_STATIONS)
        ]
        print(f"{count:6}  {memory:5}  {sum(each >= 0.003 for each in losses)} of {len(losses)}")


def faulty_records() -> None:
    print("\nStuck values found in 52,560 speeds\nspells  length  at zero  at the last speed")
    for spells, length in ((1, 24), (1, 144), (40, 24), (40, 144)):
        found = np.mean([_found(seed, spells, length) for seed in SEEDS], axis=0)
        print(f"{spells:6}  {length:6}  {found[0]:7.0%}  {found[1]:7.0%}")


def _found(seed: int, spells: int, length: int) -> list[float]:
    sound = wind(52_560, seed, memory=0.98, step=0.1, start_up=0.5)
    rows = 500 + np.arange(spells)[:, None] * (len(sound) // spells) + np.arange(length)
    shares = []
    for value in (0.0, sound[rows[:, :1]]):
        speeds = sound.copy()
        speeds[rows] = value
        shares.append(float(stuck_runs(speeds).covers(speeds)[rows].mean()))
    return shares


def costs() -> None:
    def read(**fields: object) -> Callable[[], object]:
        call = ENDPOINTS["/fit"].read(fields, Limits())
        return partial(process, call.data, call.options)

    speeds, times = wind(10**6, memory=0.98, start_up=0.5), stamps(10**6, step=600)
    texts = times.astype("datetime64[s]").astype(str).tolist()
    print("\nCPU time, the least of five")
    for name, work in {
        "checks on 50,000 undated speeds": read(data=speeds[:50_000]),
        "checks on 100,000 dated speeds": read(data=speeds[:100_000], time=times[:100_000]),
        "reading a million ISO stamps": partial(read, data=speeds, time=texts),
    }.items():
        print(f"{min(_seconds(work) for _ in range(5)) * 1000:7.1f} ms  {name}")


def _seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


if __name__ == "__main__":
    sound_records()
    faulty_records()
    costs()
