"""Valid input is answered. Any other gets a reply without NaN, or a short refusal."""

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import windfit
from tests.operations.asking import CURVE, through_json
from windfit.errors import InvalidInputError, TooLargeError
from windfit.families.catalogue import CATALOGUE
from windfit.operations.fit import FitRequest

seeded = settings(
    max_examples=150,
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)

EXTREMES = st.sampled_from([5e-324, 1e-300, 1e-100, 1e-29, 1e-8, 1e8, 1e29, 1e100, 1e300, 1.7e308])
ORDINARY = st.floats(0.05, 30)
POSITIVE = st.one_of(ORDINARY, ORDINARY, EXTREMES)
FACTORS = st.one_of(st.just(1.0), st.just(1.0), EXTREMES)
NAMES = st.sampled_from(list(CATALOGUE))
SAMPLES = st.one_of(
    st.builds(lambda xs, k: [x * k for x in xs], st.lists(ORDINARY, min_size=3), FACTORS),
    st.lists(st.integers(0, 6), min_size=3, max_size=40),
    st.lists(st.one_of(POSITIVE, st.none(), st.just(0)), max_size=12),
)
OPTIONS = st.fixed_dictionaries(
    {"distribution": NAMES},
    optional={
        "method": st.sampled_from(["mle", "msp", "msp", "moments"]),
        "plots": st.booleans(),
        "power_curve": st.just(CURVE),
        "bootstrap": st.just(2),
    },
) | st.fixed_dictionaries(
    {"method": st.sampled_from(["wasp", "least_squares", "justus", "energy_pattern_factor"])}
)
READINGS = st.just({}) | st.fixed_dictionaries(
    {},
    optional={
        "resolution": st.sampled_from(["auto", 0.1, 1]) | POSITIVE,
        "censor_below": st.just(1) | POSITIVE,
        "dependence": st.just("serial"),
    },
)
JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=5),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=3), inner),
    max_leaves=4,
)


@st.composite
def histograms(draw):
    edges = sorted(draw(st.sets(st.just(0.0) | ORDINARY, min_size=3, max_size=9)))
    factor, bins = draw(FACTORS), len(edges) - 1
    edges = [edge * factor for edge in edges]
    edges[-1] = draw(st.sampled_from([edges[-1], None]))
    kind, weights = draw(st.sampled_from([("counts", st.integers(0, 500)), ("shares", POSITIVE)]))
    return {"edges": edges, kind: draw(st.lists(weights, min_size=bins, max_size=bins))}


@st.composite
def models(draw):
    family = CATALOGUE[draw(NAMES)]
    signed = POSITIVE | POSITIVE.map(lambda x: -x)
    by_role = {"weight": st.floats(0, 1)}
    parameters = {
        each.name: draw(by_role.get(each.role, signed if each.low < 0 else POSITIVE))
        for each in family.parameters
    }
    calm_fraction = draw(st.sampled_from([0, 0, 0.3, 0.999999]))
    return {"distribution": family.name, "parameters": parameters, "calm_fraction": calm_fraction}


def answer(function, *arguments, **fields):
    try:
        reply = function(*arguments, **fields)
    except (InvalidInputError, TooLargeError) as error:
        detail = error.detail
    else:
        assert through_json(reply) == reply
        return reply
    assert 10 < len(detail) < 300
    return None


ORDINARY_RECORDS = st.builds(
    lambda seed, n, shape, scale: scale * np.random.default_rng(seed).weibull(shape, n),
    st.integers(0, 2**32),
    st.integers(40, 200),
    st.floats(1.5, 3.5),
    st.floats(4, 12),
)
ORDINARY_READINGS = st.sampled_from(
    [{}, {"resolution": 0.1}, {"censor_below": 1}, {"dependence": "serial"}, {"method": "msp"}]
)


@settings(seeded, max_examples=60)
@given(ORDINARY_RECORDS, NAMES, ORDINARY_READINGS)
def test_an_ordinary_record_is_answered_and_its_fit_is_a_model(data, name, reading):
    fit = through_json(windfit.fit(data, distribution=name, power_curve=CURVE, **reading))
    (median,) = windfit.quantile(fit, probabilities=[0.5])["quantiles"]
    assert data.min() < median < data.max()
    assert windfit.describe(fit)["median"] == pytest.approx(median)
    assert len(windfit.simulate(fit, n=5, seed=1)["values"]) == 5


@settings(seeded, max_examples=30)
@given(ORDINARY_RECORDS, st.sampled_from(["counts", "shares"]))
def test_an_ordinary_histogram_is_answered(data, kind):
    counts, edges = np.histogram(data, 8, (0, data.max()))
    reply = windfit.quantile(histogram={"edges": edges, kind: counts}, probabilities=[0.5])
    assert reply["quantiles"] == pytest.approx([np.median(data)], abs=edges[1])


@seeded
@given(SAMPLES, OPTIONS, READINGS)
def test_any_speeds_give_a_usable_model_or_a_refusal(data, options, reading):
    if fit := answer(windfit.fit, data, **options, **reading):
        low, high = windfit.quantile(fit, probabilities=[0.25, 0.5])["quantiles"]
        assert 0 <= low <= high


@seeded
@given(histograms(), OPTIONS)
def test_any_histogram_gives_quantiles_or_a_refusal(histogram, options):
    answer(windfit.quantile, histogram=histogram, probabilities=[0, 0.5, 1], **options)


@seeded
@given(models(), st.lists(POSITIVE, max_size=3), st.sampled_from([0, 0.7]))
def test_any_model_gives_figures_or_a_refusal(model, points, autocorrelation):
    answer(windfit.describe, model, points=[0, *points], mgf_at=[-1, *points], power_curve=CURVE)
    answer(windfit.quantile, model, return_periods=[1.01, 50, 1e300], events_per_year=23037)
    answer(windfit.study, model, n=8, replicates=1)
    if reply := answer(windfit.simulate, model, n=5, seed=1, autocorrelation=autocorrelation):
        assert min(reply["values"]) >= 0


@seeded
@given(st.sampled_from(sorted(FitRequest.model_fields.keys() - {"timeout", "bootstrap"})), JSON)
def test_any_json_in_any_field_gives_a_reply_or_a_refusal(field, value):
    answer(windfit.fit, **{"data": [3.1, 4.2, 5.0, 6.3, 9.9], field: value})
