"""What a file gives to the steps on a record: a log, a reference, other heights and the air."""

from datetime import datetime

import numpy as np
import pytest

from tests.files import (
    BATCH_FILE,
    DIRECTIONS,
    PLAIN,
    SPEEDS,
    TIMES,
    refusal,
    reply,
    rows,
    upload,
    warnings,
    workbook,
)
from tests.records import shared_path

MAST = "Time,Spd80mN,Spd80mS,Spd60mN,Spd40mS,Spd40mN,Spd40mNStd\n" + rows(
    "{t},{g},{g},{v},{v},{v},1"
)
START, STOP = datetime(2024, 3, 1, 6), datetime(2024, 3, 2, 1)


def periods(log, **fields):
    content = log.encode() if isinstance(log, str) else log
    found = upload(PLAIN, exclude=content, **fields).exclusions
    return [(e.sensor, *(t if t is None else t.item() for t in (e.start, e.end))) for e in found]


@pytest.mark.parametrize(
    "log",
    [
        "Sensor,Start,Stop,Reason\nSpeed,2024-03-01 06:00,2024-03-02 01:00:00,Icing\n",
        "Sensor;Start;Stop\nSpeed;01.03.2024 06:00;02.03.2024 01:00\n",
        "Sensor,Start,Stop\nSpeed,3/1/2024 6:00 AM,3/2/2024 1:00 AM\n",
        "Flag\tData Column\tStart Time\tEnd Time\nIce\tSpeed\t2024-03-01 06:00\t2024-03-02 01:00",
        "Sensor,From date,From time,To date,To time\nSpeed,2024-03-01,06:00,2024-03-02,01:00\n",
        "Speed,2024-03-01T06:00,2024-03-02T01:00\n",
        workbook(log=[("Sensor", "Start", "Stop"), ("Speed", START, STOP)]),
    ],
    ids=range(7),
)
def test_a_cleaning_log_gives_its_periods(log):
    assert periods(log) == [("Speed", START, STOP)]


def test_a_period_of_a_log_may_be_open_and_for_all_sensors():
    log = f"Sensor,Start,Stop\nAll,,{START}\nDir,{START},{STOP}\n,{STOP},\n"
    assert periods(log) == [(None, None, START), ("Dir", START, STOP), (None, STOP, None)]
    assert periods("Sensor,Start,Stop,Reason\n") == []


def test_a_log_leaves_out_the_speeds_of_its_sensor_in_a_batch():
    log = f"Sensor,Start,Stop\nSpd80,{START},{STOP}\n".encode()
    fields = {"columns": ["Spd80mN,Spd60mN"], "distributions": ["weibull"], "exclude": log}
    results = reply(MAST, BATCH_FILE, **fields)["results"]
    assert [each["sample"]["n"] for each in results.values()] == [48 - 19, 48]


@pytest.mark.parametrize(
    ("log", "words"),
    [
        (f"Sensor,Start,Stop\nAll,{STOP},{START}\n", "line 2"),
        (f"Sensor,Start,Stop\nAll,{START},{STOP}\nAll,{START},soon\n", "'soon' on line 3"),
        (f"Sensor,Start,Stop\nAll,soon,{STOP}\nAll,{START},{STOP}\n", "line 2"),
        (f"Sensor,Start,Stop\nAll,{START},{STOP}\nAll,soon,later\n", "line 3"),
        (PLAIN, "Sensor, Start and Stop"),
        ("\x00\x01\x02" * 9, "cleaning log"),
    ],
    ids=range(6),
)
def test_a_faulty_log_is_refused(log, words):
    error = refusal(PLAIN, exclude=log.encode())
    assert error.field == "exclude"
    assert words in error.detail


def test_a_reference_is_read_like_any_file():
    text = "Date;Hour;FF (knots);DD\n" + rows("{t:%d.%m.%Y};{t.hour};{v};{d}", comma=True)
    found = upload(PLAIN, reference=text.encode()).reference
    assert (found.unit, found.record.times.tolist()) == ("knots", TIMES)
    assert found.record.speeds.tolist() == SPEEDS.tolist()
    assert found.record.directions.tolist() == DIRECTIONS.tolist()


