"""Runs a command on a file: options to form fields, the plan, and the reply to the terminal."""

import sys
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import orjson
from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn

from windfit.cli import reports
from windfit.cli.options import SITE
from windfit.cli.wording import in_options, printable
from windfit.errors import InvalidInputError
from windfit.formats.exports.export import Export
from windfit.limits import Limits
from windfit.operations.files import uploads
from windfit.operations.files.forms import form_number
from windfit.operations.pictures import format_of_file, plan_picture
from windfit.operations.schemas.fields import not_applicable
from windfit.workers.inline import run_inline
from windfit.workers.observer import OnProgress

_COMMANDS = {
    "fit": (uploads.FIT_FILE, reports.fit_report),
    "compare": (uploads.COMPARE_FILE, reports.compare_report),
    "climate": (uploads.CLIMATE_FILE, reports.climate_report),
    "inspect": (uploads.INSPECT, reports.inspect_report),
}
_QUIET_SECONDS = 0.3


def run_file_command(
    name: str,
    file: str,
    given: Mapping[str, Any],
    *,
    as_json: bool,
    output: Path | None,
    plot: Path | None,
) -> None:
    operation, report = _COMMANDS[name]
    limits = Limits()
    picture_format = format_of_file(plot) if plot else None
    _check_targets([output, plot], [file, given.get("power_curve")])
    fields = _fields(operation, file, given, limits)
    if fields.get("format", "json") != "json" and (plot or as_json):
        raise not_applicable("format", "cannot go with --plot or --json. Run the command twice.")
    upload = uploads.read_upload(operation, fields | ({"plots": True} if plot else {}), limits)
    with _progress_bar() as advance:
        plan = uploads.plan_upload(upload, limits)
        reply = run_inline(plan, timeout=upload.timeout, on_progress=advance)
    if plot and picture_format:
        _write(plot, run_inline(plan_picture(reply, picture_format)))
    if isinstance(reply, Export):
        _write(output, reply.text.encode())
        _warn([(each.code, each.message) for each in reply.notices])
    elif as_json or fields.get("format") == "json":
        _write(
            output,
            orjson.dumps(reply, option=orjson.OPT_INDENT_2 | orjson.OPT_SERIALIZE_NUMPY) + b"\n",
        )
    else:
        encoding = "utf-8" if output else sys.stdout.encoding
        _write(output, report(reply).encode(encoding, "replace"))
        _warn(reports.warnings_in(reply))


def _fields(
    operation: uploads.FileOperation, file: str, given: Mapping[str, Any], limits: Limits
) -> dict[str, Any]:
    texts = {field: value for field, value in given.items() if value is not None}
    nested: dict[str, Any] = {}
    if held := texts.pop("fixed", None):
        nested["fixed"] = dict(_held(each) for group in held for each in group.split(","))
    for option in SITE:
        if (text := texts.pop(option.field, None)) is not None:
            value = (
                _utf8(text).decode() if option.field == "name" else form_number(option.field, text)
            )
            nested.setdefault("site", {})[option.field] = value
    parts = [("file", _read(file, limits))]
    if (curve := texts.pop("power_curve", None)) is not None:
        # An empty part would count as no curve at all.
        parts.append(("power_curve", _read(curve, limits) or b" "))
    for field, value in texts.items():
        parts += [(field, _utf8(each)) for each in (value if isinstance(value, list) else [value])]
    return uploads.form_fields(operation, parts) | nested


def _utf8(argument: str) -> bytes:
    return argument.encode(errors="replace")


def _held(text: str) -> tuple[str, float]:
    name, sign, value = text.partition("=")
    if not sign:
        raise InvalidInputError("invalid_field", "`fixed` takes NAME=VALUE, as in threshold=0.")
    return name.strip(), form_number("fixed", value.strip())


def _read(path: str, limits: Limits) -> bytes:
    """One byte past the limit is enough for the reader to refuse."""
    if path == "-":
        return sys.stdin.buffer.read(limits.max_body_bytes + 1)
    try:
        with Path(path).open("rb") as stream:
            return stream.read(limits.max_body_bytes + 1)
    except OSError as error:
        raise InvalidInputError(
            "unreadable_file", f"Cannot read {path}: {error.strerror}."
        ) from None


def _check_targets(targets: list[Path | None], inputs: list[str | None]) -> None:
    """Before the work, which may be long, and before a record is lost."""
    taken = [Path(each).resolve() for each in inputs if each]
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
        print(f"warning ({code}): {printable(in_options(message))}", file=sys.stderr)


@contextmanager
def _progress_bar() -> Iterator[OnProgress]:
    """On a terminal only, and only once the work has proved to be long."""
    console = Console(stderr=True)
    columns = ("Fitting", BarColumn(), MofNCompleteColumn(), TimeElapsedColumn())
    bar = Progress(*columns, console=console, transient=True)
    task, started = bar.add_task("fitting"), time.monotonic()

    def advance(done: int, total: int) -> None:
        bar.update(task, completed=done, total=total)
        if console.is_terminal and done < total and time.monotonic() - started >= _QUIET_SECONDS:
            bar.start()

    try:
        yield advance
    finally:
        if bar.live.is_started:
            bar.stop()
