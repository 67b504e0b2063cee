"""Requests on real files, with the figures that other programs give for them."""

from functools import reduce

import pytest

from tests import files
from tests.records import SHARED, reference, shared_path
from windfit.operations.registry import ENDPOINTS

CASES = reference("records")["cases"] if (SHARED / "reference/records.json").exists() else []


def content(value):
    """A text that starts with @ names a file."""
    is_file = isinstance(value, str) and value.startswith("@")
    return shared_path(f"data/{value[1:]}").read_bytes() if is_file else value


def member(part, key):
    return part[int(key) if key.isdigit() else key]


@pytest.mark.parametrize("case", CASES, ids=lambda case: "-".join([case["file"], *case["form"]]))
def test_a_real_file_gives_the_reference_figures(case):
    fields = {name: content(value) for name, value in case["form"].items()}
    reply = files.reply(content(f"@{case['file']}"), ENDPOINTS[case["route"]], **fields)
    for path, expected in case["expect"].items():
        found = reduce(member, path.split("."), reply)
        if isinstance(expected, str):
            assert found.startswith(expected), "an offset may follow the stamp"
        else:
            assert found == pytest.approx(expected, rel=case["within"])
