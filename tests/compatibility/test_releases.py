"""A program that was written against an earlier release keeps working, and keeps its numbers."""

import json
import sys
from pathlib import Path

import pytest

from tests.compatibility.cases import EXAMPLES
from tests.compatibility.recording import (
    body_of,
    flags_in,
    names_in_python,
    names_over_http,
    reply_to,
)
from windfit.cli import run

RELEASES = {
    path.stem: json.loads(path.read_text()) for path in Path(__file__).parent.glob("releases/*")
}


def recorded(section):
    return [
        pytest.param(name, expected, id=f"{release}: {name}")
        for release, recording in RELEASES.items()
        for name, expected in recording[section].items()
    ]


def assert_keeps(now, then, place=""):
    """A reply may gain fields and warnings. Errors come from differences, so they vary more."""
    if place.endswith(".warnings"):
        assert {each["code"] for each in now} >= {each["code"] for each in then}, place
    elif isinstance(then, dict):
        assert now.keys() >= then.keys(), place
        for name in then:
            assert_keeps(now[name], then[name], f"{place}.{name}")
    elif isinstance(then, list):
        assert len(now) == len(then), place
        for index, pair in enumerate(zip(now, then, strict=True)):
            assert_keeps(*pair, f"{place}[{index}]")
    elif isinstance(then, float):
        tolerance = 1e-3 if ".uncertainty" in place else 1e-5
        assert now == pytest.approx(then, rel=tolerance, abs=1e-7), place
    else:
        assert now == then, place


@pytest.mark.parametrize(("name", "expected"), recorded("replies"))
def test_a_released_request_keeps_its_reply(client, name, expected):
    assert_keeps(reply_to(client, name), expected)


@pytest.mark.parametrize(("command", "expected"), recorded("commands"))
def test_a_released_command_keeps_its_output(command, expected, capsys, monkeypatch):
    monkeypatch.chdir(EXAMPLES)
    status = run(command.split())
    assert_keeps({"status": status, "body": body_of(capsys.readouterr().out)}, expected)


@pytest.mark.parametrize("release", RELEASES)
def test_no_released_name_is_gone(release, client, capsys):
    released = RELEASES[release]["names"]
    names = {"http": names_over_http(client), "flags": [], **names_in_python(sys.executable)}
    for command in {each.split()[0] for each in released["flags"]}:
        run([command, "--help"])
        names["flags"] += flags_in(command, capsys.readouterr().out)
    assert [each for kind in released for each in released[kind] if each not in names[kind]] == []


@pytest.mark.parametrize("release", RELEASES)
@pytest.mark.parametrize("name", ["fit", "bootstrap", "fit a file"])
def test_a_saved_fit_is_still_a_model(release, name, client):
    fit = RELEASES[release]["replies"][name]["body"]
    reply = client.post("/describe", json=fit).json()
    assert reply["wind"]["mean_speed"] == pytest.approx(fit["wind"]["mean_speed"])
