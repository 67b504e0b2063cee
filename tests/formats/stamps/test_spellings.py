"""Every ordinary spelling of the same stamps gives the same times."""

from datetime import UTC, datetime, timedelta, timezone

import numpy as np
import polars as pl
import pytest

from tests.files import INSPECT, refusal, upload, warnings, workbook
from windfit.formats.stamps import texts
from windfit.formats.stamps.finding import Timing, find_stamps
from windfit.formats.tables.frames import table_of_columns


def every(start, count, **step):
    return [start + at * timedelta(**step) for at in range(count)]


# No day is past the twelfth, so only the regular steps tell the day from the month.
TIMES = every(datetime(2024, 3, 1, 20), 40, hours=2)


def written(header, spell, times=TIMES, separator=","):
    spelled = (spell(each) if callable(spell) else each.strftime(spell) for each in times)
    rows = [f"{each}{separator}{3 + at % 7}.{at % 9 + 1}" for at, each in enumerate(spelled)]
    return "\n".join([f"{header}{separator}Wind speed (m/s)"] * bool(header) + rows) + "\n"


def times_of(file, **fields):
    times = upload(file, **fields).record.times
    return None if times is None else times.tolist()


def ending(time):
    """The day and the hour from 1 to 24."""
    return time - timedelta(hours=1), time.hour or 24


def unix(time):
    return int(time.replace(tzinfo=UTC).timestamp())


def serial(time):
    return (time - datetime(1899, 12, 30)) / timedelta(days=1)


SPELLINGS = [
    ("Time", "%Y-%m-%d %H:%M:%S"),
    ("Time", "%Y-%m-%dT%H:%M:%S.000Z"),
    ("Time", "%Y-%m-%d %H:%M:%S+05:30"),
    ("Time", "%Y-%m-%dT%H:%M-0800"),
    ("Time", "%Y-%m-%d %H:%M:%S UTC"),
    ("Time", "%Y-%m-%d %H"),
    ("Time", "%Y-%m-%d_%H:%M:%S"),
    ("Time", "%Y/%m/%d %H:%M"),
    ("Time", "%Y%m%dT%H%M%SZ"),
    ("Time", "%Y%m%d:%H%M"),
    ("Time", "%Y%m%d %H%M"),
    ("Time", "%d/%m/%Y %H:%M"),
    ("Time", "%m/%d/%Y %H:%M"),
    ("Time", "%d.%m.%y %H.%M"),
    ("Time", "%y-%m-%d %H:%M"),
    ("Time", "%d %m %Y %H:%M"),
    ("Time", "%H:%M %d/%m/%Y"),
    ("Time", "%d-%b-%Y %H:%M:%S"),
    ("Time", "%d%b%Y:%H:%M:%S"),
    ("Time", '"%B %d, %Y %I:%M %p"'),
    ("Time", '"%a, %d %b %Y %H:%M:%S GMT"'),
    ("Time", "%a %b %d %H:%M:%S %Y"),
    ("Time", "%Y-%j %H:%M"),
    ("Zeit", "%d. März %Y %H:%M"),
    ("年月日時", lambda t: f"{t.year}年{t.month}月{t.day}日{t.hour}時"),
    ("Time", lambda t: f"{t.month}/{t.day}/{t:%y} {t.hour % 12 or 12}:00:00 {t:%p}"),
    ("Time", lambda t: f"{t:%d/%m/%Y %H:%M}".removesuffix(" 00:00")),
    ("Time", lambda t: f"{t:%Y-%m-%d %H:%M}" if t.day < 3 else f"{t:%d/%m/%Y %H:%M}"),
    ("Time", lambda t: "{:%Y-%m-%d} {:02}:00".format(*ending(t))),
    ("MTU", lambda t: f"{t:%d.%m.%Y %H:%M} - {t + timedelta(hours=2):%d.%m.%Y %H:%M}"),
    ("STATIONS_ID,MESS_DATUM", "44,%Y%m%d%H"),
    ("stn,time", "SMA,%Y%m%d%H%M"),
    ("TIMESTAMP_START", "%Y%m%d%H%M%S"),
    ("dt", unix),
    ("timestamp", lambda t: 1000 * unix(t)),
    ("Date", lambda t: f"{serial(t):.5f}"),
    ("Date,Time", "%d/%m/%Y,%H:%M:%S"),
    ("Time,Date", "%H:%M,%m/%d/%Y"),
    ("Date,Time", "%m/%d/%y,%I:%M %p"),
    ("Date,Time", lambda t: f"{t:%m/%d/%y,%I:%M} {'ap'[t.hour > 11]}"),
    ("Date,Time", "%y%m%d,%H%M%S"),
    ("Datum,Tid (UTC)", "%Y-%m-%d,%H:%M:%S"),
    ("Data,Hora UTC", "%Y/%m/%d,%H%M UTC"),
    ("Date,Time", lambda t: f"{t:%Y%m%d},{100 * t.hour}"),
    ("Date,Time", lambda t: f"{int(serial(t))},{serial(t) % 1:.6f}"),
    (
        "Date,Time",
        lambda t: (
            f"{t:%Y-%m-%d}," * (t.hour == 0 or t == TIMES[0])
            + "," * (t.hour > 0 and t != TIMES[0])
            + f"{t:%H:%M}"
        ),
    ),
    ("Date,Period", lambda t: f"{t:%Y-%m-%d},{t.hour}"),
    ("YYYYMMDD,HH", lambda t: "{:%Y%m%d},{}".format(*ending(t))),
    ("Year,Month,Day,Hour,Minute", "%Y,%m,%d,%H,%M"),
    ("YEAR,MO,DY,HR", "%Y,%m,%d,%H"),
    ("Day,Month,Year,Time", "%d,%b,%y,%H:%M"),
    ("Jahr,Monat,Tag,Stunde", "%Y,%m,%d,%H"),
    ("Vuosi,Kk,Pv,Klo", "%Y,%m,%d,%H:%M"),
    ("Year,DOY,PST", lambda t: f"{t:%Y,%j},{100 * t.hour}"),
    ("Year,Day of year", lambda t: f"{t.year},{t.timetuple().tm_yday + t.hour / 24:.5f}"),
    ("Year,Month,Day,Hour,Minute", lambda t: "{:%Y,%m,%d},{},60".format(*ending(t))),
    ("Date/Time (LST),Year,Month,Day,Time (LST)", "%Y-%m-%d %H:%M,%Y,%m,%d,%H:%M"),
    ("Year Month Day Hour Minutes in YYYY,MM,DD,HH24,MI format in Local time", "%Y,%m,%d,%H,%M"),
    ("Issued,Valid", "2024-03-01 00:00,%Y-%m-%d %H:%M"),
    ("", "%Y,%m,%d,%H"),
    ("", lambda t: f"{t.day},{t.month},{t:%y,%H%M}"),
    ("", lambda t: f"101,{t:%Y,%j},{100 * t.hour}"),
    ("", "%Y-%m-%d,%H:%M"),
]


