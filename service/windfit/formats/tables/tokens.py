"""What one cell looks like. The patterns are written to suit both `re` and polars."""

import re
from enum import StrEnum
from functools import lru_cache

NUMBER = r"[-+]?(?:[0-9]+(?:[.,][0-9]*)?|[.,][0-9]+)(?:[eE][-+]?[0-9]+)?"
_GROUPED = r"[-+]?[0-9]{1,3}(?:(?:,[0-9]{3})+\.|(?:\.[0-9]{3})+,)[0-9]+"
_CLOCK = (
    r"[0-9]{1,2}[:h][0-9]{2}(?::[0-9]{2}(?:\.[0-9]+)?)?(?: ?[ap]\.?(?:m\.?)?)?"
    r"(?: ?(?:z|[a-z]{2,3}t|utc)?(?:[-+][0-9]{2}:?(?:[0-9]{2})?)?)?"
)
_DATE = (
    r"[0-9]{1,4}(?:-[0-9]{1,2}-|/[0-9]{1,2}/|\.[0-9]{1,2}\.)[0-9]{1,4}\.?"
    r"|[0-9]{1,4}\.?[-/ ]?[a-zäéû]{3,9}\.?[-/ ]?[0-9]{2,4}"
    r"|[a-z]{3,9}\.? [0-9]{1,2},? [0-9]{4}|[0-9]{4}[-/][0-9]{2}|[0-9]{1,2}/[0-9]{2,4}"
)
TIME = (
    rf"(?i:(?:{_DATE})(?:(?:[t_-]|,? +)(?:{_CLOCK}|[0-9]{{2}}\.[0-9]{{2}}\.[0-9]{{2}}))?|{_CLOCK}"
    rf"|[0-9]{{8}}(?:[t ]{_CLOCK}|[t:_][0-9]{{2,6}}z?)"
    r"|[0-9]{4}年[0-9]{1,2}月[0-9]{1,2}日(?: ?[0-9]{1,2}[時时:](?:[0-9]{2}分?)?)?)"
)
DATE_AND_CLOCK = rf"(?i:(?:{_DATE})(?:t|,? +){_CLOCK})"

MISSING_WORDS = frozenset(
    {
        *("", "na", "n/a", "n.a.", "nan", "-nan", "nat", "null", "none", "nil", "<na>", "\\n"),
        *("m", "mm", "mq", "missing", "nd", "n/d", "n.d.", "s/d", "k.a.", "no data", "nodata"),
        *("#n/a", "#na", "#nv", "#n/d", "#n/b", "?", ".", "..", "...", "–", "—"),
        *(mark * count for mark in "-*/" for count in range(1, 9)),
    }
)
CALM_WORDS = frozenset({"calm", "calme", "calma", "calmo", "windstill", "windstille"})
COMMENT_MARKS = ("#", "%", "//", "!")

_NUMBER = re.compile(rf"{NUMBER}|{_GROUPED}")
_TIME = re.compile(TIME)
_LONGEST_VALUE = 64


class Token(StrEnum):
    BLANK = "blank"
    MISSING = "missing"
    NUMBER = "number"
    TIME = "time"
    TEXT = "text"


VALUES = (Token.NUMBER, Token.TIME)


def token_of(cell: str) -> Token:
    return Token.TEXT if len(cell) > _LONGEST_VALUE else _token_of_short(cell)


@lru_cache(maxsize=4096)
def _token_of_short(cell: str) -> Token:
    if not cell:
        return Token.BLANK
    if _NUMBER.fullmatch(cell):
        return Token.NUMBER
    if cell.lower() in MISSING_WORDS or cell.lower() in CALM_WORDS:
        return Token.MISSING
    return Token.TIME if _TIME.fullmatch(cell) else Token.TEXT


def is_comment(line: str) -> bool:
    """A spreadsheet's #N/A and a logger's /// start like comments, and are cells."""
    start = line.lstrip(' "')[:16]
    if not start.startswith(COMMENT_MARKS):
        return False
    first = re.split(r'[\s,;|"]', start)[0]
    return first.lower() not in MISSING_WORDS - {"//"} and not re.fullmatch(r"#[A-Z/0]+[!?]", first)
