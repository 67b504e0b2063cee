"""The routes that the server answers without a worker."""

from typing import Literal

from fastapi import APIRouter
from prometheus_client import CONTENT_TYPE_PLAIN_0_0_4, generate_latest
from starlette.responses import PlainTextResponse, Response
from typing_extensions import TypedDict

from windfit.api.openapi import error_responses
from windfit.api.response.encoding import json_chunks
from windfit.api.response.negotiation import JSON
from windfit.api.server.service import Service
from windfit.operations.distributions import DistributionsReply, list_distributions
from windfit.version import __version__


class Health(TypedDict):
    status: Literal["ok"]
    version: str


def add_probe_routes(router: APIRouter, service: Service) -> None:
    @router.get("/distributions", tags=["Models"], response_model=DistributionsReply)
    async def distributions() -> Response:
        """The catalogue: each family's aliases, parameters with their ranges, methods, formula."""
        return Response(b"".join(json_chunks(list_distributions())), media_type=JSON)

    @router.head("/health", include_in_schema=False)
    @router.get("/health", tags=["Service"])
    async def health() -> Health:
        """Liveness: answers 200 as long as the server runs, however busy it is."""
        return Health(status="ok", version=__version__)

    @router.head("/ready", include_in_schema=False)
    @router.get("/ready", tags=["Service"], openapi_extra={"responses": error_responses("503")})
    async def ready() -> Health:
        """Readiness: 503 while the server shuts down, or cannot reach any worker."""
        await service.require_workers()
        return await health()

    @router.get("/metrics", tags=["Service"], response_class=PlainTextResponse)
    async def metrics() -> Response:
        """Requests, durations, the queue, the workers and fit statuses, for Prometheus."""
        page = generate_latest(service.metrics.registry)
        return Response(page, media_type=CONTENT_TYPE_PLAIN_0_0_4)
