"""The service against its peers and its last release, and under scale and load: make bench"""

import argparse

from benchmarks.speed import scaling, side_by_side, throughput, waits

PARTS = {
    "peers": lambda given: side_by_side.main(),
    "waits": lambda given: waits.main(given.release),
    "scaling": lambda given: scaling.main(),
    "throughput": lambda given: throughput.main(),
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=PARTS, nargs="+", default=list(PARTS))
    parser.add_argument("--release", required=True, help="a Python with windfit 0.2.0 installed")
    arguments = parser.parse_args()
    for part in arguments.only:
        PARTS[part](arguments)
        print(flush=True)
