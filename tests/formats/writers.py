"""Writes synthetic records in the binary formats."""

import io
import struct
import zipfile

import h5py
import numpy as np
import xlwt
from scipy.io import netcdf_file


def zipped(members: dict[str, bytes | str], method=zipfile.ZIP_DEFLATED) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", method) as files:
        for name, member in members.items():
            files.writestr(name, member)
    return content.getvalue()


def classic(**variables) -> bytes:
    """Each variable is its dimensions, its values and its attributes."""
    content = io.BytesIO()
    with netcdf_file(content, "w", version=2) as file:
        for name, (dimensions, values, attributes) in variables.items():
            values = np.asarray(values)
            values = values.astype("i4") if values.dtype == np.int64 else values
            for dimension, size in zip(dimensions.split(), values.shape, strict=True):
                if dimension not in file.dimensions:
                    file.createDimension(dimension, size)
            variable = file.createVariable(name, values.dtype, dimensions.split())
            variable.data[...] = values
            for key, value in attributes.items():
                setattr(variable, key, np.float64(value) if type(value) is float else value)
        file.flush()
        return content.getvalue()


def netcdf4(edit=None, **variables) -> bytes:
    """As `classic`. `edit` may add to the open file."""
    content = io.BytesIO()
    with h5py.File(content, "w", track_order=True) as file:
        for name, (_, values, attributes) in variables.items():
            file.create_dataset(name, data=values, compression="gzip" if np.ndim(values) else None)
            file[name].attrs.update(attributes)
        for name, (dimensions, values, _) in variables.items():
            for at, dimension in enumerate(dimensions.split()):
                if dimension not in file:
                    bare = file.create_dataset(dimension, np.shape(values)[at], "f4")
                    bare.make_scale("This is a netCDF dimension but not a netCDF variable.")
                if not file[dimension].is_scale:
                    file[dimension].make_scale(dimension)
                if dimension != name:
                    file[name].dims[at].attach_scale(file[dimension])
        if edit:
            edit(file)
    return content.getvalue()


def xls(cells: dict[tuple[int, int], float | str], sheets=1) -> bytes:
    book, content = xlwt.Workbook(), io.BytesIO()
    for number in range(sheets):
        sheet = book.add_sheet(f"s{number}")
        for (row, column), value in cells.items():
            sheet.write(row, column, value)
    book.save(content)
    return content.getvalue()


def _ods_cell(cell) -> str:
    if not isinstance(cell, str):
        return f'<table:table-cell office:value-type="float" office:value="{cell}"/>'
    text = f"<text:p>{cell}</text:p></table:table-cell>"
    return cell if cell.startswith("<") else f'<table:table-cell office:value-type="string">{text}'


def ods_row(*cells, repeats=1) -> str:
    """A cell is a number, a text, or its own markup."""
    markup = "".join(map(_ods_cell, cells))
    return f'<table:table-row table:number-rows-repeated="{repeats}">{markup}</table:table-row>'


def ods(*rows: str, prolog="") -> bytes:
    sheet = f'<table:table table:name="a">{"".join(rows)}</table:table>'
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest:manifest/>",
            "content.xml": f"{prolog}<office:document-content>{sheet}</office:document-content>",
        }
    )


def _record(kind: int, data=b"") -> bytes:
    def variable(number):
        return (
            bytes([number]) if number < 128 else bytes([number & 127 | 128]) + variable(number >> 7)
        )

    return variable(kind) + variable(len(data)) + data


def _wide(text: str) -> bytes:
    return struct.pack("<I", len(text)) + text.encode("utf-16-le")


def xlsb(cells: dict[tuple[int, int], float | str]) -> bytes:
    texts = list(dict.fromkeys(each for each in cells.values() if isinstance(each, str)))
    sheet = [_record(0x81), _record(0x94, bytes(16)), _record(0x91)]
    for (row, column), value in sorted(cells.items()):
        sheet.append(_record(0, struct.pack("<I", row) + bytes(13)))
        if isinstance(value, str):
            sheet.append(_record(7, struct.pack("<III", column, 0, texts.index(value))))
        else:
            sheet.append(_record(5, struct.pack("<IId", column, 0, value)))
    book = _record(0x9C, bytes(8) + _wide("r1") + _wide("a")) + _record(0x90) + _record(0x9D)
    shared = [_record(0x9F, struct.pack("<II", len(texts), len(texts)))]
    shared += [_record(0x13, b"\0" + _wide(each)) for each in texts]
    link = '<Relationships><Relationship Id="{}" Type="{}" Target="{}"/></Relationships>'
    kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    return zipped(
        {
            "[Content_Types].xml": "<Types/>",
            "_rels/.rels": link.format("r1", f"{kinds}/officeDocument", "xl/workbook.bin"),
            "xl/workbook.bin": book + _record(0x84),
            "xl/_rels/workbook.bin.rels": link.format(
                "r1", f"{kinds}/worksheet", "worksheets/sheet1.bin"
            ),
            "xl/sharedStrings.bin": b"".join(shared),
            "xl/worksheets/sheet1.bin": b"".join([*sheet, _record(0x92), _record(0x82)]),
        }
    )
