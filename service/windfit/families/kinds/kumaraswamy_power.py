"""The Kumaraswamy transform of the power function distribution."""

import math
from collections.abc import Mapping

import numpy as np
from scipy import special

from windfit.arrays import Numbers
from windfit.families.family import Parameter, Values
from windfit.families.kinds.kumaraswamy import EXPONENTS, Kumaraswamy
from windfit.families.numerics.extreme_value import GUMBEL_STD
from windfit.families.numerics.tails import Tails, log_complement, log_ratio
from windfit.families.space import Coordinate, Edge, Frame, Known, Space, grid, limit_at_zero


def _tails(log_cdf: Numbers) -> Tails:
    return log_cdf, np.where(log_cdf > 0, np.nan, log_complement(log_cdf))


class _Power:
    def logpdf_and_tails(self, x: Numbers, p: Values) -> tuple[Numbers, Tails]:
        shape, upper = p
        log_z = log_ratio(x, upper)
        return np.log(shape / upper) + (shape - 1) * log_z, _tails(shape * log_z)

    def log_tails(self, x: Numbers, p: Values) -> Tails:
        shape, upper = p
        return _tails(shape * log_ratio(x, upper))

    def at_tails(self, tails: Tails, p: Values) -> Numbers:
        shape, upper = p
        return upper * np.exp(tails[0] / shape)


class KumaraswamyPower(Kumaraswamy):
    name = "kumaraswamy_power"
    aliases = ("kum_power", "kum_pow", "kum_po", "kw_power")
    formula = "F(x) = 1 − (1 − G^a)^b, with G = (x/upper)^shape"
    parameters = (*EXPONENTS, Parameter("shape", "shape"), Parameter("upper", "upper_bound"))
    parent = _Power()

    def support(self, p: Values) -> tuple[Numbers, Numbers]:
        return 0.0, p[3]

    def raw_moment(self, order: int, p: Values) -> float | None:
        a, b, shape, upper = p
        power = order / (a * shape)
        moment = upper**order * special.gamma(1 + power) / special.poch(b + 1, power)
        return float(moment) if 0 < moment < np.inf else None

    def mgf_exists(self, t: float, p: Values) -> bool:
        return True

    def held(self, fixed: Mapping[str, float]) -> dict[str, float]:
        """`a` and `shape` enter only as their product."""
        return {} if "a" in fixed or "shape" in fixed else {"shape": 1.0}

    def spaces(self, frame: Frame, fixed: Mapping[str, float]) -> list[Space]:
        """The coordinate of `upper` is −ln(1 − G^a) at the highest speed; b has a closed form."""
        free, other = ("shape", "a") if "a" in fixed else ("a", "shape")
        below_highest = np.log(np.minimum(frame.points / frame.high, 1.0))

        def exponent(u: Numbers, known: Known) -> Numbers:
            return np.exp(u) * GUMBEL_STD / (frame.log_std * known[other])

        def upper(u: Numbers, known: Known) -> Numbers:
            return frame.high * np.exp(-log_complement(u) / (known["a"] * known["shape"]))

        def b(u: Numbers, known: Known) -> Numbers:
            log_g = below_highest + log_ratio(frame.high, known["upper"])
            log_rest = log_complement(known["a"] * known["shape"] * log_g)
            return -np.exp(u) / (log_rest @ frame.weights)[..., None]

        nearest = Edge(20 + min(math.log(frame.log_std), 0.0), "spike")
        steps = (
            Coordinate(free, exponent),
            Coordinate("upper", upper, limit_at_zero(1e-5, "weibull"), nearest),
            Coordinate("b", b),
        )
        return [Space(steps, grid([0], [0.05, 1, 3.5], [0]))]
