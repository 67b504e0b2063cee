PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
INSTALL := $(BIN)/python -m pip install --quiet --constraint requirements.lock

.PHONY: bench calibration calibration-extremes serve test browser lint lock optimum interop interop-lock

serve: $(VENV)/.runtime
	$(BIN)/windfit serve $(ARGS)

# Many tests start a Python of their own, and each would otherwise compile the source again.
test: lint browser
	$(BIN)/python -m compileall -q service
	OMP_NUM_THREADS=1 $(BIN)/pytest --numprocesses 2 --dist loadfile --no-loadscope-reorder $(ARGS)

# The tests of the page need Chromium. Without it they are skipped, or fail when CI=true.
browser:
	@command -v chromium >/dev/null || command -v chromium-browser >/dev/null || { \
		[ "$$(id -u)" = 0 ] && command -v apt-get >/dev/null && \
		echo "Installing Chromium for the browser tests" && apt-get update -qq && \
		DEBIAN_FRONTEND=noninteractive \
		apt-get install -qq --no-install-recommends chromium fonts-dejavu-core >/dev/null; \
	} || echo "The browser tests need chromium on PATH. On Debian: sudo apt-get install chromium"

lint: $(VENV)/.development
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# Some rows are timed against release 0.2.0, which is installed from this repository's history.
RELEASE := .venv-release

bench: $(VENV)/.development $(RELEASE)/.installed
	$(BIN)/python -m benchmarks.speed --release $(CURDIR)/$(RELEASE)/bin/python $(ARGS)
	$(if $(ARGS),,$(MAKE) long-term ARGS="--only speed")

$(RELEASE)/.installed:
	$(PYTHON) -m venv $(RELEASE)
	git archive --prefix source/ a58755f | tar -x -C $(RELEASE)
	$(RELEASE)/bin/python -m pip install --quiet --constraint $(RELEASE)/source/requirements.lock \
		./$(RELEASE)/source
	touch $@

optimum: $(VENV)/.runtime
	OMP_NUM_THREADS=1 $(BIN)/python -m benchmarks.optimum $(ARGS)

calibration: $(VENV)/.runtime
	OMP_NUM_THREADS=1 $(BIN)/python -m benchmarks.calibration $(ARGS)

calibration-extremes: $(VENV)/.runtime
	OMP_NUM_THREADS=1 $(BIN)/python -m benchmarks.calibration.extremes $(ARGS)

lock: $(BIN)/python
	$(BIN)/python -m pip install --quiet uv
	$(BIN)/uv pip compile --quiet --all-extras --universal --python-version 3.11 \
		--no-header --no-annotate --output-file requirements.lock pyproject.toml

.PHONY: openapi check-installs bench-serving soak

openapi: $(VENV)/.runtime
	$(BIN)/python -m windfit.api.app > openapi/openapi.json
	$(BIN)/python -m windfit.operations.functions > service/windfit/__init__.pyi

check-installs: $(VENV)/.development
	$(BIN)/python -m tests.check_installs

bench-serving: $(VENV)/.development
	$(BIN)/python -m benchmarks.serving.promises
	$(BIN)/python -m benchmarks.serving.load
	$(BIN)/python -m benchmarks.serving.dask_memory

soak: $(VENV)/.development
	$(BIN)/python -m benchmarks.serving.soak

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.runtime: pyproject.toml requirements.lock | $(BIN)/python
	$(INSTALL) --editable .
	touch $@

$(VENV)/.development: pyproject.toml requirements.lock | $(BIN)/python
	$(INSTALL) --editable '.[dask,dev]'
	touch $@ $(VENV)/.runtime

# The tools that read our exports are large, so they get an environment and a lock of their own.
INTEROP := .venv-interop

interop: $(INTEROP)/.installed
	$(INTEROP)/bin/python -m pytest --confcutdir tests/interop tests/interop -rP $(ARGS)

interop-lock: $(BIN)/python
	$(BIN)/python -m pip install --quiet uv
	$(BIN)/uv pip compile --quiet --universal --python-version 3.11 --no-header --no-annotate \
		--output-file tests/interop/requirements.lock pyproject.toml tests/interop/requirements.in

$(INTEROP)/.installed: pyproject.toml tests/interop/requirements.lock
	$(PYTHON) -m venv $(INTEROP)
	$(INTEROP)/bin/python -m pip install --quiet --constraint tests/interop/requirements.lock \
		--requirement tests/interop/requirements.in --editable .
	touch $@

# So do the tools that the long-term benchmark runs beside ours.
LONG_TERM := .venv-long-term

.PHONY: long-term

long-term: $(LONG_TERM)/.installed
	OMP_NUM_THREADS=1 MPLBACKEND=agg $(LONG_TERM)/bin/python -m benchmarks.long_term $(ARGS)

$(LONG_TERM)/.installed: pyproject.toml
	$(PYTHON) -m venv $(LONG_TERM)
	$(LONG_TERM)/bin/python -m pip install --quiet --editable . \
		brightwind==2.7.0 windkit==2.2.0 httpx pytest
	touch $@
