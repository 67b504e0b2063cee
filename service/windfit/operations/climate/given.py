"""The reply for a climate that a file gives as sector Weibulls, so that nothing is fitted."""

from dataclasses import replace

from windfit.families.model import Model
from windfit.formats.exports.export import Export
from windfit.operations.climate.exports import export_model
from windfit.operations.climate.labels import label_site
from windfit.operations.climate.options import ClimateOptions
from windfit.operations.climate.reply import GIVEN, ClimateReply, Sector, rose_of
from windfit.operations.record.dataset import Dataset
from windfit.operations.record.steps import Context
from windfit.operations.schemas.replies import FitReply, GofTest, warnings_of
from windfit.version import __version__
from windfit.wind.binning import ROSE_EDGES
from windfit.wind.climate import Climate, mixed_figures
from windfit.wind.conditions import Conditions
from windfit.wind.figures import wind_figures


def given_climate(
    climate: Climate, dataset: Dataset, options: ClimateOptions
) -> ClimateReply | Export:
    context = Context(dataset.notices, dataset.source)
    if options.format != "json":
        site, notices = label_site(options, dataset, climate.site.height)
        return context.annotate_export(export_model(replace(climate, site=site), options, notices))
    conditions = options.conditions()
    wind, notices = mixed_figures(climate, conditions, None)
    sectors: list[Sector] = [
        {
            "center": center,
            "frequency": frequency,
            "n": None,
            "fit": _as_fit(model, GIVEN, conditions) if frequency else None,
        }
        for center, frequency, model in zip(
            climate.centers.tolist(), climate.frequencies.tolist(), climate.models, strict=True
        )
    ]
    overall = _as_fit(climate.combined_weibull(), "wasp", conditions)
    overall["sample"]["mean"] = wind["mean_speed"]
    reply: ClimateReply = {
        "sectors": sectors,
        "all_sectors": overall,
        "wind": wind,
        "warnings": warnings_of(notices),
    }
    if options.plots:
        reply["plots"] = rose_of(climate.shares(ROSE_EDGES))
    return context.annotate(reply)


def _as_fit(model: Model, method: str, conditions: Conditions) -> FitReply:
    """The shape of a fit, so that clients read it as usual. What needs a sample is null."""
    wind, notices = wind_figures(model, conditions)
    no_test: GofTest = {"statistic": None, "p_value": None}
    return {
        "distribution": model.distribution.family.name,
        "method": method,
        "status": "converged",
        "parameters": model.distribution.parameters,
        "calm_fraction": model.calm_fraction,
        "unit": "m/s",
        "log_likelihood": None,
        "criteria": {"n_parameters": 0, "aic": None, "aicc": None, "bic": None},
        "gof": {
            "p_value_method": "classical",
            "accepted": None,
            "r2": None,
            "rmse": None,
            "ks": {**no_test},
            "ad": {**no_test},
            "cvm": {**no_test},
            "chi2": {**no_test, "bins": None, "dof": None},
        },
        "uncertainty": None,
        "wind": wind,
        "warnings": warnings_of(notices),
        "version": __version__,
        "sample": {
            "n": None,
            "missing": 0,
            "calms": 0,
            "distinct": 0,
            "min": 0.0,
            "median": None,
            "mean": wind["mean_speed"],
            "max": None,
            "std": None,
            "skewness": None,
            "excess_kurtosis": None,
            "resolution": None,
            "effective_n": None,
        },
    }
