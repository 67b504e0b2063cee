"""Periods of time, to keep or to leave out."""

from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True)
class Period:
    """From `start` up to but not including `end`. A side that is None is open."""

    start: np.datetime64 | None
    end: np.datetime64 | None
    sensor: str | None = None
    """The beginning of the names of the columns that it applies to. None means all."""
