"""What a report is asked for, and the request that each of its parts makes of another route."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, Self

from pydantic import create_model, model_validator

from windfit.errors import InvalidInputError
from windfit.formats.report.findings import with_prefix
from windfit.limits import Limits
from windfit.operations.climate.options import ClimateOptions, SiteFields
from windfit.operations.compare.options import GroupedCompareOptions
from windfit.operations.extremes.request import REFUSED, ExtremesOptions
from windfit.operations.report.inputs import Submission
from windfit.operations.schemas.fields import Flag, Options, Text
from windfit.operations.schemas.options import MethodName, SampleOptions
from windfit.operations.schemas.validation import parse

# Each of the three routes means something else by these.
_CLASHING = ("distribution", "method", "fixed")
_FOR_EXPORTS = ("format", "bin_width", "bin_centered")


def _own_fields(model: type[SampleOptions]) -> list[str]:
    others = {*SampleOptions.model_fields, *_CLASHING, *_FOR_EXPORTS}
    return [name for name in model.model_fields if name not in others]


def _borrowed(model: type[SampleOptions]) -> Any:
    """A route's own fields without its rules, so that a field added there is also taken here."""
    declared = {name: model.model_fields[name] for name in _own_fields(model)}
    fields: dict[str, Any] = {name: (each.annotation, each) for name, each in declared.items()}
    return create_model(f"_{model.__name__}", __base__=Options, __doc__=model.__doc__, **fields)


if TYPE_CHECKING:
    _BorrowedFields = Options
else:

    class _BorrowedFields(_borrowed(ExtremesOptions), _borrowed(ClimateOptions)):
        pass


class ReportOptions(GroupedCompareOptions, _BorrowedFields):
    """Report"""

    auto: Flag = True
    """Does what a careful analyst would: `screen`, `resolution`, `dependence` and `balance`, each
    where it suits the record. A field that is given wins."""
    plots: Flag = True
    """Changes nothing, because a report always has its plots."""
    site: SiteFields | None = None
    """The name and position that head the report."""
    sector_distribution: Text = "weibull"
    """The distribution that is fitted in each sector."""
    sector_method: MethodName | None = None
    """The estimator in each sector. By default wasp for weibull, and otherwise mle."""
    extremes_distribution: Text | None = None
    """For annual maxima gumbel (default) or gev; for peaks exponential or generalized_pareto."""
    extremes_method: MethodName | None = None
    """The estimator of the return levels. By default lmoments for annual maxima, mle for peaks."""

    @model_validator(mode="after")
    def _check_parts(self) -> Self:
        with _prefixed("sector"):
            self.for_climate().choice()
        with _prefixed("extremes"):
            self.for_extremes()
        return self

    @classmethod
    def unknown_field(cls, name: str) -> InvalidInputError:
        if name != "distribution":
            return super().unknown_field(name)
        detail = (
            "A report makes several fits, so `distribution` is not clear here. Use `distributions` "
            "for the ranking, `sector_distribution` for the sectors, or `extremes_distribution` "
            "for the return levels."
        )
        return InvalidInputError("unknown_field", detail)

    def for_ranking(self) -> GroupedCompareOptions:
        return self.narrowed(GroupedCompareOptions).model_copy(update={"plots": True})

    def for_climate(self) -> ClimateOptions:
        choice = {"distribution": self.sector_distribution, "method": self.sector_method}
        return ClimateOptions.model_construct(**self._for_part(ClimateOptions, choice))

    def for_extremes(self) -> ExtremesOptions:
        """Without the fields that /extremes refuses, which serve the other parts."""
        choice = {"distribution": self.extremes_distribution, "method": self.extremes_method}
        fields = self._for_part(ExtremesOptions, choice)
        own = {n: fields.pop(n) for n in [*choice, *_own_fields(ExtremesOptions)] if n in fields}
        shared = {name: each for name, each in fields.items() if name not in REFUSED}
        return parse(ExtremesOptions, own, Limits()).model_copy(update=shared)

    def _for_part(self, model: type[SampleOptions], choice: Mapping[str, Any]) -> dict[str, Any]:
        """Without a bootstrap, which would change nothing that the report shows of these parts."""
        names = self.model_fields_set & model.model_fields.keys() - {*_CLASHING, "bootstrap"}
        given = {name: getattr(self, name) for name in names}
        return {**given, **choice, "auto": self.auto, "plots": True}

    def check(self, data: Submission, limits: Limits) -> None:
        dataset = data.dataset
        if dataset.climate is None:
            super().check(dataset, limits)
        if dataset.climate is not None or dataset.table is not None:
            self.for_climate().check(dataset, limits)

    def memory(self, data: Submission) -> int:
        return super().memory(data.dataset)


@contextmanager
def _prefixed(part: str) -> Iterator[None]:
    """A part's refusal must name the field as the report spells it."""
    try:
        yield
    except InvalidInputError as error:
        field = f"{part}_{error.field}" if error.field in _CLASHING else error.field
        raise InvalidInputError(error.code, with_prefix(error.detail, part), field) from None
