"""Finds the columns that hold a table's stamps, on a sample of its rows."""

from collections.abc import Iterator, Sequence

import numpy as np

from windfit.arrays import Array
from windfit.formats.columns.column import Column
from windfit.formats.columns.meanings import Kind, statistic_of
from windfit.formats.columns.spellings import folded
from windfit.formats.stamps.calendar import LAST_YEAR
from windfit.formats.stamps.parts import CellsByPosition, Parts, plain_numbers, read_parts
from windfit.formats.stamps.readings import Parsed, distinct, is_series, most_regular
from windfit.formats.stamps.roles import Role, named_roles, names_a_stamp
from windfit.formats.tables.table import Table
from windfit.formats.tables.tokens import TIME

_RUN = 300
_MOST_CANDIDATES = 24
# Columns without telling names are tried for stamps only this near the left edge.
_LEADING = 10
# A later candidate must tell this many times as many rows apart, to be taken over an earlier one.
_CLEARLY_MORE = 1.4
# Beside a year, a number up to this one is a month and a day, and no date of the year 2000.
_LAST_MONTH_DAY = 1232
_CLOCK_ROLES = (Role.CLOCK, Role.MINUTE, Role.SECOND)
_RANGES = {
    Role.DATE: (10_000, np.inf),
    Role.YEAR: (0, LAST_YEAR),
    Role.MONTH: (1, 12),
    Role.DAY: (1, 31),
    Role.DAY_OF_YEAR: (1, 366),
    Role.CLOCK: (0, 240_000),
    Role.MINUTE: (0, 60),
    Role.SECOND: (0, 60),
}
_DATE_LAYOUTS = (
    (Role.DATE,),
    (Role.YEAR, Role.MONTH, Role.DAY),
    (Role.DAY, Role.MONTH, Role.YEAR),
    (Role.MONTH, Role.DAY, Role.YEAR),
    (Role.YEAR, Role.DAY_OF_YEAR),
)


def find_parts(table: Table, among: Sequence[Column] | None = None) -> Parts | None:
    """`among` are the columns that the user has named, in the order given."""
    columns = list(among or table.columns)
    roles = named_roles(columns)
    wanted = [
        column
        for column, role in zip(columns, roles, strict=True)
        if among or role or column.kind is Kind.TIME or names_a_stamp(column)
    ][:_MOST_CANDIDATES]
    sample = _Sample(table, columns, roles, wanted, is_told=among is not None)
    best = sample.best(sample.named())
    if among and best and len(best) < len(among):
        return sample.best(sample.by_place()) or best
    return best or sample.best(sample.by_place())


