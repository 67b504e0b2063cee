"""A cleaning log and listed periods in one request."""

from tests.files import PLAIN, SPEEDS, reply

LOG = b"""Sensor,Start,Stop
Speed,2024-03-01 00:00,2024-03-01 03:00
Direction,2024-03-01 10:00,2024-03-01 12:00
"""


def test_periods_are_left_out_beside_a_log_and_listed_with_the_plots():
    fit = reply(PLAIN, exclude=LOG, also_exclude=[{"start": "2024-03-02"}], plots=True)
    assert fit["sample"]["n"] == SPEEDS[3:24].size
    assert fit["record"]["excluded_periods"] == [
        {"start": "2024-03-01T00:00:00", "end": "2024-03-01T03:00:00"},
        {"start": "2024-03-02T00:00:00", "end": None},
    ]
