"""Measures the workbooks that are written in XML: .xlsx and .ods."""

import re
from collections.abc import Callable
from functools import lru_cache
from xml.parsers import expat

from windfit.formats.containers.extents.budget import Budget

_DIGITS = "0123456789"
# The workbook's parser lets these pass, though XML forbids them.
_CONTROLS = bytes(set(range(32)) - set(b"\t\n\r"))
_CLAIMED_TEXTS = re.compile(rb"""uniqueCount\s*=\s*["']([0-9]{1,30})""")
_TEXT_END = re.compile(rb"</(?:\w{1,40}:)?si\s*>|<(?:\w{1,40}:)?si\s*/>")
_ODS_CELLS = ("table:table-cell", "table:covered-table-cell")
_ODS_VALUES = ("value", "value-type", "string-value", "date-value", "time-value", "boolean-value")
_ODS_CONTENT = frozenset(("table:formula", *(f"office:{each}" for each in _ODS_VALUES)))
# The parser keeps a value and a formula for each cell of an .ods, and copies both once.
_ODS_CELL_COST = 3

Attributes = dict[str, str]


def xlsx_text_sizes(part: bytes, budget: Budget) -> list[int]:
    """The size of each shared text, with its markup."""
    sizes, start = [], 0
    for end in _TEXT_END.finditer(part):
        sizes.append(end.start() - start)
        start = end.end()
    claimed = _CLAIMED_TEXTS.search(part)
    budget.add_cells(max(len(sizes), int(claimed[1]) if claimed else 0))
    return sizes


def measure_xlsx_sheet(part: bytes, texts: list[int], budget: Budget) -> None:
    """A row or a cell without an address follows the one before it."""
    row = column = rows = columns = 0
    is_shared = False
    parser = expat.ParserCreate()

    def start(tag: str, attributes: Attributes) -> None:
        nonlocal row, column, rows, columns, is_shared
        if ":" in tag:
            tag = tag.rpartition(":")[2]
        if tag == "c":
            if address := attributes.get("r"):
                letters = address.rstrip(_DIGITS)
                column, row = _column_number(letters), int(address[len(letters) :])
            else:
                column += 1
            is_shared = attributes.get("t") == "s"
        elif tag == "v" or tag == "is":
            if row > rows:
                rows = row
            if column > columns:
                columns = column
            if is_shared:
                parser.CharacterDataHandler = shared_text
        elif tag == "row":
            row, column = _count(attributes, "r", row + 1), 0

    def shared_text(index: str) -> None:
        parser.CharacterDataHandler = None
        budget.add_text(_size_at(texts, index))

    _parse(parser, part, start)
    budget.add_cells(rows * columns)


def measure_ods(part: bytes, budget: Budget) -> None:
    """Rows, cells and spaces may each carry a number of repeats."""
    row = column = rows = columns = gap = 0
    row_repeats = repeats = 1
    parser = expat.ParserCreate()

    def start(tag: str, attributes: Attributes) -> None:
        nonlocal row, column, rows, columns, gap, row_repeats, repeats
        if tag in _ODS_CELLS:
            # The parser fills in empty cells as soon as any other cell follows them.
            budget.add_cells(gap)
            repeats, gap = _count(attributes, "table:number-columns-repeated"), 0
            column += repeats
            if _ODS_CONTENT.isdisjoint(attributes):
                repeats, gap = 0, repeats
                return
            added = max(row, rows) * max(column, columns) - rows * columns
            rows, columns = max(row, rows), max(column, columns)
            budget.add_cells(_ODS_CELL_COST * added)
            add_text(sum(map(len, attributes.values())))
        elif tag == "table:table-row":
            row_repeats = _count(attributes, "table:number-rows-repeated")
            row, column, gap = row + row_repeats, 0, 0
        elif tag == "text:s":
            add_text(_count(attributes, "text:c"))
        elif tag == "table:table":
            row = rows = columns = 0

    def add_text(size: int) -> None:
        budget.add_text(size * repeats * row_repeats)

    parser.CharacterDataHandler = lambda text: add_text(len(text))
    _parse(parser, part, start)


def _parse(
    parser: "expat.XMLParserType", part: bytes, start: Callable[[str, Attributes], None]
) -> None:
    parser.buffer_text = True
    parser.StartElementHandler = start
    parser.EntityDeclHandler = _refuse_entity
    parser.Parse(part.translate(None, _CONTROLS), True)


def _refuse_entity(*_: object) -> None:
    raise ValueError("No spreadsheet declares entities, which can expand without limit.")


def _count(attributes: Attributes, name: str, default: int = 1) -> int:
    count = int(attributes.get(name, default))
    if count < 0:
        raise ValueError(f"{name} is negative.")
    return count


def _size_at(texts: list[int], index: str) -> int:
    """The parser takes the first text for an index that is no number."""
    at = int(index) if index.strip().isdecimal() else 0
    return texts[at] if at < len(texts) else 0


@lru_cache(maxsize=1024)
def _column_number(letters: str) -> int:
    if not re.fullmatch("[A-Za-z]{1,9}", letters):
        raise ValueError("A cell has no valid address.")
    return sum((ord(each) - 64) * 26**at for at, each in enumerate(reversed(letters.upper())))
