"""The operations as Python functions, which need no server and run in the calling process.

Each takes its signature and its help from the fields of its request. Editors cannot see that, so
running this module prints the same as a stub, which is kept as `windfit/__init__.pyi`.
"""

import inspect
import textwrap
import warnings
from collections.abc import Callable, Mapping, Sequence  # noqa: F401
from functools import cache
from inspect import Parameter
from typing import Any, Literal  # noqa: F401

import numpy as np
from numpy.typing import ArrayLike  # noqa: F401

from windfit.errors import InvalidInputError
from windfit.formats.exports.export import Export
from windfit.limits import Limits
from windfit.operations.operation import Endpoint
from windfit.operations.registry import ENDPOINTS
from windfit.operations.schemas.forms import FieldSpec, field_specs
from windfit.workers.inline import run_inline

# Annotations are texts, since ArrayLike prints as a page. The names above let them be resolved.
_TYPES = {"number": "float", "integer": "int", "boolean": "bool", "string": "str"}
_MAPPING = "Mapping[str, Any]"
_RAISES = """Raises:
    InvalidInputError: A field is wrong, or the sample cannot be fitted.
    TooLargeError: The request is past a size limit.
    DeadlineError: `timeout` passed with nothing to return."""
_STUB_HEAD = '''"""Written by `make openapi` from the fields of the requests. Do not edit it."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal

from numpy.typing import ArrayLike

from windfit.errors import DeadlineError as DeadlineError
from windfit.errors import InvalidInputError as InvalidInputError
from windfit.errors import TooLargeError as TooLargeError
from windfit.errors import WindfitError as WindfitError'''


@cache
def function_of(name: str) -> Callable[..., Any]:
    endpoint = ENDPOINTS[f"/{name}"]

    def function(*arguments: Any, **fields: Any) -> Any:
        call = endpoint.read(_fields(endpoint, arguments, fields), Limits())
        return _plain(run_inline(endpoint.plan(call), timeout=call.options.timeout))

    signature = _signature(endpoint)
    function.__module__, function.__name__, function.__qualname__ = "windfit", name, name
    function.__doc__ = _docstring(endpoint, signature)
    function.__annotations__ = {key: each.annotation for key, each in signature.parameters.items()}
    function.__annotations__["return"] = signature.return_annotation
    function.__signature__ = signature  # type: ignore[attr-defined]
    return function


def stub() -> str:
    endpoints = [each for each in ENDPOINTS.values() if not each.takes_file]
    replies = {each.reply for each in endpoints} - {None}
    imports = sorted(f"from {each.__module__} import {each.__name__}" for each in replies)
    parts = ["\n".join([_STUB_HEAD, *imports]), "__version__: str"]
    for endpoint in endpoints:
        name, signature = endpoint.operation.name, _signature(endpoint)
        listed = [_declared(each) for each in signature.parameters.values()]
        listed.insert(len(endpoint.operation.arguments), "*")
        if endpoint.operation.arguments == ("model",):
            listed.insert(1, "/")
        returned = inspect.formatannotation(signature.return_annotation).split(" | ")
        body = [f"{each}," for each in listed]
        docstring = textwrap.indent(f'"""{_docstring(endpoint, signature)}\n"""', "    ")
        parts.append(
            "\n    ".join([f"def {name}(", *body])
            + f"\n) -> {' | '.join(each.rpartition('.')[2] for each in returned)}:\n{docstring}"
        )
    return "\n\n".join(parts)


def _declared(parameter: Parameter) -> str:
    default = "" if parameter.default is Parameter.empty else f" = {parameter.default!r}"
    return f"{parameter.name}: {parameter.annotation}{default}"


