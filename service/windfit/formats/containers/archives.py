"""Takes a file out of gzip or zip, under the size limit."""

import bz2
import copy
import io
import re
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from typing import IO

from windfit.errors import WindfitError
from windfit.formats.reading import refusing_damage, too_large, unreadable
from windfit.names import quoted

_GZIP, _ZIP, OLD_EXCEL = b"\x1f\x8b", b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_EMPTY_ZIP, _ZIP_ENTRY = b"PK\x05\x06", b"PK\x01\x02"
_WORKBOOK_PARTS = {"[Content_Types].xml", "content.xml"}
_PACKING = re.compile(r"^__MACOSX/|(?:/|\.DS_Store)$")
# What publishers pack beside their data. ERA5's sums and extremes come in files of their own.
_COMPANION = re.compile(
    r"read_?me|licen[cs]e|metadat|citation|provenance|manifest|stepType-(?:accum|avg|max)"
    r"|\.(?:pdf|html?|md|png|jpe?g|xml|docx?|md5|sha256)$",
    re.IGNORECASE,
)
_PLAIN_METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
# zipfile inflates all of an LZMA piece at once, up to 7,000 times its size, so pieces are small.
_PIECE = 2**12
_MOST_LAYERS = 3
_MOST_MEMBERS = 10_000
_MOST_LISTED = 5
# A workbook takes time in proportion to its inflated size. Wind data inflate 5 to 30 times.
_FREE_WORKBOOK_BYTES, _MOST_INFLATION = 2**23, 200


def unpack(content: bytes, most_bytes: int) -> bytes:
    """The file inside. A workbook stays packed, once its inflated size has been checked."""
    if len(content) > most_bytes:
        raise _too_large(most_bytes)
    sent_bytes = len(content)
    for _ in range(_MOST_LAYERS):
        if content.startswith(_GZIP):
            with refusing_damage("gzip file"):
                content = _joined(_gzip_pieces(content), most_bytes)
        elif content.startswith((_ZIP, _EMPTY_ZIP)):
            with refusing_damage("workbook or zip"), _open_zip(content) as files:
                if _WORKBOOK_PARTS.intersection(files.namelist()):
                    _check_inflated_size(files, sent_bytes, most_bytes)
                    return content
                content = _joined(_member_pieces(files, _only_member(files)), most_bytes)
        else:
            return content
    raise unreadable("The file is packed several times over. Unpack it, and send the table.")


def is_workbook(content: bytes) -> bool:
    """For what `unpack` gives, where no other zip is left."""
    return content.startswith((_ZIP, OLD_EXCEL))


def _joined(pieces: Iterable[bytes], most_bytes: int) -> bytes:
    whole = io.BytesIO()
    for piece in pieces:
        if whole.tell() + len(piece) > most_bytes:
            raise _too_large(most_bytes)
        whole.write(piece)
    return whole.getvalue()


def _gzip_pieces(content: bytes) -> Iterator[bytes]:
    """The gzip module reads padding and names byte by byte, which can take minutes."""
    inflater, members = None, 0
    for start in range(0, len(content), _PIECE):
        rest = content[start : start + _PIECE]
        while rest := rest if inflater else rest.lstrip(b"\0"):
            if inflater is None:
                inflater, members = zlib.decompressobj(16 + zlib.MAX_WBITS), members + 1
            if members > 10 * _MOST_MEMBERS:
                raise unreadable("The gzip file has too many parts. Unpack it, and pack it again.")
            yield inflater.decompress(rest)
            rest = inflater.unused_data
            inflater = None if inflater.eof else inflater
    if inflater is not None:
        raise EOFError


def _open_zip(content: bytes) -> zipfile.ZipFile:
    # Opening a zip builds an object for each entry, so they are counted first.
    if content.count(_ZIP_ENTRY) > _MOST_MEMBERS:
        raise unreadable(
            f"The zip holds over {_MOST_MEMBERS:,} files. Unpack it, and send the one with the "
            "speeds."
        )
    return zipfile.ZipFile(io.BytesIO(content))


def _member_pieces(files: zipfile.ZipFile, member: zipfile.ZipInfo) -> Iterator[bytes]:
    if member.compress_type == zipfile.ZIP_BZIP2:
        # zipfile puts no limit on what a piece of bzip2 inflates to, and the bz2 module does.
        packed = copy.copy(member)
        packed.compress_type, packed.file_size = zipfile.ZIP_STORED, member.compress_size
        del packed.CRC
        with files.open(packed) as raw, bz2.open(raw) as inflated:
            yield from _pieces(inflated)
    elif member.compress_type in (*_PLAIN_METHODS, zipfile.ZIP_LZMA):
        with files.open(member) as stream:
            yield from _pieces(stream)
    else:
        raise unreadable(
            "The zip uses a compression method that is not read, such as Deflate64. Unpack it, "
            "and send the file as it is or packed with gzip."
        )


def _pieces(stream: io.BufferedIOBase | IO[bytes]) -> Iterator[bytes]:
    while piece := stream.read(_PIECE):
        yield piece


def _check_inflated_size(files: zipfile.ZipFile, sent_bytes: int, most_bytes: int) -> None:
    members = files.infolist()
    size = sum(each.file_size for each in members)
    if size > most_bytes:
        raise _too_large(most_bytes)
    if size > _FREE_WORKBOOK_BYTES + _MOST_INFLATION * sent_bytes:
        raise too_large(
            f"times its packed size when it is inflated to {size:,} bytes",
            _MOST_INFLATION,
            remedy="Save the sheet with the speeds as CSV.",
        )
    for member in members:
        if member.compress_type not in _PLAIN_METHODS:
            raise zipfile.BadZipFile
        # A member that understates its size fails its checksum here, and never reaches the parser.
        for _ in _member_pieces(files, member):
            pass


def _only_member(files: zipfile.ZipFile) -> zipfile.ZipInfo:
    members = [each for each in files.infolist() if not _PACKING.search(each.filename)]
    members = [each for each in members if not _COMPANION.search(each.filename)] or members
    grids = [each for each in members if each.filename.lower().endswith((".nc", ".nc4"))]
    if len(grids) == 1 and 2 * grids[0].file_size > sum(each.file_size for each in members):
        return grids[0]
    if len(members) != 1:
        names = ", ".join(quoted(each.filename) for each in members[:_MOST_LISTED])
        raise unreadable(
            f"The zip holds {len(members)} files{names and f', such as {names}'}. Unpack it, and "
            "send the one with the speeds."
        )
    return members[0]


def _too_large(most_bytes: int) -> WindfitError:
    return too_large("bytes, inflated size included", most_bytes, "max_body_bytes")
