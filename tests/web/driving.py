"""What a user does on the page, and what they read there."""

import json
import shutil
import subprocess
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from tests.records import ROOT

EXAMPLES = ROOT / "examples"


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def upload(page, content, name="record.csv"):
    file = {"name": name, "mimeType": "text/csv", "buffer": content}
    page.locator("#file").set_input_files(file)


def open_file(page, path, column=None):
    page.locator("#file").set_input_files(path)
    if column:
        page.get_by_label("Speed column", exact=True).select_option(label=column)


def paste(page, text):
    page.get_by_label("Or paste numbers").fill(text)
    press(page, "Use these")


def choose_families(page, titles=()):
    """Weibull is always among them."""
    expect(page.locator("#run")).to_be_enabled()
    if not page.locator("#families").is_visible():
        page.get_by_text("Distributions:").click()
    press(page, "Only Weibull")
    for title in titles:
        page.locator("#families").get_by_label(title, exact=True).check()


def finish(page):
    expect(page.locator("#cancel")).to_be_hidden()


def analyse(page, titles=()):
    choose_families(page, titles)
    press(page, "Analyse")
    expect(page.locator("#export")).to_be_visible()
    finish(page)


def enter(page, label, text):
    page.get_by_label(label).fill(text)
    page.keyboard.press("Enter")
    finish(page)


def switch(page, name):
    page.get_by_role("switch", name=name).click()
    finish(page)


def download(page, name, group=None):
    place = page.get_by_role("group", name=group, exact=True) if group else page
    with page.expect_download() as started:
        press(place, name)
    return Path(started.value.path()).read_bytes()


def results(page, group="Fits"):
    return json.loads(download(page, "Results (JSON)", group))


def fact(page, block, name):
    """The lines of one of the figures in `block`."""
    item = page.locator(f"#{block} > div", has=page.get_by_text(name, exact=True))
    return item.locator("dd").all_inner_texts()


def number(text):
    return float(text.split()[0].rstrip("%").replace(",", "").replace("−", "-"))


def row(page, table, heading):
    found = page.locator(f"#{table} tr", has=page.get_by_text(heading, exact=True))
    expect(found).to_have_count(1)
    return found.locator("td").all_inner_texts()


def ranked_names(page):
    return page.locator("#ranking .title").all_text_contents()


def cut_off_tables(page):
    return page.evaluate(
        """[...document.querySelectorAll(".scroller")]
            .filter((box) => box.scrollWidth > box.clientWidth)
            .map((box) => box.ariaLabel)"""
    )


def run_copied_curl(page, folder, part="compare"):
    if not shutil.which("curl"):
        pytest.skip("curl is not on PATH")
    page.get_by_label("The same numbers from a shell").select_option(part)
    press(page, "Copy the curl command")
    expect(page.locator("#copy-status")).to_contain_text("Copied")
    command = page.evaluate("navigator.clipboard.readText()") + " --noproxy 127.0.0.1"
    done = subprocess.run(["sh", "-c", command], cwd=folder, capture_output=True, check=True)
    return json.loads(done.stdout)


class Uploads:
    """The routes to which the page has sent a file."""

    def __init__(self, page):
        self.routes = []
        page.on("request", self._note)

    def _note(self, request):
        if request.headers.get("content-type", "").startswith("multipart/"):
            self.routes.append(urlsplit(request.url).path.split("/")[1])

    def since_last(self):
        routes, self.routes = self.routes, []
        return sorted(routes)
