"""Fits one distribution to a sample."""

from typing import Self

from pydantic import model_validator

from windfit.limits import Limits
from windfit.operations.examples import SPEEDS, examples
from windfit.operations.fields import Text
from windfit.operations.options import Choice
from windfit.operations.replies import FitReply
from windfit.operations.sample_fields import SampleFields
from windfit.operations.single_fit import fit_reply, plan_single_fit
from windfit.workers.plan import Plan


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
    options = request.options()
    assessed = yield from plan_single_fit(request.source(), request.choice(), options)
    return fit_reply(assessed, options)
