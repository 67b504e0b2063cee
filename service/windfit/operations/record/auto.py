"""The fitting options that `auto` sets: those that would otherwise earn a warning."""

from dataclasses import replace

from windfit.assessment.advice import looks_serial, rounding_matters
from windfit.assessment.series import is_sorted, present
from windfit.estimation.resolution import step_of
from windfit.estimation.tally import tally
from windfit.operations.fitting.settings import Settings
from windfit.operations.record.journal import Journal
from windfit.operations.schemas.options import SampleOptions
from windfit.records.record import Record

# `auto` must not turn a fit into a refusal, as cells would for these methods or so few values.
_FOR_EXACT_SPEEDS = {"moments"}
_FEWEST_CELLS = 4


def automatic(
    record: Record, options: SampleOptions, settings: Settings, journal: Journal
) -> Settings:
    speeds = record.speeds
    may_use_cells = options.resolution is None and not options.methods() & _FOR_EXACT_SPEEDS
    if (
        may_use_cells
        and rounding_matters(speeds)
        and len((counted := tally(speeds)).values) >= _FEWEST_CELLS
    ):
        # Sectors and groups take the step of the whole record, which has more speeds to show it.
        settings = replace(settings, resolution=step_of(counted))
    if "dependence" not in options.model_fields_set:
        # Without times, only their correlation shows that the speeds are in time order.
        serial = looks_serial(speeds) if record.times is None else not is_sorted(present(speeds))
        settings = replace(settings, serial=serial)
    used = {"resolution": settings.resolution is not None, "dependence": settings.serial}
    journal.applied += [name for name, is_used in used.items() if is_used]
    return settings