def test_the_fields_of_a_reference_choose_its_rows_and_columns():
    text = "Node,Time,u10,v10,u100,v100\n" + rows("a,{t},1,1,{v},0\nb,{t},1,1,{g},0")
    fields = {"reference": text.encode(), "reference_where": {"Node": "a"}}
    error = refusal(PLAIN, **fields)
    assert (error.code, error.field) == ("ambiguous_column", "reference_column")
    assert "`reference_column`" in error.detail
    found = upload(PLAIN, **fields, reference_column="u100", reference_unit="mph").reference
    assert (found.unit, found.record.speeds.tolist()) == ("mph", SPEEDS.tolist())
    assert set(found.record.directions) == {270}
    assert refusal(PLAIN, reference=rows("{v}").encode()).field == "reference"
    assert refusal(PLAIN, reference_unit="mph").code == "option_not_applicable"


def heights(text, **fields):
    return sorted(each.name for each in upload(text, hub_height=100, **fields).record.channels)


def test_a_hub_height_alone_takes_the_heights_of_the_same_boom():
    assert heights(MAST, column="Spd80mN") == ["Spd40mN", "Spd60mN", "Spd80mN"]
    assert heights(MAST, column="Spd80mS") == ["Spd40mS", "Spd80mS"]
    assert heights(MAST, column="Spd80mS", shear=0.2) == []
    assert "mixed_booms" not in warnings(MAST, column="Spd80mS", hub_height=100)
    assert "mixed_booms" in warnings(MAST, column=2, shear_columns=["Spd80mN", "Spd40mS"])


def test_other_heights_are_converted_to_the_unit_of_the_record():
    text = "Time,Speed 80 m (km/h),Speed 40 m (m/s),Spare\n" + rows("{t},{w},{v},{v}")
    _, lower = upload(text, column=2, hub_height=100).record.channels
    np.testing.assert_allclose(lower.values, 3.6 * SPEEDS)
    assert refusal(text, column=2, shear_columns=[2, "Spare"]).field == "shear_columns"


@pytest.mark.parametrize(
    ("names", "cells"),
    [
        ("T2m,P2m,RH2m", "10,1000,80"),
        ("T2M_degC,PS_hPa,RH", "10,1000,0.8"),
        ("t2m,sp,Rel Humidity [%]", "283.15,100000,80"),
        ("Dew point temp,Air temp (F),Sea level pressure,Pressure (inHg),RH", "1,50,990,29.53,80"),
        ("Temp max,Temp (0.1 °C),Stn Press (kPa),Rel Hum (%)", "30,100,100,80"),
        ("Lufttemperatur,Luftdruck,Feuchte", "10,1000,80"),
        ("Ch13_Analog_2.00m_N_Avg_C,Ch14_Analog_2.00m_N_Avg_hPa,RH", "10,1000,80"),
        ("Temperature 2 m,Temperature 78 m,Pressure (atm),Humidity", "15,10,0.98692,80"),
    ],
)
def test_the_air_is_found_and_converted(names, cells):
    text = f"Time,Speed 80 m,{names}\n" + rows("{t},{v}," + cells)
    channels = upload(text, air_density="auto").record.channels
    found = {each.quantity: each.values[0] for each in channels}
    assert found == pytest.approx({"temperature": 10, "pressure": 1000, "humidity": 80}, rel=1e-4)


def test_pressure_at_sea_level_is_taken_with_a_warning():
    text = "Time,Speed (m/s),Temp,MSLP\n" + rows("{t},{v},10,1013")
    assert set(warnings(text, air_density="auto")) == {"sea_level_pressure"}


def test_screening_reads_directions_and_does_without_them():
    assert upload(PLAIN).record.directions is None
    assert upload(PLAIN, screen=True).record.direction_name == "Direction"
    assert upload(MAST, column=2, screen=True).record.directions is None


@pytest.mark.parametrize(
    ("name", "fields", "first", "last", "step"),
    [
        ("anl_tower.data", {"column": 7}, "2019-03-01T00:30", "2019-03-03T00:00", 3600),
        ("gsod_066000_1960.op.gz", {}, "1960-01-01T00:00", "1960-12-31T00:00", 86400),
        ("irish_wind_daily.data", {"column": 15}, "1961-01-01T00:00", "1978-12-31T00:00", 86400),
        ("midc_raw.txt", {}, "2018-10-18T00:00", "2018-10-18T23:59", 60),
        ("tmy3_sand_point.csv", {}, "1997-01-01T01:00", "1998-01-01T00:00", 3600),
    ],
)
def test_real_files_give_their_stamps(name, fields, first, last, step):
    times = upload(shared_path(f"data/{name}").read_bytes(), **fields).record.times
    assert (times[0], times[-1]) == (np.datetime64(first), np.datetime64(last))
    assert np.median(np.diff(times)) == np.timedelta64(step, "s")
