"""Clients generated from the committed schema, and Java's own. Run by `make interop`."""

import importlib
import io
import json
import os
import shutil
import subprocess
import sys
import typing
from pathlib import Path

import pytest

from tests.api.calls import speeds
from tests.records import ROOT
from tests.serving import running_server

CLIENTS = Path(__file__).parent / "clients"
SCHEMA = ROOT / "openapi" / "openapi.json"
PATHS = json.loads(SCHEMA.read_text())["paths"]
SHARES = {"edges": [0, 3, 6, 9, 12, 15, 24], "shares": [13.1, 29.9, 28.8, 17.7, 7.6, 2.9]}


def examples():
    """For each call: its path, whether it is a form, and its fields, which a GET has none of."""
    for path, methods in PATHS.items():
        if "get" in methods:
            yield path, False, None
            continue
        ((media_type, body),) = methods["post"]["requestBody"]["content"].items()
        is_form, values = (
            "form" in media_type,
            [each["value"] for each in body["examples"].values()],
        )
        if path.startswith("/climate"):
            values += [values[0] | {"format": name} for name in ("tab", "windio", "floris")]
        if path == "/compare":
            values.append({"histogram": SHARES, "distributions": ["weibull", "gamma"]})
        yield from ((path, is_form, fields) for fields in values)


EXAMPLES = list(examples())


def operation_of(path):
    return next(iter(PATHS[path].values()))


def gives_json(path):
    return "application/json" in operation_of(path)["responses"]["200"]["content"]


def needs(program):
    return pytest.mark.skipif(shutil.which(program) is None, reason=f"needs {program}")


@pytest.fixture(scope="module")
def server():
    with running_server() as running:
        yield running


@pytest.fixture(scope="module")
def generated(tmp_path_factory):
    """Imports a module of the Python client, which is made with the generator's defaults."""
    folder = tmp_path_factory.mktemp("python")
    programs = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    command = ["openapi-python-client", "generate", "--path", SCHEMA, "--fail-on-warning"]
    subprocess.run(command, cwd=folder, env=os.environ | {"PATH": programs}, check=True)
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(folder / "windfit-client")
        yield lambda name: importlib.import_module(f"windfit_client.{name}")


@pytest.mark.parametrize(
    ("path", "is_form", "fields"), EXAMPLES, ids=[each[0] for each in EXAMPLES]
)
def test_the_python_client_calls_every_route(server, generated, path, is_form, fields):
    operation = operation_of(path)
    route = generated(f"api.{operation['tags'][0].lower()}.{operation['operationId']}")
    arguments = {}
    if fields is not None:
        body = typing.get_type_hints(route.sync_detailed)["body"]
        arguments["body"] = body.from_dict(fields | ({"file": b""} if is_form else {}))
    if is_form:
        content = io.BytesIO(fields["file"].encode())
        arguments["body"].file = generated("types").File(content, "table.csv")
    with generated("client").Client(server.url, httpx_args={"trust_env": False}) as client:
        response = route.sync_detailed(client=client, **arguments)
    assert response.status_code == 200, response.content
    if gives_json(path):
        assert response.parsed.to_dict() == json.loads(response.content)
    else:
        assert response.parsed == response.content.decode()
    if fields and fields.get("format") in ("tab", "windio"):
        assert response.parsed.filename.endswith((".tab", ".yaml"))


def typescript_call(path, is_form, fields):
    options = [] if fields is None else [f"body: {json.dumps(fields)}"]
    options += ["bodySerializer: asForm"] * is_form
    options += ['parseAs: "text"'] * (not gives_json(path))
    if fields and "format" in fields:
        options.append('params: { header: { Accept: "application/json" } }')
    method = "GET" if fields is None else "POST"
    return f'report("{path}", await client.{method}("{path}", {{ {", ".join(options)} }}));\n'


@needs("npm")
def test_the_typescript_client_compiles_and_calls_every_route(server, tmp_path):
    def run(*command):
        result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
        assert result.returncode == 0, result.stdout + result.stderr
        return result.stdout

    shutil.copytree(CLIENTS, tmp_path, dirs_exist_ok=True)
    with (tmp_path / "calls.ts").open("a") as calls:
        calls.writelines(typescript_call(*each) for each in EXAMPLES)
    run("npm", "ci", "--no-audit", "--no-fund")
    run("npx", "openapi-typescript", SCHEMA, "--output", "schema.d.ts")
    run("npx", "tsc", "--strict", "--target", "es2022", "--module", "nodenext", "calls.ts")
    replies = [json.loads(line) for line in run("node", "calls.js", server.url).splitlines()]
    assert [(each["path"], each["status"], bool(each.get("data"))) for each in replies] == [
        (path, 200, True) for path, *_ in EXAMPLES
    ]


@needs("java")
@pytest.mark.parametrize("n", [100, 200_000])
def test_javas_default_client_can_post(server, tmp_path, n):
    body = tmp_path / "body.json"
    body.write_text(json.dumps({"data": speeds(n)}))
    lines = subprocess.check_output(["java", CLIENTS / "Post.java", f"{server.url}/fit", body])
    expected = server.client.post("/fit", content=body.read_bytes()).json()
    assert [json.loads(line) for line in lines.splitlines()] == [expected] * 2
    assert expected["sample"]["n"] == n
