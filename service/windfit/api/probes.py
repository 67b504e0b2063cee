"""The routes that the server answers without a worker."""

from typing import Literal

from fastapi import APIRouter, Request
from prometheus_client import CONTENT_TYPE_PLAIN_0_0_4, generate_latest
from starlette.responses import PlainTextResponse, Response
from typing_extensions import TypedDict

from windfit.api.encoding import json_pieces
from windfit.api.negotiation import JSON
from windfit.api.service import service_of
from windfit.operations.distributions import DistributionsReply, list_distributions
from windfit.version import __version__


class Health(TypedDict):
    status: Literal["ok"]
    version: str


router = APIRouter()
_WELL = Health(status="ok", version=__version__)


@router.get("/distributions", tags=["Models"], response_model=DistributionsReply)
async def distributions() -> Response:
    """The catalogue: each family's aliases, parameters with their ranges, methods, formula."""
    return Response(b"".join(json_pieces(list_distributions())), media_type=JSON)


@router.head("/health", include_in_schema=False)
@router.get("/health", tags=["Service"])
async def health() -> Health:
    """Liveness: answers 200 as long as the server runs, however busy it is."""
    return _WELL


@router.head("/ready", include_in_schema=False)
@router.get("/ready", tags=["Service"])
async def ready(request: Request) -> Health:
    """Readiness: 503 while the server shuts down, or cannot reach any worker."""
    service_of(request).check_ready()
    return _WELL


@router.get("/metrics", tags=["Service"], response_class=PlainTextResponse)
async def metrics(request: Request) -> Response:
    """Requests, durations, the queue, the workers and fit statuses, for Prometheus."""
    page = generate_latest(service_of(request).metrics.registry)
    return Response(page, media_type=CONTENT_TYPE_PLAIN_0_0_4)
