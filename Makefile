# Every target makes its own environment in .venv; all that is needed is Python 3.11 or later.
PYTHON ?= python3
PORT ?= 8501
SEEDS ?= 0:200
NETWORKS ?= decision
# The package claims every Python from 3.11 on, so this is the newest that has been released.
NEWEST_PYTHON ?= 3.15
BIN := .venv/bin
# What test-fast leaves out of tests/core: simulations, and a run of mypy.
SLOW := experiments test_combinations.py test_interval.py test_typing.py
FAST := tests/core tests/files $(SLOW:%=--ignore tests/core/%)

.PHONY: run test test-fast test-lowest test-newest test-hurried test-thorough test-install lint bench train load animation guide lock

run: .venv/.app
	$(BIN)/python -m pesl1_core app --port $(PORT)

# In the files' own order, so that the slow browser tests start first and the workers end together.
test: .venv/.dev
	OPENBLAS_NUM_THREADS=1 $(BIN)/python -m pytest -n 2 --dist loadfile --no-loadscope-reorder

# The library, the reader and the command, in under a minute and with no browser.
test-fast: .venv/.dev
	OPENBLAS_NUM_THREADS=1 $(BIN)/python -m pytest -n 2 $(FAST)

# The tests of the core and the reader, on exactly the lowest versions that pyproject.toml allows.
test-lowest: build/lowest/.ready
	OPENBLAS_NUM_THREADS=1 build/lowest/bin/python -m pytest -n 2 tests/core tests/files

# What test-fast runs, on the newest Python and the newest libraries. It needs micromamba.
test-newest: build/newest/.ready
	OPENBLAS_NUM_THREADS=1 build/newest/bin/python -m pytest -n 2 $(FAST)

# Random series of hurried actions in a browser, each on a fast and on a slow line. `make test` plays a few.
test-hurried: .venv/.dev
	OPENBLAS_NUM_THREADS=1 HURRIED_SEEDS=$(SEEDS) $(BIN)/python -m pytest -n 2 tests/browser/test_hurried.py

# The slow browser tests that `make test` leaves out, because they mostly repeat others.
test-thorough: .venv/.dev
	OPENBLAS_NUM_THREADS=1 $(BIN)/python -m pytest -n 2 -m thorough tests/browser

test-install: .venv/.dev
	$(BIN)/python -m pytest -n 2 -m installs tests/browser/test_install.py tests/ui/course/test_problem_set.py

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	$(BIN)/check-jsonschema --builtin-schema vendor.citation-file-format CITATION.cff
	$(BIN)/check-jsonschema --builtin-schema vendor.github-workflows .github/workflows/*.yml

bench: .venv/.dev
	$(BIN)/python -m benchmarks.speed
	$(BIN)/python -m benchmarks.reading
	$(BIN)/python -m benchmarks.gzip_refusal
	$(BIN)/python -m benchmarks.quality
	$(BIN)/python -m benchmarks.harm
	$(BIN)/python -m benchmarks.scorecard
	$(BIN)/python -m benchmarks.intervals
	$(BIN)/python -m benchmarks.redraw

# Fit networks of `adaptive` from nothing, and write them into the package. NETWORKS="selector gate decision" fits all.
train: .venv/.dev
	$(BIN)/python -m training $(NETWORKS)

load: .venv/.dev
	$(BIN)/python -m benchmarks.load

# Record the README's animation anew.
animation: .venv/.dev
	$(BIN)/python -m docs.animation

# Write the lecture plans into docs/teaching.md, from the steps.
guide: .venv/.dev
	$(BIN)/python -m docs.guide

# Pin the newest versions that pyproject.toml allows, for the container and CI.
lock:
	$(PYTHON) -m venv --clear build/lock
	build/lock/bin/python -m pip install --quiet .
	{ echo "# Written by \`make lock\` from pyproject.toml."; \
	  build/lock/bin/python -m pip list --format=freeze --exclude pesl1 --exclude pip --exclude setuptools; \
	} > constraints.txt

build/lowest/.ready: pyproject.toml | $(BIN)/python
	$(PYTHON) -m venv --clear --without-pip build/lowest
	sed -n '/^dependencies/,/^]/s/^ *"\(.*\)>=\([0-9.]*\).*/\1==\2/p' pyproject.toml > build/lowest/pins.txt
	$(BIN)/python -m pip --python build/lowest/bin/python install --quiet --no-compile \
	  -r build/lowest/pins.txt -e ".[test]"
	touch $@

# constraints.txt is for Python 3.11, and some of its pins have no wheel for a later one.
build/newest/.ready: pyproject.toml
	@command -v micromamba >/dev/null || { echo "micromamba is needed, to fetch Python $(NEWEST_PYTHON)" >&2; exit 1; }
	rm -rf build/newest
	micromamba create --yes --quiet --prefix "$(CURDIR)/build/newest" --override-channels --channel conda-forge \
	  python=$(NEWEST_PYTHON) pip
	build/newest/bin/python -m pip install --quiet --no-compile --only-binary :all: -e ".[test]"
	touch $@

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(0 if sys.version_info >= (3, 11) else "Python 3.11 or later is needed; try make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

# With the versions that were tested.
.venv/.app: pyproject.toml constraints.txt | $(BIN)/python
	$(BIN)/python -m pip install --constraint constraints.txt -e .
	touch $@

.venv/.dev: pyproject.toml constraints.txt | $(BIN)/python
	$(BIN)/python -m pip install --constraint constraints.txt -e ".[dev]"
	touch .venv/.app $@
