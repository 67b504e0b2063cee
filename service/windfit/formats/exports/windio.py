"""windIO's energy resource, in YAML."""

import json
import textwrap
from collections.abc import Sequence
from typing import Any

from windfit.arrays import Array
from windfit.formats.exports.export import Export, title_of
from windfit.notices import Notice
from windfit.wind.climate import Climate

_LINE_WIDTH = 100


def write_windio(climate: Climate, notices: Sequence[Notice] = ()) -> Export:
    """Sector Weibulls where they say everything, or else a table. Warnings become comments."""
    import yaml  # Late, since no other reply needs it.

    site, resource = climate.site, _resource(climate.clockwise())
    if site.height:
        resource["reference_height"] = site.height
    comments = "".join(
        f"# {line}\n"
        for notice in notices
        for line in textwrap.wrap(f"{notice.code}: {notice.message}", _LINE_WIDTH - 2)
    )
    # A JSON string is a quoted YAML string, whereas YAML 1.1 and 1.2 disagree on bare ones.
    name = json.dumps(title_of(site), ensure_ascii=False)
    body = yaml.safe_dump(
        {"wind_resource": resource}, default_flow_style=None, sort_keys=False, width=_LINE_WIDTH
    )
    text = f"{comments}name: {name}\n{body}"
    return Export(text, "application/yaml", "energy_resource.yaml", tuple(notices))


def _resource(climate: Climate) -> dict[str, Any]:
    weibulls = climate.weibulls()
    if weibulls is None:
        speeds, probabilities = climate.probability_table()
        return {
            "wind_direction": climate.centers.tolist(),
            "wind_speed": speeds.tolist(),
            "probability": _over(probabilities, "wind_direction", "wind_speed"),
        }
    scales, shapes = weibulls
    return {
        "wind_direction": climate.centers.tolist(),
        "sector_probability": _over(climate.frequencies, "wind_direction"),
        "weibull_a": _over(scales, "wind_direction"),
        "weibull_k": _over(shapes, "wind_direction"),
    }


def _over(values: Array, *dimensions: str) -> dict[str, Any]:
    return {"data": values.tolist(), "dims": list(dimensions)}
