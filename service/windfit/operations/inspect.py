"""Shows how a file is read. Nothing is fitted."""

from windfit.limits import Limits
from windfit.operations.files.fields import DirectionChoice
from windfit.operations.files.replies import InspectReply
from windfit.operations.operation import Operation
from windfit.operations.schemas.fields import Options, Points
from windfit.workers.plan import Plan


class InspectOptions(Options):
    """Reading"""

    missing_values: Points | None = None
    """The codes that mean missing, in place of those that are found."""


class InspectRequest(DirectionChoice, InspectOptions):
    def read(self, options: object, limits: Limits) -> InspectReply:
        from windfit.operations.files.inspection import inspect_file

        codes = None if self.missing_values is None else self.missing_values.tolist()
        return inspect_file(self, codes, limits)


def plan_inspect(options: InspectOptions, inspection: InspectReply) -> Plan[InspectReply]:
    """Reading the file was all the work."""
    yield from ()
    return inspection


INSPECT = Operation(
    name="inspect",
    summary="See how a file is read",
    description="Lists a file's columns with their kind, unit and gaps, and says which one the "
    "other file routes would take. Nothing is fitted.",
    options=InspectOptions,
    plan=plan_inspect,
    file_request=InspectRequest,
    file_reply=InspectReply,
)
