"""The counting of cells and the ends of lines, against Python's own splitting."""

import numpy as np
import polars as pl
import pytest
from numpy.testing import assert_array_equal

from tests.files import PLAIN, SPEEDS, speeds
from windfit.formats.tables.cells import JointedRows


def test_cells_are_counted_in_rows_of_every_length():
    random = np.random.default_rng(2)
    rows = ["".join(random.choice(list("1é;"), size)) for size in random.integers(0, 200, 3_000)]
    counts = JointedRows(pl.Series(rows), ";", 3).counts()
    assert counts.tolist() == [row.count(";") + 1 for row in rows]


@pytest.mark.parametrize("end", ["\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_any_end_of_line_is_read(end, encoding):
    text = PLAIN.replace("Speed (m/s)", '"Speed\n(m/s)"').replace("Direction", '"Wind\ndirection"')
    content = text.replace("\n", end).encode(encoding)
    assert_array_equal(speeds(content, column="Speed (m/s)"), SPEEDS)
