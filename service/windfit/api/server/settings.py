"""The server's settings. Each is read from `WINDFIT_` plus its name."""

import dataclasses
from typing import Annotated, Any, Literal
from urllib.parse import urlsplit

from pydantic import (
    AfterValidator,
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

from windfit.api.server.cores import usable_cores
from windfit.errors import InvalidInputError
from windfit.limits import Limits
from windfit.workers.launchers import StartMethod, default_start_method
from windfit.workers.pool import WORKER_MEMORY_BYTES

_PREFIX = "WINDFIT_"


def _split(value: Any) -> Any:
    if not isinstance(value, str):
        return value
    items = [item.strip() for item in value.split(",") if item.strip()]
    if not items or value.lstrip().startswith("["):
        raise ValueError("give one or more items with commas between, and no brackets")
    return items


def _origin(given: str) -> str:
    """The origin as a browser writes it: in lower case, with no default port and no last slash."""
    if given in ("*", "null"):
        return given
    parts = urlsplit(given.lower())
    if not (parts.scheme and parts.hostname) or parts.path.strip("/") or "*" in parts.netloc:
        raise ValueError("give whole origins with no path, such as https://example.com, or *")
    default_port = {"http": ":80", "https": ":443"}.get(parts.scheme, "")
    return f"{parts.scheme}://{parts.netloc.removesuffix(default_port)}"


def _available(method: StartMethod) -> StartMethod:
    if method not in ("spawn", default_start_method()):
        raise ValueError("this system cannot fork, so give spawn")
    return method


class _FromEnvironment(BaseSettings):
    model_config = SettingsConfigDict(
        env_prefix=_PREFIX, env_ignore_empty=True, frozen=True, allow_inf_nan=False
    )


class Settings(_FromEnvironment):
    host: str = "127.0.0.1"
    port: int = Field(default=8000, ge=0, le=65535)
    workers: PositiveInt = Field(default_factory=usable_cores)
    # A worker needs about half of the least for its libraries alone.
    worker_memory_bytes: int = Field(default=WORKER_MEMORY_BYTES, ge=256 * 2**20)
    start_method: Annotated[StartMethod, AfterValidator(_available)] = Field(
        default_factory=default_start_method
    )
    timeout: PositiveFloat = 300.0
    max_timeout: PositiveFloat = 3600.0
    transfer_timeout: PositiveFloat = 30.0
    min_transfer_rate: PositiveFloat = 8192.0
    shutdown_timeout: NonNegativeFloat = 20.0
    queue_requests: PositiveInt = 512
    queue_bytes: PositiveInt = 512 * 2**20
    api_keys: Annotated[tuple[SecretStr, ...], NoDecode, BeforeValidator(_split)] = ()
    cors_origins: Annotated[
        tuple[Annotated[str, AfterValidator(_origin)], ...], NoDecode, BeforeValidator(_split)
    ] = ()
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
