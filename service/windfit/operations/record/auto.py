"""The fitting options that `auto` sets: those that would otherwise earn a warning."""

from dataclasses import replace

from windfit.assessment.advice import dependence_notices, rounding_notices
from windfit.assessment.dependence import is_sorted, present
from windfit.estimation.resolution import find_step
from windfit.estimation.tally import tally
from windfit.operations.fitting.settings import Settings
from windfit.operations.record.journal import Journal
from windfit.operations.schemas.options import SampleOptions
from windfit.records.record import Record


def automatic(
    record: Record, options: SampleOptions, settings: Settings, journal: Journal
) -> Settings:
    if options.resolution is None:
        counted = tally(record.speeds)
        step = find_step(counted.values)
        if rounding_notices(counted, step, None):
            settings = replace(settings, resolution=step)
    if "dependence" not in options.model_fields_set:
        speeds = present(record.speeds)
        # Without times, only their correlation shows that the speeds are in time order.
        is_ordered = record.times is not None or bool(dependence_notices(speeds, None))
        settings = replace(settings, serial=is_ordered and not is_sorted(speeds))
    used = {"resolution": settings.resolution is not None, "dependence": settings.serial}
    journal.applied += [name for name, is_used in used.items() if is_used]
    return settings
