"""What can be checked of the container files without a Docker engine."""

import shutil
import subprocess

import pytest
import yaml

from tests.records import ROOT


@pytest.mark.skipif(shutil.which("docker-compose") is None, reason="needs docker-compose")
def test_the_cluster_profile_is_valid_and_publishes_only_the_api():
    command = ["docker-compose", "--profile", "cluster", "config"]
    resolved = yaml.safe_load(subprocess.check_output(command, cwd=ROOT))
    services = resolved["services"]
    assert [name for name, service in services.items() if "ports" in service] == ["api"]
    assert "127.0.0.1" in str(services["api"]["ports"])
    assert resolved["networks"]["cluster"]["internal"]
    for name in ("scheduler", "worker"):
        assert services[name]["profiles"] == ["cluster"]
        assert list(services[name]["networks"]) == ["cluster"]
