"""Picks the names of the columns, and the rows of units under them, from above the records."""

import re
from dataclasses import dataclass
from itertools import pairwise, zip_longest

from windfit.formats.columns.legends import numbered_names
from windfit.formats.columns.meanings import SPEEDS, Kind, kind_of
from windfit.formats.columns.spellings import is_qualifier, speed_scales
from windfit.formats.tables.layout import Shape
from windfit.formats.tables.lines import NONE, SPACE, filled_width, spans, split
from windfit.formats.tables.tokens import VALUES, Token, is_comment, token_of

_MOST_HEADER_ROWS = 6
_RULE = re.compile(r'[-=*_+#|,;"\s]*|-END HEADER-|\[?data\]?:?[,;\s]*', re.IGNORECASE)
_COMMENT_MARK = re.compile(r"^\s*(?:[#%!*]+|//)")
_LIST_OF_NAMES = re.compile(r"^\s*(?:fields|columns)\s*[:=]\s*", re.IGNORECASE)
_LONGEST_NAME = 190


@dataclass(frozen=True)
class Header:
    """`row` counts from 1, and is None without a header. `qualifiers` has one text a name."""

    row: int | None
    names: list[str]
    qualifiers: list[str]


def find_header(above: list[str], shape: Shape, header_row: int | None) -> Header:
    """`above` holds every line before the first record."""
    listed = numbered_names(above, len(shape.tokens))
    no_header = Header(None, [name[:_LONGEST_NAME] for name in listed.values()], [])
    if header_row == 0:
        return no_header
    # Lines in or above a list of the columns may have as many words as a header, and are none.
    first = max(listed, default=-1) + 1
    filled = [at for at, line in enumerate(above) if at >= first and not _RULE.fullmatch(line)]
    if listed and shape.separator == SPACE:
        filled = [at for at in filled if not above[at].startswith("* ")]
    rows = {at: _cells(above[at], shape) for at in filled[-_MOST_HEADER_ROWS:]}
    if header_row is not None:
        chosen: int | None = header_row - 1
        rows[header_row - 1] = _cells(above[header_row - 1], shape)
    else:
        chosen = _best_row(rows, above, shape)
    if chosen is None:
        return no_header
    under = [cells for at, cells in rows.items() if at > chosen and _qualifies(cells, shape)]
    over = [rows[chosen - 1]] if _is_upper_level(rows.get(chosen - 1, []), shape) else []
    under = [_with_metres(cells) for cells in under]
    columns = zip_longest(rows[chosen], *under, *over, fillvalue="")
    names, qualifiers = [], []
    spanning = ""
    for name, *below in columns:
        # A merged cell leaves its name over the first of its columns only.
        spanning = name or spanning
        qualifier = " ".join(filter(None, below))
        names.append((name or (qualifier and f"{spanning} {qualifier}".strip()))[:_LONGEST_NAME])
        qualifiers.append(qualifier)
    return Header(chosen + 1, names, qualifiers)


def is_row_of_heights(cells: list[str], header: Header) -> bool:
    """Under the units, SAM's wind files give each column's height as a bare number."""
    filled = [cell for cell in cells if cell]
    kinds = {kind_of(name) for name in header.names}
    return (
        any(header.qualifiers)
        and {Kind.SPEED, Kind.DIRECTION} <= kinds
        and Kind.TIME not in kinds
        and all(re.fullmatch(r"[1-9][0-9]{0,2}(?:[.,][0-9]+)?", cell) for cell in filled)
        and 2 * len(set(filled)) <= len(filled)
    )


def _with_metres(cells: list[str]) -> list[str]:
    """A row that starts with the word height gives the height of each column."""
    if not re.fullmatch(r"heights?(?: ?[(\[]m[)\]])?", cells[0], re.IGNORECASE):
        return cells
    return ["", *(f"{each} m" if token_of(each) is Token.NUMBER else each for each in cells[1:])]


