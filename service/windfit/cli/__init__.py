"""The command line. It calls the same operations as the HTTP routes."""

import sys

from windfit.cli.commands import app
from windfit.errors import WindfitError


def main() -> None:
    try:
        app(prog_name="windfit")
    except WindfitError as error:
        print(f"windfit: {error.detail}", file=sys.stderr)
        sys.exit(2)
