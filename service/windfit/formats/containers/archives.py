"""Takes a file out of gzip or zip, under the size limit."""

import gzip
import io
import lzma
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO

from windfit.errors import WindfitError
from windfit.formats.reading import too_large, unreadable

_GZIP, _ZIP, _OLD_EXCEL = b"\x1f\x8b", b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_WORKBOOK_PARTS = {"[Content_Types].xml", "content.xml"}
_PIECE = 2**22
_MOST_LAYERS = 3
_MOST_MEMBERS = 10_000
_DAMAGE = (
    *(OSError, EOFError, ValueError, RuntimeError, OverflowError),
    *(zlib.error, lzma.LZMAError, zipfile.BadZipFile),
)


def unpack(content: bytes, most_bytes: int) -> bytes:
    """Text or a workbook. A workbook stays packed, once its inflated size has been checked."""
    if len(content) > most_bytes:
        raise _too_large(most_bytes)
    for _ in range(_MOST_LAYERS):
        if content.startswith(_GZIP):
            with _refusing_damage("gzip file"), gzip.open(io.BytesIO(content)) as stream:
                content = b"".join(_pieces(stream, most_bytes))
        elif content.startswith(_ZIP):
            with _refusing_damage("workbook or zip"), zipfile.ZipFile(io.BytesIO(content)) as files:
                if _WORKBOOK_PARTS.intersection(files.namelist()):
                    _check_inflated_size(files, most_bytes)
                    return content
                content = _only_member(files, most_bytes)
        else:
            return content
    raise unreadable("The file is packed several times over. Unpack it, and send the table.")


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _OLD_EXCEL))


@contextmanager
def _refusing_damage(kind: str) -> Iterator[None]:
    try:
        yield
    except WindfitError:
        raise
    except _DAMAGE:
        raise unreadable(
            f"The {kind} is damaged, cut short or encrypted. Save or download it again."
        ) from None


def _pieces(stream: io.BufferedIOBase | IO[bytes], most_bytes: int) -> Iterator[bytes]:
    size = 0
    while piece := stream.read(_PIECE):
        size += len(piece)
        if size > most_bytes:
            raise _too_large(most_bytes)
        yield piece


def _check_inflated_size(files: zipfile.ZipFile, most_bytes: int) -> None:
    members = files.infolist()
    if len(members) > _MOST_MEMBERS or sum(each.file_size for each in members) > most_bytes:
        raise _too_large(most_bytes)
    # A member that understates its size fails its checksum here, and never reaches the parser.
    for member in members:
        with files.open(member) as stream:
            while stream.read(_PIECE):
                pass


def _only_member(files: zipfile.ZipFile, most_bytes: int) -> bytes:
    members = [
        each
        for each in files.infolist()
        if not each.filename.endswith("/") and not each.filename.startswith("__MACOSX/")
    ]
    if len(members) != 1:
        raise unreadable(
            f"The zip holds {len(members)} files. Unpack it, and send the one with the speeds."
        )
    with files.open(members[0]) as stream:
        return b"".join(_pieces(stream, most_bytes))


def _too_large(most_bytes: int) -> WindfitError:
    return too_large("bytes, inflated size included", most_bytes, "max_body_bytes")
