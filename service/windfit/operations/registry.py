"""Every operation. HTTP, the command line and the Python functions are made from this list.

An operation is imported when it is first looked up, so that a command pays only for its own.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from typing import TypeVar

from windfit.operations.operation import Endpoint, Operation

T = TypeVar("T")

# Each module holds its operation under the same name in capitals.
_MODULES = {
    "fit": "fit",
    "compare": "compare.operation",
    "climate": "climate.operation",
    "extremes": "extremes.operation",
    "report": "report.operation",
    "batch": "batch",
    "quantile": "quantile.operation",
    "simulate": "simulate",
    "describe": "describe",
    "study": "study",
    "inspect": "inspect",
}


@dataclass(frozen=True)
class _LazyMapping(Mapping[str, T]):
    names: Callable[[], Iterable[str]]
    load: Callable[[str], T]

    def __getitem__(self, name: str) -> T:
        return self.load(name)

    def __iter__(self) -> Iterator[str]:
        return iter(self.names())

    def __len__(self) -> int:
        return len(list(self.names()))


def _operation(name: str) -> Operation:
    module = import_module(f"windfit.operations.{_MODULES[name]}")
    operation: Operation = getattr(module, name.upper())
    return operation


@cache
def _endpoint(path: str) -> Endpoint:
    return {each.path: each for each in _operation(path.split("/")[1]).endpoints}[path]


OPERATIONS = _LazyMapping(_MODULES.keys, _operation)
ENDPOINTS = _LazyMapping(
    lambda: (each.path for operation in OPERATIONS.values() for each in operation.endpoints),
    _endpoint,
)
