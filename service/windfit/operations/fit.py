"""Fits one distribution to a sample."""

from typing import Self

from pydantic import model_validator

from windfit.arrays import Array
from windfit.limits import Limits
from windfit.operations.fitting.options import Bins, Choice, Options
from windfit.operations.fitting.single_fit import assess, fit_reply, plan_calibration
from windfit.operations.schemas.examples import SPEEDS, examples
from windfit.operations.schemas.fields import Text
from windfit.operations.schemas.options import SampleFields
from windfit.operations.schemas.replies import FitReply
from windfit.workers.plan import Plan, brief, run, task

# A year of ten-minute means.
_MOST_BRIEF_SPEEDS = 53_000


class FitRequest(SampleFields):
    """A sample, and the distribution to fit to it."""

    model_config = examples(
        {"data": SPEEDS, "distribution": "weibull"},
        {"histogram": {"edges": [0, 3, 6, 9, 12, 15, 24], "counts": [131, 299, 288, 177, 76, 29]}},
    )

    distribution: Text = "weibull"
    """A name or alias from GET /distributions."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        self.choice()
        self.source()
        return self

    def choice(self) -> Choice:
        return Choice.checked(self.distribution, self.method, self.fixed)


def plan_fit(request: FitRequest, limits: Limits) -> Plan[FitReply]:
    source, choice, options = request.source(), request.choice(), request.options()
    if not options.bootstrap:
        work = task(_whole_reply, source, choice, options)
        return (yield from run(brief(work) if _is_brief(source, choice, options) else work))
    assessed = yield from run(task(assess, source, choice, options))
    return fit_reply((yield from plan_calibration(assessed, options)), options)


def _is_brief(source: Array | Bins, choice: Choice, options: Options) -> bool:
    """A direct solution and a few passes over the speeds: no search, power curve or plots."""
    is_short = not isinstance(source, Bins) and len(source) <= _MOST_BRIEF_SPEEDS
    has_extras = options.plots or options.conditions.curve is not None
    return is_short and choice.is_direct and options.is_plain and not has_extras


def _whole_reply(source: Array | Bins, choice: Choice, options: Options) -> FitReply:
    """Plain fields come back from a worker more quickly than the objects behind them."""
    return fit_reply(assess(source, choice, options), options)
