"""What the examples in the OpenAPI schema are made of."""

from typing import Any

from pydantic import ConfigDict

# Synthetic: draws from a Weibull of shape 2 and scale 8 m/s, rounded to 0.1.
SPEEDS = [
    2.7, 5.0, 9.5, 11.9, 4.7, 4.1, 5.3, 2.6, 8.0, 2.1, 5.4, 14.6, 4.1, 9.1, 5.7, 11.4,
    7.6, 9.7, 4.3, 3.4, 0.3, 8.6, 7.6, 8.8, 6.5, 6.1, 6.1, 6.1, 1.6, 11.7, 9.5, 2.0,
    9.7, 14.0, 3.6, 7.0, 2.9, 8.9, 11.7, 7.6, 9.3, 8.6, 7.0, 10.6, 5.0, 11.4, 16.9, 3.5,
]  # fmt: skip
MODEL = {"distribution": "weibull", "parameters": {"shape": 2.0, "scale": 8.0}}


def examples(*bodies: dict[str, Any]) -> ConfigDict:
    """A request's configuration. Swagger UI offers the first example."""
    return ConfigDict(json_schema_extra={"examples": list(bodies)})
