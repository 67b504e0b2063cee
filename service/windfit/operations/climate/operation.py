"""The requests for a wind climate."""

from typing import ClassVar

from windfit.operations.climate.options import ClimateOptions
from windfit.operations.climate.plan import plan_climate
from windfit.operations.climate.reply import ClimateReply
from windfit.operations.files.fields import DirectionFields
from windfit.operations.files.replies import FileSource
from windfit.operations.operation import Operation
from windfit.operations.pictures import draw_climate
from windfit.operations.schemas.examples import SPEEDS, examples
from windfit.operations.schemas.replies import Fit
from windfit.operations.schemas.samples import DirectedFields

# Synthetic: the golden angle spreads the example's speeds evenly round the compass.
_EXAMPLE = {
    "data": SPEEDS,
    "direction": [round(137.5 * index) % 360 for index in range(len(SPEEDS))],
    "sectors": 4,
}


class ClimateRequest(DirectedFields, ClimateOptions):
    """Speeds with their directions, and the distribution to fit in each sector."""

    model_config = examples(
        _EXAMPLE, {**_EXAMPLE, "format": "tab", "site": {"name": "Example mast", "height": 80}}
    )


class ClimateFileRequest(DirectionFields, ClimateOptions):
    takes_sector_weibulls: ClassVar[bool] = True


class ClimateFileReply(ClimateReply):
    """A wind climate, and how its file was read."""

    source: FileSource


def _fits(reply: ClimateReply) -> list[Fit]:
    return [reply["all_sectors"], *(each["fit"] for each in reply["sectors"] if each["fit"])]


CLIMATE = Operation(
    name="climate",
    summary="Fit by direction sector",
    description="Fits each direction sector and all sectors together. With `format`, the reply is "
    "the input of a planning tool: WAsP `tab`, `windio` or `floris`. As an image, it is a wind "
    "rose.",
    options=ClimateOptions,
    plan=plan_climate,
    request=ClimateRequest,
    reply=ClimateReply,
    file_request=ClimateFileRequest,
    file_reply=ClimateFileReply,
    fits=_fits,
    picture=draw_climate,
    export_types=("text/plain", "application/yaml", "application/json"),
    arguments=("data", "direction"),
    example="""
    >>> speeds = [3.1, 4.2, 5.0, 6.3, 7.7, 9.4] * 4
    >>> reply = windfit.climate(speeds, [0] * 6 + [180] * 18, sectors=2)
    >>> [each["frequency"] for each in reply["sectors"]]
    [0.25, 0.75]
    """,
)
