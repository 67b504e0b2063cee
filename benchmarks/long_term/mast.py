"""Trains on twelve months of the real mast, and predicts the hours that were held out."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

import windfit
from benchmarks.long_term import peers
from tests.records import ROOT, SHARED
from windfit.arrays import Array
from windfit.records.record import Record
from windfit.records.site.long_term import correct_to_long_term

MAST, LOG = SHARED / "data/mast_full.csv.gz", SHARED / "data/mast_full_cleaning_log.csv"
REFERENCE = SHARED / "data/merra2_50m_hourly.csv"
CURVES = {
    "IEA 15 MW": SHARED / "data/powercurve_iea15mw.csv",
    "V82": SHARED / "data/powercurve_v82.csv",
    "example": ROOT / "examples/power_curve.csv",
}
CUPS = {"Spd80mN": 80, "Spd60mN": 60, "Spd40mN": 40}
FIGURES = ("Mean speed", *(f"Energy, {name}" for name in CURVES), "k by `wasp`", "k by `mle`")


def _cleaned_speeds(column: str) -> pd.Series:
    speeds = pd.read_csv(MAST, index_col=0, parse_dates=True)[column]
    for sensor, start, stop, _ in pd.read_csv(LOG).itertuples(index=False):
        if sensor == "All" or column.startswith(sensor):
            speeds[(speeds.index >= start) & (speeds.index < stop)] = np.nan
    return speeds


def _hourly(speeds: pd.Series) -> pd.Series:
    hours = speeds.resample("1h")
    return hours.mean()[hours.count() == 6]


def _record(speeds: pd.Series, directions: Array | None = None) -> Record:
    return Record(speeds.to_numpy(), speeds.index.to_numpy("datetime64[ms]"), directions)


def _figures(speeds: Array, curves: list[Array]) -> Array:
    powers = [np.interp(speeds, *curve.T, left=0, right=0).mean() for curve in curves]
    shapes = [windfit.fit(speeds, method=each)["parameters"]["shape"] for each in ("wasp", "mle")]
    return np.array([speeds.mean(), *powers, *shapes])


def _predictions(
    training: pd.Series, reference: pd.DataFrame, tried: pd.Index
) -> Iterator[tuple[str, Array]]:
    rows = reference.index.get_indexer(tried)
    long = _record(reference["speed"], reference["direction"].to_numpy(float))
    yield "windfit", correct_to_long_term(_record(training), long)[0].speeds[rows]
    if peers.INSTALLED:
        yield "windkit", peers.windkit_speeds(_hourly(training), reference)[rows]
    yield "no correction", _hourly(training).to_numpy()


def held_out_errors() -> dict[str, Array]:
    """For each method, the relative errors of FIGURES, with a row for each training year."""
    speeds = _cleaned_speeds("Spd80mN")
    reference = pd.read_csv(REFERENCE, index_col=0, parse_dates=True).iloc[:, :2]
    reference.columns = ["speed", "direction"]
    curves = [
        pd.read_csv(path, comment="#").iloc[:, :2].to_numpy(float) for path in CURVES.values()
    ]
    measured = _hourly(speeds).loc[: reference.index[-1]]
    year = pd.DateOffset(years=1)
    last_start = measured.index[-1] + pd.Timedelta("1h") - year
    errors: dict[str, list[Array]] = {}
    for start in pd.date_range(measured.index[0].normalize(), last_start, freq="MS"):
        training = speeds[(speeds.index >= start) & (speeds.index < start + year)]
        tried = measured[(measured.index < start) | (measured.index >= start + year)]
        truth = _figures(tried.to_numpy(), curves)
        for method, predicted in _predictions(training, reference, tried.index):
            errors.setdefault(method, []).append(_figures(predicted, curves) / truth - 1)
    return {method: np.array(rows) for method, rows in errors.items()}
