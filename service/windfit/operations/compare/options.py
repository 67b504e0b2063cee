"""What a comparison is asked for: which fits compete, and by what figure."""

from dataclasses import dataclass
from typing import Annotated, Any, Self, TypeAlias

from pydantic import BeforeValidator, Field, model_validator

from windfit.errors import InvalidInputError
from windfit.families.catalogue import COMPARED_BY_DEFAULT, find_family
from windfit.limits import Limits
from windfit.operations.fitting.settings import Choice
from windfit.operations.record.fields import GroupFields
from windfit.operations.schemas.fields import (
    Fields,
    Parameters,
    Text,
    limited,
    not_applicable,
    one_of,
)
from windfit.operations.schemas.options import MethodName, SampleOptions, has_size, size_remedy
from windfit.records.record import Record

CRITERIA = ("aic", "aicc", "bic")
TESTS = ("ks", "ad", "cvm", "chi2")
WIND_ERRORS = ("power_density_error", "aep_error")


class Entry(Fields):
    """One fit of a comparison. What it leaves out is taken from the request."""

    distribution: Text
    """A name or alias from GET /distributions."""
    method: MethodName | None = None
    """The estimator for this entry."""
    fixed: Parameters | None = None
    """Parameters to hold in this entry."""


def _as_entry(given: Any) -> Any:
    return {"distribution": given} if isinstance(given, str) else given


RankBy: TypeAlias = Annotated[Text, *one_of(CRITERIA + TESTS + WIND_ERRORS, "invalid_field")]
Entries: TypeAlias = Annotated[
    list[Annotated[Entry, BeforeValidator(_as_entry, json_schema_input_type=str | Entry)]],
    Field(min_length=1),
    limited("max_distributions"),
]


@dataclass(frozen=True)
class Comparison:
    """A comparison without its sample. An entry that the shared options rule out is an error."""

    names: list[str]
    choices: list[Choice | InvalidInputError]
    named: bool
    hurried: bool
    """The caller set a deadline, so the quickest fits go first."""


class CompareOptions(SampleOptions):
    """Ranking"""

    distributions: Entries | None = None
    """Names, or objects with `distribution`, `method` and `fixed`. By default, nearly all."""
    rank_by: RankBy = "aic"
    """A criterion, a test's statistic, or the size of an error in the wind figures.

    Shares without a sample size have no AIC, so for them aic means ks.
    """

    @model_validator(mode="after")
    def _check_entries(self) -> Self:
        if self.rank_by == "aep_error" and self.power_curve is None:
            raise not_applicable("rank_by", "is aep_error, which needs a `power_curve`. Add one.")
        choices = self.comparison().choices
        refusals = [each for each in choices if isinstance(each, InvalidInputError)]
        if len(refusals) == len(choices):
            # That the family has the parameter makes this the complaint that helps.
            raise min(refusals, key=lambda error: error.code == "unknown_parameter")
        return self

    def comparison(self) -> Comparison:
        entries = self.distributions or [Entry(distribution=name) for name in COMPARED_BY_DEFAULT]
        return Comparison(
            names=[_name_of(entry) for entry in entries],
            choices=[self._choice(entry) for entry in entries],
            named=self.distributions is not None,
            hurried=self.timeout is not None,
        )

    def methods(self) -> set[str]:
        return {each.method or self.method for each in self.distributions or ()} or {self.method}

    def check(self, data: Any, limits: Limits) -> None:
        super().check(data, limits)
        self.ranking_figure(data.record)

    def ranking_figure(self, record: Record) -> str:
        if has_size(record):
            return self.rank_by
        # A generated client sends the default whether or not its user chose it.
        if not self.given(["rank_by"]):
            return "ks"
        if self.rank_by not in ("ks", *WIND_ERRORS):
            raise not_applicable(
                "rank_by",
                f"is {self.rank_by}, which needs the sample size. {size_remedy(record)}, or "
                "rank by ks or power_density_error.",
            )
        return self.rank_by

    def _choice(self, entry: Entry) -> Choice | InvalidInputError:
        """A fault in an entry's own options is the request's. Shared ones need not suit all."""
        fixed = self.fixed if entry.fixed is None else entry.fixed
        try:
            return Choice.checked(entry.distribution, entry.method or self.method, fixed)
        except InvalidInputError as error:
            if getattr(entry, error.field or "", None) is not None:
                raise InvalidInputError(error.code, error.detail, "distributions") from None
            return error


class GroupedCompareOptions(CompareOptions, GroupFields):
    """Ranking"""


def _name_of(entry: Entry) -> str:
    try:
        return find_family(entry.distribution).name
    except InvalidInputError as error:
        raise InvalidInputError(error.code, error.detail, "distributions") from None
