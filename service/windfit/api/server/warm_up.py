"""Runs in the fork server or a spawned worker, so that no request waits for imports and caches."""

from importlib import import_module

from windfit.api.server.logs import log_as_json
from windfit.limits import Limits
from windfit.operations.registry import ENDPOINTS
from windfit.operations.schemas.examples import SPEEDS
from windfit.workers.inline import run_inline

# Not polars, which starts threads that a fork would lose, nor matplotlib, which few servers need.
_MODULES = ("windfit.api.request.parsing", "scipy.optimize", "scipy.fft")
_FAMILIES = ("weibull", "gamma3", "burr")


def warm_up() -> None:
    log_as_json()
    for name in _MODULES:
        import_module(name)
    # Operations are imported, and their models built, only when they are first used.
    for endpoint in ENDPOINTS.values():
        endpoint.request.model_rebuild()
        endpoint.operation.options.model_rebuild()
    fields = {"data": SPEEDS, "distributions": list(_FAMILIES)}
    compare = ENDPOINTS["/compare"]
    run_inline(compare.plan(compare.read(fields, Limits())))
