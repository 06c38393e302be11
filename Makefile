PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: demo test test-quick lint docs

demo: $(VENV)/.runtime
	$(BIN)/python examples/demo.py

test: $(VENV)/.development
	$(BIN)/python -m pytest -q -n auto --dist worksteal

test-quick: $(VENV)/.development
	$(BIN)/python -m pytest -q -n auto --dist worksteal -m "not slow"

lint: $(VENV)/.development
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

docs: $(VENV)/.development
	for script in docs/generate/*.py; do \
		$(BIN)/python $$script > docs/reference/$$(basename $$script .py).md || exit 1; done

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.runtime: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	touch $@

$(VENV)/.development: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[dev]'
	touch $@ $(VENV)/.runtime
