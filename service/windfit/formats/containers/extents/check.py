"""Sends each part of a workbook to the measure of its format."""

import io
import zipfile

from windfit.formats.containers.archives import OLD_EXCEL
from windfit.formats.containers.extents import binary, markup
from windfit.formats.containers.extents.budget import Budget
from windfit.formats.reading import unreadable
from windfit.limits import Limits

_OTHER_DOCUMENTS = ("word/", "ppt/")


def check_extent(content: bytes, limits: Limits) -> None:
    if content.startswith(OLD_EXCEL):
        binary.measure_xls(content, Budget.of(len(content), limits))
        return
    with zipfile.ZipFile(io.BytesIO(content)) as files:
        members = [(each.filename.lower(), each) for each in files.infolist()]
        if any(name.startswith(_OTHER_DOCUMENTS) for name, _ in members):
            raise unreadable("The file is a Word or PowerPoint document. Save the table as CSV.")
        budget = Budget.of(sum(each.file_size for _, each in members), limits)
        texts: list[int] = []
        for name, member in members:
            if name.endswith("sharedstrings.xml"):
                texts = markup.xlsx_text_sizes(files.read(member), budget)
            elif name.endswith("sharedstrings.bin"):
                texts = binary.xlsb_text_sizes(files.read(member))
        for name, member in members:
            part = files.read(member)
            if name == "content.xml":
                markup.measure_ods(part, budget)
            elif binary.is_xlsb_sheet(name, part):
                binary.measure_xlsb_sheet(part, texts, budget)
            elif b"sheetData" in part:
                markup.measure_xlsx_sheet(part, texts, budget)
