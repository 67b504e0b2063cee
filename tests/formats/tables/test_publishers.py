"""Synthetic numbers in layouts like those of weather services, loggers and spreadsheets."""

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from tests.files import CLIMATE_FILE, DIRECTIONS, SPEEDS, rows, source, speeds, upload

# Each layout, and the unit that it states. None may need a field.
LAYOUTS = {
    "dwd hourly": (
        "STATIONS_ID;MESS_DATUM;QN_3;   F;   D;eor\n"
        + rows("        691;{t:%Y%m%d%H};   10;{v:6};{d:4};eor"),
        "m/s",
    ),
    "dwd ten minutes": (
        "STATIONS_ID;MESS_DATUM;  QN;FF_10;DD_10;eor\n"
        + rows("   44;{t:%Y%m%d%H%M};    3;{v:6};{d:4};eor"),
        "m/s",
    ),
    "meteo-france": (
        "NUM_POSTE;NOM_USUEL;LAT;LON;AAAAMMJJHH;RR1;QRR1;FF;QFF;DD;QDD;FXY;DXY;FXI;FF2;U;VV\n"
        + rows("29075001;BREST GUIPAVAS;48.44;-4.41;{t:%Y%m%d%H};;;{v};1;{d};1;{g};20;{g};;88;"),
        "m/s",
    ),
    "environment canada": (
        '\ufeff"Longitude (x)","Station Name","Date/Time (LST)","Temp (°C)","Wind Dir (10s deg)",'
        '"Wind Dir Flag","Wind Spd (km/h)","Wind Spd Flag","Wind Chill","Weather"\n'
        + rows('"-63.5","HALIFAX, NS","{t:%Y-%m-%d %H:%M}","-3","{e}","","{v}","","-9","Rain,Fog"'),
        "km/h",
    ),
    "noaa lcd": (
        '"STATION","DATE","NAME","REPORT_TYPE","HourlyWindDirection","HourlyWindGustSpeed",'
        '"HourlyWindSpeed","DailyAverageWindSpeed","DailyPeakWindDirection","REM"\n'
        + rows('"725","{t:%Y-%m-%dT%H:%M:%S}","A, MA US","FM-15","{d:03}",,"{v}",,,"MET 1;2 (JB)"'),
        None,
    ),
    "iowa asos": (
        "#DEBUG: Format Typ    -> comma\n#DEBUG: Time Zone     -> Etc/UTC\n"
        "station,valid,tmpf,drct,sknt,gust,skyc1,peak_wind_gust,peak_wind_drct,metar\n"
        + rows("DSM,{t:%Y-%m-%d %H:%M},M,{d}.00,{v},M,CLR,{g},10,KDSM 010054Z 31012KT 10SM 3 4"),
        "knots",
    ),
    "bom": (
        "hm,Station Number,Year Month Day Hour Minutes in YYYY,MM,DD,HH24,MI format in Local time,"
        "Wind speed in km/h,Wind speed quality,Wind direction in degrees true,"
        "Wind direction quality,Speed of maximum windgust in last 10 minutes in  km/h,#\n"
        + rows("hm, 66037,{t:%Y,%m,%d,%H,%M},{v:5},N,{d:3},N,{g:5},#"),
        "km/h",
    ),
    "met eireann": (
        "Station Name: MADE UP\nStation Height: 20 M \nLatitude:55.372  ,Longitude: -7.339\n\n\n"
        "date:  -  Date and Time (utc)\nrain:  -  Precipitation Amount (mm)\t  \n"
        "wdsp:  -  Mean Wind Speed (knot)\nwddir: -  Predominant Wind Direction (degree)\n"
        "ind:   -  Indicator\n\ndate,ind,rain,ind,wdsp,ind,wddir,ww,w\n"
        + rows("{t:%d-%b-%Y %H:%M},0,0.1,2,{v},2,{d}, ,11"),
        "knots",
    ),
    "smhi": (
        "Stationsnamn;Stationsnummer;Mäthöjd (meter över marken)\nPåhittad A;71420;10.0\n\n"
        "Parameternamn;Beskrivning;Enhet\nVindriktning;medelvärde 10 min, 1 gång/tim;grader\n"
        "Vindhastighet;medelvärde 10 min, 1 gång/tim;meter per sekund\n\n"
        "Tidsperiod (fr.o.m);Tidsperiod (t.o.m);Höjd (meter över havet);Latitud;Longitud\n"
        "1961-01-01 00:00:00;1998-01-01 00:00:00;5.0;57.7;11.9\n"
        "1998-01-01 00:00:00;2024-06-01 06:00:00;3.0;57.7;11.9\n\n"
        "Datum;Tid (UTC);Vindriktning;Kvalitet;Vindhastighet;Kvalitet;;Tidsutsnitt:\n"
        + rows("{t:%Y-%m-%d;%H:%M:%S};{d};G;{v};G").replace("G\n", "G;;Data, 10 min\n", 5),
        "m/s",
    ),
    "nasa power": (
        "-BEGIN HEADER-\nNASA/POWER Hourly Data\nLocation: Latitude  52.1   Longitude 5.2\n"
        "Parameter(s): \nWS50M     MERRA-2 Wind Speed at 50 Meters (m/s) \n"
        "WD50M     MERRA-2 Wind Direction at 50 Meters (Degrees) \n-END HEADER-\n"
        "YEAR,MO,DY,HR,WS50M,WD50M\n" + rows("{t:%Y},3,{t.day},{t.hour},{v},{d}"),
        "m/s",
    ),
    "open-meteo": (
        "latitude,longitude,elevation,utc_offset_seconds,timezone,timezone_abbreviation\n"
        "52.5,13.4,38.0,0,GMT,GMT\n\ntime,temperature_2m (°C),wind_speed_10m (km/h),"
        "wind_direction_10m (°),wind_gusts_10m (km/h),rain (mm)\n"
        + rows("{t:%Y-%m-%dT%H:%M},3.1,{v},{d},{g},0.00"),
        "km/h",
    ),
    "knmi daily": (
        "# DDVEC = Vectorgemiddelde windrichting in graden (360=noord, 90=oost)\n"
        "# FG    = Etmaalgemiddelde windsnelheid (in 0.1 m/s)\n"
        "# FHX   = Hoogste uurgemiddelde windsnelheid (in 0.1 m/s)\n"
        "# FHXH  = Uurvak waarin FHX is gemeten\n# STN,YYYYMMDD,DDVEC,   FG,  FHX, FHXH\n#\n"
        + rows("  260,{t:%Y%m%d},{d:5},{w:5},  120,   14"),
        "m/s",
    ),
    "campbell": (
        '"TOA5","Mast","CR1000","123","Std.32","CPU:a.CR1"\n'
        '"TIMESTAMP","RECORD","WS_ms_S_WVT","WindDir_D1_WVT","WindDir_SD1_WVT","WS_ms_Max"\n'
        '"TS","RN","meters/second","Deg","Deg","meters/second"\n"","","WVc","WVc","WVc","Max"\n'
        + rows('"{t}",{i},{v},{d},"NAN",{g}'),
        "m/s",
    ),
    "nrg symphonie": (
        "SDR\t7.03\n-----Sensor Information-----\nChannel #\t1\nHeight\t50 m\nUnits\tmph\n\n"
        "Date & Time Stamp\tCh1_Anem_50m_W_Avg_mph\tCh1_Anem_50m_W_SD_mph\tCh7_Vane_48m_N_Avg_Deg\n"
        + rows("{t:%m/%d/%Y %I:%M:%S %p}\t{v}\t0.4\t{d}"),
        "mph",
    ),
    "ammonit": (
        "Date/time,Top;wind_speed;Avg,Top;wind_speed;Max,Top;wind_speed;Count,"
        "Vane;wind_direction;Avg,Vane;wind_direction;StdDev\n" + rows("{t},{v},{g},600,{d},4.2"),
        None,
    ),
    "ammonit with its settings below": (
        "Date/time,Top;wind_speed;Avg,Vane;wind_direction;Avg,V;Avg,addr\n"
        + rows("{t},{v},{d},12.6,{i}")
        + "".join(f"\n[Sensor_{at}]\nheight=80\nevals=1,2,3\nslope=0.046\n" for at in range(60)),
        None,
    ),
    "nsrdb": (
        "Source,Location ID,Latitude,Longitude,Time Zone,Local Time Zone,Wind Speed Units,Version\n"
        "NSRDB,401,40.5,-108.5,-7,-7,m/s,v3\nYear,Month,Day,Hour,Wind Direction,Wind Speed,,\n"
        + rows("2024,3,{t.day},{t.hour},{d},{v},,"),
        "m/s",
    ),
    "zx lidar": (
        "CSV Converter: v1.2,Filter: v1.0,Unit: 300,Measurement heights: 99m\n"
        "Reference,Time and Date,Packets in Average at 99m,Wind Direction (deg) at 99m,"
        "Horizontal Wind Speed (m/s) at 99m,Horizontal Wind Speed Std. Dev. (m/s) at 99m,"
        "Vertical Wind Speed (m/s) at 99m,TI at 99m\n"
        + rows("{i},{t:%d/%m/%Y %H:%M:%S},37,{d},{v},0.5,-0.1,0.09"),
        "m/s",
    ),
    "scada": (
        "# Turbine: T1\n#\n# Date and time,Wind speed (m/s),"
        '"Wind speed, Standard deviation (m/s)",Wind direction (°),Nacelle position (°),'
        "Power (kW),Rotor speed (RPM),Generator RPM (RPM)\n"
        + rows("{t},{v},0.8,{d},200,812.5,12.1,1400"),
        "m/s",
    ),
    "scada with a spaced date": (
        "Date/Time,LV ActivePower (kW),Wind Speed (m/s),Wind Direction (°)\n"
        + rows("{t:%d %m %Y %H:%M},380.04,{v},{d}"),
        "m/s",
    ),
    "inmet": (
        "REGIAO:;NE\nLATITUDE:;-3,81\nALTITUDE:;29,89\nData;Hora UTC;"
        "VENTO, DIREÇÃO HORARIA (gr) (° (gr));VENTO, RAJADA MAXIMA (m/s);"
        "VENTO, VELOCIDADE HORARIA (m/s);\n"
        + rows("{t:%Y/%m/%d;%H%M} UTC;{d};{g};{v};", comma=True).replace(";0,", ";,"),
        "m/s",
    ),
    "german": (
        "Messmast Nord;;;\n;;;\nZeitstempel;Windgeschwindigkeit;Windböe;Windrichtung\n;m/s;m/s;°\n"
        + rows("{t:%d.%m.%Y %H:%M};{v};{g};{d}", comma=True)
        + ";;;\nMittelwert;6,4;9,6;181\nQuelle: erfunden;;;\n",
        "m/s",
    ),
    "french": (
        "sep=;\nDate;Vitesse du vent (nœuds);Rafales (nœuds);Direction du vent\n"
        + rows("{t:%d/%m/%Y %Hh%M};{v};{g};{d}", comma=True),
        "knots",
    ),
    "spanish, quoted": (
        "Fecha,Velocidad del viento (km/h),Racha (km/h),Dirección\n"
        + rows('{t:%d/%m/%y %H:%M},"{v}","{g}",{d}', comma=True),
        "km/h",
    ),
    "norwegian": (
        "Navn;Stasjon;Tid(norsk normaltid);Middelvind;Vindretning\n"
        + rows("Et fyr;SN1;{t:%d.%m.%Y %H:%M};{v};{d}", comma=True)
        + "Data er gyldig per 01.04.2024 (CC BY 4.0);;;;\n",
        None,
    ),
    "finnish": (
        "Vuosi,Kk,Pv,Klo,Aikavyöhyke,Puuskanopeus (m/s),Tuulen suunta (deg),Tuulen nopeus (m/s)\n"
        + rows("2024,3,{t.day},{t:%H:%M},UTC,{g},{d},{v}"),
        "m/s",
    ),
    "two levels of names": (
        "Date,Wind speed [m/s],,Wind direction\n,Mean,Max,Mean\n" + rows("{t},{v},{g},{d}"),
        "m/s",
    ),
    "halves of names above": (
        "\tWind\tWind\tHi\nTime\tSpeed\tDir\tSpeed\n" + rows("{t}\t{v}\t{d}\t{g}"),
        None,
    ),
    "a column of units": ("time,speed,unit,direction\n" + rows("{t},{v},m/s,{d}"), "m/s"),
    "a line break in a name": (
        'Date,"Wind speed\n(knots)","Wind\ndirection"\n' + rows("{t},{v},{d}"),
        "knots",
    ),
    "aligned, with spaces in names": (
        "Date and time         Wind speed (m s-1)   Wind direction\n"
        + "-" * 57
        + "\n"
        + rows("{t}   {v:18}   {d:14}"),
        "m/s",
    ),
    "spaces and decimal commas": (
        "Datum Zeit v[m/s] Richtung\n" + rows("{t:%d.%m.%Y %H:%M} {v} {d}", comma=True),
        "m/s",
    ),
    "r with row names": ('"speed" "dir"\n' + rows('"{i}" {v} {d}'), None),
    "r with row names and tabs": ("speed\tdir\n" + rows("{i}\t{v}\t{d}"), None),
    "pandas with an index": (",ws,wd\n" + rows("{i},{v},{d}"), None),
    "markdown": ("| speed | direction |\n|---|---|\n" + rows("| {v} | {d} |"), None),
    "units in the cells": ("Time,Wind Speed,Direction\n" + rows("{t},{v} mph,{d}°"), "mph"),
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_speeds_directions_and_unit_are_found_without_help(name):
    text, unit = LAYOUTS[name]
    read = upload(text, CLIMATE_FILE)
    np.testing.assert_array_equal(read.record.speeds, SPEEDS)
    np.testing.assert_allclose(read.record.directions, DIRECTIONS)
    assert read.unit == (unit or "m/s")
    assert [each.code for each in read.notices] == ([] if unit else ["unit_assumed"])


@pytest.mark.parametrize("name", LAYOUTS)
def test_the_reported_reading_reads_the_file_the_same_way(name):
    text, _ = LAYOUTS[name]
    source = upload(text).source
    fields = ("unit", "multiplier", "encoding", "separator", "decimal", "header_row")
    again = upload(text, column=source["position"], **{field: source[field] for field in fields})
    np.testing.assert_array_equal(again.record.speeds, SPEEDS)


def test_an_hourly_knmi_file_without_its_legend_needs_no_column():
    text = "# STN,YYYYMMDD,HH,DD,FH,FF,FX\n" + rows("260,{t:%Y%m%d},{t.hour},{d},{i},{w},{w}")
    assert_array_equal(speeds(text), SPEEDS)


@pytest.mark.parametrize("cell", ["{w}", "{v}"])
def test_knmi_s_names_mean_tenths_unless_the_values_have_decimals(cell):
    assert_array_equal(speeds("YYYYMMDD,DDVEC,FG\n" + rows("{t:%Y%m%d},{d}," + cell)), SPEEDS)


def test_an_lcd_file_needs_no_type_of_report_to_be_in_mph():
    text = "STATION,DATE,HourlyWindSpeed\n" + rows("72530094846,{t},{w}")
    assert source(text)["unit"] == "mph"
