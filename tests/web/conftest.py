"""Chromium, and pages that fail their test on a console error or a request to another host."""

import os
import re
import shutil
from dataclasses import dataclass, field

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.serving import PATIENCE

OFFLINE = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
LOCAL = re.compile(r"(blob:)?http://127\.0\.0\.1:\d+/|data:")


# Playwright keeps an event loop running, which would trouble other tests at session scope.
@pytest.fixture(scope="module")
def browser():
    path = shutil.which("chromium") or shutil.which("chromium-browser")
    if path is None:
        reason = "chromium is not on PATH; `make browser` installs it or says how"
        if os.environ.get("CI", "").lower() == "true":
            pytest.fail(reason)
        pytest.skip(reason)
    expect.set_options(timeout=1000 * PATIENCE)
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=path, args=OFFLINE)
        yield chromium
        chromium.close()


@dataclass
class Console:
    """Chromium logs each refused request as an error, so a test names those that it causes."""

    errors: list[str] = field(default_factory=list)
    expected: list[str] = field(default_factory=list)

    def hear(self, message):
        if message.type == "error":
            self.errors.append(message.text)

    def surprises(self):
        return [text for text in self.errors if not any(part in text for part in self.expected)]


@pytest.fixture
def console():
    return Console()


@pytest.fixture
def tab(browser, console):
    context = browser.new_context(viewport={"width": 1360, "height": 900})
    context.set_default_timeout(1000 * PATIENCE)
    context.grant_permissions(["clipboard-read", "clipboard-write"])
    outside = []

    def refuse(route):
        outside.append(route.request.url)
        route.abort()

    context.route(re.compile(f"^(?!{LOCAL.pattern})"), refuse)
    page = context.new_page()
    page.on("console", console.hear)
    page.on("pageerror", lambda error: console.errors.append(str(error)))
    yield page
    context.close()
    assert outside == []
    assert console.surprises() == []


@pytest.fixture
def page(tab, server):
    tab.goto(server.url)
    return tab
