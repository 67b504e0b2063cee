"""Turns the reply of a fit, a comparison or a wind climate into a picture."""

from collections.abc import Mapping
from pathlib import PurePath
from typing import Any

from windfit.errors import InvalidInputError
from windfit.names import quoted

MEDIA_TYPES = {"png": "image/png", "svg": "image/svg+xml"}

_MOST_FITS = 6
_BEST_FEW = 3


def format_of_file(name: str | PurePath) -> str:
    """The key of `MEDIA_TYPES` that a file's name asks for."""
    path = PurePath(name)
    picture_format = path.suffix.lower().removeprefix(".")
    if picture_format not in MEDIA_TYPES:
        raise InvalidInputError(
            "unknown_picture_format",
            f"{quoted(path.name)} names no picture format. End the name in .png or .svg.",
            "plot",
        )
    return picture_format


# matplotlib takes half a second and 30 MB to import, so only a process that draws pays for it.


def draw_fit(fit: Mapping[str, Any], picture_format: str) -> bytes:
    return draw_comparison({**fit, "results": [fit]}, picture_format)


def draw_comparison(reply: Mapping[str, Any], picture_format: str) -> bytes:
    from windfit.formats.figures.panels import draw_panels

    fits = reply["results"]
    drawn = fits if len(fits) <= _MOST_FITS else fits[:_BEST_FEW]
    return draw_panels(drawn, reply, picture_format)


def draw_climate(climate: Mapping[str, Any], picture_format: str) -> bytes:
    from windfit.formats.figures.rose import draw_rose

    return draw_rose(climate, picture_format)
