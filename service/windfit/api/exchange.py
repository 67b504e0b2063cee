"""One request to a route that computes, from its first byte to its reply's last."""

import asyncio
from collections.abc import Coroutine
from typing import Any

from starlette.requests import ClientDisconnect, Request
from starlette.types import Receive, Send

from windfit.api.admission import Place
from windfit.api.bodies import Body
from windfit.api.encoding import csv_pieces, json_pieces, line_pieces
from windfit.api.negotiation import CSV, JSON, NDJSON, choose
from windfit.api.orders import Order, OrderReader
from windfit.api.problems import problem
from windfit.api.receiving import receive_body
from windfit.api.recorder import record_of
from windfit.api.routes import Route
from windfit.api.sending import Sender
from windfit.api.service import Service
from windfit.api.streaming import stream_news
from windfit.errors import WindfitError
from windfit.formats.exports.export import Export
from windfit.operations.pictures import MEDIA_TYPES, plan_picture
from windfit.operations.schemas.fields import not_applicable
from windfit.workers.driver import Driver
from windfit.workers.observer import Observer
from windfit.workers.outcome import unforeseen

_PICTURE_FORMATS = {media_type: name for name, media_type in MEDIA_TYPES.items()}


class Exchange:
    """Receives, works and replies, and watches the client throughout."""

    def __init__(self, service: Service, route: Route, request: Request) -> None:
        self._service = service
        self._route = route
        self._request = request
        self._media_type = choose(",".join(request.headers.getlist("accept")), route.media_types)
        for name in request.query_params if request.scope["query_string"] else ():
            if name in route.field_names:
                raise not_applicable(name, "is not read from the address. Put it in the body.")

    async def run(self, send: Send) -> None:
        service = self._service
        service.check_ready()
        self._sender = Sender(send, service.settings.transfer_timeout)
        with service.admission.place() as place:
            body = await receive_body(self._request, place, service)
            with service.driver() as driver:
                await _while_connected(self._answer(body, place, driver), self._request.receive)

    async def _answer(self, body: Body, place: Place, driver: Driver) -> None:
        is_picture = self._media_type in _PICTURE_FORMATS
        order = await OrderReader(self._route, self._service.limits, is_picture).read(body, driver)
        place.hold(order.size)
        if self._media_type == NDJSON:
            await self._stream(order, driver)
        else:
            await self._write(await self._reply(order, driver), driver)
        await self._sender.end()

    async def _reply(self, order: Order, driver: Driver) -> Any:
        reply = await driver.reply(self._route.plan(order.request, self._service.limits))
        self._service.metrics.count_fits(reply)
        return reply

    async def _write(self, reply: Any, driver: Driver) -> None:
        sender, media_type = self._sender, self._media_type
        if isinstance(reply, Export):
            sender.begin(reply.media_type, _export_headers(reply))
            await sender.write([reply.text.encode()])
        elif media_type in _PICTURE_FORMATS:
            picture = await driver.reply(plan_picture(reply, _PICTURE_FORMATS[media_type]))
            sender.begin(media_type)
            await sender.write([picture])
        elif media_type == CSV:
            sender.begin(CSV, {"x-seed": str(reply["seed"])})
            await sender.write(csv_pieces(reply["values"]))
        else:
            sender.begin(JSON)
            await sender.write(json_pieces(reply))

    async def _stream(self, order: Order, driver: Driver) -> None:
        by_series = self._route.streams_series
        # nginx would otherwise hold the lines back until the end.
        self._sender.begin(NDJSON, {"x-accel-buffering": "no"})
        driver.observer = Observer()
        work = asyncio.create_task(self._last_line(order, driver))
        try:
            await stream_news(self._sender, driver.observer, work, with_progress=not by_series)
        finally:
            work.cancel()
        if not by_series or "error" in work.result():
            await self._sender.write(line_pieces(work.result()))

    async def _last_line(self, order: Order, driver: Driver) -> dict[str, Any]:
        try:
            reply = await self._reply(order, driver)
        except Exception as error:
            failure = error if isinstance(error, WindfitError) else unforeseen(error)
            record_of(self._request.scope).code = failure.code
            return {"error": problem(failure)}
        return {"result": reply.text if isinstance(reply, Export) else reply}


def _export_headers(export: Export) -> dict[str, str]:
    """A tool's file has no room for warnings, so their codes go beside it."""
    headers = {"content-disposition": f'attachment; filename="{export.filename}"'}
    if codes := dict.fromkeys(notice.code for notice in export.notices):
        headers["x-warnings"] = ", ".join(codes)
    return headers


async def _while_connected(work: Coroutine[Any, Any, None], receive: Receive) -> None:
    """Do the work, unless the client leaves first. The body has been read, so only that is left."""
    working = asyncio.create_task(work)
    leaving = asyncio.ensure_future(receive())
    leaving.add_done_callback(lambda _: working.cancel())
    try:
        await working
    except asyncio.CancelledError:
        if not leaving.done():
            raise
        raise ClientDisconnect from None
    finally:
        leaving.cancel()
