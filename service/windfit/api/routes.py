"""One POST route for each endpoint in the registry of operations."""

from collections.abc import AsyncIterator
from typing import Annotated

from fastapi import APIRouter, Depends, Request, Response

from windfit.api.openapi import route_documentation
from windfit.api.request.body import receive_body
from windfit.api.request.parsing import RequestParser
from windfit.api.response.negotiation import choose, media_types
from windfit.api.response.replies import PICTURE_FORMATS, Responder
from windfit.api.response.streaming import while_connected
from windfit.api.server.service import Service
from windfit.operations.operation import Endpoint
from windfit.operations.registry import ENDPOINTS
from windfit.operations.schemas.fields import not_applicable


def add_operation_routes(router: APIRouter, service: Service) -> None:
    for endpoint in ENDPOINTS.values():
        _add_route(router, endpoint, service)


def _add_route(router: APIRouter, endpoint: Endpoint, service: Service) -> None:
    offered = media_types(endpoint)

    async def admit(request: Request) -> AsyncIterator[Responder]:
        """Reads the request. Its slot in the queue and its deadline last until the reply is sent.

        FastAPI would parse the body on the event loop, so the route takes it as bytes.
        """
        accept = ",".join(request.headers.getlist("accept"))
        media_type = choose(accept, offered)
        for name in request.query_params:
            if name in endpoint.request.model_fields:
                raise not_applicable(name, "is not read from the address. Put it in the body.")
        await service.require_workers()
        parser = RequestParser(endpoint.path, service.limits, media_type in PICTURE_FORMATS)
        with service.admission.slot() as slot:
            body = await receive_body(request, slot, service.settings, service.limits)
            with service.driver() as driver:
                call = await while_connected(parser.parse(body, driver), request.receive)
                slot.hold(call.memory)
                yield Responder(service, endpoint, call, driver, accept, media_type)

    @router.post(endpoint.path, **route_documentation(endpoint))
    async def answer(
        request: Request, responder: Annotated[Responder, Depends(admit)], preset: Response
    ) -> Response:
        response = await while_connected(responder.respond(request.scope), request.receive)
        # A caller's dependencies may have set headers or cookies.
        response.raw_headers += preset.raw_headers
        response.headers.add_vary_header("Accept")
        return response
