"""The edges of rounding cells, and where censoring cuts them."""

import numpy as np

from windfit.arrays import Array
from windfit.estimation.resolution import cell_centres


def rounding_cells(centres: Array, step: float) -> tuple[Array, Array]:
    lower, upper = centres - step / 2, centres + step / 2
    # Neighbours share an edge to the last bit, so that it is evaluated once and leaves no sliver.
    touching = np.flatnonzero(lower[1:] < upper[:-1] + step * 1e-6)
    upper[touching] = np.maximum(lower[touching + 1], 0.0)
    lower[touching + 1] = upper[touching]
    if lower.size and lower[0] <= 0:
        lower[0] = -np.inf
    return lower, upper


def last_edge_of(censor_below: float, recorded: Array, centres: Array, step: float) -> float:
    """The upper edge of the last rounding cell whose recorded value is censored."""
    origin = float(centres[-1]) if centres.size else 0.0
    last = origin + np.floor((censor_below - origin) / step + 1e-6) * step
    censored = int(np.searchsorted(recorded, censor_below, side="right"))
    if censored:
        # A converted step that was printed short can be recorded under the centre of its cell.
        last = max(last, float(cell_centres(recorded, step)[censored - 1]))
    return max(float(last + step / 2), 0.0)


def first_edge_of(censor_above: float, recorded: Array, centres: Array, step: float) -> float:
    """The lower edge of the first rounding cell whose recorded value is censored."""
    origin = float(centres[-1]) if centres.size else 0.0
    first = origin + np.ceil((censor_above - origin) / step - 1e-6) * step
    censored = int(np.searchsorted(recorded, censor_above))
    if censored < recorded.size:
        # A sensor may top out between two steps, or a printed value lie over its cell's centre.
        first = min(first, float(cell_centres(recorded, step)[censored]))
    return max(float(first - step / 2), 0.0)
