import numpy as np
import pytest

from windfit.errors import InvalidInputError
from windfit.records.record import Channel, Record
from windfit.records.site.air import air_density, mean_air_density
from windfit.records.site.shear import measure_shear, shear_notices

TOP = np.linspace(0.5, 20, 200)


def cup(height, values):
    return Channel("speed", values, height=height)


def test_shear_comes_from_the_rows_where_every_height_has_wind():
    lower = np.where(TOP < 5, 1.0, TOP * 0.5**0.2)
    lower[100] = np.nan
    profile = [cup(80, TOP), cup(60, TOP * 0.75**0.2), cup(40, lower)]
    assert measure_shear(profile, 1.0, "profile") == (pytest.approx(0.2), [])
    in_km_h = [cup(each.height, 3.6 * each.values) for each in profile]
    assert measure_shear(in_km_h, 1 / 3.6, "profile")[0] == pytest.approx(0.2)


@pytest.mark.parametrize("other", [cup(80, TOP), cup(40, 0 * TOP), cup(40, 3.6 * TOP)])
def test_one_height_a_dead_cup_or_another_unit_is_refused(other):
    with pytest.raises(InvalidInputError, match="`profile`"):
        measure_shear([cup(80, TOP), other], 1.0, "profile")


def test_close_heights_warn():
    _, (notice,) = measure_shear([cup(80, TOP), cup(78, 0.995 * TOP)], 1.0, "profile")
    assert notice.code == "uncertain_shear"


@pytest.mark.parametrize(
    ("shear", "hub", "codes"),
    [
        (0.14, 120, []),
        (-0.1, 100, ["implausible_shear"]),
        (0.7, 160, ["implausible_shear", "far_extrapolation"]),
    ],
)
def test_doubtful_extrapolations_warn(shear, hub, codes):
    assert [each.code for each in shear_notices(shear, 80, hub)] == codes


def air(temperature=15.0, pressure=1013.25):
    readings = (("temperature", temperature, "T"), ("pressure", pressure, "P"))
    channels = tuple(Channel(q, np.broadcast_to(v, 200), name, 2) for q, v, name in readings)
    return Record(TOP, channels=channels)


def test_density_matches_the_standard_atmosphere():
    assert mean_air_density(air(), None) == (pytest.approx(1.225, abs=1e-4), [])
    assert mean_air_density(air(), 202)[0] == pytest.approx(1.2017, abs=1e-3)


def test_saturated_air_matches_the_sum_of_its_two_gases():
    vapour = 2339  # Pa at 20 °C
    expected = ((101_325 - vapour) / 287.05 + vapour / 461.5) / 293.15
    assert air_density(20.0, 1013.25, 100.0) == pytest.approx(expected, abs=5e-4)


def test_single_bad_readings_are_passed_over_and_many_warn():
    pressure = np.full(200, 1013.25)
    pressure[:3] = [592, -999, np.inf]
    assert mean_air_density(air(pressure=pressure), 2) == (pytest.approx(1.225, abs=1e-4), [])
    pressure[:40] = 0
    density, (notice,) = mean_air_density(air(pressure=pressure), 2)
    assert (density, notice.code) == (pytest.approx(1.225, abs=1e-4), "bad_air_readings")


@pytest.mark.parametrize(
    ("record", "words"),
    [
        (air(temperature=288.0), "temperature column 'T' has a median of 288"),
        (air(temperature=55.0), "temperature column 'T'"),
        (air(pressure=29.9), "pressure column 'P' has a median of 29.9"),
        (air(pressure=np.nan), "no readings"),
        (Record(TOP), "temperature column"),
    ],
)
def test_absurd_or_absent_readings_are_refused_by_name(record, words):
    with pytest.raises(InvalidInputError, match=words):
        mean_air_density(record, 80)
