import numpy as np
import pytest

from tests.records import series
from windfit.estimation import resolution
from windfit.estimation.resolution import cell_centres, find_step
from windfit.estimation.tally import tally

KNOT = 1852 / 3600


def speeds(n, seed=0):
    return 8 * np.random.default_rng(seed).weibull(2, n)


def rounded(values, step):
    return np.rint(values / step) * step


def step_of(values):
    return find_step(np.unique(values))


@pytest.mark.parametrize("n", [40, 5000])
@pytest.mark.parametrize("step", [0.001, 0.01, 0.1, 0.2, 0.25, 0.5, 1.0, 2.0])
def test_a_decimal_step_is_found_exactly(step, n):
    assert step_of(rounded(speeds(n), step)) == step


@pytest.mark.parametrize("precision", [np.float64, np.float32])
@pytest.mark.parametrize("step", [KNOT, KNOT / 10, 1 / 3.6, 0.44704, 0.1 / KNOT, 0.36, 0.7317])
def test_a_converted_step_is_found_through_floating_point_noise(step, precision):
    stored = rounded(speeds(2000), step).astype(precision).astype(float)
    assert step_of(stored) == pytest.approx(step, rel=1e-6)


@pytest.mark.parametrize("n", [60, 5000])
@pytest.mark.parametrize("decimals", [1, 2, 3, 6])
@pytest.mark.parametrize("step", [KNOT, 1 / 3.6, 0.44704])
def test_a_converted_step_is_found_after_printing(step, decimals, n):
    printed = rounded(speeds(n), step).round(decimals)
    assert step_of(printed) == pytest.approx(step, rel=1e-9)


def test_an_unusual_step_is_measured_after_printing():
    assert step_of(rounded(speeds(3000), 0.765).round(1)) == pytest.approx(0.765, rel=1e-3)


@pytest.mark.parametrize("n", [3, 10, 100, 20_000])
def test_exact_values_have_no_step(n):
    assert all(step_of(speeds(n, seed)) is None for seed in range(10))


@pytest.mark.parametrize("decimals", [1, 2])
def test_sparse_samples_are_not_given_a_coarser_step_by_chance(decimals):
    steps = {step_of(speeds(20, seed).round(decimals)) for seed in range(100)}
    assert steps == {10.0**-decimals}


def test_values_a_last_bit_apart_are_one_value():
    values = np.append(speeds(200).round(1), [7.399999999999999, 7.4])
    assert step_of(values) == 0.1


@pytest.mark.parametrize("values", [[], [0.0], [3.0], [0.0, 3.0], [1e-300, 3e-300], [1.0, 1e300]])
def test_too_few_or_absurd_values_have_no_step(values):
    assert find_step(np.array(values)) is None


def test_class_mid_points_keep_their_offset():
    values = np.unique(np.floor(speeds(500)) + 0.5)
    assert find_step(values) == 1.0
    np.testing.assert_allclose(cell_centres(values, 1.0), values)


def test_printed_values_snap_to_their_cells():
    printed = np.array([0.0, 0.5, 1.0, 1.5, 2.1, 2.6])
    np.testing.assert_allclose(cell_centres(printed, KNOT), KNOT * np.arange(6))


@pytest.mark.parametrize(
    ("name", "step"), [("published_72", 0.1), ("de_bilt", 1.0), ("mast_year", 0.001)]
)
def test_real_records_in_their_own_and_another_unit(name, step):
    assert step_of(series(name)) == step
    assert step_of(series(name) / KNOT) == pytest.approx(step / KNOT, rel=1e-9)


def test_values_that_differ_by_noise_alone_are_no_run_of_last_digits():
    halves = rounded(speeds(5000), 0.5)
    noise = np.random.default_rng(1).integers(-8, 8, halves.size) * 2.0**-52
    assert step_of(halves * (1 + noise)) == 0.5


def rounded_year(step, decimals):
    speeds = 8 * np.random.default_rng(0).weibull(2, 8760)
    return (np.rint(speeds / step) * step).round(decimals), speeds


@pytest.mark.parametrize(("strays", "stray_decimals"), [(1, 1), (1, 6), (500, 1), (500, 6)])
@pytest.mark.parametrize(
    ("step", "decimals"), [(1, 0), (0.5, 1), (1852 / 3600, 1), (1852 / 3600, 15), (0.44704, 2)]
)
def test_the_step_survives_strays(step, decimals, strays, stray_decimals):
    rounded, exact = rounded_year(step, decimals)
    rounded[:strays] = exact[:strays].round(stray_decimals)
    rounded[0] = 3.4 if stray_decimals == 1 else 3.412345
    assert resolution.step_of(tally(rounded)) == pytest.approx(step)


def test_a_step_that_too_many_speeds_miss_is_not_taken():
    rounded, exact = rounded_year(1, 0)
    rounded[:1500] = exact[:1500].round(1)
    assert resolution.step_of(tally(rounded)) == 0.1


def test_one_very_frequent_value_is_no_step():
    _, exact = rounded_year(1, 0)
    assert resolution.step_of(tally(np.append(exact[:500].round(1), np.full(9000, 5.0)))) == 0.1
