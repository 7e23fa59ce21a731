PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test lint validation

demo: .venv/installed
	$(BIN)/fatigue run examples/wheel.csv --material C60E-T --roll-about z --centre 0,200,0

test: .venv/installed
	$(BIN)/python -m pytest --numprocesses auto --dist worksteal

lint: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

validation: .venv/installed
	$(BIN)/python -m validation

.venv/installed: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable ".[dev,cluster]"
	touch $@
