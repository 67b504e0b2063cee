"""Chooses a reply's media type from the Accept header."""

from collections.abc import Sequence

from windfit.api.errors import HttpError
from windfit.operations.operation import Endpoint
from windfit.operations.pictures import MEDIA_TYPES

JSON = "application/json"
NDJSON = "application/x-ndjson"
CSV = "text/csv"
TEXT = "text/plain"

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
    weights = qualities(accept)
    best = max(offered, key=lambda offer: _preference(offer, weights))
    if _preference(best, weights)[0] > 0:
        return best
    raise HttpError(
        406,
        "not_acceptable",
        f"This route has no reply of the type in the Accept header. It has {', '.join(offered)}.",
    )


def first_accepted(accept: str, candidates: Sequence[str]) -> str:
    """The first type that the client takes at all, for a reply whose fields chose its form."""
    weights = qualities(accept.strip() or "*/*")
    for candidate in candidates:
        if _preference(candidate, weights)[0] > 0:
            return candidate
    raise HttpError(
        406,
        "not_acceptable",
        f"With this `format` the reply is {candidates[0]}, which the Accept header does not "
        "allow. Change one of the two.",
    )


def qualities(header: str) -> dict[str, float]:
    """The weight of each item in an Accept or Accept-Encoding header."""
    return dict(_weighed(item) for item in header.lower().split(",")[:_MOST_RANGES])


def _weighed(item: str) -> tuple[str, float]:
    media_range, *parameters = (part.strip() for part in item.split(";"))
    try:
        return media_range, next(float(each[2:]) for each in parameters if each.startswith("q="))
    except (StopIteration, ValueError):
        return media_range, 1.0


def _preference(offer: str, weights: dict[str, float]) -> tuple[float, int]:
    for vagueness, media_range in enumerate((offer, offer.split("/")[0] + "/*", "*/*")):
        if media_range in weights:
            return weights[media_range], -vagueness
    return 0.0, 0
