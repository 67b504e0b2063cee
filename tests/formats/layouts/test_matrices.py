"""Frequencies by speed and direction: as a matrix, with two edges, or under an unknown name."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from tests.files import CLIMATE_FILE, refusal, upload, warnings

COUNTS = np.random.default_rng(8).integers(1, 200, (8, 10))
SECTORS, CENTRES = np.arange(0, 360, 45), np.arange(1, 20, 2)
POINTS = ["N", "NE", "E", "SE", "S", "SW", "W", "NW"]
CLASSES = [f"{each - 1}-{each + 1}" for each in CENTRES]


def assert_frequencies(text):
    record = upload(text, CLIMATE_FILE).record
    found = np.zeros(COUNTS.shape)
    places = np.searchsorted(SECTORS, record.directions), np.searchsorted(CENTRES, record.speeds)
    np.add.at(found, places, record.weights)
    assert set(record.speeds) == set(CENTRES)
    assert_allclose(found / found.sum(), COUNTS / COUNTS.sum())


@pytest.mark.parametrize("sectors", [SECTORS, POINTS])
@pytest.mark.parametrize("speeds", [CENTRES, CLASSES])
def test_a_matrix_is_read_both_ways_round(sectors, speeds):
    matrix = pd.DataFrame(COUNTS, pd.Index(sectors, name="dir"), pd.Index(speeds, name="speed"))
    assert_frequencies(matrix.to_csv())
    assert_frequencies(matrix.T.to_csv(sep=";"))


def test_totals_are_left_out_and_the_corner_gives_the_unit():
    matrix = pd.DataFrame(100 * COUNTS.T / COUNTS.sum(), CLASSES, POINTS)
    matrix["Total"] = matrix.sum(axis=1)
    matrix.loc["Total"] = matrix.sum()
    text = matrix.to_csv(sep=";", decimal=",", index_label="Speed (knots)")
    assert_frequencies(text)
    assert upload(text).unit == "knots"


def test_a_matrix_without_the_shares_of_its_sectors_is_refused():
    matrix = pd.DataFrame(100 * COUNTS.T / COUNTS.sum(axis=1), CENTRES, POINTS)
    assert refusal(matrix.to_csv(index_label="speed")).code == "not_a_record"


def rows(header, pattern):
    cells = np.ndenumerate(COUNTS)
    lines = (
        pattern.format(d=SECTORS[i], v=CENTRES[j], a=2 * j, b=2 * j + 2, n=n, p=n / COUNTS.sum())
        for (i, j), n in cells
    )
    return "\n".join([header, *lines])


@pytest.mark.parametrize(
    ("header", "pattern"),
    [
        ("dir,speed,p", "{d},{v},{p}"),
        ("wd,ws,samples", "{d},{v},{n}"),
        ("dir,speed_min,speed_max,count", "{d},{a},{b},{n}"),
        ("dir,speed from,speed to,frequency", "{d},{a},{b},{p}"),
    ],
)
def test_rows_are_weighted(header, pattern):
    assert_frequencies(rows(header, pattern))


def test_a_grid_with_an_unknown_column_of_counts_is_warned_of():
    assert "'tally'" in warnings(rows("wd,ws,tally", "{d},{v},{n}"))["weights_unused"]


def test_kilonewtons_are_no_count():
    assert upload(rows("wd,ws,Thrust [kN]", "{d},{v},{n}")).record.weights is None


def test_one_sector_of_a_matrix_may_be_named_as_the_weights():
    text = pd.DataFrame(COUNTS.T, CENTRES, POINTS).to_csv(index_label="speed")
    assert_allclose(upload(text, weight_column="NE").record.weights, COUNTS[1])
