"""Writes the synthetic mast, its cleaning log and its long reference into this folder.

Run `python examples/make_site.py`. The seed is fixed, so every run gives the same rows.
"""

import gzip
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy import signal, special

Array = NDArray[np.float64]
Times = NDArray[np.datetime64]

FOLDER = Path(__file__).parent
SEED = 18
REFERENCE_PERIOD = ("2011-01-01", "2026-01-01")
MAST_PERIOD = ("2024-09-01", "2025-11-01")
LOGGER_OFF = ("2025-04-07T09", "2025-04-19T14")
DEAD_CUP = ("2025-07-10T03", "2025-07-16T11")
ICING = (("2025-01-12T22", "2025-01-14T10"), ("2025-02-03T01", "2025-02-03T19"))


def correlated_noise(rng: np.random.Generator, size: int, hours: float) -> Array:
    """Standard normal values whose correlation falls to 1/e in so many hours."""
    kept = np.exp(-1 / hours)
    shocks = rng.standard_normal(size) * np.sqrt(1 - kept**2)
    return np.asarray(signal.lfilter([1.0], [1.0, -kept], shocks))


def during(times: Times, period: tuple[str, str]) -> NDArray[np.bool_]:
    return (times >= np.datetime64(period[0])) & (times < np.datetime64(period[1]))


def cycles(times: Times) -> tuple[Array, Array]:
    """Cosines that are highest in the middle of January, and at 14:00."""
    hours = (times - np.datetime64("2011-01-15T14")) / np.timedelta64(1, "h")
    return np.cos(2 * np.pi * hours / 8766), np.cos(2 * np.pi * hours / 24)


def weibull_speeds(scores: Array, shape: float) -> Array:
    return np.asarray((-special.log_ndtr(-scores)) ** (1 / shape))


def table(comment: str, times: Times, columns: dict[str, tuple[Array, int]]) -> str:
    """Each column comes with its number of decimals."""
    stamps = np.char.replace(np.datetime_as_string(times, "m"), "T", " ")
    cells = [np.char.mod(f"%.{decimals}f", values) for values, decimals in columns.values()]
    rows = map(",".join, zip(stamps, *cells, strict=True))
    return "\n".join([f"# {comment}", ",".join(["Timestamp", *columns]), *rows, ""])


def mast_table(rng: np.random.Generator, times: Times, upper: Array, direction: Array) -> str:
    n = times.size
    winter, afternoon = cycles(times)
    shear = 0.18 - 0.05 * afternoon + 0.03 * correlated_noise(rng, n, 6)
    lower = upper * (40 / 80) ** shear
    temperature = 9 - 8 * winter + 3 * afternoon + 2.5 * correlated_noise(rng, n, 60)
    pressure = 985 + 9 * correlated_noise(rng, n, 80)
    for period in ICING:
        iced = during(times, period)
        upper[iced] *= 0.3
        lower[iced] *= 0.3
        temperature[iced] = -1 - np.abs(temperature[iced]) / 3
    upper[during(times, DEAD_CUP)] = 0.0
    kept = ~during(times, LOGGER_OFF)
    columns = {
        "Speed 80 m [m/s]": (upper[kept], 2),
        "Speed 40 m [m/s]": (lower[kept], 2),
        "Direction 78 m [deg]": (np.round(direction[kept]) % 360, 0),
        "Temperature 2 m [C]": (temperature[kept], 1),
        "Pressure 2 m [hPa]": (pressure[kept], 0),
    }
    comment = "Synthetic data: 14 made-up months of hourly means. No such mast exists."
    return table(comment, times[kept], columns)


def cleaning_log() -> str:
    rows = [f"Speed,{start}:00,{stop}:00,Icing".replace("T", " ") for start, stop in ICING]
    return "\n".join(["Sensor,Start,Stop,Reason", *rows, ""])


def main() -> None:
    rng = np.random.default_rng(SEED)
    times = np.arange(*REFERENCE_PERIOD, dtype="datetime64[h]")
    n = times.size
    winter, afternoon = cycles(times)
    weather = 0.97 * correlated_noise(rng, n, 20) + 0.243 * correlated_noise(rng, n, 3000)
    east, north = correlated_noise(rng, n, 30) - 0.6, correlated_noise(rng, n, 30) - 0.3
    direction = np.degrees(np.arctan2(east, north))
    regional = (1 + 0.14 * winter) * (1 + 0.08 * np.cos(np.radians(direction - 245)))
    reference = 7.0 * weibull_speeds(weather, 2.3) * regional * (1 + 0.04 * afternoon)

    local = 0.92 * weather + 0.392 * correlated_noise(rng, n, 5)
    terrain = 1 + 0.07 * np.cos(np.radians(2 * (direction - 270)))
    upper = 7.7 * weibull_speeds(local, 2.15) * regional * terrain * (1 + 0.06 * afternoon)
    vane = direction + 8 + 9 * correlated_noise(rng, n, 3)

    measured = during(times, MAST_PERIOD)
    mast = mast_table(rng, times[measured], upper[measured], vane[measured])
    (FOLDER / "site.csv").write_text(mast)
    (FOLDER / "site_cleaning_log.csv").write_text(cleaning_log())
    columns = {
        "Speed 50 m [m/s]": (reference, 2),
        "Direction 50 m [deg]": (np.round(direction) % 360, 0),
    }
    text = table("Synthetic data: 15 made-up years of hourly means near the mast.", times, columns)
    (FOLDER / "reference.csv.gz").write_bytes(gzip.compress(text.encode(), mtime=0))
    print(f"The true mean speed at 80 m over the 15 years is {upper.mean():.2f} m/s.")


if __name__ == "__main__":
    main()
