"""A turbine's power curve: linear between its points and zero outside them."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from windfit.arrays import Array
from windfit.errors import InvalidInputError

STANDARD_AIR_DENSITY = 1.225

_FASTEST_SPEED = 150.0
_GREATEST_POWER = 1e9
_NARROWEST_STEP = 1e-9


@dataclass(frozen=True, eq=False)
class PowerCurve:
    """Power in kW at rising speeds in m/s."""

    speed: Array
    power: Array

    @classmethod
    def checked(cls, speed: ArrayLike, power: ArrayLike) -> Self:
        """A curve from a user's points."""
        speeds, powers = np.asarray(speed, dtype=float), np.asarray(power, dtype=float)
        if speeds.size != powers.size:
            raise _refusal(
                f"has {speeds.size} speeds and {powers.size} powers. Give one power a speed."
            )
        if speeds.size < 2:
            raise _refusal("needs at least two points, from cut-in to cut-out.")
        _check_range(speeds, "speed", _FASTEST_SPEED, "m/s")
        _check_range(powers, "power", _GREATEST_POWER, "kW")
        unordered = np.flatnonzero(np.diff(speeds) < _NARROWEST_STEP)
        if unordered.size:
            raise _refusal(
                f"has speeds that do not rise at index {unordered[0] + 1}. "
                "Sort the points by speed and give each speed once."
            )
        if not powers.any():
            raise _refusal("has no power above zero. Give the turbine's output in kW.")
        return cls(speeds, powers)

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


def _check_range(values: Array, name: str, greatest: float, unit: str) -> None:
    for faulty, fault, remedy in (
        (~np.isfinite(values), "missing or infinite", "Leave that point out."),
        (values < 0, "negative", "Give values of 0 or more."),
        (values > greatest, "implausibly high", f"Give it in {unit}, at most {greatest:g}."),
    ):
        if faulty.any():
            raise _refusal(f"has a {name} that is {fault} at index {faulty.argmax()}. {remedy}")


def _refusal(fault: str) -> InvalidInputError:
    return InvalidInputError("invalid_power_curve", f"The power curve {fault}", "power_curve")
