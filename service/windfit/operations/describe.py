"""The moments, curves and wind figures of a model."""

import math
from collections.abc import Iterator, Mapping
from typing import Annotated, Any, NotRequired, Self

from pydantic import Field, model_validator
from typing_extensions import TypedDict

from windfit.arrays import Array
from windfit.errors import InvalidInputError, TooLargeError
from windfit.families import properties
from windfit.families.model import Model
from windfit.notices import Notice
from windfit.operations.operation import Operation
from windfit.operations.schemas.examples import MODEL, examples
from windfit.operations.schemas.fields import WHOLE, Fields, Points, not_applicable
from windfit.operations.schemas.models import ModelFields
from windfit.operations.schemas.replies import ReplyWarning, finite, finite_list, warnings_of
from windfit.operations.schemas.wind import WindFields
from windfit.version import __version__
from windfit.wind.figures import WindFigures, wind_figures
from windfit.workers.plan import Plan, run, task

MOST_ORDERS = 20
# Each may need a quadrature of its own.
MOST_MGF_POINTS = 1_000

_MOMENTS = ("mean", "variance", "skewness", "excess_kurtosis")
_MOMENT_LISTS = ("raw_moments", "central_moments", "cumulants")
_OTHER_FIGURES = ("median", "mode", "bowley_skewness", "moors_kurtosis")
_CURVES = ("pdf", "cdf", "sf", "hazard", "order_statistic_pdf")


class OrderStatistic(Fields):
    """The `rank`-th lowest of `n` speeds."""

    rank: Annotated[int, Field(strict=True, ge=1), WHOLE]
    """1 is the lowest, and `n` the highest."""
    n: Annotated[int, Field(strict=True, ge=1, le=10**15), WHOLE]
    """The number of independent speeds."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.rank > self.n:
            raise InvalidInputError("invalid_field", "`order_statistic.rank` must be at most `n`.")
        return self


class DescribeRequest(WindFields, ModelFields):
    """A model (or a whole fit reply), and where to evaluate it."""

    model_config = examples({**MODEL, "points": [2, 5, 10, 20], "mgf_at": [0.1]})

    points: Points | None = None
    """Speeds at which to give the density, CDF, survival and hazard."""
    orders: Annotated[int, Field(strict=True, ge=1, le=MOST_ORDERS), WHOLE] = 4
    """The highest order of the moments and cumulants."""
    mgf_at: Points | None = None
    """Values of t at which to give the moment generating function."""
    order_statistic: OrderStatistic | None = None
    """Adds this order statistic's density at `points`."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.order_statistic is not None and self.points is None:
            raise not_applicable("order_statistic", "gives a density at `points`. Add them.")
        if self.mgf_at is not None and len(self.mgf_at) > MOST_MGF_POINTS:
            detail = f"`mgf_at` is over the limit of {MOST_MGF_POINTS:,} points. Ask for fewer."
            raise TooLargeError("too_many_points", detail, "mgf_at")
        return self


class DescribeReply(TypedDict):
    """A figure that does not exist is null, as is an open end of `support`.

    Lists of moments start at order 1, `mgf` follows `mgf_at`, and the curves follow `points`.
    """

    distribution: str
    unit: str
    support: list[float | None]
    mean: float | None
    variance: float | None
    skewness: float | None
    excess_kurtosis: float | None
    median: float | None
    mode: float | None
    raw_moments: list[float | None]
    central_moments: list[float | None]
    cumulants: list[float | None]
    bowley_skewness: float | None
    moors_kurtosis: float | None
    mgf: list[float | None]
    wind: WindFigures
    pdf: NotRequired[list[float | None]]
    cdf: NotRequired[list[float | None]]
    sf: NotRequired[list[float | None]]
    hazard: NotRequired[list[float | None]]
    order_statistic_pdf: NotRequired[list[float | None]]
    warnings: list[ReplyWarning]
    version: str


def plan_describe(request: DescribeRequest, model: Model) -> Plan[DescribeReply]:
    return run(task(_describe, request, model))


def _describe(request: DescribeRequest, model: Model) -> DescribeReply:
    found = properties.describe(model, request.orders)
    wind, wind_notices = wind_figures(model, request.conditions())
    mgf_at = [] if request.mgf_at is None else request.mgf_at.tolist()
    reply: DescribeReply = {
        "distribution": model.distribution.family.name,
        "unit": request.unit,
        "support": finite_list(found.support),
        "mean": finite(found.mean),
        "variance": finite(found.variance),
        "skewness": finite(found.skewness),
        "excess_kurtosis": finite(found.excess_kurtosis),
        "median": finite(found.median),
        "mode": finite(found.mode),
        "raw_moments": finite_list(found.raw_moments),
        "central_moments": finite_list(found.central_moments),
        "cumulants": finite_list(found.cumulants),
        "bowley_skewness": finite(found.bowley_skewness),
        "moors_kurtosis": finite(found.moors_kurtosis),
        "mgf": finite_list(properties.mgf(model, t) for t in mgf_at),
        "wind": wind,
        "warnings": [],
        "version": __version__,
    }
    if request.points is not None:
        _add_curves(reply, model, request.points, request.order_statistic)
    reply["warnings"] = warnings_of([*_null_notices(reply, model), *wind_notices])
    return reply


def _add_curves(
    reply: DescribeReply, model: Model, points: Array, order: OrderStatistic | None
) -> None:
    curves = properties.curves(model, points)
    reply["pdf"] = finite_list(curves.pdf.tolist())
    reply["cdf"] = finite_list(curves.cdf.tolist())
    reply["sf"] = finite_list(curves.sf.tolist())
    reply["hazard"] = finite_list(curves.hazard.tolist())
    if order is not None:
        density = properties.order_statistic_pdf(model, points, order.rank, order.n)
        reply["order_statistic_pdf"] = finite_list(density.tolist())


def _null_notices(reply: Mapping[str, Any], model: Model) -> Iterator[Notice]:
    def with_nulls(*names: str) -> str:
        held = {name: reply[name] for name in names if name in reply}
        return ", ".join(
            name for name, x in held.items() if x is None or (isinstance(x, list) and None in x)
        )

    if names := with_nulls(*_MOMENTS, *_MOMENT_LISTS):
        index = model.distribution.tail_index
        cause = (
            f"The model has moments only below order {index:.4g}"
            if math.isfinite(index)
            else "Some moments are beyond the range of a float"
        )
        message = f"{cause}, hence the nulls in {names}. Use the median and the octile measures."
        yield Notice("infinite_moment", message)
    if with_nulls("mgf"):
        message = "The generating function is infinite, hence null, at some t. Try a smaller t."
        yield Notice("infinite_moment", message)
    if names := with_nulls(*_OTHER_FIGURES, *_CURVES):
        message = (
            f"The nulls in {names} are infinite or undefined for this model, as at a pole, past "
            "the end of the support or among the calms. Check the parameters and `points`."
        )
        yield Notice("undefined_figure", message)


DESCRIBE = Operation(
    name="describe",
    summary="Moments, curves and wind figures of a model",
    description="The properties of a model, and its density, CDF, survival and hazard at "
    "`points`. A figure that does not exist is null, and a warning says why.",
    options=DescribeRequest,
    plan=plan_describe,
    request=DescribeRequest,
    reply=DescribeReply,
    tag="Models",
    arguments=("model",),
    example="""
    >>> model = {"distribution": "weibull", "parameters": {"shape": 2, "scale": 8}}
    >>> round(windfit.describe(model)["wind"]["power_density"])
    417
    """,
)
