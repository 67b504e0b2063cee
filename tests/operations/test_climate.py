import json
import math

import numpy as np
import pytest
import yaml
from scipy import optimize, stats

import windfit
from tests.wind.turbines import CURVE, synthetic_record
from windfit.errors import InvalidInputError, TooLargeError
from windfit.limits import Limits
from windfit.operations.climate.operation import CLIMATE
from windfit.operations.record.dataset import Dataset
from windfit.operations.schemas.validation import parse
from windfit.records.record import Bins, Record
from windfit.wind.sector_table import SectorTable, Site
from windfit.workers.inline import run_inline

SPEEDS, DIRECTIONS = synthetic_record(4000)
TABLE = SectorTable.checked(
    [0, 3, 6, 9, 12, 20],
    [30, 0, 70],
    [[20, 40, 25, 10, 5], [0, 0, 0, 0, 0], [5, 20, 35, 25, 15]],
    offset=15,
    site=Site("Hill", 55.5, 8.25, 40),
)


def climate(data=SPEEDS, direction=DIRECTIONS, sectors=4, **fields):
    return windfit.climate(data=data, direction=direction, sectors=sectors, **fields)


def table_climate(**fields):
    options = parse(CLIMATE.options, fields, Limits())
    whole = Record.of_bins(Bins(TABLE.edges, TABLE.all_sectors, size_known=False))
    dataset = Dataset(whole, options.unit, table=TABLE)
    options.check(dataset, Limits())
    return run_inline(CLIMATE.plan(options, dataset))


def column(reply, name):
    return [sector[name] for sector in reply["sectors"]]


def codes(reply):
    return {warning["code"] for warning in reply["warnings"]}


def test_each_sector_is_the_fit_of_its_own_speeds():
    reply = climate(distribution="gamma")
    assert column(reply, "center") == [0, 90, 180, 270]
    west = SPEEDS[(DIRECTIONS >= 225) & (DIRECTIONS < 315)]
    assert reply["sectors"][3] == {
        "center": 270,
        "frequency": west.size / SPEEDS.size,
        "n": west.size,
        "fit": windfit.fit(data=west, distribution="gamma"),
    }


@pytest.mark.parametrize(
    ("fields", "method"),
    [
        ({}, "wasp"),
        ({"method": "justus"}, "justus"),
        ({"distribution": "rayleigh"}, "mle"),
        ({"fixed": {"shape": 2}}, "mle"),
        ({"censor_below": 0.5}, "mle"),
    ],
)
def test_wasp_is_the_default_wherever_it_applies(fields, method):
    reply = climate(sectors=1, **fields)
    assert reply["all_sectors"]["method"] == reply["sectors"][0]["fit"]["method"] == method


def test_the_wind_block_is_that_of_the_sectors_mixed():
    reply = climate(power_curve=CURVE)
    fits, frequencies = column(reply, "fit"), column(reply, "frequency")
    shapes, scales = np.transpose([list(fit["parameters"].values()) for fit in fits])
    weibulls = stats.weibull_min(shapes, scale=scales)
    wind = reply["wind"]
    assert wind["mean_speed"] == pytest.approx(weibulls.mean() @ frequencies)
    assert wind["power_density"] == pytest.approx(0.6125 * np.mean(SPEEDS**3))
    energy = np.dot([fit["wind"]["aep_mwh"] for fit in fits], frequencies)
    assert wind["aep_mwh"] == pytest.approx(energy)
    for name, order in (("most_probable_speed", 0), ("max_energy_speed", 3)):
        peak = optimize.minimize_scalar(
            lambda v, order=order: -(v**order) * (weibulls.pdf(v) @ frequencies), bounds=(1, 20)
        )
        assert wind[name] == pytest.approx(peak.x, abs=1e-4)


@pytest.mark.parametrize("method", ["wasp", "mle"])
def test_calms_do_not_pile_up_in_the_north(method):
    calms = np.zeros(1000)
    reply = climate(np.append(SPEEDS, calms), np.append(DIRECTIONS, calms), method=method)
    assert column(reply, "frequency") == pytest.approx(column(climate(), "frequency"), abs=2e-4)
    for fit in column(reply, "fit"):
        assert fit["calm_fraction"] == pytest.approx(0 if method == "wasp" else 0.2, abs=2e-3)


