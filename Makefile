PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet
UV := $(BIN)/uv pip install --quiet --python $(BIN)/python

# The demo and the tests start many processes, which should not each compile Annie afresh.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo test lint install screenshot

demo: .venv/installed
	@exec $(BIN)/annie demo $(ARGS)

test: .venv/installed-test
	$(BIN)/pytest -n auto -m "not slow" $(ARGS)

lint: .venv/installed-lint .venv/installed-test
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/annie makemigrations --check --dry-run

screenshot: .venv/installed-test
	$(BIN)/python -m docs.screenshot

install: .venv/installed

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Annie needs Python 3.11 or newer. Try: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

# uv installs several times faster than pip. Where it fails, pip's own settings may find a way.
$(BIN)/uv: | $(BIN)/python
	$(PIP) uv

.venv/installed: requirements.txt pyproject.toml | $(BIN)/uv
	$(UV) --compile-bytecode --editable . || $(PIP) --editable .
	@touch $@

.venv/installed-%: requirements.txt pyproject.toml | $(BIN)/uv
	$(UV) --editable ".[$*]" || $(PIP) --editable ".[$*]"
	@touch $@
