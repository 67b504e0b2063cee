import gzip
import json

import numpy as np
import pytest

from tests.api.calls import SMALL_FIT, check_problem, speeds
from windfit.api.request.json_body import read_json
from windfit.errors import InvalidInputError, TooLargeError
from windfit.limits import Limits

BODY = json.dumps(SMALL_FIT).encode()
GZIP = {"Content-Encoding": "gzip"}


@pytest.fixture(scope="module")
def expected(client):
    response = client.post("/fit", json=SMALL_FIT)
    assert response.status_code == 200
    return response.json()


@pytest.mark.parametrize(
    ("content", "headers"),
    [
        (BODY, {}),
        (BODY, {"Content-Type": "application/x-www-form-urlencoded"}),
        (BODY, {"Content-Type": "text/plain"}),
        (gzip.compress(BODY), GZIP),
        (gzip.compress(BODY), {}),
        (gzip.compress(BODY[:100]) + gzip.compress(BODY[100:]), GZIP),
        (BODY.decode().encode("utf-8-sig"), {}),
        (BODY.decode().encode("utf-16"), {}),
        (BODY + b" " * 3_000_000, {}),
    ],
    ids=["bare", "curl", "text", "gzip", "unnamed gzip", "two gzips", "mark", "utf-16", "large"],
)
def test_json_is_read_however_it_is_sent(client, expected, content, headers):
    assert client.post("/fit", content=content, headers=headers).json() == expected


def test_a_chunked_body_is_read(client, expected):
    assert client.post("/fit", content=iter([BODY[:1], BODY[1:]])).json() == expected


@pytest.mark.parametrize("n", [4, 300_000])
def test_a_bare_nan_is_missing_and_infinity_is_refused(client, n):
    with_nan = client.post("/fit", content=json.dumps({"data": [np.nan, None, *speeds(n)]}))
    assert (with_nan.json()["sample"]["missing"], with_nan.json()["sample"]["n"]) == (2, n)
    check_problem(client.post("/fit", content=json.dumps({"data": [np.inf, *speeds(n)]})), 422)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"4.1\n5.2\n", "line 2"),
        (BODY[:-20], "EOF"),
        (b"{'data': [1, 2]}", "column 2"),
        (b"[" * 200_000, "nested too deeply"),
        (b'{"data":' * 100_000 + b"1" + b"}" * 100_000, "nested too deeply"),
        (np.random.default_rng(0).bytes(5000), "not JSON"),
        (b"\0\0\0\0\xff\xff\xff\xff", "not text"),
        (b'{"unit": "\xff"}', "not JSON"),
        (b'{"unit": "\\ud800"}', "not JSON"),
    ],
    ids=range(10),
)
def test_what_is_not_json_is_a_400_that_says_why(client, content, cause):
    problem = check_problem(client.post("/fit", content=content), 400, "invalid_json")
    assert cause in problem["detail"]


@pytest.mark.parametrize(
    "content",
    [
        b"[4.1, 5.2]",
        b"null",
        b'{"data": ' + b"[" * 900 + b"]" * 900 + b"}",
        b'{"fixed": ' + b'{"a":' * 900 + b"1" + b"}" * 901,
        b'{"data": [1, 2, 3, 1e999]}',
        b'{"data": [1, 2, 3, ' + b"9" * 400 + b"]}",
        b'{"data": [1.5, 2.5, 3.5, true]}',
        b'{"data": [1.5, 2.5, 3.5, "4.5"]}',
        b'{"data": [1.5, 2.5, 3.5], "confidence": NaN}',
        b'{"' + b"x" * 100_000 + b'": 1}',
    ],
    ids=range(10),
)
def test_json_that_is_no_request_is_a_422(client, content):
    check_problem(client.post("/fit", content=content), 422)


def test_a_refusal_does_not_echo_the_data(client):
    response = client.post("/fit", json={"data": [*[7.654321] * 200_000, "calm"]})
    check_problem(response, 422)
    assert "7.654321" not in response.text


@pytest.mark.parametrize(
    ("content", "encoding", "code"),
    [
        (BODY, "gzip", "invalid_gzip"),
        (gzip.compress(BODY)[:-12], "gzip", "invalid_gzip"),
        (gzip.compress(BODY)[:20] + bytes(200), "gzip", "invalid_gzip"),
        (BODY, "br", "unsupported_encoding"),
    ],
    ids=["plain", "cut", "damaged", "brotli"],
)
def test_a_wrong_encoding_is_a_400(client, content, encoding, code):
    response = client.post("/fit", content=content, headers={"Content-Encoding": encoding})
    check_problem(response, 400, code)


def test_too_many_items_are_refused_before_they_are_built():
    with pytest.raises(TooLargeError, match="in all"):
        read_json(b'{"data": [' + b"0," * 1_100_000, Limits(max_values=10))
    with pytest.raises(InvalidInputError, match="flat list"):
        read_json(b'{"data": [' + b"[[]]," * 1_100_000, Limits())


@pytest.mark.parametrize(
    ("charset", "name"),
    [
        ("ISO-8859-1", "Høvsøre"),
        ('"windows-1251"', "Ветер"),
        ("Shift_JIS", "風速"),
        ("UTF-16", "風"),
    ],
)
def test_a_body_is_read_in_the_charset_that_it_names(client, charset, name):
    request = {"series": {name: speeds()}, "distributions": ["weibull"]}
    content = json.dumps(request, ensure_ascii=False).encode(charset.strip('"'))
    headers = {"Content-Type": f"application/json; charset={charset}"}
    assert list(client.post("/batch", content=content, headers=headers).json()["results"]) == [name]


@pytest.mark.parametrize(
    ("charset", "code"),
    [
        ("klingon", "unsupported_encoding"),
        ("idna", "unsupported_encoding"),
        ("cp1252", "invalid_json"),
    ],
)
def test_a_wrong_charset_is_a_400_that_names_it(client, charset, code):
    headers = {"Content-Type": f"application/json; charset={charset}"}
    response = client.post("/fit", content=b'{"unit": "\x81"}', headers=headers)
    assert charset in check_problem(response, 400, code)["detail"]


@pytest.mark.parametrize("n", [5, 2000])
def test_a_batch_that_names_a_series_twice_is_refused(client, n):
    content = '{"series": {"a": S, "b": S, "\\u0061": S}}'.replace("S", str(speeds(n)))
    problem = check_problem(client.post("/batch", content=content), 422, "invalid_field")
    assert (problem["field"], "'a'" in problem["detail"]) == ("series", True)
