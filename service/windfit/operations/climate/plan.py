"""Fits a distribution in each direction sector, and hands the climate to planning tools."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from windfit.errors import InvalidInputError, WindfitError
from windfit.formats.exports.export import Export
from windfit.notices import Notice
from windfit.operations.climate.exports import export_model, observed_tab
from windfit.operations.climate.given import given_climate
from windfit.operations.climate.options import ClimateOptions
from windfit.operations.climate.reply import ClimateReply, Sector, rose_of
from windfit.operations.climate.sectors import SplitRecord, split_sectors
from windfit.operations.fitting.groups import plan_groups
from windfit.operations.fitting.preparation import prepare
from windfit.operations.fitting.settings import Choice, Settings
from windfit.operations.fitting.single_fit import Assessed, assess, fit_reply, plan_calibration
from windfit.operations.record.dataset import Dataset
from windfit.operations.schemas.replies import notices_of, warnings_of
from windfit.records.record import Record
from windfit.wind.climate import Climate, mixed_figures
from windfit.wind.figures import SHORT_CURVE
from windfit.wind.sector_table import Site
from windfit.wind.sectors import Sectors
from windfit.workers.plan import Plan, run, task

# A fit to fewer speeds can have any tail at all, and could outweigh the power of the mixture.
FEWEST_SPEEDS = 5
_MOST_SECTORS_NAMED = 8
_ALL = -1


@dataclass(frozen=True)
class _Fits:
    """`by_sector` has the sectors that could be fitted, and `failures` the others with any wind."""

    sectors: Sectors
    overall: Assessed
    by_sector: dict[int, Assessed]
    failures: dict[int, WindfitError]

    def climate(self, settings: Settings, site: Site) -> Climate:
        fits = (self.by_sector.get(i, self.overall) for i in range(self.sectors.centers.size))
        return Climate(
            self.sectors.centers,
            self.sectors.frequencies,
            tuple(fit.estimate.model for fit in fits),
            settings.conditions.metres_per_second,
            site,
        )


def plan_climate(options: ClimateOptions, dataset: Dataset) -> Plan[ClimateReply | Export]:
    if dataset.climate is not None:
        return (yield from run(task(given_climate, dataset.climate, dataset, options)))
    if options.format == "tab":
        return (yield from run(task(observed_tab, dataset, options)))
    split = yield from run(task(split_sectors, dataset, options))
    settings, context = split.settings, split.context
    fits = yield from _plan_fits(split, options.choice())
    climate = fits.climate(settings, split.site)
    if options.format != "json":
        notices = [*split.notices, *_notices(fits, settings)]
        export = yield from run(task(export_model, climate, options, notices))
        return context.annotate_export(export)

    mixing = task(mixed_figures, climate, settings.conditions, split.whole.observed)
    wind, wind_notices = yield from run(mixing)
    # The bootstrap comes last, so that a deadline which cuts it short still leaves a reply.
    fits = yield from _plan_calibrated(fits, settings)
    notices = [*split.notices, *_notices(fits, settings), *options.unused_options()]
    reply: ClimateReply = {
        "sectors": list(_sector_replies(fits, settings)),
        "all_sectors": fit_reply(fits.overall, settings),
        "wind": wind,
        "warnings": warnings_of([*wind_notices, *notices]),
    }
    if split.rose is not None:
        reply["plots"] = rose_of(split.rose)
    return context.annotate(reply, wind.get("aep_mwh"))


def _plan_fits(split: SplitRecord, choice: Choice) -> Plan[_Fits]:
    sectors, settings = split.sectors, split.settings
    overall = yield from run(task(assess, split.whole, choice, settings))
    if settings.resolution == "auto":
        settings = replace(settings, resolution=split.step)
    occupied = {i: each for i, each in enumerate(sectors.records) if sectors.frequencies[i] > 0}
    fits, failures = yield from plan_groups(
        occupied, lambda _, record: task(_assess_sector, record, choice, settings)
    )
    for error in failures.values():
        if not isinstance(error, InvalidInputError):
            raise error
    return _Fits(sectors, overall, fits, failures)


def _assess_sector(record: Record, choice: Choice, settings: Settings) -> Assessed:
    if record.is_series and (record.speeds > 0).sum() < FEWEST_SPEEDS:
        raise InvalidInputError(
            "too_few_values", f"There are fewer than {FEWEST_SPEEDS} speeds above zero."
        )
    return assess(prepare(record, settings), choice, settings)


def _plan_calibrated(fits: _Fits, settings: Settings) -> Plan[_Fits]:
    calibrated, errors = yield from plan_groups(
        {_ALL: fits.overall, **fits.by_sector}, lambda _, fit: plan_calibration(fit, settings)
    )
    for error in errors.values():
        raise error
    return replace(fits, overall=calibrated.pop(_ALL), by_sector=calibrated)


def _sector_replies(fits: _Fits, settings: Settings) -> Iterator[Sector]:
    sizes = fits.sectors.sizes
    for index in range(fits.sectors.centers.size):
        fit = fits.by_sector.get(index)
        yield {
            "center": float(fits.sectors.centers[index]),
            "frequency": float(fits.sectors.frequencies[index]),
            "n": None if sizes is None else sizes[index],
            "fit": None if fit is None else fit_reply(fit, settings),
        }


def _notices(fits: _Fits, settings: Settings) -> list[Notice]:
    """The warnings of the whole record, and once each those that only some sectors have."""
    overall = notices_of(fit_reply(fits.overall, settings)["warnings"])
    warned: dict[str, dict[int, str]] = {}
    for index, fit in fits.by_sector.items():
        for each in fit_reply(fit, settings)["warnings"]:
            warned.setdefault(each["code"], {})[index] = each["message"]
    # A power curve is judged once, against the wind of all the sectors.
    overall = [each for each in overall if each.code != SHORT_CURVE]
    told = {SHORT_CURVE, *(notice.code for notice in overall)}
    own = [
        Notice(code, f"In {_named(fits, messages)}. {_first(fits, messages)}")
        for code, messages in warned.items()
        if code not in told
    ]
    return [*_unfitted_notices(fits), *overall, *own]


def _unfitted_notices(fits: _Fits) -> Iterator[Notice]:
    frequencies = fits.sectors.frequencies
    if empty := [index for index, share in enumerate(frequencies) if share == 0]:
        yield Notice(
            "empty_sector",
            f"No wind came from {_named(fits, empty)}, so the frequency there is 0 and `fit` is "
            "null. If that is unexpected, check the vane or use fewer `sectors`.",
        )
    if fits.failures:
        reasons = {index: error.detail for index, error in fits.failures.items()}
        yield Notice(
            "thin_sector",
            f"There is no fit for {_named(fits, reasons)} "
            f"({100 * frequencies[list(reasons)].sum():.3g}% of the time), so the all-sector fit "
            f"is used there. Use fewer `sectors` or a longer record. {_first(fits, reasons)}",
        )


def _named(fits: _Fits, indices: Iterable[int]) -> str:
    centers: Sequence[float] = fits.sectors.centers[list(indices)].tolist()
    listed = ", ".join(f"{center:g}°" for center in centers[:_MOST_SECTORS_NAMED])
    unnamed = len(centers) - _MOST_SECTORS_NAMED
    more = f" and {unnamed} more" if unnamed > 0 else ""
    return f"the sector{'s' if len(centers) > 1 else ''} at {listed}{more}"


def _first(fits: _Fits, messages: dict[int, str]) -> str:
    index, message = next(iter(messages.items()))
    return f"At {fits.sectors.centers[index]:g}°: {message}" if len(messages) > 1 else message
