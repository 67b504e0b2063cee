"""Errors as `application/problem+json` (RFC 9457)."""

from collections.abc import Mapping
from http import HTTPStatus
from typing import NotRequired

import orjson
from starlette.responses import Response
from typing_extensions import TypedDict

from windfit.api.errors import status_of
from windfit.errors import WindfitError

PROBLEM_JSON = "application/problem+json"

_HEADERS = {
    401: {"WWW-Authenticate": "Bearer"},
    408: {"Connection": "close"},
    503: {"Retry-After": "1"},
}


class Problem(TypedDict):
    """A stable `code`, a `detail` that names cause and remedy, and the `field` at fault."""

    type: str
    title: str
    status: int
    code: str
    detail: str
    field: NotRequired[str]


def problem(error: WindfitError) -> Problem:
    status = status_of(error)
    body = Problem(
        type="about:blank",
        title=HTTPStatus(status).phrase,
        status=status,
        code=error.code,
        detail=_encodable(error.detail),
    )
    if error.field is not None:
        body["field"] = _encodable(error.field)
    return body


def problem_response(error: WindfitError, headers: Mapping[str, str] | None = None) -> Response:
    body = problem(error)
    status = body["status"]
    headers = {**_HEADERS.get(status, {}), **(headers or {})}
    return Response(orjson.dumps(body), status, headers, PROBLEM_JSON)


def _encodable(text: str) -> str:
    return text.encode(errors="replace").decode()
