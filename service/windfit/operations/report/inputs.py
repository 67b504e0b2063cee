"""The account that a report gives of its request: each input's checksum, and the other fields."""

import hashlib
import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import singledispatch
from typing import Any, Self

import numpy as np
from pydantic import ModelWrapValidatorHandler, PrivateAttr, model_validator

from windfit.arrays import Array
from windfit.formats.report.findings import Input
from windfit.operations.record.dataset import Dataset
from windfit.operations.record.stamps import EvenStamps, StampList
from windfit.operations.schemas.fields import Fields, Source

_MAIN = ("file", "data", "histogram")
_SERIES = (
    *("data", "histogram", "direction", "time", "weights"),
    *("profile", "reference", "power_curve"),
)


@dataclass(frozen=True, eq=False)
class Submission:
    dataset: Dataset
    inputs: list[Input]
    fields: dict[str, str]
    """The fields that were given and are not inputs, as text."""


class Accounted(Source):
    """Keeps the fields as they came, since checking turns an uploaded power curve into numbers."""

    _given: Mapping[str, Any] = PrivateAttr()

    @model_validator(mode="wrap")
    @classmethod
    def _keep_given(cls, given: Any, validate: ModelWrapValidatorHandler[Self]) -> Self:
        request = validate(given)
        request._given = given
        return request

    def submission(self, dataset: Dataset) -> Submission:
        inputs: list[Input] = []
        fields = {}
        for name in sorted(self.model_fields_set, key=lambda each: (each not in _MAIN, each)):
            given, value = self._given.get(name), getattr(self, name)
            if value is None:
                continue
            if isinstance(given, bytes):
                inputs.append(_input(name, given, len(given), "bytes"))
                if name == "exclude" and value is not given:
                    fields[name] = given.decode(errors="replace")
            elif name in _SERIES and not isinstance(value, EvenStamps):
                inputs += _arrays(value, name)
            else:
                fields[name] = given if isinstance(given, str) else _as_json(given)
        return Submission(dataset, inputs, fields)


def _input(name: str, content: bytes, size: int, counted: str) -> Input:
    return Input(name, f"{size:,} {counted}", hashlib.sha256(content).hexdigest())


def _as_json(given: Any) -> str:
    """Python's callers may give arrays and dates."""

    def plain(value: Any) -> Any:
        return value.tolist() if hasattr(value, "tolist") else str(value)

    return json.dumps(given, ensure_ascii=False, skipkeys=True, default=plain).strip('"')


@singledispatch
def _arrays(value: object, name: str) -> Iterator[Input]:
    """The arrays in a field. A single value beside them is listed in place of a checksum."""
    yield Input(name, str(value))


@_arrays.register(np.ndarray)
def _(value: Array, name: str) -> Iterator[Input]:
    # A NaN has many spellings in bits.
    numbers = np.where(np.isnan(value), np.nan, value).astype("<f8")
    yield _input(name, numbers.tobytes(), value.size, "numbers")


@_arrays.register
def _(value: StampList, name: str) -> Iterator[Input]:
    clock = value.times.astype("datetime64[ms]").astype("<i8")
    yield _input(name, clock.tobytes(), clock.size, "stamps")


@_arrays.register
def _(value: EvenStamps, name: str) -> Iterator[Input]:
    start = np.datetime_as_string(value.start.written, "s")
    yield Input(name, f"from {start}, every {value.step:g} s")


@_arrays.register
def _(value: Fields, name: str) -> Iterator[Input]:
    for key, each in value:
        if each is not None:
            yield from _arrays(each, f"{name}.{key}")


@_arrays.register(dict)
def _(value: dict[float, Array], name: str) -> Iterator[Input]:
    for height, speeds in value.items():
        yield from _arrays(speeds, f"{name}.{height:g}")
