"""Runs a command on a file, and writes its reply to the terminal or to files."""

import sys
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click
import orjson

from windfit.cli.options import fields_of, input_files, options_of
from windfit.cli.tables import TABLES
from windfit.cli.text import in_options, printable
from windfit.errors import InvalidInputError, WindfitError
from windfit.formats.exports.export import Export
from windfit.limits import Limits
from windfit.operations.operation import Endpoint, Operation
from windfit.operations.pictures import format_of_file
from windfit.operations.registry import OPERATIONS
from windfit.operations.schemas.fields import not_applicable
from windfit.workers.inline import run_inline
from windfit.workers.observer import OnProgress

if TYPE_CHECKING:
    from rich.progress import Progress

_QUIET_SECONDS = 0.3


class _Command(click.Command):
    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except WindfitError as error:
            raise type(error)(error.code, in_options(error.detail), error.field) from None

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        sections: dict[str, list[tuple[str, str]]] = {"Options": []}
        for each in self.get_params(ctx):
            if isinstance(each, click.Option) and (row := each.get_help_record(ctx)):
                rows = sections.setdefault(getattr(each, "heading", "Options"), [])
                rows.append((row[0], in_options(row[1])))
        for heading, rows in sections.items():
            with formatter.section(heading):
                formatter.write_dl(rows)


def file_command(name: str) -> click.Command | None:
    operation = OPERATIONS.get(name)
    if operation is None or (endpoint := operation.on_file) is None:
        return None
    path: dict[str, Any] = {"type": Path, "metavar": "FILE"}
    own = [
        click.Argument(["file"]),
        click.Option(["--output", "-o"], help="Write the result to this file.", **path),
    ]
    if endpoint.reply:
        own.append(click.Option(["--json", "as_json"], is_flag=True, help="Print the API's reply."))
    if operation.picture:
        own.append(click.Option(["--plot"], help="Draw a picture, as .png or .svg.", **path))
    return _Command(
        name,
        callback=partial(_run, endpoint),
        params=[*own, *options_of(endpoint.request)],
        help=f"{operation.summary}. FILE may be - for standard input.",
    )


def _run(
    endpoint: Endpoint,
    output: Path | None,
    as_json: bool = False,
    plot: Path | None = None,
    **given: Any,
) -> None:
    operation, limits = endpoint.operation, Limits()
    picture_format = format_of_file(plot) if plot else ""
    _check_targets([output, plot], input_files(endpoint.request, given))
    fields = fields_of(endpoint.request, given, limits)
    if fields.get("format", "json") != "json" and (plot or as_json):
        raise not_applicable("format", "cannot go with --plot or --json. Run the command twice.")
    call = endpoint.read(fields | ({"plots": True} if plot else {}), limits)
    with _progress_bar() as advance:
        reply = run_inline(endpoint.plan(call), timeout=call.options.timeout, on_progress=advance)
    if plot and operation.picture:
        _write(plot, operation.picture(reply, picture_format))
    if isinstance(reply, Export):
        _write(output, reply.text.encode())
        _warn([(each.code, each.message) for each in reply.notices])
    elif as_json or fields.get("format") == "json":
        style = orjson.OPT_INDENT_2 | orjson.OPT_SERIALIZE_NUMPY | orjson.OPT_APPEND_NEWLINE
        _write(output, orjson.dumps(reply, option=style))
    else:
        encoding = "utf-8" if output else sys.stdout.encoding
        _write(
            output, TABLES[operation.name](reply, vars(call.options)).encode(encoding, "replace")
        )
        _warn(_warnings_in(reply, operation))


def _warnings_in(reply: Mapping[str, Any], operation: Operation) -> list[tuple[str, str]]:
    """The reply's own, and those of its main fit. In a batch, those of each series."""
    if operation.announces_parts:
        series = reply["results"].items()
        return [(f"{n}: {w['code']}", w["message"]) for n, each in series for w in each["warnings"]]
    warnings = [(each["code"], each["message"]) for each in reply["warnings"]]
    for fit in list(operation.fits(reply))[:1]:
        for each in fit["warnings"]:
            if (each["code"], each["message"]) not in warnings:
                warnings.append((f"{fit['distribution']}: {each['code']}", each["message"]))
    return warnings


def _check_targets(targets: list[Path | None], inputs: list[str]) -> None:
    """Before the work, which may be long, and before a record is lost."""
    taken = [Path(each).resolve() for each in inputs]
    for target in filter(None, targets):
        if target.resolve() in taken:
            raise _unwritable(target, "this command already uses that file")
        if not target.parent.is_dir():
            raise _unwritable(target, "there is no such folder")
        taken.append(target.resolve())


def _write(path: Path | None, content: bytes) -> None:
    if path is None:
        sys.stdout.buffer.write(content)
        sys.stdout.buffer.flush()
        return
    try:
        path.write_bytes(content)
    except OSError as error:
        raise _unwritable(path, error.strerror) from None


def _unwritable(path: Path, reason: str | None) -> InvalidInputError:
    return InvalidInputError("unwritable_file", f"Cannot write {path}: {reason}.")


def _warn(warnings: list[tuple[str, str]]) -> None:
    for code, message in warnings:
        print(printable(f"warning ({code}): {in_options(message)}"), file=sys.stderr)


@contextmanager
def _progress_bar() -> Iterator[OnProgress]:
    """On a terminal only, and only once the work has proved to be long."""
    started, bar = time.monotonic(), None

    def advance(done: int, total: int) -> None:
        nonlocal bar
        if bar is None and done < total and time.monotonic() - started >= _QUIET_SECONDS:
            bar = _started_bar()
        if bar is not None:
            bar.update(bar.task_ids[0], completed=done, total=total)

    try:
        yield advance
    finally:
        if bar is not None and bar.live.is_started:
            bar.stop()


def _started_bar() -> "Progress":
    # Short work never pays for this import.
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn

    columns = ("Fitting", BarColumn(), MofNCompleteColumn(), TimeElapsedColumn())
    bar = Progress(*columns, console=Console(stderr=True), transient=True)
    bar.add_task("fitting")
    if bar.console.is_terminal:
        bar.start()
    return bar
