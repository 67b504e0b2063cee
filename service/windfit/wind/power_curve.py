"""A turbine's power curve: linear between its points and zero outside them."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from windfit.arrays import Array
from windfit.errors import InvalidInputError

STANDARD_AIR_DENSITY = 1.225
USUAL_CUT_OUT = 25.0

_FASTEST_SPEED = 150.0
# No turbine has 50 MW, so a curve that passes this is in watts.
_GREATEST_POWER = 50_000
# As a share of the rated power.
_GREATEST_CONSUMPTION = 0.1
_NARROWEST_STEP = 1e-9
_TOO_FEW_POINTS = "needs at least two points, from cut-in to cut-out."


@dataclass(frozen=True, eq=False)
class PowerCurve:
    """Power in kW at rising speeds in m/s."""

    speed: Array
    power: Array

    @classmethod
    def checked(cls, speed: ArrayLike, power: ArrayLike) -> Self:
        """A curve from a user's points, by the same rules whether they came as JSON or a file."""
        speeds, powers = np.asarray(speed, dtype=float), np.asarray(power, dtype=float)
        if speeds.size != powers.size:
            raise invalid_curve(
                f"has {speeds.size} speeds and {powers.size} powers. Give one power a speed."
            )
        if speeds.size < 2:
            raise invalid_curve(_TOO_FEW_POINTS)
        _check_values(speeds, powers)
        return cls(*_without_repeats(speeds, _without_consumption(powers)))

    @property
    def rated_power(self) -> float:
        return float(self.power.max())

    def power_at(self, speeds: Array) -> Array:
        return np.interp(speeds, self.speed, self.power, left=0.0, right=0.0)

    def at_density(self, air_density: float) -> "PowerCurve":
        """The curve that looks power up at v·(ρ/1.225)^⅓ and keeps its cut-out."""
        if air_density == STANDARD_AIR_DENSITY:
            return self
        # Zeros that a table lists past cut-out belong to the shutdown, and stay with it.
        running = np.flatnonzero(self.power)[-1] + 1
        cut_out = self.speed[running - 1]
        moved = self.speed[:running] / (air_density / STANDARD_AIR_DENSITY) ** (1 / 3)
        last_power = np.interp(cut_out, moved, self.power[:running], left=0.0)
        kept = moved < cut_out
        return PowerCurve(
            np.concatenate([moved[kept], self.speed[running - 1 :]]),
            np.concatenate([self.power[:running][kept], [last_power], self.power[running:]]),
        )


def _check_values(speeds: Array, powers: Array) -> None:
    for faulty, fault, remedy in (
        (~np.isfinite(speeds), "speed that is missing or infinite", "Leave that point out."),
        (~np.isfinite(powers), "power that is missing or infinite", "Leave that point out."),
        (speeds < 0, "speed that is negative", "Give speeds of 0 or more."),
        (speeds > _FASTEST_SPEED, f"speed over {_FASTEST_SPEED:g}", "Give the speeds in m/s."),
        (
            powers > _GREATEST_POWER,
            f"power over {_GREATEST_POWER:,} kW",
            "No single turbine gives so much. If the powers are in watts, divide them by 1,000. "
            "In a file that names no unit, you can also head their column 'Power [W]'.",
        ),
    ):
        if faulty.any():
            raise invalid_curve(f"has a {fault} at index {faulty.argmax()}. {remedy}")
    if not (powers > 0).any():
        raise invalid_curve("has no power above zero. Give the turbine's output in kW.")


def _without_consumption(powers: Array) -> Array:
    """Some makers list what a standing turbine draws from the grid. Gross energy leaves it out."""
    first, last = np.flatnonzero(powers > 0)[[0, -1]]
    faulty = powers < -_GREATEST_CONSUMPTION * powers.max()
    faulty[first:last] = powers[first:last] < 0
    if faulty.any():
        raise invalid_curve(
            f"has a power that is negative at index {faulty.argmax()}. Only the small consumption "
            "of a turbine under cut-in or over cut-out may be negative. Correct that point."
        )
    return np.maximum(powers, 0.0)


def _without_repeats(speeds: Array, powers: Array) -> tuple[Array, Array]:
    """A speed may stand twice to draw the vertical step at cut-in or cut-out."""
    first, last = np.flatnonzero(powers)[[0, -1]]
    gaps, ends = np.diff(speeds), np.arange(1, speeds.size)
    repeated = np.abs(gaps) < _NARROWEST_STEP
    is_copy = repeated & (np.diff(powers) == 0)
    is_step = repeated & ((ends == first) | (ends == last + 1))
    unordered = (gaps < _NARROWEST_STEP) & ~is_copy & ~is_step
    if unordered.any():
        raise invalid_curve(
            f"has speeds that do not rise at index {unordered.argmax() + 1}. Sort the points by "
            "speed. A speed may have two powers only at cut-in or cut-out, where one of them is 0."
        )
    if speeds[last] - speeds[first] < _NARROWEST_STEP and is_step.any():
        raise invalid_curve("has power at only one speed. Give it from cut-in to cut-out.")
    kept = np.append(True, ~is_copy)
    speeds = speeds.copy()
    if (is_step & (ends == first)).any():
        kept[:first] = False
    if (is_step & (ends == last + 1)).any():
        # The zero stays, because it shows that the curve ends on purpose.
        speeds[last + 1 :] += 2 * _NARROWEST_STEP
    if kept.sum() < 2:
        raise invalid_curve(_TOO_FEW_POINTS)
    return speeds[kept], powers[kept]


def invalid_curve(fault: str) -> InvalidInputError:
    return InvalidInputError("invalid_power_curve", f"The power curve {fault}", "power_curve")