def test_missing_directions_change_neither_the_all_sector_fit_nor_the_power():
    direction = [None if v < 4 and i % 2 else DIRECTIONS[i] for i, v in enumerate(SPEEDS)]
    direction[:3] = [990, 999, -999]
    reply = climate(direction=direction)
    assert reply["all_sectors"] == windfit.fit(data=SPEEDS, method="wasp")
    assert sum(column(reply, "n")) == SPEEDS.size
    assert reply["wind"]["power_density_error"] == pytest.approx(0, abs=1e-12)
    assert {"direction_codes", "missing_direction"} <= codes(reply)


def test_empty_thin_and_constant_sectors_lose_no_probability():
    data = [*SPEEDS[:91], 4.0, 6.0, *[5.0] * 7]
    direction = [*[360] * 91, 90, 90, *[180] * 7]
    reply = climate(data, direction)
    assert column(reply, "frequency") == [0.91, 0.02, 0.07, 0]
    assert [fit is None for fit in column(reply, "fit")] == [False, True, True, True]
    assert {"empty_sector", "thin_sector"} <= codes(reply)
    means = [fit["wind"]["mean_speed"] for fit in (column(reply, "fit")[0], reply["all_sectors"])]
    assert reply["wind"]["mean_speed"] == pytest.approx(np.dot([0.91, 0.09], means))
    with pytest.warns(UserWarning, match="empty_sector|thin_sector|stuck_vane"):
        table = json.loads(climate(data, direction, format="floris"))["freq_table"]
    assert np.sum(table, axis=1) == pytest.approx([0.91, 0.02, 0.07, 0])


def test_a_warning_of_one_sector_reaches_the_top():
    heavy = stats.invweibull(1.5).ppf(np.linspace(0.05, 0.95, 40))
    light = stats.invweibull(8, scale=1.5).ppf(np.linspace(0.001, 0.999, 2000))
    reply = climate([*heavy, *light], [90] * 40 + [270] * 2000, distribution="frechet")
    assert reply["all_sectors"]["wind"]["power_density"] > 0
    assert reply["wind"]["power_density"] is None
    assert any("sector at 90°" in warning["message"] for warning in reply["warnings"])


def test_the_step_of_the_whole_record_serves_every_sector():
    data, direction = [*np.round(SPEEDS), 2, 4, 6, 8, 10, 12], [0] * SPEEDS.size + [180] * 6
    automatic, given = (climate(data, direction, resolution=each) for each in ("auto", 1))
    assert column(automatic, "fit") == column(given, "fit")


def test_the_bootstrap_reaches_every_fit():
    reply = climate(SPEEDS[:200], DIRECTIONS[:200], sectors=2, bootstrap=19)
    for fit in [reply["all_sectors"], *column(reply, "fit")]:
        assert (fit["bootstrap"]["used"], fit["uncertainty"]["method"]) == (19, "bootstrap")


def test_the_rose_holds_the_share_of_each_speed_class():
    reply = climate(SPEEDS * 3.6, unit="km/h", plots=True)
    edges = [*reply["plots"]["edges"][:-1], math.inf]
    counts = np.histogram2d((DIRECTIONS + 45) % 360, SPEEDS, [range(0, 361, 90), edges])[0]
    np.testing.assert_allclose(reply["plots"]["shares"], counts / SPEEDS.size)


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"direction": DIRECTIONS[1:]}, "4,000 speeds and 3,999 directions"),
        ({"direction": None}, "`direction`"),
        ({"direction": [None] * SPEEDS.size}, "has a direction"),
        ({"direction": [math.inf] * SPEEDS.size}, "infinite"),
        ({"data": 0 * SPEEDS}, "calm"),
        ({"data": 0 * SPEEDS, "format": "tab"}, "calm"),
        ({"data": 100 * SPEEDS, "format": "tab"}, "Check `unit`"),
        ({"sectors": 0}, "at least 1"),
        ({"format": "windIO"}, "'windio'"),
        ({"site": {"latitude": 91}}, "site.latitude"),
        ({"distribution": "gamma", "method": "wasp"}, "weibull only"),
    ],
)
def test_bad_input_is_refused_with_its_cause(fields, cause):
    with pytest.raises(InvalidInputError, match=cause):
        climate(**fields)


def test_the_number_of_sectors_has_a_limit():
    with pytest.raises(TooLargeError):
        climate(sectors=361)


