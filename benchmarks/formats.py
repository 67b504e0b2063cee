"""CPU time and memory to read forty synthetic years of hours from each container.

python -m benchmarks.formats [--quick]
"""

import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import polars as pl

from tests.files import upload
from tests.formats.writers import classic, netcdf4

PLACE = {"latitude": 55.5, "longitude": 7.75}


def files(years: int) -> dict[str, bytes]:
    hours = np.arange(years * 8766)
    stamps = np.datetime64("1985-01-01", "ms") + hours * np.timedelta64(1, "h")
    random = np.random.default_rng(1)
    speeds = np.round(8 * random.weibull(2, hours.size), 1)
    directions = random.integers(1, 361, hours.size)
    field = random.normal(0, 6, (hours.size, 2, 2)).astype("f4")
    grid = {
        "time": ("time", hours, {"units": "hours since 1985-01-01"}),
        "latitude": ("latitude", [55.75, 55.5], {}),
        "longitude": ("longitude", [7.75, 8.0], {}),
        **{name: ("time latitude longitude", field, {"units": "m/s"}) for name in ("u100", "v100")},
    }
    frame = pl.DataFrame({"time": stamps, "wind_speed": speeds, "wind_direction": directions})
    spelled = frame.with_columns(pl.col("time").dt.strftime("%Y-%m-%dT%H:%M"))
    winds = [f"{d:03},1,N,{round(10 * v):04},1" for v, d in zip(speeds, directions, strict=True)]
    days = speeds[: hours.size // 24 * 24].reshape(-1, 24)
    across = {f"{hour:02}:00": days[:, hour] for hour in range(24)}
    dates = pl.Series(stamps[::24][: len(days)]).dt.date()
    with tempfile.TemporaryFile() as parquet:
        frame.write_parquet(parquet)
        parquet.seek(0)
        return {
            "CSV, to compare": spelled.write_csv().encode(),
            "NetCDF classic": classic(**grid),
            "NetCDF-4": netcdf4(**grid),
            "Parquet": parquet.read(),
            "JSON columns": json.dumps({"hourly": spelled.to_dict(as_series=False)}).encode(),
            "JSON rows": spelled.write_json().encode(),
            "ISD": pl.DataFrame({"DATE": spelled["time"], "WND": winds}).write_csv().encode(),
            "hours across": pl.DataFrame({"Date": dates, **across}).write_csv().encode(),
        }


def measure(path: str) -> None:
    """Runs in a process of its own, so that the peak memory is that of one file."""
    content = Path(path).read_bytes()
    upload("speed\n1\n2\n3\n")
    before, start = peak_mib(), time.process_time()
    upload(content, **PLACE)
    print(f"{time.process_time() - start:.1f} | {peak_mib() - before:.0f} |")


def peak_mib() -> float:
    """Linux only. `ru_maxrss` would start from the peak of the parent process."""
    status = Path("/proc/self/status").read_text()
    return int(status.split("VmHWM:")[1].split()[0]) / 1024


def main() -> None:
    print("| Form | MiB | CPU, s | Added memory, MiB |\n|---|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        for name, content in files(1 if "--quick" in sys.argv else 40).items():
            (path := Path(folder) / "file").write_bytes(content)
            print(f"| {name} | {len(content) / 2**20:.0f} | ", end="", flush=True)
            subprocess.run([sys.executable, "-m", __spec__.name, "--file", path], check=True)


if __name__ == "__main__":
    measure(sys.argv[2]) if "--file" in sys.argv else main()
