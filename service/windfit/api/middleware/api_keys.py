"""Optional API keys."""

import hashlib
import hmac
from collections.abc import Sequence

from pydantic import SecretStr
from starlette.types import ASGIApp, Receive, Scope, Send

from windfit.api.errors import HttpError, problem_response

OPEN_PATHS = frozenset({"/", "/health", "/ready", "/docs", "/openapi.json"})
_OPEN_FOLDERS = ("/static/", "/docs/")


class ApiKeyMiddleware:
    """Refuses every request without a key, but those for the probes and the static pages."""

    def __init__(self, app: ASGIApp, keys: Sequence[SecretStr]) -> None:
        self._app = app
        self._digests = [_digest(key.get_secret_value().encode()) for key in keys]

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http" or _is_open(route_path(scope)) or self._admits(scope):
            await self._app(scope, receive, send)
            return
        refusal = HttpError(
            401,
            "unauthorized",
            "This server needs a valid API key. Send it as `Authorization: Bearer KEY` "
            "or `X-API-Key: KEY`.",
        )
        await problem_response(scope, refusal)(scope, receive, send)

    def _admits(self, scope: Scope) -> bool:
        # Digests have one length, and every one is compared, so the time taken tells nothing.
        offers = [_digest(key) for key in _offered_keys(scope)]
        return sum(hmac.compare_digest(a, b) for a in offers for b in self._digests) > 0


def route_path(scope: Scope) -> str:
    """The path as the router sees it: without the prefix of a mount or a `root_path`."""
    rest: str = scope["path"].removeprefix(scope.get("root_path", ""))
    return rest if rest[:1] in ("", "/") else scope["path"]


def _is_open(path: str) -> bool:
    return not path or path in OPEN_PATHS or path.startswith(_OPEN_FOLDERS)


def _offered_keys(scope: Scope) -> list[bytes]:
    headers: dict[bytes, bytes] = dict(scope["headers"])
    scheme, _, token = headers.get(b"authorization", b"").partition(b" ")
    keys = [headers.get(b"x-api-key"), token.strip() if scheme.lower() == b"bearer" else None]
    return [key for key in keys if key]


def _digest(key: bytes) -> bytes:
    return hashlib.sha256(key).digest()
