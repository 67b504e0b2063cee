"""Chooses among the sheets of a workbook, or among the tables of a JSON file."""

import re
from collections.abc import Callable

from windfit.errors import InvalidInputError
from windfit.formats.columns.meanings import Kind
from windfit.formats.reading import ambiguous, unreadable
from windfit.formats.tables.table import Table
from windfit.names import quoted, simplify

_MOST_SHEETS = 50
_MOST_LISTED = 12


def choose_sheet(
    names: list[str], visible: list[str], wanted: int | str | None, read: Callable[[str], Table]
) -> Table:
    return _only_table(visible, read) if wanted is None else read(_named(names, wanted))


def _named(names: list[str], wanted: int | str) -> str:
    for name in names:
        if simplify(name) == simplify(str(wanted)) and (name == wanted or wanted not in names):
            return name
    if re.fullmatch(r"[0-9]{1,6}", str(wanted)) and 1 <= int(wanted) <= len(names):
        return names[int(wanted) - 1]
    raise unreadable(f"There is no sheet {quoted(str(wanted))}. {_listed(names)}", "sheet")


def _only_table(names: list[str], read: Callable[[str], Table]) -> Table:
    """The one sheet with wind speeds, or else the one with any table."""
    if len(names) > _MOST_SHEETS:
        raise ambiguous(f"The file has {len(names)} sheets or tables. {_listed(names)}", "sheet")
    tables, refusals = {}, []
    for name in names:
        try:
            tables[name] = read(name)
        except InvalidInputError as refusal:
            refusals.append(refusal)
    doubts = [each for each in refusals if each.code == "ambiguous_file"]
    windy = [
        name
        for name, table in tables.items()
        if any(each.kind in (Kind.SPEED, Kind.U) for each in table.columns)
    ]
    if not tables or (doubts and not windy):
        raise next(iter(doubts or refusals), unreadable("The workbook has no sheet of cells."))
    candidates = windy or list(tables)
    if len(candidates) > 1:
        raise ambiguous(f"The file holds several tables. {_listed(candidates)}", "sheet")
    return tables[candidates[0]]


def _listed(names: list[str]) -> str:
    more = " and more" if len(names) > _MOST_LISTED else ""
    return f"Set `sheet` to one of {', '.join(map(quoted, names[:_MOST_LISTED]))}{more}."
