"""The command line. It calls the same operations as the HTTP routes."""

import gc
import io
import os
import sys
from collections.abc import Sequence

import click

from windfit.cli.commands import windfit
from windfit.cli.text import printable
from windfit.errors import WindfitError

_BAD_INPUT, _FAILURE, _INTERRUPTED = 2, 1, 130
_OBJECTS_BETWEEN_COLLECTIONS = 200_000


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        # A legacy code page lacks some signs of the help and of the tables, such as ³.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    # Imports make many objects and little garbage, so frequent collections would only cost time.
    if sys.argv[1:2] != ["serve"]:
        gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    status = run(sys.argv[1:])
    # Python would otherwise look for garbage among all of them once more as it exits.
    gc.freeze()
    sys.exit(status)


def run(arguments: Sequence[str]) -> int:
    """The exit status. Whatever goes wrong is one line on standard error."""
    try:
        status = windfit.main(list(arguments) or ["--help"], "windfit", standalone_mode=False)
        sys.stdout.flush()
    except WindfitError as error:
        _complain(error.detail)
        return _BAD_INPUT if isinstance(error, ValueError) else _FAILURE
    except click.ClickException as error:
        _complain(error.format_message())
        return _BAD_INPUT
    except click.Abort:
        return _INTERRUPTED
    except BrokenPipeError:
        # The reader has left, as `head` does. Python would try to flush once more on exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _FAILURE
    return status if isinstance(status, int) else 0


def _complain(message: str) -> None:
    print(f"windfit: {printable(message)}", file=sys.stderr)