class _Sample:
    """Some rows of a table, on which each candidate is read."""

    def __init__(
        self,
        table: Table,
        columns: list[Column],
        roles: list[Role | None],
        wanted: list[Column],
        *,
        is_told: bool,
    ) -> None:
        size = table.lines.size
        # Runs of rows show the steps, and two runs outlast a start without stamps.
        rows = np.union1d(np.arange(min(_RUN, size)), np.arange(size // 2, size)[:_RUN])
        self.table = table.take(rows)
        self.columns, self.wanted, self.is_told = columns, wanted, is_told
        self.roles = {column.position: role for column, role in zip(columns, roles, strict=True)}
        self.cells: CellsByPosition = {}
        self.numbers: dict[int, Array] = {}
        self._load(wanted)

    def best(self, candidates: Iterator[Parts]) -> Parts | None:
        best, most = None, 0.0
        for parts in candidates:
            parsed = self._read(parts)
            count = distinct(parsed.times)
            # Rows that share a year or a month have finer stamps that the file does not give.
            is_coarse = set(parts) <= {Role.YEAR, Role.MONTH} and count < 0.9 * parsed.count
            if 2 * parsed.count >= parsed.times.size and count > most and not is_coarse:
                best, most = parts, _CLEARLY_MORE * count
            if most > parsed.times.size:
                break
        return best

    def named(self) -> Iterator[Parts]:
        for column in self.wanted:
            if self._may_be_date(column):
                yield from self._with_clocks({Role.DATE: column})
        for column in self.wanted:
            if self.roles[column.position] is Role.YEAR:
                yield from self._with_clocks(self._date_around(column))

    def by_place(self) -> Iterator[Parts]:
        """Columns side by side that make an even series, whatever their names."""
        leading = self.columns[:_LEADING]
        self._load(leading)
        found = []
        for start in range(1 if self.is_told else min(3, len(leading))):
            for layout in _DATE_LAYOUTS:
                for count in range(len(_CLOCK_ROLES) + 1):
                    roles = (*layout, *_CLOCK_ROLES[:count])
                    columns = leading[start : start + len(roles)]
                    parts = dict(zip(roles, columns, strict=False))
                    if len(columns) == len(roles) and self._suits(parts):
                        found.append((parts, self._read(parts)))
        even = [(parts, each) for parts, each in found if self.is_told or is_series(each.times)]
        if even:
            most = max(distinct(each.times) for _, each in even)
            finest = {each: parts for parts, each in even if distinct(each.times) == most}
            # Of layouts that differ by a column of zeros, the shortest comes first.
            yield finest[most_regular(list(finest))[0]]

    def _suits(self, parts: Parts) -> bool:
        if self.is_told:
            return len(parts) == len(self.columns)
        if any(each.kind not in (Kind.UNKNOWN, Kind.TIME) for each in parts.values()):
            return False
        # The hours of a table without years would pass for years with two digits.
        if Role.YEAR in parts and self.roles[parts[Role.YEAR].position] not in (None, Role.YEAR):
            return False
        # A count of rows beside a constant would pass for days of a year with two digits.
        if Role.DAY_OF_YEAR in parts and not (self._numbers(parts[Role.YEAR]) > 99).any():
            return False
        return all(self._may_hold(column, role) for role, column in parts.items())

    def _may_hold(self, column: Column, role: Role) -> bool:
        values, (low, high) = self._numbers(column), _RANGES[role]
        strays = (values < low) | (values > high) | (values % 1 > 0)
        return 10 * int(strays.sum()) <= values.size

    def _numbers(self, column: Column) -> Array:
        if column.position not in self.numbers:
            self.numbers[column.position] = plain_numbers(self.cells[column.position])
        return self.numbers[column.position]

    def _may_be_date(self, column: Column) -> bool:
        cells = self.cells[column.position]
        if Role.YEAR in self.roles.values() and (self._numbers(column) < _LAST_MONTH_DAY).any():
            return False
        if self.roles[column.position] in (None, Role.CLOCK) or cells.dtype.is_temporal():
            return True
        # A column named Day or Month may hold whole dates.
        return not (self._numbers(column) < _RANGES[Role.DATE][0]).any()

    def _date_around(self, year: Column) -> Parts:
        month, day = self._nearest(Role.MONTH, year), self._nearest(Role.DAY, year)
        if month and day:
            return {Role.YEAR: year, Role.MONTH: month, Role.DAY: day}
        if ordinal := self._nearest(Role.DAY_OF_YEAR, year) or day:
            return {Role.YEAR: year, Role.DAY_OF_YEAR: ordinal}
        return {Role.YEAR: year, Role.MONTH: month} if month else {Role.YEAR: year}

    def _nearest(self, role: Role, to: Column) -> Column | None:
        """A file may have two sets of such columns, and each set starts with its year."""
        named = [each for each in self.wanted if self.roles[each.position] is role]
        return min(named, key=lambda each: abs(each.position - to.position - 1), default=None)

    def _with_clocks(self, date: Parts) -> Iterator[Parts]:
        parsed = self._read(date)
        known = parsed.times[~np.isnat(parsed.times)]
        has_day = not set(date) <= {Role.YEAR, Role.MONTH}
        if known.size and has_day and (known == known.astype("datetime64[D]")).all():
            last = max(date.values(), key=self.columns.index)
            for clock in self._clocks(last, repeats=distinct(known) < known.size):
                if not set(clock.values()) & set(date.values()):
                    parts = {**date, **clock}
                    is_named = self.is_told or self._is_clock(clock[Role.CLOCK])
                    if is_named or is_series(self._read(parts).times):
                        yield parts
        yield date

    def _clocks(self, date: Column, *, repeats: bool) -> Iterator[Parts]:
        at = self.columns.index(date)
        beside = self.columns[at + 1 : at + 2] if repeats or self.is_told else []
        self._load(beside)
        named = [each for each in self.wanted if self._is_clock(each)]
        named.sort(key=lambda each: abs(each.position - date.position - 1))
        # Beside daily values, a clock time further off is that of the day's highest gust.
        near = [e for e in named if repeats or abs(e.position - date.position) == 1]
        for column in dict.fromkeys([*near, *beside]):
            yield {Role.CLOCK: column, **self._after_clock(column)}

    def _is_clock(self, column: Column) -> bool:
        if self.roles[column.position] is Role.CLOCK:
            return True
        if statistic_of(folded(column.name).replace("_", " ")):
            return False
        texts = self.cells[column.position].cast(str)
        return bool(2 * texts.str.contains(rf"^(?:{TIME})$").sum() > len(texts))

    def _after_clock(self, clock: Column) -> Parts:
        at = self.columns.index(clock)
        following = self.columns[at + 1 : at + 3]
        self._load(following)
        parts: dict[Role, Column] = {}
        for column, role in zip(following, _CLOCK_ROLES[1:], strict=False):
            cells = self.cells[column.position]
            if cells.cast(str).str.contains(r"^(?i:[ap]\.?m\.?)$").all():
                return {**parts, Role.HALF: column}
            is_whole = not (self._numbers(column) % 1 > 0).any()
            if not is_whole or (self.roles[column.position] is not role and not self.is_told):
                break
            parts[role] = column
        # Elsewhere in the row, Min is a minimum.
        minutes = [e for e in self.wanted if folded(e.name).startswith("minut")]
        return parts or dict(zip([Role.MINUTE], minutes, strict=False))

    def _load(self, columns: Sequence[Column]) -> None:
        new = [each for each in columns if each.position not in self.cells]
        positions = (each.position for each in new)
        self.cells = {**self.cells, **dict(zip(positions, self.table.cells(new), strict=True))}

    def _read(self, parts: Parts) -> Parsed:
        return most_regular(read_parts(parts, self.cells))[0]
