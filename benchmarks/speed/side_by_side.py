"""The service over HTTP against each peer called in process, on the same data in one run."""

from benchmarks.serving.traffic import NINE, Call, posted
from benchmarks.speed import peers, records
from benchmarks.speed.measuring import largest_process, over_http
from benchmarks.speed.peers import Run
from tests.serving import running_server
from windfit.arrays import Array

REPLICATES = 199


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


def against_every_peer(work: str, speeds: Array, families: list[str]) -> Run:
    """Each peer is timed against a request for just the families that it has."""
    runs = {}
    for peer, (fit, known) in peers.installed().items():
        shared = [name for name in families if name in known]
        runs[peer] = fit(speeds, shared)
        label = peer if shared == families else f"{peer}, {len(shared)} of them"
        report(work, label, ours(fitting(speeds, shared)), runs[peer])
    return runs["SciPy"]


def main() -> None:
    mast, station = records.mast_year(), records.station_year()
    print(f"{'Real' if records.ARE_REAL else 'Synthetic'} records. Pairs are ours / theirs.\n")
    print("| Work | Peer | Ours, ms | Theirs, ms | Ratio | Peak MB | Log-likelihood |")
    print("|---|---|--:|--:|--:|--:|--:|")
    against_every_peer("Weibull, mast", mast, ["weibull"])
    nine = against_every_peer("The nine, mast", mast, NINE)
    against_every_peer("The nine, mast, all distinct", records.all_distinct(mast), NINE)
    against_every_peer("The nine, station", station, NINE)
    everything = ours(posted("catalogue", "/compare", data=mast.tolist()))
    report("Whole catalogue, mast", "SciPy, the nine", everything, nine)
    report(
        f"Weibull and {REPLICATES} replicates, station",
        "SciPy `goodness_of_fit`",
        ours(posted("bootstrap", "/fit", data=station.tolist(), bootstrap=REPLICATES)),
        peers.isolated(peers.scipy_bootstrap, station, REPLICATES),
    )
