"""A file once it has been read: what a worker hands back to be planned."""

from dataclasses import dataclass, field

from windfit.notices import Notice
from windfit.operations.files.replies import InspectReply, Layout, Source
from windfit.operations.fitting.options import Options
from windfit.operations.schemas.fields import Request
from windfit.wind.sector_table import SectorTable


@dataclass(frozen=True)
class Origin:
    """Where a sample came from. In a batch, `options` hold the unit of its own column."""

    source: Source
    notices: tuple[Notice, ...] = ()
    options: Options | None = None


@dataclass(frozen=True)
class Upload:
    """`origins` are by series in a batch, and under the empty name otherwise."""

    request: Request
    origins: dict[str, Origin] = field(default_factory=dict)
    layout: Layout | None = None
    table: SectorTable | None = None
    inspection: InspectReply | None = None

    @property
    def timeout(self) -> float | None:
        return self.request.timeout
