"""What particular clients send, and what they need in return."""

import json
import shutil
import socket
import subprocess
import zlib

import pytest

from tests.api.calls import NDJSON, SMALL_FIT, check_problem, speeds

DRAWS = {"distribution": "rayleigh", "parameters": {"scale": 5}, "n": 60_000, "seed": 1}
CLIMATE = {"data": speeds(720), "direction": list(range(360)) * 2, "sectors": 4}


@pytest.mark.skipif(shutil.which("curl") is None, reason="needs curl")
def test_a_request_that_offers_http2_keeps_its_body(server):
    command = ["curl", "-s", "--noproxy", "*", "--http2", "-d", json.dumps(SMALL_FIT)]
    reply = json.loads(subprocess.check_output([*command, f"{server.url}/fit"]))
    assert reply == server.client.post("/fit", json=SMALL_FIT).json()
    assert "upgrade" not in server.log.read_text()


def test_http_1_0_gets_a_long_reply_without_chunks(server):
    body = json.dumps(DRAWS)
    with socket.create_connection(("127.0.0.1", server.port), timeout=60) as connection:
        request = f"POST /simulate HTTP/1.0\r\nContent-Length: {len(body)}\r\n\r\n{body}"
        connection.sendall(request.encode())
        with connection.makefile("rb") as reply:
            head, _, content = reply.read().partition(b"\r\n\r\n")
    assert b"chunked" not in head
    assert len(json.loads(content)["values"]) == DRAWS["n"]


@pytest.mark.parametrize(("path", "request_"), [("/fit", SMALL_FIT), ("/simulate", DRAWS)])
def test_a_reply_is_compressed_only_for_a_client_that_accepts_it(client, path, request_):
    packed, *plain = (
        client.post(path, json=request_, headers={"Accept-Encoding": accepted})
        for accepted in ("br, gzip", "identity", "gzip;q=0")
    )
    assert packed.headers["content-encoding"] == "gzip"
    assert packed.headers["vary"] == "Accept, Accept-Encoding"
    assert packed.num_bytes_downloaded < 0.7 * len(packed.content)
    for response in plain:
        assert "content-encoding" not in response.headers
        assert response.content == packed.content


def test_a_compressed_stream_gives_whole_lines_while_the_work_runs(client):
    endless = SMALL_FIT | {"distribution": "burr", "bootstrap": 100_000}
    inflater = zlib.decompressobj(wbits=31)
    with client.stream("POST", "/fit", json=endless, headers=NDJSON) as response:
        text = next(filter(None, map(inflater.decompress, response.iter_raw())))
    assert text.endswith(b"\n")
    assert "progress" in json.loads(text.splitlines()[0])


@pytest.mark.parametrize("path", ["/", "/static/api.js", "/docs", "/docs/swagger-ui.css"])
def test_a_file_that_the_client_has_is_not_sent_again(client, path):
    tag = client.get(path).headers["etag"]
    again = client.get(path, headers={"If-None-Match": f'"other", {tag}'})
    assert (again.status_code, again.content, again.headers["etag"]) == (304, b"", tag)
    other = client.get("/static/icon.svg").headers["etag"]
    assert client.get(path, headers={"If-None-Match": other}).status_code == 200


@pytest.mark.parametrize("name", ["tab", "windio"])
def test_an_export_comes_in_a_type_that_the_client_accepts(client, name):
    def ask(accept):
        return client.post("/climate", json=CLIMATE | {"format": name}, headers={"Accept": accept})

    file = ask("application/json, text/plain, */*")
    assert "attachment" in file.headers["content-disposition"]
    wrapped = ask("application/json").json()
    assert wrapped["text"] == file.text == ask("text/plain").text
    assert file.headers["content-type"].startswith(wrapped["media_type"])
    assert ask("text/plain").headers["content-type"].startswith("text/plain")


def test_a_format_that_accept_rules_out_is_refused(client):
    for fields in ({}, {"format": "tab"}):
        response = client.post(
            "/climate", json=CLIMATE | fields, headers={"Accept": "application/yaml"}
        )
        assert "`format`" in check_problem(response, 406)["detail"]
