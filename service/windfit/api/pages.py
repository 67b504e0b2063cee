"""The web page and Swagger UI. Both load everything from this server."""

import hashlib
from functools import cache
from importlib import resources
from pathlib import Path

from fastapi import APIRouter, Request
from starlette.responses import Response

from windfit.api.errors import HttpError

router = APIRouter(include_in_schema=False)

_MEDIA_TYPES = {
    ".html": "text/html",
    ".js": "text/javascript",
    ".css": "text/css",
    ".svg": "image/svg+xml",
    ".png": "image/png",
    ".json": "application/json",
    ".txt": "text/plain",
    ".csv": "text/csv",
}
_POLICY = (
    "default-src 'self'; img-src 'self' blob: data:; object-src 'none'; base-uri 'none'; "
    "frame-ancestors 'none'"
)
# Swagger UI needs inline scripts and styles.
_SWAGGER_POLICY = "object-src 'none'; base-uri 'none'"


def _files_in(folder: Path) -> dict[str, Path]:
    paths = [path for path in folder.rglob("*") if path.suffix in _MEDIA_TYPES]
    return {path.relative_to(folder).as_posix(): path for path in paths}


_PAGE_FILES = _files_in(Path(str(resources.files("windfit") / "web")))
_SWAGGER_PAGE = {"swagger.html": Path(__file__).with_name("swagger.html")}
_SWAGGER_FILES = _files_in(Path(str(resources.files("fastapi_swagger.resources"))))


@router.api_route("/", methods=["GET", "HEAD"])
async def page(request: Request) -> Response:
    return _file(request, _PAGE_FILES, "index.html")


@router.api_route("/static/{name:path}", methods=["GET", "HEAD"])
async def page_file(request: Request, name: str) -> Response:
    return _file(request, _PAGE_FILES, name)


@router.api_route("/docs", methods=["GET", "HEAD"])
async def swagger(request: Request) -> Response:
    return _file(request, _SWAGGER_PAGE, "swagger.html", _SWAGGER_POLICY)


@router.api_route("/docs/{name}", methods=["GET", "HEAD"])
async def swagger_file(request: Request, name: str) -> Response:
    return _file(request, _SWAGGER_FILES, name)


def _file(request: Request, files: dict[str, Path], name: str, policy: str = _POLICY) -> Response:
    if name not in files:
        raise HttpError(404, "not_found", "There is no such file. The web page is at /.")
    content, tag = _content_and_tag(files[name])
    # The tag is weak because it stands for the compressed form too.
    headers = {"Content-Security-Policy": policy, "Cache-Control": "no-cache", "ETag": f"W/{tag}"}
    known = request.headers.get("if-none-match", "")
    if tag in known or known == "*":
        return Response(status_code=304, headers=headers)
    return Response(content, headers=headers, media_type=_MEDIA_TYPES[files[name].suffix])


@cache
def _content_and_tag(path: Path) -> tuple[bytes, str]:
    """The tag comes from the content, so that every replica gives the same one."""
    content = path.read_bytes()
    return content, f'"{hashlib.sha256(content).hexdigest()[:20]}"'
