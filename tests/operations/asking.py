"""Samples, models and checks that the tests of the operations share."""

import json

import numpy as np
import pytest

from windfit.errors import DeadlineError, InvalidInputError
from windfit.limits import Limits
from windfit.operations.registry import ENDPOINTS
from windfit.workers.outcome import deadline_passed
from windfit.workers.plan import Announcement, Task

WEIBULL = {"distribution": "weibull", "parameters": {"shape": 2.0, "scale": 8.0}}
CURVE = {"speed": [3, 12, 25], "power": [0, 2000, 2000]}
SHARES = {"edges": [0, 3, 6, 9, 12, 15, 24], "shares": [13.1, 29.9, 28.8, 17.7, 7.6, 2.9]}


def speeds(n=200, seed=1):
    return 8 * np.random.default_rng(seed).weibull(2, n)


def plan_of(path, fields):
    return ENDPOINTS[path].plan(ENDPOINTS[path].read(fields, Limits()))


def codes(reply):
    return [warning["code"] for warning in reply["warnings"]]


def refusal(function, *arguments, kind=InvalidInputError, **fields):
    with pytest.raises(kind) as caught:
        function(*arguments, **fields)
    assert len(caught.value.detail) < 300
    return caught.value


def through_json(reply):
    """Fails on NaN, Infinity and numpy's own types."""
    return json.loads(json.dumps(reply, allow_nan=False))


def run_until(plan, tasks):
    """Run a plan whose deadline passes after so many tasks."""
    left = tasks

    def outcome(work):
        nonlocal left
        left -= isinstance(work, Task)
        try:
            if not isinstance(work, Task):
                return reply(work)
            return work.call() if left >= 0 or work.is_finishing else deadline_passed(1.0)
        except (InvalidInputError, DeadlineError) as error:
            return error

    def reply(plan):
        outcomes = None
        while True:
            try:
                step = plan.send(outcomes)
            except StopIteration as finished:
                return finished.value
            outcomes = None if isinstance(step, Announcement) else [outcome(w) for w in step]

    return reply(plan)
