"""Draws speeds from a model."""

import secrets
from typing import Annotated

import numpy as np
from pydantic import Field, GetPydanticSchema
from typing_extensions import TypedDict

from windfit.arrays import Array
from windfit.assessment.bootstrap.copula import correlated_draws
from windfit.errors import InvalidInputError
from windfit.families.model import Model
from windfit.operations.operation import Operation
from windfit.operations.schemas.examples import MODEL, examples
from windfit.operations.schemas.fields import WHOLE, Number, Seed, limited
from windfit.operations.schemas.models import ModelFields
from windfit.version import __version__
from windfit.workers.plan import Plan, run, task

# JavaScript and spreadsheets hold a seed of this size exactly.
_SEED_BITS = 48


class SimulateRequest(ModelFields):
    """A model (or a whole fit reply), and how many speeds to draw from it."""

    model_config = examples({**MODEL, "n": 24, "seed": 1, "autocorrelation": 0.8})

    n: Annotated[int, Field(strict=True, ge=1), WHOLE, limited("max_draws")]
    """The number of speeds."""
    seed: Seed | None = None
    """The same seed gives the same speeds. By default a fresh one is drawn, and returned."""
    autocorrelation: Annotated[Number, Field(gt=-1, lt=1)] = 0.0
    """The correlation of each speed with the next."""

    def memory(self, data: Model) -> int:
        return 8 * self.n


class SimulateReply(TypedDict):
    """The speeds, and the `seed` that gives them again."""

    values: Annotated[Array, GetPydanticSchema(lambda _, schema_of: schema_of(list[float]))]
    seed: int
    unit: str
    version: str


def plan_simulate(request: SimulateRequest, model: Model) -> Plan[SimulateReply]:
    seed = secrets.randbits(_SEED_BITS) if request.seed is None else request.seed
    values = yield from run(task(_draw, model, request.n, seed, request.autocorrelation))
    return {"values": values, "seed": seed, "unit": request.unit, "version": __version__}


def _draw(model: Model, n: int, seed: int, autocorrelation: float) -> Array:
    values = correlated_draws(model, np.random.default_rng(seed), n, autocorrelation)
    check_draws(values)
    return values


def check_draws(values: Array) -> None:
    if not np.isfinite(values).all():
        raise InvalidInputError(
            "parameter_out_of_range",
            "The model gives speeds too large to compute with. Check its parameters.",
            "parameters",
        )


SIMULATE = Operation(
    name="simulate",
    summary="Draw speeds from a model",
    description="Draws `n` speeds, calms included, independent or with a lag-1 `autocorrelation`. "
    "As CSV, the reply is one column, `speed`, and the seed is in the `X-Seed` header.",
    options=SimulateRequest,
    plan=plan_simulate,
    request=SimulateRequest,
    reply=SimulateReply,
    tag="Models",
    csv_field="values",
    arguments=("model",),
    example="""
    >>> model = {"distribution": "weibull", "parameters": {"shape": 2, "scale": 8}}
    >>> len(windfit.simulate(model, n=8760, autocorrelation=0.9, seed=1)["values"])
    8760
    """,
)
