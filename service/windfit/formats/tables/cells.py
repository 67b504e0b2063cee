"""Rows of text whose cells are separated by one character, and the columns cut from them."""

import io
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import polars as pl

from windfit.arrays import Indices

_CELLS_A_PASS = 16_000_000
# The counting goes through the rows in pieces that stay in the processor's cache.
_BYTES_A_PIECE = 2**18
_WORD = 64


@dataclass(frozen=True, eq=False)
class JointedRows:
    """No cell holds the `joint`, so no row needs a parser that knows quotes."""

    rows: pl.Series
    joint: str
    width: int

    @cached_property
    def _content(self) -> bytes:
        """The rows as a file, under a header that gives it its full width."""
        content = io.BytesIO()
        content.write(self._header)
        self.rows.to_frame().write_csv(content, include_header=False, quote_style="never")
        return content.getvalue()

    @property
    def _header(self) -> bytes:
        return f"{self.joint.join(f'c{at + 1}' for at in range(self.width))}\n".encode()

    def counts(self) -> Indices:
        """How many cells each row has."""
        codes = np.frombuffer(self._content, np.uint8, offset=len(self._header))
        # With a bit for each byte, the joints are counted a whole word at a time.
        bits = np.zeros(8 * (codes.size // _WORD + 1), np.uint8)
        for first in range(0, codes.size, _BYTES_A_PIECE):
            is_joint = codes[first : first + _BYTES_A_PIECE] == ord(self.joint)
            packed = np.packbits(is_joint, bitorder="little")
            bits[first // 8 : first // 8 + packed.size] = packed
        words = bits.view("<u8")
        ends = np.cumsum(self.rows.str.len_bytes().to_numpy() + 1, dtype=np.intp)
        at, within = ends // _WORD, (ends & (_WORD - 1)).astype(np.uint64)
        through_word = np.cumsum(np.bitwise_count(words), dtype=np.intp)[at]
        before_end: Indices = through_word - np.bitwise_count(words[at] >> within)
        return np.diff(before_end, prepend=0) + 1

    def columns(self, positions: Sequence[int]) -> Iterator[pl.Series]:
        """Only these are parsed, a few at a time to bound the memory. Padding is removed."""
        step = max(1, _CELLS_A_PASS // max(1, len(self.rows)))
        for first in range(0, len(positions), step):
            some = positions[first : first + step]
            frame = pl.read_csv(
                self._content,
                separator=self.joint,
                quote_char=None,
                infer_schema=False,
                columns=sorted({position - 1 for position in some}),
                truncate_ragged_lines=True,
            )
            by_name = frame.to_dict()
            for position in some:
                yield by_name[f"c{position}"].str.strip_chars(" \t'").fill_null("")
