"""What a fit is asked to do, without the data: cheap to send with every task."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from windfit.estimation.fit import check_choice
from windfit.families.catalogue import find_family
from windfit.families.family import Family
from windfit.wind.conditions import Conditions


@dataclass(frozen=True)
class Choice:
    """One family and the way to estimate it."""

    family: Family
    method: str = "mle"
    fixed: Mapping[str, float] = field(default_factory=dict)

    @classmethod
    def checked(cls, distribution: str, method: str, fixed: Mapping[str, float] | None) -> "Choice":
        family = find_family(distribution)
        return cls(family, method, check_choice(family, method, fixed))

    @property
    def is_direct(self) -> bool:
        """Exact speeds need no search."""
        return self.method == "mle" and not self.fixed and self.family.solves_likelihood

    @property
    def effort(self) -> int:
        """Roughly what the fit costs, its tests and errors included.

        A search grows with the square of its dimensions.
        """
        if self.is_direct:
            return 4
        if self.method == "mle" and not self.fixed and self.family.climbs_likelihood:
            return 7
        return 5 + max(self.n_free**2, 3)

    @property
    def n_free(self) -> int:
        """The number of parameters to estimate, which is also what makes a fit slow."""
        return len(self.family.parameters) - len(self.fixed)


@dataclass(frozen=True)
class Settings:
    """How to read a sample, and how to judge any fit to it."""

    unit: str
    resolution: float | Literal["auto"] | None
    censor_below: float | None
    censor_above: float | None
    serial: bool
    bootstrap: int
    significance: float
    confidence: float
    chi2_bins: int | None
    conditions: Conditions
    plots: bool
    seed: int
