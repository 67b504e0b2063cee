"""Whether a sample holds enough to fit a family."""

from collections.abc import Mapping

import numpy as np

from windfit.errors import InvalidInputError
from windfit.estimation.sample import Sample
from windfit.families.family import Family

# Speeds that agree to nine digits differ by noise, on which no shape can be estimated.
_EQUAL = 1e-9
# Beyond these, the powers of a speed leave the range of a float.
_SMALLEST, _LARGEST = 1e-30, 1e30
_TINIEST_SHARE = 1e-250
# A variance needs an effective size that is clearly over 1.
_LEAST_EFFECTIVE_SIZE = 1.5


def check_sample(sample: Sample) -> None:
    """Refuse a sample that no family could fit."""
    field = "histogram" if sample.binned else "data"
    if sample.total == 0:
        raise InvalidInputError("empty_sample", "There are no speeds to fit; give some.", field)
    if sample.calms == sample.total:
        raise InvalidInputError(
            "all_calm", "All speeds are zero (calm); give a record with some wind in it.", field
        )
    lowest, highest = sample.values[0], sample.values[-1]
    if sample.size > 1 and highest - lowest <= _EQUAL * highest:
        cause = (
            "All values are equal once put in cells; give a finer `resolution`, a lower "
            "`censor_below` or a higher `censor_above`."
            if sample.has_cells
            else "All values are equal (calms aside), so they show no shape; check the sensor or "
            "the column, and give speeds that vary."
        )
        raise InvalidInputError("constant_sample", cause, field)
    if sample.binned and sample.counts.max() > (1 - _EQUAL) * sample.n > 1:
        raise InvalidInputError(
            "constant_sample",
            "Nearly all speeds are equal, in one bin, so they show no shape. Check the counts.",
            field,
        )
    if sample.is_weighted and sample.n < _LEAST_EFFECTIVE_SIZE:
        raise InvalidInputError(
            "too_few_values",
            f"The weights are so unequal that the speeds are worth only {sample.n:.2g} equally "
            "weighted ones, which is too few to fit. Check the largest weights.",
            "weights",
        )
    if not _SMALLEST < highest < _LARGEST or 0 < lowest < _TINIEST_SHARE * highest:
        raise InvalidInputError(
            "cannot_fit",
            "The speeds are too large or too small to compute with; give them in a usual unit, "
            "and list any codes in `missing_values`.",
            field,
        )


def check_size(family: Family, sample: Sample, free: int) -> None:
    """Refuse a sample too small for `free` parameters."""
    field = "histogram" if sample.binned else "data"
    remedy = "Give more, or choose a distribution with fewer parameters."
    needed = max(free + 1, 2)
    if sample.size < needed:
        raise InvalidInputError(
            "too_few_values",
            f"Too few values: {family.name} needs at least {needed}"
            f"{'' if sample.has_cells else ' above zero'}, and there are {sample.size:g}. {remedy}",
            field,
        )
    # The shares of m cells are only m − 1 numbers, and a calm fraction takes one of them.
    needed = needed + sample.has_calm_cell if sample.has_cells else free
    if len(sample.values) < needed:
        kind = "occupied cells" if sample.has_cells else "distinct values"
        raise InvalidInputError(
            "too_few_values",
            f"Too few {'occupied bins' if sample.binned else kind}: {family.name} needs at least "
            f"{needed}, and there are {len(sample.values)}. {remedy}",
            field,
        )


def check_fixed_bounds(family: Family, sample: Sample, fixed: Mapping[str, float]) -> None:
    """Refuse a held bound that leaves observed speeds outside the distribution."""
    lowest, highest = sample.span
    for parameter in family.parameters:
        value = fixed.get(parameter.name, np.nan)
        may_touch = parameter.name in family.truncations
        for role, excess, side, extreme in (
            ("lower_bound", value - lowest, "under the lowest", lowest),
            ("upper_bound", highest - value, "over the highest", highest),
        ):
            if parameter.role == role and (excess > 0 or (excess == 0 and not may_touch)):
                raise InvalidInputError(
                    "parameter_out_of_range",
                    f"`{parameter.name}` held at {value:g} leaves observed speeds outside "
                    f"{family.name}. Hold it {side} speed, {extreme:g}.",
                    "fixed",
                )
