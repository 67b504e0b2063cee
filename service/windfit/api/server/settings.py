"""The server's settings. Each is read from `WINDFIT_` plus its name."""

import dataclasses
import os
from typing import Annotated, Any, Literal

from pydantic import (
    BeforeValidator,
    Field,
    NonNegativeFloat,
    PositiveFloat,
    PositiveInt,
    SecretStr,
    ValidationError,
    create_model,
)
from pydantic_settings import BaseSettings, NoDecode, SettingsConfigDict

from windfit.errors import InvalidInputError
from windfit.limits import Limits

_PREFIX = "WINDFIT_"


def _split(value: Any) -> Any:
    if not isinstance(value, str):
        return value
    items = [item.strip() for item in value.split(",") if item.strip()]
    if not items or value.lstrip().startswith("["):
        raise ValueError("give one or more items with commas between, and no brackets")
    return items


def _usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


class _FromEnvironment(BaseSettings):
    model_config = SettingsConfigDict(
        env_prefix=_PREFIX, env_ignore_empty=True, frozen=True, allow_inf_nan=False
    )


class Settings(_FromEnvironment):
    host: str = "127.0.0.1"
    port: int = Field(default=8000, ge=0, le=65535)
    workers: PositiveInt = Field(default_factory=_usable_cores)
    timeout: PositiveFloat = 300.0
    max_timeout: PositiveFloat = 3600.0
    transfer_timeout: PositiveFloat = 30.0
    shutdown_timeout: NonNegativeFloat = 20.0
    queue_requests: PositiveInt = 512
    queue_bytes: PositiveInt = 512 * 2**20
    api_keys: Annotated[tuple[SecretStr, ...], NoDecode, BeforeValidator(_split)] = ()
    cors_origins: Annotated[tuple[str, ...], NoDecode, BeforeValidator(_split)] = ()
    log_level: Annotated[Literal["info", "warning", "error"], BeforeValidator(str.lower)] = "info"
    dask_scheduler: str | None = None


def read_settings(**overrides: Any) -> tuple[Settings, Limits]:
    """The environment's settings and limits. An override that is None is not given."""
    given = {name: value for name, value in overrides.items() if value is not None}
    fields: dict[str, Any] = {
        field.name: (PositiveInt, given.pop(field.name, field.default))
        for field in dataclasses.fields(Limits)
    }
    try:
        limits = create_model("Limits", __base__=_FromEnvironment, **fields)()
        return Settings(**given), Limits(**limits.model_dump())
    except ValidationError as error:
        first = error.errors()[0]
        name = str(first["loc"][0])
        detail = f"The setting {name} ({_PREFIX}{name.upper()}) is not valid: {first['msg']}."
        raise InvalidInputError("invalid_setting", detail, name) from None
