"""Synthetic records written out as files, and short ways to read them back."""

import io
from collections.abc import Iterable, Sequence
from datetime import datetime, timedelta
from typing import Any

import numpy as np
import openpyxl
import pytest

from windfit.errors import WindfitError
from windfit.limits import Limits
from windfit.operations.registry import ENDPOINTS
from windfit.workers.inline import run_inline

FIT_FILE, COMPARE_FILE = ENDPOINTS["/fit/file"], ENDPOINTS["/compare/file"]
CLIMATE_FILE, BATCH_FILE = ENDPOINTS["/climate/file"], ENDPOINTS["/batch/file"]
INSPECT = ENDPOINTS["/inspect"]

_RANDOM = np.random.default_rng(6)
SPEEDS = np.round(0.3 + 7 * _RANDOM.weibull(2, 48), 1)
DIRECTIONS = np.append([99.0, 360.0], 10 * _RANDOM.integers(1, 37, 46))
TIMES = [datetime(2024, 3, 1) + timedelta(hours=hour) for hour in range(48)]


def rows(pattern: str, *, comma: bool = False) -> str:
    """A line for each record: t time, i index, v speed, g gust, w tenths, d direction, e tens."""
    lines = []
    for i, (t, v, d) in enumerate(zip(TIMES, SPEEDS, DIRECTIONS, strict=True)):
        number = _DecimalComma if comma else float
        values = {"v": number(v), "g": number(round(1.5 * v, 1)), "w": round(10 * v)}
        lines.append(pattern.format(t=t, i=i, d=int(d), e=d / 10, **values))
    return "\n".join(lines) + "\n"


class _DecimalComma(float):
    def __format__(self, spec: str) -> str:
        return format(float(self), spec).replace(".", ",")


PLAIN = "Time,Speed (m/s),Direction\n" + rows("{t},{v},{d}")


def with_cells(text: str, cells: dict[int, str], position: int = 2) -> str:
    """A comma-separated text with one column changed on some lines, which count from 1."""
    lines = [line.split(",") for line in text.splitlines()]
    for line, cell in cells.items():
        lines[line - 1][position - 1] = cell
    return "\n".join(map(",".join, lines)) + "\n"


def workbook(**sheets: Iterable[Sequence[Any]]) -> bytes:
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, records in sheets.items():
        sheet = book.create_sheet(name)
        for record in records:
            sheet.append(list(record))
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def call(file: str | bytes, endpoint=FIT_FILE, limits=None, **fields):
    content = file.encode() if isinstance(file, str) else file
    return endpoint.read({"file": content, **fields}, limits or Limits())


def upload(file, endpoint=FIT_FILE, limits=None, **fields):
    """The data that the endpoint reads: a Dataset, on most."""
    return call(file, endpoint, limits, **fields).data


def speeds(file, **fields):
    return upload(file, **fields).record.speeds


def source(file, endpoint=FIT_FILE, **fields):
    return upload(file, endpoint, **fields).source


def warnings(file, **fields) -> dict[str, str]:
    return {each.code: each.message for each in upload(file, **fields).notices}


def reply(file, endpoint=FIT_FILE, **fields):
    return run_inline(endpoint.plan(call(file, endpoint, **fields)))


def refusal(file, endpoint=FIT_FILE, **fields) -> WindfitError:
    with pytest.raises(WindfitError) as caught:
        upload(file, endpoint, **fields)
    assert isinstance(caught.value, ValueError)
    return caught.value
