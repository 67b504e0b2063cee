"""What a use case declares. Its routes, its command and its Python function follow from that."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from windfit.limits import Limits
from windfit.operations.schemas.fields import Options, Source
from windfit.operations.schemas.replies import Fit
from windfit.operations.schemas.validation import parse
from windfit.workers.plan import Plan


@dataclass(frozen=True, kw_only=True)
class Operation:
    name: str
    summary: str
    description: str
    options: type[Options]
    plan: Callable[[Any, Any], Plan[Any]]
    """Takes the options and the data. Gives the reply, or an `Export` if a file was asked for."""
    request: type[Source] | None = None
    """The options together with the fields that bring the data as JSON."""
    reply: Any = None
    file_request: type[Source] | None = None
    """The options together with the fields that bring the data as a file."""
    file_reply: Any = None
    tag: str = "Samples"
    fits: Callable[[Any], Iterable[Fit]] = lambda reply: ()
    """The fits in a reply, with the main one first."""
    picture: Callable[[Any, str], bytes] | None = None
    """Draws a reply that has its `plots`, as png or svg."""
    export_types: tuple[str, ...] = ()
    """The media types of the exports that the plan can give."""
    csv_field: str | None = None
    """The array in the reply that is also offered as CSV."""
    announces_parts: bool = False
    """A stream is made of the plan's announcements, in place of progress and one result."""
    arguments: tuple[str, ...] = ("data",)
    """The fields that Python takes by position. `model` stands for a fit or a model."""
    example: str = ""
    """A doctest for the Python function."""

    @property
    def endpoints(self) -> list["Endpoint"]:
        return [each for each in (self.on_json, self.on_file) if each is not None]

    @property
    def on_json(self) -> "Endpoint | None":
        if self.request is None:
            return None
        return Endpoint(self, f"/{self.name}", self.request, self.reply, takes_file=False)

    @property
    def on_file(self) -> "Endpoint | None":
        if self.file_request is None:
            return None
        path = f"/{self.name}/file" if self.request else f"/{self.name}"
        return Endpoint(self, path, self.file_request, self.file_reply, takes_file=True)


@dataclass(frozen=True)
class Call:
    """A checked request. Its options hold none of the data, so they are cheap to send to a task."""

    options: Options
    data: Any

    @property
    def memory(self) -> int:
        return self.options.memory(self.data)


@dataclass(frozen=True)
class Endpoint:
    """An operation with one way of taking its data. To name one to a worker, send its path."""

    operation: Operation
    path: str
    request: type[Source]
    reply: Any
    takes_file: bool

    def read(self, fields: Mapping[str, Any], limits: Limits) -> Call:
        """Check the fields and read the data. For a file this is heavy, and belongs in a worker."""
        request = parse(self.request, fields, limits)
        options = request.narrowed(self.operation.options)
        data = request.read(options, limits)
        options.check(data, limits)
        return Call(options, data)

    def plan(self, call: Call) -> Plan[Any]:
        return self.operation.plan(call.options, call.data)
