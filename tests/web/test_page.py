"""The page as a user drives it, against a real server."""

import json
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from playwright.sync_api import expect
from scipy import stats

from tests.records import ROOT, series
from tests.serving import running_server, wait_until

MAST = ROOT / "examples" / "mast.csv"
SPEEDS = series("published_72")
FEW = ("Weibull", "Gamma", "Lognormal", "Rayleigh")


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def upload(page, content, name="record.csv"):
    file = {"name": name, "mimeType": "text/csv", "buffer": content}
    page.locator("#file").set_input_files(file)


def paste(page, text):
    page.get_by_label("Or paste numbers").fill(text)
    press(page, "Use these")


def choose_families(page, titles):
    expect(page.locator("#run")).to_be_enabled()
    page.get_by_text("Distributions:").click()
    press(page, "Untick all")
    for title in titles:
        page.locator("#families").get_by_label(title, exact=True).check()


def compare(page, titles=FEW):
    choose_families(page, titles)
    press(page, "Compare")
    expect(page.locator("#quantiles table")).to_be_visible()


def download(page, name):
    with page.expect_download() as started:
        press(page, name)
    return Path(started.value.path()).read_bytes()


def ranked_names(page):
    return page.locator("#ranking .title").all_text_contents()


def figure_in_row(page, heading):
    row = page.locator("#figures tr", has=page.get_by_role("rowheader", name=heading, exact=True))
    return float(row.locator("td").first.inner_text().replace(",", ""))


def run_copied_curl(page, folder):
    if not shutil.which("curl"):
        pytest.skip("curl is not on PATH")
    press(page, "Copy the curl command")
    expect(page.locator("#copy-status")).to_contain_text("Copied")
    command = page.evaluate("navigator.clipboard.readText()") + " --noproxy 127.0.0.1"
    done = subprocess.run(["sh", "-c", command], cwd=folder, capture_output=True, check=True)
    return json.loads(done.stdout)


def test_the_whole_path_from_upload_to_download(page):
    with page.expect_file_chooser() as chooser:
        press(page, "Choose a file")
    chooser.value.set_files(MAST)
    expect(page.locator("#column option:checked")).to_contain_text("Speed 80 m")
    expect(page.get_by_label("Unit", exact=True)).to_have_value("m/s")
    page.get_by_text("More options").click()
    page.get_by_label("Power curve").set_input_files(ROOT / "examples" / "power_curve.csv")
    compare(page)

    reply = json.loads(download(page, "Results (JSON)"))
    assert ranked_names(page) == [fit["distribution"].title() for fit in reply["results"]]
    energy = reply["results"][0]["wind"]["aep_mwh"]
    assert figure_in_row(page, "Annual energy (MWh)") == round(energy)
    expect(page.locator("#panels .chart")).to_have_count(4)
    expect(page.locator("#sector-table tbody tr")).to_have_count(12)

    page.locator("#ranking input").first.uncheck()
    figure = download(page, "Figure (SVG)").decode()
    assert [f">{name}<" in figure for name in ranked_names(page)] == [False, True, True, False]
    assert download(page, "Rose (PNG)").startswith(b"\x89PNG")
    tab = download(page, "WAsP (.tab)")
    shown = [float(cell[:-1]) for cell in page.locator("#sector-table th + td").all_inner_texts()]
    np.testing.assert_allclose(np.array(tab.splitlines()[3].split(), float), shown, atol=0.06)
    assert run_copied_curl(page, MAST.parent) == reply

    press(page, "Remove the curve")
    upload(page, tab, "site.tab")
    expect(page.locator("#data-status")).to_contain_text("frequency table of 12 sectors")
    press(page, "Compare")
    expect(page.locator("#rose .chart")).to_be_visible()
    expect(page.locator("#wind")).not_to_contain_text("MWh")


def test_the_example_by_keyboard_alone_at_phone_width(page):
    def tab_to(selector):
        for _ in range(120):
            page.keyboard.press("Tab")
            if page.evaluate("(wanted) => document.activeElement.matches(wanted)", selector):
                return
        pytest.fail(f"Tab never reaches {selector}")

    page.set_viewport_size({"width": 360, "height": 740})
    tab_to("#example")
    page.keyboard.press("Enter")
    expect(page.locator("#run")).to_be_focused()
    page.keyboard.press("Enter")
    expect(page.locator("#verdict")).to_be_focused()
    expect(page.locator("#rose .chart")).to_be_visible()
    assert len(ranked_names(page)) == page.locator("#families input").count()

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
    tab_to("#downloads button")
    with page.expect_download() as started:
        page.keyboard.press("Enter")
    assert started.value.suggested_filename == "synthetic_example-fits.json"
    assert page.evaluate("document.documentElement.scrollWidth") <= 360


def test_pasted_speeds_give_scipys_quantiles_in_the_chosen_unit(page):
    paste(page, ", ".join(map(str, SPEEDS)))
    page.get_by_label("Unit", exact=True).select_option("knots")
    compare(page, ["Weibull"])
    truth = stats.weibull_min(*stats.weibull_min.fit(SPEEDS, floc=0))
    assert figure_in_row(page, "99% of the time") == pytest.approx(truth.ppf(0.99), abs=0.006)
    mean = truth.mean() * 1852 / 3600
    assert figure_in_row(page, "Mean speed (m/s)") == pytest.approx(mean, abs=0.006)
    expect(page.locator("#panels")).to_contain_text("Wind speed (knots)")
    expect(page.locator("#climate")).to_be_hidden()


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
    compare(page, ["Weibull"])
    expect(page.locator("#sample dd").first).to_have_text("5")


