"""The real wind records and reference values that may lie beside the checkout."""

import json
from pathlib import Path

import numpy as np
import pytest

ROOT = Path(__file__).resolve().parent.parent
SHARED = ROOT.parent / "shared"


def shared_path(relative):
    """A file of the shared folder. The calling test is skipped where it is absent."""
    path = SHARED / relative
    if not path.exists():
        pytest.skip(f"the shared folder has no {relative}")
    return path


def series(name):
    if name == "published_72":
        return np.loadtxt(ROOT / "examples" / "published_72.txt")
    return np.loadtxt(shared_path(f"series/{name}.txt"))


def reference(name):
    if name == "published":
        return json.loads((ROOT / "tests" / "published.json").read_text())
    return json.loads(shared_path(f"reference/{name}.json").read_text())
