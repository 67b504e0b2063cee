"""Turns a body into a checked call, in a worker unless the body is small JSON."""

from dataclasses import dataclass
from typing import Any

from windfit.api.request.body import Body
from windfit.api.request.json_body import read_json
from windfit.api.request.multipart import read_parts
from windfit.limits import Limits
from windfit.operations.operation import Call
from windfit.operations.registry import ENDPOINTS
from windfit.operations.schemas.fields import not_applicable
from windfit.operations.schemas.forms import form_fields
from windfit.workers.driver import Driver
from windfit.workers.plan import run, task

# Reading this much takes a few milliseconds, which the event loop can spare.
_SMALL_BODY_BYTES = 2**19


@dataclass(frozen=True)
class RequestParser:
    path: str
    limits: Limits
    is_picture: bool

    async def parse(self, body: Body, driver: Driver) -> Call:
        """The call, with its `timeout` set on the driver."""
        if ENDPOINTS[self.path].takes_file:
            call = await driver.reply(run(task(self._from_form, body)))
            if isinstance(call, dict):
                driver.set_timeout(call["timeout"])
                call = await driver.reply(run(task(self._from_fields, call)))
        elif body.is_gzip or body.size > _SMALL_BODY_BYTES:
            call = await driver.reply(run(task(self._from_json, body)))
        else:
            call = self._from_json(body)
        body.chunks.clear()
        if call.options.timeout is not None:
            driver.set_timeout(call.options.timeout)
        return call

    def _from_json(self, body: Body) -> Call:
        fields = read_json(body.take_content(self.limits), self.limits, body.content_type)
        return self._from_fields(fields)

    def _from_form(self, body: Body) -> Call | dict[str, Any]:
        """Just the fields if they set a deadline, since it must cover reading the file too."""
        fields = form_fields(ENDPOINTS[self.path].request, read_parts(body, self.limits))
        return fields if fields.get("timeout", 0) > 0 else self._from_fields(fields)

    def _from_fields(self, fields: dict[str, Any]) -> Call:
        if self.is_picture:
            if fields.get("format", "json") != "json":
                reason = "cannot go with an image in Accept. Ask for only one."
                raise not_applicable("format", reason)
            fields = fields | {"plots": True}
        return ENDPOINTS[self.path].read(fields, self.limits)
