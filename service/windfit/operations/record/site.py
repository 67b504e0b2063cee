"""The steps that lead from a mast's record to the site: `reference`, `hub_height` and the air."""

from dataclasses import dataclass, replace

import numpy as np

from windfit.errors import InvalidInputError
from windfit.operations.fitting.settings import Settings
from windfit.operations.record.dataset import Dataset
from windfit.operations.record.intake import without_codes
from windfit.operations.record.journal import Journal
from windfit.operations.record.site_reference import is_absurd, predicted_from
from windfit.operations.schemas.fields import not_applicable
from windfit.operations.schemas.options import SampleOptions
from windfit.records.record import Channel, Record
from windfit.records.site.air import mean_air_density
from windfit.records.site.shear import carried_to, measure_shear, shear_notices, speed_ratio
from windfit.units import METRES_PER_SECOND

_OF_THE_INSTRUMENT = ("resolution", "censor_below", "censor_above")
"""Settings that are speeds as the site's sensor read them."""


@dataclass(frozen=True)
class Site:
    record: Record
    settings: Settings
    shear: float | None


def move_to_site(
    record: Record, dataset: Dataset, options: SampleOptions, settings: Settings, journal: Journal
) -> Site:
    """Shear and air are measured on the mast's own rows, which a reference then replaces."""
    measured = record = replace(record, height=options.height or record.height)
    journal.applied += options.given(["height"])
    if dataset.reference is not None:
        settings = _for_predicted_speeds(record, options, settings, journal)
        record, notices = predicted_from(dataset.reference, record, dataset.unit)
        journal.notices += notices
        journal.step("reference", record)
    profile = [each for each in measured.channels if each.quantity == "speed"]
    shear = _shear(profile, dataset, options, journal)
    if options.hub_height is not None:
        ratio = _ratio_to_hub(record, options.hub_height, shear)
        settings = _scaled(settings, ratio)
        record = carried_to(record, options.hub_height, ratio)
        journal.step("hub_height", record)
    if shear is not None:
        top = max(filter(None, [measured.height, *(each.height for each in profile)]))
        journal.notices += shear_notices(shear, top, options.hub_height or top)
    if options.air_density == "auto":
        density, notices = mean_air_density(measured, record.height)
        in_unit = options.model_copy(update={"unit": dataset.unit})
        settings = replace(settings, conditions=in_unit.conditions(air_density=density))
        journal.notices += notices
        journal.applied.append("air_density")
    return Site(replace(record, channels=()), settings, shear)


def _for_predicted_speeds(
    record: Record, options: SampleOptions, settings: Settings, journal: Journal
) -> Settings:
    if not record.is_series:
        raise not_applicable("reference", "needs the site's dated speeds, not a frequency table.")
    if record.weights is not None:
        raise not_applicable(
            "weights", "belong to measured speeds, which `reference` replaces. Remove one of them."
        )
    for name in options.given(_OF_THE_INSTRUMENT):
        if getattr(options, name) not in ("auto", "none"):
            raise not_applicable(
                name,
                "describes what the site's sensor recorded, but with `reference` the speeds that "
                "are fitted are predicted ones, which are neither rounded nor censored. Remove it.",
            )
    journal.applied = [name for name in journal.applied if name != "resolution"]
    return replace(settings, resolution=None)


def _shear(
    profile: list[Channel], dataset: Dataset, options: SampleOptions, journal: Journal
) -> float | None:
    field = "profile" if dataset.source is None else "shear_columns"
    if options.shear is not None:
        if profile:
            raise not_applicable("shear", f"stands instead of `{field}`. Give only one of them.")
        journal.applied.append("shear")
        return options.shear
    if not profile:
        return None
    profile = [_valid(each, dataset, field) for each in profile]
    shear, notices = measure_shear(profile, METRES_PER_SECOND[dataset.unit], field)
    journal.notices += notices
    journal.applied.append(field)
    return shear


def _valid(level: Channel, dataset: Dataset, field: str) -> Channel:
    speeds = without_codes(level.values, dataset.missing_values, field)
    return replace(level, values=np.where(is_absurd(speeds, dataset.unit), np.nan, speeds))


def _ratio_to_hub(record: Record, hub_height: float, shear: float | None) -> float:
    if not record.height:
        raise InvalidInputError(
            "missing_field",
            "`hub_height` needs the height at which the speeds were measured. Give `height`.",
            "height",
        )
    if shear is None and hub_height != record.height:
        raise InvalidInputError(
            "missing_field",
            f"Carrying the speeds from {record.height:g} m to `hub_height` needs the shear, and no "
            "other height was found to measure it. Give the exponent as `shear`, or speeds at "
            "other heights as `profile` (for a file, `shear_columns`).",
            "shear",
        )
    return speed_ratio(record.height, hub_height, shear or 0.0)


def _scaled(settings: Settings, ratio: float) -> Settings:
    speeds = {name: getattr(settings, name) for name in _OF_THE_INSTRUMENT}
    scaled = {name: ratio * each for name, each in speeds.items() if each not in (None, "auto")}
    return replace(settings, **scaled)
