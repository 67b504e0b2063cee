"""Runs an operation's plan, and answers in the media type that the client chose."""

import asyncio
from collections.abc import AsyncIterator, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from starlette.responses import Response
from starlette.types import Scope
from typing_extensions import TypedDict

from windfit.api.errors import report_problem
from windfit.api.response import streaming
from windfit.api.response.encoding import csv_chunks, json_chunks, line_chunks
from windfit.api.response.negotiation import CSV, JSON, NDJSON, TEXT, first_accepted
from windfit.api.server.service import Service
from windfit.errors import WindfitError
from windfit.formats.exports.export import Export
from windfit.operations.operation import Call, Endpoint
from windfit.operations.pictures import MEDIA_TYPES
from windfit.operations.schemas.replies import ReplyWarning, warnings_of
from windfit.workers.driver import Driver
from windfit.workers.observer import Observer
from windfit.workers.outcome import unforeseen
from windfit.workers.plan import run, task

PICTURE_FORMATS = {media_type: name for name, media_type in MEDIA_TYPES.items()}


class ExportFile(TypedDict):
    """A file for another tool, as it is sent to a client that accepts only JSON."""

    filename: str
    media_type: str
    text: str
    warnings: list[ReplyWarning]


@dataclass(frozen=True)
class Responder:
    service: Service
    endpoint: Endpoint
    call: Call
    driver: Driver
    accept: str
    media_type: str

    async def respond(self, scope: Scope) -> Response:
        operation, media_type = self.endpoint.operation, self.media_type
        if media_type == NDJSON:
            # nginx would otherwise hold the lines back until the end.
            return self._stream(self._lines(scope), NDJSON, {"x-accel-buffering": "no"})
        reply = await self._run()
        if isinstance(reply, Export):
            return self._export(reply)
        if operation.picture is not None and media_type in PICTURE_FORMATS:
            drawing = task(operation.picture, reply, PICTURE_FORMATS[media_type])
            return self._body([await self.driver.reply(run(drawing))], media_type, {})
        if media_type == CSV:
            rows = csv_chunks(reply[operation.csv_field])
            return self._body(rows, CSV, {"x-seed": str(reply["seed"])})
        return self._body(json_chunks(reply), first_accepted(self.accept, [JSON]), {})

    def _export(self, export: Export) -> Response:
        """The file itself, unless the client takes nothing but JSON."""
        kind = first_accepted(self.accept, [export.media_type, TEXT, JSON])
        if kind in (export.media_type, TEXT):
            return self._body([export.text.encode()], kind, _export_headers(export))
        wrapped = ExportFile(
            filename=export.filename,
            media_type=export.media_type,
            text=export.text,
            warnings=warnings_of(export.notices),
        )
        return self._body(json_chunks(wrapped), JSON, {})

    async def _run(self) -> Any:
        reply = await self.driver.reply(self.endpoint.plan(self.call))
        if not isinstance(reply, Export):
            self.service.metrics.count_fits(self.endpoint.operation.fits(reply))
        return reply

    async def _lines(self, scope: Scope) -> AsyncIterator[bytes]:
        with_counts = not self.endpoint.operation.announces_parts
        observer = self.driver.observer = Observer()
        # Sends the headers now, as the first line of a batch may take long.
        yield b""
        work = asyncio.create_task(self._last_line(scope))
        try:
            async for block in streaming.progress_lines(observer, work, with_counts=with_counts):
                yield block
        finally:
            work.cancel()
        if with_counts or "error" in work.result():
            async for block in streaming.in_blocks(line_chunks(work.result())):
                yield block

    async def _last_line(self, scope: Scope) -> dict[str, Any]:
        try:
            reply = await self._run()
        except Exception as error:
            failure = error if isinstance(error, WindfitError) else unforeseen(error)
            return {"error": report_problem(scope, failure)}
        return {"result": reply.text if isinstance(reply, Export) else reply}

    def _body(self, chunks: Iterable[bytes], kind: str, headers: Mapping[str, str]) -> Response:
        """A short body is sent whole, with its length. A long one is encoded as it is sent."""
        rest = iter(chunks)
        first, second = streaming.next_block(rest), streaming.next_block(rest)
        if not second:
            return Response(first, headers=headers, media_type=kind)
        return self._stream(streaming.in_blocks([first, second], rest), kind, headers)

    def _stream(
        self, blocks: AsyncIterator[bytes], kind: str, headers: Mapping[str, str]
    ) -> Response:
        response = streaming.TimedStreamingResponse(blocks, headers=headers, media_type=kind)
        response.send_timeout = self.service.settings.transfer_timeout
        return response


def _export_headers(export: Export) -> dict[str, str]:
    """A tool's file has no room for warnings, so their codes go in a header."""
    headers = {"content-disposition": f'attachment; filename="{export.filename}"'}
    if codes := dict.fromkeys(notice.code for notice in export.notices):
        headers["x-warnings"] = ", ".join(codes)
    return headers
