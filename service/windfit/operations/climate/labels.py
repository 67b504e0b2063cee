"""The name, position and height that an export states."""

from dataclasses import replace
from typing import Any

from windfit.notices import Notice
from windfit.operations.climate.options import ClimateOptions
from windfit.operations.record.dataset import Dataset
from windfit.wind.sector_table import Site

# A column's name often gives its height in whole metres.
_SAME_HEIGHT = 0.5


def label_site(
    options: ClimateOptions, dataset: Dataset, height: float | None
) -> tuple[Site, list[Notice]]:
    """`height` is that of the record after its steps.

    `site` comes first, then the request's other fields, and then what the file states.
    """
    stated = _stated_site(dataset)
    is_moved = options.hub_height is not None
    labels: dict[str, Any] = {
        "latitude": options.latitude,
        "longitude": options.longitude,
        "height": height if is_moved else options.height or height,
    }
    site = replace(stated, **{name: each for name, each in labels.items() if each is not None})
    actual = height if is_moved else stated.height or site.height
    if options.site is not None:
        site = replace(site, **options.site.model_dump(exclude_none=True))
    if options.format == "json" or not actual or abs((site.height or 0) - actual) <= _SAME_HEIGHT:
        return site, []
    field = "hub_height" if dataset.climate is None else "height"
    message = (
        f"The export is labelled {site.height:g} m, but its speeds are those at {actual:g} m. A "
        f"label does not change the speeds. For the speeds at another height, use `{field}`."
    )
    return site, [Notice("height_mismatch", message)]


def _stated_site(dataset: Dataset) -> Site:
    if summary := dataset.table or dataset.climate:
        return summary.site
    height, source = dataset.record.height, dataset.source
    if source is None:
        return Site(height=height)
    return Site(None, source.get("latitude"), source.get("longitude"), height)
