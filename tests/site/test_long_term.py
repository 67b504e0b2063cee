from dataclasses import replace

import numpy as np
import pytest

from tests.site_pairs import HOUR, YEAR, noisy_site, reference_record, stamps
from windfit.errors import InvalidInputError
from windfit.records.record import Record
from windfit.records.site.long_term import correct_to_long_term
from windfit.records.site.years import annual_means, annual_variability

REFERENCE = reference_record()
SITE = noisy_site(REFERENCE)
SECOND_YEAR = np.arange(YEAR, 2 * YEAR)
SECTOR = ((REFERENCE.directions + 15) // 30).astype(int) % 12


def warnings(site, reference=REFERENCE):
    return {each.code: each.message for each in correct_to_long_term(site, reference)[1]}


def variance_ratio(x, y, new):
    return np.maximum(y.mean() + y.std() / x.std() * (new - x.mean()), 0)


def shifted(record, hours, **changes):
    return replace(record, times=record.times + np.timedelta64(hours, "h"), **changes)


def test_a_line_and_a_veer_in_each_sector_are_recovered():
    speeds = 0.5 + (1 + SECTOR / 20) * REFERENCE.speeds
    directions = (REFERENCE.directions + 3 * SECTOR - 20) % 360
    site = Record(speeds, REFERENCE.times, directions, height=80).take(SECOND_YEAR)
    predicted, notices = correct_to_long_term(site, REFERENCE)
    np.testing.assert_allclose(predicted.speeds, speeds, rtol=1e-9)
    np.testing.assert_allclose(predicted.directions, directions, atol=1e-6)
    assert (predicted.times == REFERENCE.times).all()
    assert (predicted.height, predicted.correction.concurrent_days, notices) == (80, 365.25, [])


def test_each_replicate_is_the_prediction_without_one_month():
    reference = replace(REFERENCE, directions=None)
    correction = correct_to_long_term(SITE, reference)[0].correction
    x, months = reference.speeds[SECOND_YEAR], SITE.times.astype("datetime64[M]")
    assert correction.r2 == pytest.approx(np.corrcoef(x, SITE.speeds)[0, 1] ** 2)
    assert correction.replicates == len(np.unique(months))
    for index, month in enumerate(np.unique(months), start=1):
        kept = months != month
        expected = variance_ratio(x[kept], SITE.speeds[kept], reference.speeds)
        np.testing.assert_allclose(correction.predict(index), expected, atol=1e-9)


def test_thin_sectors_and_missing_directions_take_the_all_sector_line():
    directions = np.where(SECTOR < 6, 90.0, 270.0)
    directions[::1000], directions[1::1000] = 0.0, np.nan
    predicted, _ = correct_to_long_term(SITE, replace(REFERENCE, directions=directions))
    expected = variance_ratio(REFERENCE.speeds[SECOND_YEAR], SITE.speeds, REFERENCE.speeds)
    for first in (0, 1):
        np.testing.assert_allclose(predicted.speeds[first::1000], expected[first::1000])


def test_ten_minute_speeds_are_averaged_and_only_full_hours_count():
    speeds = np.outer(2 * REFERENCE.speeds[SECOND_YEAR], [0.7, 0.9, 1, 1, 1.1, 1.3])
    speeds[:240, 0] = np.nan
    site = Record(speeds.ravel(), stamps(SITE.times[0], speeds.size, 600))
    predicted, _ = correct_to_long_term(site, REFERENCE)
    np.testing.assert_allclose(predicted.speeds, 2 * REFERENCE.speeds, atol=1e-9)
    assert predicted.correction.concurrent_days == 355.25


@pytest.mark.parametrize("daily", ["site", "reference"])
def test_the_finer_record_is_averaged_to_a_daily_one(daily):
    means = REFERENCE.speeds[: 2191 * 24].reshape(-1, 24).mean(axis=1)
    days = Record(means, stamps("2010-01-01", means.size, 24 * HOUR))
    site, reference = (days, REFERENCE) if daily == "site" else (REFERENCE, days)
    site = site.take(np.flatnonzero(site.times < np.datetime64("2011-01-01")))
    predicted, notices = correct_to_long_term(replace(site, speeds=3 * site.speeds), reference)
    np.testing.assert_allclose(predicted.speeds, 3 * means)
    assert [each.code for each in notices] == ["averaged_speeds"]


def test_the_order_unit_and_copies_of_the_reference_do_not_matter():
    rows = np.random.default_rng(0).permutation(np.append(np.arange(6 * YEAR), SECOND_YEAR))
    other = replace(REFERENCE, speeds=3.6 * REFERENCE.speeds).take(rows)
    expected, found = (correct_to_long_term(SITE, each)[0] for each in (REFERENCE, other))
    np.testing.assert_allclose(found.speeds, expected.speeds, atol=1e-9)


def test_stated_offsets_align_the_clocks():
    site = shifted(SITE, 9, utc_offset=9 * HOUR)
    predicted, notices = correct_to_long_term(site, replace(REFERENCE, utc_offset=0))
    np.testing.assert_allclose(predicted.speeds, correct_to_long_term(SITE, REFERENCE)[0].speeds)
    assert (predicted.times[0], notices) == (np.datetime64("2010-01-01T09"), [])


@pytest.mark.parametrize(
    ("hours", "words"), [(2, "2 hours ahead"), (3, "3 hours ahead"), (-8, "8 hours behind")]
)
def test_clocks_that_are_hours_apart_are_named(hours, words):
    assert words in warnings(shifted(SITE, hours))["clock_offset"]


@pytest.mark.parametrize(
    ("site", "code"),
    [
        (shifted(SITE, 10 * YEAR), "no_overlap"),
        (SITE.take(np.arange(20 * 24)), "short_overlap"),
        (replace(SITE, times=None), "invalid_reference"),
        (replace(SITE, speeds=np.full(YEAR, 4.1)), "invalid_reference"),
        (replace(SITE, speeds=np.full(YEAR, np.nan)), "invalid_reference"),
        (SITE.take(np.arange(0, YEAR, 720)), "invalid_reference"),
    ],
)
def test_records_that_cannot_be_related_are_refused(site, code):
    with pytest.raises(InvalidInputError) as refusal:
        correct_to_long_term(site, REFERENCE)
    assert refusal.value.code == code


def test_a_short_overlap_warns_and_still_has_replicates():
    predicted, (notice,) = correct_to_long_term(SITE.take(np.arange(29 * 24)), REFERENCE)
    assert (notice.code, predicted.correction.replicates) == ("weak_reference", 6)
    assert np.isfinite(predicted.correction.slopes).all()


def test_an_unrelated_reference_is_weak():
    assert list(warnings(SITE, reference_record(seed=5))) == ["weak_reference"]


@pytest.mark.parametrize(
    ("factors", "words"),
    [
        (np.linspace(1.1, 0.9, 12 * YEAR), "fall by"),
        (np.repeat([1.0, 1.15], [7 * YEAR, 5 * YEAR]), "around 2017"),
    ],
)
def test_a_trend_or_a_jump_in_the_reference_is_named(factors, words):
    sound = reference_record(years=12)
    assert warnings(noisy_site(sound), sound) == {}
    drifting = replace(sound, speeds=factors * sound.speeds)
    assert words in warnings(noisy_site(sound), drifting)["reference_drifts"]


def test_gaps_and_a_short_reference_warn():
    assert list(warnings(SITE, REFERENCE.take(np.arange(3 * YEAR)))) == ["short_reference"]
    gappy = REFERENCE.take(np.r_[: 3 * YEAR, 5 * YEAR : 6 * YEAR])
    assert "67%" in warnings(SITE, gappy)["reference_gaps"]


def test_variability_is_that_of_full_years_from_five_up():
    speeds = np.repeat([7.0, 8, 6, 7.5, 6.5, 20], YEAR)[: -YEAR // 2]
    means = annual_means(stamps("2010-07-01", speeds.size), speeds, HOUR)[1]
    assert annual_variability(means) == pytest.approx(np.std([7, 8, 6, 7.5, 6.5], ddof=1) / 7)
    assert annual_variability(means[:4]) == 0.06
