"""From raw files to the site: the synthetic examples, and the real mast where it is at hand."""

import pytest

from tests.files import CLIMATE_FILE, reply
from tests.operations.asking import codes
from tests.records import ROOT

EXAMPLES = ROOT / "examples"
WHOLE_SITE = {
    "column": "Speed 80 m [m/s]",
    "exclude": (EXAMPLES / "site_cleaning_log.csv").read_bytes(),
    "reference": (EXAMPLES / "reference.csv.gz").read_bytes(),
    "hub_height": 110,
    "air_density": "auto",
    "auto": True,
}


def test_the_example_site_gives_the_truth_that_made_it():
    climate = reply((EXAMPLES / "site.csv").read_bytes(), CLIMATE_FILE, **WHOLE_SITE)
    low, high = climate["long_term"]["mean_speed_interval"]
    assert low < 7.13 * (110 / 80) ** 0.18 < high < 1.06 * low
    assert climate["record"]["shear"] == pytest.approx(0.18, abs=0.005)
    dry_air = 98_500 / 287.05 / 282.15 - 0.113e-3 * 108
    assert climate["record"]["air_density"] == pytest.approx(dry_air, abs=0.01)
    assert not {"weak_reference", "reference_drifts", "clock_offset"} & set(codes(climate))


def test_an_export_states_the_height_of_the_hub():
    export = reply((EXAMPLES / "site.csv").read_bytes(), CLIMATE_FILE, format="tab", **WHOLE_SITE)
    assert float(export.text.splitlines()[1].split()[2]) == 110
