"""Reads a turbine's power curve from a table or from WAsP's .wtg."""

import re
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np

from windfit.arrays import Array
from windfit.errors import InvalidInputError, WindfitError
from windfit.formats.columns.column import Column
from windfit.formats.columns.meanings import Kind
from windfit.formats.columns.spellings import folded
from windfit.formats.containers.archives import is_workbook, unpack
from windfit.formats.files import read_file
from windfit.formats.reading import Reading
from windfit.formats.tables.decoding import decode
from windfit.formats.tables.table import Table
from windfit.limits import Limits
from windfit.units import METRES_PER_SECOND
from windfit.wind.power_curve import STANDARD_AIR_DENSITY, USUAL_CUT_OUT, PowerCurve, invalid_curve

_LARGEST_FILE = 2**23
_POWER = re.compile(r"power|leistung|puissance|poten[cz]|vermogen|effekt|output|\b(?:p|[km]?w)\b")
_NOT_POWER = re.compile(r"coef|\bc[pt]\b|thrust|sound|noise|\bdb|beiwert|rotor|aero|mech")
_KILOWATTS = {"w": 1e-3, "watt": 1e-3, "watts": 1e-3, "kw": 1.0, "mw": 1e3}


def read_power_curve(content: bytes, limits: Limits) -> PowerCurve:
    limits = replace(limits, max_body_bytes=min(limits.max_body_bytes, _LARGEST_FILE))
    try:
        content = unpack(content, limits.max_body_bytes)
        text = "" if is_workbook(content) else decode(content)[0].lstrip()
        speed, power = _from_wtg(text) if text.startswith("<") else _from_table(content, limits)
    except WindfitError as error:
        if error.field == "power_curve":
            raise
        cause = error.detail.partition(". ")[0]
        raise invalid_curve(f"cannot be read. {cause}. Send two columns: m/s and kW.") from None
    return PowerCurve.checked(speed, power)


def _from_wtg(text: str) -> tuple[Array, Array]:
    """The first table for standard air, in watts, from cut-in to cut-out."""
    if "<!DOCTYPE" in text.upper():
        raise invalid_curve("is XML with a document type, which no .wtg has. Export it again.")
    try:
        tables = ElementTree.fromstring(re.sub(r"^<\?xml.*?\?>", "", text)).findall(
            ".//PerformanceTable"
        )
        densities = [float(each.get("AirDensity", STANDARD_AIR_DENSITY)) for each in tables]
        standard = [
            t
            for t, d in zip(tables, densities, strict=True)
            if abs(d - STANDARD_AIR_DENSITY) < 1e-3
        ]
        if tables and not standard:
            raise invalid_curve("has no table for standard air, 1.225 kg/m³. Export one that has.")
        points = standard[0].findall(".//DataPoint")
        speed = np.array([float(each.attrib["WindSpeed"]) for each in points])
        power = np.array([float(each.attrib["PowerOutput"]) for each in points]) / 1000
        strategy = standard[0].find("StartStopStrategy")
        stops = {} if strategy is None else strategy.attrib
        low, high = (
            float(stops.get("LowSpeedCutOut", 0)),
            float(stops.get("HighSpeedCutOut", "inf")),
        )
    except InvalidInputError:
        raise
    except (ElementTree.ParseError, ValueError, LookupError):
        raise invalid_curve("is not a whole .wtg file. Export it again, or send a CSV.") from None
    curve = PowerCurve.checked(speed, power)
    running = np.unique(np.clip(curve.speed, low, high if high > low else np.inf))
    power = curve.power_at(running)
    if running[-1] == high < USUAL_CUT_OUT:
        # A last zero shows that this early cut-out is stated, and the curve is not cut short.
        return np.append(running, high), np.append(power, 0.0)
    return running, power


def _from_table(content: bytes, limits: Limits) -> tuple[Array, Array]:
    table = read_file(content, Reading(), limits)
    if not isinstance(table, Table):
        raise invalid_curve("is a wind climate. Send two columns: m/s and kW.")
    speed_column, power_column = _columns(table)
    speed, power = _values(table, speed_column), _values(table, power_column)
    if scale := speed_column.scale:
        speed = speed * scale.multiplier * METRES_PER_SECOND.get(scale.unit, np.nan)
    listed = ~(np.isnan(speed) & np.isnan(power))
    return speed[listed], power[listed] * _kilowatts(power_column)


def _columns(table: Table) -> tuple[Column, Column]:
    columns = table.columns
    speeds = [each for each in columns if each.kind is Kind.SPEED]
    powers = [
        each
        for each in columns
        if each not in speeds
        and _POWER.search(_words(each))
        and not _NOT_POWER.search(_words(each))
    ]
    if len(columns) == 2 and len(speeds) < 2 and len(powers) < 2:
        speeds = speeds or [each for each in columns if each not in powers][:1]
        powers = powers or [
            e for e in columns if e not in speeds and not _NOT_POWER.search(_words(e))
        ]
    if len(speeds) != 1 or len(powers) != 1:
        raise invalid_curve(
            f"has {len(speeds)} columns of wind speed and {len(powers)} of power. Keep one of "
            "each, headed 'Wind speed [m/s]' and 'Power [kW]'."
        )
    return speeds[0], powers[0]


def _words(column: Column) -> str:
    label = f"{column.name} {column.qualifier}"
    return folded(re.sub(r"(?<=[kM])W", "w", label)).replace("_", " ")


def _values(table: Table, column: Column) -> Array:
    try:
        (numbers,) = table.numbers([column])
    except InvalidInputError:
        # Among hundreds of kilowatts, 1,200 and 1.200 can only be thousands.
        (cells,) = table.texts([column])
        decimal = "." if cells.str.contains(",").any() else ","
        (numbers,) = replace(table, reading=replace(table.reading, decimal=decimal)).numbers(
            [column]
        )
    if numbers.text_rows.size:
        raise invalid_curve(
            f"has text in place of a number on line {numbers.text_rows[0]}. Correct it."
        )
    return numbers.values


def _kilowatts(column: Column) -> float:
    units = [
        _KILOWATTS[word] for word in re.findall("[a-z]+", _words(column)) if word in _KILOWATTS
    ]
    return units[-1] if units else 1.0
