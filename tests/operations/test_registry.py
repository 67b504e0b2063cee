"""HTTP, the command line and Python offer the same options, from one declaration."""

import doctest
import inspect
import json
import pickle
import typing

import pytest

import windfit
from tests.records import ROOT
from windfit.cli.running import file_command
from windfit.operations.functions import stub
from windfit.operations.registry import ENDPOINTS, OPERATIONS

SCHEMA = json.loads((ROOT / "openapi" / "openapi.json").read_text(encoding="utf-8"))
ON_JSON = [name for name, each in OPERATIONS.items() if each.on_json]
ON_FILE = [name for name, each in OPERATIONS.items() if each.on_file]


def documented(endpoint):
    (body,) = SCHEMA["paths"][endpoint.path]["post"]["requestBody"]["content"].values()
    shape = body["schema"]
    if "$ref" in shape:
        shape = SCHEMA["components"]["schemas"][shape["$ref"].rpartition("/")[2]]
    return set(shape["properties"])


@pytest.mark.parametrize("path", ENDPOINTS)
def test_every_route_has_all_the_options_of_its_operation_and_describes_them(path):
    endpoint = ENDPOINTS[path]
    assert documented(endpoint) >= set(endpoint.operation.options.model_fields)
    assert all(field.description for field in endpoint.request.model_fields.values())


@pytest.mark.parametrize("name", ON_JSON)
def test_a_function_has_the_fields_of_its_route(name):
    function = getattr(windfit, name)
    keywords = set(inspect.signature(function).parameters)
    assert keywords - {"model"} == documented(OPERATIONS[name].on_json)
    assert typing.get_type_hints(function).keys() == keywords | {"return"}
    assert all(f"\n    {each}: " in function.__doc__ for each in keywords)
    assert pickle.loads(pickle.dumps(function)) is function


@pytest.mark.parametrize("name", ON_FILE)
def test_a_command_has_the_fields_of_its_route(name):
    options = {each.name for each in file_command(name).params} - {"output", "as_json", "plot"}
    fields = documented(OPERATIONS[name].on_file)
    if "site" in fields:
        fields = fields - {"site"} | {"site_name"}
    assert options == fields


@pytest.mark.parametrize("name", ON_JSON)
def test_the_example_of_a_function_runs(name):
    example = doctest.DocTestParser().get_doctest(getattr(windfit, name).__doc__, {}, name, "", 0)
    failed, attempted = doctest.DocTestRunner().run(example)
    assert (failed, attempted > 1) == (0, True)


def test_the_stub_for_editors_is_current():
    committed = (ROOT / "service" / "windfit" / "__init__.pyi").read_text(encoding="utf-8")
    assert committed == stub() + "\n", "run `make openapi`"
