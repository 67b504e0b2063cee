"""The five parts of the page on dated records, against a real server."""

import csv
import re
from datetime import datetime, timedelta

import numpy as np
import pytest
from playwright.sync_api import expect

from tests.records import shared_path
from tests.web.driving import (
    EXAMPLES,
    Uploads,
    analyse,
    choose_families,
    cut_off_tables,
    download,
    enter,
    fact,
    finish,
    number,
    open_file,
    press,
    ranked_names,
    results,
    row,
    run_copied_curl,
    switch,
    upload,
)

SPEED = "Speed 80 m [m/s]"
ALL_PARTS = ["climate", "compare", "extremes"]


def site_rows():
    lines = (EXAMPLES / "site.csv").read_text().splitlines()[1:]
    return [(each["Timestamp"], float(each[SPEED])) for each in csv.DictReader(lines)]


def stretch_of(page, first, last):
    """Two points of the time plot, at these shares of its period."""
    chart = page.locator("#timeline .chart")
    chart.scroll_into_view_if_needed()
    box = chart.locator(".axis").bounding_box()
    return [(box["x"] + share * box["width"], box["y"] + 80) for share in (first, last)]


def excluded_period(page):
    command = page.locator("#curl").inner_text()
    return [datetime.fromisoformat(each) for each in re.findall(r'"(\d{4}-[^"]+)"', command)]


def test_a_mast_from_upload_to_report(page):
    uploads = Uploads(page)
    with page.expect_file_chooser() as chooser:
        press(page, "Choose a file")
    chooser.value.set_files(EXAMPLES / "site.csv")
    page.get_by_label("Speed column", exact=True).select_option(label=SPEED)
    page.get_by_label("Power curve").set_input_files(EXAMPLES / "power_curve.csv")
    page.get_by_label("Cleaning log").set_input_files(EXAMPLES / "site_cleaning_log.csv")
    page.get_by_label("Hub height").fill("100")
    analyse(page, ["Gamma", "Lognormal", "Rayleigh"])
    assert uploads.since_last() == [*ALL_PARTS, "inspect"]

    reply = results(page)
    weibull = next(fit for fit in reply["results"] if fit["distribution"] == "weibull")
    values = weibull["parameters"] | weibull["wind"]
    intervals = weibull["uncertainty"]["intervals"] | weibull["uncertainty"]["wind"]
    for title, name, digits in [
        ("Weibull A", "scale", 2),
        ("Weibull k", "shape", 2),
        ("Mean speed", "mean_speed", 2),
        ("Power density", "power_density", 0),
        ("Annual energy", "aep_mwh", 0),
    ]:
        value, interval = fact(page, "headline", title)
        assert number(value) == round(values[name], digits)
        assert interval == "95%: {:,.{n}f} to {:,.{n}f}".format(*intervals[name], n=digits)
    for kind, count in {"gap": 1, "stuck": 1, "excluded": 2}.items():
        expect(page.locator(f"#timeline .{kind}")).to_have_count(count)
    expect(page.locator("#coverage rect")).to_have_count(14)
    raw = np.mean([speed for _, speed in site_rows()])
    steps = f"Raw record {raw:.2f}, Exclusions .*, Faults removed .*, To hub height .*, Final mean"
    expect(page.locator("#waterfall .chart")).to_have_attribute("aria-label", re.compile(steps))
    expect(page.locator("#by-hour rect")).to_have_count(24)
    power = row(page, "sector-table", "All sectors")[4]
    assert number(power) == round(weibull["wind"]["observed_power_density"])
    levels = results(page, "Return levels")
    assert number(row(page, "level-table", "50 years")[0]) == round(levels["levels"][1], 1)
    assert run_copied_curl(page, EXAMPLES, "extremes") == levels
    assert cut_off_tables(page) == []
    assert uploads.since_last() == []

    start, end = stretch_of(page, 0.1, 0.2)
    page.mouse.move(*end)
    page.mouse.down()
    page.mouse.move(*start, steps=2)
    page.mouse.up()
    expect(page.locator("#timeline .excluded")).to_have_count(3)
    finish(page)
    first, last = excluded_period(page)
    assert abs(first - datetime(2024, 10, 13, 14)) < timedelta(days=1)
    assert abs(last - datetime(2024, 11, 25, 5)) < timedelta(days=1)
    inside = sum(first <= datetime.fromisoformat(stamp) < last for stamp, _ in site_rows())
    dragged = results(page)
    assert dragged["sample"]["n"] == reply["sample"]["n"] - inside
    assert run_copied_curl(page, EXAMPLES) == dragged
    assert uploads.since_last() == ALL_PARTS

    page.get_by_role("button", name="Undo").click()
    expect(page.locator("#timeline .excluded")).to_have_count(2)
    finish(page)
    enter(page, "Site name", "Hill <b>top</b>")
    expect(page.locator("#origin")).to_contain_text("Hill <b>top</b> · site.csv")
    assert uploads.since_last() == []
    enter(page, "Direction sectors", "8")
    expect(page.locator("#sector-table tbody tr")).to_have_count(9)
    assert uploads.since_last() == ["climate"]
    page.get_by_label("Rank by").select_option("aep_error")
    press(page, "Apply them")
    expect(page.locator("#verdict")).to_contain_text("by Annual energy error")
    finish(page)
    assert uploads.since_last() == ["compare"]

    page.locator("#ranking input:checked:enabled").first.uncheck()
    drawn = page.locator("#legend li").all_inner_texts()[1:]
    figure = download(page, "Figure (SVG)", "Fits").decode()
    assert [name for name in ranked_names(page) if f">{name}<" in figure] == drawn
    tab = download(page, "WAsP (.tab)")
    shares = [number(cell) for cell in page.locator("#sector-table th + td").all_inner_texts()]
    np.testing.assert_allclose(np.array(tab.splitlines()[3].split(), float), shares[:-1], atol=0.06)
    assert b"Hill" in tab.splitlines()[0]
    report = download(page, "Download the report").decode()
    assert "Hill &lt;b&gt;top" in report
    assert f"{values['scale']:.2f}" in report
    assert download(page, "Download the report").decode() == report
    assert uploads.since_last() == ["climate", "compare", "report"]

    upload(page, tab, "site.tab")
    expect(page.locator("#data-status")).to_contain_text("frequency table of 8 sectors")
    analyse(page)
    expect(page.locator("#rose .chart")).to_be_visible()
    expect(page.locator("#extremes .reason")).to_contain_text("need the time")
    assert uploads.since_last() == ["climate", "compare", "inspect"]


