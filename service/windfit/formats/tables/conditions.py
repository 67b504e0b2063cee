"""What a cell must hold for its row to be chosen."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias


@dataclass(frozen=True)
class Between:
    """Both ends are included."""

    low: float = -math.inf
    high: float = math.inf


Condition: TypeAlias = Between | Sequence[str]
"""A text that spells a number also stands for the other spellings of that number."""