@pytest.mark.parametrize(("header", "spell"), SPELLINGS)
def test_a_spelling_gives_the_true_times(header, spell):
    dataset = upload(
        written(header, spell),
        **(
            {}
            if header
            else {"column": str(spell(TIMES[0]) if callable(spell) else spell).count(",") + 2}
        ),
    )
    assert dataset.record.times is not None
    assert dataset.record.times.tolist() == TIMES
    assert not {"ambiguous_dates", "unreadable_times"} & {each.code for each in dataset.notices}


@pytest.mark.parametrize(
    ("header", "spell"),
    [("Date Time", "%m/%d/%Y %H:%M"), ("Date Time Half", "%m/%d/%Y %I:%M %p"), ("Time", "%F %T")],
)
def test_spaces_may_part_the_date_from_the_clock(header, spell):
    text = written(header, spell, separator=" ").replace("Wind speed (m/s)", "Speed")
    assert times_of(text) == TIMES


def test_a_workbook_gives_its_dates_whole_or_apart():
    whole = [("Time", "Speed"), *((each, 3.5 + at) for at, each in enumerate(TIMES))]
    apart = [("Date", "Time", "Speed"), *((t.date(), t.time(), v) for t, v in whole[1:])]
    assert times_of(workbook(a=whole)) == times_of(workbook(a=apart)) == TIMES


def test_the_newest_row_may_come_first():
    assert times_of(written("Time", "%m/%d/%Y %H:%M", TIMES[::-1])) == TIMES[::-1]


@pytest.mark.parametrize("names", [{1: "+01:00", 2: "+02:00"}, {1: " CET", 2: " CEST"}])
def test_a_clock_change_leaves_the_stamps_on_the_first_clock(names):
    times = every(datetime(2024, 10, 26, 20), 12, hours=1)

    def spell(time):
        ahead = 2 if time < datetime(2024, 10, 27, 3) else 1
        return f"{time - timedelta(hours=2 - ahead):%Y-%m-%d %H:%M}{names[ahead]}"

    record = upload(written("Time", spell, times)).record
    assert (record.times.tolist(), record.utc_offset) == (times, 7200)


def test_typed_stamps_keep_their_zone():
    zoned = [each.replace(tzinfo=timezone(timedelta(hours=1))) for each in TIMES]
    series = pl.Series("when", zoned).dt.convert_time_zone("Europe/Berlin")
    stamps = find_stamps(table_of_columns([series], "parquet"), Timing())
    assert (stamps.times.tolist(), stamps.utc_offset) == (TIMES, 3600)


def test_a_typical_year_is_one_year_in_the_order_of_the_file():
    times = every(datetime(1997, 1, 2), 365, days=1)
    years = (1997, 2004, 1991, 2000, 1999, 1999, 2005, 1993, 1996, 2002, 1994, 1998)

    def spell(time):
        day = time - timedelta(days=1)
        return f"{day:%m/%d}/{years[day.month - 1]},24:00"

    assert times_of(written("Date,Time", spell, times)) == times


def test_a_long_gap_is_no_typical_year():
    times = every(datetime(2001, 1, 1), 30, days=1) + every(datetime(2003, 6, 1), 30, days=1)
    assert times_of(written("Date", "%F", times)) == times


