"""The code between a plan's yields runs on the server's event loop, so it must not compute.

Work is counted as function calls and as bytes allocated, which shows numpy's work too.
"""

import sys
import tracemalloc

import numpy as np
import pytest

from windfit.limits import Limits
from windfit.operations.registry import OPERATIONS
from windfit.workers.inline import run_inline

MOST_CALLS = 3000
# Less than one byte for each value of a long series, or for each point.
MOST_BYTES = 100_000
N = 120_000

LIMITS = Limits()
RANDOM = np.random.default_rng(0)
MODEL = {"distribution": "weibull", "parameters": {"shape": 2, "scale": 8}}
POINTS = np.linspace(0.01, 0.99, LIMITS.max_points)
CURVE = {"speed": 3 + 22 * POINTS, "power": 2000 * POINTS}
SHORT = {"data": 8 * RANDOM.weibull(2, 40)}
LONG = {"data": 8 * RANDOM.weibull(2, N), "time": {"start": "2001-01-01T00:00", "step": 3600}}
DIRECTED = LONG | {"direction": RANDOM.uniform(0, 360, N)}
BINS = {"edges": np.linspace(0, 20, LIMITS.max_bins + 1), "counts": np.ones(LIMITS.max_bins)}
ONE = {"distributions": ["weibull"]}

LARGE_REQUESTS = {
    "fit": [
        LONG | {"bootstrap": 19, "plots": True},
        LONG | {"group_by": "season", "auto": True},
        SHORT | {"bootstrap": 1500},
        {"histogram": BINS},
    ],
    "compare": [LONG | ONE | {"bootstrap": 19, "group_by": "season"}],
    "climate": [
        DIRECTED | {"sectors": 4, "power_curve": CURVE},
        DIRECTED | {"sectors": LIMITS.max_sectors, "format": "tab"},
    ],
    "extremes": [LONG | {"return_periods": 2 + 1000 * POINTS[:50], "bootstrap": 99}],
    "batch": [{"series": {"a": LONG["data"], "b": LONG["data"]}} | ONE],
    "quantile": [
        MODEL | {"probabilities": POINTS},
        SHORT | {"probabilities": POINTS[::5], "bootstrap": 2},
        LONG | {"return_periods": [50], "events_per_year": 8766},
    ],
    "simulate": [MODEL | {"n": 10 * N, "autocorrelation": 0.5}],
    "describe": [MODEL | {"points": 30 * POINTS, "power_curve": CURVE}],
    "study": [
        MODEL | {"n": N, "replicates": 2, "methods": ["mle"]},
        MODEL | {"n": 10, "replicates": 2500, "methods": ["justus"]},
    ],
    "report": [DIRECTED | ONE],
}


def metered(plan, steps):
    """The same plan, with the calls and bytes of each of its steps, and of its parts', noted."""
    outcomes = None
    while True:
        calls = []
        tracemalloc.start()
        sys.setprofile(lambda frame, event, _, calls=calls: "call" in event and calls.append(1))
        try:
            step = plan.send(outcomes)
        except StopIteration as finished:
            return finished.value
        finally:
            sys.setprofile(None)
            steps.append((len(calls), tracemalloc.get_traced_memory()[1] - sys.getsizeof(calls)))
            tracemalloc.stop()
        if isinstance(step, list | tuple):
            step = [metered(each, steps) if hasattr(each, "send") else each for each in step]
        outcomes = yield step


def most_work(plan):
    steps = []
    run_inline(metered(plan, steps))
    return np.max(steps, axis=0)


@pytest.mark.parametrize("name", [name for name, each in OPERATIONS.items() if each.on_json])
def test_no_step_of_a_plan_grows_with_its_input(name):
    """A file route has the same plan, and reads its file in a worker."""
    endpoint = OPERATIONS[name].on_json
    for fields in LARGE_REQUESTS[name]:
        calls, allocated = most_work(endpoint.plan(endpoint.read(fields, LIMITS)))
        assert calls < MOST_CALLS, list(fields)
        assert allocated < MOST_BYTES, list(fields)


def test_the_meter_sees_work_in_numpy_in_python_and_in_a_nested_plan():
    def inner():
        yield []
        return np.sort(LONG["data"]), [abs(each) for each in range(5000)]

    def outer():
        yield [inner()]

    assert (most_work(outer()) > [MOST_CALLS, MOST_BYTES]).all()
