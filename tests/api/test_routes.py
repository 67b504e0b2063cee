import json
import xml.etree.ElementTree as ElementTree

import numpy as np
import pytest
import yaml
from scipy import stats

import windfit
from tests.api.calls import NDJSON, SMALL_FIT, check_problem, lines_of, speeds
from tests.records import SHARED, series

MODEL = {"distribution": "weibull", "parameters": {"shape": 2, "scale": 8}}
THREE = SMALL_FIT | {"distributions": ["weibull", "gamma", "lognormal"]}
CLIMATE = {"data": speeds(720), "direction": list(range(360)) * 2, "sectors": 4}


def test_a_fit_agrees_with_scipy(client):
    reply = client.post("/fit", json=SMALL_FIT).json()
    shape, _, scale = stats.weibull_min.fit(SMALL_FIT["data"], floc=0)
    assert reply["parameters"] == pytest.approx({"shape": shape, "scale": scale}, rel=1e-4)


def test_the_pool_gives_the_reply_of_the_python_function(client):
    request = THREE | {"bootstrap": 49, "seed": 3}
    assert client.post("/compare", json=request).json() == windfit.compare(**request)


def test_a_winner_passes_straight_into_the_routes_that_take_a_model(client):
    winner = client.post("/compare", json=THREE).json()["results"][0]
    truth = stats.weibull_min(winner["parameters"]["shape"], scale=winner["parameters"]["scale"])
    quantile = client.post("/quantile", json=winner | {"probabilities": [0.9]}).json()
    assert quantile["quantiles"] == pytest.approx([truth.ppf(0.9)])
    assert client.post("/describe", json=winner).json()["mean"] == pytest.approx(truth.mean())
    draws = client.post("/simulate", json=winner | {"n": 2000, "seed": 1}).json()["values"]
    assert stats.kstest(draws, truth.cdf).pvalue > 0.01


@pytest.mark.parametrize("name", [path.stem for path in sorted(SHARED.glob("series/*.txt"))])
def test_every_real_record_is_compared_and_its_winner_used(client, name):
    reply = client.post("/compare", json={"data": series(name).tolist()}).json()
    assert len(reply["results"]) + len(reply["failed"]) == 28
    assert {each["code"] for each in reply["failed"]}.isdisjoint({"internal_error", "worker_died"})
    winner = reply["results"][0]
    assert client.post("/quantile", json=winner | {"probabilities": [0.5]}).status_code == 200
    assert client.post("/simulate", json=winner | {"n": 5}).status_code == 200


@pytest.mark.parametrize("n", [1, 50_000, 120_001])
def test_draws_are_the_same_as_json_and_csv(client, n):
    request = MODEL | {"n": n}
    table = client.post("/simulate", json=request, headers={"Accept": "text/csv"})
    assert table.headers["content-type"].startswith("text/csv")
    header, *rows = table.text.splitlines()
    again = client.post("/simulate", json=request | {"seed": int(table.headers["x-seed"])}).json()
    assert (header, len(rows)) == ("speed", n)
    np.testing.assert_array_equal(np.array(rows, float), again["values"])


@pytest.mark.parametrize(
    ("path", "request_"),
    [
        ("/fit", SMALL_FIT),
        ("/fit", SMALL_FIT | {"bootstrap": 199}),
        ("/compare", THREE),
        ("/climate", CLIMATE),
        ("/quantile", SMALL_FIT | {"probabilities": [0.5]}),
        ("/study", MODEL | {"n": 20, "replicates": 50, "methods": ["mle"], "seed": 1}),
    ],
)
def test_a_stream_shows_progress_and_ends_in_the_plain_reply(client, path, request_):
    *news, last = lines_of(client.post(path, json=request_, headers=NDJSON))
    counts = [(line["progress"]["done"], line["progress"]["total"]) for line in news]
    assert counts == sorted(counts)
    assert counts[0][0] < counts[-1][0] == counts[-1][1]
    assert last == {"result": client.post(path, json=request_).json()}


def test_progress_arrives_while_the_work_runs(server):
    endless = SMALL_FIT | {"distribution": "burr", "bootstrap": 100_000}
    with server.client.stream("POST", "/fit", json=endless, headers=NDJSON) as response:
        counts = (json.loads(line)["progress"] for line in response.iter_lines())
        progress = next(each for each in counts if each["done"] > 3)
    assert progress["done"] < progress["total"]


