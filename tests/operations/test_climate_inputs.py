"""Directions, weights, labels and ready climates, from the request to the reply and the exports."""

import json

import numpy as np
import pytest
import yaml
from scipy import stats

from tests.files import CLIMATE_FILE, reply
from tests.operations.test_climate import codes, column, read_tab
from tests.records import shared_path
from tests.wind.turbines import CURVE, synthetic_record
from windfit.errors import InvalidInputError
from windfit.limits import Limits
from windfit.operations.registry import ENDPOINTS
from windfit.workers.inline import run_inline

SPEEDS, DIRECTIONS = synthetic_record(1600)
SIXTEEN_POINTS = np.resize(22.5 * np.arange(16), SPEEDS.size)
TAB = "Hill\n55.5 8.25 40\n2 0.5 0\n 25 75\n0.5 100 50\n1 400 150\n1.5 300 400\n2 200 400\n"
FREQUENCIES, SCALES, SHAPES = np.array([[10, 20, 0, 70], [6, 7, 5, 9], [1.8, 2, 2, 2.4]])
LIB = "Made up\n1 1 4\n0.03\n100\n" + "".join(
    " ".join(map(str, row)) + "\n" for row in (FREQUENCIES, SCALES, SHAPES)
)


def climate(data=SPEEDS, direction=DIRECTIONS, **fields):
    """The reply, or the export with its warnings."""
    endpoint = ENDPOINTS["/climate"]
    call = endpoint.read({"data": data, "direction": direction, **fields}, Limits())
    return run_inline(endpoint.plan(call))


def of_file(text, **fields):
    return reply(text, CLIMATE_FILE, **fields)


def as_file(speeds, directions, header="Speed 80 m [m/s],Direction"):
    return header + "\n" + "".join(f"{v},{d}\n" for v, d in zip(speeds, directions, strict=True))


def export_codes(export):
    return {notice.code for notice in export.notices}


def frequencies_everywhere(ask, **fields):
    """The sectors' frequencies in the reply, the rose and each export."""
    answer = ask(plots=True, **fields)
    resource = yaml.safe_load(ask(format="windio", **fields).text)["wind_resource"]
    return [
        column(answer, "frequency"),
        np.sum(answer["plots"]["shares"], axis=1),
        read_tab(ask(format="tab", **fields).text)[1].sum(axis=1),
        resource["sector_probability"]["data"],
        np.sum(json.loads(ask(format="floris", **fields).text)["freq_table"], axis=1),
    ]


def test_sixteen_even_points_give_twelve_even_sectors():
    for found in frequencies_everywhere(climate, direction=SIXTEEN_POINTS.round()):
        assert found == pytest.approx([1 / 12] * 12, abs=1e-5)
    answer = climate(direction=SIXTEEN_POINTS)
    assert "coarse_directions" in codes(answer)
    assert sum(column(answer, "n")) == answer["all_sectors"]["sample"]["n"] == SPEEDS.size
    assert answer["wind"]["power_density"] == pytest.approx(0.6125 * np.mean(SPEEDS**3))


def test_weights_act_as_repeated_rows_everywhere():
    weights = np.where(DIRECTIONS < 150, 3, 1) + (SPEEDS > 8)
    repeated = {"data": SPEEDS.repeat(weights), "direction": DIRECTIONS.repeat(weights)}
    weighted = {"weights": weights / 7}
    np.testing.assert_allclose(
        *(frequencies_everywhere(climate, sectors=4, **each) for each in (weighted, repeated))
    )
    tabs = [climate(format="tab", **each).text for each in (weighted, repeated)]
    np.testing.assert_allclose(*(read_tab(text)[1] for text in tabs), atol=1e-6)
    first, second = (climate(sectors=4, plots=True, **each) for each in (weighted, repeated))
    assert first["wind"] == pytest.approx(second["wind"], abs=1e-6)
    np.testing.assert_allclose(first["plots"]["shares"], second["plots"]["shares"])


