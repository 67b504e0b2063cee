"""The OpenAPI document.

The routes that compute take their bodies as bytes, so FastAPI cannot see the shapes of those. They
are added here, from the same models that check the requests.
"""

import json
from typing import Annotated, Any, TypeAlias

from fastapi import FastAPI
from fastapi.openapi.utils import get_openapi
from pydantic import BaseModel, TypeAdapter, WithJsonSchema
from starlette.responses import JSONResponse, Response

from windfit.api.errors import PROBLEM_JSON, Problem
from windfit.api.middleware.api_keys import OPEN_PATHS
from windfit.api.response.negotiation import JSON, NDJSON, media_types
from windfit.api.response.replies import ExportFile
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
    "408": "The body stopped arriving, or came too slowly.",
    "413": "The request is past a size limit.",
    "422": "The request is invalid, or its sample cannot be fitted.",
    "503": "The queue is full, or no worker is there. Try again after `Retry-After` seconds.",
    "504": "The deadline passed with nothing to return.",
}
# openapi-python-client reads every reply as JSON, and sends Accept only if it is a parameter.
_ACCEPT_JSON = {
    "name": "Accept",
    "in": "header",
    "description": "With application/json, a `format` that is text comes inside an ExportFile.",
    "schema": {"type": "string", "enum": [JSON], "default": JSON},
}
_JsonExport: TypeAlias = Annotated[
    Json, WithJsonSchema({"type": "object", "description": "A tool's file that is itself JSON."})
]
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
    is_file_variant = endpoint.takes_file and operation.request is not None
    reply = endpoint.reply
    extra: Json = {"responses": error_responses(*_ERRORS)}
    if reply is not None and operation.export_types:
        reply = reply | ExportFile | _JsonExport
        extra["parameters"] = [_ACCEPT_JSON]
    return {
        "summary": operation.summary + (", from a file" if is_file_variant else ""),
        "description": operation.description + (_FROM_A_FILE if is_file_variant else ""),
        "tags": ["Files" if endpoint.takes_file else operation.tag],
        "operation_id": endpoint.path[1:].replace("/", "_"),
        "response_model": reply,
        "response_class": Response if reply is None else JSONResponse,
        "responses": {200: _success(endpoint)},
        "openapi_extra": extra,
    }


def _success(endpoint: Endpoint) -> Json:
    """Generators give a reply the union of the types in `content`.

    So the types that come only when Accept names them are listed apart.
    """
    exports = endpoint.operation.export_types
    texts = {kind: {"schema": _text(kind)} for kind in media_types(endpoint) if kind != JSON}
    on_request = {kind: each for kind, each in texts.items() if kind not in exports}
    others = f" The Accept header can also ask for {', '.join(on_request)}." if on_request else ""
    return {
        "description": f"The reply.{others}",
        "content": {kind: each for kind, each in texts.items() if kind in exports},
        "x-content-on-request": on_request,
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
    for definition in shared["$defs"].values():
        for field in definition.get("properties", {}).values():
            _move_default_to_description(field)
    return {kind: shape for (kind, _), shape in shapes.items()}, shared["$defs"]


def _move_default_to_description(field: Json) -> None:
    """Generated clients would send every default, or require it.

    A field that is sent counts as the caller's choice, and overrides what would suit the data.
    """
    if (default := field.pop("default", None)) is not None:
        words = f"{field.get('description', '')} Default: `{json.dumps(default)}`."
        field["description"] = words.lstrip()


def _body(endpoint: Endpoint, shapes: dict[Any, Json]) -> Json:
    if endpoint.takes_file:
        return {"multipart/form-data": _form(endpoint)}
    examples = _named(_examples(endpoint.request))
    return {JSON: {"schema": shapes[endpoint.request], "examples": examples}}


def _examples(model: type[BaseModel] | None) -> list[Json]:
    extra: Any = model and model.model_config.get("json_schema_extra")
    return extra["examples"] if extra else []


def _form_example(endpoint: Endpoint) -> Json:
    """The request's own, or else a table with the options of the JSON route's first sample."""
    if own := [each for each in _examples(endpoint.request) if "file" in each]:
        return own[0]
    sample = next((each for each in _examples(endpoint.operation.request) if "data" in each), {})
    options = {
        name: value if isinstance(value, str | int | float) else json.dumps(value)
        for name, value in sample.items()
        if name in endpoint.request.model_fields
    }
    rows = (f"{speed},{(240 + 7 * place) % 360}" for place, speed in enumerate(SPEEDS))
    return {"file": "\n".join(["Speed (m/s),Direction (deg)", *rows]), **options}


def _form(endpoint: Endpoint) -> Json:
    """Swagger UI makes up a value for any field that has no example, so each has one."""
    example, schema = _form_example(endpoint), form_schema(endpoint.request)
    properties = {
        name: shape | {"example": example.get(name, "")}
        for name, shape in schema["properties"].items()
    }
    properties["file"]["description"] += (
        " Until you choose one, Swagger UI sends a synthetic table."
    )
    return {"schema": schema | {"properties": properties}, "examples": _named([example])}


def _named(examples: list[Json]) -> Json:
    return {
        f"example{number}": {"summary": ", ".join(example), "value": example}
        for number, example in enumerate(examples, 1)
    }


def _text(media_type: str) -> Json:
    words = {"description": "One JSON object a line."} if media_type == NDJSON else {}
    return {"type": "string", "contentMediaType": media_type, **words}
