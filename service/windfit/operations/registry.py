"""Every operation. HTTP, the command line and the Python functions are made from this list."""

from windfit.operations.batch import BATCH
from windfit.operations.climate.operation import CLIMATE
from windfit.operations.compare.operation import COMPARE
from windfit.operations.describe import DESCRIBE
from windfit.operations.extremes.operation import EXTREMES
from windfit.operations.fit import FIT
from windfit.operations.inspect import INSPECT
from windfit.operations.quantile.operation import QUANTILE
from windfit.operations.report.operation import REPORT
from windfit.operations.simulate import SIMULATE
from windfit.operations.study import STUDY

OPERATIONS = {
    each.name: each
    for each in (
        FIT,
        COMPARE,
        CLIMATE,
        EXTREMES,
        REPORT,
        BATCH,
        QUANTILE,
        SIMULATE,
        DESCRIBE,
        STUDY,
        INSPECT,
    )
}
ENDPOINTS = {each.path: each for operation in OPERATIONS.values() for each in operation.endpoints}