@pytest.mark.parametrize("offset", [15, -15, 100])
def test_an_offset_turns_the_sectors_of_the_reply_and_the_exports(offset):
    answer = climate(sector_offset=offset)
    centers = (offset + 30 * np.arange(12)) % 360
    counts = np.histogram((DIRECTIONS - offset + 15) % 360, range(0, 361, 30))[0]
    assert (column(answer, "center"), column(answer, "n")) == (list(centers), list(counts))
    again = of_file(climate(sector_offset=offset, format="tab").text)
    assert column(again, "center") == list(centers)
    rose = json.loads(climate(sector_offset=offset, format="floris").text)
    assert rose["wind_directions"] == sorted(centers)
    assert np.sum(rose["freq_table"], axis=1) == pytest.approx(counts[centers.argsort()] / 1600)


@pytest.mark.parametrize(
    ("fields", "first_edges"),
    [
        ({"bin_width": 2}, [0, 2, 4]),
        ({"bin_centered": True}, [0, 0.5, 1.5]),
        ({"bin_width": 0.5, "bin_centered": True}, [0, 0.25, 0.75]),
    ],
)
def test_a_tab_has_the_bins_that_are_asked_for(fields, first_edges):
    text = climate(format="tab", **fields).text
    edges, shares = read_tab(text)
    assert (list(edges[:3]), text.splitlines()[2]) == (first_edges, "12 1.0 0.0")
    assert shares.sum(axis=0) == pytest.approx(np.histogram(SPEEDS, edges)[0] / 1600, abs=1e-5)
    assert "option_unused" in codes(climate(sectors=1, **fields))


def test_rounded_speeds_with_a_stray_leave_no_empty_bins_at_the_hub():
    records = (np.append(first, SPEEDS[1:].round()) for first in (3.4, 3.0))
    fields = {"height": 40, "hub_height": 120, "shear": 0.3, "format": "tab"}
    stray, sound = (read_tab(climate(each, **fields).text)[1].sum(axis=0) for each in records)
    assert stray == pytest.approx(sound, abs=1 / SPEEDS.size)
    assert stray[:15].all()


def test_an_uploaded_tab_can_be_given_other_bins():
    edges, shares = read_tab(of_file(TAB, multiplier=1, format="tab", bin_width=1).text)
    assert list(edges) == [0, 1, 2]
    np.testing.assert_allclose(shares, [[0.125, 0.125], [0.15, 0.6]])


def test_zero_can_be_declared_missing_as_json_and_in_a_file():
    tens = np.ceil(DIRECTIONS / 10)
    tens[::8] = 0
    assert "zero_direction" in codes(climate(direction=10 * tens))
    expected = climate(direction=np.where(tens == 0, np.nan, 10 * tens))
    declared = climate(direction=10 * tens, direction_missing_values=[0])
    tens[::16] = 37
    fields = {"direction_multiplier": 10, "direction_missing_values": [0, 37]}
    from_file = of_file(as_file(SPEEDS, tens), **fields)
    assert declared["sectors"] == from_file["sectors"] == expected["sectors"]
    assert codes(declared) == codes(from_file) == codes(expected)


@pytest.mark.parametrize(("code", "declared"), [(990, {}), (0, {"direction_missing_values": [0]})])
def test_a_run_of_codes_is_no_stuck_vane(code, declared):
    direction = DIRECTIONS.copy()
    direction[100:400] = code
    answer = climate(direction=direction, sectors=2, screen=True, **declared)
    assert (answer["record"]["faults"], "stuck_vane" in codes(answer)) == ([], False)


def test_the_speed_factor_of_a_tab_is_told_and_can_be_overridden():
    stated, overridden = of_file(TAB), of_file(TAB, multiplier=1)
    assert (stated["source"]["multiplier"], overridden["source"]["multiplier"]) == (0.5, 1)
    assert "speed_factor" in codes(stated) - codes(overridden)
    mean = np.array([62.5, 212.5, 375, 350]) @ [0.25, 0.75, 1.25, 1.75] / 1000
    means = [each["all_sectors"]["sample"]["mean"] for each in (stated, overridden)]
    assert means == pytest.approx([mean / 2, mean])


@pytest.mark.parametrize(
    ("fields", "remedy"),
    [
        ({"sectors": 72}, "`sectors`"),
        ({"bin_width": 0.25}, "`bin_width`"),
        ({"site": {"longitude": 350}}, "-10"),
    ],
)
def test_a_tab_that_windfarmer_would_refuse_is_told(fields, remedy):
    (notice,) = climate(format="tab", **fields).notices
    assert (notice.code, remedy in notice.message) == ("beyond_tool_limits", True)
    assert climate(format="tab", sectors=36, longitude=-180).notices == ()


