"""The command line, as a user types it."""

import json
import os
import subprocess
import sys

import pytest

import windfit
from tests.files import PLAIN, SPEEDS, TIMES
from tests.records import ROOT
from windfit.cli import run, running

MAST, CURVE = (str(ROOT / "examples" / name) for name in ("mast.csv", "power_curve.csv"))
SPEEDS_72 = ROOT / "examples" / "published_72.txt"


@pytest.fixture
def file(tmp_path):
    path = tmp_path / "mast.csv"
    path.write_text(PLAIN)
    return str(path)


@pytest.fixture
def typed(capsys):
    def command(*arguments):
        status = run([str(each) for each in arguments])
        return status, *capsys.readouterr()

    return command


def test_json_is_the_reply_of_the_api(typed, file):
    status, out, _ = typed("fit", file, "--json", "--distribution", "gamma", "--fixed", "shape=3")
    reply = json.loads(out)
    assert (status, reply.pop("source")["column"]) == (0, "Speed (m/s)")
    assert reply == windfit.fit(SPEEDS, time=TIMES, distribution="gamma", fixed={"shape": 3})


def test_fit_prints_the_figures_and_warns_apart(typed):
    reply = json.loads(typed("fit", MAST, "--power-curve", CURVE, "--json")[1])
    _, out, err = typed("fit", MAST, "--power-curve", CURVE)
    assert f"{reply['parameters']['shape']:.5g}" in out
    assert f"{reply['wind']['aep_mwh']:,.1f}" in out
    assert err.startswith("warning (serial_correlation)")
    assert "--auto" in err


def test_compare_prints_the_ranking(typed, file):
    _, out, _ = typed("compare", file, "--distributions", "exponential,weibull", "--rank-by", "ad")
    assert [line.split()[:2] for line in out.splitlines()[-2:]] == [
        ["1", "weibull"],
        ["2", "exponential"],
    ]


def test_compare_marks_the_ties(typed):
    arguments = ("compare", SPEEDS_72, "--distributions", "gamma3,gamma,exponential")
    marks = [line.split()[0] for line in typed(*arguments)[1].splitlines()[-3:]]
    assert marks == ["1=", "2=", "3"]


def test_quantile_prints_each_speed_with_its_interval(typed):
    arguments = ("quantile", SPEEDS_72, "--probabilities", "0.5,0.9")
    reply = json.loads(typed(*arguments, "--json")[1])
    speed, (low, high) = reply["quantiles"][1], reply["intervals"][1]
    row = typed(*arguments)[1].splitlines()[-1]
    assert row.split() == f"0.9 {speed:.2f} {low:.2f} to {high:.2f}".split()


def test_batch_prints_a_row_for_each_column(typed):
    _, out, _ = typed("batch", MAST, "--columns", "2,1", "--distributions", "weibull")
    speeds, stamps = out.splitlines()[-2:]
    assert "weibull" in speeds
    assert "more text than numbers" in stamps


def test_an_exported_tab_can_be_read_by_every_command(typed, tmp_path):
    tab = tmp_path / "mast.tab"
    typed(
        "climate",
        MAST,
        "--sectors",
        8,
        "--format",
        "tab",
        "--site-name",
        "Høj",
        "--height",
        80,
        "-o",
        tab,
    )
    assert tab.read_text(encoding="utf-8").splitlines()[:2] == ["Høj", "0.0 0.0 80.0"]
    assert typed("climate", tab)[1].count("°") == 8
    assert "8 sectors" in typed("inspect", tab)[1]
    assert "weibull by mle: converged" in typed("fit", tab)[1]
    assert (
        "Best by ks: weibull" in typed("compare", tab, "--distributions", "weibull,exponential")[1]
    )


def test_inspect_keeps_the_text_of_a_file_from_steering_the_terminal(typed, tmp_path):
    path = tmp_path / "odd.csv"
    path.write_text(PLAIN.replace("Time", "[red]Time\x1b[2J"))
    _, out, _ = typed("inspect", path)
    assert "[red]Time" in out
    assert "\x1b" not in out


def test_plot_writes_a_picture(typed, file, tmp_path):
    assert typed("fit", file, "--plot", tmp_path / "fit.svg")[0] == 0
    assert b"<svg" in (tmp_path / "fit.svg").read_bytes()


def test_long_work_shows_progress_on_a_terminal_only(typed, file, monkeypatch):
    monkeypatch.setattr(running, "_QUIET_SECONDS", 0)
    arguments = ("compare", file, "--distributions", "weibull,gamma,rayleigh", "--json")
    assert typed(*arguments)[2] == ""
    monkeypatch.setenv("TTY_COMPATIBLE", "1")
    monkeypatch.setenv("TERM", "xterm")
    _, out, err = typed(*arguments)
    assert "Fitting" in err
    assert json.loads(out)["best"]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("fit", "Missing argument"),
        ("fitt FILE", "No such command"),
        ("fit nowhere.csv", "Cannot read nowhere.csv"),
        ("fit FILE --colum 2", "--column"),
        ("fit FILE --column Sped", "Did you mean 'Speed (m/s)'"),
        ("fit FILE --distribution weibul", "weibull"),
        ("fit FILE --bootstrap many", "--bootstrap must be a number"),
        ("fit FILE --fixed shape", "NAME=VALUE"),
        ("fit FILE --plot a.gif", ".png or .svg"),
        ("fit FILE --output FILE", "already uses"),
        ("fit FILE --output nowhere/a.txt", "no such folder"),
        ("climate FILE --format tab --json", "--format cannot"),
        ("serve --port many", "--port"),
    ],
)
def test_bad_input_is_one_line_and_status_2(typed, file, arguments, cause):
    status, out, err = typed(*(file if each == "FILE" else each for each in arguments.split()))
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert cause in err


@pytest.mark.parametrize("code_page", ["cp1250", "cp1251", "cp932"])
def test_the_help_is_printed_in_a_legacy_code_page(code_page):
    command = [sys.executable, "-m", "windfit", "fit", "--help"]
    environment = os.environ | {"PYTHONIOENCODING": code_page}
    done = subprocess.run(command, env=environment, capture_output=True, check=True)
    assert "--air-density" in done.stdout.decode(code_page)


def test_the_module_runs_and_reads_standard_input():
    command = [sys.executable, "-m", "windfit", "fit", "-", "--json"]
    done = subprocess.run(command, input=PLAIN, capture_output=True, text=True, check=True)
    assert json.loads(done.stdout)["sample"]["n"] == SPEEDS.size
