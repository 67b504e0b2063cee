import io
import re
from xml.etree import ElementTree

import matplotlib
import numpy as np
import pytest
from PIL import Image

import windfit
from tests.operations.asking import plan_of
from windfit.errors import InvalidInputError
from windfit.families.catalogue import CATALOGUE
from windfit.formats.figures.canvas import axes_at, blank_canvas, rendered
from windfit.formats.figures.captions import family_title
from windfit.formats.figures.scales import date_ticks
from windfit.operations.pictures import draw_climate, draw_comparison, draw_fit, format_of_file
from windfit.operations.registry import OPERATIONS
from windfit.workers.inline import run_inline

SPEEDS = 8 * np.random.default_rng(5).weibull(2, 400)


def picture(reply, picture_format="svg"):
    draw = draw_climate if "sectors" in reply else draw_comparison if "best" in reply else draw_fit
    return draw(reply, picture_format)


def words_in(reply):
    texts = ElementTree.fromstring(picture(reply)).iter("{http://www.w3.org/2000/svg}text")
    return [text.text for text in texts]


@pytest.fixture(scope="module")
def fit():
    return windfit.fit(data=[*SPEEDS, *[0] * 100], unit="knots", plots=True)


def test_the_panels_have_titles_units_and_a_legend(fit):
    words = words_in(fit)
    assert {"Density", "Cumulative distribution", "Quantiles (Q-Q)"} <= set(words)
    assert {"Probabilities (P-P)", "Wind speed (knots)", "Density (per knots)"} <= set(words)
    assert {"Weibull", "500 values", "20.0% calm, not drawn"} <= set(words)
    shape, scale = fit["parameters"].values()
    assert f"shape {shape:.4g}, scale {scale:.4g}, calm 20.0%" in words


@pytest.mark.parametrize("picture_format", ["png", "svg"])
def test_the_bytes_never_vary_whatever_the_users_settings(fit, picture_format):
    first = picture(fit, picture_format)
    with matplotlib.rc_context({"font.size": 30, "text.usetex": True}):
        assert picture(fit, picture_format) == first


def test_a_column_name_stays_text(fit):
    name = r"<script>alert(1)</script> $\frac{$ & 風速"
    words = words_in({**fit, "source": {"column": f"{name}\x00\n"}})
    assert any(word.startswith(name) for word in words)


@pytest.mark.parametrize(("asked", "drawn"), [(6, 6), (7, 3)])
def test_a_comparison_shows_every_fit_or_the_best_few(asked, drawn):
    names = ["weibull", "gamma", "lognormal", "rayleigh", "gumbel", "lindley", "frechet"][:asked]
    reply = windfit.compare(data=SPEEDS, distributions=names, plots=True)
    titles = [family_title(fit["distribution"]) for fit in reply["results"]]
    assert [word for word in words_in(reply) if word in titles] == titles[:drawn]


def test_a_table_with_an_open_bin_is_drawn():
    table = {"edges": [0, 3, 6, 9, None], "shares": [0.2, 0.4, 0.3, 0.1]}
    words = words_in(windfit.fit(histogram=table, plots=True))
    assert {"Frequency table", "10.0% above 9 m/s, not drawn"} <= set(words)


def test_petals_point_to_where_the_wind_comes_from():
    reply = windfit.climate(data=SPEEDS, direction=np.full(SPEEDS.size, 60.0), plots=True)
    pixels = np.asarray(Image.open(io.BytesIO(picture(reply, "png"))).convert("RGB"), dtype=int)
    height, width, _ = pixels.shape
    dial = pixels[: int(0.82 * height), : width // 2]
    rows, columns = np.nonzero(np.ptp(dial, axis=2) > 60)
    # The petal's tip, at its far left, is the centre of the dial.
    tip = columns.argmin()
    bearing = np.degrees(np.arctan2(columns.mean() - columns[tip], rows[tip] - rows.mean()))
    assert width == 1800
    assert pixels[0, 0].tolist() == [255, 255, 255]
    assert bearing == pytest.approx(60, abs=5)


def test_the_rose_says_when_the_energy_is_infinite():
    direction = np.arange(SPEEDS.size) % 360
    reply = windfit.climate(
        data=SPEEDS, direction=direction, distribution="frechet", sectors=2, plots=True
    )
    assert reply["wind"]["power_density"] is None
    assert {"Not known: the power density", "0–2", "over 15", "N"} <= set(words_in(reply))


def test_each_picture_states_the_period_coverage_height_and_unit():
    record = {"data": [*SPEEDS, *[None] * 99, 5], "time": {"start": "2024-01-01", "step": 86400}}
    record |= {"height": 80, "plots": True}
    line = "2024-01-01 to 2025-05-14  ·  coverage 80.2%  ·  speeds in m/s at 80 m"
    rose = words_in(windfit.climate(**record, direction=np.arange(500) % 360, sectors=2))
    assert {line, "Share of power density, Weibull fits"} <= set(rose)
    assert line in words_in(windfit.fit(**record))
    assert line in OPERATIONS["extremes"].picture(windfit.extremes(**record), "svg").decode()


def test_the_rose_of_a_lib_file_claims_no_observation_and_no_fit():
    lib = b"Synthetic\n1 1 2\n0.03\n50\n30 70\n7 9\n2 2.5\n"
    text = " ".join(words_in(run_inline(plan_of("/climate/file", {"file": lib, "plots": True}))))
    assert "Speeds in m/s at 50 m" in text
    assert not re.search("observed|fit", text)


def test_the_numbers_of_a_scale_stand_at_their_values():
    with blank_canvas(4, 3) as figure:
        axes = axes_at(figure, 0.25, 0.2, 0.5, 0.6)
        axes.set(xlim=(0, 10), ylim=(100, 500))
        svg = ElementTree.fromstring(rendered(figure, "svg"))
    texts = {each.text: each.attrib for each in svg.iter("{http://www.w3.org/2000/svg}text")}
    assert [float(texts[each]["x"]) for each in ("0", "10")] == [72, 216]
    assert float(texts["100"]["y"]) - float(texts["500"]["y"]) == pytest.approx(0.6 * 216)


@pytest.mark.parametrize(
    ("first", "last", "labels"),
    [
        ("2024-09-10", "2025-10-31", ["2024-11", "2025-01", "2025-03"]),
        ("2024-01-01", "2024-01-02", ["01-01 00:00", "01-01 03:00", "01-01 06:00"]),
        ("0001-01-01", "9999-12-31", ["2000", "4000", "6000"]),
    ],
)
def test_the_dates_of_an_axis_are_round(first, last, labels):
    assert date_ticks(np.datetime64(first, "ms"), np.datetime64(last, "ms"))[1][:3] == labels


def test_every_family_has_a_title_of_its_own():
    titles = {name: family_title(name) for name in CATALOGUE}
    assert len(set(titles.values())) == len(CATALOGUE)
    assert titles["frechet3"] == "Fréchet, 3 parameters"
    assert titles["upper_truncated_quasi_lindley"] == "Upper truncated quasi-Lindley"


def test_the_format_comes_from_the_file_name():
    assert (format_of_file("a.b/Fit.PNG"), format_of_file("rose.svg")) == ("png", "svg")
    with pytest.raises(InvalidInputError, match=r"\.png or \.svg"):
        format_of_file("fit.pdf")
