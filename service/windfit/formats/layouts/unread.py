"""Names the formats that are known but not read, and says how to convert each."""

import re

from windfit.formats.reading import unreadable

_PROBE = 4_096
_AS_CSV = "Export the speeds as CSV"
_UNPACK = "Unpack it, and send the file as it is or packed with gzip or zip"

# Each pattern is matched at the start of the file.
_FORMATS = (
    (
        rb"(?:[\x00-\x7f]{0,80}[\r\n])?GRIB.{3}[\x01\x02]|GRIB",
        "GRIB",
        "Download the data as NetCDF, or convert the file with ecCodes or CDO",
    ),
    (rb"BUFR.{3}[\x00-\x05]", "BUFR", _AS_CSV),
    (rb"CDF\x05", "NetCDF in its 64-bit data form (CDF-5)", "Convert it with nccopy -k nc4"),
    (rb"\x0e\x03\x13\x01", "HDF4", "Download the data as NetCDF, or export the speeds as CSV"),
    (rb"%PDF", "a PDF", "Copy the table into a spreadsheet, and send that"),
    (rb"\{\\rtf", "a document in Rich Text Format", "Save it as plain text"),
    (rb"\x89PNG|\xff\xd8\xff|GIF8[79]a", "a picture", "Send the table of speeds that it shows"),
    (
        rb"II[*+]\x00|MM\x00[*+]",
        "a TIFF picture or a GeoTIFF map",
        "Send a time series, or the .lib file of a point from the Global Wind Atlas",
    ),
    (rb"BZh[1-9]1AY", "packed with bzip2", _UNPACK),
    (rb"\xfd7zXZ", "packed with xz", _UNPACK),
    (rb"7z\xbc\xaf", "packed with 7-Zip", _UNPACK),
    (rb"Rar!\x1a", "packed with RAR", _UNPACK),
    (rb"\x28\xb5\x2f\xfd", "packed with Zstandard", _UNPACK),
    (rb"\x1f\x9d", "packed with Unix compress (.Z)", _UNPACK),
    (rb".{257}ustar[\x00 ]", "a tar archive", _UNPACK),
    (rb"ARROW1\x00|FEA1", "Arrow or Feather", "Save it as Parquet or CSV"),
    (rb"\x93NUMPY", "a NumPy array", _AS_CSV),
    (rb"\x80[\x02\x03][c\]}(]|\x80[\x04\x05]\x95", "a Python pickle", "Save it as Parquet or CSV"),
    (rb"MATLAB [0-9.]+ MAT-file", "a MATLAB file", _AS_CSV),
    (rb"RD[AX][23]\n|X\n\x00\x00\x00[\x02\x03]", "an R data file", _AS_CSV),
    (rb"SQLite format 3\x00", "an SQLite database", _AS_CSV),
    (rb".{4}Standard (?:Jet|ACE) DB", "an Access database, such as NRG's .nsd", _AS_CSV),
    (
        rb'"TOB[123]",',
        "a Campbell Scientific logger's binary file",
        "Convert it to TOA5 with CardConvert",
    ),
    (
        rb"[0-9]{4}[0-9A-Z]{6}[0-9]{17}.[-+][0-9]{5}[-+][0-9]{6}.{5}[-+][0-9]{4}",
        "NOAA's ISD in its fixed-width form",
        "Download the station's CSV form, which NOAA calls Global Hourly",
    ),
    (
        rb" ?[0-9]{5} [^\n]{40,70}\n ?[0-9]{20}",
        "a typical year in the TMY2 format",
        "Send the TMY3 or EPW file of the station",
    ),
)
_MARKUP = (
    (
        r"<RveaGeneralisedMeanWindClimate|<RveaObservedMeanWindClimate",
        "a WAsP climate in XML",
        "Export it from WAsP as a .lib or .tab file",
    ),
    (
        r"<WindTurbineGenerator",
        "a WAsP turbine file (.wtg)",
        "Send it as `power_curve`, and the wind speeds as `file`",
    ),
    (
        r"urn:schemas-microsoft-com:office",
        "an Excel sheet in XML or HTML",
        "Save it as .xlsx or CSV",
    ),
    (r"<!doctype html|<html|<table", "a web page", "Download the data file itself, as CSV"),
    (r"", "XML", _AS_CSV),
)
_MARKUP_START = re.compile(r"\s*<(?:\?xml|!doctype|html|table|Rvea|WindTurbine)", re.IGNORECASE)
_LFS_POINTER = "version https://git-lfs"


def refuse_known_bytes(content: bytes) -> None:
    for pattern, name, remedy in _FORMATS:
        if re.match(pattern, content[:_PROBE], re.DOTALL):
            raise _not_read(name, remedy)


def refuse_known_text(text: str) -> None:
    start = text[:_PROBE]
    if start.startswith(_LFS_POINTER):
        raise _not_read("a Git LFS pointer", "Fetch the data that it stands for with git lfs pull")
    for pattern, name, remedy in _MARKUP if _MARKUP_START.match(start) else ():
        if re.search(pattern, start, re.IGNORECASE):
            raise _not_read(name, remedy)


def _not_read(name: str, remedy: str) -> Exception:
    return unreadable(f"The file is {name}, which is not read. {remedy}.")
