"""Which columns are taken."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from tests.files import (
    CLIMATE_FILE,
    DIRECTIONS,
    SPEEDS,
    refusal,
    rows,
    source,
    speeds,
    upload,
    warnings,
)
from windfit.formats.columns.meanings import kind_of

MAST = "Time,Spd80m,Spd80mMax,Spd40m,Dir38m,Dir78m\n" + rows("{t},{v},{g},{g},5,{d}")


def components(header: str) -> str:
    east, north = (-SPEEDS * f(np.radians(DIRECTIONS)) for f in (np.sin, np.cos))
    return (
        header
        + "\n"
        + "".join(f"{u},{v},{2 * u},{2 * v}\n" for u, v in zip(east, north, strict=True))
    )


KINDS = {
    "speed": "WS_ms_Avg|Wind speed 10 min|Spd80mW|WMET_HorWdSpd|Vitesse du vent|風速(m/s)|Wind",
    "gust": "Speed of maximum wind gust (km/h)|GST|Windböe|Racha|Peak Wind Speed @ 80m [m/s]",
    "maximum": "WS10M_MAX|max. wv (m/s)|Hi Speed|DailySustainedWindSpeed",
    "minimum": "40m Wind Speed min (m/s)|Min wind speed",
    "deviation": "Spd80mNStd|Wind Speed Dispersion (m/s)|Ch2_Anem_85.00m_S_SD_m/s",
    "direction": "WDIR|Windrichtung|wind_deg|windBearing|Ch15_Vane_10.00m_SSE_Avg_Deg",
    "other": "Rotor speed|Wspd source|Wind Chill|Z-wind (m/s)|W (m/s)|Dir of Max Gust|Dir78mSStd",
    "time": "Timestamp (ms)|Time of maximum wind gust|MESS_DATUM",
}


@pytest.mark.parametrize("kind", KINDS)
def test_names(kind):
    names = KINDS[kind].split("|")
    assert {name: kind_of(name) for name in names} == dict.fromkeys(names, kind)


def test_several_mean_speeds_are_listed():
    error = refusal(MAST)
    assert (error.code, error.field) == ("ambiguous_column", "column")
    assert error.detail.endswith("'Spd80m' (2), 'Spd40m' (4).")


@pytest.mark.parametrize("column", ["Spd80m", " spd 80 m", 2, "2", "#2"])
def test_a_column_by_name_or_position(column):
    assert_array_equal(speeds(MAST, column=column), SPEEDS)


def test_a_wrong_name_gets_the_nearest():
    assert "Did you mean 'Spd40m'" in refusal(MAST, column="Sp40m").detail
    assert "from 1 to 6" in refusal(MAST, column=0).detail


def test_a_repeated_name_needs_a_position():
    text = "Speed,Speed\n" + rows("{g},{v}")
    assert refusal(text, column="Speed").code == "ambiguous_column"
    assert_array_equal(speeds(text, column=2), SPEEDS)


def test_a_name_that_is_also_a_position_is_asked():
    text = "Time,1,2\n" + rows("{t},{g},{v}")
    assert "#3" in refusal(text, column="2").detail
    assert_array_equal(speeds(text, column="#3"), SPEEDS)


def test_an_empty_speed_column_is_no_rival():
    assert source("Time,WS1,WS2\n" + rows("{t},-999,{v}"))["column"] == "WS2"


def test_a_gust_or_a_temperature_is_never_taken_unasked():
    for name in ("Gust", "Temperature"):
        assert refusal(f"Time,{name}\n" + rows("{t},{g}")).code == "no_speed_column"
    assert "not_mean_speed" in warnings(MAST, column="Spd80mMax")


def test_the_only_column_of_numbers_is_taken_with_a_warning():
    assert "column_assumed" in warnings("Time,Valentia\n" + rows("{t},{v}"))


def test_the_direction_is_that_at_the_height_of_the_speed():
    assert source(MAST, CLIMATE_FILE, column="Spd80m")["direction_column"] == "Dir78m"
    far = MAST.replace("Dir78m", "Dir10m")
    assert refusal(far, CLIMATE_FILE, column="Spd80m").field == "direction_column"


@pytest.mark.parametrize(
    "names",
    [
        "u10,v10",
        "U50M,V50M",
        "10m_u_component_of_wind,10m_v_component_of_wind",
        "eastward_wind,northward_wind",
    ],
)
def test_components_give_speed_and_the_direction_that_the_wind_comes_from(names):
    record = upload(components(f"{names},a,b"), CLIMATE_FILE).record
    assert_allclose(record.speeds, SPEEDS)
    assert_allclose((record.directions - DIRECTIONS + 180) % 360, 180)


def test_one_component_picks_its_pair_among_several():
    text = components("u10,v10,u100,v100")
    assert refusal(text).field == "u_column"
    assert_allclose(speeds(text, u_column="u100"), 2 * SPEEDS)


def test_components_that_do_not_match_are_refused():
    text = components("u10,v10,u100,v100")
    assert "height" in refusal(text, u_column="u10", v_column="v100").detail
    assert "height" in refusal(components("u10,v100,a,b")).detail
    assert "eastward" in refusal(text, u_column="v10", v_column="u10").detail
    assert "`u_column`" in refusal(text, column="u10").detail


def test_the_speeds_of_a_power_curve_are_not_taken_for_a_record():
    text = "Wind speed (m/s),Power\n" + "".join(f"{v + 0.5},{v * (20 - v)}\n" for v in range(20))
    assert refusal(text).code == "not_a_record"
    assert speeds(text, column=1).size == 20


@pytest.mark.parametrize(
    "header", ["Zeit,Windleistung", "date,puissance", "# All values in MW\ntime,value"]
)
def test_power_is_not_taken_for_a_speed(header):
    assert refusal(f"{header}\n" + rows("{t},{g}")).code == "no_speed_column"


def test_a_title_does_not_hide_a_column_named_ws():
    text = "Site,Hilltop,Wind speed\ntime,power,ws\n" + rows("{t},{g},{v}")
    assert source(text)["column"] == "ws"


def test_a_stacked_quantity_may_be_named_as_the_column():
    text = "time,element,value\n" + rows("{t},temp,{g}\n{t},wind_speed,{v}")
    assert speeds(text, column="wind_speed").tolist() == SPEEDS.tolist()