@pytest.mark.parametrize(("first", "count"), [(1961, 18), (1995, 12), (1942, 83), (2031, 6)])
def test_two_digit_years_keep_their_order(first, count):
    times = [datetime(first + at, 7, 15) for at in range(count)]
    text = written("Date", "%d-%b-%y", times)
    assert times_of(text) == times_of(text, time_format="%d-%b-%y") == times


@pytest.mark.parametrize(
    ("header", "spell"),
    [("Month", "%Y-%m"), ("Date", "%b %Y"), ("Year,Month", "%Y,%m"), ("Date", "%d/%m/%Y")],
)
def test_months_are_stamped_on_their_first_day(header, spell):
    times = [datetime(2020 + at // 12, at % 12 + 1, 1) for at in range(30)]
    assert times_of(written(header, spell, times)) == times


def test_dates_that_read_both_ways_name_the_field_that_settles_them():
    times = every(datetime(2024, 3, 4), 12, hours=1)
    text = written("Time", "%m/%d/%Y %H:%M", times)
    assert "`day_first`" in warnings(text)["ambiguous_dates"]
    assert times_of(text, day_first=False) == times
    assert times_of(text, day_first=True)[0] == datetime(2024, 4, 3)
    assert not warnings(text, day_first=True)
    assert times_of(text.replace("Time", "Time (MM/DD/YYYY)")) == times
    assert not warnings(text.replace("03/04", "04/04"))


def test_the_user_may_name_the_columns_and_the_format():
    text = written("Sent,a,b", lambda t: f"{t + timedelta(days=9)},{t:%H|%M,%d~%m~%Y}")
    assert times_of(text)[0] == datetime(2024, 3, 10, 20)
    assert times_of(text, time_column=["b", "a"], time_format="%d~%m~%Y %H|%M") == TIMES
    parts = written("p,q,r,s", "%H,%d,%m,%Y")
    assert times_of(parts, time_column=["s,r,q,p"]) == TIMES
    assert times_of(written("t", "%Y%m%d%H"), time_format="%Y%m%d%H") == TIMES
    assert times_of(written("t", "%F %T+0100"), time_format="%Y-%m-%d %H:%M:%S%z") == TIMES


@pytest.mark.parametrize(
    ("fields", "code", "field"),
    [
        ({"time_format": "%Y-%m-%d"}, "unreadable_times", "time_format"),
        ({"time_format": "%Q %"}, "unreadable_times", "time_format"),
        ({"time_column": 2}, "unreadable_times", "time_column"),
        ({"time_column": "Zeit"}, "unknown_column", "time_column"),
        ({"day_first": False}, "unreadable_times", "day_first"),
    ],
)
def test_what_the_user_says_must_suit_the_stamps(fields, code, field):
    text = written("Time", "%d/%m/%Y %H:%M", every(datetime(2024, 3, 14), 9, hours=1))
    error = refusal(text, **fields)
    assert (error.code, error.field) == (code, field)


def test_stamps_that_cannot_be_read_do_not_stop_a_fit():
    text = written("Time", "%Y-77-%d %H:%M")
    assert times_of(text) is None
    assert "`time_format`" in warnings(text)["unreadable_times"]
    one_wrong = written("Time", "%F %T").replace("03-02 02", "02-30 02")
    assert times_of(one_wrong) == [*TIMES[:3], None, *TIMES[4:]]


@pytest.mark.parametrize(
    ("header", "spell"),
    [
        ("Time", "%H:%M"),
        ("Time (s)", lambda t: unix(t) % 10**6),
        ("Year,Month", "%Y,%m"),
        ("Record", lambda t: 45_000 + TIMES.index(t)),
    ],
)
def test_what_is_no_stamp_gives_no_times(header, spell):
    assert times_of(written(header, spell)) is None
    assert not warnings(written(header, spell))


def test_the_iso_formats_and_the_patterns_agree(monkeypatch):
    odd = [
        "2024-03-01 24:00:00",
        "2024-02-30 00:00:00",
        "2024-3-1 1:02:03",
        "0024-03-01 00:00:00",
        "",
    ]
    cells = pl.Series([*map(str, TIMES), *odd])
    (quick,) = texts.read_texts(cells)
    monkeypatch.setattr(texts, "_ISO_FORMATS", ())
    np.testing.assert_array_equal(texts.read_texts(cells)[0].times, quick.times)
    assert quick.times[-5:-2].tolist() == [
        datetime(2024, 3, 2),
        None,
        datetime(2024, 3, 1, 1, 2, 3),
    ]


def test_inspect_shows_the_stamps():
    shown = upload(written("Date,Time", "%d.%m.%Y,%H:%M", [*TIMES, TIMES[-1]]), INSPECT)
    assert (shown["time_column"], shown["day_first"]) == (["Date", "Time"], True)
    assert shown["time"] == {
        "columns": [1, 2],
        "first": "2024-03-01T20:00:00",
        "last": "2024-03-05T02:00:00",
        "step": 7200,
        "repeated": 1,
        "unreadable": 0,
    }
