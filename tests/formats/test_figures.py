import io
from xml.etree import ElementTree

import matplotlib
import numpy as np
import pytest
from PIL import Image

import windfit
from windfit.errors import InvalidInputError
from windfit.families.catalogue import CATALOGUE
from windfit.formats.figures.captions import family_title
from windfit.operations.pictures import draw_climate, draw_comparison, draw_fit, format_of_file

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
    assert bearing == pytest.approx(60, abs=5)


def test_the_rose_says_when_the_energy_is_infinite():
    direction = np.arange(SPEEDS.size) % 360
    reply = windfit.climate(
        data=SPEEDS, direction=direction, distribution="frechet", sectors=2, plots=True
    )
    assert reply["wind"]["power_density"] is None
    assert {"Not known: the power density", "0–2", "over 15", "N"} <= set(words_in(reply))


def test_every_family_has_a_title_of_its_own():
    titles = {name: family_title(name) for name in CATALOGUE}
    assert len(set(titles.values())) == len(CATALOGUE)
    assert titles["frechet3"] == "Fréchet, 3 parameters"
    assert titles["upper_truncated_quasi_lindley"] == "Upper truncated quasi-Lindley"


def test_the_format_comes_from_the_file_name():
    assert (format_of_file("a.b/Fit.PNG"), format_of_file("rose.svg")) == ("png", "svg")
    with pytest.raises(InvalidInputError, match=r"\.png or \.svg"):
        format_of_file("fit.pdf")
