"""The inverse Gaussian distribution."""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from windfit.arrays import Array, Numbers
from windfit.families.family import Parameter, ScaleFamily, Values
from windfit.families.numerics.tails import Tails, tails_from_one
from windfit.families.space import Coordinate, Known


class InverseGaussian(ScaleFamily):
    name = "inverse_gaussian"
    aliases = ("invgauss", "inverse_normal", "wald", "ig")
    formula = "f(x) = √(shape / (2π·x³))·exp(−shape·(x − mean)² / (2·mean²·x))"
    # Despite its customary name, `shape` has the unit of a speed.
    parameters = (Parameter("mean", "scale"), Parameter("shape", "scale"))
    hints = (
        ("mu", "SciPy's `mu` is `mean`/`shape`, and its `scale` is `shape`."),
        ("scale", "SciPy's `scale` is `shape`, and its `mu` is `mean`/`shape`."),
        ("lambda", "The usual λ is `shape`."),
    )

    def logpdf(self, x: Numbers, p: Values) -> Numbers:
        mean, shape = p
        excess = (x - mean) / mean
        return (np.log(shape / (2 * np.pi)) - 3 * np.log(x) - shape * excess * (excess / x)) / 2

    def log_tails(self, x: Numbers, p: Values) -> Tails:
        mean, shape = p
        root = np.sqrt(shape / 2) / np.sqrt(x) / mean
        near, far = root * (x - mean), root * (x + mean)
        is_survival = near > 0
        scaled = special.erfcx(np.abs(near)) + np.where(is_survival, -1, 1) * special.erfcx(far)
        return tails_from_one(np.log(np.maximum(scaled, 0.0) / 2) - near * near, is_survival)

    def raw_moment(self, order: int, p: Values) -> float:
        mean, shape = p
        terms = (
            math.comb(order - 1 + j, j) * float(math.perm(order - 1, j)) * (mean / shape / 2) ** j
            for j in range(order)
        )
        return float(mean**order * sum(terms))

    def mode(self, order: int, p: Values) -> float:
        mean, shape = p
        return float(mean * np.exp(np.arcsinh((order - 1.5) * mean / shape)))

    def mgf_exists(self, t: float, p: Values) -> bool:
        mean, shape = p
        return bool(2 * mean**2 * t <= shape)

    def log_mgf(self, t: float, p: Values) -> float:
        mean, shape = p
        return float(2 * mean * t / (1 + np.sqrt(1 - 2 * mean**2 * t / shape)))

    def solve_likelihood(self, x: Array, weights: Array) -> tuple[float, ...]:
        mean = x @ weights
        return float(mean), float(1 / ((x / mean - 1) ** 2 / x @ weights))

    def information(self, x: Array, weights: Array, p: Values) -> ArrayLike:
        return np.diag([p[1] / p[0], 0.5])

    def coordinates(self) -> tuple[Coordinate, ...]:
        def mean(u: Numbers, known: Known) -> Numbers:
            return np.exp(known["centre"] + known["spread"] * (u + known["spread"] / 2))

        def shape(u: Numbers, known: Known) -> Numbers:
            return np.exp(known["centre"] + u) / known["spread"] ** 2

        return Coordinate("mean", mean), Coordinate("shape", shape)
