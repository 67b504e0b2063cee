"""200 clients at once with mixed requests: python -m benchmarks.serving.load"""

import argparse
import time

from benchmarks.serving.traffic import Traffic, mixed_calls, print_latencies
from tests.serving import running_server


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--clients", type=int, default=200)
    parser.add_argument("--seconds", type=float, default=30)
    options = parser.parse_args()
    with running_server() as server:
        traffic = Traffic(server, mixed_calls())
        started = time.perf_counter()
        with traffic.running(options.clients):
            time.sleep(options.seconds)
        rate = traffic.verdicts.total() / (time.perf_counter() - started)
    print_latencies(traffic.seconds)
    print(f"{options.clients} clients, {rate:.0f} requests a second: {dict(traffic.verdicts)}")
    raise SystemExit(traffic.faults > 0)


if __name__ == "__main__":
    main()