def test_switches_tests_and_a_reference(page):
    open_file(page, EXAMPLES / "site.csv", SPEED)
    analyse(page, ["Rayleigh"])
    uploads = Uploads(page)
    expect(page.locator("#screen-note")).to_have_text("Removed 152 stuck speeds.")
    expect(page.locator("#ranking .tied")).to_have_count(2)
    expect(page.locator("#ranking")).not_to_contain_text(re.compile("pass|reject|P-values|Weight"))
    press(page, "Test the ticked fits by bootstrap")
    expect(page.locator("#ranking")).to_contain_text("P-values, bootstrap")
    expect(page.locator("#ranking td", has_text=re.compile("^(pass|reject)$"))).to_have_count(2)
    assert uploads.since_last() == ["compare"]

    switch(page, "Remove stuck runs")
    assert fact(page, "record-facts", "Calms") == ["152"]
    expect(page.locator("#record-warnings")).not_to_contain_text(re.compile("`|auto|true"))
    press(page, "Switch on “Remove stuck runs and copied rows”")
    expect(page.locator("#screen-note")).to_contain_text("152")
    finish(page)
    assert uploads.since_last() == ALL_PARTS
    switch(page, "Allow for serial correlation")
    expect(page.locator("#tests-note")).to_contain_text("is off")
    expect(page.locator("#test")).to_be_hidden()
    assert uploads.since_last() == ["climate", "compare"]
    switch(page, "Allow for serial correlation")

    page.get_by_label("Reference file").set_input_files(EXAMPLES / "reference.csv.gz")
    press(page, "Apply them")
    expect(page.locator("#basis")).to_contain_text("corrected to the long term")
    finish(page)
    expect(page.locator("#waterfall")).to_contain_text("Long term")
    expect(page.locator("#tests-note")).to_contain_text("no test holds for predicted speeds")
    expect(page.locator("#level-basis")).to_contain_text("reference is not used")
    assert uploads.since_last() == ["climate", "compare"]


