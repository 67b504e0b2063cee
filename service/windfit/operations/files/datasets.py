"""Makes the data of a request from its file, with all that the steps on a record need."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from windfit.errors import InvalidInputError, WindfitError
from windfit.formats.columns import choosing
from windfit.formats.columns.air import air_channels
from windfit.formats.columns.column import Column
from windfit.formats.columns.series import Series, Stated, read_series
from windfit.formats.tables.table import Table
from windfit.limits import Limits
from windfit.notices import Notice
from windfit.operations.files import channels, summaries
from windfit.operations.files.companions import read_cleaning_log, read_reference
from windfit.operations.files.fields import ColumnsFields, SiteFileFields, SpeedFields
from windfit.operations.files.rows import choose_rows, dated_rows, timing_of
from windfit.operations.files.samples import (
    as_speed,
    layout_of,
    sample_of,
    speed_columns,
    with_directions,
)
from windfit.operations.record.dataset import Dataset, Datasets
from windfit.operations.schemas.options import SampleOptions
from windfit.records.periods import Period


def read_dataset(fields: SpeedFields, options: SampleOptions, limits: Limits) -> Dataset:
    table = fields.open(limits, keeps_columns=fields.names_a_column())
    if not isinstance(table, Table):
        return summaries.dataset_of_summary(table, fields, options, fields.multiplier)
    site = _SiteFile(table, fields, options, limits)
    table, codes = site.rows.table, site.stated.missing_values
    parts = speed_columns(table, fields, codes, options.height)
    dataset = site.dataset(parts, is_named=fields.column is not None)
    choice = fields.direction_choice()
    if choice is not None or options.screens:
        is_required = fields.needs_directions
        choice = choice or (None, None)
        dataset = with_directions(dataset, table, parts, choice, codes, is_required=is_required)
    return summaries.with_weights(dataset, table, fields, is_chosen=fields.column is not None)


def read_datasets(fields: ColumnsFields, options: SampleOptions, limits: Limits) -> Datasets:
    table = fields.open(limits, keeps_columns=True)
    if not isinstance(table, Table):
        raise summaries.not_columns(table)
    site = _SiteFile(table, fields, options, limits)
    table, codes = site.rows.table, site.stated.missing_values
    members = _batch_members(table, fields, codes)
    repeats = Counter(columns[0].name for columns in members)
    read = read_series(table, [each for columns in members for each in columns], codes)
    datasets: dict[str, Dataset | WindfitError] = {}
    decimals = []
    for columns in members:
        column, parts = columns[0], [next(read) for _ in columns]
        name = ", ".join(each.name for each in columns)
        if not name or repeats[name] > 1:
            name = f"{name} #{column.position}".strip()
        try:
            dataset = site.dataset(parts, is_named=True)
            if options.screens:
                dataset = with_directions(
                    dataset, table, parts, (None, None), codes, is_required=False
                )
            datasets[name] = summaries.with_weights(dataset, table, fields, is_chosen=True)
            decimals.append(parts[0].numbers.decimal)
        except InvalidInputError as error:
            datasets[name] = error
    return Datasets(datasets, layout_of(site.rows, decimals))


class _SiteFile:
    """What the columns of one file share: their rows, their cleaning log and their reference."""

    def __init__(
        self, table: Table, fields: SiteFileFields, options: SampleOptions, limits: Limits
    ) -> None:
        self.fields, self.options = fields, options
        self.rows = choose_rows(dated_rows(table, timing_of(fields)), fields.where)
        unit = options.unit if "unit" in options.model_fields_set else None
        codes = None if options.missing_values is None else options.missing_values.tolist()
        self.stated = Stated(unit, fields.multiplier, codes)
        self.reference = read_reference(fields, codes, limits)
        self.exclusions: list[Period] = []
        self.notices: list[Notice] = []
        if options.cleaning_log is not None:
            self.exclusions, self.notices = read_cleaning_log(
                options.cleaning_log, self.rows.stamps, fields.day_first, limits
            )

    def dataset(self, parts: Sequence[Series], *, is_named: bool) -> Dataset:
        sample = sample_of(self.rows, parts, self.stated, is_named=is_named)
        table, record, options = self.rows.table, sample.record, self.options
        own = replace(parts[0].column, height=options.height or record.height)
        levels = self._levels(own)
        found = channels.speed_channels(table, levels, own, record, sample.unit, self.stated)
        if not found and self._finds_shear:
            found = channels.stacked_channels(self.rows, own, record, self.stated)
        notices = [*sample.notices, *self.notices, *channels.boom_notices(levels)]
        if options.air_density == "auto":
            air, doubts = air_channels(table, options.hub_height or own.height)
            found, notices = [*found, *air], [*notices, *doubts]
        return replace(
            sample,
            record=replace(record, channels=tuple(found)),
            notices=tuple(notices),
            exclusions=tuple(self.exclusions),
            reference=self.reference,
        )

    @property
    def _finds_shear(self) -> bool:
        return self.options.hub_height is not None and self.options.shear is None

    def _levels(self, own: Column) -> list[Column]:
        if self.fields.shear_columns is not None:
            return channels.listed_levels(self.rows.table, self.fields.shear_columns, own)
        if not self._finds_shear:
            return []
        return channels.found_levels(self.rows.table, own, self.stated.missing_values)


def _batch_members(
    table: Table, fields: ColumnsFields, codes: choosing.Codes
) -> Sequence[tuple[Column, ...]]:
    """Each is a column of speeds, or a pair of components."""
    if fields.columns is not None:
        return [(as_speed(e),) for e in choosing.find_columns(table, fields.columns, "columns")]
    speeds = [(each.column,) for each in choosing.speed_candidates(table, codes)]
    found = speeds or choosing.component_pairs(table)
    if not found:
        raise InvalidInputError(
            "no_speed_column",
            "No column is named as a mean wind speed. List those to fit in `columns`: "
            f"{choosing.listed(table.columns)}.",
            "columns",
        )
    return found