def _fields(
    endpoint: Endpoint, arguments: tuple[Any, ...], keywords: dict[str, Any]
) -> dict[str, Any]:
    names = endpoint.operation.arguments
    given = dict(zip(names, arguments, strict=False))
    if len(arguments) > len(names) or given.keys() & keywords.keys():
        raise TypeError(f"Give {' and '.join(names)} once, and the other fields by keyword.")
    if (model := given.pop("model", None)) is None:
        return given | keywords
    if isinstance(model, Mapping):
        return {**model, **keywords}
    if "data" in endpoint.request.model_fields:
        return {"data": model, **keywords}
    raise InvalidInputError(
        "invalid_request",
        "The first argument must be a fit, or a dict with `distribution` and `parameters`.",
    )


def _plain(reply: Mapping[str, Any] | Export) -> dict[str, Any] | str:
    if not isinstance(reply, Export):
        return {k: v.tolist() if isinstance(v, np.ndarray) else v for k, v in reply.items()}
    # The text has no room for them.
    for notice in reply.notices:
        warnings.warn(f"{notice.code}: {notice.message}", stacklevel=3)
    return reply.text


def _signature(endpoint: Endpoint) -> inspect.Signature:
    specs, operation = dict(field_specs(endpoint.request)), endpoint.operation
    if operation.arguments == ("model",):
        annotation = f"{_MAPPING}{' | ArrayLike' * ('data' in specs)} | None"
        parameters = [
            Parameter("model", Parameter.POSITIONAL_ONLY, default=None, annotation=annotation)
        ]
    else:
        positional = [specs.pop(name) for name in operation.arguments]
        parameters = [_parameter(each, Parameter.POSITIONAL_OR_KEYWORD) for each in positional]
    parameters += [_parameter(each, Parameter.KEYWORD_ONLY) for each in specs.values()]
    returned = endpoint.reply or str
    if endpoint.reply and operation.export_types:
        returned |= str
    return inspect.Signature(parameters, return_annotation=returned)


def _parameter(spec: FieldSpec, kind: Any) -> Parameter:
    """No field is required here, since a model may bring it."""
    types = dict.fromkeys([*map(_type, spec.schemas), *["None"] * (spec.default is None)])
    return Parameter(spec.name, kind, default=spec.default, annotation=" | ".join(types))


def _type(schema: Mapping[str, Any]) -> str:
    if words := schema.get("enum", [schema["const"]] if "const" in schema else []):
        return f"Literal[{', '.join(map(repr, words))}]"
    if schema.get("type") != "array":
        return _TYPES.get(schema.get("type", ""), _MAPPING)
    items = schema["items"]
    if "number" in items.get("type", "") or "null" in items.get("type", ""):
        return "ArrayLike"
    return f"Sequence[{' | '.join(dict.fromkeys(map(_type, items.get('anyOf', [items]))))}]"


def _docstring(endpoint: Endpoint, signature: inspect.Signature) -> str:
    operation, specs = endpoint.operation, field_specs(endpoint.request)
    meanings = {name: spec.description for name, spec in specs.items()}
    meanings["model"] = "A fit, or a dict with `distribution` and `parameters`. A keyword wins."
    returned = []
    if endpoint.reply:
        keys = ", ".join(endpoint.reply.__annotations__)
        returned += [f"A dict of {keys}.", " ".join((endpoint.reply.__doc__ or "").split())]
    if operation.export_types:
        returned.append("A file is returned as its text, and its warnings as UserWarning.")
    return "\n\n".join(
        [
            f"{operation.summary}.",
            textwrap.fill(operation.description, 92),
            "\n".join(["Args:", *(_entry(f"{n}: {meanings[n]}") for n in signature.parameters)]),
            f"Returns:\n{_entry(' '.join(returned), 4)}",
            _RAISES,
            f"Example:\n    >>> import windfit{operation.example.rstrip()}",
        ]
    )


def _entry(text: str, hanging: int = 8) -> str:
    return textwrap.fill(text, 92, initial_indent=" " * 4, subsequent_indent=" " * hanging)


if __name__ == "__main__":
    print(stub())