def _best_row(rows: dict[int, list[str]], above: list[str], shape: Shape) -> int | None:
    fitting = {at: cells for at, cells in rows.items() if _fits(cells, shape)}
    scores = {
        at: _score(cells, shape, is_last=at == max(rows))
        for at, cells in fitting.items()
        if not _is_title(at, fitting, above, shape)
    }
    if len(shape.tokens) == 1:
        # Any title fits one column, so the nearest line that is more than a unit is the name.
        named = [at for at in scores if not is_qualifier(rows[at][0])] or list(scores)
        plain = [at for at in named[-2:] if not is_comment(above[at])]
        return max(
            plain or named[-1:], key=lambda at: (kind_of(rows[at][0]) in SPEEDS, at), default=None
        )
    # Names above a row of values belong to a small table of metadata, however good they look.
    valued = [at for at, cells in rows.items() if any(token_of(each) in VALUES for each in cells)]
    below = [at for at in scores if at > max(valued, default=-1) and scores[at][1]]
    return max(below or scores, key=lambda at: (scores[at], at), default=None)


def _is_title(at: int, rows: dict[int, list[str]], above: list[str], shape: Shape) -> bool:
    """A title or a comment may fall into as many cells as the table has, and name the wind."""
    cells, dated = rows[at], _dated(shape)
    if len(shape.tokens) == 1:
        return False
    if any(kind_of(cell) in SPEEDS for cell in (cells[dated[0] : dated[0] + 1] if dated else ())):
        return True
    for lower, names in rows.items():
        if lower <= at or not _is_whole_header(names, shape):
            continue
        is_remark = is_comment(above[at]) and not is_comment(above[lower])
        is_apart = not all(line.strip(" \t,;") for line in above[at:lower])
        misfits = filled_width(cells) != filled_width(names)
        misses_time = _names_time(names, dated) and not _names_time(cells, dated)
        is_prose = shape.separator == SPACE or len(cells[0].split()) > 1
        names_wind = any(kind_of(name) in SPEEDS for name in names)
        if (misses_time and (is_prose or misfits)) or (
            (is_remark or is_apart or misfits) and (names_wind or _names_time(names, dated))
        ):
            return True
    return False


def _dated(shape: Shape) -> list[int]:
    return [at for at, token in enumerate(shape.tokens) if token is Token.TIME]


def _names_time(cells: list[str], dated: list[int]) -> bool:
    return any(kind_of(cells[at]) is Kind.TIME for at in dated[:1] if at < len(cells))


def _is_whole_header(cells: list[str], shape: Shape) -> bool:
    """A name for every column, and no row of units."""
    names = cells[: shape.used]
    is_full = filled_width(cells) == shape.used and all(token_of(e) is Token.TEXT for e in names)
    return (
        is_full
        and 3 * sum(map(is_qualifier, names)) <= len(names) - 1
        and not any(is_qualifier(name) and speed_scales(name) for name in names)
    )


def names_without_rows(lines: list[str]) -> bool:
    """Whether these last lines of a file are a header of wind speeds, with no record under it."""
    for line in reversed([each for each in lines if each.strip()]):
        cells = max((split(line, each) for each in ",;\t"), key=len)
        if is_comment(line) and len(cells) < 3:
            continue
        if any(token_of(cell) in VALUES for cell in cells) or len(cells) < 2:
            return False
        if any(kind_of(cell) in SPEEDS and not is_qualifier(cell) for cell in cells):
            return True
    return False


def _fits(cells: list[str], shape: Shape) -> bool:
    filled = [cell for cell in cells if cell]
    if not any(token_of(cell) is Token.TEXT for cell in filled):
        return _counts_columns(cells, shape)
    if shape.separator == SPACE:
        # A setting such as `Height = 80 m` may have as many words as the table has columns.
        return len(cells) >= len(shape.tokens) and "=" not in cells
    numeric = [at for at, token in enumerate(shape.tokens) if token in VALUES]
    named = [at for at in numeric if at < len(cells) and cells[at]]
    lacks_index = named == numeric[1:]
    return (len(filled) >= min(2, len(numeric)) and 3 * len(named) >= len(numeric)) or lacks_index


def _counts_columns(cells: list[str], shape: Shape) -> bool:
    """Hours or sectors may stand across the top, beside an empty corner."""
    numbers = [re.fullmatch(r"([0-9]{1,4})(?::00){0,2}", each) for each in cells[1:]]
    if len(cells) != shape.used or len(numbers) < 8 or cells[0] or not all(numbers):
        return False
    steps = {int(b[1]) - int(a[1]) for a, b in pairwise(filter(None, numbers))}
    return len(steps) == 1 and steps.pop() > 0


