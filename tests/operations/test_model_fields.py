import numpy as np
import pytest

import windfit
from tests.operations.asking import WEIBULL, refusal, speeds, through_json
from windfit.operations.describe import DescribeRequest
from windfit.operations.quantile.request import QuantileRequest
from windfit.operations.simulate import SimulateRequest
from windfit.operations.study import StudyRequest

CALLS = [
    (windfit.quantile, {"probabilities": [0.01, 0.9]}),
    (windfit.simulate, {"n": 50, "seed": 1}),
    (windfit.describe, {}),
    (windfit.study, {"n": 20, "replicates": 3}),
]


@pytest.fixture(scope="module")
def fit():
    data = np.append(speeds(), np.zeros(20))
    reply = windfit.fit(data, unit="knots", method="msp", bootstrap=3, plots=True)
    return through_json(reply) | {"source": {"column": "speed"}}


@pytest.mark.parametrize(("function", "fields"), CALLS)
def test_a_whole_fit_reply_stands_for_its_model(fit, function, fields):
    model = {name: fit[name] for name in ("distribution", "parameters", "calm_fraction", "unit")}
    assert function(**fit, **fields) == function(fit, **fields) == function(model, **fields)


@pytest.mark.parametrize(("function", "fields"), CALLS)
def test_a_reply_does_not_cover_for_a_typo_or_an_option(fit, function, fields):
    assert refusal(function, fit, sead=1, **fields).code == "unknown_field"
    assert "bootstrap" in refusal(function, fit, bootstrap=99, **fields).detail


@pytest.mark.parametrize(
    "request_class", [QuantileRequest, SimulateRequest, DescribeRequest, StudyRequest]
)
def test_the_schema_admits_the_fields_of_a_reply(request_class):
    assert request_class.model_json_schema().get("additionalProperties", True)


def test_a_study_does_not_pass_over_a_lone_method():
    assert "'methods'" in refusal(windfit.study, WEIBULL, n=20, method="msp").detail
