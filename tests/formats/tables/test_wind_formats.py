"""EPW, .tab and power curves."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from tests.files import (
    BATCH_FILE,
    CLIMATE_FILE,
    DIRECTIONS,
    SPEEDS,
    refusal,
    rows,
    upload,
    with_cells,
    workbook,
)
from windfit.errors import InvalidInputError
from windfit.formats.climates.tab import read_tab
from windfit.formats.exports.tab import write_tab
from windfit.formats.power_curves import read_power_curve
from windfit.limits import Limits

TAB = "Made up\n55.5 8.1 70\n2 0.5 15\n  25 75\n4 500 200\n8 500 300\n12 0 500\n"
WTG = """<?xml version="1.0" encoding="UTF-8"?><WindTurbineGenerator>
<PerformanceTable AirDensity="1.1"><DataTable><DataPoint WindSpeed="3" PowerOutput="1"/>
</DataTable></PerformanceTable><PerformanceTable AirDensity="1.225">
<StartStopStrategy LowSpeedCutOut="3" HighSpeedCutOut="25"/><DataTable>
<DataPoint WindSpeed="3" PowerOutput="0"/><DataPoint WindSpeed="6" PowerOutput="450000"/>
<DataPoint WindSpeed="8" PowerOutput="850000"/><DataPoint WindSpeed="12" PowerOutput="2000000"/>
<DataPoint WindSpeed="30" PowerOutput="2000000"/>
</DataTable></PerformanceTable></WindTurbineGenerator>"""
POINTS = list(zip([3, 6, 8, 12, 25], [0, 450, 850, 2000, 2000], strict=True))


def curve_text(header: str, pattern: str, factor: float = 1) -> bytes:
    return (header + "".join(pattern.format(s, factor * p) + "\n" for s, p in POINTS)).encode()


def test_epw():
    header = "LOCATION,Made up,,,,0,45,8,1,250\nGROUND TEMPERATURES,0\nDATA PERIODS,1,1,Data\n"
    records = rows("2024,3,1,{t.hour},0,?9?9" + ",1" * 14 + ",{d},{v},9,9")
    record = upload(with_cells(header + records, {4: "999"}, position=22), CLIMATE_FILE).record
    assert_array_equal(record.speeds, [np.nan, *SPEEDS[1:]])
    assert_array_equal(record.directions, DIRECTIONS)


def test_tab_bins_end_at_their_speed_times_the_factor():
    table = read_tab(TAB)
    assert_array_equal(table.edges, [0, 2, 4, 6])
    assert_allclose(table.shares, [[0.125, 0.125, 0], [0.15, 0.225, 0.375]])
    assert (table.offset, table.site.height, table.site.name) == (15, 70, "Made up")
    assert_allclose(read_tab(write_tab(table).text).shares, table.shares)


def test_tab_is_a_histogram_to_a_fit():
    assert_allclose(upload(TAB).record.bins.counts, [0.275, 0.35, 0.375])


def test_faults_of_a_tab():
    assert "Line 7" in refusal(TAB.replace("12 0 500", "12 500")).detail
    assert refusal(TAB, column=2).field == "column"
    assert refusal(TAB, unit="mph").field == "unit"
    assert "/compare/file" in refusal(TAB, BATCH_FILE).detail


CURVES = {
    "wtg": WTG.encode(),
    "wtg in utf-16": WTG.encode("utf-16"),
    "no header": curve_text("", "{} {}"),
    "whole numbers and commas": curve_text("", "{},{}"),
    "more columns": curve_text("Cp,Wind Speed [m/s],Power [kW],Thrust [kN],,\n", "0.4,{},{},9,,"),
    "watts": curve_text("v;P\nm/s;W\n", "{};{}", 1000),
    "megawatts": curve_text("speed\tpower_MW\n", "{}\t{}", 0.001),
    "thousands": curve_text("Windgeschwindigkeit;Leistung (kW)\n", "{};{:,}").replace(b",", b"."),
    "workbook": workbook(a=[("Speed", "Power"), *POINTS]),
}


@pytest.mark.parametrize("name", CURVES)
def test_power_curves(name):
    curve = read_power_curve(CURVES[name], Limits())
    assert_allclose(np.column_stack([curve.speed, curve.power]), POINTS)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (WTG.replace("1.225", "1.2").encode(), "standard air"),
        (WTG[:300].encode(), "not a whole"),
        (b'<!DOCTYPE a [<!ENTITY b "c">]><a/>', "document type"),
        (curve_text("speed,power 1.1,power 1.2\n", "{0},{1},{1}"), "2 of power"),
        (curve_text("speed,power\n", "{},{}", 1000), "names no unit"),
        (curve_text("speed,Ct\n", "{},{}", 0.0001), "0 of power"),
        (b"", "empty"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_faults_of_a_power_curve(content, cause):
    with pytest.raises(InvalidInputError, match=cause) as caught:
        read_power_curve(content, Limits())
    assert caught.value.field == "power_curve"
