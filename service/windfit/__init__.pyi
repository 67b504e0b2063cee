"""Written by `make openapi` from the fields of the requests. Do not edit it."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal

from numpy.typing import ArrayLike

from windfit.errors import DeadlineError as DeadlineError
from windfit.errors import InvalidInputError as InvalidInputError
from windfit.errors import TooLargeError as TooLargeError
from windfit.errors import WindfitError as WindfitError
from windfit.operations.batch import BatchReply
from windfit.operations.climate.reply import ClimateReply
from windfit.operations.compare.plan import GroupedCompareReply
from windfit.operations.describe import DescribeReply
from windfit.operations.extremes.reply import ExtremesReply
from windfit.operations.fit import GroupedFitReply
from windfit.operations.quantile.operation import QuantileReply
from windfit.operations.simulate import SimulateReply
from windfit.operations.study import StudyReply

__version__: str

def fit(
    data: ArrayLike | None = None,
    *,
    timeout: float | None = None,
    height: float | None = None,
    hub_height: float | None = None,
    shear: float | None = None,
    auto: bool = False,
    missing_values: ArrayLike | None = None,
    time: ArrayLike | Mapping[str, Any] | None = None,
    start: str | None = None,
    end: str | None = None,
    exclude: Sequence[Mapping[str, Any]] | None = None,
    also_exclude: Sequence[Mapping[str, Any]] | None = None,
    screen: bool | None = None,
    balance: Literal['months', 'none'] | None = None,
    weights: ArrayLike | None = None,
    group_by: Literal['year', 'month', 'year_month', 'season', 'hour'] | None = None,
    unit: Literal['m/s', 'km/h', 'knots', 'mph', 'km/day'] = 'm/s',
    air_density: float | Literal['auto'] = 1.225,
    power_curve: Mapping[str, Any] | None = None,
    resolution: float | Literal['auto'] | Literal['none'] | None = None,
    censor_below: float | None = None,
    censor_above: float | None = None,
    method: Literal['mle', 'msp', 'moments', 'wasp', 'least_squares', 'justus', 'energy_pattern_factor', 'lmoments'] = 'mle',
    fixed: Mapping[str, Any] | None = None,
    bootstrap: int = 0,
    dependence: Literal['none', 'serial'] = 'none',
    significance: float = 0.05,
    confidence: float = 0.95,
    chi2_bins: int | None = None,
    plots: bool = False,
    seed: int = 0,
    distribution: str = 'weibull',
    reference: Mapping[str, Any] | None = None,
    profile: Mapping[str, Any] | None = None,
    histogram: Mapping[str, Any] | None = None,
) -> GroupedFitReply:
    """Fit one distribution.

    Fits a distribution to speeds or to a histogram, with criteria, tests, uncertainty and wind
    figures. Read `status` and `warnings` before using the numbers. As an image, the reply is
    the four diagnostic panels.

    Args:
        data: The speeds, in `unit`. A null is counted as missing and left out, and a zero is a
            calm.
        timeout: Seconds after which the work stops. The default is the server's deadline.
        height: The height of the speeds above the ground, in metres. A file's column may state
            it.
        hub_height: Carries the speeds from `height` to this height, in metres, by the power
            law.
        shear: The power law's exponent, such as 0.14. By default it is measured from other
            heights.
        auto: Does what a careful analyst would: `screen`, `resolution`, `dependence` and
            `balance`, each where it suits the record. A field that is given wins.
        missing_values: Codes that mean missing, such as [-999]. Any other negative value is
            refused.
        time: A stamp for each speed in ISO 8601, or {"start", "step"} with the step in seconds.
            A file or a pandas Series brings its own.
        start: Keeps the speeds from this stamp on, such as 2024-01-01.
        end: Keeps the speeds before this stamp. The stamp itself is not included.
        exclude: Periods to leave out, each with `start` and `end`.
        also_exclude: More periods to leave out, for use when `exclude` is a cleaning log.
        screen: Takes stuck runs as missing, keeps one of each set of copied rows, and leaves
            out extra reports between the regular ones.
        balance: With "months", each calendar month is weighted to its share of the year.
        weights: Instead of `balance`: a weight for each speed, on any scale.
        group_by: Also fits each year, month, year_month, season or hour of a dated record,
            under `groups`.
        unit: The unit of the speeds, if a file does not state it. Parameters and quantiles stay
            in it.
        air_density: The density of the air in kg/m³, or "auto" for that of a file's temperature
            and pressure.
        power_curve: Adds annual energy and the capacity factor to the wind figures.
        resolution: The step to which speeds were rounded, or "auto". By default they are taken
            as exact. With "none" they stay exact under `auto` too.
        censor_below: Speeds at or under this, an anemometer's start-up speed, are known only to
            lie there.
        censor_above: Speeds at or over this, where a sensor tops out, are known only to lie
            there.
        method: The estimator. GET /distributions lists those of each distribution.
        fixed: Parameters to hold at a value, such as {"threshold": 0}. They do not count as
            fitted.
        bootstrap: Replicates for calibrated p-values and intervals, such as 999.
        dependence: With "serial" the speeds are in time order, and uncertainty allows for
            autocorrelation.
        significance: The level at which a test rejects.
        confidence: The coverage of intervals.
        chi2_bins: Bins of the chi-squared test. By default 1 + log₂ n, or fewer so that each
            expects 5.
        plots: Adds the numbers behind the diagnostic plots to each fit.
        seed: Seeds the bootstrap. The same request always gives the same reply.
        distribution: A name or alias from GET /distributions.
        reference: A long record from nearby. The site's speeds are then predicted over its
            whole period.
        profile: Instead of `shear`: heights in metres, each with its speeds at the times of the
            record.
        histogram: Instead of `data`: a frequency table, fitted by the grouped likelihood.

    Returns:
        A dict of distribution, method, status, parameters, calm_fraction, unit, log_likelihood,
        criteria, gof, uncertainty, wind, bootstrap, plots, warnings, version, sample, record,
        long_term, groups. A fit and its sample. It can be sent whole to any route that takes a
        model.

    Raises:
        InvalidInputError: A field is wrong, or the sample cannot be fitted.
        TooLargeError: The request is past a size limit.
        DeadlineError: `timeout` passed with nothing to return.

    Example:
        >>> import windfit
        >>> reply = windfit.fit([3.1, 4.2, 5.0, 6.3, 7.7])
        >>> {name: round(value, 2) for name, value in reply["parameters"].items()}
        {'shape': 3.65, 'scale': 5.85}
    """

def compare(
    data: ArrayLike | None = None,
    *,
    timeout: float | None = None,
    height: float | None = None,
    hub_height: float | None = None,
    shear: float | None = None,
    auto: bool = False,
    missing_values: ArrayLike | None = None,
    time: ArrayLike | Mapping[str, Any] | None = None,
    start: str | None = None,
    end: str | None = None,
    exclude: Sequence[Mapping[str, Any]] | None = None,
    also_exclude: Sequence[Mapping[str, Any]] | None = None,
    screen: bool | None = None,
    balance: Literal['months', 'none'] | None = None,
    weights: ArrayLike | None = None,
    group_by: Literal['year', 'month', 'year_month', 'season', 'hour'] | None = None,
    unit: Literal['m/s', 'km/h', 'knots', 'mph', 'km/day'] = 'm/s',
    air_density: float | Literal['auto'] = 1.225,
    power_curve: Mapping[str, Any] | None = None,
    resolution: float | Literal['auto'] | Literal['none'] | None = None,
    censor_below: float | None = None,
    censor_above: float | None = None,
    method: Literal['mle', 'msp', 'moments', 'wasp', 'least_squares', 'justus', 'energy_pattern_factor', 'lmoments'] = 'mle',
    fixed: Mapping[str, Any] | None = None,
    bootstrap: int = 0,
    dependence: Literal['none', 'serial'] = 'none',
    significance: float = 0.05,
    confidence: float = 0.95,
    chi2_bins: int | None = None,
    plots: bool = False,
    seed: int = 0,
    distributions: Sequence[str | Mapping[str, Any]] | None = None,
    rank_by: Literal['aic', 'aicc', 'bic', 'ks', 'ad', 'cvm', 'chi2', 'power_density_error', 'aep_error'] = 'aic',
    reference: Mapping[str, Any] | None = None,
    profile: Mapping[str, Any] | None = None,
    histogram: Mapping[str, Any] | None = None,
) -> GroupedCompareReply:
    """Fit many distributions and rank them.

    Fits the whole catalogue, or the listed `distributions`, and returns them best first. One
    that cannot be fitted, or runs out of time, is listed in `failed` and costs no other. As an
    image, the reply is the best few over the four diagnostic panels.

    Args:
        data: The speeds, in `unit`. A null is counted as missing and left out, and a zero is a
            calm.
        timeout: Seconds after which the work stops. The default is the server's deadline.
        height: The height of the speeds above the ground, in metres. A file's column may state
            it.
        hub_height: Carries the speeds from `height` to this height, in metres, by the power
            law.
        shear: The power law's exponent, such as 0.14. By default it is measured from other
            heights.
        auto: Does what a careful analyst would: `screen`, `resolution`, `dependence` and
            `balance`, each where it suits the record. A field that is given wins.
        missing_values: Codes that mean missing, such as [-999]. Any other negative value is
            refused.
        time: A stamp for each speed in ISO 8601, or {"start", "step"} with the step in seconds.
            A file or a pandas Series brings its own.
        start: Keeps the speeds from this stamp on, such as 2024-01-01.
        end: Keeps the speeds before this stamp. The stamp itself is not included.
        exclude: Periods to leave out, each with `start` and `end`.
        also_exclude: More periods to leave out, for use when `exclude` is a cleaning log.
        screen: Takes stuck runs as missing, keeps one of each set of copied rows, and leaves
            out extra reports between the regular ones.
        balance: With "months", each calendar month is weighted to its share of the year.
        weights: Instead of `balance`: a weight for each speed, on any scale.
        group_by: Also fits each year, month, year_month, season or hour of a dated record,
            under `groups`.
        unit: The unit of the speeds, if a file does not state it. Parameters and quantiles stay
            in it.
        air_density: The density of the air in kg/m³, or "auto" for that of a file's temperature
            and pressure.
        power_curve: Adds annual energy and the capacity factor to the wind figures.
        resolution: The step to which speeds were rounded, or "auto". By default they are taken
            as exact. With "none" they stay exact under `auto` too.
        censor_below: Speeds at or under this, an anemometer's start-up speed, are known only to
            lie there.
        censor_above: Speeds at or over this, where a sensor tops out, are known only to lie
            there.
        method: The estimator. GET /distributions lists those of each distribution.
        fixed: Parameters to hold at a value, such as {"threshold": 0}. They do not count as
            fitted.
        bootstrap: Replicates for calibrated p-values and intervals, such as 999.
        dependence: With "serial" the speeds are in time order, and uncertainty allows for
            autocorrelation.
        significance: The level at which a test rejects.
        confidence: The coverage of intervals.
        chi2_bins: Bins of the chi-squared test. By default 1 + log₂ n, or fewer so that each
            expects 5.
        plots: Adds the numbers behind the diagnostic plots to each fit.
        seed: Seeds the bootstrap. The same request always gives the same reply.
        distributions: Names, or objects with `distribution`, `method` and `fixed`. By default,
            nearly all.
        rank_by: A criterion, a test's statistic, or the size of an error in the wind figures.
            Shares without a sample size have no AIC, so for them aic means ks.
        reference: A long record from nearby. The site's speeds are then predicted over its
            whole period.
        profile: Instead of `shear`: heights in metres, each with its speeds at the times of the
            record.
        histogram: Instead of `data`: a frequency table, fitted by the grouped likelihood.

    Returns:
        A dict of best, rank_by, results, failed, sample, record, long_term, warnings, version,
        groups. The fits, best first by `rank_by`. Those with a null `rank` cannot be ranked
        fairly.

    Raises:
        InvalidInputError: A field is wrong, or the sample cannot be fitted.
        TooLargeError: The request is past a size limit.
        DeadlineError: `timeout` passed with nothing to return.

    Example:
        >>> import windfit
        >>> speeds = [3.1, 4.2, 5.0, 6.3, 7.7]
        >>> windfit.compare(speeds, distributions=["exponential", "weibull"])["best"]
        'weibull'
    """

def climate(
    data: ArrayLike | None = None,
    direction: ArrayLike | None = None,
    *,
    timeout: float | None = None,
    height: float | None = None,
    hub_height: float | None = None,
    shear: float | None = None,
    auto: bool = False,
    missing_values: ArrayLike | None = None,
    time: ArrayLike | Mapping[str, Any] | None = None,
    start: str | None = None,
    end: str | None = None,
    exclude: Sequence[Mapping[str, Any]] | None = None,
    also_exclude: Sequence[Mapping[str, Any]] | None = None,
    screen: bool | None = None,
    balance: Literal['months', 'none'] | None = None,
    weights: ArrayLike | None = None,
    unit: Literal['m/s', 'km/h', 'knots', 'mph', 'km/day'] = 'm/s',
    air_density: float | Literal['auto'] = 1.225,
    power_curve: Mapping[str, Any] | None = None,
    resolution: float | Literal['auto'] | Literal['none'] | None = None,
    censor_below: float | None = None,
    censor_above: float | None = None,
    method: Literal['mle', 'msp', 'moments', 'wasp', 'least_squares', 'justus', 'energy_pattern_factor', 'lmoments'] | None = None,
    fixed: Mapping[str, Any] | None = None,
    bootstrap: int = 0,
    dependence: Literal['none', 'serial'] = 'none',
    significance: float = 0.05,
    confidence: float = 0.95,
    chi2_bins: int | None = None,
    plots: bool = False,
    seed: int = 0,
    distribution: str = 'weibull',
    sectors: int = 12,
    sector_offset: float = 0.0,
    direction_missing_values: ArrayLike | None = None,
    format: Literal['json', 'tab', 'windio', 'floris'] = 'json',
    site: Mapping[str, Any] | None = None,
    latitude: float | None = None,
    longitude: float | None = None,
    bin_width: float | None = None,
    bin_centered: bool | None = None,
    reference: Mapping[str, Any] | None = None,
    profile: Mapping[str, Any] | None = None,
) -> ClimateReply | str:
    """Fit by direction sector.

    Fits each direction sector and all sectors together. With `format`, the reply is the input
    of a planning tool: WAsP `tab`, `windio` or `floris`. As an image, it is a wind rose.

    Args:
        data: The speeds, in `unit`. Required.
        direction: For each speed, the degrees clockwise from north that the wind comes from, or
            null.
        timeout: Seconds after which the work stops. The default is the server's deadline.
        height: The height of the speeds above the ground, in metres. A file's column may state
            it.
        hub_height: Carries the speeds from `height` to this height, in metres, by the power
            law.
        shear: The power law's exponent, such as 0.14. By default it is measured from other
            heights.
        auto: Does what a careful analyst would: `screen`, `resolution`, `dependence` and
            `balance`, each where it suits the record. A field that is given wins.
        missing_values: Codes that mean missing, such as [-999]. Any other negative value is
            refused.
        time: A stamp for each speed in ISO 8601, or {"start", "step"} with the step in seconds.
            A file or a pandas Series brings its own.
        start: Keeps the speeds from this stamp on, such as 2024-01-01.
        end: Keeps the speeds before this stamp. The stamp itself is not included.
        exclude: Periods to leave out, each with `start` and `end`.
        also_exclude: More periods to leave out, for use when `exclude` is a cleaning log.
        screen: Takes stuck runs as missing, keeps one of each set of copied rows, and leaves
            out extra reports between the regular ones.
        balance: With "months", each calendar month is weighted to its share of the year.
        weights: Instead of `balance`: a weight for each speed, on any scale.
        unit: The unit of the speeds, if a file does not state it. Parameters and quantiles stay
            in it.
        air_density: The density of the air in kg/m³, or "auto" for that of a file's temperature
            and pressure.
        power_curve: Adds annual energy and the capacity factor to the wind figures.
        resolution: The step to which speeds were rounded, or "auto". By default they are taken
            as exact. With "none" they stay exact under `auto` too.
        censor_below: Speeds at or under this, an anemometer's start-up speed, are known only to
            lie there.
        censor_above: Speeds at or over this, where a sensor tops out, are known only to lie
            there.
        method: By default wasp for weibull, and mle for other families, with `fixed` or with
            censoring.
        fixed: Parameters to hold at a value, such as {"threshold": 0}. They do not count as
            fitted.
        bootstrap: Replicates for calibrated p-values and intervals, such as 999.
        dependence: With "serial" the speeds are in time order, and uncertainty allows for
            autocorrelation.
        significance: The level at which a test rejects.
        confidence: The coverage of intervals.
        chi2_bins: Bins of the chi-squared test. By default 1 + log₂ n, or fewer so that each
            expects 5.
        plots: Adds the numbers behind the diagnostic plots to each fit.
        seed: Seeds the bootstrap. The same request always gives the same reply.
        distribution: A name or alias from GET /distributions.
        sectors: The number of sectors.
        sector_offset: The centre of the first sector, in degrees clockwise from north.
        direction_missing_values: Codes that mean a missing or variable direction, such as [0]
            where north is 360.
        format: Any but json returns that tool's input file in place of the fits.
        site: The name, position and height to write into a .tab or windIO file.
        latitude: Degrees north, to write into an export where `site` gives none.
        longitude: Degrees east, to write into an export where `site` gives none.
        bin_width: The width of the speed bins of a .tab export, in m/s. By default 1.
        bin_centered: Centres the bins of a .tab export on multiples of their width, so that
            they end at 0.5, 1.5 and so on. By default they are centred only if the speeds were
            rounded to that width.
        reference: A long record from nearby. The site's speeds are then predicted over its
            whole period.
        profile: Instead of `shear`: heights in metres, each with its speeds at the times of the
            record.

    Returns:
        A dict of sectors, all_sectors, wind, plots, record, long_term, warnings. `all_sectors`
        is one fit to every speed, and `wind` is that of the sectors' fits mixed. A file is
        returned as its text, and its warnings as UserWarning.

    Raises:
        InvalidInputError: A field is wrong, or the sample cannot be fitted.
        TooLargeError: The request is past a size limit.
        DeadlineError: `timeout` passed with nothing to return.

    Example:
        >>> import windfit
        >>> speeds = [3.1, 4.2, 5.0, 6.3, 7.7, 9.4] * 4
        >>> reply = windfit.climate(speeds, [0] * 6 + [180] * 18, sectors=2)
        >>> [each["frequency"] for each in reply["sectors"]]
        [0.25, 0.75]
    """

def extremes(
    data: ArrayLike | None = None,
    *,
    timeout: float | None = None,
    height: float | None = None,
    hub_height: float | None = None,
    shear: float | None = None,
    auto: bool = False,
    missing_values: ArrayLike | None = None,
    time: ArrayLike | Mapping[str, Any] | None = None,
    start: str | None = None,
    end: str | None = None,
    exclude: Sequence[Mapping[str, Any]] | None = None,
    also_exclude: Sequence[Mapping[str, Any]] | None = None,
    screen: bool | None = None,
    balance: Literal['months', 'none'] | None = None,
    weights: ArrayLike | None = None,
    unit: Literal['m/s', 'km/h', 'knots', 'mph', 'km/day'] = 'm/s',
    air_density: float | Literal['auto'] = 1.225,
    power_curve: Mapping[str, Any] | None = None,
    resolution: float | Literal['auto'] | Literal['none'] | None = None,
    censor_below: float | None = None,
    censor_above: float | None = None,
    method: Literal['mle', 'msp', 'moments', 'wasp', 'least_squares', 'justus', 'energy_pattern_factor', 'lmoments'] | None = None,
    fixed: Mapping[str, Any] | None = None,
    bootstrap: int = 0,
    dependence: Literal['none', 'serial'] = 'none',
    significance: float = 0.05,
    confidence: float = 0.95,
    chi2_bins: int | None = None,
    plots: bool = False,
    seed: int = 0,
    return_periods: ArrayLike | None = None,
    approach: Literal['auto', 'annual_maxima', 'peaks'] = 'auto',
    distribution: str | None = None,
    year_start: int = 1,
    min_coverage: float = 0.9,
    threshold: float | None = None,
    separation: float = 48.0,
    averaging_time: float | None = None,
    reference: Mapping[str, Any] | None = None,
    profile: Mapping[str, Any] | None = None,
    histogram: Mapping[str, Any] | None = None,
) -> ExtremesReply:
    """The 50-year wind and other return levels.

    Finds the annual maxima or the storm peaks of a dated record, fits them, and gives the level
    of each return period with a profile-likelihood interval. As an image, the reply is the
    return-level plot. These fields of the other routes do not apply to peaks, and are refused:
    `reference`, `balance`, `weights`, `air_density`, `power_curve`, `resolution`,
    `censor_below`, `censor_above`, `dependence`.

    Args:
        data: The speeds, in `unit`. A null is counted as missing and left out, and a zero is a
            calm.
        timeout: Seconds after which the work stops. The default is the server's deadline.
        height: The height of the speeds above the ground, in metres. A file's column may state
            it.
        hub_height: Carries the speeds from `height` to this height, in metres, by the power
            law.
        shear: The power law's exponent, such as 0.14. By default it is measured from other
            heights.
        auto: Does what a careful analyst would: `screen`, `resolution`, `dependence` and
            `balance`, each where it suits the record. A field that is given wins.
        missing_values: Codes that mean missing, such as [-999]. Any other negative value is
            refused.
        time: A stamp for each speed in ISO 8601, or {"start", "step"} with the step in seconds.
            A file or a pandas Series brings its own.
        start: Keeps the speeds from this stamp on, such as 2024-01-01.
        end: Keeps the speeds before this stamp. The stamp itself is not included.
        exclude: Periods to leave out, each with `start` and `end`.
        also_exclude: More periods to leave out, for use when `exclude` is a cleaning log.
        screen: Takes stuck runs as missing, keeps one of each set of copied rows, and leaves
            out extra reports between the regular ones.
        balance: With "months", each calendar month is weighted to its share of the year.
        weights: Instead of `balance`: a weight for each speed, on any scale.
        unit: The unit of the speeds, if a file does not state it. Parameters and quantiles stay
            in it.
        air_density: The density of the air in kg/m³, or "auto" for that of a file's temperature
            and pressure.
        power_curve: Adds annual energy and the capacity factor to the wind figures.
        resolution: The step to which speeds were rounded, or "auto". By default they are taken
            as exact. With "none" they stay exact under `auto` too.
        censor_below: Speeds at or under this, an anemometer's start-up speed, are known only to
            lie there.
        censor_above: Speeds at or over this, where a sensor tops out, are known only to lie
            there.
        method: The estimator. By default lmoments for annual maxima, and mle for peaks.
        fixed: Parameters to hold at a value, such as {"threshold": 0}. They do not count as
            fitted.
        bootstrap: Replicates for calibrated p-values and intervals, such as 999.
        dependence: With "serial" the speeds are in time order, and uncertainty allows for
            autocorrelation.
        significance: The level at which a test rejects.
        confidence: The coverage of intervals.
        chi2_bins: Bins of the chi-squared test. By default 1 + log₂ n, or fewer so that each
            expects 5.
        plots: Adds the numbers behind the diagnostic plots to each fit.
        seed: Seeds the bootstrap. The same request always gives the same reply.
        return_periods: Years, each above 1. By default 10, 50 and 100.
        approach: "auto" takes annual maxima from ten complete years up, and otherwise storm
            peaks.
        distribution: For annual maxima gumbel (default) or gev; for peaks exponential or
            generalized_pareto.
        year_start: The month in which a year begins. Choose a calm month, so that no storm
            season is split.
        min_coverage: A year with valid speeds for less than this share of its time is left out.
        threshold: For peaks, the speed that a storm exceeds. By default 20 storms do, or four a
            year.
        separation: For peaks: two storms lie more than this many hours apart.
        averaging_time: The seconds over which each speed is a mean. It labels the levels, and
            changes no number.
        reference: A long record from nearby. The site's speeds are then predicted over its
            whole period.
        profile: Instead of `shear`: heights in metres, each with its speeds at the times of the
            record.
        histogram: Instead of `data`: a frequency table, fitted by the grouped likelihood.

    Returns:
        A dict of return_periods, levels, intervals, confidence, unit, height, averaging_time,
        approach, events, years, years_left_out, threshold, events_per_year, fit, plots, record,
        warnings, version. A level and an interval for each return period. An end that data
        cannot bound is null. The levels are means over `averaging_time` seconds at `height`
        metres, where those are known.

    Raises:
        InvalidInputError: A field is wrong, or the sample cannot be fitted.
        TooLargeError: The request is past a size limit.
        DeadlineError: `timeout` passed with nothing to return.

    Example:
        >>> import windfit
        >>> import numpy as np
        >>> days = np.arange("2001-01-01", "2021-01-01", dtype="datetime64[D]")
        >>> speeds = 12 * np.random.default_rng(0).weibull(2.5, len(days))  # synthetic
        >>> reply = windfit.extremes(speeds, time=days, return_periods=[50])
        >>> reply["approach"], len(reply["events"]), round(reply["levels"][0])
        ('annual_maxima', 20, 30)
    """

def report(
    data: ArrayLike | None = None,
    direction: ArrayLike | None = None,
    *,
    timeout: float | None = None,
    sectors: int = 12,
    sector_offset: float = 0.0,
    direction_missing_values: ArrayLike | None = None,
    site: Mapping[str, Any] | None = None,
    latitude: float | None = None,
    longitude: float | None = None,
    return_periods: ArrayLike | None = None,
    approach: Literal['auto', 'annual_maxima', 'peaks'] = 'auto',
    year_start: int = 1,
    min_coverage: float = 0.9,
    threshold: float | None = None,
    separation: float = 48.0,
    averaging_time: float | None = None,
    height: float | None = None,
    hub_height: float | None = None,
    shear: float | None = None,
    auto: bool = True,
    missing_values: ArrayLike | None = None,
    time: ArrayLike | Mapping[str, Any] | None = None,
    start: str | None = None,
    end: str | None = None,
    exclude: Sequence[Mapping[str, Any]] | None = None,
    also_exclude: Sequence[Mapping[str, Any]] | None = None,
    screen: bool | None = None,
    balance: Literal['months', 'none'] | None = None,
    weights: ArrayLike | None = None,
    group_by: Literal['year', 'month', 'year_month', 'season', 'hour'] | None = None,
    unit: Literal['m/s', 'km/h', 'knots', 'mph', 'km/day'] = 'm/s',
    air_density: float | Literal['auto'] = 1.225,
    power_curve: Mapping[str, Any] | None = None,
    resolution: float | Literal['auto'] | Literal['none'] | None = None,
    censor_below: float | None = None,
    censor_above: float | None = None,
    method: Literal['mle', 'msp', 'moments', 'wasp', 'least_squares', 'justus', 'energy_pattern_factor', 'lmoments'] = 'mle',
    fixed: Mapping[str, Any] | None = None,
    bootstrap: int = 0,
    dependence: Literal['none', 'serial'] = 'none',
    significance: float = 0.05,
    confidence: float = 0.95,
    chi2_bins: int | None = None,
    plots: bool = True,
    seed: int = 0,
    distributions: Sequence[str | Mapping[str, Any]] | None = None,
    rank_by: Literal['aic', 'aicc', 'bic', 'ks', 'ad', 'cvm', 'chi2', 'power_density_error', 'aep_error'] = 'aic',
    sector_distribution: str = 'weibull',
    sector_method: Literal['mle', 'msp', 'moments', 'wasp', 'least_squares', 'justus', 'energy_pattern_factor', 'lmoments'] | None = None,
    extremes_distribution: str | None = None,
    extremes_method: Literal['mle', 'msp', 'moments', 'wasp', 'least_squares', 'justus', 'energy_pattern_factor', 'lmoments'] | None = None,
    reference: Mapping[str, Any] | None = None,
    profile: Mapping[str, Any] | None = None,
    histogram: Mapping[str, Any] | None = None,
) -> str:
    """A report on a record, as one HTML file.

    Checks the record, and gives the wind at the site, the ranking of distributions, the months,
    hours and sectors, and the return levels. The file needs nothing else to be shown or
    printed, and states its inputs, steps, warnings and methods. `auto` is on by default. A part
    that the record cannot support says why.

    Args:
        data: The speeds, in `unit`. A null is counted as missing and left out, and a zero is a
            calm.
        direction: For each speed, the degrees clockwise from north that the wind comes from, or
            null.
        timeout: Seconds after which the work stops. The default is the server's deadline.
        sectors: The number of sectors.
        sector_offset: The centre of the first sector, in degrees clockwise from north.
        direction_missing_values: Codes that mean a missing or variable direction, such as [0]
            where north is 360.
        site: The name and position that head the report.
        latitude: Degrees north, to write into an export where `site` gives none.
        longitude: Degrees east, to write into an export where `site` gives none.
        return_periods: Years, each above 1. By default 10, 50 and 100.
        approach: "auto" takes annual maxima from ten complete years up, and otherwise storm
            peaks.
        year_start: The month in which a year begins. Choose a calm month, so that no storm
            season is split.
        min_coverage: A year with valid speeds for less than this share of its time is left out.
        threshold: For peaks, the speed that a storm exceeds. By default 20 storms do, or four a
            year.
        separation: For peaks: two storms lie more than this many hours apart.
        averaging_time: The seconds over which each speed is a mean. It labels the levels, and
            changes no number.
        height: The height of the speeds above the ground, in metres. A file's column may state
            it.
        hub_height: Carries the speeds from `height` to this height, in metres, by the power
            law.
        shear: The power law's exponent, such as 0.14. By default it is measured from other
            heights.
        auto: Does what a careful analyst would: `screen`, `resolution`, `dependence` and
            `balance`, each where it suits the record. A field that is given wins.
        missing_values: Codes that mean missing, such as [-999]. Any other negative value is
            refused.
        time: A stamp for each speed in ISO 8601, or {"start", "step"} with the step in seconds.
            A file or a pandas Series brings its own.
        start: Keeps the speeds from this stamp on, such as 2024-01-01.
        end: Keeps the speeds before this stamp. The stamp itself is not included.
        exclude: Periods to leave out, each with `start` and `end`.
        also_exclude: More periods to leave out, for use when `exclude` is a cleaning log.
        screen: Takes stuck runs as missing, keeps one of each set of copied rows, and leaves
            out extra reports between the regular ones.
        balance: With "months", each calendar month is weighted to its share of the year.
        weights: Instead of `balance`: a weight for each speed, on any scale.
        group_by: Also fits each year, month, year_month, season or hour of a dated record,
            under `groups`.
        unit: The unit of the speeds, if a file does not state it. Parameters and quantiles stay
            in it.
        air_density: The density of the air in kg/m³, or "auto" for that of a file's temperature
            and pressure.
        power_curve: Adds annual energy and the capacity factor to the wind figures.
        resolution: The step to which speeds were rounded, or "auto". By default they are taken
            as exact. With "none" they stay exact under `auto` too.
        censor_below: Speeds at or under this, an anemometer's start-up speed, are known only to
            lie there.
        censor_above: Speeds at or over this, where a sensor tops out, are known only to lie
            there.
        method: The estimator. GET /distributions lists those of each distribution.
        fixed: Parameters to hold at a value, such as {"threshold": 0}. They do not count as
            fitted.
        bootstrap: Replicates for calibrated p-values and intervals, such as 999.
        dependence: With "serial" the speeds are in time order, and uncertainty allows for
            autocorrelation.
        significance: The level at which a test rejects.
        confidence: The coverage of intervals.
        chi2_bins: Bins of the chi-squared test. By default 1 + log₂ n, or fewer so that each
            expects 5.
        plots: Changes nothing, because a report always has its plots.
        seed: Seeds the bootstrap. The same request always gives the same reply.
        distributions: Names, or objects with `distribution`, `method` and `fixed`. By default,
            nearly all.
        rank_by: A criterion, a test's statistic, or the size of an error in the wind figures.
            Shares without a sample size have no AIC, so for them aic means ks.
        sector_distribution: The distribution that is fitted in each sector.
        sector_method: The estimator in each sector. By default wasp for weibull, and otherwise
            mle.
        extremes_distribution: For annual maxima gumbel (default) or gev; for peaks exponential
            or generalized_pareto.
        extremes_method: The estimator of the return levels. By default lmoments for annual
            maxima, mle for peaks.
        reference: A long record from nearby. The site's speeds are then predicted over its
            whole period.
        profile: Instead of `shear`: heights in metres, each with its speeds at the times of the
            record.
        histogram: Instead of `data`: a frequency table, fitted by the grouped likelihood.

    Returns:
        A file is returned as its text, and its warnings as UserWarning.

    Raises:
        InvalidInputError: A field is wrong, or the sample cannot be fitted.
        TooLargeError: The request is past a size limit.
        DeadlineError: `timeout` passed with nothing to return.

    Example:
        >>> import windfit
        >>> import numpy as np
        >>> speeds = 8 * np.random.default_rng(0).weibull(2, 200)  # synthetic
        >>> windfit.report(speeds, distributions=["weibull", "rayleigh"])[:15]
        '<!doctype html>'
    """

def batch(
    series: Mapping[str, Any] | None = None,
    *,
    timeout: float | None = None,
    height: float | None = None,
    hub_height: float | None = None,
    shear: float | None = None,
    auto: bool = False,
    missing_values: ArrayLike | None = None,
    time: ArrayLike | Mapping[str, Any] | None = None,
    start: str | None = None,
    end: str | None = None,
    exclude: Sequence[Mapping[str, Any]] | None = None,
    also_exclude: Sequence[Mapping[str, Any]] | None = None,
    screen: bool | None = None,
    balance: Literal['months', 'none'] | None = None,
    weights: ArrayLike | None = None,
    unit: Literal['m/s', 'km/h', 'knots', 'mph', 'km/day'] = 'm/s',
    air_density: float | Literal['auto'] = 1.225,
    power_curve: Mapping[str, Any] | None = None,
    resolution: float | Literal['auto'] | Literal['none'] | None = None,
    censor_below: float | None = None,
    censor_above: float | None = None,
    method: Literal['mle', 'msp', 'moments', 'wasp', 'least_squares', 'justus', 'energy_pattern_factor', 'lmoments'] = 'mle',
    fixed: Mapping[str, Any] | None = None,
    bootstrap: int = 0,
    dependence: Literal['none', 'serial'] = 'none',
    significance: float = 0.05,
    confidence: float = 0.95,
    chi2_bins: int | None = None,
    plots: bool = False,
    seed: int = 0,
    distributions: Sequence[str | Mapping[str, Any]] | None = None,
    rank_by: Literal['aic', 'aicc', 'bic', 'ks', 'ad', 'cvm', 'chi2', 'power_density_error', 'aep_error'] = 'aic',
    reference: Mapping[str, Any] | None = None,
    profile: Mapping[str, Any] | None = None,
) -> BatchReply:
    """Compare many series.

    Runs one comparison on each named series. A series that fails is listed in `failed` and
    costs no other. As NDJSON, each series is sent as it ends: a line of `name` with `result` or
    `error`.

    Args:
        series: Each name with its speeds: years, heights or sites.
        timeout: Seconds after which the work stops. The default is the server's deadline.
        height: The height of the speeds above the ground, in metres. A file's column may state
            it.
        hub_height: Carries the speeds from `height` to this height, in metres, by the power
            law.
        shear: The power law's exponent, such as 0.14. By default it is measured from other
            heights.
        auto: Does what a careful analyst would: `screen`, `resolution`, `dependence` and
            `balance`, each where it suits the record. A field that is given wins.
        missing_values: Codes that mean missing, such as [-999]. Any other negative value is
            refused.
        time: A stamp for each speed in ISO 8601, or {"start", "step"} with the step in seconds.
            A file or a pandas Series brings its own.
        start: Keeps the speeds from this stamp on, such as 2024-01-01.
        end: Keeps the speeds before this stamp. The stamp itself is not included.
        exclude: Periods to leave out, each with `start` and `end`.
        also_exclude: More periods to leave out, for use when `exclude` is a cleaning log.
        screen: Takes stuck runs as missing, keeps one of each set of copied rows, and leaves
            out extra reports between the regular ones.
        balance: With "months", each calendar month is weighted to its share of the year.
        weights: Instead of `balance`: a weight for each speed, on any scale.
        unit: The unit of the speeds, if a file does not state it. Parameters and quantiles stay
            in it.
        air_density: The density of the air in kg/m³, or "auto" for that of a file's temperature
            and pressure.
        power_curve: Adds annual energy and the capacity factor to the wind figures.
        resolution: The step to which speeds were rounded, or "auto". By default they are taken
            as exact. With "none" they stay exact under `auto` too.
        censor_below: Speeds at or under this, an anemometer's start-up speed, are known only to
            lie there.
        censor_above: Speeds at or over this, where a sensor tops out, are known only to lie
            there.
        method: The estimator. GET /distributions lists those of each distribution.
        fixed: Parameters to hold at a value, such as {"threshold": 0}. They do not count as
            fitted.
        bootstrap: Replicates for calibrated p-values and intervals, such as 999.
        dependence: With "serial" the speeds are in time order, and uncertainty allows for
            autocorrelation.
        significance: The level at which a test rejects.
        confidence: The coverage of intervals.
        chi2_bins: Bins of the chi-squared test. By default 1 + log₂ n, or fewer so that each
            expects 5.
        plots: Adds the numbers behind the diagnostic plots to each fit.
        seed: Seeds the bootstrap. The same request always gives the same reply.
        distributions: Names, or objects with `distribution`, `method` and `fixed`. By default,
            nearly all.
        rank_by: A criterion, a test's statistic, or the size of an error in the wind figures.
            Shares without a sample size have no AIC, so for them aic means ks.
        reference: A long record from nearby. The site's speeds are then predicted over its
            whole period.
        profile: Instead of `shear`: heights in metres, each with its speeds at the times of the
            record.

    Returns:
        A dict of results, failed, version. Each series is in `results` or in `failed`, under
        its name.

    Raises:
        InvalidInputError: A field is wrong, or the sample cannot be fitted.
        TooLargeError: The request is past a size limit.
        DeadlineError: `timeout` passed with nothing to return.

    Example:
        >>> import windfit
        >>> years = {"2023": [3.1, 4.2, 5.0, 6.3, 7.7], "2024": [5, 5, 5]}
        >>> reply = windfit.batch(years, distributions=["weibull", "gamma"])
        >>> list(reply["results"]), reply["failed"]["2024"]["code"]
        (['2023'], 'constant_sample')
    """

def quantile(
    model: Mapping[str, Any] | ArrayLike | None = None,
    /,
    *,
    timeout: float | None = None,
    height: float | None = None,
    hub_height: float | None = None,
    shear: float | None = None,
    auto: bool = False,
    missing_values: ArrayLike | None = None,
    time: ArrayLike | Mapping[str, Any] | None = None,
    start: str | None = None,
    end: str | None = None,
    exclude: Sequence[Mapping[str, Any]] | None = None,
    also_exclude: Sequence[Mapping[str, Any]] | None = None,
    screen: bool | None = None,
    balance: Literal['months', 'none'] | None = None,
    weights: ArrayLike | None = None,
    unit: Literal['m/s', 'km/h', 'knots', 'mph', 'km/day'] = 'm/s',
    air_density: float | Literal['auto'] = 1.225,
    power_curve: Mapping[str, Any] | None = None,
    resolution: float | Literal['auto'] | Literal['none'] | None = None,
    censor_below: float | None = None,
    censor_above: float | None = None,
    method: Literal['mle', 'msp', 'moments', 'wasp', 'least_squares', 'justus', 'energy_pattern_factor', 'lmoments'] = 'mle',
    fixed: Mapping[str, Any] | None = None,
    bootstrap: int = 0,
    dependence: Literal['none', 'serial'] = 'none',
    significance: float = 0.05,
    confidence: float = 0.95,
    chi2_bins: int | None = None,
    plots: bool = False,
    seed: int = 0,
    distribution: str = 'weibull',
    probabilities: ArrayLike | None = None,
    return_periods: ArrayLike | None = None,
    events_per_year: float | None = None,
    reference: Mapping[str, Any] | None = None,
    profile: Mapping[str, Any] | None = None,
    data: ArrayLike | None = None,
    histogram: Mapping[str, Any] | None = None,
    parameters: Mapping[str, Any] | None = None,
    calm_fraction: float = 0.0,
) -> QuantileReply:
    """Quantiles and return levels.

    The speeds at `probabilities` or `return_periods`. Give a model (a whole fit reply will do),
    or a sample to fit on the spot, which adds `intervals` and the `fit`. For the return levels
    of a dated record, use /extremes.

    Args:
        model: A fit, or a dict with `distribution` and `parameters`. A keyword wins.
        timeout: Seconds after which the work stops. The default is the server's deadline.
        height: The height of the speeds above the ground, in metres. A file's column may state
            it.
        hub_height: Carries the speeds from `height` to this height, in metres, by the power
            law.
        shear: The power law's exponent, such as 0.14. By default it is measured from other
            heights.
        auto: Does what a careful analyst would: `screen`, `resolution`, `dependence` and
            `balance`, each where it suits the record. A field that is given wins.
        missing_values: Codes that mean missing, such as [-999]. Any other negative value is
            refused.
        time: A stamp for each speed in ISO 8601, or {"start", "step"} with the step in seconds.
            A file or a pandas Series brings its own.
        start: Keeps the speeds from this stamp on, such as 2024-01-01.
        end: Keeps the speeds before this stamp. The stamp itself is not included.
        exclude: Periods to leave out, each with `start` and `end`.
        also_exclude: More periods to leave out, for use when `exclude` is a cleaning log.
        screen: Takes stuck runs as missing, keeps one of each set of copied rows, and leaves
            out extra reports between the regular ones.
        balance: With "months", each calendar month is weighted to its share of the year.
        weights: Instead of `balance`: a weight for each speed, on any scale.
        unit: The unit of the speeds, if a file does not state it. Parameters and quantiles stay
            in it.
        air_density: The density of the air in kg/m³, or "auto" for that of a file's temperature
            and pressure.
        power_curve: Adds annual energy and the capacity factor to the wind figures.
        resolution: The step to which speeds were rounded, or "auto". By default they are taken
            as exact. With "none" they stay exact under `auto` too.
        censor_below: Speeds at or under this, an anemometer's start-up speed, are known only to
            lie there.
        censor_above: Speeds at or over this, where a sensor tops out, are known only to lie
            there.
        method: The estimator. GET /distributions lists those of each distribution.
        fixed: Parameters to hold at a value, such as {"threshold": 0}. They do not count as
            fitted.
        bootstrap: Replicates for calibrated p-values and intervals, such as 999.
        dependence: With "serial" the speeds are in time order, and uncertainty allows for
            autocorrelation.
        significance: The level at which a test rejects.
        confidence: The coverage of intervals.
        chi2_bins: Bins of the chi-squared test. By default 1 + log₂ n, or fewer so that each
            expects 5.
        plots: Adds the numbers behind the diagnostic plots to each fit.
        seed: Seeds the bootstrap. The same request always gives the same reply.
        distribution: A name or alias from GET /distributions.
        probabilities: Probabilities of not exceeding, from 0 to 1.
        return_periods: Instead of `probabilities`: years, each above 1.
        events_per_year: Independent speeds a year: 1 for annual maxima, usually 23037 for ten-
            minute means. Required with `return_periods`, but for gumbel and gev, where it
            defaults to 1.
        reference: A long record from nearby. The site's speeds are then predicted over its
            whole period.
        profile: Instead of `shear`: heights in metres, each with its speeds at the times of the
            record.
        data: The speeds, in `unit`. A null is counted as missing and left out, and a zero is a
            calm.
        histogram: Instead of `data`: a frequency table, fitted by the grouped likelihood.
        parameters: Instead of a sample: every parameter of the `distribution`, by name.
        calm_fraction: With `parameters`, the probability of a speed of exactly zero.

    Returns:
        A dict of quantiles, intervals, unit, events_per_year, fit, record, long_term, warnings,
        version. Speeds in the order asked for. From a sample there are `intervals` and the
        `fit` too. The upper end of an interval is null where the data cannot bound it.

    Raises:
        InvalidInputError: A field is wrong, or the sample cannot be fitted.
        TooLargeError: The request is past a size limit.
        DeadlineError: `timeout` passed with nothing to return.

    Example:
        >>> import windfit
        >>> model = {"distribution": "weibull", "parameters": {"shape": 2, "scale": 8}}
        >>> [round(each, 2) for each in windfit.quantile(model, probabilities=[0.5])["quantiles"]]
        [6.66]
    """

def simulate(
    model: Mapping[str, Any] | None = None,
    /,
    *,
    timeout: float | None = None,
    distribution: str | None = None,
    parameters: Mapping[str, Any] | None = None,
    calm_fraction: float = 0.0,
    unit: Literal['m/s', 'km/h', 'knots', 'mph', 'km/day'] = 'm/s',
    n: int | None = None,
    seed: int | None = None,
    autocorrelation: float = 0.0,
) -> SimulateReply:
    """Draw speeds from a model.

    Draws `n` speeds, calms included, independent or with a lag-1 `autocorrelation`. As CSV, the
    reply is one column, `speed`, and the seed is in the `X-Seed` header.

    Args:
        model: A fit, or a dict with `distribution` and `parameters`. A keyword wins.
        timeout: Seconds after which the work stops. The default is the server's deadline.
        distribution: A name or alias from GET /distributions.
        parameters: Every parameter of the distribution, by name.
        calm_fraction: The probability of a speed of exactly zero.
        unit: The unit of the model's speeds.
        n: The number of speeds.
        seed: The same seed gives the same speeds. By default a fresh one is drawn, and
            returned.
        autocorrelation: The correlation of each speed with the next.

    Returns:
        A dict of values, seed, unit, version. The speeds, and the `seed` that gives them again.

    Raises:
        InvalidInputError: A field is wrong, or the sample cannot be fitted.
        TooLargeError: The request is past a size limit.
        DeadlineError: `timeout` passed with nothing to return.

    Example:
        >>> import windfit
        >>> model = {"distribution": "weibull", "parameters": {"shape": 2, "scale": 8}}
        >>> len(windfit.simulate(model, n=8760, autocorrelation=0.9, seed=1)["values"])
        8760
    """

def describe(
    model: Mapping[str, Any] | None = None,
    /,
    *,
    timeout: float | None = None,
    distribution: str | None = None,
    parameters: Mapping[str, Any] | None = None,
    calm_fraction: float = 0.0,
    unit: Literal['m/s', 'km/h', 'knots', 'mph', 'km/day'] = 'm/s',
    air_density: float | Literal['auto'] = 1.225,
    power_curve: Mapping[str, Any] | None = None,
    points: ArrayLike | None = None,
    orders: int = 4,
    mgf_at: ArrayLike | None = None,
    order_statistic: Mapping[str, Any] | None = None,
) -> DescribeReply:
    """Moments, curves and wind figures of a model.

    The properties of a model, and its density, CDF, survival and hazard at `points`. A figure
    that does not exist is null, and a warning says why.

    Args:
        model: A fit, or a dict with `distribution` and `parameters`. A keyword wins.
        timeout: Seconds after which the work stops. The default is the server's deadline.
        distribution: A name or alias from GET /distributions.
        parameters: Every parameter of the distribution, by name.
        calm_fraction: The probability of a speed of exactly zero.
        unit: The unit of the speeds, if a file does not state it. Parameters and quantiles stay
            in it.
        air_density: The density of the air in kg/m³, or "auto" for that of a file's temperature
            and pressure.
        power_curve: Adds annual energy and the capacity factor to the wind figures.
        points: Speeds at which to give the density, CDF, survival and hazard.
        orders: The highest order of the moments and cumulants.
        mgf_at: Values of t at which to give the moment generating function.
        order_statistic: Adds this order statistic's density at `points`.

    Returns:
        A dict of distribution, unit, support, mean, variance, skewness, excess_kurtosis,
        median, mode, raw_moments, central_moments, cumulants, bowley_skewness, moors_kurtosis,
        mgf, wind, pdf, cdf, sf, hazard, order_statistic_pdf, warnings, version. A figure that
        does not exist is null, as is an open end of `support`. Lists of moments start at order
        1, `mgf` follows `mgf_at`, and the curves follow `points`.

    Raises:
        InvalidInputError: A field is wrong, or the sample cannot be fitted.
        TooLargeError: The request is past a size limit.
        DeadlineError: `timeout` passed with nothing to return.

    Example:
        >>> import windfit
        >>> model = {"distribution": "weibull", "parameters": {"shape": 2, "scale": 8}}
        >>> round(windfit.describe(model)["wind"]["power_density"])
        417
    """

def study(
    model: Mapping[str, Any] | None = None,
    /,
    *,
    timeout: float | None = None,
    distribution: str | None = None,
    parameters: Mapping[str, Any] | None = None,
    calm_fraction: float = 0.0,
    unit: Literal['m/s', 'km/h', 'knots', 'mph', 'km/day'] = 'm/s',
    n: int | None = None,
    replicates: int = 1000,
    methods: Sequence[Literal['mle', 'msp', 'moments', 'wasp', 'least_squares', 'justus', 'energy_pattern_factor', 'lmoments']] = ['mle'],
    fixed: Mapping[str, Any] | None = None,
    seed: int = 0,
) -> StudyReply:
    """Bias and error of estimation methods.

    Draws `replicates` samples of `n` speeds from a model and fits each by every one of
    `methods`. Fits that fail or end on an edge are counted.

    Args:
        model: A fit, or a dict with `distribution` and `parameters`. A keyword wins.
        timeout: Seconds after which the work stops. The default is the server's deadline.
        distribution: A name or alias from GET /distributions.
        parameters: Every parameter of the distribution, by name.
        calm_fraction: The probability of a speed of exactly zero.
        unit: The unit of the model's speeds.
        n: The size of each sample.
        replicates: The number of samples.
        methods: The estimators. Each is given the same samples.
        fixed: Parameters that every fit holds at a value.
        seed: The same request always gives the same reply.

    Returns:
        A dict of distribution, n, replicates, seed, methods, warnings, version. `replicates` is
        the number that were run, which a deadline can cut short.

    Raises:
        InvalidInputError: A field is wrong, or the sample cannot be fitted.
        TooLargeError: The request is past a size limit.
        DeadlineError: `timeout` passed with nothing to return.

    Example:
        >>> import windfit
        >>> model = {"distribution": "weibull", "parameters": {"shape": 2, "scale": 8}}
        >>> reply = windfit.study(model, n=25, replicates=200)
        >>> reply["methods"]["mle"]["parameters"]["shape"]["bias"] > 0
        True
    """
