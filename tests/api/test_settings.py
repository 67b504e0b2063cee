import dataclasses

import pytest

from tests.records import ROOT
from windfit.api.server.settings import Settings, read_settings
from windfit.errors import InvalidInputError
from windfit.limits import Limits


def test_the_defaults_are_closed():
    settings, limits = read_settings()
    assert (settings.host, settings.cors_origins, settings.dask_scheduler) == (
        "127.0.0.1",
        (),
        None,
    )
    assert limits == Limits()


def test_an_override_beats_the_environment_unless_it_is_none(monkeypatch):
    for name, value in {"PORT": "9001", "WORKERS": "3", "MAX_VALUES": "10", "HOST": ""}.items():
        monkeypatch.setenv(f"WINDFIT_{name}", value)
    settings, limits = read_settings(port=9002, workers=None)
    assert (settings.port, settings.workers, settings.host) == (9002, 3, "127.0.0.1")
    assert limits.max_values == 10


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("WORKERS", "0"),
        ("TIMEOUT", "inf"),
        ("MAX_VALUES", "many"),
        ("LOG_LEVEL", "loud"),
        ("API_KEYS", " , "),
        ("API_KEYS", '["secret"]'),
    ],
)
def test_a_wrong_setting_is_named_and_not_shown(monkeypatch, name, value):
    monkeypatch.setenv(f"WINDFIT_{name}", value)
    with pytest.raises(InvalidInputError, match=f"WINDFIT_{name}") as caught:
        read_settings()
    assert "secret" not in caught.value.detail


def test_every_setting_and_limit_is_documented():
    page = (ROOT / "docs" / "deployment.md").read_text()
    names = [*Settings.model_fields, *(field.name for field in dataclasses.fields(Limits))]
    assert [name for name in names if f"`WINDFIT_{name.upper()}`" not in page] == []
