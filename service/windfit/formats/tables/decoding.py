"""Turns bytes into text whose lines all end in LF or in CRLF.

Statistical guessers misread files that are mostly digits, so the order is fixed: a byte-order mark,
the zero bytes of UTF-16, UTF-8, a code page that spells a word for wind, and then cp1252.
"""

import codecs
import re

import numpy as np

from windfit.formats.reading import unreadable
from windfit.names import quoted

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_CHARACTER_SETS = re.compile(r"utf-(8|16|32)|ascii|cp\d|iso8859|mac-|koi8|gb|big5|euc|shift_jis")
# The word for wind or its speed shows the code page of a header.
_WORDS_FOR_WIND = (
    ("cp932", "風速"),
    ("gb18030", "风速"),
    ("cp949", "풍속"),
    ("cp1251", "ветр"),
    ("cp1251", "Ветер"),
)
_PROBE = 4096
_PIECE = 2**18
_CONTROLS = re.compile(r"[\x01-\x08\x0e-\x19\x1c-\x1f]")
# Marks left by joining files, the end-of-file byte of DOS, and the look-alikes of word processors.
_PLAIN = {
    "\ufeff": "",
    "\u200b": "",
    "\x1a": "",
    "\x0c": "",
    "\x00": "\ufffd",
    "\x1f": "\ufffd",
    "\xa0": " ",
    "\u202f": " ",
    "\u2212": "-",
    **{chr(ord(plain) + 0xFEE0): plain for plain in "0123456789.-"},
}


def decode(content: bytes, encoding: str | None = None) -> tuple[str, str]:
    """The text, and the name of its encoding."""
    encoding = _declared(content) if encoding is None else _known(encoding)
    if encoding is None:
        text, encoding = _guess(content)
    else:
        # With the mark in it, a text of digits would take two bytes a character.
        has_mark = encoding == "utf-8" and content.startswith(codecs.BOM_UTF8)
        text = str(memoryview(content)[len(codecs.BOM_UTF8) * has_mark :], encoding, "replace")
    # A logger that loses power leaves the rest of its block as zeros.
    text = text.rstrip("\x00")
    probe = text[:_PROBE]
    if len(_CONTROLS.findall(probe)) + probe.count("\x00") > max(4, len(probe) // 20):
        raise unreadable(
            "The file is not text, and is in no binary format that is read. If it is a logger's "
            "raw file (.rld, .rwd, .ndf), export it as text with its maker's software. If it is "
            "text, name its `encoding`."
        )
    return tidied(text), encoding


def tidied(text: str) -> str:
    # Each piece is searched for all of these while it is in the processor's cache.
    found, has_bare_returns = set(), False
    for first in range(0, len(text), _PIECE):
        piece = text[first : first + _PIECE + 1]
        found |= {odd for odd in _PLAIN if odd in piece}
        has_bare_returns = has_bare_returns or _has_bare_returns(piece)
    for odd in found:
        text = text.replace(odd, _PLAIN[odd])
    if has_bare_returns:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text.removesuffix("\r")


def _has_bare_returns(piece: str) -> bool:
    """Whether a CR is followed by anything but LF."""
    if "\r" not in piece:
        return False
    codes = np.frombuffer(piece.encode(errors="replace"), np.uint8)
    return bool(((codes[:-1] == ord("\r")) & (codes[1:] != ord("\n"))).any())


def _known(encoding: str) -> str:
    try:
        name = codecs.lookup(encoding).name
    except (LookupError, ValueError):
        name = ""
    if not _CHARACTER_SETS.match(name):
        raise unreadable(
            f"{quoted(encoding)} is not an encoding. Give one such as utf-8, utf-16 or cp1252.",
            "encoding",
        )
    return name


def _declared(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    even, odd = content[:_PROBE:2], content[1:_PROBE:2]
    for zeros, letters, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > len(zeros) / 2 and letters.count(0) < len(letters) / 10:
            return encoding
    return None


def _guess(content: bytes) -> tuple[str, str]:
    try:
        return content.decode(), "utf-8"
    except UnicodeDecodeError:
        pass
    for encoding, word in _WORDS_FOR_WIND:
        if word.encode(encoding) in content[: 16 * _PROBE]:
            return content.decode(encoding, "replace"), encoding
    # Valid multi-byte letters hardly ever arise by chance, so a stray byte is ignored.
    probe = content[: 16 * _PROBE].decode(errors="ignore")
    encoding = "cp1252" if probe.isascii() else "utf-8"
    return content.decode(encoding, "replace"), encoding
