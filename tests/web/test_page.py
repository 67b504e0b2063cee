"""How data reach the page, and how it reports errors, against a real server."""

import re
import sys

import numpy as np
import pytest
from playwright.sync_api import expect
from scipy import stats

from tests.records import series
from tests.serving import running_server, wait_until
from tests.web.driving import (
    analyse,
    choose_families,
    enter,
    fact,
    number,
    paste,
    press,
    ranked_names,
    row,
    run_copied_curl,
    switch,
    upload,
)

SPEEDS = series("published_72")
UNDER_A_PREFIX = """
import os, uvicorn
from windfit.api.app import create_app
app = create_app(api_keys=["open-sesame"], workers=1)
app.root_path = "/wind"
uvicorn.run(app, host="127.0.0.1", port=int(os.environ["WINDFIT_PORT"]))
"""


def test_pasted_speeds_give_scipys_quantiles_in_the_chosen_unit(page):
    paste(page, ", ".join(map(str, SPEEDS)))
    page.get_by_label("Unit", exact=True).select_option("knots")
    analyse(page)
    truth = stats.weibull_min(*stats.weibull_min.fit(SPEEDS, floc=0))
    assert number(row(page, "quantiles", "99% of the time")[0]) == pytest.approx(
        truth.ppf(0.99), abs=0.006
    )
    mean = truth.mean() * 1852 / 3600
    assert number(fact(page, "headline", "Mean speed")[0]) == pytest.approx(mean, abs=0.006)
    expect(page.locator("#panels")).to_contain_text("Wind speed (knots)")
    expect(page.locator("#ranking")).to_contain_text("pass")
    for part in ("record", "cycles", "climate", "extremes"):
        expect(page.locator(f"#{part} .reason")).to_contain_text(re.compile("time|directions"))


def test_pasted_text_is_read_as_it_was_meant(page):
    facts = page.locator("#column-facts")
    for text, expected in {
        "1.5\n2.5\n8": "3 values from 1.5 to 8",
        "[1.5,2.5,null,9]": "3 values from 1.5 to 9",
        "1,5; 2,5; 7": "3 values from 1.5 to 7",
        "speed\tdirection\n2\t10\n3\t200\n6\t90": "3 values from 2 to 6",
    }.items():
        paste(page, text)
        expect(facts).to_contain_text(expected)
    paste(page, "1 2 3\n4 5 6")
    press(page, "one list of speeds")
    expect(facts).to_contain_text("6 values from 1 to 6")


def test_a_guess_about_the_file_can_be_overridden(page):
    upload(page, b"Speed\n2.5\n4.1\n3.3\n6.2\n9.5\n5.4\n")
    expect(page.locator("#column-facts")).to_contain_text("6 values")
    page.get_by_text("Change how the file is read").click()
    page.get_by_label("Header row").fill("2")
    press(page, "Read again")
    expect(page.locator("#column-facts")).to_contain_text("5 values")
    page.get_by_label("Header row").fill("3")
    analyse(page)
    assert fact(page, "record-facts", "Speeds fitted") == ["4"]


def test_the_ranking_sorts_by_size_both_ways_with_the_unknown_last(page):
    paste(page, " ".join(map(str, SPEEDS)))
    analyse(page, ["Gamma", "Lognormal", "Rayleigh", "Exponential", "Fréchet"])
    errors = page.locator("#ranking tbody tr:first-child > :nth-last-child(2)")
    for descending in (False, True):
        press(page, "Power error")
        *texts, infinite = errors.all_inner_texts()
        assert (infinite, ranked_names(page)[-1]) == ("–", "Fréchet")
        sizes = [float(text.strip("+−%").replace(",", "")) for text in texts]
        assert sizes == sorted(sizes, reverse=descending)


def test_no_verdict_while_rounding_is_ignored(page):
    whole = np.round(8 * np.random.default_rng(2).weibull(2, 5000))
    paste(page, " ".join(f"{speed:g}" for speed in whole))
    analyse(page)
    expect(page.locator("#ranking")).to_contain_text("pass")
    for name in ("Allow for rounding", "Automatic checks"):
        switch(page, name)
        expect(page.locator("#ranking")).not_to_contain_text(re.compile("pass|reject"))
        expect(page.locator("#tests-note")).to_contain_text("coarsely rounded")
        press(page, "Switch on “Allow for rounding”")
        expect(page.locator("#ranking")).to_contain_text("pass")
        expect(page.locator("#record-warnings")).not_to_contain_text("Rounding")


def test_a_lib_file_asks_for_its_height_and_roughness(page, console):
    console.expected = ["status of 422"]
    climate = "25 25 25 25\n" + "6 6 6 6\n2 2 2 2\n8 8 8 8\n2.5 2.5 2.5 2.5\n"
    upload(page, f"Synthetic\n2 2 4\n0 0.03\n50 100\n{climate}{climate}".encode(), "site.lib")
    press(page, "Analyse")
    expect(page.locator("#setting-error")).to_contain_text("Measurement height and Roughness")
    page.locator("#height").fill("100")
    page.locator("#roughness").fill("0.03")
    press(page, "Analyse")
    assert row(page, "sector-table", "All sectors")[1:3] == ["8.00", "2.50"]
    expect(page.locator("#distribution .reason")).to_contain_text("no speeds")


