"""Times the whole site in one request against brightwind and windkit, and the growth with size."""

from collections.abc import Iterator
from functools import partial

import numpy as np

import windfit
from benchmarks.long_term import peers
from benchmarks.long_term.mast import CUPS, LOG, MAST, REFERENCE
from benchmarks.speed.measuring import median_seconds, middle_round
from tests.site_pairs import HOUR, YEAR, noisy_site, reference_record
from windfit.limits import Limits
from windfit.operations.registry import ENDPOINTS
from windfit.workers.inline import run_inline

HUB = 100


def _ours() -> float:
    """From reading the three files to the reply, as the peers are timed."""
    endpoint = ENDPOINTS["/climate/file"]
    files = {"file": MAST, "exclude": LOG, "reference": REFERENCE}
    fields = {
        **{name: path.read_bytes() for name, path in files.items()},
        "column": "Spd80mN",
        "direction_column": "Dir78mS",
        "shear_columns": list(CUPS),
        "hub_height": HUB,
    }
    reply = run_inline(endpoint.plan(endpoint.read(fields, Limits())))
    return float(reply["long_term"]["mean_speed"])


def whole_site_row(rounds: int) -> list[str]:
    theirs = partial(peers.whole_site, MAST, LOG, REFERENCE, CUPS, HUB)
    means = [work() for work in (_ours, theirs)]

    def one_round() -> list[float]:
        return [median_seconds(work)[0] for work in (_ours, theirs)]

    seconds, ratio = middle_round(one_round, lambda each: each[1] / each[0], rounds)
    return [*(f"{s:.2f} s ({m:.3f} m/s)" for s, m in zip(seconds, means, strict=True)), ratio]


def growth_rows() -> Iterator[list[str]]:
    """A ten-minute site and an hourly reference, then ten times as much of both."""
    for site_years, reference_years in ((1, 4), (10, 40)):
        reference = reference_record(reference_years)
        hourly = noisy_site(reference, slice(site_years * YEAR))
        speeds = np.repeat(hourly.speeds, 6)
        start = str(reference.times[0])
        fit = partial(
            windfit.fit,
            speeds,
            time={"start": start, "step": 600},
            reference={
                "time": {"start": start, "step": HOUR},
                "data": reference.speeds,
                "direction": reference.directions,
            },
            profile={40: 0.9 * speeds},
            height=80,
            hub_height=HUB,
        )
        yield [str(site_years), str(reference_years), f"{1000 * median_seconds(fit, 3)[0]:.0f} ms"]
