"""What people wait for beside the fits: a file's reading, a bootstrap, a picture and a command."""

import compileall
import gzip
import io
import json
import subprocess
import sys
from collections.abc import Callable
from functools import partial

import httpx
import numpy as np
import pandas as pd

from benchmarks.serving.traffic import Call, connect, exchange, posted
from benchmarks.speed.measuring import median_seconds, middle_round, over_http
from tests.records import ROOT, SHARED
from tests.serving import Server, running_server

EXAMPLES = ROOT / "examples"
SPEEDS = json.loads((EXAMPLES / "published_72.json").read_text())["data"]
MAST_COLUMNS = ["Timestamp", "Spd80mN", "Dir78mS"]


def mast() -> bytes:
    """The real mast, or a synthetic one of its size."""
    if (real := SHARED / "data" / "mast_full.csv.gz").exists():
        return gzip.decompress(real.read_bytes())
    values = 8 * np.random.default_rng(1).weibull(2, (95_000, 29)).round(3)
    frame = pd.DataFrame(values, columns=[*MAST_COLUMNS[1:], *(f"T{n}" for n in range(27))])
    frame.index = pd.date_range("2016-01-01", periods=len(frame), freq="10min", name="Timestamp")
    return frame.to_csv(float_format="%.3f").encode()


def row(work: str, peer: str, rounds: int, *sides: Callable[[], float]) -> None:
    (ours, theirs), ratios = middle_round(
        lambda: [side() for side in sides], lambda pair: pair[1] / pair[0], rounds
    )
    print(f"| {work} | {peer} | {1000 * ours:,.0f} | {1000 * theirs:,.0f} | {ratios} |", flush=True)


def reading(server: Server) -> None:
    content = mast()
    form = httpx.Request("POST", server.url, data={"column": "Spd80mN"}, files={"file": content})
    headers = {"Content-Type": form.headers["content-type"]}
    call = Call("mast", "/fit/file", form.read(), headers=headers)

    def with_pandas() -> pd.DataFrame:
        return pd.read_csv(io.BytesIO(content), usecols=MAST_COLUMNS, parse_dates=["Timestamp"])

    work = f"`/fit/file`, one column of {len(content) / 1e6:.0f} MB, with times and checks"
    sides = lambda: over_http(server, call)[0], lambda: median_seconds(with_pandas)[0]
    row(work, "pandas' `read_csv` of three columns", 7, *sides)


def answering(server: Server, call: Call) -> float:
    with connect(server) as connection:
        seconds, (status, body) = median_seconds(partial(exchange, connection, call))
    assert status == 200, body[:500]
    return seconds


def command(python: str) -> float:
    arguments = [python, "-m", "windfit", "fit", str(EXAMPLES / "published_72.txt")]
    return median_seconds(partial(subprocess.run, arguments, check=True, capture_output=True), 3)[0]


def main(release: str) -> None:
    """`release` is the Python of an environment in which release 0.2.0 is installed."""
    # pip compiled the release when it installed it, and may not have compiled this checkout.
    compileall.compile_dir(ROOT / "service", quiet=1)
    bootstrap = posted("bootstrap", "/compare", data=SPEEDS, bootstrap=199)
    body = posted("picture", "/compare", data=SPEEDS).body
    picture = Call("picture", "/compare", body, headers={"Accept": "image/png"})
    print("| Work | Against | Ours, ms | Theirs, ms | Times faster (range) |")
    print("|---|---|--:|--:|--:|")
    old_command = (release, "-m", "windfit", "serve")
    with running_server() as new, running_server(command=old_command) as old:
        reading(new)
        for work, call, rounds in (
            ("`/compare` of 72 speeds with 199 replicates", bootstrap, 3),
            ("`/compare` of 72 speeds as a PNG", picture, 7),
        ):
            row(work, "0.2.0", rounds, *(partial(answering, each, call) for each in (new, old)))
    sides = (partial(command, python) for python in (sys.executable, release))
    row("`windfit fit` on 72 speeds", "0.2.0", 5, *sides)
