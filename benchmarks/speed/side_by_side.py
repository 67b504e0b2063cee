"""The service over HTTP against each peer called in process, on the same data in one run."""

from collections.abc import Callable
from functools import partial

from benchmarks.serving.traffic import NINE, Call, posted
from benchmarks.speed import peers, records
from benchmarks.speed.measuring import largest_process, middle_round, over_http
from benchmarks.speed.peers import Run
from tests.serving import running_server
from windfit.arrays import Array

REPLICATES = 199
ROUNDS = 3
# The rows against SciPy are the headline, so they get more.
SCIPY_ROUNDS = 7


def ours(call: Call) -> Run:
    """On a fresh server, so that the peak memory is that of this call."""
    with running_server() as server:
        seconds, reply = over_http(server, call)
        assert not reply.get("failed"), reply["failed"]
        heights = {
            fit["distribution"]: fit["log_likelihood"] for fit in reply.get("results", [reply])
        }
        return Run(seconds, largest_process(server), heights)


def fitting(speeds: Array, families: list[str]) -> Call:
    if len(families) == 1:
        return posted("fit", "/fit", data=speeds.tolist(), distribution=families[0])
    return posted("compare", "/compare", data=speeds.tolist(), distributions=families)


def in_turns(work: str, peer: str, call: Call, theirs: Callable[[], Run]) -> None:
    count = SCIPY_ROUNDS if peer.startswith("SciPy") else ROUNDS
    (mine, other), ratios = middle_round(lambda: (ours(call), theirs()), ratio, count)
    ours_sum = sum(mine.log_likelihoods[name] for name in other.log_likelihoods)
    print(
        f"| {work} | {peer} | {1000 * mine.seconds:,.1f} | {1000 * other.seconds:,.0f} "
        f"| {ratios} | {mine.megabytes:.0f} / {other.megabytes:.0f} "
        f"| {ours_sum:,.2f} / {sum(other.log_likelihoods.values()):,.2f} |",
        flush=True,
    )


def ratio(pair: tuple[Run, Run]) -> float:
    return pair[1].seconds / pair[0].seconds


def against_every_peer(work: str, speeds: Array, families: list[str]) -> None:
    """Each peer is timed against a request for just the families that it has."""
    for peer, (fit, known) in peers.installed().items():
        shared = [name for name in families if name in known]
        label = peer if shared == families else f"{peer}, {len(shared)} of them"
        in_turns(work, label, fitting(speeds, shared), partial(fit, speeds, shared))


def main() -> None:
    mast, station = records.mast_year(), records.station_year()
    print(f"{'Real' if records.ARE_REAL else 'Synthetic'} records. Pairs are ours / theirs.\n")
    print("| Work | Peer | Ours, ms | Theirs, ms | Ratio (range) | Peak MB | Log-likelihood |")
    print("|---|---|--:|--:|--:|--:|--:|")
    against_every_peer("Weibull, mast", mast, ["weibull"])
    against_every_peer("The nine, mast", mast, NINE)
    against_every_peer("The nine, mast, all distinct", records.all_distinct(mast), NINE)
    against_every_peer("The nine, station", station, NINE)
    everything = posted("catalogue", "/compare", data=mast.tolist())
    nine = partial(peers.isolated, peers.scipy_fits, mast, NINE)
    in_turns("Whole catalogue, mast", "SciPy, the nine", everything, nine)
    bootstrap = posted("bootstrap", "/fit", data=station.tolist(), bootstrap=REPLICATES)
    theirs = partial(peers.isolated, peers.scipy_bootstrap, station, REPLICATES)
    work = f"Weibull and {REPLICATES} replicates, station"
    in_turns(work, "SciPy `goodness_of_fit`", bootstrap, theirs)
