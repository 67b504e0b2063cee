import numpy as np
import pytest
from scipy import stats

from windfit.errors import InvalidInputError
from windfit.formats.power_curves import read_power_curve
from windfit.limits import Limits
from windfit.wind.climate import weibull_model
from windfit.wind.conditions import Conditions
from windfit.wind.figures import wind_figures
from windfit.wind.power_curve import PowerCurve


@pytest.mark.parametrize(
    ("speed", "power", "cause"),
    [
        ([3, 5, 4], [0, 1, 2], "do not rise at index 2"),
        ([3, 4, 4, 5], [0, 1, 2, 3], "do not rise at index 2"),
        ([3, 3, 3], [0, 1, 0], "only one speed"),
        ([3, 3], [1, 1], "at least two"),
        ([3, 4, 5], [100, -1, 200], "power that is negative at index 1"),
        ([3, 12, 25], [0, 3e6, 3e6], "watts"),
        ([3, 4, 5], [0, -1, 2], "power that is negative at index 1"),
        ([-3, 4, 5], [0, 1, 2], "speed that is negative"),
        ([3, 4, 5], [0, 1], "3 speeds and 2 powers"),
        ([3], [1], "at least two"),
        ([3, np.nan], [0, 1], "missing or infinite"),
        ([3, 4], [0, np.inf], "missing or infinite"),
        ([0, 1650], [3, 13], "m/s"),
        ([3, 4], [0, 0], "no power above zero"),
    ],
)
def test_a_faulty_curve_is_refused_with_its_cause(speed, power, cause):
    with pytest.raises(InvalidInputError, match=cause) as refusal:
        PowerCurve.checked(speed, power)
    assert refusal.value.field == "power_curve"


@pytest.mark.parametrize("air_density", [0, -1.2, 0.0765, 12.25, 1225, np.nan, np.inf])
def test_an_absurd_air_density_is_refused(air_density):
    with pytest.raises(InvalidInputError, match="kg/m³"):
        Conditions.checked(air_density=air_density)


@pytest.mark.parametrize("air_density", [0.9, 1.3])
def test_zeros_listed_past_cut_out_do_not_move_it(air_density):
    curve = PowerCurve.checked([0, 3, 12, 25, 25.01, 30], [0, 0, 2000, 2000, 0, 0])
    adjusted = curve.at_density(air_density)
    assert adjusted.power_at(np.array([24.9, 25, 25.01, 26])).tolist() == [2000, 2000, 0, 0]


def figures(curve, air_density=1.225, scale=9):
    conditions = Conditions.checked("m/s", air_density, curve)
    return wind_figures(weibull_model(2, scale), conditions)


def from_a_file(speed, power):
    rows = "".join(f"{v};{p}\n" for v, p in zip(speed, power, strict=True))
    return read_power_curve(f"Wind speed [m/s];Power [kW]\n{rows}".encode(), Limits())


@pytest.mark.parametrize("read", [PowerCurve.checked, from_a_file])
@pytest.mark.parametrize(
    ("speed", "power"),
    [
        ([3, 12, 25, 25], [50, 2000, 2000, 0]),
        ([0, 3, 3, 12, 25, 25, 30], [0, 0, 50, 2000, 2000, 0, 0]),
        ([1, 2, 3, 3, 12, 25, 25, 26], [-8, -8, -8, 50, 2000, 2000, -8, -8]),
        ([3, 12, 12, 25], [50, 2000, 2000, 2000]),
    ],
)
def test_a_curve_is_read_as_its_maker_means_it(read, speed, power):
    curve, plain = read(speed, power), PowerCurve.checked([3, 12, 25], [50, 2000, 2000])
    speeds = np.array([0, 2.5, 3, 7, 25, 25.01])
    assert curve.power_at(speeds) == pytest.approx(plain.power_at(speeds))
    for density in (1.0, 1.225, 1.3):
        assert figures(curve, density)[0] == pytest.approx(figures(plain, density)[0])


def test_watts_are_refused_in_a_file_that_calls_them_kilowatts():
    with pytest.raises(InvalidInputError, match="watts"):
        from_a_file([3, 12, 25], [0, 3_000_000, 3_000_000])


def test_a_short_curve_is_told_with_the_energy_that_it_leaves_out():
    block, (notice,) = figures(PowerCurve.checked([3, 12, 15], [0, 2000, 2000]))
    wind = stats.weibull_min(2, scale=9)
    lost = 8.76 * 2000 * (wind.cdf(25) - wind.cdf(15))
    assert notice.code == "power_curve_short"
    assert f"{lost / (block['aep_mwh'] + lost):.0%} too low" in notice.message


@pytest.mark.parametrize(
    ("speed", "power", "scale"),
    [
        ([3, 12, 15, 15], [0, 2000, 2000, 0], 9),
        ([3, 12, 15], [0, 2000, 2000], 4),
        ([3, 12, 20], [0, 2000, 2000], 9),
        ([3, 12, 25], [0, 2000, 2000], 15),
    ],
    ids=["stated cut-out", "no wind beyond", "early cut-out", "usual cut-out"],
)
def test_a_whole_curve_has_no_warning(speed, power, scale):
    assert figures(PowerCurve.checked(speed, power), scale=scale)[1] == []


def test_a_wtg_that_states_an_early_cut_out_is_not_short():
    points = "".join(
        f'<DataPoint WindSpeed="{v}" PowerOutput="{p}"/>' for v, p in ((3, 0), (12, 2e6), (18, 2e6))
    )
    stop = '<StartStopStrategy HighSpeedCutOut="18"/>'
    for strategy, count in (("", 1), (stop, 0)):
        text = f"<Turbine><PerformanceTable>{strategy}{points}</PerformanceTable></Turbine>"
        assert len(figures(read_power_curve(text.encode(), Limits()), scale=11)[1]) == count
