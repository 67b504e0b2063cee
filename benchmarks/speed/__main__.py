"""The service against its peers, and under scale and load: make bench"""

import argparse

from benchmarks.speed import scaling, side_by_side, throughput

PARTS = {"peers": side_by_side.main, "scaling": scaling.main, "throughput": throughput.main}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=PARTS, nargs="+", default=list(PARTS))
    for part in parser.parse_args().only:
        PARTS[part]()
        print(flush=True)
