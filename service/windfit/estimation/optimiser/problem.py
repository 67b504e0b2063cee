"""Maximising an objective over a family, and saying truthfully where that ended."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from windfit.errors import InvalidInputError
from windfit.estimation.estimate import Solution, Status
from windfit.estimation.likelihood import likelihood_objective
from windfit.estimation.optimiser.condense import condense
from windfit.estimation.optimiser.lockstep import Search
from windfit.estimation.optimiser.objective import Objective
from windfit.estimation.optimiser.search import FINE_RUNS, first_surfaces, search
from windfit.estimation.optimiser.surface import Peak, Surface
from windfit.estimation.sample import Sample, once_a_sample
from windfit.families.family import Family
from windfit.families.space import Frame, Space
from windfit.notices import Notice

# Loose enough to leave an already condensed sample as it is.
_FRAME_RUNS = 96


def frame_of(sample: Sample, objective: Objective | None = None) -> Frame:
    """The sample's frame. The likelihood of cells lets a bound reach into the end cells."""
    lower, upper = sample.cells
    points, counts = sample.values, sample.counts
    if np.isinf(lower[0]):
        points = np.append(upper[0] / 2, points[1:])
        # Zeros may be calms, of which the family need explain none.
        if sample.has_calm_cell and (sample.censor_edge is None or upper[0] == 0):
            points, counts = points[1:], counts[1:]
    (low, high), has_density = sample.span, False
    if objective is not None:
        ends = objective.intervals
        low = float(np.concatenate([objective.points[:1], ends.upper]).min())
        high = float(np.concatenate([objective.points[-1:], ends.lower]).max())
        has_density = low in objective.points[:1] or high in objective.points[-1:]
        if not sample.has_cells and not ends.weights.size:
            points, counts = objective.points, objective.weights
    points, counts = condense(points, counts, _FRAME_RUNS)
    return Frame(points, counts / counts.sum(), sample.n, low, high, has_density)


def spaces_of(family: Family, frame: Frame, held: Mapping[str, float]) -> list[Space]:
    spaces = [space.holding(held) for space in family.spaces(frame, held)]
    if not held:
        return spaces
    bounds = {each.name for each in family.parameters if each.role.endswith("bound")}
    # The guesses allow for a held bound, but not for a held shape or scale.
    if spaces[0].coordinates and (held.keys() & family.names) - bounds - family.held({}).keys():
        return [space.widened() for space in spaces]
    return spaces


@dataclass(frozen=True)
class Problem:
    """An objective, made ready for any family."""

    exact: Objective
    fine: Objective
    frame: Frame

    @classmethod
    def of(cls, sample: Sample, objective: Objective) -> "Problem":
        fine = objective.condensed(FINE_RUNS)
        return cls(objective, fine, frame_of(sample, fine))

    def surfaces(self, family: Family, held: Mapping[str, float]) -> list[Surface]:
        spaces = spaces_of(family, self.frame, held)
        if not spaces[0].coordinates:
            return [Surface(family, spaces[0], self.fine)]
        return first_surfaces(family, spaces, self.fine)

    def peak(self, surfaces: Sequence[Surface], avoid_spikes: bool = False) -> Search[Peak | None]:
        if not surfaces[0].space.coordinates:
            return Peak(surfaces[0], np.empty(0), 0.0, True)
        return (yield from search(surfaces, self.exact, self.fine, avoid_spikes))

    def solve(self, family: Family, held: Mapping[str, float]) -> Search[Solution]:
        peak = yield from self.peak(self.surfaces(family, held))
        if peak is None:
            raise no_fit(family)
        return solution_at(peak)


@once_a_sample
def likelihood_problem(sample: Sample) -> Problem:
    return Problem.of(sample, likelihood_objective(sample))


def no_fit(family: Family) -> InvalidInputError:
    return InvalidInputError(
        "cannot_fit",
        f"No parameters of {family.name} give every speed a probability above zero. "
        "Remove stray values, free any `fixed` parameter, or choose another distribution.",
    )


def solution_at(peak: Peak) -> Solution:
    family, values = peak.surface.family, peak.surface.values_at(peak.place)
    names = [coordinate.name for coordinate in peak.surface.space.coordinates]
    limits = [edge.toward for edge in peak.edges.values() if edge.kind == "limit"]
    on_edges = tuple(names[index] for index, edge in peak.edges.items() if edge.kind != "limit")
    status: Status = "converged"
    notices = []
    if on_edges:
        status = "boundary"
        notices.append(_edge_notice(family, on_edges))
    if limits:
        status = "limit"
        notices.insert(0, _limit_notice(family, limits))
    if not peak.settled:
        status = "not_converged"
        notices = [_NOT_CONVERGED]
    return Solution(values, status, tuple(notices), on_edges, peak=peak)


def _edge_notice(family: Family, names: tuple[str, ...]) -> Notice:
    # The mixture's components are renumbered after the search, so a name may be its twin's.
    shown = dict.fromkeys(f"a {name[:-1]}" if name[-1].isdigit() else f"`{name}`" for name in names)
    return Notice(
        "parameter_on_edge",
        f"The best {family.name} has {' and '.join(shown)} on the edge of the range that fits may "
        "take. The curve is usable, but the usual standard errors do not hold: set `bootstrap` "
        "for intervals, hold the parameter with `fixed`, or prefer a simpler family.",
    )


def _limit_notice(family: Family, limits: list[str]) -> Notice:
    return Notice(
        "limiting_family",
        f"The fit of {family.name} keeps improving toward a simpler family: "
        f"{' and '.join(limits)}. The curve approximates that family, and the single "
        "parameters mean little. Use the curve, or fit the simpler family if it is offered.",
    )


_NOT_CONVERGED = Notice(
    "not_converged",
    "The search stopped before it reached a maximum, so a better fit may exist. Do not use these "
    "parameters: remove stray values, hold a parameter with `fixed`, or choose a simpler family.",
)
