import json
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import windfit
from tests.operations.asking import WEIBULL, refusal, speeds
from tests.records import ROOT, series


def test_importing_the_core_does_not_load_pydantic():
    code = "import sys, windfit.estimation.fit; sys.exit('pydantic' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_every_public_name_is_there():
    assert all(getattr(windfit, name) for name in dir(windfit))
    assert not hasattr(windfit, "fitt")


def test_lists_arrays_and_numpy_scalars_are_all_taken():
    plain = windfit.fit(speeds().tolist(), chi2_bins=6, fixed={"shape": 2})
    assert (
        windfit.fit(data=speeds(), chi2_bins=np.int64(6), fixed={"shape": np.float32(2)}) == plain
    )


def test_the_columns_of_a_data_frame_are_a_batch():
    pandas = pytest.importorskip("pandas")
    frame = pandas.DataFrame({"40 m": speeds(), "80 m": 1.1 * speeds()})
    results = windfit.batch(frame, distributions=("weibull",))["results"]
    assert results["80 m"] == windfit.compare(frame["80 m"], distributions=["weibull"])


def test_a_climate_is_a_reply_or_the_text_of_a_file():
    data, direction = speeds(400), np.arange(400) * 90.0 % 360
    assert windfit.climate(data, direction, sectors=4)["sectors"][1]["n"] == 100
    text = windfit.climate(data, direction, sectors=4, format="floris")
    assert json.loads(text)["wind_directions"] == [0, 90, 180, 270]


def test_the_warnings_of_an_export_are_not_lost():
    data, direction = np.append(speeds(399), 99.9), np.arange(400) * 90.0 % 360
    with pytest.warns(UserWarning, match="^[a-z_]+: ") as caught:
        windfit.climate(data, direction, sectors=4, format="tab")
    codes = {str(each.message).partition(":")[0] for each in caught}
    assert codes == {"implausible_speed", "beyond_tool_limits"}


def test_a_refusal_is_a_value_error():
    assert refusal(windfit.simulate, [1, 2, 3], n=3, kind=ValueError).code == "invalid_request"


def test_a_timeout_is_heeded():
    refusal(windfit.study, WEIBULL, n=20, timeout=1e-12, kind=windfit.DeadlineError)


def test_the_example_request_holds_the_published_speeds():
    body = json.loads((ROOT / "examples" / "published_72.json").read_text())
    assert body == {"data": series("published_72").tolist()}


def test_the_manual_runs_as_written(monkeypatch, capsys):
    monkeypatch.chdir(ROOT)
    blocks = re.findall(r"```python\n(.*?)```", Path("docs/python.md").read_text(), re.DOTALL)
    exec("\n".join(blocks), {})
    assert "negative_speed" in capsys.readouterr().out
