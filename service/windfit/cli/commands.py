"""The commands. The numerical code is imported late, so that --help and `serve` start at once."""

import inspect
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any

import typer

from windfit.cli import options
from windfit.cli.options import Option
from windfit.version import __version__
from windfit.workers.threads import ONE_THREAD

app = typer.Typer(add_completion=False, pretty_exceptions_enable=False)


def _show_version(is_asked: bool) -> None:
    if is_asked:
        print(__version__)
        raise typer.Exit


@app.callback()
def windfit(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Fit probability distributions to wind speeds."""


@app.command()
def serve(
    host: Annotated[str | None, typer.Option(help="127.0.0.1 by default.")] = None,
    port: Annotated[int | None, typer.Option(help="8000 by default.")] = None,
    workers: Annotated[int | None, typer.Option(help="The size of the fitting pool.")] = None,
) -> None:
    """Start the HTTP service. Every setting is also a WINDFIT_ environment variable."""
    # The server makes brief fits itself, which must match a worker's to the last digit.
    os.environ.update(ONE_THREAD)
    from windfit.api import server

    server.serve(host=host, port=port, workers=workers)


def _add_file_command(name: str, summary: str, panels: Mapping[str, tuple[Option, ...]]) -> None:
    """Typer reads options from a signature, and four commands share most of theirs."""

    def command(
        file: Annotated[
            str, typer.Argument(metavar="FILE", help="The file, or - for standard input.")
        ],
        as_json: Annotated[bool, typer.Option("--json", help="Print the API's reply.")] = False,
        output: Annotated[
            Path | None, typer.Option("--output", "-o", metavar="FILE", help="Write it to a file.")
        ] = None,
        plot: Annotated[
            Path | None, typer.Option(metavar="FILE", help="Draw a picture, as .png or .svg.")
        ] = None,
        **given: Any,
    ) -> None:
        from windfit.cli.running import run_file_command

        run_file_command(name, file, given, as_json=as_json, output=output, plot=plot)

    *own, plot, _ = inspect.signature(command).parameters.values()
    shared = [option.parameter(panel) for panel, group in panels.items() for option in group]
    parameters = [*own, *([] if name == "inspect" else [plot]), *shared]
    command.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    command.__annotations__ = {each.name: each.annotation for each in parameters}
    app.command(name, help=summary)(command)


_SPEEDS = options.READING + options.SCALING
_add_file_command(
    "fit",
    "Fit one distribution to the speeds in a file.",
    {"Fitting": options.FAMILY + options.FITTING, "Reading": _SPEEDS},
)
_add_file_command(
    "compare",
    "Fit many distributions, and rank them.",
    {"Fitting": options.RANKING + options.FITTING, "Reading": _SPEEDS},
)
_add_file_command(
    "climate",
    "Fit by direction sector, or export to a planning tool.",
    {
        "Climate": options.CLIMATE + options.SITE,
        "Fitting": options.FAMILY + options.FITTING,
        "Reading": _SPEEDS + options.DIRECTION,
    },
)
_add_file_command(
    "inspect",
    "Show how a file is read: its columns, units and gaps.",
    {"Reading": options.READING + options.DIRECTION[:1]},
)
