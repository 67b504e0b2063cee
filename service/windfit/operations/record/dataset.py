"""The data of a request, whether it came as JSON or in a file."""

from dataclasses import dataclass

from windfit.arrays import Array
from windfit.errors import WindfitError
from windfit.notices import Notice
from windfit.operations.files.replies import FileLayout, FileSource
from windfit.records.periods import Period
from windfit.records.record import Record
from windfit.wind.climate import Climate
from windfit.wind.sector_table import SectorTable


@dataclass(frozen=True, eq=False)
class Dataset:
    record: Record
    unit: str
    missing_values: Array | None = None
    """The codes that are still in the record. A file's reader has taken its codes out."""
    notices: tuple[Notice, ...] = ()
    source: FileSource | None = None
    table: SectorTable | None = None
    """The sectors of a frequency table. The record is then their sum."""
    exclusions: tuple[Period, ...] = ()
    """The periods of a cleaning log, on the record's clock."""
    reference: "Dataset | None" = None
    """A long record from nearby."""
    applied: tuple[str, ...] = ()
    """The fields by which the reader chose the rows."""
    climate: Climate | None = None
    """The sector Weibulls of a .lib file. The record is then empty."""

    @property
    def nbytes(self) -> int:
        return self.record.nbytes + (0 if self.reference is None else self.reference.nbytes)


@dataclass(frozen=True)
class Datasets:
    """Named series. One that could not be read keeps its error, so that it fails alone."""

    series: dict[str, Dataset | WindfitError]
    source: FileLayout | None = None
