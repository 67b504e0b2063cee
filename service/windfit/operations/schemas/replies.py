"""The shapes of a fit in a reply. They are plain dicts, and give the OpenAPI schema too."""

import math
from collections.abc import Iterable
from typing import Literal, NotRequired, TypeAlias

from typing_extensions import TypedDict

from windfit.assessment.plots import Plots
from windfit.assessment.summary import SampleSummary
from windfit.errors import WindfitError
from windfit.estimation.estimate import Status
from windfit.notices import Notice
from windfit.operations.record.reply import RecordReply
from windfit.operations.record.site_long_term import LongTermReply
from windfit.wind.figures import WindFigures

Bounds: TypeAlias = list[float] | None


class ReplyWarning(TypedDict):
    """A warning: a stable `code`, and a `message` that says what to do."""

    code: str
    message: str


class InformationCriteria(TypedDict):
    """Lower is better. Null without a likelihood or a sample size."""

    n_parameters: int
    aic: float | None
    aicc: float | None
    bic: float | None


class GofTest(TypedDict):
    statistic: float | None
    p_value: float | None


class ChiSquaredTest(GofTest):
    bins: int | None
    dof: int | None


class Gof(TypedDict):
    """A model is `accepted` when at least two of `ks`, `ad` and `chi2` pass."""

    p_value_method: Literal["classical", "bootstrap"]
    accepted: bool | None
    r2: float | None
    rmse: float | None
    ks: GofTest
    ad: GofTest
    cvm: GofTest
    chi2: ChiSquaredTest


class FitUncertainty(TypedDict):
    """Errors of the fitted parameters, and under `wind` the intervals of the wind figures.

    An interval is [low, high]. Where there are none, `reason` says why.
    """

    method: Literal["information", "sandwich", "bootstrap"]
    standard_errors: dict[str, float | None] | None
    intervals: dict[str, Bounds] | None
    covariance: dict[str, dict[str, float | None]] | None
    wind: dict[str, Bounds] | None
    reason: str | None


class Replicates(TypedDict):
    """Fewer are `used` than `requested` when some `failed` to fit or the deadline passed."""

    requested: int
    used: int
    failed: int


class Fit(TypedDict):
    """A fitted model and its assessment. It can be sent whole to any route that takes a model."""

    distribution: str
    method: str
    status: Status
    parameters: dict[str, float]
    calm_fraction: float
    unit: str
    log_likelihood: float | None
    criteria: InformationCriteria
    gof: Gof
    uncertainty: FitUncertainty | None
    wind: WindFigures
    bootstrap: NotRequired[Replicates]
    plots: NotRequired[Plots]
    warnings: list[ReplyWarning]
    version: str


class FitReply(Fit):
    """A fit and its sample. It can be sent whole to any route that takes a model."""

    sample: SampleSummary
    record: NotRequired[RecordReply]
    long_term: NotRequired[LongTermReply]


class RankedFit(Fit):
    """A fit in a comparison. `index` is its place in `distributions`; `rank` starts at 1.

    A ranked likelihood fit is `tied` if the record cannot tell it from the one with the lowest AIC.
    """

    index: int
    rank: int | None
    delta_aic: float | None
    akaike_weight: float | None
    tied: bool | None


def warnings_of(notices: Iterable[Notice]) -> list[ReplyWarning]:
    """One warning a code, with all that there is to say of it."""
    messages: dict[str, list[str]] = {}
    for each in dict.fromkeys(notices):
        messages.setdefault(each.code, []).append(each.message)
    return [{"code": code, "message": " ".join(parts)} for code, parts in messages.items()]


def notices_of(warnings: Iterable[ReplyWarning]) -> list[Notice]:
    return [Notice(**each) for each in warnings]


def finite(value: float | None) -> float | None:
    return float(value) if value is not None and math.isfinite(value) else None


def finite_list(values: Iterable[float]) -> list[float | None]:
    return [finite(value) for value in values]


def most_telling(errors: list[WindfitError]) -> WindfitError:
    """The error for work of which no part ended well: a fault of the service comes first."""
    return next((error for error in errors if not isinstance(error, ValueError)), errors[0])
