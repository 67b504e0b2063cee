"""Joins a request's times and weights to its speeds, and checks that they suit each other."""

from dataclasses import replace

import numpy as np

from windfit.arrays import Array
from windfit.errors import InvalidInputError
from windfit.operations.record.dataset import Dataset
from windfit.operations.record.fields import RecordFields
from windfit.operations.schemas.fields import not_applicable
from windfit.operations.schemas.number_lists import located
from windfit.records.record import Record


def record_of(dataset: Dataset, options: RecordFields) -> Record:
    """The rows in the order in which they came, with NaN for each code."""
    record = dataset.record
    if options.cleaning_log is not None and dataset.source is None:
        raise not_applicable("exclude", "can be a cleaning log only for a file. List the periods.")
    if not record.is_series:
        _check_suits_table(options)
    record = replace(record, speeds=without_codes(record.speeds, dataset.missing_values))
    if options.time is not None:
        times, utc_offset = options.time.stamps(len(record.speeds), "time")
        record = replace(record, times=times, utc_offset=utc_offset)
    if options.weights is not None:
        record = replace(record, weights=_checked_weights(options.weights, record.speeds))
    return record


def _check_suits_table(options: RecordFields) -> None:
    asked = [*options.given(["time", "weights"]), *options.fields_needing_times()]
    for name in asked + ["screen"] * bool(options.screen):
        raise not_applicable(
            name, "applies to a series of speeds, not to a table of frequencies. Remove it."
        )


def _checked_weights(weights: Array, speeds: Array) -> Array:
    def refusal(detail: str) -> InvalidInputError:
        return InvalidInputError("invalid_weights", detail, "weights")

    if len(weights) != len(speeds):
        raise refusal(
            f"There are {len(speeds):,} speeds and {len(weights):,} weights. Give one weight for "
            "each speed."
        )
    is_valid = ~np.isnan(speeds)
    if (lacking := np.isnan(weights) & is_valid).any():
        raise refusal(f"A speed has no weight ({located(lacking)}). Give 0 to leave a speed out.")
    weights = np.where(is_valid, weights, 0.0)
    if not weights.any():
        raise refusal("No speed has a weight above zero. Give positive `weights`.")
    # On a scale of at most 1 their sums cannot overflow.
    scaled: Array = weights / weights.max()
    return scaled


def without_codes(speeds: Array, missing_values: Array | None, field: str = "data") -> Array:
    """The speeds with NaN for each code. What is left must be finite and not negative."""
    if missing_values is not None:
        # A code such as 999.9 is a slightly different number once it has been a 32-bit float.
        with np.errstate(over="ignore"):
            narrowed = missing_values.astype(np.float32)
        codes = np.append(missing_values, narrowed[np.isfinite(narrowed)])
        speeds = np.where(np.isin(speeds, codes), np.nan, speeds)
    if np.fmin.reduce(speeds, initial=0.0) >= 0 and np.fmax.reduce(speeds, initial=0.0) < np.inf:
        return speeds
    subject = "The speeds" if field == "data" else f"The speeds of `{field}`"
    if (infinite := np.isinf(speeds)).any():
        raise InvalidInputError(
            "not_finite",
            f"{subject} include Infinity ({located(infinite)}). Write null for a missing speed.",
            field,
        )
    raise InvalidInputError(
        "negative_speed",
        f"{subject} include negative numbers ({located(speeds < 0)}). If they are codes for "
        "a missing speed, list them in `missing_values`.",
        field,
    )
