import pytest

import windfit
from tests.operations.asking import plan_of, refusal, run_until, speeds
from windfit.errors import DeadlineError
from windfit.workers.inline import run_inline

SERIES = {"a": speeds(seed=1), "text": [1, "x"], "stuck": [5, 5, 5], "b": speeds(seed=2)}
TWO = ["weibull", "gamma"]


def plan():
    return plan_of("/batch", {"series": SERIES, "distributions": TWO})


def test_a_bad_series_fails_alone_and_each_is_announced():
    lines = []
    reply = run_inline(plan(), on_announcement=lines.append)
    assert reply["results"] == {n: windfit.compare(SERIES[n], distributions=TWO) for n in "ab"}
    failures = {name: (each["status"], each["code"]) for name, each in reply["failed"].items()}
    assert failures == {"text": (422, "not_a_number"), "stuck": (422, "constant_sample")}
    announced = {line["name"]: line.get("result") or line["error"] for line in lines}
    assert announced == reply["results"] | reply["failed"]


def test_a_deadline_keeps_the_series_that_ended():
    reply = run_until(plan(), tasks=2)
    assert list(reply["results"]) == ["a"]
    assert reply["failed"]["b"]["status"] == 504
    refusal(run_until, plan(), tasks=0, kind=DeadlineError)


@pytest.mark.parametrize("series", [{}, [[1, 2, 3]], {2024: [1, 2, 3]}, {"x" * 999: [1, 2, 3]}])
def test_series_need_names(series):
    assert refusal(windfit.batch, series).field == "series"
