BIN := .venv/$(if $(filter Windows_NT,$(OS)),Scripts,bin)
INSTALLED := .venv/installed
READY := .venv/ready

# The first Python that requires-python in pyproject.toml allows. `make PYTHON=...` names another.
FITS := -c "import sys; sys.exit(not (3, 11) <= sys.version_info < (3, 14))"
CANDIDATES := python3 python3.13 python3.12 python3.11 python "py -3.13" "py -3.12" "py -3.11"
PYTHON ?= $(shell for each in $(CANDIDATES); do $$each $(FITS) 2>/dev/null && echo $$each && break; done)
NO_PYTHON := salmonrun needs Python 3.11, 3.12 or 3.13. Install one, or name it: make PYTHON=/path/to/python

.PHONY: demo test lint docs lock

demo: $(INSTALLED)
	$(BIN)/salmonrun build

test: $(READY)
	$(BIN)/pytest -n 2 --dist loadfile

lint: $(READY)
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/sqlfluff lint models tests/dbt --processes 2 --disable-progress-bar

# The reference pages are generated from the declarations; a test holds them current.
docs: $(READY)
	$(BIN)/python -m salmonrun.report.reference docs

lock:
	uv pip compile pyproject.toml --all-extras --universal --python-version 3.11 \
		--no-header --no-annotate --quiet --output-file requirements.lock

# An environment whose Python does not fit, or has gone, is made anew.
define make_environment
@$(BIN)/python $(FITS) 2>/dev/null || { \
	$(or $(PYTHON),false) $(FITS) || { echo "$(NO_PYTHON)" >&2; exit 1; }; \
	$(or $(PYTHON),false) -m venv --clear .venv; }
endef

# Only what the product needs, at the locked versions.
$(INSTALLED): requirements.lock pyproject.toml
	$(make_environment)
	$(BIN)/python -m pip install --quiet --constraint requirements.lock --editable .
	touch $@

# The same, with dask and the tools for tests and lint.
$(READY): requirements.lock pyproject.toml
	$(make_environment)
	$(BIN)/python -m pip install --quiet --no-deps --requirement requirements.lock
	$(BIN)/python -m pip install --quiet --no-deps --no-build-isolation --editable .
	touch $@ $(INSTALLED)
