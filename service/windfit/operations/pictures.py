"""Turns the reply of a fit, a comparison or a wind climate into a picture."""

from collections.abc import Mapping
from pathlib import PurePath
from typing import Any

from windfit.errors import InvalidInputError
from windfit.names import quoted
from windfit.workers.plan import Plan, run, task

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


def plan_picture(reply: Mapping[str, Any], picture_format: str) -> Plan[bytes]:
    """The wind rose of a climate, or else the diagnostic panels. `reply` must have its `plots`."""
    if "sectors" in reply:
        return run(task(_draw_rose, reply, picture_format))
    fits = _fits_to_draw(reply)
    return run(task(_draw_panels, fits, reply["sample"], reply.get("source"), picture_format))


def _fits_to_draw(reply: Mapping[str, Any]) -> list[Mapping[str, Any]]:
    fits: list[Mapping[str, Any]] = reply.get("results", [reply])
    return fits if len(fits) <= _MOST_FITS else fits[:_BEST_FEW]


# matplotlib takes half a second and 30 MB to import, so only a process that draws pays for it.
def _draw_panels(
    fits: list[Mapping[str, Any]],
    sample: Mapping[str, Any],
    source: Mapping[str, Any] | None,
    picture_format: str,
) -> bytes:
    from windfit.formats.figures.panels import draw_panels

    return draw_panels(fits, sample, source, picture_format)


def _draw_rose(climate: Mapping[str, Any], picture_format: str) -> bytes:
    from windfit.formats.figures.rose import draw_rose

    return draw_rose(climate, picture_format)
