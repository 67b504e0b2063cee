"""Run once in the nursery, so that every worker is born with its imports and caches."""

from windfit.api.logs import log_as_json
from windfit.api.routes import COMPARE
from windfit.limits import Limits
from windfit.operations.examples import SPEEDS
from windfit.operations.validation import parse
from windfit.workers.inline import run_inline


def warm_up() -> None:
    log_as_json()
    fields = {"data": SPEEDS, "distributions": ["weibull", "gamma3"]}
    run_inline(COMPARE.plan(parse(COMPARE.request, fields, Limits()), Limits()))
