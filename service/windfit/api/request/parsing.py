"""Turns a body into a checked request, in a worker unless the body is small JSON."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from windfit.api.request.body import Body
from windfit.api.request.json_body import read_json
from windfit.api.request.multipart import read_parts
from windfit.api.table import Route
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
class ParsedRequest:
    """What the route's plan takes, and about how many bytes it and its reply will hold."""

    request: Any
    size: int


@dataclass(frozen=True)
class RequestParser:
    route: Route
    limits: Limits
    is_picture: bool

    async def parse(self, body: Body, driver: Driver) -> ParsedRequest:
        """The request, with its `timeout` set on the driver."""
        if isinstance(kind := self.route.request, FileOperation):
            parsed = await driver.reply(run(task(self._from_form, kind, body)))
            if isinstance(parsed, dict):
                driver.set_timeout(parsed["timeout"])
                parsed = await driver.reply(run(task(self._from_fields, kind, parsed)))
        elif body.is_gzip or body.size > _SMALL_BODY_BYTES:
            parsed = await driver.reply(run(task(self._from_json, kind, body)))
        else:
            parsed = self._from_json(kind, body)
        body.chunks.clear()
        if parsed.request.timeout is not None:
            driver.set_timeout(parsed.request.timeout)
        return parsed

    def _from_json(self, model: type[Request], body: Body) -> ParsedRequest:
        fields = read_json(body.take_content(self.limits), self.limits)
        request = parse(model, self._adjusted(fields), self.limits)
        return ParsedRequest(request, _bytes_held(request))

    def _from_form(self, operation: FileOperation, body: Body) -> ParsedRequest | dict[str, Any]:
        """Just the fields if they set a deadline, since it must cover reading the file too."""
        fields = form_fields(operation, read_parts(body, self.limits))
        return fields if fields.get("timeout", 0) > 0 else self._from_fields(operation, fields)

    def _from_fields(self, operation: FileOperation, fields: dict[str, Any]) -> ParsedRequest:
        upload = read_upload(operation, self._adjusted(fields), self.limits)
        return ParsedRequest(upload, _bytes_held(upload.request))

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
