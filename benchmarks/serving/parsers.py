"""The server's CPU with h11 and with httptools: python -m benchmarks.serving.parsers

httptools is not a dependency, so install it first.
"""

import argparse
import sys

from benchmarks.serving.traffic import A_YEAR, HEALTH, SMALL_FIT, connect, exchange, posted, speeds
from tests.serving import free_port, running_server


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--requests", type=int, default=1000)
    count = parser.parse_args().requests
    calls = [HEALTH, SMALL_FIT, posted("fit of a year", "/fit", data=speeds(A_YEAR))]
    for name in ("httptools", "h11"):
        port = free_port()
        command = [sys.executable, "-m", "uvicorn", "--factory", "windfit.api:create_app"]
        command += ["--host", "127.0.0.1", "--port", str(port), "--http", name, "--no-access-log"]
        with running_server(command=command, port=port) as server, connect(server) as connection:
            process = server.processes()[0]
            for call in calls:
                exchange(connection, call)
                before = sum(process.cpu_times()[:2])
                assert {exchange(connection, call)[0] for _ in range(count)} == {200}
                spent = sum(process.cpu_times()[:2]) - before
                print(f"{name}, {call.name}: {1000 * spent / count:.2f} ms of CPU in the server")


if __name__ == "__main__":
    main()
