"""Spreads a bootstrap over the pool, in blocks that are short whatever is being fitted.

Every replicate has its own random stream, so the result does not depend on where blocks begin.
A block fits its replicates in batches, and stops when no more fit in its time. The next blocks are
cut to the pace that it found.
"""

import math
import time
from dataclasses import dataclass, field
from itertools import islice

import numpy as np

from windfit.arrays import Array
from windfit.assessment.bootstrap.replicates import (
    Recipe,
    bootstrap_uncertainty,
    exceeds,
    replicates_of,
)
from windfit.assessment.goodness import Goodness, with_bootstrap_p_values
from windfit.assessment.uncertainty import Uncertainty
from windfit.errors import DeadlineError, WindfitError
from windfit.estimation.optimiser.lockstep import most_together
from windfit.notices import Notice
from windfit.workers.plan import Plan, finishing, gather, task

# Shorter blocks would hold too few replicates of the slowest families to share much work.
BLOCK_SECONDS = 0.2
# Replicates are fitted together and cannot stop midway. So until their pace is known, each batch
# of a block is at most this many times all those before it.
BATCH_GROWTH = 8
FIRST_BLOCKS = 4
FIRST_BLOCK_SIZE = 64
MOST_BLOCKS_AT_ONCE = 256
# Intervals come from the first replicates only, so that memory does not grow with their number.
MOST_KEPT_REPLICATES = 10_000
MOST_KEPT_NUMBERS = 1_000_000
FEWEST_KEPT_REPLICATES = 99
# A smaller share of failures cannot move a p-value or an interval by much.
HARMLESS_FAILURES = 0.01

_NO_TIME_FOR_INTERVALS = Notice(
    "bootstrap_cut_short",
    "The bootstrap's intervals could not be finished, so only the p-values rest on it. Raise "
    "`timeout`, or ask for fewer figures.",
)


@dataclass(frozen=True)
class Bootstrap:
    """`uncertainty` is None if under two replicates were used, and with none the tests stay."""

    goodness: Goodness
    uncertainty: Uncertainty | None
    requested: int
    used: int
    failed: int
    notices: tuple[Notice, ...]


@dataclass
class _Totals:
    """What is kept of some replicates."""

    used: int = 0
    failed: int = 0
    seconds: float = 0.0
    exceedances: Array = field(default_factory=lambda: np.zeros(4))
    estimates: dict[int, Array] = field(default_factory=dict)
    """A row for each kept replicate of a block, under the number of the block's first."""

    @property
    def tried(self) -> int:
        return self.used + self.failed

    def affordable(self, seconds: float) -> int:
        """How many replicates fit in that time, at the pace of these."""
        return int(seconds * self.tried / max(self.seconds, 1e-3))

    def add(self, other: "_Totals") -> None:
        self.used += other.used
        self.failed += other.failed
        self.seconds += other.seconds
        self.exceedances += other.exceedances
        self.estimates |= other.estimates


def plan_bootstrap(
    recipe: Recipe,
    goodness: Goodness,
    *,
    replicates: int,
    seed: int,
    significance: float,
    confidence: float,
) -> Plan[Bootstrap]:
    """Calibrate the tests and give intervals, from as many replicates as the deadline allows."""
    observed = tuple(outcome.statistic for outcome in goodness.outcomes)
    totals = _Totals()
    pending = [range(replicates)]
    size, count = min(FIRST_BLOCK_SIZE, math.ceil(replicates / FIRST_BLOCKS)), FIRST_BLOCKS
    first_batch = 1
    stopped_by: WindfitError | None = None
    while pending and stopped_by is None:
        blocks, pending = _cut(pending, size, count)
        tasks = [task(_run_block, recipe, observed, seed, block, first_batch) for block in blocks]
        outcomes = yield from gather(tasks)
        for block, outcome in zip(blocks, outcomes, strict=True):
            if isinstance(outcome, WindfitError):
                stopped_by = outcome
                continue
            totals.add(outcome)
            if unfinished := block[outcome.tried :]:
                pending.append(unfinished)
        size = first_batch = max(1, totals.affordable(BLOCK_SECONDS))
        count = MOST_BLOCKS_AT_ONCE
    notices = _notices(totals, replicates, stopped_by, min(significance, (1 - confidence) / 2))
    if totals.used:
        exceedances = [int(each) for each in totals.exceedances]
        goodness = with_bootstrap_p_values(goodness, exceedances, totals.used, significance)
    uncertainty = None
    if sum(map(len, totals.estimates.values())) > 1:
        work = finishing(task(_uncertainty, recipe, totals.estimates, confidence))
        (found,) = yield from gather([work])
        if isinstance(found, WindfitError):
            notices += (_NO_TIME_FOR_INTERVALS,)
        else:
            uncertainty = found
    return Bootstrap(goodness, uncertainty, replicates, totals.used, totals.failed, notices)


