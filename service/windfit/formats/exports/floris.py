"""The arguments of FLORIS's `WindRose`, in JSON."""

import json
from collections.abc import Sequence

from windfit.formats.exports.export import Export
from windfit.notices import Notice
from windfit.wind.climate import Climate


def write_floris(climate: Climate, notices: Sequence[Notice] = ()) -> Export:
    """All but `ti_table`, since a record of mean speeds says nothing of turbulence."""
    climate = climate.clockwise()
    speeds, probabilities = climate.probability_table()
    rose = {
        "wind_directions": climate.centers.tolist(),
        "wind_speeds": speeds.tolist(),
        "freq_table": probabilities.tolist(),
    }
    return Export(json.dumps(rose) + "\n", "application/json", "wind_rose.json", tuple(notices))
