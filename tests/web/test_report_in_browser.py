"""The report that the service sends, on a screen, on a phone and on paper."""

import re

import pytest

from tests.records import ROOT, shared_path

OUTSIDE_THE_PAGE = """() => [...document.querySelectorAll("td, th, svg, .tile")]
    .filter((each) => each.getBoundingClientRect().right > document.body.clientWidth
        + document.body.offsetLeft + 1).length"""
A4_TEXT_WIDTH = 680


def synthetic():
    return ROOT / "examples" / "site.csv", {"column": "Speed 80 m [m/s]"}


def mast():
    return shared_path("data/mast_full.csv.gz"), {"column": "Spd80mS"}


def station():
    return shared_path("data/knmi_uurgeg_debilt.txt"), {"column": "FH"}


@pytest.mark.parametrize("record", [synthetic, mast, station])
def test_the_report_needs_nothing_else_and_fits_its_page(record, client, tab):
    path, fields = record()
    fields |= {"distributions": "weibull,gamma", "site": '{"name": "<img src=x>"}'}
    response = client.post("/report/file", files={"file": path.read_bytes()}, data=fields)
    assert response.headers["content-type"] == "text/html; charset=utf-8", response.text[:300]
    assert len(response.content) < 3_000_000
    tab.set_content(response.text)
    assert tab.inner_text("h1") == "Wind report: <img src=x>"
    assert [tab.locator(each).count() for each in ("h2 span", "svg", "img")] == [5, 7, 0]

    tab.set_viewport_size({"width": 390, "height": 800})
    assert tab.evaluate("document.documentElement.scrollWidth") == 390
    tab.set_viewport_size({"width": A4_TEXT_WIDTH, "height": 1000})
    tab.emulate_media(media="print")
    assert tab.evaluate(OUTSIDE_THE_PAGE) == 0
    pages = re.findall(rb"/MediaBox \[0 0 (\d+)\S* (\d+)", tab.pdf(prefer_css_page_size=True))
    assert 3 <= len(pages) <= 7
    assert all(abs(int(width) - 595) <= 1 and abs(int(up) - 842) <= 1 for width, up in pages)
