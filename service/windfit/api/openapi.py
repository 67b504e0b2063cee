"""The OpenAPI document.

The routes that compute take their bodies as bytes, so FastAPI cannot see the shapes of those. They
are added here, from the same models that check the requests.
"""

from typing import Any, TypeAlias

from fastapi import FastAPI
from fastapi.openapi.utils import get_openapi
from pydantic import TypeAdapter
from starlette.responses import JSONResponse, Response

from windfit.api.errors import PROBLEM_JSON, Problem
from windfit.api.middleware.api_keys import OPEN_PATHS
from windfit.api.response.negotiation import JSON, NDJSON, media_types
from windfit.operations.operation import Endpoint
from windfit.operations.registry import ENDPOINTS
from windfit.operations.schemas.examples import SPEEDS
from windfit.operations.schemas.forms import form_schema
from windfit.version import __version__

Json: TypeAlias = dict[str, Any]

_DESCRIPTION = """\
Fits probability distributions to wind speeds. Nothing is stored, and the same request always gets
the same reply.

- A JSON body is read as JSON whatever its content type, and may be gzipped. `null` and a bare `NaN`
  are missing values.
- With `Accept: application/x-ndjson`, a reply is lines of `{"progress": {"done", "total"}}` that
  end in `{"result": …}` or `{"error": …}`.
- Every error is `application/problem+json`, with a stable `code` and a `detail` that names the
  cause and the remedy.
- A key is needed only where the server has been given keys.
"""
_FROM_A_FILE = " The speeds come from `file`. The reply's `source` says how it was read."
_TAGS = {
    "Samples": "Fit speeds sent as JSON.",
    "Files": "The same on an uploaded table, workbook or frequency table.",
    "Models": "Use a distribution with known parameters.",
    "Service": "Probes and metrics.",
}
_ERRORS = {
    "400": "The body is not JSON, a whole form or a whole gzip stream.",
    "401": "Keys are configured and none matches.",
    "406": "The route has no reply of the type in Accept.",
    "408": "The body stopped arriving.",
    "413": "The request is past a size limit.",
    "422": "The request is invalid, or its sample cannot be fitted.",
    "503": "The queue is full, or no worker is there. Try again after `Retry-After` seconds.",
    "504": "The deadline passed with nothing to return.",
}
_KEYS = {
    "bearer": {"type": "http", "scheme": "bearer"},
    "header": {"type": "apiKey", "in": "header", "name": "X-API-Key"},
}


class DocumentedApp(FastAPI):
    def openapi(self) -> Json:
        self.openapi_schema = self.openapi_schema or _document(self)
        return self.openapi_schema


def route_documentation(endpoint: Endpoint) -> Json:
    """The arguments that describe a route to FastAPI."""
    operation = endpoint.operation
    others = {kind: {"schema": _text(kind)} for kind in media_types(endpoint) if kind != JSON}
    is_file_variant = endpoint.takes_file and operation.request is not None
    return {
        "summary": operation.summary + (", from a file" if is_file_variant else ""),
        "description": operation.description + (_FROM_A_FILE if is_file_variant else ""),
        "tags": ["Files" if endpoint.takes_file else operation.tag],
        "operation_id": endpoint.path[1:].replace("/", "_"),
        "response_model": endpoint.reply,
        "response_class": Response if endpoint.reply is None else JSONResponse,
        "responses": {200: {"description": "The reply.", "content": others}},
        "openapi_extra": {"responses": error_responses(*_ERRORS)},
    }


def error_responses(*statuses: str) -> Json:
    return {status: {"$ref": f"#/components/responses/Error{status}"} for status in statuses}


def _document(app: FastAPI) -> Json:
    document = get_openapi(
        title="windfit",
        version=__version__,
        description=_DESCRIPTION,
        routes=app.routes,
        tags=[{"name": name, "description": text} for name, text in _TAGS.items()],
        # Relative to the document, so that Swagger UI works behind a proxy that adds a prefix.
        servers=[{"url": "."}],
    )
    components, paths = document["components"], document["paths"]
    shapes, definitions = _shapes()
    for endpoint in ENDPOINTS.values():
        paths[endpoint.path]["post"]["requestBody"] = {
            "required": True,
            "content": _body(endpoint, shapes),
        }
    components["schemas"] = dict(sorted((components["schemas"] | definitions).items()))
    components["securitySchemes"] = components.get("securitySchemes", {}) | _KEYS
    refusal = {PROBLEM_JSON: {"schema": shapes[Problem]}}
    components["responses"] = {
        f"Error{status}": {"description": text, "content": refusal}
        for status, text in _ERRORS.items()
    }
    for path in paths.keys() - OPEN_PATHS:
        for operation in paths[path].values():
            operation.setdefault("security", [{}, *({name: []} for name in _KEYS)])
            operation["responses"] |= error_responses("401")
    return document


def _shapes() -> tuple[dict[Any, Json], Json]:
    """The schema of each request type and of an error, and the definitions to which they refer."""
    requests = [each.request for each in ENDPOINTS.values() if not each.takes_file]
    kinds: list[Any] = [Problem, *requests]
    shapes, shared = TypeAdapter.json_schemas(
        [(kind, "validation", TypeAdapter(kind)) for kind in kinds],
        ref_template="#/components/schemas/{model}",
    )
    return {kind: shape for (kind, _), shape in shapes.items()}, shared["$defs"]


def _body(endpoint: Endpoint, shapes: dict[Any, Json]) -> Json:
    if endpoint.takes_file:
        return {"multipart/form-data": _form(endpoint)}
    extra: Any = endpoint.request.model_config["json_schema_extra"]
    return {JSON: {"schema": shapes[endpoint.request], "examples": _named(extra["examples"])}}


def _form(endpoint: Endpoint) -> Json:
    """Swagger UI makes up a value for any field that has no example, so each has one."""
    example = {"file": _example_table()}
    schema = form_schema(endpoint.request)
    properties = {
        name: shape | {"example": example.get(name, "")}
        for name, shape in schema["properties"].items()
    }
    properties["file"]["description"] += (
        " Until you choose one, Swagger UI sends a synthetic table."
    )
    return {"schema": schema | {"properties": properties}, "examples": _named([example])}


def _example_table() -> str:
    rows = (f"{speed},{(240 + 7 * place) % 360}" for place, speed in enumerate(SPEEDS))
    return "\n".join(["Speed (m/s),Direction (deg)", *rows])


def _named(examples: list[Json]) -> Json:
    return {
        f"example{number}": {"summary": ", ".join(example), "value": example}
        for number, example in enumerate(examples, 1)
    }


def _text(media_type: str) -> Json:
    words = {"description": "One JSON object a line."} if media_type == NDJSON else {}
    return {"type": "string", "contentMediaType": media_type, **words}
