"""Errors as `application/problem+json` (RFC 9457), and the status of each."""

from collections.abc import Mapping
from http import HTTPStatus
from typing import NotRequired

import orjson
from starlette.responses import Response
from starlette.types import Scope
from typing_extensions import TypedDict

from windfit.errors import (
    DeadlineError,
    InvalidInputError,
    TaskFailedError,
    TooLargeError,
    UnavailableError,
    WindfitError,
)

PROBLEM_JSON = "application/problem+json"
ERROR_CODE = "windfit.error_code"
"""The key in a request's scope under which the access log finds the code of its error."""

_STATUSES: dict[type, int] = {
    TooLargeError: 413,
    InvalidInputError: 422,
    TaskFailedError: 422,
    UnavailableError: 503,
    DeadlineError: 504,
}
_HEADERS = {
    401: {"WWW-Authenticate": "Bearer"},
    408: {"Connection": "close"},
    503: {"Retry-After": "1"},
}


class HttpError(WindfitError):
    """A refusal that only HTTP has, such as an unreadable body or a missing key."""

    def __init__(self, status: int, code: str, detail: str) -> None:
        super().__init__(code, detail)
        self.status = status
        # Pickle rebuilds an error from these when it comes back from a worker.
        self.args = (status, code, detail)


class Problem(TypedDict):
    """A stable `code`, a `detail` that names cause and remedy, and the `field` at fault."""

    type: str
    title: str
    status: int
    code: str
    detail: str
    field: NotRequired[str]


def shutting_down() -> UnavailableError:
    return UnavailableError("shutting_down", "The server is shutting down. Send the request again.")


def report_problem(scope: Scope, error: WindfitError) -> Problem:
    """The error as the client sees it. Its code is also noted for the access log."""
    scope[ERROR_CODE] = error.code
    status = _status_of(error)
    problem = Problem(
        type="about:blank",
        title=HTTPStatus(status).phrase,
        status=status,
        code=error.code,
        detail=_encodable(error.detail),
    )
    if error.field is not None:
        problem["field"] = _encodable(error.field)
    return problem


def problem_response(
    scope: Scope, error: WindfitError, headers: Mapping[str, str] | None = None
) -> Response:
    problem = report_problem(scope, error)
    headers = {**_HEADERS.get(problem["status"], {}), **(headers or {})}
    return Response(orjson.dumps(problem), problem["status"], headers, PROBLEM_JSON)


def _status_of(error: WindfitError) -> int:
    if isinstance(error, HttpError):
        return error.status
    if error.code == "internal_error":
        return 500
    return next((_STATUSES[kind] for kind in type(error).__mro__ if kind in _STATUSES), 500)


def _encodable(text: str) -> str:
    return text.encode(errors="replace").decode()
