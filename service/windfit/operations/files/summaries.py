"""The data of a file that holds frequencies, and no single speeds."""

from windfit.formats.files import TabFile
from windfit.operations.files.replies import FileLayout, bare_source
from windfit.operations.files.upload import FileFields
from windfit.operations.record.dataset import Dataset
from windfit.operations.schemas.fields import not_applicable
from windfit.operations.schemas.options import SampleOptions
from windfit.records.record import Bins, Record


def dataset_of_tab(file: TabFile, fields: FileFields, options: SampleOptions) -> Dataset:
    reading = fields.model_fields_set - options.model_fields_set
    for name in sorted(reading - {"file", "encoding", "decimal"}):
        raise not_applicable(name, "does not apply to a .tab file, a frequency table. Remove it.")
    table = file.table
    record = Record.of_bins(Bins(table.edges, table.all_sectors, size_known=False))
    return Dataset(record, "m/s", source=bare_source(layout_of_tab(file)), table=table)


def layout_of_tab(file: TabFile) -> FileLayout:
    return {
        "format": "tab",
        "encoding": file.encoding,
        "separator": None,
        "decimal": None,
        "header_row": None,
        "sheet": None,
        "rows": file.table.edges.size - 1,
    }
