"""The likelihood of a sample: densities for exact values, probabilities for cells."""

import numpy as np

from windfit.arrays import Array, pieces
from windfit.estimation.optimiser.objective import Intervals, Objective
from windfit.estimation.optimiser.terms import CalmCell
from windfit.estimation.sample import Sample
from windfit.families.distribution import Distribution
from windfit.families.model import Model


def calm_cell_of(sample: Sample) -> CalmCell | None:
    if not sample.has_calm_cell:
        return None
    return CalmCell(float(sample.cells[1][0]), float(sample.counts[0]) / sample.n)


def likelihood_objective(sample: Sample) -> Objective:
    shares = sample.shares
    if not sample.has_cells:
        nothing = np.empty(0)
        return Objective(sample.n, sample.values, shares, Intervals(nothing, nothing, nothing))
    lower, upper = sample.cells
    exact = lower == upper
    is_interval = ~exact
    is_interval[0] &= not sample.has_calm_cell
    intervals = Intervals(lower, upper, shares)[is_interval]
    return Objective.of(sample.n, upper[exact], shares[exact], intervals, calm_cell_of(sample))


@np.errstate(all="ignore")
def best_calm_fraction(distribution: Distribution, sample: Sample) -> float:
    """The share of zeros; with cells, only their excess over what the family puts there."""
    cell = calm_cell_of(sample)
    if cell is None:
        return sample.calms / sample.total
    return float(cell.best_calm(distribution.log_tails(cell.edge)[1])) + 0.0


@np.errstate(all="ignore")
def log_likelihood(model: Model, sample: Sample) -> float:
    distribution = model.distribution
    low, high = distribution.support
    if not sample.has_cells and low < sample.values[0] and sample.values[-1] < high:
        return float(likelihood_objective(sample)(distribution.family, distribution.p)) * sample.n
    return float(row_log_likelihoods(model, sample) @ sample.counts)


@np.errstate(all="ignore")
def row_log_likelihoods(model: Model, sample: Sample) -> Array:
    """The log density or log probability of one speed in each row."""
    distribution, calm = model.distribution, model.calm_fraction
    if not sample.has_cells:
        return distribution.logpdf(sample.values)
    lower, upper = sample.cells
    every, rows = Intervals(lower, upper, sample.counts), np.empty(len(lower))
    for piece in pieces(len(rows)):
        cells, some = every[piece], rows[piece]
        exact = cells.lower == cells.upper
        some[exact] = distribution.logpdf(cells.upper[exact])
        some[~exact] = cells[~exact].log_probabilities(distribution.family, distribution.p)
    rows += np.log1p(-calm)
    if calm > 0 and np.isinf(lower[0]):
        rows[0] = np.logaddexp(rows[0], np.log(calm))
    return rows
