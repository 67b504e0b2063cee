"""Fits one distribution to a sample."""

from typing import Self

from pydantic import model_validator

from windfit.arrays import Array
from windfit.limits import Limits
from windfit.operations.examples import SPEEDS, examples
from windfit.operations.fields import Text
from windfit.operations.options import Bins, Choice, Options
from windfit.operations.replies import FitReply
from windfit.operations.sample_fields import SampleFields
from windfit.operations.single_fit import assess, fit_reply, plan_calibration
from windfit.workers.plan import Plan, run, task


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
        return (yield from run(task(_whole_reply, source, choice, options)))
    assessed = yield from run(task(assess, source, choice, options))
    return fit_reply((yield from plan_calibration(assessed, options)), options)


def _whole_reply(source: Array | Bins, choice: Choice, options: Options) -> FitReply:
    """Plain fields come back from a worker more quickly than the objects behind them."""
    return fit_reply(assess(source, choice, options), options)
