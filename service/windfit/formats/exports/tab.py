"""WAsP's observed wind climate, the .tab file."""

from collections.abc import Iterable, Sequence

import numpy as np

from windfit.formats.exports.export import Export, title_of
from windfit.notices import Notice
from windfit.wind.sector_table import SectorTable

# From the page ".tab file format" of DNV's user guide to WindFarmer: Analyst.
_MOST_SECTORS, _MOST_BINS = 36, 50


def write_tab(table: SectorTable, notices: Sequence[Notice] = ()) -> Export:
    """A position or height that is not known is written as 0, since the line must be there."""
    site, frequencies = table.site, table.frequencies
    per_mille = 1000 * table.shares / np.where(frequencies > 0, frequencies, 1.0)[:, None]
    lines = [
        title_of(site),
        " ".join(_plain(each or 0.0) for each in (site.latitude, site.longitude, site.height)),
        f"{frequencies.size} 1.0 {_plain(table.offset)}",
        _row("", 100 * frequencies),
        *(
            _row(_plain(upper), shares)
            for upper, shares in zip(table.edges[1:], per_mille.T, strict=True)
        ),
    ]
    text = "".join(f"{line}\r\n" for line in lines)
    return Export(text, "text/plain", "climate.tab", (*notices, *_limit_notices(table)))


def _limit_notices(table: SectorTable) -> list[Notice]:
    (sectors, bins), site = table.shares.shape, table.site
    latitude, longitude = site.latitude or 0.0, site.longitude or 0.0
    faults = []
    if sectors > _MOST_SECTORS:
        faults.append(f"It has {sectors} sectors: set `sectors` to {_MOST_SECTORS} or fewer.")
    if bins > _MOST_BINS:
        faults.append(
            f"It has {bins} speed bins: check the highest speeds, or set a larger `bin_width`."
        )
    if abs(latitude) > 90 or not -180 <= longitude <= 360:
        faults.append("Its position is not in degrees: give `latitude` and `longitude`.")
    elif longitude > 180:
        faults.append(f"Its longitude is {longitude:g}: give it as {longitude - 360:g}.")
    message = (
        f"WindFarmer may refuse this file, because it takes at most {_MOST_SECTORS} sectors, "
        f"{_MOST_BINS} speed bins and longitudes from -180 to 180. {' '.join(faults)}"
    )
    return [Notice("beyond_tool_limits", message)] if faults else []


def _row(label: str, values: Iterable[float]) -> str:
    return f"{label:>6}" + "".join(f" {value:9.4f}" for value in values)


def _plain(number: float) -> str:
    return np.format_float_positional(float(number), precision=9, trim="0")