def _uncertainty(recipe: Recipe, estimates: dict[int, Array], confidence: float) -> Uncertainty:
    rows = np.concatenate([estimates[start] for start in sorted(estimates)])
    return bootstrap_uncertainty(recipe, rows, confidence)


def _cut(pending: list[range], size: int, count: int) -> tuple[list[range], list[range]]:
    """Up to `count` blocks from the front of the pending replicates, and what is left."""
    blocks: list[range] = []
    left = []
    for span in sorted(pending, key=lambda span: span.start):
        starts = list(islice(range(0, len(span), size), count - len(blocks)))
        blocks += [span[start : start + size] for start in starts]
        if rest := span[len(starts) * size :]:
            left.append(rest)
    return blocks, left


def _run_block(
    recipe: Recipe, observed: tuple[float | None, ...], seed: int, block: range, first_batch: int
) -> _Totals:
    """The block's first batch of replicates, and as many more as its time allows."""
    affordable = MOST_KEPT_NUMBERS // max(1, recipe.width)
    kept = min(MOST_KEPT_REPLICATES, max(FEWEST_KEPT_REPLICATES, affordable))
    totals, started = _Totals(), time.thread_time()
    size, most = first_batch, most_together(recipe.recording.size)
    rows = []
    while size > 0 and (batch := block[totals.tried :][: min(size, most)]):
        for index, result in zip(batch, replicates_of(recipe, seed, batch), strict=True):
            if result is None:
                totals.failed += 1
                continue
            totals.used += 1
            totals.exceedances += exceeds(result.statistics, observed)
            if index < kept:
                rows.append(np.array(result.estimates))
        totals.seconds = time.thread_time() - started
        size = min(totals.affordable(BLOCK_SECONDS - totals.seconds), BATCH_GROWTH * totals.tried)
    if rows:
        totals.estimates[block.start] = np.array(rows)
    return totals


def _notices(
    totals: _Totals, requested: int, stopped_by: WindfitError | None, smallest_tail: float
) -> tuple[Notice, ...]:
    notices = []
    fallback = "" if totals.used else " The p-values are therefore the classical ones."
    if stopped_by is not None:
        timed_out = isinstance(stopped_by, DeadlineError)
        cause = "The deadline passed: raise `timeout`." if timed_out else stopped_by.detail
        message = f"The bootstrap used {totals.used} of {requested} replicates.{fallback} {cause}"
        notices.append(Notice("bootstrap_cut_short", message))
    if totals.failed > HARMLESS_FAILURES * totals.tried:
        message = (
            f"{totals.failed} of {totals.tried} bootstrap replicates could not be fitted and were "
            f"left out, which can bias p-values and intervals.{fallback} Send more or finer data, "
            "or choose a distribution with fewer parameters."
        )
        notices.append(Notice("bootstrap_failures", message))
    needed = math.ceil(1 / smallest_tail - 1e-9) - 1
    if 0 < totals.used < needed:
        message = (
            f"{totals.used} bootstrap replicates are too few for this significance and confidence: "
            f"intervals are too narrow, and a test may be unable to reject. Use at least {needed}."
        )
        notices.append(Notice("few_replicates", message))
    return tuple(notices)
