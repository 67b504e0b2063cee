"""The multipart side of the file routes. How files are read is tested with the readers."""

import gzip

import httpx
import pytest

from tests.api.calls import NDJSON, check_problem, lines_of, speeds

SPEEDS, OTHER = speeds(360), speeds(360, seed=1)
ROWS = [f"{a},{b},{direction}" for direction, (a, b) in enumerate(zip(SPEEDS, OTHER, strict=True))]
TABLE = "\r\n".join(["Speed 80 m (m/s),Speed 40 m (m/s),Direction (deg)", *ROWS]).encode()
FILE = {"file": ("mast.csv", TABLE)}
PAIR = ["weibull", "gamma"]


def without_source(reply):
    return {name: value for name, value in reply.items() if name != "source"}


@pytest.mark.parametrize(
    ("path", "form", "fields"),
    [
        ("/fit", {"fixed": '{"shape": 2}'}, {"fixed": {"shape": 2}}),
        ("/compare", {"distributions": PAIR}, {"distributions": PAIR}),
        ("/compare", {"distributions": "weibull,gamma"}, {"distributions": PAIR}),
        ("/climate", {"sectors": "4"}, {"sectors": 4, "direction": list(range(360))}),
    ],
)
def test_a_file_gives_the_reply_of_its_numbers(client, path, form, fields):
    reply = client.post(f"{path}/file", files=FILE, data=form | {"column": "1"}).json()
    assert without_source(reply) == client.post(path, json=fields | {"data": SPEEDS}).json()
    assert reply["source"]["column"] == "Speed 80 m (m/s)"


def test_a_batch_streams_its_columns(client):
    form = {"columns": ["1", "2"], "distributions": "weibull"}
    whole = client.post("/batch/file", files=FILE, data=form).json()
    lines = lines_of(client.post("/batch/file", files=FILE, data=form, headers=NDJSON))
    assert len(lines) == 2
    assert {line["name"]: line["result"] for line in lines} == whole["results"]


def test_inspect_lists_the_columns(client):
    columns = client.post("/inspect", files=FILE).json()["columns"]
    assert [column["kind"] for column in columns] == ["speed", "speed", "direction"]


def test_a_power_curve_may_be_a_second_file(client):
    files = FILE | {
        "power_curve": ("curve.csv", b"speed (m/s),power (kW)\n3,0\n12,2000\n25,2000\n")
    }
    curve = {"speed": [3, 12, 25], "power": [0, 2000, 2000]}
    reply = client.post("/fit/file", files=files, data={"column": "1"}).json()
    expected = client.post("/fit", json={"data": SPEEDS, "power_curve": curve}).json()
    assert reply["wind"]["aep_mwh"] == expected["wind"]["aep_mwh"]


def test_a_file_route_draws_and_streams(client):
    request = {"files": FILE, "data": {"column": "2"}}
    picture = client.post("/fit/file", **request, headers={"Accept": "image/svg+xml"})
    assert picture.headers["content-type"] == "image/svg+xml"
    last = lines_of(client.post("/fit/file", **request, headers=NDJSON))[-1]
    assert last == {"result": client.post("/fit/file", **request).json()}


def test_a_whole_form_may_be_gzipped_but_not_cut_short(client):
    request = httpx.Request("POST", "http://test", files=FILE)
    form, headers = request.read(), {"Content-Type": request.headers["content-type"]}
    inflated = client.post("/inspect", content=gzip.compress(form), headers=headers)
    assert inflated.json() == client.post("/inspect", files=FILE).json()
    for damaged in (form[:-200], b""):
        check_problem(
            client.post("/inspect", content=damaged, headers=headers), 400, "invalid_form"
        )
    no_boundary = {"Content-Type": "multipart/form-data"}
    check_problem(client.post("/inspect", content=form, headers=no_boundary), 400, "invalid_form")


def test_a_body_that_is_no_form_is_told_how_to_send_one(client):
    assert "curl -F" in check_problem(client.post("/fit/file", content=TABLE), 422)["detail"]


def test_a_wrong_form_names_its_field(client):
    assert check_problem(client.post("/fit/file", files=FILE), 422)["field"] == "column"
    assert (
        check_problem(client.post("/fit/file", files={"unit": (None, "mph")}), 422)["field"]
        == "file"
    )


def test_an_endless_form_is_refused(client):
    form = {"columns": ["1"] * 12_000}
    check_problem(client.post("/batch/file", files=FILE, data=form), 413, "too_many_fields")


def test_a_deadline_covers_the_reading_of_the_file(client):
    check_problem(client.post("/inspect", files=FILE, data={"timeout": "1e-6"}), 504)
    assert client.post("/inspect", files=FILE, data={"timeout": "60"}).status_code == 200
    check_problem(client.post("/inspect", files=FILE, data={"timeout": "-1"}), 422)
