"""The replies as plain tables. No figure is ever cut short to fit a narrow terminal."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeAlias

from rich.cells import cell_len

from windfit.cli.text import in_options, printable

Reply: TypeAlias = Mapping[str, Any]

_TESTS = {
    "ks": "Kolmogorov-Smirnov",
    "ad": "Anderson-Darling",
    "cvm": "Cramér-von Mises",
    "chi2": "Chi-squared",
}
_WIND = {
    "mean_speed": ("Mean speed, m/s", ".2f"),
    "most_probable_speed": ("Most probable speed, m/s", ".2f"),
    "max_energy_speed": ("Speed of most energy, m/s", ".2f"),
    "power_density": ("Power density, W/m²", ".1f"),
    "observed_power_density": ("  observed", ".1f"),
    "power_density_error": ("  error", "+.2%"),
    "aep_mwh": ("Annual energy, MWh", ",.1f"),
    "observed_aep_mwh": ("  observed", ",.1f"),
    "aep_error": ("  error", "+.2%"),
    "capacity_factor": ("Capacity factor", ".1%"),
}
_SEPARATORS = {
    "\t": "tabs",
    ",": "commas",
    ";": "semicolons",
    "space": "spaces",
    "none": "one column",
}


def fit_table(fit: Reply) -> str:
    uncertainty, gof, criteria = fit["uncertainty"] or {}, fit["gof"], fit["criteria"]
    errors, intervals = (uncertainty.get(each) or {} for each in ("standard_errors", "intervals"))
    estimates = fit["parameters"] | (
        {"calm_fraction": fit["calm_fraction"]} if fit["calm_fraction"] else {}
    )
    parameters = [
        (name, _figure(value), _figure(errors.get(name), ".3g"), _span(intervals.get(name), ".5g"))
        for name, value in estimates.items()
    ]
    tests = [
        (title, _figure(gof[test]["statistic"], ".4g"), _figure(gof[test]["p_value"], ".3g"))
        for test, title in _TESTS.items()
    ]
    verdict = {True: "accepted", False: "rejected", None: "not tested"}[gof["accepted"]]
    return _joined(
        _sample_lines(fit["source"], fit["sample"]),
        f"{fit['distribution']} by {fit['method']}: {fit['status']}",
        _table(("Parameter", "Estimate", "Standard error", "Interval"), parameters),
        _table(("Test", "Statistic", f"p ({gof['p_value_method']})"), tests),
        f"The model is {verdict}. Log-likelihood {_figure(fit['log_likelihood'], '.2f')}, "
        f"AIC {_figure(criteria['aic'], '.2f')}, BIC {_figure(criteria['bic'], '.2f')}.",
        _wind_table(fit["wind"], uncertainty.get("wind") or {}),
    )


def compare_table(reply: Reply) -> str:
    rank_by, fits = reply["rank_by"], reply["results"]
    shown = [
        "ks",
        "power_density_error",
        *(["aep_error"] if "aep_error" in fits[0]["wind"] else []),
    ]
    shown = list(dict.fromkeys([rank_by, *shown]))
    rows = [
        (
            _figure(fit["rank"], "d"),
            fit["distribution"],
            fit["status"],
            _figure(fit["delta_aic"], ".1f"),
            *(_ranking_figure(fit, name) for name in shown),
            _parameters(fit),
        )
        for fit in fits
    ]
    titles = [name.replace("power_density", "power").replace("_", " ") for name in shown]
    failed = [
        f"{each['distribution']} failed: {in_options(each['message'])}" for each in reply["failed"]
    ]
    return _joined(
        _sample_lines(reply["source"], reply["sample"]),
        f"Best by {rank_by}: {reply['best']}",
        _table(
            ("rank", "distribution", "status", "delta aic", *titles, "parameters"),
            rows,
            left=(1, 2, -1),
        ),
        "\n".join(map(printable, failed)),
    )


def climate_table(reply: Reply) -> str:
    whole = reply["all_sectors"]
    rows = [
        (
            f"{each['center']:g}°",
            f"{each['frequency']:.2%}",
            _figure(each["n"], ",d"),
            *_sector_fit(each["fit"]),
        )
        for each in reply["sectors"]
    ]
    rows.append(("all", f"{1:.2%}", _figure(whole["sample"]["n"], ",.0f"), *_sector_fit(whole)))
    header = ("Sector", "Frequency", "n", "Mean, m/s", "W/m²", "Parameters")
    return _joined(
        _sample_lines(reply["source"], whole["sample"]),
        f"{whole['distribution']} by {whole['method']}",
        _table(header, rows, left=(-1,)),
        _wind_table(reply["wind"], {}),
    )


def inspect_table(reply: Reply) -> str:
    if reply["sectors"] is not None:
        return f"A WAsP table of {reply['sectors']} sectors and {reply['rows']} speed bins.\n"
    taken = (reply["column"], reply["direction_column"])
    rows = [
        (
            f"{'*' if each['position'] in taken else ''}{each['position']}",
            each["name"],
            each["kind"],
            _unit(each) if each["unit"] else "",
            *(f"{each[count]:,}" for count in ("n", "missing", "text_cells")),
            *(_figure(each[figure]) for figure in ("min", "mean", "max")),
            _codes(each),
        )
        for each in reply["columns"]
    ]
    header = (
        "#",
        "Name",
        "Kind",
        "Unit",
        "Values",
        "Missing",
        "Text",
        "Min",
        "Mean",
        "Max",
        "Codes",
    )
    return _joined(
        f"{reply['rows']:,} rows; {_layout(reply)}",
        _table(header, rows, left=(1, 2, 3, -1)),
        "* is the column that a fit takes." if any(taken) else "",
    )


TABLES = {
    "fit": fit_table,
    "compare": compare_table,
    "climate": climate_table,
    "inspect": inspect_table,
}


def _sample_lines(source: Reply, sample: Reply) -> str:
    if source["format"] == "tab":
        return f"A WAsP frequency table of {source['rows']} speed bins, in m/s"
    speeds = f"Column {source['column']!r}"
    if source["column"] is None:
        speeds = f"Components {source['u_column']!r} and {source['v_column']!r}"
    direction = (
        f", directions from {source['direction_column']!r}" if source["direction_column"] else ""
    )
    codes = f" (codes {_codes(source)})" if source["missing_codes"] else ""
    return (
        f"{speeds} in {_unit(source)}{direction}; {_layout(source)}\n"
        f"{sample['n']:,} speeds, {sample['missing']:,} missing{codes}, {sample['calms']:,} calms; "
        f"mean {sample['mean']:.2f}, highest {sample['max']:g} {source['unit']}"
    )


def _layout(layout: Reply) -> str:
    parts = [
        f"sheet {layout['sheet']!r}" if layout["sheet"] else layout["encoding"],
        _SEPARATORS.get(layout["separator"], layout["separator"]),
        "decimal commas" if layout["decimal"] == "," else "",
        f"header on line {layout['header_row']}" if layout["header_row"] else "no header",
    ]
    return ", ".join(filter(None, parts))


def _unit(scaled: Reply) -> str:
    multiplier, unit = scaled["multiplier"], str(scaled["unit"])
    return unit if multiplier == 1 else f"{multiplier:g} {unit}"


def _codes(column: Reply) -> str:
    return ", ".join(f"{code:g}" for code in column["missing_codes"])


def _ranking_figure(fit: Reply, name: str) -> str:
    if name in _TESTS:
        return _figure(fit["gof"][name]["statistic"], "#.3g")
    if name in fit["criteria"]:
        return _figure(fit["criteria"][name], ".1f")
    return _figure(fit["wind"][name], "+.2%")


def _sector_fit(fit: Reply | None) -> tuple[str, str, str]:
    if fit is None:
        return "-", "-", "too few speeds to fit"
    wind = fit["wind"]
    return (
        _figure(wind["mean_speed"], ".2f"),
        _figure(wind["power_density"], ".1f"),
        _parameters(fit),
    )


def _parameters(fit: Reply) -> str:
    calms = {"calm_fraction": fit["calm_fraction"]} if fit["calm_fraction"] else {}
    return " ".join(f"{name}={value:.4g}" for name, value in (fit["parameters"] | calms).items())


def _wind_table(wind: Reply, intervals: Reply) -> str:
    rows = [
        (title, _figure(wind[name], spec), _span(intervals.get(name), spec))
        for name, (title, spec) in _WIND.items()
        if name in wind
    ]
    return _table(("Wind", "Value", "Interval" if intervals else ""), rows)


def _figure(value: float | None, spec: str = ".5g") -> str:
    return "-" if value is None else format(value, spec)


def _span(bounds: Sequence[float] | None, spec: str) -> str:
    return " to ".join(_figure(each, spec) for each in bounds or ())


def _table(header: Sequence[str], rows: Iterable[Sequence[str]], left: Sequence[int] = (0,)) -> str:
    """The columns in `left` hold words, and the others figures."""
    cells = [[printable(cell) for cell in row] for row in (header, *rows)]
    widths = [max(map(cell_len, column)) for column in zip(*cells, strict=True)]
    words = {at % len(header) for at in left}

    def padded(at: int, cell: str) -> str:
        room = " " * (widths[at] - cell_len(cell))
        return cell + room if at in words else room + cell

    return "\n".join("  ".join(padded(*each) for each in enumerate(row)).rstrip() for row in cells)


def _joined(*blocks: str) -> str:
    return "\n\n".join(filter(None, blocks)) + "\n"
