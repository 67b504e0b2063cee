"""Adds up what the pages of a Parquet file inflate to, which polars does not tell beforehand.

The footer and each page's header are structures in Thrift's compact protocol. Their fields are
known by the numbers that `parquet.thrift` gives them.
"""

from collections.abc import Iterator
from typing import Any

from windfit.formats.containers.extents.binary import variable_integer

_ROW_GROUPS, _COLUMNS, _COLUMN_METADATA = 4, 1, 3
_STORED_SIZE, _FIRST_DATA_PAGE, _DICTIONARY_PAGE = 7, 9, 11
_PAGE_INFLATED_SIZE, _PAGE_STORED_SIZE = 2, 3
_FLAGS, _INTEGERS, _BINARY, _LISTS, _STRUCTURE = (1, 2), (4, 5, 6), 8, (9, 10), 12
# The sizes of a flag in a list, a byte and a double, by their type.
_FIXED_SIZES = {1: 1, 2: 1, 3: 1, 7: 8}
_MOST_VALUES = 5_000_000


def inflated_sizes(content: bytes) -> Iterator[int]:
    """The size of each page. A damaged file raises some built-in error."""
    thrift = _Thrift(content)
    thrift.at = len(content) - 8 - int.from_bytes(content[-8:-4], "little")
    for group in thrift.structure().get(_ROW_GROUPS, []):
        for column in group[_COLUMNS]:
            chunk = column[_COLUMN_METADATA]
            thrift.at = chunk.get(_DICTIONARY_PAGE) or chunk[_FIRST_DATA_PAGE]
            end = thrift.at + chunk[_STORED_SIZE]
            while thrift.at < end:
                page = thrift.structure()
                if min(page[_PAGE_INFLATED_SIZE], page[_PAGE_STORED_SIZE]) < 0:
                    raise ValueError("A page has a negative size.")
                thrift.at += page[_PAGE_STORED_SIZE]
                yield page[_PAGE_INFLATED_SIZE]


class _Thrift:
    """Reads integers, lists and structures, and steps over all other values."""

    def __init__(self, content: bytes) -> None:
        self.content, self.at, self._values_left = content, 0, _MOST_VALUES

    def structure(self) -> dict[int, Any]:
        fields, number = {}, 0
        while head := self._byte():
            number = number + (head >> 4) if head >> 4 else self._integer()
            # A flag's value is its type.
            fields[number] = None if head & 15 in _FLAGS else self._value(head & 15)
            self._count()
        return fields

    def _value(self, kind: int) -> Any:
        if kind in _INTEGERS:
            return self._integer()
        if kind == _STRUCTURE:
            return self.structure()
        if kind in _LISTS:
            head = self._byte()
            size = self._unsigned() if head >> 4 == 15 else head >> 4
            self._count(size)
            return [self._value(head & 15) for _ in range(size)]
        size = self._unsigned() if kind == _BINARY else _FIXED_SIZES[kind]
        self.at += size
        return None

    def _count(self, values: int = 1) -> None:
        self._values_left -= values
        if self._values_left < 0:
            raise ValueError("The file has far too many pages.")

    def _byte(self) -> int:
        self.at += 1
        return self.content[self.at - 1]

    def _unsigned(self) -> int:
        value, self.at = variable_integer(self.content, self.at, 10)
        return value

    def _integer(self) -> int:
        zigzag = self._unsigned()
        return (zigzag >> 1) ^ -(zigzag & 1)