def test_a_stream_ends_in_the_error_but_a_wrong_request_never_starts_one(client):
    constant = {"data": [5, 5, 5]}
    last = lines_of(client.post("/fit", json=constant, headers=NDJSON))[-1]
    assert last == {"error": client.post("/fit", json=constant).json()}
    check_problem(client.post("/fit", json={"dta": []}, headers=NDJSON), 422, "unknown_field")


def test_a_batch_streams_each_series_once(client):
    request = {"series": {"a": speeds(), "calm": [0, 0], "b\n<": speeds(seed=1)}}
    request["distributions"] = ["weibull"]
    whole = client.post("/batch", json=request).json()
    lines = lines_of(client.post("/batch", json=request, headers=NDJSON))
    assert len(lines) == 3
    assert {line["name"]: line["result"] for line in lines if "result" in line} == whole["results"]
    assert {line["name"]: line["error"] for line in lines if "error" in line} == whole["failed"]


@pytest.mark.parametrize(
    ("path", "request_"), [("/fit", SMALL_FIT), ("/compare", THREE), ("/climate", CLIMATE)]
)
def test_pictures_are_negotiated(client, path, request_):
    svg = client.post(path, json=request_, headers={"Accept": "image/svg+xml"})
    assert svg.headers["content-type"] == "image/svg+xml"
    assert ElementTree.fromstring(svg.content).tag.endswith("svg")


def test_a_picture_may_be_a_png(client):
    png = client.post("/climate", json=CLIMATE, headers={"Accept": "image/png"})
    assert (png.headers["content-type"], png.content[:4]) == ("image/png", b"\x89PNG")


def test_an_export_is_the_whole_body(client):
    tab = client.post("/climate", json=CLIMATE | {"format": "tab"})
    assert tab.headers["content-type"].startswith("text/plain")
    assert tab.headers["content-disposition"].endswith('.tab"')
    assert tab.text.splitlines()[2].split()[0] == "4"
    assert "wind_resource" in yaml.safe_load(
        client.post("/climate", json=CLIMATE | {"format": "windio"}).text
    )
    streamed = client.post("/climate", json=CLIMATE | {"format": "tab"}, headers=NDJSON)
    assert lines_of(streamed)[-1] == {"result": tab.text}


def test_a_type_that_the_reply_cannot_have_is_refused(client):
    png = {"Accept": "image/png"}
    check_problem(client.post("/describe", json=MODEL, headers=png), 406)
    check_problem(client.post("/climate", json=CLIMATE | {"format": "tab"}, headers=png), 422)
    check_problem(client.post("/fit", json={"data": [5, 5, 5]}, headers=png), 422)


def test_the_catalogue_is_listed(client):
    names = [each["name"] for each in client.get("/distributions").json()["distributions"]]
    assert (len(names), "weibull" in names) == (29, True)


def test_an_unknown_route_is_answered_with_the_nearest(client):
    assert "/compare?" in check_problem(client.post("/compair"), 404, "not_found")["detail"]
    for path in ("/fit/", "/static/none.js", "/static/..%2Fversion.py", "/%ff" + "x" * 5000):
        check_problem(client.get(path), 404, "not_found")


@pytest.mark.parametrize(
    ("method", "path", "allowed"), [("GET", "/fit", "POST"), ("PUT", "/", "GET")]
)
def test_a_wrong_method_is_answered_with_the_right_one(client, method, path, allowed):
    response = client.request(method, path)
    check_problem(response, 405, "method_not_allowed")
    assert allowed in response.headers["allow"]


def test_the_page_and_swagger_load_only_from_the_server(client):
    page = client.get("/")
    assert page.headers["content-type"].startswith("text/html")
    assert "default-src 'self'" in page.headers["content-security-policy"]
    assert client.get("/static/api.js").headers["content-type"].startswith("text/javascript")
    assert "://" not in client.get("/docs").text


@pytest.mark.parametrize("path", ["/fit", "/fit/file"])
def test_an_option_in_the_address_is_refused_rather_than_ignored(client, path):
    response = client.post(f"{path}?unit=knots", json=SMALL_FIT)
    assert check_problem(response, 422, "option_not_applicable")["field"] == "unit"