def test_the_example_by_keyboard_and_touch_at_phone_width(page):
    def tab_to(selector):
        for _ in range(150):
            page.keyboard.press("Tab")
            if page.evaluate("(wanted) => document.activeElement.matches(wanted)", selector):
                return
        pytest.fail(f"Tab never reaches {selector}")

    page.set_viewport_size({"width": 360, "height": 740})
    tab_to("#example")
    page.keyboard.press("Enter")
    expect(page.locator("#origin")).to_be_focused()
    finish(page)
    expect(page.locator(".part.filled")).to_have_count(6)
    assert len(ranked_names(page)) == page.locator("#families input").count()
    expect(page.locator("#legend")).to_contain_text(re.compile(r"(?<![- ])Weibull(?![, ])"))
    press(page, "Show all the fits")
    expect(page.locator("#ranking td.score:visible")).to_have_count(2 * len(ranked_names(page)))
    assert cut_off_tables(page) == []
    assert page.evaluate("document.documentElement.scrollWidth") <= 360

    page.locator("#period-form button").last.focus()
    tab_to("#ranking thead .name button")
    page.keyboard.press("Enter")
    assert ranked_names(page) == sorted(ranked_names(page))
    for count in (4, 5, 6, 6):
        tab_to("#ranking input:not(:checked)")
        page.keyboard.press("Space")
        expect(page.locator("#legend .swatch")).to_have_count(count)
    expect(page.locator("#ranking-error")).to_contain_text("At most 6")
    tab_to('#ranking .warns[aria-expanded="false"]')
    page.keyboard.press("Enter")
    expect(page.locator("#ranking tbody:focus-within .details li").first).to_be_visible()
    page.set_viewport_size({"width": 1360, "height": 900})
    expect(page.locator("#quantiles thead th")).to_have_count(7)
    assert cut_off_tables(page) == []

    page.set_viewport_size({"width": 360, "height": 740})
    choose_families(page)
    page.get_by_label("From", exact=True).fill("2025-05-01T00:00")
    enter(page, "Until", "2025-05-03T12:00")
    assert fact(page, "record-facts", "Excluded") == ["60"]
    touch = page.context.new_cdp_session(page)
    (start, y), (end, _) = stretch_of(page, 0.1, 0.25)
    for kind, places in (("touchStart", [start]), ("touchMove", [end]), ("touchEnd", [])):
        points = [{"x": x, "y": y} for x in places]
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
    expect(page.locator("#timeline .excluded")).to_have_count(2)
    assert number(fact(page, "record-facts", "Excluded")[0]) == pytest.approx(
        60 + 0.15 * 487 * 24, rel=0.05
    )


def test_a_short_file_of_two_stations(page, console):
    console.expected = ["status of 422"]
    speeds = (8 * np.random.default_rng(5).weibull(2, (2, 96))).round(2)
    start = datetime(2024, 3, 1)
    rows = [
        f"{start + timedelta(hours=hour):%Y-%m-%dT%H:%M}+09:00,{station},{speeds[index, hour]}\n"
        for index, station in enumerate(["North", "South"])
        for hour in range(96)
    ]
    upload(page, "".join(["time,station,wind speed (m/s)\n", *rows]).encode())
    choose_families(page)
    press(page, "“station is North”")
    expect(page.locator("#extremes .reason")).to_contain_text("storms")
    expect(page.locator("#climate .reason")).to_contain_text("no column of directions")
    assert fact(page, "sample", "Mean of the speeds") == [f"{speeds[0].mean():.2f} m/s"]

    page.get_by_label("Value", exact=True).fill("South")
    page.get_by_label("From", exact=True).fill("2024-03-02T00:00")
    press(page, "Keep only this period")
    finish(page)
    assert fact(page, "sample", "Mean of the speeds") == [f"{speeds[1, 24:].mean():.2f} m/s"]
    switch(page, "Balance the months")
    expect(page.locator("#switches .error")).to_contain_text("all twelve months")
    expect(page.locator("#summary")).to_be_hidden()
    switch(page, "Balance the months")
    expect(page.locator("#summary")).to_be_visible()


def test_the_real_masts_dead_cup_is_shown_and_removed(page):
    open_file(page, shared_path("data/mast_full.csv.gz"), "Spd80mS")
    analyse(page)
    expect(page.locator("#timeline .stuck")).to_have_count(1)
    assert fact(page, "record-facts", "Stuck") == ["11,583"]
    assert fact(page, "record-facts", "Calms") == ["0"]
    expect(page.locator("#record-warnings")).to_contain_text("See the coverage by month")
    expect(page.locator("#results")).not_to_contain_text(re.compile("`|reject"))
    assert cut_off_tables(page) == []


def test_a_real_station_shows_the_meaning_of_its_columns(page):
    open_file(page, shared_path("data/knmi_uurgeg_debilt.txt"))
    expect(page.locator("#column option[value='5']")).to_contain_text("FH: Uurgemiddelde")
    page.locator("#column").select_option("5")
    expect(page.locator("#column-meaning")).to_contain_text("Hourly mean wind speed")
    analyse(page)
    expect(page.locator(".part.filled")).to_have_count(6)
    expect(page.get_by_role("switch", name="Allow for rounding")).to_be_checked()
