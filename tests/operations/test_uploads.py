"""Files through the operations: the same replies as JSON gives, with their source."""

import pickle

import pytest

import windfit
from tests.files import (
    BATCH_FILE,
    CLIMATE_FILE,
    COMPARE_FILE,
    DIRECTIONS,
    FIT_FILE,
    INSPECT,
    PLAIN,
    SPEEDS,
    TIMES,
    call,
    refusal,
    reply,
    rows,
    with_cells,
)
from tests.records import reference, shared_path
from windfit.errors import InvalidInputError
from windfit.operations.schemas.forms import form_fields
from windfit.workers.inline import run_inline

MIXED = 'Time,Speed (m/s),"Speed, boom 2 (knots)",WS3,Note\n' + rows("{t},{v},{g},4,ok")


def without_source(answer):
    return {name: value for name, value in answer.items() if name != "source"}


def form(endpoint, *parts):
    return form_fields(endpoint.request, [(name, text.encode()) for name, text in parts])


def test_a_file_gives_the_reply_of_its_speeds():
    families = {"distributions": ["weibull", "gamma"]}
    assert without_source(reply(PLAIN)) == windfit.fit(SPEEDS, time=TIMES)
    assert without_source(reply(PLAIN, COMPARE_FILE, **families)) == windfit.compare(
        SPEEDS, time=TIMES, **families
    )
    climate = reply(PLAIN, CLIMATE_FILE, sectors=4)
    assert without_source(climate) == windfit.climate(SPEEDS, DIRECTIONS, time=TIMES, sectors=4)


def test_source_says_how_the_file_was_read():
    text = "Mast Süd\nZeit;Wind\n;km/h\n" + rows("{t};{v}", comma=True) + "2024-03-03;-999\n"
    read = reply(text.encode("cp1252"))["source"]
    expected = {"column": "Wind", "position": 2, "unit": "km/h", "encoding": "cp1252"}
    expected |= {"separator": ";", "decimal": ",", "header_row": 2, "missing_codes": [-999]}
    assert {name: read[name] for name in expected} == expected


def test_an_export_carries_the_warnings_of_the_file():
    export = reply(PLAIN.replace(" (m/s)", ""), CLIMATE_FILE, format="tab")
    assert export.notices[0].code == "unit_assumed"


def test_each_column_of_a_batch_has_its_own_unit_and_fails_alone():
    lines = []
    read = pickle.loads(pickle.dumps(call(MIXED, BATCH_FILE, distributions=["weibull"])))
    batch = run_inline(BATCH_FILE.plan(read), on_announcement=lines.append)
    knots = batch["results"]["Speed, boom 2 (knots)"]
    assert knots["source"]["unit"] == knots["results"][0]["unit"] == "knots"
    expected = knots["sample"]["mean"] * 1852 / 3600
    assert knots["results"][0]["wind"]["mean_speed"] == pytest.approx(expected, rel=0.02)
    assert batch["results"]["Speed (m/s)"]["results"][0]["unit"] == "m/s"
    assert list(batch["failed"]) == ["WS3"]
    assert lines[1]["result"] == knots


@pytest.mark.parametrize(
    "texts", [["3,Note"], ["Speed, boom 2 (knots)", "5"], ['["Speed, boom 2 (knots)", 5]']]
)
def test_columns_are_repeated_or_have_commas_or_are_json(texts):
    fields = form(BATCH_FILE, *(("columns", text) for text in texts), ("distributions", "weibull"))
    batch = reply(MIXED, BATCH_FILE, **fields)
    assert list(batch["results"]) == ["Speed, boom 2 (knots)"]
    assert batch["failed"]["Note"]["code"] == "no_numbers"


def test_inspect_counts_the_gaps_of_every_column():
    found = reply(with_cells(PLAIN, {5: "", 7: "-999", 9: "ice"}), INSPECT)
    assert [each["kind"] for each in found["columns"]] == ["time", "speed", "direction"]
    assert (found["rows"], found["column"], found["direction_column"]) == (48, 2, 3)
    speed = found["columns"][1]
    assert (speed["n"], speed["missing"], speed["missing_codes"]) == (45, 3, [-999])
    assert (speed["text_cells"], speed["first_text_row"], speed["max"]) == (1, 9, SPEEDS.max())


def test_inspect_warns_where_a_fit_would_refuse():
    found = reply(MIXED, INSPECT)
    assert (found["column"], found["warnings"][0]["code"]) == (None, "ambiguous_column")


def test_form_fields_get_their_types():
    parts = {"column": "3", "bootstrap": "99", "plots": "true", "resolution": "0.1", "unit": ""}
    parts |= {"fixed": '{"shape": 2}', "missing_values": "-999, 99.9", "separator": "\t"}
    assert form(FIT_FILE, *parts.items(), ("missing_values", "[7]")) == {
        "column": "3",
        "bootstrap": 99,
        "plots": True,
        "resolution": 0.1,
        "fixed": {"shape": 2},
        "missing_values": [-999, 99.9, 7],
        "separator": "\t",
    }


@pytest.mark.parametrize(
    ("parts", "cause"),
    [
        ([("colum", "2")], "Did you mean 'column'"),
        ([("data", "[1]")], "come from `file`"),
        ([("multiplier", "0,1")], "must be a number"),
        ([("fixed", "shape=2")], "JSON"),
        ([("column", "1"), ("column", "2")], "twice"),
    ],
)
def test_faults_of_a_form(parts, cause):
    with pytest.raises(InvalidInputError, match=cause):
        form(FIT_FILE, *parts)


def test_faults_of_the_reading_fields_name_them():
    for field, value in {"multiplier": 0, "separator": "ab", "header_row": 99, "sheet": 1}.items():
        assert refusal(PLAIN, **{field: value}).field == field


def test_the_real_files_give_their_reference_figures():
    for entry in reference("files")["files"]:
        sample = reply(shared_path(f"data/{entry['file']}").read_bytes(), **entry["form"])["sample"]
        for figure in ("n", "missing", "calms", "mean"):
            assert sample[figure] == pytest.approx(entry[figure], abs=1e-6), entry["file"]


def test_a_real_file_of_one_constant_speed_is_read_and_not_fitted():
    content = shared_path("data/mast_nrg_symphoniepro.txt").read_bytes()
    assert reply(content, INSPECT)["rows"] == 370
    with pytest.raises(InvalidInputError, match="equal"):
        reply(content, column=2)


@pytest.mark.parametrize("name", ["tab_hawaii_windfarmer.tab", "tab_hovsore_pywasp.tab"])
def test_real_tab_files(name):
    content = shared_path(f"data/{name}").read_bytes()
    written = [float(each) for each in content.splitlines()[3].split()]
    climate = reply(content, CLIMATE_FILE)
    assert [100 * each["frequency"] for each in climate["sectors"]] == pytest.approx(
        written, abs=0.01
    )
    fit = reply(content, method="wasp")
    assert fit["parameters"] == pytest.approx(climate["all_sectors"]["parameters"])


@pytest.mark.parametrize(
    ("name", "rated"), [("v82.csv", 1650), ("iea15mw.csv", 15000), ("v112.wtg", 3075)]
)
def test_real_power_curves(name, rated):
    curve = call(PLAIN, power_curve=shared_path(f"data/powercurve_{name}").read_bytes())
    assert curve.options.power_curve.power.max() == pytest.approx(rated, rel=1e-3)
