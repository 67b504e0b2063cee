"""The requests for a comparison."""

from windfit.operations.compare.options import GroupedCompareOptions
from windfit.operations.compare.plan import GroupedCompareReply, plan_grouped_compare
from windfit.operations.files.fields import SpeedFields
from windfit.operations.files.replies import FileSource
from windfit.operations.operation import Operation
from windfit.operations.pictures import draw_comparison
from windfit.operations.schemas.examples import SPEEDS, examples
from windfit.operations.schemas.samples import SampleFields


class CompareRequest(SampleFields, GroupedCompareOptions):
    """A sample, and the distributions to rank on it."""

    model_config = examples(
        {"data": SPEEDS, "distributions": ["weibull", "gamma", "lognormal", "rayleigh"]},
        {
            "data": SPEEDS,
            "distributions": ["weibull", {"distribution": "weibull", "method": "msp"}],
        },
    )


class CompareFileRequest(SpeedFields, GroupedCompareOptions):
    pass


class CompareFileReply(GroupedCompareReply):
    """The fits, best first, and how their file was read."""

    source: FileSource


COMPARE = Operation(
    name="compare",
    summary="Fit many distributions and rank them",
    description="Fits the whole catalogue, or the listed `distributions`, and returns them best "
    "first. One that cannot be fitted, or runs out of time, is listed in `failed` and costs no "
    "other. As an image, the reply is the best few over the four diagnostic panels.",
    options=GroupedCompareOptions,
    plan=plan_grouped_compare,
    request=CompareRequest,
    reply=GroupedCompareReply,
    file_request=CompareFileRequest,
    file_reply=CompareFileReply,
    fits=lambda reply: reply["results"],
    picture=draw_comparison,
    example="""
    >>> speeds = [3.1, 4.2, 5.0, 6.3, 7.7]
    >>> windfit.compare(speeds, distributions=["exponential", "weibull"])["best"]
    'weibull'
    """,
)
