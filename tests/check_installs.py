"""Installs windfit in clean environments, as users and the image do, and serves from each.

First it checks that no install needs a compiler, on any system or Python that windfit supports.

It needs the package index, so it is not part of the suite: run `make check-installs`.
"""

import itertools
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.records import ROOT, series
from tests.serving import Server, running_server

PINNED = ("--constraint", str(ROOT / "requirements.lock"))
PYTHONS = ("3.11", "3.12", "3.13", "3.14")
PLATFORMS = (
    "x86_64-manylinux_2_28",
    "aarch64-manylinux_2_28",
    "x86_64-apple-darwin",
    "aarch64-apple-darwin",
    "x86_64-pc-windows-msvc",
)


def run(*command: str | Path, **options) -> None:
    subprocess.run(command, check=True, **options)


def install(environment: Path, *arguments: str | Path) -> None:
    run(sys.executable, "-m", "venv", environment)
    run(environment / "bin" / "pip", "install", "--quiet", *arguments)


def from_wheel(folder: Path, environment: Path) -> None:
    run(sys.executable, "-m", "pip", "wheel", "--quiet", "--no-deps", "--wheel-dir", folder, ROOT)
    install(environment, *PINNED, *folder.glob("windfit-*.whl"))


def from_git(folder: Path, environment: Path) -> None:
    install(environment, f"git+{ROOT.as_uri()}")


def as_the_image_does(folder: Path, environment: Path) -> None:
    """The Dockerfile's own COPY and RUN lines of the build stage, under another prefix."""
    stage = (ROOT / "Dockerfile").read_text().replace("\\\n", "").split("\nFROM ")[0]
    source = folder / "source"
    source.mkdir()
    for line in re.findall(r"^COPY (.+)$", stage, re.MULTILINE):
        *names, target = line.split()
        for name in names:
            copy = shutil.copytree if (ROOT / name).is_dir() else shutil.copy
            copy(ROOT / name, source / target)
    (command,) = re.findall(r"^RUN (.+)$", stage, re.MULTILINE)
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    variables = os.environ | {"EXTRAS": "[dask]", "PATH": path, "PIP_QUIET": "1"}
    run("sh", "-c", command.replace("/opt/windfit", str(environment)), cwd=source, env=variables)
    shutil.rmtree(source)
    run(environment / "bin" / "dask", "worker", "--help", stdout=subprocess.DEVNULL)


def check(server: Server, environment: Path) -> None:
    for path in ("/", "/docs", "/docs/swagger-ui-bundle.js", "/openapi.json", "/ready"):
        server.client.get(path).raise_for_status()
    sample = {"data": series("published_72").tolist()}
    assert server.client.post("/compare", json=sample).json()["results"]
    picture = server.client.post("/fit", json=sample, headers={"Accept": "image/png"})
    assert picture.content.startswith(b"\x89PNG")
    table = (ROOT / "examples" / "published_72.txt").read_bytes()
    server.client.post("/fit/file", files={"file": table}).raise_for_status()
    (health_check,) = re.findall(r"^ +CMD (.+)$", (ROOT / "Dockerfile").read_text(), re.MULTILINE)
    program, *arguments = json.loads(health_check)
    run(environment / "bin" / program, *arguments, env={"WINDFIT_PORT": str(server.port)})


def check_wheels() -> None:
    """pip reads markers for this machine only, so uv resolves for the others."""
    for version, platform in itertools.product(PYTHONS, PLATFORMS):
        run(
            *(sys.executable, "-m", "uv", "pip", "compile", ROOT / "pyproject.toml", *PINNED),
            *("--extra", "dask", "--only-binary", ":all:", "--quiet", "--python", sys.executable),
            *("--python-version", version, "--python-platform", platform),
            stdout=subprocess.DEVNULL,
            env={"MACOSX_DEPLOYMENT_TARGET": "14.0"} | os.environ,
        )
        print(f"Python {version} on {platform}: every dependency has a wheel")


def main() -> None:
    check_wheels()
    for way in (from_wheel, from_git, as_the_image_does):
        with tempfile.TemporaryDirectory() as name:
            environment = Path(name) / "environment"
            way(Path(name), environment)
            with running_server(command=[str(environment / "bin" / "windfit"), "serve"]) as server:
                check(server, environment)
        print(f"{way.__name__}: installed and served")


if __name__ == "__main__":
    main()
