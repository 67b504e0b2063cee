"""The web page and Swagger UI. Both load everything from this server."""

from importlib import resources
from pathlib import Path

from fastapi import APIRouter
from starlette.responses import HTMLResponse, Response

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


def _files_in(folder: Path) -> dict[str, Path]:
    return {path.name: path for path in folder.iterdir() if path.suffix in _MEDIA_TYPES}


_PAGE_FILES = _files_in(Path(str(resources.files("windfit") / "web")))
_SWAGGER_PAGE = Path(__file__).with_name("swagger.html").read_bytes()
_SWAGGER_FILES = _files_in(Path(str(resources.files("fastapi_swagger.resources"))))


@router.api_route("/", methods=["GET", "HEAD"])
async def page() -> Response:
    return _file(_PAGE_FILES, "index.html")


@router.api_route("/static/{name}", methods=["GET", "HEAD"])
async def page_file(name: str) -> Response:
    return _file(_PAGE_FILES, name)


@router.api_route("/docs", methods=["GET", "HEAD"])
async def swagger() -> Response:
    return HTMLResponse(_SWAGGER_PAGE)


@router.api_route("/docs/{name}", methods=["GET", "HEAD"])
async def swagger_file(name: str) -> Response:
    return _file(_SWAGGER_FILES, name)


def _file(files: dict[str, Path], name: str) -> Response:
    if name not in files:
        raise HttpError(404, "not_found", "There is no such file. The web page is at /.")
    headers = {"Content-Security-Policy": _POLICY, "Cache-Control": "no-cache"}
    return Response(
        files[name].read_bytes(), headers=headers, media_type=_MEDIA_TYPES[files[name].suffix]
    )
