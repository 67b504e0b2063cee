import dataclasses
import math

import pytest

from tests.records import ROOT
from windfit.api.server import cores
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
        ("CORS_ORIGINS", "example.com"),
        ("CORS_ORIGINS", "https://example.com/app"),
        ("START_METHOD", "thread"),
        ("WORKER_MEMORY_BYTES", "2000"),
        ("API_KEYS", " , "),
        ("API_KEYS", '["secret"]'),
    ],
)
def test_a_wrong_setting_is_named_and_not_shown(monkeypatch, name, value):
    monkeypatch.setenv(f"WINDFIT_{name}", value)
    with pytest.raises(InvalidInputError, match=f"WINDFIT_{name}") as caught:
        read_settings()
    assert "secret" not in caught.value.detail


def test_origins_are_written_as_a_browser_writes_them():
    settings, _ = read_settings(cors_origins="https://A.example:443/, http://b.example:8080, *")
    assert settings.cors_origins == ("https://a.example", "http://b.example:8080", "*")


VERSION_1 = {"cpu,cpuacct/cpu.cfs_period_us": "100000"}


@pytest.mark.parametrize(
    ("groups", "files", "quota"),
    [
        ("0::/", {"cpu.max": "150000 100000"}, 1.5),
        ("0::/", {"cpu.max": "max 100000"}, math.inf),
        ("0::/pod/box", {"pod/cpu.max": "50000 100000", "pod/box/cpu.max": "max 100000"}, 0.5),
        ("3:cpu,cpuacct:/docker/a", VERSION_1 | {"cpu,cpuacct/cpu.cfs_quota_us": "400000"}, 4),
        ("3:cpu,cpuacct:/", VERSION_1 | {"cpu,cpuacct/cpu.cfs_quota_us": "-1"}, math.inf),
        ("", {}, math.inf),
    ],
)
def test_the_cpu_quota_is_read_from_the_control_groups(tmp_path, groups, files, quota):
    files = {f"sys/fs/cgroup/{name}": text for name, text in files.items()}
    for name, text in (files | {"proc/self/cgroup": groups}).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text + "\n")
    assert cores.cpu_quota(tmp_path) == quota


@pytest.mark.parametrize(("quota", "workers"), [(0.5, 1), (2.5, 3), (100, 64), (math.inf, 64)])
def test_the_pool_follows_the_quota(monkeypatch, quota, workers):
    monkeypatch.setattr(cores.os, "sched_getaffinity", lambda pid: range(64), raising=False)
    monkeypatch.setattr(cores, "cpu_quota", lambda: quota)
    assert read_settings()[0].workers == workers


def test_every_setting_and_limit_is_documented():
    page = (ROOT / "docs" / "deployment.md").read_text()
    names = [*Settings.model_fields, *(field.name for field in dataclasses.fields(Limits))]
    assert [name for name in names if f"`WINDFIT_{name.upper()}`" not in page] == []
