"""The manual names every code, and its links lead somewhere."""

import re

import pytest

from tests.records import ROOT

PAGES = [ROOT / "README.md", ROOT / "CHANGELOG.md", *sorted((ROOT / "docs").glob("*.md"))]
# The command line prints no codes, and a client that has left hears nothing.
UNSEEN = {"cancelled", "invalid_setting", "unknown_picture_format", "unwritable_file"}


def text_of(path):
    return path.read_text(encoding="utf-8")


def anchors_of(page):
    headings = re.findall(r"^#+ (.*)", text_of(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings}


def test_every_error_and_warning_is_documented():
    source = "".join(map(text_of, (ROOT / "service").rglob("*.py")))
    codes = set(re.findall(r'(?:Notice|[a-z]Error)\(\s*"([a-z_]+)",', source))
    manual = "".join(map(text_of, PAGES[2:]))
    assert len(codes) > 100
    assert sorted(code for code in codes - UNSEEN if f"`{code}`" not in manual) == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_within_the_project_lead_somewhere(page):
    for name, anchor in re.findall(r"\]\((?!http)([^)#\s]*)#?([^)\s]*)\)", text_of(page)):
        target = page.parent / name if name else page
        assert target.exists(), name
        assert not anchor or anchor in anchors_of(target), f"{name}#{anchor}"
