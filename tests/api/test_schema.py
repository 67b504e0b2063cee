"""The committed OpenAPI document: it is current, its examples work, and the server keeps to it."""

import json
import subprocess
import sys

import jsonschema_rs
import pytest

from tests.records import ROOT
from tests.serving import running_server

COMMITTED = ROOT / "openapi" / "openapi.json"
DOCUMENT = json.loads(COMMITTED.read_text())
OPERATIONS = {
    f"{method.upper()} {path}": operation
    for path, methods in DOCUMENT["paths"].items()
    for method, operation in methods.items()
}


@pytest.fixture
def small_server():
    with running_server(max_replicates=200, max_draws=10_000, timeout=2, max_timeout=2) as server:
        yield server


def test_the_committed_schema_is_current(client):
    assert client.get("/openapi.json").json() == DOCUMENT, "run `make openapi`"


@pytest.mark.parametrize("name", OPERATIONS)
def test_every_route_has_a_description_and_examples_that_work(client, name):
    operation = OPERATIONS[name]
    assert len(operation["description"]) > 40
    method, path = name.split()
    if method == "GET":
        assert client.get(path).status_code == 200
        return
    ((media_type, body),) = operation["requestBody"]["content"].items()
    content = operation["responses"]["200"]["content"]
    assert body["examples"]
    for example in body["examples"].values():
        if media_type == "application/json":
            response = client.post(path, json=example["value"])
        else:
            parts = {field: (None, str(value)) for field, value in example["value"].items()}
            response = client.post(path, files=parts)
        assert response.status_code == 200, response.text
        if response.headers["content-type"] == "application/json":
            schema = content["application/json"]["schema"] | {"components": DOCUMENT["components"]}
            jsonschema_rs.validator_for(schema).validate(response.json())


def test_schemathesis_finds_no_fault(small_server, tmp_path):
    # A generated `timeout` may be too short for anything, and a 504 is then the right answer.
    statuses = '[checks.not_a_server_error]\nexpected-statuses = ["2xx", "4xx", "504"]\n'
    (tmp_path / "schemathesis.toml").write_text(statuses)
    checks = [
        "not_a_server_error",
        "status_code_conformance",
        "content_type_conformance",
        "response_schema_conformance",
    ]
    command = [
        *(sys.executable, "-m", "schemathesis.cli", "run", str(COMMITTED)),
        *("--url", small_server.url),
        *("--seed", "1", "--max-examples", "12", "--phases", "examples,fuzzing", "--mode", "all"),
        *("--checks", ",".join(checks), "--generation-database", "none", "--no-shrink"),
        *("--suppress-health-check", "all", "--no-color"),
    ]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert result.returncode == 0, result.stdout[-6000:] + result.stderr[-2000:]
    assert f"Tested: {len(OPERATIONS)}" in result.stdout


def test_no_field_has_a_default_for_a_generated_client_to_send():
    schemas = DOCUMENT["components"]["schemas"]
    fields = [field for each in schemas.values() for field in each.get("properties", {}).values()]
    assert [field for field in fields if "default" in field] == []
    assert '`"weibull"`' in schemas["FitRequest"]["properties"]["distribution"]["description"]


def test_a_reply_has_one_type_unless_its_request_chooses_a_format():
    success = OPERATIONS["POST /fit"]["responses"]["200"]
    assert list(success["content"]) == ["application/json"]
    assert "image/png" in success["x-content-on-request"]