def test_the_ranking_sorts_by_size_both_ways_with_the_unknown_last(page):
    paste(page, " ".join(map(str, SPEEDS)))
    compare(page, [*FEW, "Exponential", "Fréchet"])
    errors = page.locator("#ranking tbody tr:first-child > :nth-child(10)")
    for descending in (False, True):
        press(page, "Power error")
        *texts, infinite = errors.all_inner_texts()
        assert (infinite, ranked_names(page)[-1]) == ("–", "Fréchet")
        sizes = [float(text.strip("+−%").replace(",", "")) for text in texts]
        assert sizes == sorted(sizes, reverse=descending)


def test_a_warning_is_mended_by_one_press(page):
    whole = np.round(8 * np.random.default_rng(2).weibull(2, 5000))
    paste(page, " ".join(f"{speed:g}" for speed in whole))
    compare(page, ["Weibull"])
    expect(page.locator("#ranking")).to_contain_text("reject")
    press(page, "Set resolution and compare again")
    expect(page.locator("#curl")).to_contain_text("resolution=auto")
    expect(page.locator("#ranking")).to_contain_text("pass")
    expect(page.locator("#warnings")).not_to_contain_text("Rounding")


def test_the_direction_follows_the_speeds(page):
    draws = np.random.default_rng(4).uniform(1, 9, (200, 6)).round(2)
    rows = "".join(",".join(map(str, row)) + "\n" for row in draws * [1, 1, 32, 32, 1, -1])
    upload(page, f"Speed 40m,Speed 80m,Direction 38m,Direction 78m,u100,v100\n{rows}".encode())
    for speeds, directions in {
        "Speed 80m": "Direction 78m",
        "Speed 40m": "Direction 38m",
        "u100 and v100": "Comes with the speeds",
    }.items():
        page.get_by_label("Speed column").select_option(label=speeds)
        expect(page.locator("#direction_column option:checked")).to_have_text(directions)
    compare(page, ["Weibull"])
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
    compare(page, ["Weibull"])
    expect(page.locator("#origin")).to_have_text(f"{name} · {column} · ranked by AIC")
    expect(page.locator("main img, #origin *")).to_have_count(0)
    assert run_copied_curl(page, tmp_path)["source"]["column"] == column


def test_errors_appear_where_they_arose(page, console):
    console.expected = ["status of 422"]
    upload(page, bytes(range(256)) * 8, "photo.jpg")
    expect(page.locator("#data-error")).not_to_be_empty()
    expect(page.locator("#run")).to_be_disabled()

    rows = "".join(f"5,{speed}\n" for speed in SPEEDS)
    upload(page, f"Speed 40 m,Speed 80 m\n{rows}".encode())
    expect(page.get_by_label("Speed column")).to_be_focused()
    expect(page.locator("#data-error")).to_be_empty()
    press(page, "Compare")
    expect(page.locator("#column ~ .error")).to_have_text("Choose the column of speeds.")

    page.get_by_label("Speed column").select_option(label="Speed 40 m")
    press(page, "Compare")
    expect(page.locator(".error:not(:empty)")).to_contain_text("equal")

    page.get_by_label("Speed column").select_option(label="Speed 80 m")
    page.get_by_text("More options").click()
    page.get_by_label("Air density").fill("1225")
    press(page, "Compare")
    expect(page.locator("#air_density ~ .error")).to_contain_text("kg/m")
    expect(page.get_by_label("Air density")).to_be_focused()


def test_progress_is_shown_and_cancel_frees_the_server(page, server):
    press(page, "Load the example")
    choose_families(page, ["Kumaraswamy-Weibull"])
    page.get_by_text("More options").click()
    page.get_by_label("Bootstrap replicates").fill("50000")
    press(page, "Compare")
    expect(page.locator("#progress[value]")).to_be_visible()
    press(page, "Cancel")
    expect(page.locator("#run-status")).to_have_text("Cancelled.")
    expect(page.locator("#progress")).to_be_hidden()
    expect(page.locator("#run")).to_be_focused()
    wait_until(lambda: server.metric("windfit_workers_busy") == 0, "the workers to stop")


def test_a_key_is_asked_for_and_a_lost_server_is_reported(tab, console):
    console.expected = ["status of 401", "net::ERR_CONNECTION"]
    with running_server(api_keys="open-sesame", workers=1) as guarded:
        tab.goto(guarded.url)
        paste(tab, " ".join(map(str, SPEEDS)))
        tab.get_by_label("API key").fill("wrong")
        tab.keyboard.press("Enter")
        expect(tab.locator("#key-error")).to_contain_text("refused")
        tab.get_by_label("API key").fill("open-sesame")
        press(tab, "Use key")
        compare(tab, ["Weibull"])
        expect(tab.locator("#curl")).to_contain_text("Bearer $WINDFIT_KEY")
        assert "open-sesame" not in tab.content()
    press(tab, "Compare")
    expect(tab.locator("#run-error")).to_contain_text("did not answer")
