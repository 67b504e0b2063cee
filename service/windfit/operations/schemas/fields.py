"""The strict types of which requests are made."""

from collections.abc import Iterable, Mapping, Sized
from typing import Annotated, Any, TypeAlias, TypeVar, cast

import numpy as np
from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainValidator,
    Strict,
    ValidationInfo,
    ValidatorFunctionWrapHandler,
    WithJsonSchema,
    WrapValidator,
    model_validator,
)

from windfit.arrays import Array
from windfit.errors import InvalidInputError, TooLargeError
from windfit.limits import Limits
from windfit.names import did_you_mean, quoted
from windfit.operations.schemas.number_lists import located, to_array

F = TypeVar("F", bound="Fields")

# No family has nearly as many parameters, and each wrong entry would cost an error of its own.
_MOST_PARAMETERS = 20
# A smaller significance or confidence is lost in rounding beside 1.
_SMALLEST_SHARE = 1e-12


class Fields(BaseModel):
    """A JSON object that refuses the fields that it does not know."""

    model_config = ConfigDict(
        extra="forbid",
        frozen=True,
        defer_build=True,
        arbitrary_types_allowed=True,
        use_attribute_docstrings=True,
    )

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_fields(cls, given: Any) -> Any:
        if not isinstance(given, Mapping):
            return given
        given = cls.used(given)
        for name in given:
            if name not in cls.model_fields:
                raise cls.unknown_field(str(name))
        return given

    @classmethod
    def used(cls, given: Mapping[str, Any]) -> Mapping[str, Any]:
        """The given fields, less any that this object passes over."""
        return given

    @classmethod
    def unknown_field(cls, name: str) -> InvalidInputError:
        detail = f"There is no field {quoted(name)} here.{did_you_mean(name, cls.model_fields)}"
        return InvalidInputError("unknown_field", detail)

    def narrowed(self, base: type[F]) -> F:
        """Only the fields of one base class. They are not checked again."""
        values = {name: getattr(self, name) for name in base.model_fields}
        return cast(F, base.model_construct(self.model_fields_set & values.keys(), **values))

    def given(self, names: Iterable[str]) -> list[str]:
        """Those of the fields that hold something other than their default."""
        declared = type(self).model_fields
        return [
            name
            for name in names
            if isinstance(value := getattr(self, name), np.ndarray)
            or value != declared[name].default
        ]


def not_applicable(field: str, reason: str) -> InvalidInputError:
    return InvalidInputError("option_not_applicable", f"`{field}` {reason}", field)


def check_limit(size: float, limits: Limits, setting: str, field: str) -> None:
    """Refuse a size past the limit that `setting` names."""
    most = getattr(limits, setting)
    if size > most:
        noun = setting.removeprefix("max_")
        raise TooLargeError(
            f"too_many_{noun}",
            f"`{field}` is over the limit of {most:,} {noun}. Ask for less at once; on a server, "
            f"WINDFIT_{setting.upper()} sets the limit.",
            field,
        )


def limits_of(info: ValidationInfo) -> Limits:
    return info.context if isinstance(info.context, Limits) else Limits()


def limited(setting: str, spare: int = 0) -> WrapValidator:
    """Holds a count to a limit, or a list's length less `spare` before any of it is converted."""

    def check(given: Any, validate: ValidatorFunctionWrapHandler, info: ValidationInfo) -> Any:
        limits, field = limits_of(info), str(info.field_name)
        check_limit(size_of(given) - spare, limits, setting, field)
        value = validate(given)
        if isinstance(value, int):
            check_limit(value, limits, setting, field)
        return value

    return WrapValidator(check)


def size_of(given: Any) -> int:
    """The length of a collection, and 0 for anything else."""
    is_scalar = isinstance(given, str) or getattr(given, "ndim", 1) == 0
    return len(given) if isinstance(given, Sized) and not is_scalar else 0


def one_of(names: Iterable[str], code: str) -> tuple[AfterValidator, WithJsonSchema]:
    """Holds a text to these names, and answers any other with the nearest."""
    valid = list(names)

    def check(name: str, info: ValidationInfo) -> str:
        if name not in valid:
            raise InvalidInputError(
                code,
                f"`{info.field_name}` cannot be {quoted(name)}.{did_you_mean(name, valid)} "
                f"The choices are {', '.join(valid)}.",
                info.field_name,
            )
        return name

    return AfterValidator(check), WithJsonSchema({"type": "string", "enum": valid})


def list_of(**item: Any) -> WithJsonSchema:
    return WithJsonSchema({"type": "array", "items": {"type": "number", **item}})


def _whole(given: Any) -> Any:
    """JSON does not tell 1e6 from 1000000, and numpy's integers are not Python's."""
    is_whole = isinstance(given, np.integer) or (isinstance(given, float) and given.is_integer())
    return int(given) if is_whole else given


def _with_gaps(given: Any, info: ValidationInfo) -> Array:
    return to_array(given, str(info.field_name))


def _finite(given: Any, info: ValidationInfo) -> Array:
    array = _with_gaps(given, info)
    if (faults := ~np.isfinite(array)).any():
        raise InvalidInputError(
            "not_finite",
            f"`{info.field_name}` holds null, NaN or Infinity ({located(faults)}). "
            "Give finite numbers only.",
            info.field_name,
        )
    return array


def _few(given: Any, info: ValidationInfo) -> Any:
    if size_of(given) > _MOST_PARAMETERS:
        raise InvalidInputError(
            "invalid_field",
            f"`{info.field_name}` has too many entries. Give each parameter's name and value.",
            info.field_name,
        )
    return given


Text: TypeAlias = Annotated[str, Strict()]
Flag: TypeAlias = Annotated[bool, Strict()]
Number: TypeAlias = Annotated[float, Strict(), Field(allow_inf_nan=False)]
WHOLE = BeforeValidator(_whole)
"""Follows the bounds of an integer, which would otherwise be left out of the schema."""
Seed: TypeAlias = Annotated[int, Field(strict=True, ge=0, lt=2**63), WHOLE]
Share: TypeAlias = Annotated[Number, Field(ge=_SMALLEST_SHARE, lt=1)]
Parameters: TypeAlias = Annotated[dict[Text, Number], BeforeValidator(_few)]

Numbers: TypeAlias = Annotated[Array, PlainValidator(_finite), list_of()]
NumbersWithGaps: TypeAlias = Annotated[
    Array, PlainValidator(_with_gaps), list_of(type=["number", "null"])
]
Series: TypeAlias = Annotated[NumbersWithGaps, limited("max_values")]
Points: TypeAlias = Annotated[Numbers, limited("max_points")]


class Options(Fields):
    """Request"""

    # The docstring of a class of fields is their heading in the command line's help.
    timeout: Annotated[Number, Field(gt=0)] | None = None
    """Seconds after which the work stops. The default is the server's deadline."""

    def check(self, data: Any, limits: Limits) -> None:
        """Refuse options that do not suit the data."""

    def memory(self, data: Any) -> int:
        """About how many bytes the data and the reply will hold."""
        return 0


class Source(Fields):
    """The fields that bring a request's data."""

    def read(self, options: Any, limits: Limits) -> Any:
        raise NotImplementedError
