"""Records what a release answers and offers.

To add a release, give the Python of an environment in which it is installed:

    python -m tests.compatibility.recording PYTHON > tests/compatibility/releases/VERSION.json
"""

import json
import re
import subprocess
import sys

from tests.compatibility.cases import COMMANDS, EXAMPLES, FORM_REQUESTS, JSON_REQUESTS
from tests.serving import running_server

# Wording is no part of the promise.
_WORDS = ("detail", "message", "title", "version")
_NAMES = """
import dataclasses, importlib, json, pkgutil, windfit, windfit.api, windfit.limits
modules = (each.name for each in pkgutil.walk_packages(windfit.api.__path__, "windfit.api."))
module = importlib.import_module(next(each for each in modules if each.endswith(".settings")))
limits = [each.name for each in dataclasses.fields(windfit.limits.Limits)]
print(json.dumps({"python": windfit.__all__, "settings": [*module.Settings.model_fields, *limits]}))
"""


def reply_to(client, name):
    if name in JSON_REQUESTS:
        path, body = JSON_REQUESTS[name]
        response = client.post(path, json=body)
    else:
        path, form = FORM_REQUESTS[name]
        files = {k: (EXAMPLES / v[1:]).read_bytes() for k, v in form.items() if v[0] == "@"}
        data = {field: value for field, value in form.items() if field not in files}
        response = client.post(path, data=data, files=files)
    media_type = response.headers["content-type"]
    return {"status": response.status_code, "type": media_type, "body": body_of(response.text)}


def body_of(text):
    """JSON without its wording, or the words and numbers of each line of any other text.

    Comments hold the wording of warnings.
    """
    if text.startswith("{"):
        return json.loads(text, object_hook=lambda o: {k: o[k] for k in o if k not in _WORDS})
    lines = (line for line in text.splitlines() if not line.startswith("#"))
    return [[_number_or_word(each) for each in line.split()] for line in lines]


def _number_or_word(word):
    try:
        return float(word.strip("[],"))
    except ValueError:
        return word


def names_over_http(client):
    """Each route with its fields, the catalogue, and the metrics with their labels."""
    schema = client.get("/openapi.json").json()
    names = []
    for path, methods in schema["paths"].items():
        for method, route in methods.items():
            names.append(f"{method} {path} {route['operationId']}")
            for body in route.get("requestBody", {"content": {}})["content"].values():
                shape = body["schema"]
                if "$ref" in shape:
                    shape = schema["components"]["schemas"][shape["$ref"].rpartition("/")[2]]
                names += [f"{path} {field}" for field in shape["properties"]]
    for index, family in enumerate(client.get("/distributions").json()["distributions"]):
        parts = [*family["aliases"], *family["methods"], *(p["name"] for p in family["parameters"])]
        names += [f"family {index} {family['name']} {each}" for each in parts]
    client.post("/fit", json=JSON_REQUESTS["fit"][1])
    for metric, labels in re.findall(
        r"^(windfit_\w+)(\{.*\})? ", client.get("/metrics").text, re.M
    ):
        names.append(" ".join(["metric", metric, *re.findall(r'(\w+)="', labels)]))
    return sorted(set(names))


def flags_in(command, help_text):
    return [
        f"{command} {flag}" for flag in sorted(set(re.findall(r" (--?[a-z][\w-]*)", help_text)))
    ]


def names_in_python(python):
    return json.loads(subprocess.check_output([python, "-c", _NAMES]))


def record(python):
    def run(command):
        arguments = [python, "-m", "windfit", *command.split()]
        return subprocess.run(arguments, cwd=EXAMPLES, capture_output=True, text=True, check=False)

    with running_server(command=(python, "-m", "windfit", "serve")) as server:
        replies = {name: reply_to(server.client, name) for name in JSON_REQUESTS | FORM_REQUESTS}
        http = names_over_http(server.client)
    commands = ("fit", "compare", "climate", "inspect", "serve")
    ended = {command: run(command) for command in COMMANDS}
    return {
        "replies": replies,
        "commands": {
            c: {"status": e.returncode, "body": body_of(e.stdout)} for c, e in ended.items()
        },
        "names": {
            "http": http,
            "flags": [f for each in commands for f in flags_in(each, run(f"{each} --help").stdout)],
            **names_in_python(python),
        },
    }


if __name__ == "__main__":
    sections = (
        f'"{section}": {{\n'
        + ",\n".join(f"{json.dumps(name)}: {json.dumps(each)}" for name, each in entries.items())
        + "\n}"
        for section, entries in record(sys.argv[1]).items()
    )
    print("{" + ",\n".join(sections) + "}")
