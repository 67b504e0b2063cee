"""The reply of each command as a table for people."""

from collections.abc import Callable, Sequence

from windfit.cli.layout import Reply, figure, joined, lines, span, table
from windfit.cli.summaries import codes_of, layout_of, period_of, summary_of, unit_of
from windfit.cli.text import in_options
from windfit.wind.extremes.wording import events_in_words, level_basis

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
_FIT = ("Mean, m/s", "W/m²", "Parameters")
_BEST = ("Best", "Ties", *_FIT)


def fit_table(fit: Reply, options: Reply) -> str:
    uncertainty, gof, criteria = fit["uncertainty"] or {}, fit["gof"], fit["criteria"]
    errors, intervals = (uncertainty.get(each) or {} for each in ("standard_errors", "intervals"))
    estimates = fit["parameters"] | (
        {"calm_fraction": fit["calm_fraction"]} if fit["calm_fraction"] else {}
    )
    parameters = [
        (name, figure(value), figure(errors.get(name), ".3g"), span(intervals.get(name), ".5g"))
        for name, value in estimates.items()
    ]
    tests = [
        (title, figure(gof[test]["statistic"], ".4g"), figure(gof[test]["p_value"], ".3g"))
        for test, title in _TESTS.items()
    ]
    verdict = {True: "accepted", False: "rejected", None: "not tested"}[gof["accepted"]]
    return joined(
        summary_of(fit, fit["sample"]),
        f"{fit['distribution']} by {fit['method']}: {fit['status']}",
        table(("Parameter", "Estimate", "Standard error", "Interval"), parameters),
        table(("Test", "Statistic", f"p ({gof['p_value_method']})"), tests),
        f"The model is {verdict}. Log-likelihood {figure(fit['log_likelihood'], '.2f')}, "
        f"AIC {figure(criteria['aic'], '.2f')}, BIC {figure(criteria['bic'], '.2f')}.",
        _wind_table(fit["wind"], uncertainty.get("wind") or {}),
        _parts_table(fit.get("groups", ()), _FIT, _fit_cells),
    )


def compare_table(reply: Reply, options: Reply) -> str:
    rank_by, fits = reply["rank_by"], reply["results"]
    shown = [
        "ks",
        "power_density_error",
        *(["aep_error"] if "aep_error" in fits[0]["wind"] else []),
    ]
    shown = list(dict.fromkeys([rank_by, *shown]))
    has_ties = sum(bool(fit["tied"]) for fit in fits) > 1
    rows = [
        (
            figure(fit["rank"], "d") + ("=" if has_ties and fit["tied"] else " "),
            fit["distribution"],
            fit["status"],
            figure(fit["delta_aic"], ".1f"),
            *(_ranking_figure(fit, name) for name in shown),
            _parameters(fit),
        )
        for fit in fits
    ]
    titles = [name.replace("power_density", "power").replace("_", " ") for name in shown]
    failed = [
        f"{each['distribution']} failed: {in_options(each['message'])}" for each in reply["failed"]
    ]
    return joined(
        summary_of(reply, reply["sample"]),
        lines(
            f"Best by {rank_by}: {reply['best']}",
            "= marks the fits that this record cannot tell from the best." if has_ties else "",
        ),
        table(
            ("rank", "distribution", "status", "delta aic", *titles, "parameters"),
            rows,
            left=(1, 2, -1),
        ),
        lines(*failed),
        _parts_table(reply.get("groups", ()), _BEST, _best_cells),
    )


def climate_table(reply: Reply, options: Reply) -> str:
    whole = reply["all_sectors"]
    rows = [
        (
            f"{each['center']:g}°",
            f"{each['frequency']:.2%}",
            figure(each["n"], ",d"),
            *_fit_cells(each["fit"]),
        )
        for each in reply["sectors"]
    ]
    rows.append(("all", f"{1:.2%}", figure(whole["sample"]["n"], ",.0f"), *_fit_cells(whole)))
    header = ("Sector", "Frequency", "n", *_FIT)
    return joined(
        summary_of(reply, whole["sample"]),
        f"{whole['distribution']} by {whole['method']}",
        table(header, rows, left=(-1,)),
        _wind_table(reply["wind"], {}),
    )


