"""The service over HTTP against each peer called in process, on the same data in one run."""

from collections.abc import Callable
from functools import partial

from benchmarks.serving.traffic import NINE, Call, posted
from benchmarks.speed import peers, records
from benchmarks.speed.measuring import largest_process, over_http
from benchmarks.speed.peers import Run
from tests.serving import running_server
from windfit.arrays import Array

REPLICATES = 199
ROUNDS = 3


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


def report(work: str, peer: str, mine: Run, theirs: Run) -> None:
    """The log-likelihoods are summed over the families that both sides fitted."""
    ours_sum = sum(mine.log_likelihoods[name] for name in theirs.log_likelihoods)
    print(
        f"| {work} | {peer} | {1000 * mine.seconds:,.1f} | {1000 * theirs.seconds:,.0f} "
        f"| {theirs.seconds / mine.seconds:.0f}× | {mine.megabytes:.0f} / {theirs.megabytes:.0f} "
        f"| {ours_sum:,.2f} / {sum(theirs.log_likelihoods.values()):,.2f} |",
        flush=True,
    )


def in_turns(call: Call, peer: Callable[[], Run]) -> tuple[Run, Run]:
    """The round with the median ratio. The sides alternate, since a machine's pace drifts."""
    rounds = [(ours(call), peer()) for _ in range(ROUNDS)]
    return sorted(rounds, key=lambda pair: pair[1].seconds / pair[0].seconds)[ROUNDS // 2]


def against_every_peer(work: str, speeds: Array, families: list[str]) -> None:
    """Each peer is timed against a request for just the families that it has."""
    for peer, (fit, known) in peers.installed().items():
        shared = [name for name in families if name in known]
        label = peer if shared == families else f"{peer}, {len(shared)} of them"
        report(work, label, *in_turns(fitting(speeds, shared), partial(fit, speeds, shared)))


def main() -> None:
    mast, station = records.mast_year(), records.station_year()
    print(f"{'Real' if records.ARE_REAL else 'Synthetic'} records. Pairs are ours / theirs.\n")
    print("| Work | Peer | Ours, ms | Theirs, ms | Ratio | Peak MB | Log-likelihood |")
    print("|---|---|--:|--:|--:|--:|--:|")
    against_every_peer("Weibull, mast", mast, ["weibull"])
    against_every_peer("The nine, mast", mast, NINE)
    against_every_peer("The nine, mast, all distinct", records.all_distinct(mast), NINE)
    against_every_peer("The nine, station", station, NINE)
    everything = posted("catalogue", "/compare", data=mast.tolist())
    nine = partial(peers.isolated, peers.scipy_fits, mast, NINE)
    report("Whole catalogue, mast", "SciPy, the nine", *in_turns(everything, nine))
    bootstrap = posted("bootstrap", "/fit", data=station.tolist(), bootstrap=REPLICATES)
    theirs = partial(peers.isolated, peers.scipy_bootstrap, station, REPLICATES)
    work = f"Weibull and {REPLICATES} replicates, station"
    report(work, "SciPy `goodness_of_fit`", *in_turns(bootstrap, theirs))
