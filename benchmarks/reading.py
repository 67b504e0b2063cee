"""Time and memory of reading a synthetic mast file of 30 columns: python -m benchmarks.reading"""

import argparse
import gzip
import io
import resource
import statistics
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd
import polars as pl

from windfit.limits import Limits
from windfit.operations.registry import ENDPOINTS
from windfit.workers.inline import run_inline
from windfit.workers.memory import keep_freed_memory

ROWS_A_YEAR = 52_560
FORMS = ("commas", "semicolons", "quoted", "spaces", "gzip", "xlsx")
FIELDS = {"column": "Spd20m", "direction_column": "Dir20m"}


def mast(years: int) -> pl.DataFrame:
    random, rows = np.random.default_rng(1), years * ROWS_A_YEAR
    times = np.datetime64("2010-01-01T00:00") + np.arange(rows) * np.timedelta64(10, "m")
    columns = {"Timestamp": times.astype(str), "Temperature": random.normal(9, 6, rows).round(1)}
    for height in range(20, 160, 20):
        speeds = 8 * random.weibull(2, rows)
        columns[f"Spd{height}m"] = speeds.round(3)
        columns[f"Spd{height}mStd"] = (0.1 * speeds).round(3)
        columns[f"Spd{height}mMax"] = (1.4 * speeds).round(2)
        columns[f"Dir{height}m"] = random.uniform(0, 360, rows).round(1)
    return pl.DataFrame(columns)


def write(path: Path, form: str, years: int) -> None:
    table = mast(years)
    if form == "xlsx":
        import openpyxl

        book = openpyxl.Workbook(write_only=True)
        sheet = book.create_sheet()
        for row in (table.columns, *table.iter_rows()):
            sheet.append(row)
        book.save(path)
        return
    text = (
        table.write_csv(
            separator={"semicolons": ";", "spaces": "|"}.get(form, ","),
            decimal_comma=form == "semicolons",
            quote_style="always" if form == "quoted" else "never",
        )
        .replace("|", "  ")
        .encode()
    )
    path.write_bytes(gzip.compress(text, 1) if form == "gzip" else text)


def measure(path: Path, repeats: int) -> tuple[float, float, float]:
    """Seconds to read two columns, MiB that this adds to the peak, and seconds to inspect all."""
    content, limits = path.read_bytes(), Limits()
    ENDPOINTS["/inspect"].read({"file": b"speed\n1\n2\n"}, limits)
    before = _peak_mib()

    def seconds(route: str, fields: dict[str, str]) -> float:
        started = time.process_time()
        ENDPOINTS[route].read({"file": content, **fields}, limits)
        return time.process_time() - started

    first = seconds("/climate/file", FIELDS)
    memory = _peak_mib() - before
    reading = statistics.median(
        [first, *(seconds("/climate/file", FIELDS) for _ in range(repeats - 1))]
    )
    return reading, memory, statistics.median(seconds("/inspect", {}) for _ in range(repeats))


def against_pandas(content: bytes, repeats: int) -> tuple[float, float]:
    """Seconds for a whole fit of one column with its times, and for pandas to read three."""
    # A worker of the server has this setting.
    keep_freed_memory(block=None, total=2**30)
    names = pd.read_csv(io.BytesIO(content), nrows=0).columns
    speed, direction = (next(n for n in names if n.startswith(each)) for each in ("Spd", "Dir"))
    endpoint = ENDPOINTS["/fit/file"]

    def ours() -> None:
        run_inline(endpoint.plan(endpoint.read({"file": content, "column": speed}, Limits())))

    def theirs() -> None:
        columns = [names[0], speed, direction]
        pd.read_csv(io.BytesIO(content), usecols=columns, parse_dates=columns[:1])

    seconds: dict[object, list[float]] = {ours: [], theirs: []}
    for _ in range(1 + 3 * repeats):
        for work, taken in seconds.items():
            started = time.process_time()
            work()
            taken.append(time.process_time() - started)
    return statistics.median(seconds[ours][1:]), statistics.median(seconds[theirs][1:])


def _peak_mib() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--forms", nargs="+", default=FORMS, choices=FORMS)
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--quick", action="store_true", help="only the comparison with pandas")
    parser.add_argument(
        "--mast", type=Path, help="a real file for that comparison, with columns Spd… and Dir…"
    )
    arguments = parser.parse_args()
    content = arguments.mast.read_bytes() if arguments.mast else mast(2).write_csv().encode()
    content = gzip.decompress(content) if content.startswith(b"\x1f\x8b") else content
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        ours, theirs = pool.submit(against_pandas, content, arguments.repeats).result()
    print(
        f"A fit of one column of {len(content) / 1e6:.0f} MB takes {1000 * ours:.0f} ms, and "
        f"pandas reads three in {1000 * theirs:.0f} ms: {ours / theirs:.1f} times as long.\n"
    )
    if arguments.quick:
        return
    print("| Form | Years | MiB | Read, s | Added memory, MiB | Inspect, s |")
    print("|---|--:|--:|--:|--:|--:|")
    # Each step has a process of its own, so that its peak of memory is its own.
    with (
        TemporaryDirectory() as folder,
        ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool,
    ):
        for form in arguments.forms:
            for years in (1, 10) if form in ("commas", "quoted") else (1,):
                path = Path(folder, "mast")
                pool.submit(write, path, form, years).result()
                reading, memory, inspecting = pool.submit(measure, path, arguments.repeats).result()
                size = path.stat().st_size / 2**20
                print(
                    f"| {form} | {years} | {size:.0f} | {reading:.2f} | {memory:.0f} "
                    f"| {inspecting:.2f} |",
                    flush=True,
                )


if __name__ == "__main__":
    main()
