"""Fits a distribution in each direction sector, and hands the climate to planning tools."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

from windfit.arrays import Array
from windfit.errors import InvalidInputError, WindfitError
from windfit.formats.exports.export import Export
from windfit.formats.exports.floris import write_floris
from windfit.formats.exports.tab import write_tab
from windfit.formats.exports.windio import write_windio
from windfit.limits import Limits
from windfit.notices import Notice
from windfit.operations.climate.reply import ClimateReply, Sector
from windfit.operations.climate.request import ClimateRequest
from windfit.operations.climate.sectors import (
    Sectors,
    sectors_of_record,
    sectors_of_table,
    tab_of_record,
    whole_table,
)
from windfit.operations.fitting.options import Bins, Choice, Options
from windfit.operations.fitting.single_fit import Assessed, assess, fit_reply, plan_calibration
from windfit.operations.schemas.fields import check_limit
from windfit.operations.schemas.replies import finite_list, notices_of, warnings_of
from windfit.wind.binning import ROSE_EDGES
from windfit.wind.climate import Climate, mixed_figures
from windfit.wind.sector_table import SectorTable, Site
from windfit.workers.plan import Plan, Task, gather, run, task

T = TypeVar("T")

# A fit to fewer speeds can have any tail at all, and would swamp the power of the mixture.
FEWEST_SPEEDS = 5
_MOST_SECTORS_NAMED = 8


@dataclass(frozen=True)
class _Fits:
    """`by_sector` has the sectors that could be fitted, and `failures` the others with any wind."""

    sectors: Sectors
    overall: Assessed
    by_sector: dict[int, Assessed]
    failures: dict[int, InvalidInputError]

    def climate(self, options: Options) -> Climate:
        fits = (self.by_sector.get(i, self.overall) for i in range(self.sectors.centers.size))
        return Climate(
            self.sectors.centers,
            self.sectors.frequencies,
            tuple(fit.estimate.model for fit in fits),
            options.conditions.metres_per_second,
        )


def plan_climate(request: ClimateRequest, limits: Limits) -> Plan[ClimateReply | Export]:
    """The climate of a record of speeds and directions."""
    speeds, direction = request.record()
    options, site = _options(request), request.site_over(Site())
    if request.format == "tab":
        tab = task(tab_of_record, speeds, direction, request.sectors, options, site)
        return _noting_unused((yield from run(tab)), request)
    split = task(sectors_of_record, speeds, direction, request.sectors, options)
    return (yield from _plan_fitted(speeds, split, site, request))


def plan_table_climate(
    table: SectorTable, request: ClimateRequest, limits: Limits
) -> Plan[ClimateReply | Export]:
    """The climate of a ready table, such as a .tab file holds."""
    request.check_suits_table(table)
    check_limit(len(table.shares), limits, "max_sectors", "file")
    check_limit(table.edges.size - 1, limits, "max_bins", "file")
    site = request.site_over(table.site)
    if request.format == "tab":
        return _noting_unused((yield from run(task(write_tab, replace(table, site=site)))), request)
    split = task(sectors_of_table, table, _options(request))
    return (yield from _plan_fitted(whole_table(table), split, site, request))


def _noting_unused(export: Export, request: ClimateRequest) -> Export:
    return replace(export, notices=(*export.notices, *request.unused_options()))


def _options(request: ClimateRequest) -> Options:
    options = request.options()
    return options if request.format == "json" else replace(options, bootstrap=0, plots=False)


def _plan_fitted(
    whole: Array | Bins, split: Task[Sectors], site: Site, request: ClimateRequest
) -> Plan[ClimateReply | Export]:
    options = _options(request)
    fits = yield from _plan_fits(whole, split, request.choice(), options)
    climate = fits.climate(options)
    if request.format != "json":
        notices = [*_notices(fits, options), *request.unused_options()]
        if request.format == "windio":
            return (yield from run(task(write_windio, climate, site, notices)))
        return (yield from run(task(write_floris, climate, notices)))
    mixing = task(mixed_figures, climate, options.conditions, fits.sectors.observed)
    wind, wind_notices = yield from run(mixing)
    # The bootstrap comes last, so that a deadline which cuts it short still leaves a reply.
    fits = yield from _plan_calibrated(fits, options)
    reply: ClimateReply = {
        "sectors": list(_sector_replies(fits, options)),
        "all_sectors": fit_reply(fits.overall, options),
        "wind": wind,
        "warnings": warnings_of([*wind_notices, *_notices(fits, options)]),
    }
    if fits.sectors.rose is not None:
        reply["plots"] = {"edges": finite_list(ROSE_EDGES), "shares": fits.sectors.rose.tolist()}
    return reply


def _plan_fits(
    whole: Array | Bins, split: Task[Sectors], choice: Choice, options: Options
) -> Plan[_Fits]:
    first, second = yield [task(assess, whole, choice, options), split]
    overall, sectors = _succeeded(first), _succeeded(second)
    if options.resolution == "auto":
        options = replace(options, resolution=sectors.step)
    occupied = [index for index, share in enumerate(sectors.frequencies) if share > 0]
    tasks = [task(_assess_sector, sectors.samples[index], choice, options) for index in occupied]
    fits = _Fits(sectors, overall, {}, {})
    for index, outcome in zip(occupied, (yield from gather(tasks)), strict=True):
        if isinstance(outcome, InvalidInputError):
            fits.failures[index] = outcome
        else:
            fits.by_sector[index] = _succeeded(outcome)
    return fits


def _assess_sector(sample: Array | Bins, choice: Choice, options: Options) -> Assessed:
    if not isinstance(sample, Bins) and (sample > 0).sum() < FEWEST_SPEEDS:
        raise InvalidInputError(
            "too_few_values", f"There are fewer than {FEWEST_SPEEDS} speeds above zero."
        )
    return assess(sample, choice, options)


def _plan_calibrated(fits: _Fits, options: Options) -> Plan[_Fits]:
    plans = [plan_calibration(fit, options) for fit in (fits.overall, *fits.by_sector.values())]
    overall, *others = (_succeeded(outcome) for outcome in (yield from gather(plans)))
    return replace(fits, overall=overall, by_sector=dict(zip(fits.by_sector, others, strict=True)))


def _succeeded(outcome: T | WindfitError) -> T:
    if isinstance(outcome, WindfitError):
        raise outcome
    return outcome


def _sector_replies(fits: _Fits, options: Options) -> Iterator[Sector]:
    for index, sample in enumerate(fits.sectors.samples):
        fit = fits.by_sector.get(index)
        yield {
            "center": float(fits.sectors.centers[index]),
            "frequency": float(fits.sectors.frequencies[index]),
            "n": None if isinstance(sample, Bins) else len(sample),
            "fit": None if fit is None else fit_reply(fit, options),
        }


def _notices(fits: _Fits, options: Options) -> list[Notice]:
    """The warnings of the whole record, and once each those that only some sectors have."""
    overall = notices_of(fit_reply(fits.overall, options)["warnings"])
    warned: dict[str, dict[int, str]] = {}
    for index, fit in fits.by_sector.items():
        for each in fit_reply(fit, options)["warnings"]:
            warned.setdefault(each["code"], {})[index] = each["message"]
    told = {notice.code for notice in overall}
    own = [
        Notice(code, f"In {_named(fits, messages)}. {_first(fits, messages)}")
        for code, messages in warned.items()
        if code not in told
    ]
    return [*fits.sectors.notices, *_unfitted_notices(fits), *overall, *own]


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
            f"stands in. Use fewer `sectors` or a longer record. {_first(fits, reasons)}",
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
