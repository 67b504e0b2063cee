"""Lists the variables of the classic form with SciPy, and of NetCDF-4 with h5py."""

import io
import re
import struct
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from windfit.formats.containers.netcdf.variables import Variable
from windfit.formats.reading import unreadable

_MOST_VARIABLES = 2_000
_MOST_HEADER_READS = 500_000
_HEAP_HEADER = 16
_BARE_DIMENSION = "This is a netCDF dimension but not a netCDF variable"
# Deflate, shuffle, Fletcher's checksum, szip and LZF are built in. HDF5 would look for a plugin
# to undo any other filter.
_FILTERS = {1, 2, 3, 4, 32000}


@contextmanager
def open_variables(content: bytes) -> Iterator[list[Variable]]:
    if content.startswith(b"CDF"):
        yield _classic_variables(content)
        return
    import h5py

    _check_heaps(content)
    with h5py.File(io.BytesIO(content), "r") as file:
        yield _hdf5_variables(file)


class _ReadOnce(io.BytesIO):
    """SciPy copies each variable, and a damaged header may place them all on the same bytes."""

    def __init__(self, content: bytes) -> None:
        super().__init__(content)
        self._bytes_left, self._reads_left = 2 * len(content), _MOST_HEADER_READS

    def read(self, size: int | None = -1, /) -> bytes:
        piece = super().read(size)
        self._bytes_left -= len(piece)
        self._reads_left -= 1
        if min(self._bytes_left, self._reads_left) < 0:
            raise EOFError
        return piece


def _classic_variables(content: bytes) -> list[Variable]:
    from scipy.io import netcdf_file

    with netcdf_file(_ReadOnce(content), mmap=False) as file:
        _check_count(len(file.variables))
        return [
            Variable(name, each.dimensions, each.data.shape, each.data, vars(each).get)
            for name, each in file.variables.items()
        ]


def _check_heaps(content: bytes) -> None:
    """HDF5 never ends its walk through a heap in which a damaged object has no size."""
    objects_left = len(content) // _HEAP_HEADER
    for heap in re.finditer(b"GCOL\x01", content):
        start = heap.start()
        end = min(len(content), start + int.from_bytes(content[start + 8 : start + 16], "little"))
        at = start + _HEAP_HEADER
        while at + _HEAP_HEADER <= end:
            index, size = struct.unpack_from("<H6xQ", content, at)
            # Object 0 is the free space, whose size includes its header.
            step = _HEAP_HEADER + (size + 7) // 8 * 8 if index else size
            at, objects_left = at + step, objects_left - 1
            if not step or at > end or objects_left < 0:
                raise ValueError("A heap is damaged.")


def _hdf5_variables(file: Any) -> list[Variable]:
    import h5py

    _check_count(len(file))
    # A link, a virtual dataset or external storage could name a file of the server.
    members = {name: file[name] for name in file if _is_stored_here(file, name)}
    datasets = {name: each for name, each in members.items() if isinstance(each, h5py.Dataset)}
    names = {each.id: name for name, each in datasets.items()}
    variables = []
    for name, each in datasets.items():
        if each.is_virtual or each.external:
            raise unreadable("The NetCDF file keeps its data in other files. Save it as one file.")
        is_bare = _BARE_DIMENSION in str(each.attrs.get("NAME"))
        is_plain = each.dtype.kind in "iuf" or h5py.check_string_dtype(each.dtype)
        if not is_plain or each.shape is None or is_bare:
            continue
        _check_filters(each)
        dimensions = _dimensions(file, name, each, names)
        variables.append(Variable(name, dimensions, each.shape, each, _getter(each), each.chunks))
    return variables


def _is_stored_here(file: Any, name: str) -> bool:
    import h5py

    return bool(file.id.links.get_info(name.encode()).type == h5py.h5l.TYPE_HARD)


def _dimensions(file: Any, name: str, dataset: Any, names: dict[Any, str]) -> tuple[str, ...]:
    """NetCDF-4 names a dimension by a reference to the dataset that stands for it."""
    if (references := dataset.attrs.get("DIMENSION_LIST")) is not None:
        return tuple(names[file[each[0]].id] for each in references)
    # h5py's own `is_scale` can crash the process on a damaged file.
    if "DIMENSION_SCALE" in str(dataset.attrs.get("CLASS")) and dataset.ndim == 1:
        return (name,)
    return tuple(f"axis_{at + 1}_of_{size}" for at, size in enumerate(dataset.shape))


def _getter(dataset: Any) -> Any:
    """A text may be stored as a list of one."""

    def attribute(name: str) -> Any:
        value = dataset.attrs.get(name)
        is_list_of_text = getattr(value, "shape", None) == (1,) and value.dtype.kind in "OS"
        return value[0] if is_list_of_text else value

    return attribute


def _check_filters(dataset: Any) -> None:
    storage = dataset.id.get_create_plist()
    if not {storage.get_filter(at)[0] for at in range(storage.get_nfilters())} <= _FILTERS:
        raise unreadable(
            "The NetCDF file uses a compression that is not read, such as Zstandard. Save it with "
            "zlib compression, or with none."
        )


def _check_count(count: int) -> None:
    if count > _MOST_VARIABLES:
        raise unreadable(f"The NetCDF file has over {_MOST_VARIABLES:,} variables. Send fewer.")
