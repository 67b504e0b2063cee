"""Turns a body into a checked request, in a worker unless the body is small JSON."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from windfit.api.bodies import Body, read_json
from windfit.api.forms import read_parts
from windfit.api.routes import Route
from windfit.limits import Limits
from windfit.operations.batch import BatchRequest
from windfit.operations.files.uploads import FileOperation, form_fields, read_upload
from windfit.operations.schemas.fields import Request, not_applicable
from windfit.operations.schemas.validation import parse
from windfit.operations.simulate import SimulateRequest
from windfit.workers.driver import Driver
from windfit.workers.plan import run, task

# Reading this much takes a few milliseconds, which the event loop can spare.
_SMALL_BODY_BYTES = 2**19
_BYTES_A_DRAW = 8
_BYTES_A_FIT = 6_000


@dataclass(frozen=True)
class Order:
    """What the route's plan takes, and about how many bytes it and its reply will hold."""

    request: Any
    size: int


@dataclass(frozen=True)
class OrderReader:
    route: Route
    limits: Limits
    is_picture: bool

    async def read(self, body: Body, driver: Driver) -> Order:
        """The order, with its `timeout` set on the driver."""
        if isinstance(kind := self.route.request, FileOperation):
            order = await driver.reply(run(task(self._from_form, kind, body)))
            if isinstance(order, dict):
                driver.set_timeout(order["timeout"])
                order = await driver.reply(run(task(self._from_fields, kind, order)))
        elif body.is_gzip or body.size > _SMALL_BODY_BYTES:
            order = await driver.reply(run(task(self._from_json, kind, body)))
        else:
            order = self._from_json(kind, body)
        body.chunks.clear()
        if order.request.timeout is not None:
            driver.set_timeout(order.request.timeout)
        return order

    def _from_json(self, model: type[Request], body: Body) -> Order:
        fields = read_json(body.take_content(self.limits), self.limits)
        request = parse(model, self._adjusted(fields), self.limits)
        return Order(request, _bytes_held(request))

    def _from_form(self, operation: FileOperation, body: Body) -> Order | dict[str, Any]:
        """Just the fields if they set a deadline, since it must cover reading the file too."""
        fields = form_fields(operation, read_parts(body, self.limits))
        return fields if fields.get("timeout", 0) > 0 else self._from_fields(operation, fields)

    def _from_fields(self, operation: FileOperation, fields: dict[str, Any]) -> Order:
        upload = read_upload(operation, self._adjusted(fields), self.limits)
        return Order(upload, _bytes_held(upload.request))

    def _adjusted(self, fields: dict[str, Any]) -> dict[str, Any]:
        if not self.is_picture:
            return fields
        if fields.get("format", "json") != "json":
            raise not_applicable("format", "cannot go with an image in Accept. Ask for only one.")
        return fields | {"plots": True}


def _bytes_held(request: Request) -> int:
    if isinstance(request, SimulateRequest):
        return _BYTES_A_DRAW * request.n
    held = [value for _, value in request]
    fits = 0
    if isinstance(request, BatchRequest):
        held += request.series.values()
        fits = len(request.series) * len(request.contest().choices)
    return _BYTES_A_FIT * fits + sum(each.nbytes for each in held if isinstance(each, np.ndarray))
