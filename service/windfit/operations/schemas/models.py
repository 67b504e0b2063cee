"""The fields of the requests that take a model, or a whole fit reply in its place."""

from collections.abc import Mapping
from typing import Annotated, Any, TypeAlias

from pydantic import ConfigDict, Field

from windfit.families.catalogue import find_family
from windfit.families.distribution import Distribution
from windfit.families.model import Model
from windfit.limits import Limits
from windfit.operations.schemas.fields import Number, Options, Parameters, Source, Text
from windfit.operations.schemas.replies import FitReply, RankedFit
from windfit.operations.schemas.wind import Unit

CalmFraction: TypeAlias = Annotated[Number, Field(ge=0, lt=1)]

_MODEL = {"distribution", "parameters", "calm_fraction", "unit"}
_ALSO_OPTIONS = {"method", "bootstrap", "plots"}
_OF_THE_RECORD = ("source", "record", "long_term", "groups")
_RESULTS = {*FitReply.__annotations__, *RankedFit.__annotations__, *_OF_THE_RECORD} - _MODEL


def model_of(distribution: str, parameters: Mapping[str, float], calm_fraction: float) -> Model:
    return Model(Distribution.checked(find_family(distribution), parameters), calm_fraction)


class TakesModel(Source):
    """A request that passes over what a fit reply holds beside its model."""

    # The schema must admit those fields. Any other is still refused, with the nearest valid name.
    model_config = ConfigDict(extra="ignore")

    @classmethod
    def used(cls, given: Mapping[str, Any]) -> Mapping[str, Any]:
        """Three fields of a reply are also options, and an option is never passed over.

        So they go only from what is plainly a reply, and only in the form that a reply gives them.
        """
        if "parameters" not in given or given.keys().isdisjoint(_RESULTS - _ALSO_OPTIONS):
            return given
        asked = {name for name in ("bootstrap", "plots") if isinstance(given.get(name), int)}
        return {name: given[name] for name in given if name not in _RESULTS or name in asked}


class ModelFields(Options, TakesModel):
    """A model, or a whole fit reply."""

    distribution: Text
    """A name or alias from GET /distributions."""
    parameters: Parameters
    """Every parameter of the distribution, by name."""
    calm_fraction: CalmFraction = 0.0
    """The probability of a speed of exactly zero."""
    unit: Unit = "m/s"
    """The unit of the model's speeds."""

    def read(self, options: Options, limits: Limits) -> Model:
        return self.model()

    def model(self) -> Model:
        return model_of(self.distribution, self.parameters, self.calm_fraction)
