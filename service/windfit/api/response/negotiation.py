"""Chooses a reply's media type from the Accept header."""

from collections.abc import Sequence

from windfit.api.errors import HttpError
from windfit.operations.operation import Endpoint
from windfit.operations.pictures import MEDIA_TYPES

JSON = "application/json"
NDJSON = "application/x-ndjson"
CSV = "text/csv"

_MOST_RANGES = 50


def media_types(endpoint: Endpoint) -> list[str]:
    """What a route offers, with its default first."""
    operation = endpoint.operation
    offers = [JSON] if endpoint.reply is not None else [*operation.export_types]
    if operation.request is not None:
        offers.append(NDJSON)
    if operation.picture is not None:
        offers += MEDIA_TYPES.values()
    if operation.csv_field is not None:
        offers.append(CSV)
    return list(dict.fromkeys([*offers, *operation.export_types]))


def choose(accept: str, offered: Sequence[str]) -> str:
    """The offer of highest quality; among equals, the one named most exactly, then the first."""
    if not accept.strip():
        return offered[0]
    qualities = dict(_weighed(item) for item in accept.lower().split(",")[:_MOST_RANGES])
    best = max(offered, key=lambda offer: _preference(offer, qualities))
    if _preference(best, qualities)[0] > 0:
        return best
    raise HttpError(
        406,
        "not_acceptable",
        f"This route has no reply of the type in the Accept header. It has {', '.join(offered)}.",
    )


def _weighed(item: str) -> tuple[str, float]:
    media_range, *parameters = (part.strip() for part in item.split(";"))
    try:
        return media_range, next(float(each[2:]) for each in parameters if each.startswith("q="))
    except (StopIteration, ValueError):
        return media_range, 1.0


def _preference(offer: str, qualities: dict[str, float]) -> tuple[float, int]:
    for vagueness, media_range in enumerate((offer, offer.split("/")[0] + "/*", "*/*")):
        if media_range in qualities:
            return qualities[media_range], -vagueness
    return 0.0, 0
