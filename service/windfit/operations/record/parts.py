"""The parts into which `group_by` splits what is fitted."""

from dataclasses import dataclass, replace

from windfit.limits import Limits
from windfit.operations.record.fields import GroupBy
from windfit.operations.record.steps import Processed
from windfit.operations.schemas.fields import check_limit
from windfit.records.balance import Seasons, balance
from windfit.records.calendar import GROUPINGS
from windfit.records.groups import split
from windfit.records.record import Record
from windfit.records.times import usual_step


@dataclass(frozen=True, eq=False)
class Part:
    name: str
    coverage: float | None
    record: Record


def parts_of(processed: Processed, group_by: GroupBy | None, fits_each: int = 1) -> list[Part]:
    if group_by is None:
        return []
    groups = split(processed.record, GROUPINGS[group_by.name])
    limits = Limits(max_fits=group_by.max_fits)
    check_limit(len(groups) * fits_each, limits, "max_fits", "group_by")
    whole = replace(processed.record, directions=None, channels=())
    parts = [Part(each.name, each.coverage, whole.take(each.rows)) for each in groups]
    if processed.is_balanced and group_by.name == "year":
        return [replace(each, record=_balanced_alone(each.record)) for each in parts]
    return parts


def _balanced_alone(year: Record) -> Record:
    """The weights of the whole record would carry the gaps of other years into this one."""
    seasons = Seasons.of(year, usual_step(year.dated))
    return balance(year, seasons) if seasons.are_covered else replace(year, weights=None)
