import numpy as np
import pytest

from windfit.errors import InvalidInputError
from windfit.wind.conditions import Conditions
from windfit.wind.power_curve import PowerCurve


@pytest.mark.parametrize(
    ("speed", "power", "cause"),
    [
        ([3, 5, 4], [0, 1, 2], "do not rise at index 2"),
        ([3, 3, 4], [0, 1, 2], "do not rise at index 1"),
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