def test_the_order_of_dates_can_be_chosen(page):
    rows = "".join(f"01/02/2024 {hour:02}:00,{SPEEDS[hour]}\n" for hour in range(24))
    upload(page, f"time,speed (m/s)\n{rows}".encode())
    page.locator("#file-warnings").get_by_role("button", name="Order of dates").click()
    expect(page.locator("#day_first")).to_be_focused()
    for order, day in {"Month first": "2 Jan 2024", "Day first": "1 Feb 2024"}.items():
        page.locator("#day_first").select_option(label=order)
        press(page, "Read again")
        expect(page.locator("#data-status")).to_contain_text(day)


def test_the_direction_follows_the_speeds(page):
    draws = np.random.default_rng(4).uniform(1, 9, (200, 6)).round(2)
    rows = "".join(",".join(map(str, row)) + "\n" for row in draws * [1, 1, 32, 32, 1, -1])
    upload(page, f"Speed 40m,Speed 80m,Direction 38m,Direction 78m,u100,v100\n{rows}".encode())
    for speeds, directions in {
        "Speed 80m": "Direction 78m",
        "Speed 40m": "Direction 38m",
        "u100 and v100": "Comes with the speeds",
    }.items():
        page.locator("#column").select_option(label=speeds)
        expect(page.locator("#direction_column option:checked")).to_have_text(directions)
    analyse(page)
    expect(page.locator("#sample")).to_contain_text(f"{np.hypot(*draws[:, 4:].T).mean():.2f} m/s")
    expect(page.locator("#rose .chart")).to_be_visible()


def test_html_in_a_dropped_file_stays_text(page, tmp_path):
    column = "<img src=x onerror=alert(1)> speed (m/s)"
    name = "it's $(echo <b>x); a,b.csv"
    content = "\n".join([f"time,{column}", *(f"{row},{v}" for row, v in enumerate(SPEEDS))])
    (tmp_path / name).write_text(content)
    transfer = page.evaluate_handle(
        """([content, name]) => {
            const transfer = new DataTransfer();
            transfer.items.add(new File([content], name));
            return transfer;
        }""",
        [content, name],
    )
    page.dispatch_event("#drop", "drop", {"dataTransfer": transfer})
    analyse(page)
    expect(page.locator("#origin")).to_have_text(f"{name} · {column}")
    expect(page.locator("main img, #origin *")).to_have_count(0)
    assert run_copied_curl(page, tmp_path)["source"]["column"] == column


def test_errors_appear_where_they_arose(page, console):
    console.expected = ["status of 422"]
    upload(page, bytes(range(256)) * 8, "photo.jpg")
    expect(page.locator("#data-error")).not_to_be_empty()
    expect(page.locator("#run")).to_be_disabled()

    rows = "".join(f"5,{speed}\n" for speed in SPEEDS)
    upload(page, f"Speed 40 m,Speed 80 m\n{rows}".encode())
    expect(page.locator("#column")).to_be_focused()
    expect(page.locator("#data-error")).to_be_empty()
    press(page, "Analyse")
    expect(page.locator("#column ~ .error")).to_have_text("Choose the column of speeds.")

    page.locator("#column").select_option(label="Speed 40 m")
    press(page, "Analyse")
    expect(page.locator(".error:not(:empty)")).to_contain_text("seems dead")

    page.locator("#column").select_option(label="Speed 80 m")
    page.get_by_label("Air density").fill("1225")
    press(page, "Analyse")
    expect(page.locator("#air_density ~ .error")).to_contain_text("kg/m")
    expect(page.get_by_label("Air density")).to_be_focused()


def test_progress_is_shown_and_cancel_frees_the_server(page, server):
    paste(page, " ".join(map(str, SPEEDS)))
    choose_families(page, ["Kumaraswamy-Weibull"])
    page.get_by_label("Bootstrap replicates").fill("50000")
    press(page, "Analyse")
    expect(page.locator("#progress[value]")).to_be_visible()
    press(page, "Cancel")
    expect(page.locator("#run-status")).to_have_text("Cancelled.")
    expect(page.locator("#progress")).to_be_hidden()
    expect(page.locator("#run")).to_be_focused()
    wait_until(lambda: server.metric("windfit_workers_busy") == 0, "the workers to stop")


def test_a_key_under_a_prefix_and_a_lost_server(tab, console):
    console.expected = ["status of 401", "net::ERR_CONNECTION"]
    asked = []
    tab.on("request", lambda request: asked.append(request.url))
    with running_server(command=(sys.executable, "-c", UNDER_A_PREFIX)) as guarded:
        tab.goto(f"{guarded.url}/wind/")
        paste(tab, " ".join(map(str, SPEEDS)))
        tab.get_by_label("API key").fill("wrong")
        tab.keyboard.press("Enter")
        expect(tab.locator("#key-error")).to_contain_text("refused")
        tab.get_by_label("API key").fill("open-sesame")
        press(tab, "Use key")
        analyse(tab)
        expect(tab.locator("#curl")).to_contain_text("/wind/compare/file")
        expect(tab.locator("#curl")).to_contain_text("Bearer $WINDFIT_KEY")
        assert "open-sesame" not in tab.content()
    assert all(url.startswith(f"{guarded.url}/wind/") for url in asked)
    enter(tab, "Air density", "1.1")
    expect(tab.locator("#run-error")).to_contain_text("did not answer")