def _score(cells: list[str], shape: Shape, *, is_last: bool) -> tuple[bool, int, int, bool]:
    names = [cell for cell in cells if token_of(cell) is Token.TEXT and not is_qualifier(cell)]
    known = sum(kind_of(name) not in (Kind.UNKNOWN, Kind.OTHER) for name in names)
    has_values = any(token_of(cell) in VALUES for cell in cells)
    covers = 2 * len(names) >= sum(map(bool, cells)) and not has_values
    return covers and 2 * filled_width(cells) > shape.used, known, len(names), is_last


def _is_upper_level(cells: list[str], shape: Shape) -> bool:
    """Units or the first halves of names may stand above the names, but not above the date's."""
    is_as_wide = len(cells) >= shape.used and shape.separator != SPACE
    return is_as_wide and not cells[0] and sum(map(bool, cells)) >= 2


def _qualifies(cells: list[str], shape: Shape) -> bool:
    if shape.separator == SPACE:
        return len(cells) == len(shape.tokens)
    return filled_width(cells) > 1 or len(shape.tokens) == 1 or is_qualifier(cells[0])


def _cells(line: str, shape: Shape) -> list[str]:
    if (is_comment(line) or line.startswith("* ")) and not re.match(r"#[,;\t]", line):
        line = _COMMENT_MARK.sub(lambda mark: " " * len(mark[0]), line)
    line = _LIST_OF_NAMES.sub("", line) if shape.separator == SPACE else line
    if shape.separator == NONE:
        return split(line.strip(",;\t"), NONE)
    if shape.separator == SPACE:
        return _spaced_names(line, shape)
    names = split(line, shape.separator)
    kinds = [kind_of(name) is Kind.TIME for name in names[:2]]
    has_two_times = shape.tokens[:2] == (Token.TIME, Token.TIME)
    if has_two_times and kinds == [True, False] and len(names) == shape.used - 1:
        return [names[0], *names]
    # R gives its row numbers no name. Between commas, the extra cell may be half of a number.
    lacks_one = len(names) == shape.used - 1 and shape.counts_rows and shape.separator != ","
    return ["", *names] if lacks_one and kind_of(names[0]) is not Kind.TIME else names


def _spaced_names(line: str, shape: Shape) -> list[str]:
    """Names may hold spaces themselves, and one name may stand over a date and a time."""
    width = len(shape.tokens)
    words = split(line, SPACE)
    if len(words) == width and not any(word.startswith(("(", "[")) for word in words[1:]):
        return words
    phrases = [each.strip('"') for each in re.split(r"\s{2,}|\t", line.strip())]
    with_units = re.findall(r"[^\s(\[]+(?:\s?(?:\([^)]*\)|\[[^\]]*\]))*", line[:20_000])
    for names in (phrases, with_units, words):
        if len(names) == width:
            return names
        if len(names) == width - 1 and shape.tokens[:2] == (Token.TIME, Token.TIME):
            return [names[0], *names]
        if len(names) == width - 1 and shape.counts_rows and line.startswith(('"', "  ")):
            return ["", *names]
    return _by_alignment(line, shape)


def _by_alignment(line: str, shape: Shape) -> list[str]:
    """Each word goes to the column that it stands over. Empty if the line is not laid out so."""
    columns = spans(shape.sample[-1])
    if "  " not in line.strip():
        return []
    words = spans(line)
    if (
        len(words) > len(columns)
        and all(
            any(start < right and left < end for start, end in words)
            for left, right in columns[:50]
        )
        and len(re.split(r"\s{2,}", line.strip())) == len(words)
    ):
        # Most records leave some columns blank.
        return split(line, SPACE)
    names = [""] * len(columns)
    for start, end in words[:500]:
        gaps = [max(left - end, start - right) for left, right in columns]
        nearest = gaps.index(min(gaps))
        names[nearest] = f"{names[nearest]} {line[start:end]}".strip()
    return names if 2 * sum(map(bool, names)) >= len(names) else []
