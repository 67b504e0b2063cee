"""What a method of estimation returns."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

from windfit.arrays import Array
from windfit.estimation.optimiser.surface import Peak
from windfit.families.model import Model
from windfit.notices import Notice

Status: TypeAlias = Literal["converged", "boundary", "limit", "not_converged"]


@dataclass(frozen=True)
class Solution:
    """A method's answer, before calms, the likelihood and common warnings are added."""

    values: tuple[float, ...]
    status: Status = "converged"
    notices: tuple[Notice, ...] = ()
    on_edges: tuple[str, ...] = ()
    bounds_at_extremes: tuple[str, ...] = ()
    fell_back: bool = False
    peak: Peak | None = None
    information: Array | None = None
    log_likelihood: float | None = None
    """If the method came by it anyway."""


@dataclass(frozen=True)
class Estimate:
    model: Model
    method: str
    status: Status
    fitted: tuple[str, ...]
    """The parameters that were estimated rather than held."""
    n_parameters: int
    log_likelihood: float | None
    notices: tuple[Notice, ...] = ()
    bounds_at_extremes: tuple[str, ...] = ()
    spike: bool = False
    """The likelihood owes its height to one repeated value, and is no fair basis for a rank."""
    fell_back: bool = False
    """The likelihood had no maximum, so a bound was estimated by spacing."""
    peak: Peak | None = None
    """Where a search ended, for the curvature. It cannot be pickled: drop it before sending."""
    information: Array | None = None
    """In the coordinates of `Family.information`, if the way to the estimate gave it."""
