"""The lines above a table: how the file was read, and what was done to its record."""

from windfit.cli.layout import Reply, figure, lines, span
from windfit.cli.text import flag_of

_SEPARATORS = {
    "\t": "tabs",
    ",": "commas",
    ";": "semicolons",
    "space": "spaces",
    "none": "one column",
}


def summary_of(reply: Reply, sample: Reply | None) -> str:
    source = reply["source"]
    return lines(
        _origin(source),
        *(_record(reply["record"]) if "record" in reply else ()),
        _sample(sample, source) if sample else "",
        *(_long_term(reply["long_term"]) if "long_term" in reply else ()),
    )


def layout_of(layout: Reply) -> str:
    if layout["format"] not in ("text", "workbook", "epw"):
        has_point = layout.get("latitude") is not None
        point = f" at {layout['latitude']:g}° N, {layout['longitude']:g}° E" if has_point else ""
        return f"{layout['format']} file{point}"
    parts = [
        f"sheet {layout['sheet']!r}" if layout["sheet"] else layout["encoding"],
        _SEPARATORS.get(layout["separator"], layout["separator"]),
        "decimal commas" if layout["decimal"] == "," else "",
        f"header on line {layout['header_row']}" if layout["header_row"] else "no header",
    ]
    return ", ".join(filter(None, parts))


def period_of(times: Reply) -> str:
    step = f", every {times['step']:,g} s" if times["step"] else ""
    return f"From {times['first']} to {times['last']}{step}"


def unit_of(scaled: Reply) -> str:
    multiplier, unit = scaled["multiplier"], str(scaled["unit"])
    return unit if multiplier == 1 else f"{multiplier:g} {unit}"


def codes_of(column: Reply) -> str:
    return ", ".join(f"{code:g}" for code in column["missing_codes"])


def _origin(source: Reply) -> str:
    if source["format"] == "tab":
        return f"A WAsP frequency table of {source['rows']} speed bins, in m/s"
    if source["column"] is None and source["u_column"] is None:
        return f"A wind climate in {source['unit']}; {layout_of(source)}"
    speeds = f"Column {source['column']!r}"
    if source["column"] is None:
        speeds = f"Components {source['u_column']!r} and {source['v_column']!r}"
    vane = source["direction_column"]
    direction = f", directions from {vane!r}" if vane else ""
    return f"{speeds} in {unit_of(source)}{direction}; {layout_of(source)}"


def _record(record: Reply) -> list[str]:
    removed = [f"{n:,} {name.replace('_', ' ')}" for name, n in record["removed"].items() if n]
    coverage = figure(record["coverage"], ".1%")
    shear = "" if record["shear"] is None else f", by a shear exponent of {record['shear']:.3f}"
    return [
        f"{period_of(record)}; coverage {coverage}" if record["first"] else "",
        f"Applied: {' '.join(map(flag_of, record['applied']))}" if record["applied"] else "",
        f"Removed: {', '.join(removed)}" if removed else "",
        f"At {record['height']:g} m{shear}" if record["height"] else "",
    ]


def _sample(sample: Reply, source: Reply) -> str:
    if sample["n"] is None or sample["max"] is None:
        return ""
    codes = f" (codes {codes_of(source)})" if source["missing_codes"] else ""
    return (
        f"{sample['n']:,} speeds, {sample['missing']:,} missing{codes}, {sample['calms']:,} calms; "
        f"mean {figure(sample['mean'], '.2f')}, highest {sample['max']:.4g} {source['unit']}"
    )


def _long_term(long_term: Reply) -> list[str]:
    interval, p90 = span(long_term["mean_speed_interval"], ".2f"), long_term.get("aep_mwh_p90")
    match = f"; r² {long_term['r2']:.2f} with the reference" if "r2" in long_term else ""
    return [
        f"Long-term mean {long_term['mean_speed']:.2f} m/s ({interval}), "
        f"from {long_term['years']:.1f} years{match}",
        f"P90 of the wind alone: {p90['1']:,.0f} MWh in one year, {p90['10']:,.0f} MWh over ten"
        if p90
        else "",
    ]
