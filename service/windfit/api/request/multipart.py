"""Splits a multipart body into its fields and files. This runs in a worker."""

from dataclasses import dataclass, field

from python_multipart.exceptions import FormParserError
from python_multipart.multipart import MultipartParser, parse_options_header

from windfit.api.errors import HttpError
from windfit.api.request.body import Body
from windfit.errors import InvalidInputError, TooLargeError
from windfit.limits import Limits

_PARTS_BESIDE_COLUMNS = 1000


@dataclass
class _Part:
    name: str = ""
    pieces: list[memoryview] = field(default_factory=list)


def read_parts(body: Body, limits: Limits) -> list[tuple[str, bytes]]:
    """The name and content of each part, in order."""
    content = body.take_content(limits)
    kind, options = parse_options_header(body.content_type)
    if kind.lower() != b"multipart/form-data":
        raise InvalidInputError(
            "invalid_form",
            "This route takes a file as multipart/form-data, as in `curl -F file=@mast.csv`.",
            "file",
        )
    collector = _Collector(limits.max_series + _PARTS_BESIDE_COLUMNS)
    try:
        collector.read(content, options[b"boundary"])
    except (FormParserError, KeyError):
        collector.is_complete = False
    if not collector.is_complete:
        raise HttpError(
            400,
            "invalid_form",
            "The multipart body is damaged or cut short. Send it again, and let the client set "
            "Content-Type with its boundary.",
        )
    return [(part.name, b"".join(part.pieces)) for part in collector.parts]


class _Collector:
    def __init__(self, most_parts: int) -> None:
        self.parts: list[_Part] = []
        self.is_complete = False
        self._most_parts = most_parts
        self._header = self._value = b""

    def read(self, content: bytes, boundary: bytes) -> None:
        parser = MultipartParser(
            boundary,
            {
                "on_part_begin": self._begin_part,
                "on_header_field": self._add_to_header,
                "on_header_value": self._add_to_value,
                "on_header_end": self._end_header,
                "on_part_data": self._add_data,
                "on_end": self._end,
            },
        )
        parser.write(content)
        parser.finalize()

    def _begin_part(self) -> None:
        if len(self.parts) >= self._most_parts:
            raise TooLargeError(
                "too_many_fields",
                f"The form has more than {self._most_parts:,} fields. Send a list as one field.",
            )
        self.parts.append(_Part())

    def _add_to_header(self, data: bytes, start: int, end: int) -> None:
        self._header += data[start:end]

    def _add_to_value(self, data: bytes, start: int, end: int) -> None:
        self._value += data[start:end]

    def _end_header(self) -> None:
        if self._header.lower() == b"content-disposition":
            _, options = parse_options_header(self._value)
            self.parts[-1].name = options.get(b"name", b"").decode(errors="replace")
        self._header = self._value = b""

    def _add_data(self, data: bytes, start: int, end: int) -> None:
        self.parts[-1].pieces.append(memoryview(data)[start:end])

    def _end(self) -> None:
        self.is_complete = True