def inspect_table(reply: Reply, options: Reply) -> str:
    if reply["sectors"] is not None:
        return f"A wind climate of {reply['sectors']} sectors; {layout_of(reply)}.\n"
    taken = (reply["column"], reply["direction_column"])
    rows = [
        (
            f"{'*' if each['position'] in taken else ''}{each['position']}",
            each["name"],
            each["kind"],
            unit_of(each) if each["unit"] else "",
            *(f"{each[count]:,}" for count in ("n", "missing", "text_cells")),
            *(figure(each[name]) for name in ("min", "mean", "max")),
            codes_of(each),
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
    return joined(
        f"{reply['rows']:,} rows; {layout_of(reply)}",
        period_of(reply["time"]) if reply.get("time") else "",
        table(header, rows, left=(1, 2, 3, -1)),
        "* is the column that a fit takes." if any(taken) else "",
    )


def batch_table(reply: Reply, options: Reply) -> str:
    parts = [{"name": name, "result": each} for name, each in reply["results"].items()]
    parts += [{"name": name, "error": each} for name, each in reply["failed"].items()]
    return joined(layout_of(reply["source"]), _parts_table(parts, _BEST, _best_cells))


def quantile_table(reply: Reply, options: Reply) -> str:
    fit, is_level = reply["fit"], options["return_periods"] is not None
    asked = options["return_periods" if is_level else "probabilities"]
    title = "Return period, years" if is_level else "Probability"
    return joined(
        summary_of(reply, fit["sample"]),
        _model(fit),
        _speeds_table(title, asked, reply["quantiles"], reply),
    )


def extremes_table(reply: Reply, options: Reply) -> str:
    fit, left_out = reply["fit"], reply["years_left_out"]
    return joined(
        summary_of(reply, None),
        lines(
            f"From {events_in_words(reply)}",
            _model(fit),
            f"Incomplete years left out: {', '.join(map(str, left_out))}" if left_out else "",
            f"Levels: {', '.join(level_basis(reply))}",
        ),
        _speeds_table("Return period, years", reply["return_periods"], reply["levels"], reply),
    )


TABLES: dict[str, Callable[[Reply, Reply], str]] = {
    "fit": fit_table,
    "compare": compare_table,
    "climate": climate_table,
    "extremes": extremes_table,
    "batch": batch_table,
    "quantile": quantile_table,
    "inspect": inspect_table,
}


def _speeds_table(
    title: str, asked: Sequence[float], speeds: Sequence[float | None], reply: Reply
) -> str:
    intervals = reply["intervals"] or [None] * len(speeds)
    rows = [
        (f"{each:g}", figure(speed, ".2f"), span(interval, ".2f"))
        for each, speed, interval in zip(asked, speeds, intervals, strict=True)
    ]
    return table((title, f"Speed, {reply['unit']}", "Interval"), rows, left=())


def _parts_table(
    parts: Sequence[Reply], header: Sequence[str], cells_of: Callable[[Reply], Sequence[str]]
) -> str:
    """A row for each group or series. The reason for a failure stands in the last column."""

    def row(part: Reply) -> Sequence[str]:
        if "error" in part:
            cells = ["-"] * len(header) + [in_options(part["error"]["detail"])]
            return (part["name"], "-", *cells)
        result = part["result"]
        coverage = part.get("coverage", result.get("record", {}).get("coverage"))
        size = figure(result["sample"]["n"], ",.0f")
        return (part["name"], figure(coverage, ".1%"), size, *cells_of(result))

    return table(("Name", "Coverage", "n", *header), map(row, parts), left=(0, -1)) if parts else ""


def _best_cells(comparison: Reply) -> Sequence[str]:
    best, *others = comparison["results"]
    ties = str(sum(bool(fit["tied"]) for fit in others))
    return (best["distribution"], ties, *_fit_cells(best))


def _ranking_figure(fit: Reply, name: str) -> str:
    if name in _TESTS:
        return figure(fit["gof"][name]["statistic"], "#.3g")
    if name in fit["criteria"]:
        return figure(fit["criteria"][name], ".1f")
    return figure(fit["wind"][name], "+.2%")


def _fit_cells(fit: Reply | None) -> tuple[str, str, str]:
    if fit is None:
        return "-", "-", "too few speeds to fit"
    wind = fit["wind"]
    return (
        figure(wind["mean_speed"], ".2f"),
        figure(wind["power_density"], ".1f"),
        _parameters(fit),
    )


def _model(fit: Reply) -> str:
    return f"{fit['distribution']} by {fit['method']}: {_parameters(fit)}"


def _parameters(fit: Reply) -> str:
    calms = {"calm_fraction": fit["calm_fraction"]} if fit["calm_fraction"] else {}
    return " ".join(f"{name}={value:.4g}" for name, value in (fit["parameters"] | calms).items())


def _wind_table(wind: Reply, intervals: Reply) -> str:
    rows = [
        (title, figure(wind[name], spec), span(intervals.get(name), spec))
        for name, (title, spec) in _WIND.items()
        if name in wind
    ]
    return table(("Wind", "Value", "Interval" if intervals else ""), rows)