@pytest.mark.parametrize(
    ("fields", "height", "is_mismatch"),
    [
        ({}, 80, False),
        ({"site": {"height": 80}}, 80, False),
        ({"site": {"height": 120}}, 120, True),
        ({"height": 120}, 120, True),
        ({"hub_height": 120, "shear": 0.2}, 120, False),
        ({"hub_height": 120, "shear": 0.2, "site": {"height": 80}}, 80, True),
    ],
)
def test_an_export_states_the_height_of_its_speeds(fields, height, is_mismatch):
    text = as_file(SPEEDS[:200], DIRECTIONS[:200])
    tab, windio = (of_file(text, sectors=2, format=each, **fields) for each in ("tab", "windio"))
    assert float(tab.text.splitlines()[1].split()[2]) == height
    assert yaml.safe_load(windio.text)["wind_resource"]["reference_height"] == height
    for export in (tab, windio):
        assert ("height_mismatch" in export_codes(export)) is is_mismatch


def test_top_level_fields_label_an_export_where_site_does_not():
    labels = {"height": 60, "latitude": 1.5, "longitude": 2.5, "site": {"longitude": -3}}
    for export in (climate(format="tab", **labels), of_file(TAB, format="tab", **labels)):
        assert export.text.splitlines()[1] == "1.5 -3.0 60.0"


def test_a_short_curve_is_told_once():
    answer = climate(sectors=4, power_curve={"speed": [3, 12], "power": [0, 2000]})
    (warning,) = [each for each in answer["warnings"] if each["code"] == "power_curve_short"]
    assert warning["message"].count("too low") == 1


def test_automatic_air_density_needs_a_file():
    with pytest.raises(InvalidInputError, match="only with a file") as refusal:
        climate(air_density="auto")
    assert refusal.value.field == "air_density"


def test_a_frequency_table_keeps_its_few_sectors_or_shares_them():
    rows = [
        f"{direction},{speed},{frequency * share:.4f}\n"
        for direction, frequency in zip((0, 90, 180, 270), (0.1, 0.2, 0.3, 0.4), strict=True)
        for speed, share in ((2, 0.2), (5, 0.4), (9, 0.3), (14, 0.1))
    ]
    text = "wd,ws,weight\n" + "".join(rows)
    for found in frequencies_everywhere(lambda **fields: of_file(text, **fields)):
        assert found == pytest.approx([0.1, 0.2, 0.3, 0.4], abs=1e-5)
    answer = of_file(text, sectors=8)
    assert column(answer, "frequency")[:3] == pytest.approx([0.05, 0.075, 0.1])
    assert column(answer, "n") == [None] * 8
    assert None not in column(of_file(text), "fit")


def test_sector_weibulls_give_their_own_figures_and_exports():
    def ask(**fields):
        return of_file(LIB, height=100, roughness=0.03, **fields)

    answer, shares = ask(power_curve=CURVE), FREQUENCIES / 100
    weibulls = stats.weibull_min(SHAPES, scale=SCALES)
    assert answer["wind"]["mean_speed"] == pytest.approx(weibulls.mean() @ shares)
    for wind in (answer["wind"], answer["all_sectors"]["wind"]):
        assert wind["power_density"] == pytest.approx(0.6125 * weibulls.moment(3) @ shares)
    assert column(answer, "fit")[3]["parameters"] == {"shape": 2.4, "scale": 9}
    for found in frequencies_everywhere(ask):
        assert found == pytest.approx(shares, abs=1e-5)
    tab = ask(format="tab").text
    edges, table = read_tab(tab)
    assert table[3, :9].sum() == pytest.approx(0.7 * weibulls.cdf(edges[9])[3], abs=1e-5)
    assert tab.splitlines()[1].endswith(" 100.0")
    for name, value in {"bootstrap": 9, "sectors": 12, "distribution": "gamma"}.items():
        with pytest.raises(InvalidInputError, match=name):
            ask(**{name: value})


def test_a_file_of_the_global_wind_atlas():
    answer = of_file(shared_path("data/gwa3.lib").read_bytes(), height=100, roughness=0.03)
    assert answer["wind"]["mean_speed"] == pytest.approx(8.12596, rel=1e-5)
