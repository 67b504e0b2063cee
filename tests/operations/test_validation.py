import pickle

import pytest
from pydantic import TypeAdapter

import windfit
from tests.operations.asking import SHARES, WEIBULL, refusal, speeds, through_json
from windfit.errors import TooLargeError
from windfit.formats.exports.export import Export
from windfit.limits import Limits
from windfit.operations.registry import ENDPOINTS
from windfit.workers.inline import run_inline

DATA = speeds(40).tolist()
COUNTS = {"edges": [0, 2, 4, 6, 8], "counts": [5, 9, 7, 2]}


@pytest.mark.parametrize(
    "path", [path for path, each in ENDPOINTS.items() if each.reply and not each.takes_file]
)
def test_every_example_gives_a_reply_of_the_declared_shape(path):
    endpoint = ENDPOINTS[path]
    examples = endpoint.request.model_json_schema()["examples"]
    assert examples
    for example in examples:
        call = pickle.loads(pickle.dumps(endpoint.read(example, Limits())))
        reply = run_inline(endpoint.plan(call))
        if isinstance(reply, Export):
            assert reply.media_type in endpoint.operation.export_types
            continue
        if "values" in reply:
            reply["values"] = reply["values"].tolist()
        assert TypeAdapter(endpoint.reply).validate_python(reply, strict=True) == through_json(
            reply
        )


@pytest.mark.parametrize("request_class", [each.request for each in ENDPOINTS.values()])
def test_every_field_is_described(request_class):
    schema = request_class.model_json_schema()
    for each in (schema, *schema.get("$defs", {}).values()):
        assert all(field.get("description") for field in each["properties"].values())


@pytest.mark.parametrize(
    ("fields", "code", "field", "words"),
    [
        ({"distrbution": "gamma"}, "unknown_field", None, "'distribution'"),
        ({"speeds": DATA}, "unknown_field", None, "'data'"),
        ({"confidence": 1e-320}, "invalid_field", "confidence", "at least"),
        ({"x" * 10_000: 1}, "unknown_field", None, "…"),
        ({"distribution": "weibul"}, "unknown_distribution", "distribution", "'weibull'"),
        ({"distribution": 3}, "invalid_field", "distribution", "must be text"),
        ({"method": "moment"}, "unknown_method", "method", "'moments'"),
        ({"unit": "kmh"}, "unknown_unit", "unit", "'km/h'"),
        ({"dependence": "seriall"}, "invalid_field", "dependence", "'serial'"),
        ({"fixed": {"shap": 2}}, "unknown_parameter", "fixed", "'shape'"),
        ({"fixed": {"shape": -1}}, "parameter_out_of_range", "fixed", "above 0"),
        ({"fixed": {"shape": "2"}}, "invalid_field", "fixed", "`fixed.shape` must be a number"),
        ({"fixed": {"shape": True}}, "invalid_field", "fixed", "must be a number"),
        ({"fixed": dict.fromkeys(map(str, range(99)))}, "invalid_field", "fixed", "too many"),
        ({"method": "wasp", "distribution": "gamma"}, "method_not_applicable", "method", "weibull"),
        ({"bootstrap": True}, "invalid_field", "bootstrap", "whole number"),
        ({"bootstrap": 9.5}, "invalid_field", "bootstrap", "whole number"),
        ({"bootstrap": -1}, "invalid_field", "bootstrap", "at least 0"),
        ({"confidence": 95}, "invalid_field", "confidence", "under 1"),
        ({"significance": float("nan")}, "invalid_field", "significance", "finite"),
        ({"plots": "yes"}, "invalid_field", "plots", "true or false"),
        ({"resolution": 0}, "invalid_field", "resolution", '"auto"'),
        ({"resolution": True}, "invalid_field", "resolution", '"auto"'),
        ({"resolution": 1e-20}, "invalid_field", "resolution", "too fine"),
        ({"seed": -1}, "invalid_field", "seed", "at least 0"),
        ({"timeout": 0}, "invalid_field", "timeout", "above 0"),
        ({"missing_values": -999}, "invalid_field", "missing_values", "list"),
        ({"air_density": 1225}, "invalid_air_density", "air_density", "kg/m³"),
        ({"power_curve": {"speed": [1, 2]}}, "missing_field", "power_curve", "power_curve.power"),
        ({"power_curve": {"speeds": []}}, "unknown_field", "power_curve", "'speed'"),
        ({"histogram": COUNTS}, "option_not_applicable", "histogram", "only one"),
    ],
)
def test_a_bad_option_is_named_with_its_remedy(fields, code, field, words):
    error = refusal(windfit.fit, DATA, **fields)
    assert (error.code, error.field) == (code, field)
    assert words in error.detail


