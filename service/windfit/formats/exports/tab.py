"""WAsP's observed wind climate, the .tab file."""

from collections.abc import Iterable, Sequence

import numpy as np

from windfit.formats.exports.export import Export, title_of
from windfit.notices import Notice
from windfit.wind.sector_table import SectorTable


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
    return Export(text, "text/plain", "climate.tab", tuple(notices))


def _row(label: str, values: Iterable[float]) -> str:
    return f"{label:>6}" + "".join(f" {value:9.4f}" for value in values)


def _plain(number: float) -> str:
    return np.format_float_positional(float(number), precision=9, trim="0")
