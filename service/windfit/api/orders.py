"""Turns a body into a checked request, in a worker unless the body is small."""

from dataclasses import dataclass
from typing import Any

from windfit.api.bodies import Body, read_json
from windfit.api.routes import Route
from windfit.limits import Limits
from windfit.operations.batch import BatchRequest
from windfit.operations.fields import not_applicable
from windfit.operations.simulate import SimulateRequest
from windfit.operations.validation import parse
from windfit.workers.plan import Plan, run, task

# Reading this much takes a few milliseconds, which the event loop can spare.
_SMALL_BODY_BYTES = 2**19
_BYTES_A_DRAW = 8
_BYTES_A_FIT = 6_000


@dataclass(frozen=True)
class Order:
    """A request, and about how many bytes it and its reply will hold in the server."""

    request: Any
    timeout: float | None
    size: int


def plan_order(route: Route, body: Body, limits: Limits, *, is_picture: bool) -> Plan[Order]:
    reading = task(read_order, route, body, limits, is_picture=is_picture)
    if body.is_gzip or route.takes_file or body.size > _SMALL_BODY_BYTES:
        return (yield from run(reading))
    return reading.call()


def read_order(route: Route, body: Body, limits: Limits, *, is_picture: bool) -> Order:
    content = body.take_content(limits)
    fields = read_json(content, limits)
    request = parse(route.request, _for_picture(fields) if is_picture else fields, limits)
    return Order(request, request.timeout, len(content) + _reply_bytes(request))


def _for_picture(fields: dict[str, Any]) -> dict[str, Any]:
    if fields.get("format", "json") != "json":
        raise not_applicable("format", "cannot go with an image in Accept. Ask for one of them.")
    return fields | {"plots": True}


def _reply_bytes(request: Any) -> int:
    if isinstance(request, SimulateRequest):
        return _BYTES_A_DRAW * request.n
    if isinstance(request, BatchRequest):
        return _BYTES_A_FIT * len(request.series) * len(request.contest().choices)
    return 0