@pytest.mark.parametrize(
    ("data", "code", "words"),
    [
        (None, "missing_field", "`data`"),
        (10**10, "invalid_field", "list of numbers"),
        ([], "empty_sample", "no speeds"),
        ([None, float("nan")], "empty_sample", "no speeds"),
        ([0, 0, 0], "all_calm", "calm"),
        ([4.2], "too_few_values", "at least 3"),
        ([*DATA, float("-inf")], "not_finite", "1 value, at index 40"),
        ([3, -987, 4, -987, 5], "negative_speed", "2 values, first at index 1"),
        ([3, "987 secret", 4], "not_a_number", "text at index 1"),
    ],
)
def test_a_bad_sample_is_refused_without_being_echoed(data, code, words):
    error = refusal(windfit.fit, data)
    assert (error.code, error.field) == (code, "data")
    assert words in error.detail
    assert "987" not in error.detail


@pytest.mark.parametrize(
    ("histogram", "fields"),
    [
        (COUNTS, {"resolution": 1}),
        (COUNTS, {"censor_below": 1}),
        (COUNTS, {"missing_values": [-9]}),
        (COUNTS, {"dependence": "serial"}),
        ({**COUNTS, "n": 23}, {}),
        (SHARES, {"bootstrap": 99}),
        (SHARES, {"chi2_bins": 4}),
    ],
)
def test_an_option_that_cannot_apply_to_a_histogram_is_refused(histogram, fields):
    assert refusal(windfit.fit, histogram=histogram, **fields).code == "option_not_applicable"


@pytest.mark.parametrize(
    "change",
    [
        {"edges": [0, 4, 2, 6, 8]},
        {"edges": [0, None, 4, 6, 8]},
        {"edges": []},
        {"counts": [5, -1, 7, 2]},
        {"counts": [0.2, 0.4, 0.3, 0.1]},
        {"counts": None},
        {"shares": [1, 2, 3, 4]},
        {"counts": None, "shares": [-1, -2, -3, -4], "n": 50},
    ],
)
def test_a_bad_histogram_is_refused(change):
    assert refusal(windfit.fit, histogram=COUNTS | change).code == "invalid_histogram"


@pytest.mark.parametrize(
    ("path", "setting", "fields"),
    [
        ("/fit", "max_values", {"data": [1, 2, 3, 4]}),
        ("/fit", "max_replicates", {"data": DATA, "bootstrap": 4}),
        ("/fit", "max_bins", {"data": DATA, "chi2_bins": 4}),
        ("/fit", "max_bins", {"histogram": COUNTS}),
        ("/compare", "max_distributions", {"data": DATA, "distributions": ["gamma"] * 4}),
        ("/quantile", "max_points", {**WEIBULL, "probabilities": [0.5] * 4}),
        ("/describe", "max_points", {**WEIBULL, "points": [1] * 4}),
        ("/simulate", "max_draws", {**WEIBULL, "n": 4}),
        ("/study", "max_draws", {**WEIBULL, "n": 4}),
        ("/study", "max_replicates", {**WEIBULL, "n": 9, "replicates": 4}),
        ("/batch", "max_series", {"series": dict.fromkeys("abcd", DATA)}),
        ("/batch", "max_values", {"series": {"a": [1, 2, 3, 4]}}),
        ("/batch", "max_fits", {"series": {"a": DATA}, "distributions": ["gev"] * 4}),
    ],
)
def test_each_limit_admits_its_size_and_no_more(path, setting, fields):
    ENDPOINTS[path].read(fields, Limits(**{setting: 4}))
    error = refusal(ENDPOINTS[path].read, fields, Limits(**{setting: 3}), kind=TooLargeError)
    assert f"WINDFIT_{setting.upper()}" in error.detail
