"""One POST route for each operation."""

from collections.abc import AsyncIterator
from typing import Annotated

from fastapi import APIRouter, Depends, Request, Response

from windfit.api.openapi import route_documentation
from windfit.api.request.body import receive_body
from windfit.api.request.parsing import RequestParser
from windfit.api.response.negotiation import choose
from windfit.api.response.replies import PICTURE_FORMATS, Responder
from windfit.api.response.streaming import while_connected
from windfit.api.server.service import Service
from windfit.api.table import ROUTES, Route
from windfit.operations.schemas.fields import not_applicable


def operation_router(service: Service) -> APIRouter:
    router = APIRouter()
    for route in ROUTES:
        _add_route(router, route, service)
    return router


def _add_route(router: APIRouter, route: Route, service: Service) -> None:
    async def admit(request: Request) -> AsyncIterator[Responder]:
        """Reads the request. Its slot in the queue and its deadline last until the reply is sent.

        FastAPI would parse the body on the event loop, so the route takes it as bytes.
        """
        media_type = choose(",".join(request.headers.getlist("accept")), route.media_types)
        for name in request.query_params:
            if name in route.field_names:
                raise not_applicable(name, "is not read from the address. Put it in the body.")
        await service.require_workers()
        parser = RequestParser(route, service.limits, media_type in PICTURE_FORMATS)
        with service.admission.slot() as slot:
            body = await receive_body(request, slot, service.settings, service.limits)
            with service.driver() as driver:
                parsed = await while_connected(parser.parse(body, driver), request.receive)
                slot.hold(parsed.size)
                yield Responder(service, route, parsed.request, driver, media_type)

    @router.post(route.path, response_model=route.reply, **route_documentation(route))
    async def answer(
        request: Request, responder: Annotated[Responder, Depends(admit)], preset: Response
    ) -> Response:
        response = await while_connected(responder.respond(request.scope), request.receive)
        # A caller's dependencies may have set headers or cookies.
        response.raw_headers += preset.raw_headers
        response.headers.add_vary_header("Accept")
        return response
