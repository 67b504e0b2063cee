"""The exports in the tools that read them. Run by `make interop`, which prints the agreement."""

import json
from pathlib import Path

import floris
import numpy as np
import pytest
import windIO
import windkit
import xarray
from py_wake.deficit_models.noj import NOJDeficit
from py_wake.site import UniformWeibullSite, XRSite
from py_wake.wind_farm_models import PropagateDownwind
from py_wake.wind_turbines import WindTurbine
from py_wake.wind_turbines.power_ct_functions import PowerCtTabular

import windfit
from tests.records import shared_path
from tests.wind.turbines import CURVE, synthetic_record
from windfit.estimation.methods import wasp
from windfit.estimation.sample import Sample

# These tools warn of their own dependencies' deprecations.
pytestmark = pytest.mark.filterwarnings("default")

SITE = {"name": "Høvsøre: mast #2", "latitude": 56.44, "longitude": 8.15, "height": 80}
SPEEDS, DIRECTIONS = synthetic_record(20_000)
RECORD = {"data": SPEEDS, "direction": DIRECTIONS}
CLIMATES = {
    "weibull": RECORD,
    "knots": {**RECORD, "data": SPEEDS * 3600 / 1852, "unit": "knots", "sectors": 16},
    "calms": {**RECORD, "data": np.where(SPEEDS < 1.5, 0, SPEEDS), "method": "mle"},
    "gamma": {**RECORD, "distribution": "gamma"},
    "empty_sectors": {**RECORD, "direction": DIRECTIONS / 2},
}
every_climate = pytest.mark.parametrize("fields", CLIMATES.values(), ids=CLIMATES)


def exported(folder, fields, name):
    path = folder / f"climate.{name}"
    path.write_bytes(windfit.climate(**fields, site=SITE, format=name).encode())
    return path


def assert_agrees(what, theirs, ours, tolerance):
    difference = np.max(np.abs(np.asarray(theirs) / ours - 1))
    print(f"{what}: {difference:.1e}")
    assert difference < tolerance


@every_climate
def test_windkit_reads_the_tab_as_the_record(fields, tmp_path):
    table = windkit.read_bwc(exported(tmp_path, fields, "tab"), crs=4326).squeeze()
    ours = windfit.climate(**fields)
    assert table.attrs["description"] == SITE["name"]
    assert (table.south_north, table.west_east, table.height) == (56.44, 8.15, 80)
    frequencies = [sector["frequency"] for sector in ours["sectors"]]
    assert table.wdfreq.values == pytest.approx(frequencies, abs=1e-5)
    mean_cube = (table.wdfreq * table.wsfreq * table.wsbin**3).sum().item()
    observed = ours["wind"]["observed_power_density"]
    assert_agrees("power density of the .tab", 0.6125 * mean_cube, observed, 0.01)


@pytest.mark.parametrize("name", ["synthetic", "tab_hovsore_pywasp", "tab_hawaii_windfarmer"])
def test_wasp_matches_windkit(name, tmp_path):
    is_ours = name == "synthetic"
    path = exported(tmp_path, RECORD, "tab") if is_ours else shared_path(f"data/{name}.tab")
    table = windkit.read_bwc(path, crs=4326)
    theirs = windkit.weibull_fit(table).squeeze()
    edges = np.append(0, table.wsceil)
    sectors = table.wsfreq.squeeze().transpose("sector", "wsbin").values
    ours = np.array([wasp.solve(Sample.from_histogram(edges, each, False)) for each in sectors])
    difference = np.abs(ours - np.column_stack([theirs.k, theirs.A])).max()
    print(f"k and A against windkit: {difference:.1e}")
    assert difference < 1e-3


@every_climate
def test_windio_validates_the_resource(fields, tmp_path):
    loaded = windIO.validate(exported(tmp_path, fields, "windio"), "plant/energy_resource")
    assert loaded["name"] == SITE["name"]
    assert loaded["wind_resource"]["reference_height"] == 80


@pytest.mark.parametrize("name", ["1e3", "0o17", "null", "!include /etc/hosts", '*a "b" \\ 🌬'])
def test_windio_reads_any_name_as_text(name, tmp_path):
    path = tmp_path / "named.yaml"
    path.write_bytes(windfit.climate(**RECORD, site={"name": name}, format="windio").encode())
    assert windIO.validate(path, "plant/energy_resource")["name"] == name


def pywake_site(resource):
    """PyWake's site, and the speeds at which it is to be evaluated."""
    if "weibull_a" in resource:
        columns = (
            resource[key]["data"] for key in ("sector_probability", "weibull_a", "weibull_k")
        )
        return UniformWeibullSite(*columns, ti=0.1), np.arange(0.125, 30, 0.25)
    table = xarray.Dataset(
        {"P": (("wd", "ws"), resource["probability"]["data"]), "TI": 0.1},
        {"wd": resource["wind_direction"], "ws": resource["wind_speed"]},
    )
    return XRSite(table), resource["wind_speed"]


@every_climate
def test_pywake_finds_our_energy(fields, tmp_path):
    resource = windIO.load_yaml(exported(tmp_path, fields, "windio"))["wind_resource"]
    site, speeds = pywake_site(resource)
    # PyWake holds a curve's end values, so the steps at cut-in and cut-out are spelled out.
    knots = [0, CURVE["speed"][0] - 1e-6, *CURVE["speed"], CURVE["speed"][-1] + 1e-6, 100]
    curve = PowerCtTabular(knots, [0, 0, *CURVE["power"], 0, 0], "kW", np.full(len(knots), 0.7))
    model = PropagateDownwind(site, WindTurbine("made up", 110, 80, curve), NOJDeficit())
    gwh = model([0], [0], wd=resource["wind_direction"], ws=speeds).aep().sum().item()
    ours = windfit.climate(**fields, power_curve=CURVE)["wind"]["aep_mwh"]
    assert_agrees("energy in PyWake", 1000 * gwh, ours, 0.005)


@every_climate
def test_floris_finds_our_energy(fields, tmp_path):
    rose = json.loads(exported(tmp_path, fields, "floris").read_text())
    model = floris.FlorisModel(Path(floris.__file__).with_name("default_inputs.yaml"))
    arrays = {name: np.array(values) for name, values in rose.items()}
    model.set(wind_data=floris.WindRose(**arrays, ti_table=0.06), wind_shear=0.0)
    with np.errstate(all="raise", under="ignore"):
        model.run()
    turbine = model.core.farm.turbine_definitions[0]["power_thrust_table"]
    curve = {"speed": turbine["wind_speed"], "power": turbine["power"]}
    ours = windfit.climate(**fields, power_curve=curve)["wind"]["aep_mwh"]
    assert_agrees("energy in FLORIS", model.get_farm_AEP() / 1e6, ours, 0.005)