def test_a_table_is_fitted_by_sector_without_a_sample_size():
    reply = table_climate(plots=True)
    assert column(reply, "center") == [15, 135, 255]
    assert column(reply, "frequency") == pytest.approx([0.3, 0, 0.7])
    assert column(reply, "n") == [None] * 3
    mean_cube = TABLE.all_sectors @ np.array([1.5, 4.5, 7.5, 10.5, 16]) ** 3
    assert reply["wind"]["power_density"] == pytest.approx(0.6125 * mean_cube)
    assert np.sum(reply["plots"]["shares"], axis=1) == pytest.approx([0.3, 0, 0.7])


@pytest.mark.parametrize("fields", [{"sectors": 12}, {"bootstrap": 9}, {"unit": "knots"}])
def test_options_that_a_table_cannot_follow_are_refused(fields):
    with pytest.raises(InvalidInputError, match=next(iter(fields))):
        table_climate(**fields)


def test_a_table_keeps_its_site_and_offset_unless_told_otherwise():
    lines = table_climate(format="tab", site={"height": 60}).text.splitlines()
    assert lines[:3] == ["Hill", "55.5 8.25 60.0", "3 1.0 15.0"]


def read_tab(text):
    """The bins' edges, and the share of all speeds in each sector and bin."""
    lines = text.splitlines()
    rows = np.loadtxt(lines[4:])
    return np.append(0, rows[:, 0]), (rows[:, 1:] * np.loadtxt(lines[3:4])).T / 1e5


def test_the_tab_is_the_histogram_of_the_record_in_metres_a_second():
    text = climate(SPEEDS * 3.6, unit="km/h", format="tab")
    assert text.splitlines()[1:3] == ["0.0 0.0 0.0", "4 1.0 0.0"]
    edges, shares = read_tab(text)
    counts = np.histogram2d((DIRECTIONS + 45) % 360, SPEEDS, [range(0, 361, 90), edges])[0]
    np.testing.assert_allclose(shares, counts / SPEEDS.size, atol=1e-6)


@pytest.mark.parametrize(("unit", "factor"), [("m/s", 1), ("knots", 1852 / 3600)])
def test_rounded_speeds_keep_their_mean_in_the_tab(unit, factor):
    edges, shares = read_tab(climate(np.round(SPEEDS / factor), unit=unit, format="tab"))
    mean = shares.sum(axis=0) @ (edges[1:] + edges[:-1]) / 2
    assert mean == pytest.approx(SPEEDS.mean(), abs=0.02)


def test_a_site_name_stays_one_line_of_text():
    site = {"name": '!!python/x: "a"\r\n0 0 0\u2028#\x00 ø', "height": 80}
    title = '!!python/x: "a" 0 0 0 # ø'
    assert climate(site=site, format="tab").splitlines()[:2] == [title, "0.0 0.0 80.0"]
    assert yaml.safe_load(climate(site=site, format="windio"))["name"] == title


def test_windio_gets_weibulls_in_metres_a_second():
    resource = yaml.safe_load(climate(SPEEDS * 3.6, unit="km/h", format="windio"))["wind_resource"]
    assert set(resource) == {"wind_direction", "sector_probability", "weibull_a", "weibull_k"}
    for key, name in (("weibull_a", "scale"), ("weibull_k", "shape")):
        expected = [fit["parameters"][name] for fit in column(climate(), "fit")]
        assert resource[key]["data"] == pytest.approx(expected)


@pytest.mark.parametrize(
    "fields",
    [{"distribution": "gamma"}, {"data": np.where(SPEEDS < 2, 0, SPEEDS), "method": "mle"}],
    ids=["another family", "calms"],
)
def test_what_weibulls_cannot_say_leaves_as_a_table(fields):
    resource = yaml.safe_load(climate(**fields, format="windio"))["wind_resource"]
    assert set(resource) == {"wind_direction", "wind_speed", "probability"}
    table, reply = np.array(resource["probability"]["data"]), climate(**fields)
    assert table.sum(axis=1) == pytest.approx(column(reply, "frequency"), abs=1e-12)
    mean = table.sum(axis=0) @ resource["wind_speed"]
    calms = reply["all_sectors"]["calm_fraction"]
    assert mean == pytest.approx(reply["wind"]["mean_speed"] + 0.25 * calms, rel=1e-4)
    assert json.loads(climate(**fields, format="floris")) == {
        "wind_directions": resource["wind_direction"],
        "wind_speeds": resource["wind_speed"],
        "freq_table": table.tolist(),
    }
